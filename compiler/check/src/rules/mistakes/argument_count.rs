use rexx_language::Cause;

use crate::explain;
use crate::finding::Warning;
use crate::rules::{Reach, Rule};
use crate::unit::Unit;

pub static RULE: Rule = Rule {
    code: "W001",
    name: "argument-count",
    title: "Wrong number of arguments",
    explanation: "A built-in function is given too few arguments or too many, or one that it \
        needs is left out. The call raises error 40. A frequent cause is a comma at \
        the end of a line, which continues the clause and is no separator.",
    source: "TSO/E REXX Reference, chapter 4",
    wrong: "say left(name)",
    right: "say left(name, 8)",
    has_fix: false,
    reach: Reach::Both,
    check,
};

fn check(unit: &Unit, found: &mut Vec<Warning>) {
    for (call, builtin) in unit.builtin_calls() {
        if let Err(error) = builtin.check_arguments(call.arguments.iter().map(Option::is_some))
            && let Cause::Numbered { detail, .. } = error.cause()
        {
            found.push(Warning::new(call.name_span, detail, explain::usage_hint(builtin)));
        }
    }
}
