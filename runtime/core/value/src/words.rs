//! A scalar tokeniser for blank-delimited words. A [`View`](crate::View) has faster ways for
//! values.

use std::ops::Range;

use rexx_language::Blanks;

/// What pads and joins strings. It is in every set of [`Blanks`].
pub const BLANK: u8 = b' ';

/// The index of the first byte at or after `from` that is not a blank, or the length.
#[inline]
pub fn skip_blanks(blanks: impl Blanks, text: &[u8], mut from: usize) -> usize {
    while text.get(from).is_some_and(|&byte| blanks.has(byte)) {
        from += 1;
    }
    from
}

/// The index of the first blank at or after `from`, or the length.
#[inline]
pub fn skip_word(blanks: impl Blanks, text: &[u8], mut from: usize) -> usize {
    while text.get(from).is_some_and(|&byte| !blanks.has(byte)) {
        from += 1;
    }
    from
}

/// The first word at or after `from`.
#[inline]
pub fn next_word(blanks: impl Blanks, text: &[u8], from: usize) -> Option<Range<usize>> {
    let start = skip_blanks(blanks, text, from);
    (start < text.len()).then(|| start..skip_word(blanks, text, start))
}

/// Where each word lies.
#[inline]
pub fn ranges(blanks: impl Blanks, text: &[u8]) -> impl Iterator<Item = Range<usize>> {
    let mut from = 0;
    std::iter::from_fn(move || next_word(blanks, text, from).inspect(|word| from = word.end))
}

/// `text` without its leading and trailing blanks.
#[inline]
pub fn trim(blanks: impl Blanks, text: &[u8]) -> &[u8] {
    let text = &text[skip_blanks(blanks, text, 0)..];
    &text[..text.iter().rposition(|&byte| !blanks.has(byte)).map_or(0, |last| last + 1)]
}

/// Where `needle` first occurs. An empty needle is never found.
pub fn find(haystack: &[u8], needle: &[u8]) -> Option<usize> {
    memchr::memmem::find(haystack, needle).filter(|_| !needle.is_empty())
}
