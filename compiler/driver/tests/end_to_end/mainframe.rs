//! The hosts, where a test needs a second process, a signal or a C compiler.

use std::fs::{self, Permissions};
use std::io::{BufRead, BufReader};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::os::unix::process::CommandExt;
use std::process::{Child, Stdio};

use crate::common::hosts::{exec, run};
use crate::common::{Folder, Ran};
use rustix::process::{Pid, Signal, geteuid, kill_process};

/// Runs the clauses, and leaves the exec waiting for input.
fn paused(folder: &Folder, clauses: &str) -> Child {
    let mut command = exec(folder, &format!("{clauses}; say 'ready'; pull ."));
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
    let (mut child, mut line) = (command.spawn().unwrap(), String::new());
    BufReader::new(child.stdout.as_mut().unwrap()).read_line(&mut line).unwrap();
    assert_eq!(line, "ready\n");
    child
}

fn visible(folder: &Folder) -> Vec<String> {
    folder.files().into_iter().filter(|name| name != ".exec" && name != ".image").collect()
}

const REWRITE: &str = "'ALLOC F(O) DA(DATA) OLD'; push 'new'; 'EXECIO 1 DISKW O'";
const FLOOD: &str = "l. = copies('x', 79); 'EXECIO 5000 DISKW O (STEM L.'";

#[test]
fn open_files_are_flushed_however_the_exec_ends() {
    let folder = Folder::with(&[]);
    let both = format!("{REWRITE}; address cms 'EXECIO 1 DISKW CMS DATA A (STRING more'");
    for (ending, status) in [("exit 3", 3), ("x = 1 / 0", 214), ("'HI'", 252), ("'HE'", 252)] {
        folder.write("DATA", "old\n");
        run(&folder, &format!("{both}; {ending}")).expect(status, &[]);
        assert_eq!(folder.read("DATA"), "new\n");
    }
    folder.write("DATA", "old\n");
    let mut child = paused(&folder, &both);
    kill_process(Pid::from_child(&child), Signal::TERM).unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(252));
    assert_eq!(
        (folder.read("DATA"), folder.read("cms.data")),
        ("new\n".into(), "more\n".repeat(5))
    );
}

#[test]
fn a_kill_leaves_the_old_contents() {
    let folder = Folder::with(&[("DATA", "old\n"), ("LIB/member.txt", "old\n")]);
    let update = "'ALLOC F(U) DA(LIB(MEMBER)) OLD'; 'EXECIO 1 DISKRU U (SKIP'; push 'new'; 'EXECIO 1 DISKW U'";
    let member = "'ALLOC F(O) DA(LIB(MEMBER)) OLD'";
    for clauses in [format!("{REWRITE}; {FLOOD}; {update}"), format!("{member}; {FLOOD}")] {
        let mut child = paused(&folder, &clauses);
        child.kill().unwrap();
        child.wait().unwrap();
        assert_eq!([folder.read("DATA"), folder.read("LIB/member.txt")], ["old\n"; 2]);
    }
}

#[test]
fn a_rewrite_keeps_links_and_permissions() {
    let folder = Folder::with(&[("real", "old\n")]);
    fs::set_permissions(folder.path("real"), Permissions::from_mode(0o640)).unwrap();
    symlink("real", folder.path("DATA")).unwrap();
    run(&folder, REWRITE).success();
    assert_eq!(folder.read("real"), "new\n");
    assert_eq!(folder.path("real").metadata().unwrap().permissions().mode() & 0o777, 0o640);
    assert_eq!(visible(&folder), ["DATA", "real"]);
}

#[test]
fn a_failed_write_gives_20_and_a_message() {
    let folder = Folder::with(&[("DATA", "old\n")]);
    let full = "push 'x'; 'EXECIO 1 DISKW FULL (FINIS'; exit rc";
    Ran::from(exec(&folder, full).env("DD_FULL", "/dev/full")).expect(20, &["No space left"]);
    let at_exit = "push 'x'; 'EXECIO 1 DISKW FULL'";
    Ran::from(exec(&folder, at_exit).env("DD_FULL", "/dev/full")).expect(208, &["No space left"]);

    // A limit on the size of files stands in for a disk that fills up.
    for status in ["OLD", "MOD"] {
        let clauses = format!(
            "'ALLOC F(O) DA(DATA) {status}'; {FLOOD}; say rc; 'EXECIO 0 DISKW O (FINIS'; say rc"
        );
        let mut shell = folder.command("sh");
        shell.args(["-c", "trap '' XFSZ; ulimit -f 8; exec ./.exec \"$0\"", &clauses]);
        let ran = Ran::from(shell.env("REXX_PREFIX", ""));
        ran.expect(0, &["File too large"]);
        assert_eq!((&ran.stdout[..], &folder.read("DATA")[..]), ("20\n20\n", "old\n"));
    }
}

#[test]
fn permissions_are_respected() {
    let folder = Folder::with(&[("DATA", "old\n"), ("LIB/SECRET", "x\n")]);
    let clauses = format!("say sysdsn('lib(secret)'); {REWRITE}; exit rc");
    let mut command = exec(&folder, &clauses);
    for (name, mode) in [(".", 0o777), ("DATA", 0o444), ("LIB/SECRET", 0)] {
        fs::set_permissions(folder.path(name), Permissions::from_mode(mode)).unwrap();
    }
    if geteuid().is_root() {
        command.uid(65534).gid(65534);
    }
    let ran = Ran::from(&mut command);
    ran.expect(20, &["Permission denied"]);
    assert_eq!((&ran.stdout[..], &folder.read("DATA")[..]), ("PROTECTED DATASET\n", "old\n"));
}

#[test]
fn a_link_to_nothing_is_neither_found_nor_missing() {
    let folder = Folder::with(&[]);
    symlink("gone", folder.path("DATA")).unwrap();
    let ran = run(&folder, "say sysdsn('data')");
    assert_eq!(ran.stdout, "ERROR PROCESSING REQUESTED DATASET\n");
}

#[test]
fn old_and_mod_lock_out_other_processes() {
    let folder = Folder::with(&[("DATA", "old\n"), ("OTHER", "")]);
    let attempts =
        "call msg 'off'; 'ALLOC F(A) DA(DATA) SHR'; a = rc; 'ALLOC F(B) DA(DATA) OLD'; b = rc;
        'ALLOC F(C) DA(OTHER) OLD'; say a b rc sysdsn('data')";
    for (status, answer) in [
        ("OLD", "12 12 0 UNAVAILABLE DATASET\n"),
        ("MOD", "12 12 0 UNAVAILABLE DATASET\n"),
        ("SHR", "0 12 0 OK\n"),
    ] {
        // The lock outlasts the replacement of the file, and the freeing of a second DD.
        let clauses = format!(
            "'ALLOC F(O) DA(DATA) {status}'; 'EXECIO 0 DISKW O (OPEN FINIS'; 'ALLOC F(P) DA(DATA) {status}'; 'FREE F(P)'"
        );
        let mut holder = paused(&folder, &clauses);
        assert_eq!(run(&folder, attempts).success(), answer);
        run(&folder, "'DELETE DATA'; exit rc").expect(8, &["in use"]);
        holder.kill().unwrap();
        holder.wait().unwrap();
    }
    assert_eq!(run(&folder, attempts).success(), "0 0 0 OK\n");
}

#[test]
fn delete_refuses_a_folder_that_is_not_a_plain_library() {
    let files = [
        ("DEEP/A", ""),
        ("DEEP/SUB/B", ""),
        ("HIDDEN/.git", ""),
        ("LONG/not-a-member", ""),
        ("real/A", ""),
    ];
    let folder = Folder::with(&files);
    symlink("real", folder.path("LINK")).unwrap();
    for name in ["DEEP", "HIDDEN", "LONG", "LINK"] {
        run(&folder, &format!("'DELETE {name}'; exit rc")).expect(8, &["not a plain library"]);
    }
    assert!(files.iter().all(|(name, _)| folder.path(name).exists()));
}

#[test]
fn what_is_left_at_exit_is_freed_and_not_run() {
    let folder = Folder::with(&[("DATA", "old\n"), ("temp/keep", "")]);
    let clauses = "'ALLOC F(T) NEW'; 'ALLOC F(W) DA(WORK) NEW DELETE LRECL(80)'; queue 'DELETE DATA'; queue 'rm DATA'";
    Ran::from(exec(&folder, clauses).env("TMPDIR", folder.path("temp"))).success();
    assert_eq!(visible(&folder), ["DATA", "temp"]);
    assert_eq!(crate::common::names_in(&folder.path("temp")), ["keep"]);
}

#[test]
fn the_environment_stands_in_for_jcl() {
    let attributes = "rexx-attributes 1\nRECFM FB\nLRECL 3\n";
    let folder = Folder::with(&[
        ("cat/lib/a", "a\n"),
        ("cat/lib/.attributes", attributes),
        ("b", "b\n"),
        ("log", "0"),
    ]);
    let clauses = "'EXECIO * DISKR IN (STEM L.'; say '['l.1']['l.2']' listdsi('lib') syslrecl;
        'EXECIO * DISKW LOG (STEM L.'; 'EXECIO * DISKW NEW (STEM L.'";
    let settings = [
        ("REXX_DATASETS", "cat"),
        ("DD_IN", "cat/lib/a:b"),
        ("DD_LOG", "log"),
        ("DISP_LOG", "MOD"),
        ("DD_NEW", "new"),
    ];
    assert_eq!(Ran::from(exec(&folder, clauses).envs(settings)).success(), "[a  ][b] 0 3\n");
    assert_eq!([folder.read("log"), folder.read("new")], ["0\na  \nb\n", "a  \nb\n"]);
}

#[test]
fn stored_settings_last_and_refuse_a_later_version() {
    let folder = Folder::with(&[]);
    run(&folder, "'ALLOC DA(DATA) NEW RECFM(F) LRECL(9)'; address cms 'GLOBALV SETP A 1'")
        .success();
    let ask = "'ALLOC F(I) DA(DATA) SHR'; 'EXECIO * DISKR I'; a = rc; address cms 'GLOBALV GET A'; say listdsi('data') syslrecl a rc";
    assert_eq!(run(&folder, ask).success(), "0 9 1 0\n");
    folder.write(".DATA.attributes", "rexx-attributes 2\n");
    folder.write(".lasting.globalv", "rexx-globalv 2\n");
    let ran = run(&folder, ask);
    ran.expect(0, &["attributes has format version 2", "globalv has format version 2"]);
    assert_eq!(ran.stdout, "16 SYSLRECL 20 100\n");
}

#[test]
fn one_record_at_a_time_takes_constant_memory() {
    let folder = Folder::with(&[]);
    folder.write("DATA", format!("{}\n", "x".repeat(80)).repeat(400_000));
    let clauses = "'ALLOC F(I) DA(DATA) SHR'; 'ALLOC F(O) DA(COPY) NEW';
        do forever; 'EXECIO 1 DISKR I (STEM L.'; if rc > 0 then leave; 'EXECIO 1 DISKW O (STEM L.'; end;
        do until key = 'VmHWM:'; parse value linein('/proc/self/status') with key '09'x peak .; end; say peak";
    let kibibytes: usize = run(&folder, clauses).success().trim().parse().unwrap();
    assert!(kibibytes < 16 << 10, "{kibibytes}");
    assert!(folder.read("COPY") == folder.read("DATA"));
}

const PROGRAMS: &str = r#"
#include <stdio.h>
#include <string.h>
struct counted { short length; char data[500]; };
int PROG(struct counted *grow, struct counted *keep, struct counted *clear, struct counted *end) {
    printf("%.*s\n", grow->length, grow->data);
    if (!keep) return 1 << 24 | 5;
    memset(grow->data + grow->length, '+', 500 - grow->length);
    grow->length = 500, keep->data[0] = '!', keep->length = -1, clear->length = 0;
    return end ? 99 : 0;
}
int plain(char *text) { text[0] = '*'; return 0; }
int STRING(char **text, int *length) { printf("%d %.*s\n", *length, *length, *length ? *text : ""); return -7; }
"#;

#[test]
fn programs_are_linked_to_and_attached() {
    let script = "#!/bin/sh\necho \"$# $1\"; cat \"${DD_IN:-/dev/null}\"; [ \"$1\" != kill ] || kill -9 $$; exit 4\n";
    let folder =
        Folder::with(&[("p.c", PROGRAMS), ("script.sh", script), ("DATA", "from the DD\n")]);
    let make = "mkdir A.LOAD && cc -shared -fPIC -o A.LOAD/prog.so p.c && install script.sh A.LOAD/script &&
        cd A.LOAD && ln prog.so libplain.so && ln prog.so STRING.so";
    Ran::from(folder.command("sh").args(["-c", make])).success();
    let clauses = "trace off; a = 'abc'; b = 'kept'; c = 'gone'
        address linkmvs 'PROG a b c'; say rc length(a) left(a, 4) b '['c']'
        address linkmvs 'prog unset'; say rc; address attchmvs 'prog'; say rc
        long = copies('x', 32768); address linkmvs 'prog long'; say rc
        address linkpgm 'plain b'; say b
        address link 'string numberid payid'; say rc; address attach 'string'
        address attchpgm 'script b b'; say rc; address attach 'script kill'; say rc
        address link 'uniq'; say rc
        'ALLOC F(IN) DA(DATA) SHR'; call outtrap 't.'; \"CALL A(SCRIPT) 'it''s; $x'\"; say rc t.1 t.2
        \"CALL *(PROG) 'As is' ASIS\"";
    let expected = "abc\n0 500 abc+ kept []\nUNSET\n16777221\n\n5\n-2\n*ept\n14 numberid payid\n-7\n0 \n\
        2 *ept\n4\n1 kill\n-9\n-3\n4 1 IT'S; $X from the DD\nAs is\n";
    assert_eq!(Ran::from(exec(&folder, clauses).env("DD_STEPLIB", "A.LOAD")).success(), expected);
}

#[test]
fn ts_traces_the_callers_too_until_te() {
    let folder = Folder::with(&[
        ("inner.rexx", "'EXECUTIL TS'"),
        ("main.rexx", "'%inner'\nx = 1\n'TE'\ny = 2\n"),
    ]);
    folder.compiler("build main.rexx").success();
    // It has been compiled in.
    fs::remove_file(folder.path("inner.rexx")).unwrap();
    let ran = folder.execute("main");
    ran.expect(0, &["*-* x = 1"]);
    assert!(!ran.stderr.contains("y = 2"), "{}", ran.stderr);
}

#[test]
fn check_host_counts_what_is_lacking() {
    let folder = Folder::with(&[
        (
            "lib/a.rexx",
            "'ALLOC F(A) DUMMY'; call b; '%c'; say sysvar('SYSUID'); parse arg command; command",
        ),
        ("lib/b.rexx", "'TRANSMIT X'; 'transmit y'; address syscall 'pfsctl'; call isfcalls 'ON'"),
        ("lib/c.rexx", "'TRANSMIT' x; 'CALL *(IEHLIST)'; address sdsf; 'ISFEXEC ST'"),
        ("lib/d.rexx", "address cms; 'STATE A B'; address system 'ls'"),
    ]);
    assert_eq!(
        folder.compiler("check --host lib").success(),
        "Execs  Lacking
    2  command   TSO TRANSMIT  (first in lib/b.rexx)
    1  command   SDSF ISFEXEC  (first in lib/c.rexx)
    1  command   SYSCALL PFSCTL  (first in lib/b.rexx)
    1  function  ISFCALLS  (first in lib/b.rexx)
    1  program   IEHLIST  (first in lib/c.rexx)
Fully covered: 2 of 4 execs
Of those, with computed commands that could not be judged: 1
"
    );
    assert!(folder.compiler("check --host --format json lib").success().contains("\"covered\": 2"));
}

#[test]
fn a_program_that_cannot_reach_the_hosts_is_linked_without_them() {
    let folder = Folder::with(&[("plain.rexx", "say 'hi'"), ("asks.rexx", "say msg()")]);
    let [plain, asks] = ["plain", "asks"].map(|name| {
        folder.compiler(&format!("build {name}.rexx")).success();
        folder.path(name).metadata().unwrap().len()
    });
    assert!(plain + 500_000 < asks, "{plain} and {asks} bytes");
    assert_eq!(folder.execute("asks").success(), "ON\n");
}
