//! The formats of fields, and the numbers that they hold.
//!
//! Zoned decimal is defined in EBCDIC. In the native character set a field is read by the characters
//! that a text transfer makes of it, so `{` and `A` to `I` are positive and `}` and `J` to `R` are
//! negative. GnuCOBOL's `p` to `y` are negative too, and bytes that are still EBCDIC count as such.

use rexx_language::{Charset, CodePage};

const EBCDIC: Charset = Charset::Ebcdic(CodePage::US);
pub const MOST_DIGITS: usize = 31;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Character,
    Zoned,
    Packed,
    /// Unsigned.
    Binary,
    /// Two's complement.
    Fixed,
    /// Digits at the right, perhaps after a sign.
    FloatingSign,
    /// Digits among any other characters. If it is signed, a `-` or a `)` makes it negative.
    Free {
        is_signed: bool,
    },
}

/// How the digits and the sign of a zoned number are written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Zones {
    Ebcdic,
    Text,
    GnuCobol,
}

impl Zones {
    /// Those that a field has.
    pub fn of(field: &[u8], charset: Charset) -> Self {
        match field.last() {
            Some(b'p'..=b'y') if charset.is_native() => Self::GnuCobol,
            Some(..0x80) | None if charset.is_native() => Self::Text,
            _ => Self::Ebcdic,
        }
    }
}

impl Format {
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "CH" => Self::Character,
            "ZD" => Self::Zoned,
            "PD" => Self::Packed,
            "BI" => Self::Binary,
            "FI" => Self::Fixed,
            "FS" | "CSF" => Self::FloatingSign,
            "UFF" | "SFF" => Self::Free { is_signed: name == "SFF" },
            _ => return None,
        })
    }

    /// The longest field that has a number.
    pub fn longest(self) -> usize {
        match self {
            Self::Character => 0,
            Self::Zoned => MOST_DIGITS,
            Self::Packed => 16,
            Self::Binary | Self::Fixed => 8,
            Self::FloatingSign => 32,
            Self::Free { .. } => 44,
        }
    }

    /// How many digits a field of this length may need.
    pub fn digits(self, length: usize) -> usize {
        match self {
            Self::Packed => 2 * length - 1,
            Self::Binary | Self::Fixed => [3, 5, 8, 10, 13, 15, 17, 20][length - 1],
            _ => length.min(MOST_DIGITS),
        }
    }

    /// The number, and whether each of its digits is a decimal one.
    pub fn decode(self, field: &[u8], charset: Charset) -> (i128, bool) {
        let signed = |(number, is_valid): (i128, bool), is_negative: bool| {
            (if is_negative { -number } else { number }, is_valid)
        };
        let is_minus = |sign: u8| sign & 1 == 1 && sign != 0xF;
        let last = field.last().copied().unwrap_or(0);
        let characters = || field.iter().map(|&code| charset.byte(code));
        match self {
            Self::Character | Self::Binary => {
                (field.iter().fold(0, |sum, &it| sum << 8 | i128::from(it)), true)
            }
            Self::Fixed => {
                let sign = -i128::from(field.first().is_some_and(|&first| first >= 0x80));
                (field.iter().fold(sign, |sum, &it| sum << 8 | i128::from(it)), true)
            }
            Self::Packed => {
                let nibbles = field.iter().flat_map(|byte| [byte >> 4, byte & 15]);
                signed(decimal(nibbles.take(2 * field.len() - 1)), is_minus(last & 15))
            }
            Self::Zoned => {
                let code = |byte: u8| match byte {
                    b'p'..=b'y' if charset.is_native() => byte & 15 | 0xD0,
                    ..0x80 if charset.is_native() => EBCDIC.code(byte),
                    _ => byte,
                };
                signed(decimal(field.iter().map(|&it| code(it) & 15)), is_minus(code(last) >> 4))
            }
            Self::FloatingSign => {
                let count = characters().rev().take_while(u8::is_ascii_digit).count();
                let digits = characters().skip(field.len() - count).map(|it| it - b'0');
                signed(decimal(digits), characters().rev().nth(count) == Some(b'-'))
            }
            Self::Free { is_signed } => {
                let digits = characters().filter(u8::is_ascii_digit).map(|it| it - b'0');
                signed(
                    decimal(digits),
                    is_signed && characters().any(|it| matches!(it, b'-' | b')')),
                )
            }
        }
    }

    pub fn holds(self, number: i128, length: usize) -> bool {
        match self {
            Self::Binary => (0..1 << (8 * length)).contains(&number),
            Self::Fixed => (-(1 << (8 * length - 1))..1 << (8 * length - 1)).contains(&number),
            _ => number.unsigned_abs() < 10_u128.pow(self.digits(length) as u32),
        }
    }

    /// Fills a field, and drops the high digits that do not fit. A positive decimal number gets the
    /// sign `plus`, which is C or F.
    pub fn encode(self, number: i128, field: &mut [u8], zones: Zones, plus: u8) {
        let mut rest = number.unsigned_abs();
        let mut digit = || {
            let digit = (rest % 10) as u8;
            rest /= 10;
            digit
        };
        let sign = if number < 0 { 0xD } else { plus };
        for (at, byte) in field.iter_mut().rev().enumerate() {
            *byte = match self {
                Self::Fixed => (number >> (8 * at).min(127)) as u8,
                Self::Binary => (number.unsigned_abs() >> (8 * at).min(127)) as u8,
                Self::Packed => (if at == 0 { sign } else { digit() }) | digit() << 4,
                _ => match (zones, (if at == 0 { sign } else { 0xF }) << 4 | digit()) {
                    (Zones::Ebcdic, code) => code,
                    (Zones::Text, code) => EBCDIC.byte(code),
                    (Zones::GnuCobol, code) => {
                        code & 15 | if code >> 4 == 0xD { b'p' } else { b'0' }
                    }
                },
            };
        }
    }
}

/// Only the last 31 digits count.
fn decimal(digits: impl Iterator<Item = u8>) -> (i128, bool) {
    const LIMIT: i128 = 10_i128.pow(MOST_DIGITS as u32);
    digits.fold((0, true), |(sum, is_valid), digit| {
        let sum = sum * 10 + i128::from(digit);
        (if sum < LIMIT { sum } else { sum % LIMIT }, is_valid && digit < 10)
    })
}
