//! Finds a program: its main exec, those named with it, and those that any of them calls.

use std::collections::HashSet;
use std::fs::File;
use std::io::Read;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use rexx_language::Dialect;
use rexx_syntax::DecodeError;
use rexx_system::search;

use crate::application::{Callees, ExecFile};
use crate::cli::Reading;
use crate::failure::{Failure, Result, tell};
use crate::source::{SourceFile, Unusable};

/// The main exec comes first. `callees` stands for [`ExecFile::callees`].
pub fn sources(
    main: &Path,
    others: &[PathBuf],
    reading: &Reading,
    callees: impl Fn(&ExecFile, &Reading) -> Callees,
) -> Result<Vec<ExecFile>> {
    require_libraries(reading)?;
    let folders = search_path(main, reading);
    let mut loader = Loader { reading, others, folders, is_left: &|_| false, found: Vec::new() };
    loader.add_named(main)?;
    for other in others {
        loader.add_named(other)?;
    }
    loader.add_called(callees)?;
    Ok(loader.found)
}

/// The execs of one step of a job. Each name comes with whether it can only be that of an exec. Those
/// for which `is_left` holds are left to be found at run time.
pub fn of_step(
    names: &[(Vec<u8>, bool)],
    (folders, others): (Vec<PathBuf>, &[PathBuf]),
    reading: &Reading,
    callees: impl Fn(&ExecFile, &Reading) -> Callees,
    is_left: &dyn Fn(&[u8]) -> bool,
) -> Result<Vec<ExecFile>> {
    let mut loader = Loader { reading, others, folders, is_left, found: Vec::new() };
    for (name, is_exec) in names {
        let has_name = |path: &&PathBuf| {
            path.file_stem().is_some_and(|it| it.as_bytes().eq_ignore_ascii_case(name))
        };
        match others.iter().find(has_name) {
            _ if loader.known(name).is_some() => {}
            Some(path) => loader.add_named(path)?,
            None if *is_exec => loader.add_exec(name)?,
            None => loader.add_command(name)?,
        }
    }
    loader.add_called(callees)?;
    Ok(loader.found)
}

/// The commands come first, and their number is given too. A folder stands for the execs in it.
pub fn suite(
    first: &Path,
    others: &[PathBuf],
    reading: &Reading,
) -> Result<(Vec<ExecFile>, usize)> {
    require_libraries(reading)?;
    let mut loader = Loader {
        reading,
        others: &[],
        folders: Vec::new(),
        is_left: &|_| false,
        found: Vec::new(),
    };
    for root in std::iter::once(first).chain(others.iter().map(PathBuf::as_path)) {
        let paths = if root.is_dir() { execs_in(root, reading)? } else { vec![root.to_owned()] };
        for path in paths {
            loader.add_named(&path)?;
            let folder = path.parent().unwrap_or(&path).to_owned();
            if !loader.folders.contains(&folder) {
                loader.folders.push(folder);
            }
        }
    }
    let commands = loader.found.len();
    loader.folders.extend_from_slice(&reading.libraries);
    loader.add_called(ExecFile::callees)?;
    Ok((loader.found, commands))
}

/// In the order of their names. Subfolders and hidden files are passed over.
fn execs_in(folder: &Path, reading: &Reading) -> Result<Vec<PathBuf>> {
    let unreadable = |error| Unusable::Unreadable(error).into_failure(folder);
    let mut execs = Vec::new();
    for entry in folder.read_dir().map_err(unreadable)? {
        let entry = entry.map_err(unreadable)?;
        let path = entry.path();
        let is_exec = || match rexx_check::has_rexx_extension(&path) {
            true => Ok(true),
            false => SourceFile::read_if_exec(&path, reading).map(|file| file.is_some()),
        };
        if path.is_file()
            && !entry.file_name().as_bytes().starts_with(b".")
            && is_exec().map_err(|unusable| unusable.into_failure(&path))?
        {
            execs.push(path);
        }
    }
    execs.sort();
    match execs.is_empty() {
        true => Err(Failure::Call(format!("there are no execs in {}", folder.display()))),
        false => Ok(execs),
    }
}

pub fn require_libraries(reading: &Reading) -> Result<()> {
    let lists = [("library", &reading.libraries), ("include path", &reading.includes)];
    lists.into_iter().try_for_each(|(kind, list)| match list.iter().find(|it| !it.is_dir()) {
        Some(path) => Err(Failure::Call(format!("the {kind} {} is not a folder", path.display()))),
        None => Ok(()),
    })
}

/// The folders that hold the execs which `main` may call.
pub fn search_path(main: &Path, reading: &Reading) -> Vec<PathBuf> {
    [&[main.parent().unwrap_or(main).to_owned()], &reading.libraries[..]].concat()
}

pub fn is_same_file(one: &Path, other: &Path) -> bool {
    let identity =
        |path: &Path| path.metadata().ok().map(|metadata| (metadata.dev(), metadata.ino()));
    identity(one).is_some_and(|one| Some(one) == identity(other))
}

struct Loader<'a> {
    reading: &'a Reading,
    /// The files that were named after the main one.
    others: &'a [PathBuf],
    folders: Vec<PathBuf>,
    is_left: &'a dyn Fn(&[u8]) -> bool,
    found: Vec<ExecFile>,
}

impl Loader<'_> {
    fn known(&self, name: &[u8]) -> Option<&ExecFile> {
        self.found.iter().find(|source| source.name.eq_ignore_ascii_case(name))
    }

    fn add_named(&mut self, path: &Path) -> Result<()> {
        let name = path.file_stem().unwrap_or_default().as_bytes();
        let source = ExecFile::read(name, path, self.reading)
            .map_err(|unusable| unusable.into_failure(path))?;
        match self.known(name) {
            None => self.found.push(source),
            Some(known) if is_same_file(&known.path, path) => {}
            Some(known) => {
                let (known, path, name) =
                    (known.path.display(), path.display(), String::from_utf8_lossy(&source.name));
                return Err(Failure::Call(format!(
                    "{known} and {path} would both be the routine {name}"
                )));
            }
        }
        Ok(())
    }

    /// A routine that is not found now is left to be found at run time.
    fn add_called(&mut self, callees: impl Fn(&ExecFile, &Reading) -> Callees) -> Result<()> {
        let (mut sought_execs, mut sought_commands) = (HashSet::new(), HashSet::new());
        let mut next = 0;
        while let Some(caller) = self.found.get(next) {
            let Callees { execs, commands } = callees(caller, self.reading);
            // As at run time, an exec may call one that lies beside it.
            let own_folder = caller.path.parent().unwrap_or(&caller.path).to_owned();
            if !self.folders.contains(&own_folder) && !self.others.contains(&caller.path) {
                self.folders.push(own_folder);
            }
            for name in execs {
                if self.known(&name).is_none() && sought_execs.insert(name.to_ascii_uppercase()) {
                    self.add_exec(&name)?;
                }
            }
            for name in commands {
                if self.known(&name).is_none() && sought_commands.insert(name.clone()) {
                    self.add_command(&name)?;
                }
            }
            next += 1;
        }
        Ok(())
    }

    fn add_exec(&mut self, name: &[u8]) -> Result<()> {
        let has_name = |path: &&PathBuf| {
            path.file_name().is_some_and(|file| file.as_bytes().eq_ignore_ascii_case(name))
        };
        let named = self.others.iter().filter(has_name).cloned();
        let mut found = Vec::from_iter(search::candidates(name, &self.folders));
        // An exec that would be compiled in must not hide the one that Regina would run.
        if self.reading.dialect == Dialect::Regina && !found.is_empty() {
            let preferred = search::find_as_regina(name).filter(|it| !is_same_file(it, &found[0]));
            found.splice(..0, preferred);
        }
        self.add_first(name, Vec::from_iter(named.chain(found)))
    }

    /// Most commands are no execs, so a file with the name of one must plainly be REXX.
    fn add_command(&mut self, name: &[u8]) -> Result<()> {
        let is_exec =
            |path: &PathBuf| matches!(SourceFile::read_if_exec(path, self.reading), Ok(Some(_)));
        let first = search::candidates(name, &self.folders).find(is_exec);
        self.add_first(name, first)
    }

    /// Adds the first candidate that is REXX. A folder holds other files too, whose names may match.
    fn add_first(
        &mut self,
        name: &[u8],
        candidates: impl IntoIterator<Item = PathBuf>,
    ) -> Result<()> {
        if (self.is_left)(&name.to_ascii_uppercase()) {
            return Ok(());
        }
        for path in candidates {
            let claims_rexx = rexx_check::has_rexx_extension(&path);
            match ExecFile::read(name, &path, self.reading) {
                Ok(source) if claims_rexx || looks_like_rexx(&source, self.reading) => {
                    self.found.push(source);
                    break;
                }
                Err(
                    unusable @ (Unusable::Undecodable(DecodeError::ExclamationOperator { .. })
                    | Unusable::Directive(_)),
                ) => {
                    return Err(unusable.into_failure(&path));
                }
                Err(unusable @ Unusable::Unreadable(_)) if claims_rexx => {
                    return Err(unusable.into_failure(&path));
                }
                _ => {
                    let (path, name) = (path.display(), String::from_utf8_lossy(name));
                    tell(format_args!(
                        "warning: {path} cannot be read as REXX, so it is not taken for the routine {name}"
                    ));
                }
            }
        }
        Ok(())
    }
}

/// An opening comment marks an exec. Without one, it must be free of errors, and not a script for
/// some other interpreter.
fn looks_like_rexx(source: &ExecFile, reading: &Reading) -> bool {
    let mut opening = Vec::new();
    let _ = File::open(&source.path).and_then(|file| file.take(256).read_to_end(&mut opening));
    let opening = String::from_utf8_lossy(&opening).to_lowercase();
    match opening.lines().next().filter(|line| line.starts_with("#!")) {
        Some(line) => line.contains("rexx") || line.contains("regina"),
        None if rexx_jcl::read::is_job(&source.text) => false,
        None => {
            source.text.trim_ascii_start().starts_with(b"/*")
                || source.program(reading).reachable_errors().is_empty()
        }
    }
}
