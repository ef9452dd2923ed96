//! Runs the program of one step as a child process, with DDs for its standard streams.

use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{fs, io};

use rexx_datasets::{At, Error, Result};
use rexx_system::{search, signals};
use rustix::io::Errno;
use rustix::process::{Pid, Signal, WaitOptions, kill_process, waitpid};

use super::allocation::{Allocated, Resources};
use super::schedule::Completion;
use super::{Runner, log};
use crate::StepExecs;
use crate::job::{Parm, Step};
use crate::step::{self, Assignment, Report};

pub const CANCELLED: &str = "S222";
pub const CANNOT_OPEN: &str = "S013";
const NOT_FOUND: &str = "S806";
const NOT_EXECUTABLE: &str = "S706";
/// The runtime has given up, as Language Environment does with this code.
const GAVE_UP: &str = "U4038";

/// A program that is ready to start.
struct Launch {
    command: Command,
    /// The DDs for its standard input, output and error.
    streams: [&'static str; 3],
    /// How it is told that the job is cancelled.
    signal: Signal,
}

fn abend(code: &str) -> Completion {
    Completion::Abend(code.to_owned())
}

impl Runner<'_> {
    pub(super) fn launch(
        &self,
        (job_name, step): (&str, &Step),
        execs: &StepExecs,
        resources: &mut Resources,
        allocated: &mut Allocated,
    ) -> Result<Completion> {
        let program = &step.program[..];
        let parm = match &step.parm {
            Parm::Text(text) => text.as_bytes().to_vec(),
            Parm::Dd(dd) => self.lines(resources, dd)?.concat(),
        };
        let file = rexx_tso::find_program(program, &folders(resources, &["STEPLIB", "JOBLIB"]));
        let is_rexx = step::runs_execs(program);
        let mut launch = match &file {
            Some(path) if path.extension().is_none_or(|it| it != "so") => {
                let mut command = Command::new(path);
                command.args((!parm.is_empty()).then(|| rexx_system::path(&parm)));
                self.join_concatenations(resources)?;
                Launch { command, streams: ["SYSIN", "SYSOUT", ""], signal: Signal::TERM }
            }
            None if program == "IEFBR14" => return Ok(Completion::Code(0)),
            None if step::SHELLS.contains(&program) => self.bpxbatch(resources, &parm)?,
            None if !step::is_built_in(program) => {
                log(format_args!(
                    "CSV003I REQUESTED MODULE {program} NOT FOUND IN STEPLIB, JOBLIB OR DD_STEPLIB"
                ));
                return Ok(abend(NOT_FOUND));
            }
            _ => {
                let mut command = Command::new(own_executable());
                command.arg0(rexx_system::path(self.program_name));
                match (&file, is_rexx) {
                    (None, true) => Launch {
                        command,
                        streams: ["SYSTSIN", "SYSTSPRT", ""],
                        signal: Signal::TERM,
                    },
                    // A utility replaces its output only when that is complete, and the job removes its
                    // work files.
                    _ => {
                        command.env("TMPDIR", resources.scratch()?.path.with_file_name(""));
                        Launch { command, streams: ["", "SYSOUT", ""], signal: Signal::KILL }
                    }
                }
            }
        };
        let captured = self.connect(&mut launch.command, launch.streams, resources)?;
        rexx_tso::give_dds(&resources.files, launch.command.env("REXX_JOBNAME", job_name));
        let completion = match launch.command.get_program() == own_executable() {
            true => self.run_own(
                &mut launch,
                (program, parm),
                self.hidden(execs, resources),
                resources,
            )?,
            false => self.run_child(&mut launch),
        };
        captured
            .into_iter()
            .try_for_each(|(dd, file)| self.deliver(dd, file, resources, allocated))?;
        Ok(if (self.is_cancelled)() { abend(CANCELLED) } else { completion })
    }

    /// `SH command`, `PGM path arguments`, or a shell that reads STDIN.
    fn bpxbatch(&self, resources: &Resources, parm: &[u8]) -> Result<Launch> {
        let given = Some(self.lines(resources, "STDPARM")?.join(&b' '))
            .filter(|it| !it.trim_ascii().is_empty());
        let parm = given.as_deref().unwrap_or(parm).trim_ascii();
        let (word, rest) =
            parm.split_at(parm.iter().position(u8::is_ascii_whitespace).unwrap_or(parm.len()));
        let mut words = rexx_host_common::words(rest).map(rexx_system::path);
        let mut command = match (&word.to_ascii_uppercase()[..], rest.trim_ascii()) {
            (b"PGM", _) => {
                let mut command = Command::new(
                    words.next().ok_or_else(|| Error::unusable("PGM", "names no program"))?,
                );
                command.args(words);
                command
            }
            (b"" | b"SH", b"") => Command::new("/bin/sh"),
            (word, script) => {
                rexx_system::shell::command(if word == b"SH" { script } else { parm })
                    .map_err(|_| Error::unusable("PARM", "cannot hold the character '00'X"))?
            }
        };
        for setting in self.lines(resources, "STDENV")? {
            if let Some(at @ 1..) =
                setting.iter().position(|&byte| byte == b'=').filter(|_| setting[0] != b'#')
            {
                command.env(
                    rexx_system::path(setting[..at].trim_ascii()),
                    rexx_system::path(&setting[at + 1..]),
                );
            }
        }
        Ok(Launch { command, streams: ["STDIN", "STDOUT", "STDERR"], signal: Signal::TERM })
    }

    /// The execs that are compiled in, but that the step must find in its libraries. `None` for all
    /// that are in them.
    fn hidden(&self, execs: &StepExecs, resources: &Resources) -> Option<Vec<String>> {
        let (bundle, folders) = (self.bundle?, folders(resources, &step::EXEC_LIBRARIES));
        let is_rewritten = |name: &&String| {
            let changed = search::find_exec(name.as_bytes(), &folders)
                .and_then(|it| it.metadata().ok()?.modified().ok());
            changed.is_some_and(|time| {
                (resources.started..=std::time::SystemTime::now()).contains(&time)
            })
        };
        Some(bundle.with_callers(
            bundle.calls.keys().filter(is_rewritten).chain(&execs.shadowed).cloned().collect(),
        ))
    }

    fn run_own(
        &self,
        launch: &mut Launch,
        (program, parm): (&str, Vec<u8>),
        hidden: Option<Vec<String>>,
        resources: &mut Resources,
    ) -> Result<Completion> {
        let path = resources.scratch()?.path;
        let (files, _locks) = resources.files.hand_over()?;
        let assignment =
            Assignment { program: program.to_owned(), parm, files, hidden, depth: self.depth };
        fs::write(&path, postcard::to_allocvec(&assignment).unwrap_or_default()).at(&path)?;
        launch
            .command
            .env(step::VARIABLE, &path)
            .env_remove("DD_SYSTSIN")
            .env_remove("DD_SYSTSPRT");
        let completion = self.run_child(launch);
        let report =
            fs::read(step::report_path(&path)).ok().and_then(|it| postcard::from_bytes(&it).ok());
        let _ = fs::remove_file(step::report_path(&path));
        Ok(match (completion, report) {
            (Completion::Code(0), Some(Report { rc, generation_table })) => {
                resources.files.catalogue.generation_table.replace(generation_table);
                // A step's code has 12 bits.
                Completion::Code((rc & 0xFFF) as u16)
            }
            (Completion::Code(_), _) => abend(GAVE_UP),
            (other, _) => other,
        })
    }

    fn run_child(&self, Launch { command, signal, .. }: &mut Launch) -> Completion {
        let status = signals::keeping_child_status(|| {
            // It is waited for by its number, since the standard library's wait goes on after a signal.
            #[allow(clippy::zombie_processes)]
            let child = Pid::from_child(&command.spawn()?);
            loop {
                if (self.is_cancelled)() {
                    let _ = kill_process(child, *signal);
                }
                match waitpid(Some(child), WaitOptions::empty()) {
                    Ok(Some((_, status))) => return io::Result::Ok(status),
                    Ok(None) | Err(Errno::INTR) => {}
                    Err(error) => return Err(error.into()),
                }
            }
        });
        match status.map(|it| (it.exit_status(), it.terminating_signal().unwrap_or(0))) {
            Ok((Some(code), _)) => Completion::Code(code as u16),
            Ok((_, libc::SIGILL)) => abend("S0C1"),
            Ok((_, libc::SIGSEGV | libc::SIGBUS)) => abend("S0C4"),
            Ok((_, libc::SIGFPE)) => abend("S0C9"),
            Ok((_, libc::SIGXCPU)) => abend("S322"),
            Ok((_, libc::SIGXFSZ)) => abend("SB37"),
            Ok((_, libc::SIGABRT)) => abend(GAVE_UP),
            Ok(_) => abend(CANCELLED),
            Err(error) => {
                let name = Path::new(command.get_program());
                log(format_args!(
                    "Cannot run {}: {}",
                    rexx_datasets::paths::as_given(name).display(),
                    rexx_system::reason(&error)
                ));
                abend(if error.kind() == io::ErrorKind::NotFound {
                    NOT_FOUND
                } else {
                    NOT_EXECUTABLE
                })
            }
        }
    }
}

fn folders(resources: &Resources, dds: &[&str]) -> Vec<PathBuf> {
    step::folders(&resources.files, dds)
}

/// The link holds even if the file has been replaced since it was started.
fn own_executable() -> PathBuf {
    let link = Path::new("/proc/self/exe");
    if link.exists() {
        link.to_owned()
    } else {
        std::env::args_os().next().unwrap_or_default().into()
    }
}
