//! The project file, baselines, fixes, statistics, standard input and included files.

use std::fs::{self, File, Permissions};
use std::os::unix::fs::{PermissionsExt, symlink};

use crate::common::{COMPILER, Folder, Ran};

const OLD: &str = "/* REXX */\nif a /= 1 then say index(a, 'b')\n";

/// The file, the line and the code of each finding.
fn found(folder: &Folder, options: &str) -> Vec<String> {
    let ran = folder.compiler(&format!("check --format short {options}"));
    let brief = |line: &str| {
        let fields: Vec<&str> = line.split([':', '[', ']']).collect();
        format!("{}:{} {}", fields[0], fields[1], fields[4])
    };
    ran.stdout.lines().map(brief).collect()
}

#[test]
fn select_and_statistics() {
    let folder = Folder::with(&[("a", OLD), ("b", "/* REXX */\nsay 1 /= 2\n")]);
    assert_eq!(found(&folder, "a"), [""; 0]);
    assert_eq!(found(&folder, "--lint a"), ["a:2 L001"]);
    assert_eq!(found(&folder, "--select slash-not,l a"), ["a:2 L001", "a:2 S016"]);
    assert_eq!(found(&folder, "--select S --allow S01 a"), ["a:2 S001"]);
    folder.compiler("check --select slash-nott a").expect(2, &["is slash-not meant"]);
    assert_eq!(
        folder.compiler("check --saa --statistics a b").success(),
        "     2  S016  slash-not  (2 with a fix)\n     1  S001  mainframe-function\n"
    );
}

#[test]
fn the_nearest_project_file_counts_and_options_win() {
    let project = "dialect = 'ansi'\nlibraries = ['lib']\n[check]\nsaa = true\nlint = true\n\
                   allow = ['S007']\nexclude = ['old', 'src/*.bak.rexx']\n";
    let folder = Folder::with(&[
        ("rexx-aot.toml", project),
        ("src/a.rexx", "n = twice(1); n += 1; say n\n"),
        ("src/a.bak.rexx", "1 +"),
        ("src/old/b.rexx", "1 +"),
        ("lib/twice.rexx", "return 2 * arg(1)"),
        ("host/rexx-aot.toml", "codepage = 273"),
        ("host/c.rexx", "say c2x('A'); n += 1"),
    ]);
    assert_eq!(found(&folder, "."), ["./host/c.rexx:1 E35", "./src/a.rexx:1 S020"]);
    assert_eq!(found(&folder, "--dialect tso src"), ["src/a.rexx:1 E35"]);
    assert_eq!(found(&folder, "--select S007 src"), ["src/a.rexx:1 S007"]);
    assert_eq!(found(&folder, "src/old/b.rexx"), ["src/old/b.rexx:1 E35"]);
    let mut command = folder.command(COMPILER);
    assert_eq!(
        Ran::from(command.current_dir(folder.path("src")).args(["run", "a.rexx"])).success(),
        "3\n"
    );
    folder.compiler("build --depfile a.d src/a.rexx").expect(0, &["Warning S020"]);
    assert!(folder.read("a.d").starts_with("a: src/a.rexx lib/twice.rexx rexx-aot.toml\n"));
    assert_eq!(folder.compiler("run --lenient host/c.rexx").stdout, "C1\n");
    assert_eq!(folder.compiler("run --lenient --charset native host/c.rexx").stdout, "41\n");
}

#[test]
fn a_faulty_project_file_is_an_error_with_its_line() {
    for (text, message) in [
        ("\ndialekt = 'tso'", "rexx-aot.toml:2: unknown key `dialekt`"),
        ("[check]\nsaa = true\nfix = true", "rexx-aot.toml:3: unknown key `fix`"),
        ("dialect = 'mvs'", "the dialects are tso"),
        ("[check]\nallow = ['W999']", ":2: \"W999\": no rule"),
        ("[check]\nsaa = 'yes'", "expected a boolean"),
        ("charset = 'native'\ncodepage = 37", ":1: a codepage is for EBCDIC"),
        ("libraries = ['none']", "none is not a folder"),
        ("dialect = ", "rexx-aot.toml:1"),
    ] {
        let folder = Folder::with(&[("rexx-aot.toml", text), ("a", OLD)]);
        for command in ["check a", "list a", "run a", "build a"] {
            folder.compiler(command).expect(2, &[message]);
        }
    }
}

#[test]
fn a_baseline_survives_moved_lines_and_shows_what_is_new() {
    let folder = Folder::with(&[("src/a.rexx", OLD)]);
    folder
        .compiler("check --saa --lint --deny-warnings --write-baseline known.json src")
        .expect(0, &["3 findings"]);
    folder.write(
        "src/a.rexx",
        "/* REXX */\n\nsay a + 1\n  IF a /= 1 then say index(a,'b') /* old */\nsay 1 /= 2\n",
    );
    assert_eq!(found(&folder, "--saa --lint --baseline known.json ./src"), ["./src/a.rexx:5 S016"]);
    folder.write("src/a.rexx", format!("{OLD}{OLD}"));
    assert_eq!(
        found(&folder, "--saa --baseline known.json src"),
        ["src/a.rexx:4 S016", "src/a.rexx:4 S001"]
    );

    folder.write("src/a.rexx", OLD);
    folder.write("rexx-aot.toml", "[check]\nsaa = true\nbaseline = 'known.json'");
    let mut command = folder.command(COMPILER);
    let ran =
        Ran::from(command.current_dir(folder.path("src")).args(["check", "--deny-warnings", "."]));
    assert_eq!(ran.success(), "");
    assert_eq!(folder.compiler("build --deny-warnings --emit ir src/a.rexx").stderr, "");
}

#[test]
fn a_baseline_of_version_1_opens_and_others_are_refused() {
    let entry = r#"{"file":"a","code":"S016","key":"IFA/=1THENSAYINDEX(A,'B')","count":1}"#;
    let text = format!(r#"{{"format":"rexx-baseline","version":1,"findings":[{entry}]}}"#);
    let folder = Folder::with(&[("a", OLD), ("one", &text), ("two", &text.replace(":1,", ":2,"))]);
    assert_eq!(found(&folder, "--saa --baseline one a"), ["a:2 S001"]);
    folder.compiler("check --baseline two a").expect(2, &["has version 2"]);
    folder.compiler("check --baseline none a").expect(2, &["--write-baseline makes one"]);
    folder.compiler("check --write-baseline a one").expect(2, &["not replaced"]);
    assert_eq!(folder.read("a"), OLD);
}

#[test]
fn fix_replaces_the_file_and_diff_does_not() {
    let folder = Folder::with(&[("a", OLD), ("locked", OLD)]);
    fs::set_permissions(folder.path("a"), Permissions::from_mode(0o775)).unwrap();
    fs::set_permissions(folder.path("locked"), Permissions::from_mode(0o444)).unwrap();
    symlink("a", folder.path("link")).unwrap();
    let line = "if a /= 1 then say index(a, 'b')\n";
    let diff = format!(
        "--- a\n+++ a\n@@ -1,2 +1,2 @@\n /* REXX */\n-{line}+{}",
        line.replace("/=", "\\=")
    );
    assert_eq!(folder.compiler("check --saa --diff a").success(), diff);
    assert_eq!(folder.read("a"), OLD);

    assert_eq!(found(&folder, "--saa --fix link a"), ["link:2 S001"]);
    assert_eq!(folder.read("a"), OLD.replace("/=", "\\="));
    assert_eq!(fs::metadata(folder.path("a")).unwrap().permissions().mode() & 0o777, 0o775);
    assert!(folder.path("link").is_symlink());
    folder.compiler("check --saa --fix locked").expect(2, &["cannot fix locked: it is read-only"]);
    assert_eq!(folder.files(), ["a", "link", "locked"]);
}

#[test]
fn standard_input_is_checked_and_fixed() {
    let folder = Folder::with(&[("a", OLD), ("sub/rexx-aot.toml", "[check]\nlint = true")]);
    let check = |options: &str| {
        let mut command = folder.command(COMPILER);
        command.args(["check", "--format", "short", "-"]).args(options.split(' '));
        Ran::from(command.stdin(File::open(folder.path("a")).unwrap()))
    };
    assert!(check("--saa").success().starts_with("-:2:6: warning[S016]"));
    assert!(check("--stdin-filename sub/new").success().starts_with("sub/new:2:4: warning[L001]"));
    let ran = check("--saa --fix");
    ran.expect(0, &["-:2:20: warning[S001]"]);
    assert_eq!(ran.stdout, OLD.replace("/=", "\\="));
    assert_eq!(check("--lint --fix").stdout, OLD);
}

#[test]
fn an_included_file_is_judged_and_fixed_once_in_its_includers() {
    let main = "/* REXX */\ncall show 1\nexit\noops: exit 8\n/*%INCLUDE part */\n";
    let part = "show: procedure\nif arg(1) /= '' then signal oops\nsay left(arg(1))\nreturn\nspare: return\n";
    let folder =
        Folder::with(&[("lib/one.rexx", main), ("lib/two.rexx", main), ("lib/part.rexx", part)]);
    assert_eq!(
        found(&folder, "--saa --lint lib"),
        ["lib/part.rexx:2 S016", "lib/part.rexx:3 W001"]
    );
    assert_eq!(found(&folder, "--saa --fix lib/part.rexx lib/one.rexx"), ["lib/part.rexx:3 W001"]);
    assert_eq!(folder.read("lib/part.rexx"), part.replace("/=", "\\="));

    folder.write("lib/part.rexx", format!("/* rexx-aot: allow-file W001 */\n{part}"));
    folder.write("lib/one.rexx", main.replace("show 1", "show left(1)"));
    assert_eq!(found(&folder, "lib"), ["lib/one.rexx:2 W001"]);
}

#[test]
fn an_unknown_rule_in_a_comment_fails_only_with_lints() {
    let folder = Folder::with(&[("a", "say 1 /* rexx-aot: allow W999 */")]);
    let ran = folder.compiler("check --deny-warnings a");
    ran.expect(0, &["note: a:1: Unknown rule W999"]);
    assert_eq!(ran.stdout, "");
    folder.compiler("check --lint --deny-warnings a").expect(1, &["1 warning"]);
}

#[test]
fn a_routine_may_be_in_any_folder_that_is_checked() {
    let folder = Folder::with(&[("x/a.rexx", "call tidy; call tidyy"), ("y/tidy.rexx", "return")]);
    let text = folder.compiler("check --lint x y").success();
    assert!(text.contains("no routine TIDYY") && text.contains("Is TIDY meant?"), "{text}");
    assert_eq!(found(&folder, "--lint x y").len(), 1);
}

#[test]
fn a_survey_can_fail_when_something_is_lacking() {
    let folder = Folder::with(&[("a", "say nosuch(1)"), ("b", "say sysdsn('A')")]);
    folder.compiler("check --host a").expect(0, &[]);
    folder.compiler("check --host --deny-warnings a").expect(1, &["1 thing lacking"]);
    folder.compiler("check --host --deny-warnings b").expect(0, &[]);
}
