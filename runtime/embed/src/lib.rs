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

use std::rc::Rc;

use rexx_machine::Machine;
use rexx_system::sharing::{self, Role};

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
    sharing::begin(Role::Owner);
    let run = Rc::new(run::Run::default());
    machine.add_host(Rc::new(run.enlist(machine)));
    saa::join(machine, &run, saa::Exits::default());
}
