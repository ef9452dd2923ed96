//! The middle end: from parsed execs to optimised IR.
//!
//! [`ir`] defines the representation and its invariants, [`lower`] builds it, and [`optimise`]
//! lists the passes in order.

pub mod analysis;
pub mod ir;
pub mod lower;
pub mod optimise;

use rexx_language::Dialect;
use rexx_syntax::ast::Program;

pub use ir::Module;

/// One source file of the program.
pub struct Exec {
    /// The name that other execs call it by.
    pub name: Vec<u8>,
    pub path: Vec<u8>,
    /// Decoded.
    pub source: Vec<u8>,
    pub program: Program,
}

/// What the code is to be part of.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Linkage {
    #[default]
    Executable,
    /// An executable that loads function packages, which may call it back.
    WithPackages,
    /// One that does so only for execs that are found at run time. Its own code is as for the first.
    WithPackagesOnDemand,
    /// A shared library. Many machines may run the code at once, each for a host in C.
    Library,
}

pub struct Options {
    pub dialect: Dialect,
    pub optimise: bool,
    pub linkage: Linkage,
    pub switches: optimise::Switches,
}

/// `execs` starts with the main program. `observe` sees the module after `lower` and after each pass.
pub fn compile(
    execs: &[Exec],
    options: &Options,
    mut observe: impl FnMut(&str, &Module),
) -> Module {
    let mut module = lower::lower(execs, options.dialect, options.linkage);
    observe("lower", &module);
    if options.optimise {
        optimise::run(&mut module, &options.switches, observe);
    }
    ir::assert_valid(&module, "the last pass");
    module
}

type Map<K, V> = std::collections::HashMap<K, V, foldhash::fast::FixedState>;
type Set<K> = std::collections::HashSet<K, foldhash::fast::FixedState>;
