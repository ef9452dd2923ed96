//! One level of a stem: an array for the whole numbers from 0 that are dense enough, and a hash
//! table for every other key.

use std::hash::BuildHasher;

use foldhash::fast::FixedState;
use hashbrown::HashTable;
use rexx_language::{Error, Result};

use super::array::Array;
use super::recent::Recent;
use crate::{Value, text};

/// Two words hold a key of this length.
const SHORT_KEY: usize = 16;
/// Keys below this always go in the array.
const ALWAYS_IN_ARRAY: usize = 16;
/// An array may have this many places for each key that made it grow.
const SPARSENESS: usize = 16;

#[derive(Default)]
#[repr(C)]
pub(crate) struct Table {
    pub(crate) array: Array,
    pub(crate) recent: Recent,
    /// Holds no key that is an index of the array.
    hashed: HashTable<(Value, Option<Value>)>,
}

/// Most keys are short enough for two multiplications.
#[inline(always)]
fn hash(key: &Value) -> u64 {
    let (first, last) = match key.heap().map(|object| object.text()) {
        None => (key.word(), 0),
        Some(bytes) if bytes.len() <= SHORT_KEY => {
            (text::load(bytes), text::load_last(bytes).wrapping_add(bytes.len() as u64))
        }
        Some(bytes) => return FixedState::default().hash_one(bytes),
    };
    let fold = |left: u64, right: u64| {
        let product = u128::from(left) * u128::from(right);
        product as u64 ^ (product >> 64) as u64
    };
    fold(fold(first ^ 0x243F_6A88_85A3_08D3, last ^ 0x9E37_79B9_7F4A_7C15), 0xBF58_476D_1CE4_E5B9)
}

/// Both have been hashed, so neither is a number that still has to be printed.
#[inline(always)]
fn is_key(stored: &Value, key: &Value) -> bool {
    stored.word() == key.word()
        || matches!((key.heap(), stored.heap()), (Some(a), Some(b)) if text::equal(a.printed_text(), b.printed_text()))
}

#[inline]
fn index(key: &Value) -> Option<usize> {
    key.as_small_whole().and_then(|number| usize::try_from(number).ok())
}

impl Table {
    #[inline(always)]
    pub fn get(&self, key: &Value) -> &Option<Value> {
        if let Some(element) = index(key).and_then(|index| self.array.get(index)) {
            return element;
        }
        match self.hashed.find(hash(key), |entry| is_key(&entry.0, key)) {
            Some(entry) => {
                self.recent.remember(key, &entry.1);
                &entry.1
            }
            None => &None,
        }
    }

    /// The place for `key`, if it has one already.
    #[inline(always)]
    pub fn existing(&mut self, key: &Value) -> Option<&mut Option<Value>> {
        match index(key) {
            Some(index) if index < self.array.len() => Some(&mut self.array[index]),
            _ => self
                .hashed
                .find_mut(hash(key), |entry| is_key(&entry.0, key))
                .map(|entry| &mut entry.1),
        }
    }

    /// The place for `key`, which is made if need be.
    #[inline]
    pub fn entry(&mut self, key: &Value) -> Result<&mut Option<Value>> {
        if let Some(index) = index(key) {
            if index >= self.array.len() {
                self.consider_growing(index)?;
            }
            if index < self.array.len() {
                return Ok(&mut self.array[index]);
            }
        }
        let rehash = |entry: &(Value, _)| hash(&entry.0);
        self.recent.forget();
        self.hashed.try_reserve(1, rehash).map_err(|_| Error::out_of_memory())?;
        let entry = self.hashed.entry(hash(key), |entry| is_key(&entry.0, key), rehash);
        let place = &mut entry.or_insert_with(|| (key.clone(), None)).into_mut().1;
        self.recent.remember(key, place);
        Ok(place)
    }

    pub fn remove(&mut self, key: &Value) {
        if let Some(element) = index(key).and_then(|index| self.array.get_mut(index)) {
            *element = None;
        } else if let Ok(entry) = self.hashed.find_entry(hash(key), |entry| is_key(&entry.0, key)) {
            self.recent.forget();
            entry.remove();
        }
    }

    /// Each key that has a value, in no particular order.
    pub fn entries(&self) -> impl Iterator<Item = (Value, &Option<Value>)> {
        let indexed = self.array.iter().enumerate().map(|(index, place)| (index.into(), place));
        let hashed = self.hashed.iter().map(|(key, place)| (key.clone(), place));
        indexed.chain(hashed).filter(|(_, place)| place.is_some())
    }

    /// Whether it is empty, as far as can be told in constant time.
    pub fn is_plainly_empty(&self) -> bool {
        self.hashed.is_empty()
            && self.array.len() <= ALWAYS_IN_ARRAY
            && self.array.iter().all(Option::is_none)
    }

    fn consider_growing(&mut self, wanted: usize) -> Result<()> {
        let length = self.array.len();
        if wanted < ALWAYS_IN_ARRAY || (wanted < 2 * length && self.is_filling_up()) {
            // Most small arrays are filled upwards, so they skip the sizes between.
            let least = if length == 0 { 4 } else { ALWAYS_IN_ARRAY };
            self.grow((wanted + 1).next_power_of_two().max(least))
        } else if self.hashed.len() == self.hashed.capacity() {
            // The hash table is about to be rebuilt, which pays for a look at all its keys.
            self.dense_length().map_or(Ok(()), |length| self.grow(length))
        } else {
            Ok(())
        }
    }

    /// Whether the end of the array is in use, as it is when a loop fills it upwards.
    fn is_filling_up(&self) -> bool {
        self.array.iter().rev().take(ALWAYS_IN_ARRAY).flatten().count() >= 4
    }

    /// The longest array that the hashed keys would justify.
    fn dense_length(&self) -> Option<usize> {
        let mut by_bit_length = [0_usize; usize::BITS as usize];
        for index in self.hashed.iter().filter_map(|entry| index(&entry.0)) {
            by_bit_length[(usize::BITS - index.leading_zeros()) as usize] += 1;
        }
        let (mut keys, mut best) = (0, None);
        for (bits, &count) in by_bit_length.iter().enumerate().filter(|&(_, &count)| count > 0) {
            keys += count;
            if keys * SPARSENESS >= (1 << bits) - self.array.len() {
                best = Some(1 << bits);
            }
        }
        best
    }

    fn grow(&mut self, length: usize) -> Result<()> {
        self.array.grow(length).ok_or_else(Error::out_of_memory)?;
        if self.hashed.is_empty() {
            return Ok(());
        }
        self.recent.forget();
        let array = &mut self.array;
        self.hashed.retain(|(key, value)| {
            match index(key).and_then(|index| array.get_mut(index)) {
                Some(element) => {
                    *element = value.take();
                    false
                }
                None => true,
            }
        });
        if self.hashed.is_empty() {
            self.hashed = HashTable::new();
        }
        Ok(())
    }
}
