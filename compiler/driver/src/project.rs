//! The project file: the nearest `rexx-aot.toml` at or above a source's folder.

use std::collections::HashMap;
use std::fmt::Display;
use std::fs;
use std::path::{Component, Path, PathBuf};
use std::rc::Rc;

use clap::ValueEnum;
use glob::{MatchOptions, Pattern};
use rexx_check::{Rule, Selection};
use rexx_language::{CodePage, Dialect};
use rexx_syntax::Encoding;
use serde::Deserialize;
use toml::{Spanned, Value};

use crate::cli::{CharsetName, Reading, Rules, Warnings};
use crate::failure::{Failure, Result};
use crate::include::line_number;

const FILE_NAME: &str = "rexx-aot.toml";

/// Without a file, it has no settings. Its paths start from the working folder.
#[derive(Default)]
pub struct Project {
    pub file: Option<PathBuf>,
    /// The folder of the file, with its links resolved.
    root: PathBuf,
    dialect: Option<Dialect>,
    charset: Option<CharsetName>,
    codepage: Option<CodePage>,
    encoding: Option<Encoding>,
    libraries: Vec<PathBuf>,
    includes: Vec<PathBuf>,
    saa: bool,
    pub lint: Option<bool>,
    allow: Vec<&'static Rule>,
    exclude: Vec<Exclusion>,
    pub baseline: Option<PathBuf>,
}

struct Exclusion {
    pattern: Pattern,
    /// It has a slash before its end, so it is a path from the root, and not a name at any depth.
    is_anchored: bool,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Keys {
    dialect: Option<Spanned<String>>,
    charset: Option<Spanned<String>>,
    /// These two may be numbers.
    codepage: Option<Spanned<Value>>,
    encoding: Option<Spanned<Value>>,
    libraries: Vec<PathBuf>,
    includes: Vec<PathBuf>,
    check: CheckKeys,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct CheckKeys {
    saa: bool,
    lint: Option<bool>,
    allow: Vec<Spanned<String>>,
    exclude: Vec<Spanned<String>>,
    baseline: Option<PathBuf>,
}

/// Reads each project file once.
#[derive(Default)]
pub struct Projects {
    by_folder: HashMap<PathBuf, Rc<Project>>,
}

impl Projects {
    /// The project of a source, or of the sources in a folder.
    pub fn around(&mut self, path: &Path) -> Result<Rc<Project>> {
        let folder = if path.is_dir() { path } else { path.parent().unwrap_or(path) };
        if let Some(known) = self.by_folder.get(folder) {
            return Ok(known.clone());
        }
        let resolved = resolved(folder);
        let project = match resolved.ancestors().find(|root| root.join(FILE_NAME).is_file()) {
            None => Rc::default(),
            Some(root) if let Some(known) = self.by_folder.get(root) => known.clone(),
            Some(root) => {
                let project = Rc::new(Project::read(root)?);
                self.by_folder.insert(root.to_owned(), project.clone());
                project
            }
        };
        self.by_folder.insert(folder.to_owned(), project.clone());
        Ok(project)
    }
}

impl Project {
    pub fn around(path: &Path) -> Result<Rc<Self>> {
        Projects::default().around(path)
    }

    fn read(root: &Path) -> Result<Self> {
        let folder = relative(root, &resolved(Path::new("")));
        let file = folder.join(FILE_NAME);
        let bytes = fs::read(&file)
            .map_err(|error| Failure::cannot(format_args!("read {}", file.display()), &error))?;
        let fault = |at: usize, problem: &dyn Display| {
            Failure::Call(format!("{}:{}: {problem}", file.display(), line_number(&bytes, at)))
        };
        let text = str::from_utf8(&bytes)
            .map_err(|error| fault(error.valid_up_to(), &"this is not UTF-8"))?;
        let Keys { dialect, charset, codepage, encoding, libraries, includes, check } =
            toml::from_str(text).map_err(|error| {
                fault(
                    error.span().unwrap_or_default().start,
                    &error.message().replace("unknown field", "unknown key"),
                )
            })?;
        let spelled = |value: Spanned<Value>| {
            let text = value.get_ref().as_str().unwrap_or(&text[value.span()]).to_owned();
            Spanned::new(value.span(), text)
        };
        let placed = |path: PathBuf| folder.join(path);
        let project = Self {
            root: root.to_owned(),
            dialect: dialect.map(|it| setting(&it, &fault, named_dialect)).transpose()?,
            charset: charset.as_ref().map(|it| setting(it, &fault, named_charset)).transpose()?,
            codepage: codepage.map(|it| setting(&spelled(it), &fault, str::parse)).transpose()?,
            encoding: encoding.map(|it| setting(&spelled(it), &fault, str::parse)).transpose()?,
            libraries: libraries.into_iter().map(placed).collect(),
            includes: includes.into_iter().map(placed).collect(),
            saa: check.saa,
            lint: check.lint,
            allow: check
                .allow
                .iter()
                .map(|it| setting(it, &fault, Rule::matching))
                .collect::<Result<Vec<_>>>()?
                .concat(),
            exclude: check
                .exclude
                .iter()
                .map(|it| setting(it, &fault, Exclusion::new))
                .collect::<Result<_>>()?,
            baseline: check.baseline.map(placed),
            file: Some(file.clone()),
        };
        match charset
            .filter(|_| project.charset == Some(CharsetName::Native) && project.codepage.is_some())
        {
            Some(charset) => Err(fault(
                charset.span().start,
                &"a codepage is for EBCDIC, so it cannot go with this",
            )),
            None => Ok(project),
        }
    }

    /// The options win, and their folders are searched first.
    pub fn reading(&self, options: &Reading) -> Reading {
        let is_native = options.charset == Some(CharsetName::Native);
        let named_dialect = options.named_dialect.or(self.dialect);
        // In Regina, a file's bytes are its literals.
        let usual_encoding = (named_dialect == Some(Dialect::Regina)).then_some(Encoding::Bytes);
        Reading {
            named_dialect,
            dialect: named_dialect.unwrap_or_default(),
            charset: options.charset.or(self.charset),
            codepage: options.codepage.or(self.codepage.filter(|_| !is_native)),
            encoding: options.encoding.or(self.encoding).or(usual_encoding),
            libraries: [&options.libraries[..], &self.libraries].concat(),
            includes: [&options.includes[..], &self.includes].concat(),
        }
    }

    /// `selected` takes the place of all that the file says about rules.
    pub fn selection(&self, options: &Warnings, selected: &[Rules]) -> Selection {
        let rules =
            |words: &[Rules]| Vec::from_iter(words.iter().flat_map(|it| it.0.iter().copied()));
        let own = if selected.is_empty() { &self.allow[..] } else { &[] };
        Selection {
            saa: options.saa || self.saa,
            lint: options.lint || self.lint == Some(true),
            no_source: false,
            selected: rules(selected),
            allowed: [&rules(&options.allow)[..], own].concat(),
        }
    }

    pub fn excludes(&self, path: &Path) -> bool {
        if self.exclude.is_empty() {
            return false;
        }
        let options = MatchOptions { require_literal_separator: true, ..MatchOptions::new() };
        let path = resolved_but_name(path);
        let parts = path.strip_prefix(&self.root).into_iter().flat_map(Path::ancestors);
        parts.filter_map(|part| Some((part, Path::new(part.file_name()?)))).any(|(part, name)| {
            let subject = |it: &Exclusion| if it.is_anchored { part } else { name };
            self.exclude.iter().any(|it| it.pattern.matches_path_with(subject(it), options))
        })
    }

    pub fn root(&self) -> Option<&Path> {
        self.file.as_ref().map(|_| self.root.as_path())
    }
}

impl Exclusion {
    fn new(text: &str) -> std::result::Result<Self, glob::PatternError> {
        let text = text.trim_end_matches('/');
        let pattern = Pattern::new(text.trim_start_matches("./").trim_start_matches('/'))?;
        Ok(Self { pattern, is_anchored: text.contains('/') })
    }
}

fn setting<T, E: Display>(
    value: &Spanned<String>,
    fault: &impl Fn(usize, &dyn Display) -> Failure,
    read: impl Fn(&str) -> std::result::Result<T, E>,
) -> Result<T> {
    let text = value.get_ref();
    read(text).map_err(|problem| fault(value.span().start, &format_args!("{text:?}: {problem}")))
}

fn named_dialect(name: &str) -> std::result::Result<Dialect, String> {
    let known = Dialect::ALL.into_iter().find(|it| name.eq_ignore_ascii_case(it.rules().name));
    known.ok_or_else(|| {
        format!("the dialects are {}", Dialect::ALL.map(|it| it.rules().name).join(", "))
    })
}

fn named_charset(name: &str) -> std::result::Result<CharsetName, &'static str> {
    CharsetName::from_str(name, true).map_err(|_| "the character sets are native and ebcdic")
}

/// Absolute, and without links as far as it exists.
pub fn resolved(path: &Path) -> PathBuf {
    let path = if path.as_os_str().is_empty() { Path::new(".") } else { path };
    path.canonicalize().unwrap_or_else(|_| match path.file_name() {
        Some(_) => resolved_but_name(path),
        None => path.to_owned(),
    })
}

/// A link to a file has its own place in a project.
pub fn resolved_but_name(path: &Path) -> PathBuf {
    match (path.parent(), path.file_name()) {
        (Some(folder), Some(name)) => resolved(folder).join(name),
        _ => resolved(path),
    }
}

/// The way from `base` to `path`, which are both resolved.
pub fn relative(path: &Path, base: &Path) -> PathBuf {
    let shared =
        path.components().zip(base.components()).take_while(|(one, other)| one == other).count();
    let up = base.components().skip(shared).map(|_| Component::ParentDir);
    up.chain(path.components().skip(shared)).collect()
}
