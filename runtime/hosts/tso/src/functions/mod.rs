//! The table of external functions.

mod bpxwdyn;
mod bpxwunix;
mod getmsg;
mod listdsi;
pub mod storage;
mod switches;
mod sysdsn;
pub mod system;

use rexx_host_common::Function;
use rexx_language::Result;
use rexx_machine::Machine;

use crate::Tso;

pub const TABLE: &[Function<Tso>] = &[
    Function::new("BPXWDYN", 1..=1, bpxwdyn::bpxwdyn),
    Function::new("BPXWUNIX", 1..=6, bpxwunix::bpxwunix),
    Function::new("GETMSG", 1..=5, getmsg::getmsg),
    Function::new("LISTDSI", 0..=1, listdsi::listdsi),
    Function::new("MSG", 0..=1, switches::msg),
    Function::new("MVSVAR", 1..=2, system::mvsvar),
    Function::new("OUTTRAP", 0..=4, switches::outtrap),
    Function::new("PROMPT", 0..=1, switches::prompt),
    Function::new("SETLANG", 0..=1, switches::setlang),
    Function::new("STORAGE", 1..=3, storage::storage),
    Function::new("SYSCPUS", 1..=1, system::syscpus),
    Function::new("SYSDSN", 0..=1, sysdsn::sysdsn),
    Function::new("SYSVAR", 1..=1, system::sysvar),
    Function::new("TRAPMSG", 0..=1, switches::trapmsg),
];

impl Tso {
    /// A function is no command, so a trap has to be told that its message is complete.
    fn function_message(&self, machine: &mut Machine, text: &str) -> Result<()> {
        self.message(machine, text)?;
        self.traps.command_ended(machine)
    }
}
