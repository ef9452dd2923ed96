//! The commands of `STREAM(name, 'C', command)`, with the results that Regina gives.

use std::os::fd::AsRawFd;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::MetadataExt;

use rexx_language::{ErrorCode, Quoted, Result};
use rexx_value::Value;
use rustix::fs::{Access, access};

use super::file::{Change, Side, Stream, Unit};
use super::state::{Attempt, Trouble};
use super::{INPUT, StreamResult, Streams};
use crate::os;

enum Command {
    Open { read: bool, write: bool, replace: bool, binary: bool },
    Close,
    Flush,
    Reset,
    Seek(Seek),
    Query(Query),
}

struct Seek {
    /// One of `=`, `<` (back from the end), `+` and `-`.
    direction: char,
    distance: u64,
    /// `None` moves each side that is open.
    side: Option<Side>,
    unit: Unit,
}

enum Query {
    Exists,
    Size,
    DateTime,
    Timestamp,
    Handle,
    StreamType,
    Position(Option<Side>, Unit),
    Access(Access),
}

impl Streams {
    pub fn command(&mut self, name: &[u8], command: &[u8]) -> Result<StreamResult<Value>> {
        if self.regina.is_some() {
            let command = String::from_utf8_lossy(command).to_ascii_uppercase();
            if let Some(result) = self.regina_command(name, &command)? {
                return Ok(result);
            }
        }
        self.common_command(name, command)
    }

    pub(super) fn common_command(
        &mut self,
        name: &[u8],
        command: &[u8],
    ) -> Result<StreamResult<Value>> {
        let Some(command) = Command::parse(&String::from_utf8_lossy(command).to_ascii_uppercase())
        else {
            let detail = format!(
                "{} is not a supported STREAM command; those are OPEN, CLOSE, FLUSH, RESET, SEEK, \
                 POSITION, QUERY, READABLE, WRITABLE and EXECUTABLE",
                Quoted(command)
            );
            return Err(ErrorCode::IncorrectCall.with(28, detail));
        };
        let index = self.index(name, INPUT);
        let replaces = matches!(command, Command::Open { replace: true, .. });
        if replaces {
            self.take_from_hosts(index, true)?;
        }
        let stream = self.current(index)?;
        let attempt = match command {
            Command::Open { read, write, replace, binary } => {
                stream.binary = binary;
                open(stream, read, write, replace).map(|()| "READY:".into())
            }
            Command::Close => stream.close().map(|()| "UNKNOWN".into()),
            Command::Flush | Command::Reset if stream.file().is_none() => Ok("UNKNOWN".into()),
            Command::Flush => stream.flush().map(|()| "READY".into()).map_err(Trouble::from),
            Command::Reset => Ok("READY".into()),
            Command::Seek(seek) => seek.apply(stream).map(number),
            Command::Query(query) => {
                return Ok(StreamResult::ready(query.answer(stream).unwrap_or_default()));
            }
        };
        if replaces {
            self.take_from_streams(index, Change::Overwrite);
        }
        let refusal = match &attempt {
            Err(Trouble::System(error)) => {
                format!("ERROR:{}", error.raw_os_error().unwrap_or(libc::EINVAL))
            }
            Err(trouble) => format!("NOTREADY:{}", trouble.reason()),
            Ok(_) => String::new(),
        };
        self.conclude(index, attempt, refusal.as_str().into())
    }
}

impl Command {
    fn parse(text: &str) -> Option<Self> {
        let words: Vec<&str> = text.split_ascii_whitespace().collect();
        Some(match words[..] {
            ["OPEN", ref options @ ..] => Self::parse_open(options)?,
            ["READ" | "WRITE" | "APPEND", ..] => Self::parse_open(&words)?,
            ["CLOSE"] => Self::Close,
            ["FLUSH"] => Self::Flush,
            ["RESET"] => Self::Reset,
            ["SEEK" | "POSITION", ref operands @ ..] => {
                Self::Seek(Seek::parse(&operands.join(" "))?)
            }
            ["QUERY", "EXISTS"] => Self::Query(Query::Exists),
            ["QUERY", "SIZE"] => Self::Query(Query::Size),
            ["QUERY", "DATETIME"] => Self::Query(Query::DateTime),
            ["QUERY", "TIMESTAMP"] => Self::Query(Query::Timestamp),
            ["QUERY", "HANDLE"] => Self::Query(Query::Handle),
            ["QUERY", "STREAMTYPE"] => Self::Query(Query::StreamType),
            ["QUERY", "SEEK" | "POSITION", ref options @ ..] => {
                let (side, unit) = side_and_unit(options.iter().copied())?;
                Self::Query(Query::Position(side, unit))
            }
            ["READABLE"] => Self::Query(Query::Access(Access::READ_OK)),
            ["WRITABLE" | "WRITEABLE"] => Self::Query(Query::Access(Access::WRITE_OK)),
            ["EXECUTABLE"] => Self::Query(Query::Access(Access::EXEC_OK)),
            _ => return None,
        })
    }

    fn parse_open(options: &[&str]) -> Option<Self> {
        let (read, write, options) = match options {
            ["READ", rest @ ..] => (true, false, rest),
            ["WRITE", rest @ ..] => (false, true, rest),
            ["BOTH", rest @ ..] | rest => (true, true, rest),
        };
        let (mut replace, mut binary) = (false, false);
        for &option in options {
            match option {
                "REPLACE" if write => replace = true,
                "APPEND" if write => replace = false,
                "BINARY" => binary = true,
                // Other systems need these to do what is done here anyway.
                "SHARED" | "SHAREREAD" | "SHAREWRITE" => {}
                _ => return None,
            }
        }
        Some(Self::Open { read, write, replace, binary })
    }
}

fn side_and_unit<'a>(options: impl Iterator<Item = &'a str>) -> Option<(Option<Side>, Unit)> {
    let (mut side, mut unit) = (None, Unit::Character);
    for option in options {
        match option {
            "READ" => side = Some(Side::Read),
            "WRITE" => side = Some(Side::Write),
            "CHAR" => unit = Unit::Character,
            "LINE" => unit = Unit::Line,
            _ => return None,
        }
    }
    Some((side, unit))
}

fn open(stream: &mut Stream, read: bool, write: bool, replace: bool) -> Attempt<()> {
    stream.close()?;
    // Only a standard stream is still open, and it stays as the program was given it.
    if stream.file().is_some() {
        return Ok(());
    }
    if write {
        stream.writer()?;
    }
    if replace && stream.is_persistent() {
        stream.writer()?.file.set_len(0)?;
    }
    if read {
        stream.reader()?;
    }
    Ok(())
}

/// The side that a command means when it names none.
fn usual_side(stream: &Stream) -> Side {
    if stream.reader.is_none() && stream.writer.is_some() { Side::Write } else { Side::Read }
}

fn number(number: u64) -> Value {
    number.to_string().as_str().into()
}

impl Seek {
    fn parse(operands: &str) -> Option<Self> {
        let (direction, rest) = match operands.strip_prefix(['=', '<', '+', '-']) {
            Some(rest) => (operands.chars().next()?, rest),
            None => ('=', operands),
        };
        let mut words = rest.split_ascii_whitespace();
        let distance = words.next()?.parse().ok()?;
        let (side, unit) = side_and_unit(words)?;
        Some(Self { direction, distance, side, unit })
    }

    fn apply(&self, stream: &mut Stream) -> Attempt<u64> {
        let side = self.side.unwrap_or(usual_side(stream));
        let position = match self.direction {
            '<' => stream.end_position(side, self.unit)?.saturating_sub(self.distance),
            '+' => stream.position(side, self.unit)?.saturating_add(self.distance),
            '-' => stream.position(side, self.unit)?.saturating_sub(self.distance),
            _ => self.distance,
        };
        stream.move_to(side, self.unit, position)?;
        if self.side.is_none() && side == Side::Read && stream.writer.is_some() {
            stream.move_to(Side::Write, self.unit, position)?;
        }
        Ok(position)
    }
}

impl Query {
    /// A question that has no answer gets the null string, and raises nothing.
    fn answer(&self, stream: &mut Stream) -> Option<Value> {
        let path = stream.place();
        let metadata = || {
            path.metadata()
                .ok()
                .or_else(|| stream.file().filter(|_| stream.name.is_empty())?.metadata().ok())
        };
        Some(match *self {
            Self::Exists => {
                Value::new(os::path(&stream.path).canonicalize().ok()?.as_os_str().as_bytes())
            }
            Self::Size => number(metadata()?.len()),
            Self::DateTime | Self::Timestamp => {
                let time = os::local_time(metadata()?.mtime())?;
                let (year, month, day) =
                    (time.tm_year.saturating_add(1900), time.tm_mon + 1, time.tm_mday);
                let date = match self {
                    Self::DateTime => format!("{month:02}-{day:02}-{:02}", year % 100),
                    _ => format!("{year:04}-{month:02}-{day:02}"),
                };
                format!("{date} {:02}:{:02}:{:02}", time.tm_hour, time.tm_min, time.tm_sec)
                    .as_str()
                    .into()
            }
            Self::Handle => i64::from(stream.file()?.as_raw_fd()).into(),
            Self::StreamType if stream.file().is_none() => "UNKNOWN".into(),
            Self::StreamType if stream.is_persistent() => "PERSISTENT".into(),
            Self::StreamType => "TRANSIENT".into(),
            Self::Position(side, unit) => {
                stream.file()?;
                number(stream.position(side.unwrap_or(usual_side(stream)), unit).ok()?)
            }
            Self::Access(mode) => access(path, mode).is_ok().into(),
        })
    }
}
