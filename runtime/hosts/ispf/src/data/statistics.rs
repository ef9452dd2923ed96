//! The statistics of a member. Until some are stored, they come from its file.

use std::path::Path;

use rexx_builtins::calendar::Date;
use rexx_datasets::{At, Error, Result, STATISTICS_FORMAT as FORMAT, statistics_of};
use rexx_editor::text::integer;
use rexx_host_common::site::{self, Moment};

use super::File;
use crate::Context;
use crate::failure::{ServiceResult, invalid};

/// They are the keywords of LMMSTATS.
const KEYS: [&str; 9] = [
    "VERSION", "MODLEVEL", "CREATED", "MODDATE", "MODTIME", "CURSIZE", "INITSIZE", "MODRECS",
    "USER",
];

/// A value for each key, in its standard form.
#[derive(Clone)]
pub struct Statistics([String; KEYS.len()]);

pub fn standard_date(date: Date) -> String {
    format!("{:04}/{:02}/{:02}", date.year, date.month, date.day)
}

fn standard_form(key: &str, value: &str) -> Option<String> {
    let numbers = |separator| {
        value.split(separator).map(|it| integer(it.as_bytes())).collect::<Option<Vec<_>>>()
    };
    match key {
        "USER" => (value.len() <= 8 && !value.contains(char::is_control)).then(|| value.to_owned()),
        "CREATED" | "MODDATE" => {
            let [year @ 0..10_000, month @ 1..13, day @ 1..32] = numbers('/')?[..] else {
                return None;
            };
            let century = if year >= 100 {
                0
            } else if year < 65 {
                2000
            } else {
                1900
            };
            Date::new(century + year, month, day).map(standard_date)
        }
        "MODTIME" => match [&numbers(':')?[..], &[0]].concat()[..] {
            [hours @ 0..24, minutes @ 0..60, seconds @ 0..60, ..] => {
                Some(format!("{hours:02}:{minutes:02}:{seconds:02}"))
            }
            _ => None,
        },
        "VERSION" | "MODLEVEL" => integer(value.as_bytes())
            .filter(|it| (0..100).contains(it))
            .map(|it| format!("{it:02}")),
        _ => integer(value.as_bytes()).filter(|&it| it >= 0).map(|it| it.to_string()),
    }
}

impl Statistics {
    pub fn new(created: Moment, changed: Moment, lines: usize) -> Self {
        let (created, date) = (standard_date(created.date), standard_date(changed.date));
        let lines = lines.to_string();
        let values = [
            "01",
            "00",
            &created,
            &date,
            &changed.time(":"),
            &lines,
            &lines,
            "0",
            &site::user_id(),
        ];
        Self(values.map(str::to_owned))
    }

    pub fn stored(member: &Path) -> Result<Option<Self>> {
        let path = statistics_of(member);
        let Some(text) = FORMAT.load(&path)? else { return Ok(None) };
        let mut statistics = Self::new(Moment::now(), Moment::now(), 0);
        for line in String::from_utf8_lossy(&text).lines() {
            let (key, value) = line.split_once(' ').unwrap_or((line, ""));
            let damaged =
                |_| Error::unusable_file(&path, format!("has the invalid line \"{line}\""));
            statistics.set(key, value).map_err(damaged)?;
        }
        Ok(Some(statistics))
    }

    pub fn store(&self, member: &Path) -> Result<()> {
        let lines = KEYS.iter().zip(&self.0).map(|(key, value)| format!("{key} {value}\n"));
        FORMAT.save(&statistics_of(member), String::from_iter(lines).as_bytes())
    }

    pub fn forget(member: &Path) -> Result<()> {
        let path = statistics_of(member);
        if path.exists() { std::fs::remove_file(&path).at(&path) } else { Ok(()) }
    }

    pub fn values(&self) -> &[String; KEYS.len()] {
        &self.0
    }

    pub fn version_and_level(&self) -> [usize; 2] {
        [&self.0[0], &self.0[1]].map(|digits| digits.parse().unwrap_or(0))
    }

    pub fn set(&mut self, key: &str, value: &str) -> ServiceResult<()> {
        let index = KEYS.iter().position(|known| *known == key);
        let found = index.zip(standard_form(key, value.trim()));
        let (index, value) =
            found.ok_or_else(|| invalid(format_args!("{key} cannot be \"{value}\"")))?;
        self.0[index] = value;
        Ok(())
    }

    /// The variables that LMMFIND and LMMLIST set.
    pub fn variables(&self) -> [(&'static str, &str); 17] {
        let [version, level, created, changed, time, current, initial, modified, user] = &self.0;
        [
            ("ZLVERS", version),
            ("ZLMOD", level),
            ("ZLC4DATE", created),
            ("ZLCDATE", &created[2..]),
            ("ZLM4DATE", changed),
            ("ZLMDATE", &changed[2..]),
            ("ZLMTIME", &time[..5]),
            ("ZLMSEC", &time[6..]),
            ("ZLCNORC", current),
            ("ZLINORC", initial),
            ("ZLMNORC", modified),
            ("ZLCNORCE", current),
            ("ZLINORCE", initial),
            ("ZLMNORCE", modified),
            ("ZLUSER", user),
            ("ZLUSER8", user),
            ("ZSCLM", "N"),
        ]
    }
}

impl Context<'_> {
    pub fn statistics(&mut self, member: &File) -> ServiceResult<Statistics> {
        if let Some(stored) = Statistics::stored(&member.path)? {
            return Ok(stored);
        }
        let facts = member.path.metadata().at(&member.path)?;
        let changed = facts.modified().at(&member.path)?;
        let created = facts.created().unwrap_or(changed).min(changed);
        Ok(Statistics::new(Moment::of(created), Moment::of(changed), self.read(member)?.len()))
    }

    /// Those that a dialog has put in variables, for a member with so many lines.
    pub fn given_statistics(&mut self, lines: usize) -> ServiceResult<Statistics> {
        let mut statistics = Statistics::new(Moment::now(), Moment::now(), lines);
        let names = [
            "ZLVERS", "ZLMOD", "ZLCDATE", "ZLMDATE", "ZLMTIME", "ZLCNORC", "ZLINORC", "ZLMNORC",
            "ZLUSER",
        ];
        let longer = [("CREATED", "ZLC4DATE"), ("MODDATE", "ZLM4DATE"), ("USER", "ZLUSER8")];
        for (key, name) in longer.into_iter().chain(KEYS.into_iter().zip(names)) {
            let mut value = rexx_host_common::upper(&self.get(name.as_bytes())?.text());
            if key == "MODTIME" && value.len() == "hh:mm".len() {
                value += &format!(":0{}", rexx_host_common::upper(&self.get(b"ZLMSEC")?.text()));
            }
            if !value.is_empty() {
                statistics.set(key, &value)?;
            }
        }
        Ok(statistics)
    }
}
