//! The adapter through which built-in functions see the machine.

use rexx_builtins::{Arguments, Caller, Clock, Context, Question, TrappedCondition};
use rexx_language::{Condition, Result};
use rexx_system::{DataStack, Streams};
use rexx_value::Value;

use crate::Machine;

impl Caller for Machine {
    fn context(&mut self) -> &mut Context {
        &mut self.context
    }

    fn arguments(&self) -> &Arguments {
        self.activation.arguments()
    }

    fn environment(&self) -> Value {
        self.settings.addresses.current.name.clone()
    }

    fn connection(&self, channel: usize) -> Value {
        self.settings.addresses.current.describe(channel)
    }

    fn reserved(&self, symbol: &[u8]) -> Option<Value> {
        self.reserved_value(symbol)
    }

    fn trapped_condition(&self) -> Option<TrappedCondition> {
        self.current_condition()
    }

    fn source_lines(&mut self) -> usize {
        self.exec.line_count()
    }

    fn source_line(&mut self, number: usize) -> Value {
        Value::new(self.exec.line(number))
    }

    fn trace(&mut self, change: Option<&Value>) -> Result<Value> {
        let before = self.trace_name();
        change.map_or(Ok(()), |request| self.change_trace(request))?;
        Ok(before)
    }

    fn variable(&mut self, name: &Value, new: Option<&Value>) -> Result<Result<Value, Value>> {
        self.variables.make_room()?;
        let reference = self.variables.resolve(name)?;
        let old = self.variables.fetch(&reference)?;
        if let Some(new) = new {
            self.variables.store(&reference, new.clone())?;
        }
        Ok(old)
    }

    fn known_variable(&mut self, name: &Value) -> Option<&mut Option<Value>> {
        let slot = self.variables.known_simple(name)?;
        Some(self.variables.get(slot))
    }

    fn clock(&mut self) -> &mut Clock {
        &mut self.settings_mut().clock
    }

    fn random_state(&mut self) -> &mut Option<u64> {
        &mut self.random_state
    }

    fn data_stack(&mut self) -> &mut DataStack {
        &mut self.data_stack
    }

    #[inline]
    fn will_write(&mut self, stream: &Value) {
        self.note_written(stream);
    }

    fn streams(&mut self) -> &mut Streams {
        &mut self.streams
    }

    fn not_ready(&mut self, stream: &Value) -> Result<()> {
        self.raise(Condition::NotReady, &self.string_of_text(stream.clone())?)
    }

    fn resumes_reading(&mut self) -> bool {
        self.read_goes_on()
    }

    fn ask(&mut self, question: Question) -> Result<Option<Value>> {
        if matches!(question, Question::SetVariable(..)) {
            self.note_outside_change();
        }
        self.ask_hosts(|host, machine| host.answer(machine, question))
    }
}
