//! Strings that stand for themselves followed by any number of blanks.

use std::cmp::Ordering;
use std::ops::Range;

use rexx_language::Charset;

pub fn trimmed(text: &[u8]) -> &[u8] {
    &text[..text.iter().rposition(|&byte| byte != b' ').map_or(0, |last| last + 1)]
}

/// As much of the columns as the text has.
pub fn columns(text: &[u8], range: Range<usize>) -> &[u8] {
    let end = range.end.min(text.len());
    &text[range.start.min(end)..end]
}

pub fn pad(text: &mut Vec<u8>, length: usize) {
    text.resize(text.len().max(length), b' ');
}

pub fn padded(text: &[u8], length: usize) -> Vec<u8> {
    let mut copy = Vec::with_capacity(length.max(text.len()));
    copy.extend_from_slice(text);
    pad(&mut copy, length);
    copy
}

/// In the order of the character set's code points.
pub fn compare(charset: Charset, left: &[u8], right: &[u8]) -> Ordering {
    let code = |text: &[u8], at| charset.code(text.get(at).copied().unwrap_or(b' '));
    let mut orders =
        (0..left.len().max(right.len())).map(|at| code(left, at).cmp(&code(right, at)));
    orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
}

/// A whole number, perhaps with a sign. One that is too large becomes the largest.
pub fn integer(word: &[u8]) -> Option<i64> {
    let (sign, digits) = match word.trim_ascii() {
        [b'-', digits @ ..] => (-1, digits),
        [b'+', digits @ ..] | digits => (1, digits),
    };
    let step = |sum: i64, digit: &u8| {
        digit.is_ascii_digit().then(|| sum.saturating_mul(10).saturating_add((digit - b'0').into()))
    };
    digits.iter().try_fold(0, step).filter(|_| !digits.is_empty()).map(|size| sign * size)
}

/// With leading zeros, and more digits if it needs them.
pub fn digits(number: usize, width: usize) -> Vec<u8> {
    format!("{number:0width$}").into_bytes()
}
