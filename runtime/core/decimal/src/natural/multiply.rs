//! Multiplication: by columns for short factors, and by Karatsuba's method for long ones.

use rexx_language::{Result, forced_halt};

use super::limb::{BASE, Divisor, Factor};
use super::{Natural, zeroed};

/// The limbs in the shorter factor from which splitting pays. A column of up to 340 products fits
/// in a `u128`.
const KARATSUBA: usize = 96;

impl Natural {
    #[inline(always)]
    pub fn product(left: &[u64], right: &[u64]) -> Result<Self> {
        let (long, short) = if left.len() < right.len() { (right, left) } else { (left, right) };
        match *short {
            [] => Ok(Self::default()),
            [limb] => Self::copied(long)?.times_limb(limb),
            _ if short.len() < KARATSUBA => by_columns(long, short),
            _ => by_halves(long, short),
        }
    }

    #[inline(always)]
    pub(super) fn times_limb(mut self, limb: u64) -> Result<Self> {
        if limb != 1 {
            let carry = Factor::new(limb).multiply_row(&mut self.0);
            if carry > 0 {
                self.add_at(self.len(), &[carry])?;
            }
        }
        Ok(self)
    }
}

#[inline(never)]
fn by_columns(long: &[u64], short: &[u64]) -> Result<Natural> {
    let mut product = zeroed(long.len() + short.len())?;
    let mut sum = 0;
    for (column, limb) in product.iter_mut().enumerate() {
        let rising = &short[(column + 1).saturating_sub(long.len())..];
        let falling = long[..long.len().min(column + 1)].iter().rev();
        for (&left, &right) in rising.iter().zip(falling) {
            sum += u128::from(left) * u128::from(right);
        }
        let top = (sum >> 64) as u64;
        let rest = (u128::from(top % BASE) << 64) | u128::from(sum as u64);
        let carry;
        (carry, *limb) = Divisor::BASE.div_rem(rest);
        sum = (u128::from(top / BASE) << 64) | u128::from(carry);
    }
    Ok(Natural::trimmed(product))
}

#[inline(never)]
fn by_halves(long: &[u64], short: &[u64]) -> Result<Natural> {
    forced_halt::safepoint();
    let half = long.len().div_ceil(2);
    let (long_low, long_high) = long.split_at(half);
    if short.len() <= half {
        let mut product = Natural::product(long_low, short)?;
        product.add_at(half, &Natural::product(long_high, short)?)?;
        return Ok(product);
    }
    let (short_low, short_high) = short.split_at(half);
    let mut product = Natural::product(long_low, short_low)?;
    let high = Natural::product(long_high, short_high)?;
    let sums = (Natural::sum(long_low, long_high)?, Natural::sum(short_low, short_high)?);
    let mut middle = Natural::product(&sums.0, &sums.1)?;
    middle.subtract(&product);
    middle.subtract(&high);
    product.add_at(2 * half, &high)?;
    product.add_at(half, &middle)?;
    Ok(product)
}
