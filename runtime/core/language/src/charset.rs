//! The character set that a program sees.
//!
//! Under EBCDIC, strings are held in Latin-1, so blanks, digits and letters keep the bytes that the
//! rest of the runtime knows them by. A string has two other forms:
//!
//! | Form | Where it is | From a string | To a string |
//! |---|---|---|---|
//! | Code points | C2X, ordering, binary data | [`Charset::to_codes`] | [`Charset::from_codes`] |
//! | Text, in UTF-8 | Terminals, text files, names | [`Charset::to_text`] | [`Charset::from_text`] |
//!
//! In the native character set all the forms are the same bytes.

use std::borrow::Cow;

use crate::CodePage;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Charset {
    #[default]
    Native,
    Ebcdic(CodePage),
}

impl Charset {
    /// 0 for the native set, and otherwise the number of the page.
    pub const fn number(self) -> u16 {
        match self {
            Self::Native => 0,
            Self::Ebcdic(page) => page.number(),
        }
    }

    pub fn numbered(number: u16) -> Self {
        CodePage::numbered(number).map_or(Self::Native, Self::Ebcdic)
    }

    #[inline]
    pub const fn is_native(self) -> bool {
        matches!(self, Self::Native)
    }

    /// The code point of one byte of a string.
    #[inline]
    pub fn code(self, byte: u8) -> u8 {
        match self {
            Self::Native => byte,
            Self::Ebcdic(page) => page.mapping().codes[usize::from(byte)],
        }
    }

    /// The byte that stands for a code point in a string.
    #[inline]
    pub fn byte(self, code: u8) -> u8 {
        match self {
            Self::Native => code,
            Self::Ebcdic(page) => page.mapping().latin1[usize::from(code)],
        }
    }

    #[inline]
    pub fn to_codes(self, string: &[u8]) -> Cow<'_, [u8]> {
        match self {
            Self::Native => string.into(),
            Self::Ebcdic(_) => string.iter().map(|&byte| self.code(byte)).collect(),
        }
    }

    #[inline]
    pub fn from_codes(self, codes: &[u8]) -> Cow<'_, [u8]> {
        match self {
            Self::Native => codes.into(),
            Self::Ebcdic(_) => codes.iter().map(|&code| self.byte(code)).collect(),
        }
    }

    #[inline]
    pub fn to_text(self, string: &[u8]) -> Cow<'_, [u8]> {
        match self {
            Self::Ebcdic(page) if !string.is_ascii() => widen(page, string).into(),
            _ => string.into(),
        }
    }

    /// Bytes that are not UTF-8, or that spell a character which the page lacks, are read as Latin-1.
    #[inline]
    pub fn from_text(self, text: &[u8]) -> Cow<'_, [u8]> {
        match self {
            Self::Ebcdic(page) if !text.is_ascii() => narrow(page, text).into(),
            _ => text.into(),
        }
    }
}

fn widen(page: CodePage, string: &[u8]) -> Vec<u8> {
    let character = |&byte: &u8| match page.mapping().extra {
        Some((extra, place)) if place == byte => extra,
        _ => char::from(byte),
    };
    string.iter().map(character).collect::<String>().into_bytes()
}

fn narrow(page: CodePage, text: &[u8]) -> Vec<u8> {
    let mut string = Vec::with_capacity(text.len());
    for chunk in text.utf8_chunks() {
        for character in chunk.valid().chars() {
            match (page.mapping().extra, u8::try_from(character)) {
                (Some((extra, place)), _) if extra == character => string.push(place),
                (_, Ok(byte)) => string.push(byte),
                _ => string.extend(character.encode_utf8(&mut [0; 4]).bytes()),
            }
        }
        string.extend(chunk.invalid());
    }
    string
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_code_point_survives_each_form() {
        let codes: Vec<u8> = (0..=u8::MAX).collect();
        for charset in CodePage::ALL.map(Charset::Ebcdic) {
            let string = charset.from_codes(&codes);
            assert_eq!(charset.to_codes(&string), codes, "{charset:?}");
            assert_eq!(charset.from_text(&charset.to_text(&string)), string, "{charset:?}");
        }
    }

    #[test]
    fn pages_differ_where_they_should() {
        for (page, text, codes) in [
            (37, "A[\n", b"\xC1\xBA\x25"),
            (1047, "A[\n", b"\xC1\xAD\x15"),
            (273, "Äß@", b"\x4A\xA1\xB5"),
            (500, "[!]", b"\x4A\x4F\x5A"),
            (1140, "1 €", b"\xF1\x40\x9F"),
        ] {
            let charset = Charset::numbered(page);
            assert_eq!(*charset.to_codes(&charset.from_text(text.as_bytes())), *codes, "{page}");
        }
    }
}
