//! How a program behaves when it shares its process with C code.

#![allow(unsafe_code)]

use std::fs::File;
use std::io::{self, Read, Write};
use std::mem;
use std::os::fd::AsRawFd;
use std::sync::OnceLock;

use crate::signals;

unsafe extern "C" {
    static stdin: *mut libc::FILE;
    static stdout: *mut libc::FILE;
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// The process is the program's, but C functions use its standard streams too.
    Owner,
    /// The program is in a library. Signals, limits and the end of the process are its host's.
    Guest,
}

/// The code is reached through pointers, so that it is linked only into programs that share.
struct Sharing {
    role: Role,
    read: fn(&mut [u8]) -> io::Result<usize>,
    write: fn(&File, &[u8]) -> io::Result<usize>,
    flush: fn() -> io::Result<()>,
}

static SHARING: OnceLock<Sharing> = OnceLock::new();

/// From now on, standard input and output go through C's streams, which keeps them in order.
pub fn begin(role: Role) {
    SHARING.get_or_init(|| Sharing {
        role,
        read: read_c_line,
        write: write_beside_c,
        flush: flush_c_output,
    });
}

pub(crate) fn has_begun() -> bool {
    SHARING.get().is_some()
}

pub fn is_guest() -> bool {
    SHARING.get().is_some_and(|sharing| sharing.role == Role::Guest)
}

/// Writes out what C's standard output holds, if it is in use.
pub fn flush() -> io::Result<()> {
    SHARING.get().map_or(Ok(()), |sharing| (sharing.flush)())
}

pub(crate) fn read(mut file: &File, buffer: &mut [u8]) -> io::Result<usize> {
    match SHARING.get() {
        Some(sharing) if file.as_raw_fd() == libc::STDIN_FILENO => (sharing.read)(buffer),
        _ => file.read(buffer),
    }
}

/// A closed pipe is an error, not a signal.
pub fn write(mut file: &File, bytes: &[u8]) -> io::Result<usize> {
    if let Some(sharing) = SHARING.get() {
        return (sharing.write)(file, bytes);
    }
    signals::survive_closed_pipes();
    file.write(bytes)
}

fn flush_c_output() -> io::Result<()> {
    // SAFETY: the C library keeps the stream valid.
    if unsafe { libc::fflush(stdout) } == 0 { Ok(()) } else { Err(io::Error::last_os_error()) }
}

/// No more than a line, since the rest may be for the C code.
fn read_c_line(buffer: &mut [u8]) -> io::Result<usize> {
    let _ = flush_c_output();
    let mut length = 0;
    // SAFETY: the C library keeps the stream valid.
    unsafe {
        libc::clearerr(stdin);
        while length < buffer.len() && !buffer[..length].ends_with(b"\n") {
            let Ok(byte) = u8::try_from(libc::fgetc(stdin)) else { break };
            buffer[length] = byte;
            length += 1;
        }
        if length == 0 && libc::ferror(stdin) != 0 {
            return Err(io::Error::last_os_error());
        }
        // If the input is a file, this moves its descriptor back to where the stream is.
        libc::fflush(stdin);
    }
    Ok(length)
}

fn write_beside_c(mut file: &File, bytes: &[u8]) -> io::Result<usize> {
    if !is_guest() {
        signals::survive_closed_pipes();
    }
    if file.as_raw_fd() == libc::STDOUT_FILENO {
        // SAFETY: the pointer and the length describe `bytes`.
        return match unsafe { libc::fwrite(bytes.as_ptr().cast(), 1, bytes.len(), stdout) } {
            0 => Err(io::Error::last_os_error()),
            written => Ok(written),
        };
    }
    let _ = flush_c_output();
    signals::with_signals_blocked(Some(libc::SIGPIPE), |blocked| {
        file.write(bytes).inspect_err(|error| {
            if error.kind() == io::ErrorKind::BrokenPipe {
                // SAFETY: all zeros is a wait of no time. It takes the signal that the write raised.
                unsafe { libc::sigtimedwait(blocked, std::ptr::null_mut(), &mem::zeroed()) };
            }
        })
    })
}
