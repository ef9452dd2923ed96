use crate::finding::Warning;
use crate::rules::{Reach, Rule};
use crate::unit::Unit;

pub static RULE: Rule = Rule {
    code: "S018",
    name: "multiline-string",
    title: "String over a line end",
    explanation: "TSO/E and VM let a string go on in the next line. Elsewhere that is error 6, \
        and it is often a sign of a missing quote.",
    source: "Known as IBM's own, but not confirmed against the SAA definition",
    wrong: "say 'one\ntwo'",
    right: "say 'one' ||,\n    'two'",
    has_fix: false,
    reach: Reach::Both,
    check,
};

fn check(unit: &Unit, found: &mut Vec<Warning>) {
    for token in unit.tokens().filter(|token| token.text(unit.text).contains(&b'\n')) {
        let hint = "Close it, end the line with || and a comma, and open it again";
        found.push(Warning::new(token.span, "In SAA, a string must end in its line", hint));
    }
}
