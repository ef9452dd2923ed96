//! A program of one line, with no variables, for stateful functions to call on.

use rexx_builtins::{Arguments, Caller, Clock, Context, TrappedCondition};
use rexx_language::{Condition, Dialect, Error, Result};
use rexx_system::{DataStack, Streams};
use rexx_value::Value;

pub struct Program {
    pub context: Context,
    arguments: [Option<Value>; 3],
    clock: Clock,
    random_state: Option<u64>,
    data_stack: DataStack,
    streams: Streams,
}

impl Program {
    pub fn new() -> Self {
        Self {
            context: Context::new(Dialect::Tso),
            arguments: [Some("a".into()), None, Some("b".into())],
            clock: Clock { instant: Some(1_006_257_600_000_000), ..Clock::default() },
            random_state: None,
            data_stack: DataStack::default(),
            streams: Streams::default(),
        }
    }
}

impl Caller for Program {
    fn context(&mut self) -> &mut Context {
        &mut self.context
    }

    fn arguments(&self) -> &Arguments {
        &self.arguments
    }

    fn environment(&self) -> Value {
        "TSO".into()
    }

    fn trapped_condition(&self) -> Option<TrappedCondition> {
        None
    }

    fn source_lines(&mut self) -> usize {
        1
    }

    fn source_line(&mut self, _: usize) -> Value {
        "nop".into()
    }

    fn trace(&mut self, _: Option<&Value>) -> Result<Value> {
        Ok("N".into())
    }

    fn variable(&mut self, name: &Value, _: Option<&Value>) -> Result<Result<Value, Value>> {
        name.to_upper().map(Err)
    }

    fn clock(&mut self) -> &mut Clock {
        &mut self.clock
    }

    fn random_state(&mut self) -> &mut Option<u64> {
        &mut self.random_state
    }

    fn data_stack(&mut self) -> &mut DataStack {
        &mut self.data_stack
    }

    fn streams(&mut self) -> &mut Streams {
        &mut self.streams
    }

    fn not_ready(&mut self, stream: &Value) -> Result<()> {
        Err(Error::trapped(Condition::NotReady, &stream.text()))
    }
}
