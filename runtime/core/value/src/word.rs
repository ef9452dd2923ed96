//! The tagged word: the layout of a value, which compiled code shares.
//!
//! A value is a string. It is held in 64 bits, in the first of these forms that fits its text:
//!
//! ```text
//!  63                               8 7     3 2 0
//! |        whole number (63 bits)             |1|   -7  0  42      up to 18 digits
//! |      coefficient (56 bits)       | scale |100|   1.50  -0.07    up to 16 digits
//! |  up to 7 bytes, the first lowest | length|010|   abc  007  1E+9
//! |        address of a counted object       |110|   anything else
//! |                   mark                   |000|   not a value
//! ```
//!
//! The two number forms stand only for the text that arithmetic itself would print, so `007` and
//! `+1` stay strings, and no text depends on the NUMERIC settings of the code that reads it.
//!
//! Since the first form that fits is always the one used, a string has one word unless it is on
//! the heap. So `==` and stem lookup compare words, and a number that arrives as text is already
//! a number when arithmetic meets it.

pub const TAG_MASK: u64 = 7;
/// Only the lowest bit is the tag of a whole number.
pub const WHOLE: u64 = 1;
pub const SHORT: u64 = 2;
pub const DECIMAL: u64 = 4;
pub const HEAP: u64 = 6;

/// Where a short string has its length, and a decimal its scale.
pub const LENGTH_SHIFT: u32 = 3;
/// Where a short string has its bytes, and a decimal its coefficient.
pub const PAYLOAD_SHIFT: u32 = 8;

/// A variable without a value, an omitted argument, or no result. It is `None::<Value>`.
pub const ABSENT: u64 = 0;
/// A compound variable that was dropped, and so does not take its stem's default.
pub const DROPPED: u64 = 8;
/// Returned to compiled code in place of a value when the clause cannot go on.
pub const RAISED: u64 = 16;

pub const WHOLE_DIGITS: u32 = 18;
pub const MAX_WHOLE: i64 = 10_i64.pow(WHOLE_DIGITS) - 1;
pub const MAX_COEFFICIENT: i64 = 10_i64.pow(16) - 1;
pub const MAX_SCALE: u32 = 31;
pub const MAX_SHORT: usize = 7;
/// The longest text of either number form: a sign, `0.` and every place.
pub const MAX_NUMBER_TEXT: usize = 3 + MAX_SCALE as usize;
/// The longest string of all.
pub const MAX_LENGTH: usize = 4_000_000_000;

/// Where compiled code finds the parts of a heap object, counted from its tagged word.
pub mod offset {
    use std::mem::offset_of;

    use crate::heap::{Header, Object};
    use crate::stem::{Hashed, Node, Stem, Table};

    const fn tagged(offset: usize) -> i32 {
        offset as i32 - super::HEAP as i32
    }

    const STEM: usize = offset_of!(Object<Stem>, body);
    const ROOT: usize = STEM + offset_of!(Stem, root);

    /// The 64-bit count of references.
    pub const COUNT: i32 = tagged(offset_of!(Header, count));
    /// The address of the text.
    pub const BYTES: i32 = tagged(offset_of!(Header, bytes));
    /// The 32-bit length of the text, which is 0 until a number has been printed.
    pub const LENGTH: i32 = tagged(offset_of!(Header, length));
    pub const STEM_DEFAULT: i32 = tagged(STEM + offset_of!(Stem, default));
    pub const STEM_HAS_REFERENCES: i32 = tagged(STEM + offset_of!(Stem, has_references));
    /// A stem's table of the values whose tails end here.
    pub const STEM_VALUES: i32 = tagged(ROOT + offset_of!(Node, values));
    /// A stem's table of further stems, for the tails that go on after a period.
    pub const STEM_BRANCHES: i32 = tagged(ROOT + offset_of!(Node, branches));
    /// Within a table: the address of its array, then the array's 64-bit length.
    pub const TABLE_ARRAY: i32 = offset_of!(Table, array) as i32;
    pub const TABLE_LENGTH: i32 = TABLE_ARRAY + 8;
    /// Within a table: the address and number of the words that hold hashed keys and their values.
    pub const TABLE_PAIRS: i32 = (offset_of!(Table, hashed) + offset_of!(Hashed, pairs)) as i32;
    pub const TABLE_PAIRS_LENGTH: i32 = TABLE_PAIRS + 8;
    /// Within a table: the index among those of the key that was found last.
    pub const TABLE_RECENT: i32 = (offset_of!(Table, hashed) + offset_of!(Hashed, recent)) as i32;
}

#[inline]
pub const fn whole(number: i64) -> u64 {
    (number << 1) as u64 | WHOLE
}

/// The largest whole number that is exact under `digits` and has the whole-number form.
pub const fn largest_whole(digits: u32) -> i64 {
    if digits < WHOLE_DIGITS {
        rexx_decimal::powers::TEN[digits as usize] as i64 - 1
    } else {
        MAX_WHOLE
    }
}

#[inline]
pub(crate) const fn decimal(coefficient: i64, scale: u32) -> u64 {
    (coefficient << PAYLOAD_SHIFT) as u64 | (scale as u64) << LENGTH_SHIFT | DECIMAL
}

/// `bytes` holds the text, first byte lowest, and zeros above it.
#[inline]
pub const fn short(bytes: u64, length: usize) -> u64 {
    bytes << PAYLOAD_SHIFT | (length as u64) << LENGTH_SHIFT | SHORT
}

/// The word of each string of one byte.
pub static CHARACTERS: [u64; 256] = {
    let mut words = [0; 256];
    let mut byte = 0;
    while byte < 256 {
        words[byte] = match byte as u8 {
            digit @ b'0'..=b'9' => whole((digit - b'0') as i64),
            _ => short(byte as u64, 1),
        };
        byte += 1;
    }
    words
};

/// Whether a text that starts with `first` is worth giving to [`recognise_number`].
#[inline]
pub(crate) const fn may_start_number(first: u8) -> bool {
    first.wrapping_sub(b'-') <= b'9' - b'-'
}

/// Whether adding to a text on the heap, which starts with `first`, could give a number form.
#[inline(always)]
pub(crate) const fn may_become_number(first: u8, length: usize) -> bool {
    may_start_number(first)
        && length < if first > b'0' { WHOLE_DIGITS as usize } else { MAX_NUMBER_TEXT }
}

/// The value of the lowest `count` bytes, from 1 to 8, if they are all digits.
#[inline]
pub(crate) fn packed_digits(bytes: u64, count: usize) -> Option<i64> {
    const EACH: u64 = 0x0101_0101_0101_0101;
    // The digits' values move to the top, so that zeros lead them.
    let values = (bytes ^ (EACH * u64::from(b'0'))).checked_shl(64 - 8 * count as u32)?;
    if (values | values.wrapping_add(EACH * 6)) & (EACH * 0xF0) != 0 {
        return None;
    }
    let pairs = (values * 10 + (values >> 8)) & 0x00FF_00FF_00FF_00FF;
    let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_FFFF_0000_FFFF;
    Some(((fours & 0xFFFF) * 10_000 + (fours >> 32)) as i64)
}

/// The value of from 9 to 16 bytes, if they are all digits.
#[inline]
pub(crate) fn long_digits(text: &[u8]) -> Option<i64> {
    let front = text.len().checked_sub(8).filter(|front| (1..=8).contains(front))?;
    let high = packed_digits(crate::text::load(text), front)?;
    Some(high * 100_000_000 + packed_digits(crate::text::load_last(text), 8)?)
}

/// The word of a short text that passes [`may_start_number`].
#[inline(never)]
pub fn recognise_packed(bytes: u64, length: usize) -> u64 {
    #[inline(never)]
    fn signed(bytes: u64, length: usize) -> u64 {
        recognise_number(&bytes.to_le_bytes()[..length]).unwrap_or(short(bytes, length))
    }
    match bytes.to_le_bytes() {
        [first, ..] if length == 1 => CHARACTERS[usize::from(first)],
        [b'0', b'0'..=b'9', ..] => short(bytes, length),
        [b'-', ..] => signed(bytes, length),
        _ => packed_number(bytes, length).unwrap_or(short(bytes, length)),
    }
}

/// Whether at least eight bytes are worth giving to [`recognise_number`].
#[inline(always)]
pub(crate) fn may_be_long_number(text: &[u8]) -> bool {
    const EACH: u64 = 0x0101_0101_0101_0101;
    // Single bytes come first, since a word that has just been written in pieces is slow to load.
    match text {
        [first, ..] if !may_start_number(*first) => false,
        _ if !(8..=MAX_NUMBER_TEXT).contains(&text.len()) => false,
        [b'0', b'0'..=b'9', ..] => false,
        // Dates and times.
        [_, _, b'-' | b'/' | b':', ..] | [_, _, _, _, b'-' | b'/', ..] => false,
        [b'1'..=b'9', ..] if text.len() > WHOLE_DIGITS as usize => false,
        // Of the bytes that numbers are made of, none has this bit, which every letter has.
        _ => (crate::text::load(text) | crate::text::load_last(text)) & (EACH * 0x40) == 0,
    }
}

/// The word of the number that from one to eight bytes spell, if they are digits with perhaps a
/// period between two of them. The bytes above them must be 0.
#[inline(always)]
pub(crate) fn packed_number(bytes: u64, length: usize) -> Option<u64> {
    // Unlike a digit, a period lacks this bit.
    let point = (!bytes & 0x1010_1010_1010_1010).trailing_zeros() as usize / 8;
    if point >= length {
        return packed_digits(bytes, length).map(whole);
    }
    if point == 0 || point + 1 == length || (bytes >> (8 * point)) as u8 != b'.' {
        return None;
    }
    let whole_part = !(u64::MAX << (8 * point));
    let digits = packed_digits(bytes & whole_part | bytes >> 8 & !whole_part, length - 1)?;
    Some(decimal(digits, (length - 1 - point) as u32))
}

/// The number form of `text`, if it has one.
#[inline(never)]
pub(crate) fn recognise_number(text: &[u8]) -> Option<u64> {
    if let Ok(eight @ [b'1'..=b'9', ..]) = <[u8; 8]>::try_from(text) {
        return packed_number(u64::from_le_bytes(eight), 8);
    }
    let (negative, digits) = match text {
        [b'-', digits @ ..] => (true, digits),
        _ => (false, text),
    };
    if !matches!(digits, [b'1'..=b'9', ..] | [b'0'] | [b'0', b'.', ..]) {
        return None;
    }
    if let Some(size) = long_digits(digits) {
        return Some(whole(if negative { -size } else { size }));
    }
    let mut magnitude = 0_u64;
    let mut scale = None;
    for (index, &byte) in digits.iter().enumerate() {
        if byte.is_ascii_digit() {
            magnitude = magnitude * 10 + u64::from(byte - b'0');
            if magnitude > MAX_WHOLE as u64 {
                return None;
            }
        } else if byte == b'.' && scale.is_none() {
            scale = Some(digits.len() - index - 1);
        } else {
            return None;
        }
    }
    let magnitude = magnitude as i64;
    let number = if negative { -magnitude } else { magnitude };
    match scale {
        _ if negative && magnitude == 0 => None,
        None => Some(whole(number)),
        Some(scale)
            if (1..=MAX_SCALE as usize).contains(&scale) && magnitude <= MAX_COEFFICIENT =>
        {
            Some(decimal(number, scale as u32))
        }
        Some(_) => None,
    }
}
