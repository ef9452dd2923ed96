//! Ownership tracking: the references that a block holds at each of its instructions.

use super::{Block, Facts, Inst, Kinds, Op, Operands, Type, ValueId};

#[derive(Clone)]
pub struct References<'a> {
    facts: &'a Facts,
    held: Operands,
    /// A guard has shown that these are not on the heap.
    immediate: Operands,
}

impl<'a> References<'a> {
    pub fn at_start(block: &Block, facts: &'a Facts) -> Self {
        let mut references = Self { facts, held: Operands::new(), immediate: Operands::new() };
        let owned = block.parameters.iter().filter(|parameter| parameter.kind == Type::Owned);
        owned.for_each(|parameter| references.take(parameter.value));
        references
    }

    pub fn at_end(block: &Block, facts: &'a Facts) -> Self {
        let mut references = Self::at_start(block, facts);
        for inst in &block.insts {
            references.before(inst);
            references.after(inst);
        }
        references
    }

    /// A value is here once for each reference to it.
    pub fn held(&self) -> &Operands {
        &self.held
    }

    pub fn is_counted(&self, value: ValueId) -> bool {
        self.facts[value].may_be(Kinds::HEAP) && !self.immediate.contains(&value)
    }

    fn take(&mut self, value: ValueId) {
        if self.is_counted(value) {
            self.held.push(value);
        }
    }

    /// It says whether there was a reference to give up, or none was needed.
    pub fn give_up(&mut self, value: ValueId) -> bool {
        let index = self.held.iter().rposition(|&held| held == value);
        index.map(|index| self.held.remove(index)).is_some() || !self.is_counted(value)
    }

    /// Gives up what the instruction takes, which it does even if it raises.
    pub fn before(&mut self, inst: &Inst) -> bool {
        inst.moved().is_none_or(|value| self.give_up(value))
    }

    pub fn after(&mut self, inst: &Inst) {
        match (&inst.op, inst.result) {
            (Op::GuardWhole, _) => {
                self.held.retain(|held| *held != inst.operands[0]);
                self.immediate.push(inst.operands[0]);
            }
            (Op::Retain, _) => self.take(inst.operands[0]),
            (op, Some(result)) if op.result_type() == Some(Type::Owned) => self.take(result),
            _ => {}
        }
    }
}

/// Works out again which references each instruction gives up if it raises or takes its side exit.
pub fn recount_references(block: &mut Block, facts: &Facts) {
    let mut references = References::at_start(block, facts);
    for inst in &mut block.insts {
        references.before(inst);
        inst.held = if inst.may_leave() { references.held.clone() } else { Operands::new() };
        references.after(inst);
    }
}
