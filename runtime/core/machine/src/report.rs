//! Error reports and tracebacks, for errors that nothing trapped.

use rexx_language::{Cause, Dialect, Error, ErrorCode, MessageStyle, Quoted};
use rexx_value::{Value, number};

use crate::Machine;
use crate::trace::clause_line;
use crate::unwind::Failure;

/// The clauses that were active when an error was raised, the innermost first.
#[derive(Default)]
pub(crate) struct Traceback {
    text: Vec<u8>,
    clauses: usize,
}

/// Endless recursion would otherwise print millions of lines.
const LONGEST_TRACEBACK: usize = 50;

impl Traceback {
    pub fn clear(&mut self) {
        *self = Self::default();
    }

    pub fn add(&mut self, line: u32, clause: &[u8]) {
        self.clauses += 1;
        if self.clauses <= LONGEST_TRACEBACK {
            self.text.extend(clause_line(Some(line), "+++", 0, clause));
        }
    }
}

impl Failure {
    pub(crate) fn new(error: &Error, line: u32) -> Self {
        match error.cause() {
            Cause::Numbered { code, subcode, detail } => {
                Self { code: *code, subcode: *subcode, detail: detail.clone(), line }
            }
            Cause::Trapped { condition, .. } => Self {
                code: ErrorCode::InternalFailure,
                subcode: 1,
                detail: format!("{} lost its trap", condition.name()),
                line,
            },
        }
    }
}

impl Machine {
    pub(crate) fn trace_back(&mut self) {
        let (line, file) = self.exec.origin(self.line());
        if !self.exec.source.is_empty() {
            return self.traceback.add(line, self.exec.clause_text(self.site()));
        }
        let (name, comma) = (&self.exec.name, if file.is_empty() { "" } else { ", file " });
        let place = [b"(in ", &name[..], comma.as_bytes(), file.as_bytes(), b")"].concat();
        self.traceback.add(line, &self.charset().from_text(&place));
    }

    /// Prints the traceback and the dialect's message.
    pub(crate) fn report(&mut self, failure: &Failure) {
        let Traceback { mut text, clauses } = std::mem::take(&mut self.traceback);
        if clauses > LONGEST_TRACEBACK {
            text.extend(format!("       +++ and {} more\n", clauses - LONGEST_TRACEBACK).bytes());
        }
        let Failure { code, subcode, detail, line } = failure;
        let (number, message) = (code.number(), code.text(self.dialect()));
        let (name, path) =
            (String::from_utf8_lossy(&self.exec.name), String::from_utf8_lossy(&self.exec.path));
        let place = match self.exec.origin(*line) {
            (0, _) => String::new(),
            (line, "") => format!(", line {line}"),
            (line, file) => format!(", line {line} of {file}"),
        };
        let lines = match self.dialect().rules().messages {
            MessageStyle::Irx => format!(
                "       +++ {detail}\nIRX{number:04}I Error running {name}{place}: {message}\n"
            ),
            MessageStyle::Dms => {
                let id = code.cms_message();
                format!(
                    "       +++ {detail}\nDMSREX{id:03}E Error {number} running {name} EXEC{place}: {message}\n"
                )
            }
            MessageStyle::Ansi => {
                let subcode = if *subcode == 0 { String::new() } else { format!(".{subcode}") };
                format!(
                    "Error {number} running \"{path}\"{place}: {message}\nError {number}{subcode}: {detail}\n"
                )
            }
        };
        text.extend(&*self.charset().from_text(lines.as_bytes()));
        self.show_diagnostic(crate::Output::Message, &text);
    }

    /// Reports an error that comes after the last clause, and gives the status for it.
    pub(crate) fn report_outside_program(&mut self, error: &Error) -> u8 {
        let failure = Failure::new(error, 0);
        self.report(&failure);
        failure.code.number().wrapping_neg()
    }

    pub(crate) fn exit_status(&mut self, result: Option<&Value>) -> u8 {
        let Some(result) = result else { return 0 };
        let mut numeric = *self.numeric();
        numeric.digits = numeric.digits.max(result.len().min(1000) as u32);
        match number::whole(&numeric, result) {
            Some(status) if self.dialect() == Dialect::Regina => status as u8,
            Some(status) => u8::try_from(status).unwrap_or(u8::MAX),
            // Only the mainframes insist on a return code.
            None if result.is_empty() || self.dialect().rules().messages == MessageStyle::Ansi => 0,
            None => {
                let detail = format!(
                    "A program's return code must be a whole number, but is {}",
                    Quoted(&result.text())
                );
                self.report_outside_program(&ErrorCode::InvalidWholeNumber.with(1, detail))
            }
        }
    }
}
