//! Collation: the order of strings in a character set that is not the native one.

use std::cmp::Ordering;

use rexx_language::{Charset, Comparison, Numeric, Result};

use crate::{Value, compare, number};

/// Whether the character set can change the result of a comparison.
#[inline]
pub fn matters(charset: Charset, comparison: Comparison) -> bool {
    !charset.is_native() && !comparison.relation.is_equality()
}

/// [`compare::apply`], in any character set.
#[inline]
pub fn apply(
    charset: Charset,
    comparison: Comparison,
    numeric: &Numeric,
    left: &Value,
    right: &Value,
) -> Result<bool> {
    if !matters(charset, comparison) {
        return compare::apply(comparison, numeric, left, right);
    }
    let order = match comparison.strict {
        true => strict(charset, left, right),
        false => normal(charset, numeric, left, right)?,
    };
    Ok(comparison.relation.holds(order))
}

pub fn strict(charset: Charset, left: &Value, right: &Value) -> Ordering {
    let code = |&byte: &u8| charset.code(byte);
    left.text().iter().map(code).cmp(right.text().iter().map(code))
}

pub fn normal(
    charset: Charset,
    numeric: &Numeric,
    left: &Value,
    right: &Value,
) -> Result<Ordering> {
    if let Some(order) = number::compare(numeric, left, right)? {
        return Ok(order);
    }
    let (left, right) = compare::first_difference(numeric.blanks, left, right);
    Ok(charset.code(left).cmp(&charset.code(right)))
}
