//! Each rule against its fixture and its own example.
//!
//! A fixture marks each line that must be reported with `/* fires */`, and has at least one
//! `/* near miss */`. Its snapshot holds the words of the warnings.

mod common;

use std::fs;

use common::{codes, findings, report};
use rexx_check::fix::Original;
use rexx_check::report::Format;
use rexx_check::{Code, Exec, Group, RULES, Selection, Severity};
use rexx_language::{Charset, Dialect};

fn fixture(name: &str) -> (String, Dialect) {
    let path = format!("{}/tests/fixtures/{name}.rexx", env!("CARGO_MANIFEST_DIR"));
    let text = fs::read_to_string(path).unwrap();
    let dialect = if text.starts_with("/* dialect ansi */") { Dialect::Ansi } else { Dialect::Tso };
    (text, dialect)
}

#[test]
fn each_rule_fires_on_the_marked_lines_of_its_fixture() {
    for &rule in RULES {
        let name = rule.name.replace('-', "_");
        let (text, dialect) = fixture(&name);
        let mut found = findings(text.as_bytes(), dialect, &[rule.group()]);
        let has_errors = found.iter().any(|finding| finding.severity == Severity::Error);
        assert_eq!(has_errors, text.contains("/* has errors */"), "{found:?}");
        found.retain(|finding| finding.code == Code::Rule(rule));

        let line = |offset: u32| text[..offset as usize].matches('\n').count() + 1;
        let fired: Vec<usize> = found.iter().map(|finding| line(finding.span.start)).collect();
        let marked: Vec<usize> =
            text.match_indices("/* fires */").map(|(at, _)| line(at as u32)).collect();
        assert_eq!(fired, marked, "{name}");
        assert!(!marked.is_empty() && text.contains("/* near miss */"), "{name}");

        let short = report("", text.as_bytes(), &found, Format::Short);
        let mut hinted: String = (short.lines().zip(&found))
            .map(|(line, finding)| {
                format!("{}\n    {}\n", &line[1..], finding.hint.as_ref().unwrap())
            })
            .collect();
        assert_eq!(found.iter().any(|finding| finding.fix.is_some()), rule.has_fix, "{name}");
        if rule.has_fix {
            let fixes: Vec<_> = found.iter().filter_map(|finding| finding.fix.as_ref()).collect();
            let original = Original::new(text.clone().into(), None, Charset::Native).unwrap();
            let mended = original.mend(text.as_bytes(), dialect, &fixes);
            assert!(!mended.applied.contains(&false), "{name}");
            hinted += &format!("\nFixed:\n{}", str::from_utf8(mended.file.bytes()).unwrap());
        }
        insta::assert_snapshot!(name, hinted, rule.title);
    }
}

#[test]
fn each_example_breaks_its_rule_and_its_mending_breaks_none() {
    for rule in RULES {
        let (_, dialect) = fixture(&rule.name.replace('-', "_"));
        let opening = if rule.name == "opening-comment" { "" } else { "/* REXX */\n" };
        let check = |example, groups| codes(&format!("{opening}{example}"), dialect, groups);
        let own = &[rule.group()][..];
        assert_eq!(check(rule.wrong, own), [rule.code]);
        assert_eq!(check(rule.right, own), [""; 0], "{}", rule.code);
        assert_eq!(
            check(rule.wrong, &[]).is_empty(),
            rule.group() != Group::Mistakes,
            "{}",
            rule.code
        );
    }
}

#[test]
fn codes_are_in_order_and_names_are_unique() {
    assert!(
        RULES.is_sorted_by(|one, next| { (one.group(), one.code) < (next.group(), next.code) })
    );
    for &rule in RULES {
        assert_eq!(rexx_check::Rule::find(rule.name), Some(rule));
    }
}

#[test]
fn a_comment_switches_rules_off_for_its_line() {
    for (text, expected) in [
        ("say left(1) /* rexx-aot: allow W001 */\nsay left(1)", &["W001"][..]),
        ("say left(1) +'a' /* REXX-AOT: ALLOW W001, not-a-number, on purpose */", &[]),
        ("/* rexx-aot: allow W001 */\n\nsay left(1)\nsay left(1)", &["W001"]),
        ("interpret 'say left(1)' /* rexx-aot: allow W001 */", &[]),
        ("say left(1) /* rexx-aot: allow W002 */", &["W001"]),
        ("say left(1) '/* rexx-aot: allow W001 */'", &["W001"]),
        ("say left(1) /* rexx-aot: allow W999 W001 */", &[]),
        ("say left(1)\nsay left(1) + 'a'\n/* rexx-aot: allow-file W001 */", &["W008"]),
        ("say 1 + /* rexx-aot: allow E35 */", &["E35"]),
    ] {
        assert_eq!(codes(text, Dialect::Tso, &[]), expected, "{text}");
    }
}

#[test]
fn a_syntax_error_brings_no_warnings_with_it() {
    for text in ["say left(a, 1) +", "do i = 1 to; leave; end", "say f()\nexit\nf: return 1 +"] {
        assert_eq!(codes(text, Dialect::Tso, &[]), ["E35"], "{text}");
    }
}

#[test]
fn text_after_exit_is_not_checked_but_an_uncalled_routine_is() {
    let help = "/* REXX */\nexit\nUsage: tool $name left(1)\n  [options]\n";
    assert_eq!(codes(help, Dialect::Tso, &[Group::Saa]), [""; 0]);
    assert_eq!(codes("exit\nspare: return left(1)", Dialect::Tso, &[]), ["W001"]);
}

#[test]
fn precision_is_unknown_once_a_program_sets_it() {
    assert_eq!(codes("numeric digits 20; say x2d('FFFFFFFFFF')", Dialect::Tso, &[]), [""; 0]);
}

#[test]
fn an_exec_wins_over_a_function_that_the_dialect_lacks() {
    let text = b"/* */ say changestr(1) left(1); call on halt name tidy";
    let found = common::with_exec(text, Dialect::Tso, |exec| {
        let selection = Selection { saa: true, ..Selection::default() };
        rexx_check::check(Exec { has_exec: &|_| true, ..exec }, Default::default(), &selection)
    });
    assert_eq!(found.iter().map(|finding| finding.span.of(text)).collect::<Vec<_>>(), [b"left"]);
}

#[test]
fn code_after_a_routine_may_be_data_for_sourceline() {
    for (line, expected) in [("sigl", &["L006"][..]), ("arg(1)", &[])] {
        let text = format!("say sourceline({line})\nexit\nsay 'an exec to be copied out'");
        assert_eq!(codes(&text, Dialect::Tso, &[Group::Lints]), expected, "{line}");
    }
}

#[test]
fn what_may_set_any_variable_silences_the_lint_for_unset_ones() {
    for (cause, expected) in [
        ("nop", &["L001"][..]),
        ("address ispexec 'DISPLAY PANEL(ASK)'", &[]),
        ("'ISPEXEC TBSKIP ROWS'", &[]),
        ("address ispexec 'SETMSG MSG(A001)'", &["L001"]),
        ("interpret arg(1)", &[]),
        ("interpret 'call' arg(1)", &["L001"]),
        ("call value arg(1), 1", &[]),
        ("call value arg(1)", &["L001"]),
        ("address sdsf 'ISFEXEC ST'", &[]),
        ("address myhost 'ANYTHING'", &[]),
        ("names = 'amount'; 'ISPEXEC VGET ('names')'", &[]),
    ] {
        let text = format!("{cause}\nsay amount + 1");
        assert_eq!(codes(&text, Dialect::Tso, &[Group::Lints]), expected, "{cause}");
    }
}

#[test]
fn the_rules_about_ebcdic_are_for_the_mainframe_dialects() {
    let text = "say 'C4'x ('a' < 'A')";
    for (dialect, count) in [(Dialect::Tso, 2), (Dialect::Cms, 2), (Dialect::Ansi, 0)] {
        assert_eq!(codes(text, dialect, &[Group::Lints]).len(), count, "{dialect:?}");
    }
}

#[test]
fn a_variable_that_is_set_only_behind_a_procedure_is_unset_outside() {
    for (exposed, expected) in [("other", &["L001"][..]), ("sum", &[])] {
        let text = format!("call f; say sum; exit; f: procedure expose {exposed}; sum = 1; return");
        assert_eq!(codes(&text, Dialect::Tso, &[Group::Lints]), expected, "{exposed}");
    }
}
