//! The table of environments that need no host, and how their commands are written.

use std::process::Command;

use rexx_language::{Connection, Dialect, ResourceKind, Result};
use rexx_system::{path, shell};
use rexx_value::Value;

use super::Connections;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Runner {
    Shell,
    /// The first word is a program, and no shell sees the rest.
    Program,
}

impl Runner {
    pub fn of(dialect: Dialect, environment: &[u8]) -> Option<Self> {
        match environment {
            b"SYSTEM" | b"SH" => Some(Self::Shell),
            _ if !dialect.rules().unix_commands => None,
            b"ENVIRONMENT" | b"OS2ENVIRONMENT" => Some(Self::Shell),
            b"COMMAND" | b"CMD" | b"PATH" => Some(Self::Program),
            _ => None,
        }
    }

    pub fn program(self, command: &[u8]) -> Result<Option<Command>> {
        if self == Self::Shell {
            return shell::command(command).map(Some);
        }
        Ok(split(command).split_first().map(|(name, arguments)| {
            let mut program = Command::new(path(name));
            program.args(arguments.iter().map(|argument| path(argument)));
            program
        }))
    }
}

/// Blanks part the words, unless they are in quotes or after a backslash.
fn split(command: &[u8]) -> Vec<Vec<u8>> {
    let (mut words, mut word, mut quote) = (Vec::new(), None::<Vec<u8>>, None);
    let mut bytes = command.iter().copied();
    while let Some(byte) = bytes.next() {
        match (byte, quote) {
            (b' ', None) => words.extend(word.take()),
            (b'"' | b'\'', _) if quote.is_none_or(|open| open == byte) => {
                quote = quote.xor(Some(byte));
                word.get_or_insert_default();
            }
            (b'\\', None) => word.get_or_insert_default().push(bytes.next().unwrap_or(byte)),
            _ => word.get_or_insert_default().push(byte),
        }
    }
    words.extend(word);
    words
}

/// The command without `LIFO>` before it or `>FIFO` and its like after it, which are connected.
pub(super) fn take_stack_words<'a>(
    dialect: Dialect,
    mut command: &'a [u8],
    [input, output, _]: &mut Connections,
) -> &'a [u8] {
    use ResourceKind::{Fifo, Lifo};
    const ENDINGS: [(&[&str], ResourceKind); 5] = [
        (&[">", "FIFO"], Fifo),
        (&[">", "LIFO"], Lifo),
        (&["|", "RXQUEUE"], Fifo),
        (&["|", "RXQUEUE", "/FIFO"], Fifo),
        (&["|", "RXQUEUE", "/LIFO"], Lifo),
    ];
    if !dialect.rules().unix_commands {
        return command;
    }
    let stack =
        |channel, resource| Some((Connection { channel, append: false, resource }, Value::EMPTY));
    if let Some((first, rest)) = command.trim_ascii_start().split_at_checked("LIFO>".len()) {
        if first.eq_ignore_ascii_case(b"LIFO>") {
            (command, *input) = (rest, stack(0, Lifo));
        }
    }
    for (words, resource) in ENDINGS {
        let rest = words.iter().rev().try_fold(command, |text, word| without_last(text, word));
        // `>>`, `2>` and `||` are the shell's own.
        if let Some(rest) =
            rest.filter(|rest| !matches!(rest, [.., b'>' | b'|' | b'&'] | [.., b' ', b'0'..=b'9']))
        {
            *output = stack(1, resource);
            return rest;
        }
    }
    command
}

fn without_last<'a>(text: &'a [u8], word: &str) -> Option<&'a [u8]> {
    let text = text.trim_ascii_end();
    let (rest, last) = text.split_at(text.len().checked_sub(word.len())?);
    last.eq_ignore_ascii_case(word.as_bytes()).then_some(rest)
}
