//! OPEN and CLOSE, and the logical files of ARexx, which have one position for reading and writing.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom, Write};

use rexx_builtins::{BuiltinId, Call, Caller};
use rexx_host_common::native;
use rexx_machine::{Flow, Machine};
use rexx_system::State;
use rexx_value::Value;

use super::ReginaDialect;

/// These logical files are always open, and are the streams of the same names.
const STANDARD: [&str; 3] = ["STDIN", "STDOUT", "STDERR"];

pub struct LogicalFile {
    name: Value,
    file: BufReader<File>,
    /// A read has met the end.
    has_ended: bool,
}

fn is_standard(call: &Call) -> bool {
    STANDARD.iter().any(|name| name.as_bytes() == &*call.text(0))
}

fn has_arexx_semantics(machine: &mut Machine) -> bool {
    machine.streams().regina.is_some_and(|options| options.arexx_semantics)
}

impl ReginaDialect {
    fn is_open(&self, name: &Value) -> bool {
        self.logical_files.borrow().iter().any(|it| it.name == *name)
    }

    /// As in ARexx, a failure shows only in the result, which is then the default.
    fn with_file<T: Default>(
        &self,
        machine: &mut Machine,
        call: &Call,
        work: impl FnOnce(&mut LogicalFile) -> io::Result<T>,
    ) -> Flow<T> {
        machine.flush_output();
        let mut files = self.logical_files.borrow_mut();
        let file = files.iter_mut().find(|it| it.name == *call.value(0));
        let file = file.ok_or_else(|| call.invalid(27, 0, "the name of a file that is open"))?;
        Ok(work(file).unwrap_or_default())
    }
}

pub fn exists(_: &ReginaDialect, machine: &mut Machine, call: &Call) -> Flow<Value> {
    Ok(native::path(machine, call.value(0)).exists().into())
}

/// As the command of CMS, it gives 0 for a file that exists.
pub fn state(_: &ReginaDialect, machine: &mut Machine, call: &Call) -> Flow<Value> {
    Ok((!native::path(machine, call.value(0)).exists()).into())
}

pub fn open(regina: &ReginaDialect, machine: &mut Machine, call: &Call) -> Flow<Value> {
    if !has_arexx_semantics(machine) {
        let command = if call.option(1, "RW")? == Some(b'W') { "OPEN BOTH" } else { "OPEN READ" };
        let name = native::text(machine, call.value(0));
        return Ok((!machine.streams().command(&name, command.as_bytes())?.not_ready).into());
    }
    let path = native::path(machine, call.optional(1).ok_or_else(|| call.missing(1))?);
    let mode = if call.value(2).is_empty() { None } else { call.option(2, "ARW")? };
    if is_standard(call) || regina.is_open(call.value(0)) {
        return Ok(Value::ZERO);
    }
    machine.flush_output();
    let mut options = File::options();
    let opened = match mode {
        Some(b'R') => options.read(true).write(true).open(&path).or_else(|_| File::open(&path)),
        Some(b'A') => options.read(true).append(true).create(true).open(&path),
        _ => options.read(true).write(true).create(true).truncate(true).open(&path),
    };
    let Ok(file) = opened else { return Ok(Value::ZERO) };
    let (name, file) = (call.value(0).clone(), BufReader::new(file));
    regina.logical_files.borrow_mut().push(LogicalFile { name, file, has_ended: false });
    Ok(Value::ONE)
}

pub fn close(regina: &ReginaDialect, machine: &mut Machine, call: &Call) -> Flow<Value> {
    if has_arexx_semantics(machine) {
        let was_open = regina.is_open(call.value(0));
        regina.logical_files.borrow_mut().retain(|it| it.name != *call.value(0));
        return Ok(was_open.into());
    }
    let name = native::text(machine, call.value(0));
    let was_known = machine.streams().state(&name) != State::Unknown;
    machine.streams().command(&name, b"CLOSE")?;
    Ok(was_known.into())
}

pub fn eof(regina: &ReginaDialect, machine: &mut Machine, call: &Call) -> Flow<Value> {
    match call.optional(0) {
        None => Ok(Value::EMPTY),
        Some(name) if is_standard(call) => {
            Ok((machine.streams().state(&name.text()) == State::NotReady).into())
        }
        Some(_) => Ok(regina.with_file(machine, call, |it| Ok(it.has_ended))?.into()),
    }
}

pub fn readln(regina: &ReginaDialect, machine: &mut Machine, call: &Call) -> Flow<Value> {
    if is_standard(call) {
        return Ok(machine.call_builtin(BuiltinId::LINEIN, call.arguments)?);
    }
    let line = regina.with_file(machine, call, |it| {
        let mut line = Vec::new();
        it.file.read_until(b'\n', &mut line)?;
        it.has_ended = !line.ends_with(b"\n");
        Ok(line)
    })?;
    Ok(native::string(machine, line.strip_suffix(b"\n").unwrap_or(&line))?)
}

pub fn readch(regina: &ReginaDialect, machine: &mut Machine, call: &Call) -> Flow<Value> {
    let count = call.optional_offset(1)?.unwrap_or(0) + 1;
    if is_standard(call) {
        let arguments = [Some(call.value(0).clone()), None, Some(count.into())];
        return Ok(machine.call_builtin(BuiltinId::CHARIN, &arguments)?);
    }
    let bytes = regina.with_file(machine, call, |it| {
        let mut bytes = Vec::new();
        it.has_ended = it.file.by_ref().take(count as u64).read_to_end(&mut bytes)? < count;
        Ok(bytes)
    })?;
    Ok(native::string(machine, &bytes)?)
}

/// Gives the number of characters written.
fn write(regina: &ReginaDialect, machine: &mut Machine, call: &Call, end: &[u8]) -> Flow<Value> {
    let text = [&native::text(machine, call.value(1))[..], end].concat();
    let is_written = if is_standard(call) {
        !machine.streams().char_out(&call.text(0), Some(&text), None)?.not_ready
    } else {
        regina.with_file(machine, call, |it| {
            // This gives back what has been read ahead. A pipe has no position.
            let _ = it.file.stream_position().and_then(|at| it.file.seek(SeekFrom::Start(at)));
            it.file.get_mut().write_all(&text).map(|()| true)
        })?
    };
    Ok(if is_written { call.value(1).len() + end.len() } else { 0 }.into())
}

pub fn writech(regina: &ReginaDialect, machine: &mut Machine, call: &Call) -> Flow<Value> {
    write(regina, machine, call, b"")
}

pub fn writeln(regina: &ReginaDialect, machine: &mut Machine, call: &Call) -> Flow<Value> {
    write(regina, machine, call, b"\n")
}

/// Gives the new offset from the start, or the old one if the move is not possible.
pub fn seek(regina: &ReginaDialect, machine: &mut Machine, call: &Call) -> Flow<Value> {
    let offset = call.whole(1)?;
    let to = match if call.value(2).is_empty() { None } else { call.option(2, "BCE")? } {
        Some(b'B') => SeekFrom::Start(offset as u64),
        Some(b'E') => SeekFrom::End(offset),
        _ => SeekFrom::Current(offset),
    };
    let position = regina.with_file(machine, call, |it| {
        it.has_ended = false;
        it.file.seek(to).or_else(|_| it.file.stream_position())
    })?;
    Ok((position as i64).into())
}

/// Lists the logical files, or says whether one is open.
pub fn show(regina: &ReginaDialect, _: &mut Machine, call: &Call) -> Flow<Value> {
    call.option(0, "F")?;
    let mut names = Vec::from_iter(STANDARD.map(|name| name.as_bytes().to_vec()));
    names.extend(regina.logical_files.borrow().iter().map(|it| it.name.text().to_vec()));
    let separator = if call.value(2).is_empty() { b" ".to_vec() } else { call.text(2).to_vec() };
    Ok(match &*call.text(1) {
        [] => Value::try_new(&names.join(&separator[..]))?,
        name => names.iter().any(|it| it == name).into(),
    })
}
