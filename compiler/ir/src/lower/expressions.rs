//! Lowering of expressions, by recursive descent over terms and operators.

use rexx_abi::RuntimeFn;
use rexx_language::Arithmetic;
use rexx_syntax::ast::{Expr, ExprKind, Joined, Prefix};
use rexx_value::compare::Test;
use rexx_value::concatenate::{Blanks, MAX_TERMS};
use rexx_value::{Value, number};

use super::builder::{Lowerer, Operand};
use crate::ir::{Op, ValueId};

/// An operand of a logical operator, which is checked only when both have been evaluated.
enum Unchecked {
    Flag(ValueId),
    Value(Operand),
}

impl Lowerer<'_> {
    pub(super) fn expression(&mut self, expr: &Expr) -> Operand {
        match &expr.kind {
            ExprKind::Literal(id) => self.literal(*id),
            ExprKind::Variable(variable) => self.read(variable),
            ExprKind::Call(call) => self.call(call, true),
            ExprKind::Prefix(Prefix::Plus, term) => self.prefix(Arithmetic::Add, term),
            ExprKind::Prefix(Prefix::Minus, term) => self.prefix(Arithmetic::Subtract, term),
            ExprKind::Arithmetic(operator, terms) => {
                let [left, right] = &**terms;
                let operands = [
                    self.number(left).unwrap_or_else(|| self.before(left, [right].into_iter())),
                    self.number(right).unwrap_or_else(|| self.expression(right)),
                ];
                self.operate(Op::Arithmetic(*operator), &operands)
            }
            ExprKind::Concatenation(terms) => self.concatenation(terms),
            ExprKind::Prefix(Prefix::Not, _) | ExprKind::Comparison(..) | ExprKind::Logical(..) => {
                let flag = self.test(expr, Test::If);
                Operand { value: self.value(Op::Boolean, &[flag]), owned: false }
            }
        }
    }

    pub(super) fn optional(&mut self, expr: Option<&Expr>) -> Operand {
        match expr {
            Some(expr) => self.expression(expr),
            None => self.absent(),
        }
    }

    /// An expression whose value stays alive whatever happens to the variables.
    pub(super) fn stable(&mut self, expr: &Expr) -> Operand {
        let operand = self.expression(expr);
        if matches!(expr.kind, ExprKind::Variable(_)) { self.own(operand) } else { operand }
    }

    /// An expression whose value stays alive while `later` is evaluated.
    pub(super) fn before<'e>(
        &mut self,
        expr: &Expr,
        mut later: impl Iterator<Item = &'e Expr>,
    ) -> Operand {
        match &expr.kind {
            ExprKind::Variable(variable) if later.any(|later| self.may_assign(later, variable)) => {
                self.stable(expr)
            }
            _ => self.expression(expr),
        }
    }

    /// A literal in the form that arithmetic takes most quickly. Only LOSTDIGITS can tell.
    fn number(&mut self, expr: &Expr) -> Option<Operand> {
        let ExprKind::Literal(id) = expr.kind else { return None };
        let number = number::as_operand(&self.literal_value(id))?;
        (!self.plan.features.lost_digits_trap).then(|| self.constant(number))
    }

    fn pair(&mut self, [left, right]: &[Expr; 2]) -> [Operand; 2] {
        [self.before(left, [right].into_iter()), self.expression(right)]
    }

    pub(super) fn prefix(&mut self, operator: Arithmetic, term: &Expr) -> Operand {
        let operands = [self.constant(Value::ZERO), self.expression(term)];
        self.operate(Op::Arithmetic(operator), &operands)
    }

    /// A logical expression as a flag.
    pub(super) fn test(&mut self, expr: &Expr, test: Test) -> ValueId {
        match &expr.kind {
            ExprKind::Comparison(comparison, terms) => {
                let operands = self.pair(terms);
                self.operate(Op::Compare(*comparison), &operands).value
            }
            ExprKind::Prefix(Prefix::Not, term) => {
                let flag = self.test(term, Test::RightOperand);
                self.value(Op::Not, &[flag])
            }
            ExprKind::Logical(operator, terms) => {
                let [left, right] = &**terms;
                let (left, right) =
                    (self.unchecked(left, Some(right)), self.unchecked(right, None));
                let flags =
                    [self.check(left, Test::LeftOperand), self.check(right, Test::RightOperand)];
                self.value(Op::Logical(*operator), &flags)
            }
            _ => {
                let operand = self.expression(expr);
                self.check(Unchecked::Value(operand), test)
            }
        }
    }

    fn unchecked(&mut self, expr: &Expr, later: Option<&Expr>) -> Unchecked {
        match expr.kind {
            ExprKind::Prefix(Prefix::Not, _) | ExprKind::Comparison(..) | ExprKind::Logical(..) => {
                Unchecked::Flag(self.test(expr, Test::If))
            }
            _ => Unchecked::Value(self.before(expr, later.into_iter())),
        }
    }

    fn check(&mut self, operand: Unchecked, test: Test) -> ValueId {
        match operand {
            Unchecked::Flag(flag) => flag,
            Unchecked::Value(operand) => self.operate(Op::Truth(test), &[operand]).value,
        }
    }

    fn concatenation(&mut self, terms: &[Joined]) -> Operand {
        let (first, mut rest) = terms.split_at(terms.len().min(MAX_TERMS));
        let operands = self.terms(None, first);
        let mut joined = self.operate(Op::runtime(RuntimeFn::Join), &operands);
        while !rest.is_empty() {
            let more;
            (more, rest) = rest.split_at(rest.len().min(MAX_TERMS - 1));
            let operands = self.terms(Some(joined), more);
            joined = self.operate(Op::runtime(RuntimeFn::Join), &operands);
        }
        joined
    }

    /// The blanks of a concatenation, then its terms, after one that is already there.
    pub(super) fn terms(&mut self, start: Option<Operand>, terms: &[Joined]) -> Vec<Operand> {
        let skipped = usize::from(start.is_some());
        let blanks: Blanks = terms
            .iter()
            .enumerate()
            .map(|(index, joined)| Blanks::from(joined.blank) << (index + skipped))
            .sum();
        let mut operands = Vec::from_iter(start);
        for (index, joined) in terms.iter().enumerate() {
            operands.push(
                self.before(&joined.term, terms[index + 1..].iter().map(|joined| &joined.term)),
            );
        }
        operands.insert(0, self.constant(blanks));
        operands
    }
}
