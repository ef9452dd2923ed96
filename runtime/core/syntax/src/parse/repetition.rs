//! What follows DO.

use rexx_language::ErrorCode;

use super::cursor::Parser;
use super::error::{Parsed, error};
use crate::ast::{Expr, Limit, Loop, LoopCondition, Repetitor, SyntaxError};
use crate::scan::{Token, TokenKind};

const KEYWORDS: [&str; 5] = ["TO", "BY", "FOR", "WHILE", "UNTIL"];
const LIMITS: [(&str, Limit); 3] = [("TO", Limit::To), ("BY", Limit::By), ("FOR", Limit::For)];
const CONDITIONS: [&str; 2] = ["WHILE", "UNTIL"];

impl Parser<'_> {
    /// The control variable, if the next tokens start a controlled loop.
    pub fn control_variable(&self) -> Option<Token> {
        let assigns = self.kind_ahead(1) == Some(TokenKind::Operator(b'='));
        self.peek().filter(|token| assigns && token.kind == TokenKind::Symbol)
    }

    pub fn repetition(&mut self) -> Parsed<Option<Box<Loop>>> {
        if self.is_done() {
            return Ok(None);
        }
        let repetitor = if let Some(name) = self.control_variable() {
            self.controlled(name)?
        } else if self.take_keyword("FOREVER") || self.is_keyword(self.at, &CONDITIONS) {
            Repetitor::Forever
        } else {
            Repetitor::Count(self.count()?)
        };
        let condition = if self.take_keyword("WHILE") {
            Some(LoopCondition::While(self.expression_before(&CONDITIONS)?))
        } else if self.take_keyword("UNTIL") {
            Some(LoopCondition::Until(self.expression_before(&CONDITIONS)?))
        } else {
            None
        };
        match self.peek() {
            None => Ok(Some(Box::new(Loop { repetitor, condition }))),
            Some(second) if condition.is_some() => Err(self.misplaced(
                second,
                "A loop takes one WHILE or one UNTIL; join conditions with & or |",
            )),
            Some(_) => Err(self
                .expected(ErrorCode::InvalidSubkeyword, 16, "WHILE, UNTIL or the end of the clause")
                .with_hint("Put a semicolon before the first instruction of the loop")),
        }
    }

    fn controlled(&mut self, name: Token) -> Parsed<Repetitor> {
        let variable = self.variable(name)?;
        self.at += 2;
        let start = self.expression_before(&KEYWORDS)?;
        let mut limits: Vec<(Limit, Expr)> = Vec::new();
        while let Some(limit) = self.take_choice(&LIMITS) {
            if limits.iter().any(|&(earlier, _)| earlier == limit) {
                return Err(
                    self.misplaced(self.previous(), "TO, BY and FOR may each be given once")
                );
            }
            limits.push((limit, self.expression_before(&KEYWORDS)?));
        }
        Ok(Repetitor::Controlled { variable, start, limits })
    }

    fn count(&mut self) -> Parsed<Expr> {
        // TO, BY and FOR may be variables here, but not ones that follow another term.
        let limit = self.find(|index| {
            index > self.at
                && !matches!(self.tokens[index - 1].kind, TokenKind::Operator(_))
                && self.is_keyword(index, &LIMITS.map(|(keyword, _)| keyword))
        });
        if limit < self.find_keyword(&CONDITIONS) {
            return Err(self.misplaced(
                self.tokens[limit],
                "It needs a control variable, as in DO i = 1 TO 10",
            ));
        }
        self.expression_before(&CONDITIONS)
    }

    fn expression_before(&mut self, keywords: &[&str]) -> Parsed<Expr> {
        self.before(self.find_keyword(keywords), Self::expression)
    }

    fn misplaced(&self, keyword: Token, hint: &str) -> Box<SyntaxError> {
        let message = format!("{} cannot stand here in a DO", self.quoted(keyword));
        error(ErrorCode::InvalidDo, 1, keyword.span, message).with_hint(hint)
    }
}
