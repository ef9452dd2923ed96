use rexx_builtins::Origin;

use crate::explain;
use crate::finding::Warning;
use crate::rules::{Reach, Rule};
use crate::unit::Unit;

pub static RULE: Rule = Rule {
    code: "S001",
    name: "mainframe-function",
    title: "Built-in function of TSO/E and VM only",
    explanation: "EXTERNALS, FIND, INDEX, JUSTIFY, LINESIZE and USERID are built in on TSO/E \
        and VM, but are not part of SAA. A call that goes to a label of the same name \
        is portable.",
    source: "TSO/E REXX Reference and VM/ESA REXX/VM Reference, chapter 4 of each, which mark \
        all six as non-SAA",
    wrong: "say index(text, 'x')",
    right: "say pos('x', text)",
    has_fix: false,
    reach: Reach::Both,
    check,
};

fn check(unit: &Unit, found: &mut Vec<Warning>) {
    for (call, builtin) in unit.builtin_calls() {
        if builtin.origin == Origin::Mainframe {
            let message = format!("{} is built in only on TSO/E and VM", builtin.name);
            found.push(Warning::new(call.name_span, message, explain::portable_way(builtin)));
        }
    }
}
