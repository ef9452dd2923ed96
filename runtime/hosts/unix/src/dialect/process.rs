//! The process, its environment and its terminal.

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::time::Duration;

use rexx_builtins::{Call, Caller};
use rexx_host_common::native;
use rexx_language::Result;
use rexx_machine::{Flow, Machine, Output};
use rexx_system::{environment, folder};
use rexx_value::Value;

use super::ReginaDialect;

/// What SETLOCAL saves.
pub struct Surroundings {
    pub exec_depth: usize,
    folder: Option<PathBuf>,
    variables: Vec<(Vec<u8>, Vec<u8>)>,
}

impl Surroundings {
    pub fn restore(self, machine: &mut Machine) -> Result<()> {
        machine.streams().anchor();
        machine.forget_execs();
        // The folder may have been removed since.
        let _ = self.folder.map(|path| folder::change(&path));
        environment::all().iter().for_each(|(name, _)| environment::remove(name));
        self.variables.iter().try_for_each(|(name, value)| environment::set(name, value))
    }
}

pub fn setlocal(regina: &ReginaDialect, machine: &mut Machine, _: &Call) -> Flow<Value> {
    let (folder, mut variables) = (std::env::current_dir().ok(), environment::all());
    variables.retain(|(name, _)| environment::get(name).is_some());
    let exec_depth = machine.exec_depth();
    regina.saved.borrow_mut().push(Surroundings { exec_depth, folder, variables });
    Ok(Value::ONE)
}

pub fn endlocal(regina: &ReginaDialect, machine: &mut Machine, _: &Call) -> Flow<Value> {
    let Some(saved) = regina.saved.borrow_mut().pop() else { return Ok(Value::ZERO) };
    saved.restore(machine)?;
    Ok(Value::ONE)
}

pub fn getenv(_: &ReginaDialect, machine: &mut Machine, call: &Call) -> Flow<Value> {
    let value = environment::get(&native::text(machine, call.value(0))).unwrap_or_default();
    Ok(native::string(machine, &value)?)
}

/// A terminal has one tone, so only the length of a beep counts. Anywhere else it is silent.
pub fn beep(_: &ReginaDialect, machine: &mut Machine, call: &Call) -> Flow<Value> {
    if !(37..=32_767).contains(&call.whole(0)?) {
        return Err(call.invalid(0, 0, "a frequency from 37 to 32767").into());
    }
    let milliseconds = call.optional_count(1)?.unwrap_or(1).min(60_000);
    if io::stdout().is_terminal() {
        machine.streams().char_out(b"", Some(b"\x07"), None)?;
        native::pause(machine, Duration::from_millis(milliseconds as u64))?;
    }
    Ok(Value::EMPTY)
}

pub fn fork(_: &ReginaDialect, machine: &mut Machine, _: &Call) -> Flow<Value> {
    machine.flush_streams()?;
    Ok(i64::from(rexx_system::fork().unwrap_or(-1)).into())
}

/// Regina numbers its threads from 1, and a program has one.
pub fn gettid(_: &ReginaDialect, _: &mut Machine, _: &Call) -> Flow<Value> {
    Ok(Value::ONE)
}

/// The file of the exec that is so many calls away.
pub fn getcaller(_: &ReginaDialect, machine: &mut Machine, call: &Call) -> Flow<Value> {
    let path = machine.caller_path(call.optional_offset(0)?.unwrap_or(0)).unwrap_or_default();
    Ok(native::string(machine, &path)?)
}

pub fn unixerror(_: &ReginaDialect, _: &mut Machine, call: &Call) -> Flow<Value> {
    let number = i32::try_from(call.count(0)?).unwrap_or(i32::MAX);
    Ok(rexx_system::reason(&io::Error::from_raw_os_error(number)).as_str().into())
}

/// Lists the data stack, from its top. It takes the lines out to see them, and puts them back.
pub fn buftype(_: &ReginaDialect, machine: &mut Machine, _: &Call) -> Flow<Value> {
    let stack = &mut machine.data_stack;
    let mut listing = format!("==> Name: SESSION\n==> Lines: {}\n", stack.len()).into_bytes();
    let mut buffers = Vec::new();
    for number in (0..=stack.buffers()).rev() {
        let lines =
            Vec::from_iter((0..stack.lines_in_newest_buffer()).filter_map(|_| stack.pull()));
        stack.drop_buffers(number);
        listing.extend(format!("==> Buffer: {number}\n").bytes());
        lines.iter().for_each(|line| listing.extend([b"\"", &line.text()[..], b"\"\n"].concat()));
        buffers.push(lines);
    }
    for (number, lines) in buffers.into_iter().rev().enumerate() {
        if number > 0 {
            stack.make_buffer();
        }
        lines.into_iter().for_each(|line| stack.queue(line));
    }
    listing.extend(b"==> End of Stack\n");
    machine.show_lines(Output::Message, &listing)?;
    Ok(Value::EMPTY)
}
