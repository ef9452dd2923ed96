//! A cursor over a string, with the steps of a PARSE template. Compiled code calls them in a row,
//! and the interpreter in a loop.

use rexx_language::{Blanks, ErrorCode, Numeric, Quoted, Result};

use crate::heap::Owned;
use crate::value::SHARE_FROM;
use crate::{Scratch, Shape, Value, View, concatenate, number, word};

/// A position in the string that is being parsed.
///
/// Each pattern cuts off a section. The targets before it then take that section's words.
pub struct Cursor {
    /// On the heap whatever its form, so that no step has to ask.
    source: Owned,
    length: usize,
    /// Where the last pattern matched. They differ only for a string pattern.
    match_start: usize,
    match_end: usize,
    /// What is left of the section.
    from: usize,
    to: usize,
}

impl Default for Cursor {
    fn default() -> Self {
        Self::new(Value::EMPTY)
    }
}

impl Cursor {
    /// Until a pattern is applied, the section is the whole string.
    #[inline(always)]
    pub fn new(source: Value) -> Self {
        #[inline(never)]
        fn spelled(value: Value) -> Owned {
            Value::copy(value.view(&mut Scratch::default()))
        }
        let source = source.into_heap().unwrap_or_else(spelled);
        let length = source.borrow().view().len();
        Self { source, length, match_start: 0, match_end: 0, from: 0, to: length }
    }

    /// As [`Self::new`], but a short string goes into the last one's buffer if that is free.
    #[inline(always)]
    pub fn restart(&mut self, source: &Value) {
        #[inline(never)]
        fn spell(buffer: &mut Owned, value: &Value) {
            let scratch = &mut Scratch::default();
            let text = value.view(scratch);
            if text.is_empty() || !buffer.overwrite(text) {
                *buffer = Value::copy(text);
            }
        }
        match source.heap() {
            Some(object) => self.source = object.retain(),
            None => spell(&mut self.source, source),
        }
        self.length = self.source.borrow().view().len();
        (self.match_start, self.match_end, self.from, self.to) = (0, 0, 0, self.length);
    }

    #[inline(always)]
    fn text(&self) -> View<'_> {
        self.source.borrow().printed_view()
    }

    #[inline(always)]
    pub fn find(&mut self, pattern: &Value) {
        #[inline(never)]
        fn find_string(cursor: &mut Cursor, pattern: &Value) {
            let pattern = pattern.text();
            cursor.matched(cursor.text().from(cursor.match_end).find(&pattern), pattern.len());
        }
        let Some((byte, 1)) = pattern.as_packed() else { return find_string(self, pattern) };
        self.from = self.match_end;
        self.to = self.text().seek(self.from, byte as u8);
        (self.match_start, self.match_end) = (self.to, self.length.min(self.to + 1));
    }

    pub fn find_caseless(&mut self, pattern: &Value) {
        let pattern = pattern.text();
        let found = self.text()[self.match_end..]
            .windows(pattern.len().max(1))
            .position(|window| window.eq_ignore_ascii_case(&pattern));
        self.matched(found, pattern.len());
    }

    #[inline]
    fn matched(&mut self, offset: Option<usize>, length: usize) {
        self.from = self.match_end;
        (self.match_start, self.match_end) = match offset {
            Some(offset) => (self.from + offset, self.from + offset + length),
            None => (self.length, self.length),
        };
        self.to = self.match_start;
    }

    /// `column` counts from 1.
    #[inline]
    pub fn absolute(&mut self, column: usize) {
        self.move_to(self.match_end, column.saturating_sub(1));
    }

    #[inline]
    pub fn forward(&mut self, distance: usize) {
        self.move_to(self.match_start, self.match_start.saturating_add(distance));
    }

    #[inline]
    pub fn backward(&mut self, distance: usize) {
        self.move_to(self.match_start, self.match_start.saturating_sub(distance));
    }

    #[inline]
    pub fn end(&mut self) {
        self.move_to(self.match_end, self.length);
    }

    #[inline]
    fn move_to(&mut self, from: usize, position: usize) {
        let position = position.min(self.length);
        self.from = from;
        self.to = if position > from { position } else { self.length };
        (self.match_start, self.match_end) = (position, position);
    }

    /// Passes the next word of the section and one blank after it, and says where the word lies.
    #[inline(always)]
    pub fn skip_word(&mut self, blanks: impl Blanks) -> std::ops::Range<usize> {
        let word = self.text().to(self.to).next_word(blanks, self.from);
        self.from = (word.end + 1).min(self.to);
        word
    }

    #[inline(always)]
    pub fn word(&mut self, blanks: impl Blanks) -> Value {
        let word = self.skip_word(blanks);
        Value::piece(self.source.borrow(), word)
    }

    /// What is left of the section, for its last target.
    #[inline(always)]
    pub fn rest(&self) -> Value {
        Value::piece(self.source.borrow(), self.from..self.to)
    }

    #[inline(always)]
    fn assign(&self, target: &mut Option<Value>, range: std::ops::Range<usize>) {
        #[inline(never)]
        fn share(cursor: &Cursor, target: &mut Option<Value>, range: std::ops::Range<usize>) {
            *target = Some(Value::piece(cursor.source.borrow(), range));
        }
        let text = self.text().part(range.clone());
        if text.len() < SHARE_FROM {
            Value::assign(target, text)
        } else {
            share(self, target, range)
        }
    }

    /// `*target = self.word()`, which reuses the target's buffer.
    #[inline(always)]
    pub fn word_into(&mut self, blanks: impl Blanks, target: &mut Option<Value>) {
        let word = self.skip_word(blanks);
        self.assign(target, word);
    }

    #[inline(always)]
    pub fn rest_into(&self, target: &mut Option<Value>) {
        self.assign(target, self.from..self.to);
    }

    /// The same as the last step of a template. In `PARSE VAR list item list`, it only moves the
    /// start of the string.
    #[inline(always)]
    pub fn finish_into(&mut self, target: &mut Option<Value>) {
        #[inline(never)]
        fn copy(cursor: &Cursor, target: &mut Option<Value>) {
            cursor.rest_into(target);
        }
        let rest = self.text().part(self.from..self.to);
        let stays_on_heap = rest.len() > word::MAX_SHORT && !word::may_be_long_number(&rest);
        let narrow =
            |old: &mut Value| old.update(|old| old.narrow(&mut self.source, self.from..self.to));
        if !(stays_on_heap && target.as_mut().is_some_and(narrow)) {
            copy(self, target);
        }
    }
}

/// What target `index` gets when `terms`, joined by blanks, are parsed into as many targets. That
/// is how programs exchange values, and if each term is one word there is nothing to join.
#[inline]
pub fn term(blanks: impl Blanks, terms: &[Value], index: usize) -> Result<Value> {
    #[inline(never)]
    fn parsed(blanks: impl Blanks, terms: &[Value], index: usize) -> Result<Value> {
        let mut cursor = Cursor::new(concatenate::join(terms, !1)?);
        for _ in 0..index {
            cursor.skip_word(blanks);
        }
        Ok(if index + 1 == terms.len() { cursor.rest() } else { cursor.word(blanks) })
    }
    let is_word = |term: &Value| {
        !matches!(term.shape(), Shape::Text)
            || !term.is_empty() && !term.view(&mut Scratch::default()).has(|byte| blanks.has(byte))
    };
    if terms.iter().all(is_word) { Ok(terms[index].clone()) } else { parsed(blanks, terms, index) }
}

/// The value of a positional pattern.
#[inline]
pub fn position(numeric: &Numeric, value: &Value) -> Result<usize> {
    number::whole(numeric, value).and_then(|number| usize::try_from(number).ok()).ok_or_else(|| {
        let found = Quoted(&value.text()).to_string();
        ErrorCode::InvalidWholeNumber.with(
            4,
            format!(
                "A position in a template must be zero or a positive whole number, but is {found}"
            ),
        )
    })
}
