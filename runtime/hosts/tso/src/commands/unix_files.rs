//! OPUT, OGET and OCOPY, which copy between data sets and the files of z/OS UNIX.
//!
//! As TEXT, a record is a line. As BINARY, a file is the bytes of the records, end to end.

use std::fs::{self, File};
use std::io::Write;
use std::path::PathBuf;

use rexx_datasets::{
    Allocation, AllocationRequest, Allocations, At, Attributes, Backing, Error, Fault, Fit, Layout,
    Mode, Name, Open, Origin, Part, Status, Writer,
};
use rexx_host_common::{Outcome, refuse, upper};
use rexx_language::Charset;
use rexx_machine::Machine;

use crate::Tso;
use crate::messages::{FAILED, failed};
use crate::operands::{self, Keywords, Operand};

const OPTIONS: &str = "BINARY TEXT CONVERT";
const TRUNCATED: i32 = 4;

struct Copying {
    /// `None` leaves it to the data set: BINARY for RECFM U, and otherwise TEXT.
    is_binary: Option<bool>,
    /// What the bytes of a binary file are to the program: text, or else its own codes.
    converts: bool,
    charset: Charset,
}

pub fn oput(tso: &Tso, machine: &mut Machine, text: &[u8]) -> Outcome {
    let operands = operands::split(text);
    let [data_set, file, rest @ ..] = &operands[..] else {
        return refuse(FAILED, "OPUT needs the name of a data set, and then a path");
    };
    let copying = Copying::new(machine, &Keywords::parse(rest, OPTIONS)?);
    let source = request(Backing::Named(tso.name(data_set.text).map_err(failed)?), Status::Shared);
    copying.between(tso, source, request(path(machine, file), Status::Old))
}

pub fn oget(tso: &Tso, machine: &mut Machine, text: &[u8]) -> Outcome {
    let operands = operands::split(text);
    let [file, data_set, rest @ ..] = &operands[..] else {
        return refuse(FAILED, "OGET needs a path, and then the name of a data set");
    };
    let copying = Copying::new(machine, &Keywords::parse(rest, OPTIONS)?);
    let (source, name) = (path(machine, file), tso.name(data_set.text).map_err(failed)?);
    let target = target_for(tso, &source, name, copying.is_binary == Some(true)).map_err(failed)?;
    copying.between(tso, request(source, Status::Shared), target)
}

pub fn ocopy(tso: &Tso, machine: &mut Machine, text: &[u8]) -> Outcome {
    let known = "INDD OUTDD BINARY TEXT CONVERT PATHOPTS TO1047 FROM1047";
    let keywords = Keywords::parse(&operands::split(text), known)?;
    let (Some(from), Some(to)) = (keywords.get("INDD"), keywords.get("OUTDD")) else {
        return refuse(FAILED, "OCOPY needs INDD and OUTDD");
    };
    Copying::new(machine, &keywords).copy(tso, &upper(from), &upper(to))
}

fn path(machine: &Machine, operand: &Operand) -> Backing {
    let text = operands::unquoted(operand.text);
    Backing::Path(rexx_system::path(&machine.charset().to_text(&text)).to_owned())
}

fn request(source: Backing, status: Status) -> AllocationRequest {
    AllocationRequest { sources: vec![source], status, ..AllocationRequest::default() }
}

/// A sequential data set that is not there is made, with variable records that hold every line.
fn target_for(
    tso: &Tso,
    source: &Backing,
    name: Name,
    is_binary: bool,
) -> Result<AllocationRequest, Error> {
    let found = tso.files().catalogue.find(&name.data_set);
    let is_new =
        name.member.is_none() && found.is_err_and(|it| matches!(it.fault(), Fault::NotFound));
    let (true, Backing::Path(path)) = (is_new, source) else {
        return Ok(request(Backing::Named(name), Status::Old));
    };
    let text = fs::read(path).at(path)?;
    let longest = text.split(|&byte| byte == b'\n').map(<[u8]>::len).max().filter(|_| !is_binary);
    let mut attributes = Attributes::default();
    let length = (longest.unwrap_or(0) + 4).clamp(255, 32_756).to_string();
    let is_valid = attributes.set("RECFM", "VB")
        && attributes.set("LRECL", &length)
        && (!is_binary || attributes.set("FILEDATA", "BINARY"));
    debug_assert!(is_valid);
    Ok(AllocationRequest { attributes, ..request(Backing::Named(name), Status::New) })
}

/// The attributes of a DD's first data set, and its path if it is only a file.
fn describe(dd: &Allocation) -> Result<(Attributes, Option<PathBuf>), Error> {
    let [Part::Data(data_set, member), others @ ..] = &dd.parts[..] else {
        return Ok((dd.attributes.clone(), None));
    };
    let attributes = dd.attributes_of(data_set)?;
    let is_file = data_set.origin == Origin::Path && member.is_none() && others.is_empty();
    let file = (is_file && attributes.get("RECFM").is_none()).then(|| data_set.path.clone());
    Ok((attributes, file))
}

impl Copying {
    fn new(machine: &Machine, keywords: &Keywords) -> Self {
        Self {
            is_binary: keywords.last_of(&["BINARY", "TEXT"]).map(|mode| mode == "BINARY"),
            converts: keywords.get("CONVERT").is_some_and(|table| upper(table) != "NO"),
            charset: machine.charset(),
        }
    }

    fn between(&self, tso: &Tso, source: AllocationRequest, target: AllocationRequest) -> Outcome {
        let allocate =
            |request| tso.files().allocate(request).map(|it| it.dd.clone()).map_err(failed);
        let then_free = |dd: &str, outcome: Outcome| {
            let freed = tso.files().free(dd).map_err(failed);
            outcome.and_then(|rc| freed.map(|()| rc))
        };
        let from = allocate(source)?;
        then_free(&from, allocate(target).and_then(|to| then_free(&to, self.copy(tso, &from, &to))))
    }

    /// All is read before anything is written, so a source that fails leaves the target as it was.
    fn copy(&self, tso: &Tso, from: &str, to: &str) -> Outcome {
        let mut files = tso.files();
        let [source, target] = [from, to].map(|dd| match files.get(dd)? {
            open if open.is_open() => Err(Error::unusable(dd, "is open")),
            closed => describe(closed),
        });
        let (source, target) = (source.map_err(failed)?, target.map_err(failed)?);
        let has_undefined = [&source.0, &target.0].iter().any(|it| it.get("RECFM") == Some("U"));
        let is_binary = self.is_binary.unwrap_or(has_undefined);
        let mut records = match source.1.filter(|_| is_binary) {
            Some(path) => fs::read(&path).at(&path).map(|bytes| vec![self.string_of(&bytes)]),
            None => files.get_mut(from).and_then(|dd| self.read(dd)),
        }
        .map_err(failed)?;
        let dd = files.get_mut(to).map_err(failed)?;
        if is_binary {
            let string = records.concat();
            if let Some(path) = target.1.filter(|_| !dd.read_only) {
                return self
                    .write_file(&path, &string, dd.status == Status::Mod)
                    .map(|()| 0)
                    .map_err(failed);
            }
            let width = Layout::new(&target.0, self.charset).width().max(1);
            records = string.chunks(width).map(<[u8]>::to_vec).collect();
            if let Some(last) = records.last_mut().filter(|_| target.0.is_fixed()) {
                last.resize(width, 0);
            }
        } else if source.0.is_fixed() {
            for record in &mut records {
                record.truncate(
                    record.iter().rposition(|&byte| byte != b' ').map_or(0, |last| last + 1),
                );
            }
        }
        match self.write(&mut files, to, &records).map_err(failed)? {
            0 => Ok(0),
            cut => refuse(TRUNCATED, format!("Records that were too long have been cut: {cut}")),
        }
    }

    fn string_of(&self, bytes: &[u8]) -> Vec<u8> {
        if self.converts { self.charset.from_text(bytes) } else { self.charset.from_codes(bytes) }
            .into_owned()
    }

    fn write_file(
        &self,
        path: &std::path::Path,
        string: &[u8],
        appends: bool,
    ) -> Result<(), Error> {
        let bytes = if self.converts {
            self.charset.to_text(string)
        } else {
            self.charset.to_codes(string)
        };
        let file =
            File::options().write(true).create(true).append(appends).truncate(!appends).open(path);
        file.and_then(|mut file| file.write_all(&bytes)).at(path)
    }

    fn read(&self, dd: &mut Allocation) -> Result<Vec<Vec<u8>>, Error> {
        let (name, mut records) = (dd.dd.clone(), Vec::new());
        let result = dd.open(Mode::Input, self.charset).and_then(|open| {
            let Open::Input(input) = open else {
                return Err(Error::unusable(name, "is the terminal"));
            };
            while let Some(record) = input.next_record()? {
                records.push(record.to_vec());
            }
            Ok(())
        });
        result.and(dd.close()).map(|()| records)
    }

    /// Gives the number of records that were cut.
    fn write(
        &self,
        files: &mut Allocations,
        dd: &str,
        records: &[Vec<u8>],
    ) -> Result<usize, Error> {
        let mut write = |record: &Vec<u8>| {
            if !self.output(files.get_mut(dd)?)?.holds(record) {
                files.adapt_dd(dd, self.charset)?;
            }
            Ok(usize::from(self.output(files.get_mut(dd)?)?.write(record)? == Fit::Cut))
        };
        let cut: Result<usize, Error> = records.iter().map(&mut write).sum();
        // A target is emptied even by a source that has no records.
        let target = files.get_mut(dd)?;
        let opened = self.output(target).map(drop);
        let closed = target.close();
        cut.and_then(|cut| opened.and(closed).map(|()| cut))
    }

    fn output<'d>(&self, dd: &'d mut Allocation) -> Result<&'d mut Writer, Error> {
        let name = dd.dd.clone();
        match dd.open(Mode::Output, self.charset)? {
            Open::Output(output) => Ok(output),
            _ => Err(Error::unusable(name, "is the terminal")),
        }
    }
}
