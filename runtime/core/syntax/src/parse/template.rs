//! PARSE, ARG and PULL.

use rexx_language::ErrorCode;

use super::cursor::Parser;
use super::error::{Parsed, error};
use super::term::is_number;
use crate::ast::{ClauseKind, Expr, Fold, Parse, ParseSource, Pattern, Template, TemplateSection};
use crate::scan::{Token, TokenKind};

impl Parser<'_> {
    pub fn parse_instruction(&mut self) -> Parsed<ClauseKind> {
        let mut caseless = self.take_keyword("CASELESS");
        let fold = self.take_choice(&[("UPPER", Fold::Upper), ("LOWER", Fold::Lower)]);
        caseless = caseless || self.take_keyword("CASELESS");
        let word = self.word();
        self.at += 1;
        let source = match word.as_bytes() {
            b"ARG" => ParseSource::Arg,
            b"EXTERNAL" => ParseSource::External,
            b"LINEIN" => ParseSource::LineIn,
            b"NUMERIC" => ParseSource::Numeric,
            b"PULL" => ParseSource::Pull,
            b"SOURCE" => ParseSource::Source,
            b"VALUE" => ParseSource::Value(self.value_before_with()?),
            b"VAR" => ParseSource::Var(self.take_variable()?),
            b"VERSION" => ParseSource::Version,
            _ => {
                self.at -= 1;
                let subcode = if fold.is_some() { 13 } else { 12 };
                let sources = "ARG, EXTERNAL, LINEIN, NUMERIC, PULL, SOURCE, VALUE, VAR or VERSION";
                return Err(self
                    .expected(ErrorCode::InvalidSubkeyword, subcode, sources)
                    .with_hint("To take a variable apart, write PARSE VAR name template"));
            }
        };
        self.parse_from(source, fold, caseless)
    }

    pub fn parse_from(
        &mut self,
        source: ParseSource,
        fold: Option<Fold>,
        caseless: bool,
    ) -> Parsed<ClauseKind> {
        let mut templates = vec![self.template()?];
        while self.take(TokenKind::Comma).is_some() {
            templates.push(self.template()?);
        }
        Ok(ClauseKind::Parse(Box::new(Parse { source, fold, caseless, templates })))
    }

    fn value_before_with(&mut self) -> Parsed<Expr> {
        let keyword = self.previous();
        let with = self.find_keyword(&["WITH"]);
        let value = self.before(with, Self::expression_or_null)?;
        if !self.take_keyword("WITH") {
            return Err(error(
                ErrorCode::InvalidTemplate,
                3,
                keyword.span,
                "PARSE VALUE has no WITH",
            )
            .with_hint("Write PARSE VALUE expression WITH template"));
        }
        Ok(value)
    }

    fn template(&mut self) -> Parsed<Template> {
        let (mut sections, mut targets) = (Vec::new(), Vec::new());
        while let Some(token) = self.take_if(|token| token.kind != TokenKind::Comma) {
            match (token.kind, token.text(self.source)) {
                (TokenKind::Symbol, b".") => targets.push(None),
                (TokenKind::Symbol, text) if !is_number(text) => {
                    targets.push(Some(self.variable(token)?))
                }
                _ => sections.push(TemplateSection {
                    pattern: self.pattern(token)?,
                    targets: std::mem::take(&mut targets),
                }),
            }
        }
        sections.push(TemplateSection { targets, pattern: Pattern::End });
        Ok(sections)
    }

    fn pattern(&mut self, token: Token) -> Parsed<Pattern> {
        Ok(match token.kind {
            TokenKind::Symbol => Pattern::Absolute(self.literal(token)?),
            TokenKind::String | TokenKind::Hexadecimal | TokenKind::Binary => {
                Pattern::Text(self.literal(token)?)
            }
            TokenKind::Open => Pattern::Text(self.pattern_variable()?),
            TokenKind::Operator(b'=') => Pattern::Absolute(self.position()?),
            TokenKind::Operator(b'+') => Pattern::Forward(self.position()?),
            TokenKind::Operator(b'-') => Pattern::Backward(self.position()?),
            _ => {
                let message = format!("{} cannot stand in a template", self.quoted(token));
                return Err(error(ErrorCode::InvalidTemplate, 1, token.span, message)
                    .with_hint("To split the string at this character, put it in quotes"));
            }
        })
    }

    fn position(&mut self) -> Parsed<Expr> {
        if self.take(TokenKind::Open).is_some() {
            return self.pattern_variable();
        }
        let source = self.source;
        match self.take_if(|token| is_number(token.text(source))) {
            Some(number) => self.literal(number),
            None => Err(self
                .expected(ErrorCode::InvalidTemplate, 2, "a position")
                .with_hint("A position is a whole number, or a variable in parentheses")),
        }
    }

    /// The rest of `(name)`.
    fn pattern_variable(&mut self) -> Parsed<Expr> {
        const HINT: &str =
            "Parentheses in a template hold one variable; assign an expression to it first";
        let Some(name) = self.take(TokenKind::Symbol) else {
            return Err(self
                .expected(ErrorCode::InvalidTemplate, 1, "the name of a variable")
                .with_hint(HINT));
        };
        if self.take(TokenKind::Close).is_none() {
            return Err(self.expected(ErrorCode::InvalidTemplate, 1, "\")\"").with_hint(HINT));
        }
        self.value(name)
    }
}
