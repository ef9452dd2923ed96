//! Fixes: small edits of the decoded text that keep a program's meaning.
//!
//! An edit goes back through two layers. [`Layout`] takes it to the text as an editor shows it, with
//! its sequence numbers, and [`Original`] from there to the file's own bytes. Bytes that no edit
//! touches are copied. The result is parsed again, and must mean what the file meant before.

mod layout;
mod meaning;
mod original;

use rexx_sema::for_each_call;
use rexx_syntax::ast::{ClauseIndex, ClauseKind, Expr, ExprKind, Program, Repetitor, Span};

use crate::lines::Lines;
use crate::unit::Unit;
use crate::{Finding, Set, constant};
pub use layout::{Layout, Replacement};
pub use original::{Mended, Original};

#[derive(Clone, Debug, PartialEq)]
pub struct Fix {
    pub title: String,
    pub edits: Vec<Edit>,
}

/// It lies within one line. Only an edit at the start of the text may add a line.
#[derive(Clone, Debug, PartialEq)]
pub struct Edit {
    pub span: Span,
    pub text: String,
}

impl Edit {
    pub fn replace(span: Span, text: impl Into<String>) -> Self {
        Self { span, text: text.into() }
    }

    pub fn insert(at: u32, text: impl Into<String>) -> Self {
        Self::replace(Span { start: at, end: at }, text)
    }

    /// A part of the program, to be written again by an edit.
    pub(crate) fn copy(unit: &Unit, span: Span) -> Option<String> {
        String::from_utf8(unit.program.charset.to_text(span.of(unit.text)).into_owned()).ok()
    }
}

/// Whether a clause is the one instruction after THEN or ELSE.
pub(crate) fn is_branch(program: &Program, index: ClauseIndex) -> bool {
    let mut before = program.clauses[..index].iter().rev().map(|clause| &clause.kind);
    let before = before.find(|kind| !matches!(kind, ClauseKind::Label(_)));
    matches!(before, Some(ClauseKind::Then | ClauseKind::Else { .. }))
}

fn is_sigl(program: &Program, expr: &Expr) -> bool {
    matches!(&expr.kind, ExprKind::Variable(variable) if program.name(variable.name) == b"SIGL")
}

/// Whether SOURCELINE is asked for any line but that of an error or a call.
pub(crate) fn reads_own_text(unit: &Unit) -> bool {
    let calls = unit.builtin_calls().filter(|(_, builtin)| builtin.name == "SOURCELINE");
    calls.flat_map(|(call, _)| call.arguments.iter().flatten()).any(|it| !is_sigl(unit.program, it))
}

/// To an exec that reads its own code as data, every change is one of meaning. Such an exec asks
/// SOURCELINE for a line by its number, or for all lines without testing any. One that only shows
/// the line of an error, or picks help text out of its comments, keeps its fixes.
pub(crate) fn withhold_from_visible_source(unit: &Unit, findings: &mut [Finding]) {
    let calls = unit.builtin_calls().filter(|(_, builtin)| builtin.name == "SOURCELINE");
    let lines: Vec<&Expr> =
        calls.filter_map(|(call, _)| call.arguments.first()?.as_ref()).collect();
    if lines.is_empty() || findings.iter().all(|finding| finding.fix.is_none()) {
        return;
    }
    let number = |line| str::from_utf8(&constant::value(unit.program, line)?).ok()?.parse().ok();
    let numbers: Set<usize> = lines.into_iter().filter_map(number).collect();
    let reads_all = unit.clauses().any(|(index, _)| copies_every_line(unit.program, index));
    let lines = Lines::new(unit.text);
    let is_seen =
        |edit: &Edit| reads_all || numbers.contains(&lines.number(edit.span.start as usize));
    for finding in findings {
        finding.fix.take_if(|fix| fix.edits.iter().any(is_seen));
    }
}

/// Whether a clause starts a loop up to `SOURCELINE()` that has no test.
fn copies_every_line(program: &Program, index: ClauseIndex) -> bool {
    let Some((repeat, end)) = program.loop_at(index) else { return false };
    let mut counts_lines = false;
    for_each_call(&program.clauses[index], &mut |call, _| {
        counts_lines |= program.literal(call.name) == b"SOURCELINE" && call.arguments.is_empty();
    });
    let is_test =
        |kind: &ClauseKind| matches!(kind, ClauseKind::If { .. } | ClauseKind::When { .. });
    counts_lines
        && repeat.condition.is_none()
        && repeat.repetitor != Repetitor::Forever
        && !program.clauses[index..end].iter().any(|clause| is_test(&clause.kind))
}
