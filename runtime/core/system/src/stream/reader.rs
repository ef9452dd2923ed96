//! The reading side of a stream. Its position is the descriptor's, less what is buffered.

use std::io::{self, ErrorKind, Seek, SeekFrom};
use std::os::fd::AsFd;

use rustix::event::PollFlags;

use super::lines::{self, LineStart};
use crate::os::{self, Handle};

/// The buffer starts small, for the many streams that are, and doubles up to this size.
const FULL_BUFFER: usize = 64 << 10;
const FIRST_BUFFER: usize = 4 << 10;

pub(super) struct Reader {
    pub file: Handle,
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    known: Known,
}

/// Answers that took a system call or a search, kept because loops ask for them on every turn.
#[derive(Default)]
struct Known {
    bytes_past_buffer: Option<u64>,
    /// Zero if it is not known.
    lines_left: u64,
    line_start: LineStart,
}

impl Reader {
    pub fn new(file: Handle) -> Self {
        Self { file, buffer: Vec::new(), start: 0, end: 0, known: Known::default() }
    }

    #[inline]
    pub fn buffered(&self) -> &[u8] {
        &self.buffer[self.start..self.end]
    }

    /// Takes the next line, without its LF or CR LF, if the whole of it is buffered.
    #[inline]
    pub fn buffered_line(&mut self) -> Option<&[u8]> {
        let length = memchr::memchr(b'\n', self.buffered())?;
        let line = &self.buffer[self.start..][..length];
        self.start += length + 1;
        self.known.lines_left = self.known.lines_left.saturating_sub(1);
        Some(line.strip_suffix(b"\r").unwrap_or(line))
    }

    /// Takes the next line. The last one need not have a line end.
    pub fn line(&mut self) -> io::Result<Option<&[u8]>> {
        let mut searched = 0;
        while memchr::memchr(b'\n', &self.buffered()[searched..]).is_none() {
            searched = self.buffered().len();
            if !self.fill()? {
                return Ok((searched > 0).then(|| self.take(searched)));
            }
        }
        Ok(self.buffered_line())
    }

    /// The length of the next line and of its end, which may be a CR alone, if both are buffered.
    #[inline]
    pub fn find_any_line_end(&self, from: usize) -> Option<(usize, usize)> {
        let text = self.buffered();
        let length = from + memchr::memchr2(b'\n', b'\r', &text[from..])?;
        match text[length..] {
            [b'\r'] => None,
            [b'\r', b'\n', ..] => Some((length, 2)),
            _ => Some((length, 1)),
        }
    }

    #[inline]
    pub fn take_line(&mut self, (length, end): (usize, usize)) -> &[u8] {
        let start = self.start;
        self.start += length + end;
        let counted = self.buffer[self.start - 1] == b'\n';
        self.known.lines_left = self.known.lines_left.saturating_sub(counted.into());
        &self.buffer[start..][..length]
    }

    /// As [`Self::line`], where a CR alone ends a line too.
    pub fn line_to_any_end(&mut self) -> io::Result<Option<&[u8]>> {
        let mut searched = 0;
        loop {
            if let Some(found) = self.find_any_line_end(searched) {
                return Ok(Some(self.take_line(found)));
            }
            let length = self.buffered().len();
            searched = length.saturating_sub(1);
            if !self.fill()? {
                let last = (length > 0).then(|| self.take(length));
                return Ok(last.map(|line| line.strip_suffix(b"\r").unwrap_or(line)));
            }
        }
    }

    /// Takes `count` bytes, or as many as are left.
    pub fn bytes(&mut self, count: usize) -> io::Result<&[u8]> {
        while self.buffered().len() < count && self.fill()? {}
        Ok(self.take(count.min(self.buffered().len())))
    }

    #[inline]
    pub fn take(&mut self, count: usize) -> &[u8] {
        self.known.lines_left = 0;
        self.start += count;
        &self.buffer[self.start - count..self.start]
    }

    pub fn has_more(&mut self) -> io::Result<bool> {
        Ok(self.start < self.end || self.fill()?)
    }

    /// How many bytes are left, if that is known without asking the system.
    #[inline]
    pub fn known_bytes_left(&self) -> Option<u64> {
        let past = self.known.bytes_past_buffer.filter(|_| self.start < self.end)?;
        Some(past + self.buffered().len() as u64)
    }

    /// A transient stream can only tell whether any are left.
    pub fn bytes_left(&mut self) -> io::Result<u64> {
        let has_more = self.has_more()?;
        let metadata = self.file.metadata()?;
        if !has_more || !metadata.is_file() {
            return Ok(has_more.into());
        }
        let past = metadata.len().saturating_sub((&*self.file).stream_position()?);
        self.known.bytes_past_buffer = Some(past);
        Ok(past + self.buffered().len() as u64)
    }

    pub fn lines_left(&mut self) -> io::Result<u64> {
        if self.known.lines_left == 0 {
            if !self.file.metadata()?.is_file() {
                return self.has_more().map(u64::from);
            }
            self.known.lines_left = lines::count_from(&self.file, self.offset()?)?;
        }
        Ok(self.known.lines_left)
    }

    pub fn offset(&self) -> io::Result<u64> {
        Ok((&*self.file).stream_position()?.saturating_sub(self.buffered().len() as u64))
    }

    pub fn move_to(&mut self, offset: u64) -> io::Result<()> {
        (&*self.file).seek(SeekFrom::Start(offset))?;
        self.known = Known { line_start: self.known.line_start, ..Known::default() };
        // A program that jumps about seldom reads much in one place.
        (self.start, self.end) = (0, 0);
        self.buffer.clear();
        Ok(())
    }

    pub fn find_line(&mut self, line: u64) -> io::Result<Option<u64>> {
        lines::find(&self.file, line, &mut self.known.line_start)
    }

    /// The file has grown at its end.
    #[inline]
    pub fn forget_size(&mut self) {
        (self.known.bytes_past_buffer, self.known.lines_left) = (None, 0);
    }

    /// Returns what is buffered to the file, which may be about to change or to have another
    /// reader. A pipe cannot take it back, so there it stays.
    pub fn give_back(&mut self) {
        self.known = Known::default();
        let unread = self.buffered().len() as i64;
        if unread > 0 && (&*self.file).seek(SeekFrom::Current(-unread)).is_ok() {
            self.start = self.end;
        }
    }

    /// Reads more. Returns false at the end of the stream. A signal makes it fail.
    fn fill(&mut self) -> io::Result<bool> {
        self.known.bytes_past_buffer = None;
        let was_full = self.end == self.buffer.len();
        if self.start > 0 {
            self.buffer.copy_within(self.start..self.end, 0);
            (self.start, self.end) = (0, self.end - self.start);
        }
        if was_full && (self.buffer.len() < FULL_BUFFER || self.end == self.buffer.len()) {
            let extra = self.buffer.len().max(FIRST_BUFFER);
            self.buffer.try_reserve_exact(extra)?;
            self.buffer.resize(self.buffer.len() + extra, 0);
        }
        loop {
            match crate::sharing::read(&self.file, &mut self.buffer[self.end..]) {
                Ok(length) => {
                    self.end += length;
                    return Ok(length > 0);
                }
                Err(error) if error.kind() == ErrorKind::WouldBlock => {
                    os::wait_for([Some((self.file.as_fd(), PollFlags::IN))])?;
                }
                Err(error) => return Err(error),
            }
        }
    }
}
