//! Mixed strings: single-byte characters, and double-byte ones between shift characters.
//!
//! The DB functions always work on them. Under OPTIONS EXMODE so do the operators, PARSE, and the
//! functions that [`call_in_exmode`] chooses.

pub(crate) mod convert;
mod cursor;
pub(crate) mod fit;
mod mixed;
mod operators;
mod search;
mod strings;
mod words;

use rexx_language::{Charset, Result, shift};
use rexx_value::Value;

use crate::call::Call;
use crate::{Arguments, BuiltinId, Context};
pub use cursor::MixedCursor;
pub use operators::{change_case, compare, join, validate};

type Function = fn(Charset, &Call) -> Result<Value>;

#[inline]
pub fn has_shifts(value: &Value) -> bool {
    shift::occurs_in(&value.text())
}

/// The result of a call under OPTIONS EXMODE, unless the ordinary function gives the same.
pub fn call_in_exmode(
    context: &Context,
    builtin: BuiltinId,
    arguments: &Arguments,
) -> Option<Result<Value>> {
    let name = builtin.get().name;
    let function = by_characters(name).filter(|_| arguments.iter().flatten().any(has_shifts))?;
    Some(function(context.charset, &Call { name, arguments, numeric: *context.numeric() }))
}

fn by_characters(name: &str) -> Option<Function> {
    Some(match name {
        "ABBREV" => search::abbrev,
        "CENTER" | "CENTRE" => strings::center,
        "CHANGESTR" => search::changestr,
        "COMPARE" => search::compare,
        "COPIES" => strings::copies,
        "COUNTSTR" => search::countstr,
        "DELSTR" => strings::delstr,
        "DELWORD" => words::delword,
        "FIND" => words::find,
        "INDEX" => search::index,
        "INSERT" => strings::insert,
        "JUSTIFY" => words::justify,
        "LASTPOS" => search::lastpos,
        "LEFT" => strings::left,
        "LENGTH" => strings::length,
        "LOWER" => strings::lower,
        "OVERLAY" => strings::overlay,
        "POS" => search::pos,
        "REVERSE" => strings::reverse,
        "RIGHT" => strings::right,
        "SPACE" => words::space,
        "STRIP" => strings::strip,
        "SUBSTR" => strings::substr,
        "SUBWORD" => words::subword,
        "TRANSLATE" => search::translate,
        "UPPER" => strings::upper,
        "VERIFY" => search::verify,
        "WORD" => words::word,
        "WORDINDEX" => words::wordindex,
        "WORDLENGTH" => words::wordlength,
        "WORDPOS" => words::wordpos,
        "WORDS" => words::words,
        _ => return None,
    })
}
