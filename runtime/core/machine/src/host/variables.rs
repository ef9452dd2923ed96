//! The variable pool interface: the running routine's variables, as a host reaches them.

use rexx_abi::Slot;
use rexx_language::Result;
use rexx_value::{Stem, Value};

use crate::Machine;
use crate::variables::Reference;

pub struct Variable(Reference);

/// A numbered series of variables: `LINE.1`, `LINE.2` and so on, or `LINE1`, `LINE2`.
#[derive(Clone)]
pub struct Lines(Series);

#[derive(Clone)]
enum Series {
    /// The number is the whole tail, so no name need be built.
    Stem(Slot),
    /// A name, its tail already substituted, that the number is added to.
    Prefix(Value),
}

impl Machine {
    /// What a symbol in any case would refer to in the program, its tail substituted.
    pub fn variable(&mut self, symbol: &[u8]) -> Result<Variable> {
        let reference = self.variables.resolve(&Value::try_new(symbol)?)?;
        self.variables.pin(reference.slot());
        Ok(Variable(reference))
    }

    /// The variable whose tail is just as `name` has it.
    pub fn variable_exactly(&mut self, name: &[u8]) -> Result<Variable> {
        let end = name.iter().position(|&byte| byte == b'.').map_or(name.len(), |at| at + 1);
        Ok(match self.variable(&name[..end])? {
            Variable(Reference::Stem(slot)) if end < name.len() => {
                Variable(Reference::Compound(slot, vec![Value::try_new(&name[end..])?]))
            }
            whole => whole,
        })
    }

    /// The value, or else the variable's name.
    pub fn fetch(&mut self, variable: &Variable) -> Result<Result<Value, Value>> {
        self.variables.fetch(&variable.0)
    }

    pub fn store(&mut self, variable: &Variable, value: Value) -> Result<()> {
        self.variables.store(&variable.0, value)
    }

    pub fn unset(&mut self, variable: &Variable) -> Result<()> {
        self.variables.unset(&variable.0)
    }

    /// Assigns to what `symbol` refers to.
    pub fn set_variable(&mut self, symbol: &[u8], value: Value) -> Result<()> {
        let variable = self.variable(symbol)?;
        self.store(&variable, value)
    }

    /// The series whose names start with the symbol `prefix`.
    pub fn lines(&mut self, prefix: &[u8]) -> Result<Lines> {
        Ok(Lines(match self.variable(prefix)?.0 {
            Reference::Stem(slot) => Series::Stem(slot),
            Reference::Simple(slot) => Series::Prefix(self.variables.name(slot).clone()),
            Reference::Compound(slot, tail) => {
                Series::Prefix(Stem::derived_name(&self.variables.name(slot).text(), &tail)?)
            }
        }))
    }

    /// The variable whose name is that of the series followed by `suffix`.
    pub fn variable_in(&mut self, lines: &Lines, suffix: &Value) -> Result<Variable> {
        match &lines.0 {
            Series::Stem(slot) => Ok(Variable(Reference::Compound(*slot, vec![suffix.clone()]))),
            Series::Prefix(prefix) => {
                self.variable_exactly(&[&prefix.text()[..], &suffix.text()].concat())
            }
        }
    }

    /// The value of one of the series, or else its name.
    #[inline]
    pub fn line_in(&mut self, lines: &Lines, number: usize) -> Result<Result<Value, Value>> {
        if let Series::Stem(slot) = lines.0 {
            if let Some(value) = Stem::element(self.variables.get(slot), &[number.into()])? {
                return Ok(Ok(value.clone()));
            }
        }
        let variable = self.variable_in(lines, &number.into())?;
        self.fetch(&variable)
    }

    #[inline]
    pub fn set_line(&mut self, lines: &Lines, number: usize, value: Value) -> Result<()> {
        if let Series::Stem(slot) = lines.0 {
            return Stem::of_mut(self.variables.get(slot)).set(&[number.into()], value);
        }
        let variable = self.variable_in(lines, &number.into())?;
        self.store(&variable, value)
    }

    /// What every variable of the series has unless it is given a value of its own.
    pub fn default_line(&mut self, lines: &Lines) -> Result<Option<Value>> {
        Ok(match self.variable_in(lines, &Value::ZERO)?.0 {
            Reference::Compound(slot, _) => self.variables.fetch(&Reference::Stem(slot))?.ok(),
            _ => None,
        })
    }

    /// Sets the series from 1, and its variable 0 to the count.
    pub fn set_lines(
        &mut self,
        lines: &Lines,
        values: impl IntoIterator<Item = Value>,
    ) -> Result<()> {
        let mut count = 0;
        for value in values {
            count += 1;
            self.set_line(lines, count, value)?;
        }
        self.set_line(lines, 0, count.into())
    }
}
