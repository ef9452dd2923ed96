//! Reports a part of IF or SELECT that is missing or out of place, and carries on without it.

use rexx_language::ErrorCode;

use super::{Blocks, Next, Open, Position, State, Test};
use crate::ast::{ClauseIndex, SyntaxError};
use crate::parse::error::error;

impl Blocks {
    #[cold]
    pub(super) fn supply_then(&mut self, test: Test, reported: bool) {
        self.set_state(State::InThen(test));
        if reported {
            return;
        }
        // The error goes before the test, since it is raised whatever the condition's value.
        let place = self.last_place();
        let (subcode, keyword) = if test == Test::If { (1, "IF") } else { (2, "WHEN") };
        let error = error(
            ErrorCode::ThenExpected,
            subcode,
            place.span,
            format!("This {keyword} has no THEN"),
        );
        let index = self.clauses.len();
        self.invalid(
            place,
            error.with_hint(
                "Put THEN after the condition, or a comma if that goes on in the next line",
            ),
        );
        self.clauses.swap(index - 1, index);
        self.open.pop();
        self.open.push(Open { index, state: State::InThen(test), reported: true });
    }

    #[cold]
    pub(super) fn supply_branch(
        &mut self,
        place: Position,
        next: Next,
        state: State,
        reported: bool,
    ) {
        if !reported {
            let (keyword, offset) = if state == State::InElse { ("ELSE", 1) } else { ("THEN", 0) };
            let (code, subcode) = match next {
                Next::Then => (ErrorCode::UnexpectedThenOrElse, 1),
                Next::Else => (ErrorCode::UnexpectedThenOrElse, 2),
                Next::WhenOrOtherwise => (ErrorCode::UnexpectedWhen, 1),
                Next::End => (ErrorCode::UnexpectedEnd, 5 + offset),
                Next::Instruction | Next::EndOfProgram => (ErrorCode::IncompleteBlock, 3 + offset),
            };
            let error = error(
                code,
                subcode,
                self.last_place().span,
                format!("This {keyword} has no instruction after it"),
            );
            self.invalid(place, error.with_hint("To do nothing, write NOP"));
        }
        self.complete();
    }

    #[cold]
    pub(super) fn when_expected(&mut self, place: Position, select: ClauseIndex, state: State) {
        let (subcode, message, hint) = match state {
            State::WantsFirstWhen => {
                (1, "A SELECT must start with WHEN", "Put other instructions before the SELECT")
            }
            _ => (
                2,
                "Expected WHEN, OTHERWISE or END here",
                "A WHEN takes one instruction: put several between DO and END",
            ),
        };
        let error = error(ErrorCode::WhenExpected, subcode, place.span, message);
        self.invalid(
            place,
            error.with_related(self.clauses[select].span, "In this SELECT").with_hint(hint),
        );
        if let Some(open) = self.open.last_mut() {
            open.reported = true;
        }
    }

    /// Starts a WHEN or OTHERWISE, which puts its SELECT in `state`. Returns false if it is a stray.
    pub(super) fn begin_arm(&mut self, place: Position, state: State) -> bool {
        self.prepare(place, Next::WhenOrOtherwise);
        if let Some(open @ Open { state: State::WantsFirstWhen | State::WantsWhen, .. }) =
            self.open.last_mut()
        {
            let before =
                std::mem::replace(open, Open { index: open.index, state, reported: false });
            if (before.state, state) == (State::WantsFirstWhen, State::InOtherwise)
                && !before.reported
            {
                self.when_expected(place, before.index, before.state);
            }
            return true;
        }
        let error = match &self.stray_when {
            Some((block, first)) if Some(*block) == self.block => first.clone(),
            _ => self.stray_arm(place, state),
        };
        self.stray_when = self.block.map(|block| (block, error.clone()));
        self.invalid(place, error);
        false
    }

    fn stray_arm(&self, place: Position, state: State) -> Box<SyntaxError> {
        let (subcode, keyword) =
            if state == State::InOtherwise { (2, "OTHERWISE") } else { (1, "WHEN") };
        let stray = |fault| {
            error(ErrorCode::UnexpectedWhen, subcode, place.span, format!("This {keyword} {fault}"))
        };
        match self.open.last() {
            Some(Open { state: State::InOtherwise, .. }) => stray("follows the OTHERWISE")
                .with_hint("A SELECT has one OTHERWISE, after its last WHEN"),
            Some(open) => stray("is not directly inside a SELECT")
                .with_related(self.clauses[open.index].span, "This DO is still open")
                .with_hint("Close the DO with END, or add the SELECT"),
            None => stray("is not inside a SELECT")
                .with_hint("Add the SELECT, or look for an END too many before this"),
        }
    }
}
