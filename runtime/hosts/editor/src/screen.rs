//! What a screen would show.

use crate::Editor;
use crate::lines::NoteKind;

/// The room for data on ISPF's screen in batch, which is 32 by 80.
pub(crate) const ROWS: usize = 28;
pub(crate) const COLUMNS: usize = 72;

#[derive(Clone, Copy, Default)]
pub(crate) struct Window {
    /// The first line that is shown. Line 0 is the one that says "Top of Data".
    pub top: usize,
    /// How many columns are off to the left.
    pub left: usize,
}

pub enum Row<'a> {
    Data(&'a [u8]),
    /// A line that is not saved, with the number of the line above it, and its flag.
    Note(usize, &'static str, &'a [u8]),
}

impl Editor {
    /// The whole file, without its excluded lines.
    pub fn rows(&self) -> impl Iterator<Item = Row<'_>> {
        let shows_notes = self.profile.is_on("NOTES");
        (0..=self.line_count()).flat_map(move |number| {
            let line = &self.lines[number];
            let data = (number > 0 && !self.is_excluded(number)).then_some(Row::Data(&line.text));
            let notes = line.notes().filter_map(move |note| {
                let flag = match note.kind {
                    NoteKind::Information => "======",
                    NoteKind::Message => "==MSG>",
                    NoteKind::Note if shows_notes => "=NOTE=",
                    NoteKind::Note => return None,
                };
                Some(Row::Note(number, flag, &note.text))
            });
            data.into_iter().chain(notes)
        })
    }

    /// Scrolls, if it must, so that the line is shown.
    pub(crate) fn bring_into_view(&mut self, line: usize) {
        if !(self.window.top..self.window.top + ROWS).contains(&line) {
            self.window.top = line.saturating_sub(1);
        }
    }
}
