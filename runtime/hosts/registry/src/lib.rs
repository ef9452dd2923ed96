//! Installs the hosts in a machine, and tells what they can do.

use std::rc::Rc;

use rexx_cms::Cms;
pub use rexx_host_common::{COMPUTED, Meaning};
use rexx_host_common::{Typing, Vocabulary};
use rexx_ispf::Ispf;
pub use rexx_ispf::{Job, execs_named};
pub use rexx_jcl::serve_jobs;
use rexx_language::Dialect;
use rexx_machine::Machine;
pub use rexx_machine::is_unix_environment;
pub use rexx_rexxutil::registrations as rexxutil;
use rexx_tso::Tso;
pub use rexx_tso::{CallVerdict, judge_call, use_batch_terminal};

const VOCABULARIES: &[Vocabulary] = &[
    rexx_ispf::VOCABULARY,
    rexx_tso::VOCABULARY,
    rexx_cms::VOCABULARY,
    rexx_syscall::VOCABULARY,
    rexx_unix::VOCABULARY,
    rexx_rexxutil::VOCABULARY,
];

/// Installs the one host that every program has.
pub fn install_unix(machine: &mut Machine) {
    machine.add_host(Rc::new(rexx_unix::Regina));
}

/// A host does nothing, and looks at no file, until a program uses it.
pub fn install(machine: &mut Machine) {
    install_unix(machine);
    machine.add_host(Rc::new(rexx_rexxutil::RexxUtil::default()));
    machine.add_host(Rc::new(rexx_syscall::Syscall::default()));
    if machine.dialect() == Dialect::Regina {
        machine.add_host(Rc::new(rexx_unix::ReginaDialect::default()));
    }
    let typing = Rc::new(Typing::default());
    machine.add_host(typing.clone());
    let cms = Cms::new(machine, typing.clone());
    machine.add_host(cms);
    let tso = Rc::new(Tso::new(typing));
    machine.add_record_io(&tso);
    machine.add_host(tso.clone());
    machine.add_host(Rc::new(Ispf::new(tso.clone())));
    rexx_jcl::install(machine, &tso);
}

/// What a command would come to. `None` if no host has the environment. Both are in upper case.
pub fn meaning<'a>(environment: &[u8], command: &'a [u8]) -> Option<Meaning<'a>> {
    VOCABULARIES.iter().find_map(|vocabulary| (vocabulary.meaning)(environment, command))
}

/// Whether any dialect has it.
pub fn has_function(name: &[u8]) -> bool {
    has_function_in(Dialect::Regina, name)
}

pub fn has_function_in(dialect: Dialect, name: &[u8]) -> bool {
    VOCABULARIES.iter().any(|vocabulary| (vocabulary.has_function)(name))
        || dialect == Dialect::Regina && rexx_unix::ReginaDialect::has_function(name)
        || rexx_abi::PACKAGE_FUNCTIONS.iter().any(|function| function.as_bytes() == name)
}

pub fn is_unix_function(name: &[u8]) -> bool {
    (rexx_unix::VOCABULARY.has_function)(name)
}

/// The mainframe products that have a command of just this name, whether or not it works here.
pub fn products_with_command(name: &[u8]) -> Vec<&'static str> {
    let has_it = |host: &&Vocabulary| {
        (host.commands)().iter().chain(host.other_commands).any(|it| it.as_bytes() == name)
    };
    VOCABULARIES.iter().filter(has_it).map(|host| host.product).collect()
}

/// The mainframe system that has an environment, whether or not it works here.
pub fn system_with_environment(name: &[u8]) -> Option<&'static str> {
    let has_it = |host: &&Vocabulary| {
        !name.is_empty() && (host.meaning)(name, b"").is_some()
            || host.absent_environments.iter().any(|it| it.as_bytes() == name)
    };
    VOCABULARIES.iter().find(has_it).map(|host| host.system)
}
