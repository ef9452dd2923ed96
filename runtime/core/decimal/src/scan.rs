//! The syntax of a number.

use rexx_language::{Blanks, Space};

use crate::MAX_EXPONENT;

/// The parts of a string that is a number.
#[derive(Clone, Copy, Debug)]
pub struct Numeral<'a> {
    pub(crate) negative: bool,
    /// The significant digits before the point and after it.
    runs: [&'a [u8]; 2],
    /// The power of ten of the last digit.
    pub(crate) exponent: i64,
}

impl<'a> Numeral<'a> {
    /// `None` if `text` is not a number, as when its exponent needs more than nine digits.
    #[inline]
    pub fn scan(text: &'a [u8]) -> Option<Self> {
        Self::scan_amid(Space, text)
    }

    #[inline]
    pub fn scan_amid(blanks: impl Blanks, text: &'a [u8]) -> Option<Self> {
        let is_blank = |byte| blanks.has(byte);
        let (negative, rest) = split_sign(skip(text, is_blank));
        let (whole, rest) = split_digits(skip(rest, is_blank));
        let (fraction, rest) = match rest {
            [b'.', rest @ ..] => split_digits(rest),
            _ => (&rest[..0], rest),
        };
        if whole.is_empty() && fraction.is_empty() {
            return None;
        }
        let (exponent, rest) = match rest {
            [b'e' | b'E', rest @ ..] => split_exponent(rest)?,
            _ => (0, rest),
        };
        if !skip(rest, is_blank).is_empty() {
            return None;
        }
        let runs = match skip(whole, is_zero) {
            [] => [&[], skip(fraction, is_zero)],
            whole => [whole, fraction],
        };
        Some(Self { negative, runs, exponent: exponent - fraction.len() as i64 })
    }

    /// How many digits there are after any leading zeros.
    #[inline]
    pub fn precision(&self) -> usize {
        self.runs[0].len() + self.runs[1].len()
    }

    /// The number that at most `count` digits make, up to 19, which have `after` more after them.
    #[inline]
    pub(crate) fn group(&self, after: usize, count: usize) -> u64 {
        let end = self.precision().saturating_sub(after);
        let (start, [whole, fraction]) = (end.saturating_sub(count), self.runs);
        let point = whole.len();
        let append = |number, digits: &[u8]| {
            digits.iter().fold(number, |number, digit| number * 10 + u64::from(digit - b'0'))
        };
        let front = append(0, &whole[start.min(point)..end.min(point)]);
        append(front, &fraction[start.saturating_sub(point)..end.saturating_sub(point)])
    }
}

fn is_zero(byte: u8) -> bool {
    byte == b'0'
}

#[inline]
fn skip(text: &[u8], unwanted: impl Fn(u8) -> bool) -> &[u8] {
    &text[text.iter().take_while(|&&byte| unwanted(byte)).count()..]
}

#[inline]
fn split_sign(text: &[u8]) -> (bool, &[u8]) {
    match text {
        [sign @ (b'+' | b'-'), rest @ ..] => (*sign == b'-', rest),
        _ => (false, text),
    }
}

#[inline]
fn split_digits(text: &[u8]) -> (&[u8], &[u8]) {
    text.split_at(text.iter().take_while(|byte| byte.is_ascii_digit()).count())
}

fn split_exponent(text: &[u8]) -> Option<(i64, &[u8])> {
    let (negative, rest) = split_sign(text);
    let (digits, rest) = split_digits(rest);
    let size = digits.iter().try_fold(0, |size: i64, digit| {
        Some(size * 10 + i64::from(digit - b'0')).filter(|&size| size <= MAX_EXPONENT)
    })?;
    (!digits.is_empty()).then_some((if negative { -size } else { size }, rest))
}
