//! The parser. This module cuts statements into clauses; `blocks` fits the clauses together.
//!
//! A clause that fails becomes [`ClauseKind::Invalid`], followed by stand-ins for what it would
//! have done to the flow of control: a bad DO still opens a block, a bad EXIT still ends the
//! flow, and a bad call still leads to its label. No run gets to a stand-in, but thanks to them
//! one mistake is one error, and hides no other.

mod address;
mod blocks;
mod cursor;
mod double_bytes;
mod error;
mod expression;
mod instruction;
mod intern;
mod repetition;
mod template;
mod term;
mod unclosed;

use rexx_language::{Charset, Dialect, ErrorCode};

use crate::ast::{ClauseKind, Loop, Program, Repetitor, Span, SyntaxError};
use crate::etmode;
use crate::scan::{Fault, Scanner, TokenKind};
use blocks::{Blocks, LoopName, Position, Test};
use cursor::Parser;
use error::{Parsed, error, scanning_error};
pub use expression::MAX_EXPRESSION_DEPTH;
use intern::Interner;

/// [`parse_in`] the native character set.
pub fn parse(text: &[u8], dialect: Dialect) -> Program {
    parse_in(Charset::Native, text, dialect)
}

/// Parses clean text, such as [`decode_for`](crate::decode_for) gives or INTERPRET is given.
pub fn parse_in(charset: Charset, text: &[u8], dialect: Dialect) -> Program {
    parse_text(charset, text, dialect, false)
}

/// The same for the string of an INTERPRET in a program that has OPTIONS ETMODE.
pub fn parse_in_etmode(charset: Charset, text: &[u8], dialect: Dialect) -> Program {
    parse_text(charset, text, dialect, true)
}

fn parse_text(charset: Charset, text: &[u8], dialect: Dialect, etmode: bool) -> Program {
    let mut blocks = Blocks::default();
    let masked = &*etmode::masked(text, dialect, etmode);
    let mut parser = Parser {
        source: text,
        masked,
        takes_etmode: true,
        etmode,
        dialect,
        charset,
        tokens: Vec::with_capacity(16),
        at: 0,
        end: 0,
        nesting: 0,
        names: Interner::default(),
        literals: Interner::default(),
    };
    if text.len() >= u32::MAX as usize {
        let error = error(
            ErrorCode::StorageExhausted,
            1,
            Span::default(),
            "A program must be smaller than 4 GiB",
        );
        blocks.instruction(Position { span: Span::default(), line: 1 }, ClauseKind::Invalid(error));
    } else {
        let mut scanner = Scanner::new(masked, dialect);
        while scanner.next_statement(&mut parser.tokens) {
            parser.statement(&mut blocks);
        }
    }
    let (clauses, unclosed) = blocks.finish();
    let etmode = parser.etmode || parser.has_double_bytes();
    let mut program = Program {
        etmode,
        clauses,
        names: parser.names.strings,
        literals: parser.literals.strings,
        charset,
    };
    if dialect == Dialect::Regina {
        program.defer_signals_to_procedures();
    }
    if let Some(unclosed) = unclosed {
        unclosed.explain(&mut program, text);
    }
    program
}

impl Parser<'_> {
    fn statement(&mut self, blocks: &mut Blocks) {
        if self.has_double_bytes() {
            self.check_double_bytes();
        }
        self.at = 0;
        while self.at < self.tokens.len() {
            self.end = self.tokens.len();
            self.clause(blocks);
            self.at = self.end;
        }
        if let Some(&last) =
            self.tokens.last().filter(|last| last.kind == TokenKind::Fault(Fault::OpenComment))
        {
            blocks.cut_short_by(scanning_error(Fault::OpenComment, last, self.source));
        }
    }

    /// Parses the next clause, and leaves `self.end` just after it.
    fn clause(&mut self, blocks: &mut Blocks) {
        let first = self.tokens[self.at];
        if first.is_symbol_or_string() && self.kind_ahead(1) == Some(TokenKind::Colon) {
            if let Ok(name) = self.constant(first) {
                return blocks.label(self.cut_after(2), name);
            }
        }
        let takes_etmode = std::mem::replace(&mut self.takes_etmode, self.etmode);
        if self.starts_assignment() {
            return self.simple_clause(blocks, b"", Self::assignment);
        }
        match self.word().as_bytes() {
            b"OPTIONS" => self.simple_clause(blocks, b"", |parser| parser.options(takes_etmode)),
            b"IF" => self.test(blocks, Test::If),
            b"WHEN" => self.test(blocks, Test::When),
            b"THEN" => blocks.then(self.cut_after(1)),
            b"ELSE" => blocks.else_(self.cut_after(1)),
            b"OTHERWISE" => blocks.otherwise(self.cut_after(1)),
            b"DO" => self.do_clause(blocks),
            b"SELECT" => {
                let place = self.place();
                blocks.select(place, self.after_keyword(|parser| parser.expect_end()).err());
            }
            b"END" => {
                let place = self.place();
                blocks.end(place, self.after_keyword(Self::loop_name), &self.literals.strings);
            }
            keyword => self.simple_clause(blocks, keyword, |parser| parser.instruction(keyword)),
        }
    }

    fn simple_clause(
        &mut self,
        blocks: &mut Blocks,
        keyword: &[u8],
        rule: impl FnOnce(&mut Self) -> Parsed<ClauseKind>,
    ) {
        let (start, place) = (self.at, self.place());
        match self.checked(rule) {
            Ok(kind) => blocks.instruction(place, kind),
            Err(error) => {
                let mut clauses = self.failure(start, error);
                let sets_trap = self.is_keyword(start + 1, &["ON", "OFF"]);
                if matches!(keyword, b"EXIT" | b"RETURN") || (keyword == b"SIGNAL" && !sets_trap) {
                    clauses.push(ClauseKind::Exit(None));
                }
                blocks.failed_instruction(place, clauses);
            }
        }
    }

    fn test(&mut self, blocks: &mut Blocks, test: Test) {
        let start = self.at;
        self.end =
            (start..self.end).find(|&index| self.is_keyword(index, &["THEN"])).unwrap_or(self.end);
        let place = self.place();
        match self.after_keyword(Self::expression) {
            Ok(condition) => blocks.test(place, test, condition, Vec::new()),
            Err(error) => {
                let failure = self.failure(start, error);
                blocks.test(place, test, self.null_string(), failure);
            }
        }
        if self.end < self.tokens.len() {
            self.at = self.end;
            blocks.then(self.cut_after(1));
        }
    }

    fn do_clause(&mut self, blocks: &mut Blocks) {
        let (start, place) = (self.at, self.place());
        let parsed = self.after_keyword(|parser| {
            let name = parser.control_variable().map(|name| parser.constant(name)).transpose()?;
            Ok((name.map_or(LoopName::None, LoopName::Named), parser.repetition()?))
        });
        match parsed {
            Ok((name, repeat)) => blocks.do_(place, name, repeat, Vec::new()),
            Err(error) => {
                let failure = self.failure(start, error);
                let repeat =
                    Loop { repetitor: Repetitor::Count(self.null_string()), condition: None };
                blocks.do_(place, LoopName::Unknown, Some(Box::new(repeat)), failure);
            }
        }
    }

    fn place(&self) -> Position {
        let first = self.tokens[self.at];
        Position { span: first.span.to(self.tokens[self.end - 1].span), line: first.line }
    }

    fn cut_after(&mut self, length: usize) -> Position {
        self.end = self.at + length;
        self.place()
    }

    fn after_keyword<T>(&mut self, rule: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.at += 1;
        self.checked(rule)
    }

    /// Applies `rule` to the rest of the clause. No rule accepts a faulty token, and as a clause
    /// is scanned before it is parsed, such a token is the error to report.
    fn checked<T>(&mut self, rule: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let start = self.at;
        rule(self).map_err(|error| self.underlying(start, error))
    }

    #[cold]
    fn underlying(&self, start: usize, error: Box<SyntaxError>) -> Box<SyntaxError> {
        let tokens = &self.tokens[start..self.end];
        let faults = tokens.iter().filter_map(|&token| match token.kind {
            TokenKind::Fault(fault) => Some((fault, token)),
            _ => None,
        });
        // A missing delimiter explains any odd characters before it.
        if let Some((fault, token)) = faults.min_by_key(|&(fault, _)| fault == Fault::Character) {
            return scanning_error(fault, token, self.source);
        }
        match tokens.iter().find(|token| token.text(self.source).contains(&b'\n')) {
            Some(string) => error
                .with_related(string.span, "This string runs over a line end; is a quote missing?"),
            None => error,
        }
    }

    /// The invalid clause, and a stand-in call for each label that its tokens may name.
    #[cold]
    fn failure(&mut self, start: usize, error: Box<SyntaxError>) -> Vec<ClauseKind> {
        let mut clauses = vec![ClauseKind::Invalid(error)];
        let transfers = self.is_keyword(start, &["CALL", "SIGNAL"]);
        for index in start..self.end {
            let name = self.tokens[index];
            let opens = self
                .tokens
                .get(index + 1)
                .is_some_and(|next| next.kind == TokenKind::Open && !next.after_blank);
            if name.kind == TokenKind::Symbol && (opens || (transfers && index == start + 1)) {
                clauses.extend(self.call_of(name, Vec::new()).map(ClauseKind::Call));
            }
        }
        clauses
    }
}
