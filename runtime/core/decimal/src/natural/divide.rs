//! Division: by a reciprocal for one limb, by Knuth's algorithm D for a few, and by the recursion
//! of Burnikel and Ziegler for many.

use rexx_language::{Result, forced_halt};

use super::limb::{self, BASE, Divisor, Factor};
use super::{Natural, zeroed};

/// The limbs, in both divisor and quotient, from which recursion pays.
const RECURSIVE: usize = 24;

impl Natural {
    /// The quotient and remainder. `divisor` is not zero.
    pub fn div_rem(mut self, divisor: &Self) -> Result<(Self, Self)> {
        if let [limb] = **divisor {
            let residue = self.divide_by_limb(limb);
            return Ok((self, u128::from(residue).into()));
        }
        // Estimates from leading limbs are close once the divisor's is half the base or more.
        let scale = BASE / (divisor[divisor.len() - 1] + 1);
        let divisor = Self::product(divisor, &[scale])?;
        let (quotient, mut residue) = divide(self.times_limb(scale)?, &divisor)?;
        residue.divide_by_limb(scale);
        Ok((quotient, residue))
    }

    /// Returns the remainder.
    pub(super) fn divide_by_limb(&mut self, limb: u64) -> u64 {
        let residue = Divisor::new(limb).divide_row(&mut self.0);
        self.trim();
        residue
    }

    /// Removes and returns the limbs from `index` up.
    fn split_off(&mut self, index: usize) -> Result<Self> {
        let high = Self::copied(self.get(index..).unwrap_or_default())?;
        self.0.truncate(index);
        self.trim();
        Ok(high)
    }
}

fn divide(mut dividend: Natural, divisor: &[u64]) -> Result<(Natural, Natural)> {
    let Some(length) = dividend.len().checked_sub(divisor.len()) else {
        return Ok((Natural::default(), dividend));
    };
    if length.min(divisor.len()) < RECURSIVE {
        return by_limbs(dividend, divisor);
    }
    forced_halt::safepoint();
    if length + 1 >= divisor.len() {
        // A long quotient is found one half at a time.
        let half = length / 2;
        let (high, residue) = divide(dividend.split_off(half)?, divisor)?;
        dividend.add_at(half, &residue)?;
        let (mut quotient, residue) = divide(dividend, divisor)?;
        quotient.add_at(half, &high)?;
        return Ok((quotient, residue));
    }
    // A short one hardly depends on the divisor's low limbs: leave them out, then correct it.
    let ignored = divisor.len() - length - 1;
    let (low, high) = divisor.split_at(ignored);
    let (mut quotient, residue) = divide(dividend.split_off(ignored)?, high)?;
    dividend.add_at(ignored, &residue)?;
    let owed = Natural::product(&quotient, low)?;
    while dividend < owed {
        quotient.subtract(&[1]);
        dividend.add_at(0, divisor)?;
    }
    dividend.subtract(&owed);
    Ok((quotient, dividend))
}

fn by_limbs(mut dividend: Natural, divisor: &[u64]) -> Result<(Natural, Natural)> {
    let width = divisor.len();
    let mut quotient = zeroed(dividend.len() - width + 1)?;
    dividend.widen(dividend.len() + 1)?;
    let leading = Divisor::new(divisor[width - 1]);
    let join = |high: u64, low: u64| u128::from(high) * u128::from(BASE) + u128::from(low);
    for (index, limb) in quotient.iter_mut().enumerate().rev() {
        let (row, above) = dividend.0[index..].split_at_mut(width);
        let top = std::mem::take(&mut above[0]);
        let (mut guess, mut rest) = leading.div_rem(join(top, row[width - 1]));
        while guess >= BASE
            || u128::from(guess) * u128::from(divisor[width - 2]) > join(rest, row[width - 2])
        {
            guess -= 1;
            rest += divisor[width - 1];
        }
        if Factor::new(guess).subtract_multiple(row, divisor) > top {
            guess -= 1;
            limb::add(row, divisor);
        }
        *limb = guess;
    }
    dividend.trim();
    Ok((Natural::trimmed(quotient), dividend))
}
