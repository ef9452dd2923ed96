//! Matches IF, DO and SELECT with their other parts, and fills in the clause indexes.

mod closing;
mod recovery;

use rexx_language::{ErrorCode, Quoted};

use super::error::{Parsed, error};
use super::unclosed::Unclosed;
use crate::ast::{Clause, ClauseIndex, ClauseKind, Expr, LiteralId, Loop, Span, SyntaxError};

/// Bounds the search that LEAVE and ITERATE make for their loop.
const MAX_LOOP_DEPTH: usize = 10_000;

/// A clause index that is not known yet.
const LATER: ClauseIndex = ClauseIndex::MAX;

#[derive(Clone, Copy)]
pub(super) struct Position {
    pub span: Span,
    pub line: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Test {
    If,
    When,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum LoopName {
    None,
    Named(LiteralId),
    /// The DO is invalid, so any name will do.
    Unknown,
}

/// An instruction that has begun, and the clause whose index it has yet to fill in.
#[derive(Clone, Copy)]
struct Open {
    index: ClauseIndex,
    state: State,
    /// It has caused an error already, so what is odd about its other parts is no news.
    reported: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    WantsThen(Test),
    InThen(Test),
    MayHaveElse,
    InElse,
    Do(LoopName),
    WantsFirstWhen,
    WantsWhen,
    InOtherwise,
}

/// What kind of clause comes next.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Next {
    Instruction,
    Then,
    Else,
    WhenOrOtherwise,
    End,
    EndOfProgram,
}

#[derive(Default)]
pub(super) struct Blocks {
    clauses: Vec<Clause>,
    open: Vec<Open>,
    block: Option<ClauseIndex>,
    loops: Vec<(ClauseIndex, LoopName)>,
    /// The `EndWhen` clauses of the open SELECTs.
    arm_ends: Vec<ClauseIndex>,
    /// Held back until the next clause shows which instructions ended before them.
    labels: Vec<(Position, LiteralId)>,
    /// The block in which a WHEN last strayed, and the error that its fellows share.
    stray_when: Option<(ClauseIndex, Box<SyntaxError>)>,
    /// The unclosed comment that has swallowed the rest of the program.
    cut_short: Option<Box<SyntaxError>>,
}

impl Blocks {
    pub fn label(&mut self, place: Position, name: LiteralId) {
        self.labels.push((place, name));
    }

    pub fn instruction(&mut self, place: Position, mut kind: ClauseKind) {
        self.prepare(place, Next::Instruction);
        if let ClauseKind::Leave { name, target } | ClauseKind::Iterate { name, target } = &mut kind
        {
            let mut loops = self.loops.iter().rev().take(MAX_LOOP_DEPTH);
            let found = loops.find(|(_, known)| name.is_none_or(|name| known.accepts(name)));
            *target = found.map(|&(index, _)| index);
        }
        self.push(place, kind);
        self.complete();
    }

    pub fn failed_instruction(&mut self, place: Position, failure: Vec<ClauseKind>) {
        self.prepare(place, Next::Instruction);
        self.push_all(place, failure);
        self.complete();
    }

    pub fn test(
        &mut self,
        place: Position,
        test: Test,
        condition: Expr,
        mut failure: Vec<ClauseKind>,
    ) {
        let mut reported = !failure.is_empty();
        let test = match test {
            Test::If => {
                self.prepare(place, Next::Instruction);
                Test::If
            }
            Test::When if self.begin_arm(place, State::WantsWhen) => Test::When,
            // The rest of a stray WHEN has the shape of an IF.
            Test::When => {
                reported = true;
                failure.clear();
                Test::If
            }
        };
        self.push_all(place, failure);
        let kind = match test {
            Test::If => ClauseKind::If { condition, otherwise: LATER },
            Test::When => ClauseKind::When { condition, otherwise: LATER },
        };
        self.begin(place, kind, State::WantsThen(test), reported);
    }

    pub fn then(&mut self, place: Position) {
        self.prepare(place, Next::Then);
        if let Some(State::WantsThen(test)) = self.state() {
            self.set_state(State::InThen(test));
            self.push(place, ClauseKind::Then);
        } else {
            let error = error(
                ErrorCode::UnexpectedThenOrElse,
                1,
                place.span,
                "This THEN has no IF or WHEN before it",
            );
            self.invalid(
                place,
                error.with_hint(
                    "If the condition takes several lines, end each but the last with a comma",
                ),
            );
        }
    }

    pub fn else_(&mut self, place: Position) {
        self.prepare(place, Next::Else);
        if self.state() == Some(State::MayHaveElse) {
            self.resolve_top(self.clauses.len() + 1);
            self.begin(place, ClauseKind::Else { after: LATER }, State::InElse, false);
        } else {
            let error = error(
                ErrorCode::UnexpectedThenOrElse,
                2,
                place.span,
                "This ELSE has no IF ... THEN before it",
            );
            self.invalid(place, error.with_hint("THEN takes one instruction: put several between DO and END, and the END before the ELSE"));
        }
    }

    pub fn otherwise(&mut self, place: Position) {
        if self.begin_arm(place, State::InOtherwise) {
            self.push(place, ClauseKind::Otherwise);
        }
    }

    pub fn do_(
        &mut self,
        place: Position,
        name: LoopName,
        repeat: Option<Box<Loop>>,
        failure: Vec<ClauseKind>,
    ) {
        self.prepare(place, Next::Instruction);
        self.push_all(place, failure);
        if repeat.is_some() {
            if self.loops.len() == MAX_LOOP_DEPTH {
                let message = format!("Loops are nested more than {MAX_LOOP_DEPTH} deep");
                self.invalid(
                    place,
                    error(ErrorCode::ControlStackFull, 1, place.span, message)
                        .with_hint("Move the inner loops into a routine"),
                );
            }
            self.loops.push((self.clauses.len(), name));
        }
        self.block =
            Some(self.begin(place, ClauseKind::Do { repeat, end: LATER }, State::Do(name), false));
    }

    pub fn select(&mut self, place: Position, failure: Option<Box<SyntaxError>>) {
        self.prepare(place, Next::Instruction);
        let reported = failure.is_some();
        self.push_all(place, failure.map(ClauseKind::Invalid));
        self.block = Some(self.begin(
            place,
            ClauseKind::Select { end: LATER },
            State::WantsFirstWhen,
            reported,
        ));
    }

    pub fn end(
        &mut self,
        place: Position,
        name: Parsed<Option<LiteralId>>,
        literals: &[Box<[u8]>],
    ) {
        self.prepare(place, Next::End);
        let Some(&Open { index, state, .. }) = self.open.last() else {
            let error = error(
                ErrorCode::UnexpectedEnd,
                1,
                place.span,
                "This END has no DO or SELECT before it",
            );
            return self.invalid(
                place,
                error.with_hint("Remove it, or add the DO that it is meant to close"),
            );
        };
        if matches!(state, State::WantsFirstWhen | State::WantsWhen) {
            self.push(place, ClauseKind::NoOtherwise);
        }
        let kind = match (name, state) {
            (Ok(None), _) => ClauseKind::End,
            (Ok(Some(name)), State::Do(known)) if known.accepts(name) => ClauseKind::End,
            (Ok(Some(name)), _) => {
                let (subcode, block) = match state {
                    State::Do(LoopName::Named(_)) => (2, "a loop over another variable"),
                    State::Do(_) => (3, "a DO that has no control variable"),
                    _ => (4, "a SELECT"),
                };
                let message = format!(
                    "This END names {}, but closes {block}",
                    Quoted(&literals[name.0 as usize])
                );
                ClauseKind::Invalid(
                    error(ErrorCode::UnexpectedEnd, subcode, place.span, message)
                        .with_related(self.clauses[index].span, "It closes this block")
                        .with_hint(
                            "Correct the name, or look for an END too few or too many in between",
                        ),
                )
            }
            (Err(error), _) => ClauseKind::Invalid(error),
        };
        let end = self.push(place, kind);
        self.resolve_top(end);
        self.block = self.clauses[index].block;
        self.complete();
    }

    pub fn cut_short_by(&mut self, comment: Box<SyntaxError>) {
        self.cut_short = Some(comment);
    }

    pub fn finish(mut self) -> (Vec<Clause>, Option<Unclosed>) {
        if self.open.is_empty() && self.labels.is_empty() {
            return (self.clauses, None);
        }
        let last = self.labels.last().map_or_else(|| self.last_place(), |&(place, _)| place);
        self.prepare(last, Next::EndOfProgram);
        if self.open.is_empty() {
            return (self.clauses, None);
        }
        let blocks = self.open.iter().filter(|open| !open.state.is_branch());
        let blocks: Vec<ClauseIndex> = blocks.map(|open| open.index).collect();
        // A routine that starts inside an unclosed block may run off the end of the program.
        let has_label = self.clauses[blocks[0]..]
            .iter()
            .any(|clause| matches!(clause.kind, ClauseKind::Label(_)));
        let run_off = has_label.then(|| self.push(last.after(), ClauseKind::Exit(None)));
        let end = self.push(last, ClauseKind::Exit(None));
        while !self.open.is_empty() {
            self.resolve_top(end);
        }
        (self.clauses, Some(Unclosed { blocks, run_off, end, comment: self.cut_short }))
    }

    fn state(&self) -> Option<State> {
        self.open.last().map(|open| open.state)
    }

    fn set_state(&mut self, state: State) {
        if let Some(open) = self.open.last_mut() {
            open.state = state;
        }
    }

    fn begin(
        &mut self,
        place: Position,
        kind: ClauseKind,
        state: State,
        reported: bool,
    ) -> ClauseIndex {
        let index = self.push(place, kind);
        self.open.push(Open { index, state, reported });
        index
    }

    fn last_place(&self) -> Position {
        let Clause { span, line, .. } = self.clauses[self.clauses.len() - 1];
        Position { span, line }
    }

    fn invalid(&mut self, place: Position, error: Box<SyntaxError>) {
        self.push(place, ClauseKind::Invalid(error));
    }

    fn push_all(&mut self, place: Position, kinds: impl IntoIterator<Item = ClauseKind>) {
        for kind in kinds {
            self.push(place, kind);
        }
    }

    fn push(&mut self, Position { span, line }: Position, kind: ClauseKind) -> ClauseIndex {
        self.clauses.push(Clause { kind, span, line, block: self.block });
        self.clauses.len() - 1
    }
}

impl Position {
    /// For a clause that has no text.
    fn after(self) -> Self {
        Self { span: Span { start: self.span.end, end: self.span.end }, line: self.line }
    }
}

impl LoopName {
    fn accepts(self, name: LiteralId) -> bool {
        self == Self::Unknown || self == Self::Named(name)
    }
}

impl State {
    fn is_branch(self) -> bool {
        matches!(self, Self::WantsThen(_) | Self::InThen(_) | Self::MayHaveElse | Self::InElse)
    }
}
