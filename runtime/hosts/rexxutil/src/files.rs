//! The functions on files and folders. Their results are the error codes of OS/2.

use std::fs::{self, DirBuilder};
use std::hash::{BuildHasher, RandomState};
use std::io;
use std::os::unix::fs::{DirBuilderExt, MetadataExt, symlink};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use rexx_builtins::calendar::{self, Date};
use rexx_builtins::{Call, format_date};
use rexx_host_common::{native, site};
use rexx_language::Result;
use rexx_machine::{Flow, Machine};
use rexx_system::environment;
use rexx_value::{Value, words};
use rustix::fs::{AtFlags, CWD, Mode, OFlags, Timespec, Timestamps, UTIME_OMIT, XattrFlags};
use rustix::io::Errno;

use crate::{RexxUtil, stems, terminal};

pub fn code(result: io::Result<()>) -> Value {
    let Err(error) = result else { return Value::ZERO };
    Value::from(match Errno::from_io_error(&error).unwrap_or(Errno::INVAL) {
        Errno::NOENT => 2_u32,
        Errno::NOTDIR => 3,
        Errno::ACCESS | Errno::DQUOT | Errno::EXIST | Errno::PERM => 5,
        Errno::BUSY => 32,
        Errno::LOOP => 36,
        Errno::INVAL => 87,
        Errno::NOSPC | Errno::ROFS => 108,
        Errno::NAMETOOLONG => 206,
        _ => 1,
    })
}

fn paths<const N: usize>(machine: &Machine, call: &Call) -> [PathBuf; N] {
    std::array::from_fn(|index| native::path(machine, call.value(index)))
}

pub fn delete(_: &RexxUtil, machine: &mut Machine, call: &Call) -> Flow<Value> {
    let [path] = paths(machine, call);
    let is_folder = path.symlink_metadata().is_ok_and(|it| it.is_dir());
    Ok(code(if is_folder { fs::remove_dir(path) } else { fs::remove_file(path) }))
}

pub fn make_folder(_: &RexxUtil, machine: &mut Machine, call: &Call) -> Flow<Value> {
    Ok(code(DirBuilder::new().mode(0o755).create(native::path(machine, call.value(0)))))
}

pub fn remove_folder(_: &RexxUtil, machine: &mut Machine, call: &Call) -> Flow<Value> {
    Ok(code(fs::remove_dir(native::path(machine, call.value(0)))))
}

/// Copying a file onto itself would empty it.
fn copy_file(from: &Path, to: &Path) -> io::Result<()> {
    let identity = |path: &Path| path.metadata().map(|it| (it.dev(), it.ino()));
    let source = identity(from)?;
    if identity(to).is_ok_and(|target| target == source) {
        return Err(Errno::INVAL.into());
    }
    fs::copy(from, to).map(drop)
}

pub fn copy(_: &RexxUtil, machine: &mut Machine, call: &Call) -> Flow<Value> {
    let [from, to] = paths(machine, call);
    Ok(code(copy_file(&from, &to)))
}

/// Does `otherwise` if the two paths are on different file systems.
fn or_across(result: io::Result<()>, otherwise: impl FnOnce() -> io::Result<()>) -> Value {
    code(match result {
        Err(error) if Errno::from_io_error(&error) == Some(Errno::XDEV) => otherwise(),
        result => result,
    })
}

pub fn rename(_: &RexxUtil, machine: &mut Machine, call: &Call) -> Flow<Value> {
    let [from, to] = paths(machine, call);
    let by_copying = || copy_file(&from, &to).and_then(|()| fs::remove_file(&from));
    Ok(or_across(fs::rename(&from, &to), by_copying))
}

pub fn link(_: &RexxUtil, machine: &mut Machine, call: &Call) -> Flow<Value> {
    let [from, to] = paths(machine, call);
    Ok(or_across(fs::hard_link(&from, &to), || symlink(std::path::absolute(&from)?, &to)))
}

/// The four questions that Object REXX has added.
pub fn test(_: &RexxUtil, machine: &mut Machine, call: &Call) -> Flow<Value> {
    let [path] = paths(machine, call);
    Ok(Value::from(match call.name {
        "SYSISFILE" => path.is_file(),
        "SYSISFILEDIRECTORY" => path.is_dir(),
        "SYSISFILELINK" => path.is_symlink(),
        _ => path.exists(),
    }))
}

/// Options: C heeds case, and N puts its number before each line.
pub fn search(_: &RexxUtil, machine: &mut Machine, call: &Call) -> Flow<Value> {
    const CANNOT_OPEN: u32 = 3;
    let (stem, options) = (stems::stem(machine, call, 2)?, call.text(3).to_ascii_uppercase());
    let Ok(text) = fs::read(native::path(machine, call.value(1))) else {
        return Ok(CANNOT_OPEN.into());
    };
    let fold = |text: &[u8]| {
        if options.contains(&b'C') { text.to_vec() } else { text.to_ascii_uppercase() }
    };
    let (wanted, folded) = (fold(&native::text(machine, call.value(0))), fold(&text));
    let mut found = Vec::new();
    for (number, (line, folded)) in (1..).zip(native::lines(&text).zip(native::lines(&folded))) {
        if wanted.is_empty() || words::find(folded, &wanted).is_some() {
            let label = if options.contains(&b'N') { format!("{number}:") } else { String::new() };
            let line = [label.as_bytes(), line.strip_suffix(b"\r").unwrap_or(line)].concat();
            found.push(native::string(machine, &line)?);
        }
    }
    machine.set_lines(&stem, found)?;
    Ok(Value::ZERO)
}

pub fn search_path(_: &RexxUtil, machine: &mut Machine, call: &Call) -> Flow<Value> {
    let [variable, file] = [0, 1].map(|index| native::text(machine, call.value(index)));
    let list = environment::get(&variable).unwrap_or_default();
    let folders = list.split(|&byte| byte == b':').filter(|folder| !folder.is_empty());
    let mut paths = folders.map(|folder| [folder, b"/", &file].concat());
    let found = paths.find(|path| rexx_system::path(path).exists());
    Ok(native::string(machine, &found.unwrap_or_default())?)
}

/// Puts digits in place of up to five fillers. Gives the null string if every such name is taken.
pub fn temporary_name(_: &RexxUtil, machine: &mut Machine, call: &Call) -> Flow<Value> {
    let (mut name, filler) = (call.text(0).to_vec(), call.text(1).first().copied().unwrap_or(b'?'));
    let places = Vec::from_iter(memchr::memchr_iter(filler, &name).take(5));
    let count = 10_u64.pow(places.len() as u32);
    let first = RandomState::new().hash_one(()) % count;
    for mut number in first..first + count {
        for &place in &places {
            (name[place], number) = (b'0' + (number % 10) as u8, number / 10);
        }
        let name = Value::try_new(&name)?;
        if native::path(machine, &name).symlink_metadata().is_err() {
            return Ok(name);
        }
    }
    Ok(Value::EMPTY)
}

/// As in `2024-04-29 17:05:09`, in local time.
pub fn timestamp(seconds: i64) -> Option<String> {
    let (date, time) = calendar::local(seconds)?;
    let date = format_date(b'I', date);
    Some(format!("{} {}", String::from_utf8_lossy(&date.text()), site::clock(time as u64, ":")))
}

/// The time when it was Modified or Written, Accessed, or Changed.
pub fn get_time(_: &RexxUtil, machine: &mut Machine, call: &Call) -> Flow<Value> {
    let which = call.option(1, "ACMW")?;
    let seconds = match (native::path(machine, call.value(0)).metadata(), which) {
        (Err(error), _) => return Ok(code(Err(error))),
        (Ok(file), Some(b'A')) => file.atime(),
        (Ok(file), Some(b'C')) => file.ctime(),
        (Ok(file), _) => file.mtime(),
    };
    Ok(timestamp(seconds).unwrap_or_default().as_str().into())
}

/// An argument of three numbers, unless it is omitted or null.
fn fields<T>(
    call: &Call,
    (index, form): (usize, &str),
    make: impl FnOnce([i64; 3]) -> Option<T>,
) -> Result<Option<T>> {
    let text = call.text(index);
    if text.is_empty() {
        return Ok(None);
    }
    let fields: Option<Vec<_>> =
        text.split(|byte| !byte.is_ascii_digit()).map(calendar::field).collect();
    let made = fields
        .and_then(|it| it.try_into().ok())
        .filter(|_| text.len() == form.len())
        .and_then(make);
    made.map(Some).ok_or_else(|| call.invalid(19, index, format_args!("in the form {form}")))
}

/// A date alone means its midnight, and a time alone is today's.
pub fn set_time(_: &RexxUtil, machine: &mut Machine, call: &Call) -> Flow<Value> {
    let date = fields(call, (1, "yyyy-mm-dd"), |[year, month, day]| Date::new(year, month, day))?;
    let time = fields(call, (2, "hh:mm:ss"), |[hours, minutes, seconds]| {
        (hours < 24 && minutes < 60 && seconds < 60)
            .then_some(3600 * hours + 60 * minutes + seconds)
    })?;
    let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs() as i64;
    let today = || time.and(calendar::local(now)).map(|(today, _)| today);
    let seconds = date.or_else(today).map_or(now, |date| calendar::ticks(date, time.unwrap_or(0)));
    let times = Timestamps {
        last_access: Timespec { tv_sec: 0, tv_nsec: UTIME_OMIT },
        last_modification: Timespec { tv_sec: seconds, tv_nsec: 0 },
    };
    let [path] = paths(machine, call);
    Ok(code(rustix::fs::utimensat(CWD, path, &times, AtFlags::empty()).map_err(Into::into)))
}

/// The extended attributes of OS/2 are Linux's in the name space `user`.
fn attribute_name(machine: &Machine, call: &Call) -> Vec<u8> {
    [b"user.", &native::text(machine, call.value(1)).to_ascii_uppercase()[..]].concat()
}

pub fn get_attribute(_: &RexxUtil, machine: &mut Machine, call: &Call) -> Flow<Value> {
    let ([path], mut value) = (paths(machine, call), vec![0; 1 << 16]);
    let length = match rustix::fs::getxattr(path, attribute_name(machine, call), &mut value[..]) {
        Err(Errno::NODATA) => 0,
        Err(error) => return Ok(code(Err(error.into()))),
        Ok(length) => length,
    };
    stems::set_variable(machine, call, 2, native::string(machine, &value[..length])?)?;
    Ok(Value::ZERO)
}

/// The null string removes it.
pub fn put_attribute(_: &RexxUtil, machine: &mut Machine, call: &Call) -> Flow<Value> {
    let ([path], name) = (paths(machine, call), attribute_name(machine, call));
    let result = match &native::text(machine, call.value(2))[..] {
        [] => rustix::fs::removexattr(path, name),
        value => rustix::fs::setxattr(path, name, value, XattrFlags::empty()),
    };
    Ok(code(if result == Err(Errno::NODATA) { Ok(()) } else { result.map_err(Into::into) }))
}

/// Waits, for so many milliseconds at most, until a named pipe has something to read.
pub fn wait_for_pipe(_: &RexxUtil, machine: &mut Machine, call: &Call) -> Flow<Value> {
    const TIMED_OUT: u32 = 1460;
    let limit = call.optional(1).map(|_| call.whole(1)).transpose()?;
    let limit = limit.and_then(|it| it.try_into().ok()).map(Duration::from_millis);
    let ([path], flags) = (paths(machine, call), OFlags::NONBLOCK | OFlags::CLOEXEC);
    Ok(match rustix::fs::open(path, flags, Mode::empty()) {
        Ok(pipe) if terminal::has_input(&pipe, limit) => Value::ZERO,
        Ok(_) => TIMED_OUT.into(),
        Err(error) => i64::from(error.raw_os_error()).into(),
    })
}
