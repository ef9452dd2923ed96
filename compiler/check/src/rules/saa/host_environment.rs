use rexx_syntax::ast::ClauseKind;

use crate::finding::Warning;
use crate::rules::{Reach, Rule};
use crate::unit::Unit;
use crate::{hosts, shown};

pub static RULE: Rule = Rule {
    code: "S022",
    name: "host-environment",
    title: "Command environment of z/OS or z/VM",
    explanation: "ADDRESS names an environment that only z/OS or z/VM has, such as TSO, ISPEXEC \
        or CMS. A clause whose command is reported as host-command is not reported \
        again.",
    source: "TSO/E REXX Reference, \"Commands to external environments\"; VM/SP System \
        Product Interpreter Reference, on the CMS and COMMAND environments",
    wrong: "address ispexec 'SETMSG MSG(DONE001)'",
    right: "say 'Done'",
    reach: Reach::Both,
    check,
};

fn check(unit: &Unit, found: &mut Vec<Warning>) {
    for (_, clause) in unit.clauses() {
        let Some(name) = hosts::environment(unit, clause) else { continue };
        let Some(system) = rexx_host_registry::system_with_environment(&name) else { continue };
        if !matches!(&clause.kind, ClauseKind::Command { command, .. } if hosts::command(unit, command).is_some())
        {
            let message = format!("The environment {} belongs to {system}", shown(&name));
            found.push(Warning::new(clause.span, message, hosts::ISOLATE));
        }
    }
}
