//! Materialisation: a private procedure gets the scope that it does without, when it must.
//!
//! Such a procedure keeps its variables in its stack frame. Those that its subroutines share are in
//! their slots, and the frame has what its caller had there. Before a trap or a command can look for
//! a variable by name, all of them move to a real scope, and afterwards they move back.

use rexx_abi::Slot;
use rexx_language::Result;
use rexx_value::{Stem, Value};

use super::Variables;
use super::scope::Hidden;
use crate::frame::PrivateFrame;
use crate::{Flow, Machine};

impl Machine {
    /// It says whether the function is a private procedure.
    fn materialise(&mut self, function: usize, locals: &mut [Option<Value>]) -> bool {
        let Some(private) = &self.functions[function].private else { return false };
        for (&slot, local) in private.saved.iter().zip(&mut locals[private.hidden.len()..]) {
            std::mem::swap(self.variables.get(slot), local);
        }
        self.variables.open_scope();
        private.exposed.iter().for_each(|&slot| self.variables.expose(slot));
        for (&slot, local) in private.hidden.iter().chain(&private.saved).zip(locals) {
            *self.variables.get(slot) = local.take();
        }
        self.variables.unpack_unnamed();
        true
    }

    fn dematerialise(&mut self, function: usize, locals: &mut [Option<Value>]) -> Result<()> {
        let Some(private) = &self.functions[function].private else { return Ok(()) };
        for (&slot, local) in private.hidden.iter().chain(&private.saved).zip(&mut *locals) {
            *local = self.variables.get(slot).take();
        }
        let unnamed = private.hidden.iter().position(|&slot| slot == Slot::UNNAMED);
        let packed =
            unnamed.map_or(Ok(()), |index| self.variables.pack_unnamed(&mut locals[index]));
        let closed = self.variables.close_scope();
        for (&slot, local) in private.saved.iter().zip(&mut locals[private.hidden.len()..]) {
            std::mem::swap(self.variables.get(slot), local);
        }
        packed.and(closed)
    }

    /// A compiled function is returning `RAISED`. A trap or label may yet want its variables.
    pub fn abandon(&mut self, function: usize, locals: &mut [Option<Value>]) {
        self.variables.abandoned_scope = self.materialise(function, locals);
        locals.fill(None);
    }

    /// A poll in a compiled function, whose variables a CALL ON routine shares.
    pub fn poll_function(&mut self, function: usize, locals: &mut [Option<Value>]) -> Flow<()> {
        if self.materialise(function, locals) {
            let outcome = self.handle_interrupts();
            self.dematerialise(function, locals)?;
            return outcome;
        }
        let revealed = self.reveal();
        let outcome = self.handle_interrupts();
        revealed.map_or(Ok(()), |frame| self.conceal(frame))?;
        outcome
    }

    /// Materialises the private procedure whose variables are in reach, if there is one.
    #[inline]
    fn reveal(&mut self) -> Option<PrivateFrame> {
        let frame = self.private_frame()?;
        self.with_private_frame(&frame, Self::materialise);
        Some(frame)
    }

    #[cold]
    pub(crate) fn conceal(&mut self, frame: PrivateFrame) -> Result<()> {
        self.with_private_frame(&frame, Self::dematerialise)
    }

    /// The same, until the running routine returns.
    #[inline]
    pub fn reveal_caller(&mut self) {
        if let Some(frame) = self.reveal() {
            self.activation.revealed = Some(frame);
        }
    }
}

/// [`Slot::UNNAMED`] is a stem whose elements, from 0, are variables and their values in turn. A
/// variable is the number of its slot, or its name if the slot may be swept.
impl Variables {
    /// Moves the variables that are left in the innermost scope to `holder`.
    fn pack_unnamed(&mut self, holder: &mut Option<Value>) -> Result<()> {
        let (first, mut index) = (self.scopes.last().map_or(0, |scope| scope.first_saved), 0_usize);
        for entry in first..self.trail.len() {
            let (slot, Hidden::Outer(_)) = (self.trail[entry].slot, &self.trail[entry].hidden)
            else {
                continue;
            };
            let Some(value) = self.cell(slot).take() else { continue };
            let variable = if slot.index() < self.compiled.len() {
                slot.0.into()
            } else {
                self.name(slot).clone()
            };
            for element in [variable, value] {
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
        while let (Some(variable), Some(value)) = (elements.next(), elements.next()) {
            let slot = variable
                .as_small_whole()
                .map_or_else(|| self.slot(&variable), |slot| Slot(slot as u32));
            self.assign(slot, value);
        }
    }
}
