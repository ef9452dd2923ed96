//! Powers of ten: counting digits, and dividing without a divide instruction.

/// Ten to the power of the index.
pub const TEN: [u64; 20] = {
    let mut table = [1; 20];
    let mut index = 1;
    while index < table.len() {
        table[index] = table[index - 1] * 10;
        index += 1;
    }
    table
};

pub(crate) const WIDE_TEN: [u128; 39] = {
    let mut table = [1; 39];
    let mut index = 1;
    while index < table.len() {
        table[index] = table[index - 1] * 10;
        index += 1;
    }
    table
};

/// For each power of ten, the multiplier and shift of Granlund and Montgomery for 63-bit dividends.
const RECIPROCALS: [(u64, u32); 19] = {
    let mut table = [(0, 0); 19];
    let mut index = 0;
    while index < table.len() {
        let shift = u64::BITS - (TEN[index] - 1).leading_zeros();
        let multiplier = (1u128 << (63 + shift)).div_ceil(TEN[index] as u128);
        table[index] = (multiplier as u64, shift);
        index += 1;
    }
    table
};

/// By the place of a number's top bit: the least it takes to have one more digit, and the digits
/// that it has otherwise.
const LENGTHS: [(u64, u32); 64] = {
    let mut table = [(1, 0); 64];
    let mut bit = 1;
    while bit < table.len() {
        let digits = (1_u64 << bit).ilog10() + 1;
        table[bit] = (TEN[digits as usize], digits);
        bit += 1;
    }
    table
};

/// How many digits `n` has. Zero has none.
#[inline(always)]
pub fn count_digits(n: u64) -> u32 {
    let (next_power, digits) = LENGTHS[(n | 1).ilog2() as usize];
    digits + u32::from(n >= next_power)
}

#[inline]
pub(crate) fn count_wide_digits(n: u128) -> u32 {
    // 1233 / 4096 is just below the logarithm of 2.
    let estimate = (((n | 1).ilog2() + 1) * 1233) >> 12;
    estimate + u32::from(n >= WIDE_TEN[estimate as usize])
}

/// `n`, which is below 2⁶³, without its last `places` digits, which are at most 18.
#[inline(always)]
pub fn drop_digits(n: u64, places: u32) -> u64 {
    let (multiplier, shift) = RECIPROCALS[places as usize];
    high_product(n << 1, multiplier) >> shift
}

/// The size of an exact sum without its last `excess` digits, rounded as REXX's addition has it.
///
/// The rules cut the smaller term after the guard digit. That changes nothing if the terms have
/// like signs, and otherwise rounds the guard digit up.
#[inline(always)]
pub fn round_sum(size: u64, excess: u32, unlike_signs: bool) -> u64 {
    const BIASES: [[u64; 2]; 19] = {
        let mut table = [[0; 2]; 19];
        let mut excess = 1;
        while excess < table.len() {
            let guard = TEN[excess - 1];
            table[excess] = [5 * guard, 5 * guard + (guard - 1)];
            excess += 1;
        }
        table
    };
    drop_digits(size + BIASES[excess as usize][usize::from(unlike_signs)], excess)
}

/// `n`, which is not zero, without its trailing zeros, and how many those were.
#[inline(always)]
pub fn strip_zeros(mut n: u64) -> (u64, u32) {
    /// Five times this is one, modulo 2⁶⁴.
    const FIFTH: u64 = 0xCCCC_CCCC_CCCC_CCCD;
    let mut zeros = 0;
    if n % 10 == 0 {
        for step in [16, 8, 4, 2, 1] {
            // This is the quotient if the division is exact, and too large to be one if not.
            let quotient = n.wrapping_mul(FIFTH.wrapping_pow(step)).rotate_right(step);
            let exact = quotient <= u64::MAX / TEN[step as usize];
            n = if exact { quotient } else { n };
            zeros += step * u32::from(exact);
        }
    }
    (n, zeros)
}

#[inline(always)]
pub(crate) fn high_product(a: u64, b: u64) -> u64 {
    ((u128::from(a) * u128::from(b)) >> 64) as u64
}

pub const EIGHT_DIGITS: u64 = TEN[8];

/// The digits of a number below 10^8, with leading zeros, the first lowest.
/// Each step splits every lane of the word in two at once.
#[inline]
pub const fn eight_digits(number: u64) -> u64 {
    let fours = (number / 10_000) | (number % 10_000) << 32;
    let hundreds = (fours * 10_486) >> 20 & 0x7F_0000_007F;
    let pairs = hundreds | (fours - hundreds * 100) << 16;
    let tens = (pairs * 103) >> 10 & 0x000F_000F_000F_000F;
    tens | (pairs - tens * 10) << 8 | 0x3030_3030_3030_3030
}

/// Fills `out` with the last digits of `n`, and with zeros where `n` has too few.
#[inline]
pub fn write_digits(mut n: u64, out: &mut [u8]) {
    let mut groups = out.rchunks_exact_mut(8);
    for group in &mut groups {
        group.copy_from_slice(&eight_digits(n % EIGHT_DIGITS).to_le_bytes());
        n /= EIGHT_DIGITS;
    }
    for digit in groups.into_remainder().iter_mut().rev() {
        *digit = b'0' + (n % 10) as u8;
        n /= 10;
    }
}
