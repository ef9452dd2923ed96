//! Source as users have it gives the result of a clean file.

use crate::common::Folder;
use rexx_language::CodePage;

const CLEAN: &str = "/* REXX */\n@cost¢ = 3\nif @cost¢ ¬= 4 & 1 /= 2 then say 'café' || '[1]'\ncall where\nexit\nwhere: say sigl\n";
const RESULT: &str = "café[1]\n4\n";

fn run(options: &str, source: impl AsRef<[u8]>) -> crate::common::Ran {
    let folder = Folder::with(&[]);
    folder.write("MEMBER", source);
    folder.compiler(&format!("run {options} MEMBER"))
}

fn ebcdic(text: &str, page: CodePage) -> Vec<u8> {
    let characters = page.characters();
    text.chars()
        .map(|wanted| characters.iter().position(|&known| known == wanted).unwrap() as u8)
        .collect()
}

fn numbered(line_end: &str) -> String {
    CLEAN
        .lines()
        .zip(1..)
        .map(|(line, number)| format!("{line:72}{:08}{line_end}", number * 100))
        .collect()
}

#[test]
fn unicode() {
    let marked = format!("\u{FEFF}{CLEAN}");
    assert_eq!(run("", CLEAN).success(), RESULT);
    assert_eq!(run("", &marked).success(), RESULT);
    assert_eq!(
        run("", marked.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>()).success(),
        RESULT
    );
}

#[test]
fn latin_1_is_converted_unless_its_bytes_are_asked_for() {
    assert_eq!(
        run("", CLEAN.chars().map(|character| character as u8).collect::<Vec<_>>()).success(),
        RESULT
    );
    assert_eq!(run("--encoding bytes", b"say c2x('\xE9')").success(), "E9\n");
}

#[test]
fn ebcdic_lines_and_records() {
    assert_eq!(
        run("", ebcdic(&CLEAN.replace('\n', "\u{85}"), CodePage::OPEN_SYSTEMS)).success(),
        RESULT
    );
    assert_eq!(run("", ebcdic(&numbered(""), CodePage::US)).success(), RESULT);
}

#[test]
fn a_download_with_sequence_numbers_and_dos_line_ends() {
    assert_eq!(run("", numbered("\r\n") + "\x1A").success(), RESULT);
}

#[test]
fn exclamation_marks_for_bars_need_the_code_page() {
    let source = "x = 'b'\nsay 'a!' !! x\n";
    run("", source).expect(1, &["MEMBER", "line 2", "\"!!\"", "--encoding 273"]);
    assert_eq!(run("--encoding 273", source).success(), "a!b\n");
    assert_eq!(run("--encoding utf-8", source).success(), "a! !! b\n");
}
