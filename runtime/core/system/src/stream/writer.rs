//! The writing side of a stream. It appends until the program gives it a position.

use std::fs::File;
use std::io::{self, ErrorKind, IsTerminal, Seek, SeekFrom};
use std::os::fd::AsFd;

use rexx_language::forced_halt;
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::fs::OFlags;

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
    /// Where the buffer is kept while the writer is parked.
    parked: Vec<u8>,
    /// Another descriptor may have added to the file, and this one may lack `O_APPEND`.
    pub is_overtaken: bool,
    buffering: Buffering,
    appends: bool,
}

impl Writer {
    pub fn new(file: Handle, buffering: Buffering) -> Self {
        let (buffer, parked) = Default::default();
        Self { file, buffer, parked, is_overtaken: false, buffering, appends: true }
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
        if self.buffer.capacity() == 0 {
            std::mem::swap(&mut self.buffer, &mut self.parked);
        }
        if std::mem::take(&mut self.is_overtaken) && self.appends {
            // A pipe has no position, and needs none.
            let _ = (&*self.file).seek(SeekFrom::End(0));
        }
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

    /// Flushes, and takes the buffer away, so that the next write misses the fast path.
    pub fn park(&mut self) {
        self.flush_quietly();
        if self.buffer.is_empty() && self.buffer.capacity() > 0 {
            self.parked = std::mem::take(&mut self.buffer);
        }
    }

    /// Goes on in a file that has taken the place of its own, with what it has yet to write.
    pub fn move_into(&mut self, file: Handle) -> io::Result<()> {
        if !self.appends {
            os::set_flag(&*file, OFlags::APPEND, false)?;
            (&*file).seek(SeekFrom::Start((&*self.file).stream_position()?))?;
        }
        self.file = file;
        Ok(())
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
            os::set_flag(&*self.file, OFlags::APPEND, appends)?;
            self.appends = appends;
        }
        Ok(())
    }
}

/// Leaves in `rest` whatever could not be written.
fn write_all(file: &File, rest: &mut &[u8]) -> io::Result<()> {
    while !rest.is_empty() {
        // A forced halt must not wait for a reader that has stopped.
        if forced_halt::is_requested() && !file.metadata()?.is_file() {
            *rest = &rest[write_without_waiting(file, rest)?..];
            continue;
        }
        match sharing::write(file, rest) {
            Ok(0) => return Err(ErrorKind::WriteZero.into()),
            Ok(written) => *rest = &rest[written..],
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) if error.kind() == ErrorKind::WouldBlock => {
                // If the wait fails, so will the next write.
                let _ = os::wait_for([Some((file.as_fd(), PollFlags::OUT))]);
            }
            Err(error) => return Err(error),
        }
    }
    Ok(())
}

#[cold]
fn write_without_waiting(file: &File, bytes: &[u8]) -> io::Result<usize> {
    let mut polled = [PollFd::new(file, PollFlags::OUT)];
    if poll(&mut polled, Some(&Timespec::default()))? == 0 {
        return Err(ErrorKind::WouldBlock.into());
    }
    // A pipe that is ready has room for this much.
    sharing::write(file, &bytes[..bytes.len().min(libc::PIPE_BUF)])
}
