//! Arithmetic on single limbs, and on rows of them.

use crate::powers::{TEN, high_product};

/// One digit fewer than a word could hold, which leaves room to put off carries.
pub const DIGITS: u32 = 18;
pub const BASE: u64 = TEN[DIGITS as usize];

/// A divisor with its reciprocal, after Möller and Granlund, "Improved division by invariant
/// integers".
#[derive(Clone, Copy)]
pub struct Divisor {
    normalised: u64,
    reciprocal: u64,
    shift: u32,
}

impl Divisor {
    pub const BASE: Self = Self::new(BASE);

    pub const fn new(divisor: u64) -> Self {
        let shift = divisor.leading_zeros();
        let normalised = divisor << shift;
        Self { normalised, reciprocal: (u128::MAX / normalised as u128) as u64, shift }
    }

    /// The quotient must fit in a word.
    #[inline(always)]
    pub fn div_rem(self, n: u128) -> (u64, u64) {
        let (quotient, residue) = self.div_rem_shifted(n << self.shift);
        (quotient, residue >> self.shift)
    }

    #[inline(always)]
    fn div_rem_shifted(self, n: u128) -> (u64, u64) {
        let estimate = ((n >> 64) * u128::from(self.reciprocal)).wrapping_add(n);
        let mut quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let mut residue = (n as u64).wrapping_sub(quotient.wrapping_mul(self.normalised));
        let over = residue > estimate as u64;
        quotient = quotient.wrapping_sub(over.into());
        residue = residue.wrapping_add(self.normalised & u64::from(over).wrapping_neg());
        if residue >= self.normalised {
            return self.corrected(quotient, residue);
        }
        (quotient, residue)
    }

    #[cold]
    fn corrected(self, quotient: u64, residue: u64) -> (u64, u64) {
        (quotient + 1, residue - self.normalised)
    }

    /// Divides `row` in place, and returns the remainder.
    pub fn divide_row(self, row: &mut [u64]) -> u64 {
        let mut residue = 0;
        for limb in row.iter_mut().rev() {
            let n = u128::from(residue) * u128::from(BASE) + (u128::from(*limb) << self.shift);
            (*limb, residue) = self.div_rem_shifted(n);
        }
        residue >> self.shift
    }
}

/// A limb to multiply by, with its ratio to the base, so that products split without a division.
#[derive(Clone, Copy)]
pub struct Factor {
    value: u64,
    ratio: u64,
}

impl Factor {
    pub fn new(value: u64) -> Self {
        let ratio = Divisor::BASE.div_rem(u128::from(value) << 64).0;
        Self { value, ratio }
    }

    /// The high and low limbs of the product.
    #[inline(always)]
    fn times(self, limb: u64) -> (u64, u64) {
        let high = high_product(self.ratio, limb);
        let low = (self.value.wrapping_mul(limb)).wrapping_sub(high.wrapping_mul(BASE));
        let (low, carry) = reduce(low);
        (high + carry, low)
    }

    /// Multiplies `row` in place, and returns the limb carried out.
    pub fn multiply_row(self, row: &mut [u64]) -> u64 {
        let mut carry = 0;
        for limb in row {
            let (high, low) = self.times(*limb);
            (*limb, carry) = reduce(low + carry);
            carry += high;
        }
        carry
    }

    /// Takes this multiple of `term` from `row`, which is as long, and returns what it borrowed.
    pub fn subtract_multiple(self, row: &mut [u64], term: &[u64]) -> u64 {
        let (mut carry, mut borrow) = (0, 0);
        for (limb, &term) in row.iter_mut().zip(term) {
            let (high, low) = self.times(term);
            let (low, over) = reduce(low + carry);
            carry = high + over;
            (*limb, borrow) = difference(*limb, low + borrow);
        }
        carry + borrow
    }
}

/// Splits a number below twice the base into a limb and a carry.
#[inline(always)]
fn reduce(n: u64) -> (u64, u64) {
    (n.min(n.wrapping_sub(BASE)), u64::from(n >= BASE))
}

/// A limb and a borrow.
#[inline(always)]
fn difference(left: u64, right: u64) -> (u64, u64) {
    let n = left.wrapping_sub(right);
    (n.min(n.wrapping_add(BASE)), n >> 63)
}

/// Adds `term` to `row`, which is no shorter, and says whether a carry came out.
pub fn add(row: &mut [u64], term: &[u64]) -> bool {
    ripple(row, term, |limb, term| reduce(limb + term))
}

/// Takes `term` from `row`, which is no shorter, and says whether it had to borrow.
pub fn subtract(row: &mut [u64], term: &[u64]) -> bool {
    ripple(row, term, difference)
}

#[inline(always)]
fn ripple(row: &mut [u64], term: &[u64], step: impl Fn(u64, u64) -> (u64, u64)) -> bool {
    let (low, high) = row.split_at_mut(term.len());
    let mut carry = 0;
    for (limb, &term) in low.iter_mut().zip(term) {
        (*limb, carry) = step(*limb, term + carry);
    }
    for limb in high {
        if carry == 0 {
            break;
        }
        (*limb, carry) = step(*limb, carry);
    }
    carry != 0
}
