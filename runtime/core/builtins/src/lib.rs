//! The one table of built-in functions, for the compiler, compiled code and the interpreter.

mod builtin;
pub mod calendar;
mod call;
mod caller;
mod character_tables;
mod characters;
mod conversion;
mod datatype;
mod date;
pub mod dbcs;
mod ebcdic;
pub mod fast_path;
mod format;
pub mod host;
mod numbers;
mod output;
mod program;
mod regina;
mod search;
mod streams;
mod strings;
mod table;
mod time;
mod word_index;
mod words;

pub use builtin::{
    Arguments, Builtin, BuiltinId, Context, Effect, Implementation, Origin, Returns,
};
pub use call::Call;
pub use caller::{Caller, Clock, Question, TrappedCondition};
pub use date::format_date;
pub use program::symbol_state;
pub use table::BUILTINS;
pub use time::write as format_time;
