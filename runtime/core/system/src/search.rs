//! Finds the file of an external routine.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use crate::{environment, os};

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
    let spellings = spellings(name);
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

fn spellings(name: &[u8]) -> Vec<Vec<u8>> {
    let mut spellings = vec![name.to_vec()];
    spellings.extend(
        [name.to_ascii_lowercase(), name.to_ascii_uppercase()]
            .into_iter()
            .filter(|other| other != name),
    );
    spellings.retain(|spelling| !spelling.is_empty());
    spellings
}

/// The file that Regina would take. A name with a slash is a path. Any other is sought in
/// `REGINA_MACROS`, the working folder and `PATH`, where it needs a suffix.
pub fn find_as_regina(name: &[u8]) -> Option<PathBuf> {
    let listed = environment::get(b"REGINA_SUFFIXES").unwrap_or_default();
    let listed = listed.split(|byte| b",.:".contains(byte) || byte.is_ascii_whitespace());
    let usual = ["rexx", "rex", "cmd", "rx"].map(str::as_bytes);
    let suffixes = listed.chain(usual).filter(|it| !it.is_empty()).map(|it| [b".", it].concat());
    let suffixes: Vec<_> = suffixes.collect();
    let has_suffix = suffixes.iter().any(|suffix| name.to_ascii_lowercase().ends_with(suffix));
    let search = |folders: Vec<PathBuf>, may_be_bare: bool| {
        let bare = (may_be_bare || has_suffix).then(Vec::new);
        let endings = Vec::from_iter(bare.iter().chain(suffixes.iter().filter(|_| !has_suffix)));
        let files = spellings(name).into_iter().flat_map(|spelling| {
            endings.iter().map(move |ending| [&spelling[..], ending].concat())
        });
        let files: Vec<_> = files.collect();
        let mut paths =
            folders.iter().flat_map(|it| files.iter().map(|file| it.join(os::path(file))));
        paths.find(|path| path.is_file() && !is_other_program(path))
    };
    let here = || search(vec![PathBuf::new()], true);
    if name.contains(&b'/') {
        return here();
    }
    (search(folders_in("REGINA_MACROS"), true).or_else(here))
        .or_else(|| search(folders_in("PATH"), false))
}

/// Whether it is an executable, perhaps one that was made from the exec beside it.
fn is_other_program(path: &Path) -> bool {
    let mut magic = [0; 4];
    File::open(path).and_then(|mut file| file.read_exact(&mut magic)).is_ok()
        && magic == *b"\x7FELF"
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
