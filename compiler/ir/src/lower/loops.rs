//! Lowering of loops: DO, END, LEAVE and ITERATE.

use rexx_abi::RuntimeFn;
use rexx_language::{Arithmetic, Comparison, Error, Relation};
use rexx_syntax::LoopState;
use rexx_syntax::ast::{ClauseIndex, Expr, Limit, Loop, LoopCondition, Repetitor, Variable};
use rexx_value::Value;
use rexx_value::compare::Test;

use super::builder::{Lowerer, Operand};
use super::{Point, Step};
use crate::ir::{BlockId, Op, Place, Terminator};

/// Where a loop keeps what its DO has evaluated. Loops at one depth use the same places.
struct State {
    limit: Option<Place>,
    step: Option<Place>,
    descending: Option<Place>,
    remaining: Option<Place>,
}

impl<'a> Lowerer<'a> {
    fn loop_at(&self, start: ClauseIndex) -> Option<(&'a Loop, ClauseIndex)> {
        self.plan.exec.program.loop_at(start)
    }

    fn place_of(&self, start: ClauseIndex, part: LoopState) -> Place {
        Place::Temporary(4 * self.plan.depth(start) + part as u32)
    }

    fn state(&self, start: ClauseIndex, repeat: &Loop) -> State {
        let place =
            |part| repeat.state().any(|kept| kept == part).then(|| self.place_of(start, part));
        State {
            limit: place(LoopState::Limit),
            step: place(LoopState::Step),
            descending: place(LoopState::Descending),
            remaining: place(LoopState::Remaining),
        }
    }

    /// The state of every loop that is active at `point`.
    pub(super) fn loop_state_at(&self, point: Point) -> Vec<Place> {
        let innermost = match point.step {
            Step::LoopHead => Some(point.clause),
            Step::Clause => self.plan.clauses().get(point.clause).and_then(|clause| clause.block),
        };
        let loops = self.plan.exec.program.active_loops(innermost, point.floor);
        loops
            .flat_map(|(start, repeat)| repeat.state().map(move |part| self.place_of(start, part)))
            .collect()
    }

    pub(super) fn start_loop(&mut self, repeat: &Loop) {
        let start = self.point.clause;
        let state = self.state(start, repeat);
        match &repeat.repetitor {
            Repetitor::Forever => {}
            Repetitor::Count(count) => {
                let count = self.repetitions(count, false);
                self.keep(state.remaining, count);
            }
            Repetitor::Controlled { variable, start, limits } => {
                let first = self.prefix(Arithmetic::Add, start);
                let evaluate = |(limit, expr): &(Limit, Expr)| match limit {
                    Limit::To => (state.limit, self.prefix(Arithmetic::Add, expr)),
                    Limit::By => (state.step, self.prefix(Arithmetic::Add, expr)),
                    Limit::For => (state.remaining, self.repetitions(expr, true)),
                };
                for (place, value) in limits.iter().map(evaluate).collect::<Vec<_>>() {
                    if place == state.step && state.descending.is_some() {
                        self.keep_direction(state.descending, value);
                    }
                    self.keep(place, value);
                }
                self.assign(variable, first);
            }
        }
        if !matches!(repeat.repetitor, Repetitor::Forever) {
            self.finish_clause(&self.plan.clauses()[start]);
        }
        self.go_to_head(start);
    }

    fn keep_direction(&mut self, place: Option<Place>, step: Operand) {
        let zero = self.constant(Value::ZERO);
        let negative = self.value(
            Op::Compare(Comparison { relation: Relation::Less, strict: false }),
            &[step.value, zero.value],
        );
        let descending = Operand { value: self.value(Op::Boolean, &[negative]), owned: false };
        self.keep(place, descending);
    }

    fn repetitions(&mut self, count: &Expr, after_for: bool) -> Operand {
        let operands = [self.expression(count), self.constant(after_for)];
        self.operate(Op::runtime(RuntimeFn::Repetitions), &operands)
    }

    fn keep(&mut self, place: Option<Place>, value: Operand) {
        self.apply(Op::Store(place.expect("the loop has this phrase")), &[value]);
    }

    fn go_to_head(&mut self, start: ClauseIndex) {
        let head = self.block_for(Point { clause: start, step: Step::LoopHead, ..self.point });
        self.finish(Terminator::jump(head));
    }

    fn after_loop(&mut self, end: ClauseIndex) -> BlockId {
        self.block_at(self.plan.exec.program.after_block(end))
    }

    /// The tests before each pass.
    pub(super) fn loop_head(&mut self) {
        let start = self.point.clause;
        let (repeat, end) = self.loop_at(start).expect("only a loop has a head");
        let (state, done) = (self.state(start, repeat), self.after_loop(end));
        if let (Some(limit), Repetitor::Controlled { variable, .. }) =
            (state.limit, &repeat.repetitor)
        {
            self.test_limit(variable, limit, state.descending, done);
        }
        if let Some(place) = state.remaining {
            let operands = [self.operate(Op::Load(place), &[]), self.constant(Value::ZERO)];
            let spent = self.operate(Op::CompareWords(Relation::LessOrEqual), &operands);
            self.leave_if(spent.value, true, done);
            let count = self.operate(Op::Load(place), &[]);
            let count = self.operate(Op::CountDown, &[count]);
            self.keep(Some(place), count);
            self.checkpoint();
        }
        if let Some(LoopCondition::While(condition)) = &repeat.condition {
            self.test_condition(condition, Test::While, done);
        }
        self.go_to(start + 1);
    }

    fn test_limit(
        &mut self,
        variable: &Variable,
        limit: Place,
        descending: Option<Place>,
        done: BlockId,
    ) {
        let within = self.new_block();
        let compare = |lowerer: &mut Self, relation| {
            let operands = [lowerer.read(variable), lowerer.operate(Op::Load(limit), &[])];
            let flag = lowerer
                .operate(Op::Compare(Comparison { relation, strict: false }), &operands)
                .value;
            lowerer.finish(Terminator::branch(flag, done, within));
        };
        if let Some(descending) = descending {
            let downwards = self.aside(|lowerer| compare(lowerer, Relation::Less));
            let operands = [self.operate(Op::Load(descending), &[]), self.constant(Value::ONE)];
            let flag = self.operate(Op::CompareWords(Relation::Equal), &operands).value;
            self.leave_if(flag, true, downwards);
        }
        compare(self, Relation::Greater);
        self.block = within;
    }

    fn test_condition(&mut self, condition: &Expr, test: Test, done: BlockId) {
        self.start_clause(&self.plan.clauses()[self.site]);
        let flag = self.test(condition, test);
        self.branch_after_clause(flag, test == Test::Until, done);
    }

    pub(super) fn end(&mut self) {
        let end = self.point.clause;
        let Some(start) =
            self.plan.clauses()[end].block.filter(|&start| Some(start) != self.point.floor)
        else {
            return self.raise(&Error::inactive_end());
        };
        let Some((repeat, _)) = self.loop_at(start) else { return self.go_to(end + 1) };
        self.site = start;
        if let Some(LoopCondition::Until(condition)) = &repeat.condition {
            let done = self.after_loop(end);
            self.test_condition(condition, Test::Until, done);
        }
        self.poll();
        if let Repetitor::Controlled { variable, .. } = &repeat.repetitor {
            self.checkpoint();
            let current = self.read(variable);
            let step = match self.state(start, repeat).step {
                Some(place) => self.operate(Op::Load(place), &[]),
                None => self.constant(Value::ONE),
            };
            let next = self.operate(Op::Arithmetic(Arithmetic::Add), &[current, step]);
            self.assign(variable, next);
        }
        self.go_to_head(start);
    }

    /// The END of the loop that starts at `target`, if that loop is active.
    fn active_end(&self, target: Option<ClauseIndex>) -> Option<ClauseIndex> {
        Some(self.loop_at(target.filter(|&start| Some(start) > self.point.floor)?)?.1)
    }

    pub(super) fn leave(&mut self, target: Option<ClauseIndex>) {
        match self.active_end(target) {
            Some(end) => self.go_to(self.plan.exec.program.after_block(end)),
            None => self.raise(&Error::no_loop("LEAVE")),
        }
    }

    pub(super) fn iterate(&mut self, target: Option<ClauseIndex>) {
        match self.active_end(target) {
            Some(end) => self.go_to(end),
            None => self.raise(&Error::no_loop("ITERATE")),
        }
    }
}
