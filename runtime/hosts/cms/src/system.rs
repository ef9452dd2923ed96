//! IDENTIFY, SET, QUERY, and the questions to CP that have an answer here.

use std::time::{SystemTime, UNIX_EPOCH};

use rexx_builtins::calendar::WEEKDAYS;
use rexx_builtins::host;
use rexx_host_common::site::{self, Moment};
use rexx_host_common::{Outcome, immediate, refuse, upper, words};
use rexx_machine::{Machine, Output};
use rexx_value::Value;

use crate::Cms;
use crate::operands::{self, BAD_OPERAND};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Destination {
    Terminal,
    Fifo,
    Lifo,
}

impl Destination {
    pub fn among(options: &[String]) -> Self {
        let has = |name: &str| options.iter().any(|option| option == name);
        match (has("LIFO"), has("FIFO") || has("STACK")) {
            (true, _) => Self::Lifo,
            (_, true) => Self::Fifo,
            _ => Self::Terminal,
        }
    }
}

impl Cms {
    pub(crate) fn emit(
        &self,
        machine: &mut Machine,
        to: Destination,
        lines: &[impl AsRef<[u8]>],
    ) -> Outcome {
        for line in lines.iter().map(AsRef::as_ref) {
            match to {
                Destination::Fifo => machine.data_stack.queue(Value::try_new(line)?),
                Destination::Lifo => machine.data_stack.push(Value::try_new(line)?),
                Destination::Terminal if self.typing.is_halted() => {}
                Destination::Terminal => machine.show(Output::Command, line)?,
            }
        }
        Ok(0)
    }
}

pub fn utc_offset() -> i64 {
    host::utc_offset(
        SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_secs() as i64
    )
}

fn zone() -> String {
    match utc_offset() / 60 {
        0 => "UTC".to_owned(),
        minutes => format!(
            "{}{:02}{:02}",
            if minutes < 0 { '-' } else { '+' },
            minutes.abs() / 60,
            minutes.abs() % 60
        ),
    }
}

fn weekday(now: Moment) -> String {
    WEEKDAYS[now.date.base() as usize % 7].to_ascii_uppercase()
}

pub fn identify(cms: &Cms, machine: &mut Machine, text: &[u8]) -> Outcome {
    let options = operands::options(&operands::split(text).1, "STACK FIFO LIFO TYPE")?;
    let (now, user, node) = (Moment::now(), site::user_id(), site::system_name());
    let when = format!("{} {} {:8} {}", now.usa(), now.time(":"), zone(), weekday(now));
    cms.emit(
        machine,
        Destination::among(&options),
        &[format!("{user:8} AT {node:8} VIA {:8} {when}", "*")],
    )
}

pub fn set_cmstype(cms: &Cms, machine: &mut Machine, text: &[u8]) -> Outcome {
    match &upper(text)[..] {
        "HT" => immediate::ht(cms, machine, b""),
        "RT" => immediate::rt(cms, machine, b""),
        _ => refuse(BAD_OPERAND, "SET CMSTYPE needs HT or RT"),
    }
}

pub fn set_exectrac(cms: &Cms, machine: &mut Machine, text: &[u8]) -> Outcome {
    match &upper(text)[..] {
        "ON" => set_trace_bit(cms, machine, true),
        "OFF" => set_trace_bit(cms, machine, false),
        _ => refuse(BAD_OPERAND, "SET EXECTRAC needs ON or OFF"),
    }
}

/// Only a change of the bit acts on an exec's tracing.
pub fn set_trace_bit(cms: &Cms, machine: &mut Machine, on: bool) -> Outcome {
    match (cms.typing.is_traced(), on) {
        (false, true) => immediate::ts(cms, machine, b""),
        (true, false) => immediate::te(cms, machine, b""),
        _ => Ok(0),
    }
}

pub fn query_cmstype(cms: &Cms, machine: &mut Machine, text: &[u8]) -> Outcome {
    query(cms, machine, text, "CMSTYPE", if cms.typing.is_halted() { "HT" } else { "RT" })
}

pub fn query_exectrac(cms: &Cms, machine: &mut Machine, text: &[u8]) -> Outcome {
    query(cms, machine, text, "EXECTRAC", if cms.typing.is_traced() { "ON" } else { "OFF" })
}

fn query(cms: &Cms, machine: &mut Machine, text: &[u8], name: &str, value: &str) -> Outcome {
    let (operands, options) = operands::split(text);
    if !operands.is_empty() {
        return refuse(BAD_OPERAND, format_args!("QUERY {name} takes no operand"));
    }
    let destination = Destination::among(&operands::options(&options, "STACK FIFO LIFO")?);
    cms.emit(machine, destination, &[format!("{name:8} = {value}")])
}

/// The answer to QUERY TIME or QUERY USERID.
pub fn cp_response(command: &[u8]) -> Option<Vec<String>> {
    let [verb, subject] = &words(command).map(upper).collect::<Vec<_>>()[..] else { return None };
    operands::option(verb, "Query").ok()?;
    if operands::option(subject, "Time USERID").ok()? == "USERID" {
        return Some(vec![format!("{:8} AT {}", site::user_id(), site::system_name())]);
    }
    let (now, cpu) = (Moment::now(), site::cpu_time());
    let used = format!(
        "{:03}:{:02}.{:02}",
        cpu.as_secs() / 60,
        cpu.as_secs() % 60,
        cpu.subsec_millis() / 10
    );
    Some(vec![
        format!("TIME IS {} {} {} {}", now.time(":"), zone(), weekday(now), now.usa()),
        format!("CONNECT= 00:00:00 VIRTCPU= {used} TOTCPU= {used}"),
    ])
}
