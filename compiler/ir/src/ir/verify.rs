//! The verifier, which checks the invariants of the IR:
//!
//! 1. A value is defined once, and its definition is on every path to each use.
//! 2. Flags and value words are not mixed up.
//! 3. Every edge, entry and call leads somewhere, and an edge has an argument for each parameter.
//! 4. A guard has a side exit, and so may what raises; nothing else has one.
//! 5. Each reference to what may be on the heap is given up exactly once: by an instruction, to an
//!    owned parameter, or through `held` when an instruction raises or takes its side exit.
//! 6. A block without a terminator has an instruction that raises.
//! 7. No [`Place::Register`] is left.

use cranelift_entity::SecondaryMap;

use super::{
    Block, BlockId, Edge, Function, Inst, Module, Op, Place, Position, References, Terminator,
    Type, ValueId,
};
use crate::Set;

type Verdict = Result<(), String>;

/// Invalid IR is a fault of the compiler, so it panics.
pub fn assert_valid(module: &Module, after: &str) {
    if let Err(violation) = verify(module) {
        panic!("invalid IR after {after}: {violation}");
    }
}

pub fn verify(module: &Module) -> Verdict {
    module.functions.iter().try_for_each(|function| {
        let mut verifier = Verifier {
            module,
            function,
            incoming: function.incoming_edges(),
            definitions: SecondaryMap::new(),
            live_in: Set::default(),
        };
        verifier.run().map_err(|problem| format!("{}, {problem}", function.name))
    })
}

#[derive(Clone, Copy)]
struct Definition {
    /// The first position that can use the value.
    from: Position,
    is_flag: bool,
}

struct Verifier<'a> {
    module: &'a Module,
    function: &'a Function,
    incoming: SecondaryMap<BlockId, Vec<Position>>,
    definitions: SecondaryMap<ValueId, Option<Definition>>,
    /// The values that have been traced back from the top of a block.
    live_in: Set<(BlockId, ValueId)>,
}

fn require(holds: bool, problem: &str) -> Verdict {
    if holds { Ok(()) } else { Err(problem.to_owned()) }
}

impl Verifier<'_> {
    fn run(&mut self) -> Verdict {
        let blocks = &self.function.blocks;
        let is_entry = |&entry| blocks.get(entry).is_some_and(|it| it.parameters.is_empty());
        require(self.function.entries.iter().all(is_entry), "an entry has no block to suit it")?;
        for step in [Self::define, Self::block] {
            for (id, block) in blocks {
                step(self, id, block).map_err(|problem| format!("{id}: {problem}"))?;
            }
        }
        Ok(())
    }

    fn define(&mut self, id: BlockId, block: &Block) -> Verdict {
        let parameters = block.parameters.iter().map(|it| (0, Some(it.value), Some(it.kind)));
        let results = (1..).zip(&block.insts).map(|(at, it)| (at, it.result, it.op.result_type()));
        for (index, value, kind) in parameters.chain(results) {
            require(value.is_some() == kind.is_some(), "a result is missing or unwanted")?;
            let Some(value) = value else { continue };
            let (from, is_flag) = (Position { block: id, index }, kind == Some(Type::Flag));
            let earlier = self.definitions[value].replace(Definition { from, is_flag });
            require(earlier.is_none(), "a value is defined twice")?;
        }
        Ok(())
    }

    fn block(&mut self, id: BlockId, block: &Block) -> Verdict {
        let mut references = References::at_start(block, &self.function.facts);
        for (index, inst) in block.insts.iter().enumerate() {
            self.inst(Position { block: id, index }, inst, &mut references)
                .map_err(|problem| format!("{:?}: {problem}", inst.op))?;
        }
        let end = Position { block: id, index: block.insts.len() };
        match block.terminator {
            Terminator::Unreachable => {
                // Until the next `simplify_cfg`, a block that cannot be reached may be left empty.
                let is_dead = self.incoming[id].is_empty() && !self.function.entries.contains(&id);
                let raises = block.insts.iter().any(|inst| inst.op.raises());
                return require(is_dead || raises, "the block has no terminator");
            }
            Terminator::Return(value) => {
                self.used(end, value, false)?;
                return settle(references, [value]);
            }
            Terminator::Branch(flag, _) => self.used(end, flag, true)?,
            Terminator::Jump(_) => {}
        }
        block.terminator.edges().iter().try_for_each(|edge| {
            self.edge(end, edge)?;
            settle(references.clone(), self.function[edge.target].owned_arguments(edge))
        })
    }

    fn edge(&mut self, from: Position, edge: &Edge) -> Verdict {
        let target = self.function.blocks.get(edge.target).ok_or("an edge has no block")?;
        let suits = target.parameters.len() == edge.arguments.len();
        require(suits, "an edge has the wrong number of arguments")?;
        let mut pairs = target.parameters.iter().zip(&edge.arguments);
        pairs.try_for_each(|(it, &argument)| self.used(from, argument, it.kind == Type::Flag))
    }

    fn inst(&mut self, at: Position, inst: &Inst, references: &mut References) -> Verdict {
        let flags = match inst.op {
            Op::Logical(_) => 2,
            Op::Boolean | Op::Not | Op::Select => 1,
            _ => 0,
        };
        for (index, &operand) in inst.operands.iter().chain(&inst.row).enumerate() {
            self.used(at, operand, index < flags)?;
        }
        if let Some(edge) = &inst.side_exit {
            self.edge(at, edge)?;
            let mut owned = self.function[edge.target].owned_arguments(edge);
            require(owned.next().is_none(), "its side exit passes a reference")?;
        }
        require(!matches!(inst.op.place(), Some(Place::Register(_))), "it names a register")?;
        match inst.op {
            Op::GuardWhole | Op::GuardNoFuzz | Op::GuardNoInterrupt => {
                require(inst.side_exit.is_some(), "it has no side exit")?
            }
            Op::Whole(_) => {}
            Op::Call { target, .. } | Op::Jump(target) | Op::Restart(target) => {
                let callee = self.module.functions.get(target.function as usize);
                require(
                    callee.is_some_and(|callee| (target.entry as usize) < callee.entries.len()),
                    "there is no such entry",
                )?;
            }
            _ => require(inst.side_exit.is_none() || inst.op.raises(), "it needs no side exit")?,
        }
        require(references.before(inst), "it gives up a reference that is not held")?;
        if inst.may_leave() {
            settle(references.clone(), inst.held.iter().copied())?;
        }
        references.after(inst);
        Ok(())
    }

    /// Walks back from a use until every path has met the definition.
    fn used(&mut self, at: Position, value: ValueId, as_flag: bool) -> Verdict {
        let definition = self.definitions[value].ok_or("an operand has no definition")?;
        require(definition.is_flag == as_flag, "an operand has the wrong type")?;
        let mut pending = smallvec::SmallVec::<[_; 8]>::from_elem(at, 1);
        while let Some(Position { block, index }) = pending.pop() {
            if block == definition.from.block {
                require(index >= definition.from.index, "a path passes by a definition")?;
            } else if self.live_in.insert((block, value)) {
                require(!self.function.entries.contains(&block), "a path lacks a definition")?;
                pending.extend_from_slice(&self.incoming[block]);
            }
        }
        Ok(())
    }
}

/// Requires that `given` are just the references that are held.
fn settle(mut references: References, given: impl IntoIterator<Item = ValueId>) -> Verdict {
    let are_held = given.into_iter().all(|value| references.give_up(value));
    require(are_held, "a reference is given up that is not held")?;
    require(references.held().is_empty(), "a reference is left over")
}
