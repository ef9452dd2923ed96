//! The comparison operators, and logical values.

use std::cmp::Ordering;

use rexx_language::{Comparison, ErrorCode, Numeric, Quoted, Result};

use crate::words::{self, BLANK};
use crate::{Value, number};

pub fn apply(
    comparison: Comparison,
    numeric: &Numeric,
    left: &Value,
    right: &Value,
) -> Result<bool> {
    let order = match comparison.strict {
        true if comparison.relation.is_equality() => difference(left, right),
        true => strict(left, right),
        false => normal(numeric, left, right)?,
    };
    Ok(comparison.relation.holds(order))
}

/// As [`strict`], for when it matters only whether they are equal.
#[inline]
pub fn difference(left: &Value, right: &Value) -> Ordering {
    if left == right { Ordering::Equal } else { Ordering::Greater }
}

#[inline]
pub fn strict(left: &Value, right: &Value) -> Ordering {
    match (left.as_packed(), right.as_packed()) {
        (Some((a, a_length)), Some((b, b_length))) => {
            (a.swap_bytes(), a_length).cmp(&(b.swap_bytes(), b_length))
        }
        _ => left.text()[..].cmp(&right.text()),
    }
}

/// As numbers if both are numbers, and otherwise as padded strings.
#[inline]
pub fn normal(numeric: &Numeric, left: &Value, right: &Value) -> Result<Ordering> {
    if let Some(order) = by_first_bytes(left, right) {
        return Ok(order);
    }
    Ok(match number::compare(numeric, left, right)? {
        Some(order) => order,
        None => padded(words::trim(&left.text()), words::trim(&right.text())),
    })
}

/// The order of two strings, if their first eight bytes settle it and one plainly is no number.
#[inline(always)]
pub fn by_first_bytes(left: &Value, right: &Value) -> Option<Ordering> {
    let (a, b) = (first_eight(left)?, first_eight(right)?);
    let (lower, higher) = ((a.min(b) >> 56) as u8, (a.max(b) >> 56) as u8);
    let settled = a != b || left.word() == right.word();
    (lower > BLANK && higher > b'9' && settled).then(|| a.cmp(&b))
}

/// The start of a string, padded with blanks, as a number that sorts as the text does.
#[inline(always)]
fn first_eight(value: &Value) -> Option<u64> {
    const BLANKS: u64 = u64::from_ne_bytes([BLANK; 8]);
    let bytes = match value.as_packed() {
        Some((bytes, length)) => bytes | BLANKS << (8 * length),
        // A number is compared in this way only with what starts above every digit and sign.
        None if value.is_immediate() => b'0'.into(),
        None => u64::from_le_bytes(*value.heap()?.printed_text().first_chunk()?),
    };
    Some(bytes.swap_bytes())
}

fn padded(left: &[u8], right: &[u8]) -> Ordering {
    let common = left.len().min(right.len());
    let against_blanks = |rest: &[u8]| {
        rest.iter().find(|&&byte| byte != BLANK).map_or(Ordering::Equal, |byte| byte.cmp(&BLANK))
    };
    left[..common]
        .cmp(&right[..common])
        .then_with(|| against_blanks(&left[common..]))
        .then_with(|| against_blanks(&right[common..]).reverse())
}

/// What wants a logical value. Each is its own subcode of error 34.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u8)]
pub enum Test {
    If = 1,
    When,
    While,
    Until,
    LeftOperand,
    RightOperand,
}

impl Test {
    pub const ALL: [Self; 6] =
        [Self::If, Self::When, Self::While, Self::Until, Self::LeftOperand, Self::RightOperand];
}

#[inline]
pub fn truth(value: &Value, test: Test) -> Result<bool> {
    value.as_bool().ok_or_else(|| {
        let subject = match test {
            Test::If => "The condition of IF",
            Test::When => "The condition of WHEN",
            Test::While => "The condition of WHILE",
            Test::Until => "The condition of UNTIL",
            Test::LeftOperand | Test::RightOperand => "An operand of a logical operator",
        };
        ErrorCode::NotLogical
            .with(test as u8, format!("{subject} must be 0 or 1, but is {}", Quoted(&value.text())))
    })
}
