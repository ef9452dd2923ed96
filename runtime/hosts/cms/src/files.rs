//! STATE, FINIS, ERASE, RENAME and COPYFILE.

use std::io;

use rexx_builtins::Caller;
use rexx_datasets::{Attributes, Error, Fault, Layout, Reader, Replacement, Writer};
use rexx_host_common::{Outcome, refuse};
use rexx_language::Charset;
use rexx_machine::Machine;

use crate::Cms;
use crate::file_id::{File, FileId};
use crate::operands::{self, BAD_OPERAND, NOT_FOUND, disk_error};

impl Cms {
    /// The files that fit, with all that has been written to them. There is at least one.
    pub(crate) fn settled(&self, machine: &mut Machine, pattern: &FileId) -> Outcome<Vec<File>> {
        machine.flush_streams()?;
        self.open_files.borrow_mut().close_writers().map_err(disk_error)?;
        let found = pattern.find_all();
        if found.is_empty() {
            refuse(NOT_FOUND, format_args!("File {pattern} not found"))
        } else {
            Ok(found)
        }
    }

    /// Closes the files that fit, for EXECIO and as streams. Gives how many were open.
    fn close(&self, machine: &mut Machine, pattern: &FileId) -> Outcome<usize> {
        let closed = self.open_files.borrow_mut().close_where(|id| id.fits(pattern));
        let (mut closed, streams) = (closed.map_err(disk_error)?, machine.streams());
        streams.follow_names()?;
        if streams.has_open_files() {
            for file in pattern.find_all() {
                closed += streams.close_file(&file.data.path)?;
            }
        }
        Ok(closed)
    }
}

/// Execs ask in order to find out, so a missing file gets no message.
pub fn state(_: &Cms, _: &mut Machine, text: &[u8]) -> Outcome {
    Ok(FileId::parse(&operands::split(text).0, '*')?.find().map_or(NOT_FOUND, |_| 0))
}

pub fn finis(cms: &Cms, machine: &mut Machine, text: &[u8]) -> Outcome {
    const NOT_OPEN: i32 = 6;
    let pattern = FileId::parse(&operands::split(text).0, '*')?;
    Ok(if cms.close(machine, &pattern)? == 0 { NOT_OPEN } else { 0 })
}

pub fn erase(cms: &Cms, machine: &mut Machine, text: &[u8]) -> Outcome {
    let (operands, options) = operands::split(text);
    operands::options(&options, "Notype")?;
    let pattern = FileId::parse(&operands, 'A')?;
    // The folder may hold much that is not the exec's, so it is never emptied whole.
    if [&pattern.name, &pattern.kind]
        .iter()
        .all(|part| part.bytes().all(|byte| b"*%".contains(&byte)))
    {
        return refuse(BAD_OPERAND, "ERASE needs a file name or a file type");
    }
    cms.close(machine, &pattern)?;
    let found = pattern.find_all();
    found.iter().try_for_each(|file| file.data.delete()).map_err(disk_error)?;
    Ok(if found.is_empty() { NOT_FOUND } else { 0 })
}

pub fn rename(cms: &Cms, machine: &mut Machine, text: &[u8]) -> Outcome {
    let (operands, options) = operands::split(text);
    operands::options(&options, "NOType UPdirt NOUPdirt")?;
    if operands.len() != 6 {
        return refuse(BAD_OPERAND, "RENAME needs two files, each with its name, type and mode");
    }
    let (old, new) = (FileId::parse(&operands[..3], 'A')?, FileId::parse(&operands[3..], 'A')?);
    cms.close(machine, &old)?;
    for file in cms.settled(machine, &old)? {
        let target = new.after(&file.id).place()?;
        if target.id.mode != file.id.mode {
            return refuse(BAD_OPERAND, "RENAME cannot move a file to another disk");
        }
        if target.data.path.symlink_metadata().is_ok() {
            return refuse(NOT_FOUND, format_args!("File {} already exists", target.id));
        }
        file.data.rename(&target.data).map_err(disk_error)?;
    }
    Ok(0)
}

#[derive(Default)]
struct Copying {
    replaces: bool,
    appends: bool,
    keeps_date: bool,
    change_case: Option<fn(&mut [u8])>,
    attributes: Attributes,
}

impl Copying {
    fn parse(options: &[String]) -> Outcome<Self> {
        const KNOWN: &str =
            "REPlace NEWFile APpend OLDDate NEWDate RECfm LRecl UPcase LOwcase NOType NOPRompt";
        let (mut copying, mut options) = (Self::default(), options.iter());
        while let Some(word) = options.next() {
            match &operands::option(word, KNOWN)?[..] {
                "REPLACE" => copying.replaces = true,
                "APPEND" => copying.appends = true,
                "OLDDATE" => copying.keeps_date = true,
                "UPCASE" => copying.change_case = Some(<[u8]>::make_ascii_uppercase),
                "LOWCASE" => copying.change_case = Some(<[u8]>::make_ascii_lowercase),
                key @ ("RECFM" | "LRECL")
                    if !options.next().is_some_and(|it| copying.attributes.set(key, it)) =>
                {
                    return refuse(
                        BAD_OPERAND,
                        format_args!("The option {key} lacks a valid value"),
                    );
                }
                _ => {}
            }
        }
        Ok(copying)
    }

    fn copy(&self, sources: &[File], target: &File, charset: Charset) -> Result<(), Error> {
        let (first, path) = (&sources[0].data, &target.data.path);
        let system = |error| Fault::System(error).of(&target.id);
        let model = if self.appends && path.exists() { &target.data } else { first };
        let mut attributes = self.attributes.over(model.attributes()?);
        // The LRECL of a variable file is only that of its longest record.
        if self.attributes.get("RECFM") == Some("V") {
            let _ = attributes.set("LRECL", "0");
        }
        if sources.len() == 1
            && !self.appends
            && self.attributes.is_empty()
            && self.change_case.is_none()
        {
            let replacement = Replacement::new(path)?;
            let copy = |mut file| io::copy(&mut file, &mut replacement.file());
            std::fs::File::open(&first.path).and_then(copy).map_err(system)?;
            replacement.commit()?;
        } else {
            let layout = Layout::new(&attributes, charset);
            let mut writer =
                if self.appends { Writer::append } else { Writer::replace }(path, layout)?;
            for File { data, .. } in sources {
                let mut reader =
                    Reader::open(&data.path, Layout::new(&data.attributes()?, charset))?;
                while reader.advance()? {
                    let mut record = reader.record().to_vec();
                    self.change_case.inspect(|change| change(&mut record));
                    writer.write(&record)?;
                }
            }
            writer.close()?;
        }
        target.data.set_attributes(&attributes)
    }
}

pub fn copyfile(cms: &Cms, machine: &mut Machine, text: &[u8]) -> Outcome {
    let (operands, options) = operands::split(text);
    let mut copying = Copying::parse(&options)?;
    let ids = operands.chunks(3).map(|words| FileId::parse(words, 'A'));
    let mut ids = ids.collect::<Outcome<Vec<_>>>()?;
    // One file alone is changed in place.
    if ids.len() == 1 {
        ids.push(FileId { mode: '=', name: "=".into(), kind: "=".into() });
        copying.replaces = true;
    }
    let Some(output) = ids.pop() else {
        return refuse(BAD_OPERAND, "COPYFILE needs a file");
    };
    let mut copies: Vec<(FileId, Vec<File>)> = Vec::new();
    for pattern in &ids {
        for file in cms.settled(machine, pattern)? {
            let id = output.after(&file.id);
            match copies.iter_mut().find(|(known, _)| *known == id) {
                Some((_, sources)) => sources.push(file),
                None => copies.push((id, vec![file])),
            }
        }
    }
    for (id, sources) in &copies {
        let target = id.place()?;
        if target.data.path.exists() && !copying.replaces && !copying.appends {
            return refuse(NOT_FOUND, format_args!("File {id} already exists; specify REPLACE"));
        }
        if copying.appends && sources.iter().any(|source| source.data.path == target.data.path) {
            return refuse(BAD_OPERAND, format_args!("File {id} cannot be appended to itself"));
        }
        cms.close(machine, id)?;
        let date = sources[0].data.path.metadata().and_then(|it| it.modified());
        copying.copy(sources, &target, machine.charset()).map_err(disk_error)?;
        if copying.keeps_date {
            let dated =
                std::fs::File::open(&target.data.path).and_then(|it| it.set_modified(date?));
            dated.map_err(|error| disk_error(Fault::System(error).of(id)))?;
        }
    }
    Ok(0)
}
