//! The verifier, which checks the invariants of the IR:
//!
//! 1. A value is defined once, and is used only later in the same block.
//! 2. Flags and value words are not mixed up.
//! 3. Every edge, entry and call leads somewhere.
//! 4. A guard has a side exit, and so may what raises; nothing else has one.
//! 5. Each reference to what may be on the heap is given up exactly once: by the end of its block,
//!    or, on the way out of an instruction that raises or exits, through `held`.
//! 6. A block without an exit has an instruction that raises.

use super::{Block, Function, Inst, Kinds, Module, Op, Terminator, Type, ValueId};

/// Invalid IR is a fault of the compiler, so it panics.
pub fn assert_valid(module: &Module, after: &str) {
    if let Err(violation) = verify(module) {
        panic!("invalid IR after {after}: {violation}");
    }
}

pub fn verify(module: &Module) -> Result<(), String> {
    module.functions.iter().try_for_each(|function| {
        let mut verifier = Verifier {
            module,
            function,
            defined: vec![None; function.facts.len()],
            block: 0,
            references: Vec::new(),
        };

        let mut is_target = vec![false; function.blocks.len()];
        for target in
            function.blocks.iter().flat_map(Block::successors).chain(function.entries.clone())
        {
            *is_target
                .get_mut(target.index())
                .ok_or_else(|| format!("{}: an edge has no block", function.name))? = true;
        }
        function.blocks.iter().enumerate().try_for_each(|(index, block)| {
            // Until the next `simplify_cfg`, a block that cannot be reached may be left empty.
            if block.insts.is_empty()
                && block.terminator == Terminator::Unreachable
                && !is_target[index]
            {
                return Ok(());
            }
            verifier.block = index;
            verifier
                .block(block)
                .map_err(|problem| format!("{}, b{index}: {problem}", function.name))
        })
    })
}

struct Verifier<'a> {
    module: &'a Module,
    function: &'a Function,
    /// By value: its block, and whether it is a flag.
    defined: Vec<Option<(usize, bool)>>,
    block: usize,
    references: Vec<ValueId>,
}

fn require(holds: bool, problem: &str) -> Result<(), String> {
    if holds { Ok(()) } else { Err(problem.to_owned()) }
}

impl Verifier<'_> {
    fn block(&mut self, block: &Block) -> Result<(), String> {
        self.references.clear();

        for inst in &block.insts {
            self.inst(inst).map_err(|problem| format!("{:?}: {problem}", inst.op))?;
        }
        match block.terminator {
            Terminator::Unreachable => {
                return require(
                    block.insts.iter().any(|inst| inst.op.raises()),
                    "the block has no terminator",
                );
            }
            Terminator::Branch { flag, .. } => self.used(flag, true)?,
            Terminator::Return(value) => {
                self.used(value, false)?;
                self.give_up(value)?;
            }
            Terminator::Jump(_) => {}
        }
        require(self.references.is_empty(), "a reference is left at the end")
    }

    fn inst(&mut self, inst: &Inst) -> Result<(), String> {
        let flags = match inst.op {
            Op::Logical(_) => 2,
            Op::Boolean | Op::Not | Op::Select(_) => 1,
            _ => 0,
        };
        (0..).zip(&inst.operands).try_for_each(|(at, &operand)| self.used(operand, at < flags))?;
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
        if let Some(index) = inst.op.moved_operand() {
            self.give_up(inst.operands[index])?;
        }
        if inst.op.raises() || inst.side_exit.is_some() {
            let sorted = |values: &[ValueId]| {
                let mut counted: Vec<_> = values
                    .iter()
                    .filter(|&&value| self.is_counted(value))
                    .map(|value| value.0)
                    .collect();
                counted.sort_unstable();
                counted
            };
            require(
                sorted(&inst.held) == sorted(&self.references),
                "it holds the wrong references",
            )?;
        }
        if inst.op == Op::GuardWhole {
            // Past the guard, the operand is known to need no count.
            self.references.retain(|&held| held != inst.operands[0]);
        }
        self.define(inst)
    }

    fn define(&mut self, inst: &Inst) -> Result<(), String> {
        let result_type = inst.op.result_type();
        require(
            result_type.is_some() == inst.result.is_some(),
            "its result is missing or unwanted",
        )?;
        if let Some(result) = inst.result {
            let earlier =
                self.defined[result.index()].replace((self.block, result_type == Some(Type::Flag)));
            require(earlier.is_none(), "its result is defined twice")?;
        }
        let taken = match inst.op {
            Op::Retain => Some(inst.operands[0]),
            _ => inst.result.filter(|_| result_type == Some(Type::Owned)),
        };
        self.references
            .extend(taken.filter(|&value| self.function.facts[value.index()].may_be(Kinds::HEAP)));
        Ok(())
    }

    fn used(&self, value: ValueId, as_flag: bool) -> Result<(), String> {
        require(
            self.defined[value.index()] == Some((self.block, as_flag)),
            "an operand is not defined here, or has the wrong type",
        )
    }

    fn is_counted(&self, value: ValueId) -> bool {
        self.function.facts[value.index()].may_be(Kinds::HEAP)
    }

    fn give_up(&mut self, value: ValueId) -> Result<(), String> {
        if self.is_counted(value) {
            let index = self
                .references
                .iter()
                .rposition(|&held| held == value)
                .ok_or("it gives up a reference that is not held")?;
            self.references.remove(index);
        }
        Ok(())
    }
}
