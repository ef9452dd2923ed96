//! What the functions ask of the system.

use std::fs;

use rexx_system::{environment, local_time};
use rustix::{process, stdio, termios};

/// The seconds by which local time is ahead of UTC, at `ticks` seconds since 1970.
#[allow(clippy::useless_conversion, reason = "the C types are narrower on some processors")]
pub fn utc_offset(ticks: i64) -> i64 {
    local_time(ticks).map_or(0, |fields| fields.tm_gmtoff.into())
}

/// The columns and lines of standard output, if it is a terminal.
pub fn terminal_size() -> Option<(usize, usize)> {
    let size = termios::tcgetwinsize(stdio::stdout()).ok()?;
    (size.ws_col > 0).then_some((size.ws_col.into(), size.ws_row.into()))
}

pub fn line_width() -> usize {
    /// The width of a printer's line, which TSO/E assumes in the background.
    const BATCH_WIDTH: usize = 132;
    terminal_size().map_or(BATCH_WIDTH, |(columns, _)| columns)
}

/// The user as a mainframe has it: fit to be the first part of a data set's name.
pub fn user_id() -> String {
    let name = environment::get(b"REXX_SYSUID").filter(|name| !name.is_empty());
    mainframe_name(&name.unwrap_or_else(user_name))
}

/// At most eight letters, digits and national characters, in upper case, and no digit first.
pub fn mainframe_name(name: &[u8]) -> String {
    let is_allowed = |byte: &&u8| byte.is_ascii_alphanumeric() || b"@#$".contains(byte);
    let kept = name.iter().filter(is_allowed).map(|byte| char::from(byte.to_ascii_uppercase()));
    let needs_letter = kept.clone().next().is_none_or(|first| first.is_ascii_digit());
    needs_letter.then_some('U').into_iter().chain(kept).take(8).collect()
}

/// The name of the effective user, or the number if there is no name. It avoids `getpwuid`, which
/// loads shared libraries even into a static program.
pub fn user_name() -> Vec<u8> {
    let number = process::geteuid().as_raw().to_string().into_bytes();
    let users = fs::read("/etc/passwd").unwrap_or_default();
    let listed = users.split(|&byte| byte == b'\n').find_map(|line| {
        let mut fields = line.split(|&byte| byte == b':');
        let name = fields.next()?;
        (fields.nth(1)? == number).then(|| name.to_vec())
    });
    listed.or_else(|| environment::get(b"LOGNAME")).unwrap_or(number)
}

/// The microseconds for which the process has run.
pub fn processor_time() -> i64 {
    let time = rustix::time::clock_gettime(rustix::time::ClockId::ProcessCPUTime);
    time.tv_sec * 1_000_000 + time.tv_nsec / 1000
}
