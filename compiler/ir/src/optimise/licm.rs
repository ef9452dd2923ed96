//! Loop-invariant code motion.
//!
//! Finding a row of a stem is quick and cannot fail, so it is hoisted to the preheader. Any other
//! operation may raise or take long, and a loop may never reach it. So it becomes [`Op::Once`]: it
//! moves out of line, and runs when it is first needed after each entry to the loop.

use cranelift_entity::EntitySet;

use super::kept::{discard_on_return, is_costly, lend};
use super::preheader::insert_preheader;
use crate::Map;
use crate::analysis::{Cfg, Effects, Location, Locations, Loop, ModRef};
use crate::ir::{
    Fact, Function, Inst, Kinds, Module, Op, Place, Tier, Type, ValueId, recount_references,
};

pub fn run(module: &mut Module) {
    let mod_ref = ModRef::new(module);
    for index in 0..module.functions.len() {
        let effects = Effects::new(module, index, &mod_ref);
        let function = &mut module.functions[index];
        let (cfg, mut kept) = (Cfg::new(function), Vec::new());
        for found in cfg.loops() {
            if function[found.header].tier != Tier::Hot {
                continue;
            }
            let mut motion = Motion::new(function, &cfg, &found, effects);
            motion.keep_results(&mut kept);
            if found.innermost {
                motion.hoist_rows(&cfg);
            }
            let insts = motion.preheader;
            insert_preheader(function, &found, insts);
        }
        discard_on_return(function, &kept);
    }
}

struct Motion<'a> {
    function: &'a mut Function,
    found: &'a Loop,
    writes: Locations,
    /// The values that may differ from one pass to the next.
    variant: EntitySet<ValueId>,
    /// The instructions in the loop that only pass on or load a value, by their results.
    sources: Map<ValueId, Inst>,
    inside: EntitySet<ValueId>,
    preheader: Vec<Inst>,
}

impl<'a> Motion<'a> {
    fn new(function: &'a mut Function, cfg: &Cfg, found: &'a Loop, effects: Effects) -> Self {
        let writes = effects.writes_in(function, found);
        let (mut variant, mut inside, mut sources) =
            (EntitySet::new(), EntitySet::new(), Map::default());
        let mut order = found.blocks.clone();
        order.sort_by_key(|&id| cfg.rank(id));
        for block in order.into_iter().map(|id| &function[id]) {
            inside.extend(block.values());
            variant.extend(block.parameters.iter().map(|parameter| parameter.value));
            for (inst, result) in block.insts.iter().filter_map(|it| Some((it, it.result?))) {
                let is_invariant = Effects::reads(inst.op.inner())
                    .is_some_and(|it| !writes.overlaps(&it))
                    && !inst.operands.iter().any(|&operand| variant.contains(operand));
                variant.extend((!is_invariant).then_some(result));
                if let Op::Constant(_) | Op::Load(_) | Op::OrName(_) | Op::Refine | Op::GuardWhole =
                    inst.op
                {
                    sources.insert(result, inst.clone());
                }
            }
        }
        Self { function, found, writes, variant, sources, inside, preheader: Vec::new() }
    }

    fn keep_results(&mut self, kept: &mut Vec<Place>) {
        for &id in &self.found.blocks {
            if self.function[id].tier != Tier::Hot {
                continue;
            }
            for index in (0..self.function[id].insts.len()).rev() {
                let Inst { ref op, result: Some(result), site, .. } =
                    self.function[id].insts[index]
                else {
                    continue;
                };
                let op = match *op {
                    _ if self.variant.contains(result) => continue,
                    Op::Element(slot) | Op::Peek(slot) => Op::Element(slot),
                    _ if is_costly(op) => op.clone(),
                    _ => continue,
                };
                let (place, absent) =
                    (Place::Kept(self.function.number_place()), self.constant_absent(site));
                self.preheader.push(Inst::new(Op::Store(place), &[absent], None, site));
                kept.push(place);
                let block = &mut self.function.blocks[id];
                let old = std::mem::replace(&mut block.insts[index].op, Op::Once(place, op.into()));
                if old.result_type() == Some(Type::Owned)
                    && self.function.facts[result].may_be(Kinds::HEAP)
                {
                    lend(block, result, index + 1);
                    recount_references(block, &self.function.facts);
                }
            }
        }
    }

    fn constant_absent(&mut self, site: u32) -> ValueId {
        let absent = self.function.facts.push(Fact::ABSENT);
        self.preheader.push(Inst::new(Op::Constant(None), &[], Some(absent), site));
        absent
    }

    fn hoist_rows(&mut self, cfg: &Cfg) {
        for &id in self.found.blocks.iter().filter(|&&id| self.found.always_runs(cfg, id)) {
            for index in 0..self.function[id].insts.len() {
                if let Some(row) = self.function[id].row_of(index)
                    && let Some(row) = self.hoist_row(row)
                {
                    self.function[id].insts[index].row = Some(row);
                }
            }
        }
    }

    fn hoist_row(&mut self, mut row: Inst) -> Option<ValueId> {
        if self.writes.contains(Location::Rows(row.op.place()?))
            || row.operands.iter().any(|&part| self.variant.contains(part))
        {
            return None;
        }
        row.operands =
            row.operands.iter().map(|&part| self.rematerialise(part)).collect::<Option<_>>()?;
        let result = *row.result.insert(self.function.new_value());
        self.preheader.push(row);
        Some(result)
    }

    /// Gets an invariant value in the preheader, where the loop's facts and guards do not hold yet.
    fn rematerialise(&mut self, value: ValueId) -> Option<ValueId> {
        if !self.inside.contains(value) {
            return Some(value);
        }
        let mut inst = self.sources.get(&value)?.clone();
        let result = match inst.op {
            Op::Refine | Op::GuardWhole => return self.rematerialise(inst.operands[0]),
            Op::Constant(_) => self.function.copy_value(value),
            _ => self.function.new_value(),
        };
        inst.operands =
            inst.operands.iter().map(|&it| self.rematerialise(it)).collect::<Option<_>>()?;
        self.preheader.push(Inst { result: Some(result), ..inst });
        Some(result)
    }
}
