//! Concatenation, comparison and changes of case under OPTIONS EXMODE.

use std::cmp::Ordering;

use rexx_language::{Charset, Result, shift};
use rexx_value::Value;

use super::mixed::{Character, Joiner, Mixed, malformed};

/// Error 23 unless it is a sound mixed string.
pub fn validate(value: &Value) -> Result<()> {
    if shift::is_well_formed(&value.text()) { Ok(()) } else { Err(malformed()) }
}

pub fn change_case(value: &Value, change: fn(&u8) -> u8) -> Result<Value> {
    validate(value)?;
    Value::try_new(&shift::map_single_bytes(&value.text(), change))
}

pub fn join(charset: Charset, left: &Value, blank: bool, right: &Value) -> Result<Value> {
    let (left, right) = (Mixed::new(charset, left)?, Mixed::new(charset, right)?);
    let mut joiner = Joiner::new(charset);
    joiner.push(&left.after(0))?.pad(Character::blank(charset), blank.into())?;
    joiner.push(&right.after(0))?.finish()
}

/// The order for an operator that is not strict, when a term has shifts and so is no number.
pub fn compare(charset: Charset, left: &Value, right: &Value) -> Result<Ordering> {
    let (left, right) = (Mixed::new(charset, left)?, Mixed::new(charset, right)?);
    let [left, right] = [&left, &right]
        .map(|it| it.characters.get(it.trimmed(|it| it.is_blank(charset))).unwrap_or_default());
    let (blank, length) = (Character::blank(charset), left.len().max(right.len()));
    let at = |string: &[Character], index: usize| string.get(index).copied().unwrap_or(blank);
    Ok((0..length).map(|index| at(left, index)).cmp((0..length).map(|index| at(right, index))))
}
