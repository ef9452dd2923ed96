//! Fast paths of the functions that cut and fill fields.

use rexx_language::Space;
use rexx_value::word::MAX_SHORT;
use rexx_value::words::BLANK;
use rexx_value::{Alias, Field, Room, Scratch, Value};

use crate::call::{as_character, as_count, as_letter};
use crate::{Arguments, Context};

/// The string, width and pad of LEFT or RIGHT, if the width is not 0.
#[inline(always)]
fn field(arguments: &Arguments) -> Option<(&Value, usize, u8)> {
    let (string, width, pad) = match arguments {
        [Some(string), Some(width)] => (string, width, BLANK),
        [Some(string), Some(width), Some(pad)] => (string, width, as_character(pad)?),
        _ => return None,
    };
    Some((string, as_count(1, width)?, pad))
}

/// `skipped` is as in [`Field`].
#[inline(never)]
fn filled(string: Alias, skipped: Option<u16>, width: u8, pad: u8) -> Value {
    Field { width, pad, skipped }.apply(&string)
}

#[inline(always)]
pub fn left(_: &Context, arguments: &Arguments) -> Option<Value> {
    let (string, width, pad) = field(arguments)?;
    if string.ready_view().is_some_and(|text| width <= text.len()) {
        return Some(string.substring(0..width));
    }
    Some(match string.as_packed() {
        Some((bytes, length)) if width <= MAX_SHORT => {
            Value::from_packed(bytes | u64::from_ne_bytes([pad; 8]) << (8 * length), width)
        }
        _ => filled(string.alias(), Some(0), width.try_into().ok()?, pad),
    })
}

#[inline(always)]
pub fn right(_: &Context, arguments: &Arguments) -> Option<Value> {
    let (string, width, pad) = field(arguments)?;
    if let Some(text) = string.ready_view().filter(|text| width <= text.len()) {
        return Some(string.substring(text.len() - width..text.len()));
    }
    let Some((bytes, length)) = (width <= MAX_SHORT).then(|| string.to_packed()).flatten() else {
        return Some(filled(string.alias(), None, width.try_into().ok()?, pad));
    };
    // The text goes to the top of a word of pads, and the result is the top of that.
    let pads = u64::from_ne_bytes([pad; 8]) >> (8 * length);
    let word = bytes << 8 << (56 - 8 * length) | pads;
    Some(Value::from_packed(word >> (64 - 8 * width), width))
}

#[inline(always)]
pub fn strip(_: &Context, arguments: &Arguments) -> Option<Value> {
    let side = |option: &Option<Value>| option.as_ref().map_or(Some(b'B'), as_letter);
    let (string, side, unwanted) = match arguments {
        [Some(string)] => (string, b'B', BLANK),
        [Some(string), option] => (string, side(option)?, BLANK),
        [Some(string), option, Some(byte)] => (string, side(option)?, as_character(byte)?),
        _ => return None,
    };
    let (leading, trailing) = match side {
        b'B' => (true, true),
        b'L' => (true, false),
        b'T' => (false, true),
        _ => return None,
    };
    if let Some(text) = string.ready_view() {
        let end = if trailing { text.length_without(unwanted) } else { text.len() };
        let start = if leading && text[0] == unwanted { text.to(end).skip(0, unwanted) } else { 0 };
        return Some(if end - start == text.len() {
            string.clone()
        } else {
            string.substring(start..end)
        });
    }
    let Some((bytes, length)) = string.as_packed() else {
        return (unwanted == BLANK).then(|| string.clone());
    };
    let others = (bytes ^ u64::from_ne_bytes([unwanted; 8])) & !(u64::MAX << (8 * length));
    let Some(last) = others.checked_ilog2() else { return Some(Value::EMPTY) };
    let start = if leading { others.trailing_zeros() as usize / 8 } else { 0 };
    let end = if trailing { last as usize / 8 + 1 } else { length };
    Some(Value::from_packed(bytes >> (8 * start), end - start))
}

#[inline(always)]
pub fn substr(_: &Context, arguments: &Arguments) -> Option<Value> {
    let (string, start, length, pad) = match arguments {
        [Some(string), Some(start)] => (string, start, None, BLANK),
        [Some(string), Some(start), Some(length)] => {
            (string, start, Some(as_count(0, length)?), BLANK)
        }
        [Some(string), Some(start), Some(length), Some(pad)] => {
            (string, start, Some(as_count(0, length)?), as_character(pad)?)
        }
        _ => return None,
    };
    let start = as_count(1, start)? - 1;
    let inside = |have: usize| {
        let end = length.map_or(have, |length| start + length);
        (start < have && end <= have).then_some(start..end)
    };
    if let Some(range) = string.ready_view().and_then(|text| inside(text.len())) {
        return Some(string.substring(range));
    }
    match string.as_packed().and_then(|(bytes, have)| Some((bytes, inside(have)?))) {
        Some((bytes, range)) => Some(Value::from_packed(bytes >> (8 * range.start), range.len())),
        None => {
            let width = length?.try_into().ok().filter(|&width| width > 0)?;
            Some(filled(string.alias(), Some(start.try_into().ok()?), width, pad))
        }
    }
}

#[inline(always)]
pub fn length(_: &Context, arguments: &Arguments) -> Option<Value> {
    let [Some(string)] = arguments else { return None };
    let length = string.ready_view().map(|text| text.len());
    length.or_else(|| string.is_immediate().then(|| string.len())).map(Value::from)
}

#[inline(always)]
pub fn copies(_: &Context, arguments: &Arguments) -> Option<Value> {
    let [Some(string), Some(count)] = arguments else { return None };
    let (byte, count) = (as_character(string)?, as_count(0, count)?);
    if count <= MAX_SHORT {
        return Some(Value::from_packed(u64::from_ne_bytes([byte; 8]), count));
    }
    Value::compose(count, |room| room.repeat(byte, count)).ok()
}

/// Into a short string, as when a comma is put into an amount.
#[inline(always)]
pub fn insert(_: &Context, arguments: &Arguments) -> Option<Value> {
    let [Some(new), Some(target), Some(kept)] = arguments else { return None };
    let ((new, extra), (target, length)) = (new.to_packed()?, target.to_eight()?);
    let kept = as_count(0, kept).filter(|&kept| kept <= length)?;
    let (new, target) = (u128::from(new), u128::from(target));
    let (front, back) = (target & !(u128::MAX << (8 * kept)), target >> (8 * kept));
    Some(Value::from_sixteen(front | (new | back << (8 * extra)) << (8 * kept), length + extra))
}

#[inline(always)]
pub fn reverse(_: &Context, arguments: &Arguments) -> Option<Value> {
    let [Some(string)] = arguments else { return None };
    let text = string.ready_view()?;
    let fill = |room: &mut Room| {
        room.put_pieces(text.len(), |from| {
            let end = text.len() - from;
            let length = end.min(8);
            (text.from(end - length).first_eight().swap_bytes() >> (64 - 8 * length)).to_le_bytes()
        })
    };
    Value::compose(text.len(), fill).ok()
}

/// `target = OVERLAY(new, target, start)`, where the target lies. It says whether it could.
#[inline(always)]
pub fn overlay_in_place(target: &mut Value, new: &Value, start: &Value) -> bool {
    // The new text may be borrowed from the target.
    let is_apart = new.word() != target.word();
    as_count(1, start)
        .is_some_and(|start| is_apart && target.overlay_in_place(start - 1, &new.text()))
}

#[inline(always)]
pub fn space(_: &Context, arguments: &Arguments) -> Option<Value> {
    let (string, gap) = match arguments {
        [Some(string)] => (string, 1),
        [Some(string), Some(gap)] => (string, as_count(0, gap).filter(|&gap| gap <= 1)?),
        _ => return None,
    };
    let scratch = &mut Scratch::default();
    let text = string.view(scratch);
    let fill = |room: &mut Room| {
        let mut before = 0;
        text.each_word(
            Space,
            #[inline(always)]
            |word| {
                room.put_packed(BLANK.into(), std::mem::replace(&mut before, gap));
                room.put_view(word);
            },
        );
    };
    Value::compose(text.len(), fill).ok()
}
