//! The shift characters, which bracket double-byte (DBCS) characters within a string.
//!
//! Between them a byte is only half of a character, even if it looks like a quote, a period or a
//! letter. So source and symbols are read through a [`mask`], and the rules for single bytes do
//! the rest.

use crate::symbol::{self, SymbolKind};

/// Both have these values in ASCII and in EBCDIC.
pub const OUT: u8 = 0x0E;
pub const IN: u8 = 0x0F;

/// A byte that may stand in a symbol, and means nothing anywhere.
pub const MASKED: u8 = b'_';

#[inline]
pub fn is_shift(byte: u8) -> bool {
    matches!(byte, OUT | IN)
}

#[inline]
pub fn occurs_in(text: &[u8]) -> bool {
    text.iter().fold(false, |found, &byte| found | is_shift(byte))
}

/// Hides each shift-out, and what follows it up to its shift-in or the end of its line.
pub fn mask(text: &mut [u8]) {
    let mut shifted = false;
    for byte in text {
        let hidden = (shifted || *byte == OUT) && *byte != b'\n';
        shifted = hidden && *byte != IN;
        if hidden {
            *byte = MASKED;
        }
    }
}

pub fn masked(text: &[u8]) -> Vec<u8> {
    let mut masked = text.to_vec();
    mask(&mut masked);
    masked
}

/// Whether the shifts are paired, and have whole characters between them.
pub fn is_well_formed(text: &[u8]) -> bool {
    let mut start = None;
    for (at, &byte) in text.iter().enumerate() {
        match (byte, start) {
            (OUT, None) => start = Some(at + 1),
            (IN, Some(from)) if (at - from) % 2 == 0 => start = None,
            (OUT | IN, _) => return false,
            _ => {}
        }
    }
    start.is_none()
}

/// Whether the double-byte parts of a symbol are sound: none is empty, touches the next, or
/// holds a blank. That is two bytes 40, which a string under EBCDIC holds as 20.
pub fn suits_a_symbol(text: &[u8]) -> bool {
    let mut doubles = text.split(|&byte| is_shift(byte)).skip(1).step_by(2);
    is_well_formed(text)
        && !text.windows(2).any(|pair| is_shift(pair[0]) && is_shift(pair[1]))
        && !doubles.any(|run| run.chunks(2).any(|pair| matches!(pair, b"@@" | b"  ")))
}

/// [`symbol::classify`] under OPTIONS ETMODE.
#[cold]
pub fn classify(text: &[u8]) -> Option<SymbolKind> {
    symbol::classify(&masked(text)).filter(|_| suits_a_symbol(text))
}

/// Applies `change` to each byte that is a character by itself.
pub fn map_single_bytes(text: &[u8], change: impl Fn(&u8) -> u8) -> Vec<u8> {
    let mut shifted = false;
    let map = |byte: &u8| {
        shifted = *byte == OUT || shifted && *byte != IN;
        if shifted { *byte } else { change(byte) }
    };
    text.iter().map(map).collect()
}

pub fn to_upper(text: &[u8]) -> Vec<u8> {
    map_single_bytes(text, u8::to_ascii_uppercase)
}

/// The parts of a symbol between its periods.
pub fn split_at_periods(symbol: &[u8]) -> impl Iterator<Item = &[u8]> {
    let mut shifted = false;
    symbol.split(move |&byte| {
        shifted = byte == OUT || shifted && byte != IN;
        byte == b'.' && !shifted
    })
}

/// What the words of an OPTIONS instruction say about one mode, if anything. The last wins.
pub fn mode_asked(words: &[u8], mode: &str) -> Option<bool> {
    words.rsplit(|&byte| byte == b' ').find_map(|word| {
        let (prefix, name) = word.split_at(word.len().checked_sub(mode.len())?);
        let is_negated = prefix.eq_ignore_ascii_case(b"NO");
        (name.eq_ignore_ascii_case(mode.as_bytes()) && (is_negated || prefix.is_empty()))
            .then_some(!is_negated)
    })
}
