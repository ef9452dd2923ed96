use rexx_language::Quoted;
use rexx_syntax::ast::{ClauseKind, Expr, ExprKind, Prefix, Repetitor};

use crate::constant;
use crate::finding::Warning;
use crate::rules::{Reach, Rule};
use crate::unit::Unit;

pub static RULE: Rule = Rule {
    code: "W008",
    name: "not-a-number",
    title: "Arithmetic on a constant that is no number",
    explanation: "An operand of an arithmetic operator, or a bound of a DO, is a constant that \
        is no number. That raises error 41, or 26 for a count. Most often the operator \
        is meant as text and has slipped outside the quotes, as the * of EXECIO can.",
    source: "TSO/E REXX Reference, chapter 6",
    wrong: "'EXECIO' * 'DISKR IN (FINIS'",
    right: "'EXECIO * DISKR IN (FINIS'",
    has_fix: false,
    reach: Reach::Both,
    check,
};

fn check(unit: &Unit, found: &mut Vec<Warning>) {
    // Of several bad operands the first is enough, since they have one cause.
    let mut require = |operands: &[&Expr], user: &str, hint: &str| {
        found.extend(operands.iter().find_map(|operand| {
            let text = constant::value(unit.program, operand)?;
            let message = || format!("{user} needs a number, but {} is none", Quoted(&text));
            (!constant::is_number(unit.dialect, &text))
                .then(|| Warning::new(operand.span, message(), hint))
        }));
    };
    const AS_TEXT: &str = "If the operator is meant as text, put it inside the quotes";
    unit.for_each_expr(|expr| match &expr.kind {
        ExprKind::Arithmetic(operator, operands) => {
            require(&[&operands[0], &operands[1]], operator.spelling(), AS_TEXT);
        }
        ExprKind::Prefix(Prefix::Plus, operand) => require(&[operand], "+", AS_TEXT),
        ExprKind::Prefix(Prefix::Minus, operand) => require(&[operand], "-", AS_TEXT),
        _ => {}
    });
    for (_, clause) in unit.clauses() {
        let ClauseKind::Do { repeat: Some(repeat), .. } = &clause.kind else { continue };
        let bounds: Vec<&Expr> = match &repeat.repetitor {
            Repetitor::Forever => continue,
            Repetitor::Count(count) => vec![count],
            Repetitor::Controlled { start, limits, .. } => {
                std::iter::once(start).chain(limits.iter().map(|(_, limit)| limit)).collect()
            }
        };
        require(&bounds, "DO", "A loop counts in numbers; a variable's name takes no quotes");
    }
}
