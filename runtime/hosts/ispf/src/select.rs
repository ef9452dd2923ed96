//! SELECT and ISPSTART, which start a function.

use rexx_editor::Failure;
use rexx_editor::text::integer;
use rexx_host_common::{Meaning, execs, first_word, upper};
use rexx_machine::NOT_FOUND;
use rexx_value::Value;

use crate::failure::{ServiceResult, Stop, failure, invalid};
use crate::request::Request;
use crate::{Context, screen};

const KEYWORDS: &str =
    "PGM PANEL OPT NEWAPPL NEWPOOL PASSLIB SCRNAME LANG MODE BARRIER NEST SUSPEND
    NOCHECK ADDPOP EXCLPROF SHRPROF TEST TESTX TRACE TRACEX LOGO NOLOGO BDISPMAX BREDIMAX BATSCRW
    BATSCRD BDBCS NESTMACS";

/// What is in the parentheses of `keyword`, and the text before and after that operand. It may be
/// any text, in which quotes need not pair.
fn cut_out<'a>(text: &'a [u8], keyword: &[u8]) -> Option<[&'a [u8]; 3]> {
    let starts_it = |&at: &usize| {
        let is_keyword =
            text[at..].get(..keyword.len()).is_some_and(|it| it.eq_ignore_ascii_case(keyword));
        is_keyword
            && text[at + keyword.len()..].trim_ascii_start().starts_with(b"(")
            && (at == 0 || b" ,)".contains(&text[at - 1]))
    };
    let start = (0..text.len()).find(starts_it)?;
    let inner = &text[start + keyword.len()..].trim_ascii_start()[1..];
    let mut depth = 1;
    let close = inner.iter().position(|&byte| {
        depth += i32::from(byte == b'(') - i32::from(byte == b')');
        depth == 0
    });
    let close =
        close.or_else(|| inner.iter().rposition(|&byte| byte == b')')).unwrap_or(inner.len());
    Some([&inner[..close], &text[..start], inner.get(close + 1..).unwrap_or_default()])
}

pub fn meaning<'a>(verb: &'a [u8], text: &'a [u8]) -> Meaning<'a> {
    if let Some([name, ..]) = cut_out(text, b"PGM") {
        let is_built_in = rexx_tso::is_built_in_program(&upper(name));
        return if is_built_in { Meaning::BuiltIn } else { Meaning::Program(name) };
    }
    match cut_out(text, b"CMD") {
        Some([command, ..]) => {
            (rexx_tso::VOCABULARY.meaning)(b"TSO", command).unwrap_or(Meaning::BuiltIn)
        }
        None if cut_out(text, b"PANEL").is_some() || text.is_empty() => Meaning::Panel(verb),
        None => Meaning::BuiltIn,
    }
}

pub fn select(context: &mut Context, text: &[u8]) -> ServiceResult {
    let ended = start_function(context, text, false)?;
    ended.ok_or_else(|| {
        failure(20, "ISPD014", "Dialog error", "An error has ended the selected function")
    })
}

/// ISPSTART. Its return code is what the dialog has put in ZISPFRC.
pub fn start(context: &mut Context, text: &[u8]) -> ServiceResult {
    match start_function(context, text, true) {
        Ok(ended) => Ok(ended.unwrap_or(20)),
        // It is a command of TSO/E, so its failure ends no dialog.
        Err(Stop::Failed(failure)) => Err(Failure { is_lack: true, ..failure.tolerated() }.into()),
        Err(unwind) => Err(unwind),
    }
}

fn start_function(
    context: &mut Context,
    text: &[u8],
    is_start: bool,
) -> ServiceResult<Option<i32>> {
    let found = [&b"CMD"[..], b"PARM"].into_iter().filter_map(|keyword| cut_out(text, keyword));
    let [given, before, after] =
        found.min_by_key(|[_, before, _]| before.len()).unwrap_or([b"", text, b""]);
    let operands = [before, b" ", after].concat();
    let request = Request::parse(&operands, KEYWORDS)?;
    if request.has("PANEL") || given.is_empty() && !request.has("PGM") {
        let panel = request.word("PANEL").or(is_start.then(|| "ISP@MSTR".to_owned()));
        let panel = panel.ok_or_else(|| invalid("SELECT needs CMD, PGM or PANEL"))?;
        return Err(screen::refuse(context, "SELECT", &panel));
    }
    let is_new = is_start || request.has("NEWAPPL");
    let application = is_new.then(|| request.member("NEWAPPL")).transpose()?;
    let application = application.map(|id| id.unwrap_or_else(|| "ISP".to_owned()));
    let has_own_pool = is_new || request.has("NEWPOOL");
    let definitions = is_new.then(|| context.state.definitions.borrow().clone());
    if is_new && !request.has("PASSLIB") {
        context.state.definitions.take();
    }
    if has_own_pool {
        context.state.pools.borrow_mut().enter(application);
    }
    let ended = context.run_function(|context| match request.word("PGM") {
        Some(name) => run_program(context, &name, given),
        None => run_command(context, given.trim_ascii()),
    });
    let result = context.state.pools.borrow().shared("ZISPFRC");
    if let Some(definitions) = definitions {
        context.state.definitions.replace(definitions);
    }
    if has_own_pool {
        context.state.pools.borrow_mut().leave();
        context.save_profiles()?;
    }
    match ended?.filter(|&rc| rc <= execs::FAILED) {
        Some(rc) if is_start => {
            if rc != 0 {
                context.tell(
                    format!("ISPD117 The first function ended with return code {rc}").as_bytes(),
                )?;
            }
            let result = result.and_then(|value| integer(&value.text())?.try_into().ok());
            Ok(Some(result.unwrap_or(0)))
        }
        ended => Ok(ended),
    }
}

fn run_command(context: &mut Context, command: &[u8]) -> ServiceResult {
    // Execs start themselves again in another application, with or without the percent sign.
    let (verb, _) = first_word(command);
    let sign: &[u8] =
        if verb.eq_ignore_ascii_case(context.machine.exec_name()) { b"%" } else { b"" };
    let reply = context.machine.send(b"TSO", &Value::try_new(&[sign, command].concat())?)?;
    match reply.rc.as_small_whole().and_then(|rc| i32::try_from(rc).ok()) {
        Some(NOT_FOUND) | None => {
            let long = format!("There is no command or exec {}", upper(verb));
            Err(failure(20, "ISPD120", "Command not found", long))
        }
        Some(rc) => Ok(rc),
    }
}

fn run_program(context: &mut Context, name: &str, parameter: &[u8]) -> ServiceResult {
    let libraries = context.library("ISPLLIB").map(|data| data.parts).unwrap_or_default();
    let folders: Vec<_> = libraries.into_iter().map(|library| library.path).collect();
    context.tso.call_program(context.machine, name, &folders, parameter.to_vec())?.ok_or_else(
        || {
            let long = format!("The program {name} is in no load library");
            Failure::lack("ISPD121", "Program not found", long).into()
        },
    )
}
