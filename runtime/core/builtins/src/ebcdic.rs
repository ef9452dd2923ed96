//! What changes under `--charset ebcdic`.
//!
//! Each function here stands around a native one, and converts the strings whose code points show
//! or which leave the program. See [`Charset`] for the forms.

use std::borrow::Cow;

use rexx_language::{Charset, Result};
use rexx_value::Value;

use crate::Caller;
use crate::call::Call;

type Plain = fn(&Call) -> Result<Value>;
type Stateful = fn(&mut dyn Caller, &Call) -> Result<Value>;
type Conversion = fn(Charset, &[u8]) -> Cow<'_, [u8]>;

fn converted(charset: Charset, conversion: Conversion, value: &Value) -> Result<Value> {
    Value::try_new(&conversion(charset, &value.text()))
}

/// The arguments, the first of which have gone through `conversions`.
fn arguments(
    charset: Charset,
    call: &Call,
    conversions: &[Conversion],
) -> Result<Vec<Option<Value>>> {
    let mut arguments = call.arguments.to_vec();
    for (argument, &conversion) in arguments.iter_mut().zip(conversions) {
        if let Some(value) = argument {
            *value = converted(charset, conversion, value)?;
        }
    }
    Ok(arguments)
}

/// C2D and C2X.
#[inline(never)]
pub fn reads_codes(charset: Charset, call: &Call, native: Plain) -> Result<Value> {
    native(&Call { arguments: &arguments(charset, call, &[Charset::to_codes])?, ..*call })
}

/// D2C and X2C.
#[inline(never)]
pub fn makes_codes(charset: Charset, call: &Call, native: Plain) -> Result<Value> {
    converted(charset, Charset::from_codes, &native(call)?)
}

/// The bit functions and XRANGE.
#[inline(never)]
pub fn works_on_codes(charset: Charset, call: &Call, native: Plain) -> Result<Value> {
    let arguments = arguments(charset, call, &[Charset::to_codes as Conversion; 3])?;
    // A complaint about an argument must show it as the program wrote it.
    let codes = native(&Call { arguments: &arguments, ..*call }).or_else(|_| native(call))?;
    converted(charset, Charset::from_codes, &codes)
}

/// The default input table lists the characters by their code points.
#[inline(never)]
pub fn translate(charset: Charset, call: &Call, native: Plain) -> Result<Value> {
    if call.arguments.len() == 1 || call.optional(2).is_some() {
        return native(call);
    }
    let mut arguments = call.arguments.to_vec();
    arguments.resize(arguments.len().max(3), None);
    arguments[2] = Some(Value::try_new(&Vec::from_iter((0..=u8::MAX).map(|c| charset.byte(c))))?);
    native(&Call { arguments: &arguments, ..*call })
}

/// A function whose arguments and result are all text: names, lines and commands.
#[inline(never)]
pub fn text(caller: &mut dyn Caller, call: &Call, native: Stateful) -> Result<Value> {
    let charset = caller.context().charset;
    let arguments = arguments(charset, call, &[Charset::to_text as Conversion; 3])?;
    let result = native(caller, &Call { arguments: &arguments, ..*call })?;
    converted(charset, Charset::from_text, &result)
}

/// Only the environment is outside the program.
#[inline(never)]
pub fn value(caller: &mut dyn Caller, call: &Call, native: Stateful) -> Result<Value> {
    if call.optional(2).is_some() { text(caller, call, native) } else { native(caller, call) }
}

#[inline(never)]
pub fn charin(caller: &mut dyn Caller, call: &Call, native: Stateful) -> Result<Value> {
    let charset = caller.context().charset;
    let arguments = arguments(charset, call, &[Charset::to_text])?;
    let call = Call { arguments: &arguments, ..*call };
    let (name, read) = (call.text(0), native(caller, &call)?);
    if caller.streams().is_binary(&name) {
        return converted(charset, Charset::from_codes, &read);
    }
    let mut text = read.text().to_vec();
    caller.streams().finish_character(&name, &mut text);
    Value::try_new(&charset.from_text(&text))
}

#[inline(never)]
pub fn charout(caller: &mut dyn Caller, call: &Call, native: Stateful) -> Result<Value> {
    let charset = caller.context().charset;
    let is_binary = caller.streams().is_binary(&charset.to_text(&call.text(0)));
    let data: Conversion = if is_binary { Charset::to_codes } else { Charset::to_text };
    let arguments = arguments(charset, call, &[Charset::to_text, data])?;
    let unwritten = native(caller, &Call { arguments: &arguments, ..*call })?;
    // It is all or nothing, and counts the program's characters.
    Ok(match call.optional(1) {
        Some(string) if unwritten != Value::ZERO => string.len().into(),
        _ => unwritten,
    })
}
