//! What an operation on a stream leaves behind.

use std::io;

use rexx_language::Error;

use super::file::Unit;

/// What `STREAM(name, 'S')` reports.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    Unknown,
    Ready,
    NotReady,
    Error,
}

impl State {
    pub const fn name(self) -> &'static str {
        match self {
            Self::Unknown => "UNKNOWN",
            Self::Ready => "READY",
            Self::NotReady => "NOTREADY",
            Self::Error => "ERROR",
        }
    }
}

/// What a stream function returns, whether or not it succeeded.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StreamResult<T> {
    pub value: T,
    /// The caller must raise NOTREADY, unless it was [interrupted](super::Streams::take_interruption).
    pub not_ready: bool,
}

impl<T> StreamResult<T> {
    pub(super) fn ready(value: T) -> Self {
        Self { value, not_ready: false }
    }
}

/// Why an operation failed.
pub(super) enum Trouble {
    EndOfStream(Unit),
    OutOfBounds,
    System(io::Error),
    /// The program is at fault, or memory is short: this raises SYNTAX.
    Fatal(Error),
}

impl Trouble {
    pub fn is_interruption(&self) -> bool {
        matches!(self, Self::System(error) if error.kind() == io::ErrorKind::Interrupted)
    }

    pub fn reason(&self) -> String {
        match self {
            Self::EndOfStream(_) => "EOF".to_owned(),
            Self::OutOfBounds => "The position is outside the stream".to_owned(),
            Self::System(error) => crate::os::reason(error),
            Self::Fatal(_) => String::new(),
        }
    }
}

impl From<io::Error> for Trouble {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::OutOfMemory => Self::Fatal(Error::out_of_memory()),
            _ => Self::System(error),
        }
    }
}

impl From<Error> for Trouble {
    fn from(error: Error) -> Self {
        Self::Fatal(error)
    }
}

pub(super) type Attempt<T> = Result<T, Trouble>;
