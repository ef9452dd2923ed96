//! FORMAT and TRUNC.

use rexx_decimal::powers::{count_digits, write_digits};
use rexx_decimal::{Decimal, Small, exponent_for, is_plain};
use rexx_language::{Numeric, Result};

use rexx_value::words::BLANK;
use rexx_value::{Builder, Value, number, word};

use crate::call::Call;
use crate::numbers::{rounded, rounded_small};
use crate::output::{padded, scratch};

pub fn trunc(call: &Call) -> Result<Value> {
    let places = call.optional_count(1)?.unwrap_or(0);
    let small = rounded_small(call, 0)
        .and_then(|small| Value::small_decimal(in_places(small, places)?, places as u32));
    small
        .map_or_else(|| Figures::new(&rounded(call, 0)?)?.plain(0, places).map(Builder::finish), Ok)
}

/// `number` in units of its last place when it is cut or extended to `places` decimals.
#[inline(always)]
fn in_places(number: Small, places: usize) -> Option<i64> {
    if places > word::MAX_SCALE as usize {
        return None;
    }
    number.in_units(-(places as i32), Small::DIGITS)
}

pub fn format(call: &Call) -> Result<Value> {
    let (before, after) = (call.optional_count(1)?, call.optional_count(2)?);
    let Some((plain, places)) = small_format(call, after) else {
        return general_format(call, before, after);
    };
    match before {
        None => Ok(plain),
        Some(_) => aligned(call, before, plain.len() - places - usize::from(places > 0), &plain),
    }
}

/// The result before any padding, and its places, if it is a small number with no exponent.
#[inline(always)]
fn small_format(call: &Call, after: Option<usize>) -> Option<(Value, usize)> {
    if call.arguments.len() > 3 {
        return None;
    }
    let number = rounded_small(call, 0)?;
    if !number.is_plain(&call.numeric) {
        return None;
    }
    let places = after.unwrap_or(number.exponent.min(0).unsigned_abs() as usize);
    let guarded = in_places(number, places + 1)?;
    let units = (guarded + 5 * guarded.signum()) / 10;
    Some((Value::small_decimal(units, places as u32)?, places))
}

/// Pads `result`, whose sign and integer part take `used` characters, so that they take `before`.
fn aligned(call: &Call, before: Option<usize>, used: usize, result: &Value) -> Result<Value> {
    match before.unwrap_or(used).checked_sub(used) {
        Some(blanks) => padded(blanks, result, 0, BLANK),
        None => Err(call.invalid(38, 1, format_args!("at least {used} to hold the integer part"))),
    }
}

#[inline(never)]
fn general_format(call: &Call, before: Option<usize>, after: Option<usize>) -> Result<Value> {
    let number = rounded(call, 0)?;
    let (exponent_width, trigger) = (call.optional_count(3)?, call.optional_count(4)?);
    if call.arguments.len() == 1 {
        return Ok(number::from_decimal(&call.numeric, number));
    }
    let digits =
        trigger.map_or(call.numeric.digits, |trigger| trigger.try_into().unwrap_or(u32::MAX));
    let trigger = Numeric { digits, ..call.numeric };
    let starts_plain = digits > 0 && is_plain(&trigger, number.precision(), number.exponent());
    let is_exponential = |figures: &Figures| {
        exponent_width != Some(0) && (!starts_plain || figures.top > digits.into())
    };
    let exponent_of = |figures: &Figures| match is_exponential(figures) {
        true => exponent_for(call.numeric.form, figures.top - 1),
        false => 0,
    };

    let mut figures = Figures::new(&number)?;
    if let Some(after) = after {
        figures.round_to(exponent_of(&figures) - after as i64);
    }
    // Rounding may have carried into a new first digit, and so changed the exponent.
    let exponent = exponent_of(&figures);
    let places = after.unwrap_or((exponent - number.exponent()).max(0) as usize);
    let mut text = figures.plain(exponent, places)?;
    let used = text.len() - places - usize::from(places > 0);

    if exponent != 0 {
        let needed = count_digits(exponent.unsigned_abs()) as usize;
        let width = exponent_width.unwrap_or(needed);
        if width < needed {
            return Err(call.invalid(
                38,
                3,
                format_args!("at least {needed} to hold the exponent"),
            ));
        }
        text.push(if exponent < 0 { b"E-" } else { b"E+" })?;
        text.pad(b'0', width)?;
        let start = text.len() - needed;
        write_digits(exponent.unsigned_abs(), &mut text.bytes_mut()[start..]);
    } else if let (true, Some(width)) = (is_exponential(&figures), exponent_width) {
        text.pad(BLANK, width + 2)?;
    }
    aligned(call, before, used, &text.finish())
}

/// A number as characters.
struct Figures {
    negative: bool,
    digits: Vec<u8>,
    /// The power of ten just above the first digit.
    top: i64,
}

impl Figures {
    fn new(number: &Decimal) -> Result<Self> {
        let mut digits = scratch(number.precision() as usize)?;
        number.write_coefficient(&mut digits);
        Ok(Self { negative: number.is_negative(), digits, top: number.leading_exponent() + 1 })
    }

    /// Rounds to a multiple of ten to the `unit`. Trailing zeros may be left out.
    fn round_to(&mut self, unit: i64) {
        let Ok(kept) = usize::try_from(self.top - unit) else {
            return self.digits.clear();
        };
        let up = self.digits.get(kept).is_some_and(|&guard| guard >= b'5');
        self.digits.truncate(kept);
        if up {
            while self.digits.last() == Some(&b'9') {
                self.digits.pop();
            }
            match self.digits.last_mut() {
                Some(last) => *last += 1,
                None => {
                    self.digits.push(b'1');
                    self.top += 1;
                }
            }
        }
    }

    /// The number over ten to the `exponent`, cut or extended to `places` decimals.
    fn plain(&self, exponent: i64, places: usize) -> Result<Builder> {
        let point = self.top - exponent;
        let whole_length = point.max(0) as usize;
        let (whole, fraction) = self.digits.split_at(whole_length.min(self.digits.len()));
        let zeros = places.min((-point).max(0) as usize);
        let fraction = &fraction[..fraction.len().min(places - zeros)];

        let mut text = Builder::with_capacity(whole_length + places + 3)?;
        if self.negative && !(whole.is_empty() && fraction.is_empty()) {
            text.push_byte(b'-')?;
        }
        text.push(whole)?;
        text.pad(b'0', whole_length.max(1) - whole.len())?;
        if places > 0 {
            text.push_byte(b'.')?;
            text.pad(b'0', zeros)?;
            text.push(fraction)?;
            text.pad(b'0', places - zeros - fraction.len())?;
        }
        Ok(text)
    }
}
