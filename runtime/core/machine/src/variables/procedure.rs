//! PROCEDURE and EXPOSE, with a cache of the lists that EXPOSE has been given.

use std::rc::Rc;

use rexx_abi::Slot;
use rexx_language::Result;
use rexx_value::{Value, words};

use super::Reference;
use crate::Machine;

const LISTS_KEPT: usize = 32;

impl Machine {
    #[inline]
    pub fn open_scope(&mut self) {
        self.variables.open_scope();
        self.activation.has_scope = true;
    }

    #[inline]
    pub fn expose(&mut self, slot: Slot) {
        self.variables.expose(slot);
    }

    pub fn expose_element(&mut self, stem: Slot, tail: &[Value]) -> Result<()> {
        self.variables.expose_element(stem, tail)
    }

    pub fn expose_symbol(&mut self, symbol: &Value) -> Result<()> {
        let reference = self.variables.resolve(symbol)?;
        self.expose_reference(&reference)
    }

    fn expose_reference(&mut self, reference: &Reference) -> Result<()> {
        match reference {
            Reference::Simple(slot) | Reference::Stem(slot) => self.expose(*slot),
            Reference::Compound(stem, tail) => self.expose_element(*stem, tail)?,
        }
        Ok(())
    }

    /// `EXPOSE (symbol)`.
    pub fn expose_list(&mut self, symbol: &Value) -> Result<()> {
        let holder = self.variables.resolve(symbol)?;
        self.expose_reference(&holder)?;
        let list = self.read(&holder)?;
        self.expose_words(list)
    }

    /// The same for a simple variable.
    #[inline]
    pub fn expose_list_in(&mut self, holder: Slot) -> Result<()> {
        self.expose(holder);
        let list = self.variables.get(holder).clone();
        let list = list.map_or_else(|| self.no_value(holder).cloned(), Ok)?;
        self.expose_words(list)
    }

    fn expose_words(&mut self, list: Value) -> Result<()> {
        let known = self.variables.exposed_lists.iter().rev().find(|(known, _)| *known == list);
        if let Some(slots) = known.map(|(_, slots)| Rc::clone(slots)) {
            slots.iter().for_each(|&slot| self.expose(slot));
            return Ok(());
        }
        let mut slots = Vec::new();
        for word in words::ranges(self.numeric().blanks, &list.text()) {
            let reference = self.variables.resolve(&list.substring(word))?;
            self.expose_reference(&reference)?;
            slots.push(match reference {
                Reference::Simple(slot) | Reference::Stem(slot) => Some(slot),
                Reference::Compound(..) => None,
            });
        }
        if let Some(slots) = slots.into_iter().collect() {
            if self.variables.exposed_lists.len() == LISTS_KEPT {
                self.variables.exposed_lists.clear();
            }
            self.variables.exposed_lists.push((list, slots));
        }
        Ok(())
    }

    /// Binds the slots that a compiled function uses.
    #[inline]
    pub fn bind_function(&mut self, function: usize) {
        self.variables.bind_compiled(&self.functions[function].shared);
        self.registers.mark_bound(function);
    }

    /// How many locals a compiled function has.
    pub fn local_count(&self, function: usize) -> usize {
        self.functions[function].locals as usize
    }

    pub fn holds(&mut self, slot: Slot, value: &Value) -> bool {
        self.variables.get(slot).as_ref() == Some(value)
    }
}
