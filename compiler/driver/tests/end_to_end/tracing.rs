//! Tracing from outside, and interactive debug at a terminal. The format of a trace is tested in
//! `tests/language/tracing`.

use std::io::{Read, Write};
use std::process::{ChildStdout, Stdio};

use crate::common::{Folder, Ran};

fn built(source: &str) -> Folder {
    let folder = Folder::with(&[("main.rexx", source), ("part.rexx", "return arg(1) + 1\n")]);
    folder.compiler("build main.rexx").success();
    folder
}

#[test]
fn the_environment_starts_tracing_in_every_exec() {
    let folder = built("/* REXX */\nsay part(1)\n");
    let ran = Ran::from(folder.command(folder.path("main")).env("REXX_TRACE", "A"));
    let lines = ["1 *-* /* REXX */", "2 *-* say part(1)", "1 *-*  return arg(1) + 1"];
    assert_eq!(ran.stderr.lines().map(str::trim).collect::<Vec<_>>(), lines);
    assert_eq!(ran.success(), "2\n");
}

#[test]
fn a_bad_setting_in_the_environment_is_named_and_ignored() {
    let folder = built("say trace()\n");
    let ran = Ran::from(folder.command(folder.path("main")).env("REXX_TRACE", "Z"));
    ran.expect(0, &["REXX_TRACE is ignored", "\"Z\""]);
    assert_eq!(ran.stdout, "N\n");
}

/// Reads what the terminal shows, up to `text`.
#[track_caller]
fn wait_for(screen: &mut ChildStdout, text: &str) {
    let (mut shown, mut byte) = (Vec::new(), [0]);
    while !shown.ends_with(text.as_bytes()) {
        let count = screen.read(&mut byte).unwrap();
        assert_eq!(count, 1, "no {text:?} in {:?}", String::from_utf8_lossy(&shown));
        shown.push(byte[0]);
    }
}

#[test]
fn interactive_debug_works_at_a_terminal() {
    let folder = built(
        "do i = 1 to 3\n  if i = 2 then trace ?r\n  total = i * 10\nend\nsay 'total' total step\n",
    );
    // `script` gives the program a pseudo-terminal. The time limit ends a test that waits in vain.
    let mut session = folder.command("timeout");
    session.args(["60", "script", "--quiet", "--return", "--command", "./main", "/dev/null"]);
    let mut session = session.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let (mut keys, mut screen) = (session.stdin.take().unwrap(), session.stdout.take().unwrap());

    wait_for(&mut screen, "3 *-*  total = i * 10");
    wait_for(&mut screen, "ENTER to continue. +++");
    for (typed, answer) in [
        ("say total + 1", "21"),
        ("i = 7", "i = 7"),
        ("=", "\"70\""),
        ("step = 'typed'; trace off", "total 70 typed"),
    ] {
        writeln!(keys, "{typed}").unwrap();
        wait_for(&mut screen, answer);
    }
    assert!(session.wait().unwrap().success());
}
