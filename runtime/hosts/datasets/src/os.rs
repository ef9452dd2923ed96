//! The system calls that the standard library lacks.

#![allow(unsafe_code)]

use std::ffi::{CString, OsString, c_int};
use std::fs::File;
use std::io;
use std::os::fd::AsRawFd;
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::path::{Path, PathBuf};

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn checked(result: c_int) -> io::Result<()> {
    if result < 0 { Err(io::Error::last_os_error()) } else { Ok(()) }
}

fn c_path(path: &Path) -> io::Result<CString> {
    Ok(CString::new(path.as_os_str().as_bytes())?)
}

pub fn check_writable(path: &Path) -> io::Result<()> {
    let path = c_path(path)?;
    // SAFETY: the name ends with a NUL and outlives the call.
    checked(unsafe { libc::access(path.as_ptr(), libc::W_OK) })
}

pub const OPEN_FILES: &str = "/proc/self/fd";

/// Names a file that was opened with `O_TMPFILE`.
pub fn link(file: &File, path: &Path) -> io::Result<()> {
    let from = CString::new(format!("{OPEN_FILES}/{}", file.as_raw_fd()))?;
    let (to, here) = (c_path(path)?, libc::AT_FDCWD);
    // SAFETY: both names end with a NUL and outlive the call.
    checked(unsafe {
        libc::linkat(here, from.as_ptr(), here, to.as_ptr(), libc::AT_SYMLINK_FOLLOW)
    })
}

/// Makes a folder that only this user can enter.
pub fn private_folder() -> io::Result<PathBuf> {
    let mut name = c_path(&std::env::temp_dir().join("rexx-XXXXXX"))?.into_bytes_with_nul();
    // SAFETY: the name ends with a NUL, and the call changes only the six letters before that.
    if unsafe { libc::mkdtemp(name.as_mut_ptr().cast()) }.is_null() {
        return Err(io::Error::last_os_error());
    }
    name.pop();
    Ok(OsString::from_vec(name).into())
}

/// Takes or gives up a read lock on one byte. It belongs to the open file, not to the process.
pub fn mark(file: &File, byte: i64, on: bool) -> io::Result<()> {
    lock(file, libc::F_OFD_SETLK, if on { libc::F_RDLCK } else { libc::F_UNLCK }, byte).map(drop)
}

pub fn is_marked_by_another(file: &File, byte: i64) -> io::Result<bool> {
    Ok(lock(file, libc::F_OFD_GETLK, libc::F_WRLCK, byte)? != libc::F_UNLCK)
}

fn lock(file: &File, request: c_int, kind: c_int, byte: i64) -> io::Result<c_int> {
    // SAFETY: all zeros is a valid `flock`.
    let mut range: libc::flock = unsafe { std::mem::zeroed() };
    (range.l_type, range.l_start, range.l_len) = (kind as _, byte as _, 1);
    // SAFETY: these requests use only `range`.
    checked(unsafe { libc::fcntl(file.as_raw_fd(), request, &mut range) })?;
    Ok(range.l_type.into())
}
