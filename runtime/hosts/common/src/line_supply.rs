//! The lines that EXECIO is to write.

use rexx_language::Result;
use rexx_machine::{Lines, Machine};
use rexx_value::Value;

/// Variables, or else the stack and then the terminal. Without a count, it ends at the first line
/// that is null or has no value.
pub struct LineSupply<'a> {
    stem: Option<&'a Lines>,
    count: Option<usize>,
    taken: usize,
}

impl<'a> LineSupply<'a> {
    /// `None` if it would never end, because every variable of the stem has a value.
    #[inline]
    pub fn new(
        machine: &mut Machine,
        stem: Option<&'a Lines>,
        count: Option<usize>,
    ) -> Result<Option<Self>> {
        let default = match (stem, count) {
            (Some(lines), None) => machine.default_line(lines)?.unwrap_or_default(),
            _ => Value::EMPTY,
        };
        Ok(default.is_empty().then_some(Self { stem, count, taken: 0 }))
    }

    #[inline]
    pub fn next(&mut self, machine: &mut Machine) -> Result<Option<Value>> {
        if self.count == Some(self.taken) {
            return Ok(None);
        }
        self.taken += 1;
        let line = match self.stem {
            Some(lines) => match machine.line_in(lines, self.taken)? {
                Err(_) if self.count.is_none() => None,
                Ok(value) | Err(value) => Some(value),
            },
            None => match machine.data_stack.pull() {
                None => machine.next_terminal_line()?,
                line => line,
            },
        };
        Ok(line.filter(|line| self.count.is_some() || !line.is_empty()))
    }
}
