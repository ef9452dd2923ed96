//! Child processes, with the redirections of ADDRESS ... WITH.

use std::io::ErrorKind::OutOfMemory;

use rexx_language::{Connection, ErrorCode, Quoted, ResourceKind, Result};
use rexx_system::{reason, shell};
use rexx_value::{Builder, Value, number};

use super::{Connections, NOT_FOUND, Runner};
use crate::variables::Reference;
use crate::{Machine, Output};

/// The return code, or `None` if there is no program to run.
pub(super) fn run(
    machine: &mut Machine,
    runner: Runner,
    command: &[u8],
    [input, output, error]: &Connections,
) -> Result<Option<i32>> {
    let charset = machine.charset();
    let command = charset.to_text(command);
    if runner == Runner::Shell && command.contains(&0) {
        return machine.cannot_start("the command holds the character '00'X");
    }
    let Some(program) = runner.program(&command)? else { return Ok(None) };
    let input = input
        .as_ref()
        .map(|(connection, name)| machine.gather(connection.resource, name))
        .transpose()?;
    machine.streams.flush_all()?;
    let finished = shell::finish(
        program,
        input.as_ref().map(Value::text).as_deref(),
        output.is_some() || machine.is_taken(Output::Command),
        error.is_some() || machine.is_taken(Output::CommandMessage),
    );
    let finished = match finished {
        Ok(finished) => finished,
        Err(error) if error.kind() == OutOfMemory => return Err(shell::failure(error)),
        Err(_) if runner == Runner::Program => return Ok(None),
        Err(error) => return machine.cannot_start(&reason(&error)),
    };
    if output.is_none() {
        machine.show_lines(Output::Command, &charset.from_text(&finished.output))?;
    }
    if error.is_none() {
        machine.show_lines(Output::CommandMessage, &charset.from_text(&finished.error))?;
    }
    if let Some((connection, name)) = output {
        machine.deliver(*connection, name, &finished.output)?;
    }
    if let Some((connection, name)) = error {
        let follows_output = output
            .as_ref()
            .is_some_and(|other| other.0.resource == connection.resource && other.1 == *name);
        machine.deliver(
            Connection { append: connection.append || follows_output, ..*connection },
            name,
            &finished.error,
        )?;
    }
    Ok(Some(finished.rc))
}

impl Machine {
    /// The command fails, as one that is not found does.
    fn cannot_start(&mut self, reason: &str) -> Result<Option<i32>> {
        let message = format!("Cannot run /bin/sh: {reason}");
        self.show(Output::CommandMessage, &self.charset().from_text(message.as_bytes()))?;
        Ok(Some(NOT_FOUND))
    }

    /// All the input for a command.
    fn gather(&mut self, resource: ResourceKind, name: &Value) -> Result<Value> {
        let (charset, mut lines) = (self.charset(), Vec::new());
        match resource {
            ResourceKind::Stem => {
                for number in 1..=self.line_count(name)? {
                    let line = self.line_of(name, number);
                    lines.push(self.variables.fetch(&line)?.unwrap_or_else(|name| name));
                }
            }
            ResourceKind::Stream => {
                return self.streams.read_for_command(&charset.to_text(&name.text()));
            }
            _ => self.with_queue(name, |machine| {
                lines.extend(std::iter::from_fn(|| machine.data_stack.pull()));
            })?,
        }
        let mut text = Builder::with_capacity(0)?;
        for line in &lines {
            text.push(&charset.to_text(&line.text()))?;
            text.push_byte(b'\n')?;
        }
        Ok(text.finish())
    }

    fn deliver(&mut self, connection: Connection, name: &Value, text: &[u8]) -> Result<()> {
        let charset = self.charset();
        let mut lines = text.split_inclusive(|&byte| byte == b'\n').map(|line| {
            Value::try_new(&charset.from_text(line.strip_suffix(b"\n").unwrap_or(line)))
        });
        match connection.resource {
            ResourceKind::Stem => {
                let mut count = if connection.append { self.line_count(name)? } else { 0 };
                for line in lines {
                    count += 1;
                    let variable = self.line_of(name, count);
                    self.variables.store(&variable, line?)?;
                }
                let counter = self.line_of(name, 0);
                self.variables.store(&counter, count.into())
            }
            ResourceKind::Stream => self.streams.write_for_command(
                &charset.to_text(&name.text()),
                text,
                connection.append,
            ),
            ResourceKind::Lifo => self.with_queue(name, |machine| {
                lines.try_for_each(|line| line.map(|line| machine.data_stack.push(line)))
            })?,
            _ => self.with_queue(name, |machine| {
                lines.try_for_each(|line| line.map(|line| machine.data_stack.queue(line)))
            })?,
        }
    }

    fn line_of(&mut self, stem: &Value, number: i64) -> Reference {
        Reference::Compound(self.variables.slot(stem), vec![number.into()])
    }

    fn line_count(&mut self, stem: &Value) -> Result<i64> {
        let counter = self.line_of(stem, 0);
        let count = self.variables.fetch(&counter)?.unwrap_or_else(|name| name);
        number::whole(self.numeric(), &count).filter(|&count| count >= 0).ok_or_else(|| {
            let stem = String::from_utf8_lossy(&stem.text()).into_owned();
            ErrorCode::InvalidStemValue.with(
                1,
                format!("{stem}0 must be the number of lines, but is {}", Quoted(&count.text())),
            )
        })
    }
}
