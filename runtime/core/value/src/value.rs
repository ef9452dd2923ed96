//! A smart pointer over the tagged word, which is its safe interface.

#![allow(unsafe_code)]

use std::alloc::{Layout, handle_alloc_error};
use std::fmt;
use std::marker::PhantomData;
use std::mem::ManuallyDrop;
use std::num::NonZeroU64;
use std::ops::Range;

use rexx_decimal::Decimal;
use rexx_language::{Numeric, Result};

use crate::heap::{Buffer, Owned, Ref};
use crate::text::{self, Text};
use crate::{Scratch, Stem, View, word};

/// A REXX string. See [`word`] for its forms. Equality is REXX's `==`.
#[repr(transparent)]
pub struct Value(NonZeroU64, PhantomData<Owned>);

/// A borrowed value that is passed in a register. Passing `&Value` to a function that is not
/// inlined would make the caller keep the value in a stack frame.
pub struct Alias<'a>(ManuallyDrop<Value>, PhantomData<&'a Value>);

impl std::ops::Deref for Alias<'_> {
    type Target = Value;
    #[inline(always)]
    fn deref(&self) -> &Value {
        &self.0
    }
}

/// How a value is held, for code that has a fast path for some forms.
pub enum Shape<'a> {
    Whole(i64),
    /// `coefficient / 10^scale`, written out with `scale` places, at least one.
    Decimal {
        coefficient: i64,
        scale: u32,
    },
    /// A result that is too long for the word.
    Long(&'a Decimal),
    /// Any other text, which may still be a number.
    Text,
}

/// A shorter piece is cheaper to copy than to share, and may be a number.
pub(crate) const SHARE_FROM: usize = 65;

impl Value {
    pub const EMPTY: Self = Self::from_word(word::short(0, 0));
    pub const ZERO: Self = Self::from_word(word::whole(0));
    pub const ONE: Self = Self::from_word(word::whole(1));
    pub(crate) const DROPPED: Self = Self::from_word(word::DROPPED);

    /// Private, so that a heap word only ever comes from an [`Owned`].
    #[inline]
    const fn from_word(word: u64) -> Self {
        // SAFETY: every form sets a tag bit, and the one mark that is used here is not zero.
        Self(unsafe { NonZeroU64::new_unchecked(word) }, PhantomData)
    }

    /// For text of a modest size. Use [`Self::try_new`] where the program decides the size.
    #[inline]
    pub fn new(text: &[u8]) -> Self {
        Self::try_new(text).unwrap_or_else(|_| handle_alloc_error(Layout::for_value(text)))
    }

    #[inline]
    pub fn try_new(text: &[u8]) -> Result<Self> {
        #[inline(never)]
        fn long(text: &[u8]) -> Result<Value> {
            Value::compose(text.len(), |room| room.put(text))
        }
        match text.len() {
            length @ ..=word::MAX_SHORT => Ok(Self::from_packed(text::pack(text), length)),
            _ => long(text),
        }
    }

    /// For text of a modest size.
    #[inline(always)]
    pub fn from_view(text: View) -> Self {
        match text.len() {
            length @ ..=word::MAX_SHORT => Self::from_packed(text.first_eight(), length),
            _ => Self::from_long_view(text),
        }
    }

    #[inline(never)]
    fn from_long_view(text: View) -> Self {
        #[inline(never)]
        fn general(text: View) -> Value {
            Value::immediate(text).unwrap_or_else(|| Value::from_heap(Value::copy(text)))
        }
        let copy = if word::may_be_long_number(&text) { None } else { Buffer::from_pool(text) };
        copy.map_or_else(|| general(text), |copy| Self::from_heap(copy.freeze()))
    }

    #[inline(always)]
    pub fn alias(&self) -> Alias<'_> {
        Alias(ManuallyDrop::new(Self(self.0, PhantomData)), PhantomData)
    }

    /// A modest amount of text on the heap, even if that is not its proper form.
    #[inline(always)]
    pub(crate) fn copy(text: View) -> Owned {
        let buffer = Buffer::new(text.len(), |room| room.put_view(text));
        buffer.unwrap_or_else(|| handle_alloc_error(Layout::for_value(&*text))).freeze()
    }

    /// `text` as a value, if it needs no heap.
    #[inline(always)]
    pub(crate) fn immediate(text: View) -> Option<Self> {
        match text.len() {
            length @ ..=word::MAX_SHORT => Some(Self::from_packed(text.first_eight(), length)),
            _ if word::may_be_long_number(&text) => {
                word::recognise_number(&text).map(Self::from_word)
            }
            _ => None,
        }
    }

    /// The string of `length` bytes, at most 7, that `bytes` holds with the first lowest.
    #[inline(always)]
    pub fn from_packed(bytes: u64, length: usize) -> Self {
        assert!(length <= word::MAX_SHORT);
        let bytes = bytes & !(u64::MAX << (8 * length));
        Self::from_word(if word::may_start_number(bytes as u8) {
            word::recognise_packed(bytes, length)
        } else {
            word::short(bytes, length)
        })
    }

    /// The number that from one to eight bytes spell, as [`word::packed_number`] reads them.
    #[inline(always)]
    pub(crate) fn from_packed_number(bytes: u64, length: usize) -> Option<Self> {
        let bytes = bytes & u64::MAX.checked_shr(64_u32.checked_sub(8 * length as u32)?)?;
        word::packed_number(bytes, length).map(Self::from_word)
    }

    #[inline]
    pub fn character(byte: u8) -> Self {
        Self::from_word(word::CHARACTERS[usize::from(byte)])
    }

    #[inline]
    pub const fn small_whole(number: i64) -> Option<Self> {
        if number.unsigned_abs() <= word::MAX_WHOLE as u64 {
            Some(Self::from_word(word::whole(number)))
        } else {
            None
        }
    }

    /// The plain text of `coefficient / 10^scale` with `scale` places, if it fits a number form.
    #[inline]
    pub const fn small_decimal(coefficient: i64, scale: u32) -> Option<Self> {
        if scale == 0 {
            Self::small_whole(coefficient)
        } else if scale <= word::MAX_SCALE
            && coefficient.unsigned_abs() <= word::MAX_COEFFICIENT as u64
        {
            Some(Self::from_word(word::decimal(coefficient, scale)))
        } else {
            None
        }
    }

    /// As [`Self::small_decimal`], for a number that is known to fit.
    #[inline(always)]
    pub(crate) const fn from_units(coefficient: i64, scale: u32) -> Self {
        if scale == 0 {
            Self::from_word(word::whole(coefficient))
        } else {
            Self::from_fraction(coefficient, scale)
        }
    }

    /// The same, when there are places.
    #[inline(always)]
    pub(crate) const fn from_fraction(coefficient: i64, scale: u32) -> Self {
        Self::from_word(word::decimal(coefficient, scale))
    }

    /// A result whose text is made, under `settings`, only if it is asked for.
    /// That text must be longer than 7 bytes, and must fit neither number form.
    #[inline]
    pub(crate) fn unprinted(decimal: Decimal, settings: Numeric) -> Self {
        Self::from_heap(Owned::number(decimal, settings))
    }

    #[inline]
    pub(crate) fn from_heap(object: Owned) -> Self {
        Self::from_word(object.into_word())
    }

    #[inline]
    pub(crate) fn into_heap(self) -> Result<Owned, Self> {
        if self.is_immediate() {
            return Err(self);
        }
        // SAFETY: the word is tagged as a heap reference, and `self` gives it up.
        Ok(unsafe { Owned::from_word(self.into_word()) })
    }

    #[inline]
    pub(crate) fn heap(&self) -> Option<Ref<'_>> {
        // SAFETY: the word is tagged as a heap reference, which `self` holds.
        (!self.is_immediate()).then(|| unsafe { Ref::from_word(self.word()) })
    }

    #[inline]
    pub(crate) fn stem_mut(&mut self) -> Option<&mut Stem> {
        // SAFETY: `self` is borrowed exclusively for as long as the result.
        self.heap().and_then(|object| unsafe { object.stem_mut() })
    }

    /// Tries a destructive update, and says whether it was made.
    #[inline(always)]
    pub(crate) fn update(&mut self, change: impl FnOnce(&mut Owned) -> bool) -> bool {
        // SAFETY: the word is tagged as a heap reference, which `self` lends exclusively. No update moves the object.
        !self.is_immediate()
            && change(&mut ManuallyDrop::new(unsafe { Owned::from_word(self.word()) }))
    }

    /// Assigns a modest amount of text to a variable, in the variable's own buffer if that is unshared.
    #[inline(always)]
    pub(crate) fn assign(place: &mut Option<Self>, text: View) {
        #[inline(never)]
        fn long(place: &mut Option<Value>, text: View) {
            #[inline(never)]
            fn replace(place: &mut Option<Value>, text: View) {
                *place = Some(Value::from_long_view(text));
            }
            let overwrite = |old: &mut Value| old.update(|object| object.overwrite(text));
            if word::may_be_long_number(&text)
                || text.len() >= SHARE_FROM
                || !place.as_mut().is_some_and(overwrite)
            {
                replace(place, text);
            }
        }
        match text.len() {
            length @ ..=word::MAX_SHORT => {
                *place = Some(Self::from_packed(text.first_eight(), length))
            }
            _ => long(place, text),
        }
    }

    /// Writes `text` over as many bytes from `start` on, if the string is long and unshared.
    #[inline]
    pub fn overlay_in_place(&mut self, start: usize, text: &[u8]) -> bool {
        // A shorter string might become a number.
        self.ready_view().is_some_and(|old| old.len() > word::MAX_NUMBER_TEXT)
            && self.update(|object| object.overlay(start, text))
    }

    /// Adds a few bytes in place, if that can be done at once, and says whether it has.
    #[inline]
    pub(crate) fn push_packed(&mut self, bytes: u64, length: usize) -> bool {
        // SAFETY: `self` is borrowed exclusively.
        self.heap().is_some_and(|object| unsafe { object.push_packed(bytes, length) })
    }

    #[inline]
    pub const fn word(&self) -> u64 {
        self.0.get()
    }

    /// Hands the reference over to compiled code.
    #[inline]
    pub fn into_word(self) -> u64 {
        ManuallyDrop::new(self).word()
    }

    /// Whether the word is all there is to it.
    #[inline]
    pub const fn is_immediate(&self) -> bool {
        self.word() & word::TAG_MASK != word::HEAP
    }

    /// The number, if this has the whole-number form. `007` and `1.0` do not.
    #[inline]
    pub const fn as_small_whole(&self) -> Option<i64> {
        if self.word() & word::WHOLE != 0 { Some(self.word() as i64 >> 1) } else { None }
    }

    /// The bytes, first lowest, and their number, if this has the short-string form.
    #[inline]
    pub const fn as_packed(&self) -> Option<(u64, usize)> {
        if self.word() & word::TAG_MASK == word::SHORT {
            Some((self.word() >> 8, (self.word() >> 3 & 7) as usize))
        } else {
            None
        }
    }

    /// The logical value, if this is exactly `0` or `1`.
    #[inline]
    pub const fn as_bool(&self) -> Option<bool> {
        match self.as_small_whole() {
            Some(0) => Some(false),
            Some(1) => Some(true),
            _ => None,
        }
    }

    #[inline]
    pub fn shape(&self) -> Shape<'_> {
        if let Some(number) = self.as_small_whole() {
            Shape::Whole(number)
        } else if self.word() & word::TAG_MASK == word::DECIMAL {
            Shape::Decimal {
                coefficient: self.word() as i64 >> 8,
                scale: self.word() as u32 >> 3 & 31,
            }
        } else {
            self.heap().and_then(Ref::decimal).map_or(Shape::Text, Shape::Long)
        }
    }

    /// The text, if it is there without a number being printed into a buffer.
    #[inline]
    pub fn as_bytes(&self) -> Option<&[u8]> {
        match self.as_packed() {
            Some((_, length)) if cfg!(target_endian = "little") => {
                // SAFETY: the word is eight plain bytes.
                Some(&unsafe { &*(&raw const self.0).cast::<[u8; 8]>() }[1..=length])
            }
            _ => self.heap().map(Ref::text),
        }
    }

    #[inline(always)]
    pub fn text(&self) -> Text<'_> {
        self.as_bytes().map_or_else(|| Text::print(self), Text::borrowed)
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        match (self.as_packed(), self.heap()) {
            (Some((_, length)), _) => length,
            (_, Some(object)) => object.text().len(),
            _ => text::printed_length(self),
        }
    }

    #[inline]
    pub const fn is_empty(&self) -> bool {
        self.word() == word::short(0, 0)
    }

    /// The bytes in `range`, which must lie inside the text. A long piece shares its memory.
    #[inline(always)]
    pub fn substring(&self, range: Range<usize>) -> Self {
        #[inline(never)]
        fn of_number(number: Alias, range: Range<usize>) -> Value {
            let scratch = &mut Scratch::default();
            let text = number.view(scratch);
            match number.heap() {
                Some(object) => Value::piece(object, range),
                None => Value::from_view(text.part(range)),
            }
        }
        match (self.heap(), self.as_packed()) {
            (Some(object), _) if !object.printed_text().is_empty() => Self::piece(object, range),
            (_, Some((bytes, _))) => Self::from_packed(bytes >> (8 * range.start), range.len()),
            _ => of_number(self.alias(), range),
        }
    }

    /// The same for an object that has been printed.
    #[inline(always)]
    pub(crate) fn piece(object: Ref, range: Range<usize>) -> Self {
        #[inline(never)]
        fn shared(object: Ref, range: Range<usize>) -> Value {
            let upper = object.header().is_upper();
            if range.len() == object.printed_text().len() {
                return Value::from_heap(object.retain());
            }
            let Some(piece) = object.share(range.clone()) else {
                return Value::from_long_view(object.view().part(range));
            };
            piece.borrow().header().mark_upper(upper);
            Value::from_heap(piece)
        }
        let text = object.printed_view().part(range.clone());
        match text.len() {
            length @ ..=word::MAX_SHORT => Self::from_packed(text.first_eight(), length),
            ..SHARE_FROM => Self::from_long_view(text),
            _ => shared(object, range),
        }
    }
}

impl Stem {
    /// # Safety
    /// `tagged` is the word of a stem, which nothing else uses for `'a`.
    #[inline(always)]
    pub unsafe fn from_word<'a>(tagged: u64) -> &'a mut Self {
        // SAFETY: by the contract.
        unsafe { Ref::from_word(tagged).stem_unchecked() }
    }
}

impl Clone for Value {
    #[inline]
    fn clone(&self) -> Self {
        if let Some(object) = self.heap() {
            std::mem::forget(object.retain());
        }
        Self(self.0, PhantomData)
    }
}

impl Drop for Value {
    #[inline]
    fn drop(&mut self) {
        if !self.is_immediate() {
            // SAFETY: the word is tagged as a heap reference, which ends here.
            drop(unsafe { Owned::from_word(self.word()) });
        }
    }
}

impl PartialEq for Value {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.word() == other.word()
            || matches!((self.heap(), other.heap()), (Some(a), Some(b)) if a.has_text_of(b))
    }
}

impl Eq for Value {}

impl std::hash::Hash for Value {
    #[inline(always)]
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        match self.heap() {
            None => state.write_u64(self.word()),
            Some(object) => state.write_u32(object.hash()),
        }
    }
}

impl Default for Value {
    #[inline]
    fn default() -> Self {
        Self::EMPTY
    }
}

impl From<bool> for Value {
    #[inline]
    fn from(truth: bool) -> Self {
        Self::from_word(word::whole(truth.into()))
    }
}

impl From<i64> for Value {
    #[inline]
    fn from(number: i64) -> Self {
        Self::small_whole(number).unwrap_or_else(|| Self::new(number.to_string().as_bytes()))
    }
}

impl From<u32> for Value {
    #[inline]
    fn from(number: u32) -> Self {
        Self::from_word(word::whole(number.into()))
    }
}

/// For lengths and counts, which are far below the largest whole number.
impl From<usize> for Value {
    #[inline]
    fn from(count: usize) -> Self {
        Self::from_word(word::whole(count as i64))
    }
}

impl From<&str> for Value {
    #[inline]
    fn from(text: &str) -> Self {
        Self::new(text.as_bytes())
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "'{}'", self.text().escape_ascii())
    }
}
