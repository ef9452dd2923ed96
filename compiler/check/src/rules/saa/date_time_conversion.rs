use crate::finding::Warning;
use crate::rules::{Reach, Rule};
use crate::unit::Unit;

pub static RULE: Rule = Rule {
    code: "S005",
    name: "date-time-conversion",
    title: "DATE or TIME conversion",
    explanation: "In SAA, DATE and TIME take one argument and tell only the present. They \
        neither convert nor take separators.",
    source: super::ANSI,
    wrong: "say date('U', day, 'S')",
    right: "say translate('ef/gh/cd', day, 'abcdefgh')",
    has_fix: false,
    reach: Reach::Both,
    check,
};

fn check(unit: &Unit, found: &mut Vec<Warning>) {
    for (call, builtin) in unit.builtin_calls() {
        if matches!(builtin.name, "DATE" | "TIME") && call.arguments.len() > 1 {
            let message = format!("In SAA, {} takes only one argument", builtin.name);
            let hint = "Rearrange the fields with PARSE or TRANSLATE, in a routine of your own";
            found.push(Warning::new(call.name_span, message, hint));
        }
    }
}
