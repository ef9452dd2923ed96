use crate::finding::Warning;
use crate::rules::{Reach, Rule};
use crate::unit::Unit;
use crate::{hosts, products, shown};

pub static RULE: Rule = Rule {
    code: "S022",
    name: "host-environment",
    title: "Command environment of one system",
    explanation: "ADDRESS names an environment that only some systems have: TSO, ISPEXEC or \
        SYSCALL of z/OS, CMS or OPENVM of z/VM, or a shell, such as SYSTEM, SH or CMD. A clause \
        whose command is reported as host-command is not reported again.",
    source: "TSO/E REXX Reference, \"Commands to external environments\"; VM/ESA REXX/VM \
        Reference, ADDRESS",
    wrong: "address ispexec 'SETMSG MSG(DONE001)'",
    right: "say 'Done'",
    has_fix: false,
    reach: Reach::Both,
    check,
};

fn check(unit: &Unit, found: &mut Vec<Warning>) {
    for (clause, current) in hosts::with_environments(unit) {
        let Some(name) = hosts::environment(unit, clause) else { continue };
        let Some(system) = products::with_environment(&name, unit.dialect) else { continue };
        if hosts::command(unit, clause, current.as_deref()).is_none() {
            let message = format!("The environment {} belongs to {system}", shown(&name));
            found.push(Warning::new(clause.span, message, hosts::ISOLATE));
        }
    }
}
