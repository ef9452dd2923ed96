//! The passes, in order.

mod dead_code;
mod if_convert;
mod inline;
mod mem2reg;
mod sccp;
mod simplify_cfg;
mod speculate;

use crate::ir::Module;

type Pass = fn(&mut Module);

const PASSES: &[(&str, Pass)] = &[
    ("speculate", speculate::run),
    ("simplify_cfg", simplify_cfg::run),
    ("sccp", sccp::run),
    ("simplify_cfg", simplify_cfg::run),
    ("dead_code", dead_code::run),
    ("mem2reg", mem2reg::run),
    ("simplify_cfg", simplify_cfg::run),
    ("if_convert", if_convert::run),
    ("simplify_cfg", simplify_cfg::run),
];

/// Runs every pass, and shows `observe` the module after each.
pub fn run(module: &mut Module, mut observe: impl FnMut(&str, &Module)) {
    for (name, pass) in PASSES {
        pass(module);
        observe(name, module);
    }
}
