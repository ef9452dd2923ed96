//! Reads the records of one file, in constant memory.

use std::fs::File;
use std::io::{self, Read};
use std::ops::Range;
use std::path::{Path, PathBuf};

use super::{CHUNK, DESCRIPTOR, Layout};
use crate::error::At;
use crate::{Error, Result};

const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";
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
        })
    }

    /// Goes to the next record, if there is one.
    #[inline]
    pub fn advance(&mut self) -> Result<bool> {
        if self.layout.binary { self.next_binary() } else { self.next_line() }
    }

    #[inline]
    pub fn record(&self) -> &[u8] {
        if self.is_made { &self.made } else { &self.buffer[self.raw.clone()] }
    }

    /// Where the current record is in the file.
    pub(super) fn extent(&self) -> Range<u64> {
        self.offset + self.raw.start as u64..self.offset + self.raw.end as u64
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
        if (self.offset, line.start) == (0, 0) && self.buffer[..length].starts_with(BYTE_ORDER_MARK)
        {
            line.start = BYTE_ORDER_MARK.len();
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

    fn next_binary(&mut self) -> Result<bool> {
        let Layout { fixed, width, charset, .. } = self.layout;
        let (skip, length) = match self.peek(if fixed { width } else { DESCRIPTOR })? {
            [] => return Ok(false),
            record if fixed => (0, record.len()),
            &[high, low, 0, 0] => (DESCRIPTOR, usize::from(u16::from_be_bytes([high, low]))),
            _ => (DESCRIPTOR, 0),
        };
        if length < skip || self.peek(length)?.len() < length {
            let at = self.offset + self.unread.start as u64;
            let predicate = format!("has an invalid record length at byte {at}");
            return Err(Error::unusable(self.path.display(), predicate));
        }
        self.raw = self.unread.start..self.unread.start + length;
        self.unread.start += length;
        self.made.clear();
        self.made.extend_from_slice(&charset.from_codes(&self.buffer[self.raw.clone()][skip..]));
        self.is_made = true;
        Ok(true)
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
        let length = self.file.read(&mut self.buffer[self.unread.end..]).at(&self.path)?;
        self.unread.end += length;
        self.ended = length == 0;
        Ok(())
    }
}
