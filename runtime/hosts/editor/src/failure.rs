//! A return code that comes with a message.

use std::fmt::Display;

/// By default, a return code that needs no message.
pub type EditResult<T = i32> = Result<T, Failure>;

/// What ISPF puts in ZERRMSG, ZERRSM and ZERRLM.
#[derive(Clone, Debug)]
pub struct Failure {
    pub rc: i32,
    pub id: &'static str,
    pub short: &'static str,
    pub long: String,
    /// Whether it ends a dialog that has not asked to handle its errors.
    pub is_fatal: bool,
    /// It would have worked on z/OS, so the user is told even if the dialog handles its errors.
    pub is_lack: bool,
}

impl Failure {
    #[cold]
    pub fn new(rc: i32, id: &'static str, short: &'static str, long: impl Display) -> Self {
        Self { rc, id, short, long: long.to_string(), is_fatal: rc >= 12, is_lack: false }
    }

    pub fn lack(id: &'static str, short: &'static str, long: impl Display) -> Self {
        Self { is_lack: true, ..Self::new(20, id, short, long) }
    }

    /// The macro goes on, whatever the return code.
    pub fn tolerated(self) -> Self {
        Self { is_fatal: false, ..self }
    }
}

pub(crate) fn wrong(long: impl Display) -> Failure {
    Failure::new(20, "ISRE000", "Invalid parameter", long)
}

pub(crate) fn unexpected(operand: &[u8]) -> Failure {
    wrong(format_args!("The operand {} is not valid here", rexx_language::Quoted(operand)))
}

pub(crate) fn missing(what: &str) -> Failure {
    Failure::new(20, "ISRE001", "Missing parameter", format_args!("The command needs {what}"))
}

pub(crate) fn out_of_turn(long: &str) -> Failure {
    Failure::new(28, "ISRE012", "Command out of turn", long)
}

pub(crate) fn out_of_range(long: impl Display) -> Failure {
    Failure::new(12, "ISRE002", "Out of range", long)
}
