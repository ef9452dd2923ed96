//! SysIni, and its files: `[APPLICATION]` lines, each with its `KEY=value` lines after it.
//!
//! A file of ours starts with [`HEADING`] and its version, and has `%XX` for any byte that would be
//! misread. A file without that line is some other program's. It keeps its form and its comments,
//! unless it is given a value that needs escapes.

use std::fs::{self, File};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use rexx_builtins::Call;
use rexx_datasets::Replacement;
use rexx_host_common::{escape, native, unescape};
use rexx_language::Result;
use rexx_machine::{Flow, Machine, Output};
use rexx_value::Value;
use rustix::fs::{FlockOperation, flock};

use crate::{RexxUtil, stems};

const HEADING: &str = "; rexx-aot SysIni ";
const VERSION: &str = "1";
const ALL: &[u8] = b"ALL:";
const DELETE: &[u8] = b"DELETE:";

struct Line {
    /// The application that it names or belongs to. It is empty before the first.
    application: Vec<u8>,
    kind: LineKind,
    /// As the file had it.
    original: Option<Vec<u8>>,
}

enum LineKind {
    Application,
    Key { name: Vec<u8>, value: Vec<u8> },
    Other,
}

struct Profile {
    lines: Vec<Line>,
    /// It has the heading.
    is_ours: bool,
    heeds_case: bool,
}

impl Profile {
    fn load(path: &Path, heeds_case: bool) -> Result<Self, String> {
        let text = match fs::read(path) {
            Err(error) if error.kind() == ErrorKind::NotFound => Vec::new(),
            text => text.map_err(|error| rexx_system::reason(&error))?,
        };
        if text.contains(&0) {
            return Err("it is not a text file".to_owned());
        }
        let mut lines = native::lines(&text).peekable();
        let heading = lines.next_if(|first| first.starts_with(HEADING.as_bytes()));
        let version = heading.map(|it| String::from_utf8_lossy(it[HEADING.len()..].trim_ascii()));
        if let Some(other) = version.filter(|version| version != VERSION) {
            return Err(format!(
                "it has format version {other}, but this program knows only {VERSION}"
            ));
        }
        let is_ours = heading.is_some() || text.is_empty();
        let field = |text: &[u8]| {
            is_ours
                .then(|| unescape(text.trim_ascii()))
                .flatten()
                .unwrap_or(text.trim_ascii().to_vec())
        };
        let mut application = Vec::new();
        let parse = |line: &[u8]| {
            let kind = match (line.trim_ascii(), memchr::memchr(b'=', line)) {
                ([b'[', name @ .., b']'], _) => {
                    application = field(name);
                    LineKind::Application
                }
                ([b';' | b'#', ..], _) | (_, None) => LineKind::Other,
                (_, Some(at)) => {
                    LineKind::Key { name: field(&line[..at]), value: field(&line[at + 1..]) }
                }
            };
            Line { application: application.clone(), kind, original: Some(line.to_vec()) }
        };
        Ok(Self { lines: lines.map(parse).collect(), is_ours, heeds_case })
    }

    fn save(&self, path: &Path) -> Result<(), String> {
        let is_plain = |line: &Line| line.original.is_some() || line.text(true) == line.text(false);
        let escapes = self.is_ours || !self.lines.iter().all(is_plain);
        let mut text =
            if escapes { format!("{HEADING}{VERSION}\n").into_bytes() } else { Vec::new() };
        for line in &self.lines {
            let original = line.original.clone().filter(|_| escapes == self.is_ours);
            text.extend(original.unwrap_or_else(|| line.text(escapes)));
            text.push(b'\n');
        }
        Replacement::whole(path, &text).map_err(|error| error.to_string())
    }

    fn is_same(&self, one: &[u8], other: &[u8]) -> bool {
        if self.heeds_case { one == other } else { one.eq_ignore_ascii_case(other) }
    }

    /// Each key of an application, with its value and the index of its line.
    fn keys(&self, application: &[u8]) -> impl Iterator<Item = (&[u8], &[u8], usize)> {
        self.lines.iter().enumerate().filter_map(move |(index, line)| match &line.kind {
            LineKind::Key { name, value } if self.is_same(&line.application, application) => {
                Some((&name[..], &value[..], index))
            }
            _ => None,
        })
    }

    fn find(&self, application: &[u8], key: &[u8]) -> Option<(&[u8], usize)> {
        let found = self.keys(application).find(|(name, ..)| self.is_same(name, key));
        found.map(|(_, value, index)| (value, index))
    }

    fn set(&mut self, application: &[u8], key: &[u8], value: Vec<u8>) {
        let line = |kind| Line { application: application.to_vec(), kind, original: None };
        let new = line(LineKind::Key { name: key.to_vec(), value });
        let is_its = |line: &Line| {
            !matches!(line.kind, LineKind::Other) && self.is_same(&line.application, application)
        };
        match (self.find(application, key), self.lines.iter().rposition(is_its)) {
            (Some((_, index)), _) => self.lines[index] = new,
            (_, Some(last)) => self.lines.insert(last + 1, new),
            _ => self.lines.extend([line(LineKind::Application), new]),
        }
    }

    /// Without a key, it removes the whole application.
    fn remove(&mut self, application: &[u8], key: Option<&[u8]>) {
        let is_unwanted = |line: &Line| {
            self.is_same(&line.application, application)
                && key.is_none_or(|key| matches!(&line.kind, LineKind::Key { name, .. } if self.is_same(name, key)))
        };
        let mut unwanted = Vec::from_iter(self.lines.iter().map(is_unwanted)).into_iter();
        self.lines.retain(|_| unwanted.next() == Some(false));
    }
}

impl Line {
    fn text(&self, escapes: bool) -> Vec<u8> {
        let field = |text: &[u8], special: &[u8]| {
            let is_padded = text.trim_ascii() != text;
            let is_special = |byte| special.contains(&byte) || is_padded && byte == b' ';
            if escapes { escape(text, is_special) } else { text.to_vec() }
        };
        match &self.kind {
            LineKind::Application => [b"[", &field(&self.application, b"")[..], b"]"].concat(),
            LineKind::Key { name, value } => [field(name, b"=[;#"), field(value, b"")].join(&b'='),
            LineKind::Other => self.original.clone().unwrap_or_default(),
        }
    }
}

/// The profiles USER and SYSTEM are in the user's folder for settings. BOTH reads them in turn.
fn files(machine: &Machine, name: &Value) -> Vec<PathBuf> {
    let under = |variable, folder| Some(Path::new(&std::env::var_os(variable)?).join(folder));
    let folders = [under("XDG_CONFIG_HOME", "rexx-aot"), under("HOME", ".config/rexx-aot")];
    let folder = folders.into_iter().flatten().find(|folder| folder.is_absolute());
    let own = |names: &[&str]| {
        let folder = folder.iter().filter(|folder| fs::create_dir_all(folder).is_ok());
        folder.flat_map(|folder| names.iter().map(|name| folder.join(name))).collect()
    };
    match &name.text().to_ascii_uppercase()[..] {
        b"" | b"USER" => own(&["user.ini"]),
        b"SYSTEM" => own(&["system.ini"]),
        b"BOTH" => own(&["user.ini", "system.ini"]),
        _ => vec![native::path(machine, name)],
    }
}

/// What a call asks for.
enum Action {
    /// The keys of an application, or else the applications, go to the stem in this argument.
    List {
        stem: usize,
        application: Option<Vec<u8>>,
    },
    Get {
        application: Vec<u8>,
        key: Vec<u8>,
    },
    Set {
        application: Vec<u8>,
        key: Vec<u8>,
        value: Vec<u8>,
    },
    Remove {
        application: Vec<u8>,
        key: Option<Vec<u8>>,
    },
}

impl Action {
    fn of(machine: &Machine, call: &Call, heeds_case: bool) -> Option<Self> {
        let [application, key] = [1, 2].map(|index| {
            let name = native::text(machine, call.value(index));
            if heeds_case { name } else { name.to_ascii_uppercase() }
        });
        let value = call.optional(3).map(|value| native::text(machine, value));
        Some(match (&application[..], &key[..], value) {
            (_, ALL, Some(_)) => Self::List { stem: 3, application: Some(application) },
            (ALL, [_, ..], None) => Self::List { stem: 2, application: None },
            (ALL, ..) | (_, ALL, _) | (_, [], Some(_)) => return None,
            (_, [] | DELETE, None) => Self::Remove { application, key: None },
            (.., Some(value)) if value.eq_ignore_ascii_case(DELETE) => {
                Self::Remove { application, key: Some(key) }
            }
            (.., Some(value)) => Self::Set { application, key, value },
            (.., None) => Self::Get { application, key },
        })
    }

    /// Gives the value or the names that the file has.
    fn apply(&self, path: &Path, heeds_case: bool) -> Result<Vec<Vec<u8>>, String> {
        // The file itself is replaced, so its folder is what two writers can both lock.
        let folder =
            path.parent().filter(|it| !it.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let writes = matches!(self, Self::Set { .. } | Self::Remove { .. });
        let lock = writes.then(|| File::open(folder).ok()).flatten();
        let _ = lock.as_ref().map(|it| flock(it, FlockOperation::LockExclusive));
        let mut profile = Profile::load(path, heeds_case)?;
        let before = profile.lines.len();
        match self {
            Self::List { application: Some(application), .. } => {
                return Ok(profile.keys(application).map(|(name, ..)| name.to_vec()).collect());
            }
            Self::List { .. } => {
                let headings =
                    profile.lines.into_iter().filter(|it| matches!(it.kind, LineKind::Application));
                return Ok(headings.map(|line| line.application).collect());
            }
            Self::Get { application, key } => {
                return Ok(Vec::from_iter(profile.find(application, key).map(|it| it.0.to_vec())));
            }
            Self::Set { application, key, value } => profile.set(application, key, value.clone()),
            Self::Remove { application, key } => profile.remove(application, key.as_deref()),
        }
        if matches!(self, Self::Set { .. }) || profile.lines.len() != before {
            profile.save(path)?;
        }
        Ok(Vec::new())
    }
}

pub fn ini(_: &RexxUtil, machine: &mut Machine, call: &Call) -> Flow<Value> {
    let failed = || Ok("ERROR:".into());
    if call.value(1).is_empty() {
        return Err(call.invalid(21, 1, "the name of an application").into());
    }
    let heeds_case = call.option(4, "IS")? == Some(b'S');
    let Some(action) = Action::of(machine, call, heeds_case) else { return failed() };
    let (mut files, mut found) = (files(machine, call.value(0)), Vec::new());
    if files.is_empty() {
        return failed();
    } else if matches!(action, Action::Set { .. } | Action::Remove { .. }) {
        files.truncate(1);
    }
    for path in files {
        match action.apply(&path, heeds_case) {
            Ok(texts) => found.extend(texts),
            Err(why) => {
                let message = format!("SysIni cannot use {}: {why}", path.display());
                machine.show(Output::Message, &machine.charset().from_text(message.as_bytes()))?;
                return failed();
            }
        }
    }
    let found = found.iter().map(|it| native::string(machine, it)).collect::<Result<Vec<_>>>()?;
    match action {
        Action::Get { .. } => return found.into_iter().next().map_or_else(failed, Ok),
        Action::List { stem, .. } => {
            let stem = stems::stem(machine, call, stem)?;
            machine.set_lines(&stem, found)?;
        }
        Action::Set { .. } | Action::Remove { .. } => {}
    }
    Ok(Value::EMPTY)
}
