//! A file, or a folder of members.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::ffi::{OsStr, OsString};
use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use rexx_system::files::note_displaced;
use serde::{Deserialize, Serialize};

use crate::error::At;
use crate::{
    Attributes, Fault, Result, StoredFormat, Wanted, entries_in_any_case, folder_index, name,
    paths, replacement,
};

/// A library's attributes are in this file within it. Those of the file `X` are in `.X.attributes`.
const ATTRIBUTES: &str = ".attributes";
const STATISTICS: &str = ".statistics";

/// Each line after the first has a keyword of ISPF's LMMSTATS, a blank and its value.
pub const STATISTICS_FORMAT: StoredFormat =
    StoredFormat { name: "rexx-ispf-statistics", version: 1 };

thread_local! {
    /// The data sets that this run has made.
    static NEW: RefCell<BTreeSet<PathBuf>> = const { RefCell::new(BTreeSet::new()) };
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct DataSet {
    /// For a file that was named by its path, that path.
    pub name: String,
    #[serde(with = "paths::as_bytes")]
    pub path: PathBuf,
    pub origin: Origin,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Origin {
    Catalogue,
    Path,
    Temporary,
}

#[derive(Clone, Debug)]
pub struct Member {
    pub name: String,
    pub path: PathBuf,
}

impl DataSet {
    pub fn at(path: PathBuf) -> Self {
        let name = paths::as_given(&path).display().to_string();
        Self { name, path: paths::from_here(path), origin: Origin::Path }
    }

    /// Whether this run has made it.
    pub(crate) fn is_new(&self) -> bool {
        NEW.with_borrow(|new| new.contains(&self.path))
    }

    pub(crate) fn note_new(&self, is_new: bool) {
        NEW.with_borrow_mut(|new| {
            if is_new { new.insert(self.path.clone()) } else { new.remove(&self.path) }
        });
    }

    pub fn is_library(&self) -> bool {
        self.path.is_dir()
    }

    /// A file with none of its own has those of the library that it is in.
    pub fn attributes(&self) -> Result<Attributes> {
        let mut found = Attributes::load(&self.attributes_path())?;
        if found.is_none() && self.origin == Origin::Path && !self.is_library() {
            found = Attributes::load(&self.path.with_file_name(ATTRIBUTES))?;
        }
        Ok(found.unwrap_or_default())
    }

    /// Those of a member that has its own, as a binary member of a library of text does.
    pub fn own_attributes(member: &Path) -> Result<Option<Attributes>> {
        Attributes::load(&beside(member))
    }

    pub fn set_attributes(&self, attributes: &Attributes) -> Result<()> {
        let path = self.attributes_path();
        if attributes.is_empty() { remove_if_there(&path) } else { attributes.save(&path) }
    }

    fn attributes_path(&self) -> PathBuf {
        if self.is_library() { self.path.join(ATTRIBUTES) } else { beside(&self.path) }
    }

    /// In the order of their names. Of two files for one name, the one that sorts first counts.
    pub fn members(&self) -> Result<Vec<Member>> {
        let member = |path: PathBuf| Some(Member { name: member_name(&path)?, path });
        let mut members: Vec<_> = self.entries()?.into_iter().filter_map(member).collect();
        members.retain(|member| member.path.is_file());
        members.sort_by(|a, b| (&a.name, &a.path).cmp(&(&b.name, &b.path)));
        members.dedup_by(|a, b| a.name == b.name);
        Ok(members)
    }

    pub fn member(&self, name: &str) -> Result<PathBuf> {
        let plain = self.path.join(name);
        if plain.is_file() {
            return Ok(plain);
        }
        let is_it = |path: &PathBuf| member_name(path).as_deref() == Some(name) && path.is_file();
        self.require_library()?;
        let with_extension = format!("{name}.");
        let wanted = [Wanted::Named(name), Wanted::StartingWith(&with_extension)];
        let found = entries_in_any_case(&self.path, &wanted).at(&self.path)?;
        let found = found.into_iter().filter(is_it).min();
        found.ok_or_else(|| Fault::MemberNotFound.of(format_args!("{}({name})", self.name)))
    }

    /// The file that a member has, or would get.
    pub fn place_for_member(&self, name: &str) -> Result<PathBuf> {
        match self.member(name) {
            Err(error) if matches!(error.fault(), Fault::MemberNotFound) => {
                Ok(self.path.join(name))
            }
            found => found,
        }
    }

    pub fn delete_member(&self, name: &str) -> Result<()> {
        let path = self.member(name)?;
        note_displaced(&path);
        fs::remove_file(&path).at(&path)?;
        remove_if_there(&beside(&path))?;
        remove_if_there(&statistics_of(&path))
    }

    /// Gives the file of a member the statistics of another, or none if that has none.
    pub fn copy_statistics(from: &Path, to: &Path) -> Result<()> {
        match STATISTICS_FORMAT.load(&statistics_of(from))? {
            Some(text) => STATISTICS_FORMAT.save(&statistics_of(to), &text),
            None => remove_if_there(&statistics_of(to)),
        }
    }

    /// The member's file keeps its extension.
    pub fn rename_member(&self, old: &str, new: &str) -> Result<()> {
        let path = self.member(old)?;
        let renamed = self.path.join(new).with_extension(path.extension().unwrap_or_default());
        if self.member(new).is_ok() || renamed.symlink_metadata().is_ok() {
            return Err(Fault::Exists.of(format_args!("{}({new})", self.name)));
        }
        note_displaced(&path);
        fs::rename(&path, &renamed).at(&path)?;
        move_if_there(&beside(&path), &beside(&renamed))?;
        move_if_there(&statistics_of(&path), &statistics_of(&renamed))
    }

    /// A folder goes only if it is a plain library: no link, and nothing in it but members.
    pub fn delete(&self) -> Result<()> {
        self.note_new(false);
        if !self.is_library() {
            note_displaced(&self.path);
            fs::remove_file(&self.path).at(&self.path)?;
            return remove_if_there(&beside(&self.path));
        }
        let entries = self.entries()?;
        let belongs = |path: &PathBuf| {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            let is_ours = replacement::is_spare(&name)
                || name.starts_with('.')
                    && (name.ends_with(STATISTICS) || name.ends_with(ATTRIBUTES));
            path.is_file() && (is_ours || member_name(path).is_some())
        };
        if self.path.is_symlink() || !entries.iter().all(belongs) {
            return Err(Fault::NotPlain.of(&self.name));
        }
        // The members must not go if the folder then has to stay.
        crate::os::check_writable(crate::os::folder_of(&self.path)).at(&self.path)?;
        entries.iter().for_each(|path| note_displaced(path));
        entries.iter().try_for_each(|path| fs::remove_file(path).at(path))?;
        fs::remove_dir(&self.path).at(&self.path)
    }

    /// Whatever file is at `new` is replaced.
    pub fn rename(&self, new: &Self) -> Result<()> {
        note_displaced(&self.path);
        note_displaced(&new.path);
        fs::rename(&self.path, &new.path).at(&self.path)?;
        new.note_new(self.is_new());
        self.note_new(false);
        move_if_there(&beside(&self.path), &beside(&new.path))
    }

    /// How many bytes it holds.
    pub fn size(&self) -> Result<u64> {
        if !self.is_library() {
            return Ok(fs::metadata(&self.path).at(&self.path)?.len());
        }
        let size = |path: &Path| {
            let facts = member_name(path).and_then(|_| path.metadata().ok());
            facts.filter(fs::Metadata::is_file).map_or(0, |it| it.len())
        };
        folder_index::total_size(&self.path, size).at(&self.path)
    }

    fn require_library(&self) -> Result<()> {
        if self.is_library() { Ok(()) } else { Err(Fault::NotLibrary.of(&self.name)) }
    }

    fn entries(&self) -> Result<Vec<PathBuf>> {
        self.require_library()?;
        let entries = fs::read_dir(&self.path).at(&self.path)?;
        entries.map(|entry| Ok(entry.at(&self.path)?.path())).collect()
    }
}

fn member_name(path: &Path) -> Option<String> {
    Some(path.file_stem()?.to_str()?.to_ascii_uppercase()).filter(|name| name::is_simple(name))
}

fn beside(file: &Path) -> PathBuf {
    companion(file, ATTRIBUTES)
}

/// Where ISPF keeps the statistics of a member's file.
pub fn statistics_of(member: &Path) -> PathBuf {
    companion(member, STATISTICS)
}

fn companion(file: &Path, ending: &str) -> PathBuf {
    let parts = [OsStr::new("."), file.file_name().unwrap_or_default(), OsStr::new(ending)];
    file.with_file_name(OsString::from_iter(parts))
}

fn move_if_there(old: &Path, new: &Path) -> Result<()> {
    if old.exists() { fs::rename(old, new).at(old) } else { remove_if_there(new) }
}

fn remove_if_there(path: &Path) -> Result<()> {
    match fs::remove_file(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(()),
        removed => removed.at(path),
    }
}
