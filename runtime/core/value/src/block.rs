//! SIMD blocks: sixteen bytes, tested at once into a bit mask.

use rexx_language::Blanks;

pub const BLOCK: usize = 16;

/// A bit for each byte of a block, the first lowest.
pub type Mask = u32;
pub const ALL: Mask = (1 << BLOCK) - 1;

#[derive(Clone, Copy)]
pub struct Block(pub [u8; BLOCK]);

/// The first `count` bytes, or all of them.
#[inline(always)]
pub fn first(count: usize) -> Mask {
    (1 << count.min(BLOCK)) - 1
}

/// The same as a byte of ones for each.
#[inline(always)]
pub fn first_bytes(count: usize) -> [u8; BLOCK] {
    static WINDOWS: [[u8; BLOCK]; 2] = [[u8::MAX; BLOCK], [0; BLOCK]];
    *WINDOWS.as_flattened()[BLOCK - count.min(BLOCK)..].first_chunk().expect("a block is left")
}

impl Block {
    /// The first byte is the lowest. It is put together in a vector register, so that one store
    /// writes it, and a load of the whole block need not wait for two.
    #[inline(always)]
    pub fn of(bytes: u128) -> Self {
        #[cfg(target_arch = "x86_64")]
        #[allow(unsafe_code)]
        // SAFETY: every such processor has SSE2, and a vector is sixteen plain bytes.
        unsafe {
            let mut vector = std::arch::x86_64::_mm_set_epi64x((bytes >> 64) as i64, bytes as i64);
            std::arch::asm!("/* {0} */", inout(xmm_reg) vector, options(nomem, nostack, pure, preserves_flags));
            Self(std::mem::transmute::<std::arch::x86_64::__m128i, [u8; BLOCK]>(vector))
        }
        #[cfg(not(target_arch = "x86_64"))]
        Self(bytes.to_le_bytes())
    }

    /// The bytes that are `wanted`.
    #[inline(always)]
    pub fn matches(self, wanted: u8) -> Mask {
        self.select(|byte| byte == wanted)
    }

    #[inline(always)]
    pub fn blanks(self, blanks: impl Blanks) -> Mask {
        match blanks.has_controls() {
            false => self.matches(b' '),
            true => {
                self.select(|byte| (byte == b' ') | (byte.wrapping_sub(b'\t') <= b'\r' - b'\t'))
            }
        }
    }

    /// The bytes that `other` has too, in the same places.
    #[inline(always)]
    pub fn same_as(self, other: Self) -> Mask {
        gather(std::array::from_fn(|at| if self.0[at] == other.0[at] { u8::MAX } else { 0 }))
    }

    /// The bytes that pass a test, which should be simple enough for vector instructions.
    #[inline(always)]
    pub fn select(self, test: impl Fn(u8) -> bool) -> Mask {
        gather(self.0.map(|byte| if test(byte) { u8::MAX } else { 0 }))
    }
}

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
#[inline(always)]
fn gather(flags: [u8; BLOCK]) -> Mask {
    use std::arch::x86_64::{_mm_loadu_si128, _mm_movemask_epi8};
    // SAFETY: every such processor has SSE2, and the load is of the array's size.
    unsafe { _mm_movemask_epi8(_mm_loadu_si128(flags.as_ptr().cast())) as Mask }
}

#[cfg(not(target_arch = "x86_64"))]
use gather_by_multiplying as gather;

#[cfg(any(test, not(target_arch = "x86_64")))]
#[inline(always)]
fn gather_by_multiplying(flags: [u8; BLOCK]) -> Mask {
    let half =
        |flags: u64| ((flags & 0x8040_2010_0804_0201).wrapping_mul(u64::MAX / 255) >> 56) as Mask;
    let flags = u128::from_le_bytes(flags);
    half(flags as u64) | half((flags >> 64) as u64) << 8
}

#[test]
fn every_mask_is_gathered() {
    for mask in 0..=ALL {
        let flags = std::array::from_fn(|index| if mask >> index & 1 == 1 { u8::MAX } else { 0 });
        assert_eq!((gather(flags), gather_by_multiplying(flags)), (mask, mask));
    }
}
