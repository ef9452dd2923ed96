use rexx_syntax::ast::{ClauseIndex, ClauseKind, NameId};

use crate::finding::Warning;
use crate::rules::{Reach, Rule};
use crate::scopes::Scope;
use crate::unit::Unit;
use crate::{Set, shown};
use rexx_sema::{Access, Mention, control_variable};

pub static RULE: Rule = Rule {
    code: "W009",
    name: "hidden-variable",
    title: "Variable hidden by PROCEDURE",
    explanation: "A routine reads a variable that its caller or the main program sets. But \
        PROCEDURE hides that variable, and the routine never sets its own, so the \
        value is just the name in upper case. A word that is set nowhere is taken as a \
        literal, and a routine that can set variables unseen, as by INTERPRET or an \
        ISPF table, is passed over.",
    source: "TSO/E REXX Reference, PROCEDURE",
    wrong: "rate = 5\nsay tax(80)\nexit\ntax: procedure\n  return arg(1) * rate / 100",
    right: "rate = 5\nsay tax(80)\nexit\ntax: procedure expose rate\n  return arg(1) * rate / 100",
    has_fix: false,
    reach: Reach::File,
    check,
};

fn check(unit: &Unit, found: &mut Vec<Warning>) {
    let scopes = unit.scopes();
    let counters: Set<NameId> =
        unit.clauses().filter_map(|(_, clause)| Some(control_variable(clause)?.name)).collect();
    // A subroutine without PROCEDURE is in the scope of each caller. One that has the variable
    // shows that the read is meant for that caller.
    let served: Set<(NameId, u32)> = (scopes.iter())
        .flat_map(|scope| scope.reads.iter().filter(|read| scope.may_have(read.name)))
        .map(|read| (read.name, read.span.start))
        .collect();
    let mut reported = Set::default();
    for scope in scopes {
        let Some(procedure) = scope.procedure else { continue };
        let mut names = Set::default();
        for &Mention { name, access, span } in &scope.reads {
            // Programs hide names on purpose to use them as constant tails, as in `row.name`.
            let is_field = access == Access::Tail && !counters.contains(&name);
            if is_field || served.contains(&(name, span.start)) || !names.insert(name) {
                continue;
            }
            let callers = scope.callers.iter().chain([&Scope::MAIN]);
            let set = callers.filter_map(|&caller| scopes[caller].sets.get(&name)).next();
            if let Some(&set) = set.filter(|_| reported.insert((name, span.start))) {
                let name = shown(unit.program.name(name));
                let message =
                    format!("{name} has no value here: {} hides it", title(unit, procedure));
                let hint = format!(
                    "Add {name} to EXPOSE, pass it as an argument, or quote it if it is text"
                );
                found.push(Warning::new(span, message, hint).related(set, "It is set here"));
            }
        }
    }
}

/// By its label, since a line number would be wrong in an included file.
fn title(unit: &Unit, procedure: ClauseIndex) -> String {
    match unit.program.clauses[..procedure].last().map(|clause| &clause.kind) {
        Some(&ClauseKind::Label(label)) => {
            format!("the PROCEDURE of {}", shown(unit.program.literal(label)))
        }
        _ => "a PROCEDURE".to_owned(),
    }
}
