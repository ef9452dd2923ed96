//! The terminal's keys and cursor, by the escape sequences of ECMA-48.

use std::fs;
use std::io::{self, IsTerminal};
use std::os::fd::AsFd;
use std::time::Duration;

use rexx_builtins::{Call, Caller, host};
use rexx_host_common::{native, upper};
use rexx_language::Result;
use rexx_machine::{Flow, Machine};
use rexx_value::Value;
use rustix::event::{PollFd, PollFlags, poll};
use rustix::stdio::stdin;
use rustix::termios::{
    InputModes, LocalModes, OptionalActions, SpecialCodeIndex, Termios, tcgetattr, tcsetattr,
};

use crate::RexxUtil;

/// While it lasts, the terminal gives each key at once, and acts on none.
struct RawMode(Termios);

impl RawMode {
    /// `None` if standard input is no terminal.
    fn enter(echoes: bool) -> Option<Self> {
        let before = tcgetattr(stdin()).ok()?;
        let mut raw = before.clone();
        raw.local_modes -= LocalModes::ICANON | LocalModes::ISIG | LocalModes::IEXTEN;
        raw.local_modes.set(LocalModes::ECHO, echoes);
        raw.input_modes -= InputModes::ICRNL | InputModes::INLCR | InputModes::IXON;
        raw.special_codes[SpecialCodeIndex::VMIN] = 1;
        raw.special_codes[SpecialCodeIndex::VTIME] = 0;
        tcsetattr(stdin(), OptionalActions::Now, &raw).ok().map(|()| Self(before))
    }

    fn key(&self, limit: Option<Duration>) -> Option<u8> {
        let mut byte = [0];
        (has_input(&stdin(), limit) && rustix::io::read(stdin(), &mut byte) == Ok(1))
            .then_some(byte[0])
    }
}

impl Drop for RawMode {
    fn drop(&mut self) {
        // The terminal may have gone.
        let _ = tcsetattr(stdin(), OptionalActions::Now, &self.0);
    }
}

/// Waits until a read would not block. A signal ends the wait too.
pub fn has_input(file: &impl AsFd, limit: Option<Duration>) -> bool {
    let limit = limit.and_then(|limit| limit.try_into().ok());
    poll(&mut [PollFd::new(file, PollFlags::IN)], limit.as_ref()) == Ok(1)
}

fn send(machine: &mut Machine, text: &[u8]) -> Result<()> {
    machine.streams().char_out(b"", Some(text), None)?;
    machine.flush_output();
    Ok(())
}

pub fn clear(_: &RexxUtil, machine: &mut Machine, _: &Call) -> Flow<Value> {
    send(machine, b"\x1B[H\x1B[2J")?;
    Ok(Value::ZERO)
}

pub fn cursor_state(_: &RexxUtil, machine: &mut Machine, call: &Call) -> Flow<Value> {
    send(
        machine,
        if upper(&call.text(0)) == "OFF" { b"\x1B[?25l" } else { b"\x1B[?12l\x1B[?25h" },
    )?;
    Ok(Value::ZERO)
}

/// Moves it to a row and a column. With no arguments, it asks the terminal where it is.
pub fn cursor_position(_: &RexxUtil, machine: &mut Machine, call: &Call) -> Flow<Value> {
    let position = if call.arguments.is_empty() {
        ask_position(machine)?
    } else {
        send(machine, format!("\x1B[{};{}H", call.count(0)?, call.count(1)?).as_bytes())?;
        None
    };
    Ok(position.as_deref().unwrap_or("0 0").into())
}

fn ask_position(machine: &mut Machine) -> Result<Option<String>> {
    const PATIENCE: Duration = Duration::from_millis(500);
    let Some(raw) = io::stdout().is_terminal().then(|| RawMode::enter(false)).flatten() else {
        return Ok(None);
    };
    send(machine, b"\x1B[6n")?;
    let reply = std::iter::from_fn(|| raw.key(Some(PATIENCE))).take_while(|&byte| byte != b'R');
    let reply = String::from_iter(reply.take(64).map(char::from));
    Ok(reply.rsplit_once('[').map(|(_, numbers)| numbers.replace(';', " ")))
}

/// The rows and the columns.
pub fn screen_size(_: &RexxUtil, _: &mut Machine, _: &Call) -> Flow<Value> {
    let of_input = || rustix::termios::tcgetwinsize(stdin()).ok().filter(|size| size.ws_row > 0);
    let setting =
        |name, usual| std::env::var(name).ok().and_then(|it| it.parse().ok()).unwrap_or(usual);
    let (columns, rows) = (host::terminal_size())
        .or_else(|| of_input().map(|size| (size.ws_col.into(), size.ws_row.into())))
        .unwrap_or_else(|| (setting("COLUMNS", 80), setting("LINES", 24)));
    Ok(format!("{rows} {columns}").as_str().into())
}

/// One byte, or the null string if the input or the seconds of the second argument end first.
pub fn get_key(_: &RexxUtil, machine: &mut Machine, call: &Call) -> Flow<Value> {
    let echoes = call.option(0, "EN")? != Some(b'N');
    let limit = call.optional(1).map(|_| native::seconds(call, 1)).transpose()?;
    let limit = limit.filter(|limit| !limit.is_zero());
    if !machine.streams().has_buffered_input() {
        if let Some(raw) = RawMode::enter(echoes) {
            return Ok(Value::new(raw.key(limit).as_slice()));
        }
        if limit.is_some() && !has_input(&stdin(), limit) {
            return Ok(Value::EMPTY);
        }
    }
    Ok(machine.streams().char_in(b"", None, 1)?.value)
}

/// Shows a prompt and reads a line, with the terminal's own editing.
pub fn get_line(package: &RexxUtil, machine: &mut Machine, call: &Call) -> Flow<Value> {
    send(machine, &native::text(machine, call.value(0)))?;
    let line = machine.read_terminal()?;
    if !line.is_empty() {
        package.history.borrow_mut().push(native::text(machine, &line));
    }
    Ok(line)
}

/// Initialises, Clears, Reads or Writes the list of the lines that SysGetLine has read.
pub fn history(package: &RexxUtil, machine: &mut Machine, call: &Call) -> Flow<Value> {
    let (path, mut lines) = (native::path(machine, call.value(0)), package.history.borrow_mut());
    let result = match call.option(1, "CIRW")? {
        Some(b'R') => {
            fs::read(path).map(|text| lines.extend(native::lines(&text).map(<[u8]>::to_vec)))
        }
        Some(b'W') => fs::write(
            path,
            Vec::from_iter(lines.iter().flat_map(|it| it.iter().chain(b"\n").copied())),
        ),
        option => {
            lines.retain(|_| option == Some(b'I'));
            Ok(())
        }
    };
    Ok(result.is_err().into())
}
