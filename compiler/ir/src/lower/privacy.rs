//! Escape analysis: which procedures can do without a scope, and keep their variables in their
//! stack frames.
//!
//! Such a procedure may call routines that have no PROCEDURE. The variables that those name stay in
//! their slots, which it saves and restores. If one of them needs variables by name, the runtime
//! gives the procedure a scope meanwhile. That is slow, so it is allowed only where it looks rare.

use std::collections::BTreeSet;

use rexx_abi::Slot;
use rexx_language::symbol::{self, SymbolKind};
use rexx_syntax::ast::{Clause, ClauseIndex, ClauseKind, NameId, Program, VariableKind};
use rexx_value::{Value, words};

use super::plan::{Callee, Plan, Section, Variant, for_each_call};
use super::tracing::Start;
use crate::{Linkage, Map, Set};

/// Saving more slots would cost about what a scope does.
const MOST_SAVED: usize = 24;
const MOST_CALLEES: usize = 100;

/// What the variable in `EXPOSE (list)` is predicted to hold.
pub(super) struct ExposedList {
    pub text: Value,
    slots: Vec<Slot>,
}

pub(super) fn exposed_lists(
    program: &Program,
    slot_of: &mut impl FnMut(&[u8]) -> Slot,
) -> Map<NameId, ExposedList> {
    let list = |(name, text): (NameId, Vec<u8>)| {
        let upper = text.to_ascii_uppercase();
        let names = words::ranges(rexx_language::Space, &upper).map(|word| &upper[word]);
        let is_plain =
            |name| matches!(symbol::classify(name), Some(SymbolKind::Simple | SymbolKind::Stem));
        let slots =
            names.map(|name| is_plain(name).then(|| slot_of(name))).collect::<Option<_>>()?;
        Some((name, ExposedList { text: Value::new(&text), slots }))
    };
    rexx_sema::predicted_lists(program).into_iter().filter_map(list).collect()
}

/// How a private procedure is compiled.
pub(super) struct Privacy {
    pub section: Section,
    pub exposed: Vec<Slot>,
    /// Its own variables that stay in their slots.
    pub saved: BTreeSet<Slot>,
    pub escapes: bool,
}

/// How often a clause runs for each call of its routine.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Frequency {
    Once,
    Perhaps,
    Repeatedly,
}

/// What some clauses may do.
#[derive(Default)]
struct Summary {
    slots: BTreeSet<Slot>,
    calls: Vec<(ClauseIndex, Frequency)>,
    /// They reach variables by name, or run on into others that have not been looked at.
    needs_scope: bool,
    /// They may SIGNAL to a label that is not among them.
    signals_out: bool,
    returns: bool,
}

#[derive(Default)]
pub(super) struct EscapeAnalysis {
    /// By the start of each section.
    sections: Map<ClauseIndex, Summary>,
    /// By PROCEDURE clause.
    private: Map<ClauseIndex, Privacy>,
    any_escapes: bool,
}

impl EscapeAnalysis {
    pub fn new(plan: &Plan) -> Self {
        let (program, mut analysis) = (&plan.exec.program, Self::default());
        let is_procedure =
            |&index: &usize| matches!(program.clauses[index].kind, ClauseKind::Procedure { .. });
        let procedures = Vec::from_iter((0..program.clauses.len()).filter(is_procedure));
        if procedures.is_empty() {
            return analysis;
        }
        let is_live = program
            .reachable_if_mended(program.labels().map(|(_, label)| label).chain([0]).collect());
        for cut in plan.cuts.windows(2) {
            analysis.sections.insert(cut[0], plan.summarise(cut[0]..cut[1], &is_live));
        }
        for procedure in procedures {
            let privacy = analysis.judge(plan, procedure);
            analysis.any_escapes |= privacy.as_ref().is_some_and(|it| it.escapes);
            analysis.private.extend(privacy.map(|it| (procedure, it)));
        }
        analysis
    }

    fn judge(&self, plan: &Plan, procedure: ClauseIndex) -> Option<Privacy> {
        let exposed = plan.likely_exposed(procedure)?;
        let section = plan.private_section(procedure);
        let mut pending = Vec::new();
        for index in procedure + 1..section.end {
            if plan.reaches_variables_by_name(&plan.clauses()[index]) {
                return None;
            }
            pending.extend(plan.calls_in(index));
        }
        let (mut saved, mut escapes, mut seen) = (BTreeSet::new(), false, Set::default());
        while let Some((label, frequency)) = pending.pop() {
            if !seen.insert((label, frequency)) {
                continue;
            }
            let summary = &self.sections[&plan.section(label).start];
            let callee = plan.exec.program.procedure_after(label);
            let mut share =
                |slot: &Slot| saved.extend(Some(*slot).filter(|it| !exposed.contains(it)));
            if let Some(theirs) = callee.and_then(|callee| plan.likely_exposed(callee)) {
                theirs.iter().for_each(&mut share);
                escapes |= plan.exposed_by(label).is_none();
            } else if callee.is_some() || summary.needs_scope {
                if summary.returns && frequency != Frequency::Perhaps {
                    return None;
                }
                escapes = true;
            } else {
                summary.slots.iter().for_each(&mut share);
                pending
                    .extend(summary.calls.iter().map(|&(label, its)| (label, its.max(frequency))));
                escapes |= summary.signals_out
                    || plan.features.traps
                    || plan.linkage != Linkage::Executable;
            }
            if saved.len() > MOST_SAVED || seen.len() > MOST_CALLEES {
                return None;
            }
        }
        Some(Privacy { section, exposed, saved, escapes })
    }
}

impl Plan<'_> {
    pub fn privacy(&self, procedure: ClauseIndex) -> Option<&Privacy> {
        self.escape_analysis.private.get(&procedure)
    }

    /// Whether some private procedure counts on its callees to ask for a scope when they need one.
    pub fn has_escapes(&self) -> bool {
        self.escape_analysis.any_escapes
    }

    pub fn needs_scope(&self, section: Section) -> bool {
        self.escape_analysis.sections.get(&section.start).is_some_and(|it| it.needs_scope)
    }

    /// What a PROCEDURE clause exposes if its lists are as predicted.
    pub fn likely_exposed(&self, procedure: ClauseIndex) -> Option<Vec<Slot>> {
        let ClauseKind::Procedure { expose } = &self.clauses()[procedure].kind else { return None };
        let mut slots = Vec::new();
        for name in expose {
            if matches!(name.variable.kind, VariableKind::Compound(_)) {
                return None;
            }
            slots.push(self.slot(name.variable.name));
            if name.indirect {
                slots.extend(&self.lists.get(&name.variable.name)?.slots);
            }
        }
        Some(slots)
    }

    /// The clauses of a procedure, up to a label that it does not SIGNAL to.
    fn private_section(&self, procedure: ClauseIndex) -> Section {
        let Section { start, end, .. } = self.section(procedure);
        let clauses = &self.clauses()[procedure..end];
        let is_signalled = |name| {
            clauses.iter().any(
                |clause| matches!(clause.kind, ClauseKind::Signal { label, .. } if label == name),
            )
        };
        let is_own = |clause: &&Clause| !matches!(clause.kind, ClauseKind::Label(name) if !is_signalled(name));
        Section {
            start,
            end: procedure + clauses.iter().take_while(is_own).count(),
            variant: Variant::Private,
        }
    }

    fn follows_then_or_else(&self, index: ClauseIndex) -> bool {
        let mut before = self.clauses()[..index].iter().rev().map(|clause| &clause.kind);
        let previous = before.find(|kind| !matches!(kind, ClauseKind::Label(_)));
        matches!(previous, Some(ClauseKind::Then | ClauseKind::Else { .. }))
    }

    /// The labels that a clause calls.
    fn calls_in(&self, index: ClauseIndex) -> Vec<(ClauseIndex, Frequency)> {
        let around = std::iter::successors(Some(index), |&inner| self.clauses()[inner].block);
        let frequency_at = |at| match self.exec.program.loop_at(at) {
            Some(_) => Frequency::Repeatedly,
            None if self.follows_then_or_else(at) || at != index => Frequency::Perhaps,
            None => Frequency::Once,
        };
        let mut calls = Vec::new();
        for_each_call(&self.clauses()[index], &mut |call| {
            if let Callee::Label(label) = self.callee(call) {
                calls.extend(around.clone().map(frequency_at).max().map(|it| (label, it)));
            }
        });
        calls
    }

    fn summarise(&self, clauses: std::ops::Range<ClauseIndex>, is_live: &[bool]) -> Summary {
        let starts_in_block =
            self.clauses().get(clauses.start).is_some_and(|it| it.block.is_some());
        let (mut summary, mut runs_on) = (Summary::default(), false);
        for index in clauses.clone().filter(|&index| is_live[index]) {
            let clause = &self.clauses()[index];
            rexx_sema::for_each_mention(clause, &mut |it| {
                _ = summary.slots.insert(self.slot(it.name))
            });
            for_each_call(clause, &mut |call| {
                if self.callee(call) == Callee::Symbol {
                    summary.slots.extend(self.symbol_in(call).iter().flat_map(|it| it.slots()));
                }
            });
            summary.calls.extend(self.calls_in(index));
            summary.needs_scope |=
                self.reaches_variables_by_name(clause) || self.trace_start(clause) != Start::Never;
            match clause.kind {
                ClauseKind::Call(_) => _ = summary.slots.insert(Slot::RESULT),
                ClauseKind::Return(_) => summary.returns = true,
                ClauseKind::SignalValue(_) => summary.signals_out = true,
                ClauseKind::Signal { label, .. } => {
                    summary.signals_out |=
                        self.label(label).is_none_or(|it| !clauses.contains(&it));
                }
                _ => {}
            }
            let leaves = matches!(
                clause.kind,
                ClauseKind::Return(_)
                    | ClauseKind::Exit(_)
                    | ClauseKind::Signal { .. }
                    | ClauseKind::SignalValue(_)
            );
            let sets_sigl = !summary.calls.is_empty()
                || matches!(clause.kind, ClauseKind::Signal { .. } | ClauseKind::SignalValue(_));
            summary.slots.extend(Some(Slot::SIGL).filter(|_| self.sees_sigl && sets_sigl));
            runs_on = !leaves || clause.block.is_some() || self.follows_then_or_else(index);
        }
        let runs_on = starts_in_block || runs_on && clauses.end < self.clauses().len();
        summary.needs_scope |= runs_on;
        summary.returns |= runs_on;
        summary
    }
}
