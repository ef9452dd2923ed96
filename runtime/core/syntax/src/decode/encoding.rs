//! The encodings of source files, and their names.

use std::fmt;
use std::str::FromStr;

use rexx_language::CodePage;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Encoding {
    /// Any superset of ASCII. Its bytes reach the program unchanged.
    Bytes,
    Utf8,
    /// In the byte order that the file shows.
    Utf16,
    Latin1,
    Windows1252,
    /// EBCDIC, or text that a file transfer has already converted from this page.
    Ebcdic(CodePage),
}

impl Encoding {
    /// What a file's bytes show it to be in.
    pub fn of(bytes: &[u8]) -> Self {
        super::detect::encoding(bytes)
    }
}

impl FromStr for Encoding {
    type Err = UnknownEncoding;

    fn from_str(name: &str) -> Result<Self, UnknownEncoding> {
        let name = name.to_ascii_lowercase().replace(['-', '_', ' '], "");
        Ok(match name.as_str() {
            "bytes" | "binary" | "raw" => Self::Bytes,
            "utf8" | "ascii" | "usascii" => Self::Utf8,
            "utf16" | "utf16le" | "utf16be" | "ucs2" => Self::Utf16,
            "latin1" | "l1" | "iso88591" | "88591" | "819" | "cp819" | "ibm819" => Self::Latin1,
            "windows1252" | "cp1252" | "1252" => Self::Windows1252,
            "ebcdic" => Self::Ebcdic(CodePage::US),
            _ => Self::Ebcdic(name.parse().map_err(|_| UnknownEncoding)?),
        })
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bytes => f.write_str("bytes"),
            Self::Utf8 => f.write_str("utf-8"),
            Self::Utf16 => f.write_str("utf-16"),
            Self::Latin1 => f.write_str("latin-1"),
            Self::Windows1252 => f.write_str("windows-1252"),
            Self::Ebcdic(page) => write!(f, "ibm-{page}"),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct UnknownEncoding;

impl fmt::Display for UnknownEncoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(
            "the encodings are utf-8, utf-16, latin-1, windows-1252, bytes, and the EBCDIC pages",
        )?;
        CodePage::ALL.iter().try_for_each(|page| write!(f, " {page}"))
    }
}

impl std::error::Error for UnknownEncoding {}

/// Windows puts characters where Latin-1 has its second range of control codes.
pub(super) fn windows_1252(byte: u8) -> char {
    const FROM_80: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8D}Ž\u{8F}\u{90}‘’“”•–—˜™š›œ\u{9D}žŸ";
    match byte {
        0x80..=0x9F => FROM_80.chars().nth(usize::from(byte - 0x80)),
        _ => None,
    }
    .unwrap_or(char::from(byte))
}
