//! What the functions ask of the C library.

#![allow(unsafe_code)]

use std::{fs, mem};

use rexx_system::environment;

/// The seconds by which local time is ahead of UTC, at `ticks` seconds since 1970.
#[allow(clippy::useless_conversion, reason = "the C types are narrower on some processors")]
pub fn utc_offset(ticks: i64) -> i64 {
    let Some(time) = ticks.try_into().ok() else {
        return 0;
    };
    // SAFETY: all zeros is a valid `tm`, and both pointers are to live variables.
    let fields = unsafe {
        let mut fields: libc::tm = mem::zeroed();
        libc::localtime_r(&time, &mut fields);
        fields
    };
    fields.tm_gmtoff.into()
}

/// The columns and lines of standard output, if it is a terminal.
pub fn terminal_size() -> Option<(usize, usize)> {
    let mut size = libc::winsize { ws_row: 0, ws_col: 0, ws_xpixel: 0, ws_ypixel: 0 };
    // SAFETY: this request writes one `winsize`.
    let status = unsafe { libc::ioctl(libc::STDOUT_FILENO, libc::TIOCGWINSZ, &mut size) };
    (status == 0 && size.ws_col > 0).then_some((size.ws_col.into(), size.ws_row.into()))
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
    // SAFETY: it takes nothing, and cannot fail.
    let number = unsafe { libc::geteuid() }.to_string().into_bytes();
    let users = fs::read("/etc/passwd").unwrap_or_default();
    let listed = users.split(|&byte| byte == b'\n').find_map(|line| {
        let mut fields = line.split(|&byte| byte == b':');
        let name = fields.next()?;
        (fields.nth(1)? == number).then(|| name.to_vec())
    });
    listed.or_else(|| environment::get(b"LOGNAME")).unwrap_or(number)
}
