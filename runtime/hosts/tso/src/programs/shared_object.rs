//! Calls a function in a shared object, with one pointer for each parameter.

#![allow(unsafe_code)]

use std::ffi::{CStr, CString, c_int, c_void};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::ptr::null_mut;

use rexx_host_common::{Outcome, refuse};
use rexx_language::Charset;

use super::{BAD_VARIABLES, Linkage, cannot_run};

const MOST_PARAMETERS: usize = 31;
/// A counted parameter can always grow to this length.
const LEAST_ROOM: usize = 500;
const HALFWORD: usize = 2;

type P = *mut c_void;

pub fn call(
    path: &Path,
    name: &str,
    linkage: Linkage,
    charset: Charset,
    values: &mut [Vec<u8>],
) -> Outcome {
    if values.len() > MOST_PARAMETERS {
        return refuse(
            BAD_VARIABLES,
            format_args!("A program can have {MOST_PARAMETERS} parameters"),
        );
    }
    let entry = entry(path, name).map_err(|reason| cannot_run(path, &reason))?;
    let mut buffers: Vec<_> =
        values.iter().map(|it| buffer(linkage, &charset.to_codes(it))).collect();
    if buffers.is_empty() {
        buffers.push(buffer(linkage, b""));
    }
    let mut pointers: Vec<P> = buffers.iter_mut().map(|it| it.as_mut_ptr().cast()).collect();
    let mut length = values.first().map_or(0, Vec::len) as c_int;
    let mut string = if length == 0 { null_mut() } else { pointers[0] };
    if linkage == Linkage::String {
        pointers = vec![(&raw mut string).cast(), (&raw mut length).cast()];
    }
    // SAFETY: the user has named this code to be run, and the buffers outlive the call.
    let rc = unsafe { enter(entry, &pointers) };
    for (value, buffer) in values.iter_mut().zip(&buffers) {
        let codes = match linkage {
            Linkage::String => continue,
            Linkage::Plain => &buffer[..value.len()],
            Linkage::Counted => match usize::try_from(i16::from_ne_bytes([buffer[0], buffer[1]])) {
                Err(_) => continue,
                Ok(length) if length <= value.len().max(LEAST_ROOM) => {
                    &buffer[HALFWORD..][..length]
                }
                Ok(_) => return refuse(BAD_VARIABLES, format_args!("{name} overran a parameter")),
            },
        };
        *value = charset.from_codes(codes).into_owned();
    }
    Ok(rc)
}

/// A NUL follows the value, for the sake of C.
fn buffer(linkage: Linkage, value: &[u8]) -> Vec<u8> {
    let length = (value.len() as i16).to_ne_bytes();
    let mut buffer = [if linkage == Linkage::Counted { &length[..] } else { &[] }, value].concat();
    buffer.resize(HALFWORD + value.len().max(LEAST_ROOM) + 1, 0);
    buffer
}

/// The object stays loaded, so that it keeps its state from call to call.
fn entry(path: &Path, name: &str) -> Result<P, String> {
    let c_string = |bytes: &[u8]| CString::new(bytes).unwrap_or_default();
    // SAFETY: each name ends with a NUL and outlives its call, and `dlerror` follows a failure.
    unsafe {
        let object = libc::dlopen(c_string(path.as_os_str().as_bytes()).as_ptr(), libc::RTLD_NOW);
        if object.is_null() {
            return Err(CStr::from_ptr(libc::dlerror()).to_string_lossy().into_owned());
        }
        let look_up = |name: String| libc::dlsym(object, c_string(name.as_bytes()).as_ptr());
        let found = [name.to_owned(), name.to_ascii_lowercase()].map(look_up);
        found
            .into_iter()
            .find(|it| !it.is_null())
            .ok_or_else(|| format!("it has no function {name}"))
    }
}

/// Null pointers fill the list. In the C conventions of Linux, a function need not declare them.
unsafe fn enter(entry: P, pointers: &[P]) -> c_int {
    macro_rules! call_with {
        ($($index:literal)*) => {{
            let function: extern "C" fn($(call_with!(@type $index)),*) -> c_int = std::mem::transmute(entry);
            function($(pointers.get($index).copied().unwrap_or(null_mut())),*)
        }};
        (@type $index:literal) => { P };
    }
    // SAFETY: the caller vouches for the entry.
    unsafe {
        let rc = call_with!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31);
        // What it has printed must come before what the exec prints next.
        libc::fflush(null_mut());
        rc
    }
}
