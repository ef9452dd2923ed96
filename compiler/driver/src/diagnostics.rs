//! Reports what is wrong with a program that is being built, and decides whether that stops it.

use std::collections::BTreeSet;
use std::io::{self, BufWriter, IsTerminal};

use rexx_check::report::{Format, Report};
use rexx_check::{Finding, Selection, Severity};
use rexx_language::Dialect;

use crate::application::Application;
use crate::cli::{Options, Warnings};
use crate::failure::{Failure, Result, tell};

/// Writes the findings of each exec to standard error.
pub fn review(
    application: &Application,
    options: &Options,
    warnings: Option<&Warnings>,
) -> Result<()> {
    let dialect = options.reading.dialect;
    let Application { execs, paths, inclusions, .. } = application;
    let has_exec = |name: &[u8]| application.has_exec(name);
    let format = text_format(&io::stderr());
    let mut report = Report::new(BufWriter::new(io::stderr()), format, dialect);
    let mut tally = Tally::default();
    for ((exec, path), inclusions) in execs.iter().zip(paths).zip(inclusions) {
        let (text, program) = (&exec.source, &exec.program);
        let exec = rexx_check::Exec { text, program, dialect, has_exec: &has_exec };
        let mut findings = match warnings {
            Some(warnings) => rexx_check::check(
                exec,
                &Selection { no_source: options.no_source, ..warnings.selection() },
            ),
            None => rexx_check::syntax_errors(program),
        };
        if options.lenient {
            findings.iter_mut().for_each(|finding| finding.severity = Severity::Warning);
        }
        tally.add(&findings);
        // If standard error fails, there is nowhere left to say so.
        let _ = inclusions.report(&mut report, (path, text), &findings);
    }
    let _ = report.finish();
    let advice = "; with --lenient the program is built, and raises SYNTAX if it gets there";
    tally.verdict(warnings.is_some_and(|warnings| warnings.deny_warnings), advice)
}

/// Says which routines and execs the program names that are not part of it.
pub fn missing_routines(application: &Application, dialect: Dialect, deny: bool) -> Result<()> {
    let has_exec = |name: &[u8]| application.has_exec(name);
    let mut missing = BTreeSet::new();
    for rexx_ir::Exec { source: text, program, .. } in &application.execs {
        let exec = rexx_check::Exec { text, program, dialect, has_exec: &has_exec };
        let commands = rexx_check::command_names(exec).into_iter().filter(|it| it.is_exec);
        missing.extend(rexx_check::external_routines(exec));
        missing.extend(commands.map(|command| command.name));
    }
    missing.retain(|name| !has_exec(name));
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
