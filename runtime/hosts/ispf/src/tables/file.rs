//! A table in a file, in the format that docs/ispf.md describes.

use std::path::Path;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use rexx_datasets::{Error, Result, StoredFormat};
use rexx_host_common::site::{self, Moment};
use rexx_host_common::{escape, unescape, whole};
use rexx_language::Charset;
use rexx_value::Value;

use super::{Row, Table};
use crate::request::list;

const FORMAT: StoredFormat = StoredFormat { name: "rexx-ispf-table", version: 1 };

pub struct History {
    /// In seconds since 1970.
    pub created: usize,
    pub updated: usize,
    /// How many rows it had when it was first closed.
    pub first_rows: usize,
    /// How many times it has been opened and saved since.
    pub updates: usize,
    pub rows_updated: usize,
    pub user: String,
    /// Whether it has ever been read from a file.
    pub is_stored: bool,
}

pub fn now() -> usize {
    SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_secs() as usize
}

pub fn moment(seconds: usize) -> Moment {
    Moment::of(UNIX_EPOCH + Duration::from_secs(seconds.min(u32::MAX as usize) as u64))
}

impl History {
    pub fn new() -> Self {
        let (created, user) = (now(), site::user_id());
        Self {
            created,
            updated: created,
            first_rows: 0,
            updates: 0,
            rows_updated: 0,
            user,
            is_stored: false,
        }
    }

    fn parse(text: &[u8]) -> Option<Self> {
        let mut words = list(text).into_iter();
        let [created, updated, first_rows, updates, rows_updated] =
            [(); 5].map(|()| whole(words.next()?.as_bytes()).filter(|&it| it < usize::MAX / 2));
        Some(Self {
            created: created?,
            updated: updated?,
            first_rows: first_rows?,
            updates: updates?,
            rows_updated: rows_updated?,
            user: words.next().unwrap_or_default(),
            is_stored: true,
        })
    }
}

impl Table {
    pub fn save(&self, path: &Path, charset: Charset) -> Result<()> {
        let History { created, updated, first_rows, updates, rows_updated, user, .. } =
            &self.history;
        let (keys, names) = self.columns.split_at(self.keys);
        let heading = [
            format!("KEYS {}", keys.join(" ")),
            format!("NAMES {}", names.join(" ")),
            format!("SORT {}", self.sort_fields()),
            format!("HISTORY {created} {updated} {first_rows} {updates} {rows_updated} {user}"),
        ];
        let mut text =
            String::from_iter(heading.map(|line| line.trim_end().to_owned() + "\n")).into_bytes();
        for row in self.rows() {
            text.extend(b"ROW");
            let named = row.extensions.iter().map(|(name, value)| (Some(name), value));
            for (name, value) in row.values.iter().map(|value| (None, value)).chain(named) {
                text.push(b'\t');
                text.extend(name.iter().flat_map(|name| name.bytes().chain(*b"=")));
                text.extend(escape(&charset.to_text(&value.text()), |_| false));
            }
            text.push(b'\n');
        }
        FORMAT.save(path, &text)
    }

    pub fn load(path: &Path, charset: Charset) -> Result<Option<Self>> {
        let Some(text) = FORMAT.load(path)? else { return Ok(None) };
        let mut number = 1;
        let lines = text.split(|&byte| byte == b'\n').inspect(|_| number += 1);
        let table =
            Self::parse(lines.map(|line| line.strip_suffix(b"\r").unwrap_or(line)), charset);
        table
            .map(Some)
            .ok_or_else(|| Error::unusable_file(path, format!("is damaged at line {number}")))
    }

    fn parse<'a>(mut lines: impl Iterator<Item = &'a [u8]>, charset: Charset) -> Option<Self> {
        let mut next = |key: &[u8]| lines.next()?.strip_prefix(key);
        let mut table = Self::new(list(next(b"KEYS")?), list(next(b"NAMES")?));
        table.set_sort(&list(next(b"SORT")?)).ok()?;
        table.history = History::parse(next(b"HISTORY")?)?;
        let value = |field: &[u8]| Some(Value::new(&charset.from_text(&unescape(field)?)));
        let extension = |field: &[u8]| {
            let (name, rest) = field.split_at(field.iter().position(|&byte| byte == b'=')?);
            Some((String::from_utf8(name.to_vec()).ok()?, value(&rest[1..])?))
        };
        for line in lines.filter(|line| !line.is_empty()) {
            let mut fields = line.split(|&byte| byte == b'\t');
            fields.next().filter(|&first| first == b"ROW")?;
            let values =
                table.columns.iter().map(|_| value(fields.next()?)).collect::<Option<_>>()?;
            let row = Row { values, extensions: fields.map(extension).collect::<Option<_>>()? };
            if table.position_of_keys(&row.values).is_some() {
                return None;
            }
            table.insert(table.count(), row);
        }
        Some(table)
    }
}
