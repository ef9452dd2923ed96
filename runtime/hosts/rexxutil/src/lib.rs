//! RexxUtil, the package of utility functions that OS/2 has, with the results of Regina's `regutil`.
//!
//! [`table`] lists the functions, and [`registrations`] knows which a program has added.

mod file_tree;
mod files;
mod ini;
mod mathematics;
pub mod registrations;
mod semaphores;
mod stems;
mod system;
mod table;
mod terminal;
mod unicode;

use std::cell::RefCell;

use rexx_host_common::{Function, Vocabulary};
use rexx_language::{Dialect, ErrorCode};
use rexx_machine::{Answer, Call, Flow, Host, Machine, Turn};
use rexx_value::Value;

use registrations::Lookup;

pub const VOCABULARY: Vocabulary = Vocabulary {
    has_function: |name| Function::find(table::WORKING, &name.to_ascii_uppercase()).is_some(),
    ..Vocabulary::EMPTY
};

#[derive(Default)]
pub struct RexxUtil {
    /// The stem that RegStemDoOver is walking, and the tails that are left, the next last.
    walk: RefCell<Option<(Vec<u8>, Vec<Value>)>>,
    /// The lines that SysGetLine has read.
    history: RefCell<Vec<Vec<u8>>>,
    /// A handle is an index, from 1.
    semaphores: RefCell<Vec<Option<semaphores::Semaphore>>>,
}

impl Host for RexxUtil {
    /// Under `regina` the functions work even before they are added, but then an exec wins.
    fn call(&self, machine: &mut Machine, call: &Call) -> Flow<Answer<Option<Value>>> {
        let function = match registrations::look_up(call.name) {
            Lookup::Registered(function) => function,
            _ if call.turn == Turn::BeforeExecs => return Ok(None),
            Lookup::Dropped => return Ok(None),
            Lookup::Unknown => {
                let name = call.name.to_ascii_uppercase();
                if let Some(detail) = table::why_absent(&name) {
                    return Err(ErrorCode::RoutineNotFound.with(1, detail).into());
                }
                match table::find(&name).filter(|_| machine.dialect() == Dialect::Regina) {
                    Some(function) => function,
                    None => return Ok(None),
                }
            }
        };
        let call = Call { name: function.name.as_bytes(), ..*call };
        // Most of them look at a file or at the terminal.
        machine.flush_output();
        Function::run_named(std::slice::from_ref(function), self, machine, &call)
    }
}
