//! How a built-in command ends.

use std::fmt::Display;

use rexx_language::Error;
use rexx_machine::Unwind;

/// By default, a return code that needs no message.
pub type Outcome<T = i32> = Result<T, Stop>;

pub enum Stop {
    /// A return code, and the lines that explain it.
    Refused(i32, String),
    /// The same, for something that Linux lacks. No setting hides these lines.
    Absent(i32, String),
    Unwind(Unwind),
}

impl Stop {
    #[cold]
    pub fn new(rc: i32, message: impl Display) -> Self {
        Self::Refused(rc, message.to_string())
    }
}

pub fn refuse<T>(rc: i32, message: impl Display) -> Outcome<T> {
    Err(Stop::new(rc, message))
}

impl From<Unwind> for Stop {
    fn from(unwind: Unwind) -> Self {
        Self::Unwind(unwind)
    }
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Unwind(error.into())
    }
}
