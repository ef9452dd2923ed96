//! Lowering of a routine's prologue and epilogue.

use rexx_abi::{RuntimeFn, Slot};
use rexx_language::{Comparison, Relation};
use rexx_syntax::ast::{ClauseKind, Listed, TailPart, VariableKind};
use rexx_value::Value;

use super::Task;
use super::builder::Lowerer;
use super::plan::{Callee, for_each_call};
use super::privacy::Privacy;
use crate::ir::{Function, Inst, Op, Place, Terminator};

impl Lowerer<'_> {
    /// The entry for a call, at a PROCEDURE clause.
    pub(super) fn procedure(&mut self) {
        let clause = self.point.clause;
        let ClauseKind::Procedure { expose } = &self.plan.clauses()[clause].kind else {
            unreachable!("the task is at a PROCEDURE")
        };
        match self.privacy() {
            Some(privacy) => self.begin_privately(privacy, expose),
            None => {
                self.open_scope(expose);
                self.emit(Op::Bind, &[]);
            }
        }
        self.poll_if_recursive();
        self.go_to(clause + 1);
    }

    fn begin_privately(&mut self, privacy: &Privacy, expose: &[Listed]) {
        self.emit(Op::Bind, &[]);
        for list in expose.iter().filter(|name| name.indirect) {
            let section = self.plan.section(self.point.clause);
            let ordinary =
                self.functions.entry(self.plan, section, Task::Procedure(self.point.clause));
            let predicted = self.plan.lists[&list.variable.name].text.clone();
            let operands =
                [self.tail_part(self.plan.slot(list.variable.name)), self.constant(predicted)];
            let same = self.operate(
                Op::Compare(Comparison { relation: Relation::Equal, strict: true }),
                &operands,
            );
            let restart = self.aside(|lowerer| lowerer.emit(Op::Restart(ordinary), &[]));
            self.leave_if(same.value, false, restart);
        }
        privacy.saved.iter().for_each(|&slot| self.emit(Op::Save(slot), &[]));
        if privacy.escapes || self.plan.features.call_traps {
            // This gives the function the local that keeps the variables which it does not name.
            let nothing = self.absent();
            self.apply(Op::Store(Place::Private(Slot::UNNAMED)), &[nothing]);
        }
    }

    fn open_scope(&mut self, expose: &[Listed]) {
        let Some(slots) = self.plan.likely_exposed(self.point.clause) else {
            return self.open_scope_by_name(expose);
        };
        let done = self.new_block();
        for list in expose.iter().filter(|name| name.indirect) {
            let predicted = self.plan.lists[&list.variable.name].text.clone();
            let operands =
                [self.constant(self.plan.slot(list.variable.name).0), self.constant(predicted)];
            let holds = self.operate(Op::runtime(RuntimeFn::Holds), &operands);
            let operands = [holds, self.constant(Value::ONE)];
            let holds = self.operate(Op::CompareWords(Relation::Equal), &operands);
            let by_name = self.aside(|lowerer| {
                lowerer.open_scope_by_name(expose);
                lowerer.finish(Terminator::jump(done));
            });
            self.leave_if(holds.value, false, by_name);
        }
        self.runtime(RuntimeFn::OpenScope, &[]);
        if !slots.is_empty() {
            let operands = Vec::from_iter(slots.iter().map(|slot| self.constant(slot.0)));
            self.runtime(RuntimeFn::Expose, &operands);
        }
        self.finish(Terminator::jump(done));
        self.block = done;
    }

    fn open_scope_by_name(&mut self, expose: &[Listed]) {
        if self.plan.has_escapes() {
            self.runtime(RuntimeFn::RevealCaller, &[]);
        }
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
                [Listed { indirect: false, variable, .. }]
                    if let VariableKind::Compound(parts) = &variable.kind
                        && parts.iter().all(|part| matches!(part, TailPart::Constant(_))) =>
                {
                    let stem = self.constant(self.plan.slot(variable.name).0);
                    (RuntimeFn::ExposeElement, self.with_tail(Some(stem), parts))
                }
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
    for block in function
        .blocks
        .values_mut()
        .filter(|block| matches!(block.terminator, Terminator::Return(_)))
    {
        let site = block.insts.last().map_or(0, |inst| inst.site);
        let give_up = |&place: &Place| match place {
            Place::Saved(slot) => Op::Restore(slot),
            _ => Op::Discard(place),
        };
        block.insts.extend(locals.iter().map(|place| Inst::new(give_up(place), &[], None, site)));
    }
}
