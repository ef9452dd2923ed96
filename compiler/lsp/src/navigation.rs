//! Definitions, references and the outline.

use std::collections::BTreeMap;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use rexx_sema::{Occurrence, Role, Symbol};
use rexx_syntax::ast::{ClauseKind, Span};
use serde_json::{Value, json};

use crate::analysis::{Analysis, is_same};
use crate::positions::{Position, Range};
use crate::server::{Answer, Context, Server};

const FUNCTION: u8 = 12;

pub fn definition(context: &Context) -> Answer {
    let (analysis, offset) = (context.analysis, context.offset()?);
    if let Some(name) = exec_at(analysis, offset) {
        let file = analysis.find_exec(&name);
        return Ok(file.and_then(|path| start_of(context.server, &path)).into_iter().collect());
    }
    let Some(here) = analysis.occurrence_at(offset) else {
        return Ok(included_file(context, offset));
    };
    let mut definitions = related(analysis, here);
    definitions.retain(|occurrence| occurrence.role == Role::Definition);
    // Only the first of two labels counts. A variable's first value is mostly the one to see.
    Ok(locations(context.server, analysis, definitions.first().map(|it| it.span)).into())
}

pub fn references(context: &Context) -> Answer {
    let (server, analysis, offset) = (context.server, context.analysis, context.offset()?);
    let with_definitions = context.parameters["context"]["includeDeclaration"] != false;
    if let Some(name) = exec_at(analysis, offset) {
        let file = analysis.find_exec(&name).filter(|_| with_definitions);
        let mut all = Vec::from_iter(file.and_then(|path| start_of(server, &path)));
        all.extend(locations(server, analysis, uses_of_exec(analysis, &name)));
        all.extend(uses_elsewhere(context, &name));
        let mut seen = std::collections::HashSet::new();
        all.retain(|location| seen.insert(location.to_string()));
        return Ok(all.into());
    }
    match analysis.occurrence_at(offset) {
        Some(here) => {
            let wanted = related(analysis, here)
                .into_iter()
                .filter(|it| with_definitions || it.role != Role::Definition);
            Ok(locations(server, analysis, wanted.map(|it| it.span)).into())
        }
        // The first line stands for the exec itself.
        None if context.parameters["position"]["line"] == 0 => {
            Ok(uses_elsewhere(context, analysis.path.file_stem().unwrap_or_default().as_bytes())
                .into())
        }
        None => Ok(Value::Null),
    }
}

pub fn highlights(context: &Context) -> Answer {
    const READ: u8 = 2;
    const WRITE: u8 = 3;
    let Some(here) = context.analysis.occurrence_at(context.offset()?) else {
        return Ok(Value::Null);
    };
    let highlight = |it: Occurrence| {
        let kind = if it.role == Role::Definition { WRITE } else { READ };
        Some(json!({ "range": context.range(it.span)?, "kind": kind }))
    };
    Ok(related(context.analysis, here).into_iter().filter_map(highlight).collect())
}

/// Each label, with the clauses up to the next.
pub fn outline(context: &Context) -> Answer {
    let (analysis, program) = (context.analysis, &context.analysis.exec.program);
    let is_label =
        |it: &&Occurrence| matches!(it.symbol, Symbol::Label(_)) && it.role == Role::Definition;
    let is_nested =
        *context.capability("/documentSymbol/hierarchicalDocumentSymbolSupport") == true;
    let symbol = |label: &Occurrence| {
        let (name, own) = (analysis.text(label.span), context.range(label.span)?);
        let body = program.clauses[label.clause + 1..]
            .iter()
            .take_while(|it| !matches!(it.kind, ClauseKind::Label(_)));
        let in_file = |span: &Span| analysis.exec.inclusions.locate(*span).0 == analysis.file;
        let last = body.map(|clause| clause.span).filter(in_file).max_by_key(|span| span.end);
        let end = context.range(last.unwrap_or(program.clauses[label.clause].span))?.end;
        let range = Range { start: own.start, end: end.max(own.end) };
        Some(match is_nested {
            true => {
                json!({ "name": name, "kind": FUNCTION, "range": range, "selectionRange": own })
            }
            false => {
                json!({ "name": name, "kind": FUNCTION, "location": { "uri": context.uri, "range": range } })
            }
        })
    };
    Ok(analysis.occurrences().iter().filter(is_label).filter_map(symbol).collect())
}

/// The occurrences of the same label, routine or variable.
pub fn related(analysis: &Analysis, one: &Occurrence) -> Vec<Occurrence> {
    rexx_sema::same_variable(
        &analysis.exec.program,
        analysis.exec.dialect,
        analysis.occurrences(),
        one,
    )
}

/// Spans of the whole exec, by the file that they are in.
pub fn by_file(
    analysis: &Analysis,
    spans: impl IntoIterator<Item = Span>,
) -> BTreeMap<usize, Vec<Span>> {
    let mut files = BTreeMap::<usize, Vec<Span>>::new();
    for (file, span) in spans.into_iter().map(|span| analysis.exec.inclusions.locate(span)) {
        files.entry(file).or_default().push(span);
    }
    for spans in files.values_mut() {
        spans.sort_by_key(|span| span.start);
        spans.dedup();
    }
    files
}

fn locations(
    server: &Server,
    analysis: &Analysis,
    spans: impl IntoIterator<Item = Span>,
) -> Vec<Value> {
    let mut all = Vec::new();
    for (file, spans) in by_file(analysis, spans) {
        let Some((uri, shown)) = server.shown(analysis.source(file).0) else { continue };
        let view = analysis.view(file, &shown, server.unit);
        all.extend(spans.into_iter().map(|span| json!({ "uri": uri, "range": view.range(span) })));
    }
    all
}

fn start_of(server: &Server, path: &Path) -> Option<Value> {
    let start = Position { line: 0, character: 0 };
    Some(json!({ "uri": server.shown(path)?.0, "range": Range { start, end: start } }))
}

/// The file that the INCLUDE directive on this line has brought in.
fn included_file(context: &Context, offset: u32) -> Value {
    let exec = &context.analysis.exec;
    let next = exec.inclusions.pieces.iter().find(|piece| piece.start > offset as usize);
    let included = next.filter(|piece| {
        let rest = &exec.text[offset as usize..piece.start - 1];
        piece.offset == 0 && !rest.contains(&b'\n')
    });
    included
        .and_then(|piece| start_of(context.server, context.analysis.source(piece.file).0))
        .into_iter()
        .collect()
}

/// The exec that is named at an offset, by a call or by a command.
pub fn exec_at(analysis: &Analysis, offset: u32) -> Option<Vec<u8>> {
    if let Some(&Occurrence { symbol: Symbol::External(name), .. }) = analysis.occurrence_at(offset)
    {
        return Some(analysis.exec.program.literal(name).to_vec());
    }
    let is_here = |(_, span): &(Vec<u8>, Span)| (span.start..=span.end).contains(&offset);
    commands(analysis)
        .find(is_here)
        .map(|(name, _)| name)
        .filter(|name| analysis.find_exec(name).is_some())
}

/// The names that commands start with, and where they stand.
fn commands(analysis: &Analysis) -> impl Iterator<Item = (Vec<u8>, Span)> {
    analysis.with_exec(rexx_check::command_names).into_iter().filter_map(|command| {
        let text = command.span.of(&analysis.exec.text).to_ascii_uppercase();
        let start = command.span.start + memchr::memmem::find(&text, &command.name)? as u32;
        let span = Span { start, end: start + command.name.len() as u32 };
        Some((command.name, span))
    })
}

fn uses_of_exec(analysis: &Analysis, name: &[u8]) -> Vec<Span> {
    let calls = analysis.occurrences().iter().filter(|it| {
        matches!(it.symbol, Symbol::External(called) if analysis.exec.program.literal(called).eq_ignore_ascii_case(name))
    });
    let commands = commands(analysis).filter(|(command, _)| command.eq_ignore_ascii_case(name));
    calls.map(|it| it.span).chain(commands.map(|(_, span)| span)).collect()
}

fn uses_elsewhere(context: &Context, name: &[u8]) -> Vec<Value> {
    let (server, own) = (context.server, &context.analysis.path);
    let wanted = String::from_utf8_lossy(name).to_ascii_uppercase();
    let has_name = |path: &&std::path::PathBuf| {
        server.shown(path).is_some_and(|(_, text)| text.to_ascii_uppercase().contains(&wanted))
            && !is_same(path, own)
    };
    let neighbours = server.workspace.neighbours(own);
    let analyses =
        neighbours.iter().filter(has_name).filter_map(|path| server.analyse(path, path).ok());
    analyses
        .flat_map(|analysis| locations(server, &analysis, uses_of_exec(&analysis, name)))
        .collect()
}
