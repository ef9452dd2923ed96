//! A least-recently-used cache of where the words of a few strings start, so that a loop over a
//! list is linear. A line that is looked at only a few times is scanned, and never comes here.

use std::ops::Range;

use rexx_language::{Blanks, Error, Result};
use rexx_value::{Scratch, Stem, Value, View, words};

/// So many words from the start are always found by scanning.
pub const SCANNED_WORDS: usize = 8;
/// A string of this length is indexed at first sight.
const LONG: usize = 256;
/// A shorter one is indexed when it has been seen this often.
const SIGHTINGS: u8 = 16;
const STRINGS: usize = 8;
/// A string that a loop keeps changing is asked for a word only this often, and needs no index.
const SCANS: u8 = 3;

#[derive(Default)]
pub struct WordIndexes {
    /// The most recently used is first.
    indexes: Vec<WordIndex>,
    /// Fingerprints of strings, with how often each has been seen. A false match costs only time.
    sightings: [(u64, u8); 16],
    bookmark: Bookmark,
}

/// The word that WORD last had to search for. A loop over the words of a string goes on from it.
#[derive(Default)]
struct Bookmark {
    /// As in [`WordIndex`].
    string: Value,
    skipped: usize,
    end: usize,
}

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
    /// A stem from each word to its number, for WORDPOS.
    numbers: Option<Value>,
    searches: usize,
}

impl WordIndexes {
    /// Where the word starts that has `skipped` words before it. `text` is that of `string`.
    #[inline(always)]
    pub fn start(
        &mut self,
        blanks: impl Blanks,
        string: &Value,
        text: View,
        skipped: usize,
    ) -> Result<Option<usize>> {
        if skipped < SCANNED_WORDS || text.len() < LONG && !self.is_familiar(string, text) {
            return Ok(text.word_start(blanks, skipped));
        }
        self.look_up(blanks, string, text, skipped)
    }

    /// Where the word lies that has `skipped` words before it, if it follows the bookmark.
    #[inline(always)]
    pub fn next_word(
        &mut self,
        blanks: impl Blanks,
        string: &Value,
        text: View,
        skipped: usize,
    ) -> Option<Range<usize>> {
        let bookmark = &mut self.bookmark;
        (bookmark.string.word() == string.word() && bookmark.skipped + 1 == skipped).then(|| {
            let word = text.next_word(blanks, bookmark.end);
            (bookmark.skipped, bookmark.end) = (skipped, word.end);
            word
        })
    }

    /// The same for any word, which gets the bookmark. It is empty if there is no such word.
    #[inline(always)]
    pub fn word(
        &mut self,
        blanks: impl Blanks,
        string: &Value,
        text: View,
        skipped: usize,
    ) -> Result<Range<usize>> {
        let start = self.start(blanks, string, text, skipped)?.unwrap_or(text.len());
        let end = text.word_end(blanks, start);
        self.bookmark = Bookmark { string: string.clone(), skipped, end };
        Ok(start..end)
    }

    #[inline(always)]
    fn is_familiar(&mut self, string: &Value, text: View) -> bool {
        // A new string often has the address of the last one, so its text counts too.
        let print = (string.word() ^ text.first_eight() ^ (text.len() as u64) << 48)
            .wrapping_mul(0x9E37_79B9_7F4A_7C15);
        let (known, count) = &mut self.sightings[(print >> 60) as usize];
        *count = if *known == print { count.saturating_add(1) } else { 0 };
        *known = print;
        *count >= SIGHTINGS
    }

    /// WORDPOS of one word, if the list is one that is searched again and again.
    #[inline(always)]
    pub fn number(
        &mut self,
        blanks: impl Blanks,
        word: &Value,
        list: &Value,
        text: View,
    ) -> Option<Value> {
        #[inline(never)]
        fn numbered(blanks: impl Blanks, list: &Value, text: View) -> Option<Value> {
            let mut numbers = None;
            for (index, word) in words::ranges(blanks, &text).enumerate() {
                let word = [list.substring(word)];
                if Stem::element(&numbers, &word).ok()?.is_none() {
                    Stem::of_mut(&mut numbers).set(&word, (index + 1).into()).ok()?;
                }
            }
            numbers
        }
        if !self.is_familiar(list, text) {
            return None;
        }
        let index = self.of(list);
        if index.numbers.is_none() {
            // A list that keeps changing can look familiar, so this very string has to be seen often.
            index.searches += 1;
            index.numbers =
                (index.searches > SIGHTINGS.into()).then(|| numbered(blanks, list, text))?;
        }
        if let Some(number) = Stem::element(&index.numbers, std::slice::from_ref(word)).ok()? {
            return Some(number.clone());
        }
        let scratch = &mut Scratch::default();
        let word = word.view(scratch);
        (index.numbers.is_some() && word.word_end(blanks, 0) == word.len()).then_some(Value::ZERO)
    }

    fn look_up(
        &mut self,
        blanks: impl Blanks,
        string: &Value,
        text: View,
        skipped: usize,
    ) -> Result<Option<usize>> {
        let index = self.of(string);
        while index.starts.len() <= skipped {
            if index.scans < SCANS {
                index.scans += 1;
                return Ok(text.word_start(blanks, skipped));
            }
            let word = text.next_word(blanks, index.scanned);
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
    pub fn count(&mut self, blanks: impl Blanks, string: &Value) -> usize {
        let scratch = &mut Scratch::default();
        let text = string.view(scratch);
        if text.len() < LONG {
            text.count_words(blanks)
        } else {
            self.count_long(blanks, string, text)
        }
    }

    #[inline(never)]
    fn count_long(&mut self, blanks: impl Blanks, string: &Value, text: View) -> usize {
        let count = self.indexes.iter().find_map(|index| index.count_of(blanks, text));
        *self.of(string).count.insert(count.unwrap_or_else(|| text.count_words(blanks)))
    }

    #[inline]
    fn of(&mut self, string: &Value) -> &mut WordIndex {
        if self.indexes.first().is_none_or(|index| index.string.word() != string.word()) {
            self.bring_forward(string);
        }
        &mut self.indexes[0]
    }

    fn bring_forward(&mut self, string: &Value) {
        let known = self.indexes.iter().position(|index| index.string.word() == string.word());
        let place = known.unwrap_or_else(|| {
            self.indexes.resize_with(STRINGS, WordIndex::default);
            let oldest = &mut self.indexes[STRINGS - 1];
            oldest.string = string.clone();
            oldest.starts.clear();
            (oldest.scanned, oldest.count, oldest.scans) = (0, None, 0);
            (oldest.numbers, oldest.searches) = (None, 0);
            STRINGS - 1
        });
        for place in (0..place).rev() {
            self.indexes.swap(place, place + 1);
        }
    }
}

impl WordIndex {
    /// The words of a text that shares this one's memory, and is it with more at the end or less at
    /// the start. So a list that grows or shrinks is counted in time that depends on the change.
    fn count_of(&self, blanks: impl Blanks, text: View) -> Option<usize> {
        let (count, own) = (self.count?, self.string.ready_view()?);
        let splits_word = |text: View, at: usize| {
            usize::from(
                at > 0 && at < text.len() && !blanks.has(text[at - 1]) && !blanks.has(text[at]),
            )
        };
        if text.as_ptr() == own.as_ptr() && text.len() >= own.len() {
            return Some(
                count + text.from(own.len()).count_words(blanks) - splits_word(text, own.len()),
            );
        }
        let removed = own.len().checked_sub(text.len())?;
        (text.as_ptr_range().end == own.as_ptr_range().end)
            .then(|| count + splits_word(own, removed) - own.to(removed).count_words(blanks))
    }
}
