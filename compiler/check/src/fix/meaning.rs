//! A program in a canonical form, which is the same however it is spelled.
//!
//! It lists each clause's kind, names and expressions, without places. UPPER is written as the
//! assignments that it stands for, and a constant string of INTERPRET as its clauses.

use std::mem::{Discriminant, discriminant};

use rexx_language::Dialect;
use rexx_syntax::ast::{
    Call, Clause, ClauseKind, Expr, ExprKind, Joined, LiteralId, ParseSource, Program, Variable,
};
use rexx_syntax::parse_in;

use crate::constant;

#[derive(Default, PartialEq)]
pub struct Meaning(Vec<Item>);

#[derive(PartialEq)]
enum Item {
    Clause(Discriminant<ClauseKind>),
    Assignment,
    Literal(Vec<u8>),
    Variable(Vec<u8>),
    /// With whether it goes to a label, and the number of its arguments.
    Call(Vec<u8>, bool, usize),
    Operator(String),
    Omitted,
}

impl Meaning {
    pub fn of(program: &Program, dialect: Dialect) -> Self {
        let labels = program.labels().map(|(name, _)| program.literal(name)).collect();
        Self(Writer { program, dialect, labels: &labels, items: Vec::new() }.all())
    }
}

struct Writer<'a> {
    program: &'a Program,
    dialect: Dialect,
    labels: &'a crate::Set<&'a [u8]>,
    items: Vec<Item>,
}

impl Writer<'_> {
    fn all(mut self) -> Vec<Item> {
        let clauses = &self.program.clauses;
        for (index, clause) in clauses.iter().enumerate() {
            match &clause.kind {
                ClauseKind::Upper(variables) => {
                    self.upper(variables, super::is_branch(self.program, index))
                }
                ClauseKind::Assign { target, value } => {
                    self.items.push(Item::Assignment);
                    self.variable(target);
                    self.expr(value);
                }
                _ => self.clause(clause),
            }
        }
        self.items
    }

    fn upper(&mut self, variables: &[Variable], is_branch: bool) {
        let is_group = is_branch && variables.len() > 1;
        let bound = |kind: ClauseKind| is_group.then(|| Item::Clause(discriminant(&kind)));
        self.items.extend(bound(ClauseKind::Do { repeat: None, end: 0 }));
        for variable in variables {
            self.items.push(Item::Assignment);
            self.variable(variable);
            self.items.push(Item::Call(b"TRANSLATE".to_vec(), false, 1));
            self.variable(variable);
        }
        self.items.extend(bound(ClauseKind::End));
    }

    fn clause(&mut self, clause: &Clause) {
        self.items.push(Item::Clause(discriminant(&clause.kind)));
        match &clause.kind {
            ClauseKind::Interpret(string)
                if let Some(text) = constant::value(self.program, string) =>
            {
                let program = &parse_in(self.program.charset, &text, self.dialect);
                return self.items.extend(Writer { program, items: Vec::new(), ..*self }.all());
            }
            ClauseKind::Call(call) => return self.call(call),
            ClauseKind::Label(name)
            | ClauseKind::Signal { label: name, .. }
            | ClauseKind::Trap { label: Some(name), .. }
            | ClauseKind::Command { environment: Some(name), .. }
            | ClauseKind::Leave { name: Some(name), .. }
            | ClauseKind::Iterate { name: Some(name), .. } => self.literal(*name),
            ClauseKind::Drop(list) | ClauseKind::Procedure { expose: list } => {
                list.iter().for_each(|listed| self.variable(&listed.variable));
            }
            ClauseKind::Parse(parse) => {
                if let ParseSource::Var(variable) = &parse.source {
                    self.variable(variable);
                }
                for target in parse.templates.iter().flatten().flat_map(|it| &it.targets) {
                    match target {
                        Some(target) => self.variable(target),
                        None => self.items.push(Item::Omitted),
                    }
                }
            }
            ClauseKind::Invalid(error) => {
                self.items.push(Item::Operator(error.code.number().to_string()))
            }
            _ => rexx_sema::control_variable(clause).into_iter().for_each(|it| self.variable(it)),
        }
        clause.for_each_expr(&mut |expr| self.expr(expr));
    }

    fn expr(&mut self, expr: &Expr) {
        let (operator, operands) = match &expr.kind {
            ExprKind::Literal(id) => return self.literal(*id),
            ExprKind::Variable(variable) => return self.variable(variable),
            ExprKind::Call(call) => return self.call(call),
            ExprKind::Concatenation(terms) => {
                self.items.push(Item::Operator(terms.len().to_string()));
                for Joined { blank, term } in terms {
                    self.items.extend(blank.then_some(Item::Omitted));
                    self.expr(term);
                }
                return;
            }
            ExprKind::Prefix(it, operand) => (format!("{it:?}"), std::slice::from_ref(&**operand)),
            ExprKind::Arithmetic(it, operands) => (format!("{it:?}"), &operands[..]),
            ExprKind::Comparison(it, operands) => (format!("{it:?}"), &operands[..]),
            ExprKind::Logical(it, operands) => (format!("{it:?}"), &operands[..]),
        };
        self.items.push(Item::Operator(operator));
        operands.iter().for_each(|operand| self.expr(operand));
    }

    fn call(&mut self, call: &Call) {
        let name = self.program.literal(call.name);
        let is_internal = !call.quoted && self.labels.contains(name);
        self.items.push(Item::Call(name.to_vec(), is_internal, call.arguments.len()));
        for argument in &call.arguments {
            match argument {
                Some(argument) => self.expr(argument),
                None => self.items.push(Item::Omitted),
            }
        }
    }

    fn literal(&mut self, id: LiteralId) {
        self.items.push(Item::Literal(self.program.literal(id).to_vec()));
    }

    fn variable(&mut self, variable: &Variable) {
        self.items.push(Item::Variable(self.program.symbol(variable)));
    }
}
