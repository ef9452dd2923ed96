//! Finds a folder's entries in any letter case, through a sorted index that inotify keeps current.
//!
//! The kernel queues an event before the call that caused it returns. So an index that has taken in
//! the queue has every name that the folder has, whoever made it. It may have more, which a lookup
//! weeds out. Where there are no such events, as on a network, each lookup reads the folder.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::ffi::{OsStr, OsString};
use std::mem::MaybeUninit;
use std::os::fd::OwnedFd;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::{fs, io};

use rustix::fs::inotify::{self, CreateFlags, ReadFlags, WatchFlags};
use rustix::io::Errno;

/// A watch takes milliseconds to close, which is about what reading so many entries takes.
const ENTRIES_BEFORE_INDEXING: usize = 20_000;
const MOST_FOLDERS: usize = 256;
/// The magic numbers of ext4, XFS, Btrfs, tmpfs, overlayfs, ZFS and F2FS.
const LOCAL_FILE_SYSTEMS: [u32; 7] =
    [0xEF53, 0x5846_5342, 0x9123_683E, 0x0102_1994, 0x794C_7630, 0x2FC1_2FC1, 0xF2F5_2010];

struct Index {
    /// Each name in upper case, and as it is.
    names: BTreeSet<(OsString, OsString)>,
    /// Kept from the first time that the total is asked for.
    sizes: Option<Sizes>,
}

#[derive(Default)]
struct Sizes {
    by_name: BTreeMap<OsString, u64>,
    total: u64,
    changed: BTreeSet<OsString>,
}

#[derive(Default)]
struct Indexes {
    entries_read: usize,
    events: Option<OwnedFd>,
    by_watch: BTreeMap<i32, Index>,
}

thread_local! {
    static INDEXES: RefCell<Indexes> = RefCell::default();
}

/// Which names are wanted. Each is in upper case, and none starts with a dot.
#[derive(Clone, Copy)]
pub enum Wanted<'a> {
    Named(&'a str),
    StartingWith(&'a str),
}

impl Wanted<'_> {
    fn fits(self, upper: &OsStr) -> bool {
        match self {
            Self::Named(name) => upper == name,
            Self::StartingWith(start) => upper.as_bytes().starts_with(start.as_bytes()),
        }
    }
}

/// The entries that are any of `wanted`, in no particular order.
pub fn entries_in_any_case(folder: &Path, wanted: &[Wanted]) -> io::Result<Vec<PathBuf>> {
    INDEXES.with_borrow_mut(|indexes| {
        if let Some(index) = indexes.of(folder, WatchFlags::empty()) {
            return Ok(wanted.iter().flat_map(|&it| look_up(index, folder, it)).collect());
        }
        let mut found = Vec::new();
        for entry in read(folder)? {
            let (upper, name) = entry?;
            indexes.entries_read += 1;
            if wanted.iter().any(|it| it.fits(&upper)) {
                found.push(folder.join(name));
            }
        }
        Ok(found)
    })
}

/// The entry of a folder that is called `name`, which is in upper case, in whatever case.
pub fn find_in_any_case(folder: &Path, name: &str) -> Option<PathBuf> {
    let upper = folder.join(name);
    if upper.exists() {
        return Some(upper);
    }
    entries_in_any_case(folder, &[Wanted::Named(name)]).ok()?.into_iter().min()
}

/// The sum of `size` over the entries. An index misses a write that goes through another link.
pub(crate) fn total_size(folder: &Path, size: fn(&Path) -> u64) -> io::Result<u64> {
    let indexed = INDEXES.with_borrow_mut(|indexes| {
        let Index { names, sizes } =
            indexes.of(folder, WatchFlags::MODIFY | WatchFlags::MOVED_FROM)?;
        let sizes = sizes.get_or_insert_with(|| Sizes {
            changed: names.iter().map(|(_, name)| name.clone()).collect(),
            ..Sizes::default()
        });
        while let Some(name) = sizes.changed.pop_first() {
            let new = size(&folder.join(&name));
            sizes.total = sizes.total + new - sizes.by_name.remove(&name).unwrap_or(0);
            sizes.by_name.extend((new > 0).then_some((name, new)));
        }
        Some(sizes.total)
    });
    let by_reading = || {
        Ok(entries_in_any_case(folder, &[Wanted::StartingWith("")])?
            .iter()
            .map(|it| size(it))
            .sum())
    };
    indexed.map_or_else(by_reading, Ok)
}

fn key(name: &OsStr) -> Option<(OsString, OsString)> {
    (!name.as_bytes().starts_with(b".")).then(|| (name.to_ascii_uppercase(), name.to_owned()))
}

fn read(folder: &Path) -> io::Result<impl Iterator<Item = io::Result<(OsString, OsString)>>> {
    Ok(fs::read_dir(folder)?.filter_map(|entry| entry.map(|it| key(&it.file_name())).transpose()))
}

fn look_up(index: &mut Index, folder: &Path, wanted: Wanted) -> Vec<PathBuf> {
    let (Wanted::Named(first) | Wanted::StartingWith(first)) = wanted;
    let fitting =
        index.names.range((first.into(), OsString::new())..).take_while(|it| wanted.fits(&it.0));
    let mut found = Vec::new();
    for entry in Vec::from_iter(fitting.cloned()) {
        let path = folder.join(&entry.1);
        match path.symlink_metadata() {
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                index.names.remove(&entry);
            }
            _ => found.push(path),
        }
    }
    found
}

impl Indexes {
    /// From now on it hears of the `further` events too.
    fn of(&mut self, folder: &Path, further: WatchFlags) -> Option<&mut Index> {
        if self.entries_read < ENTRIES_BEFORE_INDEXING
            || !LOCAL_FILE_SYSTEMS.contains(&(rustix::fs::statfs(folder).ok()?.f_type as u32))
        {
            return None;
        }
        if self.by_watch.len() > MOST_FOLDERS || self.take_in_events().is_none() {
            self.by_watch.clear();
            self.events = inotify::init(CreateFlags::CLOEXEC | CreateFlags::NONBLOCK).ok();
        }
        // A name that is moved away may have been exchanged, so that is left for a lookup to find.
        let changes = WatchFlags::CREATE | WatchFlags::MOVED_TO | WatchFlags::DELETE;
        // A folder has one watch under all its names.
        let flags = changes | further | WatchFlags::ONLYDIR | WatchFlags::MASK_ADD;
        let watch = inotify::add_watch(self.events.as_ref()?, folder, flags).ok()?;
        if !self.by_watch.contains_key(&watch) {
            let names = read(folder).ok()?.collect::<io::Result<_>>().ok()?;
            self.by_watch.extend([(watch, Index { names, sizes: None })]);
        }
        self.by_watch.get_mut(&watch)
    }

    /// `None` if some events may have been missed.
    fn take_in_events(&mut self) -> Option<()> {
        let mut buffer = [MaybeUninit::uninit(); 4096];
        let mut events = inotify::Reader::new(self.events.as_ref()?, &mut buffer);
        loop {
            let event = match events.next() {
                Err(Errno::AGAIN) => return Some(()),
                event => {
                    event.ok().filter(|it| !it.events().contains(ReadFlags::QUEUE_OVERFLOW))?
                }
            };
            let entry = event.file_name().and_then(|it| key(OsStr::from_bytes(it.to_bytes())));
            if event.events().contains(ReadFlags::IGNORED) {
                self.by_watch.remove(&event.wd());
            }
            let Some((index, entry)) = self.by_watch.get_mut(&event.wd()).zip(entry) else {
                continue;
            };
            if let Some(sizes) = &mut index.sizes {
                sizes.changed.insert(entry.1.clone());
            }
            if event.events().contains(ReadFlags::DELETE) {
                index.names.remove(&entry);
            } else {
                index.names.insert(entry);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_index_follows_its_folder_without_reading_it_again() {
        let scratch = tempfile::tempdir_in("/dev/shm").unwrap();
        let folder = &scratch.path().join("library");
        let find = |name| find_in_any_case(folder, name);
        INDEXES.with_borrow_mut(|indexes| indexes.entries_read = ENTRIES_BEFORE_INDEXING);
        for _ in 0..2 {
            fs::create_dir(folder).unwrap();
            fs::write(folder.join("old"), "").unwrap();
            assert_eq!((find("OLD"), find("NEW")), (Some(folder.join("old")), None));
            fs::rename(folder.join("old"), folder.join("New")).unwrap();
            assert_eq!((find("OLD"), find("NEW")), (None, Some(folder.join("New"))));
            fs::remove_dir_all(folder).unwrap();
            assert_eq!(find("NEW"), None);
        }
        assert_eq!(INDEXES.with_borrow(|it| it.entries_read), ENTRIES_BEFORE_INDEXING);
    }

    #[test]
    fn the_total_size_follows_writes_renames_and_deletions() {
        let scratch = tempfile::tempdir_in("/dev/shm").unwrap();
        let file = |name| scratch.path().join(name);
        let total =
            || total_size(scratch.path(), |it| it.metadata().map_or(0, |it| it.len())).unwrap();
        fs::write(file("a"), "1").unwrap();
        assert_eq!(total(), 1);
        INDEXES.with_borrow_mut(|indexes| indexes.entries_read = ENTRIES_BEFORE_INDEXING);
        assert_eq!(total(), 1);
        fs::write(file("a"), "123").unwrap();
        fs::write(file("b"), "12").unwrap();
        assert_eq!(total(), 5);
        fs::rename(file("a"), file("b")).unwrap();
        assert_eq!(total(), 3);
        fs::remove_file(file("b")).unwrap();
        assert_eq!(total(), 0);
    }

    #[test]
    fn more_changes_than_the_queue_holds_are_not_missed() {
        let scratch = tempfile::tempdir_in("/dev/shm").unwrap();
        INDEXES.with_borrow_mut(|indexes| indexes.entries_read = ENTRIES_BEFORE_INDEXING);
        assert_eq!(find_in_any_case(scratch.path(), "M20000"), None);
        (1..=20_000).for_each(|it| fs::write(scratch.path().join(format!("m{it}")), "").unwrap());
        assert!(find_in_any_case(scratch.path(), "M20000").is_some());
    }
}
