//! Files of the runtime's own, whose first line names their format and its version.

use std::fs;
use std::io::ErrorKind;
use std::path::Path;

use crate::error::At;
use crate::{Error, Replacement, Result};

pub struct StoredFormat {
    pub name: &'static str,
    pub version: u32,
}

impl StoredFormat {
    /// What follows the first line, or `None` if there is no such file.
    pub fn load(&self, path: &Path) -> Result<Option<Vec<u8>>> {
        let Self { name, version: known } = self;
        let bytes = match fs::read(path) {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
            bytes => bytes.at(path)?,
        };
        let mut parts = bytes.trim_ascii_start().splitn(2, |&byte| byte == b'\n');
        let heading = String::from_utf8_lossy(parts.next().unwrap_or_default());
        let predicate = match heading.strip_prefix(name).map(|it| it.trim().parse::<u32>()) {
            Some(Ok(version)) if version == *known => {
                return Ok(Some(parts.next().unwrap_or_default().to_vec()));
            }
            Some(Ok(version)) => {
                format!("has format version {version}, but this program knows only {known}")
            }
            _ => format!("does not start with \"{name} {known}\""),
        };
        Err(Error::unusable_file(path, predicate))
    }

    pub fn save(&self, path: &Path, body: &[u8]) -> Result<()> {
        let heading = format!("{} {}\n", self.name, self.version);
        Replacement::whole(path, &[heading.as_bytes(), body].concat())
    }
}
