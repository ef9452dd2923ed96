//! Dead code and dead store elimination.

use rexx_abi::{Effect, RuntimeFn};

use crate::Set;
use crate::ir::{Block, Fact, Inst, Kinds, Module, Op, Place, Type};

pub fn run(module: &mut Module) {
    let unread = unread_slots(module);
    for function in &mut module.functions {
        for block in &mut function.blocks {
            block.insts.retain(|inst| {
                !inst.op.written_place().is_some_and(|place| unread.contains(&place))
            });
            remove_overwritten_stores(block, &function.facts);
            remove_unused(block, &function.facts);
        }
    }
}

/// Whether it stores a value that owns nothing, so that leaving it out leaks nothing.
pub(super) fn stores_immediate(inst: &Inst, facts: &[Fact]) -> bool {
    matches!(inst.op, Op::Store(_) | Op::Overwrite(_))
        && !facts[inst.operands[0].index()].may_be(Kinds::HEAP)
}

/// The variables that are only ever given immediates, and that nothing can read.
fn unread_slots(module: &Module) -> Set<Place> {
    if module.execs.iter().any(|exec| exec.features.dynamic_variables) {
        return Set::default();
    }
    let (mut stored, mut needed) = (Set::default(), Set::default());
    for function in &module.functions {
        for inst in function.insts() {
            if let Some(place @ Place::Shared(_)) = inst.op.place() {
                if stores_immediate(inst, &function.facts) { &mut stored } else { &mut needed }
                    .insert(place);
            }
        }
    }
    stored.retain(|place| !needed.contains(place));
    stored
}

fn remove_overwritten_stores(block: &mut Block, facts: &[Fact]) {
    // The stores that nothing has had a chance to see yet, by their index.
    let mut unseen: Vec<(Place, usize)> = Vec::new();
    let mut dead = Set::default();
    for index in 0..block.insts.len() {
        let inst = &block.insts[index];
        let earlier = unseen
            .iter()
            .position(|&(place, _)| Some(place) == inst.op.place())
            .map(|at| unseen.swap_remove(at).1);
        match inst.op {
            Op::Store(place) | Op::Overwrite(place) => {
                unseen.extend(stores_immediate(inst, facts).then_some((place, index)));
                if let Some(earlier) = earlier {
                    // This one takes over the duty to release the value before both.
                    block.insts[index].op = block.insts[earlier].op.clone();
                    dead.insert(earlier);
                }
            }
            ref op if op.raises() || inst.side_exit.is_some() || op.effect() != Effect::None => {
                unseen.clear()
            }
            _ => {}
        }
    }
    let mut indexes = 0..;
    block.insts.retain(|_| indexes.next().is_some_and(|index| !dead.contains(&index)));
}

fn remove_unused(block: &mut Block, facts: &[Fact]) {
    let mut used: Set<_> = block.terminator.operand().into_iter().collect();
    let mut cursor_used = false;
    let mut kept = Vec::with_capacity(block.insts.len());
    for mut inst in std::mem::take(&mut block.insts).into_iter().rev() {
        let needed = match inst.op {
            Op::Runtime(entry, _) if entry.uses_cursor() => {
                let is_position = |fact: &Fact| fact.is_exact_whole() && fact.low >= 0;
                let may_raise = inst.op.raises() && !is_position(&facts[inst.operands[0].index()]);
                let needed = cursor_used || may_raise || inst.result.is_some();
                cursor_used = needed && entry != RuntimeFn::ParseBegin;
                needed
            }
            ref op => {
                let removable = op.effect() == Effect::None
                    && !op.raises()
                    && inst.side_exit.is_none()
                    && op.result_type() != Some(Type::Owned);
                !removable || inst.result.is_none_or(|result| used.contains(&result))
            }
        };
        if needed {
            used.extend(inst.uses_mut().map(|value| *value));
            kept.push(inst);
        }
    }
    kept.reverse();
    block.insts = kept;
}
