//! SSA construction: registers become block parameters.
//!
//! Each block gets a parameter for every register that is live there, which gives pruned SSA form.
//! Then the trivial parameters go: those that get the same value on every edge (Aycock and Horspool).

use std::collections::{BTreeMap, BTreeSet};

use cranelift_entity::{EntitySet, SecondaryMap};

use crate::analysis::Cfg;
use crate::ir::{
    Block, BlockId, Edge, Fact, Function, Inst, Kinds, Op, Parameter, Place, Type, ValueId,
    recount_references,
};

type Liveness = SecondaryMap<BlockId, BTreeSet<u32>>;

pub(super) fn construct(function: &mut Function) {
    let order = Cfg::new(function).order;
    let live = live_registers(function);
    let mut unrefined = EntitySet::new();
    for id in function.blocks.keys() {
        let values = rename(function, id, &live);
        unrefined.extend(values);
    }
    let same = trivial_parameters(function, &order);
    let mut copies = SecondaryMap::<_, Option<ValueId>>::new();
    for &id in &order {
        let (block, facts) = (&mut function.blocks[id], &function.facts);
        let site = block.site();
        let mut refinements = Vec::new();
        for &Parameter { value, kind } in &block.parameters {
            match same[value] {
                Some(source) if kind == Type::Flag || unrefined.contains(value) => {
                    copies[value] = Some(source)
                }
                Some(source) => {
                    refinements.push(Inst::new(Op::Refine, &[source], Some(value), site))
                }
                None => {}
            }
        }
        block.insts.splice(..0, refinements);
        // A fact that says nothing still hides what was known under other NUMERIC settings.
        block.insts.retain(|inst| {
            let (Op::Refine, Some(value)) = (&inst.op, inst.result) else { return true };
            let source = resolve(&copies, inst.operands[0]);
            let is_copy = facts[value] == facts[source] && facts[value] != Fact::UNKNOWN;
            copies[value] = is_copy.then_some(source);
            !is_copy
        });
    }
    remove_parameters(function, |parameter| same[parameter].is_some());
    for block in function.blocks.values_mut() {
        block.uses_mut().for_each(|value| *value = resolve(&copies, *value));
        recount_references(block, &function.facts);
    }
}

fn resolve(sources: &SecondaryMap<ValueId, Option<ValueId>>, mut value: ValueId) -> ValueId {
    while let Some(source) = sources[value] {
        value = source;
    }
    value
}

/// At the top of each block, by backward data flow.
fn live_registers(function: &Function) -> Liveness {
    let (mut live, mut changed) = (Liveness::new(), true);
    while std::mem::take(&mut changed) {
        for (id, block) in function.blocks.iter().rev() {
            let edges = block.terminator.edges().iter();
            let mut registers: BTreeSet<_> =
                edges.flat_map(|edge| &live[edge.target]).copied().collect();
            for inst in block.insts.iter().rev() {
                match (&inst.op, &inst.side_exit) {
                    (&Op::Load(Place::Register(register)), _) => _ = registers.insert(register),
                    (Op::Overwrite(Place::Register(register)), _) => _ = registers.remove(register),
                    (_, Some(edge)) => registers.extend(&live[edge.target]),
                    _ => {}
                }
            }
            changed |= registers != live[id];
            live[id] = registers;
        }
    }
    live
}

/// Takes the registers out of a block, and gives the values that they have at its top.
fn rename(function: &mut Function, id: BlockId, live: &Liveness) -> Vec<ValueId> {
    let values = Vec::from_iter(live[id].iter().map(|_| function.new_value()));
    let mut current: BTreeMap<_, _> =
        live[id].iter().copied().zip(values.iter().copied()).collect();
    let (is_entry, site) = (function.entries.contains(&id), function[id].site());
    let Block { parameters, insts, terminator, .. } = &mut function.blocks[id];
    // A parameter that cannot be on the heap needs no reference.
    for parameter in parameters.iter_mut().filter(|it| it.kind == Type::Owned) {
        if !function.facts[parameter.value].may_be(Kinds::HEAP) {
            parameter.kind = Type::Lent;
        }
    }
    if is_entry {
        insts.splice(
            ..0,
            values.iter().map(|&it| Inst::new(Op::Constant(None), &[], Some(it), site)),
        );
    } else {
        parameters.extend(values.iter().map(|&value| Parameter { value, kind: Type::Lent }));
    }
    let pass = |edge: &mut Edge, current: &BTreeMap<u32, ValueId>| {
        edge.arguments.extend(live[edge.target].iter().map(|register| current[register]))
    };
    insts.retain_mut(|inst| {
        inst.side_exit.iter_mut().for_each(|edge| pass(edge, &current));
        match inst.op {
            Op::Load(Place::Register(register)) => {
                *inst = Inst::new(Op::Refine, &[current[&register]], inst.result, inst.site)
            }
            Op::Overwrite(Place::Register(register)) => {
                current.insert(register, inst.operands[0]);
                return false;
            }
            _ => {}
        }
        true
    });
    terminator.edges_mut().iter_mut().for_each(|edge| pass(edge, &current));
    values
}

/// The one value that each trivial parameter gets. An owned one stays, to take its reference.
fn trivial_parameters(
    function: &Function,
    order: &[BlockId],
) -> SecondaryMap<ValueId, Option<ValueId>> {
    let (incoming, mut same, mut changed) = (function.incoming_edges(), SecondaryMap::new(), true);
    while std::mem::take(&mut changed) {
        for &id in order {
            for (index, &Parameter { value, kind }) in function[id].parameters.iter().enumerate() {
                let arguments =
                    incoming[id].iter().map(|&from| function.edge_at(from).arguments[index]);
                let mut sources = arguments.map(|it| resolve(&same, it)).filter(|&it| it != value);
                if kind != Type::Owned
                    && same[value].is_none()
                    && let Some(first) = sources.next()
                    && sources.all(|source| source == first)
                {
                    (same[value], changed) = (Some(first), true);
                }
            }
        }
    }
    same
}

/// Removes some parameters, and their arguments.
pub(super) fn remove_parameters(function: &mut Function, is_unwanted: impl Fn(ValueId) -> bool) {
    let mut stays = SecondaryMap::<_, Vec<bool>>::new();
    for (id, block) in function.blocks.iter_mut().filter(|(_, it)| !it.parameters.is_empty()) {
        stays[id] = block.parameters.iter().map(|it| !is_unwanted(it.value)).collect();
        block.parameters.retain(|it| !is_unwanted(it.value));
    }
    for edge in function.blocks.values_mut().flat_map(Block::edges_mut) {
        let mut stays = stays[edge.target].iter();
        edge.arguments.retain(|_| stays.next() == Some(&true));
    }
}
