//! Concatenation, with amortised growth: a loop that keeps adding to one string takes linear time.

use rexx_decimal::powers::{TEN, count_digits};
use rexx_language::{Error, Result};
use smallvec::SmallVec;

use crate::block::BLOCK;
use crate::heap::{Buffer, Owned};
use crate::word::MAX_SHORT;
use crate::words::BLANK;
use crate::{Builder, Field, Room, Scratch, Value, View};

/// The most terms that one call takes: one for each bit of [`Blanks`].
pub const MAX_TERMS: usize = 32;

/// Bit `n` is set when a blank goes before term `n`.
pub type Blanks = u32;

/// From this length on, a string is extended where it lies, if there is room.
const EXTEND_FROM: usize = 128;
const ON_STACK: usize = 512;

#[inline(always)]
pub fn join(terms: &[Value], blanks: Blanks) -> Result<Value> {
    match terms {
        [first, last] if first.is_immediate() && last.is_immediate() => {
            join_in_word(first, last, blanks).map_or_else(|| join_few(terms, blanks), Ok)
        }
        [_, _, _] if terms.iter().all(Value::is_immediate) => join_few(terms, blanks),
        _ => join_on_stack(terms, blanks),
    }
}

#[inline(always)]
fn join_in_word(first: &Value, last: &Value, blanks: Blanks) -> Option<Value> {
    if blanks != 0 {
        return None;
    }
    if let (Some(high @ 1..), Some(low @ 0..)) = (first.as_small_whole(), last.as_small_whole()) {
        let shifted = high.checked_mul(TEN[count_digits(low as u64 | 1) as usize] as i64)?;
        return Value::small_whole(shifted.checked_add(low)?);
    }
    let ((first, kept), (last, extra)) = (first.to_packed()?, last.to_packed()?);
    (kept + extra <= MAX_SHORT)
        .then(|| Value::from_packed(first | last << (8 * kept), kept + extra))
}

#[inline(never)]
fn join_few(terms: &[Value], blanks: Blanks) -> Result<Value> {
    match join_packed(terms, blanks) {
        Some((bytes, length @ ..=MAX_SHORT)) => Ok(Value::from_packed(bytes as u64, length)),
        Some((bytes, length)) => Value::compose(length, |room| {
            room.put_packed(bytes as u64, 8);
            room.put_packed((bytes >> 64) as u64, length - 8);
        }),
        None => join_on_stack(terms, blanks),
    }
}

/// A few short terms are put together in registers, since a processor is slow to read back at once
/// what it has written in pieces.
#[inline(always)]
fn join_packed(terms: &[Value], blanks: Blanks) -> Option<(u128, usize)> {
    let (mut joined, mut length) = (0_u128, 0);
    for (index, term) in terms.iter().enumerate() {
        let (mut bytes, mut extra) = term.to_packed()?;
        if blanks >> index & 1 == 1 {
            (bytes, extra) = (bytes << 8 | u64::from(BLANK), extra + 1);
        }
        joined |= u128::from(bytes).wrapping_shl(8 * length as u32);
        length += extra;
    }
    (length <= 16).then_some((joined, length))
}

/// Writes the terms in one pass, before their length is known. It fails if they lack room.
#[inline(always)]
fn try_write(room: &mut Room, terms: &[Value], fields: &[Value], mut blanks: Blanks) -> Option<()> {
    for (index, term) in terms.iter().enumerate() {
        if blanks & 1 == 1 {
            room.has(1).then(|| room.put_packed(BLANK.into(), 1))?;
        }
        blanks >>= 1;
        if let Some(field) = fields.get(index).and_then(Field::decode) {
            room.has(field.width.into()).then(|| field.write(room, term))?;
            continue;
        }
        match term.as_packed().or_else(|| term.to_packed()) {
            Some((bytes, length)) => room.has(length).then(|| room.put_packed(bytes, length))?,
            None => {
                let scratch = &mut Scratch::default();
                let text = term.view(scratch);
                room.has(text.len()).then(|| room.put_view(text))?;
            }
        }
    }
    Some(())
}

#[inline(always)]
fn is_long(term: &Value) -> bool {
    term.ready_view().is_some_and(|text| text.len() >= EXTEND_FROM)
}

/// A modest result is put together on the stack, and given to `finish`.
#[inline(always)]
fn on_stack<T>(
    terms: &[Value],
    fields: &[Value],
    blanks: Blanks,
    finish: impl FnOnce(View) -> T,
) -> Option<T> {
    if fields.is_empty() && terms.first().is_some_and(is_long) {
        return None;
    }
    Room::on_stack::<ON_STACK, _>(
        #[inline(always)]
        |room| try_write(room, terms, fields, blanks),
        finish,
    )
}

#[inline(never)]
fn join_on_stack(terms: &[Value], blanks: Blanks) -> Result<Value> {
    on_stack(terms, &[], blanks, Value::from_view).map_or_else(|| join_long(terms, blanks), Ok)
}

/// [`join`], where each term has an encoded [`Field`] to fill, or 0 if it is taken as it is.
#[inline]
pub fn join_fields(terms: &[Value], fields: &[Value], blanks: Blanks) -> Result<Value> {
    #[cold]
    fn long(terms: &[Value], fields: &[Value], blanks: Blanks) -> Result<Value> {
        let filled = |(term, field): (&Value, &Value)| match Field::decode(field) {
            Some(field) => field.apply(term),
            None => term.clone(),
        };
        join(&terms.iter().zip(fields).map(filled).collect::<SmallVec<[_; MAX_TERMS]>>(), blanks)
    }
    on_stack(terms, fields, blanks, Value::from_view)
        .map_or_else(|| long(terms, fields, blanks), Ok)
}

/// `*target = join(terms)`, which reuses the target's buffer, and takes linear time over a loop that
/// keeps adding to the front of it. A term may borrow from the target.
#[inline]
pub fn join_into(target: &mut Option<Value>, terms: &[Value], blanks: Blanks) -> Result<()> {
    if let [first, last] = terms {
        if let Some(joined) = join_in_word(first, last, blanks) {
            *target = Some(joined);
            return Ok(());
        }
    }
    if on_stack(terms, &[], blanks, |text| Value::assign(target, text)).is_some() {
        return Ok(());
    }
    if let (Some(target), [front @ .., last]) = (target.as_mut(), terms) {
        if last.word() == target.word() && last.len() >= EXTEND_FROM && !front.is_empty() {
            return prepend(target, front, blanks);
        }
    }
    *target = Some(join_long(terms, blanks)?);
    Ok(())
}

/// `blanks` has a bit for the target too, after those of the terms.
#[cold]
pub(crate) fn prepend(target: &mut Value, terms: &[Value], blanks: Blanks) -> Result<()> {
    let gap = (blanks >> terms.len() & 1) as usize;
    let front = Value::compose(length(terms, blanks) + gap, |room| {
        write(room, terms, blanks);
        room.repeat(BLANK, gap);
    })?;
    let front = front.text();
    if !target.update(|object| object.prepend(&front)) {
        let copy = |spare| Owned::with_front_room(&target.text(), front.len() + spare);
        let mut longer =
            copy(target.len() / 2).or_else(|| copy(0)).ok_or_else(Error::out_of_memory)?;
        longer.prepend(&front);
        *target = Value::from_heap(longer);
    }
    Ok(())
}

#[inline(never)]
fn join_long(terms: &[Value], blanks: Blanks) -> Result<Value> {
    match terms {
        [first, rest @ ..] if first.len() >= EXTEND_FROM && blanks & 1 == 0 => {
            extend(first, rest, blanks >> 1, false)
        }
        _ => Value::compose(length(terms, blanks), |room| write(room, terms, blanks)),
    }
}

/// `target = target || term`, if the term is short and the target has room. It says whether it could.
#[inline(always)]
pub fn append_short(target: &mut Value, term: &Value) -> bool {
    term.as_packed().is_some_and(|(bytes, length)| target.push_packed(bytes, length))
}

/// `target = target || terms...`, in place when nothing else refers to it.
/// `terms` must hold references of their own. On an error `target` keeps its value.
#[inline]
pub fn append(target: &mut Value, terms: &[Value], blanks: Blanks) -> Result<()> {
    if let ([term], 0) = (terms, blanks) {
        if let Some(joined) = join_in_word(target, term, blanks) {
            *target = joined;
            return Ok(());
        }
        if term.len() < ON_STACK {
            return append_text(target, term.view(&mut Scratch::default()));
        }
    }
    append_terms(target, terms, blanks)
}

#[inline(never)]
fn append_terms(target: &mut Value, terms: &[Value], blanks: Blanks) -> Result<()> {
    on_stack(terms, &[], blanks, |text| append_text(target, text))
        .unwrap_or_else(|| append_long(target, terms, blanks))
}

/// The same for a modest amount of text.
#[inline(always)]
pub(crate) fn append_text(target: &mut Value, text: View) -> Result<()> {
    if target.update(|object| object.extend(text)) {
        return Ok(());
    }
    append_elsewhere(target, text)
}

/// A string that has been added to is likely to grow again, so it is given spare room.
#[inline(never)]
fn append_elsewhere(target: &mut Value, text: View) -> Result<()> {
    let scratch = &mut Scratch::default();
    let kept = target.view(scratch);
    let length = kept.len() + text.len();
    *target = match kept.len() {
        EXTEND_FROM.. => return append_long(target, &[Value::from_view(text)], 0),
        _ if length <= MAX_SHORT => {
            let front = kept.first_eight() & !(u64::MAX << (8 * kept.len()));
            Value::from_packed(front | text.first_eight() << (8 * kept.len()), length)
        }
        _ => Value::compose(2 * length + 3 * BLOCK, |room| {
            room.put_changed(kept, |byte| byte);
            room.put_changed(text, |byte| byte);
        })?,
    };
    Ok(())
}

#[inline(never)]
fn append_long(target: &mut Value, terms: &[Value], blanks: Blanks) -> Result<()> {
    let unshared = std::mem::take(target)
        .into_heap()
        .and_then(|object| Buffer::reclaim(object).map_err(Value::from_heap));
    match unshared {
        Ok(buffer) => {
            let mut builder = Builder(buffer);
            let outcome = builder.write(length(terms, blanks), |room| write(room, terms, blanks));
            *target = builder.finish();
            outcome
        }
        Err(shared) => {
            *target = shared;
            *target = extend(target, terms, blanks, true)?;
            Ok(())
        }
    }
}

#[inline(never)]
fn extend(first: &Value, rest: &[Value], blanks: Blanks, mut will_grow: bool) -> Result<Value> {
    let (kept, extra) = (first.len(), length(rest, blanks));
    if let Some(object) = first.heap().filter(|_| kept >= EXTEND_FROM) {
        if let Some(longer) = object.extend_shared(extra, |room| write(room, rest, blanks)) {
            return Ok(Value::from_heap(longer));
        }
        will_grow |= object.header().is_joined();
    }
    let length = kept + extra;
    let spare = if will_grow { kept / 2 } else { 0 };
    let mut builder =
        Builder::with_capacity(length + spare).or_else(|_| Builder::with_capacity(length))?;
    builder.write(length, |room| {
        room.put_value(first);
        write(room, rest, blanks);
    })?;
    builder.0.header().mark_joined();
    Ok(builder.finish())
}

#[inline]
fn length(terms: &[Value], blanks: Blanks) -> usize {
    terms.iter().enumerate().map(|(index, term)| term.len() + (blanks >> index & 1) as usize).sum()
}

#[inline(always)]
fn write(room: &mut Room, terms: &[Value], blanks: Blanks) {
    for (index, term) in terms.iter().enumerate() {
        room.put_packed(BLANK.into(), (blanks >> index & 1) as usize);
        room.put_value(term);
    }
}
