//! Mark and sweep over the slots of names that were made at run time, so that a program which keeps
//! making new ones runs in bounded memory.

use std::rc::{Rc, Weak};

use rexx_abi::Slot;
use rexx_language::{Error, Result};
use rexx_value::Value;

use super::Variables;
use super::scope::{Hidden, Saved};
use crate::Set;

/// At least this many names and claims are added between two sweeps.
const FEWEST: usize = 2048;
/// More names than one clause is likely to add.
const HEADROOM: usize = 64;

#[derive(Default)]
pub(super) struct Sweeper {
    pub free: Vec<Slot>,
    /// The slots of scripts, for as long as those last.
    claims: Vec<Weak<[Slot]>>,
    /// A host may keep a reference for any length of time.
    pinned: Set<Slot>,
    /// The names and claims added since the last sweep, and how many will pay for the next.
    pub debt: usize,
    allowance: usize,
}

impl Variables {
    pub fn claim(&mut self, slots: &Rc<[Slot]>) {
        if slots.iter().any(|slot| slot.index() >= self.compiled.len()) {
            self.sweeper.claims.push(Rc::downgrade(slots));
            self.sweeper.debt += 1;
        }
    }

    pub fn pin(&mut self, slot: Slot) {
        if slot.index() >= self.compiled.len() {
            self.sweeper.pinned.insert(slot);
        }
    }

    /// Call it before adding names, and while every slot in hand is claimed or pinned.
    #[inline]
    pub fn make_room(&mut self) -> Result<()> {
        if self.sweeper.debt == 0 { Ok(()) } else { self.sweep_or_grow() }
    }

    fn sweep_or_grow(&mut self) -> Result<()> {
        if self.sweeper.debt > self.sweeper.allowance.max(FEWEST) {
            self.sweep();
        }
        let grown = self.slots.try_reserve(HEADROOM).is_ok()
            && self.names.try_reserve(HEADROOM).is_ok()
            && self.added.try_reserve(HEADROOM).is_ok()
            && self.depths.try_reserve(HEADROOM).is_ok()
            && self.trail.try_reserve(HEADROOM).is_ok();
        grown.then_some(()).ok_or_else(Error::out_of_memory)
    }

    #[cold]
    fn sweep(&mut self) {
        let (first, used) = (self.compiled.len(), self.added_in_use());
        let is_used = |slot: Slot| slot.index().checked_sub(first).is_none_or(|index| used[index]);
        self.exposed_lists.clear();
        self.shorten_trail(is_used);
        let depths = self.depths[first..].iter_mut().zip(&used);
        depths.filter(|(_, used)| !**used).for_each(|(depth, _)| *depth = 0);
        self.slots.retain(|_, &mut slot| {
            if !is_used(slot) {
                self.names[slot.index()] = Value::EMPTY;
                self.sweeper.free.push(slot);
            }
            is_used(slot)
        });
        self.sweeper.allowance = self.names.len() / 2 + self.trail.len();
        self.sweeper.debt = 0;
    }

    /// By added slot: whether it has a value in any scope, is exposed, or may be referred to.
    fn added_in_use(&mut self) -> Vec<bool> {
        let mut used: Vec<_> = self.added.iter().map(Option::is_some).collect();
        let mut mark = |slot: Slot| {
            if let Some(index) = slot.index().checked_sub(self.compiled.len()) {
                used[index] = true;
            }
        };
        let matters = |saved: &&Saved| !matches!(saved.hidden, Hidden::Outer(None));
        self.trail.iter().filter(matters).for_each(|saved| mark(saved.slot));
        self.links.iter().for_each(|link| mark(link.stem));
        self.sweeper.pinned.iter().for_each(|&slot| mark(slot));
        self.sweeper.claims.retain(|claim| {
            claim.upgrade().inspect(|slots| slots.iter().for_each(|&slot| mark(slot))).is_some()
        });
        used
    }

    fn shorten_trail(&mut self, keeps: impl Fn(Slot) -> bool) {
        let (mut passed, mut kept) = (0, 0);
        for scope in &mut self.scopes {
            let before = &self.trail[passed..scope.first_saved];
            kept += before.iter().filter(|saved| keeps(saved.slot)).count();
            passed = std::mem::replace(&mut scope.first_saved, kept);
        }
        self.trail.retain(|saved| keeps(saved.slot));
    }
}
