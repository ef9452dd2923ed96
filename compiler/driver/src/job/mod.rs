//! Jobs: telling one from an exec, reading it with its procedures, and reporting its mistakes.

mod execs;
mod needs;

use std::fs::File;
use std::io::{self, BufWriter, Read};
use std::path::{Path, PathBuf};

use rexx_check::Finding;
use rexx_check::report::Report;
use rexx_datasets::Catalogue;
use rexx_jcl::Bundle;
use rexx_jcl::read::{self, Deck, JclFile, MemberRequest};
use rexx_syntax::ast::Span;

use crate::application::{Callees, ExecFile};
use crate::cli::{Options, Reading};
use crate::diagnostics::{counted, text_format};
use crate::failure::{Failure, Result};
use crate::load;
use crate::source::Unusable;
pub use needs::survey;

/// Only a regular file is looked into, since a pipe can be read but once.
pub fn opening(path: &Path) -> Vec<u8> {
    let mut bytes = Vec::new();
    if path.is_file() {
        // One that cannot be read is reported when it is read as an exec.
        let _ = File::open(path).and_then(|file| file.take(4096).read_to_end(&mut bytes));
    }
    bytes
}

/// It is an error if it is an XMIT file, which is neither a job nor an exec.
pub fn is_job(path: &Path) -> Result<bool> {
    let opening = opening(path);
    if rexx_utilities::import::is_xmit(&opening) {
        let path = path.display();
        return Err(Failure::Call(format!(
            "{path} is an XMIT file; unpack it with \"rexx-aot import {path}\", and then name one of its members"
        )));
    }
    Ok(read::is_job(&opening))
}

pub fn read(path: &Path, reading: &Reading) -> Result<Deck> {
    let bytes = std::fs::read(path).map_err(|error| Unusable::from(error).into_failure(path))?;
    of_bytes(path, &bytes, reading)
}

pub fn of_bytes(path: &Path, bytes: &[u8], reading: &Reading) -> Result<Deck> {
    let decode = |bytes: &[u8]| read::decode(bytes, reading.encoding, reading.charset());
    let text = decode(bytes).map_err(|error| Unusable::Undecodable(error).into_failure(path))?;
    let folders = [load::search_path(path, reading), reading.includes.clone()].concat();
    let catalogue = Catalogue::from_environment();
    let is_other = |member: &Path| !load::is_same_file(member, path);
    let find = |request: &MemberRequest| {
        read::find_member(request, (&catalogue, &folders), is_other, decode)
    };
    Ok(Deck::read(JclFile { path: path.to_owned(), text }, &find))
}

/// Each file of the deck, with its findings.
pub fn findings(deck: &Deck) -> impl Iterator<Item = (&JclFile, Vec<Finding>)> {
    deck.files.iter().enumerate().map(|(index, file)| {
        let own = deck.diagnostics.iter().filter(|it| it.location.file == index).cloned();
        let mut findings = Vec::from_iter(own.map(|it| {
            let span = Span { start: it.location.start, end: it.location.end };
            Finding::in_job(span, it.message, it.hint, it.is_error)
        }));
        findings.sort_by_key(|finding| finding.span.start);
        (file, findings)
    })
}

/// Writes the findings to standard error, and fails if the deck cannot run.
fn review(deck: &Deck, reading: &Reading, denies_warnings: bool) -> Result<()> {
    let mut report =
        Report::new(BufWriter::new(io::stderr()), text_format(&io::stderr()), reading.dialect);
    for (file, findings) in findings(deck) {
        // If standard error fails, there is nowhere left to say so.
        let _ = report.add((&file.path, &file.text), None, &findings);
    }
    let _ = report.finish();
    let (all, errors) =
        (deck.diagnostics.len(), deck.diagnostics.iter().filter(|it| it.is_error).count());
    if errors > 0 {
        Err(Failure::Program(counted(errors, "JCL error") + ", so no step can run"))
    } else if all > 0 && denies_warnings {
        Err(Failure::Program(counted(all, "warning") + ", and --deny-warnings is set"))
    } else if deck.jobs.is_empty() {
        let path = deck.files[0].path.display();
        Err(Failure::Program(format!(
            "{path} has no job: a procedure or an INCLUDE group needs one that calls it"
        )))
    } else {
        Ok(())
    }
}

/// The execs of a job's executable, and what else the user should know.
pub struct Loaded {
    /// The first stands for the job.
    pub sources: Vec<ExecFile>,
    /// The files of the procedures and INCLUDE groups.
    pub members: Vec<PathBuf>,
    /// The execs that steps name, and that are neither found nor written by the job.
    pub missing: Vec<Vec<u8>>,
}

pub fn load(
    (path, others): (&Path, &[PathBuf]),
    options: &Options,
    denies_warnings: bool,
    callees: &dyn Fn(&ExecFile, &Reading) -> Callees,
) -> Result<Loaded> {
    let reading = &options.reading;
    load::require_libraries(reading)?;
    let deck = read(path, reading)?;
    review(&deck, reading, denies_warnings)?;
    let text = |file: &JclFile| {
        if options.no_source { read::without_comments(&file.text) } else { file.text.clone() }
    };
    let mut bundle = Bundle {
        name: path.file_name().unwrap_or_default().to_string_lossy().into_owned(),
        text: text(&deck.files[0]),
        members: deck.members.iter().cloned().zip(deck.files[1..].iter().map(text)).collect(),
        ..Bundle::default()
    };
    let (mut sources, missing) = execs::find(&deck, others, reading, callees, &mut bundle)?;
    sources.insert(0, ExecFile::of_job(path, bundle.encode()).map_err(|it| it.into_failure(path))?);
    Ok(Loaded {
        sources,
        members: deck.files.into_iter().skip(1).map(|file| file.path).collect(),
        missing,
    })
}
