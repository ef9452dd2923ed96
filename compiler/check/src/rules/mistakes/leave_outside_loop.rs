use rexx_syntax::ast::ClauseKind;

use crate::finding::Warning;
use crate::rules::{Reach, Rule};
use crate::shown;
use crate::unit::Unit;

pub static RULE: Rule = Rule {
    code: "W005",
    name: "leave-outside-loop",
    title: "LEAVE or ITERATE outside a loop",
    explanation: "LEAVE and ITERATE act on a repetitive DO that is around them, in the same \
        routine. A plain DO group is no loop, and neither is the loop of a caller or \
        one around an INTERPRET. Without a loop they raise error 28.",
    source: "TSO/E REXX Reference, ITERATE and LEAVE",
    wrong: "do\n  if done then leave\nend",
    right: "do forever\n  if done then leave\nend",
    has_fix: false,
    reach: Reach::Both,
    check,
};

fn check(unit: &Unit, found: &mut Vec<Warning>) {
    for (_, clause) in unit.clauses() {
        let (keyword, name) = match clause.kind {
            ClauseKind::Leave { name, target: None } => ("LEAVE", name),
            ClauseKind::Iterate { name, target: None } => ("ITERATE", name),
            _ => continue,
        };
        found.push(match name.map(|name| shown(unit.program.literal(name))) {
            Some(name) => Warning::new(
                clause.span,
                format!("No loop around this {keyword} has the control variable {name}"),
                "Name the control variable of a loop around it, or nothing for the innermost",
            ),
            None => Warning::new(
                clause.span,
                format!("This {keyword} is in no loop"),
                "A plain DO group is no loop; to end a routine, write RETURN",
            ),
        });
    }
}
