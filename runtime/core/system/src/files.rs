//! The identity of a file, under whichever name it was opened.

use std::cell::{Cell, RefCell};
use std::fs::Metadata;
use std::os::unix::fs::{FileTypeExt, MetadataExt};
use std::path::Path;

use crate::os::{Handle, Standard};

/// A device and an inode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FileKey(u64, u64);

impl FileKey {
    /// A terminal or `/dev/null` has none, since it has no contents to keep in order.
    pub fn of(metadata: &Metadata) -> Option<Self> {
        (!metadata.file_type().is_char_device()).then(|| Self(metadata.dev(), metadata.ino()))
    }

    pub fn at(path: &Path) -> Option<Self> {
        Self::of(&path.metadata().ok()?)
    }
}

/// Whether standard output or standard error goes to this file, which must then not be replaced.
pub fn takes_standard_output(path: &Path) -> bool {
    FileKey::at(path).is_some_and(|key| {
        [Standard::Output, Standard::Error].iter().any(|&it| Handle::from(it).key() == Some(key))
    })
}

thread_local! {
    static DISPLACED: RefCell<Vec<FileKey>> = const { RefCell::new(Vec::new()) };
    /// Every command tests this. It has no destructor, so that takes one load.
    static ANY_DISPLACED: Cell<bool> = const { Cell::new(false) };
}

/// A host is about to delete, rename or replace the file. See [`crate::Streams::follow_names`].
pub fn note_displaced(path: &Path) {
    /// C code can use a host's services while no program runs to take the notes.
    const MOST: usize = 1 << 16;
    ANY_DISPLACED.set(true);
    DISPLACED.with_borrow_mut(|keys| keys.extend(FileKey::at(path).filter(|_| keys.len() < MOST)));
}

#[inline]
pub(crate) fn any_displaced() -> bool {
    ANY_DISPLACED.get()
}

pub(crate) fn take_displaced() -> Vec<FileKey> {
    ANY_DISPLACED.set(false);
    DISPLACED.try_with(RefCell::take).unwrap_or_default()
}
