//! Puts a download into the catalogue: as UTF-8 text where that loses nothing, and otherwise as it is.

use std::fs;
use std::path::Path;

use rexx_datasets::{
    Access, At, Attributes, Catalogue, DataSet, Fault, Layout, Name, Replacement, Writer,
    store_statistics,
};
use rexx_language::Charset;

use super::{Download, File, is_xmit};
use crate::Result;
use crate::failure::invalid;

pub struct Stored {
    pub attributes: Attributes,
    pub records: usize,
    /// `None` for a sequential data set.
    pub members: Option<usize>,
    /// Those of a library of text that are not text.
    pub binary_members: Vec<String>,
}

impl Download {
    /// Panels have some control codes for attributes. Packed and binary fields are full of them.
    fn is_text(&self, file: &File) -> bool {
        if self.charset.is_native() {
            return true;
        }
        let codes = || file.records.iter().flatten();
        let (line_end, is_member) = (self.charset.code(b'\n'), file.member.is_some());
        let controls = codes().filter(|&&code| code < 0x40 || code == 0xFF).count();
        let blanks = codes().filter(|&&code| code == 0x40).count();
        let allowed = if is_member { (codes().count() - blanks) / 20 } else { 0 };
        !self.is_binary
            && controls <= allowed
            && !codes().any(|&code| code == line_end)
            && !file.records.first().is_some_and(|first| is_xmit(first))
    }

    /// With `replaces`, a sequential data set or the members that exist are replaced.
    pub fn store(&self, catalogue: &mut Catalogue, name: &Name, replaces: bool) -> Result<Stored> {
        let (parsed, old) = (&self.parsed, catalogue.find(&name.data_set).ok());
        let target = old.clone().map_or_else(|| catalogue.place_for(&name.data_set), Ok)?;
        let _lock = target.lock(Access::Exclusive)?;
        let is_library = parsed.is_library || name.member.is_some();
        if parsed.is_library && name.member.is_some() {
            return invalid(format_args!("it is a library, so it cannot become the member {name}"));
        }
        let has_text = parsed.files.is_empty() && !self.is_binary
            || parsed.files.iter().any(|it| self.is_text(it));
        let mut attributes =
            if has_text { parsed.attributes.clone() } else { parsed.attributes.as_binary() };
        if has_text && attributes.get("RECFM").is_some() {
            // It holds whatever REXX_FILEDATA says.
            let _ = attributes.set("FILEDATA", "TEXT");
        }
        let mut stored = Stored {
            attributes,
            records: parsed.files.iter().map(|file| file.records.len()).sum(),
            members: parsed.is_library.then_some(parsed.files.len()),
            binary_members: Vec::new(),
        };
        let is_empty = match &old {
            Some(old) if old.is_library() => old.members()?.is_empty(),
            Some(old) => old.size()? == 0,
            None => true,
        };
        match old.filter(|_| !is_empty) {
            Some(old) if old.is_library() != is_library => {
                let kind = if is_library { "is not a library" } else { "is a library" };
                return invalid(format_args!("{} exists, and {kind}", old.name));
            }
            Some(library) if is_library => {
                let names = parsed
                    .files
                    .iter()
                    .filter_map(|it| it.member.as_ref().or(name.member.as_ref()));
                if let Some(taken) =
                    names.into_iter().find(|it| !replaces && library.member(it).is_ok())
                {
                    return Err(Fault::Exists.of(format_args!("{}({taken})", library.name)).into());
                }
                self.write(&library, name, &mut stored)?;
            }
            Some(_) if !replaces => return Err(Fault::Exists.of(name).into()),
            _ => {
                let staged =
                    catalogue.stage_replacement(&name.data_set, &stored.attributes, is_library)?;
                if let Err(failure) = self.write(&staged, name, &mut stored) {
                    catalogue.discard(&staged)?;
                    return Err(failure);
                }
                catalogue.enter_replacing(&staged)?;
            }
        }
        Ok(stored)
    }

    fn write(&self, target: &DataSet, name: &Name, stored: &mut Stored) -> Result<()> {
        let (usual, given) = (target.attributes()?, &self.parsed.attributes);
        for file in &self.parsed.files {
            let is_text = self.is_text(file);
            let attributes =
                if is_text { given.of_records() } else { given.of_records().as_binary() };
            let Some(member) = file.member.as_ref().or(name.member.as_ref()) else {
                return self.write_file(file, &target.path, &attributes);
            };
            let path = target.place_for_member(member)?;
            let shape = |it: &Attributes| (it.is_binary(), it.is_fixed(), it.lrecl());
            let is_usual = shape(&attributes) == shape(&usual)
                || is_text && usual.get("RECFM").is_none() && !usual.is_binary();
            DataSet::at(path.clone()).set_attributes(&if is_usual {
                Attributes::default()
            } else {
                attributes.clone()
            })?;
            self.write_file(file, &path, &attributes)?;
            let statistics = rexx_datasets::statistics_of(&path);
            if statistics.exists() {
                fs::remove_file(&statistics).at(&statistics)?;
            }
            store_statistics(&path, &file.user_data, self.charset)?;
            stored.binary_members.extend((!is_text && !usual.is_binary()).then(|| member.clone()));
        }
        Ok(())
    }

    fn write_file(&self, file: &File, path: &Path, attributes: &Attributes) -> Result<()> {
        // A line in UTF-8 may have more bytes than the LRECL, though it has no more characters.
        if self.charset == Charset::Native {
            let trimmed = |line: &Vec<u8>| {
                if attributes.is_fixed() { line.trim_ascii_end().len() } else { line.len() }
            };
            let lines =
                file.records.iter().flat_map(|line| line[..trimmed(line)].iter().chain(b"\n"));
            return Ok(Replacement::whole(path, &Vec::from_iter(lines.copied()))?);
        }
        let mut writer = Writer::replace(path, Layout::new(attributes, self.charset))?;
        for record in &file.records {
            writer.write(&self.charset.from_codes(record))?;
        }
        Ok(writer.close()?)
    }
}
