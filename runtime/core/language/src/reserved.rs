//! The reserved symbols, such as `.RS`. In dialects that lack them they are constants.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reserved {
    /// These three have what RC, RESULT and SIGL were last given, in whichever procedure.
    Rc,
    Result,
    Sigl,
    /// How the last command ended: 0, 1 for ERROR, or -1 for FAILURE.
    ReturnStatus,
    /// The number of the last error that was trapped.
    MessageNumber,
    Line,
    File,
    EndOfLine,
    FolderSeparator,
}

impl Reserved {
    pub const ALL: [Self; 9] = [
        Self::Rc,
        Self::Result,
        Self::Sigl,
        Self::ReturnStatus,
        Self::MessageNumber,
        Self::Line,
        Self::File,
        Self::EndOfLine,
        Self::FolderSeparator,
    ];

    pub const fn name(self) -> &'static str {
        [".RC", ".RESULT", ".SIGL", ".RS", ".MN", ".LINE", ".FILE", ".ENDOFLINE", ".DIRSEP"]
            [self as usize]
    }

    pub fn named(symbol: &[u8]) -> Option<Self> {
        Self::ALL.into_iter().find(|it| symbol.eq_ignore_ascii_case(it.name().as_bytes()))
    }

    /// The value of one that never changes.
    pub const fn constant(self) -> Option<&'static str> {
        match self {
            Self::EndOfLine => Some("\n"),
            Self::FolderSeparator => Some("/"),
            _ => None,
        }
    }
}
