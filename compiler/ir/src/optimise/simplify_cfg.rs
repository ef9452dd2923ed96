//! CFG simplification: it threads jumps through empty blocks, merges straight runs, drops what
//! cannot be reached, and puts the rest in order.

use cranelift_entity::{EntityRef, SecondaryMap};

use crate::Map;
use crate::analysis::Cfg;
use crate::ir::{BlockId, Function, Module, Terminator, Tier, ValueId, recount_references};

pub fn run(module: &mut Module) {
    for function in &mut module.functions {
        skip_empty_blocks(function);
        join_runs(function);
        renumber(function);
    }
}

pub(super) fn skip_empty_blocks(function: &mut Function) {
    let mut destinations = SecondaryMap::<_, Option<BlockId>>::new();
    // In postorder a block's successor is settled first, unless the two are in an endless loop.
    for &id in Cfg::new(function).order.iter().rev() {
        let block = &function[id];
        if let Terminator::Jump(edge) = &block.terminator
            && block.parameters.is_empty()
            && block.insts.is_empty()
            && edge.arguments.is_empty()
        {
            destinations[id] = destinations[edge.target].or(Some(edge.target));
        }
    }
    for edge in function.blocks.values_mut().flat_map(|block| block.edges_mut()) {
        edge.target = destinations[edge.target].unwrap_or(edge.target);
    }
}

fn join_runs(function: &mut Function) {
    let (cfg, mut arguments) = (Cfg::new(function), Map::default());
    for &id in &cfg.order {
        while let Terminator::Jump(edge) = &function[id].terminator
            && cfg.predecessors[edge.target].len() == 1
            && function[id].tier == function[edge.target].tier
            && edge.target != id
        {
            arguments.extend(merge_successor(function, id));
        }
    }
    for value in function.blocks.values_mut().flat_map(|block| block.uses_mut()) {
        while let Some(&argument) = arguments.get(value) {
            *value = argument;
        }
    }
}

/// Appends the block that this one jumps to, and gives the argument for each of its parameters.
pub(super) fn merge_successor(function: &mut Function, id: BlockId) -> Map<ValueId, ValueId> {
    let edge = function[id].terminator.edges()[0].clone();
    let mut next = std::mem::take(&mut function[edge.target]);
    let arguments: Map<_, _> =
        next.parameters.iter().map(|it| it.value).zip(edge.arguments).collect();
    next.uses_mut().for_each(|value| *value = arguments.get(value).copied().unwrap_or(*value));
    function[id].insts.extend(next.insts);
    function[id].terminator = next.terminator;
    if !arguments.is_empty() {
        recount_references(&mut function.blocks[id], &function.facts);
    }
    arguments
}

fn renumber(function: &mut Function) {
    let mut order = Cfg::new(function).order;
    order.sort_by_key(|&id| function[id].tier == Tier::Fallback);
    let numbers: Map<_, _> =
        order.iter().enumerate().map(|(at, &id)| (id, BlockId::new(at))).collect();
    function.blocks = order.iter().map(|&id| std::mem::take(&mut function[id])).collect();
    let edges = function.blocks.values_mut().flat_map(|block| block.edges_mut());
    let targets = edges.map(|edge| &mut edge.target).chain(&mut function.entries);
    targets.for_each(|target| *target = numbers[target]);
}
