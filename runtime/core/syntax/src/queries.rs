//! Small questions about a program that the compiler and the interpreter both ask.

use std::collections::HashSet;

use rexx_language::{Connection, Presets, ResourceKind};

use crate::ast::{
    ClauseIndex, ClauseKind, Expr, ExprKind, Limit, Loop, Program, Redirection, Repetitor,
    Resource, TailPart, Variable, VariableKind,
};

impl Program {
    /// The PROCEDURE clause that a call to `label` starts with, if it does.
    pub fn procedure_after(&self, label: ClauseIndex) -> Option<ClauseIndex> {
        (label..self.clauses.len())
            .find(|&index| !matches!(self.clauses[index].kind, ClauseKind::Label(_)))
            .filter(|&index| matches!(self.clauses[index].kind, ClauseKind::Procedure { .. }))
    }

    pub fn presets(&self) -> Presets {
        let has = |word: &[u8]| self.literals.iter().any(|it| it.eq_ignore_ascii_case(word));
        let is_process_stem = |name: &[u8]| matches!(name, b"__ARGV." | b"__ENVIRONMENT.");
        Presets {
            process_stems: self.names.iter().chain(&self.literals).any(|it| is_process_stem(it)),
            syscall: has(b"SYSCALL"),
            switches_syscall: has(b"SYSCALLS"),
        }
    }

    /// Regina lets SIGNAL go to a PROCEDURE. Only the running program can tell whether the routine
    /// may still have one, so each such SIGNAL becomes a SIGNAL VALUE.
    pub(crate) fn defer_signals_to_procedures(&mut self) {
        let procedures = self.labels().filter(|&(_, label)| self.procedure_after(label).is_some());
        let procedures: HashSet<_> = procedures.map(|(name, _)| name).collect();
        for clause in &mut self.clauses {
            match clause.kind {
                ClauseKind::Signal { label, span } if procedures.contains(&label) => {
                    let name = Expr { kind: ExprKind::Literal(label), span };
                    clause.kind = ClauseKind::SignalValue(name);
                }
                _ => {}
            }
        }
    }

    /// Where control goes when it leaves the block that closes at `end`. A faulty END is not passed.
    pub fn after_block(&self, end: ClauseIndex) -> ClauseIndex {
        end + usize::from(self.clauses[end].kind == ClauseKind::End)
    }

    /// The DO of each loop that is active inside `block`, from the innermost out to `floor`.
    pub fn active_loops(
        &self,
        block: Option<ClauseIndex>,
        floor: Option<ClauseIndex>,
    ) -> impl Iterator<Item = (ClauseIndex, &Loop)> {
        std::iter::successors(block, |&block| self.clauses[block].block)
            .take_while(move |&block| Some(block) != floor)
            .filter_map(|start| Some((start, self.loop_at(start)?.0)))
    }

    /// A variable's symbol, in upper case.
    pub fn symbol(&self, variable: &Variable) -> Vec<u8> {
        let VariableKind::Compound(parts) = &variable.kind else {
            return self.name(variable.name).to_vec();
        };
        let text = |part: &TailPart| match *part {
            TailPart::Constant(id) => self.literal(id),
            TailPart::Variable(id) => self.name(id),
        };
        [self.name(variable.name), &parts.iter().map(text).collect::<Vec<_>>().join(&b'.')].concat()
    }
}

/// One of the things that a loop keeps from its DO.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LoopState {
    Limit,
    Step,
    Descending,
    Remaining,
}

impl Loop {
    /// What it keeps, in the order in which that is handed between compiled and traced code.
    pub fn state(&self) -> impl Iterator<Item = LoopState> + use<> {
        let has = |wanted| match &self.repetitor {
            Repetitor::Controlled { limits, .. } => limits.iter().any(|its| its.0 == wanted),
            Repetitor::Count(_) => wanted == Limit::For,
            Repetitor::Forever => false,
        };
        let parts = [
            (LoopState::Limit, has(Limit::To)),
            (LoopState::Step, has(Limit::By)),
            (LoopState::Descending, has(Limit::To) && has(Limit::By)),
            (LoopState::Remaining, has(Limit::For)),
        ];
        parts.into_iter().filter_map(|(part, kept)| kept.then_some(part))
    }
}

impl Redirection {
    pub fn connection(&self) -> Connection {
        let resource = match self.resource {
            Resource::Normal => ResourceKind::Normal,
            Resource::Stem(_) => ResourceKind::Stem,
            Resource::Stream(_) => ResourceKind::Stream,
            Resource::Fifo(_) => ResourceKind::Fifo,
            Resource::Lifo(_) => ResourceKind::Lifo,
        };
        Connection { channel: self.channel as u8, append: self.append, resource }
    }
}
