//! Fast paths of the functions that look for a string or a word.

use rexx_language::Blanks;
use rexx_value::{Alias, Scratch, Value};

use crate::call::as_count;
use crate::search::position;
use crate::word_index::SCANNED_WORDS;
use crate::words::words_before;
use crate::{Arguments, Context};

#[inline(always)]
fn first_position(needle: &Value, haystack: &Value, start: usize) -> Value {
    #[inline(never)]
    fn general(needle: Alias, haystack: Alias, start: usize) -> Value {
        let [first, second] = &mut <[Scratch; 2]>::default();
        position(
            haystack
                .view(first)
                .from(start)
                .find(&needle.view(second))
                .map(|offset| start + offset),
        )
    }
    match (needle.as_packed(), haystack.ready_view(), haystack.as_packed()) {
        (Some((byte, 1)), Some(text), _) => {
            position(Some(text.seek(start, byte as u8)).filter(|&at| at < text.len()))
        }
        (Some((byte, 1)), _, Some((bytes, length))) if start == 0 => {
            // The lowest byte that borrows is the first that is the same.
            const EACH: u64 = u64::MAX / 255;
            let difference = bytes ^ (EACH * byte);
            let at = (difference.wrapping_sub(EACH) & !difference & (EACH << 7)).trailing_zeros()
                as usize
                / 8;
            position((at < length).then_some(at))
        }
        (Some((_, needed)), _, Some((_, length))) if needed > length => Value::ZERO,
        _ => general(needle.alias(), haystack.alias(), start),
    }
}

#[inline(always)]
pub fn pos(_: &Context, arguments: &Arguments) -> Option<Value> {
    match arguments {
        [Some(needle), Some(haystack)] => Some(first_position(needle, haystack, 0)),
        [Some(needle), Some(haystack), Some(start)] => {
            Some(first_position(needle, haystack, as_count(1, start)? - 1))
        }
        _ => None,
    }
}

#[inline(always)]
pub fn lastpos(_: &Context, arguments: &Arguments) -> Option<Value> {
    let [Some(needle), Some(haystack)] = arguments else { return None };
    let (byte, 1) = needle.as_packed()? else { return None };
    Some(position(haystack.view(&mut Scratch::default()).seek_back(byte as u8)))
}

#[inline(always)]
pub fn abbrev(_: &Context, arguments: &Arguments) -> Option<Value> {
    let (full, short, least) = match arguments {
        [Some(full), Some(short)] => (full, short, 0),
        [Some(full), Some(short), Some(least)] => (full, short, as_count(0, least)?),
        _ => return None,
    };
    let start = |value: &Value| {
        value
            .as_packed()
            .or_else(|| value.ready_view().map(|text| (text.first_eight(), text.len())))
    };
    let ((full_start, full_length), (short_start, length)) = (start(full)?, start(short)?);
    let same = (full_start ^ short_start).trailing_zeros() as usize / 8;
    let differs = same < length.min(8) || length > full_length || length < least;
    (differs || length <= 8).then(|| (!differs).into())
}

#[inline(always)]
pub fn word(blanks: impl Blanks, context: &mut Context, arguments: &Arguments) -> Option<Value> {
    #[inline(never)]
    fn searched(
        blanks: impl Blanks,
        context: &mut Context,
        string: Alias,
        skipped: usize,
    ) -> Option<Value> {
        let scratch = &mut Scratch::default();
        let word = context.word_indexes.word(blanks, &string, string.view(scratch), skipped);
        Some(string.substring(word.ok()?))
    }
    let [Some(string), Some(number)] = arguments else { return None };
    let skipped = as_count(1, number)? - 1;
    if let Some(text) = string.ready_view() {
        let word = match context.word_indexes.next_word(blanks, string, text, skipped) {
            None if skipped < SCANNED_WORDS => text.early_word(blanks, skipped),
            next => next,
        };
        if let Some(word) = word {
            return Some(Value::from_view(text.part(word)));
        }
    }
    searched(blanks, context, string.alias(), skipped)
}

#[inline(always)]
pub fn words(blanks: impl Blanks, context: &mut Context, arguments: &Arguments) -> Option<Value> {
    let [Some(string)] = arguments else { return None };
    Some(context.word_indexes.count(blanks, string).into())
}

#[inline(always)]
pub fn wordpos(blanks: impl Blanks, context: &mut Context, arguments: &Arguments) -> Option<Value> {
    #[inline(never)]
    fn scanned(blanks: impl Blanks, phrase: Alias, list: Alias) -> Value {
        let [first, second] = &mut <[Scratch; 2]>::default();
        position(words_before(blanks, phrase.view(first), list.view(second)))
    }
    let [Some(word), Some(list)] = arguments else { return None };
    if let Some(number) =
        list.ready_view().and_then(|text| context.word_indexes.number(blanks, word, list, text))
    {
        return Some(number);
    }
    let early = word.to_packed().and_then(|(bytes, length)| {
        list.view(&mut Scratch::default()).early_word_number(blanks, bytes, length)
    });
    Some(early.map_or_else(|| scanned(blanks, word.alias(), list.alias()), Value::from))
}
