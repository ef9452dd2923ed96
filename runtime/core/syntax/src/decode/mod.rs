//! Turns a source file, as users have it, into clean text.
//!
//! Strings are bytes and UTF-8 passes through, so a program means what its UTF-8 copy means:
//! UTF-16, EBCDIC and Latin-1 are converted to UTF-8, and `'é'` is two bytes in all of them.
//!
//! An 8-bit file may instead hold bytes whose values and lengths its program relies on, such as
//! screen attributes or a DOS code page. It is therefore converted only if it can be Latin-1 text.
//! One with a byte from 80 to 9F, or one that is mostly UTF-8, keeps its bytes, and
//! [`Encoding::Bytes`] asks for that outright. The scanner knows the NOT sign in either form.

mod detect;
mod encoding;
mod national;
mod records;

use std::borrow::Cow;
use std::fmt;

use rexx_language::{Charset, Dialect};

pub use encoding::{Encoding, UnknownEncoding};

/// Spans are 32 bits, and conversion can triple a file's size.
pub const LARGEST_FILE: usize = 1 << 30;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Source {
    /// Lines end with LF and keep their numbers.
    pub text: Vec<u8>,
    /// What the file was read as.
    pub encoding: Encoding,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecodeError {
    Binary,
    TooLarge,
    /// The file is not in the encoding that it, or the caller, claims.
    Malformed {
        encoding: Encoding,
        line: u32,
    },
    /// `!!` is a valid name, but seems to stand for `||`.
    ExclamationOperator {
        line: u32,
    },
}

impl DecodeError {
    /// The line at fault, from 1.
    pub fn line(&self) -> Option<u32> {
        match *self {
            Self::Binary | Self::TooLarge => None,
            Self::Malformed { line, .. } | Self::ExclamationOperator { line } => Some(line),
        }
    }
}

impl fmt::Display for DecodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Binary => f.write_str("this is a binary file, not REXX source"),
            Self::TooLarge => f.write_str("a source file cannot be larger than 1 GiB"),
            Self::Malformed { encoding, line } => write!(
                f,
                "line {line} is not valid {encoding}; name the file's encoding with --encoding"
            ),
            Self::ExclamationOperator { line } => write!(
                f,
                "line {line} seems to use \"!!\" for \"||\", as source from a European EBCDIC \
                 code page does; name that page, as in --encoding 273 (or 277, 278, 280, 297, \
                 500), or give --encoding utf-8 if \"!!\" is part of a name"
            ),
        }
    }
}

impl std::error::Error for DecodeError {}

/// Decodes a source file. Without an `encoding`, its bytes decide.
pub fn decode(bytes: &[u8], encoding: Option<Encoding>) -> Result<Source, DecodeError> {
    if bytes.len() > LARGEST_FILE {
        return Err(DecodeError::TooLarge);
    }
    let named = encoding.is_some();
    let encoding = encoding.unwrap_or_else(|| detect::encoding(bytes));
    let converted = convert(bytes, encoding)?;
    let text =
        records::without_end_marks(converted.strip_prefix(detect::UTF8_MARK).unwrap_or(&converted));
    if detect::is_binary(text) {
        return Err(DecodeError::Binary);
    }
    let mut text = records::clean(text);
    if let Encoding::Ebcdic(page) = encoding {
        text = national::restore_operators(&text, page);
    }
    if !named {
        if let Some(line) = national::find_exclamation_operator(&text) {
            return Err(DecodeError::ExclamationOperator { line });
        }
    }
    Ok(Source { text, encoding })
}

/// Decodes a source file into the form in which `charset` holds its strings. Source that is still
/// in EBCDIC is taken to be in the program's own page.
pub fn decode_for(
    charset: Charset,
    bytes: &[u8],
    encoding: Option<Encoding>,
) -> Result<Vec<u8>, DecodeError> {
    let Charset::Ebcdic(page) = charset else { return Ok(decode(bytes, encoding)?.text) };
    let own_page =
        matches!(detect::encoding(bytes), Encoding::Ebcdic(_)).then_some(Encoding::Ebcdic(page));
    Ok(charset.from_text(&decode(bytes, encoding.or(own_page))?.text).into_owned())
}

/// In Regina, a carriage return ends a line even where other lines end with line feeds.
pub fn end_lines_as_in(dialect: Dialect, mut text: Vec<u8>) -> Vec<u8> {
    if dialect == Dialect::Regina {
        text.iter_mut().filter(|byte| **byte == b'\r').for_each(|byte| *byte = b'\n');
    }
    text
}

fn convert(bytes: &[u8], encoding: Encoding) -> Result<Cow<'_, [u8]>, DecodeError> {
    let widen = |character: fn(u8) -> char| {
        Cow::Owned(bytes.iter().map(|&byte| character(byte)).collect::<String>().into_bytes())
    };
    Ok(match encoding {
        Encoding::Bytes | Encoding::Utf8 => Cow::Borrowed(bytes),
        Encoding::Latin1 => widen(char::from),
        Encoding::Windows1252 => widen(encoding::windows_1252),
        Encoding::Utf16 => Cow::Owned(from_utf16(bytes)?),
        Encoding::Ebcdic(page) => match detect::encoding(bytes) {
            Encoding::Ebcdic(_) => Cow::Owned(records::from_ebcdic(bytes, page)),
            // Too few plain letters to tell, but ASCII text would have a line feed.
            Encoding::Latin1 | Encoding::Bytes
                if !bytes.contains(&b'\n') && !bytes.contains(&b' ') =>
            {
                Cow::Owned(records::from_ebcdic(bytes, page))
            }
            Encoding::Bytes => widen(char::from),
            transferred => convert(bytes, transferred)?,
        },
    })
}

fn from_utf16(bytes: &[u8]) -> Result<Vec<u8>, DecodeError> {
    let malformed = |before: &str| DecodeError::Malformed {
        encoding: Encoding::Utf16,
        line: before.matches('\n').count() as u32 + 1,
    };
    let unit = match detect::utf16_order(bytes) {
        Some(unit) => unit,
        None if bytes.contains(&0) || bytes.is_empty() => u16::from_le_bytes,
        None => return Err(malformed("")),
    };
    let pairs = bytes.chunks_exact(2);
    let whole = matches!(pairs.remainder(), [] | [0x1A]);
    let mut text = String::with_capacity(bytes.len() / 2);
    for character in char::decode_utf16(pairs.map(|pair| unit([pair[0], pair[1]]))) {
        text.push(character.map_err(|_| malformed(&text))?);
    }
    if whole { Ok(text.into_bytes()) } else { Err(malformed(&text)) }
}
