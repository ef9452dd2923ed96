use rexx_builtins::Origin;

use crate::explain;
use crate::finding::Warning;
use crate::rules::{Reach, Rule};
use crate::unit::Unit;

pub static RULE: Rule = Rule {
    code: "S003",
    name: "later-function",
    title: "Built-in function added after SAA",
    explanation: "CHANGESTR, COUNTSTR and QUALIFY came with the ANSI standard, and UPPER and \
        LOWER are extensions. TSO/E has none of them. A label or an exec of your own \
        by that name is portable.",
    source: "ANSI X3.274-1996 added the first three; the others are in no standard",
    wrong: "say upper(name)",
    right: "say translate(name)",
    has_fix: false,
    reach: Reach::Both,
    check,
};

fn check(unit: &Unit, found: &mut Vec<Warning>) {
    for (call, builtin) in unit.builtin_calls() {
        let origin = match builtin.origin {
            Origin::Ansi => "was added by ANSI, after SAA",
            Origin::Extension => "is an extension that no standard has",
            Origin::Core | Origin::Mainframe | Origin::Streams => continue,
        };
        let message = format!("{} {origin}", builtin.name);
        found.push(Warning::new(call.name_span, message, explain::portable_way(builtin)));
    }
}
