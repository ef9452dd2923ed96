//! The commands that tell of the time, the system and its errors.

use std::time::{Duration, SystemTime};

use rexx_builtins::calendar::{DAY_SECONDS, Date};
use rexx_host_common::{native, site};
use rexx_value::Value;

use crate::errors::{self, Fault, Returned};
use crate::kernel;
use crate::parameters::{Parameters, whole};

pub fn time(_: &mut Parameters) -> Returned {
    Ok(whole(SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs()))
}

/// The year is whole, and months count from 1. Weekdays count from Sunday, and days of the year from 0.
pub fn gmtime(call: &mut Parameters) -> Returned {
    let ticks: i64 = call.number(0)?;
    let (base, time) =
        (Date::new_year(1970) + ticks.div_euclid(DAY_SECONDS), ticks.rem_euclid(DAY_SECONDS));
    let date = Date::from_base(base).ok_or(Fault::Parameter(0))?;
    let clock = [time % 60, time / 60 % 60, time / 3600];
    let calendar = [date.day, date.month, date.year, (base + 1) % 7, date.day_of_year() - 1, 0];
    call.give_all(1, clock.into_iter().chain(calendar).map(Value::from))
}

/// Gives the seconds that were left, if a signal ends it.
pub fn sleep(call: &mut Parameters) -> Returned {
    let length = Duration::from_secs(call.number(0)?);
    Ok(whole(native::pause(call.machine, length)?.as_secs()))
}

/// The units are hundredths of a second on both systems.
pub fn times(call: &mut Parameters) -> Returned {
    let (elapsed, used) = kernel::times();
    call.give_all(0, used.map(whole)).map(|_| whole(elapsed))
}

pub fn uname(call: &mut Parameters) -> Returned {
    let facts = ["ostype", "hostname", "osrelease", "version"].map(site::kernel);
    let facts = facts.iter().map(String::as_str).chain([std::env::consts::ARCH]);
    let facts = facts.map(|fact| call.string(fact.as_bytes())).collect::<Returned<Vec<_>>>()?;
    call.give_all(0, facts)
}

/// There is no advice to give, and no module to name.
pub fn strerror(call: &mut Parameters) -> Returned {
    let error = errors::error_text(call.in_radix(0, 16)?).unwrap_or_default();
    let reason = errors::reason_name(call.in_radix(1, 16)?).unwrap_or_default();
    call.give_all(2, [&error, reason, "", ""].map(Value::from))
}
