//! Reference-counted heap objects: string buffers, slices of them, long numbers and stems.

#![allow(unsafe_code)]

mod in_place;

use std::alloc::{self, Layout};
use std::cell::{Cell, OnceCell};
use std::mem::ManuallyDrop;
use std::ops::Range;
use std::ptr::{self, NonNull};
use std::slice;

use rexx_decimal::Decimal;
use rexx_language::Numeric;

use crate::block::BLOCK;
use crate::stem::Stem;
use crate::{Room, View, pool, word};

const NO_TEXT: &[u8] = &[0; BLOCK];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    /// The text follows the header, perhaps after some unused bytes.
    Buffer,
    /// The text is part of the buffer that the body refers to.
    Piece,
    Number,
    Stem,
}

#[repr(C)]
pub struct Header {
    pub(crate) count: Cell<usize>,
    pub(crate) bytes: Cell<*mut u8>,
    pub(crate) length: Cell<u32>,
    /// How many bytes a buffer has room for, from `bytes` on.
    capacity: Cell<u32>,
    /// How much of a buffer any string refers to. Bytes before this never change while the buffer
    /// is shared, so a string that ends here can be extended without disturbing the others.
    used: Cell<u32>,
    /// The [`Kind`], two flags, and above them the hash of the text, or 0.
    bits: Cell<u32>,
}

const KIND: u32 = 3;
/// It is the result of a concatenation, so it may well grow again.
const JOINED: u32 = 4;
/// It is known to hold no lower-case letter.
const UPPER: u32 = 8;
const HASH_SHIFT: u32 = 4;

#[repr(C)]
pub struct Object<T> {
    header: Header,
    pub(crate) body: T,
}

struct Number {
    decimal: Decimal,
    settings: Numeric,
    text: OnceCell<Vec<u8>>,
}

impl Header {
    const fn new(kind: Kind) -> Self {
        Self {
            count: Cell::new(1),
            bytes: Cell::new(NO_TEXT.as_ptr().cast_mut()),
            length: Cell::new(0),
            capacity: Cell::new(0),
            used: Cell::new(0),
            bits: Cell::new(kind as u32),
        }
    }

    #[inline(always)]
    fn kind(&self) -> Kind {
        match self.bits.get() & KIND {
            0 => Kind::Buffer,
            1 => Kind::Piece,
            2 => Kind::Number,
            _ => Kind::Stem,
        }
    }

    #[inline(always)]
    fn capacity(&self) -> usize {
        self.capacity.get() as usize
    }

    /// How many unused bytes a buffer has before its text.
    #[inline(always)]
    fn front_room(&self) -> usize {
        self.bytes.get().addr() - ptr::from_ref(self).addr() - size_of::<Self>()
    }

    #[inline(always)]
    pub(crate) fn is_joined(&self) -> bool {
        self.bits.get() & JOINED != 0
    }

    #[inline(always)]
    pub(crate) fn mark_joined(&self) {
        self.bits.set(self.bits.get() | JOINED);
    }

    #[inline(always)]
    pub(crate) fn is_upper(&self) -> bool {
        self.bits.get() & UPPER != 0
    }

    #[inline(always)]
    pub(crate) fn mark_upper(&self, is_known: bool) {
        self.bits.set(self.bits.get() | (UPPER * u32::from(is_known)));
    }

    /// Forgets what was known about the text.
    #[inline(always)]
    fn note_change(&self) {
        self.bits.set(self.bits.get() & (KIND | JOINED));
    }

    /// The hash of the text, or 0 if [`Ref::hash`] has not been asked for it.
    #[inline(always)]
    pub(crate) fn known_hash(&self) -> u32 {
        self.bits.get() >> HASH_SHIFT
    }
}

/// A borrowed heap object.
#[derive(Clone, Copy)]
pub struct Ref<'a>(NonNull<Header>, std::marker::PhantomData<&'a Header>);

/// One counted reference to a heap object.
pub struct Owned(NonNull<Header>);

impl<'a> Ref<'a> {
    /// # Safety
    /// `tagged` came from [`Owned::into_word`], and that reference lives for `'a`.
    #[inline]
    pub unsafe fn from_word(tagged: u64) -> Self {
        let address = ptr::with_exposed_provenance_mut((tagged - word::HEAP) as usize);
        // SAFETY: by the contract, this is the address of a live object.
        Self(unsafe { NonNull::new_unchecked(address) }, std::marker::PhantomData)
    }

    #[inline]
    pub fn header(self) -> &'a Header {
        // SAFETY: the object lives for `'a`, and its header changes only through cells.
        unsafe { self.0.as_ref() }
    }

    #[inline]
    fn body<T>(self, kind: Kind) -> Option<&'a T> {
        // SAFETY: each caller names the type that objects of this kind are made with.
        (self.header().kind() == kind).then(|| unsafe { &self.0.cast::<Object<T>>().as_ref().body })
    }

    #[inline]
    pub fn retain(self) -> Owned {
        let count = &self.header().count;
        count.set(count.get() + 1);
        Owned(self.0)
    }

    #[inline]
    pub fn text(self) -> &'a [u8] {
        if self.header().length.get() == 0 {
            self.print();
        }
        self.printed_text()
    }

    #[inline(always)]
    pub fn view(self) -> View<'a> {
        if self.header().length.get() == 0 {
            self.print();
        }
        self.printed_view()
    }

    /// The text, which is empty for a number that has not been printed.
    #[inline(always)]
    pub fn printed_view(self) -> View<'a> {
        // SAFETY: `bytes` always points to the text and a written block after it.
        unsafe { View::new(self.header().bytes.get(), self.header().length.get() as usize) }
    }

    /// The text, which is empty for a number that has not been printed.
    #[inline]
    pub fn printed_text(self) -> &'a [u8] {
        let header = self.header();
        // SAFETY: `bytes` holds `length` written bytes, which stay put while the object is borrowed.
        unsafe { slice::from_raw_parts(header.bytes.get(), header.length.get() as usize) }
    }

    #[cold]
    fn print(self) {
        let print = |number: &Number| {
            let length = number.decimal.text_length(&number.settings);
            let mut text = vec![0; length + BLOCK];
            number.decimal.write_text(&number.settings, &mut text[..length]);
            text
        };
        let Some(number) = self.body::<Number>(Kind::Number) else { return };
        let text = number.text.get_or_init(|| print(number));
        self.header().bytes.set(text.as_ptr().cast_mut());
        self.header().length.set((text.len() - BLOCK) as u32);
    }

    #[inline]
    pub fn has_text_of(self, other: Self) -> bool {
        /// A result has just the digits that its text shows, so there may be no need to print it.
        #[inline(never)]
        fn unprinted(left: Ref, right: Ref) -> bool {
            match (left.body::<Number>(Kind::Number), right.body::<Number>(Kind::Number)) {
                (Some(left), Some(right)) if left.decimal != right.decimal => false,
                (Some(left), Some(right)) if left.settings == right.settings => true,
                _ => left.text() == right.text(),
            }
        }
        match (self.printed_text(), other.printed_text()) {
            ([], _) | (_, []) => unprinted(self, other),
            (left, right) => crate::text::equal(left, right),
        }
    }

    /// A hash of the text, which is worked out once.
    #[inline(always)]
    pub fn hash(self) -> u32 {
        #[inline(never)]
        fn first_time(object: Ref) -> u32 {
            let hash = (crate::text::hash(object.text()) as u32 >> HASH_SHIFT).max(1);
            object.header().bits.set(object.header().bits.get() | hash << HASH_SHIFT);
            hash
        }
        match self.header().known_hash() {
            0 => first_time(self),
            hash => hash,
        }
    }

    #[inline]
    pub fn decimal(self) -> Option<&'a Decimal> {
        self.body::<Number>(Kind::Number).map(|number| &number.decimal)
    }

    #[inline]
    pub fn stem(self) -> Option<&'a Stem> {
        self.body(Kind::Stem)
    }

    /// # Safety
    /// It is a stem, which nothing else uses for `'a`.
    #[inline(always)]
    pub unsafe fn stem_unchecked(self) -> &'a mut Stem {
        // SAFETY: by the contract.
        unsafe { &mut (*self.0.cast::<Object<Stem>>().as_ptr()).body }
    }

    /// # Safety
    /// The caller has exclusive use, for `'a`, of the reference that this was borrowed from.
    #[inline]
    pub unsafe fn stem_mut(self) -> Option<&'a mut Stem> {
        let header = self.header();
        // SAFETY: the only reference to the object is the caller's.
        (header.kind() == Kind::Stem && header.count.get() == 1)
            .then(|| unsafe { &mut (*self.0.cast::<Object<Stem>>().as_ptr()).body })
    }

    /// Adds bytes to an unshared buffer that has room, and that cannot become a number.
    ///
    /// # Safety
    /// The caller has exclusive use of the reference that this was borrowed from.
    #[inline]
    pub unsafe fn push_packed(self, bytes: u64, extra: usize) -> bool {
        let header = self.header();
        let length = header.length.get() as usize;
        // Only a buffer has any capacity.
        let possible = header.count.get() == 1
            && length + extra <= header.capacity()
            && !word::may_become_number(self.printed_view().first_eight() as u8, length);
        if possible {
            // SAFETY: this is the free end of the buffer, which nothing else refers to.
            let mut room = unsafe { Room::new(header.bytes.get().add(length), extra) };
            room.put_packed(bytes, extra);
            room.close();
            header.length.set((length + extra) as u32);
            header.used.set((length + extra) as u32);
            header.note_change();
        }
        possible
    }

    /// The buffer that holds the text.
    #[inline]
    fn buffer(self) -> Option<Ref<'a>> {
        match self.header().kind() {
            Kind::Buffer => Some(self),
            _ => self.body::<Owned>(Kind::Piece).map(Owned::borrow),
        }
    }

    /// `range` of the text, without a copy, unless it would keep far more memory alive than it uses.
    #[inline]
    pub fn share(self, range: Range<usize>) -> Option<Owned> {
        let text = &self.printed_text()[range];
        let buffer = self.buffer()?;
        let start = text.as_ptr().addr() - buffer.header().bytes.get().addr();
        (text.len() >= buffer.header().capacity() / 4).then(|| buffer.piece(start, text.len()))
    }

    #[inline]
    fn piece(self, start: usize, length: usize) -> Owned {
        let piece = Owned::new(Kind::Piece, self.retain());
        let header = piece.borrow().header();
        header.bytes.set(self.header().bytes.get().wrapping_add(start));
        header.length.set(length as u32);
        piece
    }

    /// This text with `extra` more bytes, which `fill` writes into the free end of the same buffer.
    pub fn extend_shared(self, extra: usize, fill: impl FnOnce(&mut Room)) -> Option<Owned> {
        let (own, buffer) = (self.header(), self.buffer()?);
        let shared = buffer.header();
        let start = own.bytes.get().addr() - shared.bytes.get().addr();
        let used = shared.used.get() as usize;
        if start + own.length.get() as usize != used || extra > shared.capacity() - used {
            return None;
        }
        // Claim the room first, so that nothing that `fill` does can write there too.
        shared.used.set((used + extra) as u32);
        // SAFETY: this is the free end of the buffer, which no string refers to.
        let mut room = unsafe { Room::new(shared.bytes.get().add(used), extra) };
        fill(&mut room);
        assert_eq!(room.close(), 0, "the room was not filled");
        let piece = buffer.piece(start, used + extra - start);
        piece.borrow().header().mark_joined();
        Some(piece)
    }
}

impl Owned {
    #[inline]
    fn new<T>(kind: Kind, body: T) -> Self {
        Self(NonNull::from(Box::leak(Box::new(Object { header: Header::new(kind), body }))).cast())
    }

    #[inline]
    pub fn number(decimal: Decimal, settings: Numeric) -> Self {
        Self::new(Kind::Number, Number { decimal, settings, text: OnceCell::new() })
    }

    pub fn stem(stem: Stem) -> Self {
        Self::new(Kind::Stem, stem)
    }

    #[inline]
    pub fn borrow(&self) -> Ref<'_> {
        Ref(self.0, std::marker::PhantomData)
    }

    #[inline]
    pub fn into_word(self) -> u64 {
        ManuallyDrop::new(self).0.as_ptr().expose_provenance() as u64 + word::HEAP
    }

    /// # Safety
    /// `tagged` came from [`Self::into_word`], and is not used as a reference again.
    #[inline]
    pub unsafe fn from_word(tagged: u64) -> Self {
        // SAFETY: by the contract.
        Self(unsafe { Ref::from_word(tagged) }.0)
    }
}

/// Frees the object whose last reference compiled code has given up.
///
/// # Safety
/// `tagged` is the word of a heap object that nothing refers to.
#[inline(always)]
pub unsafe fn free(tagged: u64) {
    // SAFETY: by the contract.
    unsafe { destroy(Ref::from_word(tagged).0) }
}

impl Drop for Owned {
    #[inline]
    fn drop(&mut self) {
        let count = &self.borrow().header().count;
        count.set(count.get() - 1);
        if count.get() == 0 {
            // SAFETY: that was the last reference.
            unsafe { destroy(self.0) };
        }
    }
}

/// # Safety
/// Nothing refers to the object any more.
#[inline(never)]
unsafe fn destroy(object: NonNull<Header>) {
    #[inline(never)]
    unsafe fn give_back(block: *mut u8, layout: Layout) {
        // SAFETY: by the contract of `destroy`.
        unsafe { alloc::dealloc(block, layout) }
    }

    #[inline(never)]
    unsafe fn with_body(object: NonNull<Header>) {
        // SAFETY: the object was made by `Owned::new` with the body of its kind, and is dead.
        unsafe {
            match object.as_ref().kind() {
                Kind::Piece => drop(Box::from_raw(object.cast::<Object<Owned>>().as_ptr())),
                Kind::Number => drop(Box::from_raw(object.cast::<Object<Number>>().as_ptr())),
                _ => drop(Box::from_raw(object.cast::<Object<Stem>>().as_ptr())),
            }
        }
    }
    // SAFETY: the kind says how the object was made.
    unsafe {
        let header = object.as_ref();
        if header.kind() != Kind::Buffer {
            return with_body(object);
        }
        let layout = Buffer::layout_of(header);
        if !pool::keep(object.as_ptr().cast(), layout) {
            give_back(object.as_ptr().cast(), layout);
        }
    }
}

/// Page faults would otherwise be most of the cost of filling a large block.
#[inline(always)]
pub fn prefer_huge_pages(start: NonNull<u8>, size: usize) {
    const HUGE_PAGE: usize = 2 << 20;
    /// Advice on only a part of a mapping would split it, and then it could not grow in place.
    #[cold]
    fn advise_every_page(start: *mut u8, size: usize) {
        let before = start.addr() % rustix::param::page_size();
        let (pages, advice) = (start.wrapping_sub(before), rustix::mm::Advice::LinuxHugepage);
        // SAFETY: this advice changes no byte.
        let _ = unsafe { rustix::mm::madvise(pages.cast(), before + size, advice) };
    }
    if size >= 2 * HUGE_PAGE {
        advise_every_page(start.as_ptr(), size);
    }
}

/// A string that nothing else refers to, so it may change.
pub struct Buffer(Owned);

impl Buffer {
    const OVERHEAD: usize = size_of::<Header>() + BLOCK;

    /// Allocators round sizes up anyway, so the buffer may as well have the difference.
    #[inline]
    fn layout(capacity: usize) -> Layout {
        // SAFETY: the alignment is a power of two, and no capacity is far above `MAX_LENGTH`.
        unsafe {
            Layout::from_size_align_unchecked(
                (Self::OVERHEAD + capacity + 15) & !15,
                align_of::<Header>(),
            )
        }
    }

    #[inline(always)]
    fn layout_of(header: &Header) -> Layout {
        // It is a multiple of 16 already, but saying so shortens the search for its free list.
        let size = (Self::OVERHEAD + header.front_room() + header.capacity()) & !15;
        // SAFETY: this is the size that the block was allocated with.
        unsafe { Layout::from_size_align_unchecked(size, align_of::<Header>()) }
    }

    /// Takes `object` back for writing, if it is a buffer and this is its only reference.
    #[inline]
    pub fn reclaim(object: Owned) -> Result<Self, Owned> {
        let header = object.borrow().header();
        if header.kind() != Kind::Buffer || header.count.get() != 1 {
            return Err(object);
        }
        header.note_change();
        Ok(Self(object))
    }

    #[inline]
    pub fn header(&self) -> &Header {
        self.0.borrow().header()
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.header().length.get() as usize
    }

    #[inline]
    pub fn bytes_mut(&mut self) -> &mut [u8] {
        // SAFETY: these bytes are written, and only `self` refers to them.
        unsafe { slice::from_raw_parts_mut(self.header().bytes.get(), self.len()) }
    }

    /// Lets `fill` write up to `extra` bytes at the end. Fails, with no change, if memory is short.
    #[inline(always)]
    pub fn write(&mut self, extra: usize, fill: impl FnOnce(&mut Room)) -> Option<()> {
        let length = self.len();
        if extra > self.header().capacity() - length {
            self.grow(length.checked_add(extra)?)?;
        }
        // SAFETY: this is the free end of the buffer.
        let mut room = unsafe { Room::new(self.header().bytes.get().add(length), extra) };
        fill(&mut room);
        self.header().length.set((length + extra - room.close()) as u32);
        Some(())
    }

    /// A new buffer with what `fill` writes, which is up to `capacity` bytes.
    #[inline(always)]
    pub fn new(capacity: usize, fill: impl FnOnce(&mut Room)) -> Option<Self> {
        if capacity > word::MAX_LENGTH {
            return None;
        }
        let layout = Self::layout(capacity);
        // SAFETY: the size is not zero.
        let block = NonNull::new(unsafe { alloc::alloc(layout) })?;
        prefer_huge_pages(block, layout.size());
        // SAFETY: the block is new, and has this layout.
        Some(unsafe { Self::in_block(block, capacity, fill) })
    }

    /// The same for a short text, if the pool has a block. It makes no call.
    #[inline(always)]
    pub fn from_pool(text: View) -> Option<Self> {
        let layout = Self::layout((text.len() <= 4 * BLOCK).then_some(text.len())?);
        let block = NonNull::new(pool::take(layout)?)?;
        // SAFETY: as above.
        Some(unsafe { Self::in_block(block, text.len(), |room| room.put_view(text)) })
    }

    /// # Safety
    /// `block` is unused, and has the layout for `capacity`.
    #[inline(always)]
    unsafe fn in_block(block: NonNull<u8>, capacity: usize, fill: impl FnOnce(&mut Room)) -> Self {
        let layout = Self::layout(capacity);
        let bytes = block.as_ptr().wrapping_add(size_of::<Header>());
        // SAFETY: the layout has room for this much after the header.
        let mut room = unsafe { Room::new(bytes, capacity) };
        fill(&mut room);
        let header = Header {
            bytes: bytes.into(),
            length: ((capacity - room.close()) as u32).into(),
            capacity: ((layout.size() - Self::OVERHEAD) as u32).into(),
            ..Header::new(Kind::Buffer)
        };
        // SAFETY: the block is new, and large and aligned enough for a header.
        unsafe { block.cast().write(header) };
        Self(Owned(block.cast()))
    }

    #[inline(always)]
    pub fn view(&self) -> View<'_> {
        self.0.borrow().printed_view()
    }

    #[cold]
    fn grow(&mut self, needed: usize) -> Option<()> {
        if needed > word::MAX_LENGTH {
            return None;
        }
        let (capacity, front) = (self.header().capacity(), self.header().front_room());
        let old = Self::layout_of(self.header());
        let spare = (capacity * 2).min(word::MAX_LENGTH).saturating_sub(needed);
        // Under a limit it takes what it can get, or every later addition would have to ask again.
        let mut spares =
            std::iter::successors(Some(spare), |&spare| (spare > 0).then_some(spare / 4));
        spares.find_map(|spare| {
            let size = Self::layout(front + needed + spare).size();
            // SAFETY: only `self` refers to the block, and it moves to the new one at once.
            unsafe {
                let block = NonNull::new(alloc::realloc(self.0.0.as_ptr().cast(), old, size))?;
                prefer_huge_pages(block, size);
                self.0.0 = block.cast();
                let header = self.0.0.as_mut();
                header.capacity.set((size - Self::OVERHEAD - front) as u32);
                header.bytes.set(block.as_ptr().add(size_of::<Header>() + front));
            }
            Some(())
        })
    }

    #[inline]
    pub fn freeze(self) -> Owned {
        self.header().used.set(self.header().length.get());
        self.0
    }
}
