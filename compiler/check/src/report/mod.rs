//! Writes findings, for people and for programs.

mod json;
mod sarif;
mod statistics;
mod text;

use std::io::{self, Write};
use std::path::Path;

use rexx_language::Dialect;

use crate::Finding;
use crate::fix::{Layout, Original};
use crate::lines::{Lines, Position, one_line};
pub use statistics::Statistics;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// Each finding with its source line and a hint.
    Text {
        colour: bool,
    },
    /// One line for each.
    Short,
    Json,
    Sarif,
}

/// The findings of any number of files. The formats that are one document wait for `finish`.
pub struct Report<W> {
    out: W,
    format: Format,
    dialect: Dialect,
    records: Vec<serde_json::Value>,
}

/// A file that has findings.
struct File<'a> {
    path: &'a Path,
    name: String,
    lines: Lines,
    /// For its fixes: the text with its sequence numbers, and the way there.
    shown: Option<(Lines, Layout<'a>)>,
}

/// An edit of a fix, with where it starts and ends in the file itself.
struct Replacement {
    start: Position,
    end: Position,
    text: String,
}

impl File<'_> {
    /// The title of a finding's fix, and its edits.
    fn fix<'f>(&self, finding: &'f Finding) -> Option<(&'f str, Vec<Replacement>)> {
        let (fix, (lines, layout)) = finding.fix.as_ref().zip(self.shown.as_ref())?;
        // A byte order mark has no column.
        let mark = usize::from(lines.text.starts_with('\u{FEFF}'));
        let position = |offset| match lines.position(offset) {
            Position { line: 1, column } => Position { line: 1, column: column - mark },
            other => other,
        };
        let replacements = layout.place(&fix.edits)?.into_iter().map(|edit| Replacement {
            start: position(edit.range.start),
            end: position(edit.range.end),
            text: edit.text,
        });
        Some((&fix.title, replacements.collect()))
    }
}

impl<W: Write> Report<W> {
    pub fn new(out: W, format: Format, dialect: Dialect) -> Self {
        Self { out, format, dialect, records: Vec::new() }
    }

    /// Whether it has a use for the `original` of [`Self::add`].
    pub fn shows_fixes(&self) -> bool {
        matches!(self.format, Format::Json | Format::Sarif)
    }

    pub fn add(
        &mut self,
        (path, text): (&Path, &[u8]),
        original: Option<&Original>,
        findings: &[Finding],
    ) -> io::Result<()> {
        if findings.is_empty() {
            return Ok(());
        }
        let shown = original.map(|original| (Lines::new(original.shown()), original.layout(text)));
        let name = one_line(&path.to_string_lossy());
        let file = File { path, name, lines: Lines::new(text), shown };
        let each = findings.iter();
        match self.format {
            Format::Text { colour } => {
                text::write(&mut self.out, &file, findings, self.dialect, colour)?;
            }
            Format::Short => {
                for finding in each {
                    let (at, _) = file.lines.extent(finding.span);
                    writeln!(
                        self.out,
                        "{}:{}:{}: {}",
                        file.name,
                        at.line,
                        at.column,
                        short(finding)
                    )?;
                }
            }
            Format::Json => self.records.extend(each.map(|finding| json::record(&file, finding))),
            Format::Sarif => self.records.extend(sarif::results(&file, findings)),
        }
        Ok(())
    }

    pub fn finish(mut self) -> io::Result<()> {
        let document = match self.format {
            Format::Text { .. } | Format::Short => return self.out.flush(),
            Format::Json => self.records.into(),
            Format::Sarif => sarif::log(self.records, self.dialect),
        };
        serde_json::to_writer_pretty(&mut self.out, &document)?;
        writeln!(self.out)?;
        self.out.flush()
    }
}

/// `SEVERITY[CODE]: message`
pub(crate) fn short(finding: &Finding) -> String {
    format!("{}[{}]: {}", finding.severity.name(), finding.code, one_line(&finding.message))
}
