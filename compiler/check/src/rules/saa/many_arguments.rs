use rexx_syntax::ast::ClauseKind;

use crate::finding::Warning;
use crate::rules::{Reach, Rule};
use crate::unit::Unit;

pub static RULE: Rule = Rule {
    code: "S024",
    name: "many-arguments",
    title: "More than 20 arguments",
    explanation: "This compiler takes any number of arguments. IBM's interpreters raise error 40 \
        beyond 20, for MAX and MIN too. One that is left out counts, unless it is at the end.",
    source: "TSO/E REXX Reference and VM/ESA REXX/VM Reference, CALL and the start of chapter 4",
    wrong: "say max(1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21)",
    right: "say max(1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,max(20,21))",
    has_fix: false,
    reach: Reach::Both,
    check,
};

const MOST: usize = 20;

fn check(unit: &Unit, found: &mut Vec<Warning>) {
    let named = unit.calls().iter().map(|site| (site.call.name_span, site.call.arguments.len()));
    let computed = unit.clauses().filter_map(|(_, clause)| match &clause.kind {
        ClauseKind::CallValue { name, arguments } => Some((name.span, arguments.len())),
        _ => None,
    });
    for (span, count) in named.chain(computed).filter(|&(_, count)| count > MOST) {
        let message = format!("This call has {count} arguments, and IBM allows {MOST}");
        found.push(Warning::new(span, message, "Nest the calls, or pass the values in a stem"));
    }
}
