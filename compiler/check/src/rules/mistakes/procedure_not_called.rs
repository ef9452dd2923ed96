use rexx_language::TrapAction;
use rexx_syntax::ast::{Clause, ClauseIndex, ClauseKind};

use crate::Map;
use crate::finding::Warning;
use crate::rules::{Reach, Rule};
use crate::unit::Unit;

pub static RULE: Rule = Rule {
    code: "W006",
    name: "procedure-not-called",
    title: "PROCEDURE reached without a call",
    explanation: "PROCEDURE must be the first instruction that runs after a call. If control \
        falls into it from the code above, or gets there by SIGNAL, it raises error \
        17. The usual cause is a missing EXIT after the main program, or a missing \
        RETURN in the routine before.",
    source: "TSO/E REXX Reference, PROCEDURE",
    wrong: "say twice(2)\ntwice: procedure\n  return arg(1) * 2",
    right: "say twice(2)\nexit\ntwice: procedure\n  return arg(1) * 2",
    has_fix: false,
    reach: Reach::File,
    check,
};

fn check(unit: &Unit, found: &mut Vec<Warning>) {
    let (clauses, flow) = (&unit.program.clauses, unit.flow());
    // For each clause, the first at or after it that is no label.
    let mut instruction: Vec<ClauseIndex> = (0..=clauses.len()).collect();
    for (index, clause) in clauses.iter().enumerate().rev() {
        if matches!(clause.kind, ClauseKind::Label(_)) {
            instruction[index] = instruction[index + 1];
        }
    }
    let mut comes_from: Map<ClauseIndex, Option<&Clause>> = Map::default();
    let mut arrive = |target: ClauseIndex, from| {
        let index = instruction[target];
        if clauses.get(index).is_some_and(|to| matches!(to.kind, ClauseKind::Procedure { .. })) {
            comes_from.insert(index, from);
        }
    };
    arrive(0, None);
    for (index, clause) in unit.clauses().filter(|&(index, _)| flow.runs[index]) {
        let handler = match clause.kind {
            // The string may well be a RETURN.
            ClauseKind::Label(_) | ClauseKind::Interpret(_) => continue,
            ClauseKind::Trap { label: Some(name), action: TrapAction::Signal, .. } => {
                unit.label(name)
            }
            _ => None,
        };
        flow.next(index).chain(handler).for_each(|target| arrive(target, Some(clause)));
    }
    for (index, from) in comes_from {
        let follows_label = index > 0 && instruction[index - 1] == index;
        let (message, hint) = match from.map(|from| &from.kind) {
            _ if !follows_label => (
                "This PROCEDURE is not the first instruction of a routine",
                "Move it to just after the routine's label",
            ),
            Some(
                ClauseKind::Signal { .. } | ClauseKind::Trap { action: TrapAction::Signal, .. },
            ) => (
                "SIGNAL leads to this PROCEDURE, which only a call may reach",
                "Use CALL, or remove PROCEDURE",
            ),
            Some(_) => (
                "Control can fall into this PROCEDURE, which only a call may reach",
                "Put EXIT or RETURN before the label",
            ),
            None => (
                "The program starts with PROCEDURE, which only an internal routine may have",
                "Remove it; an exec has variables of its own anyway",
            ),
        };
        let warning = Warning::new(clauses[index].span, message, hint);
        found.push(match from {
            Some(from) => warning.related(from.span, "It comes from here"),
            None => warning,
        });
    }
}
