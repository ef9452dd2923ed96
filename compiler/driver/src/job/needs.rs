//! `check --host` for a job: the programs, commands and statements that it needs, and that are lacking.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use rexx_check::survey::{JobNeed, Survey};
use rexx_datasets::Catalogue;
use rexx_host_registry::Meaning;
use rexx_jcl::job::Data;
use rexx_jcl::read::Deck;
use rexx_utilities::{Failure as UtilityFailure, Utility};

use super::execs::{Preview, previews};
use crate::application::ExecFile;
use crate::cli::Reading;
use crate::failure::Result;

/// Adds the job to the survey. Gives the files of its execs, which have needs of their own.
pub fn survey(
    survey: &mut Survey,
    path: &Path,
    deck: &Deck,
    reading: &Reading,
) -> Result<BTreeSet<PathBuf>> {
    let (catalogue, mut needs, mut files) =
        (Catalogue::from_environment(), Vec::new(), BTreeSet::new());
    for preview in deck.jobs.iter().flat_map(|job| previews(job, &catalogue, reading.charset())) {
        let (execs, missing) = preview.execs((path, &[]), reading, &ExecFile::callees)?;
        needs.extend(
            missing.iter().map(|name| JobNeed::Command(String::from_utf8_lossy(name).into_owned())),
        );
        needs.extend(of_step(&preview, &execs));
        files.extend(execs.into_iter().map(|exec| exec.path));
    }
    survey.add_job(path, needs);
    Ok(files)
}

fn of_step(preview: &Preview, execs: &[ExecFile]) -> Vec<JobNeed> {
    let (step, text) = (preview.step, |name: &[u8]| String::from_utf8_lossy(name).into_owned());
    let (program, libraries, mut needs) =
        (&step.program, preview.folders(&["STEPLIB", "JOBLIB"]), Vec::new());
    let is_supplied = |name: &str| rexx_tso::find_program(name, &libraries).is_some();
    for part in step.dds.iter().flat_map(|dd| &dd.parts) {
        if let Data::Unsupported(what) = &part.data {
            needs.push(JobNeed::Operand(format!("DD {what}")));
        }
    }
    if is_supplied(program) {
        return needs;
    } else if let Some(utility) = Utility::find(program) {
        if let Err(UtilityFailure::Unsupported(what)) =
            utility.check(&preview.records("SYSIN"), &preview.records("SYMNAMES"))
        {
            needs.push(JobNeed::Operand(format!("{program} {what}")));
        }
    } else if !rexx_jcl::is_built_in(program) {
        needs.push(JobNeed::Program(program.clone()));
    }
    for command in preview.commands() {
        needs.push(match rexx_host_registry::meaning(b"TSO", &command) {
            Some(Meaning::Program(name)) if !is_supplied(&text(name)) => {
                JobNeed::Program(text(name))
            }
            Some(Meaning::LackingOperand { verb, operand }) => {
                JobNeed::Operand(format!("TSO {} {}", text(verb), text(operand)))
            }
            Some(Meaning::Exec(b"END" | b"LOGOFF")) => break,
            Some(Meaning::Exec(name)) if preview.is_written(name) => continue,
            // The lines after an exec may be its input.
            Some(Meaning::Exec(name)) if execs.iter().any(|exec| exec.name == name) => break,
            Some(Meaning::Exec(name) | Meaning::Lacking(name)) => {
                needs.push(JobNeed::Command(text(name)));
                break;
            }
            _ => continue,
        });
    }
    needs
}
