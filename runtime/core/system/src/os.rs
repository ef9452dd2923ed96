//! The system calls that the standard library lacks.

#![allow(unsafe_code)]

use std::ffi::{OsStr, c_int};
use std::fs::File;
use std::io;
use std::mem::{ManuallyDrop, MaybeUninit};
use std::ops::Deref;
use std::os::fd::{AsRawFd, FromRawFd, RawFd};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::sync::Once;

pub fn path(name: &[u8]) -> &Path {
    Path::new(OsStr::from_bytes(name))
}

/// The system's words for an error, without its number.
pub fn reason(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or(&text).to_owned()
}

pub enum Handle {
    Owned(File),
    Standard(ManuallyDrop<File>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Standard {
    Input = 0,
    Output = 1,
    Error = 2,
}

impl From<Standard> for Handle {
    fn from(standard: Standard) -> Self {
        // SAFETY: the standard descriptors belong to the process, and this one is never closed.
        Self::Standard(ManuallyDrop::new(unsafe { File::from_raw_fd(standard as RawFd) }))
    }
}

impl Deref for Handle {
    type Target = File;

    fn deref(&self) -> &File {
        match self {
            Self::Owned(file) => file,
            Self::Standard(file) => file,
        }
    }
}

pub fn checked(result: c_int) -> io::Result<c_int> {
    if result < 0 { Err(io::Error::last_os_error()) } else { Ok(result) }
}

/// Turns a status flag, such as `O_APPEND`, on or off.
pub fn set_flag(file: &impl AsRawFd, flag: c_int, on: bool) -> io::Result<()> {
    // SAFETY: F_GETFL touches no memory.
    let flags = checked(unsafe { libc::fcntl(file.as_raw_fd(), libc::F_GETFL) })?;
    let flags = if on { flags | flag } else { flags & !flag };
    // SAFETY: nor does F_SETFL.
    checked(unsafe { libc::fcntl(file.as_raw_fd(), libc::F_SETFL, flags) }).map(drop)
}

/// Waits until one of the descriptors is ready for its event, and says which are.
pub fn wait_for<const N: usize>(wanted: [Option<(RawFd, i16)>; N]) -> io::Result<[bool; N]> {
    let mut polled = wanted.map(|wanted| {
        let (fd, events) = wanted.unwrap_or((-1, 0));
        libc::pollfd { fd, events, revents: 0 }
    });
    // SAFETY: the pointer and the count describe `polled`.
    checked(unsafe { libc::poll(polled.as_mut_ptr(), N as libc::nfds_t, -1) })?;
    Ok(polled.map(|entry| entry.revents != 0))
}

/// Lets the process open as many files as the system will allow it. Returns whether that is more.
pub fn raise_file_limit() -> bool {
    let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
    // SAFETY: both calls use only `limit`, which outlives them.
    unsafe {
        libc::getrlimit(libc::RLIMIT_NOFILE, &mut limit) == 0
            && std::mem::replace(&mut limit.rlim_cur, limit.rlim_max) < limit.rlim_max
            && libc::setrlimit(libc::RLIMIT_NOFILE, &limit) == 0
    }
}

/// Whether the user may use a file in a `mode` such as `R_OK`.
pub fn may_access(name: &[u8], mode: c_int) -> bool {
    // SAFETY: the name ends with a NUL and outlives the call.
    std::ffi::CString::new(name).is_ok_and(|name| unsafe { libc::access(name.as_ptr(), mode) } == 0)
}

pub fn local_time(seconds: i64) -> Option<libc::tm> {
    let seconds = seconds as libc::time_t;
    let mut time = MaybeUninit::uninit();
    // SAFETY: the result is null, or points to `time`, which the call has filled.
    unsafe { libc::localtime_r(&seconds, time.as_mut_ptr()).as_ref().copied() }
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

/// The name must not be empty or hold `=`, and neither part may hold a NUL.
pub fn set_variable(name: &[u8], value: &[u8]) {
    // SAFETY: a program has one thread. The manual tells a host with more of this hazard.
    unsafe { std::env::set_var(OsStr::from_bytes(name), OsStr::from_bytes(value)) }
}
