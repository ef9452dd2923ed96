//! The IR builder, which adds instructions to a block and tracks the references that it owns.

use rexx_abi::RuntimeFn;
use rexx_language::{Cause, Error};
use rexx_syntax::ast::LiteralId;
use rexx_value::Value;

use super::plan::{Plan, Section};
use super::privacy::Privacy;
use super::{Functions, Point, Step, Task};
use crate::ir::{Block, BlockId, Fact, Function, Inst, Op, Operands, Terminator, Type, ValueId};

/// Lowers one task.
pub(super) struct Lowerer<'a> {
    pub plan: &'a Plan<'a>,
    pub functions: &'a mut Functions,
    pub index: usize,
    pub block: BlockId,
    pub point: Point,
    /// The clause that errors are blamed on. A loop's steps belong to its DO.
    pub site: usize,
    held: Operands,
}

/// The result of an expression.
#[derive(Clone, Copy)]
pub(super) struct Operand {
    pub value: ValueId,
    /// It must be released or passed on.
    pub owned: bool,
}

impl<'a> Lowerer<'a> {
    pub fn new(
        plan: &'a Plan<'a>,
        functions: &'a mut Functions,
        index: usize,
        block: BlockId,
    ) -> Self {
        let point = Point { clause: 0, floor: None, step: Step::Clause };
        Self { plan, functions, index, block, point, site: 0, held: Operands::new() }
    }

    pub fn run(mut self, task: Task) {
        self.point = match task {
            Task::Clause(point) | Task::Arrival(point) => point,
            Task::Procedure(clause) => self.plan.label_point(clause),
        };
        self.site = self.point.clause;
        match task {
            Task::Clause(Point { step: Step::LoopHead, .. }) => self.loop_head(),
            Task::Clause(_) => self.clause(),
            Task::Arrival(_) => self.arrive(),
            Task::Procedure(_) => self.procedure(),
        }
    }

    pub fn function(&mut self) -> &mut Function {
        &mut self.functions.all[self.index]
    }

    pub fn section(&self) -> Section {
        self.functions.sections[self.index]
    }

    /// Set if the function is a private procedure.
    pub fn privacy(&self) -> Option<&'a Privacy> {
        let section = Some(self.section()).filter(|section| section.is_private())?;
        self.plan.privacy(self.plan.exec.program.procedure_after(section.start)?)
    }

    fn push(&mut self, op: Op, operands: &[ValueId]) -> Option<ValueId> {
        if let Some(moved) = op.moved_operand() {
            let index = self.held.iter().rposition(|&held| held == operands[moved]);
            self.held.remove(index.expect("what is passed on is held"));
        }
        let result_type = op.result_type();
        let result = result_type.map(|_| self.function().new_value());
        let mut inst = Inst::new(op, operands, result, self.site as u32);
        if inst.op.raises() {
            inst.held = self.held.clone();
        }
        match &inst.op {
            Op::Retain => self.held.push(operands[0]),
            _ => self.held.extend(result.filter(|_| result_type == Some(Type::Owned))),
        }
        let block = self.block;
        self.function()[block].insts.push(inst);
        result
    }

    /// Adds an instruction that has no result.
    pub fn emit(&mut self, op: Op, operands: &[ValueId]) {
        self.push(op, operands);
    }

    pub fn value(&mut self, op: Op, operands: &[ValueId]) -> ValueId {
        self.push(op, operands).expect("the instruction has a result")
    }

    /// Adds an instruction, then releases the operands that it has only borrowed.
    pub fn apply(&mut self, op: Op, operands: &[Operand]) -> Option<Operand> {
        let moved = op.moved_operand();
        let owned = op.result_type() == Some(Type::Owned);
        let values: Operands = operands.iter().map(|operand| operand.value).collect();
        if let Some(index) = moved {
            self.own(operands[index]);
        }
        let result = self.push(op, &values);
        for (index, &operand) in operands.iter().enumerate() {
            if Some(index) != moved {
                self.release(operand);
            }
        }
        result.map(|value| Operand { value, owned })
    }

    pub fn operate(&mut self, op: Op, operands: &[Operand]) -> Operand {
        self.apply(op, operands).expect("the instruction has a result")
    }

    pub fn runtime(&mut self, entry: RuntimeFn, operands: &[Operand]) {
        self.apply(Op::runtime(entry), operands);
    }

    pub fn own(&mut self, operand: Operand) -> Operand {
        if !operand.owned {
            self.emit(Op::Retain, &[operand.value]);
        }
        Operand { owned: true, ..operand }
    }

    pub fn release(&mut self, operand: Operand) {
        if operand.owned {
            self.emit(Op::Release, &[operand.value]);
        }
    }

    pub fn constant(&mut self, value: impl Into<Value>) -> Operand {
        self.optional_constant(Some(value.into()))
    }

    pub fn optional_constant(&mut self, constant: Option<Value>) -> Operand {
        let fact = Fact::of(constant.as_ref());
        let operand = self.operate(Op::Constant(constant), &[]);
        self.function().facts[operand.value] = fact;
        operand
    }

    pub fn absent(&mut self) -> Operand {
        self.optional_constant(None)
    }

    pub fn literal_value(&self, id: LiteralId) -> Value {
        Value::new(self.plan.exec.program.literal(id))
    }

    pub fn literal(&mut self, id: LiteralId) -> Operand {
        self.constant(self.literal_value(id))
    }

    /// Raises an error that is known at compile time. What follows in the block is never reached.
    pub fn raise(&mut self, error: &Error) {
        let Cause::Numbered { code, subcode, detail } = error.cause() else {
            unreachable!("only traps raise conditions")
        };
        let operands = [
            self.constant(u32::from(code.number())),
            self.constant(u32::from(*subcode)),
            self.constant(detail.as_str()),
        ];
        self.runtime(RuntimeFn::Fail, &operands);
    }

    pub fn new_block(&mut self) -> BlockId {
        self.function().new_block(Block::default())
    }

    pub fn finish(&mut self, terminator: Terminator) {
        self.held.clear();
        let block = self.block;
        self.function()[block].terminator = terminator;
    }

    /// Goes on in a new block, where a failed guard can start again.
    pub fn checkpoint(&mut self) {
        let next = self.new_block();
        self.finish(Terminator::jump(next));
        self.block = next;
    }

    /// Goes to `target` if `flag` is `when`, and otherwise on in a new block.
    pub fn leave_if(&mut self, flag: ValueId, when: bool, target: BlockId) {
        let next = self.new_block();
        let (then, otherwise) = if when { (target, next) } else { (next, target) };
        self.finish(Terminator::branch(flag, then, otherwise));
        self.block = next;
    }

    /// Fills a new block on the side, and comes back.
    pub fn aside(&mut self, fill: impl FnOnce(&mut Self)) -> BlockId {
        let (block, held) = (self.block, std::mem::take(&mut self.held));
        let aside = self.new_block();
        self.block = aside;
        fill(self);
        (self.block, self.held) = (block, held);
        aside
    }
}
