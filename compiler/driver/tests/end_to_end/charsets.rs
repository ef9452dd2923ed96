//! Code pages, and double-byte characters in source. The rest is in tests/language/charsets.

use crate::common::{Folder, Ran};

/// Writes `<` and `>` as the shifts.
fn run(options: &str, source: &str) -> Ran {
    let folder = Folder::with(&[("t.rexx", &source.replace('<', "\x0E").replace('>', "\x0F"))]);
    folder.compiler(&format!("run {options}"))
}

#[test]
fn each_page_has_its_own_codes() {
    for (page, codes) in
        [("037", "BA5A7C63"), ("273", "634FB54A"), ("500", "4A4F7C63"), ("1047", "AD5A7C63")]
    {
        let ran = run(&format!("--codepage {page} t.rexx !@Ä"), "say c2x('['arg(1))");
        assert_eq!(ran.success(), format!("{codes}\n"), "{page}");
    }
    assert_eq!(run("--codepage 1140 t.rexx", "say '9F'x c2x('€')").success(), "€ 9F\n");
}

#[test]
fn messages_are_converted() {
    run("--charset ebcdic t.rexx", "n = 'é'\nsay 'ü' n + 1").expect(215, &["say 'ü' n", "\"é\""]);
}

#[test]
fn etmode_hides_double_bytes_from_the_scanner() {
    let source = "/* REXX */ options 'ETMODE'
        mi<ab> = 1; mi<AB> = 2; s<a.>.<cd> = 3; <cd> = 'k'  /* <*/> */
        call <go>
        say mi<ab> mi<AB> (value('s<a.>.') == 'S<a.>.') symbol('Mi<ab>')
        drop <cd>
        say s<a.>.<cd> value('s<a.>.<cd>') c2x(x<a;>) length('<''a\">')
        interpret 'say mi<ab> + 10'
        exit
        <go>: say 'called' symbol('<>')
        return";
    let expected = "called BAD\n1 2 1 VAR\n3 3 E70E815E0F 6\n11\n";
    for level in ["-O0", "-O1"] {
        assert_eq!(run(&format!("--charset ebcdic {level} t.rexx"), source).success(), expected);
    }
    let names =
        "options etmode; m<ab> = 1; say symbol('M<ab>') symbol('M<AB>') datatype('<ab>', 'S')";
    assert_eq!(run("t.rexx", names).success(), "VAR LIT 1\n");
    assert_eq!(run("t.rexx", "say symbol('<ab>') datatype('<ab>', 'S')").success(), "BAD 0\n");
}

#[test]
fn malformed_double_bytes_are_errors() {
    for term in ["<abc>", "<ab><cd>", "<>", "<ab<cd>ef>", "<ab", "<ab  cd>", "'ab<cd'", "'<abc>'"] {
        let ran = run("--charset ebcdic t.rexx", &format!("options 'ETMODE'\nsay {term}\n"));
        ran.expect(1, &["Error 22:"]);
    }
    run("t.rexx", "say <ab>").expect(1, &["Error 13:"]);
    run("t.rexx", "options 'ETMODE'\n/* < */ say 1").expect(1, &["Error 6:"]);
    run("t.rexx", "nop; options 'ETMODE'").expect(1, &["Error 33:", "first instruction"]);
}

#[test]
fn ebcdic_literals_are_reported_only_in_a_native_build() {
    let folder = Folder::with(&[("t.rexx", "say 'C1'x")]);
    assert!(folder.compiler("check t.rexx").success().contains("W011"));
    assert_eq!(folder.compiler("check --charset ebcdic t.rexx").success(), "");
}
