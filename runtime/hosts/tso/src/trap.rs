//! The traps that OUTTRAP sets.
//!
//! A trap belongs to the exec that set it. Lines that arrive while a deeper exec runs must wait,
//! because the owner's variables are out of reach until that exec ends.

use std::cell::RefCell;

use rexx_language::Result;
use rexx_machine::{Machine, Output};
use rexx_value::Value;

/// At most one for each exec, the innermost last.
#[derive(Default)]
pub struct Traps(RefCell<Vec<Trap>>);

pub struct Options {
    pub name: Value,
    pub most: usize,
    pub concatenates: bool,
    pub to_skip: usize,
}

struct Trap {
    options: Options,
    /// The depth of its exec.
    owner: usize,
    /// Every line so far, whether kept or not.
    seen: usize,
    /// The last of the lines that are kept, which have yet to be stored.
    waiting: Vec<Value>,
    /// Whether the running command is one that the variables are to tell of.
    is_touched: bool,
}

impl Trap {
    fn kept(&self) -> usize {
        self.seen.saturating_sub(self.options.to_skip).min(self.options.most)
    }

    fn store(&mut self, machine: &mut Machine) -> Result<()> {
        let Options { name, most, concatenates, to_skip } = &self.options;
        let (lines, kept) = (machine.lines(&name.text())?, self.kept());
        for (number, line) in (kept + 1 - self.waiting.len()..).zip(self.waiting.drain(..)) {
            machine.set_line(&lines, number, line)?;
        }
        let order = if *concatenates { "CONCAT" } else { "NOCONCAT" };
        let facts = [
            ("0", kept.into()),
            ("MAX", (*most).into()),
            ("TRAPPED", self.seen.into()),
            ("CON", order.into()),
            ("CONCAT", order.into()),
            ("SKIPPED", self.seen.min(*to_skip).into()),
            ("SKIPAMT", (*to_skip).into()),
        ];
        facts.into_iter().try_for_each(|(suffix, value)| {
            let variable = machine.variable_in(&lines, &suffix.into())?;
            machine.store(&variable, value)
        })
    }
}

impl Traps {
    fn with_own<T>(&self, machine: &Machine, then: impl FnOnce(&mut Trap) -> T) -> Option<T> {
        self.0.borrow_mut().last_mut().filter(|trap| trap.owner == machine.exec_depth()).map(then)
    }

    pub fn own_name(&self, machine: &Machine) -> Option<Value> {
        self.with_own(machine, |trap| trap.options.name.clone())
    }

    pub fn start(&self, machine: &mut Machine, options: Options) -> Result<()> {
        let owner = machine.exec_depth();
        let mut trap = Trap { options, owner, seen: 0, waiting: Vec::new(), is_touched: false };
        trap.store(machine)?;
        self.stop(machine);
        self.0.borrow_mut().push(trap);
        machine.watch_terminal(true);
        Ok(())
    }

    /// Ends the running exec's own trap.
    pub fn stop(&self, machine: &mut Machine) {
        self.stop_from(machine, machine.exec_depth());
    }

    fn stop_from(&self, machine: &mut Machine, depth: usize) {
        let mut traps = self.0.borrow_mut();
        while traps.last().is_some_and(|trap| trap.owner >= depth) {
            traps.pop();
            machine.watch_terminal(false);
        }
    }

    /// Which trap gets a kind of output. An exec's own SAY goes past its trap, to its caller's.
    pub fn taker(&self, machine: &Machine, output: Output) -> Option<usize> {
        let from_command = matches!(output, Output::Command | Output::CommandMessage);
        self.0.borrow().iter().rposition(|trap| from_command || trap.owner < machine.exec_depth())
    }

    pub fn add(&self, taker: usize, line: &[u8]) -> Result<()> {
        let trap = &mut self.0.borrow_mut()[taker];
        let (line, kept) = (Value::try_new(line)?, trap.kept());
        (trap.seen, trap.is_touched) = (trap.seen + 1, true);
        if trap.kept() > kept {
            trap.waiting.push(line);
        }
        Ok(())
    }

    /// Even if it prints nothing, it starts a NOCONCAT trap afresh.
    pub fn command_started(&self, machine: &Machine) {
        self.with_own(machine, |trap| trap.is_touched = true);
    }

    pub fn command_ended(&self, machine: &mut Machine) -> Result<()> {
        let mut traps = self.0.borrow_mut();
        let own = traps.last_mut().filter(|trap| trap.owner == machine.exec_depth());
        let Some(trap) = own.filter(|trap| trap.is_touched) else { return Ok(()) };
        trap.store(machine)?;
        trap.is_touched = false;
        if !trap.options.concatenates {
            trap.seen = 0;
        }
        Ok(())
    }

    /// Stores what a called routine has printed. A command's lines wait for the command's end.
    pub fn exec_ended(&self, machine: &mut Machine) -> Result<()> {
        self.stop_from(machine, machine.exec_depth() + 1);
        let mut traps = self.0.borrow_mut();
        match traps.last_mut() {
            Some(trap) if trap.owner == machine.exec_depth() && trap.is_touched => {
                trap.store(machine)
            }
            _ => Ok(()),
        }
    }
}
