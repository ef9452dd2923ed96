//! The EXECIO of CMS, which names its file and needs no allocation.

mod open_files;
mod options;

use rexx_builtins::Caller;
use rexx_datasets::{Attributes, Fit};
use rexx_host_common::{Outcome, first_word, refuse, upper, whole, words};
use rexx_machine::{Machine, Output};
use rexx_value::Value;

use crate::file_id::FileId;
use crate::operands::{self, BAD_OPERAND, NOT_FOUND, disk_error};
use crate::{Cms, system};
use open_files::OpenFile;
pub use open_files::OpenFiles;
use options::{Options, Store};

const TRUNCATED: i32 = 1;
const END_OF_FILE: i32 = 2;
const NO_MATCH: i32 = 3;

/// `None` is `*`.
type Count = Option<usize>;

fn number(word: &str) -> Outcome<usize> {
    whole(word.as_bytes())
        .map_or_else(|| refuse(BAD_OPERAND, format_args!("{word} is not a number")), Ok)
}

pub fn execio(cms: &Cms, machine: &mut Machine, text: &[u8]) -> Outcome {
    let (operands, options) = operands::at_parenthesis(text);
    let (operands, options) =
        (words(operands).map(upper).collect::<Vec<_>>(), Options::parse(machine, options)?);
    let [count, operation, rest @ ..] = &operands[..] else {
        return refuse(BAD_OPERAND, "EXECIO needs a number of lines and an operation");
    };
    let count = Some(count).filter(|count| *count != "*").map(|count| number(count)).transpose()?;
    let writes = match &operation[..] {
        "DISKR" => false,
        "DISKW" => true,
        "CP" if rest.is_empty() => return ask_cp(machine, count, &options),
        "EMSG" => {
            return each_line(machine, count, &options, |machine, line| {
                Ok(machine.show(Output::CommandMessage, line)?)
            });
        }
        _ => return refuse(BAD_OPERAND, format_args!("EXECIO {operation} is not available")),
    };
    let (id, details) = rest.split_at(rest.len().min(3));
    let id = FileId::parse(id, if writes { 'A' } else { '*' })?;
    let line = details.first().map_or(Ok(0), |word| number(word))?;
    if !id.is_exact() || details.len() > if writes { 3 } else { 1 } {
        return refuse(
            BAD_OPERAND,
            "EXECIO needs one file, a line number, and for DISKW a format and a length",
        );
    }

    let mut files = cms.open_files.borrow_mut();
    let position = match files.position(&id) {
        Some(position) => position,
        None if writes && count == Some(0) => return Ok(0),
        None => {
            drop(files);
            machine.flush_streams()?;
            files = cms.open_files.borrow_mut();
            let file = match if writes { Some(id.place()?) } else { id.find() } {
                Some(file) => file,
                None if options.is_quiet => return Ok(NOT_FOUND),
                None => return refuse(NOT_FOUND, format_args!("File {id} not found")),
            };
            files
                .open(file, &format_in(details)?, machine.charset(), machine.streams())
                .map_err(disk_error)?
        }
    };
    let file = files.get(position);
    file.take_turn(machine.streams(), writes).map_err(disk_error)?;
    let outcome = if writes {
        write(machine, file, count, line, &options)
    } else {
        read(machine, file, count, line, &options)
    };
    let closed = if options.finis {
        let id = file.id().clone();
        files.close_where(|other| *other == id).map(drop)
    } else {
        file.end_turn()
    };
    outcome.and_then(|rc| closed.map(|()| rc).map_err(disk_error))
}

/// The attributes of a new file.
fn format_in(details: &[String]) -> Outcome<Attributes> {
    let mut attributes = Attributes::default();
    let length = details.get(2).map_or("80", String::as_str);
    match details.get(1).map(String::as_str) {
        None | Some("V") => Ok(attributes),
        Some("F") if attributes.set("RECFM", "F") && attributes.set("LRECL", length) => {
            Ok(attributes)
        }
        _ => refuse(BAD_OPERAND, "The format must be F or V, with a valid length"),
    }
}

fn read(
    machine: &mut Machine,
    file: &mut OpenFile,
    count: Count,
    line: usize,
    options: &Options,
) -> Outcome {
    if options.string.is_some() {
        return refuse(BAD_OPERAND, "DISKR cannot have STRING");
    }
    if line > 0 {
        file.read_from(line);
    }
    deliver(machine, file, count, options)
}

/// The command is the option STRING, or else the next line of the stack.
fn ask_cp(machine: &mut Machine, count: Count, options: &Options) -> Outcome {
    let command = match &options.string {
        Some(string) => string.clone(),
        None => machine.pull()?.text().to_vec(),
    };
    match system::cp_response(&command) {
        Some(lines) => deliver(machine, &mut Response { lines, taken: 0 }, count, options),
        None => Ok(machine.lacks_command(b"CP", first_word(&command).0)?),
    }
}

/// What EXECIO reads from.
trait Input {
    fn next_record(&mut self) -> Outcome<Option<&[u8]>>;

    /// The number of the last record that was read.
    fn record_number(&self) -> usize;
}

impl Input for OpenFile {
    fn next_record(&mut self) -> Outcome<Option<&[u8]>> {
        self.read().map_err(disk_error)
    }

    fn record_number(&self) -> usize {
        self.records_read
    }
}

struct Response {
    lines: Vec<String>,
    taken: usize,
}

impl Input for Response {
    fn next_record(&mut self) -> Outcome<Option<&[u8]>> {
        Ok(self.lines.get(self.taken).inspect(|_| self.taken += 1).map(String::as_bytes))
    }

    fn record_number(&self) -> usize {
        self.taken
    }
}

/// Puts the records that the options select where they say.
fn deliver(
    machine: &mut Machine,
    input: &mut impl Input,
    count: Count,
    options: &Options,
) -> Outcome {
    if matches!(options.place, Store::Variable(_)) && count != Some(1) {
        return refuse(BAD_OPERAND, "With VAR, EXECIO reads one line");
    }
    let mut given = 0;
    let mut give = |machine: &mut Machine, value: Value| {
        given += 1;
        match &options.place {
            Store::Stem(lines) => return machine.set_line(lines, given, value),
            Store::Variable(variable) => return machine.store(variable, value),
            Store::Stack(lifo) if lifo.unwrap_or(options.is_search()) => {
                machine.data_stack.push(value)
            }
            Store::Stack(_) => machine.data_stack.queue(value),
            Store::Skip => {}
        }
        Ok(())
    };
    let mut rc = if options.is_search() { NO_MATCH } else { 0 };
    for number in 1..=count.unwrap_or(usize::MAX) {
        let Some(record) = input.next_record()? else {
            rc = if count.is_some() || options.is_search() { END_OF_FILE } else { 0 };
            break;
        };
        if options.selects(record) {
            give(machine, Value::try_new(&options.edit(record))?)?;
            if options.is_search() {
                give(machine, format!("{number} {}", input.record_number()).as_str().into())?;
                rc = 0;
                break;
            }
        }
    }
    if let Store::Stem(lines) = &options.place {
        machine.set_line(lines, 0, given.into())?;
    }
    Ok(rc)
}

fn write(
    machine: &mut Machine,
    file: &mut OpenFile,
    count: Count,
    line: usize,
    options: &Options,
) -> Outcome {
    if line > 0 {
        file.write_from(line).map_err(disk_error)?;
    }
    let mut rc = 0;
    each_line(machine, count, options, |_, record| {
        if file.write(record).map_err(disk_error)? == Fit::Cut {
            rc = TRUNCATED;
        }
        Ok(())
    })?;
    Ok(rc)
}

fn each_line(
    machine: &mut Machine,
    count: Count,
    options: &Options,
    mut put: impl FnMut(&mut Machine, &[u8]) -> Outcome<()>,
) -> Outcome {
    match (&options.string, &options.place) {
        (Some(string), _) if count == Some(1) => {
            return put(machine, &options.edit(string)).map(|()| 0);
        }
        (None, Store::Variable(variable)) if count == Some(1) => {
            let value = machine.fetch(variable)?.unwrap_or_else(|name| name);
            return put(machine, &options.edit(&value.text())).map(|()| 0);
        }
        (None, Store::Stem(_) | Store::Stack(None)) if !options.is_search() => {}
        _ => {
            return refuse(
                BAD_OPERAND,
                "These options are not valid for output, or not for so many lines",
            );
        }
    }
    let stem = if let Store::Stem(lines) = &options.place { Some(lines) } else { None };
    let Some(mut source) = rexx_host_common::LineSupply::new(machine, stem, count)? else {
        return refuse(BAD_OPERAND, "EXECIO * would never end, because the stem has a value");
    };
    while let Some(line) = source.next(machine)? {
        put(machine, &options.edit(&line.text()))?;
    }
    Ok(0)
}
