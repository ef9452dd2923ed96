//! Destructive updates: a string that has only one reference is changed where it lies, which
//! saves an allocation. Each method declines, with no change, if it cannot.
//!
//! The caller sees to it that the new text belongs on the heap.

use std::ops::Range;

use super::{Buffer, Header, Kind, Owned};
use crate::{Room, View, word};

/// A buffer up to this size may be kept for a text that uses little of it.
const SMALL_BUFFER: usize = 256;

impl Owned {
    #[inline(always)]
    fn sole_buffer(&self) -> Option<&Header> {
        let header = self.borrow().header();
        (header.count.get() == 1 && header.kind() == Kind::Buffer).then_some(header)
    }

    /// Replaces the whole text.
    #[inline(always)]
    pub fn overwrite(&mut self, text: View) -> bool {
        let fits = |header: &&Header| (text.len()..=SMALL_BUFFER).contains(&header.capacity());
        let Some(header) = self.sole_buffer().filter(fits) else { return false };
        // SAFETY: there is room, and `text` is elsewhere, as the only reference is borrowed here.
        let mut room = unsafe { Room::new(header.bytes.get(), text.len()) };
        room.put_view(text);
        room.close();
        header.length.set(text.len() as u32);
        header.used.set(text.len() as u32);
        header.bits.set(Kind::Buffer as u32);
        true
    }

    /// Lets `fill` write at the end of a text that cannot become a number. It fails if it lacks room.
    #[inline(always)]
    pub fn extend(&mut self, fill: impl FnOnce(&mut Room) -> Option<()>) -> bool {
        let Some(header) = self.sole_buffer() else { return false };
        let (length, first) =
            (header.length.get() as usize, self.borrow().printed_view().first_eight() as u8);
        if word::may_become_number(first, length) {
            return false;
        }
        // SAFETY: this is the free end of the buffer, which nothing else refers to.
        let mut room =
            unsafe { Room::new(header.bytes.get().add(length), header.capacity() - length) };
        if fill(&mut room).is_none() {
            return false;
        }
        header.length.set((header.capacity() - room.close()) as u32);
        header.used.set(header.length.get());
        header.note_change();
        true
    }

    /// Replaces some bytes with as many others.
    #[inline]
    pub fn overlay(&mut self, start: usize, text: &[u8]) -> bool {
        let fits = |header: &&Header| start + text.len() <= header.length.get() as usize;
        let Some(header) = self.sole_buffer().filter(fits) else { return false };
        // SAFETY: the bytes are inside the string, and `text` is elsewhere, as above.
        unsafe {
            header.bytes.get().add(start).copy_from_nonoverlapping(text.as_ptr(), text.len())
        };
        header.note_change();
        true
    }

    /// Adds bytes at the front, if there is room there.
    #[inline]
    pub fn prepend(&mut self, text: &[u8]) -> bool {
        let fits = |header: &&Header| text.len() <= header.front_room();
        let Some(header) = self.sole_buffer().filter(fits) else { return false };
        header.bytes.set(header.bytes.get().wrapping_sub(text.len()));
        // SAFETY: these were unused bytes of the buffer, and `text` is elsewhere, as above.
        unsafe { header.bytes.get().copy_from_nonoverlapping(text.as_ptr(), text.len()) };
        for size in [&header.length, &header.used, &header.capacity] {
            size.set(size.get() + text.len() as u32);
        }
        header.note_change();
        true
    }

    /// Keeps only `range` of the text, unless that would keep far more memory alive than it uses.
    #[inline(always)]
    pub fn narrow(&mut self, range: Range<usize>) -> bool {
        let header = self.borrow().header();
        let Some(buffer) = self.borrow().buffer().filter(|_| header.count.get() == 1) else {
            return false;
        };
        let size = buffer.header().front_room() + buffer.header().capacity();
        let is_inside = range.start < range.end && range.end <= header.length.get() as usize;
        if !is_inside || size > SMALL_BUFFER.max(4 * range.len()) {
            return false;
        }
        self.cut(range);
        true
    }

    /// The object has one reference, and `range` lies inside its text.
    #[inline(always)]
    fn cut(&mut self, range: Range<usize>) {
        let header = self.borrow().header();
        header.bytes.set(header.bytes.get().wrapping_add(range.start));
        header.length.set(range.len() as u32);
        if header.kind() == Kind::Buffer {
            header.capacity.set(header.capacity.get() - range.start as u32);
            header.used.set(range.len() as u32);
        }
        let was_upper = header.is_upper();
        header.note_change();
        header.mark_upper(was_upper);
    }

    /// A copy of `text` with room for `front` bytes before it.
    pub fn with_front_room(text: &[u8], front: usize) -> Option<Self> {
        let length = front + text.len();
        let mut object = Buffer::new(length, |room| {
            room.repeat(0, front);
            room.put(text);
        })?
        .freeze();
        object.cut(front..length);
        Some(object)
    }
}
