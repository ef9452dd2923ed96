//! Stems, as tries whose edges are the parts of a tail.
//!
//! `a.i.j` is two array lookups and builds no text, while a data set name in a tail stays one key.
//! [`node`] has the rule that keeps the two consistent.

mod array;
mod hashed;
mod node;
mod table;
#[cfg(test)]
mod tests;

use std::ptr::NonNull;

use rexx_language::Result;

use crate::heap::{Owned, Ref};
use crate::{Alias, Builder, Value, word};
pub(crate) use hashed::Hashed;
pub(crate) use node::Node;
pub(crate) use table::Table;

/// A stem lives in a variable's slot as a heap object that nothing else refers to.
#[derive(Default)]
#[repr(C)]
pub struct Stem {
    pub(crate) default: Option<Value>,
    /// Not 0 once a compound variable may have held a counted reference. Until then, compiled code
    /// stores without loading the old value, and so does not wait for the memory of a large array.
    pub(crate) has_references: u64,
    pub(crate) root: Node,
}

impl Stem {
    /// The stem in `slot`, if it has been given one.
    #[inline]
    pub fn of(slot: &Option<Value>) -> Option<&Self> {
        slot.as_ref()?.heap().and_then(Ref::stem)
    }

    /// The stem in `slot`, which gets an empty one if need be.
    #[inline]
    pub fn of_mut(slot: &mut Option<Value>) -> &mut Self {
        let stem = slot.get_or_insert_with(|| Self::with_default(None));
        stem.stem_mut().expect("a stem's slot holds a stem")
    }

    /// What a slot holds after an assignment to the whole stem.
    pub fn with_default(default: Option<Value>) -> Value {
        Value::from_heap(Owned::stem(Self { default, has_references: 0, root: Node::default() }))
    }

    #[inline]
    pub fn default_value(&self) -> Option<&Value> {
        self.default.as_ref()
    }

    /// [`Self::get`] on the stem in `slot`, if it has one.
    #[inline(always)]
    pub fn element<'a>(slot: &'a Option<Value>, parts: &[Value]) -> Result<Option<&'a Value>> {
        match Self::of(slot) {
            Some(stem) => stem.get(parts),
            None => Ok(None),
        }
    }

    /// The value of the compound variable whose tail is `parts` joined by periods.
    #[inline(always)]
    pub fn get(&self, parts: &[Value]) -> Result<Option<&Value>> {
        let stored = match parts {
            [key] if self.root.fits(parts) => self.root.values.get(key).as_ref(),
            _ => self.root.find(parts)?,
        };
        Ok(stored.or(self.default.as_ref()).filter(|value| value.word() != word::DROPPED))
    }

    #[inline(always)]
    pub fn set(&mut self, parts: &[Value], value: Value) -> Result<()> {
        self.has_references |= u64::from(!value.is_immediate());
        if let [key] = parts {
            if let Some(place) = self.root.values.existing(key) {
                *place = Some(value);
                return Ok(());
            }
        }
        self.root.set(parts, value, 0)
    }

    pub fn unset(&mut self, parts: &[Value]) -> Result<()> {
        if self.default.is_some() {
            self.set(parts, Value::DROPPED)
        } else {
            self.root.remove(parts)
        }
    }

    /// For compiled code, which follows a tail one part at a time: the place of a branch.
    #[inline(always)]
    pub fn find_branch(&mut self, key: &Value) -> Option<NonNull<Option<Value>>> {
        #[inline(never)]
        fn by_text(stem: &mut Stem, key: Alias) -> Option<NonNull<Option<Value>>> {
            stem.root.branches.existing(&key).map(NonNull::from)
        }
        match self.root.branches.identical(key) {
            Ok(place) => Some(place.into()),
            Err(true) => None,
            Err(false) => by_text(self, key.alias()),
        }
    }

    /// The same for the last part, which is only read. The place is empty if the variable is surely
    /// not set, and `None` leaves the question to [`Self::get`].
    #[inline(always)]
    pub fn find_value(&mut self, key: &Value) -> Option<NonNull<Option<Value>>> {
        #[inline(never)]
        fn by_text(stem: &mut Stem, key: Alias) -> Option<NonNull<Option<Value>>> {
            match stem.root.values.existing(&key) {
                Some(place) => Some(place.into()),
                None => unset(stem, &key),
            }
        }
        #[inline(always)]
        fn unset(stem: &Stem, key: &Value) -> Option<NonNull<Option<Value>>> {
            stem.root.fits(std::slice::from_ref(key)).then_some(const { &None }.into())
        }
        match self.root.values.identical(key) {
            Ok(place) => Some(place.into()),
            Err(true) if key.is_immediate() => unset(self, key),
            Err(_) => by_text(self, key.alias()),
        }
    }

    /// The same for an assignment, which must follow at once. `None` leaves it to [`Self::set`].
    #[inline(always)]
    pub fn make_place(&mut self, key: &Value) -> Option<NonNull<Option<Value>>> {
        #[inline(never)]
        fn find_or_add(
            stem: &mut Stem,
            key: Alias,
            is_absent: bool,
        ) -> Option<NonNull<Option<Value>>> {
            if let Some(place) = (!is_absent).then(|| stem.root.values.existing(&key)).flatten() {
                return Some(place.into());
            }
            if !stem.root.fits(std::slice::from_ref(&key)) {
                return None;
            }
            Some(stem.root.insert(&key).ok()?.into())
        }
        match self.root.values.identical(key) {
            Ok(place) => Some(place.into()),
            Err(is_absent) => find_or_add(self, key.alias(), is_absent),
        }
    }

    /// Adds the name and value of the stem, if it has one, and of each variable that has its own.
    pub fn list(&self, name: &Value, found: &mut Vec<(Value, Value)>) -> Result<()> {
        found.extend(self.default.clone().map(|value| (name.clone(), value)));
        self.root.visit(&mut Vec::new(), &mut |parts, value| {
            if value.word() != word::DROPPED {
                found.push((Self::derived_name(&name.text(), parts)?, value.clone()));
            }
            Ok(())
        })
    }

    /// The name of a compound variable: its stem's name, which ends with a period, and its tail.
    pub fn derived_name(stem: &[u8], parts: &[Value]) -> Result<Value> {
        let mut name = Builder::with_capacity(stem.len() + 2 * parts.len())?;
        name.push(stem)?;
        for (index, part) in parts.iter().enumerate() {
            if index > 0 {
                name.push_byte(b'.')?;
            }
            name.push_value(part)?;
        }
        Ok(name.finish())
    }
}
