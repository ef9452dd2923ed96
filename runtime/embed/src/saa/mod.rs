//! The SAA API, as `rexxsaa.h` declares it. Where that leaves room, it does what Regina does.

mod exits;
mod functions;
mod host;
mod macros;
mod pool;
mod queues;
mod registry;
mod start;
mod strings;

use std::ffi::{c_long, c_ulong, c_void};

pub use exits::Exits;
pub use host::{incorrect_call, join, join_late};
pub use queues::lasting;

use crate::boundary::guard::guard;
use crate::boundary::text::Bytes;
use crate::directives::{Directive, Thread, with_takers};
use strings::RxString;

type ApiRet = c_ulong;

const OK: ApiRet = 0;
/// For a parameter that makes no sense, where the function has no code of its own for that.
const BAD_TYPE: ApiRet = 70;

pub fn has_handler(environment: &[u8]) -> bool {
    registry::find(registry::Kind::Subcom, environment).is_some()
}

pub fn forget_everything() {
    registry::forget_first_thread();
    queues::forget_named();
    macros::RexxClearMacroSpace();
}

#[unsafe(no_mangle)]
extern "C" fn RexxAllocateMemory(size: usize) -> *mut c_void {
    // SAFETY: it has no preconditions.
    unsafe { libc::malloc(size) }
}

#[unsafe(no_mangle)]
extern "C" fn RexxFreeMemory(block: Bytes) -> ApiRet {
    block.free();
    if block.is_null() { BAD_TYPE } else { OK }
}

/// Thread 0 is the caller's if that is running a program, and otherwise every thread.
fn post(process: c_long, thread: c_long, request: Directive) -> ApiRet {
    const NOT_FOUND: ApiRet = 1;
    if process > 0 && process != std::process::id().into() {
        return NOT_FOUND;
    }
    let this = Thread::this();
    let is_meant =
        |other: Thread| if thread == 0 { other == this } else { other.is_numbered(thread) };
    let innermost = with_takers(|takers| {
        let mut meant = takers.filter(|taker| taker.is_running() && is_meant(taker.thread));
        meant.next().map(|taker| taker.post(request))
    });
    let everyone = || {
        with_takers(|takers| {
            takers.filter(|taker| taker.is_running()).fold(false, |_, taker| {
                taker.post(request);
                true
            })
        })
    };
    if innermost.is_some() || thread == 0 && everyone() { OK } else { NOT_FOUND }
}

#[unsafe(no_mangle)]
extern "C" fn RexxSetHalt(process: c_long, thread: c_long) -> ApiRet {
    post(process, thread, Directive::Attention)
}

#[unsafe(no_mangle)]
extern "C" fn RexxSetTrace(process: c_long, thread: c_long) -> ApiRet {
    post(process, thread, Directive::StartTrace)
}

#[unsafe(no_mangle)]
extern "C" fn RexxResetTrace(process: c_long, thread: c_long) -> ApiRet {
    post(process, thread, Directive::EndTrace)
}

/// The number is that of the release of Regina whose API this is.
#[unsafe(no_mangle)]
extern "C" fn ReginaVersion(string: Option<&mut RxString>) -> ApiRet {
    const VERSION: ApiRet = 0x306;
    guard((), || {
        let Some(string) = string else { return };
        let version = crate::run::version_string();
        match string.length {
            0 => *string = RxString::allocate(&version.text()),
            room => string.length = string.bytes.fill_terminated(room, &version.text()),
        }
    });
    VERSION
}

/// Forgets this thread's registrations and its session queue. It says whether there were any.
#[unsafe(no_mangle)]
extern "C" fn ReginaCleanup() -> ApiRet {
    guard(0, || (registry::forget_this_thread() | queues::clear_session()).into())
}
