//! Source as users have it.

use rexx_language::CodePage;
use rexx_syntax::{DecodeError, Encoding, decode};

const CLEAN: &str = "/* REXX */\nif a ¬= b then say 'café' || '[1]'\n\nexit\n";

fn text(bytes: impl AsRef<[u8]>, encoding: Option<&str>) -> String {
    let source = decode(bytes.as_ref(), encoding.map(|name| name.parse().unwrap())).unwrap();
    String::from_utf8(source.text).unwrap()
}

fn ebcdic(text: &str, number: u16) -> Vec<u8> {
    let characters =
        CodePage::ALL.iter().find(|page| page.number() == number).unwrap().characters();
    text.chars()
        .map(|wanted| characters.iter().position(|&known| known == wanted).unwrap() as u8)
        .collect()
}

fn each_line(layout: impl Fn(&str, u32) -> String) -> String {
    CLEAN.lines().zip(1..).map(|(line, number)| layout(line, number * 10)).collect()
}

#[test]
fn unicode_with_or_without_a_mark() {
    for form in [CLEAN.to_owned(), format!("\u{FEFF}{CLEAN}")] {
        assert_eq!(text(&form, None), CLEAN);
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            assert_eq!(text(form.encode_utf16().flat_map(order).collect::<Vec<_>>(), None), CLEAN);
        }
    }
    let cut = decode(b"\xFF\xFEa\0\n\0b", None);
    assert_eq!(cut, Err(DecodeError::Malformed { encoding: Encoding::Utf16, line: 2 }));
}

#[test]
fn only_latin_1_text_is_converted() {
    assert_eq!(
        text(CLEAN.chars().map(|character| character as u8).collect::<Vec<_>>(), None),
        CLEAN
    );
    for kept in [&b"say '\x81\xC4\xC4'"[..], b"say '\xC3\xA9\xC3\xA9' /* \xE9 */"] {
        assert_eq!(decode(kept, None).unwrap().text, kept);
    }
    assert_eq!(decode(b"say '\xE9'", Some(Encoding::Bytes)).unwrap().text, b"say '\xE9'");
    assert_eq!(text(b"say '\x80\x9F\xE9'", Some("cp1252")), "say '€Ÿé'");
}

#[test]
fn ebcdic_lines_and_records() {
    let forms = [
        CLEAN.to_owned(),
        CLEAN.replace('\n', "\u{85}"),
        CLEAN.replace('\n', "\r\n"),
        each_line(|line, _| format!("{line:80}")),
        each_line(|line, number| format!("{line:72}{number:08}")),
    ];
    for form in &forms {
        assert_eq!(text(ebcdic(form, 37), None), CLEAN);
        assert_eq!(text(ebcdic(form, 1047), None), CLEAN);
        for page in CodePage::ALL.map(CodePage::number) {
            assert_eq!(text(ebcdic(form, page), Some(&page.to_string())), CLEAN, "page {page}");
        }
    }
    assert_eq!(text(b"\xA2\x81\xA8\x40\xF1", None), "say 1");
}

#[test]
fn line_ends_and_end_marks() {
    for form in [
        CLEAN.replace('\n', "\r\n"),
        CLEAN.replace('\n', "\r"),
        format!("{CLEAN}\x1A\r\n"),
        format!("{CLEAN}\0\0\0\0"),
    ] {
        assert_eq!(text(form, None), CLEAN);
    }
    assert_eq!(text("#!/usr/bin/rexx\nnop", None), "\nnop");
    assert_eq!(text("", None), "");
}

#[test]
fn sequence_numbers_go_but_data_stays() {
    assert_eq!(text(each_line(|line, number| format!("{line:72}{number:08}\n")), None), CLEAN);
    assert_eq!(text(each_line(|line, number| format!("{number:08}{line}\n")), None), CLEAN);
    let wide = format!("x = {}\n", "1".repeat(76));
    for kept in [wide.clone(), format!("{wide}say x\nexit\n")] {
        assert_eq!(text(&kept, None), kept);
    }
}

#[test]
fn exclamation_marks_that_join_terms_are_ambiguous() {
    for joined in ["say a !! b", "say 'a'!!b", "say a!!b", "say a!!'b'", "say 'a'!!left(b, 1)"] {
        let refusal = decode(format!("nop\n{joined}").as_bytes(), None);
        assert_eq!(refusal, Err(DecodeError::ExclamationOperator { line: 2 }), "{joined}");
    }
    for innocent in [
        "say 'a !! b' /* !! c */",
        "!! = 1; say a !! b",
        "say Hello!!",
        "exit\nNo!! Never",
        "say a !! b || c",
    ] {
        assert_eq!(text(innocent, None), innocent);
    }
}

#[test]
fn a_national_page_gives_code_its_operators_and_strings_their_letters() {
    let (german, meant) =
        ("if §a Ö= 1 ! b then say 'Öl!' !! x\n", "if @a \\= 1 | b then say 'Öl!' || x\n");
    assert_eq!(text(ebcdic(german, 273), Some("IBM-273")), meant);
    assert_eq!(text(german, Some("cp273")), meant);
}

#[test]
fn binary_files_are_refused_but_a_control_code_is_not() {
    let every_byte: Vec<u8> = (0..=255).cycle().take(4096).collect();
    for binary in [&b"\x7FELF\x02\x01\x01\0\0\0\0\0\0\0\0\0\x03\0>\0"[..], &[0; 64], &every_byte] {
        assert_eq!(decode(binary, None), Err(DecodeError::Binary));
    }
    assert_eq!(text("say '\0\x01'", None), "say '\0\x01'");
}

#[test]
fn names_of_encodings() {
    for name in ["37", "037", "IBM-037", "cp037", "EBCDIC", "ebcdic-cp-037"] {
        assert_eq!(name.parse(), Ok(Encoding::Ebcdic(CodePage::US)), "{name}");
    }
    assert_eq!("ISO-8859-1".parse(), Ok(Encoding::Latin1));
    assert!("cp999".parse::<Encoding>().is_err());
}
