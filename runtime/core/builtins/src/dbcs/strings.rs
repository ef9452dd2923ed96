//! Cutting, padding and splicing, by characters.

use std::ops::Range;

use rexx_language::shift::{self, IN, OUT};
use rexx_language::{Charset, Result};
use rexx_value::Value;

use super::change_case;
use super::mixed::{Character, Joiner, Mixed};
use crate::call::Call;

pub fn length(charset: Charset, call: &Call) -> Result<Value> {
    Ok(Mixed::of_argument(charset, call, 0)?.len().into())
}

pub fn substr(charset: Charset, call: &Call) -> Result<Value> {
    let (string, start) = (Mixed::of_argument(charset, call, 0)?, call.offset(1)?);
    let (length, pad) = (call.optional_count(2)?, Character::pad(charset, call, 3)?);
    match length {
        Some(length) => padded(&string, 0, start..start + length, pad),
        None => string.slice(start..usize::MAX).to_value(),
    }
}

pub fn left(charset: Charset, call: &Call) -> Result<Value> {
    let string = Mixed::of_argument(charset, call, 0)?;
    padded(&string, 0, 0..call.count(1)?, Character::pad(charset, call, 2)?)
}

pub fn right(charset: Charset, call: &Call) -> Result<Value> {
    let (string, length) = (Mixed::of_argument(charset, call, 0)?, call.count(1)?);
    let kept = string.len().saturating_sub(length)..string.len();
    padded(&string, length - kept.len(), kept, Character::pad(charset, call, 2)?)
}

pub fn center(charset: Charset, call: &Call) -> Result<Value> {
    let (string, length) = (Mixed::of_argument(charset, call, 0)?, call.count(1)?);
    let (before, cut) = (length.saturating_sub(string.len()), string.len().saturating_sub(length));
    let (before, cut) = (before / 2, cut / 2);
    padded(&string, before, cut..cut + length - before, Character::pad(charset, call, 2)?)
}

/// `before` pads, and then some characters, which are pads too where the string has run out.
fn padded(string: &Mixed, before: usize, range: Range<usize>, pad: Character) -> Result<Value> {
    let after = range.end.saturating_sub(range.start.max(string.len()));
    Joiner::new(string.charset)
        .pad(pad, before)?
        .push(&string.slice(range))?
        .pad(pad, after)?
        .finish()
}

pub fn copies(charset: Charset, call: &Call) -> Result<Value> {
    let (string, count) = (Mixed::of_argument(charset, call, 0)?, call.count(1)?);
    let mut joiner = Joiner::new(charset);
    joiner.reserve(call.value(0).len().saturating_mul(count))?;
    for _ in 0..count {
        joiner.push(&string.after(0))?;
    }
    joiner.finish()
}

pub fn reverse(_: Charset, call: &Call) -> Result<Value> {
    super::validate(call.value(0))?;
    let mut text = call.text(0).to_vec();
    text.reverse();
    for byte in text.iter_mut().filter(|byte| shift::is_shift(**byte)) {
        *byte = if *byte == OUT { IN } else { OUT };
    }
    let doubles = text.split_mut(|&byte| shift::is_shift(byte)).skip(1).step_by(2);
    doubles.flat_map(|run| run.chunks_mut(2)).for_each(<[u8]>::reverse);
    Value::try_new(&text)
}

/// By default it strips both kinds of blank.
pub fn strip(charset: Charset, call: &Call) -> Result<Value> {
    let (string, side) = (Mixed::of_argument(charset, call, 0)?, call.option(1, "BLT")?);
    let unwanted = Character::of_argument(charset, call, 2)?;
    let kept = string.trimmed(|it| unwanted.map_or(it.is_blank(charset), |that| it == that));
    match side {
        Some(b'L') => string.slice(kept.start..usize::MAX),
        Some(b'T') => string.span(0..kept.end),
        _ => string.slice(kept),
    }
    .to_value()
}

pub fn delstr(charset: Charset, call: &Call) -> Result<Value> {
    let (string, start) = (Mixed::of_argument(charset, call, 0)?, call.offset(1)?);
    without(&string, start..call.optional_count(2)?.map_or(usize::MAX, |length| start + length))
}

pub fn without(string: &Mixed, gap: Range<usize>) -> Result<Value> {
    if gap.is_empty() || gap.start >= string.len() {
        return string.after(0).to_value();
    }
    let (head, tail) = (string.before(gap.start), string.after(gap.end));
    Joiner::new(string.charset).push(&head)?.push(&tail)?.finish()
}

pub fn insert(charset: Charset, call: &Call) -> Result<Value> {
    splice(charset, call, call.optional_count(2)?.unwrap_or(0), false)
}

pub fn overlay(charset: Charset, call: &Call) -> Result<Value> {
    splice(charset, call, call.optional_offset(2)?.unwrap_or(0), true)
}

fn splice(charset: Charset, call: &Call, start: usize, overwrite: bool) -> Result<Value> {
    let (new, target) =
        (Mixed::of_argument(charset, call, 0)?, Mixed::of_argument(charset, call, 1)?);
    let length = call.optional_count(3)?.unwrap_or(new.len());
    let pad = Character::pad(charset, call, 4)?;
    let (head, tail) = match overwrite && length > 0 {
        true => (target.before(start), target.after(start + length)),
        false => (target.span(0..start), target.after(start)),
    };
    let mut joiner = Joiner::new(charset);
    joiner.push(&head)?.pad(pad, start.saturating_sub(target.len()))?;
    joiner.push(&new.slice(0..length))?.pad(pad, length.saturating_sub(new.len()))?;
    joiner.push(&tail)?.finish()
}

pub fn upper(charset: Charset, call: &Call) -> Result<Value> {
    change_part(charset, call, u8::to_ascii_uppercase)
}

pub fn lower(charset: Charset, call: &Call) -> Result<Value> {
    change_part(charset, call, u8::to_ascii_lowercase)
}

fn change_part(charset: Charset, call: &Call, change: fn(&u8) -> u8) -> Result<Value> {
    let (string, start) = (Mixed::of_argument(charset, call, 0)?, call.optional_offset(1)?);
    let changed = Mixed::new(charset, &change_case(call.value(0), change)?)?;
    let start = start.unwrap_or(0);
    let end = call.optional_count(2)?.map_or(usize::MAX, |length| start + length);
    let mut joiner = Joiner::new(charset);
    joiner.push(&string.span(0..start))?.push(&changed.span(start..end))?;
    joiner.push(&string.after(end))?.finish()
}
