//! The writing side of a stream. It appends until the program gives it a position.

use std::fs::File;
use std::io::{self, ErrorKind, IsTerminal, Seek, SeekFrom};
use std::os::fd::AsRawFd;

use crate::os::{self, Handle};
use crate::sharing;

/// The buffer starts small, for the many streams that are, and doubles up to this size.
const FULL_BUFFER: usize = 64 << 10;
const FIRST_BUFFER: usize = 4 << 10;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Buffering {
    None,
    UnlessTerminal,
    Full,
}

pub(super) struct Writer {
    pub file: Handle,
    /// Has no capacity unless the buffering is full.
    buffer: Vec<u8>,
    buffering: Buffering,
    appends: bool,
}

impl Writer {
    pub fn new(file: Handle, buffering: Buffering) -> Self {
        Self { file, buffer: Vec::new(), buffering, appends: true }
    }

    pub fn appends(&self) -> bool {
        self.appends
    }

    pub fn is_buffered(&self) -> bool {
        self.buffering != Buffering::None
    }

    /// Adds `text` and `end` to the buffer, if they fit.
    #[inline]
    pub fn try_buffer(&mut self, text: &[u8], end: &[u8]) -> bool {
        let fits = text.len() + end.len() <= self.buffer.capacity() - self.buffer.len();
        if fits {
            self.buffer.extend_from_slice(text);
            self.buffer.extend_from_slice(end);
        }
        fits
    }

    pub fn write(&mut self, text: &[u8], end: &[u8]) -> io::Result<()> {
        if self.buffering == Buffering::UnlessTerminal {
            let is_direct = sharing::has_begun() || self.file.is_terminal();
            self.buffering = if is_direct { Buffering::None } else { Buffering::Full };
        }
        if self.try_buffer(text, end) {
            return Ok(());
        }
        self.flush()?;
        if self.buffering == Buffering::Full {
            self.buffer
                .try_reserve_exact((self.buffer.capacity() * 2).clamp(FIRST_BUFFER, FULL_BUFFER))?;
        }
        if self.try_buffer(text, end) {
            Ok(())
        } else if text.len() < FULL_BUFFER {
            // One write, so that the lines of processes that share a terminal stay whole.
            write_all(&self.file, &mut &[text, end].concat()[..])
        } else {
            write_all(&self.file, &mut { text }).and_then(|()| write_all(&self.file, &mut { end }))
        }
    }

    /// What cannot be written is given up, since the caller is told.
    pub fn flush(&mut self) -> io::Result<()> {
        let result = write_all(&self.file, &mut &self.buffer[..]);
        self.buffer.clear();
        result
    }

    /// What cannot be written stays, so that the next flush reports it.
    pub fn flush_quietly(&mut self) {
        let mut rest = &self.buffer[..];
        let _ = write_all(&self.file, &mut rest);
        self.buffer.drain(..self.buffer.len() - rest.len());
    }

    pub fn offset(&mut self) -> io::Result<u64> {
        self.flush()?;
        if self.appends { Ok(self.file.metadata()?.len()) } else { (&*self.file).stream_position() }
    }

    pub fn move_to(&mut self, offset: u64) -> io::Result<()> {
        self.flush()?;
        self.set_appending(false)?;
        (&*self.file).seek(SeekFrom::Start(offset)).map(drop)
    }

    /// Makes the file end at the write position.
    pub fn truncate(&mut self) -> io::Result<()> {
        let offset = self.offset()?;
        self.file.set_len(offset)?;
        self.set_appending(true)
    }

    fn set_appending(&mut self, appends: bool) -> io::Result<()> {
        if self.appends != appends {
            os::set_flag(&*self.file, libc::O_APPEND, appends)?;
            self.appends = appends;
        }
        Ok(())
    }
}

/// Leaves in `rest` whatever could not be written.
fn write_all(file: &File, rest: &mut &[u8]) -> io::Result<()> {
    while !rest.is_empty() {
        match sharing::write(file, rest) {
            Ok(0) => return Err(ErrorKind::WriteZero.into()),
            Ok(written) => *rest = &rest[written..],
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) if error.kind() == ErrorKind::WouldBlock => {
                // If the wait fails, so will the next write.
                let _ = os::wait_for([Some((file.as_raw_fd(), libc::POLLOUT))]);
            }
            Err(error) => return Err(error),
        }
    }
    Ok(())
}
