//! Linking, in two stages, so that users need no linker.
//!
//! When the compiler is built, [`prelink`] has the C compiler make executables of the runtime that
//! lack only a program. To build a program, [`place`] copies one of them and adds the object file.
//! [`cc`] has the options for a link by the C compiler, which libraries still need.

pub mod cc;
mod elf;
mod place;
pub mod prelink;
mod relocate;

pub use place::{Placement, place};

/// An object file or a runtime is not as this crate makes or expects it.
pub type Error = Box<dyn std::error::Error + Send + Sync>;
pub type Result<T> = std::result::Result<T, Error>;

/// The file name of the runtime's archive.
pub const ARCHIVE: &str = "librexx_runtime.a";
