//! The operators: choosing a tier, and the rules and errors that all tiers share.

use std::cmp::Ordering;

use rexx_language::{Arithmetic, Error, ErrorCode, Numeric, Result};

use super::{Decimal, Representation};
use crate::MAX_EXPONENT;
use crate::long::Long;
use crate::natural::{self, Natural};
use crate::powers::{WIDE_TEN, count_digits};
use crate::wide::Wide;

impl Decimal {
    /// The result of an operator, with the very digits that its text under `numeric` has.
    #[inline]
    pub fn apply(&self, operator: Arithmetic, other: &Self, numeric: &Numeric) -> Result<Self> {
        let digits = numeric.digits;
        let result = match operator {
            Arithmetic::Add => self.sum(other, false, digits),
            Arithmetic::Subtract => self.sum(other, true, digits),
            Arithmetic::Multiply => self.product(other, digits),
            Arithmetic::Divide => self.quotient(other, digits),
            Arithmetic::IntegerDivide => Ok(self.divide_whole(other, operator, digits)?.0),
            Arithmetic::Remainder => self.divide_whole(other, operator, digits)?.1.rounded(digits),
            Arithmetic::Power => self.power(other, digits),
        };
        result?.settled(numeric)
    }

    /// [`Self::apply`] for the usual case of long whole numbers: a sum or product that is too short
    /// to need rounding or an exponent.
    #[inline(always)]
    pub fn exactly(&self, operator: Arithmetic, other: &Self, digits: u32) -> Option<Self> {
        let (long, term) = match (&self.0, &other.0) {
            (Representation::Long(long), _) => (long, other),
            (_, Representation::Long(long)) => (long, self),
            _ => return None,
        };
        if long.exponent != 0 || term.exponent() != 0 || term.is_zero() {
            return None;
        }
        let mut room = [0; 3];
        let limbs = match &term.0 {
            Representation::Wide(wide) => natural::split(wide.size, &mut room),
            Representation::Long(long) => &long.size,
        };
        let (lengths, digits) = ((long.precision(), term.precision()), i64::from(digits));
        let (negative, size) = match operator {
            Arithmetic::Add
                if long.negative == term.is_negative() && lengths.0.max(lengths.1) < digits =>
            {
                (long.negative, Natural::sum(&long.size, limbs).ok()?)
            }
            Arithmetic::Multiply if lengths.0 + lengths.1 <= digits => {
                (long.negative != term.is_negative(), Natural::product(&long.size, limbs).ok()?)
            }
            _ => return None,
        };
        Some(Self(Representation::Long(Long::new(negative, size, 0))))
    }

    /// Prefix plus.
    pub fn plus(&self, numeric: &Numeric) -> Result<Self> {
        self.rounded(numeric.digits)?.settled(numeric)
    }

    /// Whether [`Self::plus`] would plainly leave it as it is.
    #[inline]
    pub fn is_exact_whole(&self, digits: u32) -> bool {
        self.exponent() == 0 && self.precision() <= digits.into()
    }

    /// Compares by subtraction, under DIGITS less FUZZ.
    #[inline]
    pub fn compare(&self, other: &Self, numeric: &Numeric) -> Result<Ordering> {
        let (sign, other_sign) = (self.sign(), other.sign());
        if sign != other_sign || sign.is_eq() {
            return Ok(sign.cmp(&other_sign));
        }
        let digits = numeric.digits - numeric.fuzz;
        if let Some(order) = self.compare_sizes(other, digits) {
            return Ok(if sign.is_lt() { order.reverse() } else { order });
        }
        Ok(match self.leading_exponent() - other.leading_exponent() {
            2.. => sign,
            ..=-2 => sign.reverse(),
            _ => self.sum(other, true, digits)?.sign(),
        })
    }

    /// The order of the coefficients, if they line up and their difference would be exact.
    #[inline]
    fn compare_sizes(&self, other: &Self, digits: u32) -> Option<Ordering> {
        let lengths = (self.precision(), other.precision());
        if self.exponent() != other.exponent() || lengths.0.max(lengths.1) > digits.into() {
            return None;
        }
        match (&self.0, &other.0) {
            (Representation::Wide(left), Representation::Wide(right)) => {
                Some(left.size.cmp(&right.size))
            }
            (Representation::Long(left), Representation::Long(right)) => {
                left.size.partial_cmp(&right.size)
            }
            _ => Some(lengths.0.cmp(&lengths.1)),
        }
    }

    /// How it compares with zero.
    pub fn sign(&self) -> Ordering {
        match (self.is_negative(), self.is_zero()) {
            (true, _) => Ordering::Less,
            (_, true) => Ordering::Equal,
            _ => Ordering::Greater,
        }
    }

    pub fn rounded(&self, digits: u32) -> Result<Self> {
        Ok(match &self.0 {
            Representation::Wide(wide) => wide.rounded(digits).into(),
            Representation::Long(long) => {
                let digits = i64::from(digits);
                long.truncated(digits + 1)?.rounded(digits)?.into()
            }
        })
    }

    /// Rounded to `digits`, if it then has no fraction and needs no exponent.
    pub fn to_whole(&self, digits: u32) -> Result<Option<Self>> {
        let number = self.rounded(digits)?.stripped();
        let is_whole = number.exponent() >= 0 && number.leading_exponent() < digits.into();
        Ok(is_whole.then_some(number))
    }

    /// As [`Self::to_whole`], but as the nearest `i64`.
    pub fn whole(&self, digits: u32) -> Result<Option<i64>> {
        Ok(self.to_whole(digits)?.map(|number| {
            let size = match number.0 {
                Representation::Wide(wide) if number.leading_exponent() < Wide::DIGITS.into() => {
                    wide.size * WIDE_TEN[wide.exponent as usize]
                }
                _ => u128::MAX,
            };
            match (i64::try_from(size), number.is_negative()) {
                (Ok(size), false) => size,
                (Ok(size), true) => -size,
                (Err(_), false) => i64::MAX,
                (Err(_), true) => i64::MIN,
            }
        }))
    }

    /// Checks the exponent of a rounded result, and takes in the zeros that its text would gain:
    /// `1E3 * 1` is 1000, and has four digits from then on.
    #[inline]
    pub fn settled(self, numeric: &Numeric) -> Result<Self> {
        let layout = self.layout(numeric);
        if layout.shown_exponent.abs() > MAX_EXPONENT {
            return Err(out_of_range(layout.shown_exponent));
        }
        match layout.padding() {
            0 => Ok(self),
            zeros => self.padded(zeros),
        }
    }

    fn padded(&self, zeros: i64) -> Result<Self> {
        let exponent = self.exponent() - zeros;
        Ok(match self.0 {
            Representation::Wide(wide) if self.precision() + zeros <= Wide::DIGITS.into() => {
                let size = wide.size * WIDE_TEN[zeros as usize];
                Wide::new(wide.negative, size, exponent).into()
            }
            _ => {
                let size = self.as_long().size.scaled(zeros)?;
                Long::new(self.is_negative(), size, exponent).into()
            }
        })
    }

    fn stripped(self) -> Self {
        match self.0 {
            Representation::Wide(wide) => wide.stripped().into(),
            Representation::Long(long) => long.stripped().into(),
        }
    }

    #[inline]
    fn both_wide(&self, other: &Self) -> Option<(Wide, Wide)> {
        self.to_wide().zip(other.to_wide())
    }

    fn sum(&self, other: &Self, subtract: bool, digits: u32) -> Result<Self> {
        let negative = other.is_negative() != subtract;
        let wide = self.both_wide(other).and_then(|(left, right)| {
            left.add(Wide::new(negative, right.size, right.exponent), digits)
        });
        if let Some(sum) = wide {
            return Ok(sum.into());
        }
        if other.is_zero() {
            return self.rounded(digits);
        }
        if self.is_zero() {
            let term = other.rounded(digits)?;
            return Ok(if subtract { term.negated() } else { term });
        }
        let (left, right) = (self.as_long(), other.as_long());
        Ok(left.add(&right, negative, digits.into())?.into())
    }

    fn product(&self, other: &Self, digits: u32) -> Result<Self> {
        let wide = self.both_wide(other);
        if let Some(product) = wide.and_then(|(left, right)| left.multiply(right, digits)) {
            return Ok(product.into());
        }
        let (left, right) = (self.as_long(), other.as_long());
        Ok(left.multiply(&right, digits.into())?.into())
    }

    fn quotient(&self, other: &Self, digits: u32) -> Result<Self> {
        if other.is_zero() {
            return Err(division_by_zero());
        }
        let wide = self.both_wide(other);
        if let Some(quotient) = wide.and_then(|(left, right)| left.divide(right, digits)) {
            return Ok(quotient.into());
        }
        if self.is_zero() {
            return Ok(Self::ZERO);
        }
        let (left, right) = (self.as_long(), other.as_long());
        Ok(left.divide(&right, digits.into())?.into())
    }

    /// The whole quotient, and the residue before rounding.
    fn divide_whole(
        &self,
        other: &Self,
        operator: Arithmetic,
        digits: u32,
    ) -> Result<(Self, Self)> {
        if other.is_zero() {
            return Err(division_by_zero());
        }
        if self.is_zero() {
            return Ok((Self::ZERO, Self::ZERO));
        }
        let wide = self.both_wide(other);
        let results = match wide.and_then(|(left, right)| left.divide_whole(right, digits)) {
            Some((quotient, residue)) => Some((Self::from(quotient), Self::from(residue))),
            None => (self.as_long())
                .divide_whole(&other.as_long(), digits.into())?
                .map(|(quotient, residue)| (quotient.into(), residue.into())),
        };
        results
            .filter(|(quotient, _)| quotient.precision() <= digits.into())
            .ok_or_else(|| quotient_too_long(operator, digits))
    }

    fn power(&self, power: &Self, digits: u32) -> Result<Self> {
        let power = power.whole(digits)?;
        let Some(power) = power.filter(|power| power.unsigned_abs() < i64::MAX as u64) else {
            let detail = "The power must be a whole number, within NUMERIC DIGITS and 63 bits";
            return Err(ErrorCode::InvalidWholeNumber.with(8, detail));
        };
        let count = power.unsigned_abs();
        let working = digits + count_digits(count) + 1;
        // Trailing zeros would not change the result, only slow it.
        let base = match &self.0 {
            Representation::Wide(wide) => Self::from(wide.cut(digits)),
            Representation::Long(long) => long.truncated(i64::from(digits) + 1)?.into(),
        }
        .stripped();
        let mut result = Self::from(1);
        for bit in (0..u64::BITS - count.leading_zeros()).rev() {
            result = result.product(&result, working)?;
            if (count >> bit) & 1 == 1 {
                result = result.product(&base, working)?;
            }
            let exponent = result.leading_exponent();
            if exponent.abs() > 2 * MAX_EXPONENT {
                return Err(out_of_range(exponent * power.signum()));
            }
        }
        if power < 0 {
            result = Self::from(1).quotient(&result, working)?;
        }
        Ok(result.rounded(digits)?.stripped())
    }
}

#[cold]
fn division_by_zero() -> Error {
    ErrorCode::Overflow.with(3, "The divisor is zero")
}

#[cold]
fn out_of_range(exponent: i64) -> Error {
    let (subcode, size) = if exponent > 0 { (1, "large") } else { (2, "small") };
    let detail = format!("The result is too {size}: its exponent needs more than nine digits");
    ErrorCode::Overflow.with(subcode, detail)
}

#[cold]
fn quotient_too_long(operator: Arithmetic, digits: u32) -> Error {
    let subcode = if operator == Arithmetic::Remainder { 12 } else { 11 };
    let spelling = operator.spelling();
    let detail =
        format!("The whole quotient for {spelling} has more than NUMERIC DIGITS {digits} digits");
    ErrorCode::InvalidWholeNumber.with(subcode, detail)
}
