//! Remembers where the words of a few long strings start, so that a loop over them is linear.

use rexx_language::{Error, Result};
use rexx_value::{Scratch, Value, View};

/// A shorter string is quicker to scan again than to look up.
const LONG: usize = 32;
const STRINGS: usize = 8;
/// A string that a loop keeps changing is asked for a word only this often, and needs no index.
const SCANS: u8 = 3;

/// The most recently used is first.
#[derive(Default)]
pub struct WordIndexes(Vec<WordIndex>);

#[derive(Default)]
struct WordIndex {
    /// While this reference lasts, the text cannot change and no other string can have its address.
    string: Value,
    /// The words found so far.
    starts: Vec<u32>,
    /// The end of the last of them.
    scanned: usize,
    count: Option<usize>,
    scans: u8,
}

impl WordIndexes {
    /// Where the word starts that has `skipped` words before it. `text` is that of `string`.
    #[inline(always)]
    pub fn start(&mut self, string: &Value, text: View, skipped: usize) -> Result<Option<usize>> {
        if text.len() < LONG || skipped < 4 {
            return Ok(text.word_start(skipped));
        }
        self.look_up(string, text, skipped)
    }

    fn look_up(&mut self, string: &Value, text: View, skipped: usize) -> Result<Option<usize>> {
        let index = self.of(string);
        while index.starts.len() <= skipped {
            if index.scans < SCANS {
                index.scans += 1;
                return Ok(text.word_start(skipped));
            }
            let word = text.next_word(index.scanned);
            if word.is_empty() {
                index.scanned = text.len();
                return Ok(None);
            }
            index.starts.try_reserve(1).map_err(|_| Error::out_of_memory())?;
            index.starts.push(word.start as u32);
            index.scanned = word.end;
        }
        Ok(Some(index.starts[skipped] as usize))
    }

    #[inline]
    pub fn count(&mut self, string: &Value) -> usize {
        let scratch = &mut Scratch::default();
        let text = string.view(scratch);
        if text.len() < 2 * LONG {
            return text.count_words();
        }
        *self.of(string).count.get_or_insert_with(|| text.count_words())
    }

    #[inline]
    fn of(&mut self, string: &Value) -> &mut WordIndex {
        if self.0.first().is_none_or(|index| index.string.word() != string.word()) {
            self.bring_forward(string);
        }
        &mut self.0[0]
    }

    fn bring_forward(&mut self, string: &Value) {
        let known = self.0.iter().position(|index| index.string.word() == string.word());
        let place = known.unwrap_or_else(|| {
            self.0.resize_with(STRINGS, WordIndex::default);
            let oldest = &mut self.0[STRINGS - 1];
            oldest.string = string.clone();
            oldest.starts.clear();
            (oldest.scanned, oldest.count, oldest.scans) = (0, None, 0);
            STRINGS - 1
        });
        for place in (0..place).rev() {
            self.0.swap(place, place + 1);
        }
    }
}
