//! The back end: code generation from the IR, through Cranelift.

mod dwarf;
mod function;
mod listing;
mod object;
mod program;
mod target;

use std::fmt;

pub use dwarf::{Run, SourceMap};
pub use listing::{assembly, clif};
pub use object::object;
pub use target::Target;

/// Cranelift has refused something, which is a fault of the compiler or an unsupported processor.
#[derive(Debug)]
pub struct Error(String);

impl Error {
    fn new(cause: impl fmt::Debug) -> Self {
        Self(format!("{cause:?}"))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "cannot generate code: {}", self.0)
    }
}

impl std::error::Error for Error {}
