//! Compile-time resolution of SYMBOL of a literal, which is how programs ask whether a variable has
//! a value. Such a call does not count as reaching variables by name.

use rexx_abi::{RuntimeFn, Slot};
use rexx_language::symbol::{self, SymbolKind};
use rexx_syntax::ast::{Call, Expr, ExprKind};
use rexx_value::Value;

use super::builder::{Lowerer, Operand};
use super::plan::Plan;
use crate::ir::Op;

pub(super) struct Symbol {
    slot: Slot,
    kind: SymbolKind,
    tail: Vec<Part>,
}

enum Part {
    Constant(Value),
    Variable(Slot),
}

impl Symbol {
    pub fn slots(&self) -> impl Iterator<Item = Slot> {
        let variables = self.tail.iter().filter_map(|part| match part {
            Part::Variable(slot) => Some(*slot),
            Part::Constant(_) => None,
        });
        variables.chain([self.slot])
    }
}

impl Plan<'_> {
    /// The variable that the call's one argument names, if the exec has each name in it.
    pub fn symbol_in(&self, call: &Call) -> Option<Symbol> {
        let [Some(Expr { kind: ExprKind::Literal(id), .. })] = call.arguments[..] else {
            return None;
        };
        let text = self.exec.program.literal(id).to_ascii_uppercase();
        let kind = symbol::classify(&text).filter(|&kind| kind != SymbolKind::Constant)?;
        let period = text.iter().position(|&byte| byte == b'.');
        let (name, tail) = text.split_at(period.map_or(text.len(), |period| period + 1));
        let part = |part: &[u8]| match part.first().is_none_or(u8::is_ascii_digit) {
            true => Some(Part::Constant(Value::new(part))),
            false => self.slot_named(part).map(Part::Variable),
        };
        let parts = tail.split(|&byte| byte == b'.').filter(|_| kind == SymbolKind::Compound);
        let tail = parts.map(part).collect::<Option<_>>()?;
        Some(Symbol { slot: self.slot_named(name)?, kind, tail })
    }
}

impl Lowerer<'_> {
    pub(super) fn symbol(&mut self, call: &Call) -> Operand {
        let Symbol { slot, kind, tail } = self.plan.symbol_in(call).expect("the plan found it");
        let mut content = self.operate(Op::Load(self.place(slot)), &[]);
        if kind == SymbolKind::Stem {
            content = self.operate(Op::runtime(RuntimeFn::StemDefault), &[content]);
        }
        let mut operands = vec![content];
        operands.extend(tail.into_iter().map(|part| match part {
            Part::Constant(value) => self.constant(value),
            Part::Variable(slot) => self.tail_part(slot),
        }));
        self.operate(Op::runtime(RuntimeFn::Symbol), &operands)
    }
}
