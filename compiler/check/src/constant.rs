//! What can be known of an expression's value without running anything.

use std::borrow::Cow;

use rexx_language::Dialect;
use rexx_syntax::ast::{Expr, ExprKind, Prefix, Program};
use rexx_value::{Value, number};

/// The value of a literal, a negative number, or a concatenation of these.
pub fn value<'a>(program: &'a Program, expr: &Expr) -> Option<Cow<'a, [u8]>> {
    match &expr.kind {
        ExprKind::Literal(id) => Some(program.literal(*id).into()),
        ExprKind::Prefix(Prefix::Minus, operand) => {
            // Arithmetic would spell any other number afresh.
            let is_plain = |digits: &Cow<[u8]>| {
                matches!(digits[..], [b'1'..=b'9', ..])
                    && digits.len() <= 9
                    && digits.iter().all(u8::is_ascii_digit)
            };
            Some([b"-", &value(program, operand).filter(is_plain)?[..]].concat().into())
        }
        ExprKind::Concatenation(terms) => {
            let mut text = Vec::new();
            for joined in terms {
                text.extend(joined.blank.then_some(b' '));
                text.extend_from_slice(&value(program, &joined.term)?);
            }
            Some(text.into())
        }
        _ => None,
    }
}

/// Stands in a [`sketch`] for a part that is computed.
pub const UNKNOWN: u8 = rexx_host_registry::COMPUTED;

/// The likely text of a command, in upper case. A variable stands for its own name, as it does
/// in `ALLOC FI(IN)` written without quotes, unless `is_set` says that the program sets it.
pub fn sketch(program: &Program, expr: &Expr, is_set: &[bool]) -> Vec<u8> {
    match &expr.kind {
        ExprKind::Literal(id) => program.literal(*id).to_ascii_uppercase(),
        ExprKind::Variable(variable) if !is_set[variable.name.0 as usize] => {
            program.symbol(variable)
        }
        ExprKind::Concatenation(terms) => {
            let mut text = Vec::new();
            for joined in terms {
                text.extend(joined.blank.then_some(b' '));
                text.extend(sketch(program, &joined.term, is_set));
            }
            text
        }
        _ => vec![UNKNOWN],
    }
}

/// The words of a command, which a parenthesis divides too.
pub fn words(sketch: &[u8]) -> impl Iterator<Item = &[u8]> {
    sketch.split(|byte| matches!(byte, b' ' | b'(')).filter(|word| !word.is_empty())
}

/// The first letter of an option, in upper case.
pub fn option(program: &Program, expr: &Expr, is_set: &[bool]) -> Option<u8> {
    sketch(program, expr, is_set).first().copied().filter(|&letter| letter != UNKNOWN)
}

pub fn is_number(dialect: Dialect, text: &[u8]) -> bool {
    number::is_number(dialect.rules().blanks, &Value::new(text))
}
