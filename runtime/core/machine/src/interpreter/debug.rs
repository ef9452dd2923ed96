//! Interactive debug: the read-eval loop that pauses after a clause.

use rexx_syntax::ast::ClauseKind;
use rexx_value::Value;

use super::Interpreter;
use crate::unwind::Failure;
use crate::{Flow, Machine, Transfer};

#[derive(PartialEq, Eq)]
pub(super) enum Resumption {
    Next,
    Again,
}

impl Interpreter<'_> {
    pub(super) fn pause_after(&mut self, clause: &ClauseKind) -> Flow<Resumption> {
        use ClauseKind::*;
        // These cannot be run a second time.
        let moves_on = matches!(
            clause,
            End | Then | Otherwise | Return(_) | Call(_) | CallValue { .. } | Interpret(_)
        );
        if moves_on || !self.machine.settings.trace.interactive {
            return Ok(Resumption::Next);
        }
        self.machine.pause()
    }
}

impl Machine {
    fn pause(&mut self) -> Flow<Resumption> {
        if self.tracer.pauses_to_skip > 0 {
            self.tracer.pauses_to_skip -= 1;
            return Ok(Resumption::Next);
        }
        if !std::mem::replace(&mut self.tracer.prompted, true) {
            self.show_trace_message(
                "Interactive trace.  TRACE OFF to end debug, ENTER to continue.",
            );
        }
        loop {
            self.tracer.pausing = true;
            let line = self.read_terminal();
            self.tracer.pausing = false;
            let line = line?;
            match &*line.text() {
                b"" => return Ok(Resumption::Next),
                b"=" => return Ok(Resumption::Again),
                _ => self.run_typed(&line)?,
            }
            if std::mem::take(&mut self.tracer.typed_trace) || !self.settings.trace.interactive {
                return Ok(Resumption::Next);
            }
        }
    }

    fn run_typed(&mut self, line: &Value) -> Flow<()> {
        let (site, just_called) = (self.site(), self.activation.just_called);
        self.tracer.tampered = true;
        self.set_typing(true);
        let outcome = self.interpret(line);
        self.set_typing(false);
        self.set_site(site);
        self.activation.just_called = just_called;
        let Err(unwind) = outcome else { return Ok(()) };
        let failure = match *unwind.0 {
            Transfer::Raise(error) => Failure::new(&error, self.line()),
            Transfer::Fatal(failure) if failure.code != rexx_language::ErrorCode::Interrupted => {
                failure
            }
            _ => return Err(unwind),
        };
        self.report(&failure);
        Ok(())
    }

    fn set_typing(&mut self, typing: bool) {
        self.tracer.typing = typing;
        self.publish_trace();
    }
}
