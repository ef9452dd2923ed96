//! Instrumentation: puts a counter on the edge of each side exit, to show which guards fail.

use rexx_abi::RuntimeFn;

use crate::ir::{Block, Inst, Module, Op, Terminator, Tier};

pub fn run(module: &mut Module) {
    for function in &mut module.functions {
        for id in function.block_ids() {
            for index in 0..function[id].insts.len() {
                let Inst { side_exit: Some(target), site, .. } = function[id].insts[index] else {
                    continue;
                };
                let count = Inst::new(Op::runtime(RuntimeFn::CountSideExit), &[], None, site);
                let edge = Block {
                    insts: vec![count],
                    terminator: Terminator::Jump(target),
                    tier: Tier::Fallback,
                };
                function[id].insts[index].side_exit = Some(function.new_block(edge));
            }
        }
    }
}
