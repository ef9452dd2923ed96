//! What stateful functions may ask of the running program.

use rexx_language::{Condition, Result, TrapAction};
use rexx_system::{DataStack, Streams};
use rexx_value::Value;

use crate::{Arguments, Context};

pub trait Caller {
    fn context(&mut self) -> &mut Context;

    /// Those of the routine that is running.
    fn arguments(&self) -> &Arguments;

    fn environment(&self) -> Value;

    /// What ADDRESS ... WITH has given channel 0, 1 or 2 of that environment, in ANSI's words.
    fn connection(&self, _channel: usize) -> Value {
        Value::EMPTY
    }

    /// The value of a symbol such as `.RS`, if it has one.
    fn reserved(&self, _symbol: &[u8]) -> Option<Value> {
        None
    }

    fn trapped_condition(&self) -> Option<TrappedCondition>;

    /// The number of source lines of the exec that is running.
    fn source_lines(&mut self) -> usize;

    /// `number` is from 1 to [`Self::source_lines`].
    fn source_line(&mut self, number: usize) -> Value;

    /// Returns the setting, then applies `change`, if any. A bad setting is error 24.
    fn trace(&mut self, change: Option<&Value>) -> Result<Value>;

    /// Returns the value of the symbol `name`, in any case and with its tail still to be
    /// substituted, then assigns `new`, if any. Without a value, it gives `Err` with the derived
    /// name. `name` must be a symbol that is not a constant.
    fn variable(&mut self, name: &Value, new: Option<&Value>) -> Result<Result<Value, Value>>;

    /// The simple variable that has just this name, if the program has used it.
    fn known_variable(&mut self, _name: &Value) -> Option<&mut Option<Value>> {
        None
    }

    /// It is saved across calls, and `instant` is cleared for each clause.
    fn clock(&mut self) -> &mut Clock;

    /// The state of RANDOM's generator, which is `None` until it is first used.
    fn random_state(&mut self) -> &mut Option<u64>;

    fn data_stack(&mut self) -> &mut DataStack;

    fn streams(&mut self) -> &mut Streams;
    /// The stream may be the file of an exec.
    fn will_write(&mut self, _stream: &Value) {}

    /// Raises NOTREADY for a stream. An `Err` must be passed on; otherwise the function goes on.
    fn not_ready(&mut self, stream: &Value) -> Result<()>;

    /// Whether a read that a signal has cut short is to go on.
    fn resumes_reading(&mut self) -> bool {
        true
    }

    /// What an application that embeds the program says, if it answers in place of the system.
    fn ask(&mut self, _question: Question) -> Result<Option<Value>> {
        Ok(None)
    }
}

#[derive(Clone, Copy)]
pub enum Question<'a> {
    LineSize,
    UserId,
    Variable(&'a [u8]),
    /// Any answer means that the environment variable has been set.
    SetVariable(&'a [u8], &'a [u8]),
    /// Makes the queue of this name the data stack. The answer is the name of the one that was.
    SwitchQueue(&'a [u8]),
}

/// Times in microseconds since 1970 UTC.
#[derive(Clone, Copy, Debug, Default)]
pub struct Clock {
    /// The time of this clause, once DATE or TIME has asked for it.
    pub instant: Option<i64>,
    /// When the elapsed-time clock was started or last reset.
    pub elapsed_since: Option<i64>,
    /// What that was when this clause began, so that the whole clause gets one reading.
    pub clause_elapsed_since: Option<i64>,
}

/// What CONDITION reports.
#[derive(Clone, Debug)]
pub struct TrappedCondition {
    pub condition: Condition,
    pub action: TrapAction,
    pub description: Value,
    /// For SYNTAX: the error's number and subcode.
    pub error: Option<(u8, u8)>,
    /// The trap's state now: `ON`, `OFF` or `DELAY`.
    pub state: &'static str,
}
