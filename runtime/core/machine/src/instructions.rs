//! Runtime helpers: the steps of instructions that compiled code and the interpreter share.

use rexx_abi::{LENT_NAMES, Slot};
use rexx_language::{Condition, ErrorCode, Quoted, Result};
use rexx_value::{Stem, Value, number};

use crate::{Machine, Output};

impl Machine {
    /// What a variable without a value gives as a term.
    #[cold]
    pub fn no_value(&mut self, slot: Slot) -> Result<&Value> {
        let name = self.variables.name(slot).clone();
        self.raise(Condition::NoValue, &name)?;
        Ok(self.variables.name(slot))
    }

    pub fn name_of(&mut self, slot: Slot) -> &Value {
        self.variables.name(slot)
    }

    /// A compound variable as a term. `stem` is what its slot holds.
    #[inline]
    pub fn element(&mut self, stem: &Option<Value>, slot: Slot, tail: &[Value]) -> Result<Value> {
        match Stem::element(stem, tail)? {
            Some(value) => Ok(value.clone()),
            None => self.no_element(slot, tail),
        }
    }

    #[cold]
    pub fn no_element(&mut self, slot: Slot, tail: &[Value]) -> Result<Value> {
        let name = Stem::derived_name(&self.variables.name(slot).text(), tail)?;
        self.raise(Condition::NoValue, &name)?;
        Ok(name)
    }

    /// The same, for code that takes no reference. The name lasts while a few more are made.
    #[cold]
    pub fn lend_name(&mut self, slot: Slot, tail: &[Value]) -> Result<&Value> {
        let name = self.no_element(slot, tail)?;
        self.lent_names.truncate(LENT_NAMES - 1);
        self.lent_names.push_front(name);
        Ok(&self.lent_names[0])
    }

    /// The count of `DO n`, or of its FOR phrase.
    #[inline]
    pub fn repetitions(&self, value: &Value, after_for: bool) -> Result<i64> {
        number::whole(self.numeric(), value).filter(|&count| count >= 0).map(|count| count.min(rexx_value::word::MAX_WHOLE)).ok_or_else(|| {
            let (subcode, keyword) = if after_for { (3, "FOR") } else { (2, "DO") };
            let found = Quoted(&value.text()).to_string();
            ErrorCode::InvalidWholeNumber.with(subcode, format!("The count after {keyword} must be zero or a positive whole number, but is {found}"))
        })
    }

    #[inline]
    pub fn say(&mut self, line: &Value) -> Result<()> {
        if self.is_watched() || !self.charset().is_native() {
            return self.show(Output::Say, &line.text());
        }
        self.streams.say(&line.text())
    }

    #[inline]
    pub fn pull(&mut self) -> Result<Value> {
        self.data_stack.pull().map_or_else(|| self.read_terminal(), Ok)
    }
}
