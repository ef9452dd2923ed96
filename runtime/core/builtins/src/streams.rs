//! The stream functions: their arguments, and NOTREADY.

use rexx_language::Result;
use rexx_system::StreamResult;
use rexx_value::{Text, Value};

use crate::Caller;
use crate::call::Call;

#[inline]
fn conclude<T>(caller: &mut dyn Caller, call: &Call, outcome: StreamResult<T>) -> Result<T> {
    if outcome.not_ready {
        caller.not_ready(call.value(0))?;
    }
    Ok(outcome.value)
}

/// Repeats a read that a signal has cut short. A closure in its place would not be inlined.
macro_rules! read {
    ($caller:ident, $call:ident, $attempt:expr) => {
        loop {
            let outcome = $attempt;
            if !outcome.not_ready || !is_to_be_repeated($caller, $call)? {
                break outcome.value;
            }
        }
    };
}

/// Raises NOTREADY for a read that has failed, unless a signal was the cause.
#[cold]
fn is_to_be_repeated(caller: &mut dyn Caller, call: &Call) -> Result<bool> {
    if caller.streams().take_interruption() {
        return Ok(caller.resumes_reading());
    }
    caller.not_ready(call.value(0)).map(|()| false)
}

#[inline]
fn position(call: &Call, index: usize) -> Result<Option<u64>> {
    Ok(call.optional_offset(index)?.map(|offset| offset as u64 + 1))
}

/// No path is nearly this long, and a stream keeps copies of its name.
#[inline(always)]
fn name<'a>(call: &Call<'a>) -> Result<Text<'a>> {
    const LONGEST: usize = 1 << 16;
    let name = call.text(0);
    if name.len() > LONGEST {
        return Err(call.error(27, "argument 1 is too long for the name of a stream"));
    }
    Ok(name)
}

fn amount(count: u64) -> Value {
    i64::try_from(count).unwrap_or(i64::MAX).into()
}

pub fn charin(caller: &mut dyn Caller, call: &Call) -> Result<Value> {
    let (start, length) = (position(call, 1)?, call.optional_count(2)?.unwrap_or(1));
    Ok(read!(caller, call, caller.streams().char_in(&name(call)?, start, length)?))
}

pub fn linein(caller: &mut dyn Caller, call: &Call) -> Result<Value> {
    let (line, reads) = line_and_count(call)?;
    Ok(read!(caller, call, caller.streams().line_in(&name(call)?, line, reads)?))
}

pub fn regina_linein(caller: &mut dyn Caller, call: &Call) -> Result<Value> {
    let (line, reads) = line_and_count(call)?;
    Ok(read!(caller, call, caller.streams().line_in_to_any_end(&name(call)?, line, reads)?))
}

#[inline(always)]
fn line_and_count(call: &Call) -> Result<(Option<u64>, bool)> {
    let (line, count) = (position(call, 1)?, call.optional_count(2)?.unwrap_or(1));
    if count > 1 {
        return Err(call.invalid(39, 2, "0 or 1"));
    }
    Ok((line, count == 1))
}

pub fn charout(caller: &mut dyn Caller, call: &Call) -> Result<Value> {
    let (text, start) = (call.optional(1).map(Value::text), position(call, 2)?);
    caller.will_write(call.value(0));
    let outcome = caller.streams().char_out(&name(call)?, text.as_deref(), start)?;
    conclude(caller, call, outcome).map(Value::from)
}

pub fn lineout(caller: &mut dyn Caller, call: &Call) -> Result<Value> {
    let (text, line) = (call.optional(1).map(Value::text), position(call, 2)?);
    caller.will_write(call.value(0));
    let outcome = caller.streams().line_out(&name(call)?, text.as_deref(), line)?;
    conclude(caller, call, outcome).map(Value::from)
}

pub fn chars(caller: &mut dyn Caller, call: &Call) -> Result<Value> {
    // Where a count can be had at all it is cheap, so both options give it.
    call.option(1, "CN")?;
    Ok(amount(read!(caller, call, caller.streams().chars(&name(call)?)?)))
}

pub fn lines(caller: &mut dyn Caller, call: &Call) -> Result<Value> {
    let count = call.option(1, "CN")? == Some(b'C');
    Ok(amount(read!(caller, call, caller.streams().lines(&name(call)?, count)?)))
}

pub fn regina_lines(caller: &mut dyn Caller, call: &Call) -> Result<Value> {
    let asks = call.option(1, "CN")? == Some(b'C');
    Ok(amount(read!(caller, call, {
        let streams = caller.streams();
        streams.lines(&name(call)?, asks || streams.regina.is_some_and(|it| !it.fast_lines))?
    })))
}

pub fn qualify(caller: &mut dyn Caller, call: &Call) -> Result<Value> {
    Value::try_new(&caller.streams().qualify(&name(call)?))
}

pub fn stream(caller: &mut dyn Caller, call: &Call) -> Result<Value> {
    let name = name(call)?;
    match (call.option(1, "CDS")?, call.optional(2)) {
        (Some(b'C'), Some(command)) => {
            let outcome = caller.streams().command(&name, &command.text())?;
            conclude(caller, call, outcome)
        }
        (Some(b'C'), None) => Err(call.missing(2)),
        (_, Some(_)) => Err(call.error(4, "takes a third argument only with option C")),
        (Some(b'D'), None) => Ok(caller.streams().description(&name).as_str().into()),
        (_, None) => Ok(caller.streams().state(&name).name().into()),
    }
}
