//! Commands that set the profile, and the numbering of lines.

use crate::failure::{missing, out_of_range, wrong};
use crate::numbering::Numbering;
use crate::profile::{MODES, Setting};
use crate::syntax::{Call, Words, count};
use crate::text::trimmed;
use crate::{EditResult, Editor, Profile};

pub fn mode(editor: &mut Editor, index: usize, call: &mut Call) -> EditResult {
    editor.profile.set(index, &call.words()?.0)?;
    editor.wants_statistics |= MODES[index].names[0] == "STATS";
    Ok(match MODES[index].names[0] {
        "AUTOSAVE" if editor.profile.settings[index].detail == "NOPROMPT" => 4,
        "PRESERVE" => editor.format.rc_of_lengths(),
        _ => 0,
    })
}

/// An asterisk keeps a bound as it is.
pub fn bounds(editor: &mut Editor, call: &mut Call) -> EditResult {
    let (words, width, old) = (call.pair("*")?, editor.data_width(), editor.bounds());
    let column =
        |word: &str, old: usize| if word == "*" { Ok(old.min(width)) } else { count(word) };
    let (one, other) = match &words.0[..] {
        [] => (1, width),
        [left] => (column(left, old.start + 1)?, old.end.min(width)),
        [left, right] => (column(left, old.start + 1)?, column(right, old.end)?),
        _ => return Err(wrong("BOUNDS takes two columns")),
    };
    let (left, right) = (one.min(other), one.max(other));
    if left == 0 || left > width {
        return Err(out_of_range(format_args!("The left bound must be from 1 to {width}")));
    }
    let is_default = words.0.is_empty() || (left, right) == (1, width) && !editor.is_assembler;
    editor.profile.bounds = (!is_default).then_some((left, right));
    Ok(if right > width { 4 } else { 0 })
}

pub fn maskline(editor: &mut Editor, call: &mut Call) -> EditResult {
    editor.profile.mask = trimmed(&editor.evaluate(call, call.value(), 0)?).to_vec();
    let (length, limit) = (editor.profile.mask.len(), editor.limit());
    editor.profile.mask.truncate(limit);
    Ok(if length > limit { 4 } else { 0 })
}

pub fn tabsline(editor: &mut Editor, call: &mut Call) -> EditResult {
    let tabs = editor.evaluate(call, call.value(), 0)?;
    if !tabs.iter().all(|byte| b" *-_".contains(byte)) {
        return Ok(8);
    }
    editor.profile.tabs = trimmed(&tabs).to_vec();
    Ok(0)
}

fn macro_name(call: &mut Call) -> EditResult<Option<String>> {
    let mut words = call.words()?;
    let name = words.take_first().ok_or_else(|| missing("the name of a macro, or NONE"))?;
    words.finish()?;
    Ok(Some(name).filter(|name| name != "NONE"))
}

pub fn imacro(editor: &mut Editor, call: &mut Call) -> EditResult {
    let name = macro_name(call)?;
    if editor.profile.is_locked {
        return Ok(4);
    }
    editor.profile.initial_macro = name;
    Ok(0)
}

pub fn rmacro(editor: &mut Editor, call: &mut Call) -> EditResult {
    editor.recovery_macro = macro_name(call)?;
    Ok(0)
}

/// A profile with a new name starts as a copy of this one.
pub fn profile(editor: &mut Editor, call: &mut Call) -> EditResult {
    for word in call.words()?.0 {
        match &word[..] {
            "LOCK" | "UNLOCK" => editor.profile.is_locked = word == "LOCK",
            "RESET" => editor.profile = Profile::new(std::mem::take(&mut editor.profile.name)),
            _ if count(&word).is_ok() => {}
            _ => editor.profile.name = word,
        }
    }
    Ok(0)
}

pub fn version(editor: &mut Editor, call: &mut Call) -> EditResult {
    set_statistic(editor, call, 1, |editor| &mut editor.identity.version)
}

pub fn level(editor: &mut Editor, call: &mut Call) -> EditResult {
    editor.identity.is_level_set = true;
    set_statistic(editor, call, 0, |editor| &mut editor.identity.level)
}

fn set_statistic(
    editor: &mut Editor,
    call: &mut Call,
    least: usize,
    place: fn(&mut Editor) -> &mut usize,
) -> EditResult {
    let number = call.words()?.take_number(usize::MAX)?;
    if !(least..100).contains(&number) {
        return Err(out_of_range(format_args!("The number must be from {least} to 99")));
    }
    if !editor.profile.is_on("STATS") {
        return Ok(4);
    }
    *place(editor) = number;
    editor.wants_statistics = true;
    Ok(0)
}

impl Editor {
    /// Without a kind of number, the one in force stays.
    fn numbering_in(&mut self, mut words: Words) -> EditResult<Numbering> {
        let is_off = words.take(&["ON", "OFF"]) == Some("OFF");
        let standard = words.take(&["STD STANDARD", "NOSTD"]);
        let cobol = words.take(&["COBOL COB", "NOCOBOL NOCOB"]);
        let display = words.take(&["DISPLAY DISPL DISP DIS", "NODISPL NODISPLAY"]);
        words.finish()?;
        self.displays_numbers = display == Some("DISPLAY");
        let named = Numbering { standard: standard == Some("STD"), cobol: cobol == Some("COBOL") };
        if is_off && standard.or(cobol).is_some() {
            self.next_numbering = named;
        }
        let is_cobol = self.format.is_fixed && self.identity.data_set.ends_with(".COBOL");
        let numbering = match (standard, cobol) {
            _ if is_off => Numbering::default(),
            (None, None) if self.numbering.is_on() => self.numbering,
            (None, None) if self.next_numbering.is_on() => self.next_numbering,
            (None, None) if is_cobol => Numbering { standard: false, cobol: true },
            (None, None | Some("NOCOBOL")) => Numbering { standard: true, cobol: false },
            _ => named,
        };
        if !numbering.fits(self.format) {
            return Err(wrong("These records have no room for such sequence numbers"));
        }
        if numbering.standard && !self.numbering.standard {
            self.require_place_for_numbers()?;
        }
        Ok(numbering)
    }

    /// Lines that were added get their numbers before those come into reach.
    fn set_numbering(&mut self, numbering: Numbering) {
        if self.is_changed {
            self.number_lines(false);
        }
        self.numbering = numbering;
        self.number_lines(false);
    }

    /// The cursor, the window, the bounds, the numbering, the place of the rest in `states`, and the
    /// modes, between semicolons.
    pub(super) fn user_state(&self) -> Vec<u8> {
        // A macro that saves its state for each line uses the last place over and over.
        const LAST_PLACE: usize = 999;
        let mut states = self.states.borrow_mut();
        states.truncate(LAST_PLACE);
        let place = states.len();
        states.push((self.profile.clone(), self.searches.clone()));
        let (left, right) = self.profile.bounds.unwrap_or_default();
        let Numbering { standard, cobol } = self.numbering;
        let numbers = [self.cursor.line, self.cursor.column, self.window.top, self.window.left];
        let numbers =
            numbers.into_iter().chain([left, right, standard.into(), cobol.into(), place]);
        let modes = self.profile.settings.iter().map(|Setting { is_on, detail }| {
            format!("{}{}", u8::from(*is_on), detail.replace(';', ""))
        });
        Vec::from_iter(numbers.map(|it| it.to_string()).chain(modes)).join(";").into_bytes()
    }
}

pub fn number(editor: &mut Editor, call: &mut Call) -> EditResult {
    let numbering = editor.numbering_in(call.words()?)?;
    editor.set_numbering(numbering);
    Ok(0)
}

pub fn nonumber(editor: &mut Editor, _: &mut Call) -> EditResult {
    editor.set_numbering(Numbering::default());
    Ok(0)
}

pub fn renum(editor: &mut Editor, call: &mut Call) -> EditResult {
    editor.numbering = editor.numbering_in(call.words()?)?;
    editor.number_lines(true);
    Ok(0)
}

pub fn unnumber(editor: &mut Editor, _: &mut Call) -> EditResult {
    if !editor.numbering.is_on() {
        // Macros do this to be sure, whatever the data is like.
        return Err(out_of_range("The data has no sequence numbers").tolerated());
    }
    editor.remove_numbers();
    Ok(0)
}

pub fn user_state(editor: &mut Editor, call: &mut Call) -> EditResult {
    let state = call.words()?.0.concat();
    let parts: Vec<_> = state.split(';').collect();
    let invalid = || wrong("The value is not one that USER_STATE gave");
    let (numbers, modes) = parts.split_at(parts.len().saturating_sub(MODES.len()));
    let numbers = numbers.iter().map(|it| count(it)).collect::<EditResult<Vec<_>>>()?;
    let [line, column, top, offset, left, right, standard, cobol, place] = numbers[..] else {
        return Err(invalid());
    };
    if let Some((profile, searches)) = editor.states.get_mut().get(place).cloned() {
        editor.profile = profile;
        editor.searches.restore(searches);
    }
    for (setting, text) in editor.profile.settings.iter_mut().zip(modes) {
        let (switch, detail) = text.split_at_checked(1).ok_or_else(invalid)?;
        *setting = Setting { is_on: switch == "1", detail: detail.to_owned() };
    }
    editor.move_cursor(line, column);
    (editor.window.top, editor.window.left) = (top.min(editor.line_count()), offset);
    editor.profile.bounds = (1..=right).contains(&left).then_some((left, right));
    let numbering = Numbering { standard: standard == 1, cobol: cobol == 1 };
    if numbering != editor.numbering && numbering.fits(editor.format) {
        editor.set_numbering(numbering);
    }
    Ok(0)
}
