//! Commands that set, add, move or remove lines.

use crate::failure::{missing, unexpected, wrong};
use crate::lines::{Flag, Note, NoteKind};
use crate::profile::PRESERVE;
use crate::shifting::{shift_columns, shift_data};
use crate::syntax::{Call, SELECTIONS, Selection, is_label, keyword, upper};
use crate::text::{integer, padded, trimmed};
use crate::{EditResult, Editor};

const TRUNCATED: i32 = 4;
const NO_VARIABLE: i32 = 8;
const WIDEST_SHIFT: usize = 32_760;

impl Editor {
    /// Data as the user would have typed it.
    fn typed(&self, call: &mut Call, text: &[u8], own: usize) -> EditResult<Vec<u8>> {
        let mut data = self.evaluate(call, text, own)?;
        if self.profile.has_caps() {
            data.make_ascii_uppercase();
        }
        Ok(data)
    }
}

pub fn line(editor: &mut Editor, call: &mut Call) -> EditResult {
    let (pointer, value) = call.sides()?;
    let number = editor.only_line(pointer)?;
    let data = editor.typed(call, value, number)?;
    if let ([], [b'(', name @ .., b')']) = (&data[..], value) {
        if !name.contains(&b')') && !call.dialog.has(name.trim_ascii())? {
            return Ok(NO_VARIABLE);
        }
    }
    Ok(if editor.replace(number, &data, Flag::Typed) { 0 } else { TRUNCATED })
}

pub fn line_after(editor: &mut Editor, call: &mut Call) -> EditResult {
    add(editor, call, true)
}

pub fn line_before(editor: &mut Editor, call: &mut Call) -> EditResult {
    add(editor, call, false)
}

/// The new line goes right next to the one that is named, so notes between lines keep their places.
fn add(editor: &mut Editor, call: &mut Call, is_after: bool) -> EditResult {
    let (mut pointer, value) = call.sides()?;
    let named = editor.take_pointer(&mut pointer)?;
    pointer.finish()?;
    // In empty data, .ZFIRST is line 0 too.
    if named == 0 && !is_after && editor.line_count() > 0 {
        return Err(editor.no_line("0"));
    }
    let above = if is_after { named } else { named.saturating_sub(1) };
    let (word, rest) =
        value.split_at(value.iter().take_while(|it| it.is_ascii_alphabetic()).count());
    let (kind, value) = match &upper(word)[..] {
        "DATALINE" => (None, rest),
        "INFOLINE" => (Some(NoteKind::Information), rest),
        "MSGLINE" => (Some(NoteKind::Message), rest),
        "NOTELINE" => (Some(NoteKind::Note), rest),
        _ => (None, value),
    };
    let value = value.trim_ascii_start();
    if let Some(kind) = kind {
        let note = Note { kind, text: trimmed(&editor.evaluate(call, value, named)?).to_vec() };
        let notes = editor.lines[above].notes_mut();
        notes.insert(if is_after { 0 } else { notes.len() }, note);
        return Ok(0);
    }
    let data = editor.typed(call, value, named)?;
    let fits = editor.insert_after(above, &data, Flag::Inserted);
    if is_after {
        editor.lines[above + 1].notes = editor.lines[above].notes.take();
    }
    Ok(if fits { 0 } else { TRUNCATED })
}

/// INSERT and TENTER open lines for typing, which go again since nothing is typed.
pub fn insert(editor: &mut Editor, call: &mut Call) -> EditResult {
    let mut words = call.words()?;
    editor.take_pointer(&mut words)?;
    words.take_number(1)?;
    words.finish().map(|()| 0)
}

pub fn delete(editor: &mut Editor, call: &mut Call) -> EditResult {
    let mut words = call.words()?;
    words.take(&["ALL"]);
    let selection = words.take_selection();
    if editor.line_count() == 0 {
        return Ok(8);
    }
    let lines = match editor.take_range(&mut words)? {
        Some(lines) if lines.is_empty() => return Err(editor.no_line("0")),
        Some(lines) => lines,
        None if selection != Selection::All => editor.all(),
        None => return Err(missing("X, NX or a range of lines")),
    };
    words.finish()?;
    Ok(if editor.delete_where(lines, |line| selection.has(line)) > 0 { 0 } else { 4 })
}

pub fn xstatus(editor: &mut Editor, call: &mut Call) -> EditResult {
    let (pointer, value) = call.sides()?;
    let number = editor.only_line(pointer)?;
    let status = keyword(&call.words_in(value)?.0.join(" "), SELECTIONS);
    editor.flag(number, Flag::Excluded, status.ok_or_else(|| missing("X or NX"))? == "X");
    Ok(0)
}

pub fn label(editor: &mut Editor, call: &mut Call) -> EditResult {
    let (pointer, value) = call.sides()?;
    let number = editor.only_line(pointer)?;
    let unquoted: Vec<_> = value.iter().copied().filter(|it| !matches!(it, b'\'' | b'"')).collect();
    let mut words = call.words_in(&unquoted)?;
    let name = words.0.first().is_some_and(|word| word.starts_with('.')).then(|| words.0.remove(0));
    if let Some(name) = name.as_ref().filter(|it| !is_label(it.as_bytes()) || it.starts_with(".Z"))
    {
        return Err(wrong(format_args!(
            "{name} is no label: that is a period and up to 8 letters, of which the first is not Z"
        )));
    }
    let level = match words.take_first() {
        Some(word) => integer(word.as_bytes()).ok_or_else(|| unexpected(word.as_bytes()))?,
        None => i64::MAX,
    };
    let level = level.clamp(0, editor.levels.len() as i64) as usize;
    words.finish()?;
    let is_new = name.is_some();
    Ok(if editor.labels.set(name, level, number) && is_new { 8 } else { 0 })
}

pub fn shift(editor: &mut Editor, call: &mut Call) -> EditResult {
    let [sign @ (b'(' | b')' | b'<' | b'>'), rest @ ..] = call.text else {
        return Err(missing("one of ( ) < >"));
    };
    let mut words = call.words_in(rest)?;
    let number = editor.take_line(&mut words)?;
    let count = words.take_number(2)?.min(WIDEST_SHIFT);
    words.finish()?;
    let (mut data, is_left) = (editor.data(number).to_vec(), matches!(sign, b'(' | b'<'));
    if matches!(sign, b'(' | b')') {
        shift_columns(&mut data, editor.bounds(), is_left, count);
        editor.replace(number, &data, Flag::ColumnShifted);
    } else {
        if !shift_data(&mut data, editor.bounds(), is_left, count) {
            editor.flag(number, Flag::MarkedInError, true);
        }
        editor.replace(number, &data, Flag::DataShifted);
    }
    Ok(0)
}

/// Gives a variable record trailing blanks. The return code tells why a length was not taken.
pub fn save_length(editor: &mut Editor, call: &mut Call) -> EditResult {
    let (pointer, value) = call.sides()?;
    let number = editor.only_line(pointer)?;
    let mut words = call.words_in(value)?;
    let wanted = words.take_first().ok_or_else(|| unexpected(value))?;
    let wanted = crate::syntax::count(&wanted)?;
    if let rc @ 1.. = editor.format.rc_of_lengths() {
        return Ok(rc);
    }
    editor.profile.settings[PRESERVE].is_on = true;
    let text = padded(trimmed(&editor.lines[number].text), wanted.min(editor.format.width));
    let is_taken = text.len() == wanted;
    editor.set_record(number, text, Flag::Typed);
    Ok(if is_taken { 0 } else { 4 })
}
