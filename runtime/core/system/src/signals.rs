//! Signal dispositions and masks, which belong to the C library.

#![allow(unsafe_code)]

use std::ffi::c_int;
use std::sync::atomic::{AtomicI32, Ordering};
use std::sync::{Mutex, Once, PoisonError};
use std::{mem, ptr};

fn action(signal: c_int) -> libc::sigaction {
    // SAFETY: all zeros is a valid `sigaction`, and the call only fills it in.
    unsafe {
        let mut action = mem::zeroed();
        libc::sigaction(signal, ptr::null(), &mut action);
        action
    }
}

pub fn is_ignored(signal: c_int) -> bool {
    action(signal).sa_sigaction == libc::SIG_IGN
}

/// Makes a write to a closed pipe fail, where it would end the process with its files unflushed.
pub fn survive_closed_pipes() {
    // A child would inherit an ignored signal, but it does not inherit a handler.
    extern "C" fn carry_on(_: c_int) {}
    static INSTALLED: Once = Once::new();
    INSTALLED.call_once(|| {
        // SAFETY: the handler does nothing.
        unsafe {
            libc::signal(libc::SIGPIPE, carry_on as extern "C" fn(c_int) as libc::sighandler_t)
        };
    });
}

/// Ends the process as a closed pipe ends other programs, which a shell does not remark on.
pub fn die_of_closed_pipe() -> ! {
    // SAFETY: neither call touches memory.
    unsafe {
        libc::signal(libc::SIGPIPE, libc::SIG_DFL);
        libc::raise(libc::SIGPIPE);
    }
    std::process::exit(128 + libc::SIGPIPE)
}

/// Runs `work`, which waits for a child. While SIGCHLD is ignored the kernel discards the status
/// of every child, so the signal is not ignored meanwhile.
pub fn keeping_child_status<T>(work: impl FnOnce() -> T) -> T {
    /// How many threads are waiting, and the action to restore when none is.
    static WAITING: Mutex<(usize, Option<libc::sigaction>)> = Mutex::new((0, None));
    let waiting = || WAITING.lock().unwrap_or_else(PoisonError::into_inner);
    // SAFETY: each action is the process's own, or that with the default for its handler.
    let set = |action| unsafe { libc::sigaction(libc::SIGCHLD, &action, ptr::null_mut()) };
    {
        let (count, saved) = &mut *waiting();
        *count += 1;
        let mut action = action(libc::SIGCHLD);
        let is_ignored = action.sa_sigaction == libc::SIG_IGN;
        if is_ignored || action.sa_flags & libc::SA_NOCLDWAIT != 0 {
            *saved = Some(action);
            action.sa_flags &= !libc::SA_NOCLDWAIT;
            if is_ignored {
                action.sa_sigaction = libc::SIG_DFL;
            }
            set(action);
        }
    }
    let result = work();
    let (count, saved) = &mut *waiting();
    *count -= 1;
    if let Some(action) = saved.take_if(|_| *count == 0) {
        set(action);
    }
    result
}

/// Holds one signal back from this thread meanwhile, or else all of them.
pub fn with_signals_blocked<T>(only: Option<c_int>, work: impl FnOnce(&libc::sigset_t) -> T) -> T {
    // SAFETY: all zeros is the empty set, and the calls touch only the two sets.
    unsafe {
        let (mut blocked, mut before) = mem::zeroed();
        match only {
            Some(signal) => libc::sigaddset(&mut blocked, signal),
            None => libc::sigfillset(&mut blocked),
        };
        libc::pthread_sigmask(libc::SIG_BLOCK, &blocked, &mut before);
        let result = work(&blocked);
        libc::pthread_sigmask(libc::SIG_SETMASK, &before, ptr::null_mut());
        result
    }
}

static LAST_CAUGHT: AtomicI32 = AtomicI32::new(0);

/// A signal handler may call this.
pub fn note_caught(signal: i32) {
    LAST_CAUGHT.store(signal, Ordering::Relaxed);
}

/// The name of the signal that has asked for HALT, or the null string if none has.
pub fn take_caught() -> &'static str {
    match LAST_CAUGHT.swap(0, Ordering::Relaxed) {
        libc::SIGHUP => "SIGHUP",
        libc::SIGINT => "SIGINT",
        libc::SIGTERM => "SIGTERM",
        _ => "",
    }
}
