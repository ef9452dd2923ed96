//! Fast paths of the functions on numbers, for those that are held in the value word.

use std::cmp::Ordering;

use rexx_value::number::{self, fast_path};
use rexx_value::words::BLANK;
use rexx_value::{Shape, Value};

use super::conversion::is_short_hexadecimal;
use crate::call::{as_count, as_letter};
use crate::output::padded;
use crate::{Arguments, Context};

#[inline(always)]
fn only(value: &Value, test: fn(&u8) -> bool) -> Option<Value> {
    let (bytes, length) = value.to_packed()?;
    Some((length > 0 && (0..length).all(|index| test(&((bytes >> (8 * index)) as u8)))).into())
}

#[inline(always)]
fn is_number(value: &Value) -> Option<bool> {
    match value.shape() {
        Shape::Whole(_) | Shape::Decimal { .. } => Some(true),
        _ if number::unpadded(value).is_some() => Some(true),
        _ => number::is_plainly_text(value).then_some(false),
    }
}

#[inline(always)]
fn is_count(context: &Context, value: &Value) -> bool {
    let limits = context.limits();
    limits.count(value).is_some()
        || number::unpadded(value).is_some_and(|it| limits.count(&it).is_some())
}

#[inline(always)]
pub fn datatype(context: &Context, arguments: &Arguments) -> Option<Value> {
    match arguments {
        [Some(value)] => Some(if is_number(value)? { "NUM".into() } else { "CHAR".into() }),
        [Some(value), Some(option)] => match as_letter(option)? {
            b'N' => is_number(value).map(Value::from),
            b'W' if is_count(context, value) => Some(Value::ONE),
            b'W' => number::is_plainly_text(value).then_some(Value::ZERO),
            b'X' => is_short_hexadecimal(value).then_some(Value::ONE),
            b'A' => only(value, u8::is_ascii_alphanumeric),
            b'L' => only(value, u8::is_ascii_lowercase),
            b'M' => only(value, u8::is_ascii_alphabetic),
            b'U' => only(value, u8::is_ascii_uppercase),
            _ => None,
        },
        _ => None,
    }
}

#[inline(always)]
pub fn trunc(context: &Context, arguments: &Arguments) -> Option<Value> {
    match arguments {
        [Some(number)] => fast_path::to_places(context.limits(), number, &Value::ZERO, false),
        [Some(number), Some(places)] => {
            fast_path::to_places(context.limits(), number, places, false)
        }
        _ => None,
    }
}

#[inline(always)]
pub fn format(context: &Context, arguments: &Arguments) -> Option<Value> {
    let [Some(number), before, Some(after)] = arguments else { return None };
    let rounded = fast_path::to_places(context.limits(), number, after, true)?;
    let Some(before) = before else { return Some(rounded) };
    let places = as_count(0, after)?;
    let width = as_count(0, before)? + places + usize::from(places > 0);
    padded(width.checked_sub(rounded.len())?, &rounded, 0, BLANK).ok()
}

/// Of two numbers that adding 0 would leave as they are, the first unless the second is `better`.
#[inline(always)]
fn extreme(context: &Context, arguments: &Arguments, better: Ordering) -> Option<Value> {
    let [Some(first), Some(second)] = arguments else { return None };
    let limits = context.limits();
    if let (Some(left), Some(right)) = (limits.count(first), limits.count(second)) {
        return Some(if right.cmp(&left) == better { right } else { left }.into());
    }
    let order = fast_path::compare_alike(limits, second, first)
        .or_else(|| fast_path::compare(limits, second, first))?;
    fast_path::add_zero(limits, if order == better { second } else { first }, &Value::ZERO, 1)
}

#[inline(always)]
pub fn max(context: &Context, arguments: &Arguments) -> Option<Value> {
    extreme(context, arguments, Ordering::Greater)
}

#[inline(always)]
pub fn min(context: &Context, arguments: &Arguments) -> Option<Value> {
    extreme(context, arguments, Ordering::Less)
}
