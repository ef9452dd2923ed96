//! BPXWUNIX: a shell command, whose streams are stems, the stack or DDs.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::process::CommandExt;

use rexx_builtins::Call;
use rexx_datasets::{Error, Mode, Open};
use rexx_host_common::upper;
use rexx_language::{ErrorCode, Result};
use rexx_machine::{Flow, Lines, Machine, Output};
use rexx_system::shell;
use rexx_value::{Value, number};

use crate::Tso;

enum Channel {
    Default,
    Stack,
    Dd(String),
    Stem(Lines),
}

fn place(machine: &mut Machine, call: &Call, index: usize) -> Result<Channel> {
    let name = upper(&call.text(index));
    Ok(match (&name[..], name.strip_prefix("DD:")) {
        ("", _) => Channel::Default,
        ("STACK", _) => Channel::Stack,
        (_, Some(dd)) => Channel::Dd(dd.to_owned()),
        _ => {
            let stem = machine.lines(name.as_bytes());
            Channel::Stem(stem.map_err(|_| call.invalid(26, index, "a stem, STACK or DD:name"))?)
        }
    })
}

fn unusable(error: Error) -> rexx_language::Error {
    ErrorCode::IncorrectCall.with(1, format!("BPXWUNIX cannot go on: {error}"))
}

pub fn bpxwunix(tso: &Tso, machine: &mut Machine, call: &Call) -> Flow<Value> {
    let charset = machine.charset();
    let (output, errors) = (place(machine, call, 2)?, place(machine, call, 3)?);
    for place in [&output, &errors] {
        if let Channel::Dd(dd) = place {
            tso.files().get(dd).map_err(unusable)?;
        }
    }
    machine.flush_streams()?;
    let mut input = Vec::new();
    for line in gather(tso, machine, call, 1)? {
        input.extend_from_slice(&charset.to_text(&line.text()));
        input.push(b'\n');
    }
    let mut program = shell::command(&charset.to_text(&call.text(0)))?;
    if !call.value(4).is_empty() {
        program.env_clear();
    }
    for setting in gather(tso, machine, call, 4)? {
        let setting = charset.to_text(&setting.text()).into_owned();
        if let Some(at) = setting.iter().position(|&byte| byte == b'=') {
            program.env(OsStr::from_bytes(&setting[..at]), OsStr::from_bytes(&setting[at + 1..]));
        }
    }
    if *call.text(5) == *b"1" {
        program.arg0("-sh");
    }
    let finished = shell::finish(program, Some(&input), true, true).map_err(shell::failure)?;
    deliver(tso, machine, &output, Output::Say, &charset.from_text(&finished.output))?;
    deliver(tso, machine, &errors, Output::Message, &charset.from_text(&finished.error))?;
    Ok(i64::from(finished.rc).into())
}

fn gather(tso: &Tso, machine: &mut Machine, call: &Call, index: usize) -> Result<Vec<Value>> {
    let mut lines = Vec::new();
    match place(machine, call, index)? {
        Channel::Default => {}
        Channel::Stack => lines.extend(std::iter::from_fn(|| machine.data_stack.pull())),
        Channel::Stem(stem) => {
            let count = machine.line_in(&stem, 0)?.unwrap_or_else(|name| name);
            let count =
                number::whole(machine.numeric(), &count).and_then(|it| usize::try_from(it).ok());
            let count = count.ok_or_else(|| call.invalid(26, index, "a stem with a count in 0"))?;
            for number in 1..=count {
                lines.push(machine.line_in(&stem, number)?.unwrap_or_else(|name| name));
            }
        }
        Channel::Dd(dd) => {
            let mut files = tso.files();
            let file = files.get_mut(&dd).map_err(unusable)?;
            let Open::Input(input) = file.open(Mode::Input, machine.charset()).map_err(unusable)?
            else {
                return Err(unusable(Error::unusable(dd, "cannot be read")));
            };
            while let Some(record) = input.next_record().map_err(unusable)? {
                lines.push(Value::try_new(record)?);
            }
            file.close().map_err(unusable)?;
        }
    }
    Ok(lines)
}

fn deliver(
    tso: &Tso,
    machine: &mut Machine,
    place: &Channel,
    default: Output,
    text: &[u8],
) -> Result<()> {
    let lines = text.split_inclusive(|&byte| byte == b'\n');
    let mut lines = lines.map(|line| line.strip_suffix(b"\n").unwrap_or(line));
    match place {
        Channel::Default => machine.show_lines(default, text),
        Channel::Stack => {
            lines.try_for_each(|it| Value::try_new(it).map(|it| machine.data_stack.queue(it)))
        }
        Channel::Stem(stem) => {
            machine.set_lines(stem, lines.map(Value::try_new).collect::<Result<Vec<_>>>()?)
        }
        Channel::Dd(dd) => {
            let mut files = tso.files();
            let file = files.get_mut(dd).map_err(unusable)?;
            match file.open(Mode::Output, machine.charset()).map_err(unusable)? {
                Open::Output(writer) => {
                    lines.try_for_each(|it| writer.write(it).map(drop)).map_err(unusable)?
                }
                Open::Terminal(_) => machine.show_lines(Output::Say, text)?,
                _ => return Err(unusable(Error::unusable(dd, "is open for input"))),
            }
            file.close().map_err(unusable)
        }
    }
}
