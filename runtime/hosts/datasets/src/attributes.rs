//! RECFM, LRECL and the rest, and the file that remembers them.
//!
//! The file's first line gives its version. Each other line is a key, a blank and a value.

use std::collections::BTreeMap;
use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::{Error, Result, StoredFormat};

const FORMAT: StoredFormat = StoredFormat { name: "rexx-attributes", version: 1 };
const LONGEST_BLOCK: usize = 32760;

/// By the keywords of ALLOCATE, in upper case. Those that do not shape records are only kept.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Attributes(BTreeMap<String, String>);

impl Attributes {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn get(&self, key: &str) -> Option<&str> {
        self.0.get(key).map(String::as_str)
    }

    /// Returns whether the value is one that the key can have.
    #[must_use]
    pub fn set(&mut self, key: &str, value: &str) -> bool {
        let mut value = value.trim().to_ascii_uppercase();
        let is_valid = match key {
            "RECFM" => {
                let letters = value.replace([' ', ','], "");
                value = "FVUTBSAM".chars().filter(|&letter| letters.contains(letter)).collect();
                value.len() == letters.len() && value.matches(['F', 'V', 'U']).count() == 1
            }
            "LRECL" if value == "X" => true,
            "LRECL" | "BLKSIZE" => value.parse().is_ok_and(|size: usize| size <= LONGEST_BLOCK + 8),
            "DIR" => value.parse::<u32>().is_ok(),
            "DSORG" => matches!(&value[..], "PS" | "PSU" | "PO" | "POU"),
            "FILEDATA" => matches!(&value[..], "TEXT" | "BINARY"),
            "BDW" => value == "NO",
            _ => !value.contains(['\n', '\r']),
        };
        if is_valid {
            self.0.insert(key.to_owned(), value);
        }
        is_valid
    }

    pub fn remove(&mut self, key: &str) {
        self.0.remove(key);
    }

    /// These, and those of `base` that these lack.
    pub fn over(&self, mut base: Self) -> Self {
        base.0.extend(self.0.clone());
        base
    }

    /// For a new data set: `REXX_FILEDATA` holds if there is a RECFM and no FILEDATA.
    pub(crate) fn with_site_default(&self) -> Result<Self> {
        const VARIABLE: &str = "REXX_FILEDATA";
        let (mut attributes, setting) =
            (self.clone(), std::env::var_os(VARIABLE).unwrap_or_default());
        let applies = self.get("RECFM").is_some() && self.get("FILEDATA").is_none();
        if applies && !setting.is_empty() && !attributes.set("FILEDATA", &setting.to_string_lossy())
        {
            return Err(Error::unusable(VARIABLE, "must be TEXT or BINARY"));
        }
        Ok(attributes)
    }

    /// For the same records in binary form.
    pub fn as_binary(&self) -> Self {
        let mut binary = if self.is_fixed() { self.clone() } else { self.without_blocks() };
        binary.0.insert("FILEDATA".to_owned(), "BINARY".to_owned());
        binary
    }

    /// `BDW NO` says that records which look like blocks of records are records all the same.
    pub(crate) fn without_blocks(&self) -> Self {
        let mut attributes = self.clone();
        attributes.0.insert("BDW".to_owned(), "NO".to_owned());
        attributes
    }

    /// Only those that shape records.
    pub fn of_records(&self) -> Self {
        let mut kept = self.clone();
        kept.0.retain(|key, _| {
            matches!(&key[..], "RECFM" | "LRECL" | "BLKSIZE" | "FILEDATA" | "BDW")
        });
        kept
    }

    /// A number, unless it is 0, which leaves the choice to the system.
    pub fn number(&self, key: &str) -> Option<usize> {
        self.get(key)?.parse().ok().filter(|&number| number > 0)
    }

    pub fn is_binary(&self) -> bool {
        self.get("FILEDATA") == Some("BINARY")
    }

    pub fn asks_for_library(&self) -> bool {
        match self.get("DSORG") {
            Some(organisation) => organisation.starts_with("PO"),
            None => {
                let kind = self.get("DSNTYPE").unwrap_or_default();
                self.number("DIR").is_some() || kind.starts_with("LIB") || kind == "PDS"
            }
        }
    }

    pub fn recfm(&self) -> &str {
        self.get("RECFM").unwrap_or(if self.is_binary() { "FB" } else { "VB" })
    }

    pub fn is_fixed(&self) -> bool {
        self.recfm().starts_with('F')
    }

    pub fn is_spanned(&self) -> bool {
        self.recfm().starts_with('V') && self.recfm().contains('S')
    }

    pub fn lrecl(&self) -> usize {
        self.number("LRECL").unwrap_or_else(|| match self.recfm() {
            "F" => self.number("BLKSIZE").unwrap_or(80),
            _ if self.is_fixed() => 80,
            recfm if recfm.starts_with('U') => 0,
            _ => LONGEST_BLOCK - 4,
        })
    }

    pub fn blksize(&self) -> usize {
        const HALF_TRACK: usize = 27998;
        let lrecl = self.lrecl();
        self.number("BLKSIZE").unwrap_or(match (self.is_fixed(), self.recfm().contains('B')) {
            (true, true) => (HALF_TRACK / lrecl).max(1) * lrecl,
            (true, false) => lrecl,
            (false, true) => HALF_TRACK.max(lrecl + 4),
            (false, false) if lrecl > 0 => lrecl + 4,
            (false, false) => LONGEST_BLOCK,
        })
    }

    pub(crate) fn load(path: &Path) -> Result<Option<Self>> {
        let Some(text) = FORMAT.load(path)? else { return Ok(None) };
        let text = String::from_utf8_lossy(&text);
        let lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
        let mut attributes = Self::default();
        for line in lines {
            let (key, value) = line.split_once(' ').unwrap_or((line, ""));
            let key = key.to_ascii_uppercase();
            if !key.bytes().all(|byte| byte.is_ascii_alphabetic()) || !attributes.set(&key, value) {
                let predicate = format!("has the invalid line \"{line}\"");
                return Err(Error::unusable_file(path, predicate));
            }
        }
        Ok(Some(attributes))
    }

    pub(crate) fn save(&self, path: &Path) -> Result<()> {
        let mut text = String::new();
        for (key, value) in &self.0 {
            text += format!("{key} {value}").trim_end();
            text.push('\n');
        }
        FORMAT.save(path, text.as_bytes())
    }
}
