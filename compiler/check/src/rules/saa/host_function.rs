use crate::finding::Warning;
use crate::hosts::ISOLATE;
use crate::rules::{Reach, Rule};
use crate::unit::Unit;
use crate::{products, shown};
use rexx_sema::Callee;

pub static RULE: Rule = Rule {
    code: "S002",
    name: "host-function",
    title: "External function of one system or product",
    explanation: "TSO/E and CMS each supply functions that reach into the system, such as \
        OUTTRAP, SYSVAR, STORAGE and DIAG. So do z/OS UNIX, SDSF, Regina and RexxUtil, with \
        SYSCALLS, ISFCALLS, SLEEP, SysFileTree and others. Other systems do not have them. A \
        label or an exec of your own by that name is portable.",
    source: "TSO/E REXX Reference, \"TSO/E external functions\"; VM/ESA REXX/VM Reference, \
        chapter 4, on the functions provided in VM. The names of the other products' functions \
        were not checked against their manuals",
    wrong: "if sysdsn(name) = 'OK' then say 'found'",
    right: "if stream(name, 'C', 'QUERY EXISTS') \\= '' then say 'found'",
    has_fix: false,
    reach: Reach::Both,
    check,
};

/// What a portable program does in place of some of them.
const ADVICE: &[(&str, &[&str])] = &[
    ("Ask STREAM about the file", &["LISTDSI", "SYSDSN", "EXISTS", "STATE", "SYSFILEEXISTS"]),
    ("PARSE SOURCE names the system; pass other facts in as arguments", &["MVSVAR", "SYSVAR"]),
    ("Send the command's output to a file, and read that with LINEIN", &["OUTTRAP"]),
];

fn check(unit: &Unit, found: &mut Vec<Warning>) {
    for site in unit.calls().iter().filter(|site| site.callee == Callee::External) {
        let Some(product) = products::with_function(site.name) else { continue };
        // TSO/E and CMS look among their own functions before they look for an exec.
        let comes_first = product.starts_with("TSO/E") || product == "CMS";
        if comes_first || !(unit.has_exec)(site.name) {
            let name = shown(site.name);
            let advice = ADVICE.iter().find(|(_, names)| names.contains(&&name[..]));
            let message = format!("{name} is a function of {product}");
            found.push(Warning::new(
                site.call.name_span,
                message,
                advice.map_or(ISOLATE, |it| it.0),
            ));
        }
    }
}
