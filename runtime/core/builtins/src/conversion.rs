//! Conversion between characters, hexadecimal, binary and whole numbers.

use std::iter;

use rexx_decimal::Decimal;
use rexx_decimal::powers::count_digits;
use rexx_language::{Blanks, Error, Result};
use rexx_value::{Value, number};

use crate::call::Call;
use crate::output::{filled, scratch};

/// A way to spell bits. The discriminant is the number of bits in a digit.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Radix {
    Binary = 1,
    Hexadecimal = 4,
    Character = 8,
}

use Radix::{Binary, Character, Hexadecimal};

static DIGIT_VALUES: [u8; 256] = {
    let mut values = [u8::MAX; 256];
    let mut byte = 0;
    while byte < values.len() {
        if let Some(digit) = (byte as u8 as char).to_digit(16) {
            values[byte] = digit as u8;
        }
        byte += 1;
    }
    values
};

impl Radix {
    #[inline(always)]
    fn bits(self) -> usize {
        self as usize
    }

    #[inline(always)]
    fn value_of(self, byte: u8) -> Option<u8> {
        match self {
            Character => Some(byte),
            _ => Some(DIGIT_VALUES[usize::from(byte)]).filter(|&digit| digit < 1 << self.bits()),
        }
    }

    /// Without the table, so that many can be tested at once.
    #[inline(always)]
    fn is_digit(self, byte: u8) -> bool {
        match self {
            Binary => byte & !1 == b'0',
            Hexadecimal => byte.is_ascii_hexdigit(),
            Character => true,
        }
    }

    #[inline(always)]
    fn spell(self, digit: u8) -> u8 {
        match self {
            Character => digit,
            _ => b"0123456789ABCDEF"[usize::from(digit & 15)],
        }
    }

    /// How many digits `text` has, if it is valid. Blanks may stand only between digits, and only
    /// before whole bytes of hexadecimal or whole nibbles of binary.
    #[inline(always)]
    pub fn count_digits(self, blanks: impl Blanks, text: &[u8]) -> Option<usize> {
        let group = match self {
            Character => return Some(text.len()),
            Hexadecimal => 2,
            Binary => 4,
        };
        if text.iter().fold(true, |all, &byte| all & self.is_digit(byte)) {
            return Some(text.len());
        }
        let mut count = 0;
        for &byte in text.iter().rev() {
            if self.is_digit(byte) {
                count += 1;
            } else if !blanks.has(byte) || count == 0 || count % group != 0 {
                return None;
            }
        }
        text.first().is_none_or(|&first| !blanks.has(first)).then_some(count)
    }

    /// The digits of `text`, the least significant first.
    #[inline(always)]
    fn digits(self, text: &[u8]) -> impl Iterator<Item = u8> {
        text.iter().rev().filter_map(move |&byte| self.value_of(byte))
    }

    /// As [`Self::respell`], for valid `text` without blanks whose bits just fill `out`.
    #[inline(always)]
    fn regroup(self, text: &[u8], to: Self, out: &mut [u8]) {
        let value = |&byte: &u8| match self {
            Character => byte,
            _ => DIGIT_VALUES[usize::from(byte)],
        };
        if self.bits() < to.bits() {
            let spell = |group: &[u8]| {
                to.spell(group.iter().fold(0, |all, it| all << self.bits() | value(it)))
            };
            let groups = text.rchunks_exact(to.bits() / self.bits());
            if let (Some(first), short @ [_, ..]) = (out.first_mut(), groups.remainder()) {
                *first = spell(short);
            }
            out.iter_mut().rev().zip(groups).for_each(|(byte, group)| *byte = spell(group));
            return;
        }
        for (group, digit) in out.chunks_exact_mut(self.bits() / to.bits()).zip(text) {
            for (index, byte) in group.iter_mut().rev().enumerate() {
                *byte = to.spell(value(digit) >> (index * to.bits()) & ((1 << to.bits()) - 1));
            }
        }
    }

    /// Fills `out`, from the right, with the bits of `digits`, and then with zeros.
    #[inline(always)]
    fn respell(self, mut digits: impl Iterator<Item = u8>, to: Self, out: &mut [u8]) {
        let (mut pending, mut held) = (0_u32, 0);
        for byte in out.iter_mut().rev() {
            while held < to.bits() {
                pending |= u32::from(digits.next().unwrap_or(0)) << held;
                held += self.bits();
            }
            *byte = to.spell((pending & ((1 << to.bits()) - 1)) as u8);
            pending >>= to.bits();
            held -= to.bits();
        }
    }
}

pub fn b2x(call: &Call) -> Result<Value> {
    convert(call, Binary, Hexadecimal)
}

pub fn c2x(call: &Call) -> Result<Value> {
    convert(call, Character, Hexadecimal)
}

pub fn x2b(call: &Call) -> Result<Value> {
    convert(call, Hexadecimal, Binary)
}

pub fn x2c(call: &Call) -> Result<Value> {
    convert(call, Hexadecimal, Character)
}

pub fn c2d(call: &Call) -> Result<Value> {
    to_number(call, Character)
}

pub fn x2d(call: &Call) -> Result<Value> {
    to_number(call, Hexadecimal)
}

pub fn d2c(call: &Call) -> Result<Value> {
    from_number(call, Character)
}

pub fn d2x(call: &Call) -> Result<Value> {
    from_number(call, Hexadecimal)
}

#[inline(always)]
fn checked_count(call: &Call, radix: Radix, text: &[u8]) -> Result<usize> {
    radix.count_digits(call.numeric.blanks, text).ok_or_else(|| match radix {
        Binary => call.invalid(24, 0, "a binary string"),
        _ => call.invalid(25, 0, "a hexadecimal string"),
    })
}

#[inline(always)]
fn convert(call: &Call, from: Radix, to: Radix) -> Result<Value> {
    let text = call.text(0);
    let count = checked_count(call, from, &text)?;
    let unspaced;
    let mut digits = &*text;
    if count < text.len() {
        unspaced = without_blanks(&text)?;
        digits = &unspaced;
    }
    filled(
        (count * from.bits()).div_ceil(to.bits()),
        0,
        #[inline(always)]
        |out| from.regroup(digits, to, out),
    )
}

#[cold]
fn without_blanks(text: &[u8]) -> Result<Vec<u8>> {
    let mut digits = scratch(text.len())?;
    digits.copy_from_slice(text);
    digits.retain(u8::is_ascii_hexdigit);
    Ok(digits)
}

#[inline(always)]
fn to_number(call: &Call, radix: Radix) -> Result<Value> {
    let text = call.text(0);
    let count = checked_count(call, radix, &text)?;
    let width = call.optional_count(1)?;
    let count = width.map_or(count, |width| width.min(count));
    // Zeros pad a string that is too short, so only one that fills the width can be negative.
    let signed = width == Some(count) && count > 0;
    let (digits, bits) = (radix.digits(&text).take(count), count * radix.bits());
    if bits >= i64::BITS as usize {
        let mut bytes = scratch(bits.div_ceil(8))?;
        radix.respell(digits, Character, &mut bytes);
        return to_long_number(call, &mut bytes, bits, signed);
    }
    let place = |(index, digit)| i64::from(digit) << (index * radix.bits());
    let mut number: i64 = digits.enumerate().map(place).sum();
    if signed {
        let unused = i64::BITS as usize - bits;
        number = (number << unused) >> unused;
    }
    if count_digits(number.unsigned_abs()) > call.numeric.digits {
        return Err(too_long(call));
    }
    Ok(number.into())
}

fn to_long_number(call: &Call, bytes: &mut [u8], bits: usize, signed: bool) -> Result<Value> {
    let unused = 8 * bytes.len() - bits;
    let negative = signed && bytes[0] << unused >= 0x80;
    if negative {
        bytes[0] |= !(u8::MAX >> unused);
        negate(bytes);
    }
    let size = &bytes[bytes.iter().take_while(|&&byte| byte == 0).count()..];
    // Each byte after the first adds more than two digits.
    if 2 * size.len() > call.numeric.digits as usize + 1 {
        return Err(too_long(call));
    }
    let number = Decimal::from_bytes(negative, size)?;
    if number.precision() > call.numeric.digits.into() {
        return Err(too_long(call));
    }
    Ok(number::from_decimal(&call.numeric, number))
}

#[cold]
fn too_long(call: &Call) -> Error {
    let digits = call.numeric.digits;
    call.error(35, format_args!("would give a number too long for NUMERIC DIGITS {digits}"))
}

/// Two's complement.
fn negate(bytes: &mut [u8]) {
    let mut carry = true;
    for byte in bytes.iter_mut().rev() {
        (*byte, carry) = (!*byte).overflowing_add(carry.into());
    }
}

#[inline(always)]
fn from_number(call: &Call, radix: Radix) -> Result<Value> {
    let number = call.whole(0)?;
    let negative = number < 0;
    let width = call.optional_count(1)?;
    if negative && width.is_none() {
        return Err(call.negative(0));
    }
    let (short, long);
    let (bytes, bits) = if matches!(number, i64::MIN | i64::MAX) {
        long = long_bytes(call)?;
        (&long[..], 8 * long.len() - long[0].leading_zeros() as usize)
    } else {
        short = number.to_be_bytes();
        (&short[..], (i64::BITS - (number | 1).leading_zeros()) as usize)
    };
    let sign = iter::repeat(if negative { u8::MAX } else { 0 });
    filled(
        width.unwrap_or(bits.div_ceil(radix.bits())),
        0,
        #[inline(always)]
        |out| {
            Character.respell(bytes.iter().rev().copied().chain(sign), radix, out);
        },
    )
}

/// The first argument, which is beyond an `i64`, in two's complement without its sign bits.
fn long_bytes(call: &Call) -> Result<Vec<u8>> {
    let number = call.decimal(0)?.rounded(call.whole_digits())?;
    let mut bytes = number.to_bytes()?;
    if number.is_negative() {
        negate(&mut bytes);
    }
    Ok(bytes)
}
