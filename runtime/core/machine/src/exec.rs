//! The descriptor of one exec, compiled in or loaded at run time: its label table and line table.

use std::borrow::Cow;
use std::cell::{OnceCell, RefCell};
use std::ffi::OsStr;
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::path::Path;
use std::rc::Rc;

use rexx_abi::{EntryPoint, ExecImage, LabelImage, Origin, Site};
use rexx_language::Presets;
use rexx_value::Value;

use crate::Map;
use crate::interpreter::{Script, ScriptCache};

pub(crate) struct Exec {
    pub name: Cow<'static, [u8]>,
    pub path: Cow<'static, [u8]>,
    pub source: Cow<'static, [u8]>,
    pub library: Library,
    pub start: Target,
    pub presets: Presets,
    /// The strings that it has interpreted. They refer to its labels.
    pub scripts: RefCell<ScriptCache>,
    sites: Vec<Site>,
    origins: Vec<Origin>,
    compiled_labels: Vec<LabelImage<'static>>,
    labels: OnceCell<Map<Value, Label>>,
    resumptions: Vec<(u32, EntryPoint)>,
    /// A compiled exec is parsed only if it comes to be traced.
    parsed: OnceCell<Parsed>,
    line_starts: OnceCell<Vec<usize>>,
}

/// Where an exec was found, as PARSE SOURCE tells it.
#[derive(Clone, PartialEq, Eq)]
pub enum Library {
    Unknown,
    DataSet {
        dd: Option<String>,
        name: Option<String>,
    },
    /// A CMS disk, by its letter.
    Disk(char),
}

struct Parsed {
    script: Rc<Script>,
    labels: Map<Value, Label>,
}

/// A place where a routine can start or go on.
#[derive(Clone, Copy)]
pub enum Target {
    Native(EntryPoint),
    /// A label or the start of an exec. Its code, if it has any, runs unless it is being traced.
    Clause {
        clause: u32,
        code: Option<EntryPoint>,
    },
    /// The same for SIGNAL to a label that PROCEDURE follows, which Regina allows.
    Procedure {
        clause: u32,
        code: Option<EntryPoint>,
    },
    /// The interpreter takes over from compiled code, whose active loops have been carried.
    HandOver {
        clause: u32,
        floor: Option<u32>,
    },
}

#[derive(Clone, Copy)]
pub(crate) struct Label {
    pub target: Target,
    /// The PROCEDURE clause after it. Only a call may go there.
    pub procedure: Option<u32>,
}

impl Parsed {
    fn new(script: Rc<Script>) -> Self {
        let program = script.program();
        let labels = program.labels().map(|(name, clause)| {
            let target = Target::Clause { clause: clause as u32, code: None };
            let procedure = program.procedure_after(clause).map(|clause| clause as u32);
            (Value::new(program.literal(name)), Label { target, procedure })
        });
        Self { labels: labels.collect(), script }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Invocation {
    Command,
    Function,
    Subroutine,
}

impl Invocation {
    pub fn name(self) -> &'static str {
        match self {
            Self::Command => "COMMAND",
            Self::Function => "FUNCTION",
            Self::Subroutine => "SUBROUTINE",
        }
    }
}

impl Exec {
    pub fn compiled(image: ExecImage<'static>) -> Self {
        Self {
            name: image.name.into(),
            path: image.path.into(),
            source: image.source.into(),
            start: Target::Clause { clause: 0, code: Some(image.start) },
            presets: Presets::unpack(image.presets),
            sites: image.sites,
            origins: image.origins,
            compiled_labels: image.labels,
            labels: OnceCell::new(),
            library: Library::Unknown,
            scripts: RefCell::default(),
            resumptions: image.resumptions,
            parsed: OnceCell::new(),
            line_starts: OnceCell::new(),
        }
    }

    pub fn interpreted(name: Vec<u8>, path: Vec<u8>, source: Vec<u8>, script: Rc<Script>) -> Self {
        let sites = script.program().clauses.iter().map(|clause| Site {
            line: clause.line,
            start: clause.span.start,
            end: clause.span.end,
        });
        Self {
            name: name.into(),
            path: path.into(),
            source: source.into(),
            start: Target::Clause { clause: 0, code: None },
            presets: script.program().presets(),
            sites: sites.collect(),
            origins: Vec::new(),
            compiled_labels: Vec::new(),
            labels: OnceCell::new(),
            library: Library::Unknown,
            scripts: RefCell::default(),
            resumptions: Vec::new(),
            parsed: Parsed::new(script).into(),
            line_starts: OnceCell::new(),
        }
    }

    pub fn is_compiled(&self) -> bool {
        matches!(self.start, Target::Clause { code: Some(_), .. })
    }

    pub fn script(&self, parse: impl FnOnce(&[u8]) -> Rc<Script>) -> &Script {
        &self.parsed.get_or_init(|| Parsed::new(parse(&self.source))).script
    }

    pub fn label(&self, name: &Value) -> Option<&Label> {
        let index = || {
            let entry = |label: &LabelImage| {
                let target = Target::Clause { clause: label.clause, code: Some(label.target) };
                (Value::new(label.name), Label { target, procedure: label.procedure })
            };
            self.compiled_labels.iter().map(entry).collect()
        };
        self.labels.get_or_init(index).get(name).or_else(|| self.parsed.get()?.labels.get(name))
    }

    /// The code that can take over at a clause when tracing has stopped.
    pub fn resumption(&self, clause: usize) -> Option<EntryPoint> {
        let index = self.resumptions.binary_search_by_key(&clause, |its| its.0 as usize).ok()?;
        Some(self.resumptions[index].1)
    }

    #[inline]
    pub fn site(&self, clause: usize) -> Site {
        self.sites.get(clause).or(self.sites.last()).copied().unwrap_or_default()
    }

    /// The number that a line has in its own file, and that file's name if it is an included one.
    pub fn origin(&self, line: u32) -> (u32, &str) {
        match self.origins.iter().rfind(|origin| origin.line <= line) {
            Some(origin) => (origin.line_in_file + (line - origin.line), &origin.file),
            None => (line, ""),
        }
    }

    /// A program that may have been moved takes its source to lie beside it.
    pub fn full_path(&self) -> Vec<u8> {
        let path = Path::new(OsStr::from_bytes(&self.path));
        let is_moved = self.is_compiled() && path.is_relative();
        let beside = is_moved.then(|| std::env::current_exe().ok()).flatten();
        beside
            .map_or(path.into(), |program| program.with_file_name(path))
            .into_os_string()
            .into_vec()
    }

    pub fn clause_text(&self, clause: usize) -> &[u8] {
        let site = self.site(clause);
        self.source.get(site.start as usize..site.end as usize).unwrap_or_default()
    }

    pub fn line_count(&self) -> usize {
        self.line_starts().len()
    }

    /// `number` counts from 1.
    pub fn line(&self, number: usize) -> &[u8] {
        let rest = &self.source[self.line_starts()[number - 1]..];
        rest.split(|&byte| byte == b'\n').next().unwrap_or_default()
    }

    fn line_starts(&self) -> &[usize] {
        self.line_starts.get_or_init(|| {
            (0..self.source.len()).filter(|&at| at == 0 || self.source[at - 1] == b'\n').collect()
        })
    }
}
