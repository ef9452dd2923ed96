//! Heuristics for downloads that are not what their attributes say. Each sees the start of a file.

use super::DESCRIPTOR;

pub const UTF8_MARK: &[u8] = b"\xEF\xBB\xBF";

/// Whether a first line would be read as having a byte order mark.
pub fn starts_with_mark(line: &[u8]) -> bool {
    line.starts_with(UTF8_MARK) || matches!(line, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..])
}

/// A mark alone is not enough, since a line of other data may start with those two bytes.
pub fn is_utf16(sample: &[u8]) -> bool {
    let units = || sample.chunks_exact(2);
    let has_line_feed = |unit: &[u8]| units().any(|it| it == unit);
    let is_ascii = |low: usize| {
        units().all(|it| it[1 - low] == 0 && matches!(it[low], b'\t' | b'\n' | b'\r' | b' '..=b'~'))
    };
    match sample {
        [0xFF, 0xFE, .., b'\n'] if sample.len() < super::CHUNK => false,
        [0xFF, 0xFE, ..] => has_line_feed(b"\n\0") || !sample.contains(&b'\n'),
        [0xFE, 0xFF, ..] => has_line_feed(b"\0\n") || !sample.contains(&b'\n'),
        // Short lines of zeros look much the same.
        _ if sample.iter().take(4).any(|&byte| byte == b'\n') => false,
        _ => sample.len() >= 6 && sample.len() % 2 == 0 && (is_ascii(0) || is_ascii(1)),
    }
}

/// The length in the descriptor word that `bytes` start with, if it is a valid one.
fn described_length(bytes: &[u8]) -> Option<usize> {
    let &[high, low, 0..=3, 0, ..] = bytes else { return None };
    Some(u16::from_be_bytes([high, low]).into()).filter(|&length| length >= DESCRIPTOR)
}

/// Whether the bytes are exactly one or more records with their descriptor words.
pub fn is_block(mut bytes: &[u8]) -> bool {
    while let Some(rest) = described_length(bytes).and_then(|length| bytes.get(length..)) {
        if rest.is_empty() {
            return true;
        }
        bytes = rest;
    }
    false
}

/// Whether everything that passes for a record in the sample is a block of records.
pub fn has_block_descriptors(mut sample: &[u8]) -> bool {
    let mut has_any = false;
    while let Some((block, rest)) =
        described_length(sample).and_then(|it| sample.split_at_checked(it))
    {
        if !is_block(&block[DESCRIPTOR..]) {
            return false;
        }
        (has_any, sample) = (true, rest);
    }
    has_any
}
