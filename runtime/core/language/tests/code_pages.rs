//! Each line of `icu-pages.txt` has a page's number, and what `uconv -f ibm-NUMBER` of ICU 72 makes
//! of the bytes 40 to FE.

use rexx_language::CodePage;

#[test]
fn every_page_agrees_with_icu() {
    let line = |page: CodePage| {
        format!("{} {}", page.number(), String::from_iter(&page.characters()[0x40..0xFF]))
    };
    assert_eq!(Vec::from_iter(include_str!("icu-pages.txt").lines()), CodePage::ALL.map(line));
}
