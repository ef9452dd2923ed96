//! The data that services name: by a data set's name, a DD or a kind of library.

mod definitions;
mod document;
mod encoding;
mod statistics;

use std::collections::BTreeSet;
use std::ffi::OsStr;
use std::fs;
use std::os::unix::ffi::OsStrExt;
use std::path::PathBuf;

use rexx_datasets::{
    At, Attributes, DataSet, Fault, Fit, Layout, Part, Reader, Result, Status, Writer, name,
};
use rexx_editor::text::{self, trimmed};
use rexx_language::Charset;
use rexx_tso::operands::unquoted;

pub use definitions::{Definitions, libdef, qbaselib, qlibdef};
pub use document::Document;
pub use statistics::{Statistics, standard_date};

use crate::Context;
use crate::failure::ServiceResult;

/// Profiles and tables go in this folder of the catalogue, unless libraries are allocated for them.
const USUAL_FOLDER: &str = ".ispprof";

/// One data set, or several that are concatenated.
#[derive(Clone)]
pub struct Data {
    /// At least one. Output goes to the first.
    pub parts: Vec<DataSet>,
    pub member: Option<String>,
    /// They override those of the data sets.
    pub attributes: Attributes,
    pub appends: bool,
}

/// A sequential data set or a member.
#[derive(Clone)]
pub struct File {
    pub path: PathBuf,
    pub attributes: Attributes,
    pub appends: bool,
    /// Which part of its concatenation it is in, from 0.
    pub part: usize,
    pub data_set: DataSet,
}

impl File {
    /// Its records as EXECIO reads them, whatever their encoding.
    pub fn records(&self, charset: Charset) -> Result<Vec<Vec<u8>>> {
        let mut reader = Reader::open(&self.path, Layout::new(&self.attributes, charset))?;
        let mut records = Vec::new();
        while reader.advance()? {
            records.push(reader.record().to_vec());
        }
        Ok(records)
    }
}

impl Data {
    pub fn of(data_set: DataSet, member: Option<String>) -> Self {
        Self { parts: vec![data_set], member, attributes: Attributes::default(), appends: false }
    }

    pub fn first(&self) -> &DataSet {
        &self.parts[0]
    }

    pub fn is_library(&self) -> bool {
        self.first().is_library() || self.first().path.ends_with(USUAL_FOLDER)
    }

    pub fn attributes(&self) -> Result<Attributes> {
        Ok(self.attributes.over(self.first().attributes()?))
    }

    fn at(&self, part: usize, path: PathBuf) -> Result<File> {
        let own =
            if path == self.parts[part].path { None } else { DataSet::own_attributes(&path)? };
        let attributes = own.unwrap_or(self.attributes.over(self.parts[part].attributes()?));
        Ok(File {
            path,
            attributes,
            appends: self.appends && !self.is_library(),
            part,
            data_set: self.parts[part].clone(),
        })
    }

    /// A member that exists, or the first sequential data set.
    pub fn file(&self, member: Option<&str>) -> Result<File> {
        let Some(member) = member.or(self.member.as_deref()) else {
            return match self.is_library() {
                true => Err(Fault::IsLibrary.of(&self.first().name)),
                false => self.at(0, self.first().path.clone()),
            };
        };
        if !self.is_library() {
            return Err(Fault::NotLibrary.of(&self.first().name));
        }
        for (part, library) in self.parts.iter().enumerate().filter(|(_, it)| it.path.exists()) {
            match library.member(member) {
                Err(error) if matches!(error.fault(), Fault::MemberNotFound) => {}
                path => return self.at(part, path?),
            }
        }
        Err(Fault::MemberNotFound.of(format_args!("{}({member})", self.first().name)))
    }

    /// The same, or `None` for a member that is not there.
    pub fn find(&self, member: &str) -> Result<Option<File>> {
        match self.file(Some(member)) {
            Err(error) if matches!(error.fault(), Fault::MemberNotFound) => Ok(None),
            file => file.map(Some),
        }
    }

    /// A member, or every sequential data set of a concatenation.
    pub fn files(&self, member: Option<&str>) -> Result<Vec<File>> {
        let others = (1..self.parts.len()).filter(|_| !self.is_library());
        let others = others.map(|part| self.at(part, self.parts[part].path.clone()));
        [self.file(member)].into_iter().chain(others).collect()
    }

    /// Where output goes.
    pub fn place(&self, member: Option<&str>) -> Result<File> {
        let Some(member) = member.or(self.member.as_deref()) else { return self.file(None) };
        let library = self.first();
        if library.path.ends_with(USUAL_FOLDER) {
            fs::create_dir_all(&library.path).at(&library.path)?;
        }
        self.at(0, library.place_for_member(member)?)
    }

    /// The names that fit a pattern, in the order of the program's character set.
    pub fn members(&self, pattern: &str, charset: Charset) -> Result<Vec<String>> {
        let mut names = BTreeSet::new();
        for library in &self.parts {
            names.extend(library.members()?.into_iter().map(|member| member.name));
        }
        let mut names: Vec<_> = names.into_iter().filter(|it| name::matches(pattern, it)).collect();
        names.sort_by(|one, other| text::compare(charset, one.as_bytes(), other.as_bytes()));
        Ok(names)
    }
}

pub fn path_of(text: &[u8]) -> PathBuf {
    OsStr::from_bytes(text).into()
}

pub fn is_pattern(name: &str) -> bool {
    name.contains(['*', '%'])
}

/// Skeletons and messages may have numbers in columns 73 to 80.
pub fn without_sequence_number(line: &[u8]) -> &[u8] {
    match trimmed(line).split_at_checked(72) {
        Some((text, number)) if number.len() == 8 && number.iter().all(u8::is_ascii_digit) => text,
        _ => line,
    }
}

impl Context<'_> {
    /// A name as a user writes it, or a path from the root.
    pub fn named(&self, text: &[u8]) -> ServiceResult<Data> {
        let path = unquoted(&self.machine.charset().to_text(text));
        if path.starts_with(b"/") {
            return Ok(Data::of(DataSet::at(path_of(&path)), None));
        }
        let name = self.tso.name(text)?;
        Ok(Data::of(self.tso.files().catalogue.find(&name.data_set)?, name.member))
    }

    pub fn allocated(&self, dd: &str) -> ServiceResult<Data> {
        let files = self.tso.files();
        let allocation = files.get(dd)?;
        let part = |part: &Part| match part {
            Part::Data(data_set, _) => data_set.clone(),
            Part::Terminal => DataSet::at("/dev/fd/1".into()),
            Part::Dummy => DataSet::at("/dev/null".into()),
        };
        let member = match &allocation.parts[0] {
            Part::Data(_, member) => member.clone(),
            _ => None,
        };
        Ok(Data {
            parts: allocation.parts.iter().map(part).collect(),
            member,
            attributes: allocation.attributes.clone(),
            appends: allocation.status == Status::Mod,
        })
    }

    /// What LIBDEF has named for a kind of library, followed by the DD of that name.
    pub fn library(&self, kind: &str) -> ServiceResult<Data> {
        let base = self.allocated(kind).or_else(|lacking| match kind {
            "ISPTLIB" | "ISPTABL" => self.library("ISPPROF"),
            "ISPPROF" => {
                let folder = self.tso.files().catalogue.folder().join(USUAL_FOLDER);
                Ok(Data::of(DataSet::at(folder), None))
            }
            _ => Err(lacking),
        });
        let Some(mut defined) = self.state.definitions.borrow().current(kind) else { return base };
        defined.parts.extend(base.into_iter().flat_map(|base| base.parts));
        Ok(defined)
    }

    /// The lines of a file, decoded as the editor would.
    pub fn read(&mut self, file: &File) -> ServiceResult<Vec<Vec<u8>>> {
        self.machine.flush_streams()?;
        Ok(Document::open(file, self.machine.charset())?.records()?)
    }

    pub fn read_all(&mut self, data: &Data, member: Option<&str>) -> ServiceResult<Vec<Vec<u8>>> {
        let mut records = Vec::new();
        for file in data.files(member)? {
            records.extend(self.read(&file)?);
        }
        Ok(records)
    }

    /// A new data set turns binary if the records need that.
    fn layout_for<'a>(
        &mut self,
        file: &File,
        records: impl Iterator<Item = &'a [u8]>,
    ) -> ServiceResult<Layout> {
        let charset = self.machine.charset();
        let layout = Layout::new(&file.attributes, charset);
        if records.enumerate().all(|(index, record)| layout.holds(record, index == 0)) {
            return Ok(layout);
        }
        let notice = self.tso.files().adapt(&file.data_set, &file.attributes, charset)?;
        let Some(notice) = notice else { return Ok(layout) };
        self.tell(notice.as_bytes())?;
        Ok(Layout::new(&file.data_set.attributes()?, charset))
    }

    /// Replaces a file's records, or adds to them. Returns whether none was cut short.
    pub fn write<T: AsRef<[u8]>>(&mut self, file: &File, records: &[T]) -> ServiceResult<bool> {
        self.machine.flush_streams()?;
        let layout = self.layout_for(file, records.iter().map(AsRef::as_ref))?;
        let open = if file.appends { Writer::append } else { Writer::replace };
        let mut writer = open(&file.path, layout)?;
        let mut all_fit = true;
        for record in records.iter().map(AsRef::as_ref) {
            let record = if file.attributes.is_fixed() { trimmed(record) } else { record };
            all_fit &= writer.write(record)? == Fit::Whole;
        }
        writer.close()?;
        Ok(all_fit)
    }
}
