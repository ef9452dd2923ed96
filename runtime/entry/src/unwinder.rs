//! Keeps GCC's unwinder, which Rust's library brings in, from making programs need glibc 2.35.
//!
//! The linker sends the unwinder's one call of that version here, to be looked up at run time.

use std::ffi::{c_int, c_void};

type FindObject = unsafe extern "C" fn(*mut c_void, *mut c_void) -> c_int;

/// # Safety
/// As for `_dl_find_object`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn __wrap__dl_find_object(address: *mut c_void, found: *mut c_void) -> c_int {
    // SAFETY: the symbol has this type wherever it exists, and a null pointer is `None`.
    unsafe {
        let symbol = libc::dlsym(libc::RTLD_DEFAULT, c"_dl_find_object".as_ptr());
        std::mem::transmute::<*mut c_void, Option<FindObject>>(symbol)
            .map_or(-1, |find| find(address, found))
    }
}
