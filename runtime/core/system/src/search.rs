//! Finds the file of an external routine.

use std::path::PathBuf;

use crate::os;

/// The bare name comes last: beside `tool.rexx`, `tool` is most likely its executable.
const EXTENSIONS: [&str; 9] =
    [".rexx", ".rex", ".exec", ".cmd", ".REXX", ".REX", ".EXEC", ".CMD", ""];

/// The first regular file for `name`: spelled as given, in lower case or in upper case, with or
/// without an extension.
pub fn find_exec(name: &[u8], folders: &[PathBuf]) -> Option<PathBuf> {
    candidates(name, folders).next()
}

/// Every file that [`find_exec`] would accept, best first. A name with a slash is a path, which is
/// tried last from the working folder.
pub fn candidates(name: &[u8], folders: &[PathBuf]) -> impl Iterator<Item = PathBuf> {
    let mut spellings = vec![name.to_vec()];
    spellings.extend(
        [name.to_ascii_lowercase(), name.to_ascii_uppercase()]
            .into_iter()
            .filter(|other| other != name),
    );
    spellings.retain(|spelling| !spelling.is_empty());
    let files: Vec<Vec<u8>> = EXTENSIONS
        .iter()
        .flat_map(|extension| {
            spellings.iter().map(|spelling| [spelling, extension.as_bytes()].concat())
        })
        .collect();
    let working_folder = name.contains(&b'/').then(PathBuf::new);
    folders
        .iter()
        .cloned()
        .chain(working_folder)
        .flat_map(move |folder| {
            files.iter().map(|file| folder.join(os::path(file))).collect::<Vec<_>>()
        })
        .filter(|path| path.is_file())
}

/// The libraries that the environment names, in the order of search.
pub fn run_time_folders() -> Vec<PathBuf> {
    ["SYSEXEC", "DD_SYSEXEC", "SYSPROC", "DD_SYSPROC", "REXX_PATH"]
        .into_iter()
        .flat_map(folders_in)
        .collect()
}

/// The folders that one environment variable lists.
pub fn folders_in(variable: &str) -> Vec<PathBuf> {
    let list = std::env::var_os(variable).unwrap_or_default();
    std::env::split_paths(&list).filter(|folder| !folder.as_os_str().is_empty()).collect()
}
