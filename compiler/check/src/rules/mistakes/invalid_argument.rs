use crate::finding::Warning;
use crate::probe::Probe;
use crate::rules::{Reach, Rule};
use crate::unit::Unit;
use crate::{constant, explain};

pub static RULE: Rule = Rule {
    code: "W002",
    name: "invalid-argument",
    title: "Argument that must fail",
    explanation: "A constant argument of a built-in function is one that the function refuses, \
        so the call raises error 40. The checker learns this by trying the call on the \
        function itself. It does not try the stream functions, TRACE, or VALUE with a \
        pool.",
    source: "TSO/E REXX Reference, chapter 4",
    wrong: "say substr(line, 0, 8)",
    right: "say substr(line, 1, 8)",
    has_fix: false,
    reach: Reach::Both,
    check,
};

fn check(unit: &Unit, found: &mut Vec<Warning>) {
    let precisions = unit.precisions();
    let mut probe = Probe::new(unit);
    for (call, builtin) in unit.builtin_calls() {
        if let Some(refusal) = probe.refusal(unit.program, call, builtin, precisions) {
            let argument = refusal.argument.and_then(|index| call.arguments.get(index)?.as_ref());
            let span = argument.map_or(call.name_span, |argument| argument.span);
            let hint = match argument.and_then(|argument| constant::value(unit.program, argument)) {
                Some(text) if is_wide_character(&text) => {
                    format!("Strings are bytes, and in UTF-8 this character takes {}", text.len())
                }
                _ => explain::usage_hint(builtin),
            };
            found.push(Warning::new(span, refusal.detail, hint));
        }
    }
}

fn is_wide_character(text: &[u8]) -> bool {
    text.len() > 1 && str::from_utf8(text).is_ok_and(|text| text.chars().count() == 1)
}
