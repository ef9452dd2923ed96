//! Symbols and strings.

use rexx_language::{ErrorCode, Reserved, shift};

use super::cursor::Parser;
use super::error::{Parsed, error};
use crate::ast::{Call, Expr, ExprKind, LiteralId, NameId, TailPart, Variable, VariableKind};
use crate::scan::{Token, TokenKind};

fn is_constant(symbol: &[u8]) -> bool {
    matches!(symbol, [] | [b'0'..=b'9' | b'.', ..])
}

/// Whether a symbol is written as a number is.
pub(super) fn is_number(symbol: &[u8]) -> bool {
    is_constant(symbol) && std::str::from_utf8(symbol).is_ok_and(|text| text.parse::<f64>().is_ok())
}

impl Parser<'_> {
    /// The value of a string, or of a symbol that is taken as a constant.
    pub fn constant(&mut self, token: Token) -> Parsed<LiteralId> {
        let text = token.text(self.source);
        Ok(LiteralId(match token.kind {
            TokenKind::String => {
                let (quote, inside) = (text[0], &text[1..text.len() - 1]);
                if memchr::memchr2(quote, b'\n', inside).is_some() {
                    self.literals.intern(&unquote(inside, &token.text(self.masked)[1..], quote))
                } else {
                    self.literals.intern(inside)
                }
            }
            TokenKind::Hexadecimal | TokenKind::Binary => {
                let radix = if token.kind == TokenKind::Binary { BINARY } else { HEXADECIMAL };
                self.literals.intern(&self.charset.from_codes(&radix.pack(token, text)?))
            }
            _ => self.literals.intern_upper(text),
        }))
    }

    pub fn take_constant(&mut self, subcode: u8, wanted: &str) -> Parsed<LiteralId> {
        match self.take_if(Token::is_symbol_or_string) {
            Some(token) => self.constant(token),
            None => Err(self
                .expected(ErrorCode::StringOrSymbolExpected, subcode, wanted)
                .with_hint("Write it as a symbol, or in quotes")),
        }
    }

    pub fn literal(&mut self, token: Token) -> Parsed<Expr> {
        Ok(Expr { kind: ExprKind::Literal(self.constant(token)?), span: token.span })
    }

    pub fn null_string(&mut self) -> Expr {
        Expr { kind: ExprKind::Literal(LiteralId(self.literals.intern(b""))), span: self.here() }
    }

    fn reserved(&self, token: Token) -> Option<Reserved> {
        let has_them = self.dialect.rules().reserved_symbols && token.kind == TokenKind::Symbol;
        has_them.then(|| Reserved::named(token.text(self.source)))?
    }

    /// A symbol or string as a term. A reserved symbol that changes is a call of that name.
    pub fn value(&mut self, token: Token) -> Parsed<Expr> {
        if let Some(symbol) = self.reserved(token) {
            let kind = match symbol.constant() {
                Some(value) => ExprKind::Literal(LiteralId(self.literals.intern(value.as_bytes()))),
                None => {
                    let (name, name_span) = (self.constant(token)?, token.span);
                    ExprKind::Call(Box::new(Call {
                        name,
                        quoted: true,
                        name_span,
                        arguments: Vec::new(),
                    }))
                }
            };
            return Ok(Expr { kind, span: token.span });
        }
        if token.kind != TokenKind::Symbol || is_constant(token.text(self.source)) {
            return self.literal(token);
        }
        Ok(Expr { kind: ExprKind::Variable(self.variable(token)?), span: token.span })
    }

    pub fn take_variable(&mut self) -> Parsed<Variable> {
        match self.take(TokenKind::Symbol) {
            Some(token) => self.variable(token),
            None => Err(self
                .expected(ErrorCode::SymbolExpected, 1, "the name of a variable")
                .with_hint("Names take no quotes, and only blanks divide them")),
        }
    }

    pub fn variable(&mut self, token: Token) -> Parsed<Variable> {
        let text = token.text(self.source);
        if is_constant(text) {
            let subcode = match text {
                _ if is_number(text) => 1,
                [b'.', ..] => 3,
                _ => 2,
            };
            let message =
                format!("{} is a constant, so it cannot be a variable", self.quoted(token));
            return Err(error(ErrorCode::NameStartsWithNumber, subcode, token.span, message)
                .with_hint("A variable's name cannot start with a digit or a period"));
        }
        let period = token.text(self.masked).iter().position(|&byte| byte == b'.');
        let (name, tail) = text.split_at(period.map_or(text.len(), |period| period + 1));
        let name = NameId(self.names.intern_upper(name));
        let kind = match (period, tail) {
            (None, _) => VariableKind::Simple,
            (_, []) => VariableKind::Stem,
            _ => VariableKind::Compound(
                shift::split_at_periods(tail).map(|part| self.tail_part(part)).collect(),
            ),
        };
        Ok(Variable { name, kind, span: token.span })
    }

    fn tail_part(&mut self, part: &[u8]) -> TailPart {
        if is_constant(part) {
            TailPart::Constant(LiteralId(self.literals.intern_upper(part)))
        } else {
            TailPart::Variable(NameId(self.names.intern_upper(part)))
        }
    }
}

/// A doubled quote stands for one, and a line end for nothing.
fn unquote(inside: &[u8], masked: &[u8], quote: u8) -> Vec<u8> {
    let mut value = Vec::with_capacity(inside.len());
    let mut bytes = inside.iter().zip(masked).filter(|(byte, _)| **byte != b'\n');
    while let Some((&byte, &seen)) = bytes.next() {
        value.push(byte);
        if seen == quote {
            bytes.next();
        }
    }
    value
}

/// The rules of a hexadecimal or binary string.
struct Radix {
    name: &'static str,
    bits: usize,
    /// Each group after the first has a multiple of this many digits.
    group: usize,
    blank_subcode: u8,
    digit_subcode: u8,
}

const HEXADECIMAL: Radix =
    Radix { name: "hexadecimal", bits: 4, group: 2, blank_subcode: 1, digit_subcode: 3 };
const BINARY: Radix =
    Radix { name: "binary", bits: 1, group: 4, blank_subcode: 2, digit_subcode: 4 };

impl Radix {
    fn pack(&self, token: Token, text: &[u8]) -> Parsed<Vec<u8>> {
        let Self { name, bits, group, .. } = *self;
        let invalid = |subcode, message: String| {
            let suffix = char::from(text[text.len() - 1]);
            error(ErrorCode::InvalidHexOrBinary, subcode, token.span, message)
                .with_hint(format!("If {suffix} is meant as a variable, put || before it"))
        };
        let inside = &text[1..text.len() - 2];
        let is_blank = |byte: &u8| matches!(byte, b' ' | b'\t');
        let mut digits = Vec::with_capacity(inside.len());
        let mut misplaced =
            inside.first().is_some_and(is_blank) || inside.last().is_some_and(is_blank);
        for (index, run) in inside.split(is_blank).enumerate() {
            let before = digits.len();
            for &byte in run.iter().filter(|&&byte| byte != b'\n') {
                let digit = char::from(byte).to_digit(1 << bits).ok_or_else(|| {
                    invalid(
                        self.digit_subcode,
                        format!("\"{}\" is not a {name} digit", byte.escape_ascii()),
                    )
                })?;
                digits.push(digit as u8);
            }
            misplaced |= index > 0 && (digits.len() - before) % group != 0;
        }
        if misplaced {
            let message = format!(
                "Blanks in a {name} string can stand only between groups of {group} digits"
            );
            return Err(invalid(self.blank_subcode, message));
        }
        let bytes = digits.rchunks(8 / bits).rev();
        Ok(bytes
            .map(|digits| digits.iter().fold(0, |byte, digit| (byte << bits) | digit))
            .collect())
    }
}
