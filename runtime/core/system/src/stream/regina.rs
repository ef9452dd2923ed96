//! Where streams differ in the dialect that follows Regina.

use std::os::unix::fs::{FileTypeExt, MetadataExt};

use rexx_language::Result;
use rexx_value::Value;

use super::file::{Side, Stream, Unit};
use super::state::{Attempt, Trouble};
use super::{FIRST_NAMED, INPUT, StreamResult, Streams};
use crate::accounts::Database;

/// `STREAM(name, 'D')` has no state in it.
pub(super) fn description(trouble: Option<&Trouble>) -> String {
    match trouble {
        Some(Trouble::EndOfStream(Unit::Line)) => "EOF on line input".to_owned(),
        Some(Trouble::EndOfStream(Unit::Character)) => "EOF on char input".to_owned(),
        other => other.map(Trouble::reason).unwrap_or_default(),
    }
}

impl Streams {
    /// LINEIN, where a CR alone ends a line too.
    #[inline]
    pub fn line_in_to_any_end(
        &mut self,
        name: &[u8],
        line: Option<u64>,
        read: bool,
    ) -> Result<StreamResult<Value>> {
        self.line_in_by(name, line, read, Self::read_to_any_line_end)
    }

    #[inline]
    pub(super) fn read_to_any_line_end(&mut self, index: usize) -> Attempt<Value> {
        if let Some(reader) = &mut self.streams[index].reader {
            if let Some(found) = reader.find_any_line_end(0) {
                return Ok(Value::try_new(reader.take_line(found))?);
            }
        }
        let line = self.current(index)?.reader()?.line_to_any_end()?;
        Ok(Value::try_new(line.ok_or(Trouble::EndOfStream(Unit::Line))?)?)
    }

    /// LINES and CHARS leave a file closed if they found it so. A pipe would lose its data.
    pub(super) fn close_after_question(&mut self, index: usize) {
        let stream = &mut self.streams[index];
        let may_close = stream.file().is_none() || stream.is_persistent();
        if index >= FIRST_NAMED && stream.writer.is_none() && may_close {
            (stream.trouble, _) = (None, stream.close());
        }
    }

    /// Answers the commands of STREAM that are Regina's own, or have other results there.
    pub(super) fn regina_command(
        &mut self,
        name: &[u8],
        command: &str,
    ) -> Result<Option<StreamResult<Value>>> {
        let mut open = |how: &str| {
            let opened = self.common_command(name, how.as_bytes())?;
            Ok(Some(StreamResult { value: Value::EMPTY, ..opened }))
        };
        let question: fn(&mut Stream) -> Option<String> = match command
            .split_ascii_whitespace()
            .collect::<Vec<_>>()[..]
        {
            ["READ"] => return open("OPEN READ"),
            ["WRITE" | "APPEND" | "UPDATE"] => return open("OPEN BOTH"),
            ["CREATE"] => return open("OPEN BOTH REPLACE"),
            ["FSTAT"] => file_status,
            ["STATUS"] => positions,
            ["QUERY", "ACCESSTIME"] => |it| Some(it.place().metadata().ok()?.atime().to_string()),
            ["QUERY", "CREATETIME"] => |it| Some(it.place().metadata().ok()?.ctime().to_string()),
            ["QUERY", "MODIFYTIME"] => |it| Some(it.place().metadata().ok()?.mtime().to_string()),
            ["QUERY", "SEEK" | "POSITION", "SYS"] => system_position,
            ["QUERY", "STREAMTYPE"] => stream_type,
            _ => return Ok(None),
        };
        let index = self.index(name, INPUT);
        let answer = question(self.current(index)?).unwrap_or_default();
        Ok(Some(StreamResult::ready(answer.as_str().into())))
    }
}

fn file_status(stream: &mut Stream) -> Option<String> {
    let file = stream.place().symlink_metadata().ok()?;
    let name = |database: Database, number: u32| match database.by_number(number) {
        Some(account) => String::from_utf8_lossy(account.name()).into_owned(),
        None => number.to_string(),
    };
    let kind = match file.file_type() {
        it if it.is_dir() => "Directory",
        it if it.is_char_device() => "CharacterSpecial",
        it if it.is_block_device() => "BlockSpecial",
        it if it.is_fifo() => "FIFO",
        it if it.is_symlink() => "SymbolicLink",
        it if it.is_socket() => "Socket",
        _ => "RegularFile",
    };
    let (user, group) = (name(Database::Users, file.uid()), name(Database::Groups, file.gid()));
    let (device, inode, mode, links) = (file.dev(), file.ino(), file.mode() & 0o777, file.nlink());
    Some(format!("{device} {inode} {mode:03o} {links} {user} {group} {} {kind}", file.len()))
}

/// A side that is not open is at position 0.
fn positions(stream: &mut Stream) -> Option<String> {
    stream.file()?;
    let (reads, writes) = (stream.reader.is_some(), stream.writer.is_some());
    let mut side = |side, is_open: bool| {
        let [character, line] = [Unit::Character, Unit::Line]
            .map(|unit| is_open.then(|| stream.position(side, unit).ok()).flatten().unwrap_or(0));
        format!("char={character} line={line}")
    };
    let (read, write) = (side(Side::Read, reads), side(Side::Write, writes));
    let access = if writes { "READ/WRITE" } else { "READ" };
    Some(format!("{access} READ: {read} WRITE: {write} {}", stream_type(stream)?))
}

fn system_position(stream: &mut Stream) -> Option<String> {
    stream.file()?;
    let side = if stream.reader.is_some() { Side::Read } else { Side::Write };
    Some(stream.position(side, Unit::Character).ok()?.to_string())
}

/// A file need not be open to have one.
fn stream_type(stream: &mut Stream) -> Option<String> {
    let is_persistent = match stream.file() {
        Some(_) => Some(stream.is_persistent()),
        None => stream
            .place()
            .metadata()
            .ok()
            .map(|it| it.is_file() || it.file_type().is_block_device()),
    };
    let name = match is_persistent {
        Some(true) => "PERSISTENT",
        Some(false) if stream.file().is_some() => "TRANSIENT",
        _ => "UNKNOWN",
    };
    Some(name.to_owned())
}
