//! The parser's part in OPTIONS ETMODE.

use rexx_language::{Dialect, ErrorCode, shift};

use super::cursor::Parser;
use super::error::{Parsed, error};
use crate::ast::ClauseKind;
use crate::etmode;
use crate::scan::{Fault, Token, TokenKind};

impl Parser<'_> {
    /// Only TSO/E insists that ETMODE comes first.
    pub fn options(&mut self, takes_etmode: bool) -> Parsed<ClauseKind> {
        let keyword = self.tokens[self.at];
        self.at += 1;
        if etmode::is_asked(&self.tokens[self.at..self.end], self.source) {
            if !takes_etmode && self.dialect == Dialect::Tso {
                let message = "OPTIONS ETMODE must be the first instruction of the program";
                return Err(error(ErrorCode::InvalidResult, 0, keyword.span, message)
                    .with_hint("Move it to the top, where only comments come before it"));
            }
            (self.etmode, self.takes_etmode) = (true, true);
        }
        let words = self.expression_or_null()?;
        self.expect_end()?;
        Ok(ClauseKind::Options(words))
    }

    #[inline]
    pub fn has_double_bytes(&self) -> bool {
        !std::ptr::eq(self.source, self.masked)
    }

    /// Makes a fault of each token of the statement whose double-byte characters are malformed.
    #[cold]
    pub fn check_double_bytes(&mut self) {
        let is_sound = |token: &Token| match (token.kind, token.text(self.source)) {
            (TokenKind::Fault(Fault::OpenComment), _) => true,
            (TokenKind::Symbol, text) => shift::suits_a_symbol(text),
            (_, text) => text == token.text(self.masked) || shift::is_well_formed(text),
        };
        for token in self.tokens.iter_mut().filter(|token| !is_sound(token)) {
            token.kind = TokenKind::Fault(Fault::Shift);
        }
    }
}
