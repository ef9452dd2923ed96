use rexx_syntax::TokenKind::Operator;
use rexx_syntax::ast::ClauseKind;

use crate::finding::Warning;
use crate::fix::Edit;
use crate::rules::{Reach, Rule};
use crate::unit::Unit;

pub static RULE: Rule = Rule {
    code: "S016",
    name: "slash-not",
    title: "/= or /== for \"not equal\"",
    explanation: "TSO/E and VM accept a slash for NOT in these two operators. Elsewhere it is a \
        syntax error.",
    source: "TSO/E REXX Reference and VM/ESA REXX/VM Reference, \"Tokens\", which list both \
        operators. That SAA lacks them is not confirmed against its definition",
    wrong: "if rc /= 0 then exit",
    right: "if rc \\= 0 then exit",
    has_fix: true,
    reach: Reach::Both,
    check,
};

fn check(unit: &Unit, found: &mut Vec<Warning>) {
    for (_, clause) in unit.clauses() {
        let mut tokens = unit.tokens_of(clause);
        if matches!(clause.kind, ClauseKind::Assign { .. }) {
            // In `x /= 2` the slash divides.
            let sign = tokens.iter().position(|token| token.kind == Operator(b'='));
            tokens = &tokens[sign.unwrap_or(0)..];
        }
        for pair in tokens.windows(2) {
            if (pair[0].kind, pair[1].kind) == (Operator(b'/'), Operator(b'=')) {
                let span = pair[0].span.to(pair[1].span);
                let warning = Warning::new(span, "In SAA, a slash is not NOT", "Write \\= or \\==");
                let edits = vec![Edit::replace(pair[0].span, "\\")];
                found.push(warning.fix("Write \\ for the slash", Some(edits)));
            }
        }
    }
}
