//! SysFileTree: a walk of folders, depth first and in the order of names.

use std::fs::Metadata;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use glob::{MatchOptions, Pattern};
use rexx_builtins::Call;
use rexx_builtins::calendar::{self, MONTHS, WEEKDAYS};
use rexx_host_common::{native, site};
use rexx_language::Result;
use rexx_machine::{Flow, Machine};
use rexx_value::Value;
use rustix::fs::{Access, FileType, access};

use crate::{RexxUtil, files, stems};

struct Search {
    pattern: Pattern,
    /// The letters of the third argument, in upper case.
    options: Vec<u8>,
    /// A `+` or a `-` for each of the attributes archive, directory, hidden, read-only and system.
    attributes: Vec<u8>,
}

pub fn file_tree(_: &RexxUtil, machine: &mut Machine, call: &Call) -> Flow<Value> {
    let (stem, wanted) = (stems::stem(machine, call, 1)?, native::text(machine, call.value(0)));
    let (folder, name) = match wanted.iter().rposition(|&byte| byte == b'/') {
        Some(slash) => wanted.split_at(slash + 1),
        None => (&b"."[..], &wanted[..]),
    };
    let (options, attributes) = (call.text(2).to_ascii_uppercase(), call.text(3).to_vec());
    let search = Search { pattern: pattern(name), options, attributes };
    let mut lines = Vec::new();
    let walked = rexx_system::path(folder).canonicalize().map(|it| lines = search.walk(&it));
    let lines =
        lines.iter().map(|line| native::string(machine, line)).collect::<Result<Vec<_>>>()?;
    machine.set_lines(&stem, lines)?;
    Ok(files::code(walked))
}

fn pattern(name: &[u8]) -> Pattern {
    let mut name = Vec::from_iter(String::from_utf8_lossy(name).chars());
    // Several stars in a row mean no more than one.
    name.dedup_by(|next, last| *next == '*' && *last == '*');
    let name = if name.is_empty() { "*".to_owned() } else { String::from_iter(name) };
    let literal = |_| Pattern::new(&name.replace('[', "[[]"));
    Pattern::new(&name).or_else(literal).unwrap_or_default()
}

/// What is in a folder, the first name last.
fn contents(folder: &Path) -> Vec<PathBuf> {
    let entries = folder.read_dir().into_iter().flatten().flatten();
    let mut paths = Vec::from_iter(entries.map(|entry| entry.path()));
    paths.sort_by(|a, b| b.as_os_str().cmp(a.as_os_str()));
    paths
}

impl Search {
    fn has(&self, option: u8) -> bool {
        self.options.contains(&option)
    }

    fn walk(&self, top: &Path) -> Vec<Vec<u8>> {
        let matching = MatchOptions { case_sensitive: !self.has(b'I'), ..MatchOptions::new() };
        let wants_both = self.has(b'B') || self.has(b'D') == self.has(b'F');
        let (mut pending, mut lines) = (contents(top), Vec::new());
        while let Some(path) = pending.pop() {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            let matches = self.pattern.matches_with(&name, matching);
            let Some(Ok(file)) = (matches || self.has(b'S')).then(|| path.symlink_metadata())
            else {
                continue;
            };
            let is_of_kind = wants_both || file.is_dir() == self.has(b'D');
            if matches && is_of_kind && self.has_attributes(&path, &file) {
                lines.push([self.facts(&file).as_bytes(), path.as_os_str().as_bytes()].concat());
            }
            if file.is_dir() && self.has(b'S') {
                pending.extend(contents(&path));
            }
        }
        lines
    }

    /// Regina's readings of them: several links, executable, unreadable, unwritable, a low owner.
    fn has_attributes(&self, path: &Path, file: &Metadata) -> bool {
        let has = |index| match index {
            0 => file.nlink() > 1,
            1 => access(path, Access::EXEC_OK).is_ok(),
            2 => access(path, Access::READ_OK).is_err(),
            3 => access(path, Access::WRITE_OK).is_err(),
            _ => file.uid() < 10,
        };
        let mut wanted = self.attributes.iter().take(5).enumerate();
        wanted.all(|(index, &sign)| !matches!(sign, b'+' | b'-') || has(index) == (sign == b'+'))
    }

    /// What stands before the name: the time, the size and the mode.
    fn facts(&self, file: &Metadata) -> String {
        if self.has(b'O') {
            return String::new();
        }
        let width = if self.has(b'H') { 16 } else { 10 };
        let kind = match FileType::from_raw_mode(file.mode()) {
            FileType::Directory => 'd',
            FileType::Symlink => 'l',
            FileType::Fifo => 'p',
            FileType::Socket => 's',
            FileType::CharacterDevice => 'c',
            FileType::BlockDevice => 'b',
            _ => '-',
        };
        let letter = |(at, letter)| if file.mode() & (0o400_u32 >> at) == 0 { '-' } else { letter };
        let rights = String::from_iter("rwxrwxrwx".char_indices().map(letter));
        let time = self.time(file.mtime()).unwrap_or_default();
        format!("{time} {:width$} {kind}{rights} ", file.len())
    }

    fn time(&self, seconds: i64) -> Option<String> {
        let stamp = files::timestamp(seconds)?;
        if self.has(b'L') {
            return Some(stamp);
        }
        if self.has(b'T') {
            return Some(stamp.get(..16)?.replace(['-', ' ', ':'], "/"));
        }
        let (date, time) = calendar::local(seconds)?;
        let (weekday, month) =
            (WEEKDAYS[date.base() as usize % 7], MONTHS[date.month as usize - 1]);
        let time = site::clock(time as u64, ":");
        Some(format!("{weekday:.3} {month:.3} {:2} {time} {}", date.day, date.year))
    }
}
