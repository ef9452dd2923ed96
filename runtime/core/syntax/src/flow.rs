//! Which clauses control can reach.

use crate::ast::{
    ClauseIndex, ClauseKind, ExprKind, Limit, LiteralId, Loop, LoopCondition, Program, Repetitor,
    SyntaxError,
};

/// The edges to follow.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Edges {
    /// Those of a run.
    Actual,
    /// Also past invalid clauses, as if they were mended.
    Mended,
    /// Those of the mended program that keep its open blocks active: none to a label.
    Local,
}

impl Program {
    /// For each clause, whether control can get there from the start. A label that only
    /// INTERPRET, SIGNAL VALUE or CALL (name) could name does not count.
    pub fn reachable(&self) -> Vec<bool> {
        self.flood(vec![0], Edges::Actual)
    }

    /// For each clause, whether control could get there from one of `starts`, once every error
    /// was mended.
    pub fn reachable_if_mended(&self, starts: Vec<ClauseIndex>) -> Vec<bool> {
        self.flood(starts, Edges::Mended)
    }

    /// Where control goes after a clause, leaving aside labels and errors.
    pub fn next_clauses(&self, index: ClauseIndex) -> [Option<ClauseIndex>; 2] {
        self.successors(index, Edges::Local)
    }

    /// The errors that a run could meet, each once the others were mended, in the order of the text.
    pub fn reachable_errors(&self) -> Vec<&SyntaxError> {
        let reached = self.flood(vec![0], Edges::Mended);
        let mut errors: Vec<&SyntaxError> = (self.clauses.iter().zip(reached))
            .filter_map(|(clause, reached)| match &clause.kind {
                ClauseKind::Invalid(error) if reached => Some(&**error),
                _ => None,
            })
            .collect();
        // Clauses that fail for one cause carry copies of one error.
        errors.sort_by_key(|error| error.span.start);
        errors.dedup();
        errors
    }

    pub(crate) fn flood(&self, mut pending: Vec<ClauseIndex>, edges: Edges) -> Vec<bool> {
        let mut labels = vec![None; self.literals.len()];
        if edges != Edges::Local {
            for (name, index) in self.labels() {
                labels[name.0 as usize] = Some(index);
            }
        }
        let mut reached = vec![false; self.clauses.len()];
        while let Some(index) = pending.pop() {
            if reached.get(index) != Some(&false) {
                continue;
            }
            reached[index] = true;
            self.for_each_label_use(index, |name| pending.extend(labels[name.0 as usize]));
            pending.extend(self.successors(index, edges).into_iter().flatten());
        }
        reached
    }

    fn for_each_label_use(&self, index: ClauseIndex, mut visit: impl FnMut(LiteralId)) {
        let clause = &self.clauses[index];
        match &clause.kind {
            ClauseKind::Call(call) if !call.quoted => visit(call.name),
            ClauseKind::Signal { label, .. } | ClauseKind::Trap { label: Some(label), .. } => {
                visit(*label)
            }
            _ => {}
        }
        clause.for_each_expr(&mut |expr| {
            expr.walk(&mut |expr| match &expr.kind {
                ExprKind::Call(call) if !call.quoted => visit(call.name),
                _ => {}
            });
        });
    }

    fn successors(&self, index: ClauseIndex, edges: Edges) -> [Option<ClauseIndex>; 2] {
        let next = Some(index + 1);
        let clause = &self.clauses[index];
        match &clause.kind {
            ClauseKind::Exit(_)
            | ClauseKind::Return(_)
            | ClauseKind::Signal { .. }
            | ClauseKind::SignalValue(_)
            | ClauseKind::NoOtherwise => [None, None],
            ClauseKind::Invalid(_) if edges == Edges::Actual => [None, None],
            ClauseKind::If { otherwise, .. } | ClauseKind::When { otherwise, .. } => {
                [next, Some(*otherwise)]
            }
            ClauseKind::Else { after: target } | ClauseKind::EndWhen { end: target } => {
                [Some(*target), None]
            }
            ClauseKind::Do { repeat: Some(repeat), end } if repeat.can_end_at_top() => {
                [next, Some(self.after_block(*end))]
            }
            ClauseKind::End => match clause.block.and_then(|block| self.loop_at(block)) {
                Some((repeat, _)) if !repeat.can_end_at_top() && repeat.condition.is_none() => {
                    [None, None]
                }
                _ => [next, None],
            },
            ClauseKind::Leave { target, .. } => [
                target
                    .and_then(|target| self.loop_at(target))
                    .map(|(_, end)| self.after_block(end)),
                None,
            ],
            ClauseKind::Iterate { target, .. } => {
                [target.and_then(|target| self.loop_at(target)).map(|(_, end)| end), None]
            }
            _ => [next, None],
        }
    }

    /// The loop that starts at `index`, if one does, and its END.
    pub fn loop_at(&self, index: ClauseIndex) -> Option<(&Loop, ClauseIndex)> {
        match &self.clauses[index].kind {
            ClauseKind::Do { repeat: Some(repeat), end } => Some((repeat, *end)),
            _ => None,
        }
    }
}

impl Loop {
    fn can_end_at_top(&self) -> bool {
        let bounded = match &self.repetitor {
            Repetitor::Forever => false,
            Repetitor::Count(_) => true,
            Repetitor::Controlled { limits, .. } => {
                limits.iter().any(|(limit, _)| *limit != Limit::By)
            }
        };
        bounded || matches!(self.condition, Some(LoopCondition::While(_)))
    }
}
