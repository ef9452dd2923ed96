//! `check`, `list` and `explain`, and the warnings of `build`.

use crate::common::{COMPILER, Folder, Ran};

const CLEAN: &str = "/* REXX */\nsay hello world\n";
const SUSPECT: &str = "/* REXX */\nif arg() > 5 then signal nowhere\nsay index('ab', 'b')\n";
const BROKEN: &str = "/* REXX */\nsay (1\n";

/// The place and the code of each finding.
fn found(ran: &Ran) -> Vec<&str> {
    ran.stdout.lines().map(|line| line.split_inclusive(']').next().unwrap()).collect()
}

#[test]
fn a_clean_program_prints_nothing_and_needs_no_linker() {
    let folder = Folder::with(&[("clean.rexx", CLEAN)]);
    let mut command = folder.command(COMPILER);
    let ran = Ran::from(command.env_clear().args(["check", "--saa", "--deny-warnings", "."]));
    assert_eq!(ran.stderr, "");
    assert_eq!(ran.success(), "");
    assert_eq!(folder.compiler("check --format json clean.rexx").success(), "[]\n");
}

#[test]
fn options_choose_the_rules_and_the_status() {
    let folder = Folder::with(&[("a", SUSPECT)]);
    let (label, index) = ("a:2:26: warning[W003]", "a:3:5: warning[S001]");
    for (options, status, expected) in [
        ("", 0, &[label][..]),
        ("--saa", 0, &[label, index]),
        ("--deny-warnings", 1, &[label]),
        ("--saa --allow missing-label", 0, &[index]),
        ("--saa --allow w003,S001 --deny-warnings", 0, &[]),
        ("--allow E35", 2, &[]),
    ] {
        let ran = folder.compiler(&format!("check --format short {options} a"));
        assert_eq!((ran.status, &found(&ran)[..]), (Some(status), expected), "{options}");
    }
    let text = folder.compiler("check a").success();
    assert!(text.contains("Warning W003") && text.contains("signal nowhere"), "{text}");
    assert!(!text.contains('\x1B'));
}

#[test]
fn a_folder_yields_its_execs_and_nothing_else() {
    let folder = Folder::with(&[
        ("pds/MEMBER", BROKEN),
        ("pds/JOB", "//JOB1 JOB (A),'REXX'\n//S EXEC PGM=IRXJCL\n"),
        ("pds/PANEL", ")BODY\n%Name ===>_NAME\n)END\n"),
        ("pds/.hidden/old.rexx", BROKEN),
        ("pds/sub/plain.rex", "1 +"),
    ]);
    folder.write("pds/LOAD", [0; 500]);
    std::os::unix::fs::symlink("..", folder.path("pds/sub/up")).unwrap();
    let ran = folder.compiler("check --format short pds");
    ran.expect(1, &["2 syntax errors"]);
    assert_eq!(found(&ran), ["pds/MEMBER:2:5: error[E36]", "pds/sub/plain.rex:1:3: error[E35]"]);
    folder.compiler("check pds/PANEL").expect(1, &["syntax error"]);
}

#[test]
fn an_exec_that_needs_an_encoding_is_not_passed_over() {
    let folder = Folder::with(&[("pds/JOIN", "/* REXX */\nsay 'a' !! 'b'\n")]);
    folder.compiler("check pds").expect(2, &["pds/JOIN", "--encoding"]);
    assert_eq!(folder.compiler("check --encoding 273 pds").success(), "");
}

#[test]
fn an_unreadable_file_does_not_stop_the_others() {
    let ran = Folder::with(&[("b", BROKEN)]).compiler("check --format short a b");
    ran.expect(2, &["cannot read a: No such file"]);
    assert_eq!(found(&ran), ["b:2:5: error[E36]"]);
}

#[test]
fn a_neighbouring_exec_is_not_taken_for_a_built_in() {
    let folder =
        Folder::with(&[("main.rexx", "say countstr(1)"), ("lib/countstr.rexx", "return 1")]);
    folder.compiler("check --deny-warnings main.rexx").expect(1, &["1 warning"]);
    assert_eq!(folder.compiler("check -L lib main.rexx").success(), "");
    assert_eq!(folder.compiler("build -L lib --emit ir main.rexx").stderr, "");
}

#[test]
fn build_warns_and_run_does_not() {
    let folder = Folder::with(&[("a.rexx", SUSPECT)]);
    folder.compiler("build --deny-warnings a.rexx").expect(1, &["Warning W003", "1 warning"]);
    assert_eq!(folder.files(), ["a.rexx"]);
    folder.compiler("build --saa a.rexx").expect(0, &["Warning W003", "Warning S001"]);
    assert_eq!(folder.execute("a").success(), "2\n");
    let ran = folder.compiler("run a.rexx");
    assert_eq!(ran.stderr, "");
    assert_eq!(ran.success(), "2\n");
}

#[test]
fn list_shows_even_a_broken_program() {
    let folder = Folder::with(&[("a", SUSPECT), ("b", BROKEN)]);
    let listing = folder.compiler("list --saa a").success();
    assert!(listing.contains("^ warning[S001]") && listing.contains("NOWHERE"), "{listing}");
    let ran = folder.compiler("list b");
    ran.expect(1, &["1 syntax error"]);
    assert!(ran.stdout.contains("say (1") && ran.stdout.contains("^ error[E36]"), "{ran:?}");
}

#[test]
fn explain_knows_errors_rules_and_functions() {
    let folder = Folder::with(&[]);
    for (topic, opening) in [("41", "Error 41"), ("s001", "S001"), ("pos", "POS("), ("", "Errors")]
    {
        assert!(folder.compiler(&format!("explain {topic}")).success().starts_with(opening));
    }
    folder.compiler("explain nothing").expect(2, &["\"nothing\" is no error"]);
}
