use rexx_syntax::ast::{ClauseKind, ParseSource};

use crate::finding::Warning;
use crate::rules::{Reach, Rule};
use crate::unit::Unit;

pub static RULE: Rule = Rule {
    code: "S009",
    name: "parse-source",
    title: "PARSE EXTERNAL or PARSE NUMERIC",
    explanation: "Only TSO/E and VM can parse from these two sources.",
    source: "VM/ESA REXX/VM Reference, PARSE, which marks both as non-SAA",
    wrong: "parse numeric precision .",
    right: "precision = digits()",
    has_fix: false,
    reach: Reach::Both,
    check,
};

fn check(unit: &Unit, found: &mut Vec<Warning>) {
    for (_, clause) in unit.clauses() {
        let ClauseKind::Parse(parse) = &clause.kind else { continue };
        let (source, hint) = match parse.source {
            ParseSource::External => {
                ("EXTERNAL", "Use PARSE LINEIN, or PARSE PULL if the stack is empty")
            }
            ParseSource::Numeric => ("NUMERIC", "Use DIGITS(), FUZZ() and FORM()"),
            _ => continue,
        };
        found.push(Warning::new(clause.span, format!("SAA has no PARSE {source}"), hint));
    }
}
