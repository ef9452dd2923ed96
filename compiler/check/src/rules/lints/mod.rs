//! Code that is legal, and most likely a slip.

pub mod constant_failure;
pub mod dead_code;
pub mod ebcdic_order;
pub mod function_as_command;
pub mod object_rexx;
pub mod signal_into_block;
pub mod unknown_routine;
pub mod unknown_rule;
pub mod unset_variable;
pub mod unused_label;
pub mod unused_variable;
