//! What the compiler says when it cannot build.

use crate::common::{COMPILER, Folder, Ran};

fn build(source: impl AsRef<[u8]>) -> Ran {
    let folder = Folder::with(&[]);
    folder.write("bad.rexx", source);
    let ran = folder.compiler("build bad.rexx");
    assert_eq!(folder.files(), ["bad.rexx"]);
    assert_eq!(ran.stdout, "");
    ran
}

#[test]
fn an_error_has_its_number_its_place_and_a_hint() {
    let ran = build("say 'é'\nsay 'ü' (1 + 2\n");
    ran.expect(
        1,
        &["Error 36: Unmatched \"(\"", "bad.rexx:2:9", "say 'ü' (1 + 2", "Add the \")\""],
    );
    assert!(!ran.stderr.contains('\x1B'));
}

#[test]
fn every_error_in_every_exec_is_reported_in_one_run() {
    let folder =
        Folder::with(&[("main.rexx", "x = 1 +\ncall part\n3 = 4\n"), ("part.rexx", "say 'open\n")]);
    let parts = [
        "Error 35",
        "main.rexx:1:",
        "Error 31",
        "main.rexx:3:",
        "Error 6",
        "part.rexx:1:",
        "3 syntax errors",
    ];
    folder.compiler("build main.rexx").expect(1, &parts);
    folder.compiler("run main.rexx").expect(1, &parts);
}

#[test]
fn a_missing_end_points_at_the_do_that_lacks_it() {
    build("do i = 1 to 3\n  if i = 2 then do\n    say i\n  say 'next'\nend\nsay 'done'\n")
        .expect(1, &["Error 14", "bad.rexx:2:17", "Add the END"]);
}

#[test]
fn text_that_cannot_be_reached_is_no_error() {
    let folder = Folder::with(&[(
        "help.rexx",
        "call greet\nexit\nDon't panic (really\n)BODY\ngreet: say 'hi'\n",
    )]);
    let ran = folder.compiler("run help.rexx");
    assert_eq!(ran.stderr, "");
    assert_eq!(ran.success(), "hi\n");
}

#[test]
fn lenient_leaves_an_error_to_be_raised_when_it_is_reached() {
    let folder = Folder::with(&[(
        "bad.rexx",
        "signal on syntax\nsay 'before'\nx = 1 +\nsyntax: say rc sigl\n",
    )]);
    folder.compiler("build --lenient bad.rexx").expect(0, &["Warning 35"]);
    assert_eq!(folder.execute("bad").success(), "before\n35 3\n");
}

#[test]
fn odd_bytes_and_huge_lines_are_shown_safely() {
    let ran = build(b"say '\x1B[2J\x85\x0C' \x9B\n");
    ran.expect(1, &["Error 13", "bad.rexx:1:", "'9B'X"]);
    assert!(!ran.stderr.contains('\x1B'));

    let ran = build(format!("say {}1", "(".repeat(100_000)));
    ran.expect(1, &["Error 39", "bad.rexx:1:"]);
    assert!(ran.stderr.len() < 1000);
}

#[test]
fn a_file_that_cannot_be_used_gets_one_line() {
    let folder = Folder::with(&[("src/hello.rexx", "say 'hi'")]);
    folder.write("zeros", vec![0; 100_000]);
    folder.write("image", b"\x89PNG\r\n\x1A\n\0\0\0\rIHDR\0\0\0\x10\0\0\0\x10\x08\x06\0\0\0");
    for (line, message) in [
        ("build missing.rexx", "cannot read missing.rexx: No such file or directory"),
        ("run src", "cannot read src: Is a directory"),
        ("build zeros", "zeros: this is a binary file, not REXX source"),
        ("build image", "image: this is a binary file, not REXX source"),
        ("build src/hello.rexx -o no/hello", "cannot write no/hello: No such file or directory"),
    ] {
        let ran = folder.compiler(line);
        assert_eq!((ran.status, ran.stderr), (Some(2), format!("rexx-aot: {message}\n")));
    }
}

#[test]
fn a_failed_link_leaves_the_old_output_alone() {
    let folder = Folder::with(&[("hello.rexx", "say 'hi'"), ("hello", "old")]);
    for (linker, message) in [
        ("./no-such-cc", "cannot find the linker \"./no-such-cc\""),
        ("false", "the linker \"false\" failed"),
    ] {
        Ran::from(folder.command(COMPILER).env("CC", linker).args(["build", "hello.rexx"]))
            .expect(2, &[message]);
        assert_eq!(folder.files(), ["hello", "hello.rexx"]);
        assert_eq!(folder.read("hello"), "old");
    }
}
