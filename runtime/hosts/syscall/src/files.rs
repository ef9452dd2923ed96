//! The commands on files and folders that are named by their paths.

use std::fs::{self, File};
use std::io::{self, Write};
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::os::unix::fs::OpenOptionsExt;
use std::path::Path;

use rexx_builtins::Caller;
use rexx_host_common::native;
use rexx_system::folder;
use rexx_value::Value;
use rustix::fs::{Access, AtFlags, CWD, FileType, Mode, Timespec, Timestamps, UTIME_NOW};
use rustix::io::Errno;

use crate::errors::{Fault, Returned};
use crate::parameters::{Parameters, done};
use crate::predefined::{F_OK, R_OK, W_OK, X_OK};
use crate::status;

pub fn access(call: &mut Parameters) -> Returned {
    let flags: i64 = call.number(1)?;
    if flags & !(F_OK | R_OK | W_OK | X_OK) != 0 {
        return Err(Errno::INVAL.into());
    }
    let rights = [(R_OK, Access::READ_OK), (W_OK, Access::WRITE_OK), (X_OK, Access::EXEC_OK)];
    let wanted = rights.into_iter().filter(|(bit, _)| flags & bit != 0).map(|(_, right)| right);
    done(rustix::fs::access(call.path(0), wanted.collect()))
}

pub fn chdir(call: &mut Parameters) -> Returned {
    call.machine.streams().anchor();
    done(folder::change(&call.path(0)))
}

pub fn getcwd(call: &mut Parameters) -> Returned {
    call.give_text(0, std::env::current_dir()?.as_os_str().as_bytes())
}

/// The mode, and three parameters after it that may turn on set-user, set-group and sticky.
pub fn full_mode(call: &Parameters) -> Returned<Mode> {
    let mut mode = call.mode(1)?;
    for (index, bit) in [(2, Mode::SUID), (3, Mode::SGID), (4, Mode::SVTX)] {
        if call.optional::<u8>(index)?.is_some_and(|on| on != 0) {
            mode |= bit;
        }
    }
    Ok(mode)
}

/// A user or a group. -1 leaves it as it is.
pub fn owner(call: &Parameters, index: usize) -> Returned<Option<u32>> {
    match call.number::<i64>(index)? {
        -1 => Ok(None),
        _ => call.number(index).map(Some),
    }
}

pub fn mkfifo(call: &mut Parameters) -> Returned {
    done(rustix::fs::mknodat(CWD, call.path(0), FileType::Fifo, call.mode(1)?, 0))
}

/// With `.` and `..` first, and the rest in order.
pub fn names_in(folder: &Path) -> io::Result<Vec<Vec<u8>>> {
    let entries = folder.read_dir()?.map(|entry| Ok(entry?.file_name().into_vec()));
    let mut names = entries.collect::<io::Result<Vec<_>>>()?;
    names.sort();
    Ok([vec![b".".to_vec(), b"..".to_vec()], names].concat())
}

/// A second stem gets the status of each file, as `stem.n.field`.
pub fn readdir(call: &mut Parameters) -> Returned {
    let (folder, statuses) = (call.path(0), call.has(2).then(|| call.stem(2)).transpose()?);
    let names = names_in(&folder)?;
    for (stem, (number, name)) in statuses.iter().cycle().zip((1..).zip(&names)) {
        // A file may go before it is looked at.
        let Ok(file) = folder.join(rexx_system::path(name)).symlink_metadata() else { continue };
        for (field, value) in (1..).zip(status::fields(&file)) {
            call.set_nested(stem, [number, field], value)?;
        }
    }
    let names = names.iter().map(|name| call.string(name)).collect::<Returned<Vec<_>>>()?;
    call.give_all(1, names)
}

pub fn readfile(call: &mut Parameters) -> Returned {
    let text = fs::read(call.path(0))?;
    let lines = native::lines(&text).map(|line| call.string(line)).collect::<Returned<Vec<_>>>()?;
    call.give_all(1, lines)
}

pub fn writefile(call: &mut Parameters) -> Returned {
    let (mode, mut text) = (call.mode(1)?.as_raw_mode(), Vec::new());
    call.texts(2)?.iter().for_each(|line| text.extend(line.iter().chain(b"\n")));
    let appends = call.optional::<u8>(3)?.is_some_and(|flag| flag != 0);
    let mut options = File::options();
    options.write(true).create(true).append(appends).truncate(!appends).mode(mode);
    done(options.open(call.path(0))?.write_all(&text))
}

pub fn readlink(call: &mut Parameters) -> Returned {
    call.give_text(1, call.path(0).read_link()?.as_os_str().as_bytes())
}

pub fn realpath(call: &mut Parameters) -> Returned {
    call.give_text(1, call.path(0).canonicalize()?.as_os_str().as_bytes())
}

pub fn trunc(call: &mut Parameters) -> Returned {
    let length = call.number(1)?;
    done(
        File::options()
            .write(true)
            .custom_flags(libc::O_NONBLOCK)
            .open(call.path(0))?
            .set_len(length),
    )
}

/// For a folder, z/OS gives the error that POSIX names.
pub fn unlink(call: &mut Parameters) -> Returned {
    done(
        rustix::fs::unlink(call.path(0))
            .map_err(|it| if it == Errno::ISDIR { Errno::PERM } else { it }),
    )
}

/// Gives the old mask, in the same form.
pub fn umask(call: &mut Parameters) -> Returned {
    let old = rustix::process::umask(call.mode(0)?);
    Ok(format!("{:03o}", old.as_raw_mode()).as_str().into())
}

/// Without the times of access and of change, both are now.
pub fn utime(call: &mut Parameters) -> Returned {
    if call.has(1) != call.has(2) {
        return Err(Fault::WrongCount);
    }
    let time = |index| {
        let given = call.optional(index)?.map(|tv_sec| Timespec { tv_sec, tv_nsec: 0 });
        Returned::Ok(given.unwrap_or(Timespec { tv_sec: 0, tv_nsec: UTIME_NOW }))
    };
    let times = Timestamps { last_access: time(1)?, last_modification: time(2)? };
    rustix::fs::utimensat(CWD, call.path(0), &times, AtFlags::empty())?;
    Ok(Value::ZERO)
}
