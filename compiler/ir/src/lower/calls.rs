//! Lowering of calls of every kind, and of a routine's own arguments.

use rexx_abi::{REGISTER_ARGUMENTS, RuntimeFn};
use rexx_builtins::BuiltinId;
use rexx_syntax::ast::{Call, Expr, ExprKind};
use rexx_value::Value;

use super::builder::{Lowerer, Operand};
use super::plan::Callee;
use crate::ir::{Op, Place};

/// A call with more arguments does not hold them as values.
const MOST_HELD: usize = 32;

impl Lowerer<'_> {
    /// The result may be absent, unless it is called as a function.
    pub(super) fn call(&mut self, call: &Call, as_function: bool) -> Operand {
        let callee = self.plan.callee(call);
        if let Callee::Builtin(id) = callee
            && let Some(result) = self.own_arguments(id, call)
        {
            return result;
        }
        let mut operands = if callee == Callee::Symbol { Vec::new() } else { self.arguments(call) };
        let (entry, routine) = match callee {
            Callee::Label(label) => {
                self.set_sigl();
                let target = self.functions.call_entry(self.plan, label);
                let holds_condition = self.plan.features.call_traps
                    && self.plan.may_wait(&self.plan.clauses()[self.site]);
                return self.operate(Op::Call { target, as_function, holds_condition }, &operands);
            }
            Callee::Builtin(id) => return self.builtin(id, call, &operands),
            Callee::Symbol => return self.symbol(call),
            Callee::Exec(index) => (RuntimeFn::CallExec, self.constant(index)),
            Callee::External => (RuntimeFn::CallExternal, self.literal(call.name)),
        };
        operands.splice(..0, [routine, self.constant(as_function)]);
        self.operate(Op::runtime(entry), &operands)
    }

    fn builtin(&mut self, id: BuiltinId, call: &Call, operands: &[Operand]) -> Operand {
        let Err(error) = id.get().check_arguments(call.arguments.iter().map(Option::is_some))
        else {
            return self.operate(Op::Builtin(id), operands);
        };
        operands.iter().for_each(|&operand| self.release(operand));
        self.raise(&error);
        self.constant(Value::EMPTY)
    }

    fn arguments(&mut self, call: &Call) -> Vec<Operand> {
        if call.arguments.len() > MOST_HELD {
            return self.many_arguments(&call.arguments);
        }
        let lower = |(index, argument): (usize, &Option<Expr>)| match argument {
            None => self.absent(),
            Some(expr @ Expr { kind: ExprKind::Variable(variable), .. })
                if self.call_may_assign(call, variable) =>
            {
                self.stable(expr)
            }
            Some(expr) => self.before(expr, call.arguments[index + 1..].iter().flatten()),
        };
        call.arguments.iter().enumerate().map(lower).collect()
    }

    /// Each waits in a local, since an error in a later one would otherwise need code to release it.
    fn many_arguments(&mut self, arguments: &[Option<Expr>]) -> Vec<Operand> {
        let mut keep = |argument: &Option<Expr>| {
            let operand = self.optional(argument.as_ref());
            let place = Place::Kept(self.function().number_place());
            self.apply(Op::Store(place), &[operand]);
            place
        };
        let places = Vec::from_iter(arguments.iter().map(&mut keep));
        places.into_iter().map(|place| self.operate(Op::Load(place), &[])).collect()
    }

    pub(super) fn stable_arguments(&mut self, arguments: &[Option<Expr>]) -> Vec<Operand> {
        if arguments.len() > MOST_HELD {
            return self.many_arguments(arguments);
        }
        let lower = |argument: &Option<Expr>| match argument {
            None => self.absent(),
            Some(expr) => self.stable(expr),
        };
        arguments.iter().map(lower).collect()
    }

    /// Argument `index`, from 0, or `''`.
    pub(super) fn argument(&mut self, index: usize) -> Operand {
        if index >= REGISTER_ARGUMENTS {
            let number = self.constant(index + 1);
            return self.operate(Op::Builtin(BuiltinId::ARG), &[number]);
        }
        let argument = self.operate(Op::Argument(index as u32), &[]);
        self.operate(Op::OrEmpty, &[argument])
    }

    /// ARG with constant arguments, straight from the registers.
    fn own_arguments(&mut self, id: BuiltinId, call: &Call) -> Option<Operand> {
        if id != BuiltinId::ARG {
            return None;
        }
        let literal = |argument: &Option<Expr>| match argument.as_ref()?.kind {
            ExprKind::Literal(id) => Some(self.literal_value(id)),
            _ => None,
        };
        let constants: Vec<_> = call.arguments.iter().map(literal).collect::<Option<_>>()?;
        let Some((number, options)) = constants.split_first() else {
            return Some(self.operate(Op::ArgumentCount, &[]));
        };
        let index = number
            .as_small_whole()
            .filter(|number| (1..=REGISTER_ARGUMENTS as i64).contains(number))?
            as u32
            - 1;
        let exists = match options {
            [] => return Some(self.argument(index as usize)),
            [option] => match option.text().first()? {
                b'E' | b'e' => true,
                b'O' | b'o' => false,
                _ => return None,
            },
            _ => return None,
        };
        let argument = self.value(Op::Argument(index), &[]);
        let present = self.value(Op::IsPresent, &[argument]);
        let flag = if exists { present } else { self.value(Op::Not, &[present]) };
        Some(Operand { value: self.value(Op::Boolean, &[flag]), owned: false })
    }
}
