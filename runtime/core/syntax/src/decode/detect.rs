//! Tells a file's encoding from its bytes.

use rexx_language::{CodePage, shift};

use super::Encoding;

pub(super) const UTF8_MARK: &[u8] = b"\xEF\xBB\xBF";

/// How much of a file is enough to judge what kind it is.
const SAMPLE: usize = 8192;

fn count(bytes: &[u8], wanted: impl Fn(u8) -> bool) -> usize {
    bytes.iter().filter(|&&byte| wanted(byte)).count()
}

fn sample(bytes: &[u8]) -> &[u8] {
    &bytes[..bytes.len().min(SAMPLE)]
}

pub(super) fn encoding(bytes: &[u8]) -> Encoding {
    if utf16_order(bytes).is_some() {
        Encoding::Utf16
    } else if bytes.starts_with(UTF8_MARK) || std::str::from_utf8(bytes).is_ok() {
        Encoding::Utf8
    } else if is_ebcdic(bytes) {
        Encoding::Ebcdic(code_page(bytes))
    } else if is_latin1(bytes) {
        Encoding::Latin1
    } else {
        Encoding::Bytes
    }
}

/// How to read a UTF-16 unit, if there is a byte-order mark or most high bytes are zero.
pub(super) fn utf16_order(bytes: &[u8]) -> Option<fn([u8; 2]) -> u16> {
    let units = || sample(bytes).chunks_exact(2);
    let is_high = |side: usize| {
        let ascii = units().filter(|unit| unit[side] == 0 && unit[1 - side] != 0);
        ascii.count() * 2 > units().len()
    };
    match bytes {
        [0xFF, 0xFE, ..] => Some(u16::from_le_bytes),
        [0xFE, 0xFF, ..] => Some(u16::from_be_bytes),
        _ if is_high(1) => Some(u16::from_le_bytes),
        _ if is_high(0) => Some(u16::from_be_bytes),
        _ => None,
    }
}

/// Whether the bytes make more plain characters as EBCDIC than as ASCII.
pub(super) fn is_ebcdic(bytes: &[u8]) -> bool {
    let bytes = sample(bytes);
    let characters = CodePage::US.characters();
    let is_plain = |character: char| matches!(character, ' '..='~' | '\n');
    count(bytes, |byte| byte == 0x40) >= count(bytes, |byte| byte == b' ')
        && count(bytes, |byte| is_plain(characters[usize::from(byte)]))
            > count(bytes, |byte| is_plain(char::from(byte)))
}

/// Pages 037 and 1047 differ in the square brackets, and exchange the two NOT signs. Without
/// brackets, the z/OS UNIX line end speaks for 1047.
fn code_page(bytes: &[u8]) -> CodePage {
    let us = count(bytes, |byte| matches!(byte, 0xBA | 0xBB));
    let open_systems = count(bytes, |byte| matches!(byte, 0xAD | 0xBD));
    if open_systems > us || (open_systems == us && bytes.contains(&0x15)) {
        CodePage::OPEN_SYSTEMS
    } else {
        CodePage::US
    }
}

/// Latin-1 text has no shift-out and no bytes from 80 to 9F, and seldom spells UTF-8 by chance.
fn is_latin1(bytes: &[u8]) -> bool {
    let (mut utf8, mut other) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        utf8 += count(chunk.valid().as_bytes(), |byte| byte >= 0xC0);
        other += chunk.invalid().len();
    }
    other > utf8 && !bytes.iter().any(|byte| matches!(*byte, shift::OUT | 0x80..0xA0))
}

/// Real execs have the odd control code in a literal; other files are full of them.
pub(super) fn is_binary(text: &[u8]) -> bool {
    let text = sample(text);
    let controls = count(text, |byte| matches!(byte, 0..=8 | 0x10..=0x1A | 0x1C..=0x1F));
    let enough = if text.contains(&0) { 4 } else { 16 };
    controls >= enough && controls * 25 > text.len()
}
