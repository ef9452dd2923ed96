//! Segregated free lists. Most strings die young, so small freed blocks wait here for the next request of their size.
//!
//! The pool belongs to one thread at a time, and any other goes to `malloc`. That
//! costs one comparison, where thread-local storage would cost a call.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::ptr::{self, NonNull};
use std::sync::atomic::{AtomicUsize, Ordering};

/// Also the alignment of every block, as `malloc` gives it.
const GRAIN: usize = 16;
const LARGEST_KEPT: usize = 512;
const KEPT_PER_SIZE: usize = 1024;

/// Each free block starts with the address of the next.
struct FreeList {
    first: Cell<*mut u8>,
    length: Cell<usize>,
}

struct Pool {
    owner: AtomicUsize,
    lists: [FreeList; LARGEST_KEPT / GRAIN + 1],
}

// SAFETY: only the owner touches the lists.
unsafe impl Sync for Pool {}

static POOL: Pool = Pool {
    owner: AtomicUsize::new(0),
    lists: [const { FreeList { first: Cell::new(ptr::null_mut()), length: Cell::new(0) } };
        LARGEST_KEPT / GRAIN + 1],
};

/// A number that no other living thread has, and that is not 0.
#[inline(always)]
fn this_thread() -> usize {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: the ABI keeps a thread's control block here, and that starts with its own address.
    unsafe {
        let block;
        std::arch::asm!("mov {}, fs:0", out(reg) block, options(nostack, nomem, pure, preserves_flags));
        block
    }
    #[cfg(not(target_arch = "x86_64"))]
    // SAFETY: it has no preconditions.
    unsafe {
        libc::pthread_self() as usize
    }
}

/// Gives the pool to this thread, unless it has an owner.
///
/// # Safety
/// The global allocator takes each block from [`System`] with its [`rounded`] layout.
pub unsafe fn claim() {
    let _ = POOL.owner.compare_exchange(0, this_thread(), Ordering::Acquire, Ordering::Relaxed);
}

/// Claims the pool, or else empties it and gives it up. It says whether this thread had it.
///
/// # Safety
/// As for [`claim`].
pub unsafe fn lend(wanted: bool) -> bool {
    let had_it = POOL.owner.load(Ordering::Relaxed) == this_thread();
    if wanted {
        // SAFETY: the contract is the same.
        unsafe { claim() };
    } else if had_it {
        for layout in (GRAIN..=LARGEST_KEPT)
            .step_by(GRAIN)
            .flat_map(|size| Layout::from_size_align(size, GRAIN))
        {
            while let Some(block) = take(layout) {
                // SAFETY: it came from the system with this layout, and is free.
                unsafe { System.dealloc(block, layout) };
            }
        }
        POOL.owner.store(0, Ordering::Release);
    }
    had_it
}

/// What to ask of the system, so that the block can later serve any request of its class.
#[inline(always)]
pub fn rounded(layout: Layout) -> Layout {
    layout.align_to(GRAIN).map_or(layout, |aligned| aligned.pad_to_align())
}

#[inline(always)]
fn with_list<T>(layout: Layout, work: impl FnOnce(&FreeList) -> Option<T>) -> Option<T> {
    if layout.align() > GRAIN || POOL.owner.load(Ordering::Relaxed) != this_thread() {
        return None;
    }
    work(POOL.lists.get(layout.size().div_ceil(GRAIN))?)
}

#[inline(always)]
pub fn take(layout: Layout) -> Option<*mut u8> {
    with_list(layout, |list| {
        let block = NonNull::new(list.first.get())?;
        // SAFETY: `keep` wrote the link, and nothing else refers to a free block.
        list.first.set(unsafe { block.cast::<*mut u8>().read() });
        list.length.set(list.length.get() - 1);
        Some(block.as_ptr())
    })
}

/// Says whether it has kept the block.
///
/// # Safety
/// The block has the [`rounded`] layout, and is free.
#[inline(always)]
pub unsafe fn keep(block: *mut u8, layout: Layout) -> bool {
    let kept = with_list(layout, |list| {
        (list.length.get() < KEPT_PER_SIZE).then(|| {
            // SAFETY: the block is ours now, and is large and aligned enough for an address.
            unsafe { block.cast::<*mut u8>().write(list.first.replace(block)) };
            list.length.set(list.length.get() + 1);
        })
    });
    kept.is_some()
}
