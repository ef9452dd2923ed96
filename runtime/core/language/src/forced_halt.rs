//! Cooperative cancellation of a clause that does not reach its end.
//!
//! A signal handler can do nothing safely but set a flag. Code that may run or wait for long calls
//! [`safepoint`] wherever it holds no stream half changed, and the program ends from there.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

static REQUESTED: AtomicBool = AtomicBool::new(false);
static END: OnceLock<fn() -> !> = OnceLock::new();

/// Names the function that ends the process.
pub fn end_with(end: fn() -> !) {
    END.get_or_init(|| end);
}

/// Says whether it had been requested before. A signal handler may call this.
pub fn request() -> bool {
    REQUESTED.swap(true, Ordering::Relaxed)
}

#[inline]
pub fn is_requested() -> bool {
    REQUESTED.load(Ordering::Relaxed)
}

#[inline]
pub fn safepoint() {
    if is_requested() {
        end();
    }
}

#[cold]
fn end() {
    if let Some(end) = END.get() {
        end();
    }
}
