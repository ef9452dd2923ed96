//! The functions that tell of the system and the process.

use std::io;

use rexx_builtins::{Call, host};
use rexx_host_common::{mounts, native, site, upper};
use rexx_machine::{Flow, Machine};
use rexx_system::environment;
use rexx_value::Value;

use crate::RexxUtil;

/// Gives the seconds that were left, if HALT ends it.
pub fn sleep(_: &RexxUtil, machine: &mut Machine, call: &Call) -> Flow<Value> {
    Ok((native::pause(machine, native::seconds(call, 0)?)?.as_secs() as i64).into())
}

/// Regina's answer on every Unix.
pub fn boot_drive(_: &RexxUtil, _: &mut Machine, _: &Call) -> Flow<Value> {
    Ok("/vmunix".into())
}

pub fn system_folder(_: &RexxUtil, _: &mut Machine, _: &Call) -> Flow<Value> {
    Ok("/etc".into())
}

pub fn home_folder(_: &RexxUtil, machine: &mut Machine, _: &Call) -> Flow<Value> {
    Ok(native::string(machine, &environment::get(b"HOME").unwrap_or_default())?)
}

pub fn version(_: &RexxUtil, machine: &mut Machine, _: &Call) -> Flow<Value> {
    let [system, version, release] = ["ostype", "version", "osrelease"].map(site::kernel);
    Ok(native::name(machine, format!("{system} {version}.{release}"))?)
}

/// That of the `regutil` whose results these are.
pub fn package_version(_: &RexxUtil, _: &mut Machine, _: &Call) -> Flow<Value> {
    Ok("3.9".into())
}

/// The path, the kilobytes that are free and in all, and the path again in place of a label.
pub fn drive_info(_: &RexxUtil, machine: &mut Machine, call: &Call) -> Flow<Value> {
    let Ok(facts) = rustix::fs::statvfs(native::path(machine, call.value(0))) else {
        return Ok(Value::EMPTY);
    };
    let [free, all] = [facts.f_bavail, facts.f_blocks]
        .map(|it| u128::from(it) * u128::from(facts.f_frsize) / 1024);
    let path = call.text(0);
    Ok(Value::try_new(&[&path, format!(" {free} {all} ").as_bytes(), &path].concat())?)
}

pub fn file_system_type(_: &RexxUtil, machine: &mut Machine, call: &Call) -> Flow<Value> {
    let path = call.optional(0).map_or(".".into(), |path| native::path(machine, path));
    Ok(native::string(machine, &mounts::holding(&path).map(|it| it.kind).unwrap_or_default())?)
}

pub fn error_text(_: &RexxUtil, _: &mut Machine, call: &Call) -> Flow<Value> {
    let number = i32::try_from(call.whole(0)?).unwrap_or(i32::MAX);
    Ok(rexx_system::reason(&io::Error::from_raw_os_error(number)).as_str().into())
}

pub fn query_process(_: &RexxUtil, _: &mut Machine, call: &Call) -> Flow<Value> {
    Ok(match &upper(&call.text(0))[..] {
        "PID" => std::process::id().into(),
        "TID" => Value::ZERO,
        "PPRIO" | "TPRIO" => "NORMAL".into(),
        "PTIME" | "TTIME" => host::processor_time().into(),
        _ => return Err(call.invalid(28, 0, "PID, TID, PPRIO, TPRIO, PTIME or TTIME").into()),
    })
}

/// The class means nothing here. A higher priority is a lower niceness.
pub fn set_priority(_: &RexxUtil, _: &mut Machine, call: &Call) -> Flow<Value> {
    let (class, priority) = (call.count(0)?, call.whole(1)?);
    if class > 5 || !(-20..=20).contains(&priority) {
        return Err(call
            .error(0, "takes a class from 0 to 5, and a priority from -20 to 20")
            .into());
    }
    Ok(rustix::process::setpriority_process(None, -priority as i32).map_or(-1_i64, |()| 0).into())
}
