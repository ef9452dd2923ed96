//! Instruction combining: peephole rewrites within a block, each of which saves an allocation or a
//! reference count. It follows `sccp`, which does not know the instructions that it makes.

mod assignments;
mod borrows;
mod fields;
mod named_elements;

use std::ops::Range;

use rexx_abi::Effect;
use rexx_value::Value;
use smallvec::SmallVec;

use crate::Map;
use crate::ir::{Block, Fact, Facts, Function, Inst, Module, Op, ValueId, recount_references};

pub fn run(module: &mut Module) {
    for Function { blocks, facts, .. } in &mut module.functions {
        for block in blocks.values_mut() {
            for rewrite in
                [fields::rewrite, named_elements::rewrite, assignments::rewrite, borrows::rewrite]
            {
                let mut edits = Edits::default();
                rewrite(&Uses::new(block, &module.names), facts, &mut edits);
                edits.apply(block, facts);
            }
        }
    }
}

/// The def-use chains of a block. A position is an index, and the terminator comes after them all.
struct Uses<'a> {
    insts: &'a [Inst],
    /// By slot.
    names: &'a [Box<[u8]>],
    definitions: Map<ValueId, usize>,
    users: Map<ValueId, SmallVec<[usize; 2]>>,
    /// By position: how many instructions before it may change a variable.
    effects: Vec<usize>,
}

impl<'a> Uses<'a> {
    fn new(block: &'a Block, names: &'a [Box<[u8]>]) -> Self {
        let mut uses = Self {
            insts: &block.insts,
            names,
            definitions: Map::default(),
            users: Map::default(),
            effects: vec![0],
        };
        for (at, inst) in block.insts.iter().enumerate() {
            uses.definitions.extend(inst.result.map(|result| (result, at)));
            inst.operands
                .iter()
                .for_each(|&operand| uses.users.entry(operand).or_default().push(at));
            uses.effects.push(uses.effects[at] + usize::from(inst.op.effect() != Effect::None));
        }
        for operand in block.terminator.uses() {
            uses.users.entry(operand).or_default().push(block.insts.len());
        }
        uses
    }

    fn users(&self, value: ValueId) -> impl Iterator<Item = usize> {
        self.users.get(&value).into_iter().flatten().copied()
    }

    fn is_release(&self, at: usize) -> bool {
        self.insts.get(at).is_some_and(|inst| inst.op == Op::Release)
    }

    /// Whether no variable changes after `from` and before `to`.
    fn is_quiet(&self, from: usize, to: usize) -> bool {
        self.effects[from + 1] == self.effects[to]
    }
}

/// By position: what takes the place of an instruction.
#[derive(Default)]
struct Edits(Map<usize, Vec<Inst>>);

impl Edits {
    fn replace(&mut self, at: usize, insts: Vec<Inst>) {
        self.0.insert(at, insts);
    }

    fn remove(&mut self, at: usize) {
        self.replace(at, Vec::new());
    }

    fn has(&self, at: usize) -> bool {
        self.0.contains_key(&at)
    }

    /// Takes out the releases in a range, for operands that must now last beyond it.
    fn postpone_releases(&mut self, uses: &Uses, range: Range<usize>) -> Vec<Inst> {
        let releases = Vec::from_iter(range.filter(|&at| uses.is_release(at) && !self.has(at)));
        releases.iter().for_each(|&at| self.remove(at));
        releases.into_iter().map(|at| uses.insts[at].clone()).collect()
    }

    fn apply(mut self, block: &mut Block, facts: &Facts) {
        if self.0.is_empty() {
            return;
        }
        for (at, inst) in std::mem::take(&mut block.insts).into_iter().enumerate() {
            match self.0.remove(&at) {
                Some(insts) => block.insts.extend(insts),
                None => block.insts.push(inst),
            }
        }
        recount_references(block, facts);
    }
}

/// Adds a constant to `insts`.
fn constant(value: Option<Value>, site: u32, facts: &mut Facts, insts: &mut Vec<Inst>) -> ValueId {
    let result = facts.push(Fact::of(value.as_ref()));
    insts.push(Inst::new(Op::Constant(value), &[], Some(result), site));
    result
}
