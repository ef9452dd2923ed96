use rexx_builtins::{BUILTINS, BuiltinId};
use rexx_sema::Callee;

use crate::finding::Warning;
use crate::rules::{Reach, Rule};
use crate::unit::{CallSite, Unit};
use crate::{Set, constant, nearest, products, shown};

pub static RULE: Rule = Rule {
    code: "L002",
    name: "unknown-routine",
    title: "Call of a routine that exists nowhere",
    explanation: "The name is no label, no built-in function, no function of a product that the \
        checker knows, none that RXFUNCADD registers, and no exec. The call raises error 43, \
        unless the routine is found at run time. Execs are sought beside the caller, in the \
        libraries, and among the other files that are being checked. Each name is reported once.",
    source: "TSO/E REXX Reference, chapter 4, \"Search order\"",
    wrong: "say substring('abc', 2)",
    right: "say substr('abc', 2)",
    has_fix: false,
    reach: Reach::Both,
    check,
};

fn check(unit: &Unit, found: &mut Vec<Warning>) {
    let (mut seen, mut registered) = (Set::default(), None);
    for site in unit.calls().iter().filter(|site| site.callee == Callee::External) {
        let name = site.name;
        if !seen.insert(name) || products::with_function(name).is_some() {
            continue;
        }
        let upper = name.to_ascii_uppercase();
        let registered = registered.get_or_insert_with(|| registered_names(unit.file()));
        let exists = unit.surroundings.execs.is_some_and(|execs| execs.contains(&upper))
            || registered.iter().any(|start| upper.starts_with(start))
            || (unit.has_exec)(name);
        if !exists {
            let message = format!("There is no routine {}", shown(name));
            let (span, cause) = (site.call.name_span, cause(unit, &upper, site));
            let meant = cause.is_none().then(|| nearest_routine(unit, &upper)).flatten();
            let hint = cause.unwrap_or("Add the label, or name the exec's library with -L");
            found.push(
                Warning::new(span, message, hint).about(name).suggest(span.of(unit.text), meant),
            );
        }
    }
}

/// How the names start that RXFUNCADD makes known. `SysLoadFuncs` stands for all with `Sys`.
fn registered_names(unit: &Unit) -> Vec<Vec<u8>> {
    let calls = unit.calls().iter().filter(|site| site.name.eq_ignore_ascii_case(b"RXFUNCADD"));
    let start = |name| {
        let mut name = constant::sketch(unit.program, name, unit.is_set());
        let ends = [&b"LOAD"[..], b"INIT", &[constant::UNKNOWN]]
            .map(|end| memchr::memmem::find(&name, end));
        name.truncate(ends.into_iter().flatten().min().unwrap_or(name.len()));
        name
    };
    calls.filter_map(|site| site.call.arguments.first()?.as_ref()).map(start).collect()
}

fn cause(unit: &Unit, name: &[u8], site: &CallSite) -> Option<&'static str> {
    match site.call.quoted {
        true if unit.has_label(name) => Some("A name in quotes passes over the labels"),
        true if BuiltinId::find(name).is_some() => Some("A name in quotes must be in upper case"),
        true if site.as_function => {
            Some("If no call is meant, put a blank or || before the parenthesis")
        }
        _ => None,
    }
}

fn nearest_routine<'a>(unit: &Unit<'a>, name: &[u8]) -> Option<&'a [u8]> {
    let file = unit.file().program;
    let builtins = || BUILTINS.iter().map(|builtin| -> &'a [u8] { builtin.name.as_bytes() });
    let hosts = products::functions()
        .filter(|name| rexx_host_registry::has_function_in(unit.dialect, name));
    let labels = file.labels().map(|(label, _)| file.literal(label));
    let execs = unit.surroundings.execs.into_iter().flatten().map(Vec::as_slice);
    // Other languages spell some functions out, as SUBSTRING.
    let is_spelled_out =
        |it: &&[u8]| it.len() > 4 && name.starts_with(it) && name.len() <= it.len() + 3;
    nearest::among(name, labels.chain(builtins()).chain(hosts.map(|it| -> &'a [u8] { it })))
        .or_else(|| nearest::among(name, execs))
        .or_else(|| builtins().filter(is_spelled_out).max())
}
