use crate::finding::Warning;
use crate::hosts;
use crate::rules::{Reach, Rule};
use crate::unit::Unit;

pub static RULE: Rule = Rule {
    code: "S021",
    name: "host-command",
    title: "Command of TSO/E, CMS or ISPF",
    explanation: "SAA defines no commands. This rule knows those of TSO/E, CMS and ISPF, such as \
        EXECIO, NEWSTACK and ALLOCATE, by their first word. An abbreviation of a CMS command, or \
        a common word such as TYPE or SEND, counts only where commands go to that system. A word \
        that the shell has too, such as FREE, is not reported where commands go to the shell.",
    source: "TSO/E REXX Reference, chapter 10; VM/SP System Product Interpreter Reference, \
        on CMS commands",
    wrong: "'EXECIO 1 DISKR IN (STEM LINE.'",
    right: "line.1 = linein(file)",
    has_fix: false,
    reach: Reach::Both,
    check,
};

fn check(unit: &Unit, found: &mut Vec<Warning>) {
    for (clause, environment) in hosts::with_environments(unit) {
        if let Some(known) = hosts::command(unit, clause, environment.as_deref()) {
            let message = format!("{} is a command of {}", known.name, known.products);
            found.push(Warning::new(known.span, message, known.portable_way));
        }
    }
}
