//! Safepoint placement: which clauses may wait for the world outside. HALT cuts a wait short, so it
//! must be raised before the next clause takes the missing input for an answer.

use rexx_builtins::{Effect, Implementation};
use rexx_syntax::ast::{Clause, ClauseKind, ParseSource};

use super::plan::{Callee, Plan, for_each_call};

impl Plan<'_> {
    fn calls(&self, clause: &Clause, is_wanted: impl Fn(Callee) -> bool) -> bool {
        let mut found = false;
        for_each_call(clause, &mut |call| found |= is_wanted(self.callee(call)));
        found
    }

    pub fn uses(&self, clause: &Clause, effect: Effect) -> bool {
        self.calls(clause, |callee| {
            let Callee::Builtin(id) = callee else { return false };
            matches!(id.get().implementation, Implementation::Stateful(_, its) if its == effect)
        })
    }

    /// Such a clause may also leave NOTREADY for its end. A command polls for itself.
    pub fn may_wait(&self, clause: &Clause) -> bool {
        let reads = |source: &ParseSource| {
            matches!(source, ParseSource::Pull | ParseSource::External | ParseSource::LineIn)
        };
        let waits = |callee| match callee {
            Callee::External | Callee::Exec(_) => true,
            Callee::Label(_) => self.waits_on_return,
            Callee::Builtin(_) | Callee::Symbol => false,
        };
        matches!(&clause.kind, ClauseKind::Parse(parse) if reads(&parse.source))
            || matches!(clause.kind, ClauseKind::CallValue { .. })
            || self.uses(clause, Effect::Stream)
            || self.calls(clause, waits)
    }
}
