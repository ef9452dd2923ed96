//! The stream functions, less the checks on their arguments. Positions count from 1.

use std::io;
use std::os::unix::ffi::OsStringExt;
use std::path::{Component, PathBuf};

use rexx_language::Result;
use rexx_value::Value;

use super::file::{Side, Unit};
use super::reader::Reader;
use super::state::{Attempt, Trouble};
use super::{INPUT, OUTPUT, State, StreamResult, Streams, regina, standard_index};
use crate::os;

impl Streams {
    /// LINEIN. With `read` false, it only opens the stream and moves to `line`.
    #[inline]
    pub fn line_in(
        &mut self,
        name: &[u8],
        line: Option<u64>,
        read: bool,
    ) -> Result<StreamResult<Value>> {
        self.line_in_by(name, line, read, Self::read_line)
    }

    #[inline(always)]
    pub(super) fn line_in_by(
        &mut self,
        name: &[u8],
        line: Option<u64>,
        read: bool,
        read_line: impl FnOnce(&mut Self, usize) -> Attempt<Value>,
    ) -> Result<StreamResult<Value>> {
        let index = self.index(name, INPUT);
        let attempt = self.start(index, Side::Read, Unit::Line, line).and_then(|()| {
            if read {
                read_line(self, index)
            } else {
                self.current(index)?.reader().map(|_| Value::EMPTY)
            }
        });
        self.conclude(index, attempt, Value::EMPTY)
    }

    /// CHARIN. If the stream ends first, it gives what there was and is not ready.
    #[inline]
    pub fn char_in(
        &mut self,
        name: &[u8],
        start: Option<u64>,
        length: usize,
    ) -> Result<StreamResult<Value>> {
        let index = self.index(name, INPUT);
        let attempt = self.start(index, Side::Read, Unit::Character, start).and_then(|()| {
            let bytes = match &mut self.streams[index].reader {
                Some(reader) if reader.buffered().len() >= length => reader.take(length),
                _ => self.current(index)?.reader()?.bytes(length)?,
            };
            Ok((bytes.len(), Value::try_new(bytes)?))
        });
        match attempt {
            Ok((read, part)) if read < length => {
                self.conclude(index, Err(Trouble::EndOfStream(Unit::Character)), part)
            }
            _ => self.conclude(index, attempt.map(|(_, value)| value), Value::EMPTY),
        }
    }

    /// Reads on, if `text` has just come from the stream and ends within a character of UTF-8.
    pub fn finish_character(&mut self, name: &[u8], text: &mut Vec<u8>) {
        let index = self.index(name, INPUT);
        let Some(reader) = &mut self.streams[index].reader else { return };
        let is_continuation = |byte: &u8| byte & 0xC0 == 0x80;
        let have = text.iter().rev().take_while(|byte| is_continuation(byte)).count() + 1;
        let wanted = text.len().checked_sub(have).map_or(0, |lead| text[lead].leading_ones());
        for _ in have..wanted as usize {
            let mut attempts = std::iter::repeat_with(|| reader.has_more().map_err(Trouble::from));
            let has_more = attempts.find(|it| !it.as_ref().is_err_and(Trouble::is_interruption));
            // If reading fails, so will the next call, which can say so.
            if !matches!(has_more, Some(Ok(true))) || !is_continuation(&reader.buffered()[0]) {
                break;
            }
            text.extend(reader.take(1));
        }
    }

    /// Whether it was last opened as BINARY. The standard streams of the null name never are.
    pub fn is_binary(&self, name: &[u8]) -> bool {
        !name.is_empty() && self.find(name, INPUT).is_some_and(|index| self.streams[index].binary)
    }

    /// LINEOUT, which gives the number of lines not written. With only a name it closes the stream.
    #[inline]
    pub fn line_out(
        &mut self,
        name: &[u8],
        text: Option<&[u8]>,
        line: Option<u64>,
    ) -> Result<StreamResult<usize>> {
        let index = self.index(name, OUTPUT);
        if line.is_none() && text.is_some_and(|text| self.streams[index].try_append(text, b"\n")) {
            return Ok(StreamResult::ready(0));
        }
        self.output(index, text, Unit::Line, line)
    }

    /// CHAROUT, which gives the number of bytes not written. With only a name it closes the stream.
    #[inline]
    pub fn char_out(
        &mut self,
        name: &[u8],
        text: Option<&[u8]>,
        start: Option<u64>,
    ) -> Result<StreamResult<usize>> {
        let index = self.index(name, OUTPUT);
        if start.is_none() && text.is_some_and(|text| self.streams[index].try_append(text, b"")) {
            return Ok(StreamResult::ready(0));
        }
        self.output(index, text, Unit::Character, start)
    }

    /// LINES: 1 if any are left or, with `count` and a persistent stream, how many.
    #[inline]
    pub fn lines(&mut self, name: &[u8], count: bool) -> Result<StreamResult<u64>> {
        let index = self.index(name, INPUT);
        if !count
            && self.streams[index]
                .reader
                .as_ref()
                .is_some_and(|reader| !reader.buffered().is_empty())
        {
            return Ok(StreamResult::ready(1));
        }
        self.measure(index, |reader| {
            if count { reader.lines_left() } else { reader.has_more().map(u64::from) }
        })
    }

    /// CHARS: how many bytes are left or, for a transient stream, 1 if any are.
    #[inline]
    pub fn chars(&mut self, name: &[u8]) -> Result<StreamResult<u64>> {
        let index = self.index(name, INPUT);
        match self.streams[index].reader.as_ref().and_then(|reader| reader.known_bytes_left()) {
            Some(left) => Ok(StreamResult::ready(left)),
            None => self.measure(index, |reader| reader.bytes_left()),
        }
    }

    /// `STREAM(name, 'S')`.
    pub fn state(&self, name: &[u8]) -> State {
        self.find(name, INPUT).map_or(State::Unknown, |index| self.streams[index].state())
    }

    /// `STREAM(name, 'D')`: the state, a colon, and what went wrong if anything did.
    pub fn description(&self, name: &[u8]) -> String {
        let trouble = self.find(name, INPUT).and_then(|index| self.streams[index].trouble.as_ref());
        if self.regina.is_some() {
            return regina::description(trouble);
        }
        format!("{}:{}", self.state(name).name(), trouble.map(Trouble::reason).unwrap_or_default())
    }

    /// QUALIFY: the absolute name of a file, which need not exist.
    pub fn qualify(&self, name: &[u8]) -> Vec<u8> {
        if name.is_empty() || standard_index(name).is_some() {
            return name.to_vec();
        }
        let path = self.located(name);
        let Ok(absolute) = std::path::absolute(os::path(path.as_deref().unwrap_or(name))) else {
            return name.to_vec();
        };
        let mut qualified = PathBuf::new();
        for component in absolute.components() {
            if component == Component::ParentDir {
                qualified.pop();
            } else {
                qualified.push(component);
                qualified = qualified.canonicalize().unwrap_or(qualified);
            }
        }
        qualified.into_os_string().into_vec()
    }

    #[inline]
    fn start(
        &mut self,
        index: usize,
        side: Side,
        unit: Unit,
        position: Option<u64>,
    ) -> Attempt<()> {
        position.map_or(Ok(()), |position| self.current(index)?.move_to(side, unit, position))
    }

    fn output(
        &mut self,
        index: usize,
        text: Option<&[u8]>,
        unit: Unit,
        position: Option<u64>,
    ) -> Result<StreamResult<usize>> {
        let attempt =
            self.start(index, Side::Write, unit, position).and_then(|()| match (text, position) {
                (Some(text), _) => self.write(index, text, unit),
                (None, Some(_)) => Ok(()),
                (None, None) => {
                    self.relocate(index);
                    self.streams[index].touch()
                }
            });
        // A close that fails has lost output, so it must not look like success either.
        let unwritten = text.filter(|_| unit == Unit::Character).map_or(1, <[u8]>::len);
        self.conclude(index, attempt.map(|()| 0), unwritten)
    }

    /// Asking leaves the state of an open stream as it is.
    fn measure(
        &mut self,
        index: usize,
        ask: impl FnOnce(&mut Reader) -> io::Result<u64>,
    ) -> Result<StreamResult<u64>> {
        let was_open = self.streams[index].reader.is_some();
        match self.current(index)?.reader().and_then(|reader| Ok(ask(reader)?)) {
            Ok(count) if was_open => Ok(StreamResult::ready(count)),
            attempt => {
                let result = self.conclude(index, attempt, 0);
                if self.regina.is_some() && !was_open {
                    self.close_after_question(index);
                }
                result
            }
        }
    }
}
