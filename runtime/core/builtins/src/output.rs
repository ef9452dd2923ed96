//! Making results whose length is known beforehand.

use rexx_language::{Error, Result};
use rexx_value::{Builder, Scratch, Value, word};

/// A string of `length` copies of `pad`, which `write` then changes.
#[inline(always)]
pub fn filled(length: usize, pad: u8, write: impl FnOnce(&mut [u8])) -> Result<Value> {
    let mut short = [pad; 8];
    let mut builder = None;
    write(if length <= word::MAX_SHORT {
        &mut short[..length]
    } else {
        let builder = builder.insert(Builder::with_capacity(length)?);
        builder.pad(pad, length)?;
        builder.bytes_mut()
    });
    Ok(match builder {
        Some(builder) => builder.finish(),
        None => Value::from_packed(u64::from_le_bytes(short), length),
    })
}

/// Copies as much of `text` as fits to the start of `out`.
#[inline(always)]
pub fn put(out: &mut [u8], text: &[u8]) {
    let length = out.len().min(text.len());
    out[..length].copy_from_slice(&text[..length]);
}

/// `value` between `before` and `after` copies of `pad`.
#[inline(always)]
pub fn padded(before: usize, value: &Value, after: usize, pad: u8) -> Result<Value> {
    if before + after > word::MAX_SHORT {
        return padded_on_heap(before, value, after, pad);
    }
    if let Some((bytes, length)) = value.to_eight() {
        let total = before + length + after;
        if total <= word::MAX_SHORT {
            let hole = !(u64::MAX << (8 * length)) << (8 * before);
            let pads = u64::from_ne_bytes([pad; 8]) & !hole;
            return Ok(Value::from_packed(pads | (bytes << (8 * before)), total));
        }
    }
    padded_on_heap(before, value, after, pad)
}

#[inline(never)]
fn padded_on_heap(before: usize, value: &Value, after: usize, pad: u8) -> Result<Value> {
    let scratch = &mut Scratch::default();
    let text = value.view(scratch);
    Value::compose(before + text.len() + after, |room| {
        room.repeat(pad, before);
        room.put_view(text);
        room.repeat(pad, after);
    })
}

/// Working space whose size the program decides.
pub fn scratch(length: usize) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(length).map_err(|_| Error::out_of_memory())?;
    bytes.resize(length, 0);
    Ok(bytes)
}
