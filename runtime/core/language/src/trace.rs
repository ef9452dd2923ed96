//! The TRACE setting.

use crate::{ErrorCode, Quoted, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Trace {
    /// The first letter of the option, in upper case.
    pub option: u8,
    pub interactive: bool,
    pub inhibits_commands: bool,
}

impl Default for Trace {
    fn default() -> Self {
        Self { option: b'N', interactive: false, inhibits_commands: false }
    }
}

impl Trace {
    pub const OFF: Self = Self { option: b'O', interactive: false, inhibits_commands: false };

    /// The setting after a request such as `?R`.
    pub fn changed(mut self, request: &[u8]) -> Result<Self> {
        let request = request.trim_ascii();
        if request.is_empty() {
            return Ok(Self::default());
        }
        for byte in request {
            match byte.to_ascii_uppercase() {
                b'?' => self.interactive ^= true,
                b'!' => self.inhibits_commands ^= true,
                b'O' => return Ok(Self::OFF),
                option @ (b'A' | b'C' | b'E' | b'F' | b'I' | b'L' | b'N' | b'R' | b'S') => {
                    return Ok(Self { option, ..self });
                }
                _ => return Err(unknown_option(request)),
            }
        }
        Ok(self)
    }

    /// Whether each clause must be watched. The other settings concern only commands.
    #[inline]
    pub const fn watches_clauses(self) -> bool {
        self.interactive || self.shows_clauses() || self.option == b'L'
    }

    #[inline]
    pub const fn shows_clauses(self) -> bool {
        matches!(self.option, b'A' | b'I' | b'R' | b'S')
    }

    /// Whether `request` makes a program that is not being watched be watched.
    pub fn starts_watching(request: &[u8]) -> bool {
        Self::default().changed(request).is_ok_and(Self::watches_clauses)
    }
}

#[cold]
fn unknown_option(request: &[u8]) -> crate::Error {
    let detail =
        format!("A TRACE option starts with one of ACEFILNORS, but this is {}", Quoted(request));
    ErrorCode::InvalidTrace.with(1, detail)
}
