//! Coherence between the users of one file: streams under several names, and hosts' EXECIO.
//!
//! Only the last to have written holds buffered output for a file. Before another writes, the rest
//! are parked: flushed, and deprived of their buffers. A parked stream misses the fast path, and
//! so parks the others in its turn. The fast paths themselves test nothing.

use std::cell::Cell;
use std::path::Path;
use std::rc::{Rc, Weak};

use rexx_language::Result;

use super::file::Change;
use super::{FIRST_NAMED, Streams};
use crate::files::{self, FileKey};

/// A host that reads and writes records through buffers of its own.
pub trait RecordIo {
    /// Writes out what has been appended. The file's next use reports a failure. Returns false if
    /// the host is in the middle of a command.
    fn flush(&self) -> bool;

    /// A stream is about to read the file or, if `writes`, to change it.
    fn make_way(&self, file: FileKey, writes: bool);
}

/// A host holds this for as long as it has a file open.
pub struct RecordUse {
    key: Cell<FileKey>,
    is_shared: Cell<bool>,
}

impl RecordUse {
    pub fn key(&self) -> FileKey {
        self.key.get()
    }

    /// The host has replaced the file, and goes on in the new one.
    pub fn move_to(&self, new: FileKey) {
        self.key.set(new);
    }

    /// Whether a host has the file open a second time. Each command must then end with a flush.
    #[inline]
    pub fn is_shared(&self) -> bool {
        self.is_shared.get()
    }
}

#[derive(Default)]
pub(super) struct Records {
    hosts: Vec<Weak<dyn RecordIo>>,
    uses: Vec<Weak<RecordUse>>,
    /// A host may hold appended records.
    are_buffered: bool,
    /// Some file that a host has opened has had a second user.
    are_contended: bool,
}

impl Records {
    fn uses(&self, key: FileKey) -> impl Iterator<Item = Rc<RecordUse>> {
        self.uses.iter().filter_map(Weak::upgrade).filter(move |it| it.key() == key)
    }

    fn hosts(&self) -> impl Iterator<Item = Rc<dyn RecordIo>> {
        self.hosts.iter().filter_map(Weak::upgrade)
    }

    pub fn flush(&mut self) {
        if self.are_buffered {
            self.are_buffered = self.hosts().filter(|host| !host.flush()).count() > 0;
        }
    }
}

impl Streams {
    pub fn add_record_io(&mut self, host: Weak<dyn RecordIo>) {
        self.records.hosts.push(host);
    }

    /// Notes that a host has opened a file. It has called [`Self::flush_all`] before.
    pub fn open_for_records(&mut self, path: &Path) -> Option<Rc<RecordUse>> {
        let key = FileKey::at(path)?;
        self.identify_standard_streams();
        self.records.uses.retain(|it| it.strong_count() > 0);
        let others = self.records.uses(key).inspect(|other| other.is_shared.set(true)).count();
        self.records.are_contended |=
            others > 0 || self.streams.iter().any(|it| it.key == Some(key));
        let new = Rc::new(RecordUse { key: key.into(), is_shared: (others > 0).into() });
        self.records.uses.push(Rc::downgrade(&new));
        Some(new)
    }

    /// Until this is true, no [`RecordUse`] is shared and no stream has to make way for one.
    #[inline]
    pub fn are_records_contended(&self) -> bool {
        self.records.are_contended
    }

    /// A host calls this in each command that reads or writes the files.
    #[inline]
    pub fn make_way_for_records(&mut self, files: &[Rc<RecordUse>], writes: bool) {
        self.records.are_buffered |= writes;
        if self.records.are_contended {
            self.park_streams_on(files, writes);
        }
    }

    #[cold]
    fn park_streams_on(&mut self, files: &[Rc<RecordUse>], writes: bool) {
        for stream in &mut self.streams {
            if files.iter().any(|file| stream.key == Some(file.key())) {
                stream.make_way(writes.then_some(Change::Append));
            }
        }
    }

    /// Closes the named streams on a file, and gives how many there were.
    pub fn close_file(&mut self, path: &Path) -> Result<usize> {
        let Some(key) = FileKey::at(path) else { return Ok(0) };
        let mut closed = 0;
        for index in FIRST_NAMED..self.streams.len() {
            if self.streams[index].key == Some(key) {
                self.streams[index].trouble = None;
                self.streams[index].close().map_err(|trouble| self.failure(index, trouble))?;
                closed += 1;
            }
        }
        Ok(closed)
    }

    pub fn has_open_files(&self) -> bool {
        self.streams[FIRST_NAMED..].iter().any(|stream| stream.key.is_some())
    }

    /// Makes each stream whose file a host has deleted, renamed or replaced go by its name again.
    #[inline]
    pub fn follow_names(&mut self) -> Result<()> {
        if files::any_displaced() { self.follow_displaced() } else { Ok(()) }
    }

    #[cold]
    fn follow_displaced(&mut self) -> Result<()> {
        let displaced = files::take_displaced();
        for index in FIRST_NAMED..self.streams.len() {
            let stream = &mut self.streams[index];
            if stream.key.is_some_and(|key| displaced.contains(&key)) {
                stream.follow_name().map_err(|trouble| self.failure(index, trouble))?;
            }
        }
        Ok(())
    }

    /// Ties the open streams to their files, before the program changes folder.
    pub fn anchor(&mut self) {
        for stream in self.streams[FIRST_NAMED..].iter_mut().filter(|it| it.file().is_some()) {
            stream.anchor = std::path::absolute(stream.place()).ok();
        }
    }

    /// Has the hosts give up their hold on a stream's file.
    pub(super) fn take_from_hosts(&mut self, index: usize, writes: bool) -> Result<()> {
        self.records.flush();
        if index < FIRST_NAMED || self.records.uses.iter().all(|it| it.strong_count() == 0) {
            return Ok(());
        }
        let stream = &self.streams[index];
        let key = stream.key.or_else(|| FileKey::at(stream.place()));
        if let Some(key) = key.filter(|&key| self.records.uses(key).next().is_some()) {
            self.records.are_contended = true;
            self.records.hosts().for_each(|host| host.make_way(key, writes));
        }
        self.follow_names()
    }

    /// Parks the other streams on the file that this one is to change.
    pub(super) fn take_from_streams(&mut self, index: usize, change: Change) {
        // The standard streams are kept in order by flushing alone.
        let first = if index < FIRST_NAMED { FIRST_NAMED } else { 0 };
        if self.streams.len() > FIRST_NAMED {
            self.identify_standard_streams();
        }
        let Some(key) = self.streams[index].key else { return };
        for (other, stream) in self.streams.iter_mut().enumerate().skip(first) {
            if other != index && stream.key == Some(key) {
                stream.make_way(Some(change));
            }
        }
    }

    fn identify_standard_streams(&mut self) {
        if !std::mem::replace(&mut self.knows_standard_files, true) {
            for stream in &mut self.streams[..FIRST_NAMED] {
                stream.key = stream.file().and_then(|file| FileKey::of(&file.metadata().ok()?));
            }
        }
    }
}
