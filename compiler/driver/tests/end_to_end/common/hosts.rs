//! Runs clauses in a program that has the hosts.

use std::fs;
use std::process::Command;
use std::sync::OnceLock;

use super::{Folder, Ran};

/// One executable serves most tests: it interprets its argument.
pub fn exec(folder: &Folder, clauses: &str) -> Command {
    static BUILT: OnceLock<Vec<u8>> = OnceLock::new();
    let program = BUILT.get_or_init(|| {
        let folder = Folder::with(&[("any.rexx", "interpret arg(1)")]);
        folder.compiler("build any.rexx").success();
        fs::read(folder.path("any")).unwrap()
    });
    // Another process writes it, so that no other test's child can hold it open for writing.
    if !folder.path(".exec").exists() {
        folder.write(".image", program);
        Ran::from(folder.command("install").args([".image", ".exec"])).success();
    }
    let mut command = folder.command("./.exec");
    command.env("REXX_PREFIX", "").arg(clauses);
    command
}

pub fn run(folder: &Folder, clauses: &str) -> Ran {
    Ran::from(&mut exec(folder, clauses))
}
