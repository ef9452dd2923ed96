//! Statements of the form `(variables) = keyphrase`.
//!
//! Numbers have ISPF's leading zeros: 6 digits for a line, 3 for a column and 8 for a count.

use super::{entry, unavailable};
use crate::failure::missing;
use crate::lines::Flag;
use crate::profile::{MODES, Mode};
use crate::screen::{COLUMNS, ROWS};
use crate::syntax::{Call, is_label};
use crate::text::{digits, padded};
use crate::{EditResult, Editor};

/// A return code, and a value for each variable.
type Answer = EditResult<(i32, Vec<Vec<u8>>)>;
type Query = fn(&Editor, &mut Call) -> Answer;

const LINE: usize = 6;
const COLUMN: usize = 3;
const COUNT: usize = 8;

const QUERIES: &[(&[&str], Query)] = &[
    (&["LINE"], line),
    (&["LINENUM"], linenum),
    (&["CURSOR"], |it, _| {
        Ok((0, vec![digits(it.cursor.line, LINE), digits(it.cursor.column, COLUMN)]))
    }),
    (&["XSTATUS"], |it, call| {
        words([if it.is_excluded(it.only_line(call.words()?)?) { "X" } else { "NX" }])
    }),
    (&["BLKSIZE"], |it, _| numbers([it.identity.block_size], 6)),
    (&["BOUNDS", "BOUND", "BNDS", "BND", "BOU"], |it, _| {
        numbers([it.bounds().start + 1, it.bounds().end.min(it.data_width())], COLUMN)
    }),
    (&["CHANGE_COUNTS"], |it, _| numbers(it.searches.change_counts, COUNT)),
    (&["DATA_CHANGED"], |it, call| {
        if !it.is_changed {
            call.dialog.set(b"ZEDSAVE", b"NOSAVE  ")?;
        }
        words([if it.is_changed { "YES" } else { "NO" }])
    }),
    (&["DATA_WIDTH"], |it, _| numbers([it.data_width()], COLUMN)),
    (&["DATAID"], |_, call| call.dialog.data_id().map(|(id, rc)| (rc, vec![id.into_bytes()]))),
    (&["DATASET"], |it, _| {
        let source = it.identity.source.clone().unwrap_or_default();
        words([&it.identity.data_set, &source.data_set, &source.place.to_string()])
    }),
    (&["DISPLAY_COLS"], |it, _| {
        numbers([it.window.left + 1, it.data_width().min(it.window.left + COLUMNS)], COLUMN)
    }),
    (&["DISPLAY_LINES"], display_lines),
    (&["EXCLUDE_COUNTS"], |it, _| numbers(it.searches.exclude_counts, COUNT)),
    (&["FIND_COUNTS"], |it, _| numbers(it.searches.find_counts, COUNT)),
    (&["FLOW_COUNTS"], |it, _| numbers(it.flow_counts, COUNT)),
    (&["IMACRO"], |it, _| words([it.profile.initial_macro.as_deref().unwrap_or("NONE")])),
    (&["LABEL"], label),
    (&["LEVEL"], |it, _| numbers([it.identity.level], 2)),
    (&["LINE_STATUS"], line_status),
    (&["LRECL"], |it, _| numbers([it.format.width], COLUMN)),
    (&["MACRO_LEVEL"], |it, _| numbers([it.levels.len()], 3)),
    (&["MASKLINE"], |it, _| Ok((0, vec![padded(&it.profile.mask, it.data_width())]))),
    (&["MEMBER"], |it, _| words([&it.identity.member])),
    (&["NUMBER", "NUMB", "NUM"], number),
    (&["PROFILE"], |it, _| {
        words([&it.profile.name, if it.profile.is_locked { "LOCK" } else { "UNLOCK" }])
    }),
    (&["RANGE_CMD"], |it, _| {
        let command = it.levels.last().map_or("", |level| &level.range_command);
        Ok((if command.is_empty() { 4 } else { 0 }, vec![command.into()]))
    }),
    (&["RECFM"], |it, _| {
        words([
            if it.format.is_fixed { "F" } else { "V" },
            it.identity.recfm.get(1..).unwrap_or(""),
        ])
    }),
    (&["RMACRO"], |it, _| words([it.recovery_macro.as_deref().unwrap_or("NONE")])),
    (&["SAVE_LENGTH"], |it, call| {
        let length = it.lines[it.only_line(call.words()?)?].text.len();
        Ok((it.format.rc_of_lengths(), vec![digits(length, 5)]))
    }),
    (&["SCAN"], |it, _| words([on_or_off(it.scans())])),
    (&["SEEK_COUNTS"], |it, _| numbers(it.searches.seek_counts, COUNT)),
    (&["SESSION"], |it, _| words([if it.identity.is_view { "VIEW" } else { "EDIT" }, "****"])),
    (&["TABSLINE"], |it, _| Ok((0, vec![padded(&it.profile.tabs, it.data_width())]))),
    (&["USER_STATE"], |it, _| Ok((0, vec![it.user_state()]))),
    (&["VERSION"], |it, _| numbers([it.identity.version], 2)),
    (&["VOLUME"], |it, _| {
        words([&it.identity.volume, "01", it.identity.source.as_ref().map_or("", |it| &it.volume)])
    }),
];

pub fn exists(name: &[u8]) -> bool {
    entry(QUERIES, name).is_some() || Mode::find(name).is_some()
}

pub fn answer(editor: &Editor, name: &[u8], call: &mut Call) -> Answer {
    if let Some(query) = entry(QUERIES, name) {
        return query(editor, call);
    }
    let index = Mode::find(name).ok_or_else(|| unavailable(name, "is not available as a query"))?;
    let setting = &editor.profile.settings[index];
    match MODES[index].names[0] {
        "SETUNDO" if setting.is_on => words([&setting.detail]),
        _ => words([on_or_off(setting.is_on), &setting.detail]),
    }
}

fn words<const N: usize>(values: [&str; N]) -> Answer {
    Ok((0, values.map(Vec::from).into()))
}

fn numbers<const N: usize>(values: [usize; N], width: usize) -> Answer {
    Ok((0, values.map(|number| digits(number, width)).into()))
}

fn on_or_off(is_on: bool) -> &'static str {
    if is_on { "ON" } else { "OFF" }
}

/// Macros read lines until there is no more, without asking to handle errors.
fn line(editor: &Editor, call: &mut Call) -> Answer {
    let words = call.words()?;
    let is_number = words.0.first().is_some_and(|word| !is_label(word.as_bytes()));
    match editor.only_line(words) {
        Ok(number) => Ok((0, vec![padded(editor.data(number), editor.data_width())])),
        Err(failure) if failure.rc == 12 && is_number => Err(failure.tolerated()),
        Err(failure) => Err(failure),
    }
}

/// Gives 8 for a label that is not there, and 4 for line 0.
fn linenum(editor: &Editor, call: &mut Call) -> Answer {
    let mut words = call.words()?;
    let word = words.take_first().ok_or_else(|| missing("a label"))?;
    words.finish()?;
    let line =
        if word.starts_with('.') { editor.labelled(&word) } else { Some(editor.pointer(&word)?) };
    let rc = line.map_or(8, |line| if line == 0 { 4 } else { 0 });
    Ok((rc, vec![digits(line.unwrap_or(0), LINE)]))
}

fn label(editor: &Editor, call: &mut Call) -> Answer {
    Ok(match editor.labels.on(editor.only_line(call.words()?)?) {
        Some(label) => (0, vec![label.name.clone().into_bytes(), digits(label.level, 3)]),
        None => (4, vec![Vec::new(); 2]),
    })
}

fn display_lines(editor: &Editor, _: &mut Call) -> Answer {
    let below = editor.window.top.max(1)..=editor.line_count();
    if below.clone().all(|number| editor.is_excluded(number)) {
        return Ok((if editor.line_count() == 0 { 8 } else { 4 }, vec![digits(0, LINE); 2]));
    }
    // A block of excluded lines takes one row.
    let first = *below.start();
    let starts_row =
        |&it: &usize| it == first || !(editor.is_excluded(it) && editor.is_excluded(it - 1));
    numbers([first, below.filter(starts_row).take(ROWS).last().unwrap_or(first)], LINE)
}

fn number(editor: &Editor, _: &mut Call) -> Answer {
    let no = |is_on| if is_on { "" } else { "NO" };
    let is_on = editor.numbering.is_on();
    let numbering = if is_on { editor.numbering } else { editor.next_numbering };
    let display = if editor.displays_numbers { "DISPLAY" } else { "NODISPL" };
    let kinds = format!("{}STD {}COBOL {display}", no(numbering.standard), no(numbering.cobol));
    words([on_or_off(is_on), &kinds])
}

fn line_status(editor: &Editor, call: &mut Call) -> Answer {
    let line = &editor.lines[editor.only_line(call.words()?)?];
    let has = |flag| line.flags.has(flag);
    let source = [
        line.origin > 0,
        false,
        false,
        has(Flag::Moved),
        has(Flag::Copied),
        false,
        has(Flag::Inserted),
    ];
    let changes = [
        Flag::Typed,
        Flag::Changed,
        Flag::ColumnShifted,
        Flag::DataShifted,
        Flag::Flowed,
        Flag::Renumbered,
    ]
    .map(has);
    let bits = source.into_iter().chain([changes.contains(&true)]).chain(changes);
    let mut status: Vec<_> = bits.map(|bit| b'0' + u8::from(bit)).collect();
    status.resize(32, b'0');
    Ok((0, vec![status]))
}
