//! The table of external functions.

mod bpxwdyn;
mod bpxwunix;
mod getmsg;
mod listdsi;
pub mod storage;
mod switches;
mod sysdsn;
pub mod system;

use rexx_host_common::{COMPUTED, Function, upper};
use rexx_language::{Dialect, Result};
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

/// What is known of a call before it runs.
pub enum CallVerdict<'a> {
    Works,
    /// The part of the argument that it has no answer for.
    Lacking(&'a [u8]),
    Uncertain,
}

/// Judges a call by its first argument, which is in upper case and may have [`COMPUTED`] parts.
pub fn judge_call<'a>(dialect: Dialect, name: &[u8], argument: &'a [u8]) -> CallVerdict<'a> {
    let is_known = match name {
        b"BPXWDYN" => {
            return bpxwdyn::refused_operand(argument)
                .map_or(CallVerdict::Works, CallVerdict::Lacking);
        }
        b"STORAGE" if argument.contains(&COMPUTED) => return CallVerdict::Uncertain,
        _ if argument.contains(&COMPUTED) => true,
        b"STORAGE" => dialect != Dialect::Cms && storage::is_served(argument),
        b"SYSVAR" => system::is_sysvar(&upper(argument)),
        b"MVSVAR" => upper(argument) == "SYMDEF" || system::of_system(&upper(argument)).is_some(),
        _ => true,
    };
    if is_known { CallVerdict::Works } else { CallVerdict::Lacking(argument) }
}

impl Tso {
    /// A function is no command, so a trap has to be told that its message is complete.
    fn function_message(&self, machine: &mut Machine, text: &str) -> Result<()> {
        self.message(machine, text)?;
        self.traps.command_ended(machine)
    }
}
