use rexx_syntax::ast::ClauseKind;

use crate::finding::Warning;
use crate::rules::{Reach, Rule};
use crate::unit::Unit;

pub static RULE: Rule = Rule {
    code: "S011",
    name: "call-variable",
    title: "CALL of a computed name",
    explanation: "In SAA the name after CALL is a symbol or a string, and stands for itself.",
    source: super::EXTENSION,
    wrong: "call (routine) 1",
    right: "interpret 'call' routine 1",
    has_fix: false,
    reach: Reach::Both,
    check,
};

fn check(unit: &Unit, found: &mut Vec<Warning>) {
    for (_, clause) in unit.clauses() {
        if let ClauseKind::CallValue { name, .. } = &clause.kind {
            let hint = "Choose the routine with SELECT, or write INTERPRET 'CALL' name";
            found.push(Warning::new(name.span, "In SAA, CALL cannot compute a name", hint));
        }
    }
}
