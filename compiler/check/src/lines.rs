//! Source text as a reader sees it: in lines and columns, with nothing that upsets a terminal.

use std::ops::Range;

use rexx_syntax::ast::Span;

/// Columns are counted from the nearest multiple of this, so a huge line costs no more.
const STRIDE: usize = 256;

pub struct Lines {
    /// Its bytes have the offsets that they have in the source.
    pub text: String,
    starts: Vec<usize>,
    characters_before_stride: Vec<usize>,
}

/// Both count from 1, and columns count characters.
#[derive(Clone, Copy)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

impl Lines {
    pub fn new(source: &[u8]) -> Self {
        let text = printable(source);
        let mut starts = vec![0];
        starts.extend(memchr::memchr_iter(b'\n', source).map(|end| end + 1));
        let mut characters_before_stride = vec![0];
        for (index, stride) in text.as_bytes().chunks(STRIDE).enumerate() {
            characters_before_stride.push(characters_before_stride[index] + characters(stride));
        }
        Self { text, starts, characters_before_stride }
    }

    pub fn number(&self, offset: usize) -> usize {
        self.starts.partition_point(|&start| start <= offset)
    }

    pub fn position(&self, offset: usize) -> Position {
        let line = self.number(offset);
        let before = |offset: usize| {
            let stride = offset / STRIDE;
            self.characters_before_stride[stride]
                + characters(&self.text.as_bytes()[stride * STRIDE..offset])
        };
        Position { line, column: before(offset) - before(self.starts[line - 1]) + 1 }
    }

    pub fn line_around(&self, offset: usize) -> Range<usize> {
        let line = self.number(offset);
        self.starts[line - 1]..self.starts.get(line).map_or(self.text.len(), |next| next - 1)
    }

    /// The part of a span that is on its first line.
    pub fn range(&self, span: Span) -> Range<usize> {
        let start = self.text.floor_char_boundary(span.start as usize);
        start..self.text.ceil_char_boundary(span.end as usize).min(self.line_around(start).end)
    }

    /// Where [`Self::range`] starts, and the position just after it.
    pub fn extent(&self, span: Span) -> (Position, Position) {
        let range = self.range(span);
        (self.position(range.start), self.position(range.end))
    }
}

pub fn characters(utf8: &[u8]) -> usize {
    utf8.iter().filter(|&&byte| byte & 0xC0 != 0x80).count()
}

/// The text with `?` for each byte that a terminal should not get, so that spans still fit it.
pub fn printable(text: &[u8]) -> String {
    let mut shown = String::with_capacity(text.len());
    for chunk in text.utf8_chunks() {
        for character in chunk.valid().chars() {
            let is_control = character.is_control() || matches!(character, '\u{2028}' | '\u{2029}');
            if is_control && !matches!(character, '\n' | '\t') {
                shown.extend(std::iter::repeat_n('?', character.len_utf8()));
            } else {
                shown.push(character);
            }
        }
        shown.extend(std::iter::repeat_n('?', chunk.invalid().len()));
    }
    shown
}

/// A message or a file's name, made safe to stand in a line of output.
pub fn one_line(text: &str) -> String {
    printable(text.as_bytes()).replace('\n', " ")
}
