//! SIMD scanning for bytes, strings and words in a [`View`].

use std::ops::Range;

use rexx_language::Blanks;

use crate::View;
use crate::block::{self, ALL, BLOCK, Block, Mask};

/// Beyond this length, the better algorithm of `memmem` pays for its start.
const SMALL: usize = 96;
/// Words are counted in this many bytes at a time, which is a loop that compilers vectorise.
const STRETCH: usize = 128;
/// The words within this length are found all at once.
const EARLY: usize = 2 * BLOCK;

#[inline(never)]
fn find_far(text: &[u8], needle: &[u8]) -> Option<usize> {
    memchr::memmem::find(text, needle)
}

impl View<'_> {
    /// The first index from `from` on that `select` picks, or the length.
    #[inline(always)]
    fn position(self, mut from: usize, select: impl Fn(Block) -> Mask) -> usize {
        while from < self.len() {
            match select(self.block(from)) {
                0 => from += BLOCK,
                found => return self.len().min(from + found.trailing_zeros() as usize),
            }
        }
        self.len()
    }

    #[inline(always)]
    pub fn has(self, test: impl Fn(u8) -> bool + Copy) -> bool {
        self.position(0, |block| block.select(test)) < self.len()
    }

    /// The index of the next `byte`, or the length.
    #[inline(always)]
    pub fn seek(self, from: usize, byte: u8) -> usize {
        self.position(from, |block| block.matches(byte))
    }

    /// The index of the last `byte`.
    #[inline(always)]
    pub fn seek_back(self, byte: u8) -> Option<usize> {
        self.last_position(|block| block.matches(byte))
    }

    #[inline(always)]
    fn last_position(self, select: impl Fn(Block) -> Mask) -> Option<usize> {
        let mut end = self.len();
        while end > 0 {
            let from = end.saturating_sub(BLOCK);
            match select(self.block(from)) & block::first(end) {
                0 => end = from,
                found => return Some(from + found.ilog2() as usize),
            }
        }
        None
    }

    /// How many bytes at the start are the same in both.
    #[inline(always)]
    pub fn common_length(self, other: Self) -> usize {
        let (length, mut from) = (self.len().min(other.len()), 0);
        while from < length {
            match self.block(from).same_as(other.block(from)) ^ ALL {
                0 => from += BLOCK,
                found => return length.min(from + found.trailing_zeros() as usize),
            }
        }
        length
    }

    /// The index of the next byte that is another, or the length.
    #[inline(always)]
    pub fn skip(self, from: usize, byte: u8) -> usize {
        self.position(from, |block| block.matches(byte) ^ ALL)
    }

    /// The length without any `byte`s at the end.
    #[inline(always)]
    pub fn length_without(self, byte: u8) -> usize {
        if self.last() != Some(&byte) {
            return self.len();
        }
        self.last_position(|block| !block.matches(byte)).map_or(0, |last| last + 1)
    }

    /// The index of the next byte that is no blank, or the length.
    #[inline(always)]
    pub fn skip_blanks(self, blanks: impl Blanks, from: usize) -> usize {
        self.position(from, |block| block.blanks(blanks) ^ ALL)
    }

    /// The index of the next blank, or the length.
    #[inline(always)]
    pub fn word_end(self, blanks: impl Blanks, from: usize) -> usize {
        self.position(from, |block| block.blanks(blanks))
    }

    /// The length without any blanks at the end.
    #[inline(always)]
    pub fn last_word_end(self, blanks: impl Blanks) -> usize {
        if self.last().is_none_or(|&last| !blanks.has(last)) {
            return self.len();
        }
        self.last_position(|block| !block.blanks(blanks)).map_or(0, |last| last + 1)
    }

    /// Where `needle` first occurs. An empty needle is never found.
    #[inline(always)]
    pub fn find(self, needle: &[u8]) -> Option<usize> {
        match *needle {
            [] => None,
            [byte] => Some(self.seek(0, byte)).filter(|&index| index < self.len()),
            _ => self.find_string(needle),
        }
    }

    #[inline(never)]
    fn find_string(self, needle: &[u8]) -> Option<usize> {
        let [first, middle @ .., last] = needle else { return None };
        // At each place where it could start: its first byte, and its last.
        let lasts = self.from(needle.len() - 1);
        let (firsts, mut from) = (self.to(lasts.len()), 0);
        while from < firsts.len().min(SMALL) {
            let mut candidates =
                firsts.block(from).matches(*first) & lasts.block(from).matches(*last);
            while candidates != 0 {
                let start = from + candidates.trailing_zeros() as usize;
                let found = self.get(start + 1..start + needle.len())?;
                if middle.iter().zip(found).all(|(wanted, found)| wanted == found) {
                    return Some(start);
                }
                candidates &= candidates - 1;
            }
            from += BLOCK;
        }
        (from < firsts.len()).then(|| find_far(&self[from..], needle))?.map(|index| from + index)
    }

    /// The first word at or after `from`. If there is none, it is empty, and at the end.
    #[inline(always)]
    pub fn next_word(self, blanks: impl Blanks, from: usize) -> Range<usize> {
        // Most words lie, with the blanks before them, inside one block.
        let end = 1 << self.from(from).len().min(BLOCK + 1) & (ALL << 1 | 1);
        let gaps = self.block(from).blanks(blanks) | end;
        let start = gaps.trailing_ones() as usize;
        let later_blanks = gaps & (gaps + 1);
        if later_blanks != 0 {
            let end = from + later_blanks.trailing_zeros() as usize;
            return self.len().min(from + start)..self.len().min(end);
        }
        let start = self.skip_blanks(blanks, from);
        start..self.word_end(blanks, start)
    }

    #[inline(always)]
    fn early_matches(self, byte: u8) -> u64 {
        (self.block(0).matches(byte) | self.block(BLOCK).matches(byte) << BLOCK).into()
    }

    /// A bit for each early byte that is part of a word.
    #[inline(always)]
    fn early_letters(self, blanks: impl Blanks) -> u64 {
        let gaps = self.block(0).blanks(blanks) | self.block(BLOCK).blanks(blanks) << BLOCK;
        !u64::from(gaps) & ((1 << self.len().min(EARLY)) - 1)
    }

    /// The number, from 1, of the first word that is the `length` lowest of `bytes`, or 0. It takes
    /// only a short text and a single word, and has no branch on whether it finds that.
    #[inline(always)]
    pub fn early_word_number(
        self,
        blanks: impl Blanks,
        bytes: u64,
        length: usize,
    ) -> Option<usize> {
        if self.len() > EARLY || length == 0 {
            return None;
        }
        let letters = self.early_letters(blanks);
        let starts = letters & !(letters << 1);
        let mut found = starts & !(letters >> length);
        for index in 0..length {
            let byte = Some((bytes >> (8 * index)) as u8).filter(|&byte| !blanks.has(byte))?;
            found &= (self.early_matches(byte) & letters) >> index;
        }
        let through_first = (found ^ found.wrapping_sub(1)) * u64::from(found != 0);
        Some((starts as u32 & through_first as u32).count_ones() as usize)
    }

    /// The word that has `skipped` words before it, if it ends early.
    #[inline(always)]
    pub fn early_word(self, blanks: impl Blanks, skipped: usize) -> Option<Range<usize>> {
        let letters = self.early_letters(blanks);
        let mut starts = letters & !(letters << 1);
        for _ in 0..skipped {
            starts &= starts.checked_sub(1)?;
        }
        let start = starts.trailing_zeros();
        let end = start + letters.checked_shr(start)?.trailing_ones();
        Some(start as usize..end as usize).filter(|word| word.end < EARLY)
    }

    /// Shows `visit` each word in turn.
    #[inline(always)]
    pub fn each_word(self, blanks: impl Blanks, mut visit: impl FnMut(Self)) {
        let (mut from, mut start) = (0, None);
        while from < self.len() {
            let letters = !self.block(from).blanks(blanks) & block::first(self.len() - from);
            let mut edges = (letters ^ (letters << 1 | Mask::from(start.is_some()))) & ALL;
            while edges != 0 {
                let edge = from + edges.trailing_zeros() as usize;
                match start.take() {
                    Some(start) => visit(self.part(start..edge)),
                    None => start = Some(edge),
                }
                edges &= edges - 1;
            }
            from += BLOCK;
        }
        if let Some(start) = start {
            visit(self.from(start));
        }
    }

    /// Passes quickly over a long text, but not to the word that has `most` words before it. Gives
    /// the index that it has come to, and how many words end before that.
    #[inline(always)]
    fn pass_words(self, blanks: impl Blanks, most: usize) -> (usize, usize) {
        #[inline(never)]
        fn long(blanks: impl Blanks, text: &[u8], most: usize) -> (usize, usize) {
            let (mut index, mut begun) = (0, usize::from(!blanks.has(text[0])));
            while let Some(stretch) = text[index..].first_chunk::<{ STRETCH + 1 }>() {
                let pairs = stretch[..STRETCH].iter().zip(&stretch[1..]);
                let starts: u8 =
                    pairs.map(|(&a, &b)| u8::from(blanks.has(a) & !blanks.has(b))).sum();
                if begun + usize::from(starts) > most {
                    break;
                }
                (index, begun) = (index + STRETCH, begun + usize::from(starts));
            }
            (index, begun - usize::from(!blanks.has(text[index])))
        }
        if self.len() > STRETCH && most > BLOCK { long(blanks, &self, most) } else { (0, 0) }
    }

    #[inline]
    pub fn count_words(self, blanks: impl Blanks) -> usize {
        let (index, passed) = self.pass_words(blanks, usize::MAX);
        let text = self.from(index);
        let Some(&first) = text.first() else { return passed };
        // Each lane of a vector counts for itself. At most a stretch is left, so none overflows.
        let (next, mut lanes, mut from) = (text.from(1), [0_u8; BLOCK], 0);
        while from < next.len() {
            let (before, at) = (text.block(from).0, next.block(from).0);
            let inside = block::first_bytes(next.len() - from);
            lanes = std::array::from_fn(|lane| {
                let starts = blanks.has(before[lane]) & !blanks.has(at[lane]);
                lanes[lane] + (u8::from(starts) & inside[lane])
            });
            from += BLOCK;
        }
        let later = lanes.into_iter().fold(0, u8::wrapping_add);
        passed + usize::from(!blanks.has(first)) + usize::from(later)
    }

    /// Where the word starts that has `skipped` words before it.
    #[inline(always)]
    pub fn word_start(self, blanks: impl Blanks, mut skipped: usize) -> Option<usize> {
        let (index, passed) = self.pass_words(blanks, skipped);
        skipped -= passed;
        let (mut from, mut after_blank) = (index, 1);
        while from < self.len() {
            let gaps = self.block(from).blanks(blanks);
            let mut starts = !gaps & (gaps << 1 | after_blank) & ALL;
            while starts != 0 {
                if skipped == 0 {
                    let start = from + starts.trailing_zeros() as usize;
                    return (start < self.len()).then_some(start);
                }
                (starts, skipped) = (starts & (starts - 1), skipped - 1);
            }
            (from, after_blank) = (from + BLOCK, gaps >> (BLOCK - 1));
        }
        None
    }

    /// Where `word` first stands as a whole word whose start passes `test`.
    #[inline(always)]
    pub fn find_word(
        self,
        blanks: impl Blanks,
        word: View,
        mut test: impl FnMut(usize) -> bool,
    ) -> Option<usize> {
        let (&first, &last) = (word.first()?, word.last()?);
        let lasts = self.from(word.len() - 1);
        let (firsts, mut from) = (self.to(lasts.len()), 0);
        while from < firsts.len() {
            let mut candidates =
                firsts.block(from).matches(first) & lasts.block(from).matches(last);
            while candidates != 0 {
                let start = from + candidates.trailing_zeros() as usize;
                let follows_blank =
                    self.get(start.wrapping_sub(1)).is_none_or(|&it| blanks.has(it));
                if follows_blank && self.from(start).starts_with_word(blanks, word) && test(start) {
                    return Some(start);
                }
                candidates &= candidates - 1;
            }
            from += BLOCK;
        }
        None
    }

    /// Whether it starts with all of `word`, and then ends or has a blank.
    #[inline(always)]
    fn starts_with_word(self, blanks: impl Blanks, word: View) -> bool {
        let same = match word.len() {
            length @ ..8 => {
                (self.first_eight() ^ word.first_eight()) & !(u64::MAX << (8 * length)) == 0
            }
            _ => self.first_eight() == word.first_eight() && self.starts_with(&word),
        };
        same && self.len() >= word.len()
            && self.get(word.len()).is_none_or(|&next| blanks.has(next))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;
    use rexx_language::BlankSet;

    use crate::{Scratch, Value, words};

    proptest! {
            #![proptest_config(ProptestConfig {
                cases: 2000,
                rng_seed: RngSeed::Fixed(1),
                failure_persistence: None,
                ..ProptestConfig::default()
            })]

            /// The view is a part of a longer string, so that what follows it looks like more text.
            #[test]
            fn blocks_agree_with_bytes(
                text in "([ab1]{0,3}| | {20}|a{20}|[\\x08-\\x0E]){0,90}",
                blanks in prop::sample::select(&[BlankSet::Space, BlankSet::Whitespace][..]),
                needle in "[ab ]{0,4}",
                cut in 0..40_usize,
                from in 0..40_usize,
            ) {
                let (value, mut scratch) = (Value::from(&*text), Scratch::default());
                let text = &text[..text.len().saturating_sub(cut)];
                let (view, bytes) = (value.view(&mut scratch).to(text.len()), text.as_bytes());
                let (all, end): (Vec<_>, _) = (words::ranges(blanks, bytes).collect(), text.len());

                assert_eq!(view.find(needle.as_bytes()), text.find(&needle).filter(|_| !needle.is_empty()));
                assert_eq!(view.length_without(b' '), text.trim_end_matches(' ').len());
                assert_eq!(view.last_word_end(blanks), all.last().map_or(0, |word| word.end));
                assert_eq!(view.next_word(blanks, from), words::next_word(blanks, bytes, from).unwrap_or(end..end));
                assert_eq!(view.count_words(blanks), all.len());
    let mut visited = Vec::new();
    view.each_word(blanks, |word| visited.push(word.bytes()));
    assert!(visited.into_iter().eq(all.iter().map(|word| &bytes[word.clone()])));
    assert_eq!(view.seek_back(b'b'), text.rfind('b'));
                assert_eq!(view.word_start(blanks, from), all.get(from).map(|word| word.start));
                let early = all.get(from % 8).filter(|word| word.end < super::EARLY);
                assert_eq!(view.early_word(blanks, from % 8).as_ref(), early);
                if let Some(word) = all.get(from % 8).map(|word| view.part(word.clone())) {
                    let first = all.iter().find(|&other| bytes[other.clone()] == *word);
                    assert_eq!(view.find_word(blanks, word, |_| true), first.map(|word| word.start));
                }
            }
        }
}
