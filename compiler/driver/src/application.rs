//! The execs of a program: first as they were found, and then parsed.

use std::cell::OnceCell;
use std::collections::HashSet;
use std::os::unix::ffi::OsStringExt;
use std::path::{self, Path, PathBuf};

use rexx_check::Inclusions;
use rexx_ir::Exec;
use rexx_syntax::ast::Program;

use crate::cli::Reading;
use crate::source::{self, Unusable};

/// An exec that is parsed only on demand, since one whose executable is in the cache need not be.
pub struct ExecFile {
    /// In upper case.
    pub name: Vec<u8>,
    /// As the user would write it.
    pub path: PathBuf,
    pub absolute_path: Vec<u8>,
    pub text: Vec<u8>,
    pub inclusions: Inclusions,
    /// The bundle of a job, which an exec without clauses stands for.
    pub job: Option<Vec<u8>>,
    program: OnceCell<Program>,
}

/// What an exec's text says that it may run.
pub struct Callees {
    /// Routines, and commands that can only be execs.
    pub execs: Vec<Vec<u8>>,
    pub commands: Vec<Vec<u8>>,
}

impl ExecFile {
    pub fn read(name: &[u8], path: &Path, reading: &Reading) -> Result<Self, Unusable> {
        let (text, inclusions) = source::whole_text(path, reading)?;
        Ok(Self {
            name: name.to_ascii_uppercase(),
            path: path.to_owned(),
            absolute_path: path::absolute(path)?.into_os_string().into_vec(),
            text,
            inclusions,
            job: None,
            program: OnceCell::new(),
        })
    }

    pub fn of_job(path: &Path, bundle: Vec<u8>) -> Result<Self, Unusable> {
        Ok(Self {
            name: rexx_jcl::Bundle::EXEC.to_vec(),
            path: path.to_owned(),
            absolute_path: path::absolute(path)?.into_os_string().into_vec(),
            text: Vec::new(),
            inclusions: Inclusions::default(),
            job: Some(bundle),
            program: OnceCell::new(),
        })
    }

    /// An exec of the compiler's own, which counts as being in this one's file.
    pub fn companion(&self, name: &[u8], text: &str, reading: &Reading) -> Self {
        Self {
            name: name.to_vec(),
            path: self.path.clone(),
            absolute_path: self.absolute_path.clone(),
            text: reading.charset().from_text(text.as_bytes()).into_owned(),
            inclusions: Inclusions::default(),
            job: None,
            program: OnceCell::new(),
        }
    }

    pub fn program(&self, reading: &Reading) -> &Program {
        self.program.get_or_init(|| source::parse(&self.text, reading))
    }

    pub fn callees(&self, reading: &Reading) -> Callees {
        let (text, program, dialect) = (&self.text, self.program(reading), reading.dialect);
        let mut execs = rexx_sema::external_names(program, dialect);
        let (mut commands, mut seen) = (Vec::new(), HashSet::new());
        let exec = rexx_check::Exec { text, program, dialect, has_exec: &|_| false };
        for command in rexx_check::command_names(exec) {
            if seen.insert((command.name.clone(), command.is_exec)) {
                if command.is_exec { &mut execs } else { &mut commands }.push(command.name);
            }
        }
        Callees { execs, commands }
    }
}

/// The execs of a program, the main one first, in lists that go together.
#[derive(Default)]
pub struct Application {
    pub execs: Vec<Exec>,
    /// As the user would write them.
    pub paths: Vec<PathBuf>,
    pub inclusions: Vec<Inclusions>,
    /// In a suite, how many of the first execs are its commands. Otherwise 0.
    pub commands: usize,
    /// The bundle of the job that the first exec stands for.
    pub job: Option<Vec<u8>>,
    /// The other files that were read: the project file, the baseline, and a job's procedures.
    pub settings: Vec<PathBuf>,
}

impl Application {
    pub fn parse(sources: Vec<ExecFile>, reading: &Reading) -> Self {
        let mut application = Self::default();
        for ExecFile { name, path, absolute_path, text, inclusions, job, program } in sources {
            application.job = application.job.or(job);
            let program = program.into_inner().unwrap_or_else(|| source::parse(&text, reading));
            application.execs.push(Exec { name, path: absolute_path, program, source: text });
            application.paths.push(path);
            application.inclusions.push(inclusions);
        }
        application
    }

    pub fn has_exec(&self, name: &[u8]) -> bool {
        self.execs.iter().any(|exec| exec.name.eq_ignore_ascii_case(name))
    }

    pub fn inputs(&self) -> impl Iterator<Item = &PathBuf> {
        self.paths
            .iter()
            .chain(self.inclusions.iter().flat_map(Inclusions::paths))
            .chain(&self.settings)
    }
}
