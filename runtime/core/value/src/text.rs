//! Lazy number formatting, and SWAR operations on the text of a value.

use std::hash::BuildHasher;
use std::ops::Deref;

use rexx_decimal::powers::{EIGHT_DIGITS, TEN, count_digits, drop_digits, eight_digits};
use rexx_language::Result;

use crate::block::BLOCK;
use crate::word::{MAX_NUMBER_TEXT, MAX_SHORT};
use crate::{Alias, Scratch, Shape, Value, View};

/// Dereferences to the bytes.
pub struct Text<'a>(Storage<'a>);

enum Storage<'a> {
    Borrowed(&'a [u8]),
    Printed { bytes: [u8; PRINTED], start: u8 },
}

/// Room for the longest number, in whole groups of eight digits.
const PRINTED: usize = MAX_NUMBER_TEXT.next_multiple_of(8);

impl<'a> Text<'a> {
    #[inline]
    pub(crate) fn borrowed(bytes: &'a [u8]) -> Self {
        Self(Storage::Borrowed(bytes))
    }

    /// The text of a value that is not on the heap.
    #[inline(never)]
    pub(crate) fn print(value: &Value) -> Self {
        let mut bytes = [b'0'; PRINTED];
        if let Some((packed, length)) = value
            .as_packed()
            .map(|(bytes, length)| (bytes.into(), length))
            .or_else(|| value.print())
        {
            let last = packed.checked_shl(128 - 8 * length as u32).unwrap_or(0);
            bytes[PRINTED - 16..].copy_from_slice(&last.to_le_bytes());
            return Self(Storage::Printed { bytes, start: (PRINTED - length) as u8 });
        }
        let start = PRINTED - value.len();
        let (coefficient, scale) = coefficient_and_scale(value);
        let mut rest = coefficient.unsigned_abs();
        for group in bytes.rchunks_exact_mut(8) {
            group.copy_from_slice(&eight_digits(rest % EIGHT_DIGITS).to_le_bytes());
            rest /= EIGHT_DIGITS;
            if rest == 0 {
                break;
            }
        }
        if scale > 0 {
            let point = PRINTED - scale - 1;
            // No whole part is longer than this, and a move of a fixed size needs no call.
            match point.checked_sub(BLOCK) {
                Some(from) => bytes.copy_within(from + 1..=point, from),
                None => bytes.copy_within(1..=point, 0),
            }
            bytes[point] = b'.';
        }
        if coefficient < 0 {
            bytes[start] = b'-';
        }
        Self(Storage::Printed { bytes, start: start as u8 })
    }
}

impl Deref for Text<'_> {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        match &self.0 {
            Storage::Borrowed(bytes) => bytes,
            Storage::Printed { bytes, start } => &bytes[usize::from(*start)..],
        }
    }
}

#[inline]
fn coefficient_and_scale(number: &Value) -> (i64, usize) {
    match number.shape() {
        Shape::Whole(number) => (number, 0),
        Shape::Decimal { coefficient, scale } => (coefficient, scale as usize),
        Shape::Long(_) | Shape::Text => (0, 0),
    }
}

/// The length of a value in either number form.
#[inline]
pub(crate) fn printed_length(number: &Value) -> usize {
    let (coefficient, scale) = coefficient_and_scale(number);
    let digits = count_digits(coefficient.unsigned_abs() | 1) as usize;
    usize::from(coefficient < 0) + if scale == 0 { digits } else { digits.max(scale + 1) + 1 }
}

/// The length of each number's text in the lowest byte, and the text above it.
static SMALL_NUMBERS: [u32; 1000] = {
    let mut table = [0; 1000];
    let mut number = 0;
    while number < 1000 {
        let length = 1 + (number > 9) as u64 + (number > 99) as u64;
        table[number] = (eight_digits(number as u64) >> (8 * (8 - length)) << 8 | length) as u32;
        number += 1;
    }
    table
};

/// The first eight bytes, the first lowest.
#[inline]
pub(crate) fn load(bytes: &[u8]) -> u64 {
    u64::from_le_bytes(*bytes.first_chunk().expect("eight bytes"))
}

/// The last eight bytes.
#[inline]
pub(crate) fn load_last(bytes: &[u8]) -> u64 {
    u64::from_le_bytes(*bytes.last_chunk().expect("eight bytes"))
}

/// For strings of at least eight bytes. Most are too short to be worth a call.
#[inline]
pub(crate) fn equal(left: &[u8], right: &[u8]) -> bool {
    left.len() == right.len()
        && load(left) == load(right)
        && if left.len() <= 16 { load_last(left) == load_last(right) } else { left == right }
}

/// Multiplies, and folds the high half of the product onto the low half.
#[inline(always)]
pub(crate) fn mix(left: u64, right: u64) -> u64 {
    let product =
        u128::from(left ^ 0x243F_6A88_85A3_08D3) * u128::from(right ^ 0x9E37_79B9_7F4A_7C15);
    product as u64 ^ (product >> 64) as u64
}

/// For strings of at least eight bytes.
#[inline(always)]
pub(crate) fn hash(bytes: &[u8]) -> u64 {
    let ends = |part: &[u8]| mix(load(part), load_last(part));
    match bytes.len() {
        length @ ..=16 => mix(ends(bytes), length as u64),
        length @ ..=32 => {
            mix(ends(&bytes[..16]), ends(&bytes[length - 16..]).wrapping_add(length as u64))
        }
        _ => foldhash::fast::FixedState::default().hash_one(bytes),
    }
}

/// Up to eight bytes, the first lowest, by loads that overlap.
#[inline]
pub(crate) fn pack(bytes: &[u8]) -> u64 {
    let length = bytes.len();
    match (bytes.first_chunk(), bytes.last_chunk()) {
        (Some(&low), Some(&high)) => {
            u64::from(u32::from_le_bytes(low))
                | u64::from(u32::from_le_bytes(high)) << (8 * (length - 4))
        }
        _ if length == 0 => 0,
        _ => [0, length / 2, length - 1]
            .iter()
            .fold(0, |word, &at| word | u64::from(bytes[at]) << (8 * at)),
    }
}

/// Puts a period before the last `scale` of the digits that fill a word, and drops the zeros before
/// the text. A sign takes the place of one of those.
macro_rules! punctuate {
    ($word:ty, $digits:expr, $coefficient:expr, $scale:expr, $length:expr) => {{
        let mut bytes: $word = $digits;
        if $scale > 0 {
            let point = 8 * (size_of::<$word>() - 1 - $scale);
            let whole = (bytes >> 8) & !(<$word>::MAX << point);
            bytes = bytes & <$word>::MAX << point << 8 | <$word>::from(b'.') << point | whole;
        }
        let sign = <$word>::from($coefficient < 0) * <$word>::from(b'0' - b'-');
        (bytes >> (8 * (size_of::<$word>() - $length))) - sign
    }};
}

impl Value {
    /// The text in one word, first byte lowest, and its length: for a short string, or for a
    /// whole number from 0 to 9999999.
    #[inline(always)]
    pub fn to_packed(&self) -> Option<(u64, usize)> {
        match self.as_small_whole() {
            Some(number @ 0..1000) => {
                let packed = SMALL_NUMBERS[number as usize];
                Some((u64::from(packed >> 8), usize::from(packed as u8)))
            }
            Some(number @ 0..10_000_000) => {
                let digits = eight_digits(number as u64);
                let zeros =
                    ((digits ^ 0x3030_3030_3030_3030).trailing_zeros() as usize / 8).min(MAX_SHORT);
                Some((digits >> (8 * zeros), 8 - zeros))
            }
            _ => self.as_packed(),
        }
    }

    /// The same for any text of at most eight bytes.
    #[inline(always)]
    pub fn to_eight(&self) -> Option<(u64, usize)> {
        #[inline(never)]
        fn printed(number: Alias) -> Option<(u64, usize)> {
            number.print_short()
        }
        match (self.as_packed(), self.heap()) {
            (Some(packed), _) => Some(packed),
            (_, Some(object)) => Some(object.printed_view())
                .filter(|text| text.len() == 8)
                .map(|text| (text.first_eight(), 8)),
            _ => self.to_packed().or_else(|| printed(self.alias())),
        }
    }

    /// The string of `length` bytes, at most 16, that `bytes` holds with the first lowest.
    #[inline(always)]
    pub fn from_sixteen(bytes: u128, length: usize) -> Self {
        #[inline(never)]
        fn long(bytes: u128, length: usize) -> Value {
            Value::from_view(Scratch::default().block(bytes, length))
        }
        if length <= MAX_SHORT {
            Self::from_packed(bytes as u64, length)
        } else {
            long(bytes, length)
        }
    }

    /// The text of either number form, the first byte lowest, if it has at most eight bytes.
    #[inline(always)]
    pub(crate) fn print_short(&self) -> Option<(u64, usize)> {
        if let Some(number @ 0..1000) = self.as_small_whole() {
            let packed = SMALL_NUMBERS[number as usize];
            return Some((u64::from(packed >> 8), usize::from(packed as u8)));
        }
        let (coefficient, scale) = coefficient_and_scale(self);
        let size =
            Some(coefficient.unsigned_abs()).filter(|&size| size < EIGHT_DIGITS && scale < 8);
        let digits = eight_digits(size?);
        // The digit before the period stays, even if it is 0.
        let zeros = (digits ^ 0x3030_3030_3030_3030 | 1 << (8 * (7 - scale))).trailing_zeros() / 8;
        let length = 8 - zeros as usize + usize::from(scale > 0) + usize::from(coefficient < 0);
        (length <= 8).then(|| (punctuate!(u64, digits, coefficient, scale, length), length))
    }

    /// The same for at most sixteen bytes.
    #[inline(always)]
    pub(crate) fn print(&self) -> Option<(u128, usize)> {
        #[inline(never)]
        fn long(number: Alias) -> Option<(u128, usize)> {
            let (coefficient, scale) = coefficient_and_scale(&number);
            let (size, length) = (coefficient.unsigned_abs(), printed_length(&number));
            (length <= 16).then(|| {
                let digits = u128::from(eight_digits(size % EIGHT_DIGITS)) << 64
                    | u128::from(eight_digits(size / EIGHT_DIGITS));
                (punctuate!(u128, digits, coefficient, scale, length), length)
            })
        }
        let short = self.print_short().map(|(bytes, length)| (bytes.into(), length));
        short.or_else(|| long(self.alias()))
    }

    /// From one to seven of the digits of a whole number that has no sign, without printing it all.
    /// `skipped` digits come before them, or else they are the last.
    #[inline(always)]
    pub(crate) fn digits(&self, skipped: Option<usize>, length: usize) -> Option<Self> {
        let number = u64::try_from(self.as_small_whole()?).ok()?;
        let spare = (count_digits(number | 1) as usize).checked_sub(length)?;
        let after = skipped.map_or(Some(0), |skipped| spare.checked_sub(skipped))?;
        let limit = *TEN[..=MAX_SHORT].get(length)?;
        let front = drop_digits(number, after as u32);
        let part = front - drop_digits(front, length as u32) * limit;
        Some(if length == 1 || part >= limit / 10 {
            Self::from_units(part as i64, 0)
        } else {
            Self::from_packed(eight_digits(part) >> (8 * (8 - length)), length)
        })
    }

    /// The text with `a` to `z` in upper case.
    #[inline(always)]
    pub fn to_upper(&self) -> Result<Self> {
        #[inline(never)]
        fn changed(value: &Value) -> Result<Value> {
            let upper = value.with_case::<b'a'>()?;
            upper.heap().inspect(|object| object.header().mark_upper(true));
            Ok(upper)
        }
        if self.heap().is_some_and(|object| object.header().is_upper()) {
            return Ok(self.clone());
        }
        changed(self)
    }

    pub fn to_lower(&self) -> Result<Self> {
        self.with_case::<b'A'>()
    }

    /// Changes the case of the letters of the alphabet that starts with `A`.
    #[inline(always)]
    fn with_case<const A: u8>(&self) -> Result<Self> {
        let changes = |byte: u8| byte.wrapping_sub(A) < 26;
        let change = |byte| if changes(byte) { byte ^ 0x20 } else { byte };
        if let Some((bytes, length)) = self.as_packed() {
            // Adding carries into the top bit of each byte that is at least a given letter.
            const EACH: u64 = u64::MAX / 255;
            let from = |letter: u8| (bytes & (EACH * 0x7F)) + EACH * u64::from(0x80 - letter);
            let letters = from(A) & !from(A + 26) & !bytes & (EACH * 0x80);
            return Ok(if letters == 0 {
                self.clone()
            } else {
                Self::from_packed(bytes ^ letters >> 2, length)
            });
        }
        let text: Option<View> = self.heap().map(|object| object.view());
        let Some(text) = text.filter(|text| text.has(changes)) else { return Ok(self.clone()) };
        Self::compose(text.len(), |room| room.put_changed(text, change))
    }
}
