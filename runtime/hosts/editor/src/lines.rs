//! The lines of a file, numbered from 1.

use std::collections::VecDeque;
use std::ops::{Index, IndexMut};

#[derive(Default)]
pub struct Line {
    /// The whole record, sequence numbers and all.
    pub text: Box<[u8]>,
    /// Those that follow it.
    pub notes: Option<Box<Notes>>,
    /// Which record of the file it was, from 1, or 0 for a new line.
    pub origin: u32,
    pub flags: Flags,
}

/// Lines that are shown and never saved.
#[derive(Default)]
pub struct Notes(pub VecDeque<Note>);

pub struct Note {
    pub kind: NoteKind,
    pub text: Vec<u8>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum NoteKind {
    Information,
    Message,
    Note,
}

#[derive(Clone, Copy)]
pub enum Flag {
    Excluded,
    /// `==CHG>`, which RESET removes.
    MarkedChanged,
    /// `==ERR>`, likewise.
    MarkedInError,
    /// The text is no longer what the file had.
    Rewritten,
    // The rest are the line's history, for LINE_STATUS.
    Moved,
    Copied,
    Inserted,
    Typed,
    Changed,
    ColumnShifted,
    DataShifted,
    Flowed,
    Renumbered,
}

#[derive(Clone, Copy, Default)]
pub struct Flags(u16);

impl Flags {
    #[inline]
    pub fn has(self, flag: Flag) -> bool {
        self.0 >> flag as u16 & 1 != 0
    }

    #[inline]
    pub fn set(&mut self, flag: Flag, on: bool) {
        self.0 = self.0 & !(1 << flag as u16) | u16::from(on) << flag as u16;
    }
}

/// A gap buffer whose gap is where the ends of a ring meet. An insertion or a deletion costs its
/// distance from the one before, and the top of the file is next to the bottom.
pub struct Lines {
    ring: VecDeque<Line>,
    /// Where line 1 is in the ring.
    first: usize,
    /// Line 0, which has only notes.
    top: Line,
}

impl Lines {
    pub fn new(lines: impl Iterator<Item = Line>) -> Self {
        Self { ring: lines.collect(), first: 0, top: Line::default() }
    }

    #[inline]
    pub fn count(&self) -> usize {
        self.ring.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = &Line> {
        self.ring.range(self.first..).chain(self.ring.range(..self.first))
    }

    pub fn insert_after(&mut self, number: usize, line: Line) {
        self.ring.rotate_left(self.place(number));
        self.first = self.count() - number;
        self.ring.push_back(line);
    }

    pub fn remove(&mut self, number: usize) -> Line {
        self.ring.rotate_left(self.place(number - 1));
        let line = self.ring.pop_front().unwrap_or_default();
        self.first = if number == 1 { 0 } else { self.count() - (number - 1) };
        line
    }

    /// Where the line is that has `before` lines before it.
    #[inline]
    fn place(&self, before: usize) -> usize {
        let place = self.first + before;
        place.checked_sub(self.count()).unwrap_or(place)
    }
}

impl Index<usize> for Lines {
    type Output = Line;

    #[inline]
    fn index(&self, number: usize) -> &Line {
        number.checked_sub(1).map_or(&self.top, |before| &self.ring[self.place(before)])
    }
}

impl IndexMut<usize> for Lines {
    #[inline]
    fn index_mut(&mut self, number: usize) -> &mut Line {
        let Some(before) = number.checked_sub(1) else { return &mut self.top };
        let place = self.place(before);
        &mut self.ring[place]
    }
}

impl Line {
    pub fn notes_mut(&mut self) -> &mut VecDeque<Note> {
        &mut self.notes.get_or_insert_default().0
    }

    pub fn notes(&self) -> impl Iterator<Item = &Note> {
        self.notes.iter().flat_map(|notes| &notes.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_behaves_like_a_plain_list() {
        let (mut lines, mut model) = (Lines::new(std::iter::empty()), Vec::new());
        let mut random = 1_usize;
        for origin in 1..3000 {
            random = (random * 1103 + 12345) % 65_537;
            if random % 2 == 0 || model.is_empty() {
                let after = random / 2 % (model.len() + 1);
                lines.insert_after(after, Line { origin, ..Line::default() });
                model.insert(after, origin);
            } else {
                let before = random / 2 % model.len();
                assert_eq!(lines.remove(before + 1).origin, model.remove(before));
            }
            assert!(lines.iter().map(|line| line.origin).eq(model.iter().copied()));
            assert!((1..=lines.count()).map(|at| lines[at].origin).eq(model.iter().copied()));
        }
    }
}
