//! The ways to run a program, which must all give the same result.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Mutex;
use std::{env, fs};

use libtest_mimic::Failed;
use tempfile::TempDir;

use crate::case::Case;
use crate::process::{self, Observed};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Mode {
    Optimised,
    Unoptimised,
    /// As a routine that is called in a loop, which the compiler gives its inline paths.
    Hot,
    /// As an external routine that is first found at run time, and so is interpreted.
    Loaded,
    /// As the string of one INTERPRET.
    Interpret,
}

/// It goes before the first line, so line numbers stay as they are.
const HOT_PREFIX: &[u8] =
    b"do length(value('TEST_NAME', , 'ENVIRONMENT')); call test_body; end; exit; test_body: ";

const LOADING_DRIVER: &str = "
    name = value('TEST_NAME', , 'ENVIRONMENT')
    call (name)
    if symbol('RESULT') == 'VAR' then exit result
";

/// It sets no variable, since the program shares them.
const INTERPRETING_DRIVER: &str = "
    interpret charin(value('TEST_FILE', , 'ENVIRONMENT'), 1,,
        stream(value('TEST_FILE', , 'ENVIRONMENT'), 'C', 'QUERY SIZE'))
";

impl Mode {
    pub fn name(self) -> &'static str {
        match self {
            Self::Optimised => "optimised",
            Self::Unoptimised => "unoptimised",
            Self::Hot => "hot",
            Self::Loaded => "loaded",
            Self::Interpret => "interpret",
        }
    }

    pub fn all_for(case: &Case) -> impl Iterator<Item = Self> {
        // A traceback would show the driver as well.
        let driven =
            !case.companion("err").is_some_and(|text| text.windows(3).any(|w| w == b"+++"));
        let modes = [
            (Self::Optimised, true),
            (Self::Unoptimised, true),
            (Self::Hot, driven),
            (Self::Loaded, driven),
            (Self::Interpret, driven && !case.has_labels),
        ];
        modes.into_iter().filter_map(|(mode, applies)| applies.then_some(mode))
    }
}

pub struct Runner {
    folder: TempDir,
    /// One driver serves every program that has the same options.
    drivers: Mutex<HashMap<(Mode, Vec<String>), PathBuf>>,
}

impl Runner {
    pub fn new() -> Self {
        Self { folder: TempDir::new().expect("a temporary folder"), drivers: Mutex::default() }
    }

    pub fn run(&self, case: &Case, mode: Mode) -> Result<Observed, Failed> {
        let scratch = TempDir::new()?;
        let library = case.folder().join("library");
        let compile = |source: &Path, level: Option<&str>| {
            let mut compiler = compiler(&case.options);
            compiler.args(level);
            if library.is_dir() {
                compiler.arg("-L").arg(&library);
            }
            build(compiler, source, scratch.path().join("program"))
        };
        let executable = match mode {
            Mode::Optimised => compile(&case.source, None)?,
            Mode::Unoptimised => compile(&case.source, Some("-O0"))?,
            Mode::Hot => {
                let source = scratch.path().join("hot.rexx");
                fs::write(&source, [HOT_PREFIX, &fs::read(&case.source)?].concat())?;
                compile(&source, None)?
            }
            Mode::Loaded => self.driver(mode, LOADING_DRIVER, &case.options)?,
            Mode::Interpret => self.driver(mode, INTERPRETING_DRIVER, &case.options)?,
        };
        let mut program = match words_of("REXX_AOT_TEST_RUNNER").split_first() {
            None => Command::new(executable),
            Some((runner, options)) => {
                let mut runner = Command::new(runner);
                runner.args(options).arg(executable);
                runner
            }
        };
        program.current_dir(scratch.path()).env_clear();
        program.env("PATH", env::var_os("PATH").unwrap_or_default());
        program.envs(env::var_os("REXX_MALLOC").map(|setting| ("REXX_MALLOC", setting)));
        program.env("REXX_PATH", env::join_paths([case.folder(), &library])?);
        program.env("TEST_NAME", format!("{}.rexx", case.name())).env("TEST_FILE", &case.source);
        process::run(program, &case.companion("in").unwrap_or_default())
    }

    fn driver(&self, mode: Mode, text: &str, options: &[String]) -> Result<PathBuf, Failed> {
        let mut drivers = self.drivers.lock()?;
        let key = (mode, options.to_vec());
        if !drivers.contains_key(&key) {
            let executable = self.folder.path().join(format!("driver{}", drivers.len()));
            let source = executable.with_extension("rexx");
            fs::write(&source, text)?;
            drivers.insert(key.clone(), build(compiler(options), &source, executable)?);
        }
        Ok(drivers[&key].clone())
    }
}

fn compiler(options: &[String]) -> Command {
    let given = env::var_os("REXX_AOT_UNDER_TEST");
    let mut command = Command::new(given.unwrap_or(env!("CARGO_BIN_EXE_rexx-aot").into()));
    command.arg("build").args(options).args(words_of("REXX_AOT_TEST_OPTIONS"));
    command
}

fn words_of(variable: &str) -> Vec<String> {
    env::var(variable).unwrap_or_default().split_whitespace().map(String::from).collect()
}

fn build(mut compiler: Command, source: &Path, executable: PathBuf) -> Result<PathBuf, Failed> {
    compiler.arg("-o").arg(&executable).arg(source.canonicalize()?);
    let outcome = process::run(compiler, b"")?;
    if !outcome.status.success() {
        let message = String::from_utf8_lossy(&outcome.stderr);
        return Err(format!("the build ended with {}:\n{message}", outcome.status).into());
    }
    Ok(executable)
}
