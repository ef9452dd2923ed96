use rexx_syntax::ast::ClauseKind;

use crate::finding::Warning;
use crate::rules::{Reach, Rule};
use crate::unit::Unit;

pub static RULE: Rule = Rule {
    code: "W010",
    name: "interpret-error",
    title: "Syntax error inside INTERPRET",
    explanation: "The string of an INTERPRET is constant, and is not sound REXX. Each DO and \
        SELECT in it must be complete, and it cannot hold a label.",
    source: "TSO/E REXX Reference, INTERPRET",
    wrong: "interpret 'do 3; say 1'",
    right: "interpret 'do 3; say 1; end'",
    has_fix: false,
    reach: Reach::Interpreted,
    check,
};

fn check(unit: &Unit, found: &mut Vec<Warning>) {
    for error in unit.program.reachable_errors() {
        let message = format!("{} (error {} when interpreted)", error.message, error.code.number());
        // A hint about another place would count lines from the start of the string.
        let hint = error.hint.as_deref().filter(|_| error.related.is_none());
        let hint = hint.unwrap_or("The string must be sound and complete REXX by itself");
        found.push(Warning::new(error.span, message, hint));
    }
    for (_, clause) in unit.clauses() {
        if matches!(clause.kind, ClauseKind::Label(_)) {
            let message = "The string of an INTERPRET cannot hold a label";
            found.push(Warning::new(clause.span, message, "Move the routine into the program"));
        }
    }
}
