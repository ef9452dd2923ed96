//! PROFILE and TIME.

use rexx_builtins::calendar::MONTHS;
use rexx_datasets::name;
use rexx_host_common::site::{self, Moment};
use rexx_host_common::{Outcome, upper};
use rexx_machine::Machine;

use crate::Tso;
use crate::messages::list;
use crate::operands::{self, Syntax, invalid_value};
use crate::settings::Language;

pub const PROFILE: Syntax = Syntax::of(
    "PREFIX NOPREFIX PROMPT NOPROMPT INTERCOM NOINTERCOM PAUSE NOPAUSE MSGID NOMSGID
    MODE NOMODE WTPMSG NOWTPMSG RECOVER NORECOVER PLANGUAGE SLANGUAGE VARSTORAGE LIST CHAR NOCHAR
    LINE NOLINE",
);

pub fn profile(tso: &Tso, machine: &mut Machine, text: &[u8]) -> Outcome {
    let keywords = PROFILE.parse(&operands::split(text))?;
    for (key, value) in keywords.iter() {
        let mut profile = tso.profile();
        let language = || Language::named(&upper(value)).ok_or_else(|| invalid_value(key, value));
        match key {
            "PREFIX" => {
                profile.prefix = name::member(value).map_err(|_| invalid_value(key, value))?
            }
            "NOPREFIX" => profile.prefix.clear(),
            "PLANGUAGE" => profile.primary_language = language()?,
            "SLANGUAGE" => profile.secondary_language = language()?,
            "VARSTORAGE" => profile.high_storage = upper(value) != "LOW",
            _ => {
                let name = key.strip_prefix("NO").unwrap_or(key);
                profile
                    .switches
                    .iter_mut()
                    .filter(|it| it.0 == name)
                    .for_each(|it| it.1 = name == key);
            }
        }
    }
    if keywords.has("LIST") || keywords.iter().next().is_none() {
        let first = format!("IKJ56688I CHAR(0) LINE(0) {}", settings(tso));
        list(machine, tso.as_profiled(&first))?;
        let second =
            "IKJ56689I DEFAULT LINE/CHARACTER DELETE CHARACTERS IN EFFECT FOR THIS TERMINAL";
        list(machine, tso.as_profiled(second))?;
    }
    Ok(0)
}

fn settings(tso: &Tso) -> String {
    let profile = tso.profile();
    let switches =
        profile.switches.map(|(name, on)| format!("{}{name}", if on { "" } else { "NO" }));
    let prefix = match &profile.prefix[..] {
        "" => "NOPREFIX".to_owned(),
        prefix => format!("PREFIX({prefix})"),
    };
    format!(
        "{} {prefix} PLANGUAGE({}) SLANGUAGE({}) VARSTORAGE({})",
        switches.join(" "),
        profile.primary_language.0,
        profile.secondary_language.0,
        if profile.high_storage { "HIGH" } else { "LOW" }
    )
}

pub fn time(tso: &Tso, machine: &mut Machine, _: &[u8]) -> Outcome {
    const NOON: i64 = 12 * 3600;
    let Moment { date, seconds } = Moment::now();
    let on_dial = (seconds + NOON - 3600) % NOON + 3600;
    let line = format!(
        "IKJ56650I TIME-{} {}. CPU-{} SERVICE-{} SESSION-{} {} {},{}",
        site::clock(on_dial as u64, ":"),
        if seconds < NOON { "AM" } else { "PM" },
        site::clock(site::cpu_time().as_secs(), ":"),
        site::cpu_time().as_millis(),
        site::clock(tso.frames.started.elapsed().as_secs(), ":"),
        MONTHS[date.month as usize - 1].to_ascii_uppercase(),
        date.day,
        date.year
    );
    list(machine, tso.as_profiled(&line))?;
    Ok(0)
}
