//! The environments of TSO/E, and where each sends a command.

use rexx_host_common::{Command, Meaning, Outcome, Stop, execs, first_word, upper};
use rexx_machine::{ExecHandle, Flow, Machine, NOT_FOUND, Output};
use rexx_value::Value;

use crate::commands::batch::YIELDING;
use crate::commands::{PROCESSORS, REXX_COMMANDS, refused_operand};
use crate::messages::tell_absent;
use crate::programs::{Linkage, Task, built_in};
use crate::settings::Frame;
use crate::{Tso, operands};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Tso,
    /// The commands of REXX itself, and execs.
    Mvs,
    Program(Linkage, Task),
    Console,
    /// It has no counterpart on Linux.
    Absent,
}

#[inline]
pub fn find(name: &[u8]) -> Option<Kind> {
    Some(match name {
        b"TSO" => Kind::Tso,
        b"MVS" => Kind::Mvs,
        b"LINK" => Kind::Program(Linkage::String, Task::Same),
        b"LINKMVS" => Kind::Program(Linkage::Counted, Task::Same),
        b"LINKPGM" => Kind::Program(Linkage::Plain, Task::Same),
        b"ATTACH" => Kind::Program(Linkage::String, Task::Attached),
        b"ATTCHMVS" => Kind::Program(Linkage::Counted, Task::Attached),
        b"ATTCHPGM" => Kind::Program(Linkage::Plain, Task::Attached),
        b"CONSOLE" => Kind::Console,
        b"CPICOMM" | b"LU62" | b"APPCMVS" | b"BCPII" => Kind::Absent,
        _ => return None,
    })
}

fn processor(kind: Kind, verb: &[u8]) -> Option<&'static Command<Tso>> {
    Command::find(PROCESSORS, verb).filter(|_| kind == Kind::Tso)
}

pub fn meaning<'a>(environment: &[u8], command: &'a [u8]) -> Option<Meaning<'a>> {
    let (kind, (verb, rest)) = (find(environment)?, first_word(command));
    let program = |name| {
        if built_in::exists(&upper(name)) { Meaning::BuiltIn } else { Meaning::Program(name) }
    };
    Some(match kind {
        Kind::Console => Meaning::BuiltIn,
        Kind::Absent => Meaning::Lacking(verb),
        Kind::Program(..) => program(verb),
        Kind::Mvs if matches!(verb, b"EXEC" | b"EX") => Meaning::Exec(first_word(rest).0),
        _ => match Command::find(REXX_COMMANDS, verb).or_else(|| processor(kind, verb)) {
            Some(command) if command.name == "CALL" => {
                let named = operands::split(rest).first().and_then(|first| first.list);
                named.map_or(Meaning::BuiltIn, program)
            }
            Some(command) => match refused_operand(command.name, rest) {
                Some(operand) => Meaning::LackingOperand { verb: command.name.as_bytes(), operand },
                None => Meaning::BuiltIn,
            },
            None => Meaning::Exec(verb.strip_prefix(b"%").unwrap_or(verb)),
        },
    })
}

impl Tso {
    #[inline]
    pub(crate) fn run(
        &self,
        machine: &mut Machine,
        kind: Kind,
        environment: &[u8],
        command: &Value,
    ) -> Flow<i32> {
        let known = matches!(kind, Kind::Tso | Kind::Mvs).then(|| self.recent_execio.find(command));
        let outcome = match known.flatten() {
            Some(request) => self.execio(machine, &request),
            None => self.interpret(machine, kind, environment, command),
        };
        outcome.or_else(|stop| self.conclude(machine, stop))
    }

    /// Gives the return code of a command that has stopped, once its message has been shown.
    pub fn conclude(&self, machine: &mut Machine, stop: Stop) -> Flow<i32> {
        match stop {
            Stop::Refused(rc, message) => Ok(self.message(machine, &message).map(|()| rc)?),
            Stop::Absent(rc, message) => Ok(tell_absent(machine, &message).map(|()| rc)?),
            Stop::Unwind(unwind) => Err(unwind),
        }
    }

    #[inline(never)]
    fn interpret(
        &self,
        machine: &mut Machine,
        kind: Kind,
        environment: &[u8],
        command: &Value,
    ) -> Outcome {
        let text = command.text();
        let (verb, rest) = first_word(&text);
        match kind {
            _ if verb.is_empty() => Ok(0),
            Kind::Program(linkage, task) => self.link(machine, linkage, task, verb, rest),
            Kind::Console => self.console_command(machine, text.trim_ascii()),
            Kind::Absent => {
                let name = upper(environment);
                let message = format!("The environment {name} has no counterpart on Linux");
                machine.show(Output::CommandMessage, message.as_bytes())?;
                Ok(NOT_FOUND)
            }
            Kind::Tso | Kind::Mvs => {
                if let Some(built_in) = Command::find(REXX_COMMANDS, verb) {
                    if built_in.name == "EXECIO" {
                        self.recent_execio.remember(machine, command, rest);
                    }
                    return (built_in.run)(self, machine, rest);
                }
                if let Some(processor) = processor(kind, verb) {
                    let may_yield = YIELDING.contains(&processor.name)
                        && !verb.eq_ignore_ascii_case(machine.exec_name());
                    if may_yield && machine.find_exec(verb)?.is_some() {
                        return self.implicit_exec(machine, environment, verb, rest);
                    }
                    machine.flush_streams()?;
                    self.traps.command_started(machine);
                    let outcome = (processor.run)(self, machine, rest);
                    self.frames.change(|frame| frame.last_command = Some(verb.into()));
                    return outcome;
                }
                if kind == Kind::Mvs && matches!(&upper(verb)[..], "EXEC" | "EX") {
                    let (name, argument) = first_word(rest);
                    return self.implicit_exec(machine, environment, name, argument);
                }
                // An exec that wraps a command of its own name must not call itself instead.
                if verb.eq_ignore_ascii_case(machine.exec_name()) {
                    return Ok(machine.lacks_command(environment, verb)?);
                }
                self.implicit_exec(machine, environment, verb, rest)
            }
        }
    }

    fn implicit_exec(
        &self,
        machine: &mut Machine,
        environment: &[u8],
        verb: &[u8],
        argument: &[u8],
    ) -> Outcome {
        let name = verb.strip_prefix(b"%").unwrap_or(verb);
        let found = if execs::is_name(name) { machine.find_exec(name)? } else { None };
        let Some(exec) = found else { return Ok(machine.lacks_command(environment, verb)?) };
        self.traps.command_started(machine);
        Ok(self.run_by_name(machine, (name, &exec), environment, argument)?)
    }

    /// Runs an exec that has been found by its name, as a command.
    pub fn run_by_name(
        &self,
        machine: &mut Machine,
        (name, exec): (&[u8], &ExecHandle),
        environment: &[u8],
        argument: &[u8],
    ) -> Flow<i32> {
        self.frames.prepare(Frame { implicit_name: Some(name.into()), ..Frame::default() });
        execs::run(machine, exec, environment, argument)
    }
}
