//! Comparing strings, and finding one in another.

use memchr::memmem;
use rexx_language::Result;
use rexx_value::{Builder, Scratch, Value, View};

use crate::call::Call;

/// An offset as the position that a program sees, which is 0 for none.
#[inline]
pub fn position(offset: Option<usize>) -> Value {
    offset.map_or(0, |offset| offset + 1).into()
}

pub fn abbrev(call: &Call) -> Result<Value> {
    let (full, short) = (call.text(0), call.text(1));
    let least = call.optional_count(2)?.unwrap_or(0);
    Ok((short.len() >= least && full.starts_with(&short)).into())
}

pub fn compare(call: &Call) -> Result<Value> {
    let (left, right, pad) = (call.text(0), call.text(1), call.pad(2)?);
    let at = |text: &[u8], index: usize| text.get(index).copied().unwrap_or(pad);
    let length = left.len().max(right.len());
    Ok(position((0..length).find(|&index| at(&left, index) != at(&right, index))))
}

#[inline]
pub fn pos(call: &Call) -> Result<Value> {
    first_position(call, &call.text(0), call.view(1, &mut Scratch::default()))
}

#[inline]
pub fn index(call: &Call) -> Result<Value> {
    first_position(call, &call.text(1), call.view(0, &mut Scratch::default()))
}

#[inline(always)]
fn first_position(call: &Call, needle: &[u8], haystack: View) -> Result<Value> {
    let start = call.optional_offset(2)?.unwrap_or(0);
    let found = haystack.from(start).find(needle);
    Ok(position(found.map(|offset| start + offset)))
}

pub fn lastpos(call: &Call) -> Result<Value> {
    let (needle, text) = (call.text(0), call.text(1));
    let end = call.optional_offset(2)?.map_or(text.len(), |last| text.len().min(last + 1));
    Ok(position(match *needle {
        [] => None,
        [byte] => memchr::memrchr(byte, &text[..end]),
        _ => memmem::rfind(&text[..end], &needle),
    }))
}

/// Where `needle` occurs, from the left and without overlaps.
fn occurrences(haystack: View, needle: &[u8]) -> impl Iterator<Item = usize> {
    let mut from = 0;
    std::iter::from_fn(move || {
        let start = from + haystack.from(from).find(needle)?;
        from = start + needle.len();
        Some(start)
    })
}

pub fn countstr(call: &Call) -> Result<Value> {
    let scratch = &mut Scratch::default();
    let (needle, haystack) = (call.text(0), call.view(1, scratch));
    let count = match *needle {
        [byte] => memchr::memchr_iter(byte, &haystack).count(),
        _ => occurrences(haystack, &needle).count(),
    };
    Ok(count.into())
}

pub fn changestr(call: &Call) -> Result<Value> {
    let scratch = &mut Scratch::default();
    let (needle, haystack, new) = (call.text(0), call.view(1, scratch), call.text(2));
    let mut starts = occurrences(haystack, &needle).peekable();
    if starts.peek().is_none() {
        return Ok(call.value(1).clone());
    }
    let mut builder = Builder::with_capacity(haystack.len() + new.len())?;
    let mut done = 0;
    for start in starts {
        builder.push(&haystack[done..start])?;
        builder.push(&new)?;
        done = start + needle.len();
    }
    builder.push(&haystack[done..])?;
    Ok(builder.finish())
}

pub fn verify(call: &Call) -> Result<Value> {
    /// Up to this many characters, searching the reference costs less than making a table of it.
    const FEW: usize = 10;
    let scratch = &mut Scratch::default();
    let (text, reference) = (call.text(0), call.view(1, scratch));
    let wanted = call.option(2, "MN")? == Some(b'M');
    let start = call.optional_offset(3)?.unwrap_or(0);
    let mut rest = text.get(start..).unwrap_or_default().iter();
    let found = if rest.len() <= FEW {
        rest.position(|&byte| reference.find(&[byte]).is_some() == wanted)
    } else {
        let mut listed = [false; 256];
        for &byte in reference.iter() {
            listed[usize::from(byte)] = true;
        }
        rest.position(|&byte| listed[usize::from(byte)] == wanted)
    };
    Ok(position(found.map(|offset| start + offset)))
}
