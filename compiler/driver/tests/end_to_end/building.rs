//! Builds that tools drive: dependency files, time stamps, output folders and suites.

use std::fs::{self, File};
use std::os::unix::fs::symlink;
use std::path::Path;
use std::time::{Duration, SystemTime};

use crate::common::{COMPILER, Folder, Ran, names_in};

#[test]
fn the_example_makefile_rebuilds_only_after_a_change() {
    let example = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../examples/make");
    let sources = ["greet.rexx", "settings.inc", "lib/banner.rexx"];
    let folder = Folder::with(&[("lib/unused.rexx", "nop")]);
    for name in sources.into_iter().chain(["Makefile"]) {
        folder.write(name, fs::read(example.join(name)).unwrap());
    }
    let rebuilds = || {
        let made = Ran::from(folder.command("make").env("REXX_AOT", COMPILER)).success();
        made.contains("--depfile")
    };
    let date = |name, time| File::open(folder.path(name)).unwrap().set_modified(time).unwrap();
    assert!(rebuilds() && !rebuilds());
    assert!(folder.execute("bin/greet").success().starts_with("*** Hello, from a build of 2"));
    let hour = Duration::from_secs(3600);
    for name in sources.into_iter().chain(["lib/unused.rexx"]) {
        date(name, SystemTime::now() + hour);
        assert_eq!(rebuilds(), sources.contains(&name), "{name}");
        date(name, SystemTime::now() - hour);
    }
    folder.write("greet.rexx", "say 1");
    date("greet.rexx", SystemTime::now() + hour);
    fs::remove_file(folder.path("settings.inc")).unwrap();
    assert!(rebuilds());
}

#[test]
fn a_depfile_escapes_names_and_overwrites_nothing() {
    let folder = Folder::with(&[("main.rexx", "/*%INCLUDE 'a b' */ call $x#"), ("a b", "nop")]);
    folder.write("$X#", "nop");
    folder.compiler("build --depfile d main.rexx").success();
    assert_eq!(folder.read("d"), "main: main.rexx $$X\\# a\\ b\n$$X\\#:\na\\ b:\n");
    for path in ["main.rexx", "./main"] {
        folder.compiler(&format!("build --depfile {path} main.rexx")).expect(2, &["overwrite"]);
    }
    folder.compiler("build --depfile d --emit ir main.rexx").expect(2, &["-o"]);
}

#[test]
fn a_missing_routine_can_be_an_error() {
    let folder = Folder::with(&[("main.rexx", "call here; call there"), ("here.rexx", "nop")]);
    folder.compiler("build --deny-missing main.rexx").expect(1, &["THERE"]);
    assert_eq!(folder.files(), ["here.rexx", "main.rexx"]);
    folder.compiler("build --deny-missing here.rexx").success();
}

#[test]
fn an_output_folder_is_made_and_gets_the_usual_names() {
    let folder = Folder::with(&[("a.rexx", "say 1")]);
    for emit in ["exe", "obj", "asm"] {
        folder.compiler(&format!("build --emit {emit} -o out/bin/ a.rexx")).success();
    }
    assert_eq!(names_in(&folder.path("out/bin")), ["a", "a.o", "a.s"]);
    folder.compiler("build -o a.rexx/ a.rexx").expect(2, &["cannot make"]);
}

/// `date -u -d @1000000000` gives Sunday 9 September 2001, 01:46:40.
#[test]
fn the_date_and_time_of_the_build_are_assigned() {
    let source = "/* REXX */ /*%SYSDATE*/ /*%systime */
        /*%SYSDATE(S,day) */ /*%SYSDATE( weekday , w.1 )*/ /*%SYSTIME(C,clock)*/
        say sysdate '/' systime '/' day w.1 clock sourceline()
        say 'a' /*%SYSDATE*/ 'b',
        /*%SYSDATE*/ 'c'
        /*%SYSDATE(Q)*/ /*%SYSTIME(N,1x)*/ /*%SYSDATE is prose */";
    let folder = Folder::with(&[("main.rexx", source)]);
    let run = |epoch, options: &[&str]| {
        let mut command = folder.command(COMPILER);
        command.env("SOURCE_DATE_EPOCH", epoch).env("TZ", "EST5");
        Ran::from(command.arg("run").args(options).arg("main.rexx"))
    };
    for options in [&[][..], &["--charset", "ebcdic"]] {
        let ran = run("1000000000", options);
        ran.expect(0, &["main.rexx:4: %SYSDATE", "main.rexx:5:", "format", "1x", "may follow"]);
        assert_eq!(ran.stdout, "9 Sep 2001 / 01:46:40 / 20010909 Sunday 1:46am 6\na b c\n");
    }
    assert!(run("0", &[]).success().starts_with("1 Jan 1970 / 00:00:00"));
    run("soon", &[]).expect(1, &["SOURCE_DATE_EPOCH"]);
}

#[test]
fn an_exec_in_place_of_a_command_gets_advice() {
    let folder = Folder::with(&[("JOB", "nop"), ("check", "nop")]);
    folder.compiler("a.rexx").expect(2, &["rexx-aot run a.rexx"]);
    folder.compiler("JOB 1").expect(2, &["rexx-aot run JOB"]);
    folder.compiler("check JOB").success();
}

#[test]
fn a_traceback_without_source_names_each_exec() {
    let folder = Folder::with(&[("main.rexx", "nop\ncall part"), ("part.rexx", "x = x + 1")]);
    let ran = folder.compiler("run --no-source main.rexx");
    assert!(ran.stderr.contains("1 +++ (in PART)"), "{}", ran.stderr);
    assert!(ran.stderr.contains("2 +++ (in MAIN)"), "{}", ran.stderr);
}

#[test]
fn a_cache_entry_under_another_name_is_built_again() {
    let folder = Folder::with(&[("a.rexx", "say 'a'"), ("b.rexx", "say 'b'")]);
    let run = || ["a", "b"].map(|name| folder.compiler(&format!("run {name}.rexx")).success());
    assert_eq!(run(), ["a\n", "b\n"]);
    let entries = names_in(&folder.cache());
    fs::rename(folder.cache().join(&entries[0]), folder.cache().join(&entries[1])).unwrap();
    assert_eq!(run(), ["a\n", "b\n"]);
}

#[test]
fn a_suite_runs_the_command_of_its_link_or_its_first_argument() {
    let folder = Folder::with(&[
        ("cmd/one.rexx", "parse source . how name .; say how name arg() arg(1) helper(); exit 3"),
        ("cmd/TWO", "/* REXX */ '%one x'; say rc"),
        ("cmd/notes.txt", "Remember the milk (or not"),
        ("lib/helper.rexx", "return 'h'"),
        ("three.rexx", "say arg()"),
    ]);
    folder.compiler("build --suite -L lib -o tools cmd three.rexx").success();
    symlink("tools", folder.path("one")).unwrap();
    let run = |line: &str| {
        let mut words = line.split(' ');
        Ran::from(folder.command(folder.path(words.next().unwrap())).args(words))
    };
    let ran = run("one two b");
    assert_eq!((ran.status, &ran.stdout[..]), (Some(3), "COMMAND ONE 1 two b h\n"));
    assert_eq!(run("tools Two").success(), "COMMAND ONE 1 x h\n3\n");
    assert_eq!(run("tools three").success(), "0\n");
    run("tools").expect(2, &["are:\n  two\n  one\n  three\n"]);
    run("tools helper").expect(2, &["no command \"helper\"", "  three\n"]);

    folder.compiler("build --suite three.rexx").success();
    assert_eq!(run("suite three a").success(), "1\n");
    folder.compiler("build --suite --emit lib cmd").expect(2, &["suite"]);
}
