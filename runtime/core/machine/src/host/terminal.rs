//! Terminal input and output, with hooks by which hosts redirect it.

use std::rc::Rc;

use rexx_language::Result;
use rexx_system::RecordIo;
use rexx_value::Value;

use crate::Machine;

/// Where a line of output comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Output {
    Say,
    Trace,
    /// The language processor's own messages.
    Message,
    /// What a command lists.
    Command,
    /// What a command has to say about how it went.
    CommandMessage,
}

impl Machine {
    /// Starts or stops the calls of `Host::write` and its like. Each start needs its own stop.
    pub fn watch_terminal(&mut self, on: bool) {
        let watchers = &mut self.hosts.terminal_watchers;
        *watchers = if on { *watchers + 1 } else { watchers.saturating_sub(1) };
    }

    #[inline]
    pub(crate) fn is_watched(&self) -> bool {
        self.hosts.terminal_watchers != 0
    }

    /// Whether a host wants this output, so that a child process must not inherit the terminal.
    pub fn is_taken(&self, output: Output) -> bool {
        self.is_watched() && self.hosts().any(|host| host.takes(self, output))
    }

    /// Shows one line, unless a host takes it. It is a string of the program's character set.
    #[inline(never)]
    pub fn show(&mut self, output: Output, line: &[u8]) -> Result<()> {
        let offer = |host: &dyn crate::Host, machine: &mut Self| {
            if host.takes(machine, output) { host.write(machine, output, line) } else { Ok(None) }
        };
        if self.is_watched() && self.ask_hosts(offer)?.is_some() {
            return Ok(());
        }
        let line = &*self.charset().to_text(line);
        if matches!(output, Output::Say | Output::Command) {
            return self.streams.say(line);
        }
        self.streams.write_error(&[line, b"\n"].concat());
        Ok(())
    }

    /// Shows each line of `text`.
    pub fn show_lines(&mut self, output: Output, text: &[u8]) -> Result<()> {
        text.split_inclusive(|&byte| byte == b'\n')
            .try_for_each(|line| self.show(output, line.strip_suffix(b"\n").unwrap_or(line)))
    }

    /// Shows the lines of a trace or a message. If that fails, there is nowhere left to say so.
    pub(crate) fn show_diagnostic(&mut self, output: Output, text: &[u8]) {
        if self.is_watched() {
            let _ = self.show_lines(output, text);
        } else {
            self.streams.write_error(&self.charset().to_text(text));
        }
    }

    /// The null string at the end of the input.
    pub fn read_terminal(&mut self) -> Result<Value> {
        Ok(self.next_terminal_line()?.unwrap_or_default())
    }

    pub fn next_terminal_line(&mut self) -> Result<Option<Value>> {
        if self.is_watched() {
            if let Some(line) = self.ask_hosts(|host, machine| host.read(machine))? {
                return Ok(Some(line));
            }
        }
        loop {
            match self.streams.next_terminal_line()? {
                None if self.streams.take_interruption() && self.read_goes_on() => {}
                line => return line.map(|line| self.string_of_text(line)).transpose(),
            }
        }
    }

    /// Text from outside, as a string of the program's character set.
    #[inline]
    pub(crate) fn string_of_text(&self, text: Value) -> Result<Value> {
        if self.charset().is_native() {
            return Ok(text);
        }
        Value::try_new(&self.charset().from_text(&text.text()))
    }

    /// Writes out what the streams hold. What cannot be written is reported later.
    pub fn flush_output(&mut self) {
        self.streams.flush_quietly();
    }

    /// Whether a closed output pipe is ending the program. What it has half written must then not
    /// take the place of a whole file.
    pub fn is_cut_off(&self) -> bool {
        self.streams.has_closed_pipe()
    }

    /// Keeps a host's records in order with the streams.
    pub fn add_record_io(&mut self, host: &Rc<impl RecordIo + 'static>) {
        self.streams.add_record_io(Rc::downgrade(host) as _);
    }

    /// Brings the program's streams up to date, before something else uses their files.
    pub fn flush_streams(&mut self) -> Result<()> {
        self.streams.flush_all()
    }
}
