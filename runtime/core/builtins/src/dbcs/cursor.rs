//! The steps of a PARSE template under OPTIONS EXMODE.

use std::ops::Range;

use rexx_language::{Charset, Result};
use rexx_value::Value;

use super::mixed::Mixed;

/// As `template::Cursor` is, but its positions count characters.
pub struct MixedCursor {
    source: Mixed,
    last_match: Range<usize>,
    /// What is left of the section.
    section: Range<usize>,
}

impl MixedCursor {
    pub fn new(charset: Charset, source: &Value) -> Result<Self> {
        let source = Mixed::new(charset, source)?;
        Ok(Self { last_match: 0..0, section: 0..source.len(), source })
    }

    pub fn find(&mut self, pattern: &Value, caseless: bool) -> Result<()> {
        let (charset, from) = (self.source.charset, self.last_match.end);
        let fold = |value: &Value| {
            Mixed::new(charset, &super::change_case(value, u8::to_ascii_uppercase)?)
        };
        let (found, pattern) = if caseless {
            let pattern = fold(pattern)?;
            (fold(&self.source.after(0).to_value()?)?.find(&pattern, from), pattern)
        } else {
            let pattern = Mixed::new(charset, pattern)?;
            (self.source.find(&pattern, from), pattern)
        };
        let end = self.source.len();
        self.last_match = found.map_or(end..end, |start| start..start + pattern.len());
        self.section = from..self.last_match.start;
        Ok(())
    }

    pub fn absolute(&mut self, column: usize) {
        self.move_to(self.last_match.end, column.saturating_sub(1));
    }

    pub fn forward(&mut self, distance: usize) {
        self.move_to(self.last_match.start, self.last_match.start.saturating_add(distance));
    }

    pub fn backward(&mut self, distance: usize) {
        self.move_to(self.last_match.start, self.last_match.start.saturating_sub(distance));
    }

    pub fn end(&mut self) {
        self.move_to(self.last_match.end, self.source.len());
    }

    fn move_to(&mut self, from: usize, position: usize) {
        let position = position.min(self.source.len());
        self.section = from..if position > from { position } else { self.source.len() };
        self.last_match = position..position;
    }

    pub fn word(&mut self) -> Result<Value> {
        let Range { start, end } = self.section;
        let word = self.source.next_word(start, end).unwrap_or(end..end);
        self.section.start = end.min(word.end + 1);
        self.source.slice(word).to_value()
    }

    /// The last section keeps the shifts at the end of the string.
    pub fn rest(&self) -> Result<Value> {
        match self.section.clone() {
            section if section.is_empty() => Ok(Value::EMPTY),
            section if section.end == self.source.len() => {
                self.source.after(section.start).to_value()
            }
            section => self.source.span(section).to_value(),
        }
    }
}
