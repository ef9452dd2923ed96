//! The SYSCALL environment of z/OS UNIX, on the system calls of Linux.
//!
//! [`table`] lists the commands, and [`parameters`] reads their operands. Programs see the numbers
//! of z/OS, which are in [`errors`] and [`predefined`]. [`kernel`] has the calls that need `unsafe`.

mod accounts;
mod descriptors;
mod errors;
mod files;
mod functions;
mod kernel;
mod parameters;
mod predefined;
mod processes;
mod status;
mod system;
mod table;

use std::cell::{Cell, RefCell};

use rexx_host_common::{Function, Meaning, Vocabulary, first_word};
use rexx_language::Result;
use rexx_machine::{Answer, Call, Flow, Host, Machine, NOT_FOUND, Output, Reply, Turn};
use rexx_value::Value;

use errors::{Fault, ZosError};
use parameters::Parameters;
pub use table::names as command_names;

const ENVIRONMENT: &[u8] = b"SYSCALL";
/// The return code for an unknown command, or for the wrong number of parameters.
const NOT_RECOGNISED: i32 = -20;

pub const VOCABULARY: Vocabulary = Vocabulary {
    product: "z/OS UNIX",
    system: "z/OS",
    meaning: |environment, command| {
        let verb = first_word(command).0;
        let works = verb.is_empty() || table::find(verb).is_some();
        (environment == ENVIRONMENT).then_some(if works {
            Meaning::BuiltIn
        } else {
            Meaning::Lacking(verb)
        })
    },
    has_function: |name| Function::find(functions::TABLE, name).is_some(),
    ..Vocabulary::EMPTY
};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Switch {
    #[default]
    Untouched,
    On,
    Off,
}

#[derive(Default)]
pub struct Syscall {
    switch: Cell<Switch>,
    /// The descriptors that the program has marked to be closed by a spawn.
    marked: RefCell<Vec<i32>>,
    /// How many users and groups `getpwent` and `getgrent` have given.
    accounts_listed: [Cell<usize>; 2],
    /// For each descriptor of `opendir`, the names that `rddir` has yet to give, the next last.
    open_folders: RefCell<Vec<(i32, Vec<Vec<u8>>)>>,
}

impl Syscall {
    /// An exec that never calls SYSCALLS is a shell script, for which the environment is there.
    fn is_established(&self, machine: &Machine) -> bool {
        match self.switch.get() {
            Switch::Untouched => !machine.exec_presets().switches_syscall,
            switch => switch == Switch::On,
        }
    }

    /// Gives RC.
    fn run(&self, machine: &mut Machine, text: &[u8]) -> Result<i32> {
        let (verb, rest) = first_word(text);
        let result = match table::find(verb) {
            Some(command) => {
                machine.flush_streams()?;
                Parameters::read(self, machine, rest, &command.parameters)
                    .and_then(|mut parameters| (command.run)(&mut parameters))
            }
            None if table::lacks_counterpart(verb) => Err(ZosError::UNSUPPORTED.into()),
            None => Err(Fault::WrongCount),
        };
        let (retval, error) = match result {
            Ok(retval) => (retval, ZosError::NONE),
            Err(Fault::Failed(error)) => (Value::from(-1_i64), error.in_command(verb)),
            Err(Fault::WrongCount) => return Ok(NOT_RECOGNISED),
            Err(Fault::Parameter(index)) => return Ok(NOT_RECOGNISED - 1 - index as i32),
            Err(Fault::Rexx(error)) => return Err(error),
        };
        machine.set_variable(b"RETVAL", retval)?;
        machine.set_variable(b"ERRNO", error.errno())?;
        machine.set_variable(b"ERRNOJR", error.errnojr())?;
        Ok(0)
    }
}

impl Host for Syscall {
    fn has_environment(&self, environment: &[u8]) -> bool {
        environment == ENVIRONMENT && self.switch.get() != Switch::Off
    }

    fn command(
        &self,
        machine: &mut Machine,
        environment: &[u8],
        command: &Value,
    ) -> Flow<Answer<Reply>> {
        if environment != ENVIRONMENT {
            return Ok(None);
        }
        if !self.is_established(machine) {
            let message = b"The environment SYSCALL is not there until SYSCALLS('ON') is called";
            machine.show(Output::CommandMessage, message)?;
            return Ok(Some(NOT_FOUND.into()));
        }
        Ok(Some(self.run(machine, &command.text())?.into()))
    }

    fn call(&self, machine: &mut Machine, call: &Call) -> Flow<Answer<Option<Value>>> {
        // An exec of the same name wins.
        if call.turn == Turn::BeforeExecs {
            return Ok(None);
        }
        Function::run_named(functions::TABLE, self, machine, call)
    }

    fn exec_started(&self, machine: &mut Machine) -> Result<()> {
        let presets = machine.exec_presets();
        if presets.process_stems {
            functions::set_process_stems(machine)?;
        }
        if presets.syscall && self.is_established(machine) {
            predefined::define(machine)?;
        }
        Ok(())
    }
}
