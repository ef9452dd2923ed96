use rexx_syntax::ast::ClauseKind;

use crate::finding::Warning;
use crate::rules::{Reach, Rule};
use crate::unit::Unit;
use crate::{Set, shown};
use rexx_sema::Callee;

pub static RULE: Rule = Rule {
    code: "W007",
    name: "missing-result",
    title: "Function that can return no value",
    explanation: "A routine is called as a function, but one way through it ends in a RETURN \
        without an expression, which is error 45, or runs off the end of the file, \
        which ends the whole program. A routine that has a RETURN with a value, and is also the \
        target of a CALL, is taken to know which way it was called.",
    source: "TSO/E REXX Reference, RETURN and EXIT",
    wrong: "say half(n)\nexit\nhalf: if arg(1) = '' then return\n  return arg(1) / 2",
    right: "say half(n)\nexit\nhalf: if arg(1) = '' then return 0\n  return arg(1) / 2",
    has_fix: false,
    reach: Reach::File,
    check,
};

fn check(unit: &Unit, found: &mut Vec<Warning>) {
    let (clauses, flow) = (&unit.program.clauses, unit.flow());
    let subroutines: Set<&[u8]> =
        unit.calls().iter().filter(|site| !site.as_function).map(|site| site.name).collect();
    // Shared by all functions, so that each fault is reported once.
    let mut seen = vec![false; clauses.len() + 1];
    for site in unit.calls().iter().filter(|site| site.as_function) {
        let Callee::Label(label) = site.callee else { continue };
        let (mut pending, mut faults, mut has_value) = (vec![label], Vec::new(), false);
        while let Some(index) = pending.pop() {
            if std::mem::replace(&mut seen[index], true) {
                continue;
            }
            match clauses.get(index).map(|clause| &clause.kind) {
                None => faults.push((
                    clauses[label].span,
                    "can run off the end of the program",
                    "End it with RETURN and a value, or with EXIT if the program is to stop",
                )),
                Some(ClauseKind::Return(None)) => faults.push((
                    clauses[index].span,
                    "returns no value here",
                    "Give RETURN a value, even if only ''",
                )),
                Some(ClauseKind::Return(Some(_))) => has_value = true,
                // Either may be a RETURN.
                Some(ClauseKind::Invalid(_) | ClauseKind::Interpret(_)) => {}
                Some(_) => pending.extend(flow.next(index)),
            }
        }
        if !(has_value && subroutines.contains(site.name)) {
            found.extend(faults.into_iter().map(|(span, fault, hint)| {
                Warning::new(span, format!("The function {} {fault}", shown(site.name)), hint)
                    .related(site.call.name_span, "It is called as a function here")
            }));
        }
    }
}
