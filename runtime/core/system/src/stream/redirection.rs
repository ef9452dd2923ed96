//! Streams as the input and output of a command.

use rexx_language::{Error, ErrorCode, Quoted, Result, forced_halt};
use rexx_value::Value;

use super::Streams;

impl Streams {
    /// All that is left of a stream.
    pub fn read_for_command(&mut self, name: &[u8]) -> Result<Value> {
        let mut text = rexx_value::Builder::with_capacity(0)?;
        loop {
            let left = self.chars(name)?;
            if left.not_ready && self.take_interruption() {
                forced_halt::safepoint();
                continue;
            }
            if left.not_ready {
                return Err(self.unusable(name));
            }
            if left.value == 0 {
                return Ok(text.finish());
            }
            text.push_value(&self.char_in(name, None, left.value as usize)?.value)?;
        }
    }

    /// Replaces the stream's contents, or adds to them, and closes it.
    pub fn write_for_command(&mut self, name: &[u8], text: &[u8], append: bool) -> Result<()> {
        let open: &[u8] = if append { b"OPEN WRITE APPEND" } else { b"OPEN WRITE REPLACE" };
        if self.command(name, open)?.not_ready
            || self.char_out(name, Some(text), None)?.not_ready
            || self.char_out(name, None, None)?.not_ready
        {
            return Err(self.unusable(name));
        }
        Ok(())
    }

    fn unusable(&self, name: &[u8]) -> Error {
        let detail =
            format!("Cannot connect the command to {}: {}", Quoted(name), self.description(name));
        ErrorCode::SystemService.with(1, detail)
    }
}
