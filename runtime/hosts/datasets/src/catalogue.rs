//! The folder in which data sets are found by name.

use std::cell::RefCell;
use std::fs::{self, File};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use crate::error::At;
use crate::{
    Attributes, DataSet, Fault, GenerationTable, Origin, Result, Wanted, entries_in_any_case,
    find_in_any_case, name, paths,
};

/// Names must be valid and in upper case, as [`crate::Name`] has them.
#[derive(Clone)]
pub struct Catalogue {
    folder: PathBuf,
    /// Data sets that lie elsewhere, and that this process alone finds by name. The last counts.
    pub guests: Vec<DataSet>,
    /// What keeps relative generation numbers fixed. Clones share it.
    pub generation_table: Rc<RefCell<GenerationTable>>,
}

impl Catalogue {
    pub fn from_environment() -> Self {
        let folder = std::env::var_os("REXX_DATASETS").filter(|folder| !folder.is_empty());
        Self::at(&paths::from_start(folder.unwrap_or_else(|| ".".into())))
    }

    pub fn at(folder: &Path) -> Self {
        Self { folder: folder.to_owned(), guests: Vec::new(), generation_table: Rc::default() }
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    pub fn find(&self, name: &str) -> Result<DataSet> {
        let guest = self.guests.iter().rfind(|guest| guest.name == name && guest.path.exists());
        let path = guest.map(|it| it.path.clone()).or_else(|| find_in_any_case(&self.folder, name));
        let path = path.ok_or_else(|| Fault::NotFound.of(name))?;
        Ok(DataSet { name: name.to_owned(), path, origin: Origin::Catalogue })
    }

    /// Where a data set that does not exist yet would go.
    pub fn place_for(&self, name: &str) -> Result<DataSet> {
        if self.find(name).is_ok() || self.has_group(name) {
            return Err(Fault::Exists.of(name));
        }
        let path = self.folder.join(name);
        Ok(DataSet { name: name.to_owned(), path, origin: Origin::Catalogue })
    }

    /// The data sets whose names start as `pattern` does before its wild cards, in their order.
    pub fn list(&self, pattern: &str) -> Result<Vec<DataSet>> {
        let (mut all, wanted) = (Vec::new(), [Wanted::StartingWith(name::literal_start(pattern))]);
        for path in entries_in_any_case(&self.folder, &wanted).at(&self.folder)? {
            let name = path.file_name().unwrap_or_default().to_string_lossy().to_ascii_uppercase();
            if name::is_data_set(&name) {
                all.push(DataSet { name, path, origin: Origin::Catalogue });
            }
        }
        all.sort_by(|a, b| (&a.name, &a.path).cmp(&(&b.name, &b.path)));
        all.dedup_by(|a, b| a.name == b.name);
        Ok(all)
    }
}

impl DataSet {
    /// Makes it, empty.
    pub fn create(&self, attributes: &Attributes, as_library: bool) -> Result<()> {
        let path = &self.path;
        let attributes = match self.origin {
            Origin::Path => attributes.clone(),
            _ => attributes.with_site_default()?,
        };
        match if as_library { fs::create_dir(path) } else { File::create_new(path).map(drop) } {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {
                return Err(Fault::Exists.of(&self.name));
            }
            made => made.at(path)?,
        }
        self.note_new(true);
        self.set_attributes(&attributes).inspect_err(|_| drop(self.delete()))
    }
}
