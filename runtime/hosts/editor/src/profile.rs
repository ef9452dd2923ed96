//! The edit profile. Most of its modes concern a screen, and are only remembered.

use crate::EditResult;
use crate::failure::unexpected;
use crate::syntax::keyword;

/// A setting that is ON or OFF, perhaps with a second word.
pub(crate) struct Mode {
    /// The full name comes first.
    pub names: &'static [&'static str],
    is_on_at_first: bool,
    /// The words that may follow ON and OFF. The first of each is the default.
    details: [&'static [&'static str]; 2],
}

const fn mode(names: &'static [&'static str], is_on_at_first: bool) -> Mode {
    Mode { names, is_on_at_first, details: [&[], &[]] }
}

const CAPS: usize = 0;
pub(crate) const PRESERVE: usize = 1;
const MACRO_MSG: usize = 6;
const RECOVERY: usize = 10;

pub(crate) const MODES: [Mode; 14] = [
    mode(&["CAPS", "CAP"], false),
    mode(&["PRESERVE"], false),
    mode(&["AUTOLIST"], false),
    mode(&["AUTONUM"], false),
    Mode { details: [&[], &["PROMPT", "NOPROMPT"]], ..mode(&["AUTOSAVE"], true) },
    Mode { details: [&["VERT", "DATA"], &[]], ..mode(&["HEX"], false) },
    mode(&["MACRO_MSG"], false),
    mode(&["NOTES", "NOTE"], true),
    Mode { details: [&["STD", "ALL"], &[]], ..mode(&["NULLS", "NULL", "NUL"], true) },
    mode(&["PACK"], false),
    Mode {
        details: [&["", "SUSP"], &["WARN", "NOWARN"]],
        ..mode(&["RECOVERY", "RECOVER", "RECOVRY", "RECVRY", "RECOV", "RECVR", "REC"], false)
    },
    Mode {
        details: [&["STORAGE", "STG", "STO", "STOR", "STORE", "KEEP", "RECOVER", "REC"], &[]],
        ..mode(&["SETUNDO", "SETU"], false)
    },
    Mode { details: [&["", "EXT"], &[]], ..mode(&["STATS"], true) },
    Mode { details: [&["STD", "ALL"], &[]], ..mode(&["TABS", "TAB"], false) },
];

impl Mode {
    pub fn find(name: &[u8]) -> Option<usize> {
        let is_it = |known: &&str| known.as_bytes().eq_ignore_ascii_case(name);
        MODES.iter().position(|mode| mode.names.iter().any(is_it))
    }

    fn plainly(&self, is_on: bool) -> Setting {
        let usual = self.details[usize::from(!is_on)].first().copied().unwrap_or_default();
        Setting { is_on, detail: usual.to_owned() }
    }
}

fn usual_spelling(word: &str) -> &str {
    keyword(word, &["VERT VERTICAL", "STD STANDARD", "RECOVER RECOVERY"]).unwrap_or(word)
}

#[derive(Clone)]
pub(crate) struct Setting {
    pub is_on: bool,
    pub detail: String,
}

#[derive(Clone)]
pub struct Profile {
    pub name: String,
    /// The macro to run when EDIT names none.
    pub initial_macro: Option<String>,
    pub(crate) is_locked: bool,
    /// Columns from 1, the left one first.
    pub(crate) bounds: Option<(usize, usize)>,
    pub(crate) mask: Vec<u8>,
    pub(crate) tabs: Vec<u8>,
    pub(crate) settings: [Setting; MODES.len()],
}

impl Profile {
    pub fn new(name: String) -> Self {
        Self {
            name,
            initial_macro: None,
            is_locked: false,
            bounds: None,
            mask: Vec::new(),
            tabs: Vec::new(),
            settings: MODES.each_ref().map(|mode| mode.plainly(mode.is_on_at_first)),
        }
    }

    pub fn is_on(&self, mode: &str) -> bool {
        self.setting(mode).is_some_and(|setting| setting.is_on)
    }

    pub(crate) fn setting(&self, mode: &str) -> Option<&Setting> {
        Mode::find(mode.as_bytes()).map(|index| &self.settings[index])
    }

    pub(crate) fn has_caps(&self) -> bool {
        self.settings[CAPS].is_on
    }

    pub fn set_caps(&mut self, is_on: bool) {
        self.settings[CAPS].is_on = is_on;
    }

    pub(crate) fn gives_messages(&self) -> bool {
        self.settings[MACRO_MSG].is_on
    }

    pub(crate) fn preserves_length(&self) -> bool {
        self.settings[PRESERVE].is_on
    }

    /// Without ON or OFF, the second word tells which is meant.
    pub(crate) fn set(&mut self, index: usize, words: &[String]) -> EditResult<()> {
        let mode = &MODES[index];
        let (switch, rest) = match words.split_first() {
            Some((first, rest)) if first == "ON" || first == "OFF" => (Some(first == "ON"), rest),
            _ => (None, words),
        };
        let rest: Vec<_> = rest.iter().map(|word| usual_spelling(word)).collect();
        let mut setting = mode.plainly(switch.unwrap_or(true));
        match rest[..] {
            [] => {}
            [word] => {
                let is_tab = mode.names[0] == "TABS" && word.len() == 1;
                let side = mode.details.iter().position(|details| details.contains(&word));
                let is_on =
                    side.or(is_tab.then_some(0)).ok_or_else(|| unexpected(word.as_bytes()))? == 0;
                if switch.is_none_or(|switch| switch == is_on) {
                    setting = Setting { is_on, detail: word.to_owned() };
                }
            }
            [_, extra, ..] => return Err(unexpected(extra.as_bytes())),
        }
        if mode.names[0] == "SETUNDO" && setting.detail.starts_with("ST") {
            setting = mode.plainly(true);
        } else if setting.detail.starts_with("REC") {
            setting.detail = "RECOVER".to_owned();
            self.settings[RECOVERY] = MODES[RECOVERY].plainly(true);
        }
        self.settings[index] = setting;
        Ok(())
    }
}
