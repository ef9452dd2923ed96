//! Type speculation: hot code assumes that its numbers are whole and small, under guards.
//!
//! Hot blocks are copied. The original checks its operands and then uses machine arithmetic; if a
//! check fails, it takes a side exit to the copy, which starts the clause again in the general way and comes
//! back at the top of the next loop. So the hot path never merges with a slow one, and what one
//! check has shown stays known. An innermost loop makes its checks once, before it starts.

use super::inline::{self, Inliner};
use super::preheader::insert_preheader;
use super::simplify_cfg;
use crate::analysis::{Cfg, Loop, TypePrediction, hot_blocks};
use crate::ir::{Block, BlockId, Fact, Function, Inst, Kinds, Module, Op, Place, Tier, ValueId};
use crate::{Map, Set};

pub fn run(module: &mut Module) {
    module.functions.iter_mut().for_each(simplify_cfg::skip_empty_blocks);
    let mut predictions = TypePrediction::new(module);
    let (hot, mut inliner) = (hot_blocks(module), Inliner::new(module));
    for (index, (function, hot)) in module.functions.iter_mut().zip(hot).enumerate() {
        let cfg = Cfg::new(function);
        let hot: Vec<_> = cfg.order.iter().copied().filter(|&block| hot.contains(block)).collect();
        let copies: Map<_, _> = hot.iter().map(|&block| (block, copy(function, block))).collect();
        let mut pieces = Map::default();
        for &block in &hot {
            let fallback = copies[&block];
            for edge in function[fallback].terminator.edges_mut() {
                if !cfg.has_back_edge(edge.target) {
                    edge.target = copies.get(&edge.target).copied().unwrap_or(edge.target);
                }
            }
            function[block].tier = Tier::Hot;
            let added = inliner.expand(function, block, fallback);
            for piece in std::iter::once(block).chain(added.iter().copied()) {
                let likely = predictions.whole_operations(index, piece, &function[piece]);
                insert_guards(function, piece, &likely, fallback);
            }
            pieces.insert(block, added);
        }
        for mut found in cfg.loops().into_iter().filter(|found| found.innermost) {
            let Some(&fallback) = copies.get(&found.header) else { continue };
            let added = |block: &BlockId| pieces.get(block).map_or(&[][..], Vec::as_slice);
            let mut always = found.blocks.clone();
            always.retain(|&block| found.always_runs(&cfg, block));
            always.sort_by_key(|&block| cfg.rank(block));
            // The last piece of a block has what follows its calls.
            let always =
                always.iter().flat_map(|block| std::iter::once(block).chain(added(block).last()));
            let always = Vec::from_iter(always.copied());
            found.blocks.extend(Vec::from_iter(found.blocks.iter().flat_map(added)));
            found.blocks.sort_unstable();
            hoist_guards(function, &found, &always, fallback);
        }
    }
}

fn copy(function: &mut Function, id: BlockId) -> BlockId {
    let mut block = Block { tier: Tier::Fallback, ..function[id].clone() };
    let mut renamed = Map::default();
    for inst in &mut block.insts {
        inst.uses_mut().for_each(|value| *value = renamed[value]);
        if let Some(result) = &mut inst.result {
            *result = *renamed.entry(*result).or_insert_with(|| function.new_value());
        }
    }
    block.terminator.uses_mut().for_each(|value| *value = renamed[value]);
    function.new_block(block)
}

/// Puts checks into the part of the block that can still be started again.
fn insert_guards(function: &mut Function, id: BlockId, likely: &Set<ValueId>, fallback: BlockId) {
    let insts = std::mem::take(&mut function[id].insts);
    let repeatable =
        (0..insts.len()).take_while(|&index| inline::is_repeatable(&insts, index)).count();
    let is_likely = |inst: &Inst| inst.result.is_some_and(|result| likely.contains(&result));
    let mut unchecked: Set<_> = insts[..repeatable]
        .iter()
        .filter(|inst| is_likely(inst))
        .flat_map(|inst| inst.operands.clone())
        .collect();

    let mut rewritten = Vec::new();
    let mut checked = Map::default();
    for (index, mut inst) in insts.into_iter().enumerate() {
        inst.uses_mut().for_each(|value| *value = checked.get(value).copied().unwrap_or(*value));
        let guard = |op, operands: &[ValueId], result, held: &Inst| Inst {
            held: held.held.clone(),
            side_exit: Some(fallback.into()),
            ..Inst::new(op, operands, result, held.site)
        };
        match inst.op {
            Op::Poll if index == 0 => inst = guard(Op::GuardNoInterrupt, &[], None, &inst),
            // An absent value fails the check too, and the fallback deals with it.
            Op::Defined(_) if inst.result.is_some_and(|result| unchecked.remove(&result)) => {
                checked.extend(inst.result.map(|whole| (inst.operands[0], whole)));
                inst = guard(Op::GuardWhole, &inst.operands, inst.result, &inst);
            }
            _ if index < repeatable && is_likely(&inst) => {
                for operand in
                    inst.operands.clone().into_iter().filter(|operand| unchecked.remove(operand))
                {
                    let whole = function.new_value();
                    rewritten.push(guard(Op::GuardWhole, &[operand], Some(whole), &inst));
                    checked.insert(operand, whole);
                    inst.uses_mut()
                        .filter(|value| **value == operand)
                        .for_each(|value| *value = whole);
                }
                match inst.op {
                    Op::Arithmetic(operator) => {
                        inst = guard(Op::Whole(operator), &inst.operands, inst.result, &inst)
                    }
                    Op::Compare(_) => rewritten.push(guard(Op::GuardNoFuzz, &[], None, &inst)),
                    _ => {}
                }
            }
            _ => {}
        }
        rewritten.push(inst);
    }
    for inst in rewritten.iter().filter(|inst| matches!(inst.op, Op::GuardWhole | Op::Whole(_))) {
        let result = inst.result.expect("both have a result");
        function.facts[result] = Fact::of_kinds(Kinds::WHOLE);
    }
    function[id].insts = rewritten;
    let uses = function[id].terminator.uses_mut();
    uses.for_each(|value| *value = checked.get(value).copied().unwrap_or(*value));
}

/// Checks, on the way into a loop, the variables that every pass would check before it sets them.
fn hoist_guards(function: &mut Function, found: &Loop, always: &[BlockId], fallback: BlockId) {
    let mut loaded = Map::<ValueId, Place>::default();
    let mut settled = Set::default();
    let mut places = Vec::new();
    for inst in always.iter().flat_map(|&block| &function[block].insts) {
        match (&inst.op, inst.result) {
            (Op::Load(place), Some(result)) => drop(loaded.insert(result, *place)),
            (Op::GuardWhole, _) => {
                places.extend(loaded.get(&inst.operands[0]).filter(|&&place| settled.insert(place)))
            }
            (op, _) => settled.extend(op.written_place()),
        }
    }

    let site = function[found.header].site();
    let guard = |op, operands: &[ValueId], result| Inst {
        side_exit: Some(fallback.into()),
        ..Inst::new(op, operands, result, site)
    };
    let mut insts = Vec::new();
    if found.insts(function).any(|inst| inst.op == Op::GuardNoFuzz) {
        insts.push(guard(Op::GuardNoFuzz, &[], None));
    }
    for place in places {
        let (content, whole) = (function.new_value(), function.new_value());
        insts.extend([
            Inst::new(Op::Load(place), &[], Some(content), site),
            guard(Op::GuardWhole, &[content], Some(whole)),
        ]);
    }
    insert_preheader(function, found, insts);
}
