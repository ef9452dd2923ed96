use rexx_syntax::Token;
use rexx_syntax::TokenKind::Operator;

use crate::finding::Warning;
use crate::fix::Edit;
use crate::rules::{Reach, Rule};
use crate::shown;
use crate::unit::Unit;

pub static RULE: Rule = Rule {
    code: "S017",
    name: "operator-character",
    title: "Stand-in for NOT or OR",
    explanation: "File transfers turn the NOT sign into ^, ~ or ª, and the vertical bar into ¦. \
        This compiler reads them all, but SAA has only \\ and ¬ for NOT, and | for \
        OR.",
    source: "Accepted here for files that were transferred; not confirmed against the SAA \
        definition",
    wrong: "if rc ^= 0 then exit",
    right: "if rc \\= 0 then exit",
    has_fix: true,
    reach: Reach::Both,
    check,
};

fn check(unit: &Unit, found: &mut Vec<Warning>) {
    let is_stand_in = |token: &&Token| {
        matches!(token.kind, Operator(b'\\' | b'|'))
            && !matches!(token.text(unit.text), b"\\" | b"|" | [.., 0xAC])
    };
    let tokens: Vec<&Token> = unit.tokens().filter(is_stand_in).collect();
    let portable = |token: &Token| if token.kind == Operator(b'|') { "|" } else { "\\" };
    // Two bars are one operator.
    for run in tokens.chunk_by(|one, next| one.span.end == next.span.start) {
        let first = run[0];
        let meaning = if portable(first) == "|" { "a vertical bar" } else { "NOT" };
        let message = format!("In SAA, {} is not {meaning}", shown(first.text(unit.text)));
        let hint = format!("Write {}", portable(first));
        let edits = run.iter().map(|token| Edit::replace(token.span, portable(token)));
        found.push(Warning::new(first.span, message, &hint).fix(hint, Some(edits.collect())));
    }
}
