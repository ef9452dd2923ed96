//! Functions on blank-delimited words.

use std::ops::Range;

use rexx_language::{Blanks, Result, Space};
use rexx_value::words::{BLANK, ranges, skip_blanks, trim};
use rexx_value::{Builder, Scratch, Value, View};

use crate::call::Call;
use crate::output::{filled, put};
use crate::search::position;
use crate::word_index::SCANNED_WORDS;
use crate::{Context, strings};

/// Where the word lies that the first two arguments name.
#[inline(always)]
fn named_word(
    blanks: impl Blanks,
    context: &mut Context,
    call: &Call,
) -> Result<Option<Range<usize>>> {
    let scratch = &mut Scratch::default();
    let text = call.view(0, scratch);
    let start = context.word_indexes.start(blanks, call.value(0), text, call.offset(1)?)?;
    Ok(start.map(|start| start..text.word_end(blanks, start)))
}

/// Where the words lie that the first three arguments name.
fn named_words(
    blanks: impl Blanks,
    context: &mut Context,
    call: &Call,
) -> Result<Option<Range<usize>>> {
    let scratch = &mut Scratch::default();
    let (string, text) = (call.value(0), call.view(0, scratch));
    let (skipped, count) = (call.offset(1)?, call.optional_count(2)?);
    let indexes = &mut context.word_indexes;
    let Some(start) = indexes.start(blanks, string, text, skipped)? else {
        return Ok(None);
    };
    let last = match count {
        Some(0) => return Ok(None),
        Some(count @ ..=SCANNED_WORDS) => {
            text.from(start).word_start(blanks, count - 1).map(|last| start + last)
        }
        Some(count) => indexes.start(blanks, string, text, skipped + count - 1)?,
        None => None,
    };
    Ok(Some(
        start..last.map_or_else(|| text.last_word_end(blanks), |last| text.word_end(blanks, last)),
    ))
}

#[inline]
pub fn word(blanks: impl Blanks, context: &mut Context, call: &Call) -> Result<Value> {
    Ok(named_word(blanks, context, call)?
        .map_or(Value::EMPTY, |word| call.value(0).substring(word)))
}

pub fn wordindex(blanks: impl Blanks, context: &mut Context, call: &Call) -> Result<Value> {
    Ok(position(named_word(blanks, context, call)?.map(|word| word.start)))
}

pub fn wordlength(blanks: impl Blanks, context: &mut Context, call: &Call) -> Result<Value> {
    Ok(named_word(blanks, context, call)?.map_or(0, |word| word.len()).into())
}

#[inline]
pub fn words(blanks: impl Blanks, context: &mut Context, call: &Call) -> Result<Value> {
    Ok(context.word_indexes.count(blanks, call.value(0)).into())
}

pub fn subword(blanks: impl Blanks, context: &mut Context, call: &Call) -> Result<Value> {
    Ok(named_words(blanks, context, call)?
        .map_or(Value::EMPTY, |span| call.value(0).substring(span)))
}

pub fn delword(blanks: impl Blanks, context: &mut Context, call: &Call) -> Result<Value> {
    let string = call.value(0);
    match named_words(blanks, context, call)? {
        Some(span) => {
            strings::without(string, span.start..skip_blanks(blanks, &string.text(), span.end))
        }
        None => Ok(string.clone()),
    }
}

#[inline]
pub fn wordpos(blanks: impl Blanks, context: &mut Context, call: &Call) -> Result<Value> {
    let [first, second] = &mut <[Scratch; 2]>::default();
    let (phrase, text) = (call.view(0, first), call.view(1, second));
    let (skipped, start) = match call.optional_offset(2)? {
        None => (0, Some(0)),
        Some(skipped) => {
            (skipped, context.word_indexes.start(blanks, call.value(1), text, skipped)?)
        }
    };
    let found = start.and_then(|start| words_before(blanks, phrase, text.from(start)));
    Ok(position(found.map(|count| skipped + count)))
}

pub fn find(call: &Call) -> Result<Value> {
    let [first, second] = &mut <[Scratch; 2]>::default();
    Ok(position(words_before(Space, call.view(1, second), call.view(0, first))))
}

/// How many words of `text` come before the first place where it has the words of `phrase`.
#[inline(always)]
pub(crate) fn words_before(blanks: impl Blanks, phrase: View, text: View) -> Option<usize> {
    let first = phrase.next_word(blanks, 0);
    let (others, first) = (phrase.from(first.end), phrase.part(first));
    let start = text.find_word(blanks, first, |start| {
        others.is_empty() || starts_with_words(blanks, &text.from(start + first.len()), &others)
    })?;
    Some(text.to(start).count_words(blanks))
}

#[inline(never)]
fn starts_with_words(blanks: impl Blanks, text: &[u8], phrase: &[u8]) -> bool {
    let mut candidates = ranges(blanks, text).map(|word| &text[word]);
    ranges(blanks, phrase).all(|word| candidates.next() == Some(&phrase[word]))
}

pub fn space(call: &Call) -> Result<Value> {
    spaced(
        call.view(0, &mut Scratch::default()),
        call.optional_count(1)?.unwrap_or(1),
        call.pad(2)?,
    )
}

fn spaced(text: View, gap: usize, pad: u8) -> Result<Value> {
    if gap == 0 {
        return without_blanks(&text);
    }
    let mut builder = Builder::with_capacity(text.len())?;
    let mut word = text.next_word(Space, 0);
    while !word.is_empty() {
        let gap = if builder.is_empty() { 0 } else { gap };
        builder.write(gap + word.len(), |room| {
            room.repeat(pad, gap);
            room.put_view(text.part(word.clone()));
        })?;
        word = text.next_word(Space, word.end);
    }
    Ok(builder.finish())
}

fn without_blanks(text: &[u8]) -> Result<Value> {
    Value::compose(text.len(), |room| room.put_all_but(text, BLANK))
}

pub fn justify(call: &Call) -> Result<Value> {
    let (width, pad) = (call.count(1)?, call.pad(2)?);
    let spaced = spaced(call.view(0, &mut Scratch::default()), 1, BLANK)?;
    let text = spaced.text();
    let text = trim(Space, &text[..width.min(text.len())]);
    let gaps = ranges(Space, text).count().saturating_sub(1).max(1);
    let extra = width - text.len();
    filled(width, pad, |out| {
        let mut added = 0;
        for (index, word) in ranges(Space, text).enumerate() {
            put(&mut out[word.start + added..], &text[word]);
            added += extra / gaps + usize::from(index < extra % gaps);
        }
    })
}
