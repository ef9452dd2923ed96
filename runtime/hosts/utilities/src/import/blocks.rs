//! Records from the bytes of blocks: fixed ones by their length, and variable ones by their
//! descriptor words.

use rexx_datasets::{Attributes, name};
use rexx_language::{Charset, CodePage};

use super::Damage;
use super::netdata::number;

const DESCRIPTOR: usize = 4;

/// Adds the records of one block of a member.
pub fn deblock(
    block: &[u8],
    attributes: &Attributes,
    records: &mut Vec<Vec<u8>>,
) -> Result<(), Damage> {
    match attributes.recfm().as_bytes()[0] {
        b'F' => records.extend(fixed(block, attributes.lrecl())?),
        b'V' => records.extend(variable(block, true)?),
        _ => records.push(block.to_vec()),
    }
    Ok(())
}

pub fn fixed(bytes: &[u8], lrecl: usize) -> Result<Vec<Vec<u8>>, Damage> {
    match bytes.len() % lrecl {
        0 => Ok(bytes.chunks(lrecl).map(<[u8]>::to_vec).collect()),
        rest => Err(Damage(bytes.len() - rest, "the last record is shorter than the LRECL")),
    }
}

/// The segments of a spanned record are joined.
pub fn variable(bytes: &[u8], is_blocked: bool) -> Result<Vec<Vec<u8>>, Damage> {
    const MORE_FOLLOWS: u8 = 1;
    const CONTINUES: u8 = 2;
    let (mut records, mut at, mut is_open) = (Vec::<Vec<u8>>::new(), 0, false);
    let mut block_end = if is_blocked { 0 } else { bytes.len() };
    while at < bytes.len() {
        let starts_block = at == block_end;
        let limit = if starts_block { bytes.len() } else { block_end };
        let (length, place) = match bytes[at..limit] {
            // The high bit marks the long form of a block's length.
            [high @ 0x80..=0xFF, a, b, c, ..] if starts_block => {
                (number(&[high & 0x7F, a, b, c]), 0)
            }
            [high, low, place @ 0..=3, 0, ..] => (number(&[high, low]), place),
            _ => (0, 0),
        };
        if length < DESCRIPTOR || length > limit - at {
            return Err(Damage(
                at,
                if starts_block {
                    "a block has an invalid length"
                } else {
                    "a record has an invalid length"
                },
            ));
        } else if starts_block {
            (block_end, at) = (at + length, at + DESCRIPTOR);
            continue;
        } else if (place & CONTINUES != 0) != is_open {
            return Err(Damage(at, "a segment is out of order"));
        }
        let data = &bytes[at + DESCRIPTOR..at + length];
        match records.last_mut().filter(|_| is_open) {
            Some(record) => record.extend_from_slice(data),
            None => records.push(data.to_vec()),
        }
        (at, is_open) = (at + length, place & MORE_FOLLOWS != 0);
    }
    if is_open { Err(Damage(at, "it ends within a spanned record")) } else { Ok(records) }
}

/// No valid name can lead out of a folder.
pub fn member_name(codes: &[u8], offset: usize) -> Result<String, Damage> {
    let name = Charset::Ebcdic(CodePage::US).from_codes(codes);
    name::member(&name).map_err(|_| Damage(offset, "a member's name is not valid"))
}
