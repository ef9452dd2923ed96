//! Words, which a blank of either kind divides.

use std::ops::Range;

use rexx_language::{Charset, Result};
use rexx_value::Value;

use super::mixed::{Character, Joiner, Mixed};
use super::search::both;
use super::strings::without;
use crate::call::Call;
use crate::search::position;

/// The string, and where `count` words lie in it, from the one that the second argument names.
fn named(charset: Charset, call: &Call, count: usize) -> Result<(Mixed, Option<Range<usize>>)> {
    let string = Mixed::of_argument(charset, call, 0)?;
    let words = string.words().skip(call.offset(1)?).take(count);
    let range = words.reduce(|first, last| first.start..last.end);
    Ok((string, range))
}

fn extract((string, range): (Mixed, Option<Range<usize>>)) -> Result<Value> {
    string.slice(range.unwrap_or_default()).to_value()
}

pub fn word(charset: Charset, call: &Call) -> Result<Value> {
    extract(named(charset, call, 1)?)
}

pub fn subword(charset: Charset, call: &Call) -> Result<Value> {
    extract(named(charset, call, call.optional_count(2)?.unwrap_or(usize::MAX))?)
}

pub fn delword(charset: Charset, call: &Call) -> Result<Value> {
    let (string, range) = named(charset, call, call.optional_count(2)?.unwrap_or(usize::MAX))?;
    let to_next = |words: Range<usize>| {
        words.start..string.next_word(words.end, string.len()).map_or(usize::MAX, |next| next.start)
    };
    without(&string, range.map(to_next).unwrap_or_default())
}

pub fn wordindex(charset: Charset, call: &Call) -> Result<Value> {
    Ok(position(named(charset, call, 1)?.1.map(|word| word.start)))
}

pub fn wordlength(charset: Charset, call: &Call) -> Result<Value> {
    Ok(named(charset, call, 1)?.1.map_or(0, |word| word.len()).into())
}

pub fn words(charset: Charset, call: &Call) -> Result<Value> {
    Ok(Mixed::of_argument(charset, call, 0)?.words().count().into())
}

pub fn wordpos(charset: Charset, call: &Call) -> Result<Value> {
    let (phrase, string) = both(charset, call)?;
    Ok(find_phrase(&phrase, &string, call.optional_offset(2)?.unwrap_or(0)))
}

pub fn find(charset: Charset, call: &Call) -> Result<Value> {
    let (string, phrase) = both(charset, call)?;
    Ok(find_phrase(&phrase, &string, 0))
}

fn find_phrase(phrase: &Mixed, string: &Mixed, skipped: usize) -> Value {
    let [phrase, words] =
        [phrase, string].map(|it| Vec::from_iter(it.words().map(|word| &it.characters[word])));
    let mut windows = words.windows(phrase.len().max(1)).skip(skipped);
    position(windows.position(|window| window == phrase).map(|index| skipped + index))
}

pub fn space(charset: Charset, call: &Call) -> Result<Value> {
    let (string, gap) = (Mixed::of_argument(charset, call, 0)?, call.optional_count(1)?);
    let (pad, mut joiner) = (Character::pad(charset, call, 2)?, Joiner::new(charset));
    for (index, word) in string.words().enumerate() {
        joiner
            .pad(pad, if index == 0 { 0 } else { gap.unwrap_or(1) })?
            .push(&string.slice(word))?;
    }
    joiner.finish()
}

pub fn justify(charset: Charset, call: &Call) -> Result<Value> {
    let (string, length) = (Mixed::of_argument(charset, call, 0)?, call.count(1)?);
    let mut words = Vec::new();
    let mut next = 0;
    for word in string.words() {
        if next < length {
            words.push(word.start..word.end.min(word.start + length - next));
        }
        next += word.len() + 1;
    }
    let pads = length - words.iter().map(Range::len).sum::<usize>();
    spread(&string, &words, Character::pad(charset, call, 2)?, pads)?.finish()
}

/// The words with `pads` among them, as evenly as can be. A lone word has them after it.
pub fn spread(
    string: &Mixed,
    words: &[Range<usize>],
    pad: Character,
    pads: usize,
) -> Result<Joiner> {
    let mut joiner = Joiner::new(string.charset);
    let gaps = words.len().saturating_sub(1).max(1);
    for index in 0..words.len().max(1) {
        joiner.push(&string.slice(words.get(index).cloned().unwrap_or_default()))?;
        if index < gaps {
            joiner.pad(pad, pads / gaps + usize::from(index < pads % gaps))?;
        }
    }
    Ok(joiner)
}
