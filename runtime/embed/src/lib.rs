//! The C interfaces of a library: the SAA API, and the services of TSO/E.
//!
//! [`boundary`] holds what is delicate about living in another's process. [`run`] gives each
//! program a machine of its own, and [`callout`] lends that machine to the C code that it calls.
//! [`saa`] and [`irx`] are two sets of names for these, and join the machine as its hosts.
//!
//! The exported functions take types that only C can make, so the trust in the caller lies in
//! their signatures.

// Exporting a symbol counts as unsafe.
#![allow(unsafe_code)]

mod boundary;
mod callout;
mod directives;
mod irx;
mod run;
mod saa;
mod variables;

use std::cell::Cell;
use std::rc::Rc;

use rexx_machine::{Answer, Call, Flow, Host, Machine, Turn};
use rexx_system::sharing::{self, Role};
use rexx_value::Value;

pub use boundary::guard::divert_abort;
pub use boundary::memory::lend_pool_by;

/// Readies a library that has just been loaded.
pub fn start_library() {
    sharing::begin(Role::Guest);
    boundary::guard::catch_panics();
}

/// Frees what belongs to no thread, as the library is unloaded.
pub fn end_library() {
    saa::forget_everything();
    irx::forget_modules();
}

/// Installs the hosts in the machine of an executable, and lets it load function packages.
pub fn install(machine: &mut Machine) {
    let run = begin(machine);
    saa::join(machine, &run, saa::Exits::default());
}

fn begin(machine: &mut Machine) -> Rc<run::Run> {
    sharing::begin(Role::Owner);
    let run = Rc::new(run::Run::default());
    machine.add_host(Rc::new(run.enlist(machine)));
    run
}

/// The same, but nothing is done for packages until one of their functions is called. That is for
/// an exec that is found at run time, whose text the compiler has not seen.
pub fn install_on_demand(machine: &mut Machine) {
    rexx_host_registry::install(machine);
    machine.add_host(Rc::new(OnDemand::default()));
}

#[derive(Default)]
struct OnDemand {
    is_installed: Cell<bool>,
}

impl Host for OnDemand {
    fn call(&self, machine: &mut Machine, call: &Call) -> Flow<Answer<Option<Value>>> {
        let is_wanted = call.turn == Turn::AfterExecs
            && rexx_abi::PACKAGE_FUNCTIONS.iter().any(|name| name.as_bytes() == call.name);
        if !is_wanted || self.is_installed.replace(true) {
            return Ok(None);
        }
        let run = begin(machine);
        saa::join_late(machine, &run);
        machine.call_external(&Value::new(call.name), call.as_function, call.arguments).map(Some)
    }
}
