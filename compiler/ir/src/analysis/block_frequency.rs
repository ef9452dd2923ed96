//! Which blocks may run often enough to deserve inline code.

use rexx_abi::RuntimeFn;

use super::Cfg;
use crate::ir::{Function, Module, Op, Terminator};

/// Hot code costs several times as much to compile. A program may have this many instructions of
/// it, and one more for every few of the rest.
const BUDGET: usize = 8_000;
const COMPACT_PER_HOT: usize = 16;

/// By function, then by block.
pub fn hot_blocks(module: &Module) -> Vec<Vec<bool>> {
    let depths: Vec<_> = module.functions.iter().map(loop_depths).collect();
    let repeated = repeated_functions(module, &depths);

    // The deepest blocks are served first, and all those of one depth in a function together.
    let mut wanted = Vec::new();
    for (index, function) in module.functions.iter().enumerate() {
        let mut sizes = crate::Map::<usize, usize>::default();
        for (block, &depth) in function.blocks.iter().zip(&depths[index]) {
            *sizes.entry(depth).or_default() += block.insts.len();
        }
        let heat = |depth| depth + usize::from(repeated[index]);
        wanted.extend(
            sizes
                .into_iter()
                .filter(|&(depth, _)| heat(depth) > 0)
                .map(|(depth, size)| (std::cmp::Reverse(heat(depth)), size, index, depth)),
        );
    }
    wanted.sort_unstable();

    let mut budget =
        BUDGET + module.functions.iter().flat_map(Function::insts).count() / COMPACT_PER_HOT;
    let mut hot: Vec<_> =
        module.functions.iter().map(|function| vec![false; function.blocks.len()]).collect();
    for (_, size, index, depth) in wanted {
        let Some(left) = budget.checked_sub(size) else { continue };
        budget = left;
        for (id, block) in module.functions[index].blocks.iter().enumerate() {
            hot[index][id] |=
                depths[index][id] == depth && block.terminator != Terminator::Unreachable;
        }
    }
    hot
}

fn loop_depths(function: &Function) -> Vec<usize> {
    let cfg = Cfg::new(function);
    let mut depths = vec![0; function.blocks.len()];
    cfg.loops().iter().flat_map(|found| &found.blocks).for_each(|block| depths[block.index()] += 1);
    // A cycle with several ways in is no natural loop, so take in all that lies between its ends.
    for &header in cfg.order.iter().filter(|&&block| cfg.has_back_edge(block)) {
        let unnatural =
            cfg.predecessors[header.index()].iter().filter(|&&from| !cfg.dominates(header, from));
        let last = unnatural.map(|&from| cfg.rank(from)).max().unwrap_or(0);
        for block in cfg.order.get(cfg.rank(header) - 1..last).unwrap_or_default() {
            depths[block.index()] = depths[block.index()].max(1);
        }
    }
    depths
}

/// The functions that a loop or a recursion leads to.
fn repeated_functions(module: &Module, depths: &[Vec<usize>]) -> Vec<bool> {
    let mut callees = vec![Vec::new(); module.functions.len()];
    for (index, function) in module.functions.iter().enumerate() {
        for (block, &depth) in function.blocks.iter().zip(&depths[index]) {
            for inst in &block.insts {
                let exec = &module.execs[function.exec];
                let targets: Vec<_> = match inst.op {
                    Op::Runtime(
                        RuntimeFn::Interpret | RuntimeFn::SignalValue | RuntimeFn::CallNamed,
                        _,
                    ) if depth > 0 => exec.labels.iter().map(|label| label.target).collect(),
                    Op::Runtime(RuntimeFn::CallExec, _) => {
                        let callee = function.facts[inst.operands[0].index()].whole_constant();
                        callee
                            .map(|callee| module.execs[callee as usize].start)
                            .into_iter()
                            .collect()
                    }
                    ref op => op.target().into_iter().collect(),
                };
                for target in targets.iter().map(|target| target.function as usize) {
                    // A call in a loop counts as a cycle.
                    callees[if depth > 0 { target } else { index }].push(target);
                }
            }
        }
    }
    // Whatever is left after peeling off the functions that nothing calls is in or under a cycle.
    let mut callers = vec![0_usize; callees.len()];
    callees.iter().flatten().for_each(|&callee| callers[callee] += 1);
    let mut uncalled: Vec<_> = (0..callers.len()).filter(|&index| callers[index] == 0).collect();
    while let Some(index) = uncalled.pop() {
        for &callee in &callees[index] {
            callers[callee] -= 1;
            uncalled.extend((callers[callee] == 0).then_some(callee));
        }
    }
    callers.into_iter().map(|count| count > 0).collect()
}
