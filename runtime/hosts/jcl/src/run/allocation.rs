//! A job's data sets: their allocation before each step, and their disposition after it.
//!
//! A new data set is staged, and enters the catalogue only when its DISP keeps it. So a kill leaves none
//! half-written.

use std::collections::BTreeMap;
use std::fs::{self, OpenOptions};
use std::os::unix::fs::OpenOptionsExt;
use std::path::Path;
use std::rc::Rc;
use std::time::SystemTime;

use rexx_datasets::{
    Access, Allocation, Allocations, At, Attributes, Catalogue, DataSet, Error, Fault, Lock,
    Origin, Part, Result, Status, paths,
};
use rexx_language::Charset;
use rexx_utilities::Utility;

use super::log;
use super::spool::{Printed, text_of};
use crate::job::{Data, Definition, Disposition, Job, Model, Step};

const CARD: usize = 80;
/// The DDs that the job's own environment may add folders to.
const INHERITED: [&str; 3] = ["STEPLIB", "SYSEXEC", "SYSPROC"];

pub struct Resources {
    /// The DDs of the current step.
    pub files: Allocations,
    /// When the job began, by the clock of the file system.
    pub started: SystemTime,
    charset: Charset,
    locks: Vec<Lock>,
    temporaries: BTreeMap<String, DataSet>,
    /// The new data sets that have yet to be kept, each with its latest disposition for an abend.
    staged: BTreeMap<String, Option<Disposition>>,
    /// Those that the first data set of each DD had at the end of its step.
    attributes: BTreeMap<(usize, String), Attributes>,
}

/// What has been allocated for one step.
#[derive(Default)]
pub struct Allocated {
    held: Vec<Held>,
    pub printed: Vec<Printed>,
    internal_readers: Vec<DataSet>,
}

struct Held {
    data_set: DataSet,
    is_new: bool,
    normal: Option<Disposition>,
    abnormal: Option<Disposition>,
}

impl Resources {
    pub fn new(catalogue: &Catalogue, charset: Charset) -> Self {
        let mut catalogue = catalogue.clone();
        catalogue.generation_table = Rc::default();
        let (locks, temporaries, staged, attributes) = Default::default();
        Self {
            files: Allocations::new(catalogue),
            started: SystemTime::now(),
            charset,
            locks,
            temporaries,
            staged,
            attributes,
        }
    }

    /// Locks every data set and group that the job names, so that no other job can stop it halfway.
    pub fn reserve(&mut self, job: &Job) -> Result<()> {
        let marker = self.scratch()?.path;
        self.started = marker.metadata().and_then(|it| it.modified()).at(&marker)?;
        for definition in job.steps.iter().flat_map(|step| &step.dds).flat_map(|dd| &dd.parts) {
            if let Data::Named(name) | Data::Generation(name, _) | Data::OldestFirst(name) =
                &definition.data
            {
                self.lock(name, definition)?;
            }
        }
        Ok(())
    }

    fn lock(&mut self, name: &str, definition: &Definition) -> Result<()> {
        let catalogue = &self.files.catalogue;
        let unborn = || DataSet {
            name: name.to_owned(),
            path: catalogue.folder().join(name),
            origin: Origin::Catalogue,
        };
        let is_shared =
            definition.status == Status::Shared && definition.normal != Some(Disposition::Delete);
        let access = if is_shared { Access::Shared } else { Access::Exclusive };
        self.locks.push(catalogue.find(name).unwrap_or_else(|_| unborn()).lock(access)?);
        Ok(())
    }

    /// An empty file without attributes, which lasts until the step ends.
    pub fn scratch(&mut self) -> Result<DataSet> {
        let file = self.files.temporary()?;
        file.create(&Attributes::default(), false).map(|()| file)
    }

    /// A failure leaves nothing that the step has made. The error starts with the name of the DD.
    pub fn allocate(
        &mut self,
        index: usize,
        step: &Step,
        has_execs: bool,
    ) -> std::result::Result<Allocated, String> {
        let mut allocated = Allocated::default();
        for dd in &step.dds {
            let (mut parts, mut first) = (Vec::new(), None);
            for definition in &dd.parts {
                let obtained =
                    self.attributes_for(definition, (index, step)).and_then(|attributes| {
                        let (parts, status) =
                            self.obtain(&dd.name, definition, &attributes, &mut allocated)?;
                        Ok((parts, status, attributes))
                    });
                match obtained {
                    Ok((more, status, attributes)) => {
                        parts.extend(more);
                        first.get_or_insert((status, attributes));
                    }
                    Err(error)
                        if matches!(error.fault(), Fault::NotFound)
                            && may_lack(&dd.name, error.subject(), has_execs) => {}
                    Err(error) => {
                        for held in allocated.held.iter().filter(|held| held.is_new) {
                            self.staged.remove(&held.data_set.name);
                            let _ = self.files.catalogue.discard(&held.data_set);
                        }
                        return Err(format!("{}: {error}", dd.name));
                    }
                }
            }
            // Of two DDs with one name, the first is used.
            if let Some((status, attributes)) = first.filter(|_| self.files.get(&dd.name).is_err())
            {
                self.files.bind(dd.name.clone(), parts, status, attributes);
            }
        }
        for Allocation { dd, parts, .. } in INHERITED.into_iter().filter_map(Allocation::inherited)
        {
            match self.files.get_mut(&dd) {
                Ok(own) => own.parts.extend(parts),
                Err(_) => self.files.bind(dd, parts, Status::Shared, Attributes::default()),
            }
        }
        Ok(allocated)
    }

    fn name_of(&self, data: &Data) -> Result<String> {
        match data {
            Data::Generation(base, relative) => self.files.catalogue.generation(base, *relative),
            Data::Temporary(name) => Ok(self
                .temporaries
                .get(name)
                .map_or_else(|| format!("&&{name}"), |it| it.name.clone())),
            Data::Named(name) | Data::OldestFirst(name) => Ok(name.clone()),
            _ => Err(Fault::NotFound.of("NULLFILE")),
        }
    }

    fn attributes_for(
        &self,
        definition: &Definition,
        (index, step): (usize, &Step),
    ) -> Result<Attributes> {
        let find = |data| self.name_of(data).and_then(|name| self.files.catalogue.find(&name));
        let mut model = match &definition.model {
            None => Attributes::default(),
            Some(Model::Like(data)) => {
                let model = find(data)?;
                let mut attributes = model.attributes()?;
                let _ = model.is_library() && attributes.set("DSORG", "PO");
                attributes
            }
            Some(Model::Dcb(data)) => {
                find(data).map_or(Ok(Attributes::default()), |it| it.attributes())?.of_records()
            }
            // A utility works out the attributes of its output itself, which may differ from the input's.
            Some(Model::Dd(other, _))
                if *other == index
                    && Utility::find(&step.program).is_some()
                    && step.program != "IEFBR14" =>
            {
                Attributes::default()
            }
            Some(Model::Dd(other, dd)) if *other == index => {
                self.current_attributes(dd).unwrap_or_default()
            }
            Some(Model::Dd(other, dd)) => {
                self.attributes.get(&(*other, dd.clone())).cloned().unwrap_or_default()
            }
        };
        if !model.is_binary() {
            model.remove("FILEDATA");
        }
        Ok(definition.attributes.over(model))
    }

    fn current_attributes(&self, dd: &str) -> Option<Attributes> {
        let allocation = self.files.get(dd).ok()?;
        Some(allocation.attributes_of(allocation.data_sets().next()?).ok()?.of_records())
    }

    /// The parts for one DD statement, and the status with which they are opened.
    fn obtain(
        &mut self,
        dd: &str,
        definition: &Definition,
        attributes: &Attributes,
        allocated: &mut Allocated,
    ) -> Result<(Vec<Part>, Status)> {
        let &Definition { status, normal, abnormal, ref member, .. } = definition;
        let whole = |data_set: DataSet, status| Ok((vec![Part::Data(data_set, None)], status));
        let as_library = attributes.asks_for_library() || member.is_some();
        let (data_sets, is_new) = match &definition.data {
            Data::Dummy => return Ok((vec![Part::Dummy], Status::Shared)),
            Data::Unsupported(what) => return Err(Error::unusable(what, "is not supported")),
            Data::InStream(records) => {
                return whole(self.in_stream(records, attributes)?, Status::Shared);
            }
            kind @ (Data::Sysout | Data::InternalReader) => {
                let file = self.files.temporary()?;
                file.create(&attributes.of_records(), false)?;
                match kind {
                    Data::Sysout => allocated
                        .printed
                        .push(Printed { dd: dd.to_owned(), files: vec![file.clone()] }),
                    _ => allocated.internal_readers.push(file.clone()),
                }
                return whole(file, Status::Mod);
            }
            Data::Path { path, options } => {
                let file = DataSet::at(paths::from_start(path));
                let status = prepare_path(&file.path, options)?;
                allocated.held.push(Held {
                    data_set: file.clone(),
                    is_new: false,
                    normal,
                    abnormal,
                });
                return whole(file, status);
            }
            Data::Temporary(name) => {
                let old = self.temporaries.get(name).filter(|it| it.path.exists()).cloned();
                let is_this_steps = |old: &DataSet| {
                    allocated.held.iter().any(|it| it.is_new && it.data_set.path == old.path)
                };
                match (old, status) {
                    (Some(old), _) if status != Status::New || is_this_steps(&old) => {
                        (vec![old], false)
                    }
                    (_, Status::New | Status::Mod) => {
                        let new = self.files.temporary()?;
                        new.create(attributes, as_library)?;
                        self.temporaries.insert(name.clone(), new.clone());
                        (vec![new], true)
                    }
                    _ => {
                        return Err(Error::unusable(
                            format_args!("&&{name}"),
                            "has not been passed by an earlier step",
                        ));
                    }
                }
            }
            data => self.catalogued(data, definition, (attributes, as_library))?,
        };
        let held = |it: &DataSet| Held { data_set: it.clone(), is_new, normal, abnormal };
        allocated.held.extend(data_sets.iter().map(held));
        if let Some(sequential) = data_sets.iter().find(|it| member.is_some() && !it.is_library()) {
            return Err(Fault::NotLibrary.of(&sequential.name));
        }
        let parts = Vec::from_iter(data_sets.into_iter().map(|it| Part::Data(it, member.clone())));
        Ok((if parts.is_empty() { vec![Part::Dummy] } else { parts }, status))
    }

    /// Several for the base of a group, and whether they are new.
    fn catalogued(
        &mut self,
        data: &Data,
        definition: &Definition,
        (attributes, as_library): (&Attributes, bool),
    ) -> Result<(Vec<DataSet>, bool)> {
        let (name, status) = (self.name_of(data)?, definition.status);
        if matches!(data, Data::Generation(..)) {
            self.lock(&name, definition)?;
        }
        let catalogue = &mut self.files.catalogue;
        let missing = match catalogue.find(&name) {
            Ok(old) if status != Status::New => return Ok((vec![old], false)),
            Ok(_) => return Err(Fault::Exists.of(name)),
            Err(error) => error,
        };
        let is_group = catalogue.group(&name)?.is_some();
        let is_read = matches!(status, Status::Old | Status::Shared);
        if is_read
            || is_group && status == Status::Mod && definition.normal == Some(Disposition::Delete)
        {
            let mut generations = catalogue.generations(&name)?;
            if !matches!(data, Data::OldestFirst(_)) {
                generations.reverse();
            }
            return match generations.is_empty() && is_read {
                true if is_group => Err(Error::unusable(name, "has no generations")),
                true => Err(missing),
                false => Ok((generations, false)),
            };
        }
        let new = catalogue.stage(&name, attributes, as_library)?;
        self.staged.insert(name, None);
        Ok((vec![new], true))
    }

    /// Cards of 80 bytes, or of as many as the longest has.
    fn in_stream(&mut self, records: &[Vec<u8>], given: &Attributes) -> Result<DataSet> {
        let longest =
            records.iter().map(|it| self.charset.from_text(it.trim_ascii_end()).len()).max();
        let lrecl = given.number("LRECL").unwrap_or(CARD).max(longest.unwrap_or(0));
        let (file, mut attributes) = (self.scratch()?, Attributes::default());
        let _ = attributes.set("LRECL", &lrecl.to_string()) && attributes.set("RECFM", "FB");
        file.set_attributes(&attributes)?;
        let lines = records.iter().flat_map(|record| record.trim_ascii_end().iter().chain(b"\n"));
        fs::write(&file.path, Vec::from_iter(lines.copied())).at(&file.path).map(|()| file)
    }

    /// Ends a step. Gives what it has written to internal readers.
    pub fn dispose(
        &mut self,
        index: usize,
        allocated: Allocated,
        has_abended: bool,
    ) -> Result<Vec<Vec<u8>>> {
        for dd in Vec::from_iter(self.files.all().iter().map(|it| it.dd.clone())) {
            self.attributes
                .extend(self.current_attributes(&dd).map(|it| ((index, dd.clone()), it)));
            self.files.free(&dd)?;
        }
        let submitted = allocated.internal_readers.iter().map(|file| text_of(file, self.charset));
        let mut submitted = submitted.collect::<Result<Vec<_>>>()?;
        submitted.retain(|text| !text.trim_ascii().is_empty());
        // Each data set is disposed of, even if another cannot be.
        let disposed =
            Vec::from_iter(allocated.held.iter().map(|held| self.dispose_of(held, has_abended)));
        let is_kept = |it: &DataSet| self.temporaries.values().any(|kept| kept.path == it.path);
        let own = self.files.temporary()?.path.with_file_name("");
        let guests = self.files.catalogue.guests.clone();
        for spent in guests.iter().filter(|it| it.path.starts_with(&own) && !is_kept(it)) {
            self.files.catalogue.discard(spent)?;
        }
        disposed.into_iter().collect::<Result<()>>().map(|()| submitted)
    }

    fn dispose_of(&mut self, held: &Held, has_abended: bool) -> Result<()> {
        let Held { data_set, is_new, normal, abnormal } = held;
        let usual = if *is_new { Disposition::Delete } else { Disposition::Keep };
        let disposition = match (normal.unwrap_or(usual), data_set.origin) {
            // A temporary data set has no other disposition for an abend.
            (normal, Origin::Temporary) => normal,
            (normal, _) if !has_abended => normal,
            (Disposition::Pass, _) if *is_new => abnormal.unwrap_or(Disposition::Delete),
            (normal, _) => abnormal.unwrap_or(normal),
        };
        match (data_set.origin, disposition) {
            (Origin::Catalogue, Disposition::Pass) => {
                self.staged.entry(data_set.name.clone()).and_modify(|it| *it = *abnormal);
                Ok(())
            }
            (Origin::Catalogue, _) => self.settle(&data_set.name, disposition),
            (_, Disposition::Delete) => self.files.catalogue.discard(data_set),
            _ => Ok(()),
        }
    }

    /// Keeps or deletes a data set, unless the step has deleted it.
    fn settle(&mut self, name: &str, disposition: Disposition) -> Result<()> {
        let (is_new, catalogue) = (self.staged.remove(name).is_some(), &mut self.files.catalogue);
        let Ok(data_set) = catalogue.find(name) else { return Ok(()) };
        if disposition == Disposition::Delete {
            catalogue.discard(&data_set)?;
            log(format_args!("IEF285I   {name:44} DELETED"));
        } else if is_new && catalogue.is_staged(&data_set) {
            let rolled_off = catalogue.enter(&data_set)?;
            log(format_args!("IEF285I   {name:44} CATALOGED"));
            rolled_off.iter().for_each(|name| log(format_args!("IEF285I   {name:44} ROLLED OFF")));
        }
        Ok(())
    }

    /// A new data set that was passed and never kept is deleted, unless its DISP keeps it after an abend.
    pub fn finish(mut self, has_abended: bool) -> Vec<Error> {
        let mut errors = Vec::new();
        for (name, abnormal) in self.staged.clone() {
            errors.extend(
                self.settle(&name, abnormal.filter(|_| has_abended).unwrap_or(Disposition::Delete))
                    .err(),
            );
        }
        errors.extend(self.files.finish());
        errors
    }
}

/// Whether a library that does not exist can be left out: what it would hold is built in or compiled in.
fn may_lack(dd: &str, library: &str, has_execs: bool) -> bool {
    let is_ispfs = library.rsplit('.').next().is_some_and(|last| last.starts_with("SISP"));
    is_ispfs
        || matches!(dd, "STEPLIB" | "JOBLIB" | "SORTLIB" | "SYSHELP")
        || has_execs && matches!(dd, "SYSEXEC" | "SYSPROC")
}

/// Does what PATHOPTS and PATHMODE ask.
fn prepare_path(path: &Path, options: &[String]) -> Result<Status> {
    let has = |option| options.iter().any(|it| it == option);
    if has("OCREAT") && (has("OEXCL") || !path.exists()) {
        let mode =
            Some(rexx_tso::permissions(options.join(" ").as_bytes())).filter(|&mode| mode != 0);
        OpenOptions::new()
            .write(true)
            .create_new(true)
            .mode(mode.unwrap_or(0o666))
            .open(path)
            .at(path)?;
    } else if has("ORDONLY") {
        path.metadata().at(path)?;
    }
    Ok(if has("OAPPEND") { Status::Mod } else { Status::Shared })
}
