//! The first tier: coefficients of up to 18 digits.

use std::cmp::Ordering;

use rexx_language::{Numeric, SmallNumbers};

use crate::powers::{TEN, WIDE_TEN, count_digits, count_wide_digits};
use crate::powers::{drop_digits, round_sum, strip_zeros};
use crate::{Numeral, is_plain};

/// `coefficient` times ten to the `exponent`.
///
/// An operand has at most [`Self::DIGITS`] digits, and an exponent within [`Self::MAX_EXPONENT`]
/// of zero, so nothing here can overflow. Each operation takes NUMERIC DIGITS as `digits`, and gives
/// `None` where a wider tier must answer, as it must for every error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Small {
    pub coefficient: i64,
    pub exponent: i32,
}

impl Small {
    pub const DIGITS: u32 = 18;
    pub const MAX_EXPONENT: i32 = 1 << 20;
    pub const ZERO: Self = Self::new(0, 0);

    #[inline(always)]
    pub const fn new(coefficient: i64, exponent: i32) -> Self {
        Self { coefficient, exponent }
    }

    #[inline]
    pub fn from_numeral(numeral: &Numeral) -> Option<Self> {
        let fits = numeral.precision() <= Self::DIGITS as usize
            && numeral.exponent.abs() <= Self::MAX_EXPONENT.into();
        fits.then(|| {
            let size = numeral.group(0, Self::DIGITS as usize);
            Self::signed(numeral.negative, size, numeral.exponent as i32)
        })
    }

    #[inline(always)]
    pub(crate) fn signed(negative: bool, size: u64, exponent: i32) -> Self {
        // Signs are too unpredictable for a branch.
        let mask = -i64::from(negative);
        Self::new((size as i64 ^ mask) - mask, exponent)
    }

    /// Rounding 999 up gives 1000, which is one digit too many.
    #[inline(always)]
    fn after_rounding(negative: bool, size: u64, exponent: i32, digits: u32) -> Self {
        if size == limit(digits) {
            return Self::signed(negative, size / 10, exponent + 1);
        }
        Self::signed(negative, size, exponent)
    }

    #[inline(always)]
    fn size(self) -> u64 {
        self.coefficient.unsigned_abs()
    }

    /// How many digits the coefficient has. Zero has none.
    #[inline(always)]
    pub fn precision(self) -> u32 {
        count_digits(self.size())
    }

    /// Whether the coefficient has no more than `digits` digits.
    #[inline(always)]
    pub fn fits(self, digits: u32) -> bool {
        self.size() < limit(digits)
    }

    /// Whether, as a rounded result, it is written without an E.
    #[inline(always)]
    pub fn is_plain(self, numeric: &Numeric) -> bool {
        // The usual cases need no count of the digits.
        let places = self.exponent.wrapping_neg() as u32;
        let surely = match numeric.small_numbers {
            SmallNumbers::TwiceDigits => places <= 2 * numeric.digits,
            SmallNumbers::FiveZeros => TEN
                .get(places.saturating_sub(6) as usize)
                .is_some_and(|&least| self.size() >= least),
        };
        surely || is_plain(numeric, self.precision().into(), self.exponent.into())
    }

    #[inline(always)]
    pub const fn negated(self) -> Self {
        Self::new(-self.coefficient, self.exponent)
    }

    /// Prefix plus.
    #[inline(always)]
    pub fn rounded(self, digits: u32) -> Self {
        if self.coefficient == 0 {
            Self::ZERO
        } else if self.fits(digits) {
            self
        } else {
            Self::round(self.coefficient < 0, self.size(), self.exponent, digits)
        }
    }

    #[inline(always)]
    fn round(negative: bool, size: u64, exponent: i32, digits: u32) -> Self {
        let excess = count_digits(size).saturating_sub(digits);
        let size = drop_digits(size + TEN[excess as usize] / 2, excess);
        Self::after_rounding(negative, size, exponent + excess as i32, digits)
    }

    /// The value, if it has no fraction and at most `digits` digits, once rounded.
    #[inline]
    pub fn whole(self, digits: u32) -> Option<i64> {
        let rounded = self.rounded(digits);
        let units = rounded.in_units(0, digits.min(Self::DIGITS))?;
        let places = rounded.exponent.min(0).unsigned_abs() as usize;
        (units * *TEN.get(places)? as i64 == rounded.coefficient || rounded.exponent > 0)
            .then_some(units)
    }

    /// The value in whole units of ten to the `unit`, if that takes at most `digits` digits.
    #[inline(always)]
    pub fn in_units(self, unit: i32, digits: u32) -> Option<i64> {
        let length = self.precision() as i32 + self.exponent - unit;
        (length <= digits.min(Self::DIGITS) as i32).then(|| self.aligned(unit))
    }

    /// As [`Self::in_units`], when the result is known to fit. It has no branches to mispredict.
    #[inline(always)]
    fn aligned(self, unit: i32) -> i64 {
        let shift = self.exponent - unit;
        let kept = drop_digits(self.size(), (-shift).clamp(0, 18) as u32);
        let size = kept * TEN[shift.clamp(0, 18) as usize];
        Self::signed(self.coefficient < 0, size, unit).coefficient
    }

    /// Both coefficients at the lower exponent, and that exponent, if they then fit this tier.
    #[inline(always)]
    fn align(self, other: Self) -> Option<(i64, i64, i32)> {
        let unit = self.exponent.min(other.exponent);
        let scale = |term: Self| {
            let factor = *TEN[..=Self::DIGITS as usize].get((term.exponent - unit) as usize)?;
            term.coefficient.checked_mul(factor as i64)
        };
        let (left, right) = (scale(self)?, scale(other)?);
        (left.unsigned_abs().max(right.unsigned_abs()) < limit(Self::DIGITS))
            .then_some((left, right, unit))
    }

    #[inline(always)]
    pub fn add(self, other: Self, digits: u32) -> Option<Self> {
        let usual = self.coefficient != 0 && other.coefficient != 0;
        let Some((left, right, unit)) = self.align(other).filter(|_| usual) else {
            return self.add_unaligned(other, digits);
        };
        let sum = left + right;
        let largest = (left.unsigned_abs().max(right.unsigned_abs())).max(sum.unsigned_abs());
        // Asking for a digit to spare keeps this branch predictable when every digit is in use.
        if largest < limit(digits - 1) {
            return Some(Self::new(sum, if sum == 0 { 0 } else { unit }));
        }
        if self.size().max(other.size()) >= limit(digits + 1) || largest >= limit(Self::DIGITS) {
            return self.add_unaligned(other, digits);
        }
        let excess = count_digits(largest).saturating_sub(digits);
        Some(match round_sum(sum.unsigned_abs(), excess, (left ^ right) < 0) {
            0 => Self::ZERO,
            size => Self::after_rounding(sum < 0, size, unit + excess as i32, digits),
        })
    }

    /// Addition step by step, for zeros and for terms that are long or far apart.
    #[cold]
    fn add_unaligned(self, other: Self, digits: u32) -> Option<Self> {
        if self.coefficient == 0 || other.coefficient == 0 {
            return Some(if self.coefficient == 0 { other } else { self }.rounded(digits));
        }
        let top = |term: Self| term.exponent + term.precision() as i32;
        let top = top(self).max(top(other));
        let width = ((top - self.exponent.min(other.exponent)) as u32).min(digits + 1);
        if width >= Self::DIGITS {
            return None;
        }
        let unit = top - width as i32;
        let sum = self.aligned(unit) + other.aligned(unit);
        let excess = (width.max(count_digits(sum.unsigned_abs()))).saturating_sub(digits);
        Some(match drop_digits(sum.unsigned_abs() + TEN[excess as usize] / 2, excess) {
            0 => Self::ZERO,
            size => Self::after_rounding(sum < 0, size, unit + excess as i32, digits),
        })
    }

    #[inline(always)]
    pub fn subtract(self, other: Self, digits: u32) -> Option<Self> {
        self.add(other.negated(), digits)
    }

    /// `digits` is DIGITS less FUZZ.
    #[inline(always)]
    pub fn compare(self, other: Self, digits: u32) -> Option<Ordering> {
        if let Some((left, right, _)) = self.align(other) {
            // Cutting and rounding move the difference by less than a unit in the last place kept.
            let larger = left.unsigned_abs().max(right.unsigned_abs());
            let excess = count_digits(larger).saturating_sub(digits);
            if left.abs_diff(right) >= TEN[excess as usize] || left == right {
                return Some(left.cmp(&right));
            }
        }
        self.compare_by_subtraction(other, digits)
    }

    fn compare_by_subtraction(self, other: Self, digits: u32) -> Option<Ordering> {
        Some(self.subtract(other, digits)?.coefficient.cmp(&0))
    }

    #[inline(always)]
    pub fn multiply(self, other: Self, digits: u32) -> Option<Self> {
        if self.size().max(other.size()) >= limit(digits + 1) {
            return None;
        }
        let negative = (self.coefficient ^ other.coefficient) < 0;
        let exponent = self.exponent + other.exponent;
        match u128::from(self.size()) * u128::from(other.size()) {
            0 => Some(Self::ZERO),
            size if size < WIDE_TEN[18] => {
                Some(Self::round(negative, size as u64, exponent, digits))
            }
            size => Self::round_wide(negative, size, exponent, digits),
        }
    }

    fn round_wide(negative: bool, size: u128, exponent: i32, digits: u32) -> Option<Self> {
        (digits <= Self::DIGITS).then(|| {
            let excess = count_wide_digits(size) - digits;
            let unit = WIDE_TEN[excess as usize];
            let size = ((size + unit / 2) / unit) as u64;
            Self::after_rounding(negative, size, exponent + excess as i32, digits)
        })
    }

    #[inline(always)]
    pub fn divide(self, other: Self, digits: u32) -> Option<Self> {
        if other.coefficient == 0 || !self.fits(digits) || !other.fits(digits + 1) {
            return None;
        }
        if self.coefficient == 0 {
            return Some(Self::ZERO);
        }
        // Scale the dividend so that the quotient has exactly the digits wanted.
        let (length, divisor_length) = (self.precision(), other.precision());
        let divisor = other.size();
        let leads = self.size() * TEN[(Self::DIGITS - length) as usize]
            >= divisor * TEN[(Self::DIGITS - divisor_length) as usize];
        let scale = digits.min(Self::DIGITS) + divisor_length - length - u32::from(leads);
        let dividend = u128::from(self.size()) * WIDE_TEN[scale as usize];
        let quotient = match u64::try_from(dividend) {
            Ok(dividend) => dividend / divisor,
            Err(_) => (dividend / u128::from(divisor)) as u64,
        };
        let residue = (dividend as u64).wrapping_sub(quotient.wrapping_mul(divisor));
        if digits > Self::DIGITS && residue != 0 {
            return None;
        }
        let (size, zeros) = strip_zeros(quotient + u64::from(2 * residue >= divisor));
        let exponent = self.exponent - other.exponent - scale as i32 + zeros as i32;
        let negative = (self.coefficient ^ other.coefficient) < 0;
        Some(Self::signed(negative, size, exponent))
    }

    /// The results of `%` and `//`.
    #[inline]
    pub fn divide_whole(self, other: Self, digits: u32) -> Option<(Self, Self)> {
        if other.coefficient == 0 || !(self.fits(digits) & other.fits(digits)) {
            return None;
        }
        let (dividend, divisor, unit) = self.align(other)?;
        let quotient = Self::new(dividend / divisor, 0);
        let residue = match quotient.coefficient {
            0 => self,
            _ => Self::new(dividend % divisor, unit),
        };
        quotient.fits(digits).then(|| (quotient, residue.rounded(digits)))
    }

    /// Only the powers from 0 to 99, and if they need rounding then only under a low DIGITS.
    #[inline]
    pub fn power(self, power: i64, digits: u32) -> Option<Self> {
        let power = u32::try_from(power).ok().filter(|&power| power < 100)?;
        let exact = self
            .coefficient
            .checked_pow(power)
            .map(|size| Self::new(size, self.exponent * power as i32));
        let result = match exact.filter(|result| result.fits(digits)) {
            Some(result) => result,
            None => self.rounded_power(power, digits)?,
        };
        if result.coefficient == 0 {
            return Some(Self::ZERO);
        }
        let (size, zeros) = strip_zeros(result.size());
        Some(Self::signed(result.coefficient < 0, size, result.exponent + zeros as i32))
    }

    fn rounded_power(self, power: u32, digits: u32) -> Option<Self> {
        let working = digits + count_digits(power.into()) + 1;
        if working >= Self::DIGITS || !self.fits(digits) {
            return None;
        }
        let mut result = self;
        for bit in (0..power.checked_ilog2()?).rev() {
            result = result.multiply(result, working)?;
            if power >> bit & 1 == 1 {
                result = result.multiply(self, working)?;
            }
        }
        Some(result.rounded(digits))
    }
}

/// The least coefficient that is too long for `digits`, or for this tier.
#[inline(always)]
fn limit(digits: u32) -> u64 {
    TEN[digits.min(Small::DIGITS) as usize]
}
