//! The programs that need no load library: the utilities and IRXJCL. A user's program of the same name
//! comes first.

use rexx_host_common::{Outcome, execs, first_word, site};
use rexx_machine::{Machine, Output};
use rexx_utilities::{Context, Terminal, Utility};

use crate::Tso;

/// The return codes of IRXJCL itself.
const NOT_PROCESSED: i32 = 20;
const INVALID_PARAMETER: i32 = 20_021;

pub fn exists(name: &str) -> bool {
    name == "IRXJCL" || Utility::find(name).is_some()
}

/// The first error of the machine waits until the utility has ended.
struct MachineTerminal<'a> {
    machine: &'a mut Machine,
    result: rexx_language::Result<()>,
}

impl MachineTerminal<'_> {
    fn attempt<T>(
        &mut self,
        work: impl FnOnce(&mut Machine) -> rexx_language::Result<T>,
    ) -> Option<T> {
        self.result.as_ref().ok()?;
        work(self.machine).map_err(|error| self.result = Err(error)).ok()
    }
}

impl Terminal for MachineTerminal<'_> {
    fn read(&mut self) -> Option<Vec<u8>> {
        self.attempt(Machine::next_terminal_line)?.map(|line| line.text().to_vec())
    }

    fn write(&mut self, line: &[u8]) {
        self.attempt(|machine| machine.show(Output::Command, line.trim_ascii_end()));
    }

    fn warn(&mut self, message: &str) {
        self.attempt(|machine| crate::messages::tell_absent(machine, message));
    }
}

impl Tso {
    /// Does the work of a utility with this session's DDs and terminal.
    pub(crate) fn as_utility<T>(
        &self,
        machine: &mut Machine,
        work: impl FnOnce(&mut Context) -> T,
    ) -> Outcome<T> {
        machine.flush_streams()?;
        let (charset, mut files) = (machine.charset(), self.files());
        let mut terminal = MachineTerminal { machine, result: Ok(()) };
        let mut context = Context::new(&mut files, charset, &mut terminal);
        context.volume = site::volume();
        let result = work(&mut context);
        Ok(terminal.result.map(|()| result)?)
    }

    /// `None` if there is no such program. A utility's second parameter renames its DDs.
    pub fn call_built_in(
        &self,
        machine: &mut Machine,
        name: &str,
        parameters: &[Vec<u8>],
    ) -> Outcome<Option<i32>> {
        let parameter = |index| parameters.get(index).map_or(&[][..], Vec::as_slice);
        if name == "IRXJCL" {
            return self.irxjcl(machine, parameter(0)).map(Some);
        }
        let Some(utility) = Utility::find(name) else { return Ok(None) };
        self.as_utility(machine, |context| {
            context.parm = rexx_host_common::upper(parameter(0));
            Some(utility.run(context, parameter(1)))
        })
    }

    fn irxjcl(&self, machine: &mut Machine, parm: &[u8]) -> Outcome {
        let (name, argument) = first_word(parm);
        let (rc, message) = match execs::is_name(name) && name.len() <= 8 {
            true => match machine.find_exec(name)? {
                Some(exec) => {
                    return Ok(self.run_by_name(machine, (name, &exec), b"MVS", argument)?);
                }
                None => {
                    (NOT_PROCESSED, [b"IRXJCL: the exec ", name, b" is not in SYSEXEC"].concat())
                }
            },
            false => {
                (INVALID_PARAMETER, b"IRXJCL: PARM must start with the name of an exec".to_vec())
            }
        };
        machine.show(Output::CommandMessage, &message)?;
        Ok(rc)
    }
}
