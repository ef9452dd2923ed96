//! The scope stack and its trail (undo log): opening and closing scopes, and exposing variables.

use rexx_abi::{Register, Slot};
use rexx_language::Result;
use rexx_value::{Stem, Value};
use smallvec::SmallVec;

use super::Variables;

pub(super) struct Scope {
    /// Where its entries start in the trail and in the links.
    pub first_saved: usize,
    first_link: usize,
    /// The number of the scope around it.
    outer: u64,
    /// What `Register::PrivateFrame` held there.
    private_frame: u64,
}

/// How to give a slot back to an outer scope. A scope has at most one for each slot.
pub(super) struct Saved {
    pub slot: Slot,
    depth: u32,
    pub hidden: Hidden,
}

pub(super) enum Hidden {
    Exposed,
    Outer(Option<Value>),
}

/// A compound variable that is exposed without its stem. The outer stem cannot be reached while
/// the scope is open, so copying the value in and out is the same as sharing it.
pub(super) struct Link {
    pub stem: Slot,
    tail: SmallVec<[Value; 2]>,
}

impl Variables {
    #[inline]
    fn depth(&self) -> u32 {
        self.scopes.len() as u32
    }

    #[inline]
    pub fn bind(&mut self, slot: Slot) {
        if self.depths[slot.index()] != self.depth() {
            self.hide(slot, self.depth());
        }
    }

    /// [`Self::bind`] for many slots that compiled code uses.
    #[inline]
    pub fn bind_compiled(&mut self, slots: &[Slot]) {
        // The vector is in a local meanwhile, so that its fields can stay in registers.
        let (current, mut trail) = (self.depth(), std::mem::take(&mut self.trail));
        let (depths, cells) = (&mut self.depths[..self.compiled.len()], self.compiled.all());
        for &slot in slots {
            let depth = std::mem::replace(&mut depths[slot.index()], current);
            if depth != current {
                let hidden = Hidden::Outer(cells[depths.len() - 1 - slot.index()].take());
                trail.push(Saved { slot, depth, hidden });
            }
        }
        self.trail = trail;
    }

    #[inline]
    fn hide(&mut self, slot: Slot, for_depth: u32) {
        let hidden = Hidden::Outer(self.cell(slot).take());
        let depth = std::mem::replace(&mut self.depths[slot.index()], for_depth);
        self.trail.push(Saved { slot, depth, hidden });
    }

    /// The variable of the current scope, without binding it, so that it can still be exposed.
    pub(super) fn peek(&mut self, slot: Slot) -> Option<&mut Option<Value>> {
        (self.depths[slot.index()] == self.depth()).then(|| self.cell(slot))
    }

    #[inline]
    pub fn open_scope(&mut self) {
        let outer = self.registers.get(Register::Scope);
        let private_frame = self.registers.get(Register::PrivateFrame);
        self.scopes.push(Scope {
            first_saved: self.trail.len(),
            first_link: self.links.len(),
            outer,
            private_frame,
        });
        self.registers.set(Register::PrivateFrame, 0);
        self.scopes_opened += 1;
        self.registers.set(Register::Scope, self.scopes_opened);
    }

    #[inline]
    pub fn close_scope(&mut self) -> Result<()> {
        let scope = self.scopes.pop().expect("a scope is open");
        self.registers.set(Register::Scope, scope.outer);
        self.registers.set(Register::PrivateFrame, scope.private_frame);
        if self.links.len() == scope.first_link {
            self.unwind_trail(scope.first_saved);
            return Ok(());
        }
        self.close_linked(&scope)
    }

    #[inline]
    fn unwind_trail(&mut self, length: usize) {
        let (depths, added) = (&mut self.depths[..], &mut self.added[..]);
        let cells = self.compiled.all();
        for Saved { slot, depth, hidden } in self.trail.drain(length..) {
            depths[slot.index()] = depth;
            match (hidden, slot.index().checked_sub(cells.len())) {
                (Hidden::Exposed, _) => {}
                (Hidden::Outer(value), None) => cells[cells.len() - 1 - slot.index()] = value,
                (Hidden::Outer(value), Some(index)) => added[index] = value,
            }
        }
    }

    fn close_linked(&mut self, scope: &Scope) -> Result<()> {
        let mut values = SmallVec::<[_; 4]>::new();
        for index in scope.first_link..self.links.len() {
            let inner = self.cell(self.links[index].stem).take();
            values.push(element(&inner, &self.links[index].tail));
            *self.cell(self.links[index].stem) = inner;
        }
        self.unwind_trail(scope.first_saved);
        let mut outcome = Ok(());
        while let Some((value, link)) = values.pop().and_then(|it| Some((it, self.links.pop()?))) {
            outcome = outcome.and(value.and_then(|it| put(self.cell(link.stem), &link.tail, it)));
        }
        outcome
    }

    /// Exposes a simple variable or a whole stem in the scope that has just been opened.
    #[inline]
    pub fn expose(&mut self, slot: Slot) {
        let depth = self.depth();
        if self.depths[slot.index()] == depth {
            return self.expose_again(slot);
        }
        self.bind_in_outer_scope(slot);
        self.depths[slot.index()] = depth;
        self.trail.push(Saved { slot, depth: depth - 1, hidden: Hidden::Exposed });
    }

    /// Some of the stem's variables may have been exposed one by one.
    #[cold]
    fn expose_again(&mut self, slot: Slot) {
        let Some(index) = self.saved_index(slot) else { return };
        if let Hidden::Outer(outer) =
            std::mem::replace(&mut self.trail[index].hidden, Hidden::Exposed)
        {
            *self.cell(slot) = outer;
            let own = self.links.split_off(self.scopes.last().map_or(0, |scope| scope.first_link));
            self.links.extend(own.into_iter().filter(|link| link.stem != slot));
        }
    }

    pub(super) fn expose_element(&mut self, stem: Slot, tail: &[Value]) -> Result<()> {
        if self.depths[stem.index()] != self.depth() {
            self.bind_in_outer_scope(stem);
            self.bind(stem);
        }
        let Some(Hidden::Outer(outer)) =
            self.saved_index(stem).map(|index| &self.trail[index].hidden)
        else {
            return Ok(());
        };
        let value = element(outer, tail)?;
        put(self.cell(stem), tail, value)?;
        self.links.push(Link { stem, tail: tail.iter().cloned().collect() });
        Ok(())
    }

    #[inline(always)]
    fn bind_in_outer_scope(&mut self, slot: Slot) {
        let outer = self.depth() - 1;
        if self.depths[slot.index()] != outer {
            self.hide(slot, outer);
            // Move the entry down into the outer scope's part of the trail.
            let (last, scope) = (self.trail.len() - 1, &mut self.scopes[outer as usize]);
            self.trail.swap(scope.first_saved, last);
            scope.first_saved += 1;
        }
    }

    fn saved_index(&self, slot: Slot) -> Option<usize> {
        (self.scopes.last()?.first_saved..self.trail.len())
            .find(|&index| self.trail[index].slot == slot)
    }

    pub fn claim_abandoned_scope(&mut self) -> bool {
        std::mem::take(&mut self.abandoned_scope)
    }
}

pub(super) fn element(stem: &Option<Value>, tail: &[Value]) -> Result<Option<Value>> {
    Ok(Stem::element(stem, tail)?.cloned())
}

fn put(stem: &mut Option<Value>, tail: &[Value], value: Option<Value>) -> Result<()> {
    match value {
        Some(value) => Stem::of_mut(stem).set(tail, value),
        None => Stem::of_mut(stem).unset(tail),
    }
}
