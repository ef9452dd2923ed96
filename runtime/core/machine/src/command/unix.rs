//! The table of environments that need no host, and how their commands are written.

use std::path::PathBuf;
use std::process::Command;

use rexx_language::{Connection, Dialect, ResourceKind, Result};
use rexx_system::{environment, path, search, shell};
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

/// A command that ends with Regina's filter: `| rxqueue [name] [/FIFO | /LIFO | /CLEAR]`.
pub(super) struct QueueFilter<'a> {
    pub command: &'a [u8],
    /// Empty for the current queue.
    pub queue: Value,
    /// `None` empties the queue instead.
    pub order: Option<ResourceKind>,
}

impl<'a> QueueFilter<'a> {
    pub fn of(text: &'a [u8]) -> Option<Self> {
        let (command, filter) = match text.iter().rposition(|&byte| byte == b'|') {
            Some(bar) => (&text[..bar], &text[bar + 1..]),
            None => (&text[..0], text),
        };
        let filter = filter.trim_ascii_start();
        if command.ends_with(b"|") || !filter.get(..7)?.eq_ignore_ascii_case(b"RXQUEUE") {
            return None;
        }
        let filter = filter.to_ascii_uppercase();
        let mut words = filter.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
        words.next().filter(|&verb| verb == b"RXQUEUE")?;
        let (mut queue, mut order) = (None, Some(ResourceKind::Fifo));
        for word in words {
            match word {
                b"/FIFO" => order = Some(ResourceKind::Fifo),
                b"/LIFO" => order = Some(ResourceKind::Lifo),
                b"/CLEAR" => order = None,
                [b'/' | b'<' | b'>' | b'&' | b';', ..] => return None,
                name if queue.is_none() => queue = Some(name.to_vec()),
                _ => return None,
            }
        }
        let queue = Value::new(&queue.or_else(|| environment::get(b"RXQUEUE")).unwrap_or_default());
        // With no command before it, the filter would read the terminal.
        (order.is_none() || !command.is_empty()).then_some(Self { command, queue, order })
    }
}

/// Whether the first word of a command names a file, or a program that the shell would find.
pub(super) fn is_for_the_shell(verb: &[u8]) -> bool {
    let is_program = |folder: &PathBuf| folder.join(path(verb)).is_file();
    verb.contains(&b'/')
        || matches!(verb, b"cd" | b"export")
        || search::folders_in("PATH").iter().any(is_program)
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
