//! What SAA REXX, the language that IBM's systems have in common, does not have.

pub mod address_with;
pub mod call_variable;
pub mod cms_resource;
pub mod compound_assignment;
pub mod date_time_conversion;
pub mod empty_assignment;
pub mod function_option;
pub mod host_command;
pub mod host_environment;
pub mod host_function;
pub mod later_function;
pub mod line_comment;
pub mod long_token;
pub mod lostdigits;
pub mod mainframe_function;
pub mod many_arguments;
pub mod multiline_string;
pub mod national_character;
pub mod opening_comment;
pub mod operator_character;
pub mod parse_case;
pub mod parse_source;
pub mod slash_not;
pub mod trace_setting;
pub mod upper_instruction;

// The sources that several rules share.
const ANSI: &str = "Added after SAA, by ANSI X3.274-1996";
const EXTENSION: &str =
    "An extension of some interpreters; in neither the TSO/E manual nor ANSI X3.274";
