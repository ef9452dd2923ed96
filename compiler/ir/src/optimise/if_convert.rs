//! If-conversion: a short IF with an ELSE in hot code becomes conditional moves, which cannot be
//! mispredicted.
//!
//! Both arms run ahead of the test, with their assignments held back, and then each variable and
//! block argument gets the value that the test picks. The arm that is not picked may work on nonsense, so nothing in an
//! arm may trap. If a check fails in either, the IF runs after all, out of line.
//!
//! An IF without ELSE stays a branch. It often guards a rare case, where a branch is the quicker.

use std::collections::BTreeMap;

use rexx_language::Arithmetic;

use crate::Map;
use crate::analysis::Cfg;
use crate::ir::{
    Block, BlockId, Edge, Fact, Function, Inst, Kinds, Module, Op, Place, Terminator, Tier, Type,
    ValueId,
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

/// What an arm would do, once its values are known.
struct Outputs {
    assigned: BTreeMap<Place, ValueId>,
    edge: Edge,
}

impl Fork {
    fn at(function: &Function, cfg: &Cfg, head: BlockId) -> Option<Self> {
        let Terminator::Branch(flag, edges) = &function[head].terminator else { return None };
        let arms = edges.each_ref().map(|edge| edge.target);
        let [Terminator::Jump(first), Terminator::Jump(second)] =
            arms.map(|arm| &function[arm].terminator)
        else {
            return None;
        };
        let rejoins = first.target == second.target
            && function[first.target].parameters.iter().all(|it| it.kind == Type::Lent);
        let fits = |arm: BlockId| cfg.predecessors[arm] == [head] && can_run_early(&function[arm]);
        let work = arms.iter().flat_map(|&arm| &function[arm].insts).filter(|it| is_work(it));
        let pays = function[head].tier == Tier::Hot && work.count() <= MOST_WORK;
        (rejoins && pays && arms.into_iter().all(fits)).then_some(Self { head, flag: *flag, arms })
    }

    fn flatten(&self, function: &mut Function) {
        let terminator = function[self.head].terminator.clone();
        let detour =
            function.new_block(Block { terminator, tier: Tier::Fallback, ..Block::default() });
        let [then, otherwise] = self.arms.map(|arm| self.hoist(function, arm, detour));

        let mut edge = then.edge;
        for (index, &second) in otherwise.edge.arguments.iter().enumerate() {
            let fact = function.facts[function[edge.target].parameters[index].value].clone();
            edge.arguments[index] = self.select(function, [edge.arguments[index], second], fact);
        }
        let places: BTreeMap<_, _> = then.assigned.iter().chain(&otherwise.assigned).collect();
        for &place in places.into_keys() {
            let values =
                [&then.assigned, &otherwise.assigned].map(|assigned| match assigned.get(&place) {
                    Some(&value) => value,
                    None => self.append(function, Op::Load(place), &[], Fact::UNKNOWN),
                });
            // What an arm may overwrite is not on the heap, and nor is what it stores.
            let chosen =
                self.select(function, values, Fact::of_kinds(Kinds::ANY.without(Kinds::HEAP)));
            let head = &mut function[self.head];
            head.insts.push(Inst::new(Op::Overwrite(place), &[chosen], None, head.site()));
        }
        function[self.head].terminator = Terminator::Jump(edge);
        self.arms.into_iter().for_each(|arm| function[arm].tier = Tier::Fallback);
    }

    /// Copies an arm to the end of the head, without its assignments.
    fn hoist(&self, function: &mut Function, arm: BlockId, detour: BlockId) -> Outputs {
        let (mut assigned, mut renamed) = (BTreeMap::new(), Map::default());
        for mut inst in function[arm].insts.clone() {
            inst.uses_mut()
                .for_each(|value| *value = renamed.get(value).copied().unwrap_or(*value));
            match (&inst.op, inst.result) {
                (Op::Overwrite(place), _) => drop(assigned.insert(*place, inst.operands[0])),
                (Op::Load(place), Some(result)) if assigned.contains_key(place) => {
                    renamed.insert(result, assigned[place]);
                }
                _ => {
                    if let Some(result) = &mut inst.result {
                        let copy = function.copy_value(*result);
                        renamed.insert(std::mem::replace(result, copy), copy);
                    }
                    inst.side_exit = inst.side_exit.map(|_| detour.into());
                    function[self.head].insts.push(inst);
                }
            }
        }
        let mut edge = function[arm].terminator.edges()[0].clone();
        edge.arguments
            .iter_mut()
            .for_each(|value| *value = renamed.get(value).copied().unwrap_or(*value));
        Outputs { assigned, edge }
    }

    fn select(
        &self,
        function: &mut Function,
        [then, otherwise]: [ValueId; 2],
        fact: Fact,
    ) -> ValueId {
        self.append(function, Op::Select, &[self.flag, then, otherwise], fact)
    }

    fn append(&self, function: &mut Function, op: Op, operands: &[ValueId], fact: Fact) -> ValueId {
        let (result, head) = (function.facts.push(fact), &mut function.blocks[self.head]);
        head.insts.push(Inst::new(op, operands, Some(result), head.site()));
        result
    }
}

fn is_work(inst: &Inst) -> bool {
    !matches!(inst.op, Op::Constant(_) | Op::Load(_) | Op::Refine)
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
        Op::Constant(_) | Op::Load(_) | Op::Refine | Op::Overwrite(_) | Op::GuardWhole => true,
        Op::Whole(Arithmetic::Add | Arithmetic::Subtract | Arithmetic::Multiply) => true,
        Op::Whole(_) => is_positive_constant(inst.operands[1]),
        _ => false,
    };
    block.tier == Tier::Hot && block.parameters.is_empty() && block.insts.iter().all(is_harmless)
}
