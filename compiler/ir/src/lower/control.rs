//! Lowering of control flow: edges between clauses, within a function and from one to another.

use rexx_abi::{RuntimeFn, Slot};
use rexx_language::{Error, Reserved};
use rexx_syntax::ast::{ClauseIndex, Expr, LiteralId};
use rexx_value::compare::Test;

use super::builder::{Lowerer, Operand};
use super::{Point, Step, Task};
use crate::ir::{BlockId, Op, Terminator, ValueId};

impl Lowerer<'_> {
    /// The block that goes on at `point`.
    pub(super) fn block_for(&mut self, point: Point) -> BlockId {
        if let Some(&block) = self.functions.blocks.get(&(self.index, point)) {
            return block;
        }
        let section = self.section();
        let block = if (section.start..section.end).contains(&point.clause)
            || point.clause == self.plan.clauses().len()
        {
            let block = self.new_block();
            self.functions.tasks.push((self.index, block, Task::Clause(point)));
            block
        } else {
            self.aside(|lowerer| lowerer.depart(point))
        };
        self.functions.blocks.insert((self.index, point), block);
        block
    }

    pub(super) fn block_at(&mut self, clause: ClauseIndex) -> BlockId {
        self.block_for(Point { clause, step: Step::Clause, ..self.point })
    }

    pub(super) fn go_to(&mut self, clause: ClauseIndex) {
        let target = self.block_at(clause);
        self.finish(Terminator::jump(target));
    }

    /// Hands the routine on to the function that holds `point`.
    fn depart(&mut self, point: Point) {
        self.carry(point);
        let target = self.functions.jump_entry(self.plan, point);
        self.emit(Op::Jump(target), &[]);
    }

    pub(super) fn carry(&mut self, point: Point) {
        for place in self.loop_state_at(point).into_iter().rev() {
            let state = self.operate(Op::Load(place), &[]);
            self.runtime(RuntimeFn::Carry, &[state]);
        }
    }

    /// The other side of [`Self::depart`], and the entry of a routine without PROCEDURE.
    pub(super) fn arrive(&mut self) {
        if self.plan.has_escapes() && self.plan.needs_scope(self.section()) {
            self.runtime(RuntimeFn::RevealCaller, &[]);
        }
        self.emit(Op::Bind, &[]);
        for place in self.loop_state_at(self.point) {
            let state = self.operate(Op::runtime(RuntimeFn::Carried), &[]);
            self.apply(Op::Store(place), &[state]);
        }
        self.poll_if_recursive();
        let target = self.block_for(self.point);
        self.finish(Terminator::jump(target));
    }

    pub(super) fn branch(&mut self, condition: &Expr, test: Test, otherwise: ClauseIndex) {
        let flag = self.test(condition, test);
        let otherwise = self.block_at(otherwise);
        self.branch_after_clause(flag, false, otherwise);
        self.go_to(self.point.clause + 1);
    }

    /// Like [`Self::leave_if`], where each edge is the end of the clause.
    pub(super) fn branch_after_clause(&mut self, flag: ValueId, when: bool, target: BlockId) {
        let clause = &self.plan.clauses()[self.site];
        let target = self.aside(|lowerer| {
            lowerer.finish_clause(clause);
            lowerer.finish(Terminator::jump(target));
        });
        self.leave_if(flag, when, target);
        self.finish_clause(clause);
    }

    /// Keeps `.RESULT` or `.SIGL` up to date, if the exec names it.
    pub(super) fn set_reserved(
        &mut self,
        symbol: Reserved,
        value: impl FnOnce(&mut Self) -> Operand,
    ) {
        if self.plan.reserved.contains(&symbol) {
            let operands =
                [self.constant(symbol as usize), Operand { owned: false, ..value(self) }];
            self.runtime(RuntimeFn::SetReserved, &operands);
        }
    }

    pub(super) fn set_sigl(&mut self) {
        self.set_reserved(Reserved::Sigl, |this| {
            this.constant(this.plan.clauses()[this.site].line)
        });
        if self.plan.sees_sigl {
            let line = self.constant(self.plan.clauses()[self.site].line);
            let place = self.place(Slot::SIGL);
            self.apply(Op::Store(place), &[line]);
        }
    }

    pub(super) fn signal(&mut self, name: LiteralId) {
        self.set_sigl();
        let Some(label) = self.plan.label(name) else {
            return self.raise(&Error::no_label(self.plan.exec.program.literal(name)));
        };
        if label <= self.point.clause {
            self.poll();
        }
        let target = self.block_for(self.plan.label_point(label));
        self.finish(Terminator::jump(target));
    }

    pub(super) fn poll(&mut self) {
        self.checkpoint();
        self.emit(Op::Poll, &[]);
    }
}
