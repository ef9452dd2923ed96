//! Conversion between text and UTF-16, with the low byte of each unit first.

use rexx_builtins::Call;
use rexx_host_common::{native, upper};
use rexx_language::Result;
use rexx_machine::{Flow, Machine};
use rexx_value::Value;

use crate::{RexxUtil, stems};

const INVALID_PARAMETER: u32 = 87;

enum TextEncoding {
    Utf8,
    Latin1,
}

fn encoding(call: &Call) -> Option<TextEncoding> {
    match &upper(&call.text(1)).replace('-', "")[..] {
        "UTF8" | "65001" | "1208" => Some(TextEncoding::Utf8),
        "" | "ACP" | "THREAD_ACP" | "OEMCP" | "ISO88591" | "LATIN1" | "819" => {
            Some(TextEncoding::Latin1)
        }
        _ => None,
    }
}

/// Sets an element of the stem that argument `index` names.
fn deliver(
    machine: &mut Machine,
    call: &Call,
    index: usize,
    tail: &str,
    value: Value,
) -> Result<()> {
    call.optional(index).ok_or_else(|| call.missing(index))?;
    let stem = stems::stem(machine, call, index)?;
    let variable = machine.variable_in(&stem, &tail.into())?;
    machine.store(&variable, value)
}

pub fn to_unicode(_: &RexxUtil, machine: &mut Machine, call: &Call) -> Flow<Value> {
    let text = match encoding(call) {
        None => return Ok(INVALID_PARAMETER.into()),
        Some(TextEncoding::Utf8) => {
            String::from_utf8_lossy(&native::text(machine, call.value(0))).into_owned()
        }
        Some(TextEncoding::Latin1) => call.text(0).iter().map(|&byte| char::from(byte)).collect(),
    };
    let units = Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes));
    deliver(machine, call, 3, "!TEXT", Value::try_new(&machine.charset().from_codes(&units))?)?;
    Ok(Value::ZERO)
}

/// The fourth argument stands for a character that the encoding lacks.
pub fn from_unicode(_: &RexxUtil, machine: &mut Machine, call: &Call) -> Flow<Value> {
    let codes = machine.charset().to_codes(&call.text(0)).into_owned();
    let units = codes.chunks_exact(2).map(|pair| u16::from_le_bytes([pair[0], pair[1]]));
    let text = String::from_utf16_lossy(&Vec::from_iter(units));
    let (substitute, mut used) = (call.text(3).first().copied().unwrap_or(b'?'), None);
    let narrow = |character| u8::try_from(character).unwrap_or_else(|_| *used.insert(substitute));
    let string = match encoding(call) {
        None => return Ok(INVALID_PARAMETER.into()),
        Some(TextEncoding::Utf8) => native::name(machine, text)?,
        Some(TextEncoding::Latin1) => Value::try_new(&Vec::from_iter(text.chars().map(narrow)))?,
    };
    deliver(machine, call, 4, "!TEXT", string)?;
    deliver(machine, call, 4, "!USEDDEFAULTCHAR", Value::new(used.as_slice()))?;
    Ok(Value::ZERO)
}
