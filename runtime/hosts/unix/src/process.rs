//! The process, its folder and its environment.

use std::env;

use rexx_builtins::{Call, Caller};
use rexx_host_common::{native, site};
use rexx_language::Dialect;
use rexx_machine::{Flow, Machine};
use rexx_system::{environment, folder};
use rexx_value::Value;

use crate::Regina;

fn enter(machine: &mut Machine, call: &Call) -> bool {
    machine.streams().anchor();
    folder::change(&native::path(machine, call.value(0))).is_ok()
}

pub fn chdir(_: &Regina, machine: &mut Machine, call: &Call) -> Flow<Value> {
    Ok((!enter(machine, call)).into())
}

pub fn directory(_: &Regina, machine: &mut Machine, call: &Call) -> Flow<Value> {
    let arrived = call.optional(0).is_none() || enter(machine, call);
    let folder = env::current_dir().ok().filter(|_| arrived).unwrap_or_default();
    Ok(native::name(machine, folder)?)
}

pub fn filespec(_: &Regina, _: &mut Machine, call: &Call) -> Flow<Value> {
    let file = call.value(1);
    let name = file.text().iter().rposition(|&byte| byte == b'/').map_or(0, |slash| slash + 1);
    Ok(match call.option(0, "DNP")? {
        Some(b'N') => file.substring(name..file.len()),
        Some(b'P') => file.substring(0..name),
        _ => Value::EMPTY,
    })
}

pub fn getpid(_: &Regina, _: &mut Machine, _: &Call) -> Flow<Value> {
    Ok(std::process::id().into())
}

pub fn putenv(_: &Regina, machine: &mut Machine, call: &Call) -> Flow<Value> {
    let setting = machine.charset().to_text(&call.text(0)).into_owned();
    let Some(equals) = setting.iter().position(|&byte| byte == b'=') else {
        if machine.dialect() == Dialect::Regina {
            return Ok(native::string(machine, &environment::get(&setting).unwrap_or_default())?);
        }
        return Err(call.invalid(36, 0, "NAME=value").into());
    };
    let old = environment::get(&setting[..equals]).unwrap_or_default();
    environment::set(&setting[..equals], &setting[equals + 1..])?;
    Ok(native::string(machine, &old)?)
}

pub fn sleep(_: &Regina, machine: &mut Machine, call: &Call) -> Flow<Value> {
    native::pause(machine, native::seconds(call, 0)?)?;
    Ok(Value::EMPTY)
}

pub fn uname(_: &Regina, machine: &mut Machine, call: &Call) -> Flow<Value> {
    let facts = [
        (b'S', site::kernel("ostype")),
        (b'N', site::kernel("hostname")),
        (b'R', site::kernel("osrelease")),
        (b'V', site::kernel("version")),
        (b'M', env::consts::ARCH.to_owned()),
    ];
    let wanted = call.option(0, "AMNRSV")?.filter(|&letter| letter != b'A');
    let chosen = facts.into_iter().filter(|(letter, _)| wanted.is_none_or(|it| it == *letter));
    Ok(native::name(machine, chosen.map(|(_, fact)| fact).collect::<Vec<_>>().join(" "))?)
}
