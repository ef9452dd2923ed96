//! Line pointers: numbers and labels.

use std::ops::RangeInclusive;

use super::Words;
use crate::failure::{missing, out_of_range, unexpected};
use crate::text::integer;
use crate::{EditResult, Editor, Failure};

pub fn is_label(word: &[u8]) -> bool {
    matches!(word, [b'.', first, rest @ ..]
        if first.is_ascii_alphabetic() && rest.len() < 8 && rest.iter().all(u8::is_ascii_alphanumeric))
}

fn is_pointer(word: &str) -> bool {
    is_label(word.as_bytes()) || integer(word.as_bytes()).is_some()
}

impl Editor {
    pub(crate) fn labelled(&self, name: &str) -> Option<usize> {
        let (first, last) = (self.line_count().min(1), self.line_count());
        match name {
            ".ZCSR" => Some(self.cursor.line),
            ".ZFIRST" | ".ZF" => Some(first),
            ".ZLAST" | ".ZL" => Some(last),
            ".ZFRANGE" => self.labels.line_of(name).or(Some(first)),
            ".ZLRANGE" | ".ZDEST" => self.labels.line_of(name).or(Some(last)),
            _ => self.labels.line_of(name),
        }
    }

    /// A line, or 0 for the top of the data.
    pub(crate) fn pointer(&self, word: &str) -> EditResult<usize> {
        if is_label(word.as_bytes()) {
            return self.labelled(word).ok_or_else(|| {
                let long = format!("No line has the label {word}");
                Failure::new(12, "ISRE003", "Label not found", long)
            });
        }
        let number = integer(word.as_bytes()).ok_or_else(|| unexpected(word.as_bytes()))?;
        usize::try_from(number)
            .ok()
            .filter(|&it| it <= self.line_count())
            .ok_or_else(|| self.no_line(word))
    }

    /// For CURSOR and LOCATE, a label that no line has is a severe error.
    pub(crate) fn require_labels(&self, words: &Words) -> EditResult<()> {
        let mut labels = words.0.iter().filter(|word| is_label(word.as_bytes()));
        labels.try_for_each(|it| self.pointer(it).map(drop)).map_err(|it| Failure { rc: 20, ..it })
    }

    pub(crate) fn no_line(&self, word: &str) -> Failure {
        out_of_range(format_args!("There is no line {word}; the last is {}", self.line_count()))
    }

    pub(crate) fn take_pointer(&self, words: &mut Words) -> EditResult<usize> {
        self.pointer(&words.take_first().ok_or_else(|| missing("a line number or a label"))?)
    }

    pub(crate) fn take_line(&self, words: &mut Words) -> EditResult<usize> {
        Some(self.take_pointer(words)?).filter(|&line| line > 0).ok_or_else(|| self.no_line("0"))
    }

    /// The one line that `words` name.
    pub(crate) fn only_line(&self, mut words: Words) -> EditResult<usize> {
        let line = self.take_line(&mut words)?;
        words.finish().map(|()| line)
    }

    /// Removes up to two pointers, in either order.
    pub(crate) fn take_range(
        &self,
        words: &mut Words,
    ) -> EditResult<Option<RangeInclusive<usize>>> {
        let mut next = || {
            let at = words.0.iter().position(|word| is_pointer(word));
            at.map(|at| self.pointer(&words.0.remove(at))).transpose()
        };
        let Some(one) = next()? else { return Ok(None) };
        Ok(Some(between(one, next()?.unwrap_or(one))))
    }

    /// The lines between two labels, or else all.
    pub(crate) fn range_of_labels(&self, labels: &[String]) -> EditResult<RangeInclusive<usize>> {
        match labels {
            [] => Ok(self.all()),
            [one, other] => Ok(between(self.pointer(one)?, self.pointer(other)?)),
            _ => Err(missing("two labels for a range of lines")),
        }
    }
}

fn between(one: usize, other: usize) -> RangeInclusive<usize> {
    one.min(other).max(1)..=one.max(other)
}
