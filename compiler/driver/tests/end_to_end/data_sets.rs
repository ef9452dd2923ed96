//! Data sets under a change of folder, a kill, binary records and downloads that are not as marked.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::Stdio;
use std::time::Duration;

use crate::common::hosts::{exec, run};
use crate::common::{Folder, Ran};
use rustix::fs::{XattrFlags, getxattr, setxattr};
use rustix::process::{Pid, Signal, kill_process};

fn mark(folder: &Folder, name: &str, attributes: &str) {
    folder.write(&format!(".{name}.attributes"), format!("rexx-attributes 1\n{attributes}\n"));
}

/// `read.out` is what the release printed for the files that it had stored.
#[test]
fn what_the_first_release_stored_opens_whole() {
    let stored = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/stored");
    let folder = Folder::with(&[]);
    let files = [stored.join("a543fdc/."), stored.join("read.rexx")];
    Ran::from(folder.command("cp").arg("-R").args(files).arg(".")).success();
    let expected = fs::read_to_string(stored.join("read.out")).unwrap();
    assert_eq!(folder.compiler("run read.rexx").success(), expected);
}

#[test]
fn every_remembered_path_survives_a_change_of_folder() {
    let folder = Folder::with(&[
        ("in", "read\n"),
        ("skels/S", "tailored\n"),
        ("b/f.data", ""),
        ("cat/OLD", ""),
        ("tmp/keep", ""),
        ("other/cat/WORK", "precious\n"),
    ]);
    let clauses = "'ALLOC F(W) DA(WORK) NEW DELETE'; \"ALLOC F(P) PATH('path')\"; 'ALLOC F(T) NEW'
        call directory 'other'
        'EXECIO * DISKR IN (STEM L. FINIS'; 'EXECIO 1 DISKW P (STEM L.'; 'EXECIO 1 DISKW T (STEM L.'; 'FREE F(W)'
        address cms 'STATE F DATA B'; say rc sysdsn('OLD')
        address ispexec; 'FTOPEN'; 'FTINCL S'; 'FTCLOSE'; kept = 1; 'VPUT KEPT PROFILE'";
    let settings = [
        ("REXX_DATASETS", "cat"),
        ("DD_IN", "in"),
        ("DD_ISPSLIB", "skels"),
        ("DD_ISPFILE", "out"),
        ("REXX_DISK_B", "b"),
        ("TMPDIR", "tmp"),
    ];
    assert_eq!(Ran::from(exec(&folder, clauses).envs(settings)).success(), "0 OK\n");
    assert_eq!(
        ["path", "out", "other/cat/WORK"].map(|it| folder.read(it)),
        ["read\n", "tailored\n", "precious\n"]
    );
    assert_eq!(crate::common::names_in(&folder.path("cat")), [".ispprof", "OLD"]);
    assert_eq!(crate::common::names_in(&folder.path("tmp")), ["keep"]);
    assert_eq!(crate::common::names_in(&folder.path("other")), ["cat"]);
}

#[test]
fn a_rewrite_keeps_the_access_control_list_and_extended_attributes() {
    let folder = Folder::with(&[("DATA", "old\n"), ("PLAIN", "old\n")]);
    // Version 2, and then a tag, rights and an id for the owner, user 1234, group, mask and others.
    let entries = [(1_u32, 6, !0), (2, 6, 1234), (4, 0, !0), (16, 6, !0), (32, 0, !0)];
    let words = entries.into_iter().flat_map(|(tag, rights, id)| [tag | rights << 16, id]);
    let acl: Vec<_> = [2].into_iter().chain(words).flat_map(u32::to_le_bytes).collect();
    let kept = [("system.posix_acl_access", &acl[..]), ("user.origin", b"z/OS")];
    for (name, value) in kept {
        setxattr(folder.path("DATA"), name, value, XattrFlags::empty()).unwrap();
    }
    setxattr(folder.path(""), "system.posix_acl_default", &acl, XattrFlags::empty()).unwrap();
    let clauses = "do n = 1 to 2; 'ALLOC F(O) OLD REUSE DA('word('DATA PLAIN', n)')'; push 'new'; 'EXECIO 1 DISKW O (FINIS'; end";
    run(&folder, clauses).success();
    let mut buffer = [0; 100];
    for (name, value) in kept {
        let length = getxattr(folder.path("DATA"), name, &mut buffer).unwrap();
        assert_eq!(&buffer[..length], value);
    }
    assert!(getxattr(folder.path("PLAIN"), kept[0].0, &mut buffer).is_err());
    assert_eq!([folder.read("DATA"), folder.read("PLAIN")], ["new\n"; 2]);
}

#[test]
fn what_a_kill_leaves_does_not_stop_delete() {
    let folder = Folder::with(&[("LIB/M", "x\n"), ("LIB/.rexx-4242-0.new", "x\n")]);
    assert_eq!(
        run(&folder, "'DELETE LIB'; say rc sysdsn('LIB')").success(),
        "0 DATASET NOT FOUND\n"
    );
}

#[test]
fn an_interrupted_read_goes_on() {
    let folder = Folder::with(&[(
        "t.rexx",
        "call on halt; 'EXECIO 1 DISKR IN (SKIP'; call lineout , 'ready'; call lineout\n'EXECIO * DISKR IN (STEM L.'; say rc l.1; exit; halt: return",
    )]);
    folder.compiler("build t.rexx").success();
    let mut command = folder.command("./t");
    command.env("DD_IN", "/dev/fd/0").stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let (mut input, output) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
    let mut lines = BufReader::new(output).lines().map(Result::unwrap);
    input.write_all(b"a\n").unwrap();
    assert_eq!(lines.next().unwrap(), "ready");
    std::thread::sleep(Duration::from_millis(200));
    kill_process(Pid::from_child(&child), Signal::TERM).unwrap();
    std::thread::sleep(Duration::from_millis(200));
    input.write_all(b"b\n").unwrap();
    drop(input);
    assert_eq!(lines.next().unwrap(), "0 b");
    assert!(child.wait().unwrap().success());
}

#[test]
fn rexx_filedata_holds_for_new_data_sets_with_a_recfm() {
    let folder = Folder::with(&[]);
    let clauses = "l.1 = 'a'; do n = 1 to 3
        'ALLOC F(O) REUSE NEW DA(D'n')' word('RECFM(F),LRECL(2) RECFM(F),FILEDATA(TEXT)', n); 'EXECIO 1 DISKW O (STEM L. FINIS'; end";
    Ran::from(exec(&folder, clauses).env("REXX_FILEDATA", "binary")).success();
    assert_eq!(["D1", "D2", "D3"].map(|it| folder.read(it)), ["a ", "a\n", "a\n"]);
    Ran::from(exec(&folder, "'ALLOC NEW RECFM(F)'; exit rc").env("REXX_FILEDATA", "bin"))
        .expect(12, &["REXX_FILEDATA must be TEXT or BINARY"]);
}

#[test]
fn text_from_an_earlier_run_does_not_turn_binary() {
    let folder = Folder::with(&[("DATA", "old\n")]);
    mark(&folder, "DATA", "RECFM FB\nLRECL 4");
    run(&folder, "'ALLOC F(O) DA(DATA) OLD'; push '0a'x; 'EXECIO 1 DISKW O (FINIS'; exit rc")
        .expect(20, &["use FILEDATA(BINARY)"]);
    assert_eq!(folder.read("DATA"), "old\n");
}

#[test]
fn text_keeps_a_negative_packed_sign_and_records_of_zeros() {
    let clauses =
        "'ALLOC F(D) NEW RECFM(F) LRECL(2)'; l. = '0020'x; 'EXECIO 3 DISKW D (STEM L. FINIS'
        'EXECIO 2 DISKRU D (SKIP'; push '100D'x; 'EXECIO 1 DISKW D (FINIS'
        'EXECIO * DISKR D (STEM R.'; say c2x(r.1 || r.2 || r.3)";
    assert_eq!(run(&Folder::with(&[]), clauses).success(), "0020100D0020\n");
}

#[test]
fn a_download_that_is_not_as_marked_is_refused_with_its_cause() {
    let (variable, spanned) = ("RECFM VB\nFILEDATA BINARY", "RECFM VBS\nFILEDATA BINARY");
    let cases: [(&[u8], _, _, _); 8] = [
        (b"\0\x0E\0\0\0\x05\0\0A\0\x05\0\0B", variable, "block descriptor words", true),
        (b"abcdef", "RECFM FB\nLRECL 4\nFILEDATA BINARY", "short last record: 2 bytes", true),
        (b"\xFF\xFEa\0\r\0\n\0", "", "UTF-16", true),
        (b"\xFE\xFF\0a\0\n", "RECFM FB", "UTF-16", true),
        (b"a\0b\0\n\0", "", "UTF-16", true),
        (b"\0\x05\x01\0A\0\x05\x02\0B", variable, "needs RECFM VS or VBS", false),
        (b"\0\x05\x01\0A", spanned, "ends within a spanned record", false),
        (b"\0\x05\x02\0A", spanned, "segment out of order", false),
    ];
    let folder = Folder::with(&[]);
    for (bytes, attributes, cause, refuses_appending) in cases {
        folder.write("DATA", bytes);
        mark(&folder, "DATA", attributes);
        run(&folder, "'ALLOC F(D) DA(DATA) SHR'; 'EXECIO * DISKR D (SKIP'; exit rc")
            .expect(20, &[cause]);
        if refuses_appending {
            run(&folder, "'ALLOC F(D) DA(DATA) MOD'; push 'x'; 'EXECIO 1 DISKW D'; exit rc")
                .expect(20, &[cause]);
        }
    }
}

/// TSO/E REXX Reference, on SAY and PULL in the background.
#[test]
fn say_and_pull_use_systsprt_and_systsin() {
    let folder = Folder::with(&[
        ("plain.rexx", "parse pull a; parse pull b; say a b"),
        ("one", "1\n"),
        ("two", "2\n3\n"),
        ("out", "old\n"),
    ]);
    let settings = [("DD_SYSTSIN", "one:two"), ("DD_SYSTSPRT", "out")];
    folder.compiler("build plain.rexx").success();
    assert_eq!(Ran::from(folder.command("./plain").envs(settings)).success(), "");
    let clauses = "pull a; 'EXECIO 1 DISKR SYSTSIN (STEM L.'; pull c; say a; 'EXECIO 1 DISKW SYSTSPRT (STEM L.'; say c";
    Ran::from(exec(&folder, clauses).envs(settings).env("DISP_SYSTSPRT", "MOD")).success();
    assert_eq!(folder.read("out"), "1 2\n1\n2\n3\n");
    Ran::from(folder.command("./plain").env("DD_SYSTSIN", "absent"))
        .expect(208, &["absent: No such file"]);
}

#[test]
fn listdsi_finds_an_output_dd_before_it_is_written() {
    let (folder, settings) = (Folder::with(&[]), [("DD_OUT", "report"), ("DD_LOST", "no/report")]);
    let clauses = "say listdsi('OUT FILE') sysdsname sysused listdsi('LOST FILE')";
    assert_eq!(Ran::from(exec(&folder, clauses).envs(settings)).success(), "0 report 0 16\n");
}

#[test]
fn check_host_judges_constant_operands() {
    let folder = Folder::with(&[
        ("lib/a.rexx", "arg n; \"ALLOC F(K) DA('\"n\"') NEW RECORG(KS)\"; 'DEL' n 'CLUSTER'"),
        ("lib/b.rexx", "say storage(d2x(c2d(storage(10, 4)) + 8), 4) storage(999)"),
        ("lib/c.rexx", "call bpxwdyn 'alloc da(a.b(+1))'; say sysvar('SYSNONE')"),
        (
            "lib/f.rexx",
            "'EXECIO 1 DISKW A (STEM B. FINI'; 'EXECIO 1 DISKR A (VAR B'; 'REN A.* B.*'",
        ),
        ("lib/d.rexx", "address ispexec; 'EDIT DATASET(A)'; 'TBTOP T NOSUCH(1)'"),
        (
            "lib/e.rexx",
            "arg n; 'ALLOC F(A)' n 'SHR'; 'ISPEXEC TBOPEN &N'; say sysvar('sysuid') storage(10)",
        ),
    ]);
    assert_eq!(
        folder.compiler("check --host lib").success(),
        "Execs  Lacking
    1  panel     ISPEXEC EDIT  (first in lib/d.rexx)
    1  operand   ISPEXEC TBTOP NOSUCH  (first in lib/d.rexx)
    1  operand   STORAGE 999  (first in lib/b.rexx)
    1  operand   SYSVAR SYSNONE  (first in lib/c.rexx)
    1  operand   TSO ALLOC RECORG  (first in lib/a.rexx)
    1  operand   TSO DEL CLUSTER  (first in lib/a.rexx)
    1  operand   TSO EXECIO VAR  (first in lib/f.rexx)
    1  operand   TSO REN *  (first in lib/f.rexx)
    1  uncertain STORAGE  (first in lib/b.rexx)
ISPEXEC calls that need no screen: 1 of 2 work
Fully covered: 1 of 6 execs
"
    );
}
