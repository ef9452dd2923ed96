//! SYSVAR, MVSVAR and SYSCPUS. The variable `REXX_name` overrides a fact about the system.

use std::fs;
use std::thread::available_parallelism;

use rexx_builtins::calendar::WEEKDAYS;
use rexx_builtins::{Call, host};
use rexx_host_common::site::{self, Moment};
use rexx_host_common::upper;
use rexx_machine::{Flow, Machine};
use rexx_value::Value;

use crate::Tso;
use crate::console::yes_or_no;

/// What SYSVAR says of products that Linux lacks.
const SYSVAR_CONSTANTS: [(&str, &str); 12] = [
    ("SYSHSM", ""),
    ("SYSJES", "-INACTIVE-"),
    ("SYSNODE", "-INACTIVE-"),
    ("SYSLRACF", ""),
    ("SYSRACF", "NOT INSTALLED"),
    ("SYSTSOE", "4010"),
    ("SYSDTERM", "NO"),
    ("SYSKTERM", "NO"),
    ("MFTIME", "NO"),
    ("MFOSNM", "NO"),
    ("MFJOB", "NO"),
    ("MFSNMJBX", "NO"),
];

/// The levels are those of z/OS 2.1, whose REXX this is.
const MVSVAR_CONSTANTS: [(&str, &str); 8] = [
    ("SYSAPPCLU", ""),
    ("SYSDFP", "03.02.01.00"),
    ("SYSMVS", "SP7.2.1"),
    ("SYSOPSYS", "z/OS 02.01.00 HBB7790"),
    ("SYSOSSEQ", "01.02.01.00"),
    ("SYSSECLAB", ""),
    ("SYSSMS", "INACTIVE"),
    ("SYSPLEX", ""),
];

fn constant(table: &[(&str, &str)], name: &str) -> Option<String> {
    table.iter().find(|(known, _)| *known == name).map(|(_, value)| (*value).to_owned())
}

fn answer(machine: &Machine, fact: Option<String>, call: &Call) -> Flow<Value> {
    let fact = fact.ok_or_else(|| call.invalid(28, 0, "the name of a system variable"))?;
    Ok(Value::new(&machine.charset().from_text(fact.as_bytes())))
}

pub fn sysvar(tso: &Tso, machine: &mut Machine, call: &Call) -> Flow<Value> {
    let name = upper(&call.text(0));
    let fact = session_fact(&name)
        .map(|fact| fact(tso, machine))
        .or_else(|| of_surroundings(&name).map(|fact| site::setting(&name).unwrap_or(fact)));
    answer(machine, fact, call)
}

pub fn is_sysvar(name: &str) -> bool {
    session_fact(name).is_some() || of_surroundings(name).is_some()
}

fn session_fact(name: &str) -> Option<fn(&Tso, &Machine) -> String> {
    Some(match name {
        "SYSUID" => |_, _| site::user_id(),
        "SYSPREF" => |tso, _| tso.prefix(),
        "SYSPLANG" => |tso, _| tso.profile().primary_language.0.to_owned(),
        "SYSSLANG" => |tso, _| tso.profile().secondary_language.0.to_owned(),
        "SYSICMD" => {
            |tso, _| upper(tso.frames.current().implicit_name.as_deref().unwrap_or_default())
        }
        "SYSPCMD" => {
            |tso, _| upper(tso.frames.current().last_command.as_deref().unwrap_or(b"EXEC"))
        }
        "SYSSCMD" => |_, _| String::new(),
        "SYSNEST" => {
            |tso, machine| yes_or_no(machine.exec_depth() > 1 + tso.outer_execs.get()).to_owned()
        }
        "SYSISPF" => |_, machine| {
            if machine.has_environment(b"ISPEXEC") { "ACTIVE" } else { "NOT ACTIVE" }.to_owned()
        },
        "SYSCPU" => |_, _| {
            let time = site::cpu_time();
            format!("{}.{:02}", time.as_secs(), time.subsec_millis() / 10)
        },
        "SYSSRV" => |_, _| site::cpu_time().as_millis().to_string(),
        "SOLDISP" => |tso, _| yes_or_no(tso.console.borrow().solicited.is_displayed).to_owned(),
        "UNSDISP" => |tso, _| yes_or_no(tso.console.borrow().unsolicited.is_displayed).to_owned(),
        "SOLNUM" => |tso, _| tso.console.borrow().solicited.size.to_string(),
        "UNSNUM" => |tso, _| tso.console.borrow().unsolicited.size.to_string(),
        _ => return None,
    })
}

fn of_surroundings(name: &str) -> Option<String> {
    let (columns, lines) = site::terminal_size().unwrap_or((132, 0));
    Some(match (name, site::is_foreground()) {
        ("SYSENV", true) => "FORE".to_owned(),
        ("SYSENV", false) => "BACK".to_owned(),
        ("SYSPROC", true) => "LINUX".to_owned(),
        ("SYSPROC", false) => "INIT".to_owned(),
        ("SYSTERMID", true) => {
            let device = fs::read_link("/proc/self/fd/0").unwrap_or_default();
            host::mainframe_name(device.to_string_lossy().trim_start_matches("/dev").as_bytes())
        }
        ("SYSTERMID", false) => String::new(),
        ("SYSLTERM", _) => lines.to_string(),
        ("SYSWTERM", _) => columns.to_string(),
        _ => return constant(&SYSVAR_CONSTANTS, name),
    })
}

pub fn mvsvar(_: &Tso, machine: &mut Machine, call: &Call) -> Flow<Value> {
    let fact = match (&upper(&call.text(0))[..], call.optional(1)) {
        ("SYMDEF", Some(name)) => Some(symbol(upper(&name.text()).trim_matches(['&', '.']))),
        ("SYMDEF", None) => return Err(call.missing(1).into()),
        (name, None) => of_system(name),
        (_, Some(_)) => {
            return Err(call.error(4, "has a second argument only after SYMDEF").into());
        }
    };
    answer(machine, fact, call)
}

pub fn of_system(name: &str) -> Option<String> {
    let system: Vec<char> = site::system_name().chars().collect();
    let fact = match name {
        "SYSNAME" => system.iter().collect(),
        "SYSSMFID" => system.iter().take(4).collect(),
        "SYSCLONE" => system[system.len().saturating_sub(2)..].iter().collect(),
        _ => constant(&MVSVAR_CONSTANTS, name)?,
    };
    Some(site::setting(name).unwrap_or(fact))
}

pub fn symbol(name: &str) -> String {
    let known = match name {
        "SYSNAME" | "SYSCLONE" | "SYSPLEX" => of_system(name),
        "JOBNAME" => Some(site::job_name()),
        "SYSR1" => Some(site::volume()),
        _ => match name.strip_prefix('L') {
            Some(name) => of_clock(name, Moment::now()),
            None => of_clock(name, Moment::now_in_utc()),
        },
    };
    site::setting(&format!("SYMDEF_{name}")).or(known).unwrap_or_default()
}

fn of_clock(name: &str, now: Moment) -> Option<String> {
    let (date, time) = (now.date, now.time(""));
    let digits = format!("{:04}{:02}{:02}", date.year, date.month, date.day);
    let part = match name {
        "YYMMDD" => &digits[2..],
        "YR4" => &digits[..4],
        "YR2" => &digits[2..4],
        "MON" => &digits[4..6],
        "DAY" => &digits[6..],
        "JDAY" => &now.julian("")[4..],
        "WDAY" => &WEEKDAYS[date.base() as usize % 7][..3],
        "HHMMSS" => &time,
        "HR" => &time[..2],
        "MIN" => &time[2..4],
        "SEC" => &time[4..],
        _ => return None,
    };
    Some(part.to_ascii_uppercase())
}

pub fn syscpus(_: &Tso, machine: &mut Machine, call: &Call) -> Flow<Value> {
    let stem = machine.lines(call.text(0).trim_ascii());
    let stem = stem.map_err(|_| call.invalid(26, 0, "the name of a variable"))?;
    let serial = |cpu| format!("FF{cpu:06X}0000").as_str().into();
    machine.set_lines(&stem, (0..available_parallelism().map_or(1, usize::from)).map(serial))?;
    Ok(Value::ZERO)
}
