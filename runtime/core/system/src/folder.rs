//! The working folder. Disks and libraries that were named at the start stay where they were.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::{env, io};

/// Set when the program first leaves the folder that it started in.
static START: OnceLock<PathBuf> = OnceLock::new();

pub fn change(to: &Path) -> io::Result<()> {
    if let Ok(current) = env::current_dir() {
        START.get_or_init(|| current);
    }
    env::set_current_dir(to)
}

/// A path to what `path` meant when the program started. It holds until the next [`change`].
pub fn from_start(path: PathBuf) -> PathBuf {
    match START.get() {
        Some(start) => start.join(path),
        None => path,
    }
}
