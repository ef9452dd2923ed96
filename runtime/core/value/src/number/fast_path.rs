//! Fixed-point fast paths, for operands and results that are in the word's number forms and within
//! DIGITS.
//!
//! Each function is small enough to run without a stack frame, and declines everything else.

use std::cmp::Ordering;

use rexx_decimal::powers::{TEN, count_digits, drop_digits, round_sum, strip_zeros};
use rexx_language::{Arithmetic, Numeric, SmallNumbers};

use crate::{Value, word};

/// The most places that a result can have before it is checked.
const PLACES: usize = 64;
/// With this many places or fewer, no dialect writes an exponent, unless DIGITS is below half of it.
const MONEY_PLACES: u32 = 6;

/// The NUMERIC settings, worked out once into what the operations compare with.
#[derive(Clone, Copy)]
pub struct Limits {
    digits: u32,
    /// The largest coefficient that is within both DIGITS and the word.
    largest: u64,
    /// Two amounts of money below this have a sum that needs no rounding.
    money: u64,
    /// The largest coefficient within DIGITS less FUZZ.
    largest_comparable: u64,
    /// A number shifted down by this is at least a unit in its last digit that is compared.
    tolerance: u32,
    /// By the number of places: the least coefficient that is written without an exponent.
    least_plain: &'static [u64; PLACES],
}

static PAST_FIVE_ZEROS: [u64; PLACES] = {
    let mut least = [u64::MAX; PLACES];
    let mut places = 0;
    while places < 6 + 16 {
        least[places] = TEN[places.saturating_sub(6)];
        places += 1;
    }
    least
};

/// Each window of it allows every coefficient up to some number of places, and none beyond.
static PAST_SOME_PLACES: [u64; 2 * PLACES] = {
    let mut least = [u64::MAX; 2 * PLACES];
    let mut index = 0;
    while index <= word::MAX_SCALE as usize {
        least[index] = 1;
        index += 1;
    }
    least
};

impl Limits {
    pub fn new(numeric: &Numeric) -> Self {
        let Numeric { digits, fuzz, .. } = *numeric;
        let largest = |digits| word::largest_whole(digits).min(word::MAX_COEFFICIENT) as u64;
        let window = word::MAX_SCALE.saturating_sub(2 * digits) as usize;
        Self {
            digits,
            largest: largest(digits),
            money: if 2 * digits < MONEY_PLACES { 0 } else { largest(digits) / 2 },
            largest_comparable: largest(digits - fuzz),
            tolerance: (largest(digits - fuzz - 1) + 1).ilog2(),
            least_plain: match numeric.small_numbers {
                SmallNumbers::FiveZeros => &PAST_FIVE_ZEROS,
                SmallNumbers::TwiceDigits => {
                    PAST_SOME_PLACES[window..].first_chunk().expect("the window is inside")
                }
            },
        }
    }

    /// The value, if it is a whole number from 0 that is within DIGITS.
    #[inline(always)]
    pub fn count(&self, value: &Value) -> Option<usize> {
        value
            .as_small_whole()
            .map(|number| number as usize)
            .filter(|&count| count as u64 <= self.largest)
    }

    #[inline(always)]
    fn operand(&self, value: &Value) -> Option<Fixed> {
        Fixed::of(value).filter(|number| is_within(number.units, self.largest))
    }

    /// Both coefficients with the same number of places, and that number.
    #[inline(always)]
    fn aligned(&self, left: &Value, right: &Value) -> Option<(i64, i64, u32)> {
        let (left, right) = (self.operand(left)?, self.operand(right)?);
        let places = left.places.max(right.places);
        let extend = |number: Fixed| {
            let factor = *TEN[..19].get((places - number.places) as usize)?;
            number.units.checked_mul(factor as i64)
        };
        Some((extend(left)?, extend(right)?, places))
    }

    /// How many digits must go from a coefficient that is too long, if a fast path can round it.
    #[inline(always)]
    fn excess(&self, size: u64) -> Option<u32> {
        Some(count_digits(size).wrapping_sub(self.digits)).filter(|&excess| excess <= 18)
    }

    /// A rounded result. It declines 0, and the carry from rounding 999 up.
    #[inline(always)]
    fn result(&self, sign: i64, size: u64, places: u32) -> Option<Value> {
        let plain = (*self.least_plain.get(places as usize)?..=self.largest).contains(&size);
        let mask = sign >> 63;
        plain.then(|| Value::from_units((size as i64 ^ mask) - mask, places))
    }
}

/// A coefficient and its number of places.
#[derive(Clone, Copy)]
struct Fixed {
    units: i64,
    places: u32,
}

impl Fixed {
    #[inline(always)]
    fn of(value: &Value) -> Option<Self> {
        if let Some(units) = value.as_small_whole() {
            return Some(Self { units, places: 0 });
        }
        let (units, places) = (value.word() as i64 >> word::PAYLOAD_SHIFT, places(value));
        (places <= word::MAX_SCALE).then_some(Self { units, places })
    }
}

/// Rotating brings a decimal's scale to the bottom, and any other tag to the top.
#[inline(always)]
fn places(value: &Value) -> u32 {
    (value.word() as u8 ^ word::DECIMAL as u8).rotate_right(word::LENGTH_SHIFT).into()
}

#[inline(always)]
fn is_within(units: i64, largest: u64) -> bool {
    (units as u64).wrapping_add(largest) <= 2 * largest
}

/// The coefficients and places of two amounts of money that are written alike.
#[inline(always)]
fn money(limits: &Limits, left: &Value, right: &Value) -> Option<(i64, i64, u32)> {
    let units = |value: &Value| value.word() as i64 >> word::PAYLOAD_SHIFT;
    let alike = places(left) <= MONEY_PLACES && left.word() as u8 == right.word() as u8;
    (alike && is_within(units(left), limits.money) && is_within(units(right), limits.money))
        .then(|| (units(left), units(right), places(left)))
}

/// A sum, with `sign` 1, or a difference, with -1, of money or of whole numbers.
#[inline(always)]
pub fn add_alike(limits: &Limits, left: &Value, right: &Value, sign: i64) -> Option<Value> {
    if let (Some(left), Some(right)) = (left.as_small_whole(), right.as_small_whole()) {
        let sum = left + sign * right;
        let exact = [left, right, sum].iter().all(|&number| is_within(number, limits.largest));
        return exact.then(|| Value::from_units(sum, 0));
    }
    let (left, right, places) = money(limits, left, right)?;
    let sum = left + sign * right;
    (left != 0 && right != 0 && sum != 0).then(|| Value::from_fraction(sum, places))
}

#[inline(always)]
pub fn add(limits: &Limits, left: &Value, right: &Value, sign: i64) -> Option<Value> {
    let (left, right, places) = limits.aligned(left, right)?;
    let right = right.wrapping_mul(sign);
    let sum = left.checked_add(right).filter(|_| left != 0 && right != 0)?;
    let longest = sum.unsigned_abs().max(left.unsigned_abs()).max(right.unsigned_abs());
    // Asking for a digit to spare keeps this branch predictable when every digit is in use.
    if longest <= limits.largest / 16 {
        return limits.result(sum, sum.unsigned_abs(), places);
    }
    let excess = count_digits(longest).saturating_sub(limits.digits);
    if longest >= TEN[18] || excess > 18 {
        return None;
    }
    let size = round_sum(sum.unsigned_abs(), excess, (left ^ right) < 0);
    limits.result(sum, size, places.wrapping_sub(excess))
}

/// A sum or difference that has a zero in it: a zero term is left out, and its places with it.
#[inline(always)]
pub fn add_zero(limits: &Limits, left: &Value, right: &Value, sign: i64) -> Option<Value> {
    let (left, mut right) = (limits.operand(left)?, limits.operand(right)?);
    right.units *= sign;
    let other = match (left.units, right.units) {
        (0, 0) => return Some(Value::ZERO),
        (0, _) => right,
        (_, 0) => left,
        _ => {
            return (left.places == right.places && left.units == -right.units)
                .then_some(Value::ZERO);
        }
    };
    limits.result(other.units, other.units.unsigned_abs(), other.places)
}

#[inline(always)]
pub fn multiply(limits: &Limits, left: &Value, right: &Value) -> Option<Value> {
    let (left, right) = (limits.operand(left)?, limits.operand(right)?);
    let (product, places) = (left.units.checked_mul(right.units)?, left.places + right.places);
    match product.unsigned_abs() {
        0 => Some(Value::ZERO),
        size if size <= limits.largest => limits.result(product, size, places),
        size if size < TEN[18] => {
            let excess = limits.excess(size)?;
            let size = drop_digits(size + TEN[excess as usize] / 2, excess);
            limits.result(product, size, places.wrapping_sub(excess))
        }
        _ => None,
    }
}

/// A rounded quotient, and the power of ten that it is too large by, which may have wrapped around.
#[inline(always)]
fn quotient(limits: &Limits, dividend: u64, divisor: u64) -> Option<(u64, u32)> {
    // A power of ten, which only moves the period, has as many zero bits at its end as zero digits.
    let tens = divisor.trailing_zeros();
    if TEN.get(tens as usize) == Some(&divisor) {
        return Some((dividend, tens));
    }
    let zeros = 19_u32.wrapping_sub(count_digits(dividend));
    let dividend = dividend * TEN.get(zeros as usize)?;
    let size = dividend / divisor;
    if dividend % divisor == 0 {
        return Some((size, zeros));
    }
    // Rounding needs a digit to look at.
    let excess = limits.excess(size).filter(|&excess| excess > 0)?;
    Some((drop_digits(size + TEN[excess as usize] / 2, excess), zeros.wrapping_sub(excess)))
}

#[inline(always)]
pub fn divide(limits: &Limits, left: &Value, right: &Value) -> Option<Value> {
    let (left, right) = (limits.operand(left)?, limits.operand(right)?);
    let (dividend, divisor) = (left.units.unsigned_abs(), right.units.unsigned_abs());
    if dividend == 0 || divisor == 0 {
        return None;
    }
    let (size, tens) = quotient(limits, dividend, divisor)?;
    let places = left.places.wrapping_add(tens).wrapping_sub(right.places);
    let (size, zeros) = strip_zeros(size);
    let (size, places) = match places.wrapping_sub(zeros) as i32 {
        places @ 0.. => (size, places as u32),
        tens => (size.checked_mul(*TEN.get(tens.unsigned_abs() as usize)?)?, 0),
    };
    limits.result(left.units ^ right.units, size, places)
}

#[inline(always)]
fn dividend_and_divisor(limits: &Limits, left: &Value, right: &Value) -> Option<(i64, i64)> {
    let (left, right) = (left.as_small_whole()?, right.as_small_whole()?);
    (right != 0 && is_within(left, limits.largest) && is_within(right, limits.largest))
        .then_some((left, right))
}

#[inline(always)]
pub fn integer_divide(limits: &Limits, left: &Value, right: &Value) -> Option<Value> {
    dividend_and_divisor(limits, left, right)
        .map(|(left, right)| Value::from_units(left / right, 0))
}

#[inline(always)]
pub fn remainder(limits: &Limits, left: &Value, right: &Value) -> Option<Value> {
    dividend_and_divisor(limits, left, right)
        .map(|(left, right)| Value::from_units(left % right, 0))
}

/// Of whole numbers, if the result is exact.
#[inline(always)]
pub fn power(limits: &Limits, left: &Value, right: &Value) -> Option<Value> {
    let base = left.as_small_whole().filter(|&base| is_within(base, limits.largest))?;
    let result = base.checked_pow(limits.count(right)?.try_into().ok()?)?;
    (result.unsigned_abs() <= limits.largest).then(|| Value::from_units(result, 0))
}

/// A number that is written without an exponent, rounded, cut or extended to some places.
#[inline(always)]
pub fn to_places(limits: &Limits, number: &Value, places: &Value, round: bool) -> Option<Value> {
    let number = limits.operand(number)?;
    let places = places.as_small_whole().filter(|places| (0..=18).contains(places))? as u32;
    let size = number.units.unsigned_abs();
    if size < limits.least_plain[number.places as usize] && size != 0 {
        return None;
    }
    let Some(dropped) = number.places.checked_sub(places) else {
        let units = number.units.checked_mul(TEN[(places - number.places) as usize] as i64)?;
        return Value::small_decimal(units, places);
    };
    let size =
        drop_digits(size + u64::from(round) * (TEN[..19].get(dropped as usize)? / 2), dropped)
            as i64;
    Some(Value::from_units(if number.units < 0 { -size } else { size }, places))
}

#[inline(always)]
fn in_same_units(decimal: &Value, whole: i64) -> Option<(i64, i64)> {
    let factor = *TEN[..19].get(places(decimal) as usize)? as i64;
    Some((decimal.word() as i64 >> word::PAYLOAD_SHIFT, whole.checked_mul(factor)?))
}

/// The order of two whole numbers, of two amounts of money, or of a decimal and a whole number.
#[inline(always)]
pub fn compare_alike(limits: &Limits, left: &Value, right: &Value) -> Option<Ordering> {
    let (left, right) = match (left.as_small_whole(), right.as_small_whole()) {
        (Some(left), Some(right)) => (left, right),
        (None, Some(right)) => in_same_units(left, right)?,
        (Some(left), None) => in_same_units(right, left).map(|(right, left)| (left, right))?,
        _ => money(limits, left, right).map(|(left, right, _)| (left, right))?,
    };
    let largest = limits.largest_comparable;
    (is_within(left, largest) && is_within(right, largest)).then(|| left.cmp(&right))
}

#[inline(always)]
pub fn compare(limits: &Limits, left: &Value, right: &Value) -> Option<Ordering> {
    let (left, right, _) = limits.aligned(left, right)?;
    let longer = left.unsigned_abs() | right.unsigned_abs();
    let clear = left.abs_diff(right) > longer >> limits.tolerance
        || longer <= limits.largest_comparable
        || left == right;
    clear.then(|| left.cmp(&right))
}

#[inline(always)]
pub fn apply(operator: Arithmetic, limits: &Limits, left: &Value, right: &Value) -> Option<Value> {
    match operator {
        Arithmetic::Add | Arithmetic::Subtract => {
            let sign = if operator == Arithmetic::Add { 1 } else { -1 };
            if let Some(sum) = add_alike(limits, left, right, sign) {
                return Some(sum);
            }
            if let Some(sum) = add(limits, left, right, sign) {
                return Some(sum);
            }
            add_zero(limits, left, right, sign)
        }
        Arithmetic::Multiply => multiply(limits, left, right),
        Arithmetic::Divide => divide(limits, left, right),
        Arithmetic::IntegerDivide => integer_divide(limits, left, right),
        Arithmetic::Remainder => remainder(limits, left, right),
        Arithmetic::Power => power(limits, left, right),
    }
}
