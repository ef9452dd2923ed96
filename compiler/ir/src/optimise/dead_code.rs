//! Dead store elimination within blocks, and dead code elimination by mark and sweep.

use cranelift_entity::{EntitySet, SecondaryMap};
use rexx_abi::{Effect, RuntimeFn};

use super::ssa::remove_parameters;
use crate::Set;
use crate::ir::{
    Block, Fact, Facts, Function, Inst, Kinds, Module, Op, Operands, Place, Type, ValueId,
};

pub fn run(module: &mut Module) {
    let unread = unread_slots(module);
    for function in &mut module.functions {
        for block in function.blocks.values_mut() {
            block.insts.retain(|inst| {
                !inst.op.written_place().is_some_and(|place| unread.contains(&place))
            });
            remove_overwritten_stores(block, &function.facts);
            remove_unused_parse_steps(block, &function.facts);
        }
        remove_unused(function, module.execs[function.exec].features.no_value_trap);
    }
}

/// Whether it stores a value that owns nothing, so that leaving it out leaks nothing.
pub(super) fn stores_immediate(inst: &Inst, facts: &Facts) -> bool {
    matches!(inst.op, Op::Store(_) | Op::Overwrite(_))
        && !facts[inst.operands[0]].may_be(Kinds::HEAP)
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

fn remove_overwritten_stores(block: &mut Block, facts: &Facts) {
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
            ref op if inst.may_leave() || op.effect() != Effect::None => unseen.clear(),
            _ => {}
        }
    }
    let mut indexes = 0..;
    block.insts.retain(|_| indexes.next().is_some_and(|index| !dead.contains(&index)));
}

fn remove_unused_parse_steps(block: &mut Block, facts: &Facts) {
    let is_position = |fact: &Fact| fact.is_exact_whole() && fact.low >= 0;
    let mut cursor_used = false;
    block.insts.reverse();
    block.insts.retain(|inst| {
        if !inst.op.uses_cursor() {
            return true;
        }
        let may_raise = inst.op.raises() && !is_position(&facts[inst.operands[0]]);
        let needed = cursor_used || may_raise || inst.result.is_some() || inst.op.place().is_some();
        cursor_used = needed && inst.op != Op::runtime(RuntimeFn::ParseBegin);
        needed
    });
    block.insts.reverse();
}

fn remove_unused(function: &mut Function, no_value_trap: bool) {
    let is_optional = |inst: &Inst| match inst.op {
        Op::Peek(_) if !no_value_trap => true,
        ref op => {
            op.effect() == Effect::None
                && !op.uses_cursor()
                && !inst.may_leave()
                && op.result_type().is_some_and(|kind| kind != Type::Owned)
        }
    };
    // What each value needs, if anything needs it.
    let mut needs = SecondaryMap::<ValueId, Operands>::new();
    let mut pending = Vec::new();
    for block in function.blocks.values() {
        pending.extend(block.terminator.operand());
        pending
            .extend(block.parameters.iter().filter(|it| it.kind == Type::Owned).map(|it| it.value));
        for (_, edge) in block.edges() {
            for (parameter, &argument) in
                function[edge.target].parameters.iter().zip(&edge.arguments)
            {
                needs[parameter.value].push(argument);
            }
        }
        for inst in &block.insts {
            let operands = inst.operands.iter().chain(&inst.row).copied();
            match inst.result.filter(|_| is_optional(inst)) {
                Some(result) => needs[result].extend(operands),
                None => pending.extend(operands.chain(inst.result)),
            }
        }
    }
    let mut used = EntitySet::new();
    while let Some(value) = pending.pop() {
        if used.insert(value) {
            pending.extend_from_slice(&needs[value]);
        }
    }
    for block in function.blocks.values_mut() {
        block.insts.retain(|inst| inst.result.is_none_or(|result| used.contains(result)));
    }
    remove_parameters(function, |parameter| !used.contains(parameter));
}
