//! The table of commands, and the two ways to search it.

use rexx_host_common::{Command, Meaning, Outcome, execs, first_word, immediate, stack};
use rexx_machine::Machine;

use crate::{Cms, execio, files, globalv, listfile, resident, system};

pub const TABLE: &[Command<Cms>] = &[
    Command::new("EXECIO", execio::execio),
    Command::new("CONWAIT", |_, machine, _| Ok(machine.flush_streams().map(|()| 0)?)),
    Command::new("COPYFILE", files::copyfile).down_to(4),
    Command::new("DESBUF", stack::desbuf),
    Command::new("DROPBUF", stack::dropbuf),
    Command::new("ERASE", files::erase),
    Command::new("ESTATE", files::state),
    Command::new("EXECDROP", resident::execdrop).down_to(5),
    Command::new("EXECLOAD", resident::execload).down_to(5),
    Command::new("EXECMAP", resident::execmap).down_to(5),
    Command::new("EXECSTAT", resident::execstat).down_to(6),
    Command::new("FINIS", files::finis),
    Command::new("GLOBALV", globalv::globalv),
    Command::new("HI", immediate::hi),
    Command::new("HT", immediate::ht),
    Command::new("IDENTIFY", system::identify).down_to(2),
    Command::new("LISTFILE", listfile::listfile).down_to(1),
    Command::new("MAKEBUF", stack::makebuf),
    Command::new("RENAME", files::rename).down_to(1),
    Command::new("RT", immediate::rt),
    Command::new("SENTRIES", stack::sentries),
    Command::new("STATE", files::state),
    Command::new("SUBCOM", immediate::subcom),
    Command::new("TE", |cms, machine, _| system::set_trace_bit(cms, machine, false)),
    Command::new("TS", |cms, machine, _| system::set_trace_bit(cms, machine, true)),
    Command::new("VMFCLEAR", immediate::clear),
];

/// The things that SET can set.
const SETTINGS: &[Command<Cms>] = &[
    Command::new("CMSTYPE", system::set_cmstype),
    Command::new("EXECTRAC", system::set_exectrac).down_to(6),
];

/// The things that QUERY can tell.
const QUERIES: &[Command<Cms>] = &[
    Command::new("CMSTYPE", system::query_cmstype),
    Command::new("EXECTRAC", system::query_exectrac).down_to(6),
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Search {
    /// In any case, and among execs first.
    Full,
    /// In upper case, and an exec only after the word EXEC.
    Direct,
}

impl Search {
    pub fn of(environment: &[u8]) -> Option<Self> {
        match environment {
            b"CMS" => Some(Self::Full),
            b"COMMAND" | b"" => Some(Self::Direct),
            _ => None,
        }
    }
}

fn is_query(verb: &[u8]) -> bool {
    !verb.is_empty() && b"QUERY".get(..verb.len()).is_some_and(|it| it.eq_ignore_ascii_case(verb))
}

/// The entry for a command, and its operands.
fn built_in(command: &[u8]) -> Option<(&'static Command<Cms>, &[u8])> {
    let (table, (verb, rest)) = match first_word(command) {
        (verb, rest) if verb.eq_ignore_ascii_case(b"SET") => (SETTINGS, first_word(rest)),
        (verb, rest) if is_query(verb) => (QUERIES, first_word(rest)),
        words => (TABLE, words),
    };
    Some((Command::find(table, verb)?, rest))
}

pub fn meaning<'a>(environment: &[u8], command: &'a [u8]) -> Option<Meaning<'a>> {
    Some(match (Search::of(environment)?, first_word(command)) {
        _ if built_in(command).is_some() => Meaning::BuiltIn,
        (_, (b"EXEC", rest)) => Meaning::Exec(first_word(rest).0),
        (_, (b"CP", rest)) if system::cp_response(rest).is_some() => Meaning::BuiltIn,
        (Search::Full, (verb, _)) => Meaning::Exec(verb),
        (Search::Direct, (verb, _)) => Meaning::Lacking(verb),
    })
}

impl Cms {
    pub(crate) fn run(&self, machine: &mut Machine, search: Search, command: &[u8]) -> Outcome {
        let (verb, rest) = first_word(command);
        let environment: &[u8] = if search == Search::Full { b"CMS" } else { b"COMMAND" };
        if verb.is_empty() {
            return Ok(0);
        }
        if search == Search::Direct && verb.iter().any(u8::is_ascii_lowercase) {
            return Ok(machine.lacks_command(environment, verb)?);
        }
        // An exec never enters itself through a command of its own name.
        let may_be_exec = search == Search::Full && !verb.eq_ignore_ascii_case(machine.exec_name());
        let known = built_in(command);
        let (name, argument, exec) = match known {
            _ if verb.eq_ignore_ascii_case(b"EXEC") => {
                let (name, argument) = first_word(rest);
                (name, argument, find_exec(machine, name)?)
            }
            _ if !may_be_exec => (verb, rest, None),
            // Searching folders before each EXECIO would be slow.
            Some(_) => (verb, rest, machine.find_compiled_exec(verb)),
            None => (verb, rest, find_exec(machine, verb)?),
        };
        if let Some(exec) = exec {
            return Ok(execs::run(machine, &exec, b"CMS", argument)?);
        }
        if let Some((built_in, operands)) = known {
            return (built_in.run)(self, machine, operands);
        }
        match system::cp_response(rest).filter(|_| verb.eq_ignore_ascii_case(b"CP")) {
            Some(lines) => self.emit(machine, system::Destination::Terminal, &lines),
            None => Ok(machine.lacks_command(environment, name)?),
        }
    }
}

fn find_exec(machine: &mut Machine, name: &[u8]) -> Outcome<Option<rexx_machine::ExecHandle>> {
    Ok(if execs::is_name(name) { machine.find_exec(name)? } else { None })
}
