//! CFG simplification: it threads jumps through empty blocks, merges straight runs, drops what
//! cannot be reached, and puts the rest in order.

use crate::analysis::Cfg;
use crate::ir::{BlockId, Function, Module, Terminator, Tier};

pub fn run(module: &mut Module) {
    for function in &mut module.functions {
        skip_empty_blocks(function);
        join_runs(function);
        renumber(function);
    }
}

pub(super) fn skip_empty_blocks(function: &mut Function) {
    let mut destinations: Vec<_> = function.block_ids().collect();
    // In postorder a block's successor is settled first, unless the two are in an endless loop.
    for &id in Cfg::new(function).order.iter().rev() {
        if let Terminator::Jump(next) = function[id].terminator
            && function[id].insts.is_empty()
        {
            destinations[id.index()] = destinations[next.index()];
        }
    }
    for block in &mut function.blocks {
        block.successors_mut().for_each(|target| *target = destinations[target.index()]);
    }
}

fn join_runs(function: &mut Function) {
    let cfg = Cfg::new(function);
    for &id in &cfg.order {
        while let Terminator::Jump(next) = function[id].terminator
            && cfg.predecessors[next.index()].len() == 1
            && function[id].tier == function[next].tier
            && next != id
        {
            let next = std::mem::take(&mut function[next]);
            function[id].insts.extend(next.insts);
            function[id].terminator = next.terminator;
        }
    }
}

fn renumber(function: &mut Function) {
    let mut order = Cfg::new(function).order;
    order.sort_by_key(|&id| function[id].tier == Tier::Fallback);
    let mut numbers = vec![BlockId(0); function.blocks.len()];
    (0..).zip(&order).for_each(|(number, id)| numbers[id.index()] = BlockId(number));
    function.blocks = order.iter().map(|&id| std::mem::take(&mut function[id])).collect();
    let targets = function.blocks.iter_mut().flat_map(|block| block.successors_mut());
    targets.chain(&mut function.entries).for_each(|target| *target = numbers[target.index()]);
}
