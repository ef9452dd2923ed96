//! The table of commands, and how a statement finds its entry.

mod change;
mod files;
mod lines;
mod macros;
mod paragraphs;
mod queries;
mod search;
mod settings;
mod sort;
mod view;

pub use macros::{Definitions, Level};
pub use search::Searches;

use crate::failure::{missing, out_of_turn, wrong};
use crate::profile::Mode;
use crate::syntax::{Call, names, parenthesised, upper};
use crate::{Dialog, EditResult, Editor, Failure};
use macros::Definition;

/// What is left to do after a statement.
pub enum Step {
    Done(i32),
    /// Run this macro, with these parameters.
    Macro(String, Vec<u8>),
    /// Start another session, of EDIT, VIEW or BROWSE, on the data with this name.
    Open(&'static str, Vec<u8>),
}

#[derive(Clone, Copy)]
enum Action {
    Run(fn(&mut Editor, &mut Call) -> EditResult),
    Set(usize),
    Open(&'static str),
    /// It only changes how a screen looks.
    Nothing,
    /// ISPF has it, and this editor does not.
    Absent,
}

use Action::{Absent, Nothing, Open, Run};

/// Each with its spellings. Those that macros run for each line come first.
const COMMANDS: &[(&[&str], Action)] = &[
    (&["LINE"], Run(lines::line)),
    (&["LINE_AFTER"], Run(lines::line_after)),
    (&["LINE_BEFORE"], Run(lines::line_before)),
    (&["XSTATUS"], Run(lines::xstatus)),
    (&["FIND", "F"], Run(search::find)),
    (&["SEEK"], Run(search::seek)),
    (&["CHANGE", "CHANG", "CHAN", "CHA", "CHG", "C"], Run(change::change)),
    (&["EXCLUDE", "EXCLUDED", "EXC", "EX", "X"], Run(search::exclude)),
    (&["DELETE", "DELET", "DELE", "DEL"], Run(lines::delete)),
    (&["CURSOR"], Run(view::cursor)),
    (&["LABEL"], Run(lines::label)),
    (&["RFIND"], Run(search::rfind)),
    (&["RCHANGE"], Run(change::rchange)),
    (&["BOUNDS", "BOUND", "BNDS", "BND", "BOU"], Run(settings::bounds)),
    (&["BROWSE"], Open("BROWSE")),
    (&["CANCEL", "CAN"], Run(files::cancel)),
    (&["COLS", "COLUMNS", "COL"], Nothing),
    (&["COMPARE", "COMP"], Run(files::compare)),
    (&["COPY"], Run(files::copy)),
    (&["CREATE", "CRE"], Run(files::create)),
    (&["CUT"], Run(files::cut)),
    (&["DEFINE", "DEF"], Run(macros::define)),
    (&["DOWN"], Run(view::down)),
    (&["EDIT"], Open("EDIT")),
    (&["END"], Run(files::end)),
    (&["FLIP"], Run(view::flip)),
    (&["HIDE"], Nothing),
    (&["HILITE", "HILIGHT", "HI"], Nothing),
    (&["IMACRO"], Run(settings::imacro)),
    (&["INSERT"], Run(lines::insert)),
    (&["LEFT"], Run(view::left)),
    (&["LEVEL", "LEV"], Run(settings::level)),
    (&["LOCATE", "LOC", "L"], Run(view::locate)),
    (&["MACRO"], Run(macros::start)),
    (&["MASKLINE"], Run(settings::maskline)),
    (&["MEND"], Nothing),
    (&["MOVE"], Run(files::move_in)),
    (&["NONUMBER", "NONUMBR", "NONUMB", "NONUM"], Run(settings::nonumber)),
    (&["NUMBER", "NUMB", "NUM"], Run(settings::number)),
    (&["PASTE"], Run(files::paste)),
    (&["PROCESS"], Run(macros::process)),
    (&["PROFILE", "PROF", "PRO", "PR"], Run(settings::profile)),
    (&["RENUM", "REN"], Run(settings::renum)),
    (&["REPLACE", "REPL", "REP"], Run(files::replace)),
    (&["RESET", "RES"], Run(view::reset)),
    (&["RIGHT"], Run(view::right)),
    (&["RMACRO"], Run(settings::rmacro)),
    (&["SAVE"], Run(files::save)),
    (&["SAVE_LENGTH"], Run(lines::save_length)),
    (&["SCAN"], Run(macros::scan)),
    (&["SHIFT"], Run(lines::shift)),
    (&["SORT"], Run(sort::sort)),
    (&["TABSLINE"], Run(settings::tabsline)),
    (&["TENTER"], Run(lines::insert)),
    (&["TFLOW"], Run(paragraphs::tflow)),
    (&["TSPLIT"], Run(paragraphs::tsplit)),
    (&["UNNUMBER", "UNNUMB", "UNNUM", "UNN"], Run(settings::unnumber)),
    (&["UP"], Run(view::up)),
    (&["USER_STATE"], Run(settings::user_state)),
    (&["VERSION", "VERS", "VER"], Run(settings::version)),
    (&["VIEW"], Open("VIEW")),
    (&["CTL_LIBRARY", "EDITSET", "EDSET", "LF", "MODEL", "MOD", "SOURCE", "UNDO"], Absent),
    (&["SUBMIT", "SUB"], Absent),
];

fn entry<T: Copy>(table: &[(&[&str], T)], name: &[u8]) -> Option<T> {
    let is_it = |known: &&str| known.as_bytes().eq_ignore_ascii_case(name);
    table.iter().find(|(names, _)| names.iter().any(is_it)).map(|(_, entry)| *entry)
}

fn action(name: &[u8]) -> Option<Action> {
    entry(COMMANDS, name).or_else(|| Mode::find(name).map(Action::Set))
}

struct Statement<'a> {
    /// The list of variables that a query sets.
    variables: Option<&'a [u8]>,
    is_forced_built_in: bool,
    verb: &'a [u8],
    rest: &'a [u8],
}

impl<'a> Statement<'a> {
    fn parse(text: &'a [u8]) -> EditResult<Self> {
        let (mut text, mut variables) = (text.trim_ascii(), None);
        if text.starts_with(b"(") {
            let (list, rest) = parenthesised(text)?;
            let rest = rest.strip_prefix(b"=").ok_or_else(|| missing("an equal sign"))?;
            (text, variables) = (rest.trim_ascii_start(), Some(list));
        }
        let (mut verb, mut rest) = split_verb(text);
        let is_forced_built_in = verb.eq_ignore_ascii_case(b"BUILTIN");
        if is_forced_built_in {
            (verb, rest) = split_verb(rest);
        }
        Ok(Self { variables, is_forced_built_in, verb, rest })
    }
}

fn split_verb(text: &[u8]) -> (&[u8], &[u8]) {
    let end = text.iter().position(|byte| b" \t,=('\"<>)".contains(byte)).unwrap_or(text.len());
    (&text[..end], text[end..].trim_ascii_start())
}

/// The name of a statement's command or query, and whether it may be the name of a macro.
pub fn verb_of(statement: &[u8]) -> (&[u8], bool) {
    Statement::parse(statement).map_or((statement, false), |it| {
        (it.verb, it.variables.is_none() && !it.is_forced_built_in && action(it.verb).is_none())
    })
}

pub fn is_built_in(statement: &[u8]) -> bool {
    Statement::parse(statement).is_ok_and(|it| match it.variables {
        Some(_) => queries::exists(it.verb),
        None => !matches!(action(it.verb), None | Some(Absent)),
    })
}

impl Editor {
    pub fn execute(&mut self, statement: &[u8], dialog: &mut dyn Dialog) -> EditResult<Step> {
        let outcome = self.carry_out(statement, dialog);
        if self.profile.gives_messages() {
            let texts = outcome.as_ref().err().map_or([""; 3], |it| [it.id, it.short, &it.long]);
            for (name, text) in ["ZEDMSGNO", "ZEDISMSG", "ZEDILMSG"].into_iter().zip(texts) {
                dialog.set(name.as_bytes(), &self.charset.from_text(text.as_bytes()))?;
            }
        }
        outcome
    }

    fn carry_out(&mut self, statement: &[u8], dialog: &mut dyn Dialog) -> EditResult<Step> {
        let Statement { variables, is_forced_built_in, verb, rest } = Statement::parse(statement)?;
        let call = &mut Call { dialog, text: rest };
        if verb.is_empty() {
            return Err(wrong("The statement has no command"));
        }
        if self.awaits_macro_command() && !verb.eq_ignore_ascii_case(b"MACRO") {
            return Err(out_of_turn("MACRO must be the first edit command of a macro"));
        }
        if self.ending.is_some() && !verb.eq_ignore_ascii_case(b"MEND") {
            // The data is saved or dropped already, so ending the macro would protect nothing.
            return Err(out_of_turn("END or CANCEL has ended the session").tolerated());
        }
        if let Some(list) = variables {
            let (rc, values) = queries::answer(self, verb, call)?;
            // A variable may be left out, as in `(,column)`.
            let places = list.split(|&byte| byte == b',').flat_map(|part| {
                names(part).map(Some).chain(part.trim_ascii().is_empty().then_some(None))
            });
            for (name, value) in places.zip(&values) {
                name.map_or(Ok(()), |name| call.dialog.set(name, value))?;
            }
            return Ok(Step::Done(rc));
        }
        let defined = if is_forced_built_in { None } else { self.definitions.resolve(verb) };
        let verb = match &defined {
            None => verb,
            Some(Definition::Alias(name)) => name.as_bytes(),
            Some(Definition::Macro(name)) => return Ok(Step::Macro(name.clone(), rest.to_vec())),
            Some(Definition::Nothing) => return Ok(Step::Done(0)),
            Some(Definition::Disabled) => {
                return Err(Failure { rc: 12, ..unavailable(verb, "has been disabled") });
            }
        };
        Ok(Step::Done(match action(verb) {
            Some(Run(run)) => run(self, call)?,
            Some(Action::Set(mode)) => settings::mode(self, mode, call)?,
            Some(Open(kind)) => return Ok(Step::Open(kind, rest.to_vec())),
            Some(Nothing) => 0,
            None if !is_forced_built_in => {
                let name = upper(verb.strip_prefix(b"%").unwrap_or(verb));
                return Ok(Step::Macro(name, rest.to_vec()));
            }
            Some(Absent) | None => return Err(unavailable(verb, "is not available")),
        }))
    }
}

fn unavailable(verb: &[u8], predicate: &str) -> Failure {
    let long = format!("The edit command {} {predicate}", upper(verb));
    Failure::lack("ISRE004", "Command not available", long)
}
