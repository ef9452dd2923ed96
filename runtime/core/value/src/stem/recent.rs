//! The key that a hash table was last asked for, so that `count.w = count.w + 1` hashes once.

use std::cell::Cell;

use crate::Value;

/// Compiled code reads it. The key is a counted reference, so no other string can have its word.
#[derive(Default)]
#[repr(C)]
pub(crate) struct Recent {
    key: Cell<Option<Value>>,
    /// The address of the key's value.
    place: Cell<usize>,
}

impl Recent {
    /// `place` must stay where it is until the next call of either method.
    #[inline(always)]
    pub fn remember(&self, key: &Value, place: &Option<Value>) {
        self.place.set(std::ptr::from_ref(place).expose_provenance());
        self.key.set(Some(key.clone()));
    }

    #[inline]
    pub fn forget(&self) {
        self.key.set(None);
    }
}
