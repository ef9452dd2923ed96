//! ANSI stream I/O.
//!
//! Output is buffered, but never so that it shows: every buffer is flushed before the program
//! reads from the system, writes to anything unbuffered, asks about a file or runs a command.

mod command;
mod file;
mod functions;
mod lines;
mod reader;
mod redirection;
mod state;
mod writer;

use std::io::{self, ErrorKind};
use std::path::PathBuf;

use rexx_language::{Error, ErrorCode, Result};
use rexx_value::Value;

use crate::os::{self, Standard};
use crate::sharing;
use file::{Stream, Unit};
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
}

impl Default for Streams {
    fn default() -> Self {
        Self {
            locate: |_| None,
            streams: [Standard::Input, Standard::Output, Standard::Error]
                .map(Stream::standard)
                .into(),
        }
    }
}

impl Drop for Streams {
    fn drop(&mut self) {
        self.flush_quietly();
    }
}

impl Streams {
    /// Has `locate` asked for the file behind each name, before the name is taken as a path.
    pub fn locate_with(&mut self, locate: fn(&[u8]) -> Option<PathBuf>) {
        self.locate = locate;
    }

    fn path_of(&self, name: &[u8]) -> Vec<u8> {
        (self.locate)(name)
            .map_or_else(|| name.to_vec(), |it| it.into_os_string().into_encoded_bytes())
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
        let _ = self.write(ERROR, text, Unit::Character);
    }

    /// The next line of standard input: none at its end, or if a signal arrives first.
    pub fn next_terminal_line(&mut self) -> Result<Option<Value>> {
        match self.read_line(INPUT) {
            Ok(line) => Ok(Some(line)),
            Err(Trouble::Fatal(error)) => Err(error),
            Err(_) => Ok(None),
        }
    }

    /// Brings every file up to date, for a command or for the end of the program: output is
    /// written, and input that was read ahead is given back.
    pub fn flush_all(&mut self) -> Result<()> {
        let mut result = Ok(());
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
        for writer in self.streams.iter_mut().filter_map(|stream| stream.writer.as_mut()) {
            writer.flush_quietly();
        }
    }

    #[inline]
    fn find(&self, name: &[u8], default: usize) -> Option<usize> {
        if name.is_empty() {
            return Some(default);
        }
        self.streams.iter().rposition(|stream| stream.name == name).or_else(|| standard_index(name))
    }

    #[inline]
    fn index(&mut self, name: &[u8], default: usize) -> usize {
        self.find(name, default).unwrap_or_else(|| self.add(name))
    }

    #[cold]
    fn add(&mut self, name: &[u8]) -> usize {
        if self.streams.len() >= FIRST_NAMED + REMEMBERED {
            self.streams.retain(|stream| stream.file().is_some());
        }
        let mut stream = Stream::named(name);
        stream.path = self.path_of(name);
        self.streams.push(stream);
        self.streams.len() - 1
    }

    /// A stream for an operation that asks the system about its file.
    fn current(&mut self, index: usize) -> &mut Stream {
        self.flush_quietly();
        &mut self.streams[index]
    }

    #[inline]
    fn read_line(&mut self, index: usize) -> Attempt<Value> {
        let line =
            match self.streams[index].reader.as_mut().and_then(|reader| reader.buffered_line()) {
                Some(line) => line,
                None => self.current(index).reader()?.line()?.ok_or(Trouble::EndOfStream)?,
            };
        Ok(Value::try_new(line)?)
    }

    fn write(&mut self, index: usize, text: &[u8], unit: Unit) -> Attempt<()> {
        if !self.streams[index].writer.as_ref().is_some_and(|writer| writer.is_buffered()) {
            self.flush_quietly();
        }
        self.streams[index].write(text, unit)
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
                Ok(StreamResult { value: otherwise, not_ready: self.record(index, trouble)? })
            }
        }
    }

    /// Returns whether the trouble raises NOTREADY.
    #[cold]
    fn record(&mut self, index: usize, trouble: Trouble) -> Result<bool> {
        match &trouble {
            Trouble::Fatal(error) => return Err(error.clone()),
            // The signal raises HALT, and the stream is none the worse.
            Trouble::System(error) if error.kind() == ErrorKind::Interrupted => return Ok(false),
            Trouble::System(error) => self.end_if_pipe_closed(index, error),
            Trouble::EndOfStream | Trouble::OutOfBounds => {}
        }
        self.streams[index].trouble = Some(trouble);
        Ok(true)
    }

    /// The error for trouble that no NOTREADY can report.
    #[cold]
    fn failure(&mut self, index: usize, trouble: Trouble) -> Error {
        match &trouble {
            Trouble::Fatal(error) => return error.clone(),
            Trouble::System(error) => self.end_if_pipe_closed(index, error),
            Trouble::EndOfStream | Trouble::OutOfBounds => {}
        }
        let detail =
            format!("Cannot write to {}: {}", self.streams[index].title(), trouble.reason());
        ErrorCode::SystemService.with(1, detail)
    }

    fn end_if_pipe_closed(&mut self, index: usize, error: &io::Error) {
        if index < FIRST_NAMED && error.kind() == ErrorKind::BrokenPipe && !sharing::is_guest() {
            self.flush_quietly();
            os::die_of_closed_pipe();
        }
    }
}

fn standard_index(name: &[u8]) -> Option<usize> {
    let bare = match name {
        [b'<', bare @ .., b'>'] | [b'/', b'd', b'e', b'v', b'/', bare @ ..] | bare => bare,
    };
    ["stdin", "stdout", "stderr"]
        .iter()
        .position(|standard| bare.eq_ignore_ascii_case(standard.as_bytes()))
}
