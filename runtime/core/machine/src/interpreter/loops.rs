//! The interpreter's stack of active loops: DO, END, LEAVE and ITERATE.

use rexx_language::{Error, Result, Space};
use rexx_syntax::LoopState;
use rexx_syntax::ast::{ClauseKind, Limit, Loop, LoopCondition, Repetitor};
use rexx_value::compare::{self, Test};
use rexx_value::number::fast_path;
use rexx_value::{Value, number};

use super::Interpreter;
use crate::Flow;

#[derive(Clone)]
pub(super) struct ActiveLoop {
    /// Its DO and END clauses.
    start: usize,
    end: usize,
    limit: Option<Value>,
    step: Value,
    descending: bool,
    remaining: Option<i64>,
}

impl ActiveLoop {
    fn new(start: usize, end: usize) -> Self {
        Self { start, end, limit: None, step: Value::ONE, descending: false, remaining: None }
    }
}

impl Interpreter<'_> {
    /// Takes over the loops that compiled code had active at a clause.
    pub(super) fn take_loops(&mut self, clause: usize) {
        let program = &self.script.program;
        let block = program.clauses.get(clause).and_then(|clause| clause.block);
        for (start, repeat) in program.active_loops(block, self.floor) {
            let mut state = ActiveLoop::new(start, program.loop_at(start).map_or(0, |its| its.1));
            for part in repeat.state() {
                let value = self.machine.carried.pop().flatten().unwrap_or_default();
                match part {
                    LoopState::Limit => state.limit = Some(value),
                    LoopState::Step => state.step = value,
                    LoopState::Descending => state.descending = value == Value::ONE,
                    LoopState::Remaining => state.remaining = value.as_small_whole(),
                }
            }
            self.loops.push(state);
        }
        self.loops.reverse();
    }

    /// The reverse of [`Self::take_loops`].
    pub(super) fn carry_loops(&mut self) {
        for state in &self.loops {
            let repeat = self.script.program.loop_at(state.start).map(|(repeat, _)| repeat);
            let parts: Vec<_> = repeat.into_iter().flat_map(Loop::state).collect();
            self.machine.carried.extend(parts.into_iter().rev().map(|part| match part {
                LoopState::Limit => state.limit.clone(),
                LoopState::Step => Some(state.step.clone()),
                LoopState::Descending => Some(state.descending.into()),
                LoopState::Remaining => state.remaining.map(Value::from),
            }));
        }
    }

    pub(super) fn start_loop(&mut self, start: usize, repeat: &Loop, end: usize) -> Flow<usize> {
        let mut state = ActiveLoop::new(start, end);
        let mut current = Value::ZERO;
        match &repeat.repetitor {
            Repetitor::Forever => {}
            Repetitor::Count(count) => {
                let count = self.result_of(count)?;
                state.remaining = Some(self.machine.repetitions(&count, false)?);
            }
            Repetitor::Controlled { variable, start, limits } => {
                let first = self.result_of(start)?;
                current = self.rounded(&first)?;
                for (limit, expr) in limits {
                    let value = self.result_of(expr)?;
                    match limit {
                        Limit::To => state.limit = Some(self.rounded(&value)?),
                        Limit::By => state.step = self.rounded(&value)?,
                        Limit::For => {
                            state.remaining = Some(self.machine.repetitions(&value, true)?)
                        }
                    }
                }
                state.descending =
                    compare::normal(Space, self.machine.numeric(), &state.step, &Value::ZERO)?
                        .is_lt();
                self.unseen(|this| this.assign(variable, current.clone()))?;
            }
        }
        if !self.machine.waiting.is_empty() {
            // A trap runs before the first tests, and may change the variable.
            self.machine.poll()?;
            if let Repetitor::Controlled { variable, .. } = &repeat.repetitor {
                current = self.unseen(|this| this.read(variable))?;
            }
        }
        self.loops.push(state);
        self.begin_pass(repeat, &current)
    }

    fn rounded(&self, value: &Value) -> Result<Value> {
        number::add(self.machine.numeric(), &Value::ZERO, value)
    }

    fn innermost(&mut self) -> &mut ActiveLoop {
        self.loops.last_mut().expect("a loop is active")
    }

    /// The tests at the top of the innermost loop.
    fn begin_pass(&mut self, repeat: &Loop, current: &Value) -> Flow<usize> {
        let (context, state) =
            (&self.machine.context, self.loops.last_mut().expect("a loop is active"));
        let start = state.start;
        if let Some(limit) = &state.limit {
            let order = match fast_path::compare_alike(context.limits(), current, limit) {
                Some(order) => order,
                None => compare::normal(Space, context.numeric(), current, limit)?,
            };
            if if state.descending { order.is_lt() } else { order.is_gt() } {
                return Ok(self.finish());
            }
        }
        match &mut state.remaining {
            Some(0) => return Ok(self.finish()),
            Some(remaining) => *remaining -= 1,
            None => {}
        }
        match &repeat.condition {
            Some(LoopCondition::While(condition)) if !self.test(condition, Test::While)? => {
                Ok(self.finish())
            }
            _ => Ok(start + 1),
        }
    }

    /// Ends the innermost loop.
    fn finish(&mut self) -> usize {
        let end = self.innermost().end;
        self.loops.pop();
        self.script.program.after_block(end)
    }

    pub(super) fn end(&mut self, index: usize) -> Flow<usize> {
        let clauses = &self.script.program.clauses;
        let start = clauses[index]
            .block
            .filter(|&start| Some(start) != self.floor)
            .ok_or_else(Error::inactive_end)?;
        let ClauseKind::Do { repeat: Some(repeat), .. } = &clauses[start].kind else {
            return Ok(index + 1);
        };
        self.enter(start);
        if self.machine.is_tracing() {
            self.show(start);
        }
        if let Some(LoopCondition::Until(condition)) = &repeat.condition {
            if self.test(condition, Test::Until)? {
                return Ok(self.finish());
            }
        }
        let mut current = Value::ZERO;
        if let Repetitor::Controlled { variable, .. } = &repeat.repetitor {
            current = self.unseen(|this| {
                let (old, step) = (this.read(variable)?, this.innermost().step.clone());
                let next = match fast_path::add_alike(this.machine.context.limits(), &old, &step, 1)
                {
                    Some(next) => next,
                    None => number::add(this.machine.numeric(), &old, &step)?,
                };
                this.assign(variable, next.clone()).map(|()| next)
            })?;
        }
        self.begin_pass(repeat, &current)
    }

    pub(super) fn leave(&mut self, target: Option<usize>) -> Result<usize> {
        self.unwind_to(target, "LEAVE")?;
        Ok(self.finish())
    }

    pub(super) fn iterate(&mut self, target: Option<usize>) -> Result<usize> {
        self.unwind_to(target, "ITERATE")?;
        Ok(self.innermost().end)
    }

    fn unwind_to(&mut self, target: Option<usize>, keyword: &str) -> Result<()> {
        let depth = self
            .loops
            .iter()
            .rposition(|state| Some(state.start) == target)
            .ok_or_else(|| Error::no_loop(keyword))?;
        self.loops.truncate(depth + 1);
        Ok(())
    }
}
