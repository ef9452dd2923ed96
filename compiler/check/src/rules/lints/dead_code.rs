use rexx_syntax::ast::{Clause, ClauseKind};

use crate::finding::Warning;
use crate::fix;
use crate::rules::{Reach, Rule};
use crate::unit::Unit;

pub static RULE: Rule = Rule {
    code: "L006",
    name: "dead-code",
    title: "Code that cannot be reached",
    explanation: "The clause before this one never goes on to it, as after EXIT, RETURN, SIGNAL, \
        LEAVE, ITERATE or an endless loop, and it has no label. A spare EXIT, RETURN, LEAVE or NOP \
        is passed over. So is text that is not REXX, such as help, and what follows a routine in an \
        exec that reads its own lines with SOURCELINE.",
    source: "TSO/E REXX Reference, EXIT, RETURN and SIGNAL",
    wrong: "exit 8\nsay 'failed'",
    right: "say 'failed'\nexit 8",
    has_fix: false,
    reach: Reach::Both,
    check,
};

fn check(unit: &Unit, found: &mut Vec<Warning>) {
    let clauses = &unit.program.clauses;
    let is_label = |clause: &Clause| matches!(clause.kind, ClauseKind::Label(_));
    let labels = clauses.iter().enumerate().filter(|(_, clause)| is_label(clause));
    let starts = labels.map(|(index, _)| index).chain([0]).collect();
    let reached = unit.program.reachable_if_mended(starts);
    // An installer may hold a whole exec, which it copies out.
    let has_data = fix::reads_own_text(unit);
    let may_be_data = |before: &Clause| {
        let ends_routine = matches!(before.kind, ClauseKind::Exit(_) | ClauseKind::Return(_));
        has_data && ends_routine && before.block.is_none()
    };
    let mut start = 0;
    for run in reached.chunk_by(|one, next| one == next) {
        let dead = &clauses[start..start + run.len()];
        if !run[0]
            && unit.is_code(start - 1)
            && !may_be_data(&clauses[start - 1])
            && !dead.iter().any(|clause| is_prose(unit, clause))
            && let Some(first) = dead.iter().find(|clause| does_something(clause))
        {
            let hint = "Remove it, or move it to where it can run";
            let warning = Warning::new(first.span, "This code is never reached", hint);
            let cause = &clauses[start - 1];
            found.push(
                match does_something(cause) || is_jump(cause) || cause.kind == ClauseKind::End {
                    true => warning.related(cause.span, "Control does not get past this"),
                    false => warning,
                },
            );
        }
        start += run.len();
    }
}

fn is_prose(unit: &Unit, clause: &Clause) -> bool {
    match &clause.kind {
        ClauseKind::Invalid(_) => true,
        ClauseKind::Command { environment: None, .. } => {
            !matches!(clause.span.of(unit.text), [b'\'' | b'"', ..])
        }
        _ => false,
    }
}

fn is_jump(clause: &Clause) -> bool {
    use ClauseKind as Kind;
    matches!(
        clause.kind,
        Kind::Exit(_)
            | Kind::Return(_)
            | Kind::Leave { .. }
            | Kind::Iterate { .. }
            | Kind::Signal { .. }
    )
}

fn does_something(clause: &Clause) -> bool {
    use ClauseKind as Kind;
    !is_jump(clause)
        && !matches!(
            clause.kind,
            Kind::Nop
                | Kind::End
                | Kind::Else { .. }
                | Kind::EndWhen { .. }
                | Kind::NoOtherwise
                | Kind::Otherwise
                | Kind::Then
        )
}
