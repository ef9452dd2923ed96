//! Finds the commands and environments of the mainframe, by asking the registry of hosts.

use std::borrow::Cow;

use rexx_syntax::ast::{Clause, ClauseKind, Expr};

use crate::unit::Unit;
use crate::{constant, shown};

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
            "LISTCAT", "LISTDS", "LISTFILE", "STATE",
        ],
    ),
    ("Use the TRACE instruction, or EXIT", &["EXECUTIL", "HE", "HI", "HT", "RT", "TE", "TS"]),
];

pub struct HostCommand {
    pub name: String,
    /// Such as "TSO/E and CMS".
    pub products: String,
    pub portable_way: &'static str,
}

/// The command that an expression starts with, if it is a mainframe's.
pub fn command(unit: &Unit, command: &Expr) -> Option<HostCommand> {
    let sketch = constant::sketch(unit.program, command, unit.is_set());
    let verb = constant::words(&sketch).next()?;
    let (name, products) = (shown(verb), rexx_host_registry::products_with_command(verb));
    let advice = ADVICE.iter().find(|(_, names)| names.contains(&&name[..]));
    let portable_way = advice.map_or(ISOLATE, |(advice, _)| advice);
    (!products.is_empty()).then(|| HostCommand {
        name,
        products: products.join(" and "),
        portable_way,
    })
}

/// The shell is that of Linux, or of Windows.
pub fn is_in_shell_too(command: &str) -> bool {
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
