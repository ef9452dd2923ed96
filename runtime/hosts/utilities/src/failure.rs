//! Why a utility, or one of its commands, cannot go on.

use std::fmt::{self, Display};

pub type Result<T> = std::result::Result<T, Failure>;

#[derive(Debug)]
pub enum Failure {
    /// The name of a statement or an operand that is not built here.
    Unsupported(String),
    /// A sentence about a mistake in the statements or the data.
    Invalid(String),
    Data(rexx_datasets::Error),
}

#[cold]
pub(crate) fn invalid<T>(message: impl Display) -> Result<T> {
    Err(Failure::Invalid(message.to_string()))
}

pub(crate) fn unsupported<T>(name: impl Display) -> Result<T> {
    Err(Failure::Unsupported(name.to_string()))
}

impl From<rexx_datasets::Error> for Failure {
    fn from(error: rexx_datasets::Error) -> Self {
        Self::Data(error)
    }
}

impl Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Unsupported(name) => write!(f, "{name} is not supported"),
            Self::Invalid(message) => f.write_str(message),
            Self::Data(error) => error.fmt(f),
        }
    }
}
