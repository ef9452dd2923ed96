//! How a number is written into a record: through an edit mask, or converted to another format.

use rexx_language::Charset;

use super::fields::Cursor;
use super::numbers::{Format, MOST_DIGITS, Zones};
use crate::Result;
use crate::control::Item;
use crate::failure::{invalid, unsupported};
use crate::operands::unquoted;

/// The signs for a positive and a negative number: the leading pair, and the trailing pair.
type Signs = [u8; 4];
const MINUS: Signs = *b" - -";
const PLUS: Signs = *b"+-+-";
const PARENTHESES: Signs = *b" ( )";

/// M0 to M26: what comes first, the digits that repeat to the left, and what comes last. `I` is a digit
/// that is blank if it is a leading zero, `T` is one that is always shown, and `S` is a sign.
const MASKS: [(&str, &str, &str, Signs); 27] = [
    ("", "I", "TS", MINUS),
    ("", "T", "TS", MINUS),
    ("", "III,", "IIT.TTS", MINUS),
    ("", "III,", "IIT.TTCR", MINUS),
    ("S", "III,", "IIT.TT", PLUS),
    ("S", "III,", "IIT.TTS", PARENTHESES),
    ("", "", "III-TTT-TTTT", MINUS),
    ("", "", "TTT-TT-TTTT", MINUS),
    ("", "", "IT:TT:TT", MINUS),
    ("", "", "IT/TT/TT", MINUS),
    ("", "I", "T", MINUS),
    ("", "T", "T", MINUS),
    ("S", "III,", "IIT", MINUS),
    ("S", "III.", "IIT", MINUS),
    ("S", "III ", "IITS", PARENTHESES),
    ("", "III ", "IITS", MINUS),
    ("S", "III ", "IIT", MINUS),
    ("S", "III'", "IIT", MINUS),
    ("S", "III,", "IIT.TT", MINUS),
    ("S", "III.", "IIT,TT", MINUS),
    ("S", "III ", "IIT,TTS", PARENTHESES),
    ("", "III ", "IIT,TTS", MINUS),
    ("S", "III ", "IIT,TT", MINUS),
    ("S", "III'", "IIT.TT", MINUS),
    ("S", "III'", "IIT,TT", MINUS),
    ("S", "I", "T", MINUS),
    ("S", "T", "T", PLUS),
];

pub struct Rendering {
    pub length: usize,
    form: Form,
}

enum Form {
    /// With the sign for a positive decimal number.
    Converted(Format, u8),
    Edited(Vec<u8>, Signs),
}

fn is_digit(letter: &u8) -> bool {
    matches!(letter, b'I' | b'T')
}

fn mask(number: usize, digits: usize) -> Form {
    let (first, repeated, last, signs) = MASKS[number];
    let mut pattern = [repeated.repeat(MOST_DIGITS), last.to_owned()].concat().into_bytes();
    let shown = last.bytes().filter(|&it| it == b'T').count();
    let wanted = if repeated.is_empty() { MOST_DIGITS } else { digits.max(shown) };
    let places = pattern.iter().enumerate().rev().filter(|it| is_digit(it.1)).take(wanted);
    pattern.drain(..places.last().map_or(0, |it| it.0));
    Form::Edited([first.as_bytes(), &pattern].concat(), signs)
}

fn mask_number(word: &str) -> Option<usize> {
    word.strip_prefix('M')?.parse().ok().filter(|&number| number < MASKS.len())
}

fn conversion(name: &str) -> Option<Form> {
    Some(match name {
        "ZD" | "ZDF" => Form::Converted(Format::Zoned, 0xF),
        "ZDC" => Form::Converted(Format::Zoned, 0xC),
        "PD" | "PDC" => Form::Converted(Format::Packed, 0xC),
        "PDF" => Form::Converted(Format::Packed, 0xF),
        "BI" | "FI" | "FS" | "CSF" => Form::Converted(Format::named(name)?, 0),
        _ => return None,
    })
}

/// The text of a pattern or a sign, which the commas in it have split into items.
fn text_of(items: &[Item]) -> Vec<u8> {
    let mut text = Vec::new();
    for (index, item) in items.iter().enumerate() {
        text.extend((index > 0 && !matches!(items[index - 1], Item::Column(_))).then_some(b','));
        match item {
            Item::Word(word) => text.extend(unquoted(word)),
            other => text.extend(other.to_string().bytes()),
        }
    }
    text
}

impl Rendering {
    /// Whether the item says how a number is to be written.
    pub fn starts_with(item: &Item) -> bool {
        match item.keyword() {
            (key, Some(_)) => matches!(key, "EDIT" | "TO" | "LENGTH" | "SIGNS"),
            (word, None) => mask_number(word).is_some(),
        }
    }

    pub fn converted(name: &str, length: usize) -> Option<Self> {
        conversion(name).map(|form| Self { length, form })
    }

    /// For a number of so many digits.
    pub fn parse(cursor: &mut Cursor, digits: usize) -> Result<Self> {
        let mut form = cursor.take(|it| conversion(it.word()?)).unwrap_or_else(|| mask(0, digits));
        let (mut length, mut given_signs) = (None, None);
        while let Some(item) = cursor.take(|it| Self::starts_with(it).then_some(it)) {
            match item.keyword() {
                ("EDIT", Some(pattern)) => form = Form::Edited(text_of(pattern.each()), MINUS),
                ("TO", Some(name)) => {
                    let known = conversion(&String::from_utf8_lossy(&text_of(name.each())));
                    form = known.map_or_else(|| unsupported(item), Ok)?;
                }
                ("SIGNS", Some(signs)) => {
                    let sign = |at| {
                        text_of(signs.each().get(at..=at).unwrap_or_default()).first().copied()
                    };
                    given_signs = Some(std::array::from_fn(|at| sign(at).unwrap_or(b' ')));
                }
                (_, Some(number)) => match number.number() {
                    Some(number @ 1..=44) => length = Some(number),
                    _ => return invalid(format_args!("{item} is not from 1 to 44")),
                },
                (word, None) => form = mask(mask_number(word).unwrap_or(0), digits),
            }
        }
        let usual = match &mut form {
            Form::Edited(pattern, signs) => {
                *signs = given_signs.unwrap_or(*signs);
                pattern.len()
            }
            Form::Converted(Format::Packed, _) => digits / 2 + 1,
            Form::Converted(Format::Zoned, _) => digits,
            Form::Converted(Format::FloatingSign, _) => digits + 1,
            Form::Converted(..) if digits <= 9 => 4,
            Form::Converted(..) => 8,
        };
        Ok(Self { length: length.unwrap_or(usual), form })
    }

    /// `field` has the rendering's length.
    pub fn write(&self, number: i128, field: &mut [u8], charset: Charset) {
        let text = match &self.form {
            Form::Converted(Format::FloatingSign, _) => number.to_string().into_bytes(),
            Form::Converted(format, plus) => {
                return format.encode(number, field, Zones::of(&[], charset), *plus);
            }
            Form::Edited(pattern, signs) => edit(number, pattern, signs),
        };
        let from_right = text.into_iter().rev().chain(std::iter::repeat(b' '));
        field.iter_mut().rev().zip(from_right).for_each(|(code, byte)| *code = charset.code(byte));
    }
}

/// What precedes the first digit of the pattern floats up to the first digit that is shown.
fn edit(number: i128, pattern: &[u8], signs: &Signs) -> Vec<u8> {
    let (mut text, mut rest, sign) =
        (pattern.to_vec(), number.unsigned_abs(), usize::from(number < 0));
    let mut first_shown = None;
    for (at, letter) in text.iter_mut().enumerate().rev().filter(|it| is_digit(it.1)) {
        if *letter == b'T' || rest % 10 != 0 {
            first_shown = Some(at);
        }
        (*letter, rest) = (b'0' + (rest % 10) as u8, rest / 10);
    }
    let is_point = |at: usize| pattern[at] == b'.' && pattern.get(at + 1) == Some(&b'T');
    let start = (0..pattern.len()).find(|&at| is_digit(&pattern[at]) || is_point(at)).unwrap_or(0);
    let Some(mut shown) = first_shown else { return Vec::new() };
    shown -= usize::from(shown > 0 && is_point(shown - 1));
    if pattern.starts_with(b"S") {
        text[0] = signs[sign];
    }
    if let ([_, .., b'S'], Some(last)) = (pattern, text.last_mut()) {
        *last = signs[2 + sign];
    } else if pattern.ends_with(b"CR") && sign == 0 {
        text[pattern.len() - 2..].fill(b' ');
    }
    text.drain(start..shown);
    text
}
