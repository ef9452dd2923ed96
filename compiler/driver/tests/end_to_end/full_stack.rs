//! Error 11, "Control stack full", which the TSO/E REXX Reference lets SIGNAL ON SYNTAX trap.

use crate::common::{Folder, Ran};

/// Runs the program with several limits on its memory, so that the stack ends at different calls.
fn last_lines(source: &str, options: &str) -> Vec<String> {
    let folder = Folder::with(&[("a.rexx", source)]);
    folder.compiler(&format!("build {options} a.rexx")).success();
    let run = |step| {
        let line = format!("ulimit -v {}; exec ./a", 400_000 + 16 * step);
        let printed = Ran::from(folder.command("sh").args(["-c", &line])).success();
        printed.lines().last().unwrap_or_default().to_owned()
    };
    (0..8).map(run).collect()
}

#[test]
fn the_trap_never_gets_the_variables_of_an_outer_routine() {
    let source = "signal on syntax; mine = 'main'; say p(); say mine; exit
        p: procedure; return q()
        q: procedure; numeric digits 10; return p()
        syntax: mine = 'handler'; return rc";
    for options in ["-O0", "-O1"] {
        assert_eq!(last_lines(source, options), ["main"; 8]);
    }
}
