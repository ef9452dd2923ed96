//! The slow path of each operator, on decimals of any precision, and the errors.

use std::cmp::Ordering;
use std::fmt::Write;

use rexx_decimal::{Decimal, Small};
use rexx_language::{Arithmetic, BlankSet, Condition, Error, ErrorCode, Numeric, Quoted, Result};

use super::{from_decimal, to_decimal, to_small};
use crate::Value;

#[inline(never)]
pub fn apply(
    operator: Arithmetic,
    numeric: &Numeric,
    left: &Value,
    right: &Value,
) -> Result<Value> {
    let first = to_decimal(numeric.blanks, left)
        .ok_or_else(|| not_a_number(1, "to the left of", operator, left))?;
    let second = to_decimal(numeric.blanks, right)
        .ok_or_else(|| not_a_number(2, "to the right of", operator, right))?;
    check_lost_digits(numeric, &first, left)?;
    check_lost_digits(numeric, &second, right)?;
    Ok(from_decimal(numeric, first.apply(operator, &second, numeric)?))
}

#[inline(never)]
pub fn prefix(operator: Arithmetic, numeric: &Numeric, value: &Value) -> Result<Value> {
    let term = to_decimal(numeric.blanks, value)
        .ok_or_else(|| not_a_number(3, "after the prefix", operator, value))?;
    check_lost_digits(numeric, &term, value)?;
    Ok(from_decimal(numeric, Decimal::ZERO.apply(operator, &term, numeric)?))
}

#[inline(never)]
pub fn compare(numeric: &Numeric, left: &Value, right: &Value) -> Result<Option<Ordering>> {
    let Some((first, second)) = to_decimal(numeric.blanks, left)
        .and_then(|first| Some((first, to_decimal(numeric.blanks, right)?)))
    else {
        return Ok(None);
    };
    check_lost_digits(numeric, &first, left)?;
    check_lost_digits(numeric, &second, right)?;
    first.compare(&second, numeric).map(Some)
}

#[inline(never)]
pub fn whole(blanks: BlankSet, digits: u32, value: &Value) -> Option<i64> {
    match to_small(value) {
        Some(small) if small.exponent == 0 && small.fits(digits) => Some(small.coefficient),
        Some(small) if digits <= Small::DIGITS => small.whole(digits),
        _ => to_decimal(blanks, value)?.whole(digits).ok()?,
    }
}

/// Raises LOSTDIGITS, if it is trapped, when `number`, which is `value`, is longer than DIGITS.
#[inline]
fn check_lost_digits(numeric: &Numeric, number: &Decimal, value: &Value) -> Result<()> {
    if numeric.trap_lost_digits && number.precision() > numeric.digits.into() {
        return Err(Error::trapped(Condition::LostDigits, &value.text()));
    }
    Ok(())
}

#[cold]
fn not_a_number(subcode: u8, place: &str, operator: Arithmetic, value: &Value) -> Error {
    // Programs test for a number by trapping this error, so it is worth sparing a reallocation.
    let (mut detail, spelling) = (String::with_capacity(128), operator.spelling());
    _ = write!(detail, "The value {} {place} {spelling} is not a number", Quoted(&value.text()));
    ErrorCode::BadArithmetic.with(subcode, detail)
}
