//! CALL, and the LINK and ATTACH environments: shared objects and executables in load libraries.

pub mod built_in;
mod shared_object;

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::process::Command;

use rexx_datasets::Allocations;
use rexx_host_common::{Outcome, Stop, execs, refuse, upper, words};
use rexx_machine::{Machine, NOT_FOUND, Output};
use rexx_system::shell;
use rexx_value::Value;

use crate::Tso;
use crate::commands::exec::DEFAULT_MEMBER;
use crate::messages::{FAILED, failed};
use crate::operands::{self, Keywords};

const LOAD_LIBRARIES: [&str; 3] = ["ISPLLIB", "STEPLIB", "JOBLIB"];
const BAD_VARIABLES: i32 = -2;

/// How a program gets its parameters.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Linkage {
    /// The rest of the command, and its length.
    String,
    /// Variables, each after a halfword with its length.
    Counted,
    /// Variables, as they are.
    Plain,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Task {
    Same,
    /// Its return code has only 24 bits.
    Attached,
}

/// The file of a program in some load libraries.
pub fn find(name: &str, folders: &[PathBuf]) -> Option<PathBuf> {
    let spellings = [name.to_owned(), name.to_ascii_lowercase()];
    let files =
        spellings.iter().flat_map(|it| [it.clone(), format!("{it}.so"), format!("lib{it}.so")]);
    let paths = folders.iter().flat_map(|folder| files.clone().map(|file| folder.join(file)));
    paths.filter(|_| execs::is_name(name.as_bytes())).find(|path| path.is_file())
}

/// It is said even under MSG('OFF'), like any other command that is lacking.
fn lacks_program(machine: &mut Machine, name: &str, rc: i32) -> Outcome {
    let message = format!("The program \"{name}\" is in no load library; DD_STEPLIB names those");
    machine.show(Output::CommandMessage, message.as_bytes())?;
    Ok(rc)
}

impl Tso {
    fn load_libraries(&self) -> Vec<PathBuf> {
        LOAD_LIBRARIES.iter().flat_map(|dd| self.folders_of(dd)).collect()
    }

    /// Runs a program as CALL does, looking in `folders` first. `None` if there is no such program.
    pub fn call_program(
        &self,
        machine: &mut Machine,
        name: &str,
        folders: &[PathBuf],
        parameter: Vec<u8>,
    ) -> Outcome<Option<i32>> {
        match find(name, &[folders, &self.load_libraries()].concat()) {
            Some(path) => {
                self.run_program(machine, &path, name, Linkage::Counted, &mut [parameter]).map(Some)
            }
            None => self.call_built_in(machine, name, &[parameter]),
        }
    }

    pub(crate) fn link(
        &self,
        machine: &mut Machine,
        linkage: Linkage,
        task: Task,
        name: &[u8],
        rest: &[u8],
    ) -> Outcome {
        let name = upper(name);
        let path = find(&name, &self.load_libraries());
        if path.is_none() && !built_in::exists(&name) {
            return lacks_program(machine, &name, NOT_FOUND);
        }
        let (mut variables, mut values) = (Vec::new(), Vec::new());
        if linkage == Linkage::String {
            values.push(rest.to_vec());
        }
        for symbol in words(rest).filter(|_| linkage != Linkage::String) {
            let Ok(variable) = machine.variable(symbol) else {
                return refuse(BAD_VARIABLES, format_args!("{} is not a variable", upper(symbol)));
            };
            values.push(machine.fetch(&variable)?.unwrap_or_else(|name| name).text().to_vec());
            variables.push(variable);
        }
        let Some(path) = path else {
            // These parameters come without a length before them, so the caller has written one.
            if linkage == Linkage::Plain {
                values.iter_mut().for_each(|value| drop(value.drain(..value.len().min(2))));
            }
            return Ok(self.call_built_in(machine, &name, &values)?.unwrap_or(NOT_FOUND));
        };
        let before = values.clone();
        let rc = self.run_program(machine, &path, &name, linkage, &mut values)?;
        for (variable, (old, new)) in variables.iter().zip(before.iter().zip(&values)) {
            if old != new {
                machine.store(variable, Value::try_new(new)?)?;
            }
        }
        Ok(if task == Task::Attached { rc << 8 >> 8 } else { rc })
    }

    /// A shared object may change the `values`. An executable gets them as its arguments.
    fn run_program(
        &self,
        machine: &mut Machine,
        path: &Path,
        name: &str,
        linkage: Linkage,
        values: &mut [Vec<u8>],
    ) -> Outcome {
        if linkage == Linkage::Counted && values.iter().any(|it| i16::try_from(it.len()).is_err()) {
            return refuse(BAD_VARIABLES, "A parameter is longer than 32767 characters");
        }
        machine.flush_streams()?;
        let charset = machine.charset();
        if path.extension().is_some_and(|extension| extension == "so") {
            return shared_object::call(path, name, linkage, charset, values);
        }
        let mut program = Command::new(path);
        if values != [b""] {
            program
                .args(values.iter().map(|it| OsStr::from_bytes(&charset.to_text(it)).to_owned()));
        }
        give_dds(&self.files(), &mut program);
        let (output, errors) = (Output::Command, Output::CommandMessage);
        let finished =
            shell::finish(program, None, machine.is_taken(output), machine.is_taken(errors));
        let finished = finished.map_err(|error| cannot_run(path, &rexx_system::reason(&error)))?;
        machine.show_lines(output, &charset.from_text(&finished.output))?;
        machine.show_lines(errors, &charset.from_text(&finished.error))?;
        Ok(finished.rc)
    }
}

/// Gives a child process the DDs, as `DD_` variables.
pub fn give_dds(files: &Allocations, program: &mut Command) {
    for (variable, value) in files.child_environment() {
        match value {
            Some(value) => program.env(variable, value),
            None => program.env_remove(variable),
        };
    }
}

pub fn cannot_run(path: &Path, reason: &str) -> Stop {
    Stop::Absent(
        NOT_FOUND,
        format!("Cannot run {}: {reason}", rexx_datasets::paths::as_given(path).display()),
    )
}

pub fn call(tso: &Tso, machine: &mut Machine, text: &[u8]) -> Outcome {
    let text = tso.with_name(machine, text)?;
    let operands = operands::split(&text);
    let (mut parameter, rest) = operands::string_first(&operands[1..]);
    if !Keywords::parse(rest, "CAPS ASIS PASSENVB NOENVB")?.has("ASIS") {
        parameter.make_ascii_uppercase();
    }
    let (name, folders) = if operands[0].word == b"*" {
        (upper(operands[0].list.unwrap_or_default()), tso.load_libraries())
    } else {
        let (name, library) = tso.locate(&operands[0], &["LOAD"]).map_err(failed)?;
        let member = name.member.unwrap_or_else(|| DEFAULT_MEMBER.to_owned());
        // Execs name the system's own library, such as SYS1.LINKLIB, for a utility.
        match library {
            Err(_) if built_in::exists(&member) => (member, Vec::new()),
            library => (member, vec![library.map_err(failed)?.path]),
        }
    };
    match find(&name, &folders) {
        Some(path) => tso.run_program(machine, &path, &name, Linkage::Counted, &mut [parameter]),
        None => tso
            .call_built_in(machine, &name, &[parameter])?
            .map_or_else(|| lacks_program(machine, &name, FAILED), Ok),
    }
}
