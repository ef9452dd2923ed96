//! Closes the instructions that have ended.

use super::{Blocks, LATER, Next, Open, Position, State, Test};
use crate::ast::{ClauseIndex, ClauseKind};

impl Blocks {
    /// Ends the instructions that `next` does not continue, and raises what its arrival makes an
    /// error. That all belongs before the labels, so a routine that starts there is unharmed.
    #[inline]
    pub(super) fn prepare(&mut self, place: Position, next: Next) {
        while let Some(&Open { index, state, reported }) = self.open.last() {
            match (state, next) {
                (State::WantsThen(_), Next::Then) | (State::MayHaveElse, Next::Else) => break,
                (State::WantsThen(test), _) => self.supply_then(test, reported),
                (State::InThen(_) | State::InElse, Next::Instruction) => break,
                (State::InThen(_) | State::InElse, _) => {
                    self.supply_branch(place, next, state, reported)
                }
                (State::MayHaveElse, _) => {
                    self.resolve_top(self.clauses.len());
                    self.complete();
                }
                (State::WantsFirstWhen | State::WantsWhen, Next::Instruction)
                | (State::WantsFirstWhen, Next::End)
                    if !reported =>
                {
                    self.when_expected(place, index, state);
                }
                _ => break,
            }
        }
        if !self.labels.is_empty() {
            for (place, name) in std::mem::take(&mut self.labels) {
                self.push(place, ClauseKind::Label(name));
            }
        }
    }

    /// An instruction has ended, and with it each branch that was waiting for one.
    #[inline]
    pub(super) fn complete(&mut self) {
        loop {
            match self.state() {
                Some(State::InThen(Test::If)) => return self.set_state(State::MayHaveElse),
                Some(State::InThen(Test::When)) => {
                    let arm_end =
                        self.push(self.last_place().after(), ClauseKind::EndWhen { end: LATER });
                    self.resolve_top(arm_end + 1);
                    return self.arm_ends.push(arm_end);
                }
                Some(State::InElse) => self.resolve_top(self.clauses.len()),
                _ => return,
            }
        }
    }

    /// Closes the innermost open instruction, whose clause gets `target` as its index.
    pub(super) fn resolve_top(&mut self, target: ClauseIndex) {
        let Some(Open { index, state, .. }) = self.open.pop() else {
            return;
        };
        self.resolve(index, target);
        if self.loops.last().is_some_and(|&(innermost, _)| innermost == index) {
            self.loops.pop();
        }
        if matches!(state, State::WantsWhen | State::InOtherwise) {
            while let Some(&arm_end) = self.arm_ends.last().filter(|&&arm_end| arm_end > index) {
                self.resolve(arm_end, target);
                self.arm_ends.pop();
            }
        }
    }

    fn resolve(&mut self, index: ClauseIndex, target: ClauseIndex) {
        if let ClauseKind::Do { end: slot, .. }
        | ClauseKind::Select { end: slot }
        | ClauseKind::EndWhen { end: slot }
        | ClauseKind::If { otherwise: slot, .. }
        | ClauseKind::When { otherwise: slot, .. }
        | ClauseKind::Else { after: slot } = &mut self.clauses[index].kind
        {
            *slot = target;
        }
    }
}
