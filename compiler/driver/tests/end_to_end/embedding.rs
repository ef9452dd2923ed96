//! Libraries and function packages, used by the C programs in tests/embedding and examples.

use std::fs;
use std::path::{Path, PathBuf};

use crate::common::{Folder, Ran};

fn source(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(name)
}

/// The words of one of the settings by which scripts/test-targets tries another processor.
fn setting(name: &str) -> Vec<String> {
    let value = std::env::var(format!("REXX_AOT_TEST_{name}")).unwrap_or_default();
    value.split_whitespace().map(str::to_owned).collect()
}

fn execute(folder: &Folder, name: &str) -> Ran {
    let mut words = setting("RUNNER").into_iter().map(PathBuf::from).chain([folder.path(name)]);
    Ran::from(folder.command(words.next().unwrap()).args(words).env("REXX_PATH", "."))
}

fn build(folder: &Folder, options: &str, exec: &str) {
    let mut compiler = folder.command(crate::common::COMPILER);
    compiler.arg("build").args(options.split_whitespace()).args(setting("OPTIONS"));
    Ran::from(compiler.arg(source(exec))).success();
}

fn compile_c(folder: &Folder, file: &str, options: &str) {
    folder.compiler("headers include").success();
    let mut cc = folder.command(setting("CC").pop().unwrap_or("cc".to_owned()));
    cc.args(["-Wall", "-Werror", "-Iinclude"]).arg(source(file)).args(options.split_whitespace());
    Ran::from(&mut cc).success();
}

/// Runs a host in tests/embedding, with a library of the execs there.
fn host(name: &str, options: &str) -> Ran {
    let folder = Folder::with(&[]);
    build(&folder, &format!("--emit lib {options}"), "tests/embedding/compiled.rexx");
    let linking = "-o host -rdynamic -pthread ./libcompiled.so";
    compile_c(&folder, &format!("tests/embedding/{name}.c"), linking);
    execute(&folder, "host")
}

#[track_caller]
fn assert_prints(ran: &Ran, expected: &str) {
    assert_eq!((&ran.stdout[..], ran.status), (expected, Some(0)), "{}", ran.stderr);
}

#[test]
fn a_host_prints_what_it_does_with_regina() {
    let expected = fs::read_to_string(source("tests/embedding/portable.out")).unwrap();
    assert_prints(&host("portable", "--dialect ansi"), &expected);
}

#[test]
fn every_exit_works_with_compiled_and_interpreted_execs() {
    assert_prints(&host("saa", ""), "ok\n");
    assert_prints(&host("saa", "-O0"), "ok\n");
}

#[test]
fn a_library_is_a_good_guest() {
    assert_prints(&host("process", ""), "ok\n");
}

#[test]
fn the_services_of_tso_keep_their_codes() {
    let ran = host("services", "");
    assert_prints(&ran, "said\nwritten\nok\n");
    ran.expect(0, &["complaint\n", "There is no exec \"ABSENT\""]);
}

#[test]
fn environments_are_chained_and_obey_their_flags() {
    assert_prints(&host("environments", ""), "ok\n");
}

#[test]
fn routines_can_be_replaced_and_exits_are_called() {
    assert_prints(&host("routines", ""), "ok\n");
}

#[test]
fn the_example_host_runs_its_rules_without_their_source() {
    let folder = Folder::with(&[]);
    build(&folder, "--emit lib --no-source", "examples/embedding/pricing.rexx");
    compile_c(&folder, "examples/embedding/host.c", "-o shop ./libpricing.so");
    let expected = "note: bulk discount on tea\nexec: Priced 12 of tea\ntotal: 35.48\n\
        REXX error 41, and the shop stays open\nexec: Priced 2 of scone\ntotal: 1.30\n";
    assert_prints(&execute(&folder, "shop"), expected);
}

#[test]
fn an_executable_loads_the_example_package() {
    let folder = Folder::with(&[]);
    build(&folder, "", "examples/package/pendulum.rexx");
    let run = || execute(&folder, "pendulum");
    let missing = run();
    assert_eq!(missing.status, Some(1));
    assert!(missing.stdout.contains("libmathpack.so"), "{}", missing.stdout);
    compile_c(&folder, "examples/package/mathpack.c", "-shared -fPIC -o libmathpack.so -lm");
    assert_prints(&run(), "1 m: 2.006 s\n2 m: 2.837 s\n3 m: 3.475 s\n");
    build(&folder, "--static", "examples/package/pendulum.rexx");
    assert!(run().stdout.contains("--static"));
}

#[test]
fn only_programs_that_ask_for_packages_carry_the_api() {
    let folder = Folder::with(&[("plain.rexx", "'LISTCAT'; call other\n"), ("other.rexx", "nop")]);
    folder.compiler("build plain.rexx").success();
    let executable = fs::read(folder.path("plain")).unwrap();
    assert!(memchr::memmem::find(&executable, b"RexxVariablePool").is_none());
    folder.compiler("build --emit lib --static plain.rexx").expect(2, &["--static"]);
}
