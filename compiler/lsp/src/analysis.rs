//! One document, analysed, and the way between the protocol's positions and spans of its exec.

use std::cell::OnceCell;
use std::collections::BTreeSet;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

use rexx_check::fix::{Edit, Layout, Replacement};
use rexx_check::{Exec, Finding, Surroundings};
use rexx_sema::Occurrence;
use rexx_syntax::Spelling;
use rexx_syntax::ast::Span;
use rexx_system::search;
use serde_json::{Value, json};

use crate::Loaded;
use crate::positions::{LineIndex, Position, Range, Unit};

pub struct Analysis {
    /// The exec that the document is, or is included in.
    pub exec: Loaded,
    /// The document's place among the files of that exec.
    pub file: usize,
    pub path: PathBuf,
    occurrences: OnceCell<Vec<Occurrence>>,
    spelling: OnceCell<Spelling>,
    findings: OnceCell<Vec<Finding>>,
    exec_names: OnceCell<BTreeSet<Vec<u8>>>,
}

impl Analysis {
    pub fn new(exec: Loaded, path: &Path) -> Self {
        let file =
            exec.inclusions.files.iter().position(|(known, _)| is_same(known, path)).unwrap_or(0);
        let (occurrences, spelling, findings, exec_names) = Default::default();
        Self { exec, file, path: path.to_owned(), occurrences, spelling, findings, exec_names }
    }

    pub fn with_exec<T>(&self, then: impl FnOnce(Exec) -> T) -> T {
        let Loaded { text, program, dialect, .. } = &self.exec;
        then(Exec {
            text,
            program,
            dialect: *dialect,
            has_exec: &|name| self.find_exec(name).is_some(),
        })
    }

    pub fn find_exec(&self, name: &[u8]) -> Option<PathBuf> {
        search::find_exec(name, &self.exec.folders)
    }

    /// The names of the files in its folders, in upper case.
    pub fn exec_names(&self) -> &BTreeSet<Vec<u8>> {
        self.exec_names.get_or_init(|| {
            let entries =
                self.exec.folders.iter().filter_map(|it| it.read_dir().ok()).flatten().flatten();
            let files = entries.filter(|entry| entry.file_type().is_ok_and(|kind| !kind.is_dir()));
            files
                .filter_map(|entry| Some(entry.path().file_stem()?.as_bytes().to_ascii_uppercase()))
                .collect()
        })
    }

    /// Those of the document, at their places in it.
    pub fn findings(&self) -> &[Finding] {
        self.findings.get_or_init(|| {
            let surroundings = Surroundings {
                execs: Some(self.exec_names()),
                inclusions: Some(&self.exec.inclusions),
            };
            let all =
                self.with_exec(|exec| rexx_check::check(exec, surroundings, &self.exec.selection));
            self.exec.inclusions.split(all).swap_remove(self.file)
        })
    }

    pub fn occurrences(&self) -> &[Occurrence] {
        self.occurrences.get_or_init(|| {
            self.with_exec(|exec| {
                rexx_sema::occurrences(exec.program, exec.text, exec.dialect, exec.has_exec)
            })
        })
    }

    /// The name that an offset of the exec is in, or is just after.
    pub fn occurrence_at(&self, offset: u32) -> Option<&Occurrence> {
        let all = self.occurrences();
        all[..all.partition_point(|it| it.span.start <= offset)]
            .last()
            .filter(|it| offset <= it.span.end)
    }

    pub fn spelling(&self) -> &Spelling {
        self.spelling.get_or_init(|| Spelling::of(&self.exec.text, self.exec.dialect))
    }

    /// The path and the decoded text of one of the exec's files.
    pub fn source(&self, file: usize) -> (&Path, &[u8]) {
        self.exec
            .inclusions
            .files
            .get(file)
            .map_or((&self.path, &self.exec.text), |(path, text)| (path, text))
    }

    /// A part of the exec, as UTF-8.
    pub fn text(&self, span: Span) -> String {
        String::from_utf8_lossy(&self.exec.program.charset.to_text(span.of(&self.exec.text)))
            .into_owned()
    }

    pub fn view<'a>(&'a self, file: usize, shown: &'a str, unit: Unit) -> View<'a> {
        let code = self.source(file).1;
        let layout = Layout::new(shown.as_bytes(), code, self.exec.program.charset);
        View { code, layout, lines: LineIndex::new(shown, unit) }
    }
}

/// One file, as the editor shows it. Its spans are those of its own decoded text.
pub struct View<'a> {
    code: &'a [u8],
    layout: Layout<'a>,
    lines: LineIndex<'a>,
}

impl View<'_> {
    pub fn offset(&self, position: Position) -> usize {
        self.layout.code_offset(self.lines.offset(position))
    }

    pub fn range(&self, span: Span) -> Range {
        let shown = |offset: u32| self.layout.shown_offset(offset as usize);
        self.lines.range(shown(span.start)..shown(span.end))
    }

    /// The part of a span that is on its first line.
    pub fn first_line(&self, span: Span) -> Range {
        let length = memchr::memchr(b'\n', span.of(self.code));
        self.range(Span { end: length.map_or(span.end, |it| span.start + it as u32), ..span })
    }

    /// `None` if a numbered line has no room for them.
    pub fn edits(&self, edits: &[Edit]) -> Option<Value> {
        self.layout.place(edits).map(|placed| self.replacements(placed))
    }

    pub fn replacements(&self, placed: Vec<Replacement>) -> Value {
        let edit =
            |it: Replacement| json!({ "range": self.lines.range(it.range), "newText": it.text });
        placed.into_iter().map(edit).collect()
    }
}

pub fn is_same(one: &Path, other: &Path) -> bool {
    one == other
        || one.canonicalize().is_ok_and(|one| other.canonicalize().is_ok_and(|it| it == one))
}
