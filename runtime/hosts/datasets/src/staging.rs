//! New data sets that enter the catalogue only when they are complete.
//!
//! A staged data set lies in the catalogue's folder as `.NAME.new`, and is a guest, so only this
//! run finds it. A kill leaves that file, and the next run that stages the name removes it.

use std::path::PathBuf;

use crate::generations::split_generation;
use crate::{Attributes, Catalogue, DataSet, Fault, Origin, Result};

impl Catalogue {
    fn staging_path(&self, name: &str) -> PathBuf {
        self.folder().join(format!(".{name}.new"))
    }

    /// Makes it, empty. The caller must hold an exclusive lock on the name.
    pub fn stage(
        &mut self,
        name: &str,
        attributes: &Attributes,
        as_library: bool,
    ) -> Result<DataSet> {
        self.place_for(name)?;
        self.stage_replacement(name, attributes, as_library)
    }

    /// The same, though the name may be taken until [`Self::enter`].
    pub fn stage_replacement(
        &mut self,
        name: &str,
        attributes: &Attributes,
        as_library: bool,
    ) -> Result<DataSet> {
        let path = self.staging_path(name);
        let data_set = DataSet { name: name.to_owned(), path, origin: Origin::Catalogue };
        if data_set.path.exists() {
            data_set.delete()?;
        }
        data_set.create(attributes, as_library)?;
        self.guests.push(data_set.clone());
        Ok(data_set)
    }

    pub fn is_staged(&self, data_set: &DataSet) -> bool {
        data_set.path == self.staging_path(&data_set.name) && data_set.path.exists()
    }

    /// Gives a staged data set its name. Gives the generations that this has rolled off.
    pub fn enter(&mut self, staged: &DataSet) -> Result<Vec<String>> {
        self.guests.retain(|guest| guest.path != staged.path);
        let entered = self.place_for(&staged.name)?;
        // The data must never be seen without its attributes.
        if !staged.is_library() {
            entered.set_attributes(&staged.attributes()?)?;
        }
        staged.rename(&entered)?;
        let Some((base, _)) = split_generation(&staged.name) else { return Ok(Vec::new()) };
        self.group(base)?.map_or(Ok(Vec::new()), |group| self.roll_off(base, group))
    }

    /// As [`Self::enter`], in place of the data set that has the name, if there is one.
    pub fn enter_replacing(&mut self, staged: &DataSet) -> Result<Vec<String>> {
        self.guests.retain(|guest| guest.path != staged.path);
        match self.find(&staged.name) {
            Err(error) if matches!(error.fault(), Fault::NotFound) => {}
            old => old?.delete()?,
        }
        self.enter(staged)
    }

    /// Deletes a data set, which may be a guest, unless it has gone already.
    pub fn discard(&mut self, data_set: &DataSet) -> Result<()> {
        self.guests.retain(|guest| guest.path != data_set.path);
        if data_set.path.exists() { data_set.delete() } else { Ok(()) }
    }
}
