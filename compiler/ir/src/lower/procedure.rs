//! The start and the end of a routine.

use rexx_abi::{RuntimeFn, Slot};
use rexx_syntax::ast::{ClauseKind, Listed, VariableKind};
use rexx_value::Value;

use super::builder::Lowerer;
use super::plan::{Callee, for_each_call};
use crate::ir::{Function, Inst, Op, Place, Terminator};

impl Lowerer<'_> {
    /// The entry for a call, at a PROCEDURE clause.
    pub(super) fn procedure(&mut self) {
        let clause = self.point.clause;
        let ClauseKind::Procedure { expose } = &self.plan.clauses()[clause].kind else {
            unreachable!("the task is at a PROCEDURE")
        };
        if !self.section().is_private() {
            self.open_scope(expose);
        } else if self.plan.features.call_traps {
            // This gives the function the local in which a poll keeps what a trap has set.
            let nothing = self.absent();
            self.apply(Op::Store(Place::Private(Slot::UNNAMED)), &[nothing]);
        }
        self.emit(Op::Bind, &[]);
        self.poll_if_recursive();
        self.go_to(clause + 1);
    }

    fn open_scope(&mut self, expose: &[Listed]) {
        self.runtime(RuntimeFn::OpenScope, &[]);
        let is_constant = |name: &Listed| {
            !name.indirect && !matches!(name.variable.kind, VariableKind::Compound(_))
        };
        for run in expose.chunk_by(|first, second| is_constant(first) && is_constant(second)) {
            let (entry, operands) = match run {
                [name] if name.indirect && matches!(name.variable.kind, VariableKind::Simple) => (
                    RuntimeFn::ExposeListIn,
                    vec![self.constant(self.plan.slot(name.variable.name).0)],
                ),
                [name] if !is_constant(name) => {
                    let symbol =
                        self.constant(Value::new(&self.plan.exec.program.symbol(&name.variable)));
                    (
                        if name.indirect {
                            RuntimeFn::ExposeList
                        } else {
                            RuntimeFn::ExposeCompound
                        },
                        vec![symbol],
                    )
                }
                _ => (
                    RuntimeFn::Expose,
                    run.iter()
                        .map(|name| self.constant(self.plan.slot(name.variable.name).0))
                        .collect(),
                ),
            };
            self.runtime(entry, &operands);
        }
    }

    /// Only a function that calls another can fill the stack, or run long without a loop.
    pub(super) fn poll_if_recursive(&mut self) {
        let section = self.section();
        let mut calls = false;
        for clause in self.plan.clauses().get(section.start..section.end).unwrap_or_default() {
            for_each_call(clause, &mut |call| {
                calls |= matches!(self.plan.callee(call), Callee::Label(_))
            });
        }
        if calls {
            self.poll();
        }
    }
}

/// Releases the locals before each return. They are known only when all of it has been lowered.
pub(super) fn discard_locals(function: &mut Function) {
    let locals = function.locals();
    for block in
        function.blocks.iter_mut().filter(|block| matches!(block.terminator, Terminator::Return(_)))
    {
        let site = block.insts.last().map_or(0, |inst| inst.site);
        block
            .insts
            .extend(locals.iter().map(|&place| Inst::new(Op::Discard(place), &[], None, site)));
    }
}
