//! A scratch folder in which to use the compiler.

pub mod hosts;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use tempfile::TempDir;

pub const COMPILER: &str = env!("CARGO_BIN_EXE_rexx-aot");

pub struct Folder {
    work: TempDir,
    cache: TempDir,
}

#[derive(Debug)]
pub struct Ran {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let new = || TempDir::new_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
        let folder = Self { work: new(), cache: new() };
        for (name, text) in files {
            folder.write(name, text);
        }
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.work.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn files(&self) -> Vec<String> {
        names_in(self.work.path())
    }

    pub fn cache(&self) -> PathBuf {
        self.cache.path().join("rexx-aot")
    }

    pub fn command(&self, program: impl AsRef<Path>) -> Command {
        let mut command = Command::new(program.as_ref());
        command
            .current_dir(self.work.path())
            .env("XDG_CACHE_HOME", self.cache.path())
            .stdin(Stdio::null());
        command
    }

    /// Calls the compiler with the words of `line`.
    pub fn compiler(&self, line: &str) -> Ran {
        Ran::from(self.command(COMPILER).args(line.split_whitespace()))
    }

    /// Runs an executable in this folder, with an empty environment.
    pub fn execute(&self, name: &str) -> Ran {
        Ran::from(self.command(self.path(name)).env_clear())
    }
}

pub fn names_in(folder: &Path) -> Vec<String> {
    let mut names: Vec<_> = fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .collect();
    names.sort();
    names
}

impl From<&mut Command> for Ran {
    fn from(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        Self {
            status: output.status.code(),
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
        }
    }
}

impl Ran {
    /// Its output, given that it succeeded.
    #[track_caller]
    pub fn success(self) -> String {
        assert_eq!(self.status, Some(0), "{}", self.stderr);
        self.stdout
    }

    /// Checks its status, and that its messages have each of `parts`.
    #[track_caller]
    pub fn expect(&self, status: i32, parts: &[&str]) {
        assert_eq!(self.status, Some(status), "{}", self.stderr);
        for part in parts {
            assert!(self.stderr.contains(part), "no {part:?} in:\n{}", self.stderr);
        }
    }
}

pub fn built(source: &str) -> Folder {
    let folder = Folder::with(&[("main.rexx", source)]);
    folder.compiler("build main.rexx").success();
    folder
}

pub fn in_shell(folder: &Folder, line: &str) -> Ran {
    Ran::from(folder.command("sh").args(["-c", line]))
}
