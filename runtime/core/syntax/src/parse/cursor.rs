//! The parser's place in a statement, and the steps that every rule takes.

use rexx_language::{Charset, Dialect, ErrorCode, Quoted};

use super::error::{Parsed, error};
use super::intern::Interner;
use crate::ast::{Span, SyntaxError};
use crate::scan::{Token, TokenKind};

pub(super) struct Parser<'a> {
    pub source: &'a [u8],
    /// What the scanner reads. Under ETMODE, its double-byte characters are hidden.
    pub masked: &'a [u8],
    /// Whether OPTIONS ETMODE is in order: it is on already, or no instruction has come yet.
    pub takes_etmode: bool,
    pub etmode: bool,
    pub dialect: Dialect,
    pub charset: Charset,
    pub tokens: Vec<Token>,
    /// The next token. Rules start after a clause's first, so there is always one before it.
    pub at: usize,
    /// Where the tokens that the current rule may take run out.
    pub end: usize,
    /// How many parentheses and prefix operators are open.
    pub nesting: u32,
    pub names: Interner,
    pub literals: Interner,
}

/// A symbol in upper case if it is short enough to be a keyword, and otherwise empty.
#[derive(Default)]
pub(super) struct Word {
    letters: [u8; 12],
    length: usize,
}

impl Word {
    pub fn as_bytes(&self) -> &[u8] {
        &self.letters[..self.length]
    }
}

impl Parser<'_> {
    pub fn peek(&self) -> Option<Token> {
        self.tokens[..self.end].get(self.at).copied()
    }

    pub fn kind_ahead(&self, distance: usize) -> Option<TokenKind> {
        self.tokens[..self.end].get(self.at + distance).map(|token| token.kind)
    }

    pub fn is_done(&self) -> bool {
        self.at >= self.end
    }

    pub fn previous(&self) -> Token {
        self.tokens[self.at - 1]
    }

    pub fn take_if(&mut self, wanted: impl FnOnce(&Token) -> bool) -> Option<Token> {
        let token = self.peek().filter(wanted)?;
        self.at += 1;
        Some(token)
    }

    pub fn take(&mut self, kind: TokenKind) -> Option<Token> {
        self.take_if(|token| token.kind == kind)
    }

    pub fn word(&self) -> Word {
        let mut word = Word::default();
        if let Some(token) = self.peek().filter(|token| token.kind == TokenKind::Symbol) {
            let text = token.text(self.source);
            if let Some(letters) = word.letters.get_mut(..text.len()) {
                letters.copy_from_slice(text);
                word.letters.make_ascii_uppercase();
                word.length = text.len();
            }
        }
        word
    }

    pub fn is_keyword(&self, index: usize, keywords: &[&str]) -> bool {
        self.tokens[..self.end].get(index).is_some_and(|token| {
            let text = token.text(self.source);
            keywords.iter().any(|keyword| text.eq_ignore_ascii_case(keyword.as_bytes()))
        })
    }

    pub fn take_keyword(&mut self, keyword: &str) -> bool {
        let found = self.is_keyword(self.at, &[keyword]);
        self.at += usize::from(found);
        found
    }

    /// Takes the next token if `choices` has it, and gives what it means.
    pub fn take_choice<T: Copy>(&mut self, choices: &[(&str, T)]) -> Option<T> {
        choices.iter().find(|(keyword, _)| self.take_keyword(keyword)).map(|&(_, meaning)| meaning)
    }

    /// The first token outside parentheses whose index is `wanted`, or else the end.
    pub fn find(&self, wanted: impl Fn(usize) -> bool) -> usize {
        let mut depth = 0_usize;
        for index in self.at..self.end {
            match self.tokens[index].kind {
                TokenKind::Open => depth += 1,
                TokenKind::Close => depth = depth.saturating_sub(1),
                TokenKind::Symbol if depth == 0 && wanted(index) => return index,
                _ => {}
            }
        }
        self.end
    }

    pub fn find_keyword(&self, keywords: &[&str]) -> usize {
        self.find(|index| self.is_keyword(index, keywords))
    }

    /// Applies `rule` to the tokens before `end`.
    pub fn before<T>(&mut self, end: usize, rule: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.end, end);
        let result = rule(self);
        self.end = outer;
        result
    }

    pub fn quoted(&self, token: Token) -> Quoted<'_> {
        Quoted(token.text(self.source))
    }

    /// The error for a next token that is not what the rule wants.
    #[cold]
    pub fn expected(&self, code: ErrorCode, subcode: u8, wanted: &str) -> Box<SyntaxError> {
        let previous = self.previous();
        let wanted = format!("Expected {wanted} after {}", self.quoted(previous));
        match self.tokens.get(self.at) {
            Some(&found) => error(
                code,
                subcode,
                found.span,
                format!("{wanted}, but found {}", self.quoted(found)),
            ),
            None => error(code, subcode, previous.span, wanted),
        }
    }

    pub fn expect_end(&self) -> Parsed<()> {
        if self.is_done() {
            return Ok(());
        }
        let mut error = self.expected(ErrorCode::DataOnEndOfClause, 1, "the end of the clause");
        error.span = error.span.to(self.tokens[self.end - 1].span);
        Err(error.with_hint("Remove the rest, or start a new clause with a semicolon"))
    }

    /// The empty span after the last token taken.
    pub fn here(&self) -> Span {
        let end = self.previous().span.end;
        Span { start: end, end }
    }
}
