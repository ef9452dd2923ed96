//! Source from the national EBCDIC pages.
//!
//! IBM's interpreter knows its operators by their byte values in page 037, whatever a terminal
//! shows for them. So a German or French exec concatenates with what looks like `!!`.

use rexx_language::{CodePage, Dialect};

use crate::ast::{Clause, ClauseKind, Expr, ExprKind, Program, Repetitor, Variable};
use crate::scan::{Fault, TokenKind, tokens};

/// Outside strings and comments, replaces the characters of `page` by those that page 037 has at
/// the same byte values.
pub(super) fn restore_operators(text: &[u8], page: CodePage) -> Vec<u8> {
    let (national, us) = (page.characters(), CodePage::US.characters());
    let bars = has_bars(text);
    let restore = |character: char| {
        // Where the author had a real bar to type, an exclamation mark is part of a name.
        let foreign =
            !character.is_ascii() || "[]{}`~".contains(character) || (character == '!' && !bars);
        let byte = foreign.then(|| national.iter().position(|&known| known == character));
        match byte.flatten().map(|byte| us[byte]) {
            Some(meant @ ('|' | '!' | '@' | '#' | '$' | '¢' | '\\' | '¬')) => meant,
            _ => character,
        }
    };
    let mut restored = Vec::with_capacity(text.len());
    let mut copied = 0;
    for token in tokens(text) {
        if let TokenKind::Symbol | TokenKind::Fault(Fault::Character) = token.kind {
            let Ok(spelling) = std::str::from_utf8(token.text(text)) else {
                continue;
            };
            restored.extend_from_slice(&text[copied..token.span.start as usize]);
            restored.extend(spelling.chars().map(restore).collect::<String>().bytes());
            copied = token.span.end as usize;
        }
    }
    restored.extend_from_slice(&text[copied..]);
    restored
}

fn has_bars(text: &[u8]) -> bool {
    tokens(text).any(|token| token.kind == TokenKind::Operator(b'|'))
}

/// The first line on which `!!` seems to stand for `||`: it joins two terms in code that can be
/// reached, and the program neither uses `|` nor defines a name with `!!` in it.
pub(super) fn find_exclamation_operator(text: &[u8]) -> Option<u32> {
    if pair_position(text).is_none() || has_bars(text) {
        return None;
    }
    let program = crate::parse(text, Dialect::Tso);
    if program.clauses.iter().any(|clause| defines_pair(&program, clause, text)) {
        return None;
    }
    let mut clauses = program.clauses.iter().zip(program.reachable());
    clauses.find_map(|(clause, reachable)| {
        let mut joins = false;
        clause
            .for_each_expr(&mut |expr| expr.walk(&mut |expr| joins |= joins_with_pair(expr, text)));
        (reachable && joins).then_some(clause.line)
    })
}

fn pair_position(text: &[u8]) -> Option<usize> {
    memchr::memmem::find(text, b"!!")
}

fn defines_pair(program: &Program, clause: &Clause, text: &[u8]) -> bool {
    let has_pair = |variable: &Variable| pair_position(variable.span.of(text)).is_some();
    match &clause.kind {
        ClauseKind::Label(name) => pair_position(program.literal(*name)).is_some(),
        ClauseKind::Assign { target, .. } => has_pair(target),
        ClauseKind::Do { repeat: Some(repeat), .. } => {
            matches!(&repeat.repetitor, Repetitor::Controlled { variable, .. } if has_pair(variable))
        }
        ClauseKind::Parse(parse) => {
            let sections = parse.templates.iter().flatten();
            sections.flat_map(|section| section.targets.iter().flatten()).any(has_pair)
        }
        _ => false,
    }
}

fn joins_with_pair(expr: &Expr, text: &[u8]) -> bool {
    let leads_on = |name: &[u8]| {
        pair_position(name).is_some_and(|at| name[at..].iter().any(|&byte| byte != b'!'))
    };
    match &expr.kind {
        ExprKind::Variable(variable) => leads_on(variable.span.of(text)),
        ExprKind::Call(call) => !call.quoted && pair_position(call.name_span.of(text)).is_some(),
        ExprKind::Concatenation(terms) => terms.iter().rev().skip(1).any(|joined| {
            matches!(&joined.term.kind, ExprKind::Variable(name) if name.span.of(text).ends_with(b"!!"))
        }),
        _ => false,
    }
}
