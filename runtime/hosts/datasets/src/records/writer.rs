//! Writes records to one file.

use std::fs::{File, OpenOptions};
use std::io::{self, Write};
use std::os::unix::fs::FileExt;
use std::path::{Path, PathBuf};

use rexx_system::files::{FileKey, takes_standard_output};

use super::reader::{END_OF_FILE_MARK, short_last_record};
use super::{CHUNK, Fit, Layout, Reader};
use crate::error::At;
use crate::{Error, Replacement, Result};

/// What is written counts only once it is closed, unless it is appended.
pub struct Writer {
    sink: Sink,
    path: PathBuf,
    layout: Layout,
    /// Whole records.
    buffer: Vec<u8>,
    /// Whether the next record is the file's first.
    is_at_start: bool,
}

enum Sink {
    Replacing(Replacement),
    Appending(File),
    /// A write has failed, so what follows would leave a gap.
    Failed,
}

impl Writer {
    /// A device, a pipe or the file of standard output cannot be replaced, and is added to.
    pub fn replace(path: &Path, layout: Layout) -> Result<Self> {
        let is_open_file =
            ["/dev/fd", "/dev/stderr", "/proc"].iter().any(|it| path.starts_with(it))
                || takes_standard_output(path);
        if is_open_file || path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
            let file = OpenOptions::new().append(true).open(path).at(path)?;
            return Ok(Self::new(Sink::Appending(file), path, layout));
        }
        Ok(Self::new(Sink::Replacing(Replacement::new(path)?), path, layout))
    }

    pub fn append(path: &Path, layout: Layout) -> Result<Self> {
        let file = OpenOptions::new().append(true).create(true).open(path).at(path)?;
        let length = file.metadata().at(path)?.len();
        // One may be allowed to append to a file that one may not read.
        if let Some(Ok(mut reader)) = (length > 0).then(|| Reader::open(path, layout)) {
            reader.check_start()?;
        }
        if !layout.binary {
            end_last_line(&file, path).at(path)?;
        } else if let (true, rest @ 1..) = (layout.fixed, length % layout.width.max(1) as u64) {
            return Err(short_last_record(path, rest as usize, layout.width));
        }
        Ok(Self { is_at_start: length == 0, ..Self::new(Sink::Appending(file), path, layout) })
    }

    fn new(sink: Sink, path: &Path, layout: Layout) -> Self {
        Self { sink, path: path.to_owned(), layout, buffer: Vec::new(), is_at_start: true }
    }

    /// See [`Layout::holds`].
    #[inline]
    pub fn holds(&self, record: &[u8]) -> bool {
        self.layout.holds(record, self.is_at_start)
    }

    #[inline]
    pub fn write(&mut self, record: &[u8]) -> Result<Fit> {
        let start = self.buffer.len();
        self.is_at_start = false;
        let fit = self.layout.encode(record, &mut self.buffer, &self.path);
        let fit = fit.inspect_err(|_| self.give_up_replacing())?;
        if !self.layout.binary {
            // The reader takes one carriage return as part of the line end.
            let end: &[u8] = if self.buffer[start..].ends_with(b"\r") { b"\r\n" } else { b"\n" };
            self.buffer.extend_from_slice(end);
        }
        if self.buffer.len() >= CHUNK || matches!(self.sink, Sink::Failed) {
            self.flush()?;
        }
        Ok(fit)
    }

    fn give_up_replacing(&mut self) {
        if matches!(self.sink, Sink::Replacing(_)) {
            self.sink = Sink::Failed;
        }
    }

    pub fn flush(&mut self) -> Result<()> {
        let written = match &self.sink {
            Sink::Replacing(replacement) => replacement.file().write_all(&self.buffer),
            Sink::Appending(file) => append_whole(file, &self.buffer),
            Sink::Failed => {
                self.buffer.clear();
                let predicate = "cannot be completed, because an earlier write failed";
                return Err(Error::unusable_file(&self.path, predicate));
            }
        };
        self.buffer.clear();
        written.at(&self.path).inspect_err(|_| self.sink = Sink::Failed)
    }

    pub fn appends(&self) -> bool {
        matches!(self.sink, Sink::Appending(_))
    }

    /// Writes out what has been appended. What cannot be written stays, for the next flush to report.
    pub fn flush_appended(&mut self) {
        if let Sink::Appending(file) = &self.sink {
            if !self.buffer.is_empty() && append_whole(file, &self.buffer).is_ok() {
                self.buffer.clear();
            }
        }
    }

    /// Puts a replacement in place now, and appends from then on. Gives the new file.
    pub fn publish(&mut self) -> Option<FileKey> {
        matches!(self.sink, Sink::Replacing(_)).then(|| self.flush().ok())??;
        if let Sink::Replacing(replacement) = std::mem::replace(&mut self.sink, Sink::Failed) {
            replacement.commit().ok()?;
            self.sink = Sink::Appending(OpenOptions::new().append(true).open(&self.path).ok()?);
        }
        FileKey::at(&self.path)
    }

    pub fn close(mut self) -> Result<()> {
        self.flush()?;
        match self.sink {
            Sink::Replacing(replacement) => replacement.commit(),
            _ => Ok(()),
        }
    }
}

/// A failure leaves no part of a record.
fn append_whole(mut file: &File, bytes: &[u8]) -> io::Result<()> {
    let length = file.metadata()?.len();
    file.write_all(bytes).inspect_err(|_| drop(file.set_len(length)))
}

fn end_last_line(mut file: &File, path: &Path) -> io::Result<()> {
    let mut length = file.metadata()?.len();
    let byte_before = |end: u64| {
        let mut byte = [0];
        let at = end.checked_sub(1)?;
        File::open(path).and_then(|file| file.read_exact_at(&mut byte, at)).ok().map(|()| byte[0])
    };
    if byte_before(length) == Some(END_OF_FILE_MARK) {
        length -= 1;
        file.set_len(length)?;
    }
    if byte_before(length).is_some_and(|byte| byte != b'\n') {
        file.write_all(b"\n")
    } else {
        Ok(())
    }
}
