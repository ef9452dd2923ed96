//! A direct-mapped cache of the lookup tables that TRANSLATE and VERIFY make from their arguments.
//!
//! An entry is found by the words of those arguments, and holds references to them, so no other
//! string can have the same word. That serves a literal, and a variable that is set once.

use rexx_value::Value;

const ENTRIES: usize = 16;
const LONGEST: usize = 256;

struct Entry<T> {
    key: [Value; 2],
    table: [T; 256],
}

type Cache<T> = [Option<Box<Entry<T>>>; ENTRIES];

#[derive(Default)]
pub struct CharacterTables {
    places: Cache<u16>,
    translations: Cache<u8>,
}

#[inline(always)]
fn look_up<'a, T: Copy + Default>(
    cache: &'a mut Cache<T>,
    key: [&Value; 2],
    fill: impl FnOnce(&mut [T; 256]),
) -> Option<&'a [T; 256]> {
    #[inline(never)]
    fn replace<T: Copy + Default>(
        entry: &mut Option<Box<Entry<T>>>,
        key: [Value; 2],
        fill: impl FnOnce(&mut [T; 256]),
    ) -> Option<()> {
        if key.iter().any(|string| string.len() > LONGEST) {
            return None;
        }
        let entry = entry.get_or_insert_with(|| {
            Box::new(Entry { key: Default::default(), table: [T::default(); 256] })
        });
        entry.key = key;
        fill(&mut entry.table);
        Some(())
    }
    let words = key.map(Value::word);
    let hash = (words[0] ^ words[1].rotate_left(17)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    let entry = &mut cache[(hash >> (u64::BITS - ENTRIES.ilog2())) as usize];
    if entry.as_ref().is_none_or(|entry| entry.key.each_ref().map(Value::word) != words) {
        replace(entry, key.map(Value::clone), fill)?;
    }
    Some(&entry.as_ref()?.table)
}

impl CharacterTables {
    /// By byte: its first position in `characters`, from 1, or 0.
    #[inline(always)]
    pub fn places(&mut self, characters: &Value) -> Option<&[u16; 256]> {
        look_up(&mut self.places, [characters, const { &Value::EMPTY }], |table| {
            table.fill(0);
            for (index, &byte) in characters.text().iter().enumerate().rev() {
                table[usize::from(byte)] = index as u16 + 1;
            }
        })
    }

    /// By byte: what TRANSLATE makes of it, with a blank for the pad.
    #[inline(always)]
    pub fn translation(&mut self, output: &Value, input: &Value) -> Option<&[u8; 256]> {
        look_up(&mut self.translations, [output, input], |table| {
            *table = crate::characters::translation(&output.text(), &input.text(), b' ');
        })
    }
}
