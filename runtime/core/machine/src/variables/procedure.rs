//! PROCEDURE, and the scopes of compiled functions.

use std::rc::Rc;

use rexx_abi::Slot;
use rexx_language::Result;
use rexx_value::{Stem, Value, words};

use super::scope::Hidden;
use super::{Reference, Variables};
use crate::{Flow, Machine};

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

    pub fn expose_symbol(&mut self, symbol: &Value) -> Result<()> {
        let reference = self.variables.resolve(symbol)?;
        self.expose_reference(&reference)
    }

    fn expose_reference(&mut self, reference: &Reference) -> Result<()> {
        match reference {
            Reference::Simple(slot) | Reference::Stem(slot) => self.expose(*slot),
            Reference::Compound(stem, tail) => {
                self.variables.expose_element(*stem, tail.clone())?
            }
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
        for word in words::ranges(&list.text()) {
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
        for &slot in &self.functions[function].shared {
            self.variables.bind(slot);
        }
        self.registers.mark_bound(function);
    }

    /// How many locals a compiled function has.
    pub fn local_count(&self, function: usize) -> usize {
        self.functions[function].locals as usize
    }

    /// Gives a private procedure the scope that it did without, and moves its locals there.
    fn materialise(&mut self, function: usize, locals: &mut [Option<Value>]) -> bool {
        let Some(private) = &self.functions[function].private else { return false };
        self.variables.open_scope();
        private.exposed.iter().for_each(|&slot| self.variables.expose(slot));
        for (&slot, local) in private.hidden.iter().zip(locals) {
            *self.variables.get(slot) = local.take();
        }
        self.variables.unpack_unnamed();
        true
    }

    /// A compiled function is returning `RAISED`. A trap or label may yet want its variables.
    pub fn abandon(&mut self, function: usize, locals: &mut [Option<Value>]) {
        self.variables.abandoned_scope = self.materialise(function, locals);
        locals.fill(None);
    }

    /// A poll in a compiled function, whose variables a CALL ON routine shares.
    pub fn poll_function(&mut self, function: usize, locals: &mut [Option<Value>]) -> Flow<()> {
        if !self.materialise(function, locals) {
            return self.handle_interrupts();
        }
        let outcome = self.handle_interrupts();
        let hidden = self.functions[function].private.iter().flat_map(|private| &private.hidden);
        let mut unnamed = None;
        for (&slot, local) in hidden.zip(locals) {
            *local = self.variables.get(slot).take();
            if slot == Slot::UNNAMED {
                unnamed = Some(local);
            }
        }
        let packed = unnamed.map_or(Ok(()), |local| self.variables.pack_unnamed(local));
        self.variables.close_scope().and(packed)?;
        outcome
    }
}

/// [`Slot::UNNAMED`] is a stem whose elements, from 0, are names and values in turn.
impl Variables {
    /// Moves the variables that are left in the innermost scope to `holder`.
    fn pack_unnamed(&mut self, holder: &mut Option<Value>) -> Result<()> {
        let first = self.scopes.last().map_or(0, |scope| scope.first_saved);
        let own =
            self.trail[first..].iter().filter(|saved| matches!(saved.hidden, Hidden::Outer(_)));
        let mut index = 0_usize;
        for slot in Vec::from_iter(own.map(|saved| saved.slot)) {
            let Some(value) = self.cell(slot).take() else { continue };
            for element in [self.name(slot).clone(), value] {
                Stem::of_mut(holder).set(&[index.into()], element)?;
                index += 1;
            }
        }
        Ok(())
    }

    fn unpack_unnamed(&mut self) {
        let holder = self.peek(Slot::UNNAMED).and_then(Option::take);
        let element = |index: usize| Stem::element(&holder, &[index.into()]).ok()?.cloned();
        let mut elements = (0..).map_while(element);
        while let (Some(name), Some(value)) = (elements.next(), elements.next()) {
            let slot = self.slot(&name);
            self.assign(slot, value);
        }
    }
}
