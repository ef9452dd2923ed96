//! A hybrid table, like Lua's: an array for the whole numbers from 0 that are dense enough, and a
//! hash table for every other key.

use rexx_language::{Error, Result};

use super::array::Array;
use super::hashed::Hashed;
use crate::Value;

/// Keys below this always go in the array.
const ALWAYS_IN_ARRAY: usize = 16;
/// An array may have this many places for each key that made it grow.
const SPARSENESS: usize = 16;

#[derive(Default)]
#[repr(C)]
pub(crate) struct Table {
    pub(crate) array: Array,
    /// Holds no key that is an index of the array.
    pub(crate) hashed: Hashed,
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
        self.hashed.get(key)
    }

    /// The place for `key`, if it has one already.
    #[inline(always)]
    pub fn existing(&mut self, key: &Value) -> Option<&mut Option<Value>> {
        match index(key) {
            Some(index) if index < self.array.len() => Some(&mut self.array[index]),
            _ => self.hashed.get_mut(key),
        }
    }

    /// See [`Hashed::get_identical`].
    #[inline(always)]
    pub fn identical(&mut self, key: &Value) -> Result<&mut Option<Value>, bool> {
        match index(key) {
            Some(index) if index < self.array.len() => Ok(&mut self.array[index]),
            _ => self.hashed.get_identical(key),
        }
    }

    /// The place for `key`, which is made if need be.
    #[inline]
    pub fn entry(&mut self, key: &Value) -> Result<&mut Option<Value>> {
        if self.existing(key).is_none() {
            return self.insert(key);
        }
        Ok(self.existing(key).expect("it has just been found"))
    }

    /// A place for a key that has none.
    #[inline(never)]
    pub fn insert(&mut self, key: &Value) -> Result<&mut Option<Value>> {
        if let Some(index) = index(key) {
            self.consider_growing(index)?;
            if index < self.array.len() {
                return Ok(&mut self.array[index]);
            }
        }
        self.hashed.insert(key).ok_or_else(Error::out_of_memory)
    }

    pub fn values_mut(&mut self) -> impl Iterator<Item = &mut Option<Value>> {
        self.array.iter_mut().chain(self.hashed.values_mut()).filter(|place| place.is_some())
    }

    pub fn remove(&mut self, key: &Value) {
        if let Some(element) = index(key).and_then(|index| self.array.get_mut(index)) {
            *element = None;
        } else {
            self.hashed.remove(key);
        }
    }

    /// Each key that has a value, in no particular order.
    pub fn entries(&self) -> impl Iterator<Item = (Value, &Option<Value>)> {
        let indexed = self.array.iter().enumerate().map(|(index, place)| (index.into(), place));
        let hashed = self.hashed.entries().map(|(key, place)| (key.clone(), place));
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
        } else if self.hashed.is_full() {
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
        for index in self.hashed.entries().filter_map(|(key, _)| index(key)) {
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

        let array = &mut self.array;
        self.hashed.retain(|key, value| match index(key).and_then(|index| array.get_mut(index)) {
            Some(element) => {
                *element = value.take();
                false
            }
            None => true,
        });

        Ok(())
    }
}
