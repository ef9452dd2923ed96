//! Operands that may be strings.

use crate::EditResult;
use crate::failure::missing;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// Without quotes, so it may be a keyword.
    Plain,
    Text,
    /// Its case matters.
    Character,
    Hexadecimal,
    Picture,
    Expression,
    CasedExpression,
}

/// What may be written before or after the quotes.
const LETTERS: [(&[u8], Kind); 7] = [
    (b"", Kind::Text),
    (b"T", Kind::Text),
    (b"C", Kind::Character),
    (b"X", Kind::Hexadecimal),
    (b"P", Kind::Picture),
    (b"R", Kind::Expression),
    (b"RC", Kind::CasedExpression),
];

#[derive(Clone, Copy)]
pub struct Token<'a> {
    /// Without its quotes.
    pub text: &'a [u8],
    pub kind: Kind,
}

pub fn is_gap(byte: &u8) -> bool {
    matches!(byte, b' ' | b',' | b'\t')
}

fn word_length(text: &[u8]) -> usize {
    text.iter().position(is_gap).unwrap_or(text.len())
}

fn kind_of(letters: &[u8]) -> Option<Kind> {
    LETTERS.iter().find(|(known, _)| known.eq_ignore_ascii_case(letters)).map(|(_, kind)| *kind)
}

/// The token that `text` starts with, and its length. `None` if its quote is never closed.
///
/// A quote closes a string only at the end of an operand, so any other is part of the string.
pub fn split_token(text: &[u8]) -> Option<(Token<'_>, usize)> {
    let word = &text[..word_length(text)];
    let open = word.iter().position(|byte| matches!(byte, b'\'' | b'"'));
    let Some((open, kind)) = open.and_then(|open| Some((open, kind_of(&word[..open])?))) else {
        return Some((Token { text: word, kind: Kind::Plain }, word.len()));
    };
    (open + 1..text.len()).filter(|&close| text[close] == text[open]).find_map(|close| {
        let after = &text[close + 1..text.len().min(close + 4)];
        let letters = &after[..word_length(after)];
        let kind =
            if letters.is_empty() { kind } else { kind_of(letters).filter(|_| open == 0)? };
        Some((Token { text: &text[open + 1..close], kind }, close + 1 + letters.len()))
    })
}

pub fn tokens(mut text: &[u8]) -> EditResult<Vec<Token<'_>>> {
    let mut tokens = Vec::new();
    while let Some(start) = text.iter().position(|byte| !is_gap(byte)) {
        let (token, length) =
            split_token(&text[start..]).ok_or_else(|| missing("a closing quote"))?;
        tokens.push(token);
        text = &text[start + length..];
    }
    Ok(tokens)
}
