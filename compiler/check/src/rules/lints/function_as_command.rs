use rexx_sema::Callee;
use rexx_syntax::ast::{Call, ClauseIndex, ClauseKind, Expr, ExprKind};

use crate::finding::Warning;
use crate::rules::{Reach, Rule};
use crate::unit::Unit;
use crate::{Set, constant, shown};

pub static RULE: Rule = Rule {
    code: "L003",
    name: "function-as-command",
    title: "Function call that becomes a command",
    explanation: "A clause that is only a function call is a command: its result is sent to the \
        host, which tries to run it. A call is passed over if it plainly builds a command, as a \
        built-in function that is given one does, or a routine that returns one.",
    source: "TSO/E REXX Reference, \"Clauses and instructions\"",
    wrong: "lineout('log', 'done')",
    right: "call lineout 'log', 'done'",
    has_fix: false,
    reach: Reach::Both,
    check,
};

fn check(unit: &Unit, found: &mut Vec<Warning>) {
    for (index, clause) in unit.clauses() {
        let ClauseKind::Command { environment: None, command, .. } = &clause.kind else { continue };
        let ExprKind::Call(call) = &command.kind else { continue };
        let Some(site) = unit.calls_in(index).next() else { continue };
        // Parentheses around the call say that its value is meant.
        if command.span.start != call.name_span.start || builds_command(unit, call, site.callee) {
            continue;
        }
        let name = shown(site.name);
        let message = format!("The result of {name} is sent to the host as a command");
        let hint = format!("Assign the result, or write CALL {name} without the parentheses");
        found.push(Warning::new(clause.span, message, hint));
    }
}

fn builds_command(unit: &Unit, call: &Call, callee: Callee) -> bool {
    match callee {
        Callee::Builtin(builtin) => {
            matches!(builtin.get().name, "SPACE" | "STRIP" | "TRANSLATE" | "UPPER")
                && matches!(call.arguments.first(), Some(Some(first)) if is_command(unit, first))
        }
        Callee::Label(label) => returns_command(unit.file(), label),
        Callee::External => false,
    }
}

/// Whether it starts with a word in quotes, and has more after that.
fn is_command(unit: &Unit, value: &Expr) -> bool {
    let text = constant::sketch(unit.program, value, unit.is_set());
    matches!(value.span.of(unit.text), [b'\'' | b'"', ..])
        && text.first().is_some_and(|&first| first.is_ascii_alphabetic() || first == b'%')
        && constant::words(&text).count() > 1
}

fn returns_command(unit: &Unit, label: ClauseIndex) -> bool {
    let (mut pending, mut seen) = (vec![label], Set::default());
    while let Some(index) = pending.pop() {
        match unit.program.clauses.get(index).map(|clause| &clause.kind) {
            Some(ClauseKind::Return(Some(value))) if is_command(unit, value) => return true,
            Some(_) if seen.insert(index) => pending.extend(unit.flow().next(index)),
            _ => {}
        }
    }
    false
}
