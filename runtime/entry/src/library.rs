//! What a shared library does as it is loaded and unloaded. The linker is told these two names.

use rexx_value::pool;

#[unsafe(no_mangle)]
pub extern "C" fn rexx_library_start() {
    // SAFETY: the global allocator is the one in `memory`.
    rexx_embed::lend_pool_by(|wanted| unsafe { pool::lend(wanted) });
    rexx_embed::start_library();
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_library_end() {
    rexx_embed::end_library();
}
