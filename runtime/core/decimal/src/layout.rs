//! How a result is written.

use rexx_language::{Form, Numeric, SmallNumbers};

use crate::powers::{count_digits, write_digits};

pub const MAX_EXPONENT: i64 = 999_999_999;

/// Whether a result of `precision` digits, times ten to the `exponent`, is written without an E.
#[inline]
pub fn is_plain(numeric: &Numeric, precision: i64, exponent: i64) -> bool {
    let digits = i64::from(numeric.digits);
    let before_point = precision + exponent;
    before_point <= digits
        && match numeric.small_numbers {
            SmallNumbers::TwiceDigits => -exponent <= 2 * digits,
            SmallNumbers::FiveZeros => before_point >= -5,
        }
}

/// The number after the E, when the first digit stands for ten to the power `leading`.
pub fn exponent_for(form: Form, leading: i64) -> i64 {
    match form {
        Form::Scientific => leading,
        Form::Engineering => leading - leading.rem_euclid(3),
    }
}

/// Where the parts of a number's text go.
pub(crate) struct Layout {
    negative: bool,
    precision: usize,
    /// How many digits precede the point. Beyond the coefficient, on either side, they are zeros.
    point: i64,
    /// The number after the E, or 0 for none.
    pub shown_exponent: i64,
}

impl Layout {
    pub fn new(numeric: &Numeric, negative: bool, precision: i64, exponent: i64) -> Self {
        let shown_exponent = if is_plain(numeric, precision, exponent) {
            0
        } else {
            exponent_for(numeric.form, precision + exponent - 1)
        };
        Self {
            negative,
            precision: precision as usize,
            point: precision + exponent - shown_exponent,
            shown_exponent,
        }
    }

    /// The zeros between the coefficient and the point.
    pub fn padding(&self) -> i64 {
        (self.point - self.precision as i64).max(0)
    }

    pub fn length(&self) -> usize {
        let exponent = match self.shown_exponent.unsigned_abs() {
            0 => 0,
            size => 2 + count_digits(size) as usize,
        };
        usize::from(self.negative) + self.mantissa_length() + exponent
    }

    fn mantissa_length(&self) -> usize {
        match usize::try_from(self.point) {
            Ok(point) if point >= self.precision => point,
            Ok(1..) => self.precision + 1,
            _ => 2 + self.point.unsigned_abs() as usize + self.precision,
        }
    }

    /// Fills `out`, which has [`Self::length`] bytes.
    pub fn write(&self, out: &mut [u8], write_coefficient: impl FnOnce(&mut [u8])) {
        let (sign, rest) = out.split_at_mut(usize::from(self.negative));
        let (mantissa, exponent) = rest.split_at_mut(self.mantissa_length());
        sign.fill(b'-');
        match usize::try_from(self.point) {
            Ok(point) if point >= self.precision => {
                write_coefficient(&mut mantissa[..self.precision]);
                mantissa[self.precision..].fill(b'0');
            }
            Ok(point @ 1..) => {
                write_coefficient(&mut mantissa[1..]);
                mantissa.copy_within(1..=point, 0);
                mantissa[point] = b'.';
            }
            _ => {
                let (zeros, digits) = mantissa.split_at_mut(mantissa.len() - self.precision);
                zeros.fill(b'0');
                zeros[1] = b'.';
                write_coefficient(digits);
            }
        }
        if let [letter, sign, digits @ ..] = exponent {
            *letter = b'E';
            *sign = if self.shown_exponent < 0 { b'-' } else { b'+' };
            write_digits(self.shown_exponent.unsigned_abs(), digits);
        }
    }
}
