//! The pass manager: the passes in order, and the switches for finding a fault in one.

mod combine;
mod count_side_exits;
mod dead_code;
mod gvn;
mod if_convert;
mod inline;
mod kept;
mod licm;
mod mem2reg;
mod preheader;
mod sccp;
mod simplify_cfg;
mod speculate;
mod ssa;

use crate::ir::{self, Module};

type Pass = fn(&mut Module);

const PASSES: &[(&str, Pass)] = &[
    ("speculate", speculate::run),
    ("simplify_cfg", simplify_cfg::run),
    ("sccp", sccp::run),
    ("simplify_cfg", simplify_cfg::run),
    ("dead_code", dead_code::run),
    ("combine", combine::run),
    ("mem2reg", mem2reg::run),
    ("dead_code", dead_code::run),
    ("simplify_cfg", simplify_cfg::run),
    ("if_convert", if_convert::run),
    ("simplify_cfg", simplify_cfg::run),
    ("licm", licm::run),
    ("gvn", gvn::run),
    ("dead_code", dead_code::run),
    ("simplify_cfg", simplify_cfg::run),
];

/// Switches for those who work on the optimiser.
#[derive(Clone, Debug, Default)]
pub struct Switches {
    /// The names of passes to leave out.
    pub skip: Vec<String>,
    /// The program is to count the side exits that it takes.
    pub count_side_exits: bool,
}

/// The name of each pass, once.
pub fn pass_names() -> impl Iterator<Item = &'static str> {
    let is_first = |index: usize| PASSES[..index].iter().all(|(name, _)| *name != PASSES[index].0);
    (0..PASSES.len()).filter(move |&index| is_first(index)).map(|index| PASSES[index].0)
}

/// Runs the passes, and shows `observe` the module after each. A debug build verifies it too.
pub fn run(module: &mut Module, switches: &Switches, mut observe: impl FnMut(&str, &Module)) {
    for (name, pass) in PASSES.iter().filter(|(name, _)| !switches.skip.iter().any(|it| it == name))
    {
        pass(module);
        if cfg!(debug_assertions) {
            ir::assert_valid(module, name);
        }

        observe(name, module);
    }
    if switches.count_side_exits {
        count_side_exits::run(module);
    }
}
