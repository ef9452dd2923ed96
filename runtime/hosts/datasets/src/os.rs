//! The system calls that the standard library lacks.

#![allow(unsafe_code)]

use std::ffi::{CString, OsString, c_int};
use std::fs::File;
use std::io;
use std::os::fd::{AsRawFd, FromRawFd, RawFd};
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::path::{Path, PathBuf};

use rustix::fs::{self, Access, AtFlags, XattrFlags};

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn checked(result: c_int) -> io::Result<()> {
    if result < 0 { Err(io::Error::last_os_error()) } else { Ok(()) }
}

pub fn check_writable(path: &Path) -> io::Result<()> {
    Ok(fs::access(path, Access::WRITE_OK)?)
}

pub const OPEN_FILES: &str = "/proc/self/fd";

/// Names a file that was opened with `O_TMPFILE`.
pub fn link(file: &File, path: &Path) -> io::Result<()> {
    let from = format!("{OPEN_FILES}/{}", file.as_raw_fd());
    Ok(fs::linkat(fs::CWD, from, fs::CWD, path, AtFlags::SYMLINK_FOLLOW)?)
}

/// Gives `new` the access control list and the other extended attributes of `old`.
pub fn copy_extended_attributes(old: &Path, new: &File) -> io::Result<()> {
    const ACL: &[u8] = b"system.posix_acl_access";
    /// The kernel's limit, for a value and for the list of names.
    const LONGEST: usize = 64 << 10;
    // The new file may have inherited a list from its folder.
    let _ = fs::fremovexattr(new, ACL);
    if fs::listxattr_query(old).unwrap_or(0) == 0 {
        return Ok(());
    }
    let (mut names, mut value) = (vec![0_u8; LONGEST], vec![0_u8; LONGEST]);
    let length = fs::listxattr(old, &mut names[..])?;
    let mut names: Vec<_> = names[..length].split(|&byte| byte == 0).collect();
    // These vouch for the old contents.
    names.retain(|&it| {
        !matches!(it, b"" | b"security.ima" | b"security.evm" | b"security.capability")
    });
    // The list goes last, since it may take away the right to set the others.
    names.sort_by_key(|&name| name == ACL);
    for name in names {
        let copied = fs::getxattr(old, name, &mut value[..])
            .and_then(|length| fs::fsetxattr(new, name, &value[..length], XattrFlags::empty()));
        // Without its list, the file would be open to the wrong users. Others may need privileges.
        if name == ACL {
            copied?;
        }
    }
    Ok(())
}

const PRIVATE_FOLDER: &str = "rexx-temporary-";

pub fn is_in_private_folder(path: &Path) -> bool {
    path.iter().rev().skip(1).take(2).any(|it| it.as_bytes().starts_with(PRIVATE_FOLDER.as_bytes()))
}

/// Makes a folder that only this user can enter.
pub fn private_folder(parent: &Path) -> io::Result<PathBuf> {
    let template = parent.join(format!("{PRIVATE_FOLDER}XXXXXX"));
    let mut name = CString::new(template.into_os_string().into_vec())?.into_bytes_with_nul();
    // SAFETY: the name ends with a NUL, and the call changes only the six letters before that.
    if unsafe { libc::mkdtemp(name.as_mut_ptr().cast()) }.is_null() {
        return Err(io::Error::last_os_error());
    }
    name.pop();
    Ok(OsString::from_vec(name).into())
}

/// A file of our own for a descriptor that the parent has left open. Our children get neither.
pub fn inherited_file(descriptor: RawFd) -> Option<File> {
    // SAFETY: neither call touches memory, and the copy is a new descriptor that nothing else owns.
    unsafe {
        libc::fcntl(descriptor, libc::F_SETFD, libc::FD_CLOEXEC);
        let copy = libc::fcntl(descriptor, libc::F_DUPFD_CLOEXEC, 3);
        (copy >= 0).then(|| File::from_raw_fd(copy))
    }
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
