//! Mutex and event semaphores, which a user's processes share by name. They are made of locks on
//! files, so the kernel frees them however a process ends.

use std::fs::{self, DirBuilder, File};
use std::io;
use std::os::unix::fs::{DirBuilderExt, FileExt, MetadataExt};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use rexx_builtins::Call;
use rexx_host_common::{escape, native};
use rexx_machine::{Flow, Machine};
use rexx_value::Value;
use rustix::fs::{FlockOperation, flock};

use crate::RexxUtil;

const INVALID_HANDLE: u32 = 6;
const TIMED_OUT: u32 = 121;
const NOT_OWNER: u32 = 288;

pub struct Semaphore {
    /// Each user has a shared lock on it. It holds an [`Event`].
    users: File,
    /// The lock on it is the mutex, or guards the event.
    guard: File,
    /// How many requests of this process have yet to be released.
    requests: usize,
}

#[derive(Clone, Copy, Default)]
struct Event {
    is_posted: bool,
    /// It stays posted until it is reset, not only until one wait has ended.
    is_manual: bool,
    /// It counts round.
    pulses: u8,
}

/// A folder that only this user can reach.
fn folder() -> io::Result<PathBuf> {
    let user = rustix::process::geteuid().as_raw();
    let folder = std::env::temp_dir().join(format!("rexx-semaphores-{user}"));
    DirBuilder::new().recursive(true).mode(0o700).create(&folder)?;
    let found = folder.symlink_metadata()?;
    let is_private = found.is_dir() && found.uid() == user && found.mode() & 0o077 == 0;
    if is_private { Ok(folder) } else { Err(io::ErrorKind::PermissionDenied.into()) }
}

impl Semaphore {
    /// `new` is its state if nobody has it open. Without that, it must be open somewhere.
    fn open(name: &[u8], new: Option<Event>) -> io::Result<Self> {
        let folder = folder()?;
        let turn = File::open(&folder)?;
        flock(&turn, FlockOperation::LockExclusive)?;
        let spelled = escape(name, |byte| byte == b'/');
        let paths = [b"users-", b"guard-"]
            .map(|it| folder.join(rexx_system::path(&[it, &spelled[..]].concat())));
        let open = |path: &Path| {
            File::options().read(true).write(true).create(true).truncate(false).open(path)
        };
        let semaphore = Self { users: open(&paths[0])?, guard: open(&paths[1])?, requests: 0 };
        let is_unused = flock(&semaphore.users, FlockOperation::NonBlockingLockExclusive).is_ok();
        if name.is_empty() || is_unused && new.is_none() {
            paths.iter().try_for_each(fs::remove_file)?;
        }
        if is_unused {
            semaphore.store(new.ok_or(io::ErrorKind::NotFound)?)?;
        }
        flock(&semaphore.users, FlockOperation::LockShared)?;
        Ok(semaphore)
    }

    fn store(&self, Event { is_posted, is_manual, pulses }: Event) -> io::Result<()> {
        self.users.write_all_at(&[is_posted.into(), is_manual.into(), pulses], 0)
    }

    fn change<T>(&self, change: impl FnOnce(&mut Event) -> T) -> io::Result<T> {
        flock(&self.guard, FlockOperation::LockExclusive)?;
        let mut bytes = [0; 3];
        let result = self.users.read_exact_at(&mut bytes, 0).and_then(|()| {
            let mut event =
                Event { is_posted: bytes[0] != 0, is_manual: bytes[1] != 0, pulses: bytes[2] };
            let result = change(&mut event);
            self.store(event).map(|()| result)
        });
        flock(&self.guard, FlockOperation::Unlock)?;
        result
    }
}

impl RexxUtil {
    /// Gives its handle, or else the null string.
    fn keep(&self, opened: io::Result<Semaphore>) -> Value {
        let Ok(semaphore) = opened else { return Value::EMPTY };
        let mut all = self.semaphores.borrow_mut();
        all.push(Some(semaphore));
        all.len().into()
    }

    /// Works on the one that the first argument is the handle of. Any failure is a bad handle.
    fn with_semaphore(
        &self,
        call: &Call,
        work: impl FnOnce(&mut Option<Semaphore>) -> Flow<Option<u32>>,
    ) -> Flow<Value> {
        let mut all = self.semaphores.borrow_mut();
        let slot = call.offset(0).ok().and_then(|index| all.get_mut(index));
        Ok(slot.map(work).transpose()?.flatten().unwrap_or(INVALID_HANDLE).into())
    }

    fn change_event(&self, call: &Call, change: fn(&mut Event)) -> Flow<Value> {
        self.with_semaphore(call, |slot| {
            Ok(slot.as_ref().and_then(|it| it.change(change).ok()).map(|()| 0))
        })
    }
}

/// Tries until it succeeds, or for the milliseconds of the second argument, if that is above 0.
fn keep_trying(machine: &mut Machine, call: &Call, mut attempt: impl FnMut() -> bool) -> Flow<u32> {
    let limit = call.optional(1).map(|_| call.whole(1)).transpose()?.filter(|&limit| limit > 0);
    let start = Instant::now();
    while !attempt() {
        if machine.is_halting() || limit.is_some_and(|it| start.elapsed().as_millis() >= it as u128)
        {
            return Ok(TIMED_OUT);
        }
        native::pause(machine, Duration::from_millis(5))?;
    }
    Ok(0)
}

pub fn create(package: &RexxUtil, machine: &mut Machine, call: &Call) -> Flow<Value> {
    let is_manual = !matches!(&*call.text(1), b"" | b"0");
    let new = Event { is_manual, ..Event::default() };
    Ok(package.keep(Semaphore::open(&native::text(machine, call.value(0)), Some(new))))
}

pub fn open(package: &RexxUtil, machine: &mut Machine, call: &Call) -> Flow<Value> {
    Ok(package.keep(Semaphore::open(&native::text(machine, call.value(0)), None)))
}

pub fn close(package: &RexxUtil, _: &mut Machine, call: &Call) -> Flow<Value> {
    package.with_semaphore(call, |slot| Ok(slot.take().map(|_| 0)))
}

pub fn request(package: &RexxUtil, machine: &mut Machine, call: &Call) -> Flow<Value> {
    package.with_semaphore(call, |slot| {
        let Some(mutex) = slot else { return Ok(None) };
        let take = || flock(&mutex.guard, FlockOperation::NonBlockingLockExclusive).is_ok();
        let code = keep_trying(machine, call, take)?;
        mutex.requests += usize::from(code == 0);
        Ok(Some(code))
    })
}

pub fn release(package: &RexxUtil, _: &mut Machine, call: &Call) -> Flow<Value> {
    package.with_semaphore(call, |slot| {
        let Some(mutex) = slot else { return Ok(None) };
        let Some(left) = mutex.requests.checked_sub(1) else { return Ok(Some(NOT_OWNER)) };
        mutex.requests = left;
        Ok((left > 0 || flock(&mutex.guard, FlockOperation::Unlock).is_ok()).then_some(0))
    })
}

pub fn post(package: &RexxUtil, _: &mut Machine, call: &Call) -> Flow<Value> {
    package.change_event(call, |event| event.is_posted = true)
}

pub fn reset(package: &RexxUtil, _: &mut Machine, call: &Call) -> Flow<Value> {
    package.change_event(call, |event| event.is_posted = false)
}

/// Ends the waits that have begun, and no later one.
pub fn pulse(package: &RexxUtil, _: &mut Machine, call: &Call) -> Flow<Value> {
    package.change_event(call, |event| {
        (event.is_posted, event.pulses) = (false, event.pulses.wrapping_add(1))
    })
}

pub fn wait(package: &RexxUtil, machine: &mut Machine, call: &Call) -> Flow<Value> {
    package.with_semaphore(call, |slot| {
        let (Some(semaphore), mut pulses) = (slot, None) else { return Ok(None) };
        let mut has_come = |event: &mut Event| {
            let was_posted = event.is_posted;
            event.is_posted &= event.is_manual;
            was_posted || *pulses.get_or_insert(event.pulses) != event.pulses
        };
        keep_trying(machine, call, || semaphore.change(&mut has_come).unwrap_or(false)).map(Some)
    })
}
