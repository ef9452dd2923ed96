//! What the compiler does for scripts from Regina and z/OS UNIX, beyond what one program can show.

use std::fs;
use std::path::Path;

use crate::common::{Folder, Ran};

#[test]
fn a_first_line_that_names_regina_brings_a_hint_unless_a_dialect_is_given() {
    let folder = Folder::with(&[("a.rexx", "#!/usr/bin/env regina\nsay 'hi'")]);
    folder.compiler("build a.rexx").expect(0, &["--dialect regina"]);
    assert_eq!(folder.compiler("build --dialect tso a.rexx").stderr, "");
}

#[test]
fn a_shell_command_that_fails_under_tso_brings_one_hint() {
    let folder = Folder::with(&[("a.rexx", "'ls -l'; 'rm -f x'; 'NOSUCH'")]);
    assert_eq!(folder.compiler("run a.rexx").stderr.matches("--dialect regina").count(), 1);
}

#[test]
fn arguments_can_be_separate_as_with_reginas_option() {
    let body = "say arg() arg(1)";
    let marked = format!("#!/usr/bin/regina -a\n{body}");
    let folder = Folder::with(&[("a.rexx", body), ("b.rexx", &marked)]);
    let run = |rest| folder.compiler(&format!("run --dialect regina {rest} x y")).success();
    assert_eq!(["a.rexx", "-a a.rexx", "b.rexx"].map(run), ["1 x y\n", "2 x\n", "2 x\n"]);
}

#[test]
fn a_literal_has_the_bytes_of_its_file() {
    let folder = Folder::with(&[]);
    folder.write("a.rexx", b"say c2x('\xC4')");
    assert_eq!(folder.compiler("run --dialect regina a.rexx").success(), "C4\n");
}

#[test]
fn a_routine_is_found_from_the_working_folder() {
    let folder = Folder::with(&[("bin/a.rexx", "say helper()"), ("helper.rexx", "return 7")]);
    assert_eq!(folder.compiler("run --dialect regina bin/a.rexx").success(), "7\n");
}

#[test]
fn the_pipe_to_rxqueue_needs_no_such_program() {
    let source = "'echo one | rxqueue' rxqueue('Get') '/LIFO'; parse pull line; say line";
    let folder = Folder::with(&[("a.rexx", source)]);
    folder.compiler("build --dialect regina a.rexx").success();
    let mut program = folder.command(folder.path("a"));
    assert_eq!(Ran::from(program.env("PATH", folder.path("none"))).success(), "one\n");
}

#[test]
fn a_static_program_has_rexxutil_under_both_names() {
    let source = "
        say rxfuncadd('SysMkDir', 'regutil', 'SysMkDir') SysMkDir('d')
        call rxfuncadd 'SysLoadFuncs', 'RexxUtil', 'SysLoadFuncs'; call SysLoadFuncs
        say SysRmDir('d')";
    let folder = Folder::with(&[("a.rexx", source)]);
    folder.compiler("build --dialect regina --static a.rexx").success();
    assert_eq!(folder.execute("a").success(), "0 0\n0\n");
}

#[test]
fn each_syscall_command_has_a_test_that_cites_its_description() {
    let tests = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/language/syscall");
    let paths = fs::read_dir(tests).unwrap().map(|entry| entry.unwrap().path());
    let sources = Vec::from_iter(paths.map(|path| fs::read_to_string(path).unwrap()));
    let cited = || sources.iter().filter_map(|it| it.split_once("topics:")?.1.split_once("*/"));
    for name in rexx_syscall::command_names() {
        let has_test = cited().any(|(topics, body)| {
            topics.split([' ', '\n', '.']).any(|topic| topic == name)
                && [' ', '\''].iter().any(|end| body.contains(&format!("'{name}{end}")))
        });
        assert!(has_test, "{name}");
    }
}
