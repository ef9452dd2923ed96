//! The DB functions that fit a mixed string to a number of bytes. None splits a character: a
//! blank takes up a byte that is left over.

use std::ops::Range;

use rexx_language::{Charset, Result};
use rexx_value::Value;

use super::mixed::{Character, Joiner, Mixed};
use super::words::spread;
use crate::Context;
use crate::call::Call;

/// A string, and how its bytes are counted.
struct Fitting {
    string: Mixed,
    counts_shifts: bool,
}

impl Fitting {
    /// `option` is the index of the counting option.
    fn new(charset: Charset, call: &Call, option: usize) -> Result<Self> {
        let string = Mixed::of_argument(charset, call, 0)?;
        Ok(Self { string, counts_shifts: call.option(option, "NY")? == Some(b'Y') })
    }

    fn all(&self) -> Range<usize> {
        0..self.string.len()
    }

    fn width(&self, range: &Range<usize>) -> usize {
        self.string.width(range.clone(), self.counts_shifts)
    }

    /// As many characters from the start of `range` as fit.
    fn leftmost(&self, range: Range<usize>, bytes: usize) -> Range<usize> {
        let first = |count| range.start..range.start + count;
        first(most(range.len(), |count| self.width(&first(count)) <= bytes))
    }

    fn rightmost(&self, bytes: usize) -> Range<usize> {
        let last = |count| self.string.len() - count..self.string.len();
        last(most(self.string.len(), |count| self.width(&last(count)) <= bytes))
    }

    /// How many pads fit in `bytes` beside a character, and how many bytes are left.
    fn padding(&self, pad: Character, bytes: usize, beside: Option<&Character>) -> (usize, usize) {
        let needs_shifts = pad.is_double() && !beside.is_some_and(|it| it.is_double());
        let shifts = if needs_shifts && self.counts_shifts { 2 } else { 0 };
        match bytes.saturating_sub(shifts) / pad.width() {
            0 => (0, bytes),
            count => (count, bytes - shifts - count * pad.width()),
        }
    }

    /// Some characters, with `before` and `after` bytes of padding.
    fn padded(
        &self,
        before: usize,
        kept: Range<usize>,
        after: usize,
        pad: Character,
    ) -> Result<Value> {
        let characters = &self.string.characters[kept.clone()];
        // With nothing between them, the two sides would share their shifts.
        let (before, after) = match characters {
            [] if before > 0 && after > 0 => (0, before + after),
            _ => (before, after),
        };
        let (leading, first_blanks) = self.padding(pad, before, characters.first());
        let (trailing, last_blanks) = self.padding(pad, after, characters.last());
        let blank = Character::blank(self.string.charset);
        let mut joiner = Joiner::new(self.string.charset);
        joiner.pad(blank, first_blanks)?.pad(pad, leading)?.push(&self.string.slice(kept))?;
        joiner.pad(pad, trailing)?.pad(blank, last_blanks)?.finish()
    }
}

/// The greatest count up to `limit` that `fits`, given that each smaller one does.
fn most(limit: usize, fits: impl Fn(usize) -> bool) -> usize {
    let (mut low, mut high) = (0, limit);
    while low < high {
        let middle = high - (high - low) / 2;
        (low, high) = if fits(middle) { (middle, high) } else { (low, middle - 1) };
    }
    low
}

pub fn dbwidth(context: &mut Context, call: &Call) -> Result<Value> {
    let it = Fitting::new(context.charset, call, 1)?;
    Ok(if it.counts_shifts { call.value(0).len() } else { it.width(&it.all()) }.into())
}

pub fn dbleft(context: &mut Context, call: &Call) -> Result<Value> {
    let (it, bytes) = (Fitting::new(context.charset, call, 3)?, call.count(1)?);
    let kept = it.leftmost(it.all(), bytes);
    it.padded(0, kept.clone(), bytes - it.width(&kept), Character::pad(context.charset, call, 2)?)
}

pub fn dbright(context: &mut Context, call: &Call) -> Result<Value> {
    let (it, bytes) = (Fitting::new(context.charset, call, 3)?, call.count(1)?);
    let kept = it.rightmost(bytes);
    it.padded(bytes - it.width(&kept), kept, 0, Character::pad(context.charset, call, 2)?)
}

pub fn dbrleft(context: &mut Context, call: &Call) -> Result<Value> {
    let it = Fitting::new(context.charset, call, 2)?;
    it.string.slice(it.leftmost(it.all(), call.count(1)?).end..it.string.len()).to_value()
}

pub fn dbrright(context: &mut Context, call: &Call) -> Result<Value> {
    let it = Fitting::new(context.charset, call, 2)?;
    it.string.slice(0..it.rightmost(call.count(1)?).start).to_value()
}

pub fn dbcenter(context: &mut Context, call: &Call) -> Result<Value> {
    let (it, bytes) = (Fitting::new(context.charset, call, 3)?, call.count(1)?);
    let width = it.width(&it.all());
    // The bytes of the result and of the string's right-hand part start at the same place.
    let room = match width.checked_sub(bytes) {
        Some(excess) => width - excess / 2,
        None => width + (bytes - width) / 2,
    };
    let right = it.rightmost(room);
    let before = bytes.min(room - it.width(&right));
    let kept = it.leftmost(right, bytes - before);
    let after = bytes - before - it.width(&kept);
    it.padded(before, kept, after, Character::pad(context.charset, call, 2)?)
}

pub fn dbcjustify(context: &mut Context, call: &Call) -> Result<Value> {
    let (it, bytes) = (Fitting::new(context.charset, call, 3)?, call.count(1)?);
    let pad = Character::pad(context.charset, call, 2)?;
    let string = &it.string;
    // With one pad between words. Shifts are needed only where the kind of character changes.
    let gap = |left: &Range<usize>, right: &Range<usize>| {
        let sides = [left.end - 1, right.start].map(|index| string.characters[index].is_double());
        let shared = sides.into_iter().filter(|&double| double).count() as isize;
        pad.width() as isize + if it.counts_shifts && pad.is_double() { 2 - 2 * shared } else { 0 }
    };
    let (mut words, mut left) = (Vec::<Range<usize>>::new(), bytes);
    for word in string.words() {
        let gap = words.last().map_or(0, |last| gap(last, &word));
        let room = left.saturating_add_signed(-gap);
        let kept = it.leftmost(word.clone(), room);
        if !kept.is_empty() {
            left = room - it.width(&kept);
            words.push(kept.clone());
        }
        if kept != word {
            break;
        }
    }
    if words.len() < 2 {
        return it.padded(0, words.pop().unwrap_or_default(), left, pad);
    }
    let pads = words.len() - 1 + left / pad.width();
    let blank = Character::blank(context.charset);
    spread(string, &words, pad, pads)?.pad(blank, left % pad.width())?.finish()
}
