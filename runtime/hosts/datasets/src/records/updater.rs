//! Reads a file and rewrites some of its records. Every other byte stays as it is.

use std::fs::File;
use std::io::{self, Write};
use std::ops::Range;
use std::os::unix::fs::FileExt;
use std::path::Path;

use super::{CHUNK, Fit, Layout, Reader};
use crate::error::At;
use crate::{Error, Replacement, Result};

pub struct Updater {
    reader: Reader,
    has_record: bool,
    /// `None` once a write has failed.
    copy: Option<Copy>,
    /// The latest change, which may yet be made afresh.
    change: Option<(Range<u64>, Vec<u8>)>,
}

/// The new contents, as far as they are settled.
struct Copy {
    replacement: Replacement,
    /// How much of the old file they cover.
    covered: u64,
    buffer: Vec<u8>,
}

impl Updater {
    pub fn open(path: &Path, layout: Layout) -> Result<Self> {
        let reader = Reader::open(path, layout)?;
        if !path.is_file() {
            return Err(Error::unusable_file(path, "is not a file that can be updated"));
        }
        let copy = Copy { replacement: Replacement::new(path)?, covered: 0, buffer: Vec::new() };
        Ok(Self { reader, has_record: false, copy: Some(copy), change: None })
    }

    pub fn advance(&mut self) -> Result<bool> {
        self.has_record = false;
        self.has_record = self.reader.advance()?;
        Ok(self.has_record)
    }

    pub fn record(&self) -> &[u8] {
        self.reader.record()
    }

    /// See [`Layout::holds`].
    pub fn holds(&self, record: &[u8]) -> bool {
        !self.has_record || self.reader.layout.holds(record, self.reader.extent().start == 0)
    }

    /// Replaces the current record with one that is padded or cut to the same length.
    pub fn rewrite(&mut self, record: &[u8]) -> Result<Fit> {
        let length = self.record().len();
        let mut fitted = record.to_vec();
        fitted.resize(length, b' ');
        // A line that is longer than LRECL keeps its length too.
        self.put(&fitted, Layout { width: length, ..self.reader.layout })?;
        Ok(if record.len() > length { Fit::Cut } else { Fit::Whole })
    }

    /// Replaces the current record with one of any length that the layout allows.
    pub fn replace(&mut self, record: &[u8]) -> Result<Fit> {
        self.put(record, self.reader.layout)
    }

    fn put(&mut self, record: &[u8], layout: Layout) -> Result<Fit> {
        if !self.has_record {
            let predicate = "is open for update, but no record has just been read";
            return Err(Error::unusable_file(&self.reader.path, predicate));
        }
        let (extent, mut bytes) = (self.reader.extent(), Vec::new());
        let fit = layout.encode(record, &mut bytes, &self.reader.path)?;
        // The reader takes one carriage return as part of the line end.
        if !layout.binary && bytes.ends_with(b"\r") && !self.reader.has_carriage_return() {
            bytes.push(b'\r');
        }
        if let Some(earlier) = self.change.take().filter(|(earlier, _)| *earlier != extent) {
            self.settle(earlier)?;
        }
        self.change = Some((extent, bytes));
        Ok(fit)
    }

    fn settle(&mut self, (extent, bytes): (Range<u64>, Vec<u8>)) -> Result<()> {
        let mut copy = self.take_copy()?;
        copy.keep(&self.reader.file, extent.start).at(&self.reader.path)?;
        copy.buffer.extend(bytes);
        copy.covered = extent.end;
        self.copy = Some(copy);
        Ok(())
    }

    fn take_copy(&mut self) -> Result<Copy> {
        let predicate = "is unchanged, because an earlier write failed";
        self.copy.take().ok_or_else(|| Error::unusable_file(&self.reader.path, predicate))
    }

    pub fn close(mut self) -> Result<()> {
        let Some(change) = self.change.take() else { return self.take_copy().map(drop) };
        self.settle(change)?;
        let mut copy = self.take_copy()?;
        let Reader { file, path, .. } = &self.reader;
        copy.keep(file, file.metadata().at(path)?.len()).and_then(|()| copy.flush()).at(path)?;
        copy.replacement.commit()
    }
}

impl Copy {
    /// Takes over the old bytes up to `end`.
    fn keep(&mut self, old: &File, end: u64) -> io::Result<()> {
        loop {
            if self.buffer.len() >= CHUNK {
                self.flush()?;
            }
            if self.covered >= end {
                return Ok(());
            }
            let (start, length) = (self.buffer.len(), (end - self.covered).min(CHUNK as u64));
            self.buffer.resize(start + length as usize, 0);
            old.read_exact_at(&mut self.buffer[start..], self.covered)?;
            self.covered += length;
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.replacement.file().write_all(&self.buffer)?;
        self.buffer.clear();
        Ok(())
    }
}
