//! The first tier of the functions that cut and fill fields: their commonest cases, each small
//! enough to run without a stack frame. They decline everything else, errors included.

use rexx_value::word::MAX_SHORT;
use rexx_value::words::BLANK;
use rexx_value::{Scratch, Shape, Value, number};

use crate::call::{as_character, as_count};
use crate::{Arguments, Context};

/// The string, width and pad of LEFT or RIGHT, if the width is not 0.
#[inline(always)]
fn field(arguments: &Arguments) -> Option<(&Value, usize, u8)> {
    let (string, width, pad) = match arguments {
        [Some(string), Some(width)] => (string, width, BLANK),
        [Some(string), Some(width), Some(pad)] => (string, width, as_character(pad)?),
        _ => return None,
    };
    Some((string, as_count(1, width)?, pad))
}

#[inline(always)]
pub fn left(_: &Context, arguments: &Arguments) -> Option<Value> {
    #[inline(never)]
    fn wide(string: &Value, width: usize, pad: u8) -> Option<Value> {
        let scratch = &mut Scratch::default();
        let text = string.view(scratch);
        if width <= text.len() {
            return Some(string.substring(0..width));
        }
        Value::compose(width, |room| {
            room.put_view(text);
            room.repeat(pad, width - text.len());
        })
        .ok()
    }
    let (string, width, pad) = field(arguments)?;
    if width > MAX_SHORT {
        return wide(string, width, pad);
    }
    let (bytes, length) = string.to_packed()?;
    Some(Value::from_packed(bytes | u64::from_ne_bytes([pad; 8]) << (8 * length), width))
}

#[inline(always)]
pub fn right(_: &Context, arguments: &Arguments) -> Option<Value> {
    #[inline(never)]
    fn wide(bytes: u64, length: usize, width: usize, pad: u8) -> Option<Value> {
        Value::compose(width, |room| {
            room.repeat(pad, width - length);
            room.put_packed(bytes, length);
        })
        .ok()
    }
    let (string, width, pad) = field(arguments)?;
    let (bytes, length) = string.to_packed()?;
    if width > MAX_SHORT {
        return wide(bytes, length, width, pad);
    }
    // The text goes to the top of a word of pads, and the result is the top of that.
    let pads = u64::from_ne_bytes([pad; 8]) >> (8 * length);
    let word = bytes << 8 << (56 - 8 * length) | pads;
    Some(Value::from_packed(word >> (64 - 8 * width), width))
}

#[inline(always)]
pub fn strip(_: &Context, arguments: &Arguments) -> Option<Value> {
    let [Some(string)] = arguments else { return None };
    let Some((bytes, length)) = string.as_packed() else {
        let is_padded = matches!(string.ready_view().as_deref(), Some([BLANK, ..] | [.., BLANK]));
        return (!is_padded).then(|| string.clone());
    };
    let others = (bytes ^ u64::from_ne_bytes([BLANK; 8])) & !(u64::MAX << (8 * length));
    let Some(last) = others.checked_ilog2() else { return Some(Value::EMPTY) };
    let (start, end) = (others.trailing_zeros() as usize / 8, last as usize / 8 + 1);
    Some(Value::from_packed(bytes >> (8 * start), end - start))
}

#[inline(always)]
pub fn word(_: &Context, arguments: &Arguments) -> Option<Value> {
    let [Some(string), Some(number)] = arguments else { return None };
    let scratch = &mut Scratch::default();
    let text = string.view(scratch);
    let word = text.early_word(as_count(1, number)? - 1)?;
    Some(Value::from_view(text.part(word)))
}

#[inline(always)]
pub fn wordpos(_: &Context, arguments: &Arguments) -> Option<Value> {
    let [Some(word), Some(list)] = arguments else { return None };
    let (bytes, length) = word.to_packed()?;
    list.view(&mut Scratch::default()).early_word_number(bytes, length).map(Value::from)
}

#[inline(always)]
pub fn substr(_: &Context, arguments: &Arguments) -> Option<Value> {
    let [Some(string), Some(start), Some(length)] = arguments else { return None };
    let (bytes, have) = string.to_packed()?;
    let (start, length) = (as_count(1, start)? - 1, as_count(1, length)?);
    (start + length <= have).then(|| Value::from_packed(bytes >> (8 * start), length))
}

#[inline(always)]
pub fn length(_: &Context, arguments: &Arguments) -> Option<Value> {
    let [Some(string)] = arguments else { return None };
    string.is_immediate().then(|| string.len().into())
}

#[inline(always)]
pub fn datatype(context: &Context, arguments: &Arguments) -> Option<Value> {
    let [Some(value), Some(option)] = arguments else { return None };
    let is_count = || match number::unpadded(value) {
        Some(plain) => context.limits().count(&plain).is_some(),
        None => context.limits().count(value).is_some(),
    };
    let holds = match (option.as_packed()?.0 as u8).to_ascii_uppercase() {
        b'W' => is_count(),
        b'N' => value.is_immediate() && (!matches!(value.shape(), Shape::Text) || is_count()),
        _ => false,
    };
    holds.then_some(Value::ONE)
}

#[inline(always)]
pub fn d2c(context: &Context, arguments: &Arguments) -> Option<Value> {
    let [Some(code)] = arguments else { return None };
    let code = u8::try_from(code.as_small_whole()?).ok()?;
    context.charset.is_native().then(|| Value::character(code))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;
    use rexx_language::Dialect;

    use super::*;
    use crate::{Call, conversion, datatype, strings, words};

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 20_000,
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn the_tiers_agree(
            string in "[a1]{1,2}| {0,2}-?[0-9]{0,9}(\\.[0-9]{0,3})? {0,2}|[a1 \\x00]{0,9}|[a1 ]{0,70}",
            second in "-?[0-9]|[1-4][0-9]|[WwNx]|[a1 ]{0,34}",
            pad in "[ 0.-]{0,2}|[1-4]",
            digits in 1..12_u32,
        ) {
            let all = [string, second, pad].map(|text| Some(Value::from(&*text)));
            let context = &mut Context::new(Dialect::default());
            context.set_digits(digits);
            for arguments in [&all[..1], &all[..2], &all[..]] {
                let call = &Call { name: "", arguments, numeric: *context.numeric() };
                let pairs = [
                    (left(context, arguments), strings::left(call)),
                    (right(context, arguments), strings::right(call)),
                    (strip(context, arguments), strings::strip(call)),
                    (substr(context, arguments), strings::substr(call)),
                    (wordpos(context, arguments), words::wordpos(context, call)),
                    (d2c(context, arguments), conversion::d2c(call)),
                    (length(context, arguments), strings::length(call)),
                    (word(context, arguments), words::word(context, call)),
                    (datatype(context, arguments), datatype::datatype(context, call)),
                ];
                for (fast_path, general) in pairs.into_iter().filter(|pair| pair.0.is_some()) {
                    assert_eq!(fast_path, general.ok());
                }
            }
        }
    }
}
