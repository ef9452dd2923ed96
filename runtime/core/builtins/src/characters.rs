//! Functions that work on each character in turn.

use rexx_language::Result;
use rexx_value::{Scratch, Value};

use crate::call::Call;
use crate::output::{filled, put};

const EVERY_CHARACTER: [u8; 256] = {
    let mut table = [0; 256];
    let mut code = 0;
    while code < table.len() {
        table[code] = code as u8;
        code += 1;
    }
    table
};

pub fn translate(call: &Call) -> Result<Value> {
    if call.arguments.len() == 1 {
        return call.value(0).to_upper();
    }
    let scratch = &mut Scratch::default();
    let (text, output, pad) = (call.view(0, scratch), call.text(1), call.pad(3)?);
    if let Some((old, 1)) = call.value(2).to_packed() {
        let (old, new) = (old as u8, output.first().copied().unwrap_or(pad));
        let change = move |byte| if byte == old { new } else { byte };
        return Value::compose(text.len(), |room| room.put_changed(text, change));
    }
    let table = match call.optional(2) {
        Some(input) => translation(&output, &input.text(), pad),
        None => translation(&output, &EVERY_CHARACTER, pad),
    };
    filled(text.len(), 0, |out| {
        for (to, &from) in out.iter_mut().zip(text.iter()) {
            *to = table[usize::from(from)];
        }
    })
}

pub fn translation(output: &[u8], input: &[u8], pad: u8) -> [u8; 256] {
    let mut table = EVERY_CHARACTER;
    // From the right, so that the leftmost of any duplicates wins.
    for (index, &byte) in input.iter().enumerate().rev() {
        table[usize::from(byte)] = output.get(index).copied().unwrap_or(pad);
    }
    table
}

pub fn upper(call: &Call) -> Result<Value> {
    change_case(call, Value::to_upper)
}

pub fn lower(call: &Call) -> Result<Value> {
    change_case(call, Value::to_lower)
}

/// A start and a length may confine the change to part of the string.
fn change_case(call: &Call, change: fn(&Value) -> Result<Value>) -> Result<Value> {
    let string = call.value(0);
    if call.arguments.len() == 1 {
        return change(string);
    }
    let text = string.text();
    let start = call.optional_offset(1)?.unwrap_or(0).min(text.len());
    let length = call.optional_count(2)?.unwrap_or(text.len());
    let changed = change(&string.substring(start..text.len().min(start + length)))?;
    filled(text.len(), 0, |out| {
        put(out, &text);
        put(&mut out[start..], &changed.text());
    })
}

pub fn xrange(call: &Call) -> Result<Value> {
    let first = call.character(0)?.unwrap_or(u8::MIN);
    let last = call.character(1)?.unwrap_or(u8::MAX);
    filled(usize::from(last.wrapping_sub(first)) + 1, 0, |out| {
        for (to, step) in out.iter_mut().zip(EVERY_CHARACTER) {
            *to = first.wrapping_add(step);
        }
    })
}

pub fn bitand(call: &Call) -> Result<Value> {
    bitwise(call, u8::MAX, |left, right| left & right)
}

pub fn bitor(call: &Call) -> Result<Value> {
    bitwise(call, 0, |left, right| left | right)
}

pub fn bitxor(call: &Call) -> Result<Value> {
    bitwise(call, 0, |left, right| left ^ right)
}

/// Padding with `neutral` leaves the rest of the longer string as it is.
#[inline(always)]
fn bitwise(call: &Call, neutral: u8, combine: impl Fn(u64, u64) -> u64) -> Result<Value> {
    let pad = call.character(2)?.unwrap_or(neutral);
    if let (Some(left), Some(right)) = (call.value(0).to_packed(), call.value(1).to_packed()) {
        let padded =
            |(bytes, length): (u64, usize)| bytes | u64::from_ne_bytes([pad; 8]) << (8 * length);
        return Ok(Value::from_packed(combine(padded(left), padded(right)), left.1.max(right.1)));
    }
    let (left, right) = (call.text(0), call.text(1));
    let (long, short) =
        if left.len() < right.len() { (&*right, &*left) } else { (&*left, &*right) };
    filled(long.len(), pad, |out| {
        put(out, short);
        for (to, &from) in out.iter_mut().zip(long) {
            *to = combine((*to).into(), from.into()) as u8;
        }
    })
}
