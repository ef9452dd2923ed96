use rexx_syntax::ast::ClauseKind;

use crate::finding::Warning;
use crate::fix::Edit;
use crate::rules::{Reach, Rule};
use crate::unit::Unit;

pub static RULE: Rule = Rule {
    code: "S006",
    name: "empty-assignment",
    title: "Assignment with no expression",
    explanation: "TSO/E and VM take an assignment with nothing after the equal sign as one of \
        the null string. SAA needs the expression.",
    source: "TSO/E REXX Reference, \"Assignments and symbols\"",
    wrong: "list =",
    right: "list = ''",
    has_fix: true,
    reach: Reach::Both,
    check,
};

fn check(unit: &Unit, found: &mut Vec<Warning>) {
    for (_, clause) in unit.clauses() {
        if matches!(clause.kind, ClauseKind::Assign { .. })
            && let [_, sign] = unit.tokens_of(clause)
        {
            let message = "In SAA, an assignment needs an expression";
            let hint = "Write '' after the equal sign";
            let edit = Edit::insert(sign.span.end, if sign.after_blank { " ''" } else { "''" });
            found.push(Warning::new(clause.span, message, hint).fix(hint, Some(vec![edit])));
        }
    }
}
