//! A hash table with open addressing and linear probing.
//!
//! Keys and values alternate in one array, which compiled code reads: it keeps the index at which
//! it last found a key as an inline cache, and compares the word there with its own.

use super::array::Array;
use crate::{Value, text};

const FEWEST_WORDS: usize = 8;
/// A table with more words than this is filled to three quarters, and a smaller one to a half.
const LARGE: usize = 1 << 16;

#[derive(Default)]
#[repr(C)]
pub(crate) struct Hashed {
    /// Its length is 0 or a power of two.
    pub(crate) pairs: Array,
    /// The index of the key that was found last, so that `n.key = n.key + 1` probes once.
    pub(crate) recent: usize,
    count: usize,
}

#[inline(always)]
fn hash(key: &Value) -> usize {
    key.heap().map_or_else(|| text::mix(key.word(), 0) as usize, |object| object.hash() as usize)
}

impl Hashed {
    #[inline(always)]
    fn mask(&self) -> usize {
        self.pairs.len().wrapping_sub(2)
    }

    /// The index of the key, or else of the empty place where it would go.
    #[inline(always)]
    fn search(&self, key: &Value) -> Result<usize, usize> {
        let hash = hash(key);
        let is_key = |stored: &Value| {
            matches!((key.heap(), stored.heap()), (Some(a), Some(b))
                if b.header().known_hash() as usize == hash && text::equal(a.printed_text(), b.printed_text()))
        };
        let mut index = hash << 1;
        loop {
            index &= self.mask();
            match self.pairs.get(index) {
                Some(Some(stored)) if stored.word() == key.word() || is_key(stored) => {
                    return Ok(index);
                }
                Some(Some(_)) => index += 2,
                _ => return Err(index),
            }
        }
    }

    #[inline(always)]
    pub fn get(&self, key: &Value) -> &Option<Value> {
        self.search(key).map_or(&None, |index| &self.pairs[index + 1])
    }

    /// As [`Self::search`], but it leaves this very word as the key, for the next search to match.
    #[inline(always)]
    fn search_and_remember(&mut self, key: &Value) -> Result<usize, usize> {
        let is_same =
            |stored: &Option<Value>| stored.as_ref().is_some_and(|it| it.word() == key.word());
        if self.pairs.get(self.recent).is_some_and(is_same) {
            return Ok(self.recent);
        }
        self.recent = self.search(key)?;
        if !key.is_immediate() && !is_same(&self.pairs[self.recent]) {
            self.pairs[self.recent] = Some(key.clone());
        }
        Ok(self.recent)
    }

    /// The place for this very word, which needs no call to find. `Err(true)` says that the key is
    /// surely absent, and `Err(false)` that only [`Self::get_mut`] can tell.
    #[inline(always)]
    pub fn get_identical(&mut self, key: &Value) -> Result<&mut Option<Value>, bool> {
        let hash =
            key.heap().map_or_else(|| hash(key), |object| object.header().known_hash() as usize);
        let mut index = hash << 1;
        loop {
            index &= self.mask();
            match self.pairs.get(index) {
                Some(Some(stored)) if stored.word() == key.word() => break,
                Some(Some(_)) if hash != 0 || key.is_immediate() => index += 2,
                _ => return Err(key.is_immediate()),
            }
        }
        self.recent = index;
        self.pairs.get_mut(index + 1).ok_or(false)
    }

    #[inline(always)]
    pub fn get_mut(&mut self, key: &Value) -> Option<&mut Option<Value>> {
        let index = self.search_and_remember(key).ok()?;
        self.pairs.get_mut(index + 1)
    }

    pub fn is_full(&self) -> bool {
        let words = self.pairs.len();
        self.count >= if words > LARGE { words / 8 * 3 } else { words / 4 }
    }

    /// The place for a key that the table lacks. `None` if memory is short.
    #[inline]
    pub fn insert(&mut self, key: &Value) -> Option<&mut Option<Value>> {
        if self.is_full() {
            self.grow(FEWEST_WORDS.max(2 * self.pairs.len()))?;
        }
        Some(self.add(key.clone()))
    }

    #[inline(always)]
    fn add(&mut self, key: Value) -> &mut Option<Value> {
        let mut index = (hash(&key) << 1) & self.mask();
        while self.pairs[index].is_some() {
            index = (index + 2) & self.mask();
        }
        (self.recent, self.count) = (index, self.count + 1);
        self.pairs[index] = Some(key);
        &mut self.pairs[index + 1]
    }

    #[cold]
    fn grow(&mut self, words: usize) -> Option<()> {
        let mut new = Self::default();
        new.pairs.grow(words)?;
        for pair in std::mem::replace(self, new).pairs.chunks_exact_mut(2) {
            if let Some(key) = pair[0].take() {
                *self.add(key) = pair[1].take();
            }
        }
        Some(())
    }

    /// Offers each entry to `keep`, which may take it away.
    pub fn retain(&mut self, mut keep: impl FnMut(&Value, &mut Option<Value>) -> bool) {
        let mut index = 0;
        while let Some([key, value]) = self.pairs.get_mut(index..index + 2) {
            if key.as_ref().is_some_and(|key| !keep(key, value)) {
                // A later entry may move here, so this place is looked at again.
                self.remove_at(index);
            } else {
                index += 2;
            }
        }
        if self.count == 0 {
            *self = Self::default();
        }
    }

    pub fn remove(&mut self, key: &Value) {
        if let Ok(index) = self.search_and_remember(key) {
            self.remove_at(index);
        }
    }

    /// Backward-shift deletion: later entries of the run move up, so no tombstone is needed.
    fn remove_at(&mut self, mut hole: usize) {
        (self.pairs[hole], self.pairs[hole + 1]) = (None, None);
        self.count -= 1;
        let (mask, mut index) = (self.mask(), hole);
        loop {
            index = (index + 2) & mask;
            let Some(key) = &self.pairs[index] else { return };
            let distance = |from: usize| index.wrapping_sub(from) & mask;
            if distance(hash(key) << 1) >= distance(hole) {
                self.pairs.swap(hole, index);
                self.pairs.swap(hole + 1, index + 1);
                hole = index;
            }
        }
    }

    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    pub fn entries(&self) -> impl Iterator<Item = (&Value, &Option<Value>)> {
        self.pairs.chunks_exact(2).filter_map(|pair| Some((pair[0].as_ref()?, &pair[1])))
    }

    pub fn values_mut(&mut self) -> impl Iterator<Item = &mut Option<Value>> {
        self.pairs.iter_mut().skip(1).step_by(2)
    }
}
