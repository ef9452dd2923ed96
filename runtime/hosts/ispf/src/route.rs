//! Which commands are ISPF's, and what they would come to.

use rexx_host_common::{Meaning, first_word, words};
use rexx_tso::operands;

use crate::edit::Job;
use crate::{select, services};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Route {
    Service,
    Editor,
    Start,
    /// ISPQRY, which asks whether ISPF is active.
    Query,
    Job,
}

const PREFIXES: [(&str, Route); 5] = [
    ("ISPEXEC", Route::Service),
    ("ISREDIT", Route::Editor),
    ("ISPSTART", Route::Start),
    ("ISPF", Route::Start),
    ("ISPQRY", Route::Query),
];

pub fn commands() -> Vec<&'static str> {
    PREFIXES.map(|(name, _)| name).into()
}

/// Where a command goes, and its text without the words that say so.
#[inline]
pub fn find<'a>(environment: &[u8], mut command: &'a [u8]) -> Option<(Route, &'a [u8])> {
    let mut route = match environment {
        b"ISPEXEC" => Some(Route::Service),
        b"ISREDIT" => Some(Route::Editor),
        b"TSO" => None,
        _ => return (environment == Job::ENVIRONMENT.as_bytes()).then_some((Route::Job, command)),
    };
    while matches!(command.trim_ascii_start(), [b'I' | b'i', b'S' | b's', ..]) {
        let (word, rest) = first_word(command);
        let prefixes = &PREFIXES[..if route.is_some() { 2 } else { PREFIXES.len() }];
        let Some((_, named)) =
            prefixes.iter().find(|it| it.0.as_bytes().eq_ignore_ascii_case(word))
        else {
            break;
        };
        (route, command) = (Some(*named), rest);
    }
    Some((route?, command.trim_ascii()))
}

pub fn meaning<'a>(environment: &[u8], command: &'a [u8]) -> Option<Meaning<'a>> {
    let (route, text) = find(environment, command)?;
    Some(match route {
        Route::Editor if rexx_editor::is_built_in(text) => Meaning::BuiltIn,
        Route::Editor => match rexx_editor::verb_of(text) {
            (name, true) => Meaning::Exec(name.strip_prefix(b"%").unwrap_or(name)),
            (name, false) => Meaning::Lacking(name),
        },
        Route::Service => services::meaning(text),
        Route::Start => select::meaning(b"ISPSTART", text),
        Route::Query | Route::Job => Meaning::BuiltIn,
    })
}

/// The execs that a command, in upper case, may run. `None` if it is not one of ISPF's.
pub fn execs_named<'a>(environment: &[u8], command: &'a [u8]) -> Option<Vec<&'a [u8]>> {
    let (route, text) = find(environment, command)?;
    let (verb, rest) = first_word(text);
    let mut names = Vec::new();
    if let Some(Meaning::Exec(name)) = meaning(environment, command) {
        names.push(name);
    } else if route == Route::Service {
        let operands = operands::split(rest);
        names.extend(operands.iter().filter(|it| it.word == b"MACRO").filter_map(|it| it.list));
    } else if matches!(verb, b"DEFINE" | b"DEF" | b"IMACRO") {
        names.extend(words(rest));
    }
    Some(names)
}
