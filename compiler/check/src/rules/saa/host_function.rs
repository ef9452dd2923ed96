use crate::finding::Warning;
use crate::hosts::ISOLATE;
use crate::rules::{Reach, Rule};
use crate::shown;
use crate::unit::Unit;
use rexx_sema::Callee;

pub static RULE: Rule = Rule {
    code: "S002",
    name: "host-function",
    title: "External function of TSO/E, CMS or Regina",
    explanation: "TSO/E and CMS each supply functions that reach into the system, such as \
        OUTTRAP, SYSVAR, STORAGE and DIAG. So does Regina, with SLEEP, DIRECTORY and others. Other \
        systems do not have them. A label of your own by that name is portable.",
    source: "TSO/E REXX Reference, \"TSO/E external functions\"; VM/SP System Product \
        Interpreter Reference, on the functions for VM",
    wrong: "if sysdsn(name) = 'OK' then say 'found'",
    right: "if stream(name, 'C', 'QUERY EXISTS') \\= '' then say 'found'",
    reach: Reach::Both,
    check,
};

/// The name, the system, and the portable way.
const FUNCTIONS: &[(&str, &str, &str)] = &[
    ("CMSFLAG", "CMS", ISOLATE),
    ("DIAG", "CMS", ISOLATE),
    ("DIAGRC", "CMS", ISOLATE),
    ("GETMSG", "TSO/E", ISOLATE),
    ("LISTDSI", "TSO/E", "Ask STREAM about the file"),
    ("MSG", "TSO/E", ISOLATE),
    ("MVSVAR", "TSO/E", "PARSE SOURCE names the system; pass other facts in as arguments"),
    ("OUTTRAP", "TSO/E", "Send the command's output to a file, and read that with LINEIN"),
    ("PROMPT", "TSO/E", ISOLATE),
    ("SETLANG", "TSO/E", ISOLATE),
    ("STORAGE", "TSO/E and CMS", ISOLATE),
    ("SYSCPUS", "TSO/E", ISOLATE),
    ("SYSDSN", "TSO/E", "Ask STREAM about the file"),
    ("SYSVAR", "TSO/E", "PARSE SOURCE names the system; pass other facts in as arguments"),
    ("TRAPMSG", "TSO/E", ISOLATE),
];

fn check(unit: &Unit, found: &mut Vec<Warning>) {
    for site in unit.calls().iter().filter(|site| !matches!(site.callee, Callee::Label(_))) {
        if let Some((name, system, hint)) =
            FUNCTIONS.iter().find(|(name, ..)| name.as_bytes() == site.name)
        {
            let message = format!("{name} is a function of {system}");
            found.push(Warning::new(site.call.name_span, message, *hint));
        } else if rexx_host_registry::has_function(site.name) && !(unit.has_exec)(site.name) {
            let message = format!("{} is a function that only some systems have", shown(site.name));
            found.push(Warning::new(site.call.name_span, message, ISOLATE));
        }
    }
}
