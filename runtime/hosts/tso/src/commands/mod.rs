//! The table of commands.

pub mod allocate;
pub mod batch;
mod entries;
pub mod exec;
pub mod execio;
mod executil;
pub mod listings;
mod session;
mod unix_files;

use rexx_host_common::{Command, Outcome, immediate, stack};
use rexx_machine::Machine;

use crate::operands::Syntax;
use crate::{Tso, console, libraries, operands, programs};
use batch::access_method_services;

/// Those of REXX itself, which the environment MVS has too.
pub const REXX_COMMANDS: &[Command<Tso>] = &[
    Command::new("EXECIO", execio::execio),
    Command::new("DELSTACK", stack::delstack),
    Command::new("DROPBUF", stack::dropbuf),
    Command::new("MAKEBUF", stack::makebuf),
    Command::new("NEWSTACK", stack::newstack),
    Command::new("QBUF", stack::qbuf),
    Command::new("QELEM", stack::qelem),
    Command::new("QSTACK", stack::qstack),
    Command::new("SUBCOM", immediate::subcom),
    Command::new("HE", immediate::he),
    Command::new("HI", immediate::hi),
    Command::new("HT", immediate::ht),
    Command::new("RT", immediate::rt),
    Command::new("TE", immediate::te),
    Command::new("TS", immediate::ts),
];

/// Those of TSO/E. An abbreviation is an entry of its own, since TSO/E takes no other.
pub const PROCESSORS: &[Command<Tso>] = &[
    Command::new("ALLOCATE", allocate::allocate),
    Command::new("ALLOC", allocate::allocate),
    Command::new("ALTER", |tso, machine, text| access_method_services(tso, machine, "ALTER", text)),
    Command::new("ALTLIB", libraries::altlib),
    Command::new("ATTRIB", allocate::attrib),
    Command::new("ATTR", allocate::attrib),
    Command::new("CALL", programs::call),
    Command::new("CLEAR", immediate::clear),
    Command::new("CLRSCRN", immediate::clear),
    Command::new("CONSOLE", console::console),
    Command::new("CONSPROF", console::consprof),
    Command::new("DEFINE", |tso, machine, text| {
        access_method_services(tso, machine, "DEFINE", text)
    }),
    Command::new("DEF", |tso, machine, text| access_method_services(tso, machine, "DEFINE", text)),
    Command::new("DELETE", entries::delete),
    Command::new("DEL", entries::delete),
    Command::new("EXEC", exec::exec),
    Command::new("EX", exec::exec),
    Command::new("EXECUTIL", executil::executil),
    Command::new("FREE", allocate::free),
    Command::new("UNALLOC", allocate::free),
    Command::new("LISTALC", listings::listalc),
    Command::new("LISTA", listings::listalc),
    Command::new("LISTCAT", listings::listcat),
    Command::new("LISTC", listings::listcat),
    Command::new("LISTDS", listings::listds),
    Command::new("LISTD", listings::listds),
    Command::new("OCOPY", unix_files::ocopy),
    Command::new("OGET", unix_files::oget),
    Command::new("OPUT", unix_files::oput),
    Command::new("PRINT", |tso, machine, text| access_method_services(tso, machine, "PRINT", text)),
    Command::new("PROFILE", session::profile),
    Command::new("PROF", session::profile),
    Command::new("RECEIVE", batch::receive),
    Command::new("RENAME", entries::rename),
    Command::new("REN", entries::rename),
    Command::new("REPRO", |tso, machine, text| access_method_services(tso, machine, "REPRO", text)),
    Command::new("SUBMIT", batch::submit),
    Command::new("SUB", batch::submit),
    Command::new("TIME", session::time),
];

/// The commands whose operands can be judged without running them, by all their names.
const SYNTAXES: &[(&[&str], Syntax)] = &[
    (&["ALLOCATE", "ALLOC"], allocate::ALLOCATE),
    (&["ATTRIB", "ATTR"], Syntax { positional: 1, ..allocate::ALLOCATE }),
    (&["DELETE", "DEL"], entries::DELETE),
    (&["FREE", "UNALLOC"], allocate::FREE),
    (&["LISTALC", "LISTA"], listings::LISTALC),
    (&["LISTCAT", "LISTC"], listings::LISTCAT),
    (&["LISTDS", "LISTD"], listings::LISTDS),
    (&["PROFILE", "PROF"], session::PROFILE),
    (&["RECEIVE"], batch::RECEIVE),
    (&["RENAME", "REN"], entries::RENAME),
    (&["SUBMIT", "SUB"], batch::SUBMIT),
];

/// The operand for which a command would be refused, whatever data sets there are.
pub fn refused_operand<'a>(name: &str, text: &'a [u8]) -> Option<&'a [u8]> {
    if name == "EXECIO" {
        return execio::request::refused_option(text);
    }
    if matches!(name, "DEFINE" | "DEF") {
        let kind = operands::split(text).first().map(|first| first.word);
        return kind.filter(|kind| !matches!(kind, [b'G' | rexx_host_common::COMPUTED, ..]));
    }
    SYNTAXES.iter().find(|(names, _)| names.contains(&name))?.1.refused_operand(text)
}

impl Tso {
    /// The operands, with a data set name put first if there are none.
    pub(crate) fn with_name(&self, machine: &mut Machine, text: &[u8]) -> Outcome<Vec<u8>> {
        if !operands::split(text).is_empty() {
            return Ok(text.to_vec());
        }
        let answer = self.prompt(machine, "DATA SET NAME")?;
        let answer = answer.text().to_vec();
        if operands::split(&answer).is_empty() {
            Err(operands::invalid(&answer))
        } else {
            Ok(answer)
        }
    }
}
