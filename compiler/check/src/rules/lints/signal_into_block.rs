use rexx_language::TrapAction;
use rexx_syntax::ast::{ClauseIndex, ClauseKind};

use crate::finding::Warning;
use crate::rules::{Reach, Rule};
use crate::unit::Unit;
use crate::{Map, Set, shown};

pub static RULE: Rule = Rule {
    code: "L007",
    name: "signal-into-block",
    title: "SIGNAL into a loop or a block",
    explanation: "SIGNAL ends every active DO and SELECT, even one that holds both the SIGNAL and \
        its label. If control then comes to the END of the block around the label, that is error \
        10, and a LEAVE or ITERATE of that loop is error 28. A label whose code always leaves in \
        another way is passed over.",
    source: "TSO/E REXX Reference, SIGNAL",
    wrong: "do i = 1 to 3\n  if i = 2 then signal next\n  say i\nnext:\nend",
    right: "do i = 1 to 3\n  if i = 2 then iterate\n  say i\nend",
    has_fix: false,
    reach: Reach::File,
    check,
};

fn check(unit: &Unit, found: &mut Vec<Warning>) {
    let mut faults = Map::default();
    for (_, clause) in unit.clauses() {
        let (ClauseKind::Signal { label: name, .. }
        | ClauseKind::Trap { label: Some(name), action: TrapAction::Signal, .. }) = clause.kind
        else {
            continue;
        };
        let Some(label) = unit.label(name) else { continue };
        let Some(block) = unit.program.clauses[label].block else { continue };
        if let Some(fault) = *faults.entry(label).or_insert_with(|| fault_after(unit, label)) {
            let kind = match unit.program.clauses[block].kind {
                ClauseKind::Do { repeat: Some(_), .. } => "a loop",
                ClauseKind::Do { .. } => "a DO group",
                _ => "a SELECT",
            };
            let name = shown(unit.program.literal(name));
            let message = format!("The label {name} is inside {kind}, which SIGNAL ends");
            let hint = "Use ITERATE, LEAVE or IF, or move the label out of the block";
            let fault = unit.program.clauses[fault].span;
            found.push(
                Warning::new(clause.span, message, hint).related(fault, "It then fails here"),
            );
        }
    }
}

/// The first clause that needs a block which was open at the label.
fn fault_after(unit: &Unit, label: ClauseIndex) -> Option<ClauseIndex> {
    let (mut pending, mut seen) = (vec![label], Set::default());
    while let Some(index) = pending.pop() {
        let Some(clause) = unit.program.clauses.get(index).filter(|_| seen.insert(index)) else {
            continue;
        };
        let needed = match clause.kind {
            ClauseKind::End => clause.block,
            ClauseKind::Leave { target, .. } | ClauseKind::Iterate { target, .. } => target,
            // What follows is that SIGNAL's own affair.
            ClauseKind::Signal { .. } | ClauseKind::Interpret(_) | ClauseKind::Invalid(_) => {
                continue;
            }
            _ => None,
        };
        if needed.is_some_and(|block| block < label) {
            return Some(index);
        }
        pending.extend(unit.flow().next(index));
    }
    None
}
