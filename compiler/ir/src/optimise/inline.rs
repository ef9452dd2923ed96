//! Speculative inlining of small functions that only work out a value.
//!
//! The inlined code has no activation, so it must not raise: where it would,
//! it takes a side exit, and the fallback makes the real call, with the right traps and traceback.

use rexx_abi::{Effect, EntryPoint, Slot};

use crate::Map;
use crate::ir::{BlockId, Function, Inst, Module, Op, Operands, Place, Terminator, Type, ValueId};

const LONGEST: usize = 60;

/// A routine that runs straight to its RETURN and changes only its own variables.
pub(super) struct Body {
    insts: Vec<Inst>,
    result: ValueId,
}

pub(super) fn bodies(module: &Module) -> Map<EntryPoint, Body> {
    let entries = (0..).zip(&module.functions).flat_map(|(function, its)| {
        (0..)
            .zip(&its.entries)
            .map(move |(entry, &block)| (EntryPoint { function, entry }, its, block))
    });
    entries.filter_map(|(entry, function, block)| Some((entry, body(function, block)?))).collect()
}

fn body(function: &Function, mut block: BlockId) -> Option<Body> {
    let mut insts = Vec::new();
    for _ in 0..LONGEST {
        for inst in function[block].insts.iter().filter(|inst| inst.op != Op::Bind) {
            let is_own =
                inst.op.place().is_some_and(Place::is_local) && !matches!(inst.op, Op::Runtime(..));
            let uses_cursor = matches!(inst.op, Op::Runtime(entry, _) if entry.uses_cursor());
            if !is_own && inst.op.effect() != Effect::None
                || uses_cursor
                || inst.op == Op::CalledAsFunction
            {
                return None;
            }
            insts.push(inst.clone());
        }
        match function[block].terminator {
            Terminator::Jump(next) => block = next,
            Terminator::Return(result) => {
                return (insts.len() <= LONGEST).then_some(Body { insts, result });
            }
            _ => break,
        }
    }
    None
}

/// Whether the clause can still be started again after `insts[index]`. Setting SIGL for a call
/// does no harm, unless the clause has read it.
pub(super) fn is_repeatable(insts: &[Inst], index: usize) -> bool {
    const SIGL: [Place; 2] = [Place::Shared(Slot::SIGL), Place::Private(Slot::SIGL)];
    match insts[index].op {
        Op::Store(place) if SIGL.contains(&place) => {
            insts[..index].iter().all(|inst| inst.op != Op::Load(place))
        }
        ref op => op.effect() == Effect::None,
    }
}

/// Inlines the calls in the part of a block that can be started again.
pub(super) fn expand(
    function: &mut Function,
    id: BlockId,
    bodies: &Map<EntryPoint, Body>,
    fallback: BlockId,
) {
    let mut block = std::mem::take(&mut function[id]);
    let mut index = 0;
    while let Some(inst) = block.insts.get(index) {
        match inst.op {
            Op::Call { target, as_function: true, .. } if bodies.contains_key(&target) => {
                let (insts, result) = instantiate(function, &bodies[&target], inst, fallback);
                let (call_result, length) = (inst.result, insts.len());
                block.insts.splice(index..=index, insts);
                index += length;
                let uses = block.insts[index..]
                    .iter_mut()
                    .flat_map(Inst::uses_mut)
                    .chain(block.terminator.operand_mut());
                uses.filter(|value| Some(**value) == call_result).for_each(|value| *value = result);
            }
            _ if is_repeatable(&block.insts, index) => index += 1,
            _ => break,
        }
    }
    function[id] = block;
}

fn instantiate(
    function: &mut Function,
    body: &Body,
    call: &Inst,
    fallback: BlockId,
) -> (Vec<Inst>, ValueId) {
    let mut insts = Vec::new();
    let mut add = |op: Op, operands: &[ValueId], held: Operands| {
        let result = op.result_type().map(|_: Type| function.new_value());
        let side_exit = op.raises().then_some(fallback);
        insts.push(Inst {
            held: if side_exit.is_some() { held } else { Operands::new() },
            side_exit,
            ..Inst::new(op, operands, result, call.site)
        });
        result
    };
    let absent = add(Op::Constant(None), &[], Operands::new());
    let mut renamed = Map::default();
    // The callee's variables are just values, which are held until they are replaced or discarded.
    let mut variables: Vec<(Place, ValueId)> = Vec::new();
    for inst in &body.insts {
        let operands: Operands = inst.operands.iter().map(|operand| renamed[operand]).collect();
        let known = variables.iter().position(|&(place, _)| Some(place) == inst.op.place());
        let result = match inst.op {
            Op::Argument(index) => call.operands.get(index as usize).copied().or(absent),
            Op::ArgumentCount => {
                add(Op::Constant(Some(call.operands.len().into())), &[], Operands::new())
            }
            Op::Load(place) if place.is_local() => known.map(|index| variables[index].1).or(absent),
            Op::Store(place) | Op::Discard(place) => {
                if let Some(index) = known {
                    add(Op::Release, &[variables.remove(index).1], Operands::new());
                }
                variables.extend(operands.first().map(|&value| (place, value)));
                None
            }
            _ => {
                let own = inst
                    .held
                    .iter()
                    .map(|held| renamed[held])
                    .chain(variables.iter().map(|&(_, value)| value));
                add(inst.op.clone(), &operands, call.held.iter().copied().chain(own).collect())
            }
        };
        renamed.extend(inst.result.zip(result));
    }
    (insts, renamed[&body.result])
}
