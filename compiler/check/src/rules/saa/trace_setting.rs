use rexx_syntax::ast::ClauseKind;

use crate::constant;
use crate::finding::Warning;
use crate::rules::{Reach, Rule};
use crate::unit::Unit;

pub static RULE: Rule = Rule {
    code: "S014",
    name: "trace-setting",
    title: "TRACE Scan or the ! prefix",
    explanation: "The Scan option, and the ! prefix that keeps commands from running, belong to \
        TSO/E and VM. The rule covers the instruction and the function.",
    source: "For Scan, the Regina manual on language level 4.00. The ! prefix is known as \
        IBM's own, but not confirmed against the SAA definition",
    wrong: "trace !c",
    right: "trace c",
    has_fix: false,
    reach: Reach::Both,
    check,
};

fn check(unit: &Unit, found: &mut Vec<Warning>) {
    let instructions = unit.clauses().filter_map(|(_, clause)| match &clause.kind {
        ClauseKind::Trace(setting) => Some(setting),
        _ => None,
    });
    let functions = (unit.builtin_calls().filter(|(_, builtin)| builtin.name == "TRACE"))
        .filter_map(|(call, _)| call.arguments.first()?.as_ref());
    for setting in instructions.chain(functions) {
        let text = constant::sketch(unit.program, setting, unit.is_set());
        let text = text.trim_ascii_start();
        let (prefixes, option) =
            text.split_at(text.iter().take_while(|byte| b"?!".contains(byte)).count());
        if prefixes.contains(&b'!') {
            let hint = "Issue commands through a routine that can show them instead";
            found.push(Warning::new(setting.span, "In SAA, TRACE has no ! prefix", hint));
        }
        if option.starts_with(b"S") {
            let hint = "To check a program without running it, use rexx-aot check";
            found.push(Warning::new(setting.span, "SAA has no TRACE Scan", hint));
        }
    }
}
