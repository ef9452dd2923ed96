//! The arguments of one call, and their checks. Indexes count from 0; messages count from 1.

use std::borrow::Cow;
use std::fmt::Display;

use rexx_decimal::Decimal;
use rexx_language::{Error, ErrorCode, Numeric, Quoted, Result};
use rexx_value::words::BLANK;
use rexx_value::{Scratch, Text, Value, View, number};

use crate::Arguments;

pub struct Call<'a> {
    pub name: &'static str,
    pub arguments: &'a Arguments,
    pub numeric: Numeric,
}

/// Greater counts are read as this one: it is beyond any string, yet sums of it cannot overflow.
const HUGE: i64 = 1 << 40;

/// A whole number from `least` on, if it is one at any DIGITS.
#[inline(always)]
pub fn as_count(least: i64, value: &Value) -> Option<usize> {
    let number = value.as_small_whole()?;
    (least..=999_999_999).contains(&number).then_some(number as usize)
}

#[inline(always)]
pub fn as_character(value: &Value) -> Option<u8> {
    match (value.as_packed(), value.as_small_whole()) {
        (Some((byte, 1)), _) => Some(byte as u8),
        (_, Some(digit @ 0..=9)) => Some(b'0' + digit as u8),
        _ => None,
    }
}

/// The first letter of an option, in upper case.
#[inline(always)]
pub fn as_letter(value: &Value) -> Option<u8> {
    let bytes = value.as_packed().map(|(bytes, _)| bytes);
    Some((bytes.or_else(|| value.ready_view().map(View::first_eight))? as u8).to_ascii_uppercase())
}

impl<'a> Call<'a> {
    /// Runs `rare` out of line on a copy, so that the usual case can keep the call in registers.
    #[inline(always)]
    pub fn aside<T>(&self, rare: impl FnOnce(&Self) -> T) -> T {
        #[cold]
        #[inline(never)]
        fn run<'a, T>(
            name: &'static str,
            arguments: &'a Arguments,
            numeric: Numeric,
            rare: impl FnOnce(&Call<'a>) -> T,
        ) -> T {
            rare(&Call { name, arguments, numeric })
        }
        run(self.name, self.arguments, self.numeric, rare)
    }

    #[inline(always)]
    pub fn optional(&self, index: usize) -> Option<&'a Value> {
        self.arguments.get(index)?.as_ref()
    }

    /// The null string, if it is omitted.
    #[inline(always)]
    pub fn value(&self, index: usize) -> &'a Value {
        self.optional(index).unwrap_or(const { &Value::EMPTY })
    }

    #[inline(always)]
    pub fn text(&self, index: usize) -> Text<'a> {
        self.value(index).text()
    }

    #[inline(always)]
    pub fn view<'s>(&self, index: usize, scratch: &'s mut Scratch) -> View<'s>
    where
        'a: 's,
    {
        self.value(index).view(scratch)
    }

    /// The precision of whole-number arguments, which a low NUMERIC DIGITS does not reduce.
    #[inline]
    pub fn whole_digits(&self) -> u32 {
        self.numeric.digits.max(Numeric::DEFAULT_DIGITS)
    }

    #[inline]
    pub fn whole(&self, index: usize) -> Result<i64> {
        let numeric = Numeric { digits: self.whole_digits(), ..self.numeric };
        number::whole(&numeric, self.value(index)).ok_or_else(|| self.not_whole(index))
    }

    /// Zero or more.
    #[inline(always)]
    pub fn count(&self, index: usize) -> Result<usize> {
        self.at_least(0, index)
    }

    #[inline(always)]
    pub fn optional_count(&self, index: usize) -> Result<Option<usize>> {
        if self.optional(index).is_some() { self.count(index).map(Some) } else { Ok(None) }
    }

    /// A position, which the program counts from 1, as an offset from 0.
    #[inline(always)]
    pub fn offset(&self, index: usize) -> Result<usize> {
        Ok(self.at_least(1, index)? - 1)
    }

    #[inline(always)]
    pub fn optional_offset(&self, index: usize) -> Result<Option<usize>> {
        if self.optional(index).is_some() { self.offset(index).map(Some) } else { Ok(None) }
    }

    #[inline(always)]
    fn at_least(&self, least: i64, index: usize) -> Result<usize> {
        match as_count(least, self.value(index)) {
            Some(count) => Ok(count),
            None => self.aside(move |call| call.unusual_count(least, index)),
        }
    }

    #[cold]
    fn unusual_count(&self, least: i64, index: usize) -> Result<usize> {
        match self.whole(index)? {
            number if number >= least => {
                Ok(usize::try_from(number.min(HUGE)).unwrap_or(usize::MAX))
            }
            _ if least == 0 => Err(self.negative(index)),
            _ => Err(self.invalid(14, index, "positive")),
        }
    }

    #[inline(always)]
    pub fn character(&self, index: usize) -> Result<Option<u8>> {
        let Some(value) = self.optional(index) else { return Ok(None) };
        match as_character(value) {
            Some(byte) => Ok(Some(byte)),
            _ => Err(self.aside(move |call| call.invalid(23, index, "a single character"))),
        }
    }

    #[inline(always)]
    pub fn pad(&self, index: usize) -> Result<u8> {
        Ok(self.character(index)?.unwrap_or(BLANK))
    }

    /// The first letter, in upper case, which must be one of `letters`.
    #[inline(always)]
    pub fn option(&self, index: usize, letters: &str) -> Result<Option<u8>> {
        let Some(value) = self.optional(index) else { return Ok(None) };
        let first = value.as_packed().map_or_else(|| value.text()[0], |(bytes, _)| bytes as u8);
        let letter = first.to_ascii_uppercase();
        let known = letters.bytes().fold(0_u32, |known, letter| known | 1 << (letter - b'A'));
        if letter.is_ascii_uppercase() && known >> (letter - b'A') & 1 != 0 {
            return Ok(Some(letter));
        }
        Err(self.aside(move |call| {
            call.invalid(28, index, format_args!("an option that starts with one of {letters}"))
        }))
    }

    pub fn decimal(&self, index: usize) -> Result<Cow<'a, Decimal>> {
        number::to_decimal(self.numeric.blanks, self.value(index))
            .ok_or_else(|| self.invalid(11, index, "a number"))
    }

    #[cold]
    pub fn not_whole(&self, index: usize) -> Error {
        self.invalid(12, index, "a whole number")
    }

    #[cold]
    pub fn negative(&self, index: usize) -> Error {
        self.invalid(13, index, "zero or positive")
    }

    #[cold]
    pub fn missing(&self, index: usize) -> Error {
        self.error(5, format_args!("argument {} cannot be omitted here", index + 1))
    }

    #[cold]
    pub fn invalid(&self, subcode: u8, index: usize, wanted: impl Display) -> Error {
        let (number, text) = (index + 1, self.text(index));
        self.error(
            subcode,
            format_args!("argument {number} must be {wanted}, but is {}", Quoted(&text)),
        )
    }

    /// Error 40, in a sentence that starts with the function's name.
    #[cold]
    pub fn error(&self, subcode: u8, rest: impl Display) -> Error {
        ErrorCode::IncorrectCall.with(subcode, format!("{} {rest}", self.name))
    }
}
