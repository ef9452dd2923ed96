//! Generation data groups. The generations are the data sets `BASE.G0001V00` and on, and the file
//! `.generations/BASE` has the group's rules.
//!
//! A relative number counts from the generations that there were when the group was first named.

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;

use crate::error::At;
use crate::{
    Access, Catalogue, DataSet, Error, Fault, Name, Result, StoredFormat, Wanted,
    entries_in_any_case, name,
};

/// Each line after the first is `LIMIT n`, `EMPTY` or `SCRATCH`.
const FORMAT: StoredFormat = StoredFormat { name: "rexx-generations", version: 1 };
const RULES: &str = ".generations";
/// The folder for generations that have rolled off a group with NOSCRATCH.
const ROLLED_OFF: &str = ".rolled-off";
/// After this number comes 1 again.
const LAST_NUMBER: u32 = 9999;

/// For each group that has been named, the generations that it had then, the oldest first.
pub type GenerationTable = BTreeMap<String, Vec<String>>;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Group {
    pub limit: usize,
    /// Whether passing the limit rolls off all the older generations, and not just the oldest.
    pub empties: bool,
    /// Whether a generation that rolls off is deleted.
    pub scratches: bool,
}

/// The base and the number of a name such as `BASE.G0012V00`.
pub fn split_generation(name: &str) -> Option<(&str, u32)> {
    let (base, last) = name.rsplit_once('.')?;
    let (number, version) = last.strip_prefix('G')?.split_once('V')?;
    let has_digits =
        |text: &str, count| text.len() == count && text.bytes().all(|byte| byte.is_ascii_digit());
    (has_digits(number, 4) && has_digits(version, 2)).then_some((base, number.parse().ok()?))
}

impl Catalogue {
    fn rules_of(&self, base: &str) -> PathBuf {
        self.folder().join(RULES).join(base)
    }

    pub(crate) fn has_group(&self, base: &str) -> bool {
        self.rules_of(base).exists()
    }

    pub fn group(&self, base: &str) -> Result<Option<Group>> {
        let path = self.rules_of(base);
        let Some(text) = FORMAT.load(&path)? else { return Ok(None) };
        let mut group = Group::default();
        for line in String::from_utf8_lossy(&text).lines().map(str::trim) {
            match (line, line.strip_prefix("LIMIT ").map(str::parse)) {
                ("", _) => {}
                ("EMPTY", _) => group.empties = true,
                ("SCRATCH", _) => group.scratches = true,
                (_, Some(Ok(limit))) => group.limit = limit,
                _ => {
                    let predicate = format!("has the invalid line \"{line}\"");
                    return Err(Error::unusable_file(&path, predicate));
                }
            }
        }
        if group.limit == 0 {
            Err(Error::unusable_file(&path, "has no LIMIT"))
        } else {
            Ok(Some(group))
        }
    }

    pub fn define_group(&self, base: &str, group: Group) -> Result<()> {
        if !name::is_data_set(&format!("{base}.G0001V00")) {
            return Err(Error::unusable(base, "is too long for the name of a group"));
        }
        let _lock = self.place_for(base)?.lock(Access::Exclusive)?;
        self.save_group(base, group)
    }

    /// Changes the rules of a group. Gives the generations that a lower limit has rolled off.
    pub fn alter_group(&self, base: &str, group: Group) -> Result<Vec<String>> {
        self.save_group(base, group)?;
        self.roll_off(base, Group { empties: false, ..group })
    }

    fn save_group(&self, base: &str, Group { limit, empties, scratches }: Group) -> Result<()> {
        let flag = |is_on, line| if is_on { line } else { "" };
        let text =
            format!("LIMIT {limit}\n{}{}", flag(empties, "EMPTY\n"), flag(scratches, "SCRATCH\n"));
        let folder = self.folder().join(RULES);
        fs::create_dir_all(&folder).at(&folder)?;
        FORMAT.save(&self.rules_of(base), text.as_bytes())
    }

    /// Its generations stay.
    pub fn delete_group(&self, base: &str) -> Result<()> {
        self.generation_table.borrow_mut().remove(base);
        let path = self.rules_of(base);
        fs::remove_file(&path).at(&path)
    }

    /// The bases that start as `pattern` does before its wild cards, in their order.
    pub fn groups(&self, pattern: &str) -> Result<Vec<String>> {
        let folder = self.folder().join(RULES);
        if !folder.exists() {
            return Ok(Vec::new());
        }
        let paths =
            entries_in_any_case(&folder, &[Wanted::StartingWith(name::literal_start(pattern))]);
        let base = |path: &PathBuf| {
            path.file_name()?.to_str().filter(|it| name::is_data_set(it)).map(str::to_owned)
        };
        let mut bases = Vec::from_iter(paths.at(&folder)?.iter().filter_map(base));
        bases.sort();
        Ok(bases)
    }

    /// The generations that are in the catalogue now, the oldest first.
    pub fn generations(&self, base: &str) -> Result<Vec<DataSet>> {
        let numbered = |data_set: DataSet| {
            let (_, number) = split_generation(&data_set.name).filter(|it| it.0 == base)?;
            Some((number, data_set))
        };
        let mut all = Vec::from_iter(self.list(base)?.into_iter().filter_map(numbered));
        // The list is in order, so the last version of each number is kept.
        all.reverse();
        all.dedup_by_key(|(number, _)| *number);
        all.reverse();
        let wraps = |pair: &[(u32, DataSet)]| pair[0].0 < 1000 && pair[1].0 > LAST_NUMBER - 1000;
        let newer = all.windows(2).position(wraps).map_or(0, |at| at + 1);
        all.rotate_left(newer);
        Ok(all.into_iter().map(|(_, data_set)| data_set).collect())
    }

    /// The full name of a generation: 0 is the newest, -1 the one before, and +1 the next.
    pub fn generation(&self, base: &str, relative: i32) -> Result<String> {
        let mut table = self.generation_table.borrow_mut();
        if !table.contains_key(base) {
            let names = Vec::from_iter(self.generations(base)?.into_iter().map(|it| it.name));
            // Generations that were downloaded make a group even before it is defined.
            if names.is_empty() && !self.has_group(base) {
                return Err(Fault::NoGroup.of(base));
            }
            table.insert(base.to_owned(), names);
        }
        let names = &table[base];
        if relative <= 0 {
            let found = names.iter().rev().nth(relative.unsigned_abs() as usize).cloned();
            return found.ok_or_else(|| Fault::NotFound.of(format_args!("{base}({relative})")));
        }
        let newest = names.last().and_then(|name| split_generation(name)).map_or(0, |it| it.1);
        let number = (newest + relative.unsigned_abs() - 1) % LAST_NUMBER + 1;
        Ok(format!("{base}.G{number:04}V00"))
    }

    /// As [`Name::parse`], but the name may be that of a generation, such as `A.B(+1)`.
    pub fn resolve(&self, text: &[u8], prefix: &str) -> Result<Name> {
        let Some((base, relative)) = name::split_relative(text) else {
            return Name::parse(text, prefix);
        };
        match Name::parse(base, prefix)? {
            Name { data_set, member: None } => {
                Ok(Name { data_set: self.generation(&data_set, relative)?, member: None })
            }
            _ => Err(Fault::InvalidName.of(String::from_utf8_lossy(text))),
        }
    }

    /// Holds a group to its limit. Gives the generations that have rolled off.
    pub(crate) fn roll_off(&self, base: &str, group: Group) -> Result<Vec<String>> {
        let mut leaving = self.generations(base)?;
        let staying = if group.empties && leaving.len() > group.limit { 1 } else { group.limit };
        leaving.truncate(leaving.len().saturating_sub(staying));
        for data_set in &leaving {
            if group.scratches {
                data_set.delete()?;
                continue;
            }
            let folder = self.folder().join(ROLLED_OFF);
            fs::create_dir_all(&folder).at(&folder)?;
            // The numbers start again when a group is emptied, so a name may come twice.
            let mut kept = DataSet { path: folder.join(&data_set.name), ..data_set.clone() };
            for copy in 2.. {
                if !kept.path.exists() {
                    break;
                }
                kept.path = folder.join(format!("{}.{copy}", data_set.name));
            }
            data_set.rename(&kept)?;
        }
        Ok(leaving.into_iter().map(|data_set| data_set.name).collect())
    }
}
