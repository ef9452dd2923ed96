//! DATE.

use rexx_decimal::powers::eight_digits;
use rexx_language::{Dialect, Result};
use rexx_value::Value;

use crate::calendar::{
    self, Date, MICROSECONDS, MONTHS, WEEKDAYS, field, signed_field, without_leading_zeros,
};
use crate::call::{Call, as_letter};
use crate::{Arguments, Caller, Context};

/// The letter of a format, and what stands between its fields.
#[derive(Clone, Copy)]
struct Format {
    letter: u8,
    separator: Option<u8>,
}

pub fn date(caller: &mut dyn Caller, call: &Call) -> Result<Value> {
    let converting = call.optional(1).is_some();
    let is_regina = caller.context().dialect == Dialect::Regina;
    let letters = if converting && !is_regina { "BDEIMNOSTUW" } else { "BCDEIJMNOSTUW" };
    let output = Format::read(call, 0, 3, letters)?;
    let input = Format::read(call, 2, 4, "BCDEIJNOSTU")?;
    if !converting {
        if call.optional(2).or(call.optional(4)).is_some() && !is_regina {
            return Err(call.missing(1));
        }
        return Ok(match output.letter {
            b'T' => calendar::instant(caller).div_euclid(MICROSECONDS).into(),
            _ => output.write(calendar::today(caller)?),
        });
    }
    // These formats give the whole year, so they need no look at the clock.
    let this_year =
        if b"BINST".contains(&input.letter) { 0 } else { calendar::today(caller)?.year };
    let text = call.text(1);
    let date = match input.letter {
        // Regina counts on into other years.
        b'D' if is_regina => call
            .whole(1)
            .ok()
            .and_then(|day| Date::from_base((Date::new_year(this_year) - 1).checked_add(day)?)),
        b'B' | b'N' if is_regina => input.parse(without_leading_zeros(&text), this_year),
        // Regina's window of a hundred years starts a year later.
        b'E' | b'O' | b'U' => input.parse(&text, this_year + i64::from(is_regina)),
        _ => input.parse(&text, this_year),
    };
    let date = date.ok_or_else(|| {
        call.invalid(19, 1, format_args!("a date in format {}", char::from(input.letter)))
    })?;
    Ok(output.write(date))
}

/// `letter` is one of DATE's formats.
pub fn format_date(letter: u8, date: Date) -> Value {
    Format::usual(letter).write(date)
}

/// The fast path: from a base date or a standard date, both of which are whole numbers.
#[inline(always)]
pub fn convert(_: &Context, arguments: &Arguments) -> Option<Value> {
    let [output, Some(date), Some(input)] = arguments else { return None };
    let number = date.as_small_whole()?;
    let date = match as_letter(input)? {
        b'B' => Date::from_base(number)?,
        b'S' if number >= 10_000_000 => {
            Date::new(number / 10_000, number / 100 % 100, number % 100)?
        }
        _ => return None,
    };
    match output.as_ref().map_or(Some(b'N'), as_letter)? {
        b'B' => Some(date.base().into()),
        b'S' if date.year >= 1000 => {
            Some((date.year * 10_000 + date.month * 100 + date.day).into())
        }
        letter @ (b'D' | b'E' | b'I' | b'M' | b'N' | b'O' | b'U' | b'W') => {
            Some(Format::usual(letter).write(date))
        }
        _ => None,
    }
}

impl Format {
    fn usual(letter: u8) -> Self {
        let separator = match letter {
            b'E' | b'O' | b'U' => Some(b'/'),
            b'I' => Some(b'-'),
            b'N' => Some(b' '),
            _ => None,
        };
        Self { letter, separator }
    }

    fn read(
        call: &Call,
        letter_index: usize,
        separator_index: usize,
        letters: &str,
    ) -> Result<Self> {
        let letter = call.option(letter_index, letters)?.unwrap_or(b'N');
        let usual = Self::usual(letter).separator;
        let Some(separator) = call.optional(separator_index) else {
            return Ok(Self { letter, separator: usual });
        };
        if usual.is_none() && letter != b'S' {
            return Err(
                call.error(44, format_args!("format {} takes no separator", char::from(letter)))
            );
        }
        match *separator.text() {
            [] => Ok(Self { letter, separator: None }),
            [byte] if !byte.is_ascii_alphanumeric() => Ok(Self { letter, separator: Some(byte) }),
            _ => Err(call.invalid(
                43,
                separator_index,
                "null, or one character that is no letter or digit",
            )),
        }
    }

    fn write(self, date: Date) -> Value {
        let Date { year, month, day } = date;
        let month_name = MONTHS[month as usize - 1];
        let short_year = year % 100;
        let fields: &[(i64, usize)] = match self.letter {
            b'B' => return date.base().into(),
            b'C' => return (date.base() - Date::new_year(year - short_year) + 1).into(),
            b'D' => return date.day_of_year().into(),
            b'M' => return month_name.into(),
            b'T' => return calendar::ticks(date, 0).into(),
            b'W' => return WEEKDAYS[date.base() as usize % 7].into(),
            b'J' => &[(short_year, 2), (date.day_of_year(), 3)],
            b'E' => &[(day, 2), (month, 2), (short_year, 2)],
            b'O' => &[(short_year, 2), (month, 2), (day, 2)],
            b'U' => &[(month, 2), (day, 2), (short_year, 2)],
            b'N' => &[(day, 1 + usize::from(day > 9)), (month, 3), (year, 4)],
            _ => &[(year, 4), (month, 2), (day, 2)],
        };
        let (mut text, mut length) = (0_u128, 0);
        let mut add = |bytes: u64, width: usize| {
            text |= u128::from(bytes) << (8 * length);
            length += width;
        };
        for (index, &(number, width)) in fields.iter().enumerate() {
            if let (1.., Some(separator)) = (index, self.separator) {
                add(separator.into(), 1);
            }
            match (self.letter, index, month_name.as_bytes()) {
                (b'N', 1, &[a, b, c, ..]) => add(u32::from_le_bytes([a, b, c, 0]).into(), width),
                _ => add(eight_digits(number as u64) >> (64 - 8 * width), width),
            }
        }
        Value::from_sixteen(text, length)
    }

    /// Only the very text that [`Self::write`] would give is a date.
    fn parse(self, text: &[u8], this_year: i64) -> Option<Date> {
        // A year of two digits lies from 50 years back to 49 ahead.
        let windowed =
            |digits| Some(this_year - 50 + (field(digits)? - (this_year - 50)).rem_euclid(100));
        let nth_day = |year, digits| Date::from_base(Date::new_year(year) + field(digits)? - 1);
        let bare: Vec<u8> =
            text.iter().copied().filter(|&byte| Some(byte) != self.separator).collect();
        // The fields, given the widths of the last two.
        let split = |second: usize, third: usize| {
            let (first, rest) = bare.split_at(bare.len().checked_sub(second + third)?);
            Some((first, &rest[..second], &rest[second..]))
        };
        let date = match self.letter {
            b'T' => return Some(calendar::local(signed_field(text)?)?.0),
            b'B' => Date::from_base(field(text)?),
            b'C' => nth_day(this_year - this_year % 100, text),
            b'D' => nth_day(this_year, text),
            b'J' => split(3, 0).and_then(|(year, day, _)| nth_day(windowed(year)?, day)),
            b'N' => split(3, 4).and_then(|(day, name, year)| {
                let month = MONTHS.iter().position(|month| month.as_bytes().starts_with(name))?;
                Date::new(field(year)?, month as i64 + 1, field(day)?)
            }),
            letter => split(2, 2).and_then(|(first, second, third)| match letter {
                b'E' => Date::new(windowed(third)?, field(second)?, field(first)?),
                b'O' => Date::new(windowed(first)?, field(second)?, field(third)?),
                b'U' => Date::new(windowed(third)?, field(first)?, field(second)?),
                _ => Date::new(field(first)?, field(second)?, field(third)?),
            }),
        };
        date.filter(|&date| *self.write(date).text() == *text)
    }
}
