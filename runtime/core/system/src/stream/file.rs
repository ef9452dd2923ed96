//! One named stream. Each side has its own descriptor, opened when it is first needed.

use std::fs::{File, Metadata, OpenOptions};
use std::io;
use std::path::{Path, PathBuf};

use rexx_language::{ErrorCode, Quoted};

use super::lines::{self, LineStart};
use super::reader::Reader;
use super::state::{Attempt, State, Trouble};
use super::writer::{Buffering, Writer};
use crate::files::FileKey;
use crate::os::{self, Handle, Standard};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Read,
    Write,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Unit {
    Character,
    Line,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Change {
    Append,
    Overwrite,
}

pub(super) struct Stream {
    pub name: Vec<u8>,
    /// The same as the name, unless a host has another way to name files.
    pub path: Vec<u8>,
    /// Whether a host has given the path.
    pub is_located: bool,
    /// The whole path, if the program has changed folder while the stream was open.
    pub anchor: Option<PathBuf>,
    /// The file that is open. A standard stream has it only once it has been needed.
    pub key: Option<FileKey>,
    standard: Option<Standard>,
    pub reader: Option<Reader>,
    pub writer: Option<Writer>,
    /// Why the last operation failed, if it did.
    pub trouble: Option<Trouble>,
    /// It was last opened as BINARY, so its characters are not text.
    pub binary: bool,
}

impl Stream {
    pub fn named(name: &[u8]) -> Self {
        Self {
            name: name.to_vec(),
            path: name.to_vec(),
            is_located: false,
            anchor: None,
            key: None,
            standard: None,
            reader: None,
            writer: None,
            trouble: None,
            binary: false,
        }
    }

    pub fn standard(standard: Standard) -> Self {
        let mut stream = Self { standard: Some(standard), ..Self::named(b"") };
        match standard {
            Standard::Input => stream.reader = Some(Reader::new(standard.into())),
            Standard::Output => {
                stream.writer = Some(Writer::new(standard.into(), Buffering::UnlessTerminal))
            }
            Standard::Error => stream.writer = Some(Writer::new(standard.into(), Buffering::None)),
        }
        stream
    }

    pub fn title(&self) -> Quoted<'_> {
        Quoted(match self.standard {
            Some(Standard::Input) => b"<stdin>",
            Some(Standard::Output) => b"<stdout>",
            Some(Standard::Error) => b"<stderr>",
            None => &self.name,
        })
    }

    pub fn file(&self) -> Option<&File> {
        let reading = self.reader.as_ref().map(|reader| &*reader.file);
        reading.or(self.writer.as_ref().map(|writer| &*writer.file))
    }

    /// Where the file is, or would be.
    pub fn place(&self) -> &Path {
        self.anchor.as_deref().unwrap_or(os::path(&self.path))
    }

    pub fn state(&self) -> State {
        match self.trouble {
            Some(Trouble::EndOfStream(_) | Trouble::OutOfBounds) => State::NotReady,
            Some(_) => State::Error,
            None if self.file().is_some() => State::Ready,
            None => State::Unknown,
        }
    }

    pub fn reader(&mut self) -> Attempt<&mut Reader> {
        let reader = match self.reader.take() {
            Some(reader) => reader,
            None => Reader::new(self.open_side(Side::Read)?.0),
        };
        Ok(self.reader.insert(reader))
    }

    pub fn writer(&mut self) -> Attempt<&mut Writer> {
        let writer = match self.writer.take() {
            Some(writer) => writer,
            None => {
                let (file, metadata) = self.open_side(Side::Write)?;
                let buffering = if metadata.is_file() { Buffering::Full } else { Buffering::None };
                Writer::new(file, buffering)
            }
        };
        Ok(self.writer.insert(writer))
    }

    fn open_side(&mut self, side: Side) -> io::Result<(Handle, Metadata)> {
        let (file, metadata) = self.open(side)?;
        self.key = FileKey::of(&metadata);
        Ok((file, metadata))
    }

    fn open(&self, side: Side) -> io::Result<(Handle, Metadata)> {
        if self.standard.is_some() {
            return Err(io::Error::from_raw_os_error(libc::EBADF));
        }
        let writes = side == Side::Write;
        let open =
            || OpenOptions::new().read(!writes).append(writes).create(writes).open(self.place());
        let file = match open() {
            Err(error)
                if error.raw_os_error() == Some(libc::EMFILE)
                    && !crate::sharing::is_guest()
                    && os::raise_file_limit() =>
            {
                open()?
            }
            opened => opened?,
        };
        let metadata = file.metadata()?;
        if metadata.is_dir() {
            return Err(io::Error::from_raw_os_error(libc::EISDIR));
        }
        Ok((Handle::Owned(file), metadata))
    }

    /// Goes on at the same positions in the file that now has its name, or closes if none has.
    pub fn follow_name(&mut self) -> Attempt<()> {
        match FileKey::at(self.place()) {
            None => return self.close(),
            key if key == self.key => return Ok(()),
            Some(_) => {}
        }
        if let Some(old) = self.reader.take() {
            self.reader()?.move_to(old.offset()?)?;
        }
        if let Some(mut writer) = self.writer.take() {
            writer.move_into(self.open_side(Side::Write)?.0)?;
            self.writer = Some(writer);
        }
        Ok(())
    }

    /// Makes way for another user of its file. Without a `change`, that one only reads.
    pub fn make_way(&mut self, change: Option<Change>) {
        if let Some(writer) = &mut self.writer {
            writer.park();
            writer.is_overtaken |= change.is_some() && self.standard.is_some();
        }
        match (&mut self.reader, change) {
            (Some(reader), Some(Change::Append)) => reader.forget_size(),
            (Some(reader), Some(Change::Overwrite)) => reader.give_back(),
            _ => {}
        }
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.writer.as_mut().map_or(Ok(()), Writer::flush)
    }

    /// A standard stream is only flushed.
    pub fn close(&mut self) -> Attempt<()> {
        let flushed = self.flush();
        if self.standard.is_none() {
            (self.reader, self.writer, self.anchor, self.key) = (None, None, None, None);
        }
        Ok(flushed?)
    }

    /// Closes the stream. One that was never used is made to exist, as any write would make it.
    pub fn touch(&mut self) -> Attempt<()> {
        if self.state() == State::Unknown && !self.place().exists() {
            self.writer()?;
        }
        self.close()
    }

    /// The common case of writing: appending to a buffer that has room.
    #[inline]
    pub fn try_append(&mut self, text: &[u8], end: &[u8]) -> bool {
        let Some(writer) = &mut self.writer else {
            return false;
        };
        if let Some(reader) = &mut self.reader {
            reader.forget_size();
        }
        self.trouble.is_none() && writer.appends() && writer.try_buffer(text, end)
    }

    /// With `truncates`, a line that is written into the middle of a file becomes its last.
    pub fn write(&mut self, text: &[u8], unit: Unit, truncates: bool) -> Attempt<()> {
        let overwrites = !self.writer()?.appends();
        match &mut self.reader {
            Some(reader) if overwrites => reader.give_back(),
            Some(reader) => reader.forget_size(),
            None => {}
        }
        let writer = self.writer()?;
        if overwrites && unit == Unit::Line && truncates {
            writer.truncate()?;
        }
        Ok(writer.write(text, if unit == Unit::Line { b"\n" } else { b"" })?)
    }

    /// Whether it is a regular file, and so has positions. Standard output never has.
    pub fn is_persistent(&self) -> bool {
        !matches!(self.standard, Some(Standard::Output | Standard::Error))
            && self
                .file()
                .is_some_and(|file| file.metadata().is_ok_and(|metadata| metadata.is_file()))
    }

    /// Opens `side` for a question about positions, and gives the size of the file.
    fn size(&mut self, side: Side) -> Attempt<u64> {
        self.flush()?;
        let size = match side {
            Side::Read => self.reader()?.file.metadata()?.len(),
            Side::Write => self.writer()?.file.metadata()?.len(),
        };
        if !self.is_persistent() {
            let detail =
                format!("The stream {} is transient, so it has no positions", self.title());
            return Err(ErrorCode::IncorrectCall.with(42, detail).into());
        }
        Ok(size)
    }

    /// Applies `search` to the file, which need not be open for reading.
    fn search<T>(&self, search: impl FnOnce(&File) -> io::Result<T>) -> io::Result<T> {
        match &self.reader {
            Some(reader) => search(&reader.file),
            None => search(&self.open(Side::Read)?.0),
        }
    }

    /// Positions count from 1.
    pub fn position(&mut self, side: Side, unit: Unit) -> Attempt<u64> {
        self.size(side)?;
        let offset = match side {
            Side::Read => self.reader()?.offset()?,
            Side::Write => self.writer()?.offset()?,
        };
        Ok(match unit {
            Unit::Character => offset + 1,
            Unit::Line => self.search(|file| lines::number_at(file, offset))?,
        })
    }

    /// The position after the last character or line.
    pub fn end_position(&mut self, side: Side, unit: Unit) -> Attempt<u64> {
        let size = self.size(side)?;
        Ok(1 + match unit {
            Unit::Character => size,
            Unit::Line => self.search(|file| lines::count_from(file, 0))?,
        })
    }

    pub fn move_to(&mut self, side: Side, unit: Unit, position: u64) -> Attempt<()> {
        let size = self.size(side)?;
        let offset = match (unit, &mut self.reader) {
            (Unit::Character, _) => position.checked_sub(1).filter(|&offset| offset <= size),
            (Unit::Line, Some(reader)) => reader.find_line(position)?,
            (Unit::Line, None) => {
                self.search(|file| lines::find(file, position, &mut LineStart::default()))?
            }
        };
        let offset = offset.ok_or(Trouble::OutOfBounds)?;
        Ok(match side {
            Side::Read => self.reader()?.move_to(offset),
            Side::Write => self.writer()?.move_to(offset),
        }?)
    }
}
