//! The DB functions that check a mixed string, or change its shifts or its kinds of character.

use rexx_language::shift::{self, IN, OUT};
use rexx_language::{Charset, CodePage, Result};
use rexx_value::Value;
use rexx_value::words::BLANK;

use super::mixed::{Character, Mixed, spell};
use crate::Context;
use crate::call::Call;

/// The first byte of the double-byte form of a single-byte character.
const LATIN_WARD: u8 = 0x42;

/// Whether bytes that have no shifts are all double-byte characters.
fn are_doubles(charset: Charset, bytes: &[u8]) -> bool {
    let is_character = |pair: &[u8]| matches!(pair, [0x41..=0xFE, 0x41..=0xFE] | [0x40, 0x40]);
    charset.to_codes(bytes).chunks(2).all(is_character)
}

/// What is inside the shifts, if the string is double-byte characters between one pair of them.
fn unbracketed(charset: Charset, text: &[u8]) -> Option<&[u8]> {
    text.strip_prefix(&[OUT])?.strip_suffix(&[IN]).filter(|inside| are_doubles(charset, inside))
}

fn is_valid(charset: Charset, text: &[u8]) -> bool {
    let mut runs = text.split(|&byte| shift::is_shift(byte)).skip(1).step_by(2);
    shift::is_well_formed(text) && runs.all(|run| are_doubles(charset, run))
}

/// DATATYPE's option C.
pub fn is_mixed(charset: Charset, text: &[u8]) -> bool {
    shift::occurs_in(text) && is_valid(charset, text)
}

/// DATATYPE's option D.
pub fn is_all_double(charset: Charset, text: &[u8]) -> bool {
    is_mixed(charset, text) && text.split(|&b| shift::is_shift(b)).step_by(2).all(<[u8]>::is_empty)
}

pub fn dbvalidate(context: &mut Context, call: &Call) -> Result<Value> {
    let text = call.text(0);
    Ok(match call.option(1, "C")? {
        Some(_) => is_valid(context.charset, &text),
        None => shift::is_well_formed(&text),
    }
    .into())
}

pub fn dbbracket(context: &mut Context, call: &Call) -> Result<Value> {
    let text = call.text(0);
    if !are_doubles(context.charset, &text) {
        return Err(call.invalid(0, 0, "double-byte characters without shifts"));
    }
    Value::try_new(&[&[OUT], &text[..], &[IN]].concat())
}

pub fn dbunbracket(context: &mut Context, call: &Call) -> Result<Value> {
    match unbracketed(context.charset, &call.text(0)) {
        Some(inside) => Value::try_new(inside),
        None => Err(call.invalid(0, 0, "double-byte characters between shifts")),
    }
}

pub fn dbadjust(context: &mut Context, call: &Call) -> Result<Value> {
    let (text, blanks) = (call.text(0), call.option(1, "BR")? == Some(b'B'));
    super::validate(call.value(0))?;
    let (mut adjusted, mut shifted) = (Vec::new(), false);
    for run in text.chunk_by(|&a, &b| shift::is_shift(a) == shift::is_shift(b)) {
        if !shift::is_shift(run[0]) {
            adjusted.extend(run);
            continue;
        }
        let (needed, needless) = run.split_at(run.len() % 2);
        adjusted.extend(needed);
        shifted ^= !needed.is_empty();
        if blanks {
            let blank = if shifted { context.charset.byte(0x40) } else { BLANK };
            adjusted.extend(needless.iter().map(|_| blank));
        }
    }
    Value::try_new(&adjusted)
}

/// The page whose code points the double-byte forms have.
fn page_of_forms(charset: Charset) -> Charset {
    if charset.is_native() { Charset::Ebcdic(CodePage::US) } else { charset }
}

/// The printing characters of ASCII, the cent sign and the NOT sign.
fn has_double_form(byte: u8) -> bool {
    byte.is_ascii_graphic() || matches!(byte, 0xA2 | 0xAC)
}

pub fn dbtodbcs(&mut Context { charset, .. }: &mut Context, call: &Call) -> Result<Value> {
    let widen = |character| match character {
        Character::Single(code) => match charset.byte(code) {
            BLANK => Character::DOUBLE_BLANK,
            // In the native set, the other two bytes would be parts of UTF-8.
            byte if has_double_form(byte) && (byte.is_ascii() || !charset.is_native()) => {
                Character::Double([LATIN_WARD, page_of_forms(charset).code(byte)])
            }
            _ => character,
        },
        Character::Double(_) => character,
    };
    spell(charset, Mixed::of_argument(charset, call, 0)?.characters.into_iter().map(widen))
}

pub fn dbtosbcs(&mut Context { charset, .. }: &mut Context, call: &Call) -> Result<Value> {
    let narrow = |character| match character {
        Character::DOUBLE_BLANK => Character::blank(charset),
        Character::Double([LATIN_WARD, code]) => match page_of_forms(charset).byte(code) {
            byte if has_double_form(byte) => Character::Single(charset.code(byte)),
            _ => character,
        },
        _ => character,
    };
    spell(charset, Mixed::of_argument(charset, call, 0)?.characters.into_iter().map(narrow))
}
