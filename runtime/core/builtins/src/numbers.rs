//! ABS, SIGN, MAX and MIN.

use std::borrow::Cow;
use std::cmp::Ordering;

use rexx_decimal::{Decimal, Small};
use rexx_language::{Numeric, Result};
use rexx_value::{Value, number};

use crate::call::Call;

/// An argument as if 0 had been added to it, if it is small.
#[inline(always)]
pub fn rounded_small(call: &Call, index: usize) -> Option<Small> {
    Some(number::to_small(call.value(index))?.rounded(call.numeric.digits))
}

/// An argument as if 0 had been added to it.
pub fn rounded(call: &Call, index: usize) -> Result<Decimal> {
    call.decimal(index)?.plus(&call.numeric)
}

#[inline]
pub fn abs(call: &Call) -> Result<Value> {
    let size =
        rounded_small(call, 0).map(|small| Small::new(small.coefficient.abs(), small.exponent));
    if let Some(size) = size.and_then(|size| number::from_small(&call.numeric, size)) {
        return Ok(size);
    }
    let number = rounded(call, 0)?;
    let size = if number.is_negative() { number.negated() } else { number };
    Ok(number::from_decimal(&call.numeric, size))
}

#[inline]
pub fn sign(call: &Call) -> Result<Value> {
    Ok(Value::from(match number::to_small(call.value(0)) {
        Some(small) => small.coefficient.signum(),
        None => rounded(call, 0)?.sign() as i64,
    }))
}

#[inline]
pub fn max(call: &Call) -> Result<Value> {
    small_extreme(call, Ordering::Greater).map_or_else(|| extreme(call, Ordering::Greater), Ok)
}

#[inline]
pub fn min(call: &Call) -> Result<Value> {
    small_extreme(call, Ordering::Less).map_or_else(|| extreme(call, Ordering::Less), Ok)
}

#[inline(always)]
fn small_extreme(call: &Call, better: Ordering) -> Option<Value> {
    let mut best = rounded_small(call, 0)?;
    for index in 1..call.arguments.len() {
        let next = rounded_small(call, index)?;
        let order = if next.exponent == best.exponent {
            next.coefficient.cmp(&best.coefficient)
        } else {
            next.compare(best, call.numeric.digits)?
        };
        if order == better {
            best = next;
        }
    }
    number::from_small(&call.numeric, best)
}

/// Of equal numbers, the first wins. FUZZ plays no part.
fn extreme(call: &Call, better: Ordering) -> Result<Value> {
    let numeric = Numeric { fuzz: 0, ..call.numeric };
    let operand = |index| match call.decimal(index)? {
        whole if whole.is_exact_whole(numeric.digits) => Ok(whole),
        other => other.plus(&numeric).map(Cow::Owned),
    };
    let mut best = operand(0)?;
    for index in 1..call.arguments.len() {
        let next = operand(index)?;
        if next.compare(&best, &numeric)? == better {
            best = next;
        }
    }
    Ok(number::from_decimal(&numeric, best.into_owned()))
}
