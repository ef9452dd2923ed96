//! Macros: their levels, parameters, line commands and names.

use std::collections::BTreeMap;

use crate::failure::{missing, unexpected};
use crate::syntax::{Call, is_gap, names, parenthesised, split_token, upper};
use crate::{EditResult, Editor, Failure};

const DEEPEST: usize = 255;

pub struct Level {
    /// Until MACRO has taken them.
    parameters: Option<Vec<u8>>,
    scans: bool,
    /// The line command that PROCESS has found.
    pub(super) range_command: String,
}

impl Editor {
    pub fn enter_macro(&mut self, parameters: Vec<u8>) -> EditResult<()> {
        if self.levels.len() == DEEPEST {
            let long = format!("Macros cannot be nested more than {DEEPEST} deep");
            return Err(Failure::new(24, "ISRE005", "Too many macro levels", long));
        }
        let parameters = Some(parameters);
        self.levels.push(Level { parameters, scans: true, range_command: String::new() });
        Ok(())
    }

    pub fn leave_macro(&mut self) {
        self.levels.pop();
        self.labels.keep_levels_to(self.levels.len());
    }

    pub(super) fn awaits_macro_command(&self) -> bool {
        self.levels.last().is_some_and(|level| level.parameters.is_some())
    }

    /// Whether `&name` in a statement stands for a variable.
    pub fn scans(&self) -> bool {
        self.levels.last().is_none_or(|level| level.scans)
    }
}

/// MACRO. An exec that a macro has started learns from it that it is no macro itself.
pub fn start(editor: &mut Editor, call: &mut Call) -> EditResult {
    let Some(parameters) = editor.levels.last_mut().and_then(|it| it.parameters.take()) else {
        return Ok(20);
    };
    let (list, rest) = match call.text.iter().position(|&byte| byte == b'(') {
        Some(open) => {
            let (list, rest) = parenthesised(&call.text[open..])?;
            (list, [&call.text[..open], b" ", rest].concat())
        }
        None => (&b""[..], call.text.to_vec()),
    };
    let mut words = call.words_in(&rest)?;
    words.take(&["PROCESS", "NOPROCESS"]);
    words.finish()?;
    let (mut rest, mut variables) = (parameters.trim_ascii(), names(list).peekable());
    if variables.peek().is_none() && !rest.is_empty() {
        return Ok(8);
    }
    while let Some(name) = variables.next() {
        let length = split_token(rest).filter(|_| variables.peek().is_some());
        let (value, after) = rest.split_at(length.map_or(rest.len(), |(_, length)| length));
        call.dialog.set(name, value)?;
        rest = &after[after.iter().take_while(|byte| is_gap(byte)).count()..];
    }
    Ok(0)
}

pub fn scan(editor: &mut Editor, call: &mut Call) -> EditResult {
    let mut words = call.words()?;
    let scans = words.take(&["ON", "OFF"]) != Some("OFF");
    words.finish()?;
    editor.levels.last_mut().into_iter().for_each(|level| level.scans = scans);
    Ok(0)
}

/// The return code adds 4 for a range that was not marked, and 8 for a destination.
pub fn process(editor: &mut Editor, call: &mut Call) -> EditResult {
    let mut words = call.words()?;
    let (level, marks) = (editor.levels.len(), editor.marks.clone());
    let mut rc = 0;
    if words.take(&["DEST"]).is_some() {
        match marks.destination {
            Some(line) => editor.labels.mark(".ZDEST", level, line.min(editor.lines.count())),
            None => rc += 8,
        }
    }
    if words.take(&["RANGE"]).is_none() {
        return words.finish().map(|()| rc);
    }
    let usual = words.0.first().ok_or_else(|| missing("a line command after RANGE"))?;
    let Some((command, lines)) = marks.range else { return Ok(rc + 4) };
    let command = if command.is_empty() { usual.clone() } else { command };
    if !words.0.contains(&command) {
        let long = format!("The macro takes the line command {}", words.0.join(" or "));
        return Err(Failure::new(16, "ISRE006", "Wrong line command", long));
    }
    for (name, line) in [(".ZFRANGE", lines.start()), (".ZLRANGE", lines.end())] {
        editor.labels.mark(name, level, editor.lines.count().min(*line));
    }
    editor.levels.last_mut().into_iter().for_each(|level| level.range_command = command.clone());
    Ok(rc)
}

#[derive(Clone)]
pub enum Definition {
    Macro(String),
    Alias(String),
    Nothing,
    Disabled,
}

/// For each name, what DEFINE has made of it, the latest last.
#[derive(Default)]
pub struct Definitions(BTreeMap<String, Vec<Definition>>);

impl Definitions {
    /// An alias that comes back is of a name that has no definition.
    #[inline]
    pub fn resolve(&self, verb: &[u8]) -> Option<Definition> {
        if self.0.is_empty() {
            return None;
        }
        let mut found = self.0.get(&upper(verb))?.last()?;
        // Aliases may go round in a circle.
        for _ in 0..self.0.len() {
            let Definition::Alias(name) = found else { break };
            found = self.0.get(name).and_then(|all| all.last()).unwrap_or(found);
        }
        Some(found.clone())
    }
}

pub fn define(editor: &mut Editor, call: &mut Call) -> EditResult {
    let words = call.words()?;
    let words: Vec<_> = words.0.iter().map(String::as_str).collect();
    let [name, how @ ..] = &words[..] else { return Err(missing("a name")) };
    let name = name.trim_matches(['\'', '"']);
    if let ["ALIAS", other] = how {
        if matches!(editor.definitions.resolve(other.as_bytes()), Some(Definition::Nothing)) {
            return Ok(8);
        }
    }
    let earlier = editor.definitions.0.entry(name.to_owned()).or_default();
    let definition = match how {
        _ if matches!(earlier.last(), Some(Definition::Disabled)) => return Ok(8),
        ["RESET"] => return Ok(if earlier.pop().is_some() { 0 } else { 8 }),
        [] | ["MACRO" | "CMD" | "PGM"] | ["MACRO", "CMD" | "PGM"] | ["CMD" | "PGM", "MACRO"] => {
            Definition::Macro(name.to_owned())
        }
        ["ALIAS", other] => Definition::Alias((*other).to_owned()),
        ["NOP"] => Definition::Nothing,
        ["DISABLED" | "DISABLE" | "DISAB" | "DIS"] => Definition::Disabled,
        _ => return Err(unexpected(how.join(" ").as_bytes())),
    };
    earlier.push(definition);
    Ok(0)
}
