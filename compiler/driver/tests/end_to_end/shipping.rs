//! Applications of several files, programs without their source, and programs for other machines.

use std::fs;

use crate::common::{COMPILER, Folder, Ran};

fn holds(folder: &Folder, file: &str, text: &str) -> bool {
    memchr::memmem::find(&fs::read(folder.path(file)).unwrap(), text.as_bytes()).is_some()
}

#[test]
fn inclusions_nest_and_are_found_beside_their_file_then_through_the_option() {
    let folder = Folder::with(&[
        (
            "main.rexx",
            "/*%INCLUDE first */\nsay 'a' /*%include LIB(third)*/ say '/*%INCLUDE no */'",
        ),
        ("one/first.rexx", "say 1\n/*%INCLUDE 'second.inc' */"),
        ("one/second.inc", "say 2"),
        ("two/second.inc", "say 'wrong'"),
        ("two/lib/THIRD", "say 3 /* /*%INCLUDE no */ */\r\n"),
    ]);
    let run = || folder.compiler("run -I two -I one main.rexx").success();
    assert_eq!(run(), "1\n2\na\n3\n/*%INCLUDE no */\n");
    folder.write("one/second.inc", "say 'new'");
    assert!(run().contains("new"));
    folder.compiler("build -I two -I one main.rexx -o one/second.inc").expect(2, &["overwrite"]);
}

#[test]
fn errors_point_into_the_file_that_has_them() {
    let folder = Folder::with(&[
        ("main.rexx", "nop\n/*%INCLUDE part */\nsay left(1)"),
        ("part", "nop\nnop\nnop\nsay 1 +\n"),
    ]);
    folder.compiler("build main.rexx").expect(1, &["part:4:", "main.rexx:3:"]);
    let checked = folder.compiler("check --format short main.rexx").stdout;
    assert!(checked.starts_with("main.rexx:3:5: warning") && checked.contains("\npart:4:"));

    folder
        .write("main.rexx", "call f\nexit\n/*%INCLUDE part */\ng: say sourceline(sigl); x = x + 1");
    folder.write("part", "f:\n  if arg() = 0 then call g\n");
    let ran = folder.compiler("run main.rexx");
    ran.expect(215, &["4 +++ x = x + 1", "2 +++ call g", "MAIN, line 4: Bad"]);
    assert_eq!(ran.stdout, "  if arg() = 0 then call g\n");
    folder.write("part", "f:\n  y = y + 1\n");
    folder.compiler("run main.rexx").expect(215, &["MAIN, line 2 of part: Bad"]);
}

#[test]
fn an_inclusion_that_cannot_be_made_stops_the_build() {
    let folder = Folder::with(&[("a.rexx", "\n/*%INCLUDE b */"), ("c.rexx", "/*%INCLUDE */")]);
    folder.compiler("build a.rexx").expect(1, &["a.rexx:2: cannot find \"b\"", "-I"]);
    folder.compiler("build c.rexx").expect(1, &["c.rexx:1: cannot find \"\""]);
    folder.compiler("build -I nowhere a.rexx").expect(2, &["nowhere"]);
    folder.write("b", "/*%INCLUDE a */");
    folder.compiler("build a.rexx").expect(1, &["b:1: a.rexx would include itself"]);
}

#[test]
fn build_names_what_it_leaves_for_run_time() {
    let main =
        "call here; call there; say sysvar('SYSUID') far() upper(1); '%away'; exit; help(me)";
    let folder = Folder::with(&[("main.rexx", main), ("here.rexx", "nop")]);
    folder.compiler("build main.rexx").expect(0, &["run time: AWAY, FAR, THERE\n"]);
    assert_eq!(folder.compiler("build here.rexx").stderr, "");
}

#[test]
fn without_source_only_the_copyright_notice_stays() {
    let source = "/* A confidential remark */ /*%COPYRIGHT (c) Example Ltd */
        say sourceline(); how = 'r'; trace value how
        call hidden_routine 'x'
        exit
        hidden_routine: say arg(1) * 2
        say 'quoted by a message' )";
    let folder = Folder::with(&[("main.rexx", source)]);
    let secrets = ["confidential", "arg(1) * 2", "hidden_routine", "HIDDEN_ROUTINE"];
    folder.compiler("build -O0 --lenient main.rexx").success();
    assert!(secrets.iter().all(|secret| holds(&folder, "main", secret)));
    for (emit, file) in [("obj", "main.o"), ("exe", "main")] {
        let built =
            folder.compiler(&format!("build -O0 --lenient --no-source --emit {emit} main.rexx"));
        built.expect(0, &["SOURCELINE gives 0", "cannot be traced"]);
        assert_eq!(secrets.iter().find(|secret| holds(&folder, file, secret)), None, "{emit}");
        assert!(holds(&folder, file, "(c) Example Ltd") && !holds(&folder, file, "quoted by"));
    }
    let ran = Ran::from(folder.command(folder.path("main")).env("REXX_TRACE", "?I"));
    ran.expect(215, &["not traced", "line 5: Bad arithmetic"]);
    assert_eq!((ran.stdout.as_str(), ran.stderr.contains("*-*")), ("0\n", false));
}

#[test]
fn exmode_says_that_it_needs_the_source() {
    let folder = Folder::with(&[("main.rexx", "options 'EXMODE'; say 1")]);
    folder.compiler("run --no-source main.rexx").expect(208, &["EXMODE", "--no-source"]);
}

#[test]
fn builds_in_different_folders_are_the_same() {
    let main = "/*%INCLUDE set */\ndo i = 1 to 9; a.i = part(i); end; interpret 'say' a.9";
    let files = [("main.rexx", main), ("set", "a. = 0"), ("lib/part.rexx", "return arg(1) * 2")];
    for options in ["", "--static --no-source"] {
        let [one, other] = [false, true].map(|absolute| {
            let folder = Folder::with(&files);
            let root = if absolute { folder.path("") } else { "".into() };
            let mut build = folder.command(COMPILER);
            build.arg("build").args(options.split_whitespace()).arg(root.join("main.rexx"));
            Ran::from(build.arg("-L").arg(root.join("lib"))).success();
            assert_eq!(folder.execute("main").success(), "18\n");
            fs::read(folder.path("main")).unwrap()
        });
        assert!(one == other, "{options}");
    }
}

#[test]
fn a_built_program_takes_its_source_to_lie_beside_it() {
    let folder = Folder::with(&[("src/main.rexx", "parse source . . path; say path")]);
    let path = |name| format!("{}\n", folder.path("").canonicalize().unwrap().join(name).display());
    folder.compiler("build --dialect ansi src/main.rexx").success();
    assert_eq!(folder.execute("main").success(), path("main.rexx"));
    assert_eq!(
        folder.compiler("run --dialect ansi src/main.rexx").success(),
        path("src/main.rexx")
    );
}

#[test]
fn only_a_static_program_needs_no_loader() {
    let folder = Folder::with(&[("main.rexx", "say 'hi'")]);
    for (options, needs_loader) in [("", true), ("--static", false)] {
        folder.compiler(&format!("build {options} main.rexx")).success();
        let headers = Ran::from(folder.command("readelf").args(["-l", "main"])).success();
        assert_eq!(headers.contains("INTERP"), needs_loader);
        assert_eq!(folder.execute("main").success(), "hi\n");
    }
}

#[test]
fn objects_and_listings_are_made_for_every_target() {
    let folder =
        Folder::with(&[("main.rexx", "do i = 1 to arg(1); say substr(arg(1), i, 2); end")]);
    for (target, machine) in
        [("s390x-ibm-linux", [0, 22]), ("aarch64-unknown-linux-gnu", [183, 0]), ("x86_64", [62, 0])]
    {
        folder.compiler(&format!("build --target {target} --emit obj main.rexx")).success();
        assert_eq!(fs::read(folder.path("main.o")).unwrap()[18..20], machine);
        let listing = folder.compiler(&format!("build --target {target} --emit asm main.rexx"));
        assert!(listing.success().lines().count() > 20);
    }
    folder.compiler("build --target aarch64-apple-darwin main.rexx").expect(2, &["s390x"]);
}

#[test]
fn a_runtime_that_is_missing_or_of_another_version_is_refused() {
    let folder = Folder::with(&[("main.rexx", "nop")]);
    let target = if cfg!(target_arch = "s390x") { "aarch64" } else { "s390x" };
    let build = || {
        let mut build = folder.command(COMPILER);
        build.env("XDG_DATA_HOME", folder.path("")).env("XDG_DATA_DIRS", folder.path(""));
        Ran::from(build.args(["build", "--target", target, "main.rexx"]))
    };
    build().expect(2, &["no runtime", "scripts/install-target"]);
    let archive = format!("rexx-aot/{target}-unknown-linux-gnu/librexx_runtime.a");
    for contents in ["rexx-aot runtime 0123456789abcdef", ""] {
        folder.write(&archive, contents);
        build().expect(2, &["another version"]);
    }
}

#[test]
fn execs_that_commands_name_are_compiled_in() {
    let folder = Folder::with(&[
        ("main.rexx", "'%one a'; say rc; two 'b'; say rc; address system 'true'; 'notes'"),
        ("lib/one.rexx", "parse source . how .; say how arg(1); exit 4"),
        ("lib/TWO", "/* REXX */ say arg(1); exit 8"),
        ("lib/true.rexx", "say ("),
        ("lib/notes", "Remember the milk"),
    ]);
    assert_eq!(folder.compiler("build -L lib main.rexx").stderr, "");
    fs::remove_dir_all(folder.path("lib")).unwrap();
    let ran = folder.execute("main");
    ran.expect(0, &["RC(-3)"]);
    assert_eq!(ran.stdout, "COMMAND a\n4\nb\n8\n");
}
