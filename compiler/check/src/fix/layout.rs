//! Aligns decoded text, line by line, with the text that an editor shows.
//!
//! Decoding keeps each line and, but for a number before it, each column. It drops the byte order
//! mark, carriage returns, sequence numbers and a `#!` line, and may change a character's spelling.

use std::ops::Range;

use rexx_language::{Charset, Dialect};
use rexx_syntax::Spelling;

use super::Edit;

const RECORD: usize = 80;
const NUMBER: usize = 8;
const MARK: &[u8] = "\u{FEFF}".as_bytes();

pub struct Layout<'a> {
    shown: &'a [u8],
    code: &'a [u8],
    charset: Charset,
    /// Without their line ends.
    shown_lines: Vec<Range<usize>>,
    code_lines: Vec<Range<usize>>,
    /// Columns 73 to 80 hold sequence numbers.
    is_numbered: bool,
    /// Each line must have 80 characters.
    pub(super) has_records: bool,
}

/// An edit of the text that is shown.
#[derive(Debug, PartialEq)]
pub struct Replacement {
    pub range: Range<usize>,
    pub text: String,
}

impl<'a> Layout<'a> {
    pub fn new(shown: &'a [u8], code: &'a [u8], charset: Charset) -> Self {
        let line_end = if memchr::memchr(b'\n', shown).is_some() { b'\n' } else { b'\r' };
        let mut shown_lines = lines(shown, line_end);
        for line in &mut shown_lines {
            line.end -= shown[line.clone()].iter().rev().take_while(|&&byte| byte == b'\r').count();
        }
        shown_lines[0].start = if shown.starts_with(MARK) { MARK.len() } else { 0 };
        let code_lines = lines(code, b'\n');
        let (is_numbered, has_records) = (false, false);
        let mut layout =
            Self { shown, code, charset, shown_lines, code_lines, is_numbered, has_records };
        let first = usize::from(layout.shown_line(0).starts_with(b"#!"));
        layout.is_numbered = first < layout.code_lines.len() && {
            let line = layout.shown_line(first);
            is_number(&line[offset_of(line, RECORD - NUMBER)..])
                && layout.width(layout.code_line(first)) <= RECORD - NUMBER
        };
        layout
    }

    /// Where an offset of the decoded text is shown.
    pub fn shown_offset(&self, offset: usize) -> usize {
        let line = line_of(&self.code_lines, offset);
        let column =
            self.width(&self.code[self.code_lines[line].start..offset.min(self.code.len())]);
        let body = self.body(line);
        body.start + offset_of(&self.shown[body], column)
    }

    pub fn code_offset(&self, offset: usize) -> usize {
        let line = line_of(&self.shown_lines, offset).min(self.code_lines.len() - 1);
        let (body, code) = (self.body(line), self.code_line(line));
        let column = starts(&self.shown[body.start..offset.clamp(body.start, body.end)]).count();
        let within = if self.charset.is_native() { offset_of(code, column) } else { column };
        self.code_lines[line].start + within.min(code.len())
    }

    pub(super) fn line(&self, offset: u32) -> usize {
        line_of(&self.code_lines, offset as usize)
    }

    /// The edits, in order, with those that keep each sequence number in its columns. `None` if they
    /// overlap, or a line has no room.
    pub fn place<'e>(&self, edits: impl IntoIterator<Item = &'e Edit>) -> Option<Vec<Replacement>> {
        let (new_lines, mut edits): (Vec<&Edit>, Vec<&Edit>) =
            edits.into_iter().partition(|edit| edit.text.ends_with('\n'));
        edits.sort_by_key(|edit| (edit.span.start, edit.span.end));
        let first_line = |edit: &&Edit| self.first_line(edit.text.trim_end());
        let mut placed: Vec<Replacement> =
            new_lines.iter().map(first_line).collect::<Option<_>>()?;
        for edits in
            edits.chunk_by(|one, next| self.line(one.span.start) == self.line(next.span.start))
        {
            placed.extend(self.place_in_line(self.line(edits[0].span.start), edits)?);
        }
        placed.is_sorted_by(|one, next| one.range.end <= next.range.start).then_some(placed)
    }

    fn place_in_line(&self, line: usize, edits: &[&Edit]) -> Option<Vec<Replacement>> {
        let (body, code) = (self.body(line), &self.code_lines[line]);
        if !self.is_aligned(line) || edits.iter().any(|edit| edit.span.end as usize > code.end) {
            return None;
        }
        let shown = |at: u32| self.shown_offset(at as usize);
        let replacement = |edit: &&Edit| Replacement {
            range: shown(edit.span.start)..shown(edit.span.end),
            text: edit.text.clone(),
        };
        let mut placed: Vec<Replacement> = edits.iter().map(replacement).collect();
        let width = |range: Range<usize>| starts(&self.shown[range]).count() as isize;
        let growth = |it: &Replacement| it.text.chars().count() as isize - width(it.range.clone());
        let mut grown: isize = placed.iter().map(growth).sum();

        let edited_to = placed.iter().map(|it| it.range.end).max()?;
        let used_to = edited_to.max(body.start + self.shown[body.clone()].trim_ascii_end().len());
        let (used, whole) = (width(body.start..used_to), width(self.shown_lines[line].clone()));
        let limit = match self.is_numbered {
            true if whole <= RECORD as isize => Some((RECORD - NUMBER) as isize),
            _ => self.has_records.then_some(RECORD as isize),
        };
        let mut excess = limit.map_or(0, |limit| used + grown - limit);
        for gap in self.gaps(line).into_iter().filter(|gap| gap.start >= edited_to) {
            let taken = excess.clamp(0, gap.len() as isize - 1);
            placed.extend((taken > 0).then(|| blanks(gap.end, -taken)));
            (excess, grown) = (excess - taken, grown - taken);
        }
        if excess > 0 {
            return None;
        }
        // A line that is padded to its full width stays so.
        let padded = width(body.clone());
        if Some(padded) == limit || whole == RECORD as isize && used < padded {
            let change = (-grown).max(used - padded);
            placed.extend((change != 0).then(|| blanks(body.end, change)));
        } else if let Some(over) = limit.map(|limit| padded + grown - limit).filter(|&it| it > 0) {
            placed.push(blanks(body.end, -over));
        }
        Some(placed)
    }

    /// The blanks before the comment that ends a line, and those before its `*/`.
    fn gaps(&self, line: usize) -> Vec<Range<usize>> {
        let code = self.code_line(line).trim_ascii_end();
        if !(self.is_numbered || self.has_records) || !code.ends_with(b"*/") {
            return Vec::new();
        }
        let comments = Spelling::of(code, Dialect::Tso).comments;
        let last = comments.last().filter(|comment| comment.end as usize == code.len());
        let gap_before = |at: usize| {
            let end = self.shown_offset(self.code_lines[line].start + at);
            end - code[..at].iter().rev().take_while(|&&byte| byte == b' ').count()..end
        };
        let ends = last.map(|comment| [comment.start as usize, code.len() - 2]);
        ends.into_iter().flatten().map(gap_before).filter(|gap| gap.len() > 1).collect()
    }

    /// A new first line, in the form of the old one. Its number is half of that one's.
    fn first_line(&self, code: &str) -> Option<Replacement> {
        let (old, body) = (self.shown_lines[0].clone(), self.body(0));
        let half = |range: Range<usize>| {
            let number: u32 = str::from_utf8(&self.shown[range]).ok()?.parse().ok()?;
            Some(format!("{:0NUMBER$}", number / 2))
        };
        let mut text = match () {
            _ if !self.is_aligned(0) => return None,
            _ if self.is_numbered => {
                format!("{code:0$}{1}", RECORD - NUMBER, half(body.end..old.end)?)
            }
            _ if body.start > old.start => half(old.start..body.start)? + code,
            _ => code.to_owned(),
        };
        if self.has_records {
            text = format!("{text:RECORD$}");
        }
        let line_end =
            self.shown_lines.get(1).map_or(&b"\n"[..], |next| &self.shown[old.end..next.start]);
        text += str::from_utf8(line_end).ok()?;
        Some(Replacement { range: old.start..old.start, text })
    }

    /// The part of a shown line that is not its number.
    fn body(&self, line: usize) -> Range<usize> {
        let Some(mut body) = self.shown_lines.get(line).cloned() else {
            return self.shown.len()..self.shown.len();
        };
        let (shown, code) = (&self.shown[body.clone()], self.code_line(line));
        if self.is_numbered && offset_of(shown, RECORD) == shown.len() {
            body.end = body.start + offset_of(shown, RECORD - NUMBER);
        } else if shown.get(..NUMBER).is_some_and(|it| is_number(it) && !code.starts_with(it)) {
            body.start += NUMBER;
        }
        body
    }

    /// Whether the decoded line is the shown one. It is not if a directive has been replaced.
    fn is_aligned(&self, line: usize) -> bool {
        let columns = |text: &[u8]| {
            let end = text.iter().rposition(|byte| !matches!(byte, b' ' | b'\t' | 0 | 0x1A));
            let text = &text[..end.map_or(0, |last| last + 1)];
            Vec::from_iter(starts(text).map(|at| Some(text[at]).filter(u8::is_ascii_alphanumeric)))
        };
        columns(&self.shown[self.body(line)])
            == columns(&self.charset.to_text(self.code_line(line)))
    }

    fn shown_line(&self, line: usize) -> &'a [u8] {
        self.shown_lines.get(line).map_or(&[], |line| &self.shown[line.clone()])
    }

    fn code_line(&self, line: usize) -> &'a [u8] {
        &self.code[self.code_lines[line].clone()]
    }

    fn width(&self, code: &[u8]) -> usize {
        if self.charset.is_native() { starts(code).count() } else { code.len() }
    }
}

/// Puts blanks in before `end`, or for a negative count takes them out.
fn blanks(end: usize, count: isize) -> Replacement {
    let (start, added) = (end - count.min(0).unsigned_abs(), count.max(0).unsigned_abs());
    Replacement { range: start..end, text: " ".repeat(added) }
}

fn lines(text: &[u8], line_end: u8) -> Vec<Range<usize>> {
    let mut start = 0;
    let ends = memchr::memchr_iter(line_end, text).chain([text.len()]);
    ends.map(|end| std::mem::replace(&mut start, end + 1)..end).collect()
}

fn line_of(lines: &[Range<usize>], offset: usize) -> usize {
    lines.partition_point(|line| line.start <= offset).saturating_sub(1)
}

fn is_number(field: &[u8]) -> bool {
    field.len() == NUMBER && field.iter().all(u8::is_ascii_digit)
}

/// The offset of each character. A byte that is not UTF-8 is one.
fn starts(text: &[u8]) -> impl Iterator<Item = usize> {
    let lengths = text.utf8_chunks().flat_map(|chunk| {
        chunk.valid().chars().map(char::len_utf8).chain(chunk.invalid().iter().map(|_| 1))
    });
    lengths.scan(0, |at, length| Some(std::mem::replace(at, *at + length)))
}

fn offset_of(line: &[u8], column: usize) -> usize {
    starts(line).nth(column).unwrap_or(line.len())
}
