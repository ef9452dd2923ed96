//! The initiator, which runs the steps of a job in turn and writes its log to standard error.

mod allocation;
mod launch;
pub mod schedule;
mod spool;
mod streams;

use std::fmt::Display;
use std::io::{self, Write};

use rexx_datasets::Catalogue;
use rexx_language::Charset;

use crate::Bundle;
use crate::job::Job;
use crate::read::{self, Deck, JclFile};
use allocation::Resources;
use schedule::{Completion, Scheduler};
use spool::Spool;

/// The status after an abend or a failed allocation.
pub const FAILED: u8 = 255;
/// It stops a job that submits itself.
const DEEPEST: usize = 32;

/// What a job runs under.
#[derive(Clone, Copy)]
pub struct Runner<'a> {
    pub catalogue: &'a Catalogue,
    pub charset: Charset,
    /// The name by which this executable is started for a step.
    pub program_name: &'a [u8],
    /// How many jobs are waiting for this one.
    pub depth: usize,
    /// Whether a signal has asked for the job to end.
    pub is_cancelled: &'a dyn Fn() -> bool,
    /// Only the executable's own job has one.
    pub bundle: Option<&'a Bundle>,
}

pub fn log(line: impl Display) {
    // If standard error fails, there is nowhere left to say so.
    let _ = io::stderr().write_all(format!("{line}\n").as_bytes());
}

impl Runner<'_> {
    /// Reads a text that has been submitted. The error has a line for each mistake.
    pub fn read_submitted(&self, bytes: &[u8]) -> Result<Deck, String> {
        if self.depth > DEEPEST {
            return Err(format!("The job is not run, because {DEEPEST} others are waiting for it"));
        }
        let decode = |bytes: &[u8]| read::decode(bytes, None, self.charset);
        let text = decode(bytes).map_err(|error| format!("The job cannot be read: {error}"))?;
        let find = |request: &read::MemberRequest| {
            read::find_member(request, (self.catalogue, &[]), |_| true, decode)
        };
        checked(Deck::read(JclFile { path: "the submitted job".into(), text }, &find))
    }

    /// Gives the highest status of its jobs.
    pub fn run_deck(&self, deck: &Deck) -> u8 {
        rexx_system::signals::survive_closed_pipes();
        let run =
            |(number, job)| if (self.is_cancelled)() { FAILED } else { self.run_job(number, job) };
        deck.jobs.iter().enumerate().map(run).max().unwrap_or(0)
    }

    fn run_job(&self, number: usize, job: &Job) -> u8 {
        let name = &job.name;
        if job.is_scan {
            log(format_args!("$HASP395 {name} ENDED - SCANNED, AND NOT RUN"));
            return 0;
        }
        log(format_args!("$HASP373 {name} STARTED"));
        let (mut scheduler, mut spool) = (Scheduler::new(job), Spool::new(name, self.charset));
        let mut resources = Resources::new(self.catalogue, self.charset);
        let ran = resources.reserve(job).map_err(|error| error.to_string()).and_then(|()| {
            self.run_steps((number, job), &mut scheduler, &mut resources, &mut spool)
        });
        let errors = resources.finish(scheduler.has_abended());
        let failures = Vec::from_iter(
            ran.err()
                .into_iter()
                .chain(errors.iter().map(ToString::to_string))
                .chain(spool.failure),
        );
        failures
            .iter()
            .for_each(|failure| log(format_args!("IEF453I {name} - JOB FAILED - {failure}")));
        let (ending, status) = match scheduler.result() {
            Completion::Code(code) if failures.is_empty() => {
                (format!("RC={code:04}"), code.min(u16::from(FAILED) - 1) as u8)
            }
            Completion::Abend(code) => (format!("ABEND={code}"), FAILED),
            _ => ("JCL ERROR".to_owned(), FAILED),
        };
        log(format_args!("$HASP395 {name} ENDED - {ending}"));
        status
    }

    /// An error ends the job at once.
    fn run_steps(
        &self,
        (number, job): (usize, &Job),
        scheduler: &mut Scheduler,
        resources: &mut Resources,
        spool: &mut Spool,
    ) -> Result<(), String> {
        for (index, step) in job.steps.iter().enumerate() {
            let heading = format!("{} {}", job.name, step.name);
            if (self.is_cancelled)() {
                scheduler.record(Completion::Abend(launch::CANCELLED.to_owned()));
                break;
            } else if !scheduler.runs_next() {
                log(format_args!("IEF272I {heading} - {}", Completion::Bypassed));
                scheduler.record(Completion::Bypassed);
                continue;
            }
            let execs = self
                .bundle
                .and_then(|it| it.steps.get(&(number, index)))
                .cloned()
                .unwrap_or_default();
            let mut allocated = resources
                .allocate(index, step, execs.is_compiled)
                .map_err(|error| format!("{} {error}", step.name))?;
            let completion = self
                .launch((&job.name, step), &execs, resources, &mut allocated)
                .unwrap_or_else(|error| {
                    log(format_args!("IEC141I {heading} - {error}"));
                    Completion::Abend(launch::CANNOT_OPEN.to_owned())
                });
            spool.write(&step.name, &allocated.printed);
            let has_abended = matches!(completion, Completion::Abend(_));
            log(format_args!(
                "{} {heading} - {completion}",
                if has_abended { "IEF450I" } else { "IEF142I" }
            ));
            scheduler.record(completion);
            let submitted = resources
                .dispose(index, allocated, has_abended)
                .map_err(|error| format!("{} {error}", step.name))?;
            for text in submitted.iter().filter(|_| !has_abended) {
                let runner = Runner {
                    depth: self.depth + 1,
                    bundle: None,
                    catalogue: &resources.files.catalogue,
                    ..*self
                };
                runner.run_deck(&runner.read_submitted(text)?);
            }
        }
        Ok(())
    }
}

pub fn checked(deck: Deck) -> Result<Deck, String> {
    match deck.error_lines() {
        lines if !lines.is_empty() => Err(lines.join("\n")),
        _ if deck.jobs.is_empty() => Err("What was submitted has no job in it".to_owned()),
        _ => Ok(deck),
    }
}
