//! TFLOW and TSPLIT, which work on text within the bounds.

use crate::lines::Flag;
use crate::syntax::Call;
use crate::text::{columns, pad, padded, trimmed};
use crate::{EditResult, Editor};

impl Editor {
    fn text_of(&self, number: usize) -> &[u8] {
        trimmed(columns(self.data(number), self.bounds()))
    }

    fn indent_of(&self, number: usize) -> usize {
        self.text_of(number).iter().take_while(|&&byte| byte == b' ').count()
    }

    /// What is outside the bounds stays.
    fn set_text(&mut self, number: usize, text: &[u8]) {
        let (old, bounds) = (self.data(number), self.bounds());
        let mut data = padded(columns(old, 0..bounds.start), bounds.start);
        data.extend_from_slice(text);
        if old.len() > bounds.end {
            pad(&mut data, bounds.end);
            data.extend_from_slice(&old[bounds.end..]);
        }
        self.replace(number, &data, Flag::Flowed);
    }

    /// A paragraph ends before a blank line, a change of indentation or a formatter's control word.
    fn end_of_paragraph(&self, first: usize) -> usize {
        let goes_on = |&number: &usize| {
            !matches!(self.text_of(number), [] | [b'.' | b':' | b'&' | b'<', ..])
                && self.indent_of(number) == self.indent_of(first + 1)
        };
        (first + 1..=self.line_count()).take_while(goes_on).last().unwrap_or(first)
    }
}

pub fn tflow(editor: &mut Editor, call: &mut Call) -> EditResult {
    let mut words = call.words()?;
    let first = editor.take_line(&mut words)?;
    let bounds = editor.bounds();
    let right = words.take_number(editor.data_width())?.min(bounds.end);
    words.finish()?;
    if editor.text_of(first).is_empty() {
        editor.flow_counts = [0, 0];
        return Ok(0);
    }
    let last = editor.end_of_paragraph(first);
    let (room, indent) = (right.saturating_sub(bounds.start), editor.indent_of(last));
    let mut text = editor.text_of(first).to_vec();
    for number in first + 1..=last {
        let ends_sentence = matches!(text.last(), Some(b'.' | b'?' | b'!'));
        text.extend_from_slice(if ends_sentence { b"  " } else { b" " });
        text.extend_from_slice(&editor.text_of(number)[indent..]);
    }
    let flowed = wrap(&text, room, indent);
    editor.flow_counts = [last - first + 1, flowed.len()];
    for (number, text) in (first..).zip(&flowed) {
        if number > last {
            editor.insert_after(number - 1, b"", Flag::Inserted);
        }
        editor.set_text(number, text);
    }
    for number in (first + flowed.len()..=last).rev() {
        editor.set_text(number, b"");
        if trimmed(editor.data(number)).is_empty() {
            editor.delete(number);
        }
    }
    Ok(0)
}

/// A word that is longer than the room has a line to itself.
fn wrap(text: &[u8], room: usize, indent: usize) -> Vec<Vec<u8>> {
    let (mut lines, mut line) = (Vec::new(), Vec::new());
    for word in text.split_inclusive(|&byte| byte == b' ') {
        let length = trimmed(word).len();
        if length > 0 && line.len() + length > room && !trimmed(&line).is_empty() {
            lines.push(trimmed(&std::mem::replace(&mut line, vec![b' '; indent])).to_vec());
        }
        line.extend_from_slice(word);
    }
    lines.push(line);
    lines
}

pub fn tsplit(editor: &mut Editor, call: &mut Call) -> EditResult {
    let mut words = call.words()?;
    if words.0.is_empty() {
        words.0.push(".ZCSR".to_owned());
    }
    let number = editor.take_line(&mut words)?;
    let column = words.take_number(editor.cursor.column)?;
    words.finish()?;
    let text = editor.text_of(number).to_vec();
    let at = column.saturating_sub(1 + editor.bounds().start);
    editor.move_cursor(number, column);
    if at < text.len() {
        let indent = editor.indent_of(number).min(at);
        editor.set_text(number, &text[..at]);
        editor.insert_after(number, b"", Flag::Inserted);
        editor.set_text(number + 1, &[&vec![b' '; indent], &text[at..]].concat());
    }
    Ok(0)
}
