//! The exec resolver: a search path with two caches. Calls, commands and traps all come here.
//!
//! The order of search is: the execs compiled in, Regina's places in that dialect, the folder of a
//! caller that was itself found at run time, the libraries, and the CMS disks.
//!
//! There are two caches. One maps a caller and a name to an exec, and is emptied whenever the
//! program does something that may change a file, an allocation or the working folder. The other
//! maps a file to its parsed exec, and is checked against the file's bytes, because a time stamp
//! is too coarse to show a quick rewrite.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use rexx_language::{Dialect, Error, ErrorCode, Result};
use rexx_syntax::Encoding;
use rexx_system::search;
use rexx_value::{Value, words};

use crate::exec::{Exec, Library};
use crate::{Machine, Map};

const MOST_FILES: usize = 512;

/// An exec that a host has found, and may run.
#[derive(Clone)]
pub struct ExecHandle(pub(crate) Rc<Exec>);

impl ExecHandle {
    pub fn source(&self) -> &[u8] {
        &self.0.source
    }
}

/// The file of an exec, and the library that it was found in.
pub struct ExecPath {
    pub path: PathBuf,
    pub library: Library,
}

impl From<PathBuf> for ExecPath {
    fn from(path: PathBuf) -> Self {
        Self { path, library: Library::Unknown }
    }
}

#[derive(Default)]
pub(crate) struct Resolver {
    encoding: Option<Encoding>,
    /// By name: each caller, with what the name meant to it.
    calls: Map<Value, Vec<[Rc<Exec>; 2]>>,
    /// Something has happened that may make `calls` wrong.
    calls_are_stale: bool,
    /// An embedding host has asked for each exec to be kept until it says otherwise.
    keeps_execs: bool,
    /// By absolute path: the bytes that were read, and their exec.
    files: Map<PathBuf, (Vec<u8>, Rc<Exec>)>,
}

impl Resolver {
    pub fn new(encoding: Option<&str>) -> Self {
        Self { encoding: encoding.and_then(|name| name.parse().ok()), ..Self::default() }
    }
}

impl Machine {
    /// Makes the next call of each routine search again.
    #[inline]
    pub fn forget_execs(&mut self) {
        self.resolver.calls_are_stale = true;
    }

    pub fn keep_execs(&mut self) {
        self.resolver.keeps_execs = true;
    }

    /// A file, an allocation or the working folder may have changed.
    #[inline]
    pub(crate) fn note_outside_change(&mut self) {
        self.resolver.calls_are_stale |= !self.resolver.keeps_execs;
    }

    /// Writing to a stream matters only if its name has that of a routine in it.
    #[inline]
    pub(crate) fn note_written(&mut self, stream: &Value) {
        if self.resolver.calls.is_empty() {
            return;
        }
        let stream = stream.text().to_ascii_uppercase();
        let names_it = |routine: &Value| {
            let name = routine.text().to_ascii_uppercase();
            words::find(&stream, name.rsplit(|&byte| byte == b'/').next().unwrap_or_default())
                .is_some()
        };
        if self.resolver.calls.keys().any(names_it) {
            self.note_outside_change();
        }
    }

    /// [`Self::find_exec`] for a call, which may be repeated many times.
    pub(crate) fn find_routine(&mut self, name: &Value) -> Result<Option<Rc<Exec>>> {
        if std::mem::take(&mut self.resolver.calls_are_stale) {
            self.resolver.calls.clear();
        }
        let mut known = self.resolver.calls.get(name).into_iter().flatten();
        if let Some([_, exec]) = known.find(|[caller, _]| Rc::ptr_eq(caller, &self.exec)) {
            return Ok(Some(Rc::clone(exec)));
        }
        let Some(ExecHandle(exec)) = self.find_exec(&name.text())? else { return Ok(None) };
        let call = [Rc::clone(&self.exec), Rc::clone(&exec)];
        self.resolver.calls.entry(name.clone()).or_default().push(call);
        Ok(Some(exec))
    }

    pub fn find_exec(&mut self, name: &[u8]) -> Result<Option<ExecHandle>> {
        if let Some(exec) = self.find_compiled_exec(name) {
            return Ok(Some(exec));
        }
        if let Some(found) = self.ask_hosts(|host, machine| host.supply_exec(machine, name))? {
            return Ok(found);
        }
        let name = &*self.charset().to_text(name);
        let as_regina = (self.dialect() == Dialect::Regina).then(|| search::find_as_regina(name));
        let found = (as_regina.flatten().map(ExecPath::from))
            .or_else(|| self.find_beside_caller(name))
            .or_else(|| self.find_in_libraries(name))
            .or_else(|| self.hosts().find_map(|host| host.find_on_disks(self, name)));
        found.map(|file| self.load_exec(name, file)).transpose()
    }

    pub fn find_compiled_exec(&self, name: &[u8]) -> Option<ExecHandle> {
        let mut execs = self.compiled_execs.iter();
        execs.find(|exec| exec.name.eq_ignore_ascii_case(name)).cloned().map(ExecHandle)
    }

    /// Makes an exec that has been loaded the main program.
    pub fn replace_main_exec(&mut self, ExecHandle(exec): ExecHandle) {
        self.exec = exec;
    }

    /// Takes their names from some execs that are compiled in and have yet to run, so that a search
    /// goes past them.
    pub fn hide_compiled_execs(&mut self, is_hidden: &dyn Fn(&[u8]) -> bool) {
        for exec in
            self.compiled_execs.iter_mut().filter(|it| is_hidden(&it.name)).filter_map(Rc::get_mut)
        {
            exec.name.to_mut().insert(0, b'/');
        }
    }

    fn find_beside_caller(&self, name: &[u8]) -> Option<ExecPath> {
        // CMS has no such rule: its disks are always searched in order.
        if self.exec.is_compiled() || matches!(self.exec.library, Library::Disk(_)) {
            return None;
        }
        let folder = Path::new(OsStr::from_bytes(&self.exec.path)).parent()?;
        let path = search::find_exec(name, &[folder.to_owned()])?;
        let is_beside = path.parent() == Some(folder);
        Some(ExecPath {
            library: if is_beside { self.exec.library.clone() } else { Library::Unknown },
            path,
        })
    }

    fn find_in_libraries(&self, name: &[u8]) -> Option<ExecPath> {
        let answer = self.hosts().find_map(|host| host.find_in_libraries(name));
        answer
            .unwrap_or_else(|| search::find_exec(name, &search::run_time_folders()).map(Into::into))
    }

    pub fn load_exec(&mut self, name: &[u8], file: impl Into<ExecPath>) -> Result<ExecHandle> {
        let ExecPath { path, library } = file.into();
        // The program may have written the exec itself.
        self.streams.flush_all()?;
        let bytes = std::fs::read(&path).map_err(|error| unreadable(&path, &error))?;
        let path = std::path::absolute(&path).unwrap_or(path);
        if let Some((known, exec)) = self.resolver.files.get(&path) {
            if *known == bytes && exec.name.eq_ignore_ascii_case(name) && exec.library == library {
                return Ok(ExecHandle(Rc::clone(exec)));
            }
        }
        let mut exec = self.parse_exec(name, &path, &bytes)?;
        exec.library = library;
        let exec = Rc::new(exec);
        if self.resolver.files.len() == MOST_FILES {
            self.resolver.files.clear();
        }
        self.resolver.files.insert(path, (bytes, Rc::clone(&exec)));
        Ok(ExecHandle(exec))
    }

    /// An exec whose file would hold `bytes`.
    pub fn load_source(&mut self, name: &[u8], path: &Path, bytes: &[u8]) -> Result<ExecHandle> {
        Ok(ExecHandle(Rc::new(self.parse_exec(name, path, bytes)?)))
    }

    fn parse_exec(&mut self, name: &[u8], path: &Path, bytes: &[u8]) -> Result<Exec> {
        let source = rexx_syntax::decode_for(self.charset(), bytes, self.resolver.encoding)
            .map_err(|error| unreadable(path, &error))?;
        let source = rexx_syntax::end_lines_as_in(self.dialect(), source);
        let script = self.prepare(&source, None);
        let path = path.as_os_str().as_bytes().to_vec();
        Ok(Exec::interpreted(name.to_ascii_uppercase(), path, source, script))
    }
}

fn unreadable(path: &Path, reason: &dyn std::fmt::Display) -> Error {
    ErrorCode::Unreadable.with(1, format!("Cannot read {}: {reason}", path.display()))
}
