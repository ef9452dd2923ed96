//! The commands on file descriptors. Their numbers are the process's own, so children inherit them.

use std::ffi::c_int;
use std::fs::File;
use std::os::fd::{AsFd, AsRawFd, IntoRawFd, OwnedFd};
use std::os::unix::ffi::OsStrExt;

use rexx_host_common::native;
use rexx_language::Error;
use rexx_system::sharing;
use rexx_value::Value;
use rustix::fs::{self, Mode, OFlags, SeekFrom};
use rustix::io::{self, Errno, FdFlags};

use crate::errors::{Fault, Returned};
use crate::parameters::{Parameters, done, whole};
use crate::predefined::*;
use crate::{files, kernel};

const FLAGS: [(i64, OFlags); 7] = [
    (O_NONBLOCK, OFlags::NONBLOCK),
    (O_APPEND, OFlags::APPEND),
    (O_TRUNC, OFlags::TRUNC),
    (O_NOCTTY, OFlags::NOCTTY),
    (O_EXCL, OFlags::EXCL),
    (O_CREAT, OFlags::CREATE),
    (O_SYNC, OFlags::SYNC),
];
const ACCESS: [(i64, OFlags); 3] =
    [(O_WRONLY, OFlags::WRONLY), (O_RDONLY, OFlags::RDONLY), (O_RDWR, OFlags::RDWR)];
const LAST_STANDARD: i32 = 2;

fn native_flags(flags: i64) -> OFlags {
    FLAGS.into_iter().filter(|(bit, _)| flags & bit != 0).map(|(_, native)| native).collect()
}

/// The program owns it from now on.
fn handed_over(descriptor: OwnedFd) -> Value {
    whole(descriptor.into_raw_fd())
}

pub fn open(call: &mut Parameters) -> Returned {
    let flags: i64 = call.number(1)?;
    let mode = if call.has(2) { call.mode(2)? } else { Mode::empty() };
    let (_, access) = ACCESS.into_iter().find(|it| it.0 == flags & O_RDWR).ok_or(Errno::INVAL)?;
    // Linux would empty the file.
    if flags & O_RDWR == O_RDONLY && flags & O_TRUNC != 0 {
        return Err(Errno::INVAL.into());
    }
    Ok(handed_over(fs::open(call.path(0), access | native_flags(flags), mode)?))
}

pub fn creat(call: &mut Parameters) -> Returned {
    let flags = OFlags::WRONLY | OFlags::CREATE | OFlags::TRUNC;
    Ok(handed_over(fs::open(call.path(0), flags, call.mode(1)?)?))
}

/// A standard stream goes to `/dev/null` instead, so that no file of the runtime gets its number.
fn release(call: &Parameters, number: i32) -> Returned {
    let descriptor = call.own_descriptor(number)?;
    forget(call, number);
    if number > LAST_STANDARD {
        return done(kernel::close(descriptor));
    }
    let nowhere = File::options().read(true).write(true).open("/dev/null")?;
    done(kernel::duplicate_onto(nowhere.as_fd(), number))
}

fn forget(call: &Parameters, number: i32) {
    call.host.marked.borrow_mut().retain(|&it| it != number);
    call.host.open_folders.borrow_mut().retain(|it| it.0 != number);
}

pub fn close(call: &mut Parameters) -> Returned {
    release(call, call.number(0)?)
}

/// Those that the program may use.
pub fn all_own(call: &Parameters) -> Vec<i32> {
    let entries = std::fs::read_dir("/proc/self/fd").into_iter().flatten().flatten();
    let mut numbers =
        Vec::from_iter(entries.filter_map(|it| it.file_name().to_str()?.parse().ok()));
    numbers.retain(|&number| call.own_descriptor(number).is_ok());
    numbers
}

/// The end of the range may be -1, for all.
pub fn close_range(call: &mut Parameters) -> Returned {
    let range =
        call.number(0)?..=Some(call.number(1)?).filter(|&last| last != -1).unwrap_or(i32::MAX);
    done(
        all_own(call)
            .into_iter()
            .filter(|it| range.contains(it))
            .try_for_each(|it| release(call, it).map(drop)),
    )
}

/// The copy has the lowest number that is free, from the second parameter on.
pub fn dup(call: &mut Parameters) -> Returned {
    let copy = io::fcntl_dupfd_cloexec(call.descriptor(0)?, call.optional(1)?.unwrap_or(0))?;
    io::fcntl_setfd(&copy, FdFlags::empty())?;
    Ok(handed_over(copy))
}

pub fn dup2(call: &mut Parameters) -> Returned {
    let (source, target) = (call.descriptor(0)?, call.number(1)?);
    if kernel::descriptor(target).is_some() && call.own_descriptor(target).is_err() {
        return Err(Errno::BUSY.into());
    }
    if source.as_raw_fd() != target {
        forget(call, target);
    }
    Ok(whole(kernel::duplicate_onto(source, target)?))
}

pub fn pipe(call: &mut Parameters) -> Returned {
    call.stem(0)?;
    let (reading, writing) = rustix::pipe::pipe()?;
    call.give_all(0, [reading, writing].map(handed_over))
}

pub fn read(call: &mut Parameters) -> Returned {
    /// A read may always give less than was asked for.
    const LONGEST: usize = 1 << 30;
    let (length, mut bytes) = (call.number::<usize>(2)?.min(LONGEST), Vec::new());
    call.variable(1)?;
    bytes.try_reserve_exact(length).map_err(|_| Error::out_of_memory())?;
    let (filled, _) = io::read(call.descriptor(0)?, &mut bytes.spare_capacity_mut()[..length])?;
    call.give_text(1, filled)
}

/// A length cuts the variable's value, or pads it with blanks.
pub fn write(call: &mut Parameters) -> Returned {
    let variable = call.variable(1)?;
    let mut string = call.machine.fetch(&variable)?.unwrap_or_else(|name| name).text().to_vec();
    let length = call.optional(2)?.unwrap_or(string.len());
    string.try_reserve(length.saturating_sub(string.len())).map_err(|_| Error::out_of_memory())?;
    string.resize(length, b' ');
    let (text, file) = (
        call.machine.charset().to_text(&string),
        File::from(call.descriptor(0)?.try_clone_to_owned()?),
    );
    let written = sharing::write(&file, &text)?;
    Ok(if written == text.len() {
        length
    } else {
        native::string(call.machine, &text[..written])?.len()
    }
    .into())
}

pub fn lseek(call: &mut Parameters) -> Returned {
    let offset: i64 = call.number(1)?;
    let to = match call.number(2)? {
        SEEK_SET => SeekFrom::Start(offset as u64),
        SEEK_CUR => SeekFrom::Current(offset),
        SEEK_END => SeekFrom::End(offset),
        _ => return Err(Errno::INVAL.into()),
    };
    Ok(whole(fs::seek(call.descriptor(0)?, to)?))
}

pub fn get_flags(call: &mut Parameters) -> Returned {
    let native = fs::fcntl_getfl(call.descriptor(0)?)?;
    let access = ACCESS.into_iter().filter(|it| it.1 == native & OFlags::RWMODE);
    let others = FLAGS.into_iter().filter(|it| native.contains(it.1));
    Ok(access.chain(others).map(|(bit, _)| bit).sum::<i64>().into())
}

pub fn set_flags(call: &mut Parameters) -> Returned {
    done(fs::fcntl_setfl(call.descriptor(0)?, native_flags(call.number(1)?)))
}

pub fn get_close_on_exec(call: &mut Parameters) -> Returned {
    Ok(io::fcntl_getfd(call.descriptor(0)?)?.contains(FdFlags::CLOEXEC).into())
}

pub fn set_close_on_exec(call: &mut Parameters) -> Returned {
    let (descriptor, closes) = (call.descriptor(0)?, call.number::<u8>(1)? != 0);
    let mut marked = call.host.marked.borrow_mut();
    marked.retain(|&it| it != descriptor.as_raw_fd());
    marked.extend(closes.then_some(descriptor.as_raw_fd()));
    done(io::fcntl_setfd(descriptor, if closes { FdFlags::CLOEXEC } else { FdFlags::empty() }))
}

/// The stem has the type, whence, start and length. `F_GETLK` replaces them and adds the process.
pub fn lock<const COMMAND: c_int>(call: &mut Parameters) -> Returned {
    const KINDS: [(i64, c_int); 3] =
        [(F_RDLCK, libc::F_RDLCK), (F_WRLCK, libc::F_WRLCK), (F_UNLCK, libc::F_UNLCK)];
    let kind: i64 = call.element(1, 1)?;
    let (_, kind) = KINDS.into_iter().find(|it| it.0 == kind).ok_or(Fault::Parameter(1))?;
    let (whence, range) = (call.element(1, 2)?, [call.element(1, 3)?, call.element(1, 4)?]);
    let lock = kernel::lock(call.descriptor(0)?, COMMAND, (kind, whence), range)?;
    if COMMAND != libc::F_GETLK {
        return Ok(Value::ZERO);
    }
    let kind = KINDS.into_iter().find(|it| it.1 == lock.l_type.into()).map_or(F_UNLCK, |it| it.0);
    call.give_all(
        1,
        [kind, lock.l_whence.into(), lock.l_start, lock.l_len, lock.l_pid.into()].map(whole),
    )
}

pub fn ttyname(call: &mut Parameters) -> Returned {
    let descriptor = call.descriptor(0)?;
    let link = format!("/proc/self/fd/{}", descriptor.as_raw_fd());
    let name = rustix::termios::isatty(descriptor).then(|| std::fs::read_link(link)).transpose()?;
    done(call.give_text(1, name.unwrap_or_default().as_os_str().as_bytes()))
}

pub fn opendir(call: &mut Parameters) -> Returned {
    let folder = fs::open(call.path(0), OFlags::DIRECTORY, Mode::empty())?;
    let names = files::names_in(&call.path(0))?.into_iter().rev().collect();
    call.host.open_folders.borrow_mut().push((folder.as_raw_fd(), names));
    Ok(handed_over(folder))
}

/// Gives as many entries as fit. Each has its length and that of its name, in two bytes each, and
/// then the name.
pub fn rddir(call: &mut Parameters) -> Returned {
    let (number, room, variable) = (call.number::<i32>(0)?, call.number(2)?, call.variable(1)?);
    let (mut folders, charset) = (call.host.open_folders.borrow_mut(), call.machine.charset());
    let (_, names) = folders.iter_mut().find(|it| it.0 == number).ok_or(Errno::BADF)?;
    let (mut buffer, mut count) = (Vec::new(), 0_usize);
    while let Some(name) = names.last().map(|name| charset.from_text(name)) {
        if buffer.len() + 4 + name.len() > room {
            break;
        }
        let lengths = [name.len() + 4, name.len()].map(|length| (length as u16).to_be_bytes());
        buffer.extend([charset.from_codes(lengths.as_flattened()), name].concat());
        (_, count) = (names.pop(), count + 1);
    }
    if count == 0 && !names.is_empty() {
        return Err(Errno::INVAL.into());
    }
    call.machine.store(&variable, Value::try_new(&buffer)?)?;
    Ok(count.into())
}
