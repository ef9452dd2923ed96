//! Global value numbering, with available expressions.
//!
//! Values with one number are equal. An expression is available where every path has evaluated it
//! and has written nothing that it reads since. A costly one is then not evaluated again, and
//! accesses to one row of a stem find it once. A cheap one is only numbered, which spares registers.

use cranelift_entity::SecondaryMap;

use super::kept::{discard_on_return, is_costly, lend};
use crate::analysis::{Cfg, Effects, Locations, ModRef};
use crate::ir::{
    BlockId, Edge, Function, Inst, Kinds, Module, Op, Operands, Place, Position, Tier, Type,
    ValueId, recount_references,
};
use crate::{Map, Set};

/// The oldest expressions are forgotten, so that the pass takes linear time.
const MOST_AVAILABLE: usize = 96;

pub fn run(module: &mut Module) {
    let mod_ref = ModRef::new(module);
    for index in 0..module.functions.len() {
        let effects = Effects::new(module, index, &mod_ref);
        let function = &mut module.functions[index];
        if function.blocks.values().any(|block| block.tier == Tier::Hot) {
            Numbering::new(effects).number(function).apply(function);
        }
    }
}

/// An operation, and the numbers of its operands.
type Key = (Op, Operands);

struct Expression {
    key: Key,
    reads: Locations,
    /// A number is the first value that had it.
    number: ValueId,
    at: Position,
}

/// Sorted indexes of expressions.
type Available = Vec<usize>;

struct Numbering<'a> {
    effects: Effects<'a>,
    numbers: SecondaryMap<ValueId, Option<ValueId>>,
    /// The cheap expressions that read nothing, which have the same number everywhere.
    timeless: Map<Key, ValueId>,
    expressions: Vec<Expression>,
    available: Available,
    at_start: SecondaryMap<BlockId, Option<Available>>,
    rewrites: Rewrites,
}

#[derive(Default)]
struct Rewrites {
    /// The earlier result that replaces an instruction.
    replaced: Map<Position, ValueId>,
    /// Those results, if they may be on the heap.
    reused: Set<ValueId>,
    /// The row that an access is to use.
    rows: Map<Position, ValueId>,
    /// The accesses that are the first to need theirs.
    first_in_row: Set<Position>,
}

impl<'a> Numbering<'a> {
    fn new(effects: Effects<'a>) -> Self {
        let (numbers, timeless, expressions, available, at_start, rewrites) = Default::default();
        Self { effects, numbers, timeless, expressions, available, at_start, rewrites }
    }

    fn number(mut self, function: &mut Function) -> Rewrites {
        let cfg = Cfg::new(function);
        let loops: Map<_, _> = cfg.loops().into_iter().map(|found| (found.header, found)).collect();
        for &id in &cfg.order {
            self.available = self.at_start[id].take().unwrap_or_default();
            if cfg.has_second_way_in(id) {
                self.available.clear();
            } else if let Some(found) = loops.get(&id) {
                self.kill(&self.effects.writes_in(function, found));
            }
            for index in 0..function[id].insts.len() {
                let at = Position { block: id, index };
                function[id].insts[index].side_exit.iter().for_each(|edge| self.follow(edge));
                self.share_row(function, at);
                self.inst(function, at);
            }
            function[id].terminator.edges().iter().for_each(|edge| self.follow(edge));
        }
        self.rewrites
    }

    fn follow(&mut self, edge: &Edge) {
        match &mut self.at_start[edge.target] {
            Some(known) => known.retain(|index| self.available.binary_search(index).is_ok()),
            unreached => *unreached = Some(self.available.clone()),
        }
    }

    fn kill(&mut self, writes: &Locations) {
        self.available.retain(|&index| !writes.overlaps(&self.expressions[index].reads));
    }

    fn number_of(&self, value: ValueId) -> ValueId {
        self.numbers[value].unwrap_or(value)
    }

    fn key(&self, inst: &Inst) -> Key {
        let op = match *inst.op.inner() {
            Op::Peek(slot) => Op::Element(slot),
            Op::Defined(slot) => Op::OrName(slot),
            ref op => op.clone(),
        };
        (op, inst.operands.iter().map(|&operand| self.number_of(operand)).collect())
    }

    fn find(&self, key: &Key) -> Option<&Expression> {
        self.available.iter().map(|&index| &self.expressions[index]).find(|it| it.key == *key)
    }

    fn add(&mut self, key: Key, number: ValueId, at: Position) {
        let reads = Effects::reads(&key.0).expect("only what writes nothing is numbered");
        if self.available.len() == MOST_AVAILABLE {
            self.available.remove(0);
        }
        self.available.push(self.expressions.len());
        self.expressions.push(Expression { key, reads, number, at });
    }

    fn inst(&mut self, function: &Function, at: Position) {
        let inst = &function[at.block].insts[at.index];
        if !self.available.is_empty() {
            self.kill(&self.effects.writes(&inst.op));
        }
        if function[at.block].tier != Tier::Hot {
            return;
        }
        if let Op::Store(place) | Op::Overwrite(place) = inst.op {
            return self.add(
                (Op::Load(place), Operands::new()),
                self.number_of(inst.operands[0]),
                at,
            );
        }
        let (key, Some(result)) = (self.key(inst), inst.result) else { return };
        let Some(reads) = Effects::reads(&key.0) else { return };
        self.numbers[result] = Some(if matches!(key.0, Op::Refine | Op::GuardWhole) {
            key.1[0]
        } else if reads.is_empty() && !is_costly(&key.0) {
            *self.timeless.entry(key).or_insert(result)
        } else if let Some(&Expression { number, at: first, .. }) = self.find(&key) {
            if is_costly(&inst.op) || matches!(inst.op, Op::Row(_)) {
                self.rewrites.replaced.insert(at, number);
                self.rewrites.reuse(function, first, number);
            }
            number
        } else {
            self.add(key, result, at);
            result
        });
    }

    /// An access counts as finding its row. That becomes an instruction only if another needs it.
    fn share_row(&mut self, function: &mut Function, at: Position) {
        let Some(row) = function[at.block].row_of(at.index) else { return };
        let key = self.key(&row);
        let Some(&Expression { number, at: first, .. }) = self.find(&key) else {
            return self.add(key, function.new_value(), at);
        };
        self.rewrites.rows.insert(at, number);
        self.rewrites.reuse(function, first, number);
    }
}

impl Rewrites {
    /// Has the instruction at `first` provide a value for later ones.
    fn reuse(&mut self, function: &Function, first: Position, value: ValueId) {
        let inst = &function[first.block].insts[first.index];
        if inst.result != Some(value) {
            self.rows.insert(first, value);
            self.first_in_row.insert(first);
        } else if inst.op.result_type() == Some(Type::Owned)
            && function.facts[value].may_be(Kinds::HEAP)
        {
            self.reused.insert(value);
        }
    }

    fn apply(self, function: &mut Function) {
        let mut kept = Vec::new();
        for id in function.blocks.keys() {
            // From the end, so that each position still holds. Lending removes only a release.
            for index in (0..function[id].insts.len()).rev() {
                let at = Position { block: id, index };
                if let Some(&row) = self.rows.get(&at) {
                    let found =
                        function[id].row_of(index).filter(|_| self.first_in_row.contains(&at));
                    function[id].insts[index].row = Some(row);
                    function[id]
                        .insts
                        .splice(index..index, found.map(|it| Inst { result: Some(row), ..it }));
                } else if let Some(result) = function[id].insts[index].result {
                    if let Some(&earlier) = self.replaced.get(&at) {
                        replace(function, at, earlier, result);
                    } else if self.reused.contains(&result) {
                        kept.push(keep(function, at, result));
                    }
                }
            }
            recount_references(&mut function.blocks[id], &function.facts);
        }
        discard_on_return(function, &kept);
    }
}

fn replace(function: &mut Function, at: Position, earlier: ValueId, result: ValueId) {
    let block = &mut function.blocks[at.block];
    let copy = Inst::new(Op::Refine, &[earlier], Some(result), block.insts[at.index].site);
    let old = std::mem::replace(&mut block.insts[at.index], copy);
    if old.op.result_type() == Some(Type::Owned) && function.facts[result].may_be(Kinds::HEAP) {
        lend(block, result, at.index + 1);
    }
}

fn keep(function: &mut Function, at: Position, result: ValueId) -> Place {
    let (place, block) = (Place::Kept(function.number_place()), &mut function.blocks[at.block]);
    let store = Inst::new(Op::Store(place), &[result], None, block.insts[at.index].site);
    block.insts.insert(at.index + 1, store);
    lend(block, result, at.index + 2);
    place
}
