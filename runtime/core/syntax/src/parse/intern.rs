//! A list of distinct strings.

use std::hash::BuildHasher;

use foldhash::fast::FixedState;
use hashbrown::HashTable;
use rexx_language::shift;

/// Up to this many strings a search beats hashing, and most INTERPRET strings have no more.
const FEW: usize = 8;

#[derive(Default)]
pub(super) struct Interner {
    pub strings: Vec<Box<[u8]>>,
    /// The strings after the first few.
    index: HashTable<u32>,
}

impl Interner {
    pub fn intern(&mut self, text: &[u8]) -> u32 {
        let Self { strings, index } = self;
        if let Some(found) = strings.iter().take(FEW).position(|known| **known == *text) {
            return found as u32;
        }
        let id = strings.len() as u32;
        if strings.len() >= FEW {
            let hash = |text: &[u8]| FixedState::default().hash_one(text);
            let string = |id: &u32| &*strings[*id as usize];
            let entry = index.entry(hash(text), |id| string(id) == text, |id| hash(string(id)));
            let found = *entry.or_insert(id).get();
            if found != id {
                return found;
            }
        }
        strings.push(text.into());
        id
    }

    pub fn intern_upper(&mut self, text: &[u8]) -> u32 {
        let mut buffer = [0; 64];
        match buffer.get_mut(..text.len()) {
            Some(upper) if !text.contains(&shift::OUT) => {
                upper.copy_from_slice(text);
                upper.make_ascii_uppercase();
                self.intern(upper)
            }
            _ => self.intern(&shift::to_upper(text)),
        }
    }
}
