//! Commands that end the session, or reach other data.

use std::ops::RangeInclusive;

use crate::difference::changes;
use crate::failure::{missing, out_of_range};
use crate::lines::{Flag, Note, NoteKind};
use crate::syntax::{Call, EXCLUDED, Selection, Words, is_gap, keyword, names, upper};
use crate::text::{columns, trimmed};
use crate::{Dialog, EditResult, Editor, Ending, Failure};

const PLACES: &[&str] = &["AFTER AFT", "BEFORE BEF"];
const TRUNCATED: i32 = 8;
/// The lines that COMPARE EXCLUDE shows on each side of a difference.
const CONTEXT: usize = 5;

fn not_saved(long: &str) -> Failure {
    Failure::new(12, "ISRE007", "Data not saved", long)
}

impl Editor {
    /// What END does.
    pub fn end(&mut self, dialog: &mut dyn Dialog) -> EditResult {
        if self.ending.is_some() {
            return Ok(0);
        }
        let autosave = self.profile.setting("AUTOSAVE").filter(|it| !it.is_on);
        let rc = match autosave.map(|it| it.detail == "PROMPT") {
            _ if !self.is_changed || self.identity.is_view => 0,
            None => self.save(dialog)?,
            Some(true) => {
                return Err(not_saved("AUTOSAVE is off, so the macro must SAVE or CANCEL"));
            }
            Some(false) => 0,
        };
        self.ending = Some(Ending::Ended);
        Ok(rc)
    }

    fn save(&mut self, dialog: &mut dyn Dialog) -> EditResult {
        if self.identity.is_view {
            return Err(Failure { rc: 8, ..not_saved("VIEW cannot save; use CREATE or REPLACE") }
                .tolerated());
        }
        self.number_lines(self.profile.is_on("AUTONUM"));
        let rc = dialog.save(self)?;
        self.is_changed = false;
        Ok(rc)
    }

    /// Removes AFTER or BEFORE and its line, and gives the line that new ones are to follow.
    fn take_place(&self, words: &mut Words) -> EditResult<usize> {
        let Some(at) = words.0.iter().position(|word| keyword(word, PLACES).is_some()) else {
            return if self.line_count() == 0 {
                Ok(0)
            } else {
                Err(missing("AFTER or BEFORE a line"))
            };
        };
        let is_after = words.0.remove(at).starts_with('A');
        let pointer = (at < words.0.len()).then(|| words.0.remove(at));
        let line = self.take_pointer(&mut Words(pointer.into_iter().collect()))?;
        Ok(if is_after { line } else { line.saturating_sub(1) })
    }

    /// Returns whether all of the data fitted.
    fn insert_all(&mut self, above: usize, lines: &[Vec<u8>], skip: usize, how: Flag) -> bool {
        let mut all_fit = true;
        for (above, line) in (above..).zip(lines) {
            all_fit &= self.insert_after(above, columns(line, skip..usize::MAX), how);
        }
        all_fit
    }

    /// Inserts records of another file, without the sequence numbers that they may have.
    fn insert_records(&mut self, above: usize, records: &mut [Vec<u8>], how: Flag) -> bool {
        let field = self.field();
        let is_number = |text: &[u8]| text.iter().all(|it| it.is_ascii_digit() || *it == b' ');
        for record in records.iter_mut().filter(|_| self.numbering.is_on()) {
            if is_number(columns(record, field.end..usize::MAX)) {
                record.truncate(field.end);
            }
        }
        let has_numbers = records.iter().all(|record| is_number(columns(record, 0..field.start)));
        self.insert_all(above, records, if has_numbers { field.start } else { 0 }, how)
    }

    /// Shows the lines after `above` up to `last`, with their context.
    fn show_around(&mut self, above: usize, last: usize) {
        for number in above.saturating_sub(CONTEXT) + 1..=self.line_count().min(last + CONTEXT) {
            self.flag(number, Flag::Excluded, false);
        }
    }

    /// Excludes all that is not near a label or an information line.
    fn show_only_marked(&mut self) {
        self.all().for_each(|number| self.flag(number, Flag::Excluded, true));
        for number in 0..=self.line_count() {
            if self.labels.on(number).is_some() {
                self.show_around(number.saturating_sub(1), number);
            } else if self.lines[number].notes().any(|note| note.kind == NoteKind::Information) {
                self.show_around(number, number);
            }
        }
    }

    fn lines_in(&self, words: &mut Words) -> EditResult<RangeInclusive<usize>> {
        Ok(self.take_range(words)?.unwrap_or(self.all()))
    }
}

pub fn save(editor: &mut Editor, call: &mut Call) -> EditResult {
    let mut words = call.words()?;
    words.take(&["NEWGEN", "NOGEN"]);
    words.finish()?;
    editor.save(call.dialog)
}

pub fn end(editor: &mut Editor, call: &mut Call) -> EditResult {
    editor.end(call.dialog)
}

pub fn cancel(editor: &mut Editor, _: &mut Call) -> EditResult {
    editor.ending.get_or_insert(Ending::Cancelled);
    Ok(0)
}

/// The name of the other data, and the rest of the operands. It may follow a place or a range.
fn name_and_words<'a>(call: &mut Call<'a>) -> EditResult<(&'a [u8], Words)> {
    let mut operands: Vec<_> = names(call.text).collect();
    let is_name = |word: &&[u8]| {
        !matches!(word, [b'.' | b'0'..=b'9', ..]) && keyword(&upper(word), PLACES).is_none()
    };
    let at = operands.iter().position(is_name).ok_or_else(|| missing("a member or a data set"))?;
    Ok((operands.remove(at), call.words_in(&operands.join(&b' '))?))
}

pub fn copy(editor: &mut Editor, call: &mut Call) -> EditResult {
    let (name, mut words) = name_and_words(call)?;
    let above = editor.take_place(&mut words)?;
    let mut records = call.dialog.read(Some(name))?;
    let is_whole = words.0.is_empty();
    let (first, last) = (words.take_number(1)?, words.take_number(records.len())?);
    words.finish()?;
    let is_past_end = first > records.len();
    if !is_whole && (is_past_end || !(1..=last).contains(&first)) {
        let failure = out_of_range(format_args!("The data to copy has no such lines from {first}"));
        return Err(Failure { rc: if is_past_end { 16 } else { 12 }, ..failure });
    }
    let is_short = last > records.len();
    records.truncate(last);
    records.drain(..records.len().min(first - 1));
    let all_fit = editor.insert_records(above, &mut records, Flag::Copied);
    Ok(if is_short || !all_fit { TRUNCATED } else { 0 })
}

/// MOVE. The source stays unless all of it has fitted.
pub fn move_in(editor: &mut Editor, call: &mut Call) -> EditResult {
    let (name, mut words) = name_and_words(call)?;
    let above = editor.take_place(&mut words)?;
    words.finish()?;
    if !editor.insert_records(above, &mut call.dialog.read(Some(name))?, Flag::Moved) {
        return Ok(TRUNCATED);
    }
    call.dialog.erase(name).map(|()| 0)
}

pub fn create(editor: &mut Editor, call: &mut Call) -> EditResult {
    write(editor, call, false)
}

pub fn replace(editor: &mut Editor, call: &mut Call) -> EditResult {
    write(editor, call, true)
}

fn write(editor: &mut Editor, call: &mut Call, may_replace: bool) -> EditResult {
    let (name, mut words) = name_and_words(call)?;
    let lines = editor.take_range(&mut words)?.ok_or_else(|| missing("a range of lines"))?;
    words.finish()?;
    editor.number_lines(false);
    let records: Vec<_> = lines.map(|number| &*editor.lines[number].text).collect();
    call.dialog.write(name, &records, may_replace)
}

fn clipboard(mut words: Words) -> EditResult<String> {
    let name = words.take_first().unwrap_or_else(|| "DEFAULT".to_owned());
    words.finish().map(|()| name)
}

/// The lines stay where they are.
pub fn cut(editor: &mut Editor, call: &mut Call) -> EditResult {
    let mut words = call.words()?;
    let appends = words.take(&["APPEND", "REPLACE REPL REP"]) == Some("APPEND");
    let (selection, lines) = (words.take_selection(), editor.lines_in(&mut words)?);
    let mut boards = call.dialog.clipboards().borrow_mut();
    let board = boards.entry(clipboard(words)?).or_default();
    board.truncate(if appends { board.len() } else { 0 });
    let chosen = lines.filter(|&number| selection.has(&editor.lines[number]));
    board.extend(chosen.map(|number| editor.data(number).to_vec()));
    Ok(0)
}

pub fn paste(editor: &mut Editor, call: &mut Call) -> EditResult {
    let mut words = call.words()?;
    let empties = words.take(&["DELETE DEL", "KEEP"]) == Some("DELETE");
    let above = editor.take_place(&mut words)?;
    let (name, mut boards) = (clipboard(words)?, call.dialog.clipboards().borrow_mut());
    let lines = boards.get(&name).filter(|lines| !lines.is_empty()).ok_or_else(|| {
        Failure::new(12, "ISRE008", "Clipboard is empty", format_args!("Nothing was cut to {name}"))
    })?;
    let all_fit = editor.insert_all(above, lines, 0, Flag::Copied);
    if empties {
        boards.remove(&name);
    }
    Ok(if all_fit { 0 } else { 4 })
}

/// Lines that the other data lacks get labels, and those that only it has are shown as information.
pub fn compare(editor: &mut Editor, call: &mut Call) -> EditResult {
    const MOST_LABELS: u32 = 10_000;
    let (name, rest) =
        call.text.split_at(call.text.iter().position(is_gap).unwrap_or(call.text.len()));
    let mut words = call.words_in(rest)?;
    let hides = Selection::named(words.take(&[EXCLUDED])) == Selection::Excluded;
    words.finish()?;
    if !hides && keyword(&upper(name), &[EXCLUDED]).is_some() {
        editor.show_only_marked();
        return Ok(0);
    }
    let is_own = matches!(&upper(name)[..], "" | "*" | "SESSION");
    let records = call.dialog.read((!is_own).then_some(name));
    let records =
        records.map_err(|it| if it.rc == 12 { Failure { rc: 8, ..it }.tolerated() } else { it })?;
    let other: Vec<_> = records.iter().map(|it| trimmed(columns(it, editor.field()))).collect();
    let own: Vec<_> = editor.all().map(|number| trimmed(editor.data(number))).collect();
    let changes = changes(&other, &own);
    editor.all().filter(|_| hides).for_each(|number| editor.flag(number, Flag::Excluded, true));
    let mut labels = (0..MOST_LABELS).map(|count| {
        let letter = |place| char::from(b'A' + (count / 26_u32.pow(place) % 26) as u8);
        format!(".O{}", String::from_iter([3, 2, 1, 0].map(letter)))
    });
    for change in changes {
        let (start, end) = (change.new.start, change.new.end);
        let note = |text: &&[u8]| Note { kind: NoteKind::Information, text: text.to_vec() };
        editor.lines[end].notes_mut().extend(other[change.old].iter().map(note));
        for (number, name) in (start + 1..=end).zip(&mut labels) {
            editor.labels.set(Some(name), 0, number);
        }
        editor.show_around(start, end);
    }
    Ok(0)
}
