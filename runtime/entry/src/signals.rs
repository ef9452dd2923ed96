//! The signals that an executable catches.
//!
//! A handler may have interrupted the allocator or a stream, so it uses neither. It sets atomic
//! flags, or writes a fixed message and leaves.

use std::ffi::c_int;
use std::sync::atomic::{AtomicI64, Ordering};

use rexx_language::{ErrorCode, forced_halt};
use rexx_machine::Interrupt;
use rexx_system::signals::is_ignored;

use crate::start;

/// Some senders signal twice at once, so a second signal counts only after this many milliseconds.
const PATIENCE: i64 = 1000;
/// The seconds that a forced halt has in which to reach a safepoint and write out the files.
const GRACE: u32 = 2;
const TOO_LONG: &str = "the clause did not end";

pub fn catch_halt() {
    forced_halt::end_with(|| start::give_up(ErrorCode::Interrupted, &TOO_LONG));
    catch(libc::SIGINT, halt);
    catch(libc::SIGTERM, halt);
    // Under `nohup` the program is meant to outlive its terminal.
    if !is_ignored(libc::SIGHUP) {
        catch(libc::SIGHUP, halt);
    }
}

/// Rust aborts when a request for memory is refused to code that has no way to fail.
pub fn catch_abort() {
    rexx_embed::divert_abort(|| start::give_up(ErrorCode::StorageExhausted, &start::NO_MEMORY));
    // For a program that its user has linked without `--wrap=abort`.
    extern "C" fn aborted(_: c_int) {
        leave(ErrorCode::StorageExhausted, start::NO_MEMORY);
    }
    catch(libc::SIGABRT, aborted);
}

/// Without `SA_RESTART`, the signal also ends a wait for input.
fn catch(signal: c_int, handler: extern "C" fn(c_int)) {
    // SAFETY: each handler calls only functions that are async-signal-safe.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        action.sa_sigaction = handler as usize;
        libc::sigaction(signal, &action, std::ptr::null_mut());
    }
}

/// HALT waits for the end of the clause. A second signal ends a clause that is taking too long.
extern "C" fn halt(signal: c_int) {
    extern "C" fn grace_has_ended(_: c_int) {
        leave(ErrorCode::Interrupted, TOO_LONG);
    }
    static ASKED_AT: AtomicI64 = AtomicI64::new(0);
    rexx_system::signals::note_caught(signal);
    if !start::interrupt(Interrupt::Halt) {
        ASKED_AT.store(milliseconds(), Ordering::Relaxed);
    } else if milliseconds() - ASKED_AT.load(Ordering::Relaxed) >= PATIENCE
        && !forced_halt::request()
    {
        catch(libc::SIGALRM, grace_has_ended);
        // SAFETY: it only sets a timer.
        unsafe { libc::alarm(GRACE) };
    }
}

fn leave(code: ErrorCode, reason: &str) -> ! {
    start::last_words(code, &reason);
    // SAFETY: it has no preconditions.
    unsafe { libc::_exit(code.number().wrapping_neg().into()) }
}

/// Not through rustix, whose first reading of a clock is not async-signal-safe.
fn milliseconds() -> i64 {
    let mut now = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: it writes only to `now`.
    unsafe { libc::clock_gettime(libc::CLOCK_MONOTONIC, &mut now) };
    now.tv_sec * 1000 + now.tv_nsec / 1_000_000
}
