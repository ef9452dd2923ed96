//! The system calls that work on bare descriptors, or that rustix leaves to the C library.

#![allow(unsafe_code)]

use std::ffi::{CString, c_char, c_int};
use std::mem::MaybeUninit;
use std::os::fd::{AsRawFd, BorrowedFd};
use std::{io, mem, ptr};

fn checked(result: c_int) -> io::Result<c_int> {
    if result == -1 { Err(io::Error::last_os_error()) } else { Ok(result) }
}

/// The descriptor if it is open, and whether a child would inherit it. It must not be kept beyond
/// one command, since only a command closes one.
pub fn descriptor(number: i32) -> Option<(BorrowedFd<'static>, bool)> {
    // SAFETY: any number may be asked about, and it is borrowed only if it is open.
    unsafe {
        let flags = checked(libc::fcntl(number, libc::F_GETFD)).ok()?;
        Some((BorrowedFd::borrow_raw(number), flags & libc::FD_CLOEXEC == 0))
    }
}

/// It must be the program's own, which nothing in the runtime holds.
pub fn close(own: BorrowedFd) -> io::Result<()> {
    // SAFETY: no other owner will close it or use it.
    checked(unsafe { libc::close(own.as_raw_fd()) }).map(drop)
}

/// `target` must be free, a standard stream, or the program's own.
pub fn duplicate_onto(source: BorrowedFd, target: i32) -> io::Result<i32> {
    // SAFETY: no owner in the runtime loses its descriptor.
    checked(unsafe { libc::dup2(source.as_raw_fd(), target) })
}

/// One of `F_GETLK`, `F_SETLK` and `F_SETLKW`, given the type, whence, start and length of a lock.
pub fn lock(
    file: BorrowedFd,
    command: c_int,
    (kind, whence): (c_int, i16),
    range: [i64; 2],
) -> io::Result<libc::flock> {
    // SAFETY: all zeros is a valid `flock`, and the call uses only that one.
    unsafe {
        let mut lock: libc::flock = mem::zeroed();
        (lock.l_type, lock.l_whence, [lock.l_start, lock.l_len]) = (kind as i16, whence, range);
        checked(libc::fcntl(file.as_raw_fd(), command, &raw mut lock)).map(|_| lock)
    }
}

pub fn kill(process: i32, signal: c_int) -> io::Result<c_int> {
    // SAFETY: it touches no memory.
    checked(unsafe { libc::kill(process, signal) })
}

/// The child that has changed, or 0, with its status.
pub fn wait(process: i32, options: c_int) -> io::Result<(i32, c_int)> {
    let mut status = 0;
    // SAFETY: it writes only to `status`.
    checked(unsafe { libc::waitpid(process, &mut status, options) }).map(|child| (child, status))
}

/// The clock ticks since some moment, and those that the process and its children have used.
pub fn times() -> (libc::clock_t, [libc::clock_t; 4]) {
    // SAFETY: all zeros is a valid `tms`, which the call only fills in.
    let (elapsed, used) = unsafe {
        let mut used: libc::tms = mem::zeroed();
        (libc::times(&mut used), used)
    };
    (elapsed, [used.tms_utime, used.tms_stime, used.tms_cutime, used.tms_cstime])
}

/// One of the ways to change the identity of the process. `u32::MAX` leaves a number as it is.
#[derive(Clone, Copy)]
pub enum Identity {
    User(u32),
    Group(u32),
    RealAndEffectiveUser(u32, u32),
    RealAndEffectiveGroup(u32, u32),
}

pub fn assume(identity: Identity) -> io::Result<c_int> {
    // SAFETY: they touch no memory, and the C library applies them to every thread.
    checked(unsafe {
        match identity {
            Identity::User(user) => libc::setuid(user),
            Identity::Group(group) => libc::setgid(group),
            Identity::RealAndEffectiveUser(real, effective) => libc::setreuid(real, effective),
            Identity::RealAndEffectiveGroup(real, effective) => libc::setregid(real, effective),
        }
    })
}

/// What a child does to one of its descriptors before its program starts.
pub enum Remapping {
    Copy { from: i32, to: i32 },
    Close(i32),
}

pub fn spawn(
    path: CString,
    remappings: &[Remapping],
    arguments: &[CString],
    environment: &[CString],
) -> io::Result<i32> {
    let pointers = |strings: &[CString]| -> Vec<*mut c_char> {
        strings.iter().map(|it| it.as_ptr().cast_mut()).chain([ptr::null_mut()]).collect()
    };
    let (arguments, environment) = (pointers(arguments), pointers(environment));
    let (mut actions, mut child) = (MaybeUninit::uninit(), 0);
    let actions = actions.as_mut_ptr();
    let check = |code| if code == 0 { Ok(()) } else { Err(io::Error::from_raw_os_error(code)) };
    // SAFETY: the actions are initialised before they are used, and destroyed after. Both lists end
    // with a null pointer, and their strings outlive the call.
    unsafe {
        check(libc::posix_spawn_file_actions_init(actions))?;
        let planned = remappings.iter().try_for_each(|remapping| {
            check(match *remapping {
                Remapping::Copy { from, to } => {
                    libc::posix_spawn_file_actions_adddup2(actions, from, to)
                }
                Remapping::Close(number) => {
                    libc::posix_spawn_file_actions_addclose(actions, number)
                }
            })
        });
        let (arguments, environment) = (arguments.as_ptr(), environment.as_ptr());
        let started = planned.and_then(|()| {
            check(libc::posix_spawn(
                &mut child,
                path.as_ptr(),
                actions,
                ptr::null(),
                arguments,
                environment,
            ))
        });
        libc::posix_spawn_file_actions_destroy(actions);
        started.map(|()| child)
    }
}
