//! Cuts text into tokens, a statement at a time.
//!
//! A statement runs to a semicolon or a line end. It may hold several clauses, since labels,
//! THEN, ELSE and OTHERWISE end one too.

use rexx_language::{Dialect, symbol};

use crate::ast::Span;

/// IBM's limit on a literal. No other interpreter lets a string run over a line end, so one that
/// does, and is longer than this, has lost its closing quote.
const LONGEST_MULTILINE_STRING: usize = 250;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Symbol,
    String,
    Hexadecimal,
    Binary,
    /// One character of an operator, since blanks may divide the rest from it. NOT is `\`.
    Operator(u8),
    Comma,
    Colon,
    Open,
    Close,
    Fault(Fault),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    OpenString,
    OpenComment,
    Character,
    /// Double-byte characters are malformed. Only the parser finds this.
    Shift,
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: TokenKind,
    /// A blank or a continuation comes before it. A comment is neither.
    pub after_blank: bool,
    pub span: Span,
    pub line: u32,
}

impl Token {
    pub fn text<'a>(&self, source: &'a [u8]) -> &'a [u8] {
        self.span.of(source)
    }

    pub fn is_symbol_or_string(&self) -> bool {
        use TokenKind::{Binary, Hexadecimal, String, Symbol};
        matches!(self.kind, Symbol | String | Hexadecimal | Binary)
    }
}

pub(crate) struct Scanner<'a> {
    source: &'a [u8],
    at: usize,
    line: u32,
    line_comments: bool,
    multiline_strings: bool,
    /// Before this offset a quote is known to be missing, so strings end with their lines.
    recovering_until: usize,
    /// The most characters in a string of this statement that ran over a line end.
    longest_multiline: Option<usize>,
}

#[derive(PartialEq, Eq)]
enum Terminator {
    Semicolon,
    LineEnd,
}

impl<'a> Scanner<'a> {
    pub fn new(source: &'a [u8], dialect: Dialect) -> Self {
        Self {
            source,
            at: 0,
            line: 1,
            line_comments: dialect.rules().line_comments,
            multiline_strings: dialect.rules().multiline_strings,
            recovering_until: 0,
            longest_multiline: None,
        }
    }

    /// Replaces `tokens` by those of the next statement. Returns false at the end of the text.
    pub fn next_statement(&mut self, tokens: &mut Vec<Token>) -> bool {
        if self.at >= self.source.len() {
            return false;
        }
        let start = (self.at, self.line);
        let mut terminator = self.scan(tokens);
        let quote_is_missing = self.longest_multiline.is_some_and(|length| {
            length > LONGEST_MULTILINE_STRING
                || tokens.iter().any(|token| matches!(token.kind, TokenKind::Fault(_)))
        });
        if quote_is_missing {
            // Read the swallowed lines one by one, for their labels and their own errors, and
            // fall back in step with IBM's interpreter at the line where it would go on.
            while terminator == Terminator::Semicolon {
                terminator = self.scan(tokens);
            }
            self.recovering_until = self.at;
            (self.at, self.line) = start;
            self.scan(tokens);
        }
        true
    }

    fn scan(&mut self, tokens: &mut Vec<Token>) -> Terminator {
        tokens.clear();
        self.longest_multiline = None;
        let recovering = self.at < self.recovering_until;
        let text = if recovering { &self.source[..self.recovering_until] } else { self.source };
        let (mut after_blank, mut after_comma) = (false, false);
        loop {
            let (start, line) = (self.at, self.line);
            let rest = &text[start..];
            let (kind, length) = match rest {
                [b' ' | b'\t' | b'\r' | 0x0B | 0x0C, ..] => {
                    self.at += 1 + rest[1..].iter().take_while(|&&byte| byte == b' ').count();
                    after_blank = true;
                    continue;
                }
                [] | [b'\n', ..] => {
                    let continued = std::mem::take(&mut after_comma);
                    if continued {
                        tokens.pop();
                    }
                    if rest.is_empty() {
                        return Terminator::LineEnd;
                    }
                    self.at += 1;
                    self.line += 1;
                    if !continued {
                        return Terminator::LineEnd;
                    }
                    after_blank = true;
                    continue;
                }
                [b';', ..] => {
                    self.at += 1;
                    return Terminator::Semicolon;
                }
                [b'/', b'*', ..] => {
                    let length = comment_length(rest);
                    self.count_lines(&rest[..length.unwrap_or(rest.len())]);
                    if let Some(length) = length {
                        self.at += length;
                        continue;
                    }
                    (TokenKind::Fault(Fault::OpenComment), rest.len())
                }
                [b'-', b'-', ..] if self.line_comments => {
                    self.at += line_length(rest);
                    continue;
                }
                [b'\'' | b'"', ..] if self.multiline_strings && !recovering => {
                    self.multiline_string(rest)
                }
                [b'\'' | b'"', ..] => string(rest, false),
                _ => plain_token(rest),
            };
            self.at += length;
            let span = Span { start: start as u32, end: self.at as u32 };
            tokens.push(Token { kind, after_blank, span, line });
            (after_blank, after_comma) = (false, kind == TokenKind::Comma);
        }
    }

    fn multiline_string(&mut self, rest: &[u8]) -> (TokenKind, usize) {
        let on_one_line = string(rest, false);
        if on_one_line.0 != TokenKind::Fault(Fault::OpenString) {
            return on_one_line;
        }
        let (kind, length) = string(rest, true);
        let line_ends = self.count_lines(&rest[..length]);
        let characters = length.saturating_sub(line_ends + 2);
        self.longest_multiline = self.longest_multiline.max(Some(characters));
        (kind, length)
    }

    fn count_lines(&mut self, passed: &[u8]) -> usize {
        let count = memchr::memchr_iter(b'\n', passed).count();
        self.line += count as u32;
        count
    }
}

/// Every token of `text`.
pub(crate) fn tokens(text: &[u8]) -> impl Iterator<Item = Token> {
    crate::Spelling::of(text, Dialect::Tso).tokens.into_iter()
}

pub(crate) fn line_length(rest: &[u8]) -> usize {
    memchr::memchr(b'\n', rest).unwrap_or(rest.len())
}

pub(crate) fn comment_length(rest: &[u8]) -> Option<usize> {
    let (mut at, mut depth) = (2, 1_usize);
    while depth > 0 {
        at += memchr::memchr(b'/', &rest[at..]).map(|slash| {
            // The star of a closer must not be one that an opener has used.
            if slash > 0 && rest[at + slash - 1] == b'*' {
                depth -= 1;
                slash + 1
            } else if rest.get(at + slash + 1) == Some(&b'*') {
                depth += 1;
                slash + 2
            } else {
                slash + 1
            }
        })?;
    }
    Some(at)
}

fn string(rest: &[u8], over_line_ends: bool) -> (TokenKind, usize) {
    let quote = rest[0];
    let barrier = if over_line_ends { quote } else { b'\n' };
    let mut end = 1;
    loop {
        end += memchr::memchr2(quote, barrier, &rest[end..]).unwrap_or(rest.len() - end);
        if rest.get(end) != Some(&quote) {
            return (TokenKind::Fault(Fault::OpenString), end);
        }
        end += 1;
        if rest.get(end) != Some(&quote) {
            break;
        }
        end += 1;
    }
    match &rest[end..] {
        [b'x' | b'X', after @ ..] if symbol::character_length(after) == 0 => {
            (TokenKind::Hexadecimal, end + 1)
        }
        [b'b' | b'B', after @ ..] if symbol::character_length(after) == 0 => {
            (TokenKind::Binary, end + 1)
        }
        _ => (TokenKind::String, end),
    }
}

fn plain_token(rest: &[u8]) -> (TokenKind, usize) {
    match *rest {
        [b',', ..] => (TokenKind::Comma, 1),
        [b':', ..] => (TokenKind::Colon, 1),
        [b'(', ..] => (TokenKind::Open, 1),
        [b')', ..] => (TokenKind::Close, 1),
        [operator @ (b'+' | b'-' | b'*' | b'/' | b'%' | b'|' | b'&' | b'=' | b'<' | b'>'), ..] => {
            (TokenKind::Operator(operator), 1)
        }
        // The NOT sign is AC in Latin-1 and AA in the DOS code pages.
        [b'\\' | b'^' | b'~' | 0xAC | 0xAA, ..] => (TokenKind::Operator(b'\\'), 1),
        [0xC2, 0xAC | 0xAA, ..] => (TokenKind::Operator(b'\\'), 2),
        // Some file transfers break the vertical bar.
        [0xA6, ..] => (TokenKind::Operator(b'|'), 1),
        [0xC2, 0xA6, ..] => (TokenKind::Operator(b'|'), 2),
        _ => match symbol::length(rest) {
            0 => (
                TokenKind::Fault(Fault::Character),
                first_character(rest).map_or(1, char::len_utf8),
            ),
            length => (TokenKind::Symbol, length),
        },
    }
}

/// The character that `text` starts with, if it starts with UTF-8.
pub(crate) fn first_character(text: &[u8]) -> Option<char> {
    text[..text.len().min(4)].utf8_chunks().next()?.valid().chars().next()
}
