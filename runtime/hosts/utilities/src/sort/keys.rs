//! Key normalisation: the control fields of a record become bytes that compare in the order wanted.

use super::fields::{Field, Reading};
use super::numbers::Format;
use crate::Result;

pub struct Key {
    pub field: Field,
    pub is_descending: bool,
}

impl Key {
    pub fn length(&self) -> usize {
        match self.field.format.filter(|_| self.is_decimal()) {
            // Half a byte is enough for each digit, and one more byte for the sign.
            Some(format) => (format.digits(self.field.length) / 2 + 2).min(size_of::<i128>()),
            None => self.field.length,
        }
    }

    fn is_decimal(&self) -> bool {
        !matches!(
            self.field.format,
            Some(Format::Character | Format::Binary | Format::Fixed) | None
        )
    }
}

/// Adds the normalised key of a record to `out`.
#[inline]
pub fn normalise(keys: &[Key], record: &[u8], reading: Reading, out: &mut Vec<u8>) -> Result<()> {
    for key in keys {
        let (start, bytes) = (out.len(), key.field.of(record, reading)?);
        match key.field.format.filter(|_| key.is_decimal()) {
            Some(format) => {
                let number = format.decode(&bytes, reading.charset).0.to_be_bytes();
                out.extend_from_slice(&number[number.len() - key.length()..]);
            }
            None => out.extend_from_slice(&bytes),
        }
        // Two's complement is in order once its sign bit is inverted.
        if key.is_decimal() || key.field.format == Some(Format::Fixed) {
            out[start] ^= 0x80;
        }
        if key.is_descending {
            out[start..].iter_mut().for_each(|byte| *byte = !*byte);
        }
    }
    Ok(())
}
