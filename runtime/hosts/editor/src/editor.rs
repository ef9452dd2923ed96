//! The state of an edit session, and the changes that every command is made of.

use std::cell::RefCell;
use std::ops::{Range, RangeInclusive};

use rexx_language::Charset;

use crate::Profile;
use crate::commands::{Definitions, Level, Searches};
use crate::labels::Labels;
use crate::lines::{Flag, Line, Lines};
use crate::numbering::Numbering;
use crate::screen::Window;
use crate::text::{self, trimmed};

/// In assembler source, the next column is for continuations.
const ASSEMBLER_BOUND: usize = 71;

/// The shape of the records.
#[derive(Clone, Copy)]
pub struct Format {
    pub is_fixed: bool,
    /// Without a record descriptor word.
    pub width: usize,
    /// A line may outgrow the width, as in any Linux file.
    pub is_elastic: bool,
}

impl Format {
    /// PRESERVE and SAVE_LENGTH give 6 where records cannot vary in length.
    pub(crate) fn rc_of_lengths(self) -> i32 {
        if self.is_fixed && !self.is_elastic { 6 } else { 0 }
    }
}

/// What a macro may ask about the data.
#[derive(Clone, Default)]
pub struct Identity {
    pub data_set: String,
    /// Empty for a sequential data set.
    pub member: String,
    pub volume: String,
    /// Where the data was read, unless it is new.
    pub source: Option<Provenance>,
    pub recfm: String,
    pub block_size: usize,
    pub version: usize,
    pub level: usize,
    /// Whether a macro has chosen the level, which otherwise rises with each session.
    pub is_level_set: bool,
    pub is_view: bool,
}

#[derive(Clone, Default)]
pub struct Provenance {
    pub data_set: String,
    pub volume: String,
    /// Its place in the concatenation, from 1.
    pub place: usize,
}

/// What a user would have typed beside the lines before running a macro.
#[derive(Clone, Default)]
pub struct Marks {
    /// A line command, which may be empty to mean whichever the macro expects, and its lines.
    pub range: Option<(String, RangeInclusive<usize>)>,
    /// The line that an A command is on.
    pub destination: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    Ended,
    Cancelled,
}

/// A line as it is to be saved.
pub struct Record<'a> {
    pub text: &'a [u8],
    /// Which of the first records it was, from 0.
    pub origin: Option<usize>,
    pub is_rewritten: bool,
}

impl<'a> Record<'a> {
    pub fn new(text: &'a [u8]) -> Self {
        Self { text, origin: None, is_rewritten: true }
    }
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Cursor {
    pub line: usize,
    /// From 1. At 0 it is before the data.
    pub column: usize,
    /// If it follows a changed string, the offset at which that starts.
    pub changed_from: Option<usize>,
    /// Until then it is on the command line, and counts as on the first line that is shown.
    pub is_placed: bool,
}

pub struct Editor {
    pub identity: Identity,
    pub profile: Profile,
    pub marks: Marks,
    /// How a macro has ended the session.
    pub ending: Option<Ending>,
    /// Whether a macro has asked for the member's statistics to be kept.
    pub wants_statistics: bool,
    /// Since it was last saved.
    pub(crate) is_changed: bool,
    pub(crate) charset: Charset,
    pub(crate) format: Format,
    pub(crate) lines: Lines,
    pub(crate) numbering: Numbering,
    /// What NUMBER OFF has named for the next NUMBER ON.
    pub(crate) next_numbering: Numbering,
    pub(crate) displays_numbers: bool,
    pub(crate) is_assembler: bool,
    pub(crate) recovery_macro: Option<String>,
    /// What USER_STATE has saved beyond the text that it gives.
    pub(crate) states: RefCell<Vec<(Profile, Searches)>>,
    pub(crate) labels: Labels,
    pub(crate) cursor: Cursor,
    pub(crate) window: Window,
    pub(crate) searches: Searches,
    pub(crate) definitions: Definitions,
    /// One for each macro that is running.
    pub(crate) levels: Vec<Level>,
    /// How many lines the last TFLOW took, and how many it made.
    pub(crate) flow_counts: [usize; 2],
}

impl Editor {
    pub fn new(
        records: Vec<Vec<u8>>,
        format: Format,
        identity: Identity,
        mut profile: Profile,
        charset: Charset,
    ) -> Self {
        let line =
            |(text, origin): (Vec<u8>, u32)| Line { text: text.into(), origin, ..Line::default() };
        let lines = Lines::new(records.into_iter().zip(1..).map(line));
        let first = lines.count().min(1);
        // A plain file without small letters is no sign that its owner wants none.
        if first > 0 && (profile.has_caps() || !format.is_elastic) {
            profile.set_caps(!lines.iter().any(|it| it.text.iter().any(u8::is_ascii_lowercase)));
        }
        let has_cards = format.is_fixed && format.width == 80 && !format.is_elastic;
        Self {
            is_assembler: has_cards && identity.data_set.ends_with(".ASM"),
            identity,
            profile,
            marks: Marks::default(),
            ending: None,
            wants_statistics: false,
            is_changed: false,
            charset,
            format,
            numbering: Numbering::found_in(&lines, format),
            next_numbering: Numbering::default(),
            displays_numbers: false,
            recovery_macro: None,
            states: RefCell::default(),
            lines,
            labels: Labels::default(),
            cursor: Cursor { line: first, ..Cursor::default() },
            window: Window::default(),
            searches: Searches::default(),
            definitions: Definitions::default(),
            levels: Vec::new(),
            flow_counts: [0; 2],
        }
    }

    pub fn is_changed(&self) -> bool {
        self.is_changed
    }

    pub fn line_count(&self) -> usize {
        self.lines.count()
    }

    pub fn records(&self) -> impl Iterator<Item = Record<'_>> {
        self.lines.iter().map(|line| Record {
            text: &line.text,
            origin: (line.origin as usize).checked_sub(1),
            is_rewritten: line.flags.has(Flag::Rewritten),
        })
    }

    pub fn move_cursor(&mut self, line: usize, column: usize) {
        let line = line.min(self.line_count());
        self.cursor = Cursor { line, column, changed_from: None, is_placed: true };
    }

    pub(crate) fn all(&self) -> RangeInclusive<usize> {
        1..=self.line_count()
    }

    /// The columns of a record that are not sequence numbers. They may have no end.
    #[inline]
    pub(crate) fn field(&self) -> Range<usize> {
        let Range { start, end } = self.numbering.field(self.format);
        start..if self.format.is_elastic && end == self.format.width { usize::MAX } else { end }
    }

    pub(crate) fn data_width(&self) -> usize {
        self.numbering.field(self.format).len()
    }

    /// The highest column that data can be in.
    pub(crate) fn limit(&self) -> usize {
        if self.field().end == usize::MAX { usize::MAX } else { self.data_width() }
    }

    /// As offsets in the data.
    pub(crate) fn bounds(&self) -> Range<usize> {
        match self.profile.bounds {
            Some((left, right)) if right < self.data_width() => left - 1..right,
            Some((left, _)) if left <= self.data_width() => left - 1..self.limit(),
            None if self.is_assembler => 0..self.limit().min(ASSEMBLER_BOUND),
            _ => 0..self.limit(),
        }
    }

    #[inline]
    pub(crate) fn data(&self, number: usize) -> &[u8] {
        // A file may have a line that is too long for its format, and that is not cut.
        let field = self.numbering.field(self.format);
        let end = if field.end == self.format.width { usize::MAX } else { field.end };
        text::columns(&self.lines[number].text, field.start..end)
    }

    pub(crate) fn is_excluded(&self, number: usize) -> bool {
        self.lines[number].flags.has(Flag::Excluded)
    }

    pub(crate) fn flag(&mut self, number: usize, flag: Flag, on: bool) {
        self.lines[number].flags.set(flag, on);
    }

    /// Returns whether all of the data fitted.
    pub(crate) fn replace(&mut self, number: usize, data: &[u8], how: Flag) -> bool {
        let data = trimmed(data);
        let room = self.limit().max(self.data(number).len());
        let (old, field) = (&self.lines[number].text, self.numbering.field(self.format));
        let mut text = text::padded(text::columns(old, 0..field.start), field.start);
        text.extend_from_slice(text::columns(data, 0..room));
        if field.end < self.format.width && old.len() > field.end {
            text::pad(&mut text, field.end);
            text.extend_from_slice(&old[field.end..]);
        }
        if self.profile.preserves_length() {
            text::pad(&mut text, old.len());
        }
        self.set_record(number, text, how);
        data.len() <= room
    }

    pub(crate) fn set_record(&mut self, number: usize, text: Vec<u8>, how: Flag) {
        let line = &mut self.lines[number];
        if *line.text != *text {
            line.text = text.into();
            line.flags.set(Flag::Rewritten, true);
        }
        line.flags.set(how, true);
        self.is_changed = true;
    }

    /// Returns whether all of the data fitted.
    pub(crate) fn insert_after(&mut self, number: usize, data: &[u8], how: Flag) -> bool {
        self.lines.insert_after(number, Line::default());
        let moved = |line| if line > number { line + 1 } else { line };
        self.labels.follow(|line| Some(moved(line)));
        self.cursor.line = moved(self.cursor.line).max(1);
        self.window.top = moved(self.window.top);
        self.replace(number + 1, data, how)
    }

    /// The cursor of a deleted line goes before the next one, so that a search misses nothing.
    pub(crate) fn delete(&mut self, number: usize) {
        if let Some(mut notes) = self.lines.remove(number).notes {
            self.lines[number - 1].notes_mut().append(&mut notes.0);
        }
        let moved = |line| if line > number { line - 1 } else { line };
        self.labels.follow(|line| (line != number).then(|| moved(line)));
        self.window.top = moved(self.window.top).min(self.line_count());
        if self.cursor.line == number {
            let is_last = number > self.line_count();
            self.move_cursor(number, if is_last { self.data_width() } else { 0 });
        } else {
            self.cursor.line = moved(self.cursor.line);
        }
        self.is_changed = true;
    }

    /// Deletes those of the lines that are `chosen`, and counts them.
    pub(crate) fn delete_where(
        &mut self,
        lines: RangeInclusive<usize>,
        is_chosen: impl Fn(&Line) -> bool,
    ) -> usize {
        let mut deleted = 0;
        for number in lines {
            if is_chosen(&self.lines[number - deleted]) {
                self.delete(number - deleted);
                deleted += 1;
            }
        }
        deleted
    }
}
