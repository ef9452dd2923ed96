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

    /// Adds to the end of a text that cannot become a number, if there is room.
    #[inline(always)]
    pub fn extend(&mut self, text: View) -> bool {
        let Some(header) = self.sole_buffer() else { return false };
        let (kept, first) =
            (header.length.get() as usize, self.borrow().printed_view().first_eight() as u8);
        if kept + text.len() > header.capacity() || word::may_become_number(first, kept) {
            return false;
        }
        // SAFETY: this is the free end of the buffer, and `text` is elsewhere, as above.
        let mut room = unsafe { Room::new(header.bytes.get().add(kept), text.len()) };
        room.put_changed(text, |byte| byte);
        room.close();
        header.length.set((kept + text.len()) as u32);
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
    /// `other` must be the only other reference to it.
    #[inline(always)]
    pub fn narrow(&mut self, other: &mut Self, range: Range<usize>) -> bool {
        let header = self.borrow().header();
        let are_all = self.0 == other.0 && header.count.get() == 2;
        let Some(buffer) = are_all.then(|| self.borrow().buffer()).flatten() else { return false };
        let size = buffer.header().front_room() + buffer.header().capacity();
        let is_inside = range.start < range.end && range.end <= header.length.get() as usize;
        if !is_inside || size > SMALL_BUFFER.max(4 * (range.end - range.start)) {
            return false;
        }
        self.cut(range);
        true
    }

    /// Every reference to the object is borrowed exclusively, and `range` lies inside its text.
    #[inline(always)]
    fn cut(&mut self, range: Range<usize>) {
        let header = self.borrow().header();
        header.bytes.set(header.bytes.get().wrapping_add(range.start));
        let length = (range.end - range.start) as u32;
        header.length.set(length);
        if header.kind() == Kind::Buffer {
            header.capacity.set(header.capacity.get() - range.start as u32);
            header.used.set(length);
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
