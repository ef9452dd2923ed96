//! The system calls that the standard library lacks.

#![allow(unsafe_code)]

use std::ffi::OsStr;
use std::fs::File;
use std::io;
use std::mem::{ManuallyDrop, MaybeUninit};
use std::ops::Deref;
use std::os::fd::{AsFd, AsRawFd, BorrowedFd, FromRawFd, IntoRawFd, RawFd};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::MetadataExt;
use std::path::Path;

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::fs::{OFlags, fcntl_getfl, fcntl_setfl};
use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};

use crate::files::FileKey;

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

impl Handle {
    pub fn key(&self) -> Option<FileKey> {
        FileKey::of(&self.metadata().ok()?)
    }
}

/// Placeholders for the standard descriptors that are closed, so that no data file gets their
/// numbers. Each is open the wrong way round, so using it fails as it would have.
pub struct HeldDescriptors([Option<(File, u64)>; 3]);

impl HeldDescriptors {
    pub fn hold() -> Self {
        let all = [Standard::Input, Standard::Output, Standard::Error];
        let handles = all.map(Handle::from);
        let mut polled = handles.each_ref().map(|it| PollFd::new(&**it, PollFlags::empty()));
        while poll(&mut polled, Some(&Timespec::default())) == Err(rustix::io::Errno::INTR) {}
        Self(all.map(|standard| {
            if !polled[standard as usize].revents().contains(PollFlags::NVAL) {
                return None;
            }
            // A new descriptor is the lowest that is free.
            let is_input = standard == Standard::Input;
            let file = File::options().read(!is_input).write(is_input).open("/dev/null").ok()?;
            let device = file.metadata().ok()?.rdev();
            (file.as_raw_fd() <= Standard::Error as RawFd).then_some((file, device))
        }))
    }
}

impl Drop for HeldDescriptors {
    fn drop(&mut self) {
        for (file, device) in self.0.iter_mut().filter_map(Option::take) {
            // C code may have put a file of its own there.
            if !file.metadata().is_ok_and(|now| now.rdev() == device) {
                let _ = file.into_raw_fd();
            }
        }
    }
}

/// Turns a status flag, such as `APPEND`, on or off.
pub fn set_flag(file: impl AsFd, flag: OFlags, on: bool) -> io::Result<()> {
    let mut flags = fcntl_getfl(&file)?;
    flags.set(flag, on);
    Ok(fcntl_setfl(file, flags)?)
}

/// Waits until one of the descriptors is ready for its event, and says which are.
pub fn wait_for<const N: usize>(
    wanted: [Option<(BorrowedFd, PollFlags)>; N],
) -> io::Result<[bool; N]> {
    let present = wanted.iter().flatten();
    let mut polled = Vec::from_iter(present.map(|(file, event)| PollFd::new(file, *event)));
    poll(&mut polled, None)?;
    let mut ready = polled.iter().map(|entry| !entry.revents().is_empty());
    Ok(wanted.map(|wanted| wanted.is_some() && ready.next() == Some(true)))
}

/// Lets the process open as many files as the system will allow it. Returns whether that is more.
pub fn raise_file_limit() -> bool {
    let Rlimit { current, maximum } = getrlimit(Resource::Nofile);
    current != maximum && setrlimit(Resource::Nofile, Rlimit { current: maximum, maximum }).is_ok()
}

pub fn local_time(seconds: i64) -> Option<libc::tm> {
    let seconds = seconds as libc::time_t;
    let mut time = MaybeUninit::uninit();
    // SAFETY: the result is null, or points to `time`, which the call has filled.
    unsafe { libc::localtime_r(&seconds, time.as_mut_ptr()).as_ref().copied() }
}

/// The name must not be empty or hold `=`, and neither part may hold a NUL.
pub fn set_variable(name: &[u8], value: &[u8]) {
    // SAFETY: a program has one thread. The manual tells a host with more of this hazard.
    unsafe { std::env::set_var(OsStr::from_bytes(name), OsStr::from_bytes(value)) };
    if name == b"TZ" {
        unsafe extern "C" {
            safe fn tzset();
        }
        // `localtime_r` reads the variable only once.
        tzset();
    }
}

/// The name must be one that [`set_variable`] takes.
pub fn remove_variable(name: &[u8]) {
    // SAFETY: as for `set_variable`.
    unsafe { std::env::remove_var(OsStr::from_bytes(name)) };
}

/// Gives 0 in the child, and its number in the parent. A library cannot, since its host may have
/// other threads.
pub fn fork() -> io::Result<i32> {
    if crate::sharing::is_guest() {
        return Err(io::ErrorKind::Unsupported.into());
    }
    // SAFETY: an executable has one thread, so the child has all of its state.
    match unsafe { libc::fork() } {
        -1 => Err(io::Error::last_os_error()),
        process => Ok(process),
    }
}
