//! Padded slices: text that can be read a block at a time.
//!
//! Every string is followed by [`BLOCK`] readable bytes, so a search or a copy needs no special
//! case for its last few.

#![allow(unsafe_code)]

use std::marker::PhantomData;
use std::mem::MaybeUninit;
use std::ops::{Deref, Range};
use std::slice;

use crate::block::{BLOCK, Block};
use crate::{Alias, Value, word};

/// Dereferences to the bytes. An index beyond the end counts as the end.
#[derive(Clone, Copy)]
pub struct View<'a> {
    start: *const u8,
    length: usize,
    text: PhantomData<&'a [u8]>,
}

/// Room for the text of a value that is not on the heap.
pub struct Scratch(MaybeUninit<[u8; word::MAX_NUMBER_TEXT + BLOCK]>);

impl Default for Scratch {
    #[inline(always)]
    fn default() -> Self {
        Self(MaybeUninit::uninit())
    }
}

impl Scratch {
    #[inline(always)]
    fn packed(&mut self, bytes: u64, length: usize) -> View<'_> {
        self.block(bytes.into(), length)
    }

    #[inline(always)]
    pub(crate) fn block(&mut self, bytes: u128, length: usize) -> View<'_> {
        let start = self.0.as_mut_ptr().cast::<[u8; BLOCK]>();
        // SAFETY: two blocks fit, and they hold the text and a block after it.
        unsafe {
            start.write(Block::of(bytes).0);
            start.add(1).write([0; BLOCK]);
            View::new(start.cast(), length.min(BLOCK))
        }
    }

    #[inline(never)]
    fn printed(&mut self, number: Alias) -> View<'_> {
        if let Some((bytes, length)) = number.print() {
            return self.block(bytes, length);
        }
        let (text, room) = (number.text(), self.0.write([0; word::MAX_NUMBER_TEXT + BLOCK]));
        room[..word::MAX_NUMBER_TEXT][..text.len()].copy_from_slice(&text);
        // SAFETY: all of the room is written, and the text ends a block before it does.
        unsafe { View::new(room.as_ptr(), text.len()) }
    }
}

impl Value {
    #[inline(always)]
    pub fn view<'a>(&'a self, scratch: &'a mut Scratch) -> View<'a> {
        match (self.heap(), self.as_packed()) {
            (Some(object), _) => object.view(),
            (_, Some((bytes, length))) => scratch.packed(bytes, length),
            _ => scratch.printed(self.alias()),
        }
    }

    /// The text of a value on the heap, unless that is a number which has not been printed.
    #[inline(always)]
    pub fn ready_view(&self) -> Option<View<'_>> {
        Some(self.heap()?.printed_view()).filter(|text| !text.is_empty())
    }
}

impl<'a> View<'a> {
    /// # Safety
    /// `length + BLOCK` bytes have been written, and the first `length` stay as they are for `'a`.
    #[inline(always)]
    pub(crate) unsafe fn new(start: *const u8, length: usize) -> Self {
        Self { start, length, text: PhantomData }
    }

    /// The first `length` of `bytes`, which must have a block more.
    #[inline(always)]
    pub(crate) fn of_padded(bytes: &'a [u8], length: usize) -> Self {
        // SAFETY: the slice has been checked to be long enough.
        unsafe { Self::new(bytes[..length + BLOCK].as_ptr(), length) }
    }

    #[inline(always)]
    pub fn bytes(self) -> &'a [u8] {
        // SAFETY: by the contract of `new`.
        unsafe { slice::from_raw_parts(self.start, self.length) }
    }

    #[inline(always)]
    pub fn from(self, index: usize) -> Self {
        let index = index.min(self.length);
        Self { start: self.start.wrapping_add(index), length: self.length - index, ..self }
    }

    #[inline(always)]
    pub fn to(self, index: usize) -> Self {
        Self { length: index.min(self.length), ..self }
    }

    #[inline(always)]
    pub fn part(self, range: Range<usize>) -> Self {
        self.to(range.end).from(range.start)
    }

    /// The bytes from `index` on, whether or not they are all part of the text.
    #[inline(always)]
    pub(crate) fn block(self, index: usize) -> Block {
        // SAFETY: a block can be read at any place up to the end.
        Block(unsafe { self.from(index).start.cast::<[u8; BLOCK]>().read() })
    }

    /// The same for the first eight, the first lowest.
    #[inline(always)]
    pub fn first_eight(self) -> u64 {
        // SAFETY: a whole block can be read here.
        u64::from_le_bytes(unsafe { self.start.cast::<[u8; 8]>().read() })
    }
}

impl Deref for View<'_> {
    type Target = [u8];

    #[inline(always)]
    fn deref(&self) -> &[u8] {
        self.bytes()
    }
}
