//! Fast paths of TRANSLATE and VERIFY, on tables that are kept from one call to the next, and of
//! the bit functions.

use rexx_value::words::BLANK;
use rexx_value::{Scratch, Value, View};

use super::conversion::{from_codes, to_codes};
use crate::call::{as_character, as_count, as_letter};
use crate::search::position;
use crate::{Arguments, Context};

#[inline(always)]
fn mapped(text: View, change: impl Fn(u8) -> u8) -> Option<Value> {
    #[inline(always)]
    fn eight(text: View, change: &impl Fn(u8) -> u8) -> [u8; 8] {
        let bytes = text.first_eight();
        // They are put together in a register, since a load of many small stores has to wait.
        let mut changed = 0;
        for shift in [0, 8, 16, 24, 32, 40, 48, 56] {
            changed |= u64::from(change((bytes >> shift) as u8)) << shift;
        }
        changed.to_le_bytes()
    }
    if let [byte] = *text {
        return Some(Value::character(change(byte)));
    }
    if text.len() <= 8 {
        let bytes = u64::from_le_bytes(eight(text, &change));
        return Some(Value::from_sixteen(bytes.into(), text.len()));
    }
    Value::compose(
        text.len(),
        #[inline(always)]
        |room| {
            room.put_pieces(
                text.len(),
                #[inline(always)]
                |from| eight(text.from(from), &change),
            )
        },
    )
    .ok()
}

#[inline(always)]
pub fn translate(context: &mut Context, arguments: &Arguments) -> Option<Value> {
    let (string, output, input, pad) = match arguments {
        [Some(string)] => return string.to_upper().ok(),
        [Some(string), Some(output), Some(input)] => (string, output, input, BLANK),
        [Some(string), Some(output), Some(input), Some(pad)] => {
            (string, output, input, as_character(pad)?)
        }
        _ => return None,
    };
    let [first, second] = &mut <[Scratch; 2]>::default();
    let text = string.view(first);
    if let (Some((old, count @ 1..=2)), Some((new, given))) =
        (input.as_packed(), output.as_packed())
    {
        // One or two characters are changed a block at a time.
        let new = (new | u64::from_ne_bytes([pad; 8]) << (8 * given)).to_le_bytes();
        let old = [old as u8, (old >> (8 * (count - 1))) as u8];
        let change = move |byte| {
            if byte == old[0] {
                new[0]
            } else if byte == old[1] {
                new[1]
            } else {
                byte
            }
        };
        return Value::compose(text.len(), |room| room.put_changed(text, change)).ok();
    }
    if text.len() <= 16 || pad != BLANK {
        // A short string is often a picture, as in `TRANSLATE('34/12', date, '1234')`.
        let (places, output) = (context.character_tables.places(input)?, output.view(second));
        return mapped(
            text,
            #[inline(always)]
            |byte| match places[usize::from(byte)] {
                0 => byte,
                place => output.get(usize::from(place) - 1).copied().unwrap_or(pad),
            },
        );
    }
    let table = context.character_tables.translation(output, input)?;
    mapped(text, |byte| table[usize::from(byte)])
}

/// Of one character to another.
#[inline(always)]
pub fn changestr(_: &Context, arguments: &Arguments) -> Option<Value> {
    let [Some(old), Some(string), Some(new)] = arguments else { return None };
    let (old, new, text) = (as_character(old)?, as_character(new)?, string.ready_view()?);
    Value::compose(text.len(), |room| {
        room.put_changed(text, move |byte| if byte == old { new } else { byte })
    })
    .ok()
}

#[inline(always)]
pub fn verify(context: &mut Context, arguments: &Arguments) -> Option<Value> {
    let option = |option: &Option<Value>| option.as_ref().map_or(Some(b'N'), as_letter);
    let (string, reference, option, start) = match arguments {
        [Some(string), Some(reference)] => (string, reference, b'N', 0),
        [Some(string), Some(reference), letter] => (string, reference, option(letter)?, 0),
        [Some(string), Some(reference), letter, Some(start)] => {
            (string, reference, option(letter)?, as_count(1, start)? - 1)
        }
        _ => return None,
    };
    let places = context.character_tables.places(reference)?;
    let scratch = &mut Scratch::default();
    let mut listed =
        string.view(scratch).from(start).bytes().iter().map(|&byte| places[usize::from(byte)] != 0);
    let found = match option {
        b'N' => listed.position(|is_listed| !is_listed),
        b'M' => listed.position(|is_listed| is_listed),
        _ => return None,
    };
    Some(position(found.map(|offset| start + offset)))
}

#[inline(always)]
fn bitwise(
    context: &Context,
    arguments: &Arguments,
    combine: impl Fn(u64, u64) -> u64,
) -> Option<Value> {
    let [Some(left), Some(right)] = arguments else { return None };
    let ((left, length), (right, other_length)) = (left.to_packed()?, right.to_packed()?);
    (length == other_length).then(|| {
        let codes = combine(to_codes(context, left, length), to_codes(context, right, length));
        Value::from_packed(from_codes(context, codes, length), length)
    })
}

#[inline(always)]
pub fn bitand(context: &Context, arguments: &Arguments) -> Option<Value> {
    bitwise(context, arguments, |left, right| left & right)
}

#[inline(always)]
pub fn bitor(context: &Context, arguments: &Arguments) -> Option<Value> {
    bitwise(context, arguments, |left, right| left | right)
}

#[inline(always)]
pub fn bitxor(context: &Context, arguments: &Arguments) -> Option<Value> {
    bitwise(context, arguments, |left, right| left ^ right)
}
