//! `check`: finds the execs, checks each, and then fixes, records or reports the findings.

mod baseline;
mod execs;
mod fix;
mod results;

use std::collections::{HashMap, HashSet};
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::rc::Rc;

use rexx_check::report::{self, Report, Statistics};
use rexx_check::survey::Survey;
use rexx_check::{Code, Inclusions, RULES, Severity, Surroundings, UNKNOWN_RULE};

use crate::cli::{Check, Format};
use crate::diagnostics::{Tally, counted, text_format};
use crate::failure::{Failure, Result, tell};
use crate::include::line_number;
use crate::job;
use crate::output::printed;
use crate::source::SourceFile;
pub use baseline::BaselineFile;
use execs::{Candidate, Execs};
pub use execs::{files_under, names_beside, with_exec};
pub use results::{Fragments, Results};

/// A file that has findings, and the exec that it was read for.
type Checked = results::File<Rc<Candidate>>;

/// A file that cannot be used does not keep the others from being checked.
pub fn check(arguments: &Check) -> Result<()> {
    if arguments.statistics && arguments.format == Format::Sarif {
        return Err(Failure::Call("--statistics writes text or json, not sarif".to_owned()));
    }
    let mut execs = Execs::find(arguments)?;
    if arguments.host {
        return survey(arguments, &mut execs);
    }
    let mut files = findings(arguments, &mut execs)?;
    if arguments.fix || arguments.diff {
        let can_fix = |it: &Rc<Candidate>| {
            RULES.iter().any(|&rule| rule.has_fix && it.settings.selection.has(rule))
        };
        if !execs.candidates.iter().any(can_fix) {
            tell("note: none of the rules that are on has a fix; --saa switches those on");
        }
    }
    if arguments.diff {
        fix::show(&files, &execs)?;
    } else if arguments.fix && fix::apply(&files, &mut execs)? {
        files = findings(arguments, &mut execs)?;
    }
    if let Some(path) = &arguments.write_baseline {
        BaselineFile::write(path, &files)?;
        return execs.require_all();
    }
    // Standard output is taken by the text that has been fixed.
    match arguments.fix && execs.input.is_some() {
        _ if arguments.diff => {}
        true => {
            printed(write(io::stderr(), text_format(&io::stderr()), arguments, &files, &execs))?
        }
        false => {
            printed(write(io::stdout(), text_format(&io::stdout()), arguments, &files, &execs))?
        }
    }
    execs.require_all()?;
    let mut tally = Tally::default();
    files.iter().for_each(|file| tally.add(&file.findings));
    tally.verdict(arguments.warnings.deny_warnings, "")
}

/// Those that no baseline records.
fn findings(arguments: &Check, execs: &mut Execs) -> Result<Vec<Checked>> {
    let (names, mut results) = (execs.names(), Results::default());
    execs.for_each(|candidate, file, exec| {
        let surroundings = Surroundings { execs: Some(&names), inclusions: Some(&file.inclusions) };
        let findings = rexx_check::check(exec, surroundings, &candidate.settings.with_notes);
        results.add((&candidate.path, &file.text), &file.inclusions, findings, candidate.clone());
    });
    execs.for_each_job(|candidate, deck| {
        for (file, mut findings) in job::findings(deck) {
            // No rule of REXX is about jobs, so a selection of them leaves only the errors.
            findings.retain(|it| it.severity == Severity::Error || arguments.select.is_empty());
            results.add(
                (&file.path, &file.text),
                &Inclusions::default(),
                findings,
                candidate.clone(),
            );
        }
        Ok(())
    });
    let mut files = results.into_files(Fragments::OnlyInIncluder);
    files.retain(|file| !file.is_included || !file.origin.settings.project.excludes(&file.path));
    let mut baselines: HashMap<&Path, BaselineFile> = HashMap::new();
    let settings = Vec::from_iter(files.iter().map(|file| file.origin.settings.clone()));
    let own = execs.candidates.iter().filter_map(|it| it.settings.project.baseline.as_deref());
    // A baseline that is missing is an error even when there is nothing to look up in it.
    match &arguments.baseline {
        _ if arguments.write_baseline.is_some() => {}
        Some(path) => drop(baselines.insert(path, BaselineFile::read(path)?)),
        None => {
            for path in own {
                if !baselines.contains_key(path) {
                    baselines.insert(path, BaselineFile::read(path)?);
                }
            }
        }
    }
    for (file, settings) in files.iter_mut().zip(&settings) {
        if !settings.selection.has(&UNKNOWN_RULE) {
            for note in file.findings.extract_if(.., |it| it.code == Code::Rule(&UNKNOWN_RULE)) {
                let line = line_number(&file.text, note.span.start as usize);
                let place = format!("{}:{line}", file.path.display());
                let text = format!("note: {place}: {}", note.message);
                if execs.told.insert(text.clone()) {
                    tell(text);
                }
            }
        }
        let path = arguments.baseline.as_deref().or(settings.project.baseline.as_deref());
        if let Some(baseline) = path.and_then(|path| baselines.get_mut(path)) {
            baseline.subtract(file);
        }
    }
    Ok(files)
}

fn write(
    out: impl Write,
    text: report::Format,
    arguments: &Check,
    files: &[Checked],
    execs: &Execs,
) -> io::Result<()> {
    let out = BufWriter::new(out);
    let dialect =
        execs.candidates.first().map(|it| it.settings.reading.dialect).unwrap_or_default();
    if arguments.statistics {
        let mut statistics = Statistics::default();
        files.iter().for_each(|file| statistics.add(&file.findings));
        return statistics.write(out, arguments.format == Format::Json, dialect);
    }
    let format = match arguments.format {
        Format::Text => text,
        Format::Short => report::Format::Short,
        Format::Json => report::Format::Json,
        Format::Sarif => report::Format::Sarif,
    };
    let mut report = Report::new(out, format, dialect);
    for file in files {
        let original = report.shows_fixes().then(|| fix::original(file, execs)).flatten();
        report.add((&file.path, &file.text), original.as_ref(), &file.findings)?;
    }
    report.finish()
}

fn survey(arguments: &Check, execs: &mut Execs) -> Result<()> {
    let write = match arguments.format {
        Format::Text | Format::Short => Survey::write_text,
        Format::Json => Survey::write_json,
        Format::Sarif => {
            return Err(Failure::Call("--host writes text or json, not sarif".to_owned()));
        }
    };
    let (mut survey, mut included, mut seen) = (Survey::default(), Vec::new(), HashSet::new());
    execs.for_each(|candidate, file, exec| {
        seen.insert(crate::project::resolved(&candidate.path));
        survey.add(&candidate.path, exec);
        included.extend(file.inclusions.paths().skip(1).map(|it| crate::project::resolved(it)));
    });
    execs.for_each_job(|candidate, deck| {
        let reading = &candidate.settings.reading;
        if let Some(first) = deck.error_lines().into_iter().next() {
            return Err(Failure::Program(first));
        }
        for path in job::survey(&mut survey, &candidate.path, deck, reading)? {
            if seen.insert(crate::project::resolved(&path)) {
                let file = SourceFile::read(&path, reading).map_err(|it| it.into_failure(&path))?;
                with_exec(&path, &file, reading, |exec| survey.add(&path, exec));
            }
        }
        Ok(())
    });
    survey
        .remove(|path| !included.is_empty() && included.contains(&crate::project::resolved(path)));
    printed(write(&survey, BufWriter::new(io::stdout())))?;
    execs.require_all()?;
    match survey.lacking() {
        count @ 1.. if arguments.warnings.deny_warnings => {
            Err(Failure::Program(counted(count, "thing") + " lacking, and --deny-warnings is set"))
        }
        _ => Ok(()),
    }
}
