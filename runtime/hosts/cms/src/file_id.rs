//! `fn ft fm`: the file `fn.ft`, in any case, in the folder of the disk `fm`.

use std::path::PathBuf;
use std::{env, fmt};

use rexx_datasets::{
    Catalogue, DataSet, Wanted, entries_in_any_case, find_in_any_case, name, paths,
};
use rexx_host_common::{Outcome, refuse, upper, words};

use crate::operands::{BAD_CHARACTER, BAD_OPERAND, NO_DISK};

/// CMS cuts each word of a command to this length.
const LONGEST_PART: usize = 8;

/// In upper case. As a pattern, any part may have wild cards.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct FileId {
    pub mode: char,
    pub name: String,
    pub kind: String,
}

pub struct File {
    pub id: FileId,
    pub data: DataSet,
}

/// Disk A is the folder of the data sets. `REXX_DISK_B` and so on name the others.
pub fn disk(mode: char) -> Option<PathBuf> {
    let named = env::var_os(format!("REXX_DISK_{mode}")).filter(|folder| !folder.is_empty());
    named
        .map(paths::from_start)
        .or_else(|| (mode == 'A').then(|| Catalogue::from_environment().folder().into()))
}

fn is_part(part: &str, others: &[u8]) -> bool {
    let is_allowed = |byte: u8| {
        byte.is_ascii_alphanumeric() || b"$#@+-:_".contains(&byte) || others.contains(&byte)
    };
    (1..=LONGEST_PART).contains(&part.len()) && part.bytes().all(is_allowed)
}

impl FileId {
    /// Two or three words. `=` stands for the same part of another file.
    pub fn parse(words: &[String], default_mode: char) -> Outcome<Self> {
        let (name, kind, mode) = match words {
            [name, kind] => (name, kind, default_mode),
            [name, kind, mode] => match mode.as_bytes() {
                [letter @ (b'A'..=b'Z' | b'*' | b'=')] | [letter @ b'A'..=b'Z', b'0'..=b'6'] => {
                    (name, kind, char::from(*letter))
                }
                _ => return refuse(BAD_OPERAND, format_args!("{mode} is not a file mode")),
            },
            _ => return refuse(BAD_OPERAND, "A file needs a name and a type, and may have a mode"),
        };
        let [name, kind] =
            [name, kind].map(|part| String::from_iter(part.chars().take(LONGEST_PART)));
        if let Some(part) = [&name, &kind].into_iter().find(|part| !is_part(part, b"*%=")) {
            return refuse(BAD_CHARACTER, format_args!("{part} is not a valid file name or type"));
        }
        if mode.is_ascii_alphabetic() && disk(mode).is_none() {
            return refuse(
                NO_DISK,
                format_args!("Disk {mode} is not accessed; REXX_DISK_{mode} names its folder"),
            );
        }
        Ok(Self { mode, name, kind })
    }

    pub fn is_exact(&self) -> bool {
        is_part(&self.name, b"") && is_part(&self.kind, b"")
    }

    pub fn fits(&self, pattern: &Self) -> bool {
        name::matches(&pattern.name, &self.name)
            && name::matches(&pattern.kind, &self.kind)
            && [self.mode, '*'].contains(&pattern.mode)
    }

    /// By disk, name and type.
    pub fn find_all(&self) -> Vec<File> {
        let modes = ('A'..='Z').filter(|&mode| [mode, '*'].contains(&self.mode));
        let (mut found, whole) = (Vec::new(), format!("{}.{}", self.name, self.kind));
        let start = whole.split(['*', '%']).next().unwrap_or_default();
        for (mode, folder) in modes.filter_map(|mode| Some((mode, disk(mode)?))) {
            let paths: Vec<_> = match self.is_exact() {
                true => find_in_any_case(&folder, &whole).into_iter().collect(),
                false => {
                    entries_in_any_case(&folder, &[Wanted::StartingWith(start)]).unwrap_or_default()
                }
            };
            found.extend(paths.into_iter().filter_map(|path| {
                let (name, kind) = (path.file_stem()?.to_str()?, path.extension()?.to_str()?);
                let id =
                    Self { mode, name: name.to_ascii_uppercase(), kind: kind.to_ascii_uppercase() };
                (id.is_exact() && id.fits(self) && path.is_file())
                    .then(|| File { id, data: DataSet::at(path) })
            }));
        }
        found.sort_by(|a, b| (&a.id, &a.data.path).cmp(&(&b.id, &b.data.path)));
        found.dedup_by(|a, b| a.id == b.id);
        found
    }

    pub fn find(&self) -> Option<File> {
        self.find_all().into_iter().next()
    }

    /// The file, or where it would go: a new one's name is in lower case.
    pub fn place(&self) -> Outcome<File> {
        let Some(folder) = disk(self.mode).filter(|_| self.is_exact()) else {
            return refuse(BAD_CHARACTER, format_args!("{self} does not name one file"));
        };
        let path = folder.join(format!("{}.{}", self.name, self.kind).to_ascii_lowercase());
        Ok(self.find().unwrap_or_else(|| File { id: self.clone(), data: DataSet::at(path) }))
    }

    /// With each `=` filled from `model`.
    pub fn after(&self, model: &Self) -> Self {
        Self {
            mode: if self.mode == '=' { model.mode } else { self.mode },
            name: self.name.replace('=', &model.name),
            kind: self.kind.replace('=', &model.kind),
        }
    }
}

impl fmt::Display for FileId {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} {} {}", self.name, self.kind, self.mode)
    }
}

/// The file for a stream's name, if that is a file identifier.
pub fn stream_path(name: &[u8]) -> Option<PathBuf> {
    let words: Vec<_> = words(name).map(upper).collect();
    // Only a command cuts a long word. A stream's name with one is a path.
    let id = FileId::parse(&words, '*')
        .ok()
        .filter(|id| id.is_exact() && words.iter().all(|word| word.len() <= LONGEST_PART))?;
    let mode = if id.mode == '*' { 'A' } else { id.mode };
    Some(id.find().or_else(|| FileId { mode, ..id }.place().ok())?.data.path)
}
