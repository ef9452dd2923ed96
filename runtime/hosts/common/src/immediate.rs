//! The commands that act on the running execs and their terminal.

use std::cell::Cell;

use rexx_builtins::{Caller, host};
use rexx_language::{Dialect, Result};
use rexx_machine::{Answer, Ending, Host, Invocation, Machine, Output};

use crate::Outcome;

/// Drops what SAY writes, between HT and RT. CMS also drops trace, and what commands list.
#[derive(Default)]
pub struct Typing {
    halted: Cell<bool>,
    traced: Cell<bool>,
}

impl Typing {
    pub fn is_halted(&self) -> bool {
        self.halted.get()
    }

    /// Whether TS is in force.
    pub fn is_traced(&self) -> bool {
        self.traced.get()
    }

    fn halt(&self, machine: &mut Machine, halted: bool) {
        if self.halted.replace(halted) != halted {
            machine.watch_terminal(halted);
        }
    }

    fn trace(&self, machine: &mut Machine, on: bool) -> Outcome {
        self.traced.set(on);
        machine.trace_everywhere(on);
        Ok(0)
    }
}

impl Host for Typing {
    fn takes(&self, machine: &Machine, output: Output) -> bool {
        self.is_halted()
            && match output {
                Output::Say => true,
                Output::Trace | Output::Command => machine.dialect() == Dialect::Cms,
                Output::Message | Output::CommandMessage => false,
            }
    }

    /// CMS resumes typing to show the message for an error.
    fn exec_ended(&self, machine: &mut Machine, _: Invocation, ending: &Ending) -> Result<()> {
        if ending.is_err() && machine.dialect() == Dialect::Cms {
            self.halt(machine, false);
        }
        Ok(())
    }

    fn write(&self, _: &mut Machine, _: Output, _: &[u8]) -> Result<Answer<()>> {
        Ok(Some(()))
    }
}

pub fn ht<H: AsRef<Typing>>(host: &H, machine: &mut Machine, _: &[u8]) -> Outcome {
    host.as_ref().halt(machine, true);
    Ok(0)
}

pub fn rt<H: AsRef<Typing>>(host: &H, machine: &mut Machine, _: &[u8]) -> Outcome {
    host.as_ref().halt(machine, false);
    Ok(0)
}

pub fn ts<H: AsRef<Typing>>(host: &H, machine: &mut Machine, _: &[u8]) -> Outcome {
    host.as_ref().trace(machine, true)
}

pub fn te<H: AsRef<Typing>>(host: &H, machine: &mut Machine, _: &[u8]) -> Outcome {
    host.as_ref().trace(machine, false)
}

pub fn hi<H>(_: &H, machine: &mut Machine, _: &[u8]) -> Outcome {
    machine.halt();
    Ok(0)
}

pub fn he<H>(_: &H, machine: &mut Machine, _: &[u8]) -> Outcome {
    Err(machine.abort().into())
}

pub fn subcom<H>(_: &H, machine: &mut Machine, name: &[u8]) -> Outcome {
    Ok(i32::from(!machine.has_environment(name.trim_ascii())))
}

/// Only a terminal has a screen to clear.
pub fn clear<H>(_: &H, machine: &mut Machine, _: &[u8]) -> Outcome {
    if host::terminal_size().is_some() {
        machine.streams().say(b"\x1b[2J\x1b[H")?;
    }
    Ok(0)
}
