//! The state of the tracer: the TRACE setting, and what it shows of commands.
//!
//! Compiled code traces commands itself. Any setting that watches each clause sends the routine to
//! the interpreter, whose part is in `interpreter::tracing`.

mod output;

use std::os::unix::ffi::OsStrExt;

use rexx_abi::{Register, Slot};
use rexx_language::{Dialect, ErrorCode, Quoted, Result, Trace};
use rexx_value::{Value, number};

use crate::{Machine, Reply, Status};
pub(crate) use output::clause_line;

/// What tracing keeps that a return does not restore.
#[derive(Default)]
pub(crate) struct Tracer {
    /// The setting that each exec starts with, if it is not the usual one.
    imposed: Option<Trace>,
    /// How many traced calls are active.
    pub depth: usize,
    /// How many blocks are around the clause being shown.
    pub nesting: usize,
    last_line: u32,
    /// The clause that is running has been shown.
    pub shown: bool,
    /// What is left of `TRACE -n` and `TRACE n`.
    clauses_to_hide: u64,
    pub pauses_to_skip: u64,
    /// Interactive debug has introduced itself.
    pub prompted: bool,
    /// It is waiting for a line.
    pub pausing: bool,
    /// A line that was typed at a pause is running.
    pub typing: bool,
    /// That line held a TRACE instruction, which ends the pause.
    pub typed_trace: bool,
    /// Typed lines may have broken what compiled code takes for granted, so it is not used again.
    pub tampered: bool,
    refused: bool,
    /// Each clause is to be shown or counted.
    watching: bool,
}

impl Machine {
    #[inline]
    pub(crate) fn is_tracing(&self) -> bool {
        self.tracer.watching
    }

    /// Whether compiled code must be passed over for the exec's source.
    #[inline]
    pub(crate) fn must_interpret(&self) -> bool {
        (self.registers.get(Register::Tracing) != 0 || self.tracer.tampered)
            && !self.exec.source.is_empty()
    }

    /// Copies the settings of TRACE and OPTIONS to where they are read.
    #[inline]
    pub(crate) fn publish_trace(&mut self) {
        self.tracer.watching = self.settings.trace.watches_clauses() && !self.tracer.typing;
        self.context.etmode = self.settings.etmode;
        self.registers
            .set(Register::Tracing, (self.tracer.watching || self.settings.exmode).into());
    }

    /// The TRACE instruction.
    #[inline]
    pub fn set_trace(&mut self, request: &Value) -> Result<()> {
        if self.tracer.typing {
            self.tracer.typed_trace = true;
        } else if self.settings.trace.interactive {
            return Ok(());
        }
        if number::is_number(self.numeric().blanks, request) {
            self.skip_tracing(request)
        } else {
            self.change_trace(request)
        }
    }

    #[cold]
    fn skip_tracing(&mut self, request: &Value) -> Result<()> {
        let count = number::whole(self.numeric(), request).ok_or_else(|| {
            let detail =
                format!("A number after TRACE must be whole, but is {}", Quoted(&request.text()));
            ErrorCode::InvalidWholeNumber.with(7, detail)
        })?;
        self.tracer.pauses_to_skip = count.max(0).unsigned_abs();
        self.tracer.clauses_to_hide = count.min(0).unsigned_abs();
        Ok(())
    }

    #[inline]
    pub(crate) fn change_trace(&mut self, request: &Value) -> Result<()> {
        let trace = self.settings.trace.changed(&request.text())?;
        if trace != self.settings.trace {
            self.adopt_trace(trace);
        }
        Ok(())
    }

    fn adopt_trace(&mut self, mut trace: Trace) {
        if trace.watches_clauses() && self.exec.source.is_empty() {
            if !std::mem::replace(&mut self.tracer.refused, true) {
                self.show_trace_message(
                    "This program was built without its source, so it is not traced",
                );
            }
            trace = Trace { inhibits_commands: trace.inhibits_commands, ..Trace::default() };
        }
        if !self.settings.trace.watches_clauses() {
            self.tracer.last_line = 0;
        }
        self.tracer.prompted &= trace.interactive;
        self.settings_mut().trace = trace;
        self.publish_trace();
    }

    /// What TRACE() returns.
    #[inline]
    pub(crate) fn trace_name(&self) -> Value {
        let trace = self.settings.trace;
        let (mut bytes, mut length) = (u64::from(trace.option), 1);
        for (set, prefix) in [(trace.interactive, b'?'), (trace.inhibits_commands, b'!')] {
            if set {
                (bytes, length) = (bytes << 8 | u64::from(prefix), length + 1);
            }
        }
        Value::from_packed(bytes, length)
    }

    /// Takes the setting for every exec from `REXX_TRACE`.
    pub(crate) fn read_trace_request(&mut self) {
        let Some(request) = std::env::var_os("REXX_TRACE") else { return };
        match Trace::default().changed(request.as_bytes()) {
            Ok(trace) => self.tracer.imposed = Some(trace),
            Err(_) => self.show_trace_message(&format!(
                "REXX_TRACE is ignored, since {} is not a TRACE setting",
                Quoted(request.as_bytes())
            )),
        }
    }

    pub(crate) fn begin_exec_trace(&mut self) {
        self.tracer.last_line = 0;
        self.publish_trace();
        if let Some(trace) = self.tracer.imposed.filter(|_| !self.exec.source.is_empty()) {
            self.adopt_trace(trace);
        }
    }

    /// Starts interactive debug, or ends all tracing, in every exec that is active or yet to run.
    pub fn trace_everywhere(&mut self, on: bool) {
        let trace =
            if on { Trace { option: b'R', interactive: true, ..Trace::OFF } } else { Trace::OFF };
        // CMS leaves an action that shows more than R does.
        let keeps_action = on && self.dialect() == Dialect::Cms && !self.exec.source.is_empty();
        let over = |old: Trace, new: Trace| match old.option {
            option @ (b'I' | b'S') if keeps_action => Trace { option, ..new },
            _ => new,
        };
        let old = self.settings.trace;
        self.adopt_trace(over(old, trace));
        let trace = if keeps_action { trace } else { self.settings.trace };
        self.saved_settings.iter_mut().for_each(|saved| saved.trace = over(saved.trace, trace));
        self.tracer.imposed = Some(trace).filter(|trace| trace.interactive);
    }

    /// Shows a command that is about to be issued, and says whether it is to be.
    pub(crate) fn trace_command(&mut self, command: &Value) -> bool {
        let trace = self.settings.trace;
        if self.tracer.typing {
            return true;
        }
        if !trace.shows_clauses() {
            self.tracer.shown = false;
        }
        if trace.option == b'C' {
            self.show_running_clause();
        }
        if self.tracer.shown && trace.option != b'I' {
            self.show_value(">>>", command);
        }
        !trace.inhibits_commands
    }

    /// Sets RC after a command, and shows it if that is asked for.
    pub(crate) fn note_reply(&mut self, Reply { rc, status }: &Reply) {
        let shown = match (self.settings.trace.option, status) {
            (_, Status::Normal) => false,
            _ if self.tracer.typing => true,
            (b'E', _) | (b'F' | b'N', Status::Failure) => self.show_running_clause(),
            (b'F' | b'N' | b'O' | b'L', _) => false,
            _ => self.tracer.clauses_to_hide == 0,
        };
        if shown {
            self.show_trace_message(&format!("RC({})", String::from_utf8_lossy(&rc.text())));
        }
        if !self.tracer.typing {
            self.variables.assign(Slot::RC, rc.clone());
        }
    }

    fn show_running_clause(&mut self) -> bool {
        let exec = std::rc::Rc::clone(&self.exec);
        (self.tracer.last_line, self.tracer.nesting) = (0, 0);
        self.show_clause(Some(self.line()), exec.clause_text(self.site()))
    }
}
