//! The commands and their options.

use std::fs;
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};

use crate::common::{COMPILER, Folder, Ran, names_in};

fn hello() -> Folder {
    Folder::with(&[("hello.rexx", "say 'hi'\n")])
}

#[test]
fn help_and_version_succeed() {
    let folder = hello();
    assert!(folder.compiler("--help").success().contains("rexx-aot build report.rexx"));
    assert!(folder.compiler("build --help").success().contains("--dialect"));
    assert_eq!(
        folder.compiler("--version").success(),
        concat!("rexx-aot ", env!("CARGO_PKG_VERSION"), "\n")
    );
}

#[test]
fn a_wrong_call_gives_status_2() {
    let folder = hello();
    folder.compiler("").expect(2, &["Usage"]);
    folder.compiler("build").expect(2, &["MAIN"]);
    folder.compiler("build --dialect cobol hello.rexx").expect(2, &["tso, cms, ansi"]);
    folder.compiler("build --encoding klingon hello.rexx").expect(2, &["utf-8", "1047"]);
    folder.compiler("build -L nowhere hello.rexx").expect(2, &["nowhere"]);
    assert_eq!(folder.files(), ["hello.rexx"]);
}

#[test]
fn build_writes_an_executable_here_named_after_the_source() {
    let folder = Folder::with(&[("src/hello.rexx", "say 'hi'; exit 3")]);
    folder.compiler("build src/hello.rexx").success();
    assert_eq!(folder.files(), ["hello", "src"]);
    let ran = folder.execute("hello");
    assert_eq!((ran.status, ran.stdout.as_str()), (Some(3), "hi\n"));
}

#[test]
fn no_input_is_overwritten() {
    let folder = Folder::with(&[("JOB", "call part"), ("part.rexx", "say 'hi'")]);
    symlink("JOB", folder.path("link")).unwrap();
    for output in ["JOB", "./JOB", "link", "part.rexx"] {
        folder.compiler(&format!("build JOB -o {output}")).expect(2, &["overwrite"]);
    }
    folder.compiler("build JOB").success();
    assert_eq!(folder.execute("JOB.out").success(), "hi\n");
    assert_eq!(
        (folder.read("JOB"), folder.read("part.rexx")),
        ("call part".into(), "say 'hi'".into())
    );
}

#[test]
fn text_goes_to_standard_output_unless_a_file_is_named() {
    let folder = hello();
    for kind in ["ir", "clif", "asm"] {
        let text = folder.compiler(&format!("build --emit {kind} hello.rexx")).success();
        assert!(text.lines().count() > 1, "{kind}: {text}");
        assert_eq!(
            folder.compiler(&format!("build --emit {kind} -o text hello.rexx")).success(),
            ""
        );
        assert_eq!(folder.read("text"), text);
    }
    assert_eq!(folder.files(), ["hello.rexx", "text"]);
}

#[test]
fn an_object_is_named_as_one() {
    let folder = hello();
    folder.compiler("build --emit obj hello.rexx").success();
    assert!(fs::read(folder.path("hello.o")).unwrap().starts_with(b"\x7FELF"));
}

#[test]
fn options_choose_the_dialect_and_the_optimisation() {
    let folder = Folder::with(&[("where.rexx", "say address() 6 * 7")]);
    assert_eq!(folder.compiler("run where.rexx").success(), "TSO 42\n");
    assert_eq!(folder.compiler("run -O0 --dialect cms where.rexx").success(), "CMS 42\n");
    assert_eq!(folder.compiler("run --dialect=ANSI where.rexx").success(), "SYSTEM 42\n");
}

#[test]
fn called_execs_are_compiled_in_from_arguments_then_beside_main_then_libraries() {
    let folder = Folder::with(&[
        ("src/main.rexx", "say one() two() three()"),
        ("extra/one.rexx", "return 'named'"),
        ("src/one.rexx", "return 'wrong'"),
        ("src/TWO", "return 'beside'"),
        ("lib/two.rexx", "return 'wrong'"),
        ("lib/three.rex", "return four()"),
        ("lib/FOUR.EXEC", "return 'library'"),
    ]);
    folder.compiler("build -L lib src/main.rexx extra/one.rexx").success();
    for sources in ["src", "extra", "lib"] {
        fs::remove_dir_all(folder.path(sources)).unwrap();
    }
    assert_eq!(folder.execute("main").success(), "named beside library\n");
}

#[test]
fn a_file_that_only_shares_a_routines_name_is_passed_over() {
    let folder = Folder::with(&[
        ("main.rexx", "say one() two() three()"),
        ("one", "\x7FELF\x02\x01\x01\0\0\0\0\0\0\0\0\0\x02\0>\0"),
        ("two", "#!/bin/sh\necho two\n"),
        ("three", "{\"json\": true}\n"),
        ("lib/one", "return 1"),
        ("lib/two", "return 2"),
        ("lib/three", "return 3"),
    ]);
    assert_eq!(folder.compiler("run -L lib main.rexx").success(), "1 2 3\n");
}

#[test]
fn two_execs_cannot_have_one_name() {
    let folder = Folder::with(&[("main.rexx", "nop"), ("a/part.rexx", "nop"), ("b/PART", "nop")]);
    folder.compiler("build main.rexx a/part.rexx b/PART").expect(2, &["a/part.rexx", "b/PART"]);
}

#[test]
fn run_gives_everything_after_main_to_the_program() {
    let folder = Folder::with(&[("echo.rexx", "say arg(1); exit 7")]);
    for words in ["--help -o x", "-- --dialect ansi", "a -- b"] {
        let ran = folder.compiler(&format!("run echo.rexx {words}"));
        assert_eq!((ran.status, ran.stdout), (Some(7), format!("{words}\n")));
    }
    assert_eq!(folder.files(), ["echo.rexx"]);
}

#[test]
fn run_takes_its_options_as_one_argument_as_a_script_line_gives_them() {
    let folder =
        Folder::with(&[("tool", "#!/usr/bin/rexx-aot run --dialect ansi\nsay address() arg(1)\n")]);
    let ran = Ran::from(folder.command(COMPILER).args(["run --dialect ansi", "./tool", "-x"]));
    assert_eq!(ran.success(), "SYSTEM -x\n");
}

#[test]
fn run_reuses_its_executable_from_a_private_cache() {
    let folder = hello();
    let entries_after_run = || {
        assert_eq!(folder.compiler("run hello.rexx").success(), "hi\n");
        let entries = names_in(&folder.cache());
        entries
            .iter()
            .map(|entry| folder.cache().join(entry).metadata().unwrap().ino())
            .collect::<Vec<_>>()
    };
    let first = entries_after_run();
    assert_eq!(first.len(), 1);
    assert_eq!(entries_after_run(), first);
    assert_eq!(folder.cache().metadata().unwrap().permissions().mode() & 0o777, 0o700);
}

#[test]
fn an_exec_replaces_only_a_function_that_the_dialect_lacks() {
    let mut files = vec![("main.rexx", "say index('ab', 'b') upper('a') (linesize() == 'exec')")];
    files.extend(["index.rexx", "upper.rexx", "linesize.rexx"].map(|name| (name, "return 'exec'")));
    let folder = Folder::with(&files);
    assert_eq!(folder.compiler("run main.rexx").success(), "2 exec 0\n");
    assert_eq!(folder.compiler("run --dialect ansi main.rexx").success(), "2 A 1\n");
}

#[test]
fn run_is_never_stale() {
    let folder = Folder::with(&[("main.rexx", "say part()"), ("lib/part.rexx", "return 1")]);
    let run = || folder.compiler("run -L lib main.rexx").success();
    assert_eq!(run(), "1\n");
    folder.write("lib/part.rexx", "return 2");
    assert_eq!(run(), "2\n");
    folder.write("part.rexx", "return 3");
    assert_eq!(run(), "3\n");
    folder.write("main.rexx", "say -part()");
    assert_eq!(run(), "-3\n");
}

#[test]
fn a_long_exec_is_never_stale_either() {
    let long = |clause| format!("{clause}\n{}", "nop\n".repeat(5000));
    let folder = Folder::with(&[("main.rexx", &long("say part()")), ("lib/part.rexx", "return 1")]);
    let run = || folder.compiler("run -L lib main.rexx").success();
    assert_eq!([run(), run()], ["1\n"; 2]);
    folder.write("part.rexx", "return 2");
    assert_eq!(run(), "2\n");
    folder.write("main.rexx", long("say other()"));
    folder.write("lib/other.rexx", "return 3");
    assert_eq!(run(), "3\n");

    let notes = names_in(&folder.cache()).into_iter().filter(|name| name.ends_with(".json"));
    let cut_short = notes.map(|name| fs::write(folder.cache().join(name), "[[").unwrap());
    assert_eq!(cut_short.count(), 2);
    assert_eq!(run(), "3\n");
}

#[test]
fn every_run_tells_of_a_syntax_error() {
    let folder = Folder::with(&[("main.rexx", "say 'hi'; if queued() then say (")]);
    for _ in 0..2 {
        folder.compiler("run --lenient main.rexx").expect(0, &["main.rexx"]);
        folder.compiler("run main.rexx").expect(1, &["1 syntax error"]);
    }
}

#[test]
fn the_cache_is_bounded() {
    let folder = hello();
    folder.compiler("run hello.rexx").success();
    for number in 0..300 {
        fs::write(folder.cache().join(number.to_string()), "old").unwrap();
    }
    assert_eq!(folder.compiler("run -O0 hello.rexx").success(), "hi\n");
    assert_eq!(names_in(&folder.cache()).len(), 200);
}

#[test]
fn runs_at_the_same_time_all_succeed() {
    let folder = hello();
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| assert_eq!(folder.compiler("run hello.rexx").success(), "hi\n"));
        }
    });
    assert_eq!(names_in(&folder.cache()).len(), 1);
}
