//! Every dialect accepts the whole language. This table settles the points where they conflict.

use crate::{BlankSet, SmallNumbers};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Dialect {
    #[default]
    Tso,
    Cms,
    Ansi,
    Regina,
}

/// The layout of the message for an untrapped error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MessageStyle {
    /// `IRX0041I Error running ...`
    Irx,
    /// `DMSREX476E Error 41 running ...`
    Dms,
    /// `Error 41 running ...`, then a line with the subcode.
    Ansi,
}

#[derive(Debug)]
pub struct DialectRules {
    /// As `--dialect` spells it.
    pub name: &'static str,
    /// The environment that gets commands until ADDRESS names another.
    pub first_environment: &'static str,
    /// The first word of PARSE SOURCE.
    pub system: &'static str,
    /// The language level in PARSE VERSION.
    pub level: &'static str,
    pub small_numbers: SmallNumbers,
    pub blanks: BlankSet,
    /// A quotient that is written with a positive exponent keeps the zeros of its dividend.
    pub keeps_quotient_zeros: bool,
    pub messages: MessageStyle,
    /// A literal string may run over a line end.
    pub multiline_strings: bool,
    /// `--` starts a comment.
    pub line_comments: bool,
    /// `+=` and its like are assignments.
    pub compound_assignment: bool,
    /// In `a \b`, NOT starts a term that is joined to the one before.
    pub not_between_terms: bool,
    /// INTERPRET runs no clause of a string that has a syntax error.
    pub interpret_checks_first: bool,
    /// It has Regina's environments, and a command may be connected to the stack by `>FIFO`.
    pub unix_commands: bool,
    /// `.RS` and the other symbols of [`crate::Reserved`] have values.
    pub reserved_symbols: bool,
}

const TSO: DialectRules = DialectRules {
    name: "tso",
    first_environment: "TSO",
    system: "TSO",
    level: "3.48",
    small_numbers: SmallNumbers::TwiceDigits,
    blanks: BlankSet::Space,
    keeps_quotient_zeros: false,
    messages: MessageStyle::Irx,
    multiline_strings: true,
    line_comments: false,
    compound_assignment: false,
    not_between_terms: false,
    interpret_checks_first: false,
    unix_commands: false,
    reserved_symbols: false,
};

const CMS: DialectRules = DialectRules {
    name: "cms",
    first_environment: "CMS",
    system: "CMS",
    messages: MessageStyle::Dms,
    ..TSO
};

const ANSI: DialectRules = DialectRules {
    name: "ansi",
    first_environment: "SYSTEM",
    system: "UNIX",
    level: "5.00",
    small_numbers: SmallNumbers::FiveZeros,
    messages: MessageStyle::Ansi,
    multiline_strings: false,
    line_comments: true,
    compound_assignment: true,
    not_between_terms: true,
    interpret_checks_first: true,
    unix_commands: true,
    ..TSO
};

const REGINA: DialectRules = DialectRules {
    name: "regina",
    blanks: BlankSet::Whitespace,
    keeps_quotient_zeros: true,
    reserved_symbols: true,
    ..ANSI
};

impl Dialect {
    /// In the order of the discriminants, so `ALL[d as usize] == d`.
    pub const ALL: [Self; 4] = [Self::Tso, Self::Cms, Self::Ansi, Self::Regina];

    pub const fn is_mainframe(self) -> bool {
        matches!(self, Self::Tso | Self::Cms)
    }

    pub const fn rules(self) -> &'static DialectRules {
        match self {
            Self::Tso => &TSO,
            Self::Cms => &CMS,
            Self::Ansi => &ANSI,
            Self::Regina => &REGINA,
        }
    }
}
