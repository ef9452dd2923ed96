//! ANSI stream I/O.
//!
//! Output is buffered, but never so that it shows: every buffer is flushed before the program
//! reads from the system, writes to anything unbuffered, asks about a file or runs a command.
//! [`coherence`] keeps the order among several writers of one file.

mod coherence;
mod command;
mod file;
mod functions;
mod lines;
mod reader;
mod redirection;
mod regina;
mod state;
mod writer;

use std::io::{self, ErrorKind};
use std::path::PathBuf;

use rexx_language::{Error, ErrorCode, ReginaOptions, Result};
use rexx_value::Value;

use crate::os::Standard;
use crate::{files, sharing};
use coherence::Records;
pub use coherence::{RecordIo, RecordUse};
use file::{Change, Stream, Unit};
use state::{Attempt, Trouble};
pub use state::{State, StreamResult};

const INPUT: usize = Standard::Input as usize;
const OUTPUT: usize = Standard::Output as usize;
const ERROR: usize = Standard::Error as usize;
const FIRST_NAMED: usize = ERROR + 1;

/// A stream that is not open is kept only for its state, and only while there are few streams.
const REMEMBERED: usize = 64;

/// A program's streams. The null name is standard input or standard output; `stdin`, `stdout` and
/// `stderr` name the standard streams in any case, bare or as in `<stdin>` or `/dev/stdin`.
pub struct Streams {
    streams: Vec<Stream>,
    locate: fn(&[u8]) -> Option<PathBuf>,
    records: Records,
    knows_standard_files: bool,
    was_interrupted: bool,
    has_closed_pipe: bool,
    /// Present in the dialect that follows Regina.
    pub regina: Option<ReginaOptions>,
}

impl Default for Streams {
    fn default() -> Self {
        Self {
            locate: |_| None,
            records: Records::default(),
            knows_standard_files: false,
            was_interrupted: false,
            has_closed_pipe: false,
            regina: None,
            streams: [Standard::Input, Standard::Output, Standard::Error]
                .map(Stream::standard)
                .into(),
        }
    }
}

impl Drop for Streams {
    fn drop(&mut self) {
        self.flush_quietly();
        files::take_displaced();
    }
}

impl Streams {
    /// Has `locate` asked for the file behind each name, before the name is taken as a path.
    pub fn locate_with(&mut self, locate: fn(&[u8]) -> Option<PathBuf>) {
        self.locate = locate;
    }

    fn located(&self, name: &[u8]) -> Option<Vec<u8>> {
        (self.locate)(name).map(|path| path.into_os_string().into_encoded_bytes())
    }

    /// Whether a signal has cut the last read short. What had come stays buffered for another try.
    pub fn take_interruption(&mut self) -> bool {
        std::mem::take(&mut self.was_interrupted)
    }

    /// Whether the reader of standard output has gone. The program is then to end, quietly.
    pub fn has_closed_pipe(&self) -> bool {
        self.has_closed_pipe
    }

    #[inline]
    pub fn say(&mut self, line: &[u8]) -> Result<()> {
        if self.streams[OUTPUT].try_append(line, b"\n") { Ok(()) } else { self.say_slowly(line) }
    }

    fn say_slowly(&mut self, line: &[u8]) -> Result<()> {
        self.streams[OUTPUT].trouble = None;
        self.write(OUTPUT, line, Unit::Line).map_err(|trouble| self.failure(OUTPUT, trouble))
    }

    /// Writes a message to standard error. If that fails, there is nowhere left to say so.
    pub fn write_error(&mut self, text: &[u8]) {
        let index = if self.regina.is_some_and(|it| it.stdout_for_stderr) { OUTPUT } else { ERROR };
        let _ = self.write(index, text, Unit::Character);
    }

    /// Whether standard input has been read ahead.
    pub fn has_buffered_input(&self) -> bool {
        self.streams[INPUT].reader.as_ref().is_some_and(|reader| !reader.buffered().is_empty())
    }

    /// The next line of standard input: none at its end, or if a signal arrives first.
    pub fn next_terminal_line(&mut self) -> Result<Option<Value>> {
        let line = match self.regina {
            None => self.read_line(INPUT),
            Some(_) => self.read_to_any_line_end(INPUT),
        };
        match line {
            Ok(line) => Ok(Some(line)),
            Err(Trouble::Fatal(error)) => Err(error),
            Err(trouble) => {
                self.was_interrupted = trouble.is_interruption();
                Ok(None)
            }
        }
    }

    /// Brings every file up to date, for a command or for the end of the program: output is
    /// written, and input that was read ahead is given back.
    pub fn flush_all(&mut self) -> Result<()> {
        let mut result = Ok(());
        self.records.flush();
        for index in 0..self.streams.len() {
            if let Some(reader) = &mut self.streams[index].reader {
                reader.give_back();
            }
            if let Err(error) = self.streams[index].flush() {
                result = result.and(Err(self.failure(index, error.into())));
            }
        }
        result.and(sharing::flush().map_err(|error| self.failure(OUTPUT, error.into())))
    }

    pub fn flush_quietly(&mut self) {
        self.records.flush();
        for writer in self.streams.iter_mut().filter_map(|stream| stream.writer.as_mut()) {
            writer.flush_quietly();
        }
    }

    #[inline]
    fn find_by_name(&self, name: &[u8], default: usize) -> Option<usize> {
        if name.is_empty() {
            return Some(default);
        }
        self.streams.iter().rposition(|stream| stream.name == name).or_else(|| standard_index(name))
    }

    /// In a name that a host has located, case and the number of blanks do not matter.
    #[cold]
    fn find_by_words(&self, name: &[u8]) -> Option<usize> {
        fn letters(name: &[u8]) -> impl Iterator<Item = u8> {
            let words = name.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
            words.flat_map(|word| word.iter().map(u8::to_ascii_uppercase).chain([b' ']))
        }
        self.streams.iter().position(|it| it.is_located && letters(&it.name).eq(letters(name)))
    }

    fn find(&self, name: &[u8], default: usize) -> Option<usize> {
        self.find_by_name(name, default).or_else(|| self.find_by_words(name))
    }

    #[inline]
    fn index(&mut self, name: &[u8], default: usize) -> usize {
        self.find_by_name(name, default).unwrap_or_else(|| self.add(name))
    }

    #[cold]
    fn add(&mut self, name: &[u8]) -> usize {
        if let Some(index) = self.find_by_words(name) {
            self.streams[index].name = name.to_vec();
            return index;
        }
        let mut stream = Stream::named(name);
        if let Some(path) = self.located(name) {
            (stream.path, stream.is_located) = (path, true);
        }
        if self.streams.len() >= FIRST_NAMED + REMEMBERED {
            self.streams.retain(|stream| stream.file().is_some());
        }
        self.streams.push(stream);
        self.streams.len() - 1
    }

    /// A host's name is located anew if its file has gone, since files come and go on its disks.
    fn relocate(&mut self, index: usize) {
        let stream = &self.streams[index];
        if !stream.is_located || stream.file().is_some() || stream.place().exists() {
            return;
        }
        if let Some(path) = self.located(&stream.name) {
            self.streams[index].path = path;
        }
    }

    /// A stream for an operation that asks the system about its file.
    fn current(&mut self, index: usize) -> Result<&mut Stream> {
        self.streams.iter_mut().for_each(|stream| stream.make_way(None));
        self.relocate(index);
        self.take_from_hosts(index, false)?;
        Ok(&mut self.streams[index])
    }

    #[inline]
    fn read_line(&mut self, index: usize) -> Attempt<Value> {
        let line =
            match self.streams[index].reader.as_mut().and_then(|reader| reader.buffered_line()) {
                Some(line) => line,
                None => self
                    .current(index)?
                    .reader()?
                    .line()?
                    .ok_or(Trouble::EndOfStream(Unit::Line))?,
            };
        Ok(Value::try_new(line)?)
    }

    fn write(&mut self, index: usize, text: &[u8], unit: Unit) -> Attempt<()> {
        if !self.streams[index].writer.as_ref().is_some_and(|writer| writer.is_buffered()) {
            self.flush_quietly();
        }
        self.relocate(index);
        self.take_from_hosts(index, true)?;
        let appends = self.streams[index].writer()?.appends();
        self.take_from_streams(index, if appends { Change::Append } else { Change::Overwrite });
        self.streams[index].write(text, unit, self.regina.is_none_or(|it| it.lineout_truncates))
    }

    /// Records how an operation went. If it failed, the function is to return `otherwise`.
    #[inline]
    fn conclude<T>(
        &mut self,
        index: usize,
        attempt: Attempt<T>,
        otherwise: T,
    ) -> Result<StreamResult<T>> {
        match attempt {
            Ok(value) => {
                self.streams[index].trouble = None;
                Ok(StreamResult::ready(value))
            }
            Err(trouble) => {
                self.record(index, trouble)?;
                Ok(StreamResult { value: otherwise, not_ready: true })
            }
        }
    }

    #[cold]
    fn record(&mut self, index: usize, trouble: Trouble) -> Result<()> {
        match &trouble {
            Trouble::Fatal(error) => return Err(error.clone()),
            // The stream is none the worse.
            _ if trouble.is_interruption() => self.was_interrupted = true,
            Trouble::System(error) if is_closed_pipe(index, error) => {
                return Err(self.failure(index, trouble));
            }
            _ => self.streams[index].trouble = Some(trouble),
        }
        Ok(())
    }

    /// The error for trouble that no NOTREADY can report.
    #[cold]
    fn failure(&mut self, index: usize, trouble: Trouble) -> Error {
        match &trouble {
            Trouble::Fatal(error) => return error.clone(),
            Trouble::System(error) => self.has_closed_pipe |= is_closed_pipe(index, error),
            Trouble::EndOfStream(_) | Trouble::OutOfBounds => {}
        }
        let detail =
            format!("Cannot write to {}: {}", self.streams[index].title(), trouble.reason());
        ErrorCode::SystemService.with(1, detail)
    }
}

/// In a library, the end of the process is for the host to decide.
fn is_closed_pipe(index: usize, error: &io::Error) -> bool {
    index < FIRST_NAMED && error.kind() == ErrorKind::BrokenPipe && !sharing::is_guest()
}

fn standard_index(name: &[u8]) -> Option<usize> {
    let bare = match name {
        [b'<', bare @ .., b'>'] | [b'/', b'd', b'e', b'v', b'/', bare @ ..] | bare => bare,
    };
    ["stdin", "stdout", "stderr"]
        .iter()
        .position(|standard| bare.eq_ignore_ascii_case(standard.as_bytes()))
}
