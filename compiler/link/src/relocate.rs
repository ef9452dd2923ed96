//! The relocations that Cranelift's position-dependent code uses, as each processor's ELF
//! supplement defines them.

use object::elf::*;
use object::{Endian, Endianness};

use crate::Result;

/// Fills in the field at the start of `field`, which is at the address `place`. `target` is the
/// symbol's address plus the addend.
pub fn apply(
    (machine, endian): (u16, Endianness),
    kind: u32,
    field: &mut [u8],
    place: u64,
    target: u64,
) -> Result<()> {
    let distance = target.wrapping_sub(place) as i64;
    let old = endian.read_u32(*field.first_chunk().ok_or("a relocation is out of its section")?);
    let word = match (machine, kind) {
        (EM_X86_64, R_X86_64_64) | (EM_AARCH64, R_AARCH64_ABS64) | (EM_S390, R_390_64) => {
            field[..8].copy_from_slice(&endian.write_u64(target));
            return Ok(());
        }
        (EM_X86_64, R_X86_64_32) | (EM_AARCH64, R_AARCH64_ABS32) | (EM_S390, R_390_32) => {
            u32::try_from(target)?
        }
        (EM_X86_64, R_X86_64_PC32 | R_X86_64_PLT32) => signed(distance, 32, 0)?,
        (EM_S390, R_390_PC32DBL | R_390_PLT32DBL) => signed(distance, 32, 1)?,
        (EM_AARCH64, R_AARCH64_CALL26 | R_AARCH64_JUMP26) => {
            old & !0x03FF_FFFF | signed(distance, 26, 2)?
        }
        (EM_AARCH64, R_AARCH64_ADR_PREL_PG_HI21) => {
            let pages = signed((target >> 12) as i64 - (place >> 12) as i64, 21, 0)?;
            old & 0x9F00_001F | (pages & 3) << 29 | (pages >> 2) << 5
        }
        (EM_AARCH64, R_AARCH64_ADD_ABS_LO12_NC) => {
            old & !(0xFFF << 10) | (target as u32 & 0xFFF) << 10
        }
        _ => return Err(format!("relocation {kind} of machine {machine} is not supported").into()),
    };
    field[..4].copy_from_slice(&endian.write_u32(word));
    Ok(())
}

/// A field of `bits` bits, which counts in units of `1 << scale`.
fn signed(value: i64, bits: u32, scale: u32) -> Result<u32> {
    let units = value >> scale;
    match units << scale == value && matches!(units >> (bits - 1), 0 | -1) {
        true => Ok((units & ((1 << bits) - 1)) as u32),
        false => Err(format!("the distance {value} does not fit in {bits} bits").into()),
    }
}
