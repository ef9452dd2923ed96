//! Turns a text file into UTF-8 and back, without losing a byte.

use std::collections::BTreeMap;

use rexx_editor::text::trimmed;
use rexx_language::{Charset, CodePage};

const NEW_LINE: u8 = 0x15;
const LINE_FEED: u8 = 0x25;

pub enum Encoding {
    /// UTF-8, or bytes that stay as they are.
    Plain,
    Utf16 {
        is_big_endian: bool,
    },
    Single {
        name: &'static str,
        characters: Box<[char; 256]>,
        /// Records of this length, with nothing between them.
        record: Option<usize>,
    },
}

impl Encoding {
    /// EBCDIC without line ends is taken for records of the length `record`.
    pub fn decode(bytes: Vec<u8>, record: usize, charset: Charset) -> (Self, Vec<u8>) {
        let (encoding, text) = match (rexx_syntax::Encoding::of(&bytes), charset) {
            (rexx_syntax::Encoding::Utf16, _) => match utf16(&bytes) {
                Some(decoded) => decoded,
                None => return (Self::Plain, bytes),
            },
            (rexx_syntax::Encoding::Latin1, _) => {
                single("Latin-1", std::array::from_fn(|byte| char::from(byte as u8)), None, &bytes)
            }
            (rexx_syntax::Encoding::Ebcdic(_), Charset::Ebcdic(page))
            | (rexx_syntax::Encoding::Ebcdic(page), _) => ebcdic(page, record, &bytes),
            _ => return (Self::Plain, bytes),
        };
        (encoding, text.into_bytes())
    }

    /// Bytes that are not UTF-8 are taken for Latin-1. The error says what the file cannot hold.
    pub fn encode(&self, text: Vec<u8>) -> Result<Vec<u8>, String> {
        match self {
            Self::Plain => Ok(text),
            Self::Utf16 { is_big_endian } => {
                let order = if *is_big_endian { u16::to_be_bytes } else { u16::to_le_bytes };
                Ok(String::from_iter(characters_of(&text)).encode_utf16().flat_map(order).collect())
            }
            Self::Single { name, characters, record } => {
                let codes: BTreeMap<_, _> = characters.iter().copied().zip(0..=u8::MAX).collect();
                let code = |it| {
                    codes
                        .get(&it)
                        .copied()
                        .ok_or_else(|| format!("is in {name}, which has no \"{it}\""))
                };
                let Some(length) = *record else { return characters_of(&text).map(code).collect() };
                let mut bytes = Vec::new();
                for line in text.split_inclusive(|&byte| byte == b'\n') {
                    let end = bytes.len() + length;
                    for character in
                        characters_of(trimmed(line.strip_suffix(b"\n").unwrap_or(line)))
                    {
                        bytes.push(code(character)?);
                    }
                    if bytes.len() > end {
                        return Err(format!("has records of {length} bytes, and a line is longer"));
                    }
                    bytes.resize(end, code(' ')?);
                }
                Ok(bytes)
            }
        }
    }
}

fn characters_of(text: &[u8]) -> impl Iterator<Item = char> {
    let chunks = text.utf8_chunks();
    chunks.flat_map(|it| it.valid().chars().chain(it.invalid().iter().copied().map(char::from)))
}

fn utf16(bytes: &[u8]) -> Option<(Encoding, String)> {
    let zeros = |side| bytes.iter().skip(side).step_by(2).filter(|&&byte| byte == 0).count();
    let is_big_endian =
        bytes.starts_with(b"\xFE\xFF") || !bytes.starts_with(b"\xFF\xFE") && zeros(0) > zeros(1);
    let unit = if is_big_endian { u16::from_be_bytes } else { u16::from_le_bytes };
    let units: Option<Vec<_>> =
        bytes.chunks(2).map(|pair| pair.try_into().ok().map(unit)).collect();
    Some((Encoding::Utf16 { is_big_endian }, String::from_utf16(&units?).ok()?))
}

fn ebcdic(page: CodePage, record: usize, bytes: &[u8]) -> (Encoding, String) {
    let line_end = [NEW_LINE, LINE_FEED].into_iter().find(|end| bytes.contains(end));
    let mut characters = page.characters();
    if line_end.is_some_and(|end| characters[usize::from(end)] != '\n') {
        characters.swap(NEW_LINE.into(), LINE_FEED.into());
    }
    let record = Some(record)
        .filter(|&length| line_end.is_none() && bytes.len().checked_rem(length) == Some(0));
    single("EBCDIC", characters, record, bytes)
}

fn single(
    name: &'static str,
    characters: [char; 256],
    record: Option<usize>,
    bytes: &[u8],
) -> (Encoding, String) {
    let convert =
        |bytes: &[u8]| String::from_iter(bytes.iter().map(|&byte| characters[usize::from(byte)]));
    let text = match record {
        Some(length) => bytes
            .chunks(length)
            .map(|it| convert(it).trim_end_matches(' ').to_owned() + "\n")
            .collect(),
        None => convert(bytes),
    };
    (Encoding::Single { name, characters: Box::new(characters), record }, text)
}
