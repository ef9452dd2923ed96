//! Tries a call on the built-in function itself, so that the checker has no rules of its own
//! about arguments.

use rexx_builtins::{
    Arguments, Builtin, Caller, Clock, Context, Effect, Implementation, TrappedCondition, dbcs,
};
use rexx_language::{Cause, ErrorCode, Result};
use rexx_syntax::ast::{Call, Program};
use rexx_system::{DataStack, Streams};
use rexx_value::{Value, number};

use crate::constant;
use crate::unit::Unit;

/// Longer strings and greater counts are taken as unknown, so that no result is huge.
const MODEST: usize = 1000;

/// Stands for an unknown argument. It is a good string, number, position, length and pad.
const STAND_IN: &str = "1";

/// Why a call must fail.
#[derive(PartialEq)]
pub struct Refusal {
    pub detail: String,
    /// The index of the argument at fault, if one is.
    pub argument: Option<usize>,
}

/// A program that has nothing, and in which nothing lasts.
pub struct Probe {
    context: Context,
    clock: Clock,
    random_state: Option<u64>,
    data_stack: DataStack,
    streams: Streams,
}

impl Probe {
    pub fn new(unit: &Unit) -> Self {
        /// In 2024, a leap year, so that day 366 is a date.
        const INSTANT: i64 = 1_720_000_000_000_000;
        let mut context = Context::new(unit.dialect);
        (context.charset, context.etmode) = (unit.program.charset, unit.has_etmode());
        Self {
            context,
            clock: Clock { instant: Some(INSTANT), ..Clock::default() },
            random_state: Some(0),
            data_stack: DataStack::default(),
            streams: Streams::default(),
        }
    }

    /// The error that a call raises whatever its other arguments are, at each of `precisions`.
    pub fn refusal(
        &mut self,
        program: &Program,
        call: &Call,
        builtin: &Builtin,
        precisions: &[u32],
    ) -> Option<Refusal> {
        builtin.check_arguments(call.arguments.iter().map(Option::is_some)).ok()?;
        let (mut arguments, mut unknown) = (Vec::new(), Vec::new());
        for (index, argument) in call.arguments.iter().enumerate() {
            arguments.push(argument.as_ref().map(|expr| {
                let known = constant::value(program, expr).map(|text| Value::new(&text));
                // Under OPTIONS EXMODE, a string with shifts has fewer characters than bytes.
                let known = known.filter(|value| !dbcs::has_shifts(value));
                known.filter(|value| self.is_modest(builtin, index, value)).unwrap_or_else(|| {
                    unknown.push(index);
                    STAND_IN.into()
                })
            }));
        }
        if unknown.len() == arguments.len() || acts_outside(builtin, &arguments) {
            return None;
        }
        let mut outcomes = precisions.iter().map(|&digits| self.call(builtin, &arguments, digits));
        let refusal = outcomes.next()??;
        let is_certain =
            refusal.argument.map_or(unknown.is_empty(), |index| !unknown.contains(&index));
        (is_certain && outcomes.all(|other| other.as_ref() == Some(&refusal))).then_some(refusal)
    }

    fn is_modest(&self, builtin: &Builtin, index: usize, value: &Value) -> bool {
        let is_pure = matches!(builtin.implementation, Implementation::Pure(_));
        if value.len() > MODEST || !is_pure || !number::is_number(rexx_language::Whitespace, value)
        {
            return value.len() <= MODEST;
        }
        // The first argument is never a length, so only an exponent can make it ask for much.
        let has_exponent = value.text().iter().any(|byte| byte.eq_ignore_ascii_case(&b'E'));
        let is_large = || {
            let order = number::compare(self.context.numeric(), value, &MODEST.into());
            !order.is_ok_and(|order| order.is_some_and(std::cmp::Ordering::is_le))
        };
        !has_exponent && (index == 0 || !is_large())
    }

    fn call(&mut self, builtin: &Builtin, arguments: &Arguments, digits: u32) -> Option<Refusal> {
        self.context.set_digits(digits);
        let error = match builtin.implementation {
            Implementation::Pure(function) => function(&mut self.context, arguments),
            Implementation::Stateful(function, _) => function(self, arguments),
        }
        .err()?;
        let Cause::Numbered { code: ErrorCode::IncorrectCall, detail, .. } = error.cause() else {
            return None;
        };
        // Every complaint about one argument starts in this way.
        let blamed = detail.strip_prefix(builtin.name)?.strip_prefix(" argument ");
        let number = blamed.and_then(|rest| rest.split(' ').next()?.parse::<usize>().ok());
        Some(Refusal { detail: detail.clone(), argument: number.map(|number| number - 1) })
    }
}

/// Whether the call would touch a file or, through the pool of VALUE, the environment.
fn acts_outside(builtin: &Builtin, arguments: &Arguments) -> bool {
    match builtin.implementation {
        Implementation::Stateful(_, Effect::Stream) => true,
        Implementation::Stateful(_, Effect::Variables) => arguments.len() > 2,
        _ => false,
    }
}

impl Caller for Probe {
    fn context(&mut self) -> &mut Context {
        &mut self.context
    }

    fn arguments(&self) -> &Arguments {
        &[]
    }

    fn environment(&self) -> Value {
        Value::EMPTY
    }

    fn trapped_condition(&self) -> Option<TrappedCondition> {
        None
    }

    fn source_lines(&mut self) -> usize {
        0
    }

    fn source_line(&mut self, _: usize) -> Value {
        Value::EMPTY
    }

    fn trace(&mut self, _: Option<&Value>) -> Result<Value> {
        Ok(Value::EMPTY)
    }

    fn variable(&mut self, _: &Value, _: Option<&Value>) -> Result<Result<Value, Value>> {
        Ok(Ok(Value::EMPTY))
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

    fn not_ready(&mut self, _: &Value) -> Result<()> {
        Ok(())
    }
}
