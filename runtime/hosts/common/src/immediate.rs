//! The commands that act on the running execs and their terminal.

use std::cell::Cell;

use rexx_builtins::{Caller, host};
use rexx_language::Result;
use rexx_machine::{Answer, Host, Machine, Output};

use crate::Outcome;

/// Drops what SAY writes, between HT and RT.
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

    fn halt(&self, machine: &mut Machine, halted: bool) -> Outcome {
        if self.halted.replace(halted) != halted {
            machine.watch_terminal(halted);
        }
        Ok(0)
    }

    fn trace(&self, machine: &mut Machine, on: bool) -> Outcome {
        self.traced.set(on);
        machine.trace_everywhere(on);
        Ok(0)
    }
}

impl Host for Typing {
    fn takes(&self, _: &Machine, output: Output) -> bool {
        self.is_halted() && output == Output::Say
    }

    fn write(&self, _: &mut Machine, _: Output, _: &[u8]) -> Result<Answer<()>> {
        Ok(Some(()))
    }
}

pub fn ht<H: AsRef<Typing>>(host: &H, machine: &mut Machine, _: &[u8]) -> Outcome {
    host.as_ref().halt(machine, true)
}

pub fn rt<H: AsRef<Typing>>(host: &H, machine: &mut Machine, _: &[u8]) -> Outcome {
    host.as_ref().halt(machine, false)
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
