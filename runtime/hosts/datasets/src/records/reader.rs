//! Reads the records of one file, in constant memory.

use std::fs::File;
use std::io::{self, Read};
use std::ops::Range;
use std::path::{Path, PathBuf};

use super::recognise::{self, UTF8_MARK};
use super::{CHUNK, CONTINUES, DESCRIPTOR, Layout, MORE_FOLLOWS};
use crate::error::At;
use crate::{Error, Result};

/// Some transfers leave it after the last line.
pub(super) const END_OF_FILE_MARK: u8 = 0x1A;

pub struct Reader {
    pub(super) file: File,
    pub(super) path: PathBuf,
    pub(super) layout: Layout,
    buffer: Vec<u8>,
    /// Where in the file the buffer starts.
    offset: u64,
    unread: Range<usize>,
    ended: bool,
    /// The current record in the buffer, with its descriptor but without its line end.
    raw: Range<usize>,
    /// The current record, if it is not just its bytes.
    made: Vec<u8>,
    is_made: bool,
    /// Whether the start of the file has been found to fit the layout.
    is_checked: bool,
}

impl Reader {
    pub fn open(path: &Path, layout: Layout) -> Result<Self> {
        Ok(Self {
            file: File::open(path).at(path)?,
            path: path.to_owned(),
            layout,
            buffer: Vec::new(),
            offset: 0,
            unread: 0..0,
            ended: false,
            raw: 0..0,
            made: Vec::new(),
            is_made: false,
            is_checked: false,
        })
    }

    /// Reads `contents` in place of what is at the path.
    pub(crate) fn with_contents(path: &Path, contents: Vec<u8>, layout: Layout) -> Result<Self> {
        Ok(Self {
            unread: 0..contents.len(),
            buffer: contents,
            ended: true,
            ..Self::open(path, layout)?
        })
    }

    /// Refuses a download that would be read as garbage. It goes by what one read gives, so that it
    /// never waits for more of a pipe.
    #[cold]
    pub(super) fn check_start(&mut self) -> Result<()> {
        self.peek(1)?;
        let sample = &self.buffer[self.unread.clone()];
        let predicate = if !self.layout.binary && recognise::is_utf16(sample) {
            "is UTF-16 text; convert it to UTF-8, as iconv does"
        } else if self.layout.may_be_blocked && recognise::has_block_descriptors(sample) {
            "has block descriptor words; download it with record descriptor words alone, or, if \
             these are its records, add \"BDW NO\" to its attributes"
        } else {
            self.is_checked = true;
            return Ok(());
        };
        Err(Error::unusable_file(&self.path, predicate))
    }

    /// Goes to the next record, if there is one.
    #[inline]
    pub fn advance(&mut self) -> Result<bool> {
        if !self.is_checked {
            self.check_start()?;
        }
        match self.layout {
            Layout { binary: false, .. } => self.next_line(),
            Layout { fixed: true, .. } => self.next_fixed(),
            _ => self.next_variable(),
        }
    }

    #[inline]
    pub fn record(&self) -> &[u8] {
        if self.is_made { &self.made } else { &self.buffer[self.raw.clone()] }
    }

    /// Where the current record is in the file.
    pub(super) fn extent(&self) -> Range<u64> {
        self.offset + self.raw.start as u64..self.offset + self.raw.end as u64
    }

    /// Whether the current line ends with a carriage return that is no part of its record.
    pub(super) fn has_carriage_return(&self) -> bool {
        self.buffer[self.raw.end..self.unread.start].starts_with(b"\r")
    }

    #[inline]
    fn next_line(&mut self) -> Result<bool> {
        let mut searched = 0;
        let (length, taken) = loop {
            let unread = &self.buffer[self.unread.clone()];
            if let Some(at) = memchr::memchr(b'\n', &unread[searched..]) {
                break (searched + at, searched + at + 1);
            }
            searched = unread.len();
            if self.ended {
                break (unread.strip_suffix(&[END_OF_FILE_MARK]).unwrap_or(unread).len(), searched);
            }
            self.fill()?;
        };
        let mut line = self.unread.start..self.unread.start + length;
        let has_line_end = self.buffer[self.unread.clone()].get(length) == Some(&b'\n');
        self.unread.start += taken;
        if (self.offset, line.start) == (0, 0) && self.buffer[..length].starts_with(UTF8_MARK) {
            line.start = UTF8_MARK.len();
        }
        if line.is_empty() && !has_line_end {
            return Ok(false);
        }
        line.end -= usize::from(self.buffer[line.clone()].ends_with(b"\r"));

        let Layout { fixed, width, charset, .. } = self.layout;
        let least = if fixed { width } else { 1 };
        self.is_made = line.len() < least || !charset.is_native();
        if self.is_made {
            self.made.clear();
            self.made.extend_from_slice(&charset.from_text(&self.buffer[line.clone()]));
            self.made.resize(self.made.len().max(least), b' ');
        }
        self.raw = line;
        Ok(true)
    }

    fn next_fixed(&mut self) -> Result<bool> {
        let width = self.layout.width;
        match self.peek(width)?.len() {
            0 => return Ok(false),
            length if length < width => return Err(short_last_record(&self.path, length, width)),
            _ => self.made.clear(),
        }
        self.take(0, width).map(|()| true)
    }

    /// Joins the segments of a spanned record.
    fn next_variable(&mut self) -> Result<bool> {
        self.made.clear();
        let mut expected = 0;
        loop {
            let (length, place) = match *self.peek(DESCRIPTOR)? {
                [] if expected == 0 => return Ok(false),
                [] => return Err(self.damaged("ends within a spanned record")),
                [high, low, place @ 0..=3, 0] => (u16::from_be_bytes([high, low]).into(), place),
                _ => (0, 0),
            };
            if length < DESCRIPTOR || self.peek(length)?.len() < length {
                return Err(self.damaged("has an invalid record length"));
            }
            if place != 0 && !self.layout.spanned {
                return Err(self.damaged("needs RECFM VS or VBS for the spanned record"));
            }
            if place & CONTINUES != expected {
                return Err(self.damaged("has a segment out of order"));
            }
            self.take(DESCRIPTOR, length)?;
            if place & MORE_FOLLOWS == 0 {
                return Ok(true);
            }
            expected = CONTINUES;
        }
    }

    /// Adds the next `length` bytes to the current record, all but the first `skip`.
    fn take(&mut self, skip: usize, length: usize) -> Result<()> {
        self.raw = self.unread.start..self.unread.start + length;
        self.unread.start += length;
        self.made.try_reserve(length).map_err(io::Error::from).at(&self.path)?;
        self.made.extend_from_slice(
            &self.layout.charset.from_codes(&self.buffer[self.raw.clone()][skip..]),
        );
        self.is_made = true;
        Ok(())
    }

    fn damaged(&self, predicate: &str) -> Error {
        let at = self.offset + self.unread.start as u64;
        Error::unusable_file(&self.path, format!("{predicate} at byte {at}"))
    }

    /// The next `length` bytes, or all that are left.
    fn peek(&mut self, length: usize) -> Result<&[u8]> {
        while self.unread.len() < length && !self.ended {
            self.fill()?;
        }
        Ok(&self.buffer[self.unread.clone()][..length.min(self.unread.len())])
    }

    #[cold]
    fn fill(&mut self) -> Result<()> {
        self.buffer.copy_within(self.unread.clone(), 0);
        self.offset += self.unread.start as u64;
        (self.unread, self.raw) = (0..self.unread.len(), 0..0);
        if self.unread.end == self.buffer.len() {
            let more = self.buffer.len().max(CHUNK);
            self.buffer.try_reserve(more).map_err(io::Error::from).at(&self.path)?;
            self.buffer.resize(self.buffer.len() + more, 0);
        }
        let length = loop {
            match self.file.read(&mut self.buffer[self.unread.end..]) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {
                    rexx_language::forced_halt::safepoint()
                }
                read => break read.at(&self.path)?,
            }
        };
        self.unread.end += length;
        self.ended = length == 0;
        Ok(())
    }
}

pub(super) fn short_last_record(path: &Path, length: usize, width: usize) -> Error {
    let predicate = format!("has a short last record: {length} bytes, where LRECL is {width}");
    Error::unusable_file(path, predicate)
}
