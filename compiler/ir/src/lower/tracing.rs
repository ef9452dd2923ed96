//! Deoptimisation for TRACE: where compiled code hands a routine to the interpreter, and takes it
//! back.
//!
//! Only a few kinds of clause can start tracing, so no other clause pays for it. OPTIONS EXMODE
//! takes the same way.

use rexx_abi::RuntimeFn;
use rexx_builtins::BuiltinId;
use rexx_language::{Trace, shift};
use rexx_syntax::ast::{Clause, ClauseIndex, ClauseKind, Expr, ExprKind};

use super::builder::Lowerer;
use super::plan::{Callee, Plan, for_each_call};
use super::{Point, Step};
use crate::ir::Op;

/// Whether a clause can start tracing.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Start {
    Never,
    /// Perhaps, as its last step.
    Afterwards,
    /// Surely, or with more of the clause still to run. The interpreter takes the whole clause.
    Within,
}

impl Plan<'_> {
    /// For each request to TRACE in a clause: whether it starts tracing, if that is known.
    fn trace_requests(&self, clause: &Clause) -> Vec<Option<bool>> {
        let starts = |request: &Expr| match request.kind {
            ExprKind::Literal(id) => Some(Trace::starts_watching(self.exec.program.literal(id))),
            _ => None,
        };
        let mut requests = Vec::new();
        if let ClauseKind::Trace(request) = &clause.kind {
            requests.push(starts(request));
        }
        for_each_call(clause, &mut |call| {
            if self.callee(call) == Callee::Builtin(BuiltinId::TRACE) {
                requests.extend(call.arguments.iter().flatten().map(starts));
            }
        });
        requests
    }

    pub fn trace_start(&self, clause: &Clause) -> Start {
        // Without its source, the interpreter has nothing to run.
        if self.exec.source.is_empty() {
            return Start::Never;
        }
        let requests = self.trace_requests(clause);
        if requests.iter().any(|&starts| starts != Some(false)) {
            let mut is_last_step = matches!(
                clause.kind,
                ClauseKind::Trace(_) | ClauseKind::Call(_) | ClauseKind::Assign { .. }
            );
            for_each_call(clause, &mut |call| {
                is_last_step &= !matches!(self.callee(call), Callee::Label(_));
            });
            let within = requests.contains(&Some(true)) || !is_last_step;
            return if within { Start::Within } else { Start::Afterwards };
        }
        match &clause.kind {
            ClauseKind::Options(Expr { kind: ExprKind::Literal(words), .. })
                if shift::mode_asked(self.exec.program.literal(*words), "EXMODE") != Some(true) =>
            {
                Start::Never
            }
            ClauseKind::Options(_) => Start::Afterwards,
            // A host has commands that start tracing in every exec.
            ClauseKind::Interpret(_)
            | ClauseKind::Command { .. }
            | ClauseKind::CallValue { .. } => Start::Afterwards,
            ClauseKind::Call(call)
                if matches!(self.callee(call), Callee::Exec(_) | Callee::External) =>
            {
                Start::Afterwards
            }
            _ => Start::Never,
        }
    }

    /// The clauses that follow a request which may stop tracing, if the exec itself can start it.
    pub fn resumptions(&self) -> Vec<ClauseIndex> {
        let (mut starts, mut resumptions) = (false, Vec::new());
        for (index, clause) in self.clauses().iter().enumerate() {
            let requests = self.trace_requests(clause);
            starts |= requests.iter().any(|&starts| starts != Some(false));
            if requests.iter().any(|&starts| starts != Some(true)) {
                resumptions.push(index + 1);
            }
        }
        resumptions
            .retain(|&next| starts && !self.exec.source.is_empty() && next < self.clauses().len());
        resumptions
    }
}

impl Lowerer<'_> {
    pub(super) fn hand_over(&mut self, clause: ClauseIndex) {
        self.carry(Point { clause, step: Step::Clause, ..self.point });
        let floor = self.point.floor.map(Into::into);
        let operands = [self.constant(clause), self.optional_constant(floor)];
        self.runtime(RuntimeFn::HandOver, &operands);
    }

    pub(super) fn hand_over_if_tracing(&mut self, clause: ClauseIndex) {
        let tracing = self.value(Op::IsTracing, &[]);
        let departure = self.aside(|lowerer| lowerer.hand_over(clause));
        self.leave_if(tracing, true, departure);
    }
}
