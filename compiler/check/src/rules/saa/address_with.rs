use rexx_syntax::ast::ClauseKind;

use crate::finding::Warning;
use crate::rules::{Reach, Rule};
use crate::unit::Unit;

pub static RULE: Rule = Rule {
    code: "S012",
    name: "address-with",
    title: "ADDRESS WITH",
    explanation: "SAA cannot redirect the input and output of a command. IBM's interpreters \
        pass WITH and the words after it on as part of the command.",
    source: super::ANSI,
    wrong: "address host 'list' with output stem file.",
    right: "address host 'list >files.txt'\nfirst = linein('files.txt')",
    has_fix: false,
    reach: Reach::Both,
    check,
};

fn check(unit: &Unit, found: &mut Vec<Warning>) {
    for (_, clause) in unit.clauses() {
        if let ClauseKind::Command { redirections, .. } | ClauseKind::Address { redirections, .. } =
            &clause.kind
            && !redirections.is_empty()
        {
            let hint = "Pass the data through a file, with LINEOUT and LINEIN";
            found.push(Warning::new(clause.span, "SAA has no ADDRESS WITH", hint));
        }
    }
}
