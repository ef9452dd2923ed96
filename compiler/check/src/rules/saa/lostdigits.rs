use rexx_language::Condition;
use rexx_syntax::ast::ClauseKind;

use crate::finding::Warning;
use crate::rules::{Reach, Rule};
use crate::unit::Unit;

pub static RULE: Rule = Rule {
    code: "S013",
    name: "lostdigits",
    title: "LOSTDIGITS condition",
    explanation: "SAA has no condition for an operand with more digits than NUMERIC DIGITS.",
    source: super::ANSI,
    wrong: "signal off lostdigits",
    right: "numeric digits 20",
    has_fix: false,
    reach: Reach::Both,
    check,
};

fn check(unit: &Unit, found: &mut Vec<Warning>) {
    for (_, clause) in unit.clauses() {
        if matches!(clause.kind, ClauseKind::Trap { condition: Condition::LostDigits, .. }) {
            let hint = "Set NUMERIC DIGITS high enough, or compare LENGTH(number) with DIGITS()";
            found.push(Warning::new(clause.span, "SAA has no LOSTDIGITS condition", hint));
        }
    }
}
