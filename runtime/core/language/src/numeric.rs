//! The settings that arithmetic runs under.

use crate::{BlankSet, Dialect};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Form {
    #[default]
    Scientific,
    Engineering,
}

impl Form {
    pub const fn name(self) -> &'static str {
        match self {
            Self::Scientific => "SCIENTIFIC",
            Self::Engineering => "ENGINEERING",
        }
    }
}

/// When a number below one is written with an exponent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SmallNumbers {
    /// When it needs more than twice DIGITS places after the point.
    TwiceDigits,
    /// When more than five zeros would follow the point.
    FiveZeros,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Numeric {
    pub digits: u32,
    /// Always below `digits`.
    pub fuzz: u32,
    pub form: Form,
    pub small_numbers: SmallNumbers,
    /// What may stand around a number and after its sign.
    pub blanks: BlankSet,
    pub keeps_quotient_zeros: bool,
    /// SIGNAL ON LOSTDIGITS is in effect, so an operand longer than `digits` must be reported.
    pub trap_lost_digits: bool,
}

impl Numeric {
    pub const DEFAULT_DIGITS: u32 = 9;
    pub const MAX_DIGITS: u32 = 999_999_999;

    /// The settings that an exec starts with.
    pub const fn new(dialect: Dialect) -> Self {
        Self {
            digits: Self::DEFAULT_DIGITS,
            fuzz: 0,
            form: Form::Scientific,
            small_numbers: dialect.rules().small_numbers,
            blanks: dialect.rules().blanks,
            keeps_quotient_zeros: dialect.rules().keeps_quotient_zeros,
            trap_lost_digits: false,
        }
    }
}
