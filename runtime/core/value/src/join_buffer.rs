//! A scratch buffer for concatenations that are compiled to straight-line code.
//!
//! Compiled code keeps the length so far in a register. It stores constant terms itself, calls
//! [`JoinBuffer::put`] for the others, and ends with a call that makes a value of the text. A long
//! term is set aside instead of copied, so that a loop which adds to a long string stays linear.

use rexx_language::Result;

use crate::block::BLOCK;
use crate::concatenate::{self, MAX_TERMS};
use crate::{Alias, Field, Room, Scratch, Value, View};

/// A longer term is set aside. No [`Field`] is wider.
const LONGEST_COPIED: usize = u8::MAX as usize;
/// It holds the most terms, each with a blank. As a power of two, it bounds an index by a mask.
const CAPACITY: usize = 4096;

const _: () = assert!(JoinBuffer::MOST_TERMS * (LONGEST_COPIED + 1) < CAPACITY);

/// Compiled code writes to `bytes`, which comes first.
#[repr(C)]
pub struct JoinBuffer {
    bytes: [u8; CAPACITY + LONGEST_COPIED + BLOCK],
    /// Each with the place in `bytes` where it belongs.
    long_terms: Vec<(usize, Value)>,
}

impl Default for JoinBuffer {
    fn default() -> Self {
        Self { bytes: [0; CAPACITY + LONGEST_COPIED + BLOCK], long_terms: Vec::new() }
    }
}

impl JoinBuffer {
    /// If all are long, the texts around them make as many more as one join takes.
    pub const MOST_TERMS: usize = (MAX_TERMS - 1) / 2;

    #[inline(always)]
    fn room(&mut self, end: usize) -> Room<'_> {
        Room::over(&mut self.bytes[end % CAPACITY..][..LONGEST_COPIED + BLOCK])
    }

    #[inline(always)]
    fn text(&self, end: usize) -> View<'_> {
        View::of_padded(&self.bytes, end % CAPACITY)
    }

    /// Adds a term to the first `end` bytes, and gives the new end.
    #[inline(always)]
    pub fn put(&mut self, end: usize, term: &Value) -> usize {
        #[inline(never)]
        fn number_or_long(buffer: &mut JoinBuffer, end: usize, term: Alias) -> usize {
            let scratch = &mut Scratch::default();
            let text = term.view(scratch);
            if text.len() > LONGEST_COPIED {
                buffer.long_terms.push((end, term.clone()));
                return end;
            }
            buffer.room(end).put_view(text);
            end + text.len()
        }
        #[inline(never)]
        fn number(buffer: &mut JoinBuffer, end: usize, term: Alias) -> usize {
            let Some((bytes, length)) = term.print_short() else {
                return number_or_long(buffer, end, term);
            };
            buffer.room(end).put_packed(bytes, length);
            end + length
        }
        if let Some((bytes, length)) = term.as_packed() {
            self.room(end).put_packed(bytes, length);
            return end + length;
        }
        match term.ready_view() {
            Some(text) if text.len() <= LONGEST_COPIED => {
                self.room(end).put_changed(text, |byte| byte);
                end + text.len()
            }
            None if term.is_immediate() => number(self, end, term.alias()),
            _ => number_or_long(self, end, term.alias()),
        }
    }

    /// The same for the field that an encoded [`Field`] makes of a term.
    #[inline(always)]
    pub fn put_field(&mut self, end: usize, term: &Value, field: &Value) -> usize {
        let Some(field) = Field::decode(field) else { return self.put(end, term) };
        field.write(&mut self.room(end), term);
        end + usize::from(field.width)
    }

    #[inline(always)]
    pub fn finish(&mut self, end: usize) -> Result<Value> {
        if self.long_terms.is_empty() {
            return Ok(Value::from_view(self.text(end)));
        }
        self.with_terms(end, |terms| concatenate::join(&terms, 0))
    }

    /// Assigns the result, in the target's own buffer if that is unshared.
    #[inline(always)]
    pub fn assign(&mut self, target: &mut Option<Value>, end: usize) -> Result<()> {
        if self.long_terms.is_empty() {
            Value::assign(target, self.text(end));
            return Ok(());
        }
        self.with_terms(end, |mut terms| match (target.as_mut(), &terms[..]) {
            (Some(target), [_, .., last]) if last.word() == target.word() => {
                // Only a string with one reference can be changed in place.
                terms.pop();
                concatenate::prepend(target, &terms, 0)
            }
            _ => concatenate::join(&terms, 0).map(|joined| *target = Some(joined)),
        })
    }

    #[inline(always)]
    pub fn append(&mut self, target: &mut Value, end: usize) -> Result<()> {
        if self.long_terms.is_empty() {
            return concatenate::append_text(target, self.text(end));
        }
        self.with_terms(end, |terms| concatenate::append(target, &terms, 0))
    }

    /// Gives `finish` the long terms and the texts around them, in order.
    #[inline(never)]
    fn with_terms<T>(&mut self, end: usize, finish: impl FnOnce(Terms) -> T) -> T {
        let (text, mut terms, mut from) = (View::of_padded(&self.bytes, end), Terms::new(), 0);
        let copied = |range: std::ops::Range<usize>| {
            (!range.is_empty()).then(|| Value::from_view(text.part(range)))
        };
        while !self.long_terms.is_empty() {
            let (place, term) = self.long_terms.remove(0);
            terms.extend(copied(from..place));
            terms.push(term);
            from = place;
        }
        terms.extend(copied(from..end));
        finish(terms)
    }
}

type Terms = smallvec::SmallVec<[Value; 4]>;
