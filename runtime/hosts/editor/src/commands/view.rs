//! The cursor, scrolling, and which lines are shown.

use crate::editor::Cursor;
use crate::failure::{missing, out_of_range};
use crate::lines::{Flag, NoteKind};
use crate::screen::{COLUMNS, ROWS};
use crate::syntax::{Call, EXCLUDED};
use crate::text::integer;
use crate::{EditResult, Editor};

const CHANGE: &str = "CHANGE CHANGES CHG CHA";
const COMMAND: &str = "COMMAND COMMANDS CMD COM";
const ERROR: &str = "ERROR ERRORS ERR";
const LABEL: &str = "LABEL LABELS LAB";
const SPECIAL: &str = "SPECIAL SPE";

const NO_MORE_DATA: i32 = 2;
const NO_LINES: i32 = 8;

pub fn cursor(editor: &mut Editor, call: &mut Call) -> EditResult {
    let mut words = call.pair(".ZCSR")?;
    editor.require_labels(&words)?;
    // An empty file still has a first line to put the cursor on.
    if editor.line_count() == 0
        && words.0.first().is_some_and(|it| integer(it.as_bytes()) == Some(1))
    {
        return Ok(0);
    }
    let line = editor.take_pointer(&mut words)?;
    let column = words.take_number(editor.cursor.column)?;
    words.finish()?;
    let width = editor.data_width().max(editor.data(line).len());
    if column <= width {
        editor.move_cursor(line, column);
        return Ok(0);
    }
    editor.move_cursor(line + 1, if line < editor.line_count() { 0 } else { width + 1 });
    Ok(4)
}

impl Editor {
    /// A cursor that is not in the data goes along, as it does from the command line.
    fn scroll_to(&mut self, line: usize) {
        self.window.top = line.min(self.line_count());
        if self.cursor.column == 0 {
            let line = line.max(1).min(self.line_count());
            self.cursor = Cursor { line, ..self.cursor };
        }
    }

    fn is_of_kind(&self, number: usize, kind: &str) -> bool {
        let line = &self.lines[number];
        // A note counts for the line below it.
        let has_note = |wanted: Option<NoteKind>| {
            let below = line.notes().filter(|_| number == self.line_count());
            let mut notes = self.lines[number - 1].notes().chain(below);
            notes.any(|note| wanted.is_none_or(|wanted| wanted == note.kind))
        };
        match kind {
            "CHANGE" => line.flags.has(Flag::MarkedChanged),
            "ERROR" => line.flags.has(Flag::MarkedInError),
            "X" => line.flags.has(Flag::Excluded),
            "LABEL" => self.labels.on(number).is_some(),
            "SPECIAL" => has_note(None),
            "INFOLINE" => has_note(Some(NoteKind::Information)),
            "MSGLINE" => has_note(Some(NoteKind::Message)),
            "NOTELINE" => has_note(Some(NoteKind::Note)),
            _ => false,
        }
    }
}

pub fn locate(editor: &mut Editor, call: &mut Call) -> EditResult {
    let mut words = call.words()?;
    if editor.line_count() == 0 {
        return Ok(NO_LINES);
    }
    editor.require_labels(&words)?;
    let kinds =
        [CHANGE, COMMAND, ERROR, EXCLUDED, LABEL, SPECIAL, "INFOLINE", "MSGLINE", "NOTELINE"];
    let Some(kind) = words.take(&kinds) else {
        let word = words.take_first().ok_or_else(|| missing("a line, or a kind of line"))?;
        words.finish()?;
        let line = match integer(word.as_bytes()) {
            Some(number) => usize::try_from(number).ok(),
            None => Some(editor.pointer(&word)?),
        };
        return Ok(line.map(|line| editor.scroll_to(line)).map_or(4, |()| 0));
    };
    let direction = words.take(&["NEXT", "FIRST", "LAST", "PREV"]);
    let (first, last) = editor.take_range(&mut words)?.unwrap_or(editor.all()).into_inner();
    words.finish()?;
    let (top, is_it) = (editor.window.top, |&number: &usize| editor.is_of_kind(number, kind));
    let found = match direction {
        Some("FIRST") => (first..=last).find(is_it),
        Some("LAST") => (first..=last).rfind(is_it),
        Some("PREV") => (first..top.min(last + 1)).rfind(is_it),
        _ => (first.max(top + 1)..=last).find(is_it),
    };
    let Some(line) = found else { return Ok(4) };
    editor.move_cursor(line, 0);
    editor.scroll_to(line);
    Ok(0)
}

/// Scrolls from `position`, which can be at most `last`, by the amount that the command gives.
/// `cursor` is the position that would have the cursor first.
fn scrolled(
    call: &mut Call,
    cursor: Option<usize>,
    position: usize,
    last: usize,
    page: usize,
    is_forward: bool,
) -> EditResult<usize> {
    let mut words = call.words()?;
    if words.0.is_empty() {
        return Err(out_of_range("The command needs an amount to scroll by"));
    }
    let amount = match words.take(&["MAX M", "HALF H", "PAGE P", "CURSOR CUR CSR C", "DATA D"]) {
        Some("MAX") if is_forward => last.saturating_sub(page - 1).saturating_sub(position),
        Some("MAX") => position,
        Some("HALF") => page / 2,
        Some("PAGE") => page,
        Some("CURSOR") => cursor.map_or(page, |cursor| match is_forward {
            true => cursor.saturating_sub(position),
            false => (position + page - 1).saturating_sub(cursor),
        }),
        Some(_) => page - 1,
        None => words.take_number(0)?,
    };
    words.finish()?;
    Ok(if is_forward { (position + amount).min(last) } else { position.saturating_sub(amount) })
}

fn scroll_lines(editor: &mut Editor, call: &mut Call, is_down: bool) -> EditResult {
    let (top, last) = (editor.window.top, editor.line_count());
    let cursor = editor.cursor.is_placed.then_some(editor.cursor.line);
    editor.window.top = scrolled(call, cursor, top, last, ROWS, is_down)?;
    if cursor.is_none() {
        editor.scroll_to(editor.window.top);
    }
    Ok(match last {
        0 => NO_LINES,
        _ if editor.all().all(|number| editor.is_excluded(number)) => 4,
        _ if top == if is_down { last } else { 0 } => NO_MORE_DATA,
        _ => 0,
    })
}

fn scroll_columns(editor: &mut Editor, call: &mut Call, is_right: bool) -> EditResult {
    let width = editor.data_width();
    let (old, bounds) = (editor.window.left, editor.bounds());
    let new = scrolled(call, editor.cursor.column.checked_sub(1), old, width, COLUMNS, is_right)?;
    // It stops at a bound, and passes it only from there.
    let stop = if is_right { bounds.end.saturating_sub(COLUMNS) } else { bounds.start };
    let left = if (old.min(new) + 1..old.max(new)).contains(&stop) { stop } else { new };
    editor.window.left = left.min(width.saturating_sub(COLUMNS));
    Ok(if editor.line_count() == 0 { NO_LINES } else { 0 })
}

pub fn up(editor: &mut Editor, call: &mut Call) -> EditResult {
    scroll_lines(editor, call, false)
}

pub fn down(editor: &mut Editor, call: &mut Call) -> EditResult {
    scroll_lines(editor, call, true)
}

pub fn left(editor: &mut Editor, call: &mut Call) -> EditResult {
    scroll_columns(editor, call, false)
}

pub fn right(editor: &mut Editor, call: &mut Call) -> EditResult {
    scroll_columns(editor, call, true)
}

pub fn flip(editor: &mut Editor, call: &mut Call) -> EditResult {
    let mut words = call.words()?;
    let lines = editor.take_range(&mut words)?.unwrap_or(editor.all());
    words.finish()?;
    lines.for_each(|number| editor.flag(number, Flag::Excluded, !editor.is_excluded(number)));
    Ok(0)
}

/// Without a kind, it resets all but labels.
pub fn reset(editor: &mut Editor, call: &mut Call) -> EditResult {
    let mut words = call.words()?;
    let known =
        [CHANGE, COMMAND, ERROR, EXCLUDED, LABEL, SPECIAL, "ALL", "FIND", "HIDE H", "SOURCE"];
    let kinds: Vec<_> = std::iter::from_fn(|| words.take(&known)).collect();
    // A range may reach beyond the data.
    for word in &mut words.0 {
        if let Some(number) = integer(word.as_bytes()) {
            *word = number.clamp(0, editor.line_count() as i64).to_string();
        }
    }
    let lines = editor.take_range(&mut words)?.unwrap_or(editor.all());
    words.finish()?;
    let asks = |kind| kinds.contains(&kind) || kinds.contains(&"ALL") || kinds.is_empty();
    for (kind, flag) in
        [("CHANGE", Flag::MarkedChanged), ("ERROR", Flag::MarkedInError), ("X", Flag::Excluded)]
    {
        if asks(kind) {
            lines.clone().for_each(|number| editor.flag(number, flag, false));
        }
    }
    if asks("SPECIAL") {
        let first = if *lines.start() == 1 { 0 } else { *lines.start() };
        (first..=*lines.end()).for_each(|number| editor.lines[number].notes = None);
    }
    if asks("LABEL") && !kinds.is_empty() {
        editor.labels.clear(&lines);
    }
    Ok(0)
}
