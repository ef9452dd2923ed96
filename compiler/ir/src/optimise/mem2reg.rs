//! Promotion of places to SSA values (mem2reg).
//!
//! A local that never owns anything, and that no trap can ask for, is promoted whole. A loop
//! keeps the whole numbers that it reads as values, and still stores them at once.

use rexx_abi::Effect;

use super::dead_code::stores_immediate;
use super::inline::retains_argument;
use super::preheader::insert_preheader;
use super::ssa;
use crate::analysis::{Cfg, Loop};
use crate::ir::{Function, Inst, Module, Op, Place, Tier};
use crate::{Map, Set};

/// More would only be spilled.
const MOST_COPIES: usize = 8;

pub fn run(module: &mut Module) {
    for index in 0..module.functions.len() {
        let resumable = module.is_resumable(&module.functions[index]);
        let function = &mut module.functions[index];
        promote_locals(function, resumable);
        for found in Cfg::new(function).loops().iter().filter(|found| found.innermost) {
            copy_loop_variables(function, found);
        }
        ssa::construct(function);
    }
}

fn promote_locals(function: &mut Function, resumable: bool) {
    let mut owning = Set::default();
    for block in function.blocks.values() {
        for (index, inst) in block.insts.iter().enumerate() {
            let borrows = stores_immediate(inst, &function.facts)
                || index > 0 && retains_argument(&block.insts, index - 1);
            owning.extend(inst.op.written_place().filter(|_| !borrows));
        }
    }
    let free = function.locals().into_iter().filter(|place| {
        !owning.contains(place)
            && matches!((place, resumable), (Place::Temporary(_), _) | (Place::Private(_), false))
    });
    let registers: Map<_, _> =
        free.map(|place| (place, Place::Register(function.number_place()))).collect();
    for block in function.blocks.values_mut() {
        let insts = std::mem::take(&mut block.insts);
        let register = |inst: &Inst| registers.get(&inst.op.place()?).copied();
        for (index, inst) in insts.iter().enumerate() {
            let op = match (&inst.op, register(inst)) {
                (Op::Retain, _)
                    if retains_argument(&insts, index) && register(&insts[index + 1]).is_some() =>
                {
                    continue;
                }
                (Op::Discard(_), Some(_)) => continue,
                (Op::Load(_), Some(register)) => Op::Load(register),
                (_, Some(register)) => Op::Overwrite(register),
                (op, None) => op.clone(),
            };
            block.insts.push(Inst { op, ..inst.clone() });
        }
    }
}

fn copy_loop_variables(function: &mut Function, found: &Loop) {
    let insts = || found.insts(function);
    let is_call = |op: &Op| {
        matches!(op, Op::Call { .. } | Op::Builtin(_) | Op::Poll) && !op.picks_number()
            || op.effect() > Effect::World
    };
    if function[found.header].tier != Tier::Hot || insts().any(|inst| is_call(&inst.op)) {
        return;
    }
    let (mut places, mut unfit) = (Vec::new(), Set::default());
    for inst in insts() {
        match (&inst.op, inst.result) {
            (Op::Load(Place::Register(_)), _) => {}
            (Op::Load(place), Some(result)) if function.facts[result].is_whole() => {
                places.push(*place)
            }
            (Op::Load(place) | Op::Runtime(_, Some(place)), _) => drop(unfit.insert(*place)),
            _ => {}
        }
    }
    places.retain(|&place| unfit.insert(place));
    places.truncate(MOST_COPIES);

    let site = function[found.header].site();
    let (mut copies, mut loads) = (Map::default(), Vec::new());
    for place in places {
        let (register, content) = (Place::Register(function.number_place()), function.new_value());
        copies.insert(place, register);
        loads.extend([
            Inst::new(Op::Load(place), &[], Some(content), site),
            Inst::new(Op::Overwrite(register), &[content], None, site),
        ]);
    }
    for &block in &found.blocks {
        for mut inst in std::mem::take(&mut function[block].insts) {
            match inst.op.place().and_then(|place| copies.get(&place)) {
                Some(&register) if inst.result.is_some() => inst.op = Op::Load(register),
                Some(&register) => function[block].insts.push(Inst::new(
                    Op::Overwrite(register),
                    &inst.operands,
                    None,
                    inst.site,
                )),
                None => {}
            }
            function[block].insts.push(inst);
        }
    }
    insert_preheader(function, found, loads);
}
