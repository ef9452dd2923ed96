//! Ways to visit the parts of a program.

use crate::ast::{
    Clause, ClauseIndex, ClauseKind, Expr, ExprKind, FormSetting, LiteralId, Loop, LoopCondition,
    Parse, ParseSource, Pattern, Program, Redirection, Repetitor, Resource, Span,
};

impl Span {
    /// The text that it covers.
    pub fn of(self, source: &[u8]) -> &[u8] {
        &source[self.start as usize..self.end as usize]
    }

    /// From its start to the end of `last`.
    pub fn to(self, last: Self) -> Self {
        Self { start: self.start, end: last.end }
    }
}

impl Program {
    /// The labels that control can go to, in order: of duplicates, only the first.
    pub fn labels(&self) -> impl Iterator<Item = (LiteralId, ClauseIndex)> {
        let mut seen = Vec::new();
        self.clauses.iter().enumerate().filter_map(move |(index, clause)| {
            let ClauseKind::Label(name) = clause.kind else {
                return None;
            };
            seen.resize(self.literals.len(), false);
            (!std::mem::replace(&mut seen[name.0 as usize], true)).then_some((name, index))
        })
    }
}

impl Clause {
    /// Visits each of its outermost expressions, in the order written.
    pub fn for_each_expr<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        use ClauseKind as Kind;
        match &self.kind {
            Kind::Assign { value: expr, .. }
            | Kind::If { condition: expr, .. }
            | Kind::When { condition: expr, .. }
            | Kind::Interpret(expr)
            | Kind::NumericForm(FormSetting::Value(expr))
            | Kind::Options(expr)
            | Kind::Push(expr)
            | Kind::Queue(expr)
            | Kind::Say(expr)
            | Kind::SignalValue(expr)
            | Kind::Trace(expr) => visit(expr),
            Kind::Exit(expr)
            | Kind::Return(expr)
            | Kind::NumericDigits(expr)
            | Kind::NumericFuzz(expr) => {
                expr.iter().for_each(visit);
            }
            Kind::Command { command, redirections, .. } => {
                visit(command);
                redirections.iter().filter_map(resource_name).for_each(visit);
            }
            Kind::Address { environment, redirections } => {
                let resources = redirections.iter().filter_map(resource_name);
                environment.iter().chain(resources).for_each(visit);
            }
            Kind::Call(call) => call.arguments.iter().flatten().for_each(visit),
            Kind::CallValue { name, arguments } => {
                visit(name);
                arguments.iter().flatten().for_each(visit);
            }
            Kind::Do { repeat: Some(repeat), .. } => visit_loop(repeat, visit),
            Kind::Parse(parse) => visit_parse(parse, visit),
            Kind::Do { repeat: None, .. }
            | Kind::Label(_)
            | Kind::End
            | Kind::Then
            | Kind::Else { .. }
            | Kind::Select { .. }
            | Kind::EndWhen { .. }
            | Kind::Otherwise
            | Kind::NoOtherwise
            | Kind::Leave { .. }
            | Kind::Iterate { .. }
            | Kind::Drop(_)
            | Kind::Nop
            | Kind::NumericForm(FormSetting::Fixed(_))
            | Kind::Procedure { .. }
            | Kind::Signal { .. }
            | Kind::Trap { .. }
            | Kind::Upper(_)
            | Kind::Invalid(_) => {}
        }
    }
}

fn resource_name(redirection: &Redirection) -> Option<&Expr> {
    match &redirection.resource {
        Resource::Stream(name) | Resource::Fifo(name) | Resource::Lifo(name) => Some(name),
        Resource::Normal | Resource::Stem(_) => None,
    }
}

fn visit_loop<'a>(repeat: &'a Loop, visit: &mut impl FnMut(&'a Expr)) {
    match &repeat.repetitor {
        Repetitor::Forever => {}
        Repetitor::Count(count) => visit(count),
        Repetitor::Controlled { start, limits, .. } => {
            visit(start);
            limits.iter().for_each(|(_, limit)| visit(limit));
        }
    }
    if let Some(LoopCondition::While(test) | LoopCondition::Until(test)) = &repeat.condition {
        visit(test);
    }
}

fn visit_parse<'a>(parse: &'a Parse, visit: &mut impl FnMut(&'a Expr)) {
    if let ParseSource::Value(value) = &parse.source {
        visit(value);
    }
    for section in parse.templates.iter().flatten() {
        match &section.pattern {
            Pattern::Text(expr)
            | Pattern::Absolute(expr)
            | Pattern::Forward(expr)
            | Pattern::Backward(expr) => visit(expr),
            Pattern::End => {}
        }
    }
}

impl Expr {
    /// Visits this expression and then, from left to right, all those inside it.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        visit(self);
        match &self.kind {
            ExprKind::Literal(_) | ExprKind::Variable(_) => {}
            ExprKind::Call(call) => {
                call.arguments.iter().flatten().for_each(|argument| argument.walk(visit))
            }
            ExprKind::Prefix(_, operand) => operand.walk(visit),
            ExprKind::Arithmetic(_, operands)
            | ExprKind::Comparison(_, operands)
            | ExprKind::Logical(_, operands) => {
                operands.iter().for_each(|operand| operand.walk(visit));
            }
            ExprKind::Concatenation(terms) => {
                terms.iter().for_each(|joined| joined.term.walk(visit))
            }
        }
    }
}
