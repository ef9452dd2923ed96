//! Single-stepping: running a clause while TRACE watches.

use rexx_language::{ErrorCode, Result};
use rexx_syntax::Spelling;
use rexx_syntax::ast::{ClauseKind, Expr, Span};
use rexx_value::Value;

use super::debug::Resumption;
use super::{Interpreter, Step};
use crate::{Flow, Transfer};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Detail {
    Nothing,
    Results,
    Intermediates,
}

impl<'a> Interpreter<'a> {
    /// `previous` is the clause that this interpreter ran last.
    #[inline(never)]
    pub(super) fn run_traced(&mut self, index: usize, previous: Option<usize>) -> Flow<Step> {
        if self.machine.settings.trace.option == b'S' {
            return self.scan(index);
        }
        let clause = &self.script.program.clauses[index].kind;
        self.show_way_to(index, previous);
        loop {
            let loops = self.machine.settings.trace.interactive.then(|| self.loops.clone());
            let shown = self.show(index);
            let step = self.run_clause(index, clause);
            self.detail = Detail::Nothing;
            let step = step?;
            // A command may have been shown only once it had failed.
            let shown =
                shown || matches!(clause, ClauseKind::Command { .. }) && self.machine.tracer.shown;
            if !shown || self.pause_after(clause)? == Resumption::Next {
                return Ok(step);
            }
            self.loops = loops.unwrap_or_else(|| std::mem::take(&mut self.loops));
        }
    }

    /// Shows what control has passed without running: an ELSE, and lines that hold only comments.
    fn show_way_to(&mut self, index: usize, previous: Option<usize>) {
        let clauses = &self.script.program.clauses;
        if !self.machine.settings.trace.shows_clauses() {
            return;
        }
        let before = index.checked_sub(1);
        if let Some(before) =
            before.filter(|&before| matches!(clauses[before].kind, ClauseKind::Else { .. }))
        {
            self.show_source(before);
        } else if previous != before
            && (previous.is_some() || matches!(clauses[index].kind, ClauseKind::Label(_)))
        {
            return;
        }
        if !is_silent(&clauses[index].kind) {
            self.show_comments_before(index);
        }
    }

    fn show_comments_before(&mut self, index: usize) {
        let clauses = &self.script.program.clauses;
        let last = clauses[..index].iter().rposition(|clause| !is_blank(&clause.kind));
        let from = last.map_or(0, |last| self.with_comments(last).end);
        let (comments, source, clause) = (self.comments(), self.source(), &clauses[index]);
        let to = self.with_comments(index).start;
        let first = comments.partition_point(|comment| comment.start < from);
        for comment in comments[first..].iter().take_while(|comment| comment.end <= to) {
            let between = &source[comment.start as usize..clause.span.start as usize];
            let line = clause.line - between.iter().filter(|&&byte| byte == b'\n').count() as u32;
            self.show_text(index, line, *comment);
        }
    }

    /// Shows a clause if the setting asks for that, and decides how much more of it to show.
    pub(super) fn show(&mut self, index: usize) -> bool {
        let (clause, trace) =
            (&self.script.program.clauses[index].kind, self.machine.settings.trace);
        let wanted = match clause {
            ClauseKind::Label(_) => trace.shows_clauses() || trace.option == b'L',
            _ => trace.shows_clauses() && !is_silent(clause),
        };
        self.note_nesting(index);
        self.machine.tracer.shown = wanted && self.show_source(index);
        self.detail = match trace.option {
            b'R' if self.machine.tracer.shown => Detail::Results,
            b'I' if self.machine.tracer.shown => Detail::Intermediates,
            _ => Detail::Nothing,
        };
        self.machine.tracer.shown
    }

    fn show_source(&mut self, index: usize) -> bool {
        self.show_text(index, self.script.program.clauses[index].line, self.with_comments(index))
    }

    fn note_nesting(&mut self, index: usize) {
        let clauses = &self.script.program.clauses;
        let blocks = std::iter::successors(clauses[index].block, |&block| clauses[block].block);
        let closes_one = matches!(clauses[index].kind, ClauseKind::End);
        self.machine.tracer.nesting = blocks.count().saturating_sub(closes_one.into());
    }

    fn show_text(&mut self, index: usize, line: u32, span: Span) -> bool {
        self.note_nesting(index);
        let line = Some(line).filter(|_| self.script.interpreted.is_none());
        let source = self.source();
        self.machine.show_clause(line, &source[span.start as usize..span.end as usize])
    }

    fn source(&self) -> TracedText {
        match &self.script.interpreted {
            Some(text) => TracedText::String(text.text().to_vec()),
            None => TracedText::Exec(std::rc::Rc::clone(&self.machine.exec)),
        }
    }

    fn comments(&self) -> &'a [Span] {
        self.script
            .comments
            .get_or_init(|| Spelling::of(&self.source(), self.machine.dialect()).comments)
    }

    /// A clause's text, and the comments that only blanks part from it.
    fn with_comments(&self, index: usize) -> Span {
        let (comments, source) = (self.comments(), self.source());
        let touch = |end: u32, start: u32| {
            source[end as usize..start as usize].iter().all(|&byte| byte == b' ' || byte == b'\t')
        };
        let mut span = self.script.program.clauses[index].span;
        for comment in &comments[comments.partition_point(|comment| comment.start < span.end)..] {
            if !touch(span.end, comment.start) {
                break;
            }
            span.end = comment.end;
        }
        span
    }

    /// TRACE S shows the rest of the exec, and runs none of it.
    fn scan(&mut self, from: usize) -> Flow<Step> {
        let clauses = &self.script.program.clauses;
        let is_nested = self.script.interpreted.is_some()
            || !self.machine.activation.is_exec
            || from > 0
                && (clauses[from - 1].block.is_some()
                    || from > 1
                        && matches!(
                            clauses[from - 2].kind,
                            ClauseKind::Then | ClauseKind::Else { .. }
                        ));
        if is_nested {
            self.machine.change_trace(&Value::EMPTY)?;
            let detail = "TRACE S cannot be used inside another instruction or in a routine";
            return Err(ErrorCode::InvalidTrace.with(1, detail).into());
        }
        for (index, clause) in clauses.iter().enumerate().skip(from) {
            if !is_blank(&clause.kind) {
                self.show_comments_before(index);
                self.show_source(index);
            }
            if let ClauseKind::Invalid(error) = &clause.kind {
                self.enter(index);
                return Err(self.machine.fatal(&error.code.with(error.subcode, &error.message)));
            }
        }
        Err(Transfer::Exit(None).into())
    }

    /// Evaluates a whole expression of the clause.
    #[inline]
    pub(super) fn result_of(&mut self, expr: &Expr) -> Flow<Value> {
        let value = self.evaluate(expr)?;
        if self.detail == Detail::Results && expr.span.start < expr.span.end {
            self.machine.show_value(">>>", &value);
        }
        Ok(value)
    }

    /// Shows a value that an instruction delivers, such as a part of a parsed string.
    #[inline]
    pub(super) fn show_delivered(&mut self, marker: &str, value: &Value) {
        if self.detail != Detail::Nothing {
            self.machine.show_value(marker, value);
        }
    }

    #[inline]
    pub(super) fn show_intermediate(&mut self, marker: &str, value: &Value) {
        if self.detail == Detail::Intermediates {
            self.machine.show_value(marker, value);
        }
    }

    /// Runs a step that is no part of any expression in the source.
    pub(super) fn unseen<T>(&mut self, step: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let detail = std::mem::replace(&mut self.detail, Detail::Nothing);
        let result = step(self);
        self.detail = detail;
        result
    }
}

/// The parser adds these, so they have no text of their own.
fn is_blank(clause: &ClauseKind) -> bool {
    matches!(clause, ClauseKind::EndWhen { .. } | ClauseKind::NoOtherwise)
}

/// An ELSE runs only in order to skip its instruction.
fn is_silent(clause: &ClauseKind) -> bool {
    is_blank(clause) || matches!(clause, ClauseKind::Else { .. })
}

enum TracedText {
    Exec(std::rc::Rc<crate::exec::Exec>),
    String(Vec<u8>),
}

impl std::ops::Deref for TracedText {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        match self {
            Self::Exec(exec) => &exec.source,
            Self::String(text) => text,
        }
    }
}
