use rexx_syntax::ast::{ClauseKind, Fold};

use crate::finding::Warning;
use crate::rules::{Reach, Rule};
use crate::unit::Unit;

pub static RULE: Rule = Rule {
    code: "S010",
    name: "parse-case",
    title: "PARSE LOWER or PARSE CASELESS",
    explanation: "UPPER is the only word that SAA allows between PARSE and its source.",
    source: super::EXTENSION,
    wrong: "parse caseless var line 'key=' rest",
    right: "parse upper var line 'KEY=' rest",
    has_fix: false,
    reach: Reach::Both,
    check,
};

fn check(unit: &Unit, found: &mut Vec<Warning>) {
    for (_, clause) in unit.clauses() {
        let ClauseKind::Parse(parse) = &clause.kind else { continue };
        if parse.fold == Some(Fold::Lower) {
            let hint = "Use PARSE UPPER, or TRANSLATE with the two alphabets";
            found.push(Warning::new(clause.span, "SAA has no PARSE LOWER", hint));
        }
        if parse.caseless {
            let hint = "Use PARSE UPPER with patterns in upper case";
            found.push(Warning::new(clause.span, "SAA has no PARSE CASELESS", hint));
        }
    }
}
