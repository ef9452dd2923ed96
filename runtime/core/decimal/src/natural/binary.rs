//! Conversion to and from base 256, most significant byte first.

use rexx_language::{Error, Result};

use super::Natural;

/// As many bytes as always fit in a limb.
const CHUNK: usize = 7;
const CHUNK_BASE: u64 = 1 << (8 * CHUNK);
/// Up to this many bytes are converted a chunk at a time, and more by halves.
const DIRECT: usize = 64 * CHUNK;

impl Natural {
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        join(bytes, &weights(bytes.len())?)
    }

    /// It may have leading zeros.
    pub fn into_bytes(self) -> Result<Vec<u8>> {
        // A limb is less than 60 bits.
        let length = (self.len() * 15).div_ceil(2);
        let mut bytes = Vec::new();
        (bytes.try_reserve_exact(length)).map_err(|_| Error::out_of_memory())?;
        bytes.resize(length, 0);
        split(self, &mut bytes, &weights(length)?)?;
        Ok(bytes)
    }
}

/// 256 to the power of `DIRECT`, of twice that, and so on while the power is below `length`.
fn weights(length: usize) -> Result<Vec<Natural>> {
    let mut weights: Vec<Natural> = Vec::new();
    while DIRECT << weights.len() < length {
        weights.push(match weights.last() {
            Some(last) => Natural::product(last, last)?,
            None => {
                (0..DIRECT / CHUNK).try_fold(Natural::from(1), |n, _| n.times_limb(CHUNK_BASE))?
            }
        });
    }
    Ok(weights)
}

fn join(bytes: &[u8], weights: &[Natural]) -> Result<Natural> {
    let Some((weight, lesser)) = weights.split_last() else {
        let mut sum = Natural::default();
        for chunk in bytes.rchunks(CHUNK).rev() {
            let limb = chunk.iter().fold(0, |n, &byte| (n << 8) | u64::from(byte));
            sum = sum.times_limb(CHUNK_BASE)?;
            sum.add_at(0, &[limb])?;
        }
        return Ok(sum);
    };
    let (high, low) = bytes.split_at(bytes.len().saturating_sub(DIRECT << lesser.len()));
    let mut sum = Natural::product(&join(high, lesser)?, weight)?;
    sum.add_at(0, &join(low, lesser)?)?;
    Ok(sum)
}

fn split(mut n: Natural, out: &mut [u8], weights: &[Natural]) -> Result<()> {
    let Some((weight, lesser)) = weights.split_last() else {
        for chunk in out.rchunks_mut(CHUNK) {
            let bytes = n.divide_by_limb(CHUNK_BASE).to_be_bytes();
            chunk.copy_from_slice(&bytes[bytes.len() - chunk.len()..]);
        }
        return Ok(());
    };
    let (high, low) = out.split_at_mut(out.len().saturating_sub(DIRECT << lesser.len()));
    let (quotient, residue) = n.div_rem(weight)?;
    split(quotient, high, lesser)?;
    split(residue, low, lesser)
}
