//! `rexx-aot edit`, and what ISPF keeps between runs.

use std::fs::{self, Permissions};
use std::os::unix::fs::{PermissionsExt, symlink};

use crate::common::{COMPILER, Folder, Ran};

/// One macro serves most tests: it interprets its parameters.
const ANY: (&str, &str) = ("any.rexx", "address isredit; 'MACRO (CODE)'; interpret code");

fn edit(folder: &Folder, operands: &str, code: &str) -> Ran {
    let mut command = folder.command(COMPILER);
    command.args(["edit", "--macro", ANY.0]).args(operands.split_whitespace());
    Ran::from(command.args(["--", code]))
}

#[test]
fn a_file_keeps_its_encoding_line_ends_and_permissions() {
    let utf16 = |text: &str| Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes));
    let card = |text: &[u8]| [text, &[0x40; 80][text.len()..]].concat();
    let cases: [(&str, Vec<u8>, Vec<u8>); 6] = [
        ("crlf", b"one x\r\ntwo  \n\x1A".into(), "one é\r\ntwo  \nnew\r\n\x1A".into()),
        ("marked", "\u{FEFF}x\ntwo".into(), "\u{FEFF}é\ntwo\nnew".into()),
        ("latin", b"\xE4 x\n".into(), b"\xE4 \xE9\nnew\n".into()),
        ("wide", utf16("\u{FEFF}x\r\n"), utf16("\u{FEFF}é\r\nnew\r\n")),
        ("ebcdic", b"\x81\x82\x40\xA7\x15".into(), b"\x81\x82\x40\x51\x15\x95\x85\xA6\x15".into()),
        ("cards", card(b"\x81\xA7"), [card(b"\x81\x51"), card(b"\x95\x85\xA6")].concat()),
    ];
    let folder = Folder::with(&[ANY]);
    cases.iter().for_each(|(name, before, _)| folder.write(name, before));
    fs::set_permissions(folder.path("latin"), Permissions::from_mode(0o751)).unwrap();
    symlink("crlf", folder.path("link")).unwrap();
    let files = "link marked latin wide ebcdic cards";
    edit(&folder, files, "\"C ALL 'x' é\"; 'LINE_AFTER .ZL = new'").success();
    for (name, _, after) in &cases {
        assert_eq!(&fs::read(folder.path(name)).unwrap(), after, "{name}");
    }
    assert_eq!(folder.path("latin").metadata().unwrap().permissions().mode() & 0o777, 0o751);
    assert!(folder.path("link").is_symlink());

    edit(&folder, "latin", "'C new €'").expect(1, &["is in Latin-1, which has no \"€\""]);
    assert_eq!(fs::read(folder.path("latin")).unwrap(), cases[2].2);
}

#[test]
fn a_plain_file_in_upper_case_takes_small_letters() {
    let folder = Folder::with(&[ANY, ("data", "A B\n")]);
    edit(&folder, "--lrecl 80 data", "'C A a'").success();
    assert_eq!(folder.read("data"), "a B\n");
}

#[test]
fn a_macro_that_cancels_or_fails_saves_nothing() {
    let folder = Folder::with(&[ANY, ("data", "a\n")]);
    for (ending, status, message) in [
        ("'CANCEL'", 0, ""),
        ("exit 12", 1, "data: The macro ANY gave return code 12"),
        ("'DELETE 9'", 1, "data: ISRE002 Out of range: There is no line 9"),
        ("say 1 / 0", 1, "data: The changes are not saved"),
        ("'ISPEXEC DISPLAY PANEL(ASK)'", 1, "cannot show the panel ASK"),
        ("address tso 'HI'", 252, ""),
    ] {
        edit(&folder, "data", &format!("'C a b'; {ending}")).expect(status, &[message]);
        assert_eq!(folder.read("data"), "a\n", "{ending}");
    }
    edit(&folder, "missing data", "'C a b'; exit 8").expect(2, &["missing: No such file"]);
    assert_eq!(folder.read("data"), "b\n");
    assert_eq!(folder.files(), ["any.rexx", "data"]);
}

#[test]
fn libraries_differences_and_marks() {
    let numbers = "1\n2\n3\n4\n5\n6\n7\n8\n9\n10";
    let folder = Folder::with(&[
        ANY,
        ("MY.LIB/one.jcl", numbers),
        ("MY.LIB/TWO", "2\n"),
        ("MY.LIB/not-one", ""),
    ]);
    let names = edit(&folder, "MY.LIB MY.LIB(T*)", "'(D) = DATASET'; '(M) = MEMBER'; say d m");
    names.expect(0, &["left alone: 1"]);
    assert_eq!(names.stdout, "MY.LIB ONE\nMY.LIB TWO\nMY.LIB TWO\n");

    let code = "'DEL 1'; 'SAVE'; 'C 10 ten'; 'CREATE NEW 1 1'; 'ISPEXEC VPUT CODE PROFILE'";
    assert_eq!(
        edit(&folder, "--diff MY.LIB/one.jcl", code).success(),
        "--- /dev/null\n+++ MY.LIB/NEW\n@@ -0,0 +1 @@\n+2\n--- MY.LIB/one.jcl\n+++ MY.LIB/one.jcl\n\
         @@ -1,4 +1,3 @@\n-1\n 2\n 3\n 4\n@@ -7,4 +6,4 @@\n 7\n 8\n 9\n\
         -10\n\\ No newline at end of file\n+ten\n\\ No newline at end of file\n"
    );
    assert_eq!(folder.read("MY.LIB/one.jcl"), numbers);
    assert_eq!(crate::common::names_in(&folder.path("MY.LIB")), ["TWO", "not-one", "one.jcl"]);
    assert_eq!(folder.files(), ["MY.LIB", "any.rexx"]);

    let code =
        "'PROCESS DEST RANGE C M'; '(C) = RANGE_CMD'; '(D) = LINENUM .ZDEST'; '(L,P) = CURSOR';
        '(W) = LRECL'; say c d l p w; 'X ALL'; \"F ALL P'=' .ZFRANGE .ZLRANGE\"";
    let marks = "--show --range M:2-3 --after 7 --cursor 4,2 --lrecl 9 MY.LIB(ONE)";
    assert_eq!(edit(&folder, marks, code).success(), "M 000007 000004 002 009\n2\n3\n");
}

#[test]
fn the_example_does_what_it_says() {
    let job = "//* DSN=OLD.A\n//IN DD DSN=OLD.A,DISP=SHR     input\n";
    let long = format!("//IN DD DSN=OLD.{}\n", "A".repeat(55));
    let example = include_str!("../../../../examples/requalify.rexx");
    let folder = Folder::with(&[("requalify.rexx", example), ("job", job), ("long", &long)]);
    let ran = folder.compiler("edit --macro requalify.rexx long job -- old newer");
    ran.expect(1, &["long: ISRZ000 No room: Line 1", "job: ISRZ000 1 changed"]);
    assert_eq!(folder.read("job"), "//* DSN=OLD.A\n//IN DD DSN=NEWER.A,DISP=SHR   input\n");
    assert_eq!(folder.read("long"), long);
}

#[test]
fn profiles_and_tables_last_and_an_error_ends_the_exec() {
    let folder = Folder::with(&[("any.rexx", "address ispexec; interpret arg(1)")]);
    let run = |code: &str| Ran::from(folder.command(COMPILER).args(["run", "any.rexx", code]));
    let first = run("a = 'kept'; 'VPUT A PROFILE'; 'TBCREATE T NAMES(A)'; 'TBADD T'; 'TBSAVE T';
        'TBADD T'; 'TBADD NONE'; say 'not reached'");
    first.expect(12, &["ANY is ended at line 1 by return code 12 from: TBADD NONE"]);
    assert_eq!(first.stdout, "");
    let again = run("'VGET A'; 'TBOPEN T'; 'TBQUERY T ROWNUM(N)'; say a n + 0");
    assert_eq!(again.success(), "kept 1\n");

    let inner = "\\\"CONTROL ERRORS RETURN\\\"; \\\"TBOPEN T\\\"; say rc";
    let rival =
        run(&format!("'TBOPEN T'; address system '\"{COMPILER}\" run any.rexx \"{inner}\"'"));
    assert_eq!(rival.success(), "12\n");

    folder.write(".ispprof/ISPPROF", "rexx-ispf-table 2\n");
    run("a = 1; 'VPUT A PROFILE'").expect(20, &["has format version 2"]);
    assert_eq!(folder.read(".ispprof/ISPPROF"), "rexx-ispf-table 2\n");
    run("'CONTROL ERRORS RETURN'; do forever; 'DISPLAY PANEL(P)'; end").expect(20, &["panel P"]);
}

#[test]
fn check_host_knows_the_services() {
    let calls = "address isredit; 'MACRO'; '(A) = LINE' n; 'OTHER 1'; 'UNDO'; 'ISPEXEC TBTOP T'
        address ispexec; 'DISPLAY PANEL(P)'; 'QUERYENQ'; 'SELECT CMD(%GONE)'";
    let folder = Folder::with(&[("lib/m.rexx", calls), ("lib/other.rexx", "'ISREDIT MACRO'")]);
    assert_eq!(
        folder.compiler("check --host lib").success(),
        "Execs  Lacking
    1  command   TSO GONE  (first in lib/m.rexx)
    1  service   ISPEXEC QUERYENQ  (first in lib/m.rexx)
    1  service   ISREDIT UNDO  (first in lib/m.rexx)
    1  panel     ISPEXEC DISPLAY  (first in lib/m.rexx)
ISPEXEC calls that need no screen: 2 of 3 work
ISREDIT calls that need no screen: 4 of 5 work
Fully covered: 1 of 2 execs
"
    );
}

#[test]
fn a_macro_finds_its_command_line_in_zeditcmd() {
    let folder = Folder::with(&[ANY, ("data", "a\n")]);
    let code = "'ISPEXEC VGET ZEDITCMD SHARED'; 'LINE 1 = (ZEDITCMD)'";
    edit(&folder, "data", code).success();
    assert_eq!(folder.read("data"), format!("ANY {code}\n"));
}

#[test]
fn a_character_of_several_bytes_is_never_damaged() {
    let cards = |first, second| format!("{:72}{first}\n{:72}{second}\n", " IF A ¬= B", " X");
    let before = cards("00000007", "00000008");
    let folder = Folder::with(&[ANY, ("cards", &before), ("word", "été\n")]);
    edit(&folder, "cards", "'RENUM'").expect(1, &["--charset ebcdic"]);
    edit(&folder, "word", "'SHIFT ( 1 1'").expect(1, &["half a character"]);
    assert_eq!((folder.read("cards"), folder.read("word")), (before, "été\n".to_owned()));

    let code = "'RENUM'; 'SHIFT ( 1 1'; say c2x('A1')";
    assert_eq!(edit(&folder, "--charset ebcdic cards", code).success(), "C1F1\n");
    assert_eq!(
        folder.read("cards"),
        cards("00000100", "00000200").replacen(" IF A ¬= B", "IF A ¬= B ", 1)
    );
}

#[test]
fn numbers_do_not_replace_the_start_of_long_lines() {
    let long = "word ".repeat(30) + "\n";
    let folder = Folder::with(&[ANY, ("long", &long)]);
    edit(&folder, "long", "'RENUM'").expect(1, &["RECFM"]);
    assert_eq!(folder.read("long"), long);
}
