//! The functions that turn something on or off.

use rexx_builtins::Call;
use rexx_host_common::upper;
use rexx_language::Result;
use rexx_machine::{Flow, Machine};
use rexx_value::Value;

use crate::Tso;
use crate::settings::{Frame, Language};
use crate::trap::Options;

/// Gives the old setting. `ON` is stored as `when_on`.
fn switch(
    tso: &Tso,
    call: &Call,
    when_on: bool,
    field: fn(&mut Frame) -> &mut bool,
) -> Flow<Value> {
    let was_on = *field(&mut tso.frames.current()) == when_on;
    let on = match &upper(&call.text(0))[..] {
        "" => was_on,
        "ON" => true,
        "OFF" => false,
        _ => return Err(call.invalid(28, 0, "ON or OFF").into()),
    };
    tso.frames.change(|frame| *field(frame) = on == when_on);
    Ok(if was_on { "ON" } else { "OFF" }.into())
}

pub fn msg(tso: &Tso, _: &mut Machine, call: &Call) -> Flow<Value> {
    switch(tso, call, false, |frame| &mut frame.quiet)
}

pub fn prompt(tso: &Tso, _: &mut Machine, call: &Call) -> Flow<Value> {
    switch(tso, call, true, |frame| &mut frame.prompts)
}

pub fn trapmsg(tso: &Tso, _: &mut Machine, call: &Call) -> Flow<Value> {
    switch(tso, call, true, |frame| &mut frame.traps_messages)
}

pub fn setlang(tso: &Tso, machine: &mut Machine, call: &Call) -> Flow<Value> {
    let old = tso.language.get();
    if call.optional(0).is_some() {
        let new = Language::named(&upper(&call.text(0))).ok_or_else(|| {
            call.invalid(28, 0, format_args!("one of {}", Language::CODES.join(" ")))
        })?;
        if new.is_upper_case() != old.is_upper_case() {
            machine.watch_terminal(new.is_upper_case());
        }
        tso.language.set(new);
    }
    Ok(old.0.into())
}

pub fn outtrap(tso: &Tso, machine: &mut Machine, call: &Call) -> Flow<Value> {
    match &upper(&call.text(0))[..] {
        "" => {}
        "OFF" => tso.traps.stop(machine),
        _ => {
            let options = trap_options(machine, call)?;
            tso.traps.start(machine, options)?;
        }
    }
    Ok(tso.traps.own_name(machine).unwrap_or_else(|| "OFF".into()))
}

fn trap_options(machine: &mut Machine, call: &Call) -> Result<Options> {
    const UNLIMITED: usize = 999_999_999;
    let name = Value::try_new(call.text(0).trim_ascii())?.to_upper()?;
    machine.lines(&name.text()).map_err(|_| call.invalid(26, 0, "the name of a variable"))?;
    let count = |index, default| match call.text(index).trim_ascii() {
        b"" => Ok(default),
        b"*" if index == 1 => Ok(default),
        _ => call.count(index),
    };
    let concatenates = match &upper(&call.text(2))[..] {
        "" | "CONCAT" => true,
        "NOCONCAT" => false,
        _ => return Err(call.invalid(28, 2, "CONCAT or NOCONCAT")),
    };
    Ok(Options { name, most: count(1, UNLIMITED)?, concatenates, to_skip: count(3, 0)? })
}
