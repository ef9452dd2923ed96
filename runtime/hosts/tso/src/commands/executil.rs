//! EXECUTIL.

use rexx_host_common::{Command, Function, Outcome, refuse, upper};
use rexx_machine::Machine;

use super::REXX_COMMANDS;
use crate::messages::FAILED;
use crate::operands::{self, Keywords, invalid_value};
use crate::{Tso, functions};

pub fn executil(tso: &Tso, machine: &mut Machine, text: &[u8]) -> Outcome {
    const KEYWORDS: &str = "TS TE HT RT HI EXECDD SEARCHDD RENAME NAME SYSNAME DD";
    let keywords = Keywords::parse(&operands::split(text), KEYWORDS)?;
    match keywords.iter().collect::<Vec<_>>()[..] {
        [("RENAME", _), ..] => return rename(tso, &keywords),
        [("EXECDD", value)] => match &upper(value)[..] {
            "CLOSE" | "NOCLOSE" => {}
            _ => return Err(invalid_value("EXECDD", value)),
        },
        [("SEARCHDD", value)] => {
            let choice = operands::keyword(value, "YES NO")
                .ok_or_else(|| invalid_value("SEARCHDD", value))?;
            tso.libraries.borrow_mut().search_sysexec(choice == "YES");
        }
        [(name, _)] => {
            let command = Command::find(REXX_COMMANDS, name.as_bytes());
            return (command.ok_or_else(|| operands::invalid(text))?.run)(tso, machine, b"");
        }
        _ => return refuse(FAILED, "EXECUTIL takes exactly one operand"),
    }

    Ok(0)
}

fn rename(tso: &Tso, keywords: &Keywords) -> Outcome {
    let name = upper(keywords.get("NAME").unwrap_or_default());
    let entry = keywords.get("SYSNAME").map(upper);
    for name in [&name].into_iter().chain(&entry) {
        if Function::find(functions::TABLE, name.as_bytes()).is_none() {
            return refuse(FAILED, format_args!("No function package has the entry \"{name}\""));
        }
    }
    tso.renamed.borrow_mut().push((name, entry));
    Ok(0)
}
