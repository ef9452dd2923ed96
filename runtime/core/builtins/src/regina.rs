//! Regina's own forms of the functions that it shares with other dialects.

use rexx_language::{ErrorCode, Numeric, Result, Whitespace};
use rexx_value::{Value, words::ranges};

use crate::call::Call;
use crate::output::{filled, padded, put};
use crate::{Caller, Context, calendar, characters, conversion, program, words};

/// Runs a conversion with enough digits for its first argument.
#[inline(always)]
fn at_any_digits(call: &Call, convert: impl FnOnce(&Call) -> Result<Value>) -> Result<Value> {
    /// An exponent may ask for this many digits more than the text suggests.
    const SPARE: usize = 1000;
    let needed = (3 * call.value(0).len() + SPARE).min(Numeric::MAX_DIGITS as usize) as u32;
    let numeric = Numeric { digits: needed.max(call.numeric.digits), ..call.numeric };
    convert(&Call { numeric, ..*call })
}

pub fn c2d(call: &Call) -> Result<Value> {
    at_any_digits(call, conversion::c2d)
}

pub fn x2d(call: &Call) -> Result<Value> {
    at_any_digits(call, conversion::x2d)
}

pub fn d2c(call: &Call) -> Result<Value> {
    at_any_digits(call, conversion::d2c)
}

pub fn d2x(call: &Call) -> Result<Value> {
    at_any_digits(call, conversion::d2x)
}

/// An option asks where a channel of commands is connected.
pub fn address(caller: &mut dyn Caller, call: &Call) -> Result<Value> {
    match call.option(0, "EINO")?.and_then(|letter| b"IOE".iter().position(|&it| it == letter)) {
        Some(channel) => Ok(caller.connection(channel)),
        None => program::address(caller, call),
    }
}

/// Any number is allowed, and one with a subcode has the text of its error.
pub fn errortext(context: &mut Context, call: &Call) -> Result<Value> {
    call.option(1, "NS")?;
    let text = call.text(0);
    let number = match text.iter().position(|&byte| byte == b'.') {
        Some(period) => calendar::field(&text[period + 1..]).and(calendar::field(&text[..period])),
        None => None,
    };
    let number = number.map_or_else(|| call.count(0).map(|it| it as i64), Ok)?;
    Ok(ErrorCode::from_number(number).map_or("", |code| code.text(context.dialect)).into())
}

pub fn find(context: &mut Context, call: &Call) -> Result<Value> {
    let swapped = [1, 0, 2].map(|index| call.optional(index).cloned());
    words::wordpos(Whitespace, context, &Call { arguments: &swapped, ..*call })
}

/// The gaps in the middle get the pads that are left over.
pub fn justify(call: &Call) -> Result<Value> {
    let (text, width, pad) = (call.text(0), call.count(1)?, call.pad(2)?);
    let words = || ranges(Whitespace, &text).map(|word| &text[word]);
    let gaps = words().count().saturating_sub(1).max(1);
    let pads = width.saturating_sub(words().map(<[u8]>::len).sum()).max(gaps);
    let first_wide = (gaps - pads % gaps) / 2;
    filled(width, pad, |out| {
        let mut at = 0;
        for (gap, word) in words().enumerate() {
            let Some(room) = width.checked_sub(at) else { break };
            put(&mut out[at..], &word[..word.len().min(room)]);
            let is_wide = (first_wide..first_wide + pads % gaps).contains(&gap);
            at += word.len() + pads / gaps + usize::from(is_wide);
        }
    })
}

pub fn upper(call: &Call) -> Result<Value> {
    padded_to_length(call, characters::upper(call)?)
}

pub fn lower(call: &Call) -> Result<Value> {
    padded_to_length(call, characters::lower(call)?)
}

#[inline]
fn padded_to_length(call: &Call, string: Value) -> Result<Value> {
    let (length, pad) = (call.optional_count(2)?, call.pad(3)?);
    match length.and_then(|length| length.checked_sub(string.len())) {
        Some(pads) => padded(0, &string, pads, pad),
        None => Ok(string),
    }
}
