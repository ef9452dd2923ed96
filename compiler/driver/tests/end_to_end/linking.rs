//! What is in an executable, whether it was placed in a prelinked runtime or linked by `cc`.

use std::fs;

use crate::common::{COMPILER, Folder, Ran};

/// The values of CC: the first asks for no linker.
const LINKERS: [&str; 2] = ["", "cc"];

fn build(folder: &Folder, linker: &str, line: &str) {
    let mut compiler = folder.command(COMPILER);
    Ran::from(compiler.env("CC", linker).arg("build").args(line.split_whitespace())).success();
}

fn tool(folder: &Folder, line: &str) -> String {
    let mut words = line.split_whitespace();
    let ran = Ran::from(folder.command(words.next().unwrap()).args(words));
    assert_eq!(ran.stderr, "", "{line}");
    ran.success()
}

#[test]
fn every_kind_of_executable_is_built_with_an_empty_path() {
    let folder = Folder::with(&[
        ("core.rexx", "say 6 * 7"),
        ("hosts.rexx", "'NEWSTACK'; 'QSTACK'; say rc * 21"),
        ("packages.rexx", "say rxfuncquery('none') * 42"),
    ]);
    let compiler = |line: String| {
        let mut compiler = folder.command(COMPILER);
        Ran::from(compiler.env("PATH", "").env_remove("CC").args(line.split_whitespace())).success()
    };
    for name in ["core", "hosts", "packages"] {
        for options in ["", "--static", "--no-source", "--static --no-source"] {
            compiler(format!("build {options} {name}.rexx"));
            assert_eq!(folder.execute(name).success(), "42\n");
            let sections = tool(&folder, &format!("readelf -SW {name}"));
            assert_eq!(sections.contains(".symtab"), !options.contains("--no-source"));
            tool(&folder, &format!("strip {name}"));
            assert_eq!(folder.execute(name).success(), "42\n");
        }
        assert_eq!(compiler(format!("run {name}.rexx")), "42\n");
    }
}

#[test]
fn output_has_full_relro_and_needs_no_glibc_after_2_34() {
    let folder = Folder::with(&[("main.rexx", "interpret arg(1)")]);
    for (linker, options) in [("", ""), ("cc", ""), ("", "--emit lib --soname libm.so.9")] {
        build(&folder, linker, &format!("{options} -o main main.rexx"));
        let facts = tool(&folder, "readelf -ldVW main");
        assert!(
            facts.contains("GNU_RELRO") && facts.contains("BIND_NOW") && !facts.contains("RWE")
        );
        assert_eq!(facts.contains("soname: [libm.so.9]"), !options.is_empty());
        assert!(facts.contains("GLIBC_2.") && !facts.contains("GLIBC_2.35"));
    }
}

#[test]
fn programs_have_build_ids_of_their_own() {
    let folder = Folder::with(&[("a.rexx", "say 1"), ("b.rexx", "say 2")]);
    let [a, b] = ["a", "b"].map(|name| {
        build(&folder, "", &format!("{name}.rexx"));
        tool(&folder, &format!("readelf -n {name}"))
    });
    assert!(a.contains("Build ID") && a != b);
}

#[test]
fn only_a_program_that_can_reach_the_mainframe_hosts_carries_them() {
    let cases = [
        ("ansi", "'true'; address command 'true'; say part() getpid(); trace off", false),
        ("tso", "address system 'true'; call part; call on error; error: nop", false),
        ("tso", "parse arg a; address sh; 'true'", false),
        ("tso", "'true'", true),
        ("tso", "address sh; address; 'true'", true),
        ("tso", "call f; address sh; f: 'true'", true),
        ("ansi", "call tso; 'true'; tso: address tso", true),
        ("ansi", "address value arg(1); 'true'", true),
        ("ansi", "address mvs 'NEWSTACK'", true),
        ("ansi", "say sysvar('SYSUID')", true),
        ("ansi", "call absent", true),
        ("ansi", "trace ?r", true),
        ("cms", "nop", true),
    ];
    let folder = Folder::with(&[("part.rexx", "return 1")]);
    for (dialect, source, has_hosts) in cases {
        folder.write("main.rexx", source);
        build(&folder, "", &format!("--dialect {dialect} main.rexx"));
        let executable = fs::read(folder.path("main")).unwrap();
        // The linker keeps all constants of 4, 8, 16 or 32 bytes, so the probe has another length.
        assert_eq!(memchr::memmem::find(&executable, b"ZERRMSG").is_some(), has_hosts, "{source}");
    }
}

#[test]
fn debugging_information_gives_each_routine_its_file_line_and_frame() {
    let folder = Folder::with(&[
        ("main.rexx", "say twice(arg(1))\nexit\n/*%INCLUDE part */"),
        ("inc/part", "\n\ntwice: procedure; say arg(1); return arg(1) * 2"),
    ]);
    for linker in LINKERS {
        build(&folder, linker, "-g -O0 -I inc main.rexx");
        let (symbols, frames) = (tool(&folder, "nm main"), tool(&folder, "readelf -wf main"));
        let routines = symbols.lines().filter(|line| line.contains(" rexx:"));
        let places = Vec::from_iter(routines.map(|line| {
            let address = line.split(' ').next().unwrap();
            assert!(frames.contains(&format!("pc={address}")));
            tool(&folder, &format!("addr2line -e main {address}"))
        }));
        for place in ["/main.rexx:1\n", "/inc/part:3\n"] {
            assert!(places.iter().any(|it| it.ends_with(place)), "{places:?}");
        }
    }
    folder.compiler("build -g --no-source main.rexx").expect(2, &["--no-source"]);
}
