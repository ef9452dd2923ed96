//! SUBMIT, RECEIVE, and the commands that IDCAMS serves.
//!
//! A user's exec with the name of one of these commands takes its place.

use std::fs;

use rexx_datasets::{At, Layout, Name, Part, Reader, existing_file, name};
use rexx_host_common::{Outcome, Stop, refuse, upper};
use rexx_machine::Machine;
use rexx_utilities::import::{Download, Hints, is_xmit};
use rexx_utilities::{Failure, idcams};

use crate::Tso;
use crate::messages::{FAILED, failed, not_available};
use crate::operands::{self, Keywords, Syntax};

pub const YIELDING: [&str; 8] =
    ["SUBMIT", "SUB", "RECEIVE", "DEFINE", "DEF", "REPRO", "PRINT", "ALTER"];

pub const SUBMIT: Syntax = Syntax {
    positional: 1,
    keywords: "HOLD NOHOLD JOBCHAR NOJOBCHAR NOTIFY NONOTIFY USER NOUSER PASSWORD NOPASSWORD END PAUSE",
    absent: &["PAUSE"],
};
pub const RECEIVE: Syntax = Syntax::of(
    "INDSNAME INDATASET=INDSNAME INFILE INDDNAME=INFILE NONAMES NAMES DISPLAY NODISPLAY LOGDSNAME
    LOGDATASET=LOGDSNAME NOLOG",
);
/// The answer to RECEIVE's prompt.
const RESTORING: &str =
    "DATASET DSNAME=DATASET RESTORE NEW OLD SHR UNIT VOLUME SPACE TRACKS CYLINDERS
    BLKSIZE DIRECTORY RELEASE SYSOUT NOPREVIEW STORCLAS MGMTCLAS END DELETE";

/// Runs the jobs in a text, each to its end. Gives the lines for the user, or why they were refused.
pub type InternalReader = fn(&Tso, &mut Machine, &[u8]) -> Result<Vec<String>, String>;

fn refused(failure: Failure) -> Stop {
    match failure {
        Failure::Data(error) => failed(error),
        Failure::Unsupported(name) => not_available(name),
        other => Stop::new(FAILED, other),
    }
}

pub fn access_method_services(
    tso: &Tso,
    machine: &mut Machine,
    verb: &str,
    text: &[u8],
) -> Outcome {
    let (command, prefix) = ([verb.as_bytes(), b" ", text].concat(), tso.prefix());
    let ran = tso.as_utility(machine, |context| {
        context.prefix = prefix;
        idcams::command(context, &command)
    });
    let (rc, lines) = ran?.map_err(refused)?;
    for line in lines {
        match line.starts_with("IDC") {
            true => tso.message(machine, &line)?,
            false => crate::messages::list(machine, &line)?,
        }
    }
    Ok(rc)
}

impl Tso {
    /// The next line of the stack, or else of the terminal.
    fn next_line(&self, machine: &mut Machine) -> Outcome<Option<Vec<u8>>> {
        let line = machine
            .data_stack
            .pull()
            .map_or_else(|| machine.next_terminal_line(), |it| Ok(Some(it)))?;
        Ok(line.map(|line| line.text().to_vec()))
    }

    pub fn submit(&self, machine: &mut Machine, text: &[u8]) -> Outcome {
        let Some(reader) = self.internal_reader.get() else {
            return Err(Stop::Absent(
                FAILED,
                "Only an executable can run a job, and not a library".to_owned(),
            ));
        };
        machine.flush_streams()?;
        let lines = reader(self, machine, text).map_err(|message| Stop::Absent(FAILED, message))?;
        Ok(self.message(machine, &lines.join("\n")).map(|()| 0)?)
    }

    /// Runs what has been written to the internal readers that have been freed.
    pub(crate) fn run_submitted(&self, machine: &mut Machine) -> Outcome {
        let mut texts = self
            .files
            .get()
            .map(|it| std::mem::take(&mut it.borrow_mut().submitted))
            .unwrap_or_default();
        texts.retain(|text| !text.trim_ascii().is_empty());
        texts.iter().try_fold(0, |_, text| self.submit(machine, text))
    }
}

pub fn submit(tso: &Tso, machine: &mut Machine, text: &[u8]) -> Outcome {
    let text = tso.with_name(machine, text)?;
    let (operands, charset, mut job) = (operands::split(&text), machine.charset(), Vec::new());
    let end = SUBMIT.parse(&operands)?.get("END").map(operands::unquoted).unwrap_or_default();
    let mut add =
        |record: &[u8]| job.extend([&charset.to_text(record.trim_ascii_end())[..], b"\n"].concat());
    for operand in operands[0].each().into_iter().flat_map(operands::split) {
        if operand.text == b"*" {
            // Without END, a null line ends the job.
            let is_end = |line: &Vec<u8>| {
                if end.is_empty() {
                    line.is_empty()
                } else {
                    line.trim_ascii().eq_ignore_ascii_case(&end)
                }
            };
            while let Some(line) = tso.next_line(machine)?.filter(|line| !is_end(line)) {
                add(&line);
            }
            continue;
        }
        let mut read = || {
            let (name, data_set) = tso.locate(&operand, &["CNTL"])?;
            let data_set = data_set?;
            let path = existing_file(&data_set, &name.member)?;
            let attributes = data_set.attributes()?;
            // Text in any encoding is left to the reader of jobs.
            if !attributes.is_binary()
                || charset.is_native()
                    && attributes.is_fixed()
                    && !fs::read(&path).at(&path)?.starts_with(b"//")
            {
                return fs::read(&path).at(&path).map(Some);
            }
            let mut reader = Reader::open(&path, Layout::new(&attributes, charset))?;
            while reader.advance()? {
                add(reader.record());
            }
            Ok(None)
        };
        if let Some(bytes) = read().map_err(failed)? {
            match operands[0].each().len() {
                1 => return tso.submit(machine, &bytes),
                _ => bytes
                    .split_inclusive(|&it| it == b'\n')
                    .for_each(|it| add(&charset.from_text(it))),
            }
        }
    }
    tso.submit(machine, &job)
}

pub fn receive(tso: &Tso, machine: &mut Machine, text: &[u8]) -> Outcome {
    let keywords = RECEIVE.parse(&operands::split(text))?;
    let locate = || match (keywords.get("INDSNAME"), keywords.get("INFILE")) {
        (Some(name), _) => {
            let Name { data_set, member } = tso.name(name)?;
            existing_file(&tso.files().catalogue.find(&data_set)?, &member).map(Some)
        }
        (_, Some(dd)) => match &tso.files().get(&name::dd(dd)?)?.parts[..] {
            [Part::Data(data_set, member)] => existing_file(data_set, member).map(Some),
            _ => Ok(None),
        },
        _ => Ok(None),
    };
    let path = locate()
        .map_err(failed)?
        .ok_or_else(|| not_available("RECEIVE without a data set in INDSNAME or INFILE"))?;
    let (bytes, shown) = (
        fs::read(&path).at(&path).map_err(failed)?,
        rexx_datasets::paths::as_given(&path).display(),
    );
    if !is_xmit(&bytes) {
        return refuse(
            FAILED,
            format_args!("{shown} is not an XMIT file that was transferred in binary"),
        );
    }
    let code_page = match machine.charset() {
        rexx_language::Charset::Ebcdic(page) => Some(page),
        rexx_language::Charset::Native => None,
    };
    let download = Download::read(&bytes, &Hints { code_page, ..Hints::default() });
    let download = download
        .or_else(|failure| refuse(FAILED, format_args!("{shown} cannot be received: {failure}")))?;
    let original = download.original_name().unwrap_or("RECEIVE.MAIL");
    let heading = format!(
        "INMR901I Dataset {original}\nINMR906A Enter restore parameters or 'DELETE' or 'END'"
    );
    tso.message(machine, &[&download.message[..], &[heading]].concat().join("\n"))?;

    let mut answer = tso.next_line(machine)?.unwrap_or_default();
    while let [start @ .., b'-' | b'+'] = answer.trim_ascii_end() {
        answer = [start, &tso.next_line(machine)?.unwrap_or_default()].concat();
    }
    let keywords = Keywords::parse(
        &operands::split(rexx_utilities::without_sequence_number(&answer)),
        RESTORING,
    )?;
    if keywords.has("END") || keywords.has("DELETE") {
        return Ok(0);
    }
    // The prefix takes the place of the sender's.
    let usual =
        original.split_once('.').filter(|_| !tso.prefix().is_empty()).map_or(original, |it| it.1);
    let name = tso.name(keywords.get("DATASET").unwrap_or(usual.as_bytes())).map_err(failed)?;
    let stored = download.store(
        &mut tso.files().catalogue,
        &name,
        keywords.has("OLD") || keywords.has("SHR"),
    );
    stored.or_else(|failure| {
        refuse(FAILED, format_args!("{} is not restored: {failure}", upper(original.as_bytes())))
    })?;
    Ok(tso
        .message(machine, &format!("INMR001I Restore successful to dataset '{name}'"))
        .map(|()| 0)?)
}
