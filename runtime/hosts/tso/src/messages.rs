//! Messages: their wording, and where they go.

use std::fmt::Display;

use rexx_builtins::Caller;
use rexx_datasets::{Error, Fault};
use rexx_host_common::{Outcome, Stop, refuse};
use rexx_language::Result;
use rexx_machine::{Machine, Output};
use rexx_value::Value;

use crate::Tso;

/// The return code of a command that could not do what it was asked.
pub const FAILED: i32 = 12;

/// Execs look for these texts in trapped output, so they are the ones that TSO/E uses.
pub fn wording(error: &Error) -> String {
    let name = error.subject();
    match error.fault() {
        Fault::InvalidName => format!("IKJ56709I INVALID DATA SET NAME, {name}"),
        Fault::InvalidDd => format!("IKJ56702I INVALID DDNAME, {name}"),
        Fault::NotFound => {
            format!("IKJ56228I DATA SET {name} NOT IN CATALOG OR CATALOG CAN NOT BE ACCESSED")
        }
        Fault::Exists => format!("IKJ56893I DATA SET {name} NOT ALLOCATED, DUPLICATE NAME EXISTS"),
        Fault::InUse => format!("IKJ56225I DATA SET {name} ALREADY IN USE, TRY LATER"),
        Fault::DdInUse => format!("IKJ56246I FILE {name} NOT ALLOCATED, FILE IN USE"),
        Fault::DdOpen => format!("IKJ56861I FILE {name} NOT FREED, DATA SET IS OPEN"),
        Fault::NotAllocated => format!("IKJ56247I FILE {name} NOT FREED, IS NOT ALLOCATED"),
        _ => error.to_string(),
    }
}

pub fn failed(error: Error) -> Stop {
    Stop::new(FAILED, wording(&error))
}

pub fn not_available(what: impl Display) -> Stop {
    Stop::Absent(FAILED, format!("{what} is not available on Linux"))
}

/// Not even MSG('OFF') suppresses it.
pub fn tell_absent(machine: &mut Machine, message: &str) -> Result<()> {
    machine.show_lines(Output::CommandMessage, &machine.charset().from_text(message.as_bytes()))
}

/// Shows a line of a command's listing.
pub fn list(machine: &mut Machine, line: &str) -> Result<()> {
    machine.show(Output::Command, &machine.charset().from_text(line.trim_end().as_bytes()))
}

impl Tso {
    /// A message of a command, which MSG('OFF') suppresses.
    pub(crate) fn message(&self, machine: &mut Machine, text: &str) -> Result<()> {
        if self.frames.current().quiet {
            return Ok(());
        }
        text.lines().try_for_each(|line| {
            let line = machine.charset().from_text(self.as_profiled(line).as_bytes());
            machine.show(Output::CommandMessage, &line)
        })
    }

    /// PROFILE NOMSGID leaves out a message's number.
    pub(crate) fn as_profiled<'a>(&self, line: &'a str) -> &'a str {
        let is_number = |word: &str| ["IKJ", "IDC", "INM"].iter().any(|it| word.starts_with(it));
        match line.split_once(' ') {
            Some((first, rest)) if is_number(first) && !self.profile().has("MSGID") => rest,
            _ => line,
        }
    }

    /// A message of REXX itself about a command, which only TRAPMSG('ON') lets a trap have.
    pub(crate) fn rexx_message(&self, machine: &mut Machine, text: &str) -> Result<()> {
        let is_trapped =
            self.frames.current().traps_messages && machine.is_taken(Output::CommandMessage);
        let output = if is_trapped { Output::CommandMessage } else { Output::Message };
        machine.show_lines(output, &machine.charset().from_text(text.as_bytes()))
    }

    pub(crate) fn trap_for(&self, machine: &Machine, output: Output) -> Option<usize> {
        let is_open = output != Output::Message || self.frames.current().traps_messages;
        self.traps.taker(machine, output).filter(|_| is_open)
    }

    pub(crate) fn take_line(
        &self,
        machine: &mut Machine,
        output: Output,
        line: &[u8],
    ) -> Result<()> {
        let mut line = line.to_vec();
        if output == Output::Message && self.language.get().is_upper_case() {
            line.make_ascii_uppercase();
        }
        if let Some(taker) = self.trap_for(machine, output) {
            return self.traps.add(taker, &line);
        }
        line.push(b'\n');
        let text = machine.charset().to_text(&line);
        machine.streams().write_error(&text);
        Ok(())
    }

    /// Asks for an operand that is missing, from the stack or else the terminal, if it may.
    pub(crate) fn prompt(&self, machine: &mut Machine, what: &str) -> Outcome<Value> {
        if self.frames.current().prompts && self.profile().has("PROMPT") {
            let answer = match machine.data_stack.pull() {
                Some(line) => line,
                None => {
                    let question = format!("IKJ56700A ENTER {what} -\n");
                    machine.streams().write_error(self.as_profiled(&question).as_bytes());
                    machine.read_terminal()?
                }
            };
            if !answer.text().trim_ascii().is_empty() {
                return Ok(answer);
            }
        }
        refuse(FAILED, format_args!("IKJ56701I MISSING {what}"))
    }
}
