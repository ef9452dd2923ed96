use rexx_language::shift;
use rexx_syntax::ast::{ClauseKind, Expr};

use crate::constant;
use crate::finding::Warning;
use crate::rules::{Reach, Rule};
use crate::unit::Unit;

pub static RULE: Rule = Rule {
    code: "W012",
    name: "needs-source",
    title: "Use of the source in a build without it",
    explanation: "With --no-source, SOURCELINE has no lines to give, TRACE has no clauses to \
        show, and OPTIONS EXMODE raises error 48. TRACE Off and Normal are not reported. The rule \
        applies only to such a build.",
    source: "This compiler's manual, on shipping",
    wrong: "say sourceline(2)  /* built with --no-source */",
    right: "say 'Usage: report FILE'  /* built with --no-source */",
    has_fix: false,
    reach: Reach::Both,
    check,
};

fn check(unit: &Unit, found: &mut Vec<Warning>) {
    const HINT: &str = "Do without it, or build without --no-source";
    const NO_TRACE: &str = "A program without its source cannot be traced";
    let sketch = |expr: &Expr| constant::sketch(unit.program, expr, unit.is_set());
    let traces = |setting: &Expr| !matches!(sketch(setting)[..], [] | [b'O' | b'N', ..]);
    for (_, clause) in unit.clauses() {
        let message = match &clause.kind {
            ClauseKind::Trace(setting) if traces(setting) => NO_TRACE,
            ClauseKind::Options(words)
                if shift::mode_asked(&sketch(words), "EXMODE") == Some(true) =>
            {
                "OPTIONS EXMODE needs the source, so this raises error 48"
            }
            _ => continue,
        };
        found.push(Warning::new(clause.span, message, HINT));
    }
    for (call, builtin) in unit.builtin_calls() {
        let message = match builtin.name {
            "TRACE" if call.arguments.iter().flatten().any(traces) => NO_TRACE,
            "SOURCELINE" => "Without the source, SOURCELINE gives 0 or the null string",
            _ => continue,
        };
        found.push(Warning::new(call.name_span, message, HINT));
    }
}
