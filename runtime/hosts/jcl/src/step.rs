//! A step, from within its own process: a utility, IRXJCL, or the terminal monitor program.

use std::path::{Path, PathBuf};

use rexx_datasets::{Allocations, GenerationTable, Handover};
use rexx_host_common::{Outcome, execs};
use rexx_machine::{Machine, NOT_FOUND};
use rexx_utilities::without_sequence_number;
use rexx_value::Value;
use serde::{Deserialize, Serialize};

use crate::run::log;

/// It names the file that has the [`Assignment`].
pub const VARIABLE: &str = "REXX_JOB_STEP";
pub const EXEC_LIBRARIES: [&str; 2] = ["SYSEXEC", "SYSPROC"];
pub const SHELLS: [&str; 2] = ["BPXBATCH", "BPXBATSL"];
/// What the monitor makes of a command that is not found, or that ends with an error of REXX.
const COMMAND_FAILED: i32 = 12;

/// What the initiator tells a step.
#[derive(Serialize, Deserialize)]
pub struct Assignment {
    pub program: String,
    /// As text.
    pub parm: Vec<u8>,
    pub files: Handover,
    /// The execs that are compiled in but must not be used. `None` for those that the libraries have.
    pub hidden: Option<Vec<String>>,
    pub depth: usize,
}

/// What a step tells the initiator.
#[derive(Serialize, Deserialize)]
pub struct Report {
    pub rc: i32,
    pub generation_table: GenerationTable,
}

/// Whether SYSTSIN and SYSTSPRT are the program's terminal.
pub fn runs_execs(program: &str) -> bool {
    program == "IRXJCL" || Monitor::named(program).is_some()
}

/// Whether a step can run the program without a load library.
pub fn is_built_in(program: &str) -> bool {
    runs_execs(program) || SHELLS.contains(&program) || rexx_tso::is_built_in_program(program)
}

pub fn report_path(assignment: &Path) -> PathBuf {
    assignment.with_extension("report")
}

pub fn folders(files: &Allocations, dds: &[&str]) -> Vec<PathBuf> {
    let allocations = dds.iter().filter_map(|dd| files.get(dd).ok());
    allocations.flat_map(|it| it.data_sets()).map(|it| it.path.clone()).collect()
}

/// The terminal monitor program, which runs the command in PARM and then those of SYSTSIN.
#[derive(Clone, Copy)]
pub struct Monitor {
    /// IKJEFT1A and IKJEFT1B end with the first code that is not 0. IKJEFT01 ends with the last code.
    stops_at_error: bool,
}

impl Monitor {
    pub fn named(program: &str) -> Option<Self> {
        matches!(program, "IKJEFT01" | "IKJEFT1A" | "IKJEFT1B")
            .then(|| Self { stops_at_error: program != "IKJEFT01" })
    }

    pub(crate) fn run(self, machine: &mut Machine, parm: &[u8]) -> Outcome {
        let (mut rc, mut commands) = (0, Commands::default());
        let mut next = Some(parm.trim_ascii().to_vec());
        loop {
            if let Some(command) = next.take().filter(|it| !it.is_empty()) {
                if ["END", "LOGOFF"].iter().any(|it| command.eq_ignore_ascii_case(it.as_bytes())) {
                    return Ok(rc);
                }
                log(format_args!(
                    "READY {}",
                    String::from_utf8_lossy(&machine.charset().to_text(&command))
                ));
                let reply = machine.send(b"TSO", &Value::try_new(&command)?)?;
                rc = match reply.rc.as_small_whole().and_then(|rc| i32::try_from(rc).ok()) {
                    Some(rc)
                        if rc != NOT_FOUND
                            && !(execs::FAILED + 1..execs::FAILED + 100).contains(&rc) =>
                    {
                        rc
                    }
                    _ => COMMAND_FAILED,
                };
                if rc != 0 && self.stops_at_error || machine.is_halting() {
                    return Ok(rc);
                }
            }
            // What an exec has left on the stack comes before the rest of SYSTSIN.
            next = match machine
                .data_stack
                .pull()
                .map_or_else(|| machine.next_terminal_line(), |it| Ok(Some(it)))?
            {
                Some(line) => commands.add(&line.text()),
                None if commands.pending.is_empty() => return Ok(rc),
                None => commands.add(b""),
            };
        }
    }
}

/// Joins the lines of TSO/E's commands. A hyphen or a plus sign continues one, and after a plus sign the
/// blanks that start the next line are dropped.
#[derive(Default)]
pub struct Commands {
    pending: Vec<u8>,
    drops_blanks: bool,
}

impl Commands {
    /// Gives the command, if this line completes it. That of a comment is empty.
    pub fn add(&mut self, line: &[u8]) -> Option<Vec<u8>> {
        let line = without_sequence_number(line).trim_ascii_end();
        self.pending.extend_from_slice(if self.drops_blanks {
            line.trim_ascii_start()
        } else {
            line
        });
        self.drops_blanks = line.ends_with(b"+");
        if line.ends_with(b"-") || self.drops_blanks {
            self.pending.pop();
            return None;
        }
        let whole = std::mem::take(&mut self.pending);
        let mut command = whole.trim_ascii();
        while let Some(comment) = command.strip_prefix(b"/*") {
            let end =
                comment.windows(2).position(|it| it == b"*/").map_or(comment.len(), |at| at + 2);
            command = comment[end..].trim_ascii_start();
        }
        Some(command.to_vec())
    }
}
