//! Strings as the system takes and gives them, and waits that HALT can end.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use rexx_builtins::Call;
use rexx_language::Result;
use rexx_machine::Machine;
use rexx_value::Value;

pub fn path(machine: &Machine, string: &Value) -> PathBuf {
    rexx_system::path(&machine.charset().to_text(&string.text())).to_owned()
}

pub fn text(machine: &Machine, string: &Value) -> Vec<u8> {
    machine.charset().to_text(&string.text()).into_owned()
}

/// Text from the system, in the program's character set.
pub fn string(machine: &Machine, text: &[u8]) -> Result<Value> {
    Value::try_new(&machine.charset().from_text(text))
}

pub fn name(machine: &Machine, name: impl AsRef<OsStr>) -> Result<Value> {
    string(machine, name.as_ref().as_bytes())
}

/// Each line of a file's contents, without its line feed.
pub fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.split_inclusive(|&byte| byte == b'\n').map(|line| line.strip_suffix(b"\n").unwrap_or(line))
}

/// An argument that is a number, as nearly as a float can hold it.
pub fn float(call: &Call, index: usize) -> Result<f64> {
    let text = call.decimal(index)?.to_text(&call.numeric)?;
    String::from_utf8_lossy(&text).parse().map_err(|_| call.invalid(11, index, "a number"))
}

pub fn seconds(call: &Call, index: usize) -> Result<Duration> {
    Duration::try_from_secs_f64(float(call, index)?).map_err(|_| call.negative(index))
}

/// Waits, with the output written. Gives the time that was left when HALT ended the wait.
pub fn pause(machine: &mut Machine, length: Duration) -> Result<Duration> {
    /// How soon HALT ends the wait.
    const NAP: Duration = Duration::from_millis(50);
    let start = Instant::now();
    machine.flush_streams()?;
    loop {
        let left = length.saturating_sub(start.elapsed());
        if left.is_zero() || machine.is_halting() {
            return Ok(left);
        }
        std::thread::sleep(left.min(NAP));
    }
}
