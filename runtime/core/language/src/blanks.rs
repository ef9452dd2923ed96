//! Which characters are blanks: between words, and around numbers and compared strings.
//!
//! Code that scans takes an `impl Blanks`. With [`Space`] or [`Whitespace`] it is compiled for that
//! set alone, so no dialect pays for the other. With a [`BlankSet`] it decides as it runs.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BlankSet {
    Space,
    /// The space, and the bytes from tab to carriage return.
    Whitespace,
}

pub trait Blanks: Copy {
    fn set(self) -> BlankSet;

    #[inline(always)]
    fn has(self, byte: u8) -> bool {
        (byte == b' ') | self.has_controls() & matches!(byte, b'\t'..=b'\r')
    }

    #[inline(always)]
    fn has_controls(self) -> bool {
        self.set() == BlankSet::Whitespace
    }
}

impl Blanks for BlankSet {
    #[inline(always)]
    fn set(self) -> BlankSet {
        self
    }
}

#[derive(Clone, Copy)]
pub struct Space;

impl Blanks for Space {
    #[inline(always)]
    fn set(self) -> BlankSet {
        BlankSet::Space
    }
}

#[derive(Clone, Copy)]
pub struct Whitespace;

impl Blanks for Whitespace {
    #[inline(always)]
    fn set(self) -> BlankSet {
        BlankSet::Whitespace
    }
}
