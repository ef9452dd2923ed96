//! Boxing and unboxing: values as numbers, and results as values.

use std::borrow::Cow;

use rexx_decimal::powers::TEN;
use rexx_decimal::{Decimal, Numeral, Small, Wide, is_plain};
use rexx_language::{Blanks, Dialect, Form, Numeric, Whitespace};

use crate::words::BLANK;
use crate::{Alias, Scratch, Shape, Value, View, block, word};

/// A longer text is most likely a long number, which should not be scanned twice.
const LONGEST_FIELD: usize = 20;

/// The number, if it is in one of the word's number forms.
#[inline(always)]
fn in_word(value: &Value) -> Option<Small> {
    if !value.is_immediate() {
        return None;
    }
    match value.shape() {
        Shape::Whole(number) => Some(Small::new(number, 0)),
        Shape::Decimal { coefficient, scale } => Some(Small::new(coefficient, -(scale as i32))),
        Shape::Long(_) | Shape::Text => None,
    }
}

/// The number, if it is in one of the word's number forms or is a string of a modest length.
#[inline(always)]
pub fn to_small(value: &Value) -> Option<Small> {
    #[inline(never)]
    fn scanned(value: &Value) -> Option<Small> {
        if let Some(whole) = unpadded(value) {
            return in_word(&whole);
        }
        if !matches!(value.shape(), Shape::Text) || value.len() > LONGEST_FIELD {
            return None;
        }
        Small::from_numeral(&Numeral::scan(&value.text())?)
    }
    in_word(value).or_else(|| scanned(value))
}

/// Reads blanks and then digits, such as `007` or `  42`, all at once.
#[inline(always)]
fn padded_digits(bytes: u64, length: usize) -> Option<i64> {
    let blanks = (bytes ^ u64::from_ne_bytes([BLANK; 8])).trailing_zeros() as usize / 8;
    word::packed_digits(bytes >> (8 * blanks), length - blanks)
}

/// The number that a field such as `007`, `  42` or ` -012.50 ` holds, in the word's own form.
#[inline(always)]
pub fn unpadded(value: &Value) -> Option<Value> {
    #[inline(never)]
    fn trimmed(value: Alias) -> Option<Value> {
        let scratch = &mut Scratch::default();
        let text =
            value.ready_view().or_else(|| value.is_immediate().then(|| value.view(scratch)))?;
        let text = text.to(text.length_without(BLANK));
        let text = text.from(text.skip(0, BLANK));
        let first = *text.first().filter(|&&first| first <= b'9' && text.len() <= LONGEST_FIELD)?;
        let digits = text.from(usize::from(matches!(first, b'-' | b'+')));
        let whole = match digits.len() {
            length @ ..=8 => word::packed_digits(digits.first_eight(), length),
            _ => word::long_digits(&digits),
        };
        // The zero before a period stays.
        let decimal = || {
            in_word(&Value::immediate(
                digits.from(digits.skip(0, b'0').min(digits.seek(0, b'.').checked_sub(1)?)),
            )?)
        };
        let size = whole.map(|size| Small::new(size, 0)).or_else(decimal);
        // A minus after the sign or the zeros, as in `--1` or `0-1`, makes it no number.
        let size = size.filter(|size| size.coefficient >= 0)?;
        Some(Value::from_units(
            if first == b'-' { -size.coefficient } else { size.coefficient },
            size.exponent.unsigned_abs(),
        ))
    }
    /// The commonest fields on the heap: only digits, or blanks and then a short number.
    #[inline(never)]
    fn right_aligned(value: Alias) -> Option<Value> {
        let usual = |text: View| match text[0] {
            BLANK => {
                let number = text.from(text.block(0).matches(BLANK).trailing_ones() as usize);
                Value::from_packed_number(number.first_eight(), number.len().min(9))
            }
            _ if text.len() == 8 => Value::from_packed_number(text.first_eight(), 8),
            _ => word::long_digits(&text).map(|number| Value::from_units(number, 0)),
        };
        value.ready_view().and_then(usual).or_else(|| trimmed(value.alias()))
    }
    match value.as_packed() {
        Some((bytes, _)) if bytes as u8 > b'9' => None,
        Some((bytes, length)) => padded_digits(bytes, length)
            .map(|number| Value::from_units(number, 0))
            .or_else(|| trimmed(value.alias())),
        None if value.is_immediate() => None,
        None if value.ready_view()?[0] > b'9' => None,
        None => right_aligned(value.alias()),
    }
}

/// A constant of the program. One that is written as a long result would be is held as one, so that
/// arithmetic does not scan it each time.
pub fn constant(text: &[u8]) -> Value {
    let as_result = || {
        let digits = u16::try_from(text.len()).ok().filter(|&length| length > 16)?.into();
        let numeric = Numeric { digits, ..Numeric::new(Dialect::default()) };
        let result = from_decimal(&numeric, Decimal::parse(text)?.settled(&numeric).ok()?);
        (*result.text() == *text).then_some(result)
    };
    as_result().unwrap_or_else(|| Value::new(text))
}

/// A number such as `.5` in the word's own form, which has the same digits for arithmetic.
pub fn as_operand(value: &Value) -> Option<Value> {
    let number = Small::from_numeral(&Numeral::scan(&value.text())?)?;
    Value::small_decimal(number.coefficient, u32::try_from(-number.exponent).ok()?)
}

/// The same for a comparison, to which `1E6` is no different from `1000000`.
pub fn as_comparand(value: &Value) -> Option<Value> {
    as_operand(value).or_else(|| {
        let number = to_small(value)?;
        let scale = i64::try_from(*TEN.get(usize::try_from(number.exponent).ok()?)?).ok()?;
        Value::small_whole(number.coefficient.checked_mul(scale)?)
    })
}

/// The number, if it has at most 38 digits and is not held as a long string.
#[inline(always)]
pub(super) fn to_wide(value: &Value) -> Option<Wide> {
    match value.shape() {
        Shape::Long(decimal) => decimal.to_wide(),
        _ => to_small(value).map(Wide::from),
    }
}

/// The number, with all of its digits.
#[inline]
pub fn to_decimal(blanks: impl Blanks, value: &Value) -> Option<Cow<'_, Decimal>> {
    Some(match value.shape() {
        Shape::Long(decimal) => Cow::Borrowed(decimal),
        Shape::Text => Cow::Owned(scan(blanks, &value.text())?.into()),
        Shape::Whole(_) | Shape::Decimal { .. } => Cow::Owned(in_word(value)?.into()),
    })
}

#[inline]
pub fn is_number(blanks: impl Blanks, value: &Value) -> bool {
    !matches!(value.shape(), Shape::Text)
        || !is_plainly_text(value) && scan(blanks, &value.text()).is_some()
}

/// The fast paths know only the space, and leave a number with other blanks to this.
#[inline]
fn scan(blanks: impl Blanks, text: &[u8]) -> Option<Numeral<'_>> {
    #[cold]
    fn amid_whitespace(text: &[u8]) -> Option<Numeral<'_>> {
        Numeral::scan_amid(Whitespace, text)
    }
    Numeral::scan(text).or_else(|| blanks.has_controls().then(|| amid_whitespace(text))?)
}

/// Whether a glance at its start shows that it is no number.
#[inline(always)]
pub fn is_plainly_text(value: &Value) -> bool {
    #[inline(never)]
    fn has_stray_byte(value: &Value) -> bool {
        let scratch = &mut Scratch::default();
        let text = value.view(scratch);
        let block = text.block(0);
        let stray = block
            .select(|byte| (byte > b'9') & (byte | 0x20 != b'e') | (byte == b'/') | (byte == b','));
        let after_digit = block.select(|byte| byte.is_ascii_digit()) << 1;
        (stray | after_digit & block.matches(b'-')) & block::first(text.len()) != 0
    }
    let first = match (value.as_packed(), value.ready_view()) {
        (Some((_, 0)), _) => return true,
        (Some((bytes, _)), _) => bytes as u8,
        (_, Some(text)) => text.first_eight() as u8,
        _ => return false,
    };
    first > b'9' || has_stray_byte(value)
}

/// A rounded result, if its text has one of the word's number forms.
#[inline(always)]
pub fn from_small(numeric: &Numeric, result: Small) -> Option<Value> {
    if !result.is_plain(numeric) {
        return None;
    }
    match result.exponent {
        ..=0 => Value::small_decimal(result.coefficient, result.exponent.unsigned_abs()),
        zeros => {
            let scale = i64::try_from(*TEN.get(zeros as usize)?).ok()?;
            Value::small_whole(result.coefficient.checked_mul(scale)?)
        }
    }
}

/// A rounded result, unless its exponent is out of range.
#[inline(always)]
pub(super) fn from_wide(numeric: &Numeric, result: Wide) -> Option<Value> {
    #[inline(never)]
    fn unsettled(numeric: &Numeric, result: Wide) -> Option<Value> {
        let result = Decimal::from(result);
        let (precision, exponent) = (result.precision(), result.exponent());
        // Such as `1.234E+9`, which needs no zeros added and is too long for a word.
        let is_scientific = numeric.form == Form::Scientific
            && precision >= 4
            && exponent.abs() <= Small::MAX_EXPONENT.into()
            && !is_plain(numeric, precision, exponent);
        if is_scientific {
            return Some(Value::unprinted(result, *numeric));
        }
        Some(from_decimal(numeric, result.settled(numeric).ok()?))
    }
    if !result.is_settled(numeric) {
        return unsettled(numeric, result);
    }
    let small = result.to_small().and_then(|small| from_small(numeric, small));
    Some(small.unwrap_or_else(|| Value::unprinted(result.into(), *numeric)))
}

/// A result that [`Decimal::settled`] has passed under the same settings.
pub fn from_decimal(numeric: &Numeric, result: Decimal) -> Value {
    if let Some(value) = result.to_small().and_then(|small| from_small(numeric, small)) {
        return value;
    }
    if result.precision() > word::MAX_SHORT as i64 {
        return Value::unprinted(result, *numeric);
    }
    let mut short = [0; word::MAX_SHORT];
    match short.get_mut(..result.text_length(numeric)) {
        Some(text) => {
            result.write_text(numeric, text);
            Value::new(text)
        }
        None => Value::unprinted(result, *numeric),
    }
}
