//! Tree-walking evaluation of terms, operators and calls.

use rexx_builtins::{BuiltinId, dbcs};
use rexx_language::{Arithmetic, Comparison, Result};
use rexx_syntax::ast::{Call, Expr, ExprKind, Joined, Prefix, TailPart, Variable, VariableKind};
use rexx_value::compare::{self, Test};
use rexx_value::concatenate::{self, Blanks, MAX_TERMS};
use rexx_value::number::fast_path;
use rexx_value::{Stem, Value, collate, number};
use smallvec::SmallVec;

use super::{Detail, Interpreter, Routine};
use crate::trace::Tracer;
use crate::variables::Reference;
use crate::{Flow, Machine};

type Tail = SmallVec<[Value; 4]>;

impl Interpreter<'_> {
    #[inline]
    pub(super) fn evaluate(&mut self, expr: &Expr) -> Flow<Value> {
        match &expr.kind {
            _ if self.detail == Detail::Intermediates => self.evaluate_aloud(expr),
            ExprKind::Literal(id) => Ok(self.script.literal(*id).clone()),
            ExprKind::Variable(variable) => Ok(self.read(variable)?),
            _ => self.operate(expr),
        }
    }

    /// The same under TRACE I.
    #[cold]
    fn evaluate_aloud(&mut self, expr: &Expr) -> Flow<Value> {
        let (marker, value) = match &expr.kind {
            ExprKind::Literal(id) => (">L>", self.script.literal(*id).clone()),
            ExprKind::Variable(variable) => {
                self.show_derived_name(variable)?;
                let reference = self.reference(variable);
                let is_set = self.machine.variables.fetch(&reference)?.is_ok();
                (if is_set { ">V>" } else { ">L>" }, self.read(variable)?)
            }
            ExprKind::Concatenation(terms) => {
                let mut left = self.evaluate(&terms[0].term)?;
                for Joined { blank, term } in &terms[1..] {
                    left = self.join_term(left, *blank, term)?;
                    self.show_intermediate(">O>", &left);
                }
                return Ok(left);
            }
            ExprKind::Call(_) => (">F>", self.operate(expr)?),
            ExprKind::Prefix(..) => (">P>", self.operate(expr)?),
            _ => (">O>", self.operate(expr)?),
        };
        if expr.span.start < expr.span.end {
            self.show_intermediate(marker, &value);
        }
        Ok(value)
    }

    #[cold]
    fn show_derived_name(&mut self, variable: &Variable) -> Result<()> {
        let VariableKind::Compound(parts) = &variable.kind else { return Ok(()) };
        let substituted = parts.iter().any(|part| {
            matches!(*part, TailPart::Variable(name) if self.machine.variables.get(self.script.slot(name)).is_some())
        });
        if substituted {
            let name =
                Stem::derived_name(self.script.program.name(variable.name), &self.tail(parts))?;
            self.show_intermediate(">C>", &name);
        }
        Ok(())
    }

    pub(super) fn evaluate_optional(&mut self, expr: Option<&Expr>) -> Flow<Option<Value>> {
        expr.map(|expr| self.result_of(expr)).transpose()
    }

    pub(super) fn test(&mut self, expr: &Expr, test: Test) -> Flow<bool> {
        Ok(compare::truth(&self.result_of(expr)?, test)?)
    }

    fn operate(&mut self, expr: &Expr) -> Flow<Value> {
        self.machine.check_stack()?;
        Ok(match &expr.kind {
            ExprKind::Literal(_) | ExprKind::Variable(_) => return self.evaluate(expr),
            ExprKind::Call(call) => self.call(call, true)?.unwrap_or_default(),
            ExprKind::Prefix(Prefix::Not, operand) => {
                (!compare::truth(&self.evaluate(operand)?, Test::RightOperand)?).into()
            }
            ExprKind::Prefix(sign, operand) => {
                let operator =
                    if *sign == Prefix::Minus { Arithmetic::Subtract } else { Arithmetic::Add };
                let operand = self.evaluate(operand)?;
                number::apply(operator, self.machine.numeric(), &Value::ZERO, &operand)?
            }
            ExprKind::Arithmetic(operator, terms) => {
                let (left, right) = (self.evaluate(&terms[0])?, self.evaluate(&terms[1])?);
                match fast_path::apply(*operator, self.machine.context.limits(), &left, &right) {
                    Some(result) => result,
                    None => number::apply(*operator, self.machine.numeric(), &left, &right)?,
                }
            }
            ExprKind::Comparison(comparison, terms) => {
                let (left, right) = (self.evaluate(&terms[0])?, self.evaluate(&terms[1])?);
                self.compare(*comparison, &left, &right)?.into()
            }
            ExprKind::Logical(operator, terms) => {
                let (left, right) = (self.evaluate(&terms[0])?, self.evaluate(&terms[1])?);
                operator
                    .apply(
                        compare::truth(&left, Test::LeftOperand)?,
                        compare::truth(&right, Test::RightOperand)?,
                    )
                    .into()
            }
            ExprKind::Concatenation(terms) if self.machine.settings.exmode => {
                let first = self.evaluate(&terms[0].term)?;
                let join = |left, next: &Joined| self.join_term(left, next.blank, &next.term);
                terms[1..].iter().try_fold(first, join)?
            }
            ExprKind::Concatenation(terms) => self.concatenate(terms)?,
        })
    }

    #[inline]
    fn compare(&self, comparison: Comparison, left: &Value, right: &Value) -> Result<bool> {
        let (machine, charset) = (&*self.machine, self.machine.charset());
        if !comparison.strict && (machine.is_mixed(left) || machine.is_mixed(right)) {
            return Ok(comparison.relation.holds(dbcs::compare(charset, left, right)?));
        }
        collate::apply(charset, comparison, machine.numeric(), left, right)
    }

    /// One step of a concatenation, for when the steps show.
    #[cold]
    fn join_term(&mut self, left: Value, blank: bool, term: &Expr) -> Flow<Value> {
        let right = self.evaluate(term)?;
        Ok(match self.machine.is_mixed(&left) || self.machine.is_mixed(&right) {
            true => dbcs::join(self.machine.charset(), &left, blank, &right),
            false => concatenate::join(&[left, right], Blanks::from(blank) << 1),
        }?)
    }

    fn concatenate(&mut self, terms: &[Joined]) -> Flow<Value> {
        let mut values = SmallVec::<[Value; 8]>::new();
        let mut blanks: Blanks = 0;
        for Joined { blank, term } in terms {
            if values.len() == MAX_TERMS {
                values = SmallVec::from_elem(concatenate::join(&values, blanks)?, 1);
                blanks = 0;
            }
            blanks |= Blanks::from(*blank) << values.len();
            values.push(self.evaluate(term)?);
        }
        Ok(concatenate::join(&values, blanks)?)
    }

    pub(super) fn arguments(
        &mut self,
        arguments: &[Option<Expr>],
        as_function: bool,
    ) -> Flow<SmallVec<[Option<Value>; 4]>> {
        let mut values = SmallVec::new();
        for argument in arguments {
            values.push(match argument {
                Some(expr) if as_function => Some(self.evaluate(expr)?),
                _ => self.evaluate_optional(argument.as_ref())?,
            });
        }
        Ok(values)
    }

    pub(super) fn call(&mut self, call: &Call, as_function: bool) -> Flow<Option<Value>> {
        let dialect = self.machine.dialect();
        let arguments = self.arguments(&call.arguments, as_function)?;
        let machine = &mut *self.machine;
        let literal = &self.script.literals[call.name.0 as usize];
        let routine = literal.routine.get_or_init(|| match machine.exec.label(&literal.value) {
            Some(label) => Routine::Label(label.target),
            None => BuiltinId::find_in(dialect, &literal.value.text())
                .filter(|_| machine.find_compiled_exec(&literal.value.text()).is_none())
                .filter(|_| !machine.is_replaced(&literal.value.text()))
                .map_or(Routine::Other, Routine::Builtin),
        });
        match routine {
            Routine::Label(target) if !call.quoted => {
                machine.set_sigl();
                self.nested(|machine| machine.activate(target, as_function, &arguments))
            }
            Routine::Builtin(builtin) => {
                builtin.get().check_arguments(arguments.iter().map(Option::is_some))?;
                Ok(Some(machine.call_builtin_in_mode(*builtin, &arguments)?))
            }
            _ => self.nested(|machine| {
                machine.call_named(&literal.value, true, as_function, &arguments)
            }),
        }
    }

    /// Makes a call, whose trace is indented further than its caller's.
    #[inline]
    pub(super) fn nested<T>(&mut self, call: impl FnOnce(&mut Machine) -> T) -> T {
        let Tracer { depth, nesting, shown, .. } = self.machine.tracer;
        if self.machine.is_tracing() {
            self.machine.tracer.depth += nesting + 1;
        }
        let result = call(self.machine);
        let tracer = &mut self.machine.tracer;
        (tracer.depth, tracer.nesting, tracer.shown) = (depth, nesting, shown);
        result
    }

    #[inline]
    pub(super) fn read(&mut self, variable: &Variable) -> Result<Value> {
        let slot = self.script.slot(variable.name);
        match &variable.kind {
            VariableKind::Simple => match self.machine.variables.get(slot) {
                Some(value) => Ok(value.clone()),
                None => self.machine.no_value(slot).cloned(),
            },
            VariableKind::Stem => self.machine.read(&Reference::Stem(slot)),
            VariableKind::Compound(parts) => self.read_element(slot, parts),
        }
    }

    fn read_element(&mut self, slot: rexx_abi::Slot, parts: &[TailPart]) -> Result<Value> {
        let tail = self.tail(parts);
        match Stem::element(self.machine.variables.get(slot), &tail)? {
            Some(value) => Ok(value.clone()),
            None => self.machine.no_element(slot, &tail),
        }
    }

    #[inline]
    pub(super) fn assign(&mut self, variable: &Variable, value: Value) -> Result<()> {
        let slot = self.script.slot(variable.name);
        match &variable.kind {
            VariableKind::Simple => self.machine.variables.assign(slot, value),
            VariableKind::Stem => self.machine.variables.store(&Reference::Stem(slot), value)?,
            VariableKind::Compound(parts) => {
                if self.detail == Detail::Intermediates {
                    self.show_derived_name(variable)?;
                }
                let tail = self.tail(parts);
                Stem::of_mut(self.machine.variables.get(slot)).set(&tail, value)?;
            }
        }
        Ok(())
    }

    pub(super) fn reference(&mut self, variable: &Variable) -> Reference {
        let slot = self.script.slot(variable.name);
        match &variable.kind {
            VariableKind::Simple => Reference::Simple(slot),
            VariableKind::Stem => Reference::Stem(slot),
            VariableKind::Compound(parts) => Reference::Compound(slot, self.tail(parts).into_vec()),
        }
    }

    #[inline]
    fn tail(&mut self, parts: &[TailPart]) -> Tail {
        let mut tail = Tail::new();
        for part in parts {
            tail.push(match *part {
                TailPart::Constant(id) => self.script.literal(id).clone(),
                TailPart::Variable(name) => {
                    let slot = self.script.slot(name);
                    let value = self.machine.variables.get(slot).clone();
                    value.unwrap_or_else(|| self.machine.name_of(slot).clone())
                }
            });
        }
        tail
    }
}
