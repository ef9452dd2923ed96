use rexx_syntax::ast::ClauseKind;

use crate::finding::Warning;
use crate::hosts;
use crate::rules::{Reach, Rule};
use crate::unit::Unit;

pub static RULE: Rule = Rule {
    code: "S021",
    name: "host-command",
    title: "Command of TSO/E, CMS or ISPF",
    explanation: "SAA defines no commands. This rule knows those that TSO/E, CMS and ISPF \
        have built in, such as EXECIO, NEWSTACK and ALLOCATE, by \
        their first word. A word that the shell has too, such as FREE, is not reported \
        where commands go to the shell.",
    source: "TSO/E REXX Reference, chapter 10; VM/SP System Product Interpreter Reference, \
        on CMS commands",
    wrong: "'EXECIO 1 DISKR IN (STEM LINE.'",
    right: "line.1 = linein(file)",
    reach: Reach::Both,
    check,
};

fn check(unit: &Unit, found: &mut Vec<Warning>) {
    // The environment that the text last named is most likely the one in force.
    let mut in_shell = hosts::is_shell(unit.dialect.rules().first_environment.as_bytes());
    for (_, clause) in unit.clauses() {
        let named = hosts::environment(unit, clause).map(|name| hosts::is_shell(&name));
        match &clause.kind {
            ClauseKind::Address { .. } => in_shell = named.unwrap_or(in_shell),
            ClauseKind::Command { command, .. } => {
                if let Some(known) = hosts::command(unit, command)
                    && !(named.unwrap_or(in_shell) && hosts::is_in_shell_too(&known.name))
                {
                    let message = format!("{} is a command of {}", known.name, known.products);
                    found.push(Warning::new(command.span, message, known.portable_way));
                }
            }
            _ => {}
        }
    }
}
