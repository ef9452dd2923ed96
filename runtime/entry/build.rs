//! Makes a digest of the runtime's source, by which the compiler knows an archive for its own.

use std::fs;
use std::path::Path;

/// FNV-1a, which unlike the standard library's hashes is the same in every version of Rust.
fn add(digest: u64, bytes: &[u8]) -> u64 {
    bytes
        .iter()
        .fold(digest, |digest, &byte| (digest ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3))
}

fn add_sources(digest: u64, path: &Path) -> u64 {
    if path.extension().is_some_and(|extension| extension == "rs" || extension == "c") {
        return add(digest, &fs::read(path).expect("the source is readable"));
    }
    let entries = path.read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
    let mut entries: Vec<_> = entries.filter(|entry| !entry.ends_with("tests")).collect();
    entries.sort();
    entries.iter().fold(digest, |digest, entry| add_sources(digest, entry))
}

fn main() {
    println!("cargo::rerun-if-changed=..");
    let digest = add_sources(0xCBF2_9CE4_8422_2325, Path::new(".."));
    println!("cargo::rustc-env=REXX_RUNTIME_DIGEST={digest:016x}");
}
