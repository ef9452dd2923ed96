//! Keeps a panic, or memory that has run out, from ending the host.
//!
//! Compiled code cannot be unwound, so both end in `abort`. A library is linked with
//! `--wrap=abort`, which sends its own calls here, and they jump back to the exported function that
//! the host called. No frame of the host's lies between. What the abandoned frames held is lost.

use std::cell::Cell;
use std::ffi::c_void;
use std::io::Write;
use std::ptr;
use std::sync::OnceLock;

use rexx_language::ErrorCode;

// See `landing.c`.
unsafe extern "C" {
    fn rexx_with_landing(
        landing: *mut *mut c_void,
        work: unsafe extern "C" fn(*mut c_void),
        data: *mut c_void,
    ) -> bool;
    fn rexx_land(landing: *mut c_void) -> !;
}

thread_local! {
    static LANDING: Cell<*mut c_void> = const { Cell::new(ptr::null_mut()) };
    static PANICKED: Cell<bool> = const { Cell::new(false) };
}

static LAST_RESORT: OnceLock<fn() -> !> = OnceLock::new();

/// Has an executable call `end` in place of `abort`.
pub fn divert_abort(end: fn() -> !) {
    LAST_RESORT.get_or_init(|| end);
}

pub fn catch_panics() {
    std::panic::set_hook(Box::new(|panic| {
        PANICKED.set(true);
        let code = ErrorCode::InternalFailure;
        let text = code.text(Default::default());
        let _ = writeln!(std::io::stderr(), "Error {}: {text}: {panic}", code.number());
    }));
}

/// The result of `work`, or else error 5 or 49.
pub fn attempt<T>(work: impl FnOnce() -> T) -> Result<T, ErrorCode> {
    let (mut work, mut result) = (Some(work), None);
    let finished = land_here(&mut || result = work.take().map(|work| work()));
    result.filter(|_| finished).ok_or_else(|| match PANICKED.take() {
        true => ErrorCode::InternalFailure,
        false => ErrorCode::StorageExhausted,
    })
}

/// Every exported function does its work in here.
pub fn guard<T>(failed: T, work: impl FnOnce() -> T) -> T {
    attempt(work).unwrap_or(failed)
}

/// Passes on a failure that [`attempt`] has caught, now that the C frames have returned.
pub fn abandon(code: ErrorCode) -> ! {
    PANICKED.set(code == ErrorCode::InternalFailure);
    __wrap_abort()
}

/// Says whether `work` returned.
fn land_here(mut work: &mut dyn FnMut()) -> bool {
    unsafe extern "C" fn call(work: *mut c_void) {
        // SAFETY: it is the address that is passed below.
        unsafe { (*work.cast::<&mut dyn FnMut()>())() }
    }
    LANDING.with(|landing| {
        let outer = landing.get();
        // SAFETY: both addresses outlive the call, and the landing is withdrawn after it.
        let returned = unsafe { rexx_with_landing(landing.as_ptr(), call, (&raw mut work).cast()) };
        landing.set(outer);
        returned
    })
}

#[unsafe(no_mangle)]
extern "C" fn __wrap_abort() -> ! {
    let landing = LANDING.get();
    if !landing.is_null() {
        // SAFETY: a landing is set only while the frame that filled it is active.
        unsafe { rexx_land(landing) }
    }
    if let Some(end) = LAST_RESORT.get() {
        end();
    }
    // SAFETY: neither has preconditions.
    unsafe {
        libc::raise(libc::SIGABRT);
        libc::_exit(128 + libc::SIGABRT)
    }
}
