//! The third tier: coefficients of any length.

use std::borrow::Cow;

use rexx_language::Result;

use crate::natural::Natural;
use crate::wide::Wide;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Long {
    pub negative: bool,
    pub size: Natural,
    pub exponent: i64,
}

impl From<Wide> for Long {
    fn from(wide: Wide) -> Self {
        Self::new(wide.negative, wide.size.into(), wide.exponent)
    }
}

impl Long {
    pub fn new(negative: bool, size: Natural, exponent: i64) -> Self {
        Self { negative, size, exponent }
    }

    pub fn precision(&self) -> i64 {
        self.size.precision()
    }

    /// The power of ten just above the first digit.
    fn top(&self) -> i64 {
        self.exponent + self.precision()
    }

    /// The size in whole units of ten to the `unit`.
    pub fn aligned(&self, unit: i64) -> Result<Cow<'_, Natural>> {
        Ok(match self.exponent - unit {
            0 => Cow::Borrowed(&self.size),
            shift => Cow::Owned(self.size.scaled(shift)?),
        })
    }

    /// Its first `digits` digits.
    pub fn truncated(&self, digits: i64) -> Result<Self> {
        let excess = (self.precision() - digits).max(0);
        let size = self.size.scaled(-excess)?;
        Ok(Self::new(self.negative, size, self.exponent + excess))
    }

    /// An operand: at most `digits` digits and a guard digit.
    fn cut(&self, digits: i64) -> Result<Cow<'_, Self>> {
        Ok(if self.precision() <= digits + 1 {
            Cow::Borrowed(self)
        } else {
            Cow::Owned(self.truncated(digits + 1)?)
        })
    }

    pub fn rounded(self, digits: i64) -> Result<Self> {
        let excess = self.precision() - digits;
        self.rounded_off(excess, digits)
    }

    /// Rounds off the last `places` digits, which leaves at most `digits`.
    fn rounded_off(mut self, places: i64, digits: i64) -> Result<Self> {
        if places <= 0 {
            return Ok(self);
        }
        let up = self.size.digit(places - 1) >= 5;
        self.size.drop_digits(places);
        self.exponent += places;
        if up {
            self.size.add_at(0, &[1])?;
        }
        self.rounded(digits)
    }

    pub fn stripped(mut self) -> Self {
        let zeros = self.size.trailing_zeros();
        self.size.drop_digits(zeros);
        self.exponent += zeros;
        self
    }

    /// Adds `other`, taking its sign from `other_negative`. Neither term is zero.
    pub fn add(&self, other: &Self, other_negative: bool, digits: i64) -> Result<Self> {
        let top = self.top().max(other.top());
        let unit = self.exponent.min(other.exponent).max(top - digits - 1);
        let mut size = self.size.scaled(self.exponent - unit)?;
        let term = other.aligned(unit)?;
        let mut negative = self.negative;
        if negative == other_negative {
            size.add_at(0, &term)?;
        } else if size >= *term {
            size.subtract(&term);
        } else {
            negative = other_negative;
            size.subtract_from(&term)?;
        }
        let width = size.precision().max(top - unit);
        Self::new(negative, size, unit).rounded_off(width - digits, digits)
    }

    pub fn multiply(&self, other: &Self, digits: i64) -> Result<Self> {
        let (left, right) = (self.cut(digits)?, other.cut(digits)?);
        let size = Natural::product(&left.size, &right.size)?;
        let negative = left.negative != right.negative;
        Self::new(negative, size, left.exponent + right.exponent).rounded(digits)
    }

    /// `other` is not zero.
    pub fn divide(&self, other: &Self, digits: i64) -> Result<Self> {
        let (left, right) = (self.cut(digits)?, other.cut(digits)?);
        let divide_scaled = |scale: i64| -> Result<(Self, Natural)> {
            let (size, residue) = left.size.scaled(scale)?.div_rem(&right.size)?;
            let exponent = left.exponent - right.exponent - scale;
            let negative = left.negative != right.negative;
            Ok((Self::new(negative, size, exponent), residue))
        };
        // This many zeros give the quotient a guard digit.
        let full = digits + 1 + right.precision() - left.precision();
        // A quotient that ends does so within as many places as the divisor has bits.
        let exact = 4 * right.precision();
        if 4 * (left.precision() + exact) < full {
            let (quotient, residue) = divide_scaled(exact)?;
            if residue.is_empty() {
                return Ok(quotient.stripped());
            }
        }
        Ok(divide_scaled(full)?.0.rounded(digits)?.stripped())
    }

    /// The whole quotient and the residue before rounding, or `None` if the quotient would plainly
    /// be longer than `digits`. Neither term is zero.
    pub fn divide_whole(&self, other: &Self, digits: i64) -> Result<Option<(Self, Self)>> {
        let (left, right) = (self.cut(digits)?, other.cut(digits)?);
        let gap = left.top() - right.top();
        if gap > digits {
            return Ok(None);
        }
        if gap >= 0 {
            let unit = left.exponent.min(right.exponent);
            let dividend = left.size.scaled(left.exponent - unit)?;
            let (quotient, residue) = dividend.div_rem(&*right.aligned(unit)?)?;
            if !quotient.is_empty() {
                let quotient = Self::new(left.negative != right.negative, quotient, 0);
                return Ok(Some((quotient, Self::new(left.negative, residue, unit))));
            }
        }
        Ok(Some((Wide::ZERO.into(), self.truncated(digits + 1)?)))
    }
}
