//! Finds the commands and environments of the mainframe, by asking the registry of hosts.

use std::borrow::Cow;
use std::rc::Rc;

use rexx_host_registry::Meaning;
use rexx_language::Dialect;
use rexx_syntax::ast::{Clause, ClauseKind, Span};

use crate::unit::Unit;
use crate::{constant, products, shown};

pub const ISOLATE: &str =
    "SAA has nothing like it; keep it in a routine that tests PARSE SOURCE first";

/// What a portable program does in place of some commands. The hosts say which commands there are.
const ADVICE: &[(&str, &[&str])] = &[
    ("Read and write with LINEIN and LINEOUT", &["EXECIO"]),
    ("Note QUEUED() first, and PULL only the lines that were added since", &["DROPBUF", "MAKEBUF"]),
    (
        "Keep the lines in a stem, or count them with QUEUED()",
        &["DELSTACK", "NEWSTACK", "QBUF", "QELEM", "QSTACK"],
    ),
    ("Count lines with QUEUED(), and remove them with PULL", &["DESBUF", "SENTRIES"]),
    (
        "Name the file in LINEIN, LINEOUT or STREAM",
        &[
            "ALLOC", "ALLOCATE", "ESTATE", "FILEDEF", "FINIS", "FREE", "LISTA", "LISTALC", "LISTC",
            "LISTCAT", "LISTD", "LISTDS", "LISTFILE", "STATE", "UNALLOC",
        ],
    ),
    ("Use the TRACE instruction, or EXIT", &["EXECUTIL", "HE", "HI", "HT", "RT", "TE", "TS"]),
];

pub struct HostCommand {
    pub name: String,
    pub span: Span,
    /// Such as "TSO/E and CMS".
    pub products: String,
    pub portable_way: &'static str,
}

/// The command that a clause gives to `environment`, if it is a mainframe's.
pub fn command(unit: &Unit, clause: &Clause, environment: Option<&[u8]>) -> Option<HostCommand> {
    let ClauseKind::Command { command, .. } = &clause.kind else { return None };
    let sketch = constant::sketch(unit.program, command, unit.is_set());
    let verb = constant::words(&sketch).next()?;
    let (name, mut products) = (shown(verb), rexx_host_registry::products_with_command(verb));
    match environment {
        Some(shell) if is_shell(shell) && is_in_shell_too(&name) => return None,
        _ if !products.is_empty() => {}
        Some(b"TSO") if products::is_tso_command(verb) => products.push("TSO/E"),
        Some(cms @ (b"CMS" | b"COMMAND" | b"")) if !is_shell_in(unit.dialect, cms) => {
            let is_built_in = rexx_host_registry::meaning(cms, &sketch) == Some(Meaning::BuiltIn);
            products.extend((is_built_in || products::is_cms_command(verb)).then_some("CMS"));
        }
        _ => {}
    }
    let advice = ADVICE.iter().find(|(_, names)| names.contains(&&name[..]));
    (!products.is_empty()).then(|| HostCommand {
        name,
        span: command.span,
        products: products.join(" and "),
        portable_way: advice.map_or(ISOLATE, |(advice, _)| advice),
    })
}

/// Each command and ADDRESS, with the environment that it names, or else the one that the text last
/// named, which is most likely in force.
pub fn with_environments<'a>(
    unit: &'a Unit,
) -> impl Iterator<Item = (&'a Clause, Option<Rc<[u8]>>)> {
    let first: Option<Rc<[u8]>> = Some(unit.dialect.rules().first_environment.as_bytes().into());
    let (mut current, mut previous) = (first.clone(), first);
    unit.clauses().filter_map(move |(_, clause)| {
        let named = || environment(unit, clause).map(Rc::from);
        match &clause.kind {
            ClauseKind::Address { environment: None, .. } => {
                std::mem::swap(&mut current, &mut previous);
            }
            ClauseKind::Address { .. } => {
                let next = named().or_else(|| previous.clone());
                previous = std::mem::replace(&mut current, next);
            }
            ClauseKind::Command { .. } => {
                return Some((clause, named().or_else(|| current.clone())));
            }
            _ => return None,
        }
        Some((clause, current.clone()))
    })
}

/// Whether the exec comes from a system that has EBCDIC, and is built for one that has not.
pub fn expects_ebcdic(unit: &Unit) -> bool {
    unit.dialect.is_mainframe() && unit.program.charset.is_native()
}

/// COMMAND is an environment of CMS, but Regina has one of that name too.
pub fn is_shell_in(dialect: Dialect, environment: &[u8]) -> bool {
    is_shell(environment) || environment == b"COMMAND" && dialect.rules().unix_commands
}

/// The shell is that of Linux, or of Windows.
fn is_in_shell_too(command: &str) -> bool {
    let names = "ATTR ATTRIB CALL CLEAR CP DEL ERASE EX EXEC FREE IDENTIFY QUERY REN RENAME SET TIME TS XEDIT";
    names.split(' ').any(|name| name == command)
}

/// The environment that a clause names, in upper case, unless it is computed.
pub fn environment(unit: &Unit, clause: &Clause) -> Option<Vec<u8>> {
    let name = match &clause.kind {
        ClauseKind::Command { environment, .. } => Cow::from(unit.program.literal((*environment)?)),
        ClauseKind::Address { environment, .. } => {
            constant::value(unit.program, environment.as_ref()?)?
        }
        _ => return None,
    };
    Some(name.to_ascii_uppercase())
}

pub fn is_shell(environment: &[u8]) -> bool {
    matches!(environment, b"SYSTEM" | b"SH")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn advice_is_only_for_commands_that_a_host_knows() {
        for name in ADVICE.iter().flat_map(|(_, names)| *names) {
            assert!(
                !rexx_host_registry::products_with_command(name.as_bytes()).is_empty(),
                "{name}"
            );
        }
    }
}
