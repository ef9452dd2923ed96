//! Unwinding by return value: the ways in which a clause can end without going on to the next.

use rexx_language::{Error, ErrorCode};
use rexx_value::Value;

use crate::exec::Target;

pub type Flow<T> = Result<T, Unwind>;

/// One pointer, so that a `Flow<Value>` comes back in registers.
pub struct Unwind(pub(crate) Box<Transfer>);

pub enum Transfer {
    /// A condition that the routine's traps have yet to see.
    Raise(Error),
    /// The routine goes on at another place.
    Jump(Target),
    /// RETURN inside INTERPRET.
    Return(Option<Value>),
    Exit(Option<Value>),
    /// An error that nothing trapped, which ends the exec.
    Fatal(Failure),
}

pub struct Failure {
    pub(crate) code: ErrorCode,
    pub(crate) subcode: u8,
    pub(crate) detail: String,
    pub(crate) line: u32,
}

impl From<Transfer> for Unwind {
    fn from(transfer: Transfer) -> Self {
        Self(Box::new(transfer))
    }
}

impl From<Error> for Unwind {
    #[cold]
    fn from(error: Error) -> Self {
        Transfer::Raise(error).into()
    }
}
