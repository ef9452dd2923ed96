//! The formatter for the lines of a trace.

use rexx_value::Value;

use crate::{Machine, Output};

/// Deeper nesting is not indented any further.
const WIDEST_INDENT: usize = 40;

/// A clause on one line, after its line number and a marker.
pub(crate) fn clause_line(
    line: Option<u32>,
    marker: &str,
    indent: usize,
    clause: &[u8],
) -> Vec<u8> {
    let number = match line {
        None => String::new(),
        Some(line @ ..=99_999) => line.to_string(),
        Some(line) => format!("?{:05}", line % 100_000),
    };
    let mut text = format!("{number:>6} {marker}{:indent$}", "").into_bytes();
    for part in clause.split(|&byte| byte == b'\n') {
        text.push(b' ');
        text.extend(part.trim_ascii());
    }
    text.push(b'\n');
    text
}

impl Machine {
    fn indent(&self) -> usize {
        (self.tracer.depth + self.tracer.nesting).min(WIDEST_INDENT)
    }

    /// Says whether it was shown, which `TRACE -n` may prevent.
    pub(crate) fn show_clause(&mut self, line: Option<u32>, clause: &[u8]) -> bool {
        self.tracer.shown = self.tracer.clauses_to_hide == 0;
        if !self.tracer.shown {
            self.tracer.clauses_to_hide -= 1;
            return false;
        }
        let line = line.filter(|&line| std::mem::replace(&mut self.tracer.last_line, line) != line);
        let line = line.map(|line| self.exec.origin(line).0);
        self.show_trace(&clause_line(line, "*-*", self.indent(), clause));
        true
    }

    #[cold]
    pub(crate) fn show_value(&mut self, marker: &str, value: &Value) {
        let mut text = format!("       {marker}{:1$}   \"", "", self.indent()).into_bytes();
        text.extend(
            value.text().iter().map(|&byte| if byte.is_ascii_control() { b'?' } else { byte }),
        );
        text.extend(b"\"\n");
        self.show_trace(&text);
    }

    pub(crate) fn show_trace_message(&mut self, message: &str) {
        self.show_trace(
            &self.charset().from_text(format!("       +++ {message} +++\n").as_bytes()),
        );
    }

    fn show_trace(&mut self, text: &[u8]) {
        self.show_diagnostic(Output::Trace, text);
    }
}
