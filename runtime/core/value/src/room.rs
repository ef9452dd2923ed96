//! A bump writer over memory that has been set aside for a string.

#![allow(unsafe_code)]

use std::marker::PhantomData;
use std::mem::MaybeUninit;
use std::ptr;

use crate::block::BLOCK;
use crate::{Scratch, Value, View};

/// Unwritten bytes, followed by at least a [`BLOCK`] more that nothing uses. So a short piece is
/// written as a whole block, and the next piece goes over the excess.
///
/// Whoever lends a room trusts it to say how much was written, so it must get the same one back.
/// The invariant lifetime brands each room with a type of its own, and two cannot be swapped:
///
/// ```compile_fail,E0521
/// # use rexx_value::Value;
/// Value::compose(8, |outer| drop(Value::compose(8, |inner| std::mem::swap(outer, inner))));
/// ```
pub struct Room<'brand> {
    next: *mut u8,
    left: usize,
    brand: PhantomData<fn(&'brand ()) -> &'brand ()>,
}

impl<'brand> Room<'brand> {
    /// All of `bytes` but its last block.
    #[inline(always)]
    pub(crate) fn over(bytes: &'brand mut [u8]) -> Self {
        let left = bytes.len().checked_sub(BLOCK).expect("there is a block to spare");
        Self { next: bytes.as_mut_ptr(), left, brand: PhantomData }
    }

    /// # Safety
    /// `length + BLOCK` bytes may be written for as long as the room lasts.
    #[inline(always)]
    pub(crate) unsafe fn new(start: *mut u8, length: usize) -> Self {
        Self { next: start, left: length, brand: PhantomData }
    }

    /// Gives `finish` what `fill` has written on the stack, which is up to `N - BLOCK` bytes.
    #[inline(always)]
    pub(crate) fn on_stack<const N: usize, T>(
        fill: impl FnOnce(&mut Room) -> Option<()>,
        finish: impl FnOnce(View) -> T,
    ) -> Option<T> {
        let mut bytes = MaybeUninit::<[u8; N]>::uninit();
        let (start, capacity) = (bytes.as_mut_ptr().cast(), const { N - BLOCK });
        let mut room = Self { next: start, left: capacity, brand: PhantomData };
        fill(&mut room)?;
        let length = capacity - room.close();
        // SAFETY: the text has been written, and `close` has written a block after it.
        Some(finish(unsafe { View::new(start, length) }))
    }

    /// Writes the block that must follow every text, and says how much room was not used.
    #[inline(always)]
    pub(crate) fn close(mut self) -> usize {
        self.put_block([0; BLOCK], 0);
        self.left
    }

    #[inline(always)]
    pub(crate) fn has(&self, length: usize) -> bool {
        length <= self.left
    }

    #[inline(always)]
    fn claim(&mut self, length: usize) -> *mut u8 {
        self.left = self.left.checked_sub(length).expect("the room is too small");
        let start = self.next;
        self.next = start.wrapping_add(length);
        start
    }

    /// `length` is at most `N`.
    #[inline(always)]
    pub(crate) fn put_block<const N: usize>(&mut self, block: [u8; N], length: usize) {
        const { assert!(N <= BLOCK) };
        // SAFETY: whatever is not claimed falls in unused bytes.
        unsafe { self.claim(length).cast::<[u8; N]>().write(block) };
    }

    /// Writes the lowest `length` bytes of `bytes`, the lowest first.
    #[inline(always)]
    pub fn put_packed(&mut self, bytes: u64, length: usize) {
        assert!(length <= 8);
        self.put_block(bytes.to_le_bytes(), length);
    }

    #[inline(always)]
    pub fn put_view(&mut self, text: View) {
        match text.len() {
            length @ ..=BLOCK => self.put_block(text.block(0).0, length),
            length @ ..=32 => {
                self.put_block(text.block(0).0, BLOCK);
                self.put_block(text.block(BLOCK).0, length - BLOCK);
            }
            _ => self.put(&text),
        }
    }

    /// Each `unwanted` byte is written too, and then written over, which spares a branch.
    #[inline]
    pub fn put_all_but(&mut self, text: &[u8], unwanted: u8) {
        let mut put = |part: &[u8]| {
            let (next, mut kept) = (self.next, 0);
            for &byte in part {
                // SAFETY: a block can be written at the next place, and no part is longer.
                unsafe { next.add(kept).write(byte) };
                kept += usize::from(byte != unwanted);
            }
            self.claim(kept);
        };
        let mut blocks = text.chunks_exact(BLOCK);
        blocks.by_ref().for_each(&mut put);
        put(blocks.remainder());
    }

    /// Writes `length` bytes, `N` at a time. `piece` gives those from an index on.
    #[inline(always)]
    pub fn put_pieces<const N: usize>(&mut self, length: usize, piece: impl Fn(usize) -> [u8; N]) {
        const { assert!(0 < N && N <= BLOCK) };
        let (start, mut from) = (self.claim(length), 0);
        while from < length {
            // SAFETY: each piece starts in the claimed bytes, and any excess falls in unused ones.
            unsafe { start.add(from).cast::<[u8; N]>().write(piece(from)) };
            from += N;
        }
    }

    /// `change` should be simple enough for vector instructions.
    #[inline(always)]
    pub fn put_changed(&mut self, text: View, change: impl Fn(u8) -> u8 + Copy) {
        self.put_pieces(
            text.len(),
            #[inline(always)]
            |from| {
                let block = text.block(from).0;
                std::array::from_fn::<_, BLOCK, _>(|at| change(block[at]))
            },
        );
    }

    /// Cuts or pads `text` to `width`.
    #[inline(always)]
    pub fn put_field(&mut self, text: View, width: usize, pad: u8) {
        self.put_view(text.to(width));
        if width > text.len() {
            self.repeat(pad, width - text.len());
        }
    }

    #[inline(always)]
    pub fn put_value(&mut self, value: &Value) {
        match value.as_packed() {
            Some((bytes, length)) => self.put_packed(bytes, length),
            None => self.put_view(value.view(&mut Scratch::default())),
        }
    }

    /// Copies with a few overlapping moves, where a call would cost more than the copy.
    #[inline(always)]
    pub fn put(&mut self, bytes: &[u8]) {
        let (from, length) = (bytes.as_ptr(), bytes.len());
        if length < 8 {
            return self.put_packed(crate::text::pack(bytes), length);
        }
        let to = self.claim(length);
        // SAFETY: each move stays inside `bytes` and the claimed bytes, which nothing refers to.
        unsafe {
            let ends = |size: usize| {
                ptr::copy_nonoverlapping(from, to, size);
                ptr::copy_nonoverlapping(from.add(length - size), to.add(length - size), size);
            };
            match length {
                ..=16 => ends(8),
                17..=32 => ends(16),
                33..=64 => ends(32),
                _ => ptr::copy_nonoverlapping(from, to, length),
            }
        }
    }

    #[inline(always)]
    pub fn repeat(&mut self, byte: u8, count: usize) {
        if count <= BLOCK {
            return self.put_block([byte; BLOCK], count);
        }
        // SAFETY: the claimed bytes are inside the buffer, and nothing refers to them yet.
        unsafe { self.claim(count).write_bytes(byte, count) };
    }
}
