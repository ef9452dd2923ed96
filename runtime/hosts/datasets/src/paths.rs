//! Paths that are remembered are absolute, so that a change of folder does not redirect them.
//!
//! A relative path `p` becomes `folder/./p`. The dot lets a message show it as it was given.

use std::env;
use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

use rexx_system::folder;

/// Without a usable name for the current folder, paths have to stay relative.
fn current_folder() -> PathBuf {
    env::current_dir().ok().filter(|it| it.is_dir()).map(|it| it.join(".")).unwrap_or_default()
}

fn start() -> PathBuf {
    Some(folder::from_start(".".into()))
        .filter(|it| it.is_absolute())
        .unwrap_or_else(current_folder)
}

/// For a path from the environment or the command line.
pub fn from_start(path: impl AsRef<Path>) -> PathBuf {
    start().join(path)
}

/// For a path that the program has just named.
pub fn from_here(path: PathBuf) -> PathBuf {
    if path.is_absolute() || path.as_os_str().is_empty() {
        return path;
    }
    current_folder().join(path)
}

/// The path as it was given, if that was relative to the starting folder.
pub fn as_given(path: &Path) -> &Path {
    let rest = path.as_os_str().as_bytes().strip_prefix(start().join("").as_os_str().as_bytes());
    rest.map_or(path, |rest| Path::new(OsStr::from_bytes(rest)))
}

/// A name by which a child process finds the same file.
pub(crate) fn for_child(path: &Path) -> PathBuf {
    if current_folder() == start() { as_given(path) } else { path }.to_owned()
}

/// For serde, which by itself takes only paths in UTF-8.
pub(crate) mod as_bytes {
    use std::ffi::OsString;
    use std::os::unix::ffi::{OsStrExt, OsStringExt};
    use std::path::{Path, PathBuf};

    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    pub fn serialize<S: Serializer>(path: &Path, out: S) -> Result<S::Ok, S::Error> {
        path.as_os_str().as_bytes().serialize(out)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(input: D) -> Result<PathBuf, D::Error> {
        Vec::deserialize(input).map(|bytes| OsString::from_vec(bytes).into())
    }
}
