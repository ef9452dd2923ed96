//! Runs a command in the shell.

use std::ffi::OsStr;
use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::os::fd::{AsFd, OwnedFd};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Command, Stdio};

use rexx_language::{Error, ErrorCode, Result};
use rustix::event::PollFlags;
use rustix::fs::OFlags;

use crate::{os, sharing, signals};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Finished {
    /// The exit status, or minus the number of the signal that ended the shell.
    pub rc: i32,
    pub output: Vec<u8>,
    pub error: Vec<u8>,
}

/// The shell, set to run `text`.
pub fn command(text: &[u8]) -> Result<Command> {
    if text.contains(&0) {
        return Err(
            ErrorCode::SystemService.with(1, "A shell command cannot hold the character '00'X")
        );
    }
    let mut shell = Command::new("/bin/sh");
    shell.arg0("sh").args(["-c", "--"]).arg(OsStr::from_bytes(text));
    Ok(shell)
}

/// Runs a program to its end. It shares each standard stream that is not given or captured, so
/// call [`Streams::flush_all`](crate::Streams::flush_all) first.
pub fn finish(
    mut program: Command,
    input: Option<&[u8]>,
    capture_output: bool,
    capture_error: bool,
) -> io::Result<Finished> {
    let connection = |piped| {
        if piped { Stdio::piped() } else { Stdio::inherit() }
    };
    program
        .stdin(connection(input.is_some()))
        .stdout(connection(capture_output))
        .stderr(connection(capture_error));
    let (exchanged, status) = signals::keeping_child_status(|| {
        let mut child = program.spawn()?;
        io::Result::Ok((exchange(&mut child, input.unwrap_or_default()), child.wait()?))
    })?;
    let (output, error) = exchanged?;
    let rc = status.code().unwrap_or_else(|| -status.signal().unwrap_or(1));
    Ok(Finished { rc, output, error })
}

pub fn failure(error: io::Error) -> Error {
    match error.kind() {
        ErrorKind::OutOfMemory => Error::out_of_memory(),
        _ => {
            ErrorCode::SystemService.with(1, format!("Cannot run /bin/sh: {}", os::reason(&error)))
        }
    }
}

/// Serves whichever pipe is ready, so that neither side waits for the other, until all are closed.
fn exchange(child: &mut Child, mut input: &[u8]) -> io::Result<(Vec<u8>, Vec<u8>)> {
    let mut stdin = child.stdin.take().map(|pipe| File::from(OwnedFd::from(pipe)));
    let (mut stdout, mut stderr) = (child.stdout.take(), child.stderr.take());
    let (mut output, mut error) = (Vec::new(), Vec::new());
    if let Some(pipe) = &stdin {
        os::set_flag(pipe, OFlags::NONBLOCK, true)?;
    }
    loop {
        stdin = stdin.filter(|_| !input.is_empty());
        let wanted = [
            stdin.as_ref().map(|pipe| (pipe.as_fd(), PollFlags::OUT)),
            stdout.as_ref().map(|pipe| (pipe.as_fd(), PollFlags::IN)),
            stderr.as_ref().map(|pipe| (pipe.as_fd(), PollFlags::IN)),
        ];
        if wanted.iter().all(Option::is_none) {
            return Ok((output, error));
        }
        let [has_room, has_output, has_error] = match os::wait_for(wanted) {
            Err(error) if error.kind() == ErrorKind::Interrupted => continue,
            ready => ready?,
        };
        if let Some(pipe) = stdin.as_ref().filter(|_| has_room) {
            match sharing::write(pipe, input) {
                Ok(written) => input = &input[written..],
                Err(error)
                    if matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted) => {}
                // A command need not read all its input.
                Err(_) => input = &[],
            }
        }
        if has_output {
            collect(&mut stdout, &mut output)?;
        }
        if has_error {
            collect(&mut stderr, &mut error)?;
        }
    }
}

/// Takes what a ready pipe has, and closes it at its end.
fn collect(pipe: &mut Option<impl Read>, collected: &mut Vec<u8>) -> io::Result<()> {
    let mut chunk = [0; 16 << 10];
    match pipe.as_mut().map_or(Ok(0), |pipe| pipe.read(&mut chunk))? {
        0 => *pipe = None,
        length => {
            collected.try_reserve(length)?;
            collected.extend_from_slice(&chunk[..length]);
        }
    }
    Ok(())
}
