use rexx_language::symbol;
use rexx_syntax::ast::{ClauseKind, Span};
use rexx_syntax::{Token, TokenKind};

use crate::finding::Warning;
use crate::rules::{Reach, Rule};
use crate::shown;
use crate::unit::Unit;

pub static RULE: Rule = Rule {
    code: "L009",
    name: "object-rexx",
    title: "Object REXX",
    explanation: "This compiler takes classic REXX. There a directive such as ::ROUTINE and \
        the ~ of a message are syntax errors, USE ARG, EXPOSE, RAISE and LOOP are commands for the \
        host, and DO OVER has a count that is no number.",
    source: "In no classic manual; the forms are those of Object REXX and ooRexx",
    wrong: "use arg name\nsay 'Hello' name",
    right: "parse arg name\nsay 'Hello' name",
    has_fix: false,
    reach: Reach::Both,
    check,
};

const DIRECTIVES: &str =
    "ANNOTATE ATTRIBUTE CLASS CONSTANT METHOD OPTIONS REQUIRES RESOURCE ROUTINE";

/// The words that start an instruction, with `?` for any token, and what classic REXX has instead.
const INSTRUCTIONS: &[(&str, &str)] = &[
    ("USE ARG", "Use PARSE ARG, and share stems with PROCEDURE EXPOSE"),
    ("USE STRICT ARG", "Use PARSE ARG, and count the arguments with ARG()"),
    ("USE LOCAL", "Use PROCEDURE"),
    ("DO ? OVER ?", "Keep a count in the stem, and loop up to that"),
    ("LOOP ? =", "Write DO"),
    ("LOOP ? OVER ?", "Keep a count in the stem, and loop up to that"),
    ("LOOP FOREVER", "Write DO"),
    ("LOOP UNTIL ?", "Write DO"),
    ("LOOP WHILE ?", "Write DO"),
    ("RAISE ERROR", "Return a code, or SIGNAL a label"),
    ("RAISE PROPAGATE", "Return a code, or SIGNAL a label"),
    ("RAISE SYNTAX", "Return a code, or SIGNAL a label"),
    ("RAISE USER", "Return a code, or SIGNAL a label"),
    ("SELECT CASE ?", "Write a whole comparison after each WHEN"),
    ("EXPOSE ?", "Write PROCEDURE EXPOSE"),
];

fn check(unit: &Unit, found: &mut Vec<Warning>) {
    let reached = unit.program.reachable_if_mended(vec![0]);
    let (mut previous, mut has_directive) = (None, false);
    for (index, clause) in unit.program.clauses.iter().enumerate() {
        let is_odd = matches!(
            clause.kind,
            ClauseKind::Invalid(_)
                | ClauseKind::Command { environment: None, .. }
                | ClauseKind::Do { .. }
        );
        let has_tilde = clause.span.of(unit.text).contains(&b'~');
        // The parser's stand-ins for a bad clause have its span.
        if !is_odd && !has_tilde || previous.replace(clause.span) == Some(clause.span) {
            continue;
        }
        let tokens = unit.tokens_of(clause);
        if let Some(warning) = directive(unit, tokens) {
            has_directive = true;
            found.push(warning);
        } else if has_directive || reached[index] || unit.is_code(index) {
            found.extend(instruction(unit, tokens).or_else(|| message(unit, tokens)));
        }
    }
}

fn directive(unit: &Unit, tokens: &[Token]) -> Option<Warning> {
    let [first, second, name, ..] = tokens else { return None };
    let is_it = |known: &&str| known.as_bytes().eq_ignore_ascii_case(name.text(unit.text));
    let has_colons = [first.kind, second.kind] == [TokenKind::Colon; 2];
    let known = has_colons.then(|| DIRECTIVES.split(' ').find(is_it))??;
    let hint = match known {
        "ROUTINE" => "Write a label and PROCEDURE, with EXIT before the first",
        "REQUIRES" => "Call the routines as execs, or use /*%INCLUDE name */",
        _ => "Classic REXX has nothing like it",
    };
    Some(Warning::new(
        first.span.to(name.span),
        format!("::{known} is a directive of Object REXX"),
        hint,
    ))
}

fn instruction(unit: &Unit, tokens: &[Token]) -> Option<Warning> {
    tokens.first().filter(|first| first.kind == TokenKind::Symbol)?;
    let (words, hint) = INSTRUCTIONS.iter().find(|(words, _)| {
        words.split(' ').enumerate().all(|(index, word)| {
            let is_it = |token: &Token| {
                word == "?" || word.as_bytes().eq_ignore_ascii_case(token.text(unit.text))
            };
            tokens.get(index).is_some_and(is_it)
        })
    })?;
    let keywords: Vec<_> = words.split(' ').filter(|word| word.len() > 1).collect();
    let message = format!("{} is an instruction of Object REXX", keywords.join(" "));
    Some(Warning::new(tokens[0].span.to(tokens[tokens.len() - 1].span), message, *hint))
}

fn message(unit: &Unit, tokens: &[Token]) -> Option<Warning> {
    let at = tokens.iter().position(|token| sends_message(unit.text, token.span))?;
    let name = tokens[at..].iter().find(|token| token.is_symbol_or_string())?;
    let span = tokens[at].span.to(name.span);
    let message = format!("{} sends a message, as only Object REXX can", shown(span.of(unit.text)));
    Some(Warning::new(span, message, "Use a built-in function, a stem or a routine"))
}

/// Whether a token is a `~` that joins a term to a name, as in `list~items`.
fn sends_message(text: &[u8], token: Span) -> bool {
    if token.of(text) != b"~" {
        return false;
    }
    let (before, after) = (&text[..token.start as usize], &text[token.end as usize..]);
    let is_symbol = |byte: &&u8| symbol::character_length(&[**byte]) > 0;
    let receiver = &before[before.len() - before.iter().rev().take_while(is_symbol).count()..];
    let is_keyword = |word: &str| word.as_bytes().eq_ignore_ascii_case(receiver);
    let follows_term = match receiver {
        [] => matches!(before.last(), Some(b')' | b']' | b'\'' | b'"')),
        _ => !["IF", "WHEN", "WHILE", "UNTIL", "SAY", "RETURN"].into_iter().any(is_keyword),
    };
    follows_term
        && after.strip_prefix(b"~").unwrap_or(after).first().is_some_and(u8::is_ascii_alphabetic)
}
