use rexx_builtins::BuiltinId;
use rexx_language::TrapAction;
use rexx_syntax::ast::ClauseKind;

use crate::finding::Warning;
use crate::rules::{Reach, Rule};
use crate::shown;
use crate::unit::Unit;

pub static RULE: Rule = Rule {
    code: "W003",
    name: "missing-label",
    title: "Label not found",
    explanation: "SIGNAL, or a trap, names a label that the program does not have. That is \
        error 16 when the SIGNAL runs or the condition is raised; for CALL ON it is \
        error 43. An exec that says SIGNAL ON NOVALUE without the label does stop, but \
        with a message about the wrong thing.",
    source: "TSO/E REXX Reference, SIGNAL and chapter 7",
    wrong: "signal on syntax\nsay 1 / n",
    right: "signal on syntax\nsay 1 / n\nexit\nsyntax: say 'Error' rc 'in line' sigl",
    has_fix: false,
    reach: Reach::Both,
    check,
};

fn check(unit: &Unit, found: &mut Vec<Warning>) {
    for (_, clause) in unit.clauses() {
        let (label, span, trap) = match clause.kind {
            ClauseKind::Signal { label, span } => (label, span, None),
            ClauseKind::Trap { label: Some(label), condition, action } => {
                (label, clause.span, Some((condition, action)))
            }
            _ => continue,
        };
        let name = unit.program.literal(label);
        let is_routine = || BuiltinId::find(name).is_some() || (unit.has_exec)(name);
        let is_called = matches!(trap, Some((_, TrapAction::Call)));
        if unit.label(label).is_some() || (is_called && is_routine()) {
            continue;
        }
        let purpose = trap.map(|(condition, _)| format!(" for the {} trap", condition.name()));
        let message = format!("There is no label {}{}", shown(name), purpose.unwrap_or_default());
        let hint = if unit.has_label(&name.to_ascii_uppercase()) {
            "A name in quotes must match in case, and labels are in upper case"
        } else if trap.is_some() {
            "Add the label, or name another with NAME"
        } else {
            "Add the label, or correct the name"
        };
        found.push(Warning::new(span, message, hint));
    }
}
