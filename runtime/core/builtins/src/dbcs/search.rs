//! Comparing, finding and translating, by characters.

use rexx_language::{Charset, Result};
use rexx_value::Value;

use super::change_case;
use super::mixed::{Character, Joiner, Mixed, spell};
use crate::call::Call;
use crate::search::position;

/// The first two arguments.
pub fn both(charset: Charset, call: &Call) -> Result<(Mixed, Mixed)> {
    Ok((Mixed::of_argument(charset, call, 0)?, Mixed::of_argument(charset, call, 1)?))
}

pub fn abbrev(charset: Charset, call: &Call) -> Result<Value> {
    let ((full, short), least) = (both(charset, call)?, call.optional_count(2)?.unwrap_or(0));
    Ok((short.len() >= least && full.characters.starts_with(&short.characters)).into())
}

pub fn compare(charset: Charset, call: &Call) -> Result<Value> {
    let ((left, right), pad) = (both(charset, call)?, Character::pad(charset, call, 2)?);
    let at = |string: &Mixed, index: usize| string.characters.get(index).copied().unwrap_or(pad);
    Ok(position((0..left.len().max(right.len())).find(|&i| at(&left, i) != at(&right, i))))
}

pub fn pos(charset: Charset, call: &Call) -> Result<Value> {
    let (needle, haystack) = both(charset, call)?;
    Ok(position(haystack.find(&needle, call.optional_offset(2)?.unwrap_or(0))))
}

pub fn index(charset: Charset, call: &Call) -> Result<Value> {
    let (haystack, needle) = both(charset, call)?;
    Ok(position(haystack.find(&needle, call.optional_offset(2)?.unwrap_or(0))))
}

pub fn lastpos(charset: Charset, call: &Call) -> Result<Value> {
    let (needle, haystack) = both(charset, call)?;
    let end = call.optional_offset(2)?.map_or(haystack.len(), |last| haystack.len().min(last + 1));
    let mut windows = haystack.characters[..end].windows(needle.len().max(1));
    Ok(position(windows.rposition(|window| window == needle.characters)))
}

fn occurrences(haystack: &Mixed, needle: &Mixed) -> impl Iterator<Item = usize> {
    std::iter::successors(haystack.find(needle, 0), |at| haystack.find(needle, at + needle.len()))
}

pub fn countstr(charset: Charset, call: &Call) -> Result<Value> {
    let (needle, haystack) = both(charset, call)?;
    Ok(occurrences(&haystack, &needle).count().into())
}

pub fn changestr(charset: Charset, call: &Call) -> Result<Value> {
    let ((needle, haystack), new) = (both(charset, call)?, Mixed::of_argument(charset, call, 2)?);
    let (mut joiner, mut done) = (Joiner::new(charset), 0);
    for start in occurrences(&haystack, &needle) {
        joiner.push(&haystack.span(done..start))?.push(&new.after(0))?;
        done = start + needle.len();
    }
    joiner.push(&haystack.after(done))?.finish()
}

pub fn verify(charset: Charset, call: &Call) -> Result<Value> {
    let (string, reference) = both(charset, call)?;
    let wanted = call.option(2, "MN")? == Some(b'M');
    let is_found =
        |&index: &usize| reference.characters.contains(&string.characters[index]) == wanted;
    Ok(position((call.optional_offset(3)?.unwrap_or(0)..string.len()).find(is_found)))
}

/// The default input table has the single-byte characters alone.
pub fn translate(charset: Charset, call: &Call) -> Result<Value> {
    if call.arguments.len() == 1 {
        return change_case(call.value(0), u8::to_ascii_uppercase);
    }
    let ((string, output), pad) = (both(charset, call)?, Character::pad(charset, call, 3)?);
    let input = match call.optional(2) {
        Some(input) => Mixed::new(charset, input)?.characters,
        None => (0..=u8::MAX).map(Character::Single).collect(),
    };
    let translated = |character| match input.iter().position(|&listed| listed == character) {
        Some(index) => output.characters.get(index).copied().unwrap_or(pad),
        None => character,
    };
    spell(charset, string.characters.into_iter().map(translated))
}
