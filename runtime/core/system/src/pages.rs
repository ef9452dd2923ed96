//! Address space straight from the kernel, for stacks and reserves.

#![allow(unsafe_code)]

const SMALLEST_STACK: usize = 4 << 20;
/// What may be used between two checks of the stack, as by the parser on the deepest expression.
pub const STACK_MARGIN: usize = 2 << 20;

/// It is set aside so that a program which has used up the rest can still be told so.
pub const RESERVE: usize = 8 << 20;
/// A larger request is not served from the reserve, since its caller can report a failure.
pub const LARGEST_SMALL: usize = 1 << 20;

/// Fresh pages that get memory only when they are used.
pub fn map(size: usize) -> Option<*mut u8> {
    let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS | libc::MAP_NORESERVE | libc::MAP_STACK;
    // SAFETY: a new anonymous mapping disturbs nothing.
    let block = unsafe {
        libc::mmap(std::ptr::null_mut(), size, libc::PROT_READ | libc::PROT_WRITE, flags, -1, 0)
    };
    (block != libc::MAP_FAILED).then_some(block.cast())
}

/// The start and size of a new stack. Under a limit on address space, it takes a quarter of that.
pub fn map_stack(most: usize) -> Option<(*mut u8, usize)> {
    let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: 0 };
    // SAFETY: it writes only to `limit`.
    unsafe { libc::getrlimit(libc::RLIMIT_AS, &mut limit) };
    let wanted =
        (limit.rlim_cur as usize / 4).clamp(SMALLEST_STACK, most) / SMALLEST_STACK * SMALLEST_STACK;
    [wanted, SMALLEST_STACK].into_iter().find_map(|size| Some((map(size)?, size)))
}
