//! Static block frequency, carried through the call graph: which blocks may run often enough to
//! deserve inline code.

use cranelift_entity::{EntitySet, SecondaryMap};
use rexx_abi::{EntryPoint, RuntimeFn};

use super::Cfg;
use crate::ir::{BlockId, Function, Inst, Module, Op, Terminator};

/// Hot code costs several times as much to compile. A program may have this many instructions of
/// it, and one more for every few of the rest.
const BUDGET: usize = 40_000;
const COMPACT_PER_HOT: usize = 16;
/// Register allocation would take too long for a hot block of more instructions.
const LONGEST_BLOCK: usize = 600;
/// How many calls deep frequency is carried.
const ROUNDS: usize = 12;

/// How many loops are around each block.
type Depths = SecondaryMap<BlockId, usize>;

/// How often a block at some depth of loops runs, for each run of its function.
fn weight(depth: usize) -> f64 {
    [1.0, 32.0, 128.0, 256.0][depth.min(3)]
}

/// By function.
pub fn hot_blocks(module: &Module) -> Vec<EntitySet<BlockId>> {
    let depths: Vec<_> = module.functions.iter().map(loop_depths).collect();
    let calls = calls(module, &depths);
    let (repeated, frequencies) = (repeated_functions(&calls), frequencies(&calls));
    // The most frequent blocks are served first, and all those of one depth in a function together.
    let mut wanted = Vec::new();
    for (index, function) in module.functions.iter().enumerate() {
        let mut sizes = std::collections::BTreeMap::<usize, usize>::new();
        for (id, block) in &function.blocks {
            *sizes.entry(depths[index][id]).or_default() += block.insts.len();
        }
        let candidates = sizes.into_iter().filter(|&(depth, _)| depth > 0 || repeated[index]);
        wanted.extend(
            candidates
                .map(|(depth, size)| (frequencies[index] * weight(depth), size, index, depth)),
        );
    }
    wanted.sort_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
    let mut budget =
        BUDGET + module.functions.iter().flat_map(Function::insts).count() / COMPACT_PER_HOT;
    let mut hot = vec![EntitySet::new(); module.functions.len()];
    for (_, size, index, depth) in wanted {
        let Some(left) = budget.checked_sub(size) else { continue };
        budget = left;
        for (id, block) in &module.functions[index].blocks {
            if depths[index][id] == depth
                && block.terminator != Terminator::Unreachable
                && block.insts.len() <= LONGEST_BLOCK
            {
                hot[index].insert(id);
            }
        }
    }
    hot
}

fn loop_depths(function: &Function) -> Depths {
    let cfg = Cfg::new(function);
    let mut depths = Depths::new();
    cfg.loops().iter().flat_map(|found| &found.blocks).for_each(|&block| depths[block] += 1);
    // A cycle with several ways in is no natural loop, so take in all that lies between its ends.
    for &header in cfg.order.iter().filter(|&&block| cfg.has_back_edge(block)) {
        let unnatural =
            cfg.predecessors[header].iter().filter(|&&from| !cfg.dominates(header, from));
        let last = unnatural.map(|&from| cfg.rank(from)).max().unwrap_or(0);
        for &block in cfg.order.get(cfg.rank(header) - 1..last).unwrap_or_default() {
            depths[block] = depths[block].max(1);
        }
    }
    depths
}

/// An edge of the call graph.
struct Call {
    callee: usize,
    in_loop: bool,
    /// For each run of the caller.
    frequency: f64,
}

/// The blocks that are likely to run whenever the loop or function around them does.
fn unconditional_blocks(function: &Function, depths: &Depths) -> EntitySet<BlockId> {
    let cfg = Cfg::new(function);
    let mut shares = SecondaryMap::<_, f64>::new();
    function.entries.iter().for_each(|&entry| shares[entry] = 1.0);
    for &id in &cfg.order {
        let next = Vec::from_iter(function[id].successors());
        // Both the body of a loop and what follows it run. A block that raises is not taken.
        let stays = |next: &&BlockId| {
            depths[**next] == depths[id] && function[**next].terminator != Terminator::Unreachable
        };
        let share = shares[id].min(1.0) / next.iter().filter(stays).count().max(1) as f64;
        for next in next.into_iter().filter(|&next| cfg.rank(next) > cfg.rank(id)) {
            shares[next] += share;
        }
    }
    let mut blocks = EntitySet::new();
    blocks.extend(shares.keys().filter(|&id| shares[id] > 0.75));
    blocks
}

/// By function: its calls, and its jumps to other functions.
fn calls(module: &Module, depths: &[Depths]) -> Vec<Vec<Call>> {
    let of_function = |(function, depths): (&Function, &Depths)| {
        let unconditional = unconditional_blocks(function, depths);
        let mut sites = Vec::new();
        for (id, block) in &function.blocks {
            let (depth, is_certain) = (depths[id], unconditional.contains(id));
            for inst in &block.insts {
                let targets = targets(module, function, inst, depth > 0);
                let is_certain = is_certain && targets.len() == 1 || matches!(inst.op, Op::Jump(_));
                sites.extend(
                    targets.into_iter().map(|target| (target.function as usize, depth, is_certain)),
                );
            }
        }
        // Calls that depend on a condition are taken to be alternatives.
        let alternatives = 1 + sites.iter().filter(|(_, _, is_certain)| !is_certain).count();
        let call = |(callee, depth, is_certain)| {
            let chance = if is_certain { 1.0 } else { 1.0 / alternatives as f64 };
            Call { callee, in_loop: depth > 0, frequency: weight(depth) * chance }
        };
        sites.into_iter().map(call).collect()
    };
    module.functions.iter().zip(depths).map(of_function).collect()
}

fn targets(module: &Module, function: &Function, inst: &Inst, in_loop: bool) -> Vec<EntryPoint> {
    match inst.op {
        Op::Runtime(RuntimeFn::Interpret | RuntimeFn::SignalValue | RuntimeFn::CallNamed, _)
            if in_loop =>
        {
            module.execs[function.exec].labels.iter().map(|label| label.target).collect()
        }
        Op::Runtime(RuntimeFn::CallExec, _) => {
            let callee = function.facts[inst.operands[0]].whole_constant();
            Vec::from_iter(callee.map(|callee| module.execs[callee as usize].start))
        }
        ref op => Vec::from_iter(op.target()),
    }
}

/// By function: how often it runs. One that no call is known to reach counts as rare.
fn frequencies(calls: &[Vec<Call>]) -> Vec<f64> {
    let mut frequencies = vec![0.0; calls.len()];
    for _ in 0..ROUNDS {
        let mut next =
            Vec::from_iter((0..calls.len()).map(|index| if index == 0 { 1.0 } else { 1e-6 }));
        for (calls, frequency) in calls.iter().zip(&frequencies) {
            calls.iter().for_each(|call| next[call.callee] += frequency * call.frequency);
        }
        frequencies = next;
    }
    frequencies
}

/// The functions that a loop or a recursion leads to.
fn repeated_functions(calls: &[Vec<Call>]) -> Vec<bool> {
    let mut callees = vec![Vec::new(); calls.len()];
    for (index, calls) in calls.iter().enumerate() {
        // A call in a loop counts as a cycle.
        calls.iter().for_each(|call| {
            callees[if call.in_loop { call.callee } else { index }].push(call.callee)
        });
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
