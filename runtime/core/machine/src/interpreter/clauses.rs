//! The interpreter's dispatch on the kind of a clause.

use rexx_abi::Slot;
use rexx_language::{Condition, Error, Reserved};
use rexx_syntax::ast::{
    ClauseKind, Expr, ExprKind, FormSetting, Listed, Redirection, Resource, Variable, VariableKind,
};
use rexx_value::Value;
use rexx_value::compare::Test;

use super::{Interpreter, Step};
use crate::{Flow, Transfer};

impl Interpreter<'_> {
    #[inline]
    pub(super) fn execute(&mut self, index: usize, clause: &ClauseKind) -> Flow<Step> {
        let next = index + 1;
        Ok(Step::To(match clause {
            ClauseKind::Assign { target, value } => {
                let value = self.result_of(value)?;
                self.assign(target, value)?;
                next
            }
            ClauseKind::If { condition, otherwise } => {
                if self.test(condition, Test::If)? {
                    next
                } else {
                    *otherwise
                }
            }
            ClauseKind::When { condition, otherwise } => {
                if self.test(condition, Test::When)? {
                    next
                } else {
                    *otherwise
                }
            }
            ClauseKind::Else { after } => *after,
            ClauseKind::EndWhen { end } => *end,
            ClauseKind::Do { repeat: Some(repeat), end } => self.start_loop(index, repeat, *end)?,
            ClauseKind::End => self.end(index)?,
            ClauseKind::Leave { target, .. } => self.leave(*target)?,
            ClauseKind::Iterate { target, .. } => self.iterate(*target)?,
            ClauseKind::Return(None) if self.machine.activation.as_function => {
                return Err(Error::no_data_on_return().into());
            }
            ClauseKind::Return(result) => {
                return Ok(Step::Return(self.evaluate_optional(result.as_ref())?));
            }
            ClauseKind::Label(_)
            | ClauseKind::Then
            | ClauseKind::Do { repeat: None, .. }
            | ClauseKind::Select { .. }
            | ClauseKind::Otherwise
            | ClauseKind::Nop => next,
            _ => {
                self.act(clause)?;
                next
            }
        }))
    }

    /// The instructions that go on to the next clause, unless they unwind.
    #[inline(never)]
    fn act(&mut self, clause: &ClauseKind) -> Flow<()> {
        let script = self.script;
        match clause {
            ClauseKind::Call(call) => {
                let result = self.call(call, false)?;
                self.set_result(result);
            }
            ClauseKind::CallValue { name, arguments } => {
                let (name, arguments) = (self.evaluate(name)?, self.arguments(arguments, false)?);
                let result = self.nested(|machine| machine.call_value(&name, &arguments))?;
                self.set_result(result);
            }
            ClauseKind::Command { environment, command, redirections } => {
                let command = self.evaluate(command)?;
                self.connect(redirections)?;
                self.machine.command(environment.map(|name| script.literal(name)), &command)?;
            }
            ClauseKind::Address { environment, redirections } => {
                let environment =
                    environment.as_ref().map(|name| self.setting(name)).transpose()?;
                self.connect(redirections)?;
                self.machine.set_address(environment.as_ref())?;
            }
            ClauseKind::Drop(names) => names.iter().try_for_each(|name| self.drop(name))?,
            ClauseKind::Procedure { expose } => self.procedure(expose)?,
            ClauseKind::Upper(variables) => {
                variables.iter().try_for_each(|variable| self.upper(variable))?
            }
            ClauseKind::Parse(parse) => self.parse(parse)?,
            ClauseKind::Trap { condition, action, label } => {
                self.machine.set_trap(
                    *condition,
                    *action,
                    label.map(|label| script.literal(label)),
                );
            }
            ClauseKind::NumericForm(FormSetting::Fixed(form)) => {
                self.machine.set_form(Some(&form.name().into()))?
            }
            ClauseKind::Signal { label, .. } => return self.signal(script.literal(*label)),
            ClauseKind::NoOtherwise => return Err(Error::no_otherwise().into()),
            ClauseKind::Invalid(error) => {
                return Err(error.code.with(error.subcode, &error.message).into());
            }
            _ => self.act_on_value(clause)?,
        }
        Ok(())
    }

    /// The instructions that have one expression, or none.
    fn act_on_value(&mut self, clause: &ClauseKind) -> Flow<()> {
        match clause {
            ClauseKind::NumericDigits(expr)
            | ClauseKind::NumericFuzz(expr)
            | ClauseKind::Exit(expr) => {
                let value = self.evaluate_optional(expr.as_ref())?;
                match clause {
                    ClauseKind::NumericDigits(_) => self.machine.set_digits(value.as_ref())?,
                    ClauseKind::NumericFuzz(_) => self.machine.set_fuzz(value.as_ref())?,
                    _ => return Err(Transfer::Exit(value).into()),
                }
            }
            ClauseKind::NumericForm(FormSetting::Value(expr))
            | ClauseKind::Interpret(expr)
            | ClauseKind::Options(expr)
            | ClauseKind::Push(expr)
            | ClauseKind::Queue(expr)
            | ClauseKind::Say(expr)
            | ClauseKind::SignalValue(expr)
            | ClauseKind::Trace(expr) => {
                let value = match clause {
                    ClauseKind::Trace(_) => self.setting(expr)?,
                    _ => self.result_of(expr)?,
                };
                let value = self.machine.check_mixed(value)?;
                match clause {
                    ClauseKind::NumericForm(_) => self.machine.set_form(Some(&value))?,
                    ClauseKind::Interpret(_) => self.machine.interpret(&value)?,
                    ClauseKind::Push(_) => self.machine.data_stack.make_room()?.push(value),
                    ClauseKind::Queue(_) => self.machine.data_stack.make_room()?.queue(value),
                    ClauseKind::Say(_) => self.machine.say(&value)?,
                    ClauseKind::SignalValue(_) => self.signal(&value)?,
                    ClauseKind::Trace(_) => self.machine.set_trace(&value)?,
                    _ => self.machine.set_options(&value)?,
                }
            }
            _ => unreachable!("`execute` and `act` take every other clause"),
        }
        Ok(())
    }

    /// The operand of ADDRESS or TRACE, which is most often a keyword and no expression.
    fn setting(&mut self, expr: &Expr) -> Flow<Value> {
        match expr.kind {
            ExprKind::Literal(id) => Ok(self.script.literal(id).clone()),
            _ => self.result_of(expr),
        }
    }

    fn set_result(&mut self, result: Option<Value>) {
        result.iter().for_each(|result| self.show_delivered(">>>", result));
        self.machine.set_reserved(Reserved::Result, result.clone());
        *self.machine.variables.get(Slot::RESULT) = result;
    }

    fn signal(&mut self, label: &Value) -> Flow<()> {
        self.machine.set_sigl();
        Err(self.machine.signal(label))
    }

    fn drop(&mut self, name: &Listed) -> rexx_language::Result<()> {
        if name.indirect {
            let list = self.read(&name.variable)?;
            return self.machine.drop_list(&list);
        }
        let reference = self.reference(&name.variable);
        self.machine.variables.unset(&reference)
    }

    fn upper(&mut self, variable: &Variable) -> rexx_language::Result<()> {
        let reference = self.reference(variable);
        match self.machine.variables.fetch(&reference)? {
            Ok(value) => {
                let upper = self.machine.upper_case(&value)?;
                self.machine.variables.store(&reference, upper)
            }
            Err(name) => self.machine.raise(Condition::NoValue, &name),
        }
    }

    fn procedure(&mut self, expose: &[Listed]) -> rexx_language::Result<()> {
        if !self.machine.activation.just_called {
            return Err(Error::misplaced_procedure());
        }
        self.machine.open_scope();
        for Listed { variable, indirect } in expose {
            let symbol = || Value::new(&self.script.program.symbol(variable));
            match (indirect, &variable.kind) {
                (true, _) => self.machine.expose_list(&symbol())?,
                (false, VariableKind::Compound(_)) => self.machine.expose_symbol(&symbol())?,
                (false, _) => self.machine.expose(self.script.slot(variable.name)),
            }
        }
        Ok(())
    }

    fn connect(&mut self, redirections: &[Redirection]) -> Flow<()> {
        for redirection in redirections {
            let name = match &redirection.resource {
                Resource::Normal => Value::EMPTY,
                Resource::Stem(name) => Value::new(self.script.program.name(*name)),
                Resource::Stream(name) | Resource::Fifo(name) | Resource::Lifo(name) => {
                    self.evaluate(name)?
                }
            };
            self.machine.connect(redirection.connection(), &name);
        }
        Ok(())
    }
}
