//! The commands that start, signal and wait for other processes.

use std::ffi::{CString, c_int};
use std::os::fd::AsRawFd;
use std::os::unix::ffi::OsStringExt;
use std::path::PathBuf;

use rexx_system::search;
use rexx_value::Value;
use rustix::fs::{Access, access};
use rustix::io::{Errno, fcntl_dupfd_cloexec};

use crate::descriptors;
use crate::errors::{Fault, Returned};
use crate::kernel::{self, Remapping};
use crate::parameters::{Parameters, done, whole};
use crate::predefined::{SIGNALS, W_NOHANG, W_UNTRACED};

pub fn spawn(call: &mut Parameters) -> Returned {
    start(call, call.path(0))
}

/// A name without a slash is sought on `PATH`.
pub fn spawnp(call: &mut Parameters) -> Returned {
    if call.text(0).contains(&b'/') {
        return spawn(call);
    }
    let mut paths = search::folders_in("PATH").into_iter().map(|folder| folder.join(call.path(0)));
    let path = paths.find(|path| path.is_file() && access(path, Access::EXEC_OK).is_ok());
    start(call, path.ok_or(Errno::NOENT)?)
}

/// The parameters after the path are a count of descriptors, and stems with the descriptor that each
/// is a copy of, the arguments, and the environment. With a count of 0 the child inherits them all.
fn start(call: &mut Parameters, path: PathBuf) -> Returned {
    let count: u16 = call.number(1)?;
    let (mut remappings, mut copies) = (Vec::new(), Vec::new());
    if count > 0 {
        remappings.extend(descriptors::all_own(call).into_iter().map(Remapping::Close));
    }
    for to in 0..count {
        let number = call.element(2, to.into())?;
        if number != -1 {
            // A copy above the child's descriptors cannot be overwritten before it is used.
            let copy = fcntl_dupfd_cloexec(call.own_descriptor(number)?, count.into())?;
            remappings.push(Remapping::Copy { from: copy.as_raw_fd(), to: to.into() });
            copies.push(copy);
        }
    }
    let mut strings = |index| -> Returned<Vec<_>> {
        call.texts(index)?
            .into_iter()
            .map(|it| CString::new(it).map_err(|_| Fault::Parameter(index)))
            .collect()
    };
    let (arguments, environment) = (strings(3)?, strings(4)?);
    let path = CString::new(path.into_os_string().into_vec()).map_err(|_| Errno::INVAL)?;
    Ok(whole(kernel::spawn(path, &remappings, &arguments, &environment)?))
}

pub fn kill(call: &mut Parameters) -> Returned {
    let signal = match call.number::<i64>(1)? {
        0 => 0,
        number => SIGNALS.iter().find(|row| row.2 == number).ok_or(Errno::INVAL)?.1,
    };
    done(kernel::kill(call.number(0)?, signal))
}

pub fn wait(call: &mut Parameters) -> Returned {
    wait_for(call, -1, 0, 0)
}

pub fn waitpid(call: &mut Parameters) -> Returned {
    let options = call.optional::<i64>(2)?.unwrap_or(0);
    if options & !(W_NOHANG | W_UNTRACED) != 0 {
        return Err(Errno::INVAL.into());
    }
    let native = |bit, native| if options & bit == 0 { 0 } else { native };
    wait_for(
        call,
        call.number(0)?,
        1,
        native(W_NOHANG, libc::WNOHANG) | native(W_UNTRACED, libc::WUNTRACED),
    )
}

fn wait_for(call: &mut Parameters, process: i32, stem: usize, options: c_int) -> Returned {
    call.stem(stem)?;
    let (child, status) = kernel::wait(process, options)?;
    if child == 0 {
        return Ok(Value::ZERO);
    }
    let signal =
        |native| SIGNALS.iter().find(|row| row.1 == native).map_or(native.into(), |row| row.2);
    let exit = libc::WIFEXITED(status).then(|| i64::from(libc::WEXITSTATUS(status)));
    let killer = libc::WIFSIGNALED(status).then(|| signal(libc::WTERMSIG(status)));
    let stopper = libc::WIFSTOPPED(status).then(|| signal(libc::WSTOPSIG(status)));
    // The last two bytes of the status come first, and then whether each thing happened, and how.
    let bytes = [exit.or(stopper), killer.or(stopper.and(Some(0x7F)))].map(|it| it.unwrap_or(0));
    let events = [exit, killer, stopper].map(|it| [it.is_some().into(), it.unwrap_or(0)]);
    call.give_all(stem, bytes.iter().chain(events.as_flattened()).map(|&it| it.into()))?;
    Ok(whole(child))
}
