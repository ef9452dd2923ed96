//! Fast paths of the conversions, which treat up to eight bytes as one word (SWAR).

use rexx_value::word::MAX_SHORT;
use rexx_value::{Room, Value, View};

use crate::call::as_count;
use crate::{Arguments, Context};

const EACH: u64 = u64::MAX / 255;

/// Changes at least the first `length` bytes. Any others must be NUL, which no code page changes.
#[inline(always)]
fn each_byte(bytes: u64, length: usize, change: impl Fn(u8) -> u8) -> u64 {
    let byte = |shift: u32| u64::from(change((bytes >> shift) as u8)) << shift;
    let front = byte(0) | byte(8) | byte(16) | byte(24);
    if length <= 4 { front } else { front | byte(32) | byte(40) | byte(48) | byte(56) }
}

/// The code points of some bytes of a string.
#[inline(always)]
pub(super) fn to_codes(context: &Context, bytes: u64, length: usize) -> u64 {
    let charset = context.charset;
    if charset.is_native() { bytes } else { each_byte(bytes, length, |byte| charset.code(byte)) }
}

#[inline(always)]
pub(super) fn from_codes(context: &Context, codes: u64, length: usize) -> u64 {
    let charset = context.charset;
    if charset.is_native() { codes } else { each_byte(codes, length, |code| charset.byte(code)) }
}

/// Turns the number from 0 to 15 in each byte into its digit.
#[inline(always)]
fn spelled(nibbles: u64) -> u64 {
    nibbles + EACH * 0x30 + ((nibbles + EACH * 6) >> 4 & EACH) * 7
}

/// The eight hexadecimal digits of four bytes. In both, the first is lowest.
#[inline(always)]
fn to_digits(bytes: u32) -> u64 {
    let pairs = (u64::from(bytes) | u64::from(bytes) << 16) & 0x0000_FFFF_0000_FFFF;
    let spread = (pairs | pairs << 8) & 0x00FF_00FF_00FF_00FF;
    spelled((spread >> 4 | spread << 8) & (EACH * 0x0F))
}

/// The number that from one to eight hexadecimal digits spell, and how many they are.
#[inline(always)]
fn from_digits(string: &Value) -> Option<(u32, usize)> {
    let (digits, length @ 1..) = string.to_eight()? else { return None };
    let digits = digits << (64 - 8 * length) | (EACH * 0x30) >> 8 >> (8 * length - 8);
    let letters = digits >> 6 & EACH;
    let nibbles = ((digits & (EACH * 0x0F)) + letters * 9) & (EACH * 0x0F);
    let spread = (nibbles << 4 | nibbles >> 8) & 0x00FF_00FF_00FF_00FF;
    let pairs = (spread | spread >> 8) & 0x0000_FFFF_0000_FFFF;
    let is_valid = spelled(nibbles) == digits & !(letters * 0x20);
    is_valid.then_some((((pairs | pairs >> 16) as u32).swap_bytes(), length))
}

#[inline(always)]
fn within_digits(context: &Context, number: u64) -> Option<Value> {
    Some(Value::from(number as usize)).filter(|number| context.limits().count(number).is_some())
}

#[inline(always)]
pub fn c2d(context: &Context, arguments: &Arguments) -> Option<Value> {
    let [Some(string)] = arguments else { return None };
    let (bytes, length) = string.to_packed()?;
    within_digits(context, to_codes(context, bytes, length).swap_bytes() >> 8 >> (56 - 8 * length))
}

#[inline(always)]
pub fn c2x(context: &Context, arguments: &Arguments) -> Option<Value> {
    let [Some(string)] = arguments else { return None };
    #[inline(never)]
    fn long(context: &Context, text: View) -> Option<Value> {
        let fill = |room: &mut Room| {
            room.put_pieces(2 * text.len(), |from| {
                let codes = to_codes(context, text.from(from / 2).first_eight(), 4);
                to_digits(codes as u32).to_le_bytes()
            })
        };
        Value::compose(2 * text.len(), fill).ok()
    }
    let Some((bytes, length)) = string.to_eight() else {
        return long(context, string.ready_view()?);
    };
    let codes = to_codes(context, bytes, length);
    let back = if length > 4 { to_digits((codes >> 32) as u32) } else { 0 };
    Some(Value::from_sixteen(
        u128::from(back) << 64 | u128::from(to_digits(codes as u32)),
        2 * length,
    ))
}

#[inline(always)]
pub fn x2c(context: &Context, arguments: &Arguments) -> Option<Value> {
    let [Some(string)] = arguments else { return None };
    let (number, digits) = from_digits(string)?;
    Some(last_bytes(context, number.into(), digits.div_ceil(2)))
}

#[inline(always)]
pub fn x2d(context: &Context, arguments: &Arguments) -> Option<Value> {
    let [Some(string)] = arguments else { return None };
    within_digits(context, from_digits(string)?.0.into())
}

#[inline(always)]
pub fn x2b(_: &Context, arguments: &Arguments) -> Option<Value> {
    let [Some(string)] = arguments else { return None };
    let (number, digits) = from_digits(string)?;
    // Multiplying puts each bit of a byte at the bottom of a byte of its own, the highest first.
    let bits = |byte: u8| {
        (u64::from(byte).wrapping_mul(0x8040_2010_0804_0201) >> 7 & EACH) | (EACH * 0x30)
    };
    let bytes = (number << (32 - 4 * digits)).to_be_bytes();
    if digits <= 4 {
        return Some(Value::from_sixteen(
            u128::from(bits(bytes[1])) << 64 | u128::from(bits(bytes[0])),
            4 * digits,
        ));
    }
    let fill = |room: &mut Room| {
        room.put_pieces(4 * digits, |from| bits(bytes[from / 8 % 4]).to_le_bytes())
    };
    Value::compose(4 * digits, fill).ok()
}

#[inline(always)]
pub fn b2x(_: &Context, arguments: &Arguments) -> Option<Value> {
    let [Some(string)] = arguments else { return None };
    let (digits, length @ 1..) = string.to_eight()? else { return None };
    let bits = (digits ^ (EACH * 0x30)) << (64 - 8 * length);
    let byte = bits.wrapping_mul(0x8040_2010_0804_0201) >> 56;
    let width = length.div_ceil(4);
    (bits & !EACH == 0)
        .then(|| Value::from_packed(to_digits(byte as u32) >> (16 - 8 * width), width))
}

/// The last `length` bytes of a number, from 1 to 7, as a string.
#[inline(always)]
fn last_bytes(context: &Context, number: u64, length: usize) -> Value {
    Value::from_packed(
        from_codes(context, number.swap_bytes() >> (64 - 8 * length), length),
        length,
    )
}

/// The number for D2C or D2X, and the width of the result in digits of `bits` bits.
#[inline(always)]
fn number_and_width(arguments: &Arguments, bits: u32) -> Option<(usize, usize)> {
    match arguments {
        [Some(number)] => {
            as_count(0, number).map(|it| (it, ((it | 1).ilog2() / bits + 1) as usize))
        }
        [Some(number), Some(width)] => Some((as_count(0, number)?, as_count(1, width)?)),
        _ => None,
    }
}

#[inline(always)]
pub fn d2c(context: &Context, arguments: &Arguments) -> Option<Value> {
    let (number, width) = number_and_width(arguments, 8)?;
    (width <= MAX_SHORT).then(|| last_bytes(context, number as u64, width))
}

#[inline(always)]
pub fn d2x(_: &Context, arguments: &Arguments) -> Option<Value> {
    let (number, width) = number_and_width(arguments, 4).filter(|&(_, width)| width <= 8)?;
    Some(Value::from_sixteen(
        (to_digits((number as u32).swap_bytes()) >> (64 - 8 * width)).into(),
        width,
    ))
}

/// Whether it is from one to eight hexadecimal digits.
#[inline(always)]
pub(super) fn is_short_hexadecimal(string: &Value) -> bool {
    from_digits(string).is_some()
}
