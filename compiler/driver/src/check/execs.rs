//! The files that a call of `check` names, each with the settings of its project.

use std::collections::{BTreeSet, HashSet};
use std::io::{self, Read};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use rexx_check::{Exec, Group, RULES, Selection, UNKNOWN_RULE};
use rexx_jcl::read::Deck;
use rexx_system::search;
use walkdir::{DirEntry, WalkDir};

use crate::cli::{Check, Reading};
use crate::diagnostics::counted;
use crate::failure::{Failure, Result, tell};
use crate::project::{Project, Projects};
use crate::source::{SourceFile, Unusable};
use crate::{job, load};

pub struct Settings {
    pub project: Rc<Project>,
    pub reading: Reading,
    pub selection: Selection,
    /// With the rule for faulty comments, whose findings become notes where it is not selected.
    pub with_notes: Selection,
}

/// A file that may be an exec.
pub struct Candidate {
    pub path: PathBuf,
    pub settings: Rc<Settings>,
    source: Source,
}

#[derive(Clone, Copy, PartialEq)]
enum Source {
    /// It is checked whatever it holds.
    Named,
    /// Under the folder that is this one of the paths.
    Folder(usize),
    Input,
}

pub struct Execs<'a> {
    arguments: &'a Check,
    pub candidates: Vec<Rc<Candidate>>,
    /// The jobs among them that the last visit has passed over.
    jobs: Vec<Rc<Candidate>>,
    /// The bytes of standard input, if it is checked.
    pub input: Option<Vec<u8>>,
    /// The files that could not be used.
    pub unusable: HashSet<PathBuf>,
    /// What has been said on standard error. Files are checked again after they are fixed.
    pub told: HashSet<String>,
}

impl<'a> Execs<'a> {
    pub fn find(arguments: &'a Check) -> Result<Self> {
        let (candidates, jobs, unusable, told) = Default::default();
        let mut execs = Self { arguments, candidates, jobs, input: None, unusable, told };
        let (mut projects, mut known) = (Projects::default(), Vec::<Rc<Settings>>::new());
        load::require_libraries(&arguments.reading)?;
        for (index, root) in arguments.paths.iter().enumerate() {
            let (paths, source) = if root.as_os_str() == "-" {
                if execs.input.is_some() {
                    continue;
                }
                execs.input = Some(standard_input()?);
                (vec![arguments.stdin_filename.as_ref().unwrap_or(root).clone()], Source::Input)
            } else if root.is_dir() {
                let files = files_under(root).filter_map(|file| {
                    file.map_err(|(path, error)| execs.refuse(&path, error.into())).ok()
                });
                (files.collect(), Source::Folder(index))
            } else {
                (vec![root.clone()], Source::Named)
            };
            for path in paths {
                let project = projects.around(&path)?;
                if !known.iter().any(|it| it.project.file == project.file) {
                    known.push(Rc::new(Settings::new(project.clone(), arguments)?));
                }
                let settings = known.iter().find(|it| it.project.file == project.file).cloned();
                // The project of the folder can exclude a project within it.
                let is_excluded = matches!(source, Source::Folder(_))
                    && (project.excludes(&path) || projects.around(root)?.excludes(&path));
                let candidate = settings.filter(|_| !is_excluded).map(|settings| Candidate {
                    path,
                    settings,
                    source,
                });
                execs.candidates.extend(candidate.map(Rc::new));
            }
        }
        Ok(execs)
    }

    /// Visits those that are execs, in order.
    pub fn for_each(&mut self, mut visit: impl FnMut(&Rc<Candidate>, &SourceFile, Exec)) {
        let mut has_execs = Vec::from_iter(self.arguments.paths.iter().map(|path| !path.is_dir()));
        self.jobs.clear();
        for candidate in self.candidates.clone() {
            let (path, reading) = (&candidate.path, &candidate.settings.reading);
            let is_job = match (candidate.source, &self.input) {
                (Source::Input, Some(bytes)) => Ok(rexx_jcl::read::is_job(bytes)),
                (Source::Folder(_), _) => {
                    Ok(!rexx_check::has_rexx_extension(path) && job::is_job(path).unwrap_or(false))
                }
                _ => job::is_job(path),
            };
            let file = match (candidate.source, &self.input) {
                _ if !matches!(is_job, Ok(false)) => {
                    match is_job {
                        Ok(_) => self.jobs.push(candidate.clone()),
                        Err(failure) => self.fail(path, failure),
                    }
                    continue;
                }
                (Source::Input, Some(bytes)) => SourceFile::of_bytes(path, bytes, reading),
                (Source::Folder(root), _) => {
                    let Some(file) = SourceFile::read_if_exec(path, reading).transpose() else {
                        continue;
                    };
                    has_execs[root] = true;
                    file
                }
                _ => SourceFile::read(path, reading),
            };
            match file {
                Ok(file) => with_exec(path, &file, reading, |exec| visit(&candidate, &file, exec)),
                Err(reason) => self.refuse(path, reason),
            }
        }
        // Libraries of execs often hold samples and skeletons of JCL, which are not meant to be whole.
        let had_execs = has_execs.clone();
        self.jobs.retain(|job| match job.source {
            Source::Folder(root) => {
                has_execs[root] = true;
                self.arguments.jobs || !had_execs[root]
            }
            _ => true,
        });
        for (root, _) in self.arguments.paths.iter().zip(has_execs).filter(|(_, has)| !has) {
            let text = format!("warning: there are no execs in {}", root.display());
            if self.told.insert(text.clone()) {
                tell(text);
            }
        }
    }

    /// Visits the jobs that [`Self::for_each`] has found.
    pub fn for_each_job(&mut self, mut visit: impl FnMut(&Rc<Candidate>, &Deck) -> Result<()>) {
        for candidate in self.jobs.clone() {
            let (path, reading) = (&candidate.path, &candidate.settings.reading);
            let deck = match self.input_for(path, &candidate) {
                Some(bytes) => job::of_bytes(path, bytes, reading),
                None => job::read(path, reading),
            };
            if let Err(failure) = deck.and_then(|deck| visit(&candidate, &deck)) {
                self.fail(path, failure);
            }
        }
    }

    /// The names of the files that are checked, and of those beside them and in the libraries.
    pub fn names(&self) -> BTreeSet<Vec<u8>> {
        let has_lints = |selection: &Selection| {
            RULES.iter().any(|&it| it.group() == Group::Lints && selection.has(it))
        };
        let (mut names, mut folders) = (BTreeSet::new(), HashSet::new());
        for Candidate { path, settings, .. } in self.candidates.iter().map(Rc::as_ref) {
            if has_lints(&settings.selection) {
                let fresh = load::search_path(path, &settings.reading)
                    .into_iter()
                    .filter(|it| folders.insert(it.clone()));
                names.extend(fresh.flat_map(|folder| names_beside(&folder)));
            }
        }
        names
    }

    /// The bytes of standard input, if that is what a path stands for.
    pub fn input_for(&self, path: &Path, candidate: &Candidate) -> Option<&[u8]> {
        self.input
            .as_deref()
            .filter(|_| candidate.source == Source::Input && candidate.path == path)
    }

    fn refuse(&mut self, path: &Path, reason: Unusable) {
        self.fail(path, reason.into_failure(path));
    }

    fn fail(&mut self, path: &Path, failure: Failure) {
        if self.unusable.insert(path.to_owned()) {
            failure.report();
        }
    }

    pub fn require_all(&self) -> Result<()> {
        match self.unusable.len() {
            0 => Ok(()),
            count if self.arguments.fix => {
                Err(Failure::Call(counted(count, "file") + " could not be checked or fixed"))
            }
            count => Err(Failure::Call(counted(count, "file") + " could not be checked")),
        }
    }
}

impl Settings {
    fn new(project: Rc<Project>, arguments: &Check) -> Result<Self> {
        let reading = project.reading(&arguments.reading);
        load::require_libraries(&reading)?;
        let selection = project.selection(&arguments.warnings, &arguments.select);
        let mut with_notes = selection.clone();
        if selection.selected.is_empty() {
            with_notes.selected = RULES
                .iter()
                .copied()
                .filter(|&it| selection.has(it) || it == &UNKNOWN_RULE)
                .collect();
        }
        Ok(Self { project, reading, selection, with_notes })
    }
}

fn standard_input() -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let read = io::stdin().take(rexx_syntax::LARGEST_FILE as u64 + 1).read_to_end(&mut bytes);
    read.map(|_| bytes).map_err(|error| Failure::cannot("read standard input", &error))
}

/// In the order of their names. Hidden names are passed over, and so are links to folders.
pub fn files_under(
    root: &Path,
) -> impl Iterator<Item = std::result::Result<PathBuf, (PathBuf, io::Error)>> {
    let is_visible =
        |entry: &DirEntry| entry.depth() == 0 || !entry.file_name().as_bytes().starts_with(b".");
    let entries = WalkDir::new(root).sort_by_file_name().into_iter().filter_entry(is_visible);
    entries.filter_map(move |entry| match entry {
        Ok(entry) => entry.path().is_file().then(|| Ok(entry.into_path())),
        Err(error) => Some(Err((error.path().unwrap_or(root).to_owned(), error.into_io_error()?))),
    })
}

/// The names that the files in a folder would have as routines.
pub fn names_beside(folder: &Path) -> Vec<Vec<u8>> {
    let entries = Path::new(".").join(folder).read_dir().into_iter().flatten().flatten();
    let files = entries.filter(|entry| entry.file_type().is_ok_and(|kind| !kind.is_dir()));
    files
        .filter_map(|entry| Some(entry.path().file_stem()?.as_bytes().to_ascii_uppercase()))
        .collect()
}

pub fn with_exec<T>(
    path: &Path,
    file: &SourceFile,
    reading: &Reading,
    then: impl FnOnce(Exec) -> T,
) -> T {
    let folders = load::search_path(path, reading);
    let has_exec = |name: &[u8]| search::find_exec(name, &folders).is_some();
    let SourceFile { text, program, .. } = file;
    then(Exec { text, program, dialect: reading.dialect, has_exec: &has_exec })
}
