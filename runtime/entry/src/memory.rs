//! Turns exhausted memory into a REXX error.
//!
//! A large request is simply refused, and its caller reports error 5. A small one has no way to
//! fail, so it is served from a reserve, and the program gets error 5 at its next poll.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicBool, AtomicPtr, AtomicUsize, Ordering};

use rexx_language::ErrorCode;
use rexx_machine::Interrupt;
use rexx_system::pages::{LARGEST_SMALL, RESERVE, map, unmap};
use rustix::mm::{Advice, madvise};

use rexx_value::pool;

use crate::{signals, start};

static RESERVED: AtomicPtr<u8> = AtomicPtr::new(std::ptr::null_mut());

/// In a library, the heap is the host's to tune and the process is the host's to end.
static OWNS_PROCESS: AtomicBool = AtomicBool::new(false);

/// How many bytes have been asked of the system, whether or not they have gone back.
static REQUESTED: AtomicUsize = AtomicUsize::new(0);

/// For an executable. The reserve is never touched, so it costs no memory.
pub fn take_charge() {
    OWNS_PROCESS.store(true, Ordering::Relaxed);
    if !is_being_checked() {
        // SAFETY: [`Allocator`] is the global allocator.
        unsafe { pool::claim() };
    }
    if let Some(block) = map(RESERVE) {
        RESERVED.store(block, Ordering::Relaxed);
    }
}

/// A memory checker needs to see every block come and go.
fn is_being_checked() -> bool {
    std::env::var_os("REXX_MALLOC").is_some_and(|setting| setting == "system")
}

/// The end of the process frees a large heap far sooner than dropping each value would.
pub fn is_worth_freeing() -> bool {
    const SMALL_HEAP: usize = 2 << 20;
    REQUESTED.load(Ordering::Relaxed) <= SMALL_HEAP || is_being_checked()
}

#[inline]
fn or_from_reserve(size: usize, request: impl Fn() -> *mut u8) -> *mut u8 {
    let owns_process = OWNS_PROCESS.load(Ordering::Relaxed);
    if owns_process {
        // A count that is lost to another thread does no harm.
        REQUESTED.store(REQUESTED.load(Ordering::Relaxed).saturating_add(size), Ordering::Relaxed);
    }
    let block = request();
    match block.is_null() {
        true if size <= LARGEST_SMALL => return use_reserve(&request),
        true if owns_process => signals::catch_abort(),
        _ => {}
    }
    block
}

#[cold]
fn use_reserve(request: &dyn Fn() -> *mut u8) -> *mut u8 {
    let reserved = RESERVED.swap(std::ptr::null_mut(), Ordering::Relaxed);
    if !reserved.is_null() {
        // SAFETY: it is the mapping that `take_charge` made, which nothing uses.
        unsafe { unmap(reserved, RESERVE) };
    }
    start::interrupt(Interrupt::LowMemory);
    let block = request();
    if block.is_null() && OWNS_PROCESS.load(Ordering::Relaxed) {
        start::give_up(ErrorCode::StorageExhausted, &start::NO_MEMORY);
    }
    block
}

/// A page fault costs more than filling the page, so a heap that is large grows in huge pages.
#[inline]
fn follow_heap() {
    const LARGE: usize = 16 << 20;
    const HUGE_PAGE: usize = 2 << 20;
    static FIRST_END: AtomicUsize = AtomicUsize::new(0);
    static LAST_END: AtomicUsize = AtomicUsize::new(0);
    // SAFETY: with 0, it only tells where the heap ends.
    let end = unsafe { libc::sbrk(0) }.addr();
    let last = LAST_END.load(Ordering::Relaxed);
    if end == last {
        return;
    }
    LAST_END.store(end, Ordering::Relaxed);
    if last == 0 {
        FIRST_END.store(end, Ordering::Relaxed);
    }
    let start = FIRST_END.load(Ordering::Relaxed).next_multiple_of(HUGE_PAGE);
    if end > last && end.saturating_sub(start) >= LARGE {
        // SAFETY: both only advise, and the range is within the heap.
        unsafe {
            libc::mallopt(libc::M_TOP_PAD, (LARGE / 2) as libc::c_int);
            let _ = madvise(start as *mut _, end - start, Advice::LinuxHugepage);
        }
    }
}

struct Allocator;

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

// SAFETY: every block comes from the system's allocator with the rounded layout, and goes back so.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        #[cold]
        #[inline(never)]
        fn fresh(layout: Layout) -> *mut u8 {
            if OWNS_PROCESS.load(Ordering::Relaxed) {
                follow_heap();
            }
            // SAFETY: the size is not zero, by the caller's contract.
            or_from_reserve(layout.size(), || unsafe { System.alloc(pool::rounded(layout)) })
        }
        pool::take(layout).unwrap_or_else(|| fresh(layout))
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        if let Some(block) = pool::take(layout) {
            // SAFETY: the block is at least this large.
            unsafe { block.write_bytes(0, layout.size()) };
            return block;
        }
        // SAFETY: the caller's contract is the same.
        or_from_reserve(layout.size(), || unsafe { System.alloc_zeroed(pool::rounded(layout)) })
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        let pooled = Layout::from_size_align(size, layout.align()).ok().and_then(pool::take);
        if let Some(moved) = pooled {
            // SAFETY: the two blocks are apart, each has this many bytes, and the old one is ours.
            unsafe {
                moved.copy_from_nonoverlapping(block, size.min(layout.size()));
                self.dealloc(block, layout);
            }
            return moved;
        }
        // SAFETY: the caller's contract is the same, and a failure leaves the block as it was.
        or_from_reserve(size, || unsafe {
            let wanted = pool::rounded(Layout::from_size_align_unchecked(size, layout.align()));
            System.realloc(block, pool::rounded(layout), wanted.size())
        })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller gives the block up.
        unsafe {
            if !pool::keep(block, layout) {
                System.dealloc(block, pool::rounded(layout));
            }
        }
    }
}
