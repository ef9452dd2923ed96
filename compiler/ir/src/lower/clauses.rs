//! Lowering of clauses, by a dispatch on the kind of each.

use rexx_abi::{RuntimeFn, Slot};
use rexx_builtins::Effect;
use rexx_language::{Error, Reserved, TrapAction};
use rexx_syntax::ast::{Clause, ClauseKind, Expr, FormSetting, Redirection, Resource};
use rexx_value::Value;
use rexx_value::compare::Test;

use super::builder::{Lowerer, Operand};
use super::tracing::Start;
use crate::ir::{Op, Terminator};

impl Lowerer<'_> {
    pub(super) fn clause(&mut self) {
        let Some(clause) = self.plan.clauses().get(self.point.clause) else {
            return self.with_optional(RuntimeFn::Exit, None);
        };
        let trace_start = self.plan.trace_start(clause);
        if trace_start == Start::Within {
            return self.hand_over(self.point.clause);
        }
        self.start_clause(clause);
        match &clause.kind {
            ClauseKind::If { condition, otherwise } => self.branch(condition, Test::If, *otherwise),
            ClauseKind::When { condition, otherwise } => {
                self.branch(condition, Test::When, *otherwise)
            }
            ClauseKind::Else { after: next } | ClauseKind::EndWhen { end: next } => {
                self.go_to(*next)
            }
            ClauseKind::Do { repeat: Some(repeat), .. } => self.start_loop(repeat),
            ClauseKind::End => self.end(),
            ClauseKind::Leave { target, .. } => self.leave(*target),
            ClauseKind::Iterate { target, .. } => self.iterate(*target),
            ClauseKind::Return(result) => self.return_from_routine(result.as_ref()),
            ClauseKind::Exit(result) => self.with_optional(RuntimeFn::Exit, result.as_ref()),
            ClauseKind::Signal { label, .. } => self.signal(*label),
            ClauseKind::SignalValue(name) => {
                let name = self.stable(name);
                self.set_sigl();
                self.runtime(RuntimeFn::SignalValue, &[name]);
            }
            ClauseKind::Procedure { .. } => self.raise(&Error::misplaced_procedure()),
            ClauseKind::NoOtherwise => self.raise(&Error::no_otherwise()),
            ClauseKind::Invalid(error) => {
                self.raise(&error.code.with(error.subcode, &error.message))
            }
            kind => {
                self.act(kind);
                self.finish_clause(clause);
                if trace_start == Start::Afterwards {
                    self.hand_over_if_tracing(self.point.clause + 1);
                }
                self.go_to(self.point.clause + 1);
            }
        }
    }

    /// The instructions that go on to the next clause.
    fn act(&mut self, kind: &ClauseKind) {
        match kind {
            ClauseKind::Assign { target, value } => self.assignment(target, value),
            ClauseKind::Call(call) => {
                let result = self.call(call, false);
                self.set_result(result);
            }
            ClauseKind::CallValue { name, arguments } => {
                let mut operands = vec![self.stable(name)];
                operands.extend(self.stable_arguments(arguments));
                let result = self.operate(Op::runtime(RuntimeFn::CallNamed), &operands);
                self.set_result(result);
            }
            ClauseKind::Command { environment, command, redirections } => {
                let operands = [
                    self.optional_constant(environment.map(|name| self.literal_value(name))),
                    self.stable(command),
                ];
                self.connect(redirections);
                self.runtime(RuntimeFn::Command, &operands);
            }
            ClauseKind::Address { environment, redirections } => {
                let environment = self.optional(environment.as_ref());
                self.connect(redirections);
                self.runtime(RuntimeFn::SetAddress, &[environment]);
            }
            ClauseKind::Trap { condition, action, label } => {
                let label = self.optional_constant(label.map(|label| self.literal_value(label)));
                let operands = [
                    self.constant(*condition as u32),
                    self.constant(*action == TrapAction::Call),
                    label,
                ];
                self.runtime(RuntimeFn::SetTrap, &operands);
            }
            ClauseKind::Drop(names) => names.iter().for_each(|name| self.drop(name)),
            ClauseKind::Upper(variables) => {
                variables.iter().for_each(|variable| self.upper(variable))
            }
            ClauseKind::Parse(parse) => self.parse(parse),
            ClauseKind::Interpret(text) => {
                let text = self.stable(text);
                self.runtime(RuntimeFn::Interpret, &[text]);
            }
            ClauseKind::NumericDigits(value) => {
                self.with_optional(RuntimeFn::SetDigits, value.as_ref())
            }
            ClauseKind::NumericFuzz(value) => {
                self.with_optional(RuntimeFn::SetFuzz, value.as_ref())
            }
            ClauseKind::NumericForm(FormSetting::Value(value)) => {
                self.with_optional(RuntimeFn::SetForm, Some(value))
            }
            ClauseKind::NumericForm(FormSetting::Fixed(form)) => {
                let name = self.constant(form.name());
                self.runtime(RuntimeFn::SetForm, &[name]);
            }
            ClauseKind::Push(line) => self.with_optional(RuntimeFn::Push, Some(line)),
            ClauseKind::Queue(line) => self.with_optional(RuntimeFn::Queue, Some(line)),
            ClauseKind::Say(line) if self.plan.linkage == crate::Linkage::Library => {
                self.with_optional(RuntimeFn::SayToHost, Some(line))
            }
            ClauseKind::Say(line) => self.with_optional(RuntimeFn::Say, Some(line)),
            ClauseKind::Trace(setting) => self.with_optional(RuntimeFn::SetTrace, Some(setting)),
            ClauseKind::Options(words) => self.with_optional(RuntimeFn::SetOptions, Some(words)),
            _ => {}
        }
    }

    fn with_optional(&mut self, entry: RuntimeFn, expr: Option<&Expr>) {
        let operand = self.optional(expr);
        self.runtime(entry, &[operand]);
    }

    fn set_result(&mut self, result: Operand) {
        self.set_reserved(Reserved::Result, |_| result);
        let place = self.place(Slot::RESULT);
        self.apply(Op::Store(place), &[result]);
    }

    fn return_from_routine(&mut self, result: Option<&Expr>) {
        if result.is_none() {
            let as_function = self.value(Op::CalledAsFunction, &[]);
            let refusal = self.aside(|lowerer| lowerer.raise(&Error::no_data_on_return()));
            self.leave_if(as_function, true, refusal);
        }
        let result = self.optional(result);
        self.own(result);
        self.finish(Terminator::Return(result.value));
    }

    fn connect(&mut self, redirections: &[Redirection]) {
        for redirection in redirections {
            let name = match &redirection.resource {
                Resource::Normal => self.constant(Value::EMPTY),
                Resource::Stem(name) => {
                    self.constant(Value::new(self.plan.exec.program.name(*name)))
                }
                Resource::Stream(name) | Resource::Fifo(name) | Resource::Lifo(name) => {
                    self.expression(name)
                }
            };
            let connection = self.constant(redirection.connection().pack());
            self.runtime(RuntimeFn::Connect, &[connection, name]);
        }
    }

    pub(super) fn start_clause(&mut self, clause: &Clause) {
        if self.plan.uses(clause, Effect::Clock)
            || matches!(clause.kind, ClauseKind::CallValue { .. })
        {
            self.runtime(RuntimeFn::NewInstant, &[]);
        }
    }

    /// Polls if the clause may have left a condition waiting for its end.
    pub(super) fn finish_clause(&mut self, clause: &Clause) {
        let sets_trap = matches!(clause.kind, ClauseKind::Trap { .. });
        if sets_trap && self.plan.features.call_traps
            || self.plan.may_wait(clause)
            || self.plan.may_call_out(clause)
        {
            self.poll();
        }
    }
}
