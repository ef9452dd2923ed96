//! Instrumentation: puts a counter on the edge of each side exit, to show which guards fail.

use rexx_abi::RuntimeFn;

use crate::ir::{Block, Inst, Module, Op, Terminator, Tier};

pub fn run(module: &mut Module) {
    for function in &mut module.functions {
        for id in function.blocks.keys() {
            for index in 0..function[id].insts.len() {
                let Inst { side_exit, site, .. } = &mut function[id].insts[index];
                let Some(edge) = side_exit.take() else { continue };
                let counter = Block {
                    insts: vec![Inst::new(Op::runtime(RuntimeFn::CountSideExit), &[], None, *site)],
                    terminator: Terminator::Jump(edge),
                    tier: Tier::Fallback,
                    ..Block::default()
                };
                function[id].insts[index].side_exit = Some(function.new_block(counter).into());
            }
        }
    }
}
