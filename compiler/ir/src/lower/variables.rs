//! Lowering of variables to loads and stores, with the alias checks that make borrowing safe.

use rexx_abi::{RuntimeFn, Slot};
use rexx_syntax::ast::{Call, Expr, ExprKind, Joined, Listed, TailPart, Variable, VariableKind};
use rexx_value::concatenate::MAX_TERMS;

use super::builder::{Lowerer, Operand};
use super::plan::Callee;
use super::privacy::Privacy;
use crate::ir::{Op, Place};

impl Lowerer<'_> {
    pub(super) fn place(&self, slot: Slot) -> Place {
        let is_shared =
            |privacy: &Privacy| privacy.exposed.contains(&slot) || privacy.saved.contains(&slot);
        if self.privacy().is_none_or(is_shared) {
            Place::Shared(slot)
        } else {
            Place::Private(slot)
        }
    }

    fn locate(&self, variable: &Variable) -> (Slot, Place) {
        let slot = self.plan.slot(variable.name);
        (slot, self.place(slot))
    }

    pub(super) fn read(&mut self, variable: &Variable) -> Operand {
        let (slot, place) = self.locate(variable);
        let mut content = self.operate(Op::Load(place), &[]);
        match &variable.kind {
            VariableKind::Simple => {}
            VariableKind::Stem => {
                content = self.operate(Op::runtime(RuntimeFn::StemDefault), &[content])
            }
            VariableKind::Compound(parts) => {
                let operands = self.with_tail(Some(content), parts);
                return self.operate(Op::Element(slot), &operands);
            }
        }
        self.operate(Op::Defined(slot), &[content])
    }

    pub(super) fn with_tail(&mut self, first: Option<Operand>, parts: &[TailPart]) -> Vec<Operand> {
        let part = |part: &TailPart| match *part {
            TailPart::Constant(id) => self.literal(id),
            TailPart::Variable(name) => self.tail_part(self.plan.slot(name)),
        };
        first.into_iter().chain(parts.iter().map(part)).collect()
    }

    pub(super) fn tail_part(&mut self, slot: Slot) -> Operand {
        let content = self.operate(Op::Load(self.place(slot)), &[]);
        self.operate(Op::OrName(slot), &[content])
    }

    pub(super) fn assign(&mut self, variable: &Variable, value: Operand) {
        let (_, place) = self.locate(variable);
        match &variable.kind {
            VariableKind::Simple => self.apply(Op::Store(place), &[value]),
            VariableKind::Stem => {
                let stem = self.operate(Op::runtime(RuntimeFn::NewStem), &[value]);
                self.apply(Op::Store(place), &[stem])
            }
            VariableKind::Compound(parts) => {
                let operands = self.with_tail(Some(value), parts);
                self.apply(Op::Runtime(RuntimeFn::SetElement, Some(place)), &operands)
            }
        };
    }

    pub(super) fn assignment(&mut self, target: &Variable, value: &Expr) {
        let Some(rest) = self.appended_terms(target, value) else {
            let value = self.expression(value);
            return self.assign(target, value);
        };
        let mut operands = vec![self.read(target)];
        operands.extend(self.terms(None, rest));
        self.apply(Op::Runtime(RuntimeFn::Append, Some(self.locate(target).1)), &operands);
    }

    /// The terms after the first, if this is `s = s || ...` and they leave `s` alone.
    fn appended_terms<'e>(&self, target: &Variable, value: &'e Expr) -> Option<&'e [Joined]> {
        let ExprKind::Concatenation(terms) = &value.kind else { return None };
        let is_target = |joined: &Joined| matches!(&joined.term.kind, ExprKind::Variable(variable) if variable.name == target.name);
        let (first, rest) = terms.split_first()?;
        let separate =
            |joined: &Joined| !is_target(joined) && !self.may_assign(&joined.term, target);
        (target.kind == VariableKind::Simple
            && is_target(first)
            && rest.len() <= MAX_TERMS
            && rest.iter().all(separate))
        .then_some(rest)
    }

    /// Whether evaluating `expr` may change `variable`.
    pub(super) fn may_assign(&self, expr: &Expr, variable: &Variable) -> bool {
        let mut assigns = false;
        expr.walk(&mut |inner| {
            assigns = assigns || matches!(&inner.kind, ExprKind::Call(call) if self.call_may_assign(call, variable));
        });
        assigns
    }

    pub(super) fn call_may_assign(&self, call: &Call, variable: &Variable) -> bool {
        let (slot, place) = self.locate(variable);
        match self.plan.callee(call) {
            Callee::Label(_) if slot == Slot::SIGL => true,
            Callee::Label(label) if place.is_local() => {
                self.functions.all[self.index].escapes && self.plan.exposed_by(label).is_none()
            }
            _ if place.is_local() => false,
            Callee::Label(label) => {
                self.plan.exposed_by(label).is_none_or(|exposed| exposed.contains(&slot))
            }
            callee => self.plan.is_dynamic(callee),
        }
    }

    pub(super) fn drop(&mut self, name: &Listed) {
        let (_, place) = self.locate(&name.variable);
        if name.indirect {
            let list = self.read(&name.variable);
            let list = self.own(list);
            self.runtime(RuntimeFn::DropList, &[list]);
        } else if let VariableKind::Compound(parts) = &name.variable.kind {
            let tail = self.with_tail(None, parts);
            self.apply(Op::Runtime(RuntimeFn::DropElement, Some(place)), &tail);
        } else {
            let nothing = self.absent();
            self.apply(Op::Store(place), &[nothing]);
        }
    }

    pub(super) fn upper(&mut self, variable: &Variable) {
        let (slot, place) = self.locate(variable);
        let slot = self.constant(slot.0);
        let (entry, operands) = match &variable.kind {
            VariableKind::Compound(parts) => {
                (RuntimeFn::UpperElement, self.with_tail(Some(slot), parts))
            }
            _ => (RuntimeFn::UpperVariable, vec![slot]),
        };
        self.apply(Op::Runtime(entry, Some(place)), &operands);
    }
}
