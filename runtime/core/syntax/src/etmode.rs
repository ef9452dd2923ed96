//! OPTIONS ETMODE, under which source may hold double-byte characters between shifts.

use std::borrow::Cow;

use rexx_language::{Dialect, shift};

use crate::scan::{Scanner, Token, TokenKind};

/// The text that the scanner is to read: from where ETMODE starts, its double bytes are masked.
/// `inherited` says that it is on from the first byte, as for an INTERPRET in such a program.
pub(crate) fn masked(text: &[u8], dialect: Dialect, inherited: bool) -> Cow<'_, [u8]> {
    let start = || if inherited { Some(0) } else { start(text, dialect) };
    let Some(start) = memchr::memchr(shift::OUT, text).and_then(|_| start()) else {
        return text.into();
    };
    let mut masked = text.to_vec();
    shift::mask(&mut masked[start..]);
    masked.into()
}

/// The end of the instruction that turns ETMODE on. Source is read before anything runs, so a
/// first instruction that calls a function for its options is taken to do that.
fn start(text: &[u8], dialect: Dialect) -> Option<usize> {
    let (mut scanner, mut tokens) = (Scanner::new(text, dialect), Vec::new());
    let mut is_first = true;
    while scanner.next_statement(&mut tokens) {
        let mut clause = &tokens[..];
        while let [_, Token { kind: TokenKind::Colon, .. }, rest @ ..] = clause {
            clause = rest;
        }
        let [keyword, words @ ..] = clause else { continue };
        let is_computed = is_first && words.iter().any(|token| token.kind == TokenKind::Open);
        if keyword.text(text).eq_ignore_ascii_case(b"OPTIONS")
            && (is_computed || is_asked(words, text))
        {
            return words.last().map(|last| last.span.end as usize);
        }
        is_first = false;
    }
    None
}

/// Whether the tokens after OPTIONS spell out a request for ETMODE.
pub(crate) fn is_asked(tokens: &[Token], text: &[u8]) -> bool {
    let asked = tokens.iter().rev().map_while(|token| match (token.kind, token.text(text)) {
        (TokenKind::String, [_, words @ .., _]) | (TokenKind::Symbol, words) => {
            Some(shift::mode_asked(words, "ETMODE"))
        }
        _ => None,
    });
    asked.flatten().next() == Some(true)
}
