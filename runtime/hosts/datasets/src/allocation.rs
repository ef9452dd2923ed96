//! DD names, and the data that they stand for.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::{env, fs};

use rexx_system::RecordUse;
use serde::{Deserialize, Serialize};

use crate::error::At;
use crate::{
    Access, Attributes, Catalogue, DataSet, Error, Fault, Lock, Name, Open, Origin, Result, name,
    os, paths, split_generation,
};

/// `DD_name` gives a DD its files, and `DISP_name=MOD` has it append.
const DD_VARIABLE: &str = "DD_";
const STATUS_VARIABLE: &str = "DISP_";
/// They are always there to start with.
const TERMINAL_DDS: [&str; 2] = ["SYSTSIN", "SYSTSPRT"];
const TERMINAL_INPUT: &str = "/dev/stdin";
const TERMINAL_OUTPUT: &str = "/dev/stdout";

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Status {
    New,
    Old,
    Mod,
    #[default]
    Shared,
}

pub enum Backing {
    Named(Name),
    /// It need not exist unless it is read.
    Path(PathBuf),
    Temporary,
    /// What is written to it is a job, to be run when the DD is freed.
    InternalReader,
    Terminal,
    Dummy,
}

#[derive(Default)]
pub struct AllocationRequest {
    /// Without one, a name is made up.
    pub dd: Option<String>,
    pub sources: Vec<Backing>,
    pub status: Status,
    pub attributes: Attributes,
    /// Whether the DD may be taken from an earlier allocation.
    pub reuse: bool,
    pub read_only: bool,
    pub delete_when_freed: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Part {
    /// With a member, which need not exist unless it is read.
    Data(DataSet, Option<String>),
    Terminal,
    Dummy,
}

pub struct Allocation {
    pub dd: String,
    /// At least one.
    pub parts: Vec<Part>,
    pub status: Status,
    /// They override those of the data sets.
    pub attributes: Attributes,
    pub read_only: bool,
    pub delete_when_freed: bool,
    /// Whether the program made it, and not its environment.
    pub is_dynamic: bool,
    /// Since it was opened. Whoever reads keeps the count.
    pub records_read: usize,
    pub(crate) open: Option<Open>,
    pub(crate) uses: Vec<Rc<RecordUse>>,
    locks: Vec<Lock>,
    is_internal_reader: bool,
    /// The new generation that enters the catalogue when the DD is freed.
    pub(crate) staged: Option<DataSet>,
}

impl Allocation {
    fn new(dd: String, parts: Vec<Part>, status: Status) -> Self {
        Self {
            dd,
            parts,
            status,
            attributes: Attributes::default(),
            read_only: false,
            delete_when_freed: false,
            is_dynamic: false,
            records_read: 0,
            open: None,
            uses: Vec::new(),
            locks: Vec::new(),
            is_internal_reader: false,
            staged: None,
        }
    }

    /// What the environment gives for one DD.
    pub fn inherited(dd: &str) -> Option<Self> {
        Self::of_variable(dd.to_owned(), &env::var_os(format!("{DD_VARIABLE}{dd}"))?)
    }

    fn of_variable(dd: String, paths: &OsStr) -> Option<Self> {
        let paths = env::split_paths(paths).filter(|path| !path.as_os_str().is_empty());
        let parts: Vec<_> = paths.map(paths::from_start).map(part_at).collect();
        let appends = env::var_os(format!("{STATUS_VARIABLE}{dd}"))
            .is_some_and(|status| status.eq_ignore_ascii_case("MOD"));
        let status = if appends { Status::Mod } else { Status::Shared };
        (!parts.is_empty()).then(|| Self::new(dd, parts, status))
    }

    pub fn data_sets(&self) -> impl Iterator<Item = &DataSet> {
        self.parts.iter().filter_map(|part| match part {
            Part::Data(data_set, _) => Some(data_set),
            _ => None,
        })
    }

    pub fn attributes_of(&self, data_set: &DataSet) -> Result<Attributes> {
        Ok(self.attributes.over(data_set.attributes()?))
    }

    /// The same for one of its files. A member's own attributes come before all others.
    pub fn attributes_in(&self, data_set: &DataSet, file: &Path) -> Result<Attributes> {
        let own = if file == data_set.path { None } else { DataSet::own_attributes(file)? };
        own.map_or_else(|| self.attributes_of(data_set), Ok)
    }
}

pub struct Allocations {
    pub catalogue: Catalogue,
    /// In the order in which they were made.
    pub(crate) list: Vec<Allocation>,
    /// What has been written to internal readers that are now freed, for the host to run.
    pub submitted: Vec<Vec<u8>>,
    temporary_folder: Option<PathBuf>,
    names_made: usize,
}

impl Allocations {
    pub fn from_environment() -> Self {
        let mut list = Vec::new();
        for (variable, paths) in env::vars_os() {
            let dd = variable.as_encoded_bytes().strip_prefix(DD_VARIABLE.as_bytes());
            let Some(dd) = dd.and_then(|dd| name::dd(dd).ok()) else { continue };
            list.extend(Allocation::of_variable(dd, &paths));
        }
        for dd in TERMINAL_DDS {
            if !list.iter().any(|given| given.dd == dd) {
                list.push(Allocation::new(dd.to_owned(), vec![Part::Terminal], Status::Shared));
            }
        }
        list.sort_by(|a, b| a.dd.cmp(&b.dd));
        Self { list, ..Self::new(Catalogue::from_environment()) }
    }

    /// With no DDs.
    pub fn new(catalogue: Catalogue) -> Self {
        let (list, submitted) = Default::default();
        Self { catalogue, list, submitted, temporary_folder: None, names_made: 0 }
    }

    /// Gives a DD data that someone else locks and disposes of. An earlier DD of that name goes.
    pub fn bind(&mut self, dd: String, parts: Vec<Part>, status: Status, attributes: Attributes) {
        self.list.retain(|earlier| earlier.dd != dd);
        self.list.push(Allocation { attributes, ..Allocation::new(dd, parts, status) });
    }

    /// The changes to a child's environment that give it the DDs as they are now.
    pub fn child_environment(&self) -> Vec<(OsString, Option<OsString>)> {
        let inherited = env::vars_os().map(|(variable, _)| variable);
        let is_dd = |it: &OsString| it.as_encoded_bytes().starts_with(DD_VARIABLE.as_bytes());
        let mut changes: Vec<_> = inherited.filter(is_dd).map(|it| (it, None)).collect();
        for Allocation { dd, parts, status, .. } in &self.list {
            let paths = parts.iter().map(|part| match part {
                Part::Data(library, Some(member)) => {
                    library.place_for_member(member).unwrap_or_else(|_| library.path.join(member))
                }
                Part::Data(data_set, None) => data_set.path.clone(),
                Part::Terminal if dd.ends_with("IN") => TERMINAL_INPUT.into(),
                Part::Terminal => TERMINAL_OUTPUT.into(),
                Part::Dummy => "/dev/null".into(),
            });
            let paths = paths.map(|path| paths::for_child(&path));
            changes.push((format!("{DD_VARIABLE}{dd}").into(), env::join_paths(paths).ok()));
            let status = (*status == Status::Mod).then(|| "MOD".into());
            changes.push((format!("{STATUS_VARIABLE}{dd}").into(), status));
        }
        changes
    }

    pub fn all(&self) -> &[Allocation] {
        &self.list
    }

    #[inline]
    fn index(&self, dd: &str) -> Result<usize> {
        self.list.iter().rposition(|it| it.dd == dd).ok_or_else(|| Fault::NotAllocated.of(dd))
    }

    pub fn get(&self, dd: &str) -> Result<&Allocation> {
        Ok(&self.list[self.index(dd)?])
    }

    #[inline]
    pub fn get_mut(&mut self, dd: &str) -> Result<&mut Allocation> {
        let index = self.index(dd)?;
        Ok(&mut self.list[index])
    }

    pub fn allocate(&mut self, request: AllocationRequest) -> Result<&Allocation> {
        let AllocationRequest {
            dd,
            sources,
            status,
            attributes,
            reuse,
            read_only,
            delete_when_freed,
        } = request;
        let dd = dd.unwrap_or_else(|| self.unused_dd());
        if self.index(&dd).is_ok() {
            if !reuse {
                return Err(Fault::DdInUse.of(dd));
            }
            self.free(&dd)?;
        }
        if sources.is_empty() || sources.len() > 1 && matches!(status, Status::New | Status::Mod) {
            return Err(Error::unusable(
                dd,
                "must have one data set, or several that are OLD or SHR",
            ));
        }
        let blank = Allocation::new(dd, Vec::new(), status);
        let mut allocation =
            Allocation { attributes, read_only, delete_when_freed, is_dynamic: true, ..blank };
        for source in sources {
            for source in self.with_generations(source, status)? {
                let part = self.obtain(source, &mut allocation)?;
                allocation.parts.push(part);
            }
        }
        self.list.push(allocation);
        Ok(&self.list[self.list.len() - 1])
    }

    /// The base of a group stands for all its generations, the newest first.
    fn with_generations(&self, source: Backing, status: Status) -> Result<Vec<Backing>> {
        let generations = match &source {
            Backing::Named(Name { data_set: base, member: None })
                if matches!(status, Status::Old | Status::Shared)
                    && self.catalogue.has_group(base) =>
            {
                self.catalogue.generations(base)?
            }
            _ => Vec::new(),
        };
        let named = |it: DataSet| Backing::Named(Name { data_set: it.name, member: None });
        Ok(if generations.is_empty() {
            vec![source]
        } else {
            generations.into_iter().rev().map(named).collect()
        })
    }

    fn obtain(&mut self, source: Backing, allocation: &mut Allocation) -> Result<Part> {
        let Allocation { status, attributes, locks, is_internal_reader, staged, .. } = allocation;
        let access = if *status == Status::Shared { Access::Shared } else { Access::Exclusive };
        match source {
            Backing::Terminal => Ok(Part::Terminal),
            Backing::Dummy => Ok(Part::Dummy),
            Backing::Temporary => {
                let data_set = self.temporary()?;
                data_set.create(attributes, attributes.asks_for_library())?;
                Ok(Part::Data(data_set, None))
            }
            Backing::InternalReader => {
                (*is_internal_reader, *status) = (true, Status::Mod);
                let _ = attributes.set("FILEDATA", "TEXT");
                self.obtain(Backing::Temporary, allocation)
            }
            Backing::Path(path) => {
                let part = part_at(path);
                match &part {
                    Part::Data(file, _) if file.path.is_file() => locks.push(file.lock(access)?),
                    _ => {}
                }
                Ok(part)
            }
            Backing::Named(Name { data_set: name, member }) => {
                let (data_set, is_new) = match (self.catalogue.find(&name), *status) {
                    (_, Status::New) | (Err(_), Status::Mod) => {
                        (self.catalogue.place_for(&name)?, true)
                    }
                    (found, _) => (found?, false),
                };
                locks.push(data_set.lock(access)?);
                let as_library = attributes.asks_for_library() || member.is_some();
                if is_new
                    && split_generation(&name).is_some_and(|it| self.catalogue.has_group(it.0))
                {
                    let generation = self.catalogue.stage(&name, attributes, as_library)?;
                    return Ok(Part::Data(staged.insert(generation).clone(), member));
                } else if is_new {
                    data_set.create(attributes, as_library)?;
                }
                if member.is_some() && !data_set.is_library() {
                    return Err(Fault::NotLibrary.of(name));
                }
                Ok(Part::Data(data_set, member))
            }
        }
    }

    fn unused_dd(&mut self) -> String {
        loop {
            self.names_made += 1;
            let dd = format!("SYS{:05}", self.names_made % 100_000);
            if self.index(&dd).is_err() {
                return dd;
            }
        }
    }

    /// Where a new temporary data set can go. It lasts until [`Self::finish`] at the latest.
    pub fn temporary(&mut self) -> Result<DataSet> {
        let folder = match &mut self.temporary_folder {
            Some(folder) => folder,
            none => {
                let parent = paths::from_start(env::temp_dir());
                none.insert(os::private_folder(&parent).at(&parent)?)
            }
        };
        self.names_made += 1;
        let name = format!("SYSTEMP.P{:07}.R{:07}", std::process::id(), self.names_made);
        let data_set = DataSet { path: folder.join(&name), name, origin: Origin::Temporary };
        self.catalogue.guests.push(data_set.clone());
        Ok(data_set)
    }

    /// Adds the data of the `others` to the DD `first`. Their names are given up.
    pub fn concatenate(&mut self, first: &str, others: &[String]) -> Result<()> {
        self.closed_index(first)?;
        for (at, dd) in others.iter().enumerate() {
            self.closed_index(dd)?;
            if dd == first || others[..at].contains(dd) {
                return Err(Error::unusable(dd, "is named twice"));
            }
        }
        for dd in others {
            let other = self.list.remove(self.index(dd)?);
            let first = self.get_mut(first)?;
            first.delete_when_freed &= other.delete_when_freed;
            first.parts.extend(other.parts);
            first.locks.extend(other.locks);
            first.staged = first.staged.take().or(other.staged);
        }
        Ok(())
    }

    fn closed_index(&self, dd: &str) -> Result<usize> {
        let index = self.index(dd)?;
        if self.list[index].is_open() { Err(Fault::DdOpen.of(dd)) } else { Ok(index) }
    }

    pub fn free(&mut self, dd: &str) -> Result<()> {
        let allocation = self.list.remove(self.closed_index(dd)?);
        if allocation.is_internal_reader && !allocation.delete_when_freed {
            for DataSet { path, .. } in allocation.data_sets() {
                self.submitted.push(fs::read(path).at(path)?);
            }
        }
        let goes = |it: &&DataSet| {
            allocation.delete_when_freed || it.origin == Origin::Temporary && allocation.is_dynamic
        };
        for data_set in allocation.data_sets().filter(goes).filter(|it| it.path.exists()) {
            let _lock = data_set.lock(Access::Exclusive)?;
            data_set.delete()?;
            self.catalogue.guests.retain(|guest| guest.path != data_set.path);
        }
        match allocation.staged.as_ref().filter(|it| self.catalogue.is_staged(it)) {
            Some(staged) => self.roll_in(staged),
            None => Ok(()),
        }
    }

    fn roll_in(&mut self, staged: &DataSet) -> Result<()> {
        self.catalogue.enter(staged)?;
        let entered = self.catalogue.find(&staged.name)?;
        for part in self.list.iter_mut().flat_map(|other| &mut other.parts) {
            match part {
                Part::Data(data_set, _) if data_set.path == staged.path => {
                    *data_set = entered.clone()
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// Closes and frees everything, and gives what went wrong.
    pub fn finish(&mut self) -> Vec<Error> {
        let mut errors = Vec::new();
        for allocation in &mut self.list {
            if let Err(error) = allocation.close() {
                allocation.delete_when_freed |= allocation.staged.is_some();
                errors.push(error);
            }
        }
        while let Some(dd) = self.list.last().map(|last| last.dd.clone()) {
            errors.extend(self.free(&dd).err());
        }
        if let Some(folder) = self.temporary_folder.take() {
            errors.extend(fs::remove_dir_all(&folder).at(&folder).err());
        }
        errors
    }
}

fn part_at(path: PathBuf) -> Part {
    if [TERMINAL_INPUT, TERMINAL_OUTPUT].map(Path::new).contains(&&*path) {
        return Part::Terminal;
    }
    Part::Data(DataSet::at(path), None)
}
