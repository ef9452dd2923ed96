//! Whole numbers of any length, in limbs of 18 decimal digits.

mod binary;
mod divide;
mod limb;
mod multiply;

use std::cmp::Ordering;
use std::ops::Deref;

use rexx_language::{Error, Result};

use self::limb::{BASE, DIGITS};
use crate::powers::{TEN, count_digits, drop_digits, strip_zeros, write_digits};

/// The least significant limb is first, and the last is not zero. Zero has no limbs.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Natural(Vec<u64>);

impl Deref for Natural {
    type Target = [u64];

    fn deref(&self) -> &[u64] {
        &self.0
    }
}

impl PartialOrd for Natural {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        let by_limbs = || self.iter().rev().cmp(other.iter().rev());
        Some(self.len().cmp(&other.len()).then_with(by_limbs))
    }
}

impl From<u128> for Natural {
    fn from(n: u128) -> Self {
        Self(split(n, &mut [0; 3]).to_vec())
    }
}

/// The limbs of `n`, written in `room`.
#[inline]
pub(crate) fn split(mut n: u128, room: &mut [u64; 3]) -> &[u64] {
    let mut length = 0;
    while n >= BASE.into() {
        let higher = n / u128::from(BASE);
        room[length] = (n - higher * u128::from(BASE)) as u64;
        (n, length) = (higher, length + 1);
    }
    room[length] = n as u64;
    &room[..length + usize::from(n > 0)]
}

/// An empty vector with room for `length` limbs and a carry.
#[inline(always)]
fn allocate(length: usize) -> Result<Vec<u64>> {
    /// So short a request is not refused, and the plain way to ask is quicker.
    const SHORT: usize = 64;
    if length < SHORT {
        return Ok(Vec::with_capacity(length + 1));
    }
    let mut limbs = Vec::new();
    match limbs.try_reserve_exact(length.saturating_add(1)) {
        Ok(()) => Ok(limbs),
        Err(_) => Err(Error::out_of_memory()),
    }
}

fn zeroed(length: usize) -> Result<Vec<u64>> {
    let mut limbs = allocate(length)?;
    limbs.resize(length, 0);
    Ok(limbs)
}

/// A count of digits as whole limbs and digits left over.
fn split_places(places: i64) -> (usize, u32) {
    let limbs = usize::try_from(places / i64::from(DIGITS)).unwrap_or(usize::MAX / 2);
    (limbs, (places % i64::from(DIGITS)) as u32)
}

impl Natural {
    fn trimmed(limbs: Vec<u64>) -> Self {
        let mut natural = Self(limbs);
        natural.trim();
        natural
    }

    fn trim(&mut self) {
        while self.last() == Some(&0) {
            self.0.pop();
        }
    }

    #[inline(always)]
    fn copied(limbs: &[u64]) -> Result<Self> {
        let mut copy = allocate(limbs.len())?;
        copy.extend_from_slice(limbs);
        Ok(Self::trimmed(copy))
    }

    /// Extends it with zeros to at least `length` limbs.
    fn widen(&mut self, length: usize) -> Result<()> {
        let more = length.saturating_sub(self.len());
        (self.0.try_reserve_exact(more)).map_err(|_| Error::out_of_memory())?;
        self.0.resize(self.len() + more, 0);
        Ok(())
    }

    /// From the values of `count` digits, the most significant first.
    pub fn from_numeral(numeral: &crate::Numeral) -> Self {
        let ends = (0..numeral.precision()).step_by(DIGITS as usize);
        Self::trimmed(ends.map(|after| numeral.group(after, DIGITS as usize)).collect())
    }

    /// It has at most 38 digits.
    pub fn to_u128(&self) -> u128 {
        (self.iter().rev()).fold(0, |n, &limb| n * u128::from(BASE) + u128::from(limb))
    }

    /// Fills `out`, which has a byte for each digit.
    pub fn write_digits(&self, out: &mut [u8]) {
        for (chunk, &limb) in out.rchunks_mut(DIGITS as usize).zip(self.iter()) {
            write_digits(limb, chunk);
        }
    }

    /// How many digits it has.
    pub fn precision(&self) -> i64 {
        self.split_last().map_or(0, |(&top, rest)| {
            rest.len() as i64 * i64::from(DIGITS) + i64::from(count_digits(top))
        })
    }

    /// The digit that stands for ten to the power `place`.
    pub fn digit(&self, place: i64) -> u64 {
        let (index, within) = split_places(place);
        (self.get(index)).map_or(0, |&limb| drop_digits(limb, within) % 10)
    }

    pub fn trailing_zeros(&self) -> i64 {
        self.iter().position(|&limb| limb != 0).map_or(0, |index| {
            index as i64 * i64::from(DIGITS) + i64::from(strip_zeros(self[index]).1)
        })
    }

    /// Times ten to the power `places`, without any fraction.
    pub fn scaled(&self, places: i64) -> Result<Self> {
        let (limbs, within) = split_places(places.abs());
        if places <= 0 || self.is_empty() {
            let mut kept = Self::copied(self.get(limbs..).unwrap_or_default())?;
            kept.drop_digits(within.into());
            return Ok(kept);
        }
        let mut scaled = allocate(limbs + self.len() + 1)?;
        scaled.resize(limbs, 0);
        let (stay, factor) = (DIGITS - within, TEN[within as usize]);
        let mut carry = 0;
        scaled.extend(self.iter().map(|&limb| {
            let high = drop_digits(limb, stay);
            let low = limb.wrapping_mul(factor).wrapping_sub(high.wrapping_mul(BASE));
            low + std::mem::replace(&mut carry, high)
        }));
        scaled.push(carry);
        Ok(Self::trimmed(scaled))
    }

    /// Removes its last `places` digits.
    pub fn drop_digits(&mut self, places: i64) {
        let (limbs, within) = split_places(places);
        self.0.drain(..limbs.min(self.len()));
        if within > 0 {
            let (unit, factor) = (TEN[within as usize], TEN[(DIGITS - within) as usize]);
            let mut carry = 0;
            for limb in self.0.iter_mut().rev() {
                let high = drop_digits(*limb, within);
                let low = *limb - high * unit;
                *limb = high + carry * factor;
                carry = low;
            }
            self.trim();
        }
    }

    #[inline(always)]
    pub fn sum(left: &[u64], right: &[u64]) -> Result<Self> {
        let (long, short) = if left.len() < right.len() { (right, left) } else { (left, right) };
        let mut sum = allocate(long.len())?;
        sum.extend_from_slice(long);
        let carry = limb::add(&mut sum, short);
        sum.push(carry.into());
        Ok(Self::trimmed(sum))
    }

    /// Adds `term`, moved up by `offset` limbs.
    pub fn add_at(&mut self, offset: usize, term: &[u64]) -> Result<()> {
        self.widen(offset + term.len())?;
        if limb::add(&mut self.0[offset..], term) {
            self.widen(self.len() + 1)?;
            let top = self.len() - 1;
            self.0[top] = 1;
        }
        self.trim();
        Ok(())
    }

    /// `term` is no greater than `self`.
    pub fn subtract(&mut self, term: &[u64]) {
        limb::subtract(&mut self.0, term);
        self.trim();
    }

    /// Becomes `greater - self`.
    pub fn subtract_from(&mut self, greater: &[u64]) -> Result<()> {
        let lesser = std::mem::replace(self, Self::copied(greater)?);
        self.subtract(&lesser);
        Ok(())
    }
}
