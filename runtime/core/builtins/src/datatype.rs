//! DATATYPE.

use rexx_language::Result;
use rexx_value::{Value, number};

use crate::Context;
use crate::call::Call;
use crate::conversion::Radix;
use crate::dbcs::convert::{is_all_double, is_mixed};
use crate::numbers::rounded;

#[inline]
pub fn datatype(context: &mut Context, call: &Call) -> Result<Value> {
    let value = call.value(0);
    let only = |test: fn(&u8) -> bool| !value.is_empty() && value.text().iter().all(test);
    let matches = match call.option(1, "ABCDLMNSUWX")? {
        None => return Ok(if is_number(call) { "NUM" } else { "CHAR" }.into()),
        Some(b'N') => is_number(call),
        Some(b'W') => number::whole(context.numeric(), value).is_some(),
        Some(b'A') => only(u8::is_ascii_alphanumeric),
        Some(b'L') => only(u8::is_ascii_lowercase),
        Some(b'M') => only(u8::is_ascii_alphabetic),
        Some(b'U') => only(u8::is_ascii_uppercase),
        Some(b'S') => context.classify(&value.text()).is_some(),
        Some(b'X') => Radix::Hexadecimal.count_digits(call.numeric.blanks, &value.text()).is_some(),
        // ANSI takes any binary string, even one that is null or has blanks.
        Some(b'B') if !context.dialect.is_mainframe() => {
            Radix::Binary.count_digits(call.numeric.blanks, &value.text()).is_some()
        }
        Some(b'B') => only(|byte| matches!(byte, b'0' | b'1')),
        Some(b'C') => is_mixed(context.charset, &value.text()),
        Some(_) => is_all_double(context.charset, &value.text()),
    };
    Ok(matches.into())
}

/// Whether 0 can be added to it, which fails too if its exponent is out of range.
#[inline]
fn is_number(call: &Call) -> bool {
    let value = call.value(0);
    number::is_number(call.numeric.blanks, value)
        && (value.is_immediate() || rounded(call, 0).is_ok())
}
