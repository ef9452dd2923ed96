use rexx_syntax::ast::ClauseKind;

use crate::finding::Warning;
use crate::rules::{Reach, Rule};
use crate::shown;
use crate::unit::Unit;

pub static RULE: Rule = Rule {
    code: "W004",
    name: "duplicate-label",
    title: "Duplicate label",
    explanation: "Two labels have one name. CALL and SIGNAL always go to the first, so the code \
        under the second runs only if control falls into it.",
    source: "TSO/E REXX Reference, SIGNAL",
    wrong: "call show\nexit\nshow: say 'old'; return\nshow: say 'new'; return",
    right: "call show\nexit\nshow: say 'new'; return",
    has_fix: false,
    reach: Reach::File,
    check,
};

fn check(unit: &Unit, found: &mut Vec<Warning>) {
    for (index, clause) in unit.clauses() {
        if let ClauseKind::Label(name) = clause.kind
            && let Some(first) = unit.label(name).filter(|&first| first != index)
        {
            let name = shown(unit.program.literal(name));
            let message =
                format!("Nothing can go to this label, since an earlier one is {name} too");
            let warning = Warning::new(clause.span, message, "Rename or remove one of the two");
            found.push(warning.related(unit.program.clauses[first].span, "Control goes here"));
        }
    }
}
