//! What a fix writes, and what it keeps of the file.

mod common;

use common::fixed;
use rexx_language::{Charset, CodePage, Dialect};

fn assert_fixes(dialect: Dialect, cases: &[(&str, &str)]) {
    for (before, after) in cases {
        let [before, after] = [before, after].map(|text| format!("/**/\n{text}\n"));
        assert_eq!(String::from_utf8(fixed(before.as_bytes(), dialect)).unwrap(), after);
        assert_eq!(fixed(after.as_bytes(), dialect), after.as_bytes());
    }
}

#[test]
fn upper_becomes_assignments() {
    assert_fixes(
        Dialect::Tso,
        &[
            ("UPPER A /* one */ B", "A = TRANSLATE(A); /* one */ B = TRANSLATE(B)"),
            (
                "if a then upper a; else upper a b",
                "if a then a = translate(a); else do; a = translate(a); b = translate(b); end",
            ),
            ("upper a,\n  b", "a = translate(a);,\n  b = translate(b)"),
            ("upper a; exit; translate: return", "a = 'TRANSLATE'(a); exit; translate: return"),
            ("a.i = 1; upper a.i", "a.i = 1; a.i = translate(a.i)"),
            // Without a value, each of these would gain one that shows.
            ("i = 'x'; upper a.i", "i = 'x'; upper a.i"),
            ("upper a; say symbol('a')", "upper a; say symbol('a')"),
            ("upper a; signal on novalue; novalue:", "upper a; signal on novalue; novalue:"),
        ],
    );
}

#[test]
fn an_operator_keeps_its_operand_whole() {
    assert_fixes(
        Dialect::Ansi,
        &[
            ("x*=a+b", "x=x*(a+b)"),
            ("x -= -1 -- down", "x = x - (-1) /* down */"),
            ("x.i ||= a b", "x.i = x.i || (a b)"),
            ("x **= (a + b)", "x = x ** (a + b)"),
            ("x //= (a) + (b)", "x = x // ((a) + (b))"),
            ("x &= f(1) /* c */", "x = x & f(1) /* c */"),
            ("x |= ^a", "x = x | (\\a)"),
            ("x ¦¦= a", "x = x || a"),
            ("say a~length", "say a~length"),
        ],
    );
}

#[test]
fn a_line_comment_stays_one_comment() {
    assert_fixes(
        Dialect::Ansi,
        &[
            ("say a, --more\n  b", "say a, /* more */\n  b"),
            ("--%INCLUDE other", "/* %INCLUDE other */"),
            ("-- a /* b */", "/* a /* b */ */"),
            ("-- src/*.rexx", "-- src/*.rexx"),
            ("-- a */ b", "-- a */ b"),
            ("x = --", "x = '' /* */"),
        ],
    );
}

#[test]
fn a_constant_string_of_interpret_is_fixed_within_its_quotes() {
    let cases = [("interpret 'a =; say a /= 1'", "interpret 'a = \"\"; say a \\= 1'")];
    assert_fixes(Dialect::Tso, &cases);
}

#[test]
fn an_exec_that_reads_its_own_code_keeps_it() {
    let [all, one] =
        ["do i = 1 to sourceline(); say sourceline(i) /= 1; end", "say sourceline(2) /= 1"];
    let handler = ("say sourceline(sigl) /= 1", "say sourceline(sigl) \\= 1");
    assert_fixes(Dialect::Tso, &[(all, all), (one, one), handler]);
}

#[test]
fn the_opening_comment_moves_no_line_that_the_exec_can_count() {
    for (before, after) in [
        ("say 1\r\n", "/* REXX */\r\nsay 1\r\n"),
        ("say sigl\n", "/* REXX */ say sigl\n"),
        ("\nsay 1\n", "/* REXX */\nsay 1\n"),
        ("  /* a */\n", "/* a */\n"),
        ("\u{FEFF}x =", "\u{FEFF}/* REXX */\nx = ''"),
        ("00000100say 1\n00000200x =\n", "00000050/* REXX */\n00000100say 1\n00000200x = ''\n"),
        ("#!/usr/bin/rexx\nx =\n", "#!/usr/bin/rexx\nx = ''\n"),
        ("say sourceline(n)\n", "say sourceline(n)\n"),
    ] {
        assert_eq!(String::from_utf8(fixed(before.as_bytes(), Dialect::Tso)).unwrap(), after);
    }
}

/// Lines before and after. The third has no room, and the fourth has some before its comment.
fn lines() -> [Vec<String>; 2] {
    let full = format!("{:>72}", "x =");
    let before =
        ["/* REXX é */", "if 'é' ª= b then upper b", &full, &format!("{:65}/* c */", "y ="), "z ="];
    let after = [
        before[0],
        "if 'é' \\= b then b = translate(b)",
        &full,
        &format!("{:65}/* c */", "y = ''"),
        "z = ''",
    ];
    [before, after].map(|lines| lines.map(String::from).into())
}

#[test]
fn a_file_keeps_its_encoding_line_ends_and_numbers() {
    let ebcdic = |text: &str| {
        let page = Charset::Ebcdic(CodePage::US);
        page.to_codes(&page.from_text(text.as_bytes())).into_owned()
    };
    type Saver<'a> = &'a dyn Fn(&str) -> Vec<u8>;
    let forms: [(&str, Saver); 9] = [
        ("\n", &|text| text.into()),
        ("\r", &|text| text.into()),
        ("\r\n", &|text| format!("\u{FEFF}{text}\x1A").into()),
        ("\r\n", &|text| text.chars().map(|it| it as u8).collect()),
        ("\r\n", &|text| {
            format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()
        }),
        ("\n", &|text| text.encode_utf16().flat_map(u16::to_be_bytes).collect()),
        ("\n", &ebcdic),
        ("\u{85}", &ebcdic),
        ("", &ebcdic),
    ];
    for (index, (line_end, encode)) in forms.into_iter().enumerate() {
        let [before, after] = lines().map(|lines| {
            let records =
                (1..).zip(lines).map(|(number, line)| format!("{line:72}{number:06}00{line_end}"));
            encode(&records.collect::<String>())
        });
        assert_eq!(fixed(&before, Dialect::Tso), after, "form {index}");
        assert_eq!(fixed(&after, Dialect::Tso), after, "form {index}");
    }
}

#[test]
fn a_numbered_file_gets_a_numbered_opening_comment() {
    let record = |line: &str, number: u32| format!("{line:72}{number:08}\n");
    let before = record("say 1", 100) + &record("say 2", 200);
    let after = record("/* REXX */", 50) + &before;
    assert_eq!(fixed(before.as_bytes(), Dialect::Tso), after.as_bytes());
}
