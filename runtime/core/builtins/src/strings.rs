//! Cutting, padding and splicing strings.

use std::ops::Range;

use rexx_language::Result;
use rexx_value::{Scratch, Value};

use crate::call::Call;
use crate::output::{filled, padded, put};

#[inline]
pub fn length(call: &Call) -> Result<Value> {
    Ok(call.value(0).len().into())
}

#[inline]
pub fn substr(call: &Call) -> Result<Value> {
    let (string, start) = (call.value(0), call.offset(1)?);
    let length = call.optional_count(2)?;
    let length = length.unwrap_or_else(|| string.len().saturating_sub(start));
    piece(string, start, length, call.pad(3)?)
}

#[inline]
pub fn left(call: &Call) -> Result<Value> {
    piece(call.value(0), 0, call.count(1)?, call.pad(2)?)
}

#[inline(always)]
fn piece(string: &Value, start: usize, length: usize, pad: u8) -> Result<Value> {
    let end = string.len();
    if start + length <= end {
        return Ok(string.substring(start..start + length));
    }
    if start == 0 {
        return padded(0, string, length - end, pad);
    }
    let start = start.min(end);
    padded(0, &string.substring(start..end), length - (end - start), pad)
}

#[inline]
pub fn right(call: &Call) -> Result<Value> {
    let (string, length, pad) = (call.value(0), call.count(1)?, call.pad(2)?);
    let end = string.len();
    match end.checked_sub(length) {
        Some(start) => Ok(string.substring(start..end)),
        None => padded(length - end, string, 0, pad),
    }
}

pub fn center(call: &Call) -> Result<Value> {
    let (string, length, pad) = (call.value(0), call.count(1)?, call.pad(2)?);
    let difference = string.len().abs_diff(length);
    let before = difference / 2;
    if length <= string.len() {
        return Ok(string.substring(before..before + length));
    }
    padded(before, string, difference - before, pad)
}

pub fn copies(call: &Call) -> Result<Value> {
    let text = call.text(0);
    let length = text.len().saturating_mul(call.count(1)?);
    filled(length, text.first().copied().unwrap_or(0), |out| {
        if text.len() > 1 {
            put(out, &text);
            let mut done = text.len();
            while done < length {
                out.copy_within(..done.min(length - done), done);
                done *= 2;
            }
        }
    })
}

pub fn reverse(call: &Call) -> Result<Value> {
    if let Some((bytes, length @ 1..)) = call.value(0).to_packed() {
        return Ok(Value::from_packed(bytes.swap_bytes() >> (64 - 8 * length), length));
    }
    let text = call.text(0);
    filled(text.len(), 0, |out| {
        for (to, from) in out.iter_mut().zip(text.iter().rev()) {
            *to = *from;
        }
    })
}

#[inline]
pub fn strip(call: &Call) -> Result<Value> {
    let (side, unwanted) = (call.option(1, "BLT")?, call.pad(2)?);
    let scratch = &mut Scratch::default();
    let text = call.view(0, scratch);
    let end = if side == Some(b'L') { text.len() } else { text.length_without(unwanted) };
    let leads = side != Some(b'T') && text.first() == Some(&unwanted);
    let start = if leads { text.to(end).skip(0, unwanted) } else { 0 };
    let string = call.value(0);
    Ok(if end - start == text.len() { string.clone() } else { string.substring(start..end) })
}

pub fn delstr(call: &Call) -> Result<Value> {
    let (string, start) = (call.value(0), call.offset(1)?);
    let end = call.optional_count(2)?.map_or(usize::MAX, |length| start + length);
    without(string, start.min(string.len())..end.min(string.len()))
}

/// `string` with the bytes in `gap` taken out.
pub fn without(string: &Value, gap: Range<usize>) -> Result<Value> {
    let text = string.text();
    if gap.end == text.len() {
        return Ok(string.substring(0..gap.start));
    }
    if gap.start == 0 {
        return Ok(string.substring(gap.end..text.len()));
    }
    Value::compose(text.len() - gap.len(), |room| {
        room.put(&text[..gap.start]);
        room.put(&text[gap.end..]);
    })
}

pub fn insert(call: &Call) -> Result<Value> {
    splice(call, call.optional_count(2)?.unwrap_or(0), false)
}

pub fn overlay(call: &Call) -> Result<Value> {
    splice(call, call.optional_offset(2)?.unwrap_or(0), true)
}

#[inline(always)]
fn splice(call: &Call, start: usize, overwrite: bool) -> Result<Value> {
    let [first, second] = &mut <[Scratch; 2]>::default();
    let (new, target) = (call.view(0, first), call.view(1, second));
    let length = call.optional_count(3)?.unwrap_or(new.len());
    let (end, pad) = (start + length, call.pad(4)?);
    let tail = target.from(if overwrite { end } else { start });
    Value::compose(
        end + tail.len(),
        #[inline(always)]
        |room| {
            room.put_field(target, start, pad);
            room.put_field(new, length, pad);
            room.put_view(tail);
        },
    )
}
