//! Arithmetic on values, by dispatch on the size of the operands.
//!
//! A running program starts with [`fast_path`]. Each operator here tries machine integers and [`Small`]
//! decimals, and then numbers of up to 38 digits. Whatever those decline, errors included, goes to
//! `general`.

mod convert;
pub mod fast_path;
mod general;
#[cfg(test)]
mod tests;

use std::cmp::Ordering;

use rexx_decimal::Small;
use rexx_decimal::powers::TEN;
use rexx_language::{Arithmetic, Numeric, Result};

pub use self::convert::{
    as_comparand, as_operand, constant, from_decimal, from_small, is_number, is_plainly_text,
    to_decimal, to_small, unpadded,
};
use self::convert::{from_wide, to_wide};
use crate::{Shape, Value, word};

macro_rules! operators {
    ($($name:ident $operator:ident;)*) => {
        $(
            #[inline(never)]
            pub fn $name(numeric: &Numeric, left: &Value, right: &Value) -> Result<Value> {
                let result = in_machine_words(Arithmetic::$operator, numeric, left, right)
                    .or_else(|| on_long_wholes(Arithmetic::$operator, numeric, left, right))
                    .map_or_else(|| general::apply(Arithmetic::$operator, numeric, left, right), Ok);
                if Arithmetic::$operator == Arithmetic::Divide && numeric.keeps_quotient_zeros {
                    return with_zeros_of_dividend(numeric, result?, [left, right]);
                }
                result
            }
        )*

        pub fn apply(operator: Arithmetic, numeric: &Numeric, left: &Value, right: &Value) -> Result<Value> {
            match operator {
                $(Arithmetic::$operator => $name(numeric, left, right),)*
            }
        }
    };
}

operators! {
    add Add;
    subtract Subtract;
    multiply Multiply;
    divide Divide;
    integer_divide IntegerDivide;
    remainder Remainder;
    power Power;
}

/// Regina's `1000000000 / 1` is 1.00000000E+9. No fast path gives a result with an exponent.
fn with_zeros_of_dividend(
    numeric: &Numeric,
    quotient: Value,
    operands: [&Value; 2],
) -> Result<Value> {
    let shape = |value| to_decimal(numeric.blanks, value).map(|it| (it.exponent(), it.precision()));
    let Some((exponent @ 1.., precision)) = shape(&quotient) else { return Ok(quotient) };
    let [left, right] = operands.map(|value| shape(value).map_or(0, |(exponent, _)| exponent));
    let zeros = (exponent - (left - right).max(0)).min(i64::from(numeric.digits) - precision);
    let Ok(zeros @ 1..) = usize::try_from(zeros) else { return Ok(quotient) };
    multiply(numeric, &quotient, &Value::try_new(&[b"1.", &b"0".repeat(zeros)[..]].concat())?)
}

#[inline]
pub fn plus(numeric: &Numeric, value: &Value) -> Result<Value> {
    match operand(numeric, value).and_then(|term| from_small(numeric, term.rounded(numeric.digits)))
    {
        Some(result) => Ok(result),
        None => general::prefix(Arithmetic::Add, numeric, value),
    }
}

#[inline]
pub fn minus(numeric: &Numeric, value: &Value) -> Result<Value> {
    let negated = operand(numeric, value).map(|term| term.negated().rounded(numeric.digits));
    match negated.and_then(|term| from_small(numeric, term)) {
        Some(result) => Ok(result),
        None => general::prefix(Arithmetic::Subtract, numeric, value),
    }
}

/// `None` unless both are numbers.
#[inline]
pub fn compare(numeric: &Numeric, left: &Value, right: &Value) -> Result<Option<Ordering>> {
    let digits = numeric.digits - numeric.fuzz;
    if let Some((left, right)) = exact_wholes(digits, left, right) {
        return Ok(Some(left.cmp(&right)));
    }
    if let (Shape::Long(left), Shape::Long(right)) = (left.shape(), right.shape()) {
        if !numeric.trap_lost_digits {
            return left.compare(right, numeric).map(Some);
        }
    }
    if is_plainly_text(left) || is_plainly_text(right) {
        return Ok(None);
    }
    match operands(numeric, left, right).and_then(|(left, right)| left.compare(right, digits)) {
        Some(order) => Ok(Some(order)),
        None => general::compare(numeric, left, right),
    }
}

/// A whole number as REXX uses one directly: rounded to DIGITS, and then with no fraction and no
/// need of an exponent. One that is beyond `i64` saturates.
#[inline]
pub fn whole(numeric: &Numeric, value: &Value) -> Option<i64> {
    match value.as_small_whole() {
        Some(number) if is_exact(numeric.digits, number) => Some(number),
        _ => general::whole(numeric.blanks, numeric.digits, value),
    }
}

#[inline(always)]
fn is_exact(digits: u32, number: i64) -> bool {
    number.unsigned_abs() < TEN[digits.min(word::WHOLE_DIGITS) as usize]
}

#[inline(always)]
fn exact_wholes(digits: u32, left: &Value, right: &Value) -> Option<(i64, i64)> {
    let (left, right) = (left.as_small_whole()?, right.as_small_whole()?);
    (is_exact(digits, left) & is_exact(digits, right)).then_some((left, right))
}

/// A small operand that does not raise LOSTDIGITS.
#[inline(always)]
fn operand(numeric: &Numeric, value: &Value) -> Option<Small> {
    to_small(value).filter(|term| !numeric.trap_lost_digits || term.fits(numeric.digits))
}

#[inline(always)]
fn operands(numeric: &Numeric, left: &Value, right: &Value) -> Option<(Small, Small)> {
    Some((operand(numeric, left)?, operand(numeric, right)?))
}

#[inline(always)]
fn in_machine_words(
    operator: Arithmetic,
    numeric: &Numeric,
    left: &Value,
    right: &Value,
) -> Option<Value> {
    let exact = exact_wholes(numeric.digits, left, right)
        .and_then(|(left, right)| on_wholes(operator, left, right));
    if let Some(number) = exact.filter(|&number| is_exact(numeric.digits, number)) {
        return Value::small_whole(number);
    }
    let (left, right) = (to_wide(left)?, to_wide(right)?);
    let small = left.to_small().zip(right.to_small());
    match small.and_then(|(left, right)| on_smalls(operator, numeric, left, right)) {
        Some(result) => from_small(numeric, result).or_else(|| from_wide(numeric, result.into())),
        None if numeric.trap_lost_digits => None,
        None => from_wide(numeric, left.apply(operator, right, numeric.digits)?),
    }
}

#[inline(always)]
fn on_long_wholes(
    operator: Arithmetic,
    numeric: &Numeric,
    left: &Value,
    right: &Value,
) -> Option<Value> {
    let result = match (left.shape(), right.shape()) {
        _ if !matches!(operator, Arithmetic::Add | Arithmetic::Multiply) => None,
        (Shape::Long(left), Shape::Long(right)) => left.exactly(operator, right, numeric.digits),
        (Shape::Long(long), Shape::Whole(short)) | (Shape::Whole(short), Shape::Long(long)) => {
            long.exactly(operator, &short.into(), numeric.digits)
        }
        _ => None,
    };
    Some(Value::unprinted(result?, *numeric))
}

#[inline(always)]
fn on_smalls(operator: Arithmetic, numeric: &Numeric, left: Small, right: Small) -> Option<Small> {
    let digits = numeric.digits;
    if numeric.trap_lost_digits && !(left.fits(digits) && right.fits(digits)) {
        return None;
    }
    match operator {
        Arithmetic::Add => left.add(right, digits),
        Arithmetic::Subtract => left.subtract(right, digits),
        Arithmetic::Multiply => left.multiply(right, digits),
        Arithmetic::Divide => left.divide(right, digits),
        Arithmetic::IntegerDivide => Some(left.divide_whole(right, digits)?.0),
        Arithmetic::Remainder => Some(left.divide_whole(right, digits)?.1),
        Arithmetic::Power => left.power(right.whole(digits)?, digits),
    }
}

/// The result, if it is a whole number before any rounding.
#[inline(always)]
fn on_wholes(operator: Arithmetic, left: i64, right: i64) -> Option<i64> {
    match operator {
        Arithmetic::Add => Some(left + right),
        Arithmetic::Subtract => Some(left - right),
        Arithmetic::Multiply => left.checked_mul(right),
        Arithmetic::Divide => (left.checked_rem(right)? == 0).then(|| left / right),
        Arithmetic::IntegerDivide => left.checked_div(right),
        Arithmetic::Remainder => left.checked_rem(right),
        Arithmetic::Power => left.checked_pow(right.try_into().ok()?),
    }
}
