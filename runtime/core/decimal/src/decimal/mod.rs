//! A number of any size: making one, inspecting it and writing it.

mod operators;

use std::borrow::Cow;

use rexx_language::{Error, Numeric, Result};

use crate::layout::Layout;
use crate::long::Long;
use crate::natural::Natural;
use crate::powers::WIDE_TEN;
use crate::wide::Wide;
use crate::{Numeral, Small};

/// A sign, a coefficient and an exponent. Trailing zeros count, but zero has only one form.
/// Equality is of all three: 1.0 is not 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decimal(Representation);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Representation {
    Wide(Wide),
    /// Only for coefficients that are too long to be `Wide`.
    Long(Long),
}

impl From<Wide> for Decimal {
    #[inline]
    fn from(wide: Wide) -> Self {
        Self(Representation::Wide(wide))
    }
}

impl From<Long> for Decimal {
    fn from(long: Long) -> Self {
        if long.precision() > Wide::DIGITS.into() {
            return Self(Representation::Long(long));
        }
        Wide::new(long.negative, long.size.to_u128(), long.exponent).into()
    }
}

impl From<Small> for Decimal {
    #[inline]
    fn from(small: Small) -> Self {
        Wide::from(small).into()
    }
}

impl From<i64> for Decimal {
    #[inline]
    fn from(whole: i64) -> Self {
        Wide::new(whole < 0, whole.unsigned_abs().into(), 0).into()
    }
}

impl From<Numeral<'_>> for Decimal {
    fn from(numeral: Numeral) -> Self {
        if numeral.precision() > Wide::DIGITS as usize {
            let size = Natural::from_numeral(&numeral);
            return Long::new(numeral.negative, size, numeral.exponent).into();
        }
        let half = Wide::DIGITS as usize / 2;
        let [low, high] = [0, half].map(|after| u128::from(numeral.group(after, half)));
        let size = high * WIDE_TEN[half] + low;
        Wide::new(numeral.negative, size, numeral.exponent).into()
    }
}

impl Decimal {
    pub const ZERO: Self = Self(Representation::Wide(Wide::ZERO));

    /// Every digit of `text`, if it is a number.
    pub fn parse(text: &[u8]) -> Option<Self> {
        Numeral::scan(text).map(Self::from)
    }

    /// The whole number that `bytes` stand for in base 256, the most significant first.
    pub fn from_bytes(negative: bool, bytes: &[u8]) -> Result<Self> {
        Ok(Long::new(negative, Natural::from_bytes(bytes)?, 0).into())
    }

    /// The size of its whole part in base 256, without leading zeros.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        let long = self.as_long();
        let mut bytes = long.size.scaled(long.exponent)?.into_bytes()?;
        bytes.drain(..bytes.iter().take_while(|&&byte| byte == 0).count());
        Ok(bytes)
    }

    #[inline]
    pub fn to_wide(&self) -> Option<Wide> {
        match self.0 {
            Representation::Wide(wide) => Some(wide),
            Representation::Long(_) => None,
        }
    }

    #[inline]
    pub fn to_small(&self) -> Option<Small> {
        self.to_wide()?.to_small()
    }

    fn as_long(&self) -> Cow<'_, Long> {
        match &self.0 {
            Representation::Wide(wide) => Cow::Owned((*wide).into()),
            Representation::Long(long) => Cow::Borrowed(long),
        }
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self.0, Representation::Wide(Wide { size: 0, .. }))
    }

    #[inline]
    pub fn is_negative(&self) -> bool {
        let (Representation::Wide(Wide { negative, .. })
        | Representation::Long(Long { negative, .. })) = self.0;
        negative
    }

    /// The power of ten of the last digit.
    #[inline]
    pub fn exponent(&self) -> i64 {
        let (Representation::Wide(Wide { exponent, .. })
        | Representation::Long(Long { exponent, .. })) = self.0;
        exponent
    }

    /// How many digits the coefficient has. Zero has one.
    #[inline]
    pub fn precision(&self) -> i64 {
        match &self.0 {
            Representation::Wide(wide) => wide.precision().max(1).into(),
            Representation::Long(long) => long.precision(),
        }
    }

    /// The power of ten of the first digit.
    #[inline]
    pub fn leading_exponent(&self) -> i64 {
        self.exponent() + self.precision() - 1
    }

    #[inline]
    pub fn negated(mut self) -> Self {
        match &mut self.0 {
            Representation::Wide(wide) => wide.negative = !wide.negative && wide.size != 0,
            Representation::Long(long) => long.negative = !long.negative,
        }
        self
    }

    /// Fills `out`, which has [`Self::precision`] bytes, with the digits of the coefficient.
    pub fn write_coefficient(&self, out: &mut [u8]) {
        match &self.0 {
            Representation::Wide(wide) => wide.write_digits(out),
            Representation::Long(long) => long.size.write_digits(out),
        }
    }

    #[inline]
    fn layout(&self, numeric: &Numeric) -> Layout {
        let (negative, exponent) = (self.is_negative(), self.exponent());
        Layout::new(numeric, negative, self.precision(), exponent)
    }

    /// The length of its text as a result under `numeric`.
    pub fn text_length(&self, numeric: &Numeric) -> usize {
        self.layout(numeric).length()
    }

    /// Fills `out`, which has [`Self::text_length`] bytes. Nothing is rounded.
    pub fn write_text(&self, numeric: &Numeric, out: &mut [u8]) {
        self.layout(numeric).write(out, |digits| self.write_coefficient(digits));
    }

    pub fn to_text(&self, numeric: &Numeric) -> Result<Vec<u8>> {
        let length = self.text_length(numeric);
        let mut text = Vec::new();
        (text.try_reserve_exact(length)).map_err(|_| Error::out_of_memory())?;
        text.resize(length, 0);
        self.write_text(numeric, &mut text);
        Ok(text)
    }
}
