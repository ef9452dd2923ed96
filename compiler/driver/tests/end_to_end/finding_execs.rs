//! Calls, commands and traps find, read and remember execs in one way. The expected results follow
//! "Search order" and PARSE SOURCE in the TSO/E REXX Reference and the VM/SP reference.

use crate::common::{COMPILER, Folder, Ran};

/// Runs `a.rexx` with some options and one environment variable.
fn run(folder: &Folder, options: &str, (variable, value): (&str, &str)) -> String {
    let mut command = folder.command(COMPILER);
    command.arg("run").args(options.split_whitespace()).arg("a.rexx");
    Ran::from(command.env(variable, value)).success()
}

const PLAIN: (&str, &str) = ("REXX_PATH", "");

#[test]
fn interpret_calls_a_label_of_its_own_exec() {
    let folder = Folder::with(&[
        ("lib/one.rexx", "interpret 'call work'; exit\nwork: say 'one'; return"),
        ("lib/two.rexx", "interpret 'call work'; exit\nwipe: say 'no'\nwork: say 'two'; return"),
        ("a.rexx", "do 2; '%ONE'; '%TWO'; end"),
    ]);
    assert_eq!(run(&folder, "", ("DD_SYSEXEC", "lib")), "one\ntwo\none\ntwo\n");
}

#[test]
fn a_function_is_read_again_after_it_is_rewritten_or_its_library_changes() {
    let source = r#"
        do n = 1 to 2
          "ALLOC F(O) DA('A.EXEC(GEN)') SHR REUSE"
          l.1 = '/* REXX */ return' n
          "EXECIO 1 DISKW O (STEM l. FINIS"
          say gen()
        end
        call lineout 'A.EXEC/GEN', '/* REXX */ return 3', 1
        say gen()
        "ALLOC F(SYSEXEC) DA('B.EXEC') SHR REUSE"
        say gen()"#;
    let folder =
        Folder::with(&[("a.rexx", source), ("A.EXEC/GEN", ""), ("B.EXEC/GEN", "return 4")]);
    assert_eq!(run(&folder, "", ("DD_SYSEXEC", "A.EXEC")), "1\n2\n3\n4\n");
}

#[test]
fn each_caller_gets_the_helper_beside_it() {
    let folder = Folder::with(&[
        ("p/x.rexx", "return helper()"),
        ("p/helper.rexx", "return 'p'"),
        ("q/y.rexx", "return helper()"),
        ("q/helper.rexx", "return 'q'"),
        ("a.rexx", "say x() y() x()"),
    ]);
    assert_eq!(run(&folder, "", ("REXX_PATH", "p:q")), "p q p\n");
}

#[test]
fn a_path_is_found_at_build_time_and_at_run_time_with_its_helper() {
    let folder =
        Folder::with(&[("lib/seven.rexx", "return helper()"), ("lib/helper.rexx", "return 7")]);
    for call in ["say 'lib/seven'()", "interpret \"say './lib/seven.rexx'()\""] {
        folder.write("a.rexx", call);
        for dialect in ["--dialect ansi", "--dialect tso"] {
            assert_eq!(run(&folder, dialect, PLAIN), "7\n", "{call} {dialect}");
        }
    }
}

#[test]
fn the_encoding_and_rxqueue_serve_an_exec_that_is_found_at_run_time() {
    let folder = Folder::with(&[
        ("lib/glue.rexx", "v = rxqueue('Get')\nreturn 'a'!!v\n"),
        ("a.rexx", "say glue()"),
    ]);
    assert_eq!(run(&folder, "--encoding 273", ("REXX_PATH", "lib")), "aSESSION\n");
}

#[test]
fn the_routine_of_a_call_on_trap_is_compiled_in() {
    let folder = Folder::with(&[
        ("oops.rexx", "say 'handler'"),
        ("a.rexx", "call on error name oops\n'makebuf'\nsay sigl"),
    ]);
    assert_eq!(run(&folder, "", PLAIN), "handler\n2\n");
}

#[test]
fn cms_searches_its_disks_for_commands_and_functions() {
    let folder = Folder::with(&[
        ("b/helper.exec", "/* */ parse source . how . . mode .; say how mode; return 0"),
        ("a.rexx", "'HELPER'; 'EXEC HELPER'; x = helper()"),
    ]);
    let printed = run(&folder, "--dialect cms", ("REXX_DISK_B", "b"));
    assert_eq!(printed, "COMMAND B1\nCOMMAND B1\nFUNCTION B1\n");
}

#[test]
fn parse_source_names_the_dd_the_data_set_and_the_address_space() {
    let folder = Folder::with(&[
        ("MY.EXEC/WHERE", "/* rexx */ parse source . . . dd dsn . . space .; say dd dsn space"),
        (
            "a.rexx",
            r#""exec 'my.exec(where)'"; "alloc f(sysproc) da('my.exec') shr"
            '%where'; 'ispstart cmd(%where)'"#,
        ),
    ]);
    let printed = run(&folder, "", PLAIN);
    assert_eq!(printed, "? MY.EXEC TSO/E\nSYSPROC MY.EXEC TSO/E\nSYSPROC MY.EXEC ISPF\n");
}
