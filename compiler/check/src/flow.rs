//! Where control goes within a routine.
//!
//! A warning must not rest on a path that no run takes. So this knows more than the parser does:
//! that a call of a routine which always ends in EXIT does not come back, and that `DO WHILE 1`
//! does not end by itself.

use rexx_syntax::ast::{ClauseIndex, ClauseKind, Limit, Loop, LoopCondition, Program, Repetitor};

use crate::constant;
use crate::unit::Unit;
use rexx_sema::Callee;

pub struct ClauseGraph {
    /// For each clause. The number of clauses stands for the end of the program.
    next: Vec<[Option<ClauseIndex>; 2]>,
    /// For each clause, whether a run can get there without the help of INTERPRET and its like.
    pub runs: Vec<bool>,
}

impl ClauseGraph {
    pub fn new(unit: &Unit) -> Self {
        let count = unit.program.clauses.len();
        let next = (0..count).map(|index| edges(unit, index)).collect();
        let mut flow = Self { next, runs: vec![false; count] };
        flow.cut_after_calls_that_never_return(unit);
        let mut pending = vec![0];
        while let Some(index) = pending.pop() {
            if flow.runs.get(index) == Some(&false) {
                flow.runs[index] = true;
                pending.extend(flow.next(index).chain(called_labels(unit, index)));
                if let ClauseKind::Trap { label: Some(name), .. } = unit.program.clauses[index].kind
                {
                    pending.extend(unit.label(name));
                }
            }
        }
        flow
    }

    /// SIGNAL is followed, and calls are passed over.
    pub fn next(&self, index: ClauseIndex) -> impl Iterator<Item = ClauseIndex> + use<> {
        self.next[index].into_iter().flatten()
    }

    /// Works back from each RETURN. A clause leads to one if each routine that it calls does, and
    /// so does some clause that follows it.
    fn cut_after_calls_that_never_return(&mut self, unit: &Unit) {
        let clauses = &unit.program.clauses;
        let mut predecessors = vec![Vec::new(); clauses.len() + 1];
        let mut callers = vec![Vec::new(); clauses.len()];
        let mut open_calls = vec![0_usize; clauses.len()];
        let mut goes_on = vec![false; clauses.len()];
        let mut pending = Vec::new();
        for (index, clause) in clauses.iter().enumerate() {
            self.next(index).for_each(|next| predecessors[next].push(index));
            // The condition of a loop may never be evaluated.
            if !matches!(clause.kind, ClauseKind::Do { .. }) {
                for label in called_labels(unit, index) {
                    callers[label].push(index);
                    open_calls[index] += 1;
                }
            }
            goes_on[index] = matches!(
                clause.kind,
                ClauseKind::Return(_) | ClauseKind::SignalValue(_) | ClauseKind::Interpret(_)
            );
            pending.extend((goes_on[index] && open_calls[index] == 0).then_some(index));
        }
        while let Some(index) = pending.pop() {
            for &before in &predecessors[index] {
                if !std::mem::replace(&mut goes_on[before], true) && open_calls[before] == 0 {
                    pending.push(before);
                }
            }
            for &caller in &callers[index] {
                open_calls[caller] -= 1;
                pending.extend((goes_on[caller] && open_calls[caller] == 0).then_some(caller));
            }
        }
        for (next, open_calls) in self.next.iter_mut().zip(open_calls) {
            if open_calls > 0 {
                *next = [None, None];
            }
        }
    }
}

pub fn called_labels(unit: &Unit, index: ClauseIndex) -> impl Iterator<Item = ClauseIndex> {
    unit.calls_in(index).filter_map(|site| match site.callee {
        Callee::Label(label) => Some(label),
        _ => None,
    })
}

fn edges(unit: &Unit, index: ClauseIndex) -> [Option<ClauseIndex>; 2] {
    let program = unit.program;
    let clause = &program.clauses[index];
    let is_endless_at =
        |start| program.loop_at(start).is_some_and(|(repeat, _)| is_endless(program, repeat));
    match clause.kind {
        ClauseKind::Signal { label, .. } => [unit.label(label), None],
        ClauseKind::Do { .. } if is_endless_at(index) => [Some(index + 1), None],
        ClauseKind::End if clause.block.is_some_and(is_endless_at) => [None, None],
        _ => program.next_clauses(index),
    }
}

fn is_endless(program: &Program, repeat: &Loop) -> bool {
    let is_bounded = match &repeat.repetitor {
        Repetitor::Forever => false,
        Repetitor::Count(_) => true,
        Repetitor::Controlled { limits, .. } => limits.iter().any(|(limit, _)| *limit != Limit::By),
    };
    let (test, going_on) = match &repeat.condition {
        None => return !is_bounded,
        Some(LoopCondition::While(test)) => (test, b"1"),
        Some(LoopCondition::Until(test)) => (test, b"0"),
    };
    !is_bounded && constant::value(program, test).is_some_and(|value| *value == *going_on)
}
