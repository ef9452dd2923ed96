//! If-conversion: a short IF with an ELSE in hot code becomes conditional moves, which cannot be
//! mispredicted.
//!
//! Both arms run ahead of the test, with their assignments held back, and then each variable gets
//! the value that the test picks. The arm that is not picked may work on nonsense, so nothing in an
//! arm may trap. If a check fails in either, the IF runs after all, out of line.
//!
//! An IF without ELSE stays a branch. It often guards a rare case, where a branch is the quicker.

use std::collections::BTreeMap;

use rexx_language::{Arithmetic, Relation};
use rexx_value::Value;

use crate::Map;
use crate::analysis::Cfg;
use crate::ir::{
    Block, BlockId, Fact, Function, Inst, Module, Op, Place, Terminator, Tier, ValueId,
};

/// More checks, operations and assignments would cost more than a mispredicted branch saves.
const MOST_WORK: usize = 7;

pub fn run(module: &mut Module) {
    for function in &mut module.functions {
        let cfg = Cfg::new(function);
        for &head in &cfg.order {
            if let Some(fork) = Fork::at(function, &cfg, head) {
                fork.flatten(function);
            }
        }
    }
}

struct Fork {
    head: BlockId,
    flag: ValueId,
    /// Where the flag leads when it is true, and when it is false.
    arms: [BlockId; 2],
}

impl Fork {
    fn at(function: &Function, cfg: &Cfg, head: BlockId) -> Option<Self> {
        let Terminator::Branch { flag, then, otherwise } = function[head].terminator else {
            return None;
        };
        let arms = [then, otherwise];
        let rejoins = matches!(function[then].terminator, Terminator::Jump(_))
            && function[then].terminator == function[otherwise].terminator;
        let fits =
            |arm: BlockId| cfg.predecessors[arm.index()] == [head] && can_run_early(&function[arm]);
        let work = |arm: BlockId| function[arm].insts.iter().filter(|inst| is_work(inst)).count();
        let pays = function[head].tier == Tier::Hot && work(then) + work(otherwise) <= MOST_WORK;
        (rejoins && pays && arms.into_iter().all(fits)).then_some(Self { head, flag, arms })
    }

    fn flatten(&self, function: &mut Function) {
        let Some(site) = function[self.head].insts.last().map(|inst| inst.site) else { return };
        let mut insts = self.arms.iter().flat_map(|&arm| &function[arm].insts);
        let detour =
            insts.any(|inst| inst.side_exit.is_some()).then(|| self.detour(function, site));
        let assigned = self.arms.map(|arm| self.hoist(function, arm, detour));

        let places: BTreeMap<_, _> = assigned.iter().flatten().collect();
        for &place in places.into_keys() {
            let [then, otherwise] = assigned.each_ref().map(|values| match values.get(&place) {
                Some(&value) => value,
                None => append(function, self.head, Op::Load(place), &[], site),
            });
            let choice = Inst::new(Op::Select(place), &[self.flag, then, otherwise], None, site);
            function[self.head].insts.push(choice);
        }
        function[self.head].terminator = function[self.arms[0]].terminator;
        self.arms.into_iter().for_each(|arm| function[arm].tier = Tier::Fallback);
    }

    /// A block that branches as the head did. No value outlives a block, so the flag goes there in
    /// a register.
    fn detour(&self, function: &mut Function, site: u32) -> BlockId {
        let register = function.new_register();
        let word = append(function, self.head, Op::Boolean, &[self.flag], site);
        function[self.head].insts.push(Inst::new(Op::Overwrite(register), &[word], None, site));

        let id = function.new_block(Block { tier: Tier::Fallback, ..Block::default() });
        let word = append(function, id, Op::Load(register), &[], site);
        let one = append(function, id, Op::Constant(Some(Value::from(1_i64))), &[], site);
        let flag = append(function, id, Op::CompareWords(Relation::Equal), &[word, one], site);
        let [then, otherwise] = self.arms;
        function[id].terminator = Terminator::Branch { flag, then, otherwise };
        id
    }

    /// Copies an arm to the end of the head, and gives the assignments that it held back.
    fn hoist(
        &self,
        function: &mut Function,
        arm: BlockId,
        detour: Option<BlockId>,
    ) -> BTreeMap<Place, ValueId> {
        let (mut assigned, mut renamed) = (BTreeMap::new(), Map::default());
        for mut inst in function[arm].insts.clone() {
            inst.uses_mut().for_each(|value| *value = renamed[value]);
            match (&inst.op, inst.result) {
                (Op::Overwrite(place), _) => drop(assigned.insert(*place, inst.operands[0])),
                (Op::Load(place), Some(result)) if assigned.contains_key(place) => {
                    renamed.insert(result, assigned[place]);
                }
                _ => {
                    if let Some(result) = &mut inst.result {
                        let copy = function.new_value();
                        function.facts[copy.index()] = function.facts[result.index()].clone();
                        renamed.insert(std::mem::replace(result, copy), copy);
                    }
                    inst.side_exit = inst.side_exit.and(detour);
                    function[self.head].insts.push(inst);
                }
            }
        }
        assigned
    }
}

fn append(function: &mut Function, id: BlockId, op: Op, from: &[ValueId], site: u32) -> ValueId {
    let result = function.new_value();
    if op == Op::Boolean {
        function.facts[result.index()] = Fact::BOOLEAN;
    }
    function[id].insts.push(Inst::new(op, from, Some(result), site));
    result
}

fn is_work(inst: &Inst) -> bool {
    !matches!(inst.op, Op::Constant(_) | Op::Load(_) | Op::Overwrite(Place::Register(_)))
}

/// Whether the block only assigns, and is harmless even where its facts do not hold.
fn can_run_early(block: &Block) -> bool {
    let is_positive_constant = |value| {
        block.insts.iter().any(|inst| {
            matches!(&inst.op, Op::Constant(Some(constant))
                if inst.result == Some(value) && constant.as_small_whole() > Some(0))
        })
    };
    let is_harmless = |inst: &Inst| match inst.op {
        Op::Constant(_) | Op::Load(_) | Op::Overwrite(_) | Op::GuardWhole => true,
        Op::Whole(Arithmetic::Add | Arithmetic::Subtract | Arithmetic::Multiply) => true,
        Op::Whole(_) => is_positive_constant(inst.operands[1]),
        _ => false,
    };
    block.tier == Tier::Hot && block.insts.iter().all(is_harmless)
}
