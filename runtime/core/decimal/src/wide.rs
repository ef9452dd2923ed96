//! The second tier: coefficients of up to 38 digits. `None` leaves a case to the third.

use rexx_language::{Arithmetic, Numeric};

use crate::powers::{TEN, WIDE_TEN, count_wide_digits, strip_zeros, write_digits};
use crate::{Small, is_plain};

/// Half of the digits, which is as many as a `u64` holds.
const HALF: u32 = Wide::DIGITS / 2;

/// A number that can stay in registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Wide {
    pub(crate) negative: bool,
    pub(crate) size: u128,
    pub(crate) exponent: i64,
}

#[inline(always)]
fn ten(power: u32) -> u128 {
    WIDE_TEN[power as usize]
}

#[inline(always)]
fn div_rem(n: u128, divisor: u128) -> (u128, u128) {
    let quotient = match (u64::try_from(n), u64::try_from(divisor)) {
        (Ok(n), Ok(divisor)) => (n / divisor).into(),
        _ => n / divisor,
    };
    (quotient, n - quotient * divisor)
}

impl From<Small> for Wide {
    #[inline(always)]
    fn from(small: Small) -> Self {
        let size = small.coefficient.unsigned_abs().into();
        Self::new(small.coefficient < 0, size, small.exponent.into())
    }
}

impl Wide {
    pub(crate) const DIGITS: u32 = 38;
    pub(crate) const ZERO: Self = Self { negative: false, size: 0, exponent: 0 };

    #[inline(always)]
    pub(crate) fn new(negative: bool, size: u128, exponent: i64) -> Self {
        if size == 0 {
            return Self::ZERO;
        }
        Self { negative, size, exponent }
    }

    /// The result of an operator before it is settled, if this tier can find it.
    #[inline(always)]
    pub fn apply(self, operator: Arithmetic, other: Self, digits: u32) -> Option<Self> {
        match operator {
            Arithmetic::Add => self.add(other, digits),
            Arithmetic::Subtract => {
                self.add(Self::new(!other.negative, other.size, other.exponent), digits)
            }
            Arithmetic::Multiply => self.multiply(other, digits),
            Arithmetic::Power => None,
            _ if other.size == 0 => None,
            Arithmetic::Divide => self.divide(other, digits),
            Arithmetic::IntegerDivide | Arithmetic::Remainder => {
                let (quotient, residue) = self.divide_whole(other, digits)?;
                let is_remainder = operator == Arithmetic::Remainder;
                let result = if is_remainder { residue.rounded(digits) } else { quotient };
                quotient.fits(digits).then_some(result)
            }
        }
    }

    /// Whether, as a rounded result, it is written with no exponent and no added zeros.
    #[inline(always)]
    pub fn is_settled(self, numeric: &Numeric) -> bool {
        self.exponent <= 0 && is_plain(numeric, self.precision().into(), self.exponent)
    }

    #[inline(always)]
    pub fn to_small(self) -> Option<Small> {
        let fits = self.fits(Small::DIGITS) && self.exponent.abs() <= Small::MAX_EXPONENT.into();
        fits.then(|| Small::signed(self.negative, self.size as u64, self.exponent as i32))
    }

    #[inline(always)]
    pub(crate) fn precision(self) -> u32 {
        count_wide_digits(self.size)
    }

    #[inline(always)]
    fn fits(self, digits: u32) -> bool {
        self.size < ten(digits.min(Self::DIGITS))
    }

    /// Without its last `places` digits, and whether they make half a unit or more.
    #[inline(always)]
    fn shortened(self, places: u32) -> (Self, bool) {
        let (size, rest) = div_rem(self.size, ten(places));
        let exponent = self.exponent + i64::from(places);
        let shorter = Self { size, exponent, ..self };
        (shorter, rest >= ten(places) - rest)
    }

    /// Ends a rounding to `digits`, which are at most 38.
    #[inline(always)]
    fn incremented(self, increment: bool, digits: u32) -> Self {
        match self.size + u128::from(increment) {
            size if size == ten(digits) => {
                Self::new(self.negative, ten(digits - 1), self.exponent + 1)
            }
            size => Self::new(self.negative, size, self.exponent),
        }
    }

    #[inline(always)]
    pub(crate) fn rounded(self, digits: u32) -> Self {
        if self.fits(digits) {
            return self;
        }
        let (shorter, up) = self.shortened(self.precision() - digits);
        shorter.incremented(up, digits)
    }

    /// An operand: at most `digits` digits and a guard digit.
    #[inline(always)]
    pub(crate) fn cut(self, digits: u32) -> Self {
        if self.fits(digits + 1) {
            return self;
        }
        self.shortened(self.precision() - digits - 1).0
    }

    pub(crate) fn stripped(mut self) -> Self {
        while self.size != 0 && self.size % 2 == 0 {
            let zeros = match div_rem(self.size, ten(HALF)).1 as u64 {
                0 => HALF,
                low => strip_zeros(low).1,
            };
            if zeros > 0 {
                self = self.shortened(zeros).0;
            }
            if zeros < HALF {
                break;
            }
        }
        self
    }

    /// The size in units of ten to the `unit`, which must fit, and the digit after those.
    #[inline(always)]
    fn aligned(self, unit: i64) -> (u128, u8) {
        match self.exponent - unit {
            shift @ 0.. => (self.size * ten(shift as u32), 0),
            shift @ -38..0 => {
                let (size, guard) = div_rem(div_rem(self.size, ten((-shift - 1) as u32)).0, 10);
                (size, guard as u8)
            }
            _ => (0, 0),
        }
    }

    #[inline(always)]
    pub(crate) fn add(self, other: Self, digits: u32) -> Option<Self> {
        if self.size == 0 || other.size == 0 {
            return Some(if self.size == 0 { other } else { self }.rounded(digits));
        }
        let top = |term: Self| term.exponent + i64::from(term.precision());
        let top = top(self).max(top(other));
        let width = (top - self.exponent.min(other.exponent)).min(digits.into());
        if width > Self::DIGITS.into() {
            return None;
        }
        // The guard digits are kept apart, since a `u128` has no room for a 39th digit.
        let unit = top - width;
        let (left, right) = (self.aligned(unit), other.aligned(unit));
        let (negative, size, guard) = if self.negative == other.negative {
            let guard = left.1 + right.1;
            let size = left.0 + right.0 + u128::from(guard / 10);
            (self.negative, size, guard % 10)
        } else {
            let negative = self.negative == (left > right);
            let (large, small) = (left.max(right), left.min(right));
            let size = large.0 - small.0 - u128::from(large.1 < small.1);
            (negative, size, (10 + large.1 - small.1) % 10)
        };
        let sum = Self { negative, size, exponent: unit };
        match (sum.fits(digits), digits <= Self::DIGITS) {
            (true, true) => Some(sum.incremented(guard >= 5, digits)),
            (true, false) => Some(Self::new(negative, size, unit)),
            (false, true) => Some(sum.rounded(digits)),
            (false, false) => None,
        }
    }

    #[inline(always)]
    pub(crate) fn multiply(self, other: Self, digits: u32) -> Option<Self> {
        let (left, right) = (self.cut(digits), other.cut(digits));
        let negative = left.negative != right.negative;
        let exponent = left.exponent + right.exponent;
        let product = left.size.checked_mul(right.size);
        if let Some(size) = product.filter(|&size| size < ten(Self::DIGITS)) {
            return Some(Self::new(negative, size, exponent).rounded(digits));
        }
        if digits > Self::DIGITS {
            return None;
        }
        let (high, low) = full_product(left.size, right.size);
        let high = Self::new(negative, high, exponent + i64::from(Self::DIGITS));
        let Some(wanted) = digits.checked_sub(high.precision()) else {
            return Some(high.rounded(digits));
        };
        let low = Self { negative, size: low, exponent };
        let (mut product, up) = low.shortened(Self::DIGITS - wanted);
        product.size += high.size * ten(wanted);
        Some(product.incremented(up, digits))
    }

    /// `other` is not zero.
    pub(crate) fn divide(self, other: Self, digits: u32) -> Option<Self> {
        let (left, right) = (self.cut(digits), other.cut(digits));
        let negative = left.negative != right.negative;
        let mut exponent = left.exponent - right.exponent;
        let (mut size, mut residue) = div_rem(left.size, right.size);
        let wanted = digits.min(Self::DIGITS);
        while residue != 0 && size < ten(wanted - 1) {
            let step = (wanted - count_wide_digits(size)).min(HALF);
            let next;
            (next, residue) = divide_scaled(residue, TEN[step as usize], right.size);
            size = size * ten(step) + next;
            exponent -= i64::from(step);
        }
        let mut quotient = Self::new(negative, size, exponent);
        if !quotient.fits(digits) {
            quotient = quotient.rounded(digits);
        } else if residue != 0 {
            if digits > Self::DIGITS {
                return None;
            }
            quotient = quotient.incremented(2 * residue >= right.size, digits);
        }
        Some(quotient.stripped())
    }

    /// The whole quotient, of any length, and the residue before rounding. `other` is not zero.
    pub(crate) fn divide_whole(self, other: Self, digits: u32) -> Option<(Self, Self)> {
        let (left, right) = (self.cut(digits), other.cut(digits));
        let unit = left.exponent.min(right.exponent);
        let align = |term: Self| {
            let width = term.exponent - unit + i64::from(term.precision());
            (width <= Self::DIGITS.into()).then(|| term.aligned(unit).0)
        };
        Some(match div_rem(align(left)?, align(right)?) {
            (0, _) => (Self::ZERO, left),
            (quotient, residue) => (
                Self::new(left.negative != right.negative, quotient, 0),
                Self::new(left.negative, residue, unit),
            ),
        })
    }

    pub(crate) fn write_digits(self, out: &mut [u8]) {
        let (high, low) = div_rem(self.size, ten(HALF));
        let (front, back) = out.split_at_mut(out.len().saturating_sub(HALF as usize));
        write_digits(high as u64, front);
        write_digits(low as u64, back);
    }
}

/// The first and last 38 digits of a product.
#[inline]
fn full_product(left: u128, right: u128) -> (u128, u128) {
    let half = ten(HALF);
    let ((a, b), (c, d)) = (div_rem(left, half), div_rem(right, half));
    let (middle_high, middle_low) = div_rem(a * d + b * c, half);
    let (high, low) = (a * c + middle_high, b * d + middle_low * half);
    match low.checked_sub(ten(Wide::DIGITS)) {
        Some(low) => (high + 1, low),
        None => (high, low),
    }
}

/// Divides `n * factor`, which may need 192 bits, by a `divisor` that is greater than `n`.
fn divide_scaled(n: u128, factor: u64, divisor: u128) -> (u128, u128) {
    if let Some(product) = n.checked_mul(factor.into()) {
        return div_rem(product, divisor);
    }
    let times = |wide: u128, word: u64| {
        let low = u128::from(wide as u64) * u128::from(word);
        ((wide >> 64) * u128::from(word) + (low >> 64), low as u64)
    };
    // With the divisor's top bit set, the estimate is at most two too large.
    let shift = divisor.leading_zeros();
    let (dividend, shifted) = (times(n << shift, factor), divisor << shift);
    let mut quotient = u64::try_from(dividend.0 / (shifted >> 64)).unwrap_or(u64::MAX);
    while times(shifted, quotient) > dividend {
        quotient -= 1;
    }
    let taken = divisor.wrapping_mul(quotient.into());
    let residue = n.wrapping_mul(factor.into()).wrapping_sub(taken);
    (quotient.into(), residue)
}
