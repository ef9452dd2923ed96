//! The conditions that a program can trap.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Condition {
    Error,
    Failure,
    Halt,
    LostDigits,
    NotReady,
    NoValue,
    Syntax,
}

impl Condition {
    /// In the order of the discriminants, so `ALL[c as usize] == c`.
    pub const ALL: [Self; 7] = [
        Self::Error,
        Self::Failure,
        Self::Halt,
        Self::LostDigits,
        Self::NotReady,
        Self::NoValue,
        Self::Syntax,
    ];

    pub const fn name(self) -> &'static str {
        match self {
            Self::Error => "ERROR",
            Self::Failure => "FAILURE",
            Self::Halt => "HALT",
            Self::LostDigits => "LOSTDIGITS",
            Self::NotReady => "NOTREADY",
            Self::NoValue => "NOVALUE",
            Self::Syntax => "SYNTAX",
        }
    }

    /// Whether CALL ON may trap it. The others leave a clause half done, so nothing can resume.
    pub const fn is_callable(self) -> bool {
        matches!(self, Self::Error | Self::Failure | Self::Halt | Self::NotReady)
    }
}

/// How control reaches a trap's label.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TrapAction {
    Call,
    Signal,
}

impl TrapAction {
    pub const fn name(self) -> &'static str {
        match self {
            Self::Call => "CALL",
            Self::Signal => "SIGNAL",
        }
    }
}
