//! The functions that only the dialect `regina` has.

mod files;
mod process;
mod strings;

use std::cell::{Cell, RefCell};

use rexx_host_common::Function;
use rexx_language::{Dialect, ErrorCode, Result};
use rexx_machine::{Answer, Call, Ending, Flow, Host, Invocation, Machine, Turn};
use rexx_value::Value;

const TABLE: &[Function<ReginaDialect>] = &[
    Function::new("B2C", 1..=1, strings::b2c),
    Function::new("BEEP", 1..=2, process::beep),
    Function::new("BITCHG", 2..=2, strings::bitchg),
    Function::new("BITCLR", 2..=2, strings::bitclr),
    Function::new("BITCOMP", 2..=3, strings::bitcomp),
    Function::new("BITSET", 2..=2, strings::bitset),
    Function::new("BITTST", 2..=2, strings::bittst),
    Function::new("BUFTYPE", 0..=0, process::buftype),
    Function::new("C2B", 1..=1, strings::c2b),
    Function::new("CLOSE", 1..=1, files::close),
    Function::new("COMPRESS", 1..=2, strings::compress),
    Function::new("ENDLOCAL", 0..=0, process::endlocal),
    Function::new("EOF", 0..=1, files::eof),
    Function::new("EXISTS", 1..=1, files::exists),
    Function::new("FORK", 0..=0, process::fork),
    Function::new("GETCALLER", 0..=1, process::getcaller),
    Function::new("GETENV", 1..=1, process::getenv),
    Function::new("GETTID", 0..=0, process::gettid),
    Function::new("HASH", 1..=1, strings::hash),
    Function::new("OPEN", 1..=3, files::open),
    Function::new("RANDU", 0..=1, strings::randu),
    Function::new("READCH", 1..=2, files::readch),
    Function::new("READLN", 1..=1, files::readln),
    Function::new("SEEK", 2..=3, files::seek),
    Function::new("SETLOCAL", 0..=0, process::setlocal),
    Function::new("SHOW", 1..=3, files::show),
    Function::new("STATE", 1..=1, files::state),
    Function::new("TRIM", 1..=1, strings::trim),
    Function::new("UNIXERROR", 1..=1, process::unixerror),
    Function::new("WRITECH", 2..=2, files::writech),
    Function::new("WRITELN", 2..=2, files::writeln),
];

/// They look into the interpreter or its memory, or need a C library that may not be there.
const ABSENT: &str = "ALLOCATED CRYPT DUMPFILES DUMPTREE DUMPVARS EXPORT FREESPACE GCIPREFIXCHAR \
    GETCALLSTACK GETSPACE IMPORT POOLID RXFUNCDEFINE TRACEBACK";

#[derive(Default)]
pub struct ReginaDialect {
    /// What SETLOCAL has saved, the oldest first.
    saved: RefCell<Vec<process::Surroundings>>,
    logical_files: RefCell<Vec<files::LogicalFile>>,
    random_state: Cell<Option<u64>>,
}

impl ReginaDialect {
    pub fn has_function(name: &[u8]) -> bool {
        Function::find(TABLE, name).is_some()
    }
}

impl Host for ReginaDialect {
    fn call(&self, machine: &mut Machine, call: &Call) -> Flow<Answer<Option<Value>>> {
        let absent = || ABSENT.split(' ').find(|name| name.as_bytes() == call.name);
        if let Some(name) = (call.turn == Turn::AfterExecs).then(absent).flatten() {
            let detail = format!("Regina's function {name} is not supported");
            return Err(ErrorCode::RoutineNotFound.with(1, detail).into());
        }
        Function::answer(TABLE, (self, Dialect::Regina), machine, call)
    }

    /// An exec that ends undoes its SETLOCAL, as on OS/2.
    fn exec_ended(&self, machine: &mut Machine, _: Invocation, _: &Ending) -> Result<()> {
        let first = self.saved.borrow().iter().position(|it| it.exec_depth > machine.exec_depth());
        let oldest = first.and_then(|first| self.saved.borrow_mut().drain(first..).next());
        oldest.map_or(Ok(()), |surroundings| surroundings.restore(machine))
    }
}
