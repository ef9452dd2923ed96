//! Expressions, by precedence climbing.

use rexx_language::{Arithmetic, Comparison, ErrorCode, Logical, Relation};

use super::cursor::Parser;
use super::error::{Parsed, error};
use crate::ast::{Call, Expr, ExprKind, Joined, Prefix, Span, SyntaxError};
use crate::scan::{Token, TokenKind};

/// No expression's tree is deeper than this, so the code that walks one may recurse.
pub const MAX_EXPRESSION_DEPTH: u32 = 10_000;
/// Parentheses and prefixes make the parser itself recurse, which takes far more stack.
const MAX_NESTING: u32 = 1000;

#[derive(Clone, Copy)]
pub(super) enum Infix {
    Arithmetic(Arithmetic),
    Comparison(Comparison),
    Logical(Logical),
    Concatenate { blank: bool },
}

impl Infix {
    fn precedence(self) -> u8 {
        match self {
            Self::Logical(Logical::Or | Logical::Xor) => 1,
            Self::Logical(Logical::And) => 2,
            Self::Comparison(_) => 3,
            Self::Concatenate { .. } => 4,
            Self::Arithmetic(Arithmetic::Add | Arithmetic::Subtract) => 5,
            Self::Arithmetic(Arithmetic::Power) => 7,
            Self::Arithmetic(_) => 6,
        }
    }

    /// The longest operator that `characters` start with, and its length.
    fn longest(characters: [u8; 3]) -> Option<(Self, usize)> {
        use Relation::{Equal, Greater, GreaterOrEqual, Less, LessOrEqual, NotEqual};
        let normal = |relation| Self::Comparison(Comparison { relation, strict: false });
        let strict = |relation| Self::Comparison(Comparison { relation, strict: true });
        Some(match &characters {
            b"\\==" | b"/==" => (strict(NotEqual), 3),
            b">>=" | b"\\<<" => (strict(GreaterOrEqual), 3),
            b"<<=" | b"\\>>" => (strict(LessOrEqual), 3),
            [b'=', b'=', _] => (strict(Equal), 2),
            [b'>', b'>', _] => (strict(Greater), 2),
            [b'<', b'<', _] => (strict(Less), 2),
            [b'\\' | b'/', b'=', _] | [b'<', b'>', _] | [b'>', b'<', _] => (normal(NotEqual), 2),
            [b'>', b'=', _] | [b'\\', b'<', _] => (normal(GreaterOrEqual), 2),
            [b'<', b'=', _] | [b'\\', b'>', _] => (normal(LessOrEqual), 2),
            [b'*', b'*', _] => (Self::Arithmetic(Arithmetic::Power), 2),
            [b'/', b'/', _] => (Self::Arithmetic(Arithmetic::Remainder), 2),
            [b'|', b'|', _] => (Self::Concatenate { blank: false }, 2),
            [b'&', b'&', _] => (Self::Logical(Logical::Xor), 2),
            [b'=', ..] => (normal(Equal), 1),
            [b'>', ..] => (normal(Greater), 1),
            [b'<', ..] => (normal(Less), 1),
            [b'+', ..] => (Self::Arithmetic(Arithmetic::Add), 1),
            [b'-', ..] => (Self::Arithmetic(Arithmetic::Subtract), 1),
            [b'*', ..] => (Self::Arithmetic(Arithmetic::Multiply), 1),
            [b'/', ..] => (Self::Arithmetic(Arithmetic::Divide), 1),
            [b'%', ..] => (Self::Arithmetic(Arithmetic::IntegerDivide), 1),
            [b'|', ..] => (Self::Logical(Logical::Or), 1),
            [b'&', ..] => (Self::Logical(Logical::And), 1),
            _ => return None,
        })
    }

    fn apply(self, left: Expr, right: Expr) -> Expr {
        let span = left.span.to(right.span);
        let kind = match self {
            Self::Arithmetic(operator) => ExprKind::Arithmetic(operator, Box::new([left, right])),
            Self::Comparison(operator) => ExprKind::Comparison(operator, Box::new([left, right])),
            Self::Logical(operator) => ExprKind::Logical(operator, Box::new([left, right])),
            Self::Concatenate { blank } => ExprKind::Concatenation(vec![
                Joined { blank: false, term: left },
                Joined { blank, term: right },
            ]),
        };
        Expr { kind, span }
    }
}

/// Something parsed, and the depth of its tree.
type Deep<T> = Parsed<(T, u32)>;

fn deeper(depth: u32, span: Span) -> Parsed<u32> {
    deeper_within(MAX_EXPRESSION_DEPTH, depth, span)
}

fn deeper_within(limit: u32, depth: u32, span: Span) -> Parsed<u32> {
    if depth < limit { Ok(depth + 1) } else { Err(too_deep(limit, span)) }
}

#[cold]
fn too_deep(limit: u32, span: Span) -> Box<SyntaxError> {
    let message = format!("This expression is more than {limit} operations deep");
    error(ErrorCode::EvaluationStackOverflow, 0, span, message)
        .with_hint("Compute it in several assignments")
}

impl Parser<'_> {
    /// An expression that takes all the remaining tokens.
    pub fn expression(&mut self) -> Parsed<Expr> {
        let (expr, _) = self.operation(0)?;
        self.expect_expression_end()?;
        Ok(expr)
    }

    pub fn optional_expression(&mut self) -> Parsed<Option<Expr>> {
        if self.is_done() { Ok(None) } else { self.expression().map(Some) }
    }

    pub fn expression_or_null(&mut self) -> Parsed<Expr> {
        if self.is_done() { Ok(self.null_string()) } else { self.expression() }
    }

    /// The value that `target operator= ...` assigns.
    pub fn compound_value(&mut self, target: Expr, operator: Infix) -> Parsed<Expr> {
        let (operand, depth) = self.operation(0)?;
        self.expect_expression_end()?;
        deeper(depth, operand.span)?;
        Ok(operator.apply(target, operand))
    }

    /// The arguments of a CALL.
    pub fn call_arguments(&mut self) -> Parsed<Vec<Option<Expr>>> {
        let (arguments, _) = self.arguments()?;
        self.expect_expression_end()?;
        Ok(arguments)
    }

    pub fn parenthesized(&mut self, open: Token) -> Deep<Expr> {
        let (mut expr, depth) = self.nested(|parser| parser.operation(0))?;
        expr.span = open.span.to(self.close(open)?);
        Ok((expr, depth))
    }

    /// The operator that is spelled from `distance` tokens ahead, in at most `longest` of them.
    pub fn operator_ahead(&self, distance: usize, longest: usize) -> Option<(Infix, usize)> {
        let mut characters = [0; 3];
        for (offset, slot) in characters.iter_mut().enumerate().take(longest) {
            let Some(TokenKind::Operator(character)) = self.kind_ahead(distance + offset) else {
                break;
            };
            *slot = character;
        }
        Infix::longest(characters)
    }

    fn infix(&self) -> Option<(Infix, usize)> {
        let token = self.peek()?;
        if token.is_symbol_or_string() || token.kind == TokenKind::Open {
            return Some((Infix::Concatenate { blank: token.after_blank }, 0));
        }
        self.operator_ahead(0, 3).or_else(|| {
            let is_term = token.after_blank && token.text(self.source) == b"\\";
            (is_term && self.dialect.rules().not_between_terms)
                .then_some((Infix::Concatenate { blank: true }, 0))
        })
    }

    /// Takes terms for as long as operators that bind tighter than `floor` join them.
    fn operation(&mut self, floor: u8) -> Deep<Expr> {
        let (mut left, mut depth) = self.term()?;
        let mut in_run = false;
        while let Some((operator, length)) =
            self.infix().filter(|(next, _)| next.precedence() > floor)
        {
            self.at += length;
            let (right, right_depth) = self.operation(operator.precedence())?;
            match (operator, &mut left.kind) {
                (Infix::Concatenate { blank }, ExprKind::Concatenation(terms)) if in_run => {
                    depth = depth.max(deeper(right_depth, right.span)?);
                    left.span.end = right.span.end;
                    terms.push(Joined { blank, term: right });
                }
                _ => {
                    depth = deeper(depth.max(right_depth), right.span)?;
                    left = operator.apply(left, right);
                }
            }
            in_run = matches!(operator, Infix::Concatenate { .. });
        }
        Ok((left, depth))
    }

    fn term(&mut self) -> Deep<Expr> {
        if let Some(token) = self.take_if(Token::is_symbol_or_string) {
            return match self.take_if(|next| next.kind == TokenKind::Open && !next.after_blank) {
                Some(open) => self.function_call(token, open),
                None => Ok((self.value(token)?, 1)),
            };
        }
        if let Some(open) = self.take(TokenKind::Open) {
            return self.parenthesized(open);
        }
        let prefix = match self.kind_ahead(0) {
            Some(TokenKind::Operator(b'+')) => Prefix::Plus,
            Some(TokenKind::Operator(b'-')) => Prefix::Minus,
            Some(TokenKind::Operator(b'\\')) => Prefix::Not,
            _ => return Err(self.missing_term()),
        };
        self.at += 1;
        let start = self.previous().span;
        let (operand, depth) = self.nested(Self::term)?;
        let span = start.to(operand.span);
        Ok((
            Expr { kind: ExprKind::Prefix(prefix, Box::new(operand)), span },
            deeper(depth, start)?,
        ))
    }

    fn function_call(&mut self, name: Token, open: Token) -> Deep<Expr> {
        let (arguments, depth) = self.nested(Self::arguments)?;
        let span = name.span.to(self.close(open)?);
        let kind = ExprKind::Call(Box::new(self.call_of(name, arguments)?));
        Ok((Expr { kind, span }, deeper(depth, name.span)?))
    }

    pub fn call_of(&mut self, name: Token, arguments: Vec<Option<Expr>>) -> Parsed<Call> {
        Ok(Call {
            name: self.constant(name)?,
            quoted: name.kind != TokenKind::Symbol,
            name_span: name.span,
            arguments,
        })
    }

    fn arguments(&mut self) -> Deep<Vec<Option<Expr>>> {
        let (mut arguments, mut deepest, mut position) = (Vec::new(), 0, 0);
        loop {
            if !matches!(self.kind_ahead(0), None | Some(TokenKind::Comma | TokenKind::Close)) {
                let (argument, depth) = self.operation(0)?;
                arguments.resize(position, None);
                arguments.push(Some(argument));
                deepest = deepest.max(depth);
            }
            if self.take(TokenKind::Comma).is_none() {
                return Ok((arguments, deepest));
            }
            position += 1;
        }
    }

    fn nested<T>(&mut self, rule: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.nesting = deeper_within(MAX_NESTING, self.nesting, self.previous().span)?;
        let result = rule(self);
        self.nesting -= 1;
        result
    }

    fn close(&mut self, open: Token) -> Parsed<Span> {
        if let Some(close) = self.take(TokenKind::Close) {
            return Ok(close.span);
        }
        self.expect_expression_end()?;
        Err(unclosed(open))
    }

    fn expect_expression_end(&self) -> Parsed<()> {
        self.peek().map_or(Ok(()), |token| Err(self.stray(token)))
    }

    /// The error for a token that can neither start a term nor follow one.
    #[cold]
    fn stray(&self, token: Token) -> Box<SyntaxError> {
        let punctuation = ErrorCode::UnexpectedCommaOrParenthesis;
        let (code, subcode, message, hint) = match token.kind {
            TokenKind::Comma if self.nesting == 0 && self.is_keyword(0, &["CALL"]) => (
                punctuation,
                1,
                "A comma cannot stand here",
                "CALL takes its arguments without parentheses: CALL name a, b",
            ),
            TokenKind::Comma => (
                punctuation,
                1,
                "A comma cannot stand here",
                "Commas divide the arguments of a call; put one that is text in quotes",
            ),
            TokenKind::Close => (
                punctuation,
                2,
                "This \")\" has no \"(\" before it",
                "Remove it, or put it in quotes if it is text",
            ),
            TokenKind::Colon => (
                ErrorCode::InvalidExpression,
                1,
                "A colon cannot stand in an expression",
                "A label is one symbol at the start of a clause; put a colon that is text in quotes",
            ),
            TokenKind::Operator(b'\\') if token.text(self.source) == b"~" => (
                ErrorCode::InvalidExpression,
                1,
                "\"~\" means NOT, so it cannot stand between two terms",
                "The messages of Object REXX are not supported",
            ),
            TokenKind::Operator(b'\\') => (
                ErrorCode::InvalidExpression,
                1,
                "NOT cannot stand between two terms",
                "Put an operator before it, or put it and its term in parentheses",
            ),
            _ => (
                ErrorCode::InvalidExpression,
                1,
                "This operator has no term before it",
                "If it is part of a command or a text, put it in quotes",
            ),
        };
        error(code, subcode, token.span, message).with_hint(hint)
    }

    #[cold]
    fn missing_term(&self) -> Box<SyntaxError> {
        use TokenKind::{Close, Comma, Open, Operator};
        let before = self.at.checked_sub(1).map(|index| self.tokens[index]);
        let hint = match (before.map(|token| token.kind), self.peek()) {
            (Some(Open), None) => return unclosed(self.previous()),
            (Some(Operator(b'=')), Some(Token { kind: Operator(b'<' | b'>'), .. })) => {
                "These comparisons are written <= and >="
            }
            (Some(Operator(b'=')), Some(Token { kind: Operator(b'='), .. })) => {
                "A clause that starts with a name and \"=\" is an assignment, which takes one \"=\""
            }
            (Some(Operator(_)), Some(Token { kind: Operator(b'='), .. })) => {
                "Write x = x + 1 in full; assignments such as += need --dialect ansi"
            }
            (Some(Operator(_)), None) => {
                "Add the term, or end the line with a comma to continue it"
            }
            (Some(Operator(_)), _) => {
                "If the operator is part of a command or a text, put it in quotes"
            }
            (Some(Open), Some(Token { kind: Close, .. })) => {
                "A function's name must touch its \"(\""
            }
            (None, Some(token)) | (_, Some(token @ Token { kind: Comma | Close, .. })) => {
                return self.stray(token);
            }
            _ => "An expression starts with a symbol, a string, \"(\" or a prefix operator",
        };
        self.expected(ErrorCode::InvalidExpression, 1, "a term").with_hint(hint)
    }
}

#[cold]
fn unclosed(open: Token) -> Box<SyntaxError> {
    error(ErrorCode::UnmatchedParenthesis, 0, open.span, "This \"(\" is never closed")
        .with_hint("Add the \")\", or put the \"(\" in quotes if it is part of a command")
}
