//! Keeps other processes from a data set.
//!
//! A lock on the file itself would be lost when the file is replaced, and a lock file would be left
//! behind. So each name stands for two bytes of its *folder*, one for each kind of access. A folder
//! can take only read locks, so a process marks its own byte and then looks for the marks of others.
//! Two that come at once may both be refused, but never both admitted.
//!
//! The marks belong to the open folder, so a child that inherits it shares its parent's locks.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::fs::File;
use std::os::fd::{AsRawFd, OwnedFd, RawFd};
use std::os::unix::ffi::OsStrExt;
use std::path::PathBuf;
use std::rc::{Rc, Weak};
use std::thread;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::error::At;
use crate::{DataSet, Fault, Result, os, paths};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    Shared,
    Exclusive,
}

/// A process never stands in its own way.
pub struct Lock {
    folder: Rc<Folder>,
    byte: i64,
}

struct Folder {
    path: PathBuf,
    file: File,
    /// How many of our locks have marked each byte.
    marks: RefCell<BTreeMap<i64, usize>>,
}

thread_local! {
    static FOLDERS: RefCell<Vec<Weak<Folder>>> = const { RefCell::new(Vec::new()) };
}

impl Folder {
    fn open(path: PathBuf) -> Result<Rc<Self>> {
        FOLDERS.with_borrow_mut(|folders| {
            folders.retain(|folder| folder.strong_count() > 0);
            if let Some(open) = folders.iter().filter_map(Weak::upgrade).find(|it| it.path == path)
            {
                return Ok(open);
            }
            let file = File::open(&path).at(&path)?;
            let folder = Rc::new(Self { path, file, marks: RefCell::default() });
            folders.push(Rc::downgrade(&folder));
            Ok(folder)
        })
    }
}

/// The locks in one folder, on their way to a child process.
#[derive(Serialize, Deserialize)]
pub(crate) struct LentLocks {
    #[serde(with = "paths::as_bytes")]
    path: PathBuf,
    descriptor: RawFd,
    bytes: Vec<i64>,
}

/// All of this process's locks, each folder with a descriptor that a child will inherit.
pub(crate) fn lend() -> Result<Vec<(LentLocks, OwnedFd)>> {
    let folders = FOLDERS.with_borrow(|it| Vec::from_iter(it.iter().filter_map(Weak::upgrade)));
    let lend = |folder: &Rc<Folder>| {
        let copy = rustix::io::dup(&folder.file).map_err(std::io::Error::from).at(&folder.path)?;
        let (path, bytes) = (folder.path.clone(), folder.marks.borrow().keys().copied().collect());
        Ok((LentLocks { path, descriptor: copy.as_raw_fd(), bytes }, copy))
    };
    folders.iter().map(lend).collect()
}

/// The marks stay for as long as the process lasts, since they are the parent's to remove.
pub(crate) fn adopt(LentLocks { path, descriptor, bytes }: LentLocks) {
    let Some(file) = os::inherited_file(descriptor) else { return };
    let marks = RefCell::new(bytes.into_iter().map(|byte| (byte, 1)).collect());
    let folder = Rc::new(Folder { path, file, marks });
    FOLDERS.with_borrow_mut(|folders| folders.push(Rc::downgrade(&folder)));
    std::mem::forget(folder);
}

impl DataSet {
    /// For a lock that others hold only for a moment: it tries for a second or two.
    pub fn wait_for_lock(&self) -> Result<Lock> {
        const ATTEMPTS: u32 = 500;
        let attempt = |count: u32| {
            let jitter = count * std::process::id() % 7000;
            thread::sleep(Duration::from_micros(jitter.into()));
            self.lock(Access::Exclusive).ok()
        };
        (0..ATTEMPTS).find_map(attempt).map_or_else(|| self.lock(Access::Exclusive), Ok)
    }

    /// It does not wait, and the data set need not exist yet.
    pub fn lock(&self, access: Access) -> Result<Lock> {
        let real = self.path.canonicalize().unwrap_or_else(|_| self.path.clone());
        let folder = Folder::open(os::folder_of(&real).canonicalize().at(&self.path)?)?;
        let shared = first_byte(real.file_name().unwrap_or_default().as_bytes());
        let exclusive = shared + 1;
        let (byte, rivals) = match access {
            Access::Shared => (shared, &[exclusive][..]),
            Access::Exclusive => (exclusive, &[shared, exclusive][..]),
        };
        os::mark(&folder.file, byte, true).at(&self.path)?;
        *folder.marks.borrow_mut().entry(byte).or_default() += 1;
        let lock = Lock { folder, byte };
        for &rival in rivals {
            if os::is_marked_by_another(&lock.folder.file, rival).at(&self.path)? {
                return Err(Fault::InUse.of(&self.name));
            }
        }
        Ok(lock)
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        let mut marks = self.folder.marks.borrow_mut();
        match marks.remove(&self.byte) {
            Some(count @ 2..) => drop(marks.insert(self.byte, count - 1)),
            // Closing the folder gives up the mark at the latest.
            _ => drop(os::mark(&self.folder.file, self.byte, false)),
        }
    }
}

/// FNV-1a. Programs built at different times must agree on it.
fn first_byte(name: &[u8]) -> i64 {
    let step = |hash: u64, byte: &u8| {
        (hash ^ u64::from(byte.to_ascii_uppercase())).wrapping_mul(0x100_0000_01b3)
    };
    (name.iter().fold(0xcbf2_9ce4_8422_2325, step) >> 3 << 1) as i64
}
