//! Regina's own functions. Every dialect has the commonest, which are [`Regina`]'s. The rest are
//! [`ReginaDialect`]'s. Outside that dialect, an exec of the same name wins.

mod dialect;
mod process;
mod stack;

use rexx_host_common::{Function, Vocabulary};
use rexx_language::{Dialect, Reserved};
use rexx_machine::{Answer, Call, Flow, Host, Machine};
use rexx_value::Value;

pub use dialect::ReginaDialect;

pub const VOCABULARY: Vocabulary = Vocabulary {
    has_function: |name| Function::find(TABLE, name).is_some() || Reserved::named(name).is_some(),
    ..Vocabulary::EMPTY
};

const TABLE: &[Function<Regina>] = &[
    Function::new("CD", 1..=1, process::chdir),
    Function::new("CHDIR", 1..=1, process::chdir),
    Function::new("DESBUF", 0..=0, stack::desbuf),
    Function::new("DIRECTORY", 0..=1, process::directory),
    Function::new("DROPBUF", 0..=1, stack::dropbuf),
    Function::new("FILESPEC", 2..=2, process::filespec),
    Function::new("GETPID", 0..=0, process::getpid),
    Function::new("MAKEBUF", 0..=0, stack::makebuf),
    Function::new("POPEN", 1..=2, stack::popen),
    Function::new("PUTENV", 1..=1, process::putenv),
    Function::new("SLEEP", 1..=1, process::sleep),
    Function::new("UNAME", 0..=1, process::uname),
];

pub struct Regina;

impl Host for Regina {
    fn call(&self, machine: &mut Machine, call: &Call) -> Flow<Answer<Option<Value>>> {
        if machine.dialect().rules().reserved_symbols && Reserved::named(call.name).is_some() {
            return Ok(Some(machine.reserved_value(call.name).or(Some(Value::new(call.name)))));
        }
        Function::answer(TABLE, (self, Dialect::Regina), machine, call)
    }
}
