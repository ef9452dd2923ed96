//! Reports what is wrong with a program that is being built, and decides whether that stops it.

use std::collections::BTreeSet;
use std::io::{self, BufWriter, IsTerminal};

use rexx_check::report::{Format, Report};
use rexx_check::{Finding, Selection, Severity, Surroundings};
use rexx_language::Dialect;

use crate::application::Application;
use crate::check::{BaselineFile, Fragments, Results};
use crate::cli::{Options, Warnings};
use crate::failure::{Failure, Result, tell};
use crate::project::Project;

/// Writes the findings of each exec to standard error. Without `warnings`, they are only errors.
pub fn review(
    application: &Application,
    options: &Options,
    warnings: Option<(&Warnings, &Project)>,
) -> Result<()> {
    let dialect = options.reading.dialect;
    let Application { execs, paths, inclusions, .. } = application;
    let has_exec = |name: &[u8]| application.has_exec(name);
    let selection = warnings.map(|(warnings, project)| Selection {
        no_source: options.no_source,
        ..project.selection(warnings, &[])
    });
    let mut results = Results::default();
    for ((exec, path), inclusions) in execs.iter().zip(paths).zip(inclusions) {
        let (text, program) = (&exec.source, &exec.program);
        let exec = rexx_check::Exec { text, program, dialect, has_exec: &has_exec };
        let surroundings = Surroundings { execs: None, inclusions: Some(inclusions) };
        let findings = match &selection {
            Some(selection) => rexx_check::check(exec, surroundings, selection),
            None => rexx_check::syntax_errors(program),
        };
        results.add((path, text), inclusions, findings, ());
    }
    let baseline = warnings.and_then(|(_, project)| project.baseline.as_deref());
    let mut baseline = baseline.map(BaselineFile::read).transpose()?;
    let mut report = Report::new(BufWriter::new(io::stderr()), text_format(&io::stderr()), dialect);
    let mut tally = Tally::default();
    // An exec that is also included somewhere is compiled by itself too.
    for mut file in results.into_files(Fragments::AlsoAlone) {
        // No baseline lets a program with an error be built.
        let errors =
            Vec::from_iter(file.findings.extract_if(.., |it| it.severity == Severity::Error));
        baseline.iter_mut().for_each(|baseline| baseline.subtract(&mut file));
        file.findings.extend(errors);
        file.findings.sort_by_key(|finding| finding.span.start);
        if options.lenient {
            file.findings.iter_mut().for_each(|finding| finding.severity = Severity::Warning);
        }
        tally.add(&file.findings);
        // If standard error fails, there is nowhere left to say so.
        let _ = report.add((&file.path, &file.text), None, &file.findings);
    }
    let _ = report.finish();
    let advice = "; with --lenient the program is built, and raises SYNTAX if it gets there";
    tally.verdict(warnings.is_some_and(|(warnings, _)| warnings.deny_warnings), advice)
}

/// Says which routines and execs the program names that are not part of it.
pub fn missing_routines(
    application: &Application,
    of_job: Vec<Vec<u8>>,
    dialect: Dialect,
    deny: bool,
) -> Result<()> {
    let has_exec = |name: &[u8]| application.has_exec(name);
    let mut missing = BTreeSet::new();
    for rexx_ir::Exec { source: text, program, .. } in &application.execs {
        let exec = rexx_check::Exec { text, program, dialect, has_exec: &has_exec };
        let commands = rexx_check::command_names(exec).into_iter().filter(|it| it.is_exec);
        missing.extend(rexx_check::external_routines(exec));
        missing.extend(commands.map(|command| command.name));
    }
    missing.retain(|name| !has_exec(name));
    missing.extend(of_job);
    let names = missing.iter().map(|name| String::from_utf8_lossy(name).escape_debug().to_string());
    let names = Vec::from_iter(names).join(", ");
    if !missing.is_empty() && deny {
        return Err(Failure::Program(format!("not found, and --deny-missing is set: {names}")));
    } else if !missing.is_empty() {
        tell(format_args!("note: not compiled in, so left to be found at run time: {names}"));
    }
    Ok(())
}

/// In colour only for a terminal whose user wants that.
pub fn text_format(stream: &impl IsTerminal) -> Format {
    let colour = stream.is_terminal()
        && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && std::env::var_os("TERM").is_none_or(|terminal| terminal != "dumb");
    Format::Text { colour }
}

#[derive(Default)]
pub struct Tally {
    errors: usize,
    warnings: usize,
}

impl Tally {
    pub fn add(&mut self, findings: &[Finding]) {
        let errors = findings.iter().filter(|finding| finding.severity == Severity::Error).count();
        self.errors += errors;
        self.warnings += findings.len() - errors;
    }

    /// `advice` follows the count of errors.
    pub fn verdict(&self, deny_warnings: bool, advice: &str) -> Result<()> {
        if self.errors > 0 {
            Err(Failure::Program(counted(self.errors, "syntax error") + advice))
        } else if self.warnings > 0 && deny_warnings {
            Err(Failure::Program(
                counted(self.warnings, "warning") + ", and --deny-warnings is set",
            ))
        } else {
            Ok(())
        }
    }
}

pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
