//! Checks text without a file.

// Each test file uses only some of this.
#![allow(dead_code)]

use std::path::Path;

use rexx_check::fix::Original;
use rexx_check::report::{Format, Report};
use rexx_check::{Exec, Finding, Group, Selection};
use rexx_language::{Charset, Dialect};
use rexx_syntax::Encoding;

pub fn with_exec<T>(text: &[u8], dialect: Dialect, then: impl FnOnce(Exec) -> T) -> T {
    let program = rexx_syntax::parse(text, dialect);
    then(Exec { text, program: &program, dialect, has_exec: &|_| false })
}

/// With the rules of `groups` too.
pub fn findings(text: &[u8], dialect: Dialect, groups: &[Group]) -> Vec<Finding> {
    let selection = Selection {
        saa: groups.contains(&Group::Saa),
        lint: groups.contains(&Group::Lints),
        no_source: String::from_utf8_lossy(text).contains("--no-source"),
        ..Selection::default()
    };
    with_exec(text, dialect, |exec| rexx_check::check(exec, Default::default(), &selection))
}

pub fn codes(text: &str, dialect: Dialect, groups: &[Group]) -> Vec<String> {
    findings(text.as_bytes(), dialect, groups).iter().map(|found| found.code.to_string()).collect()
}

/// The file after `--saa --fix`.
pub fn fixed(bytes: &[u8], dialect: Dialect) -> Vec<u8> {
    let text = rexx_syntax::decode(bytes, None).unwrap().text;
    let found = findings(&text, dialect, &[Group::Saa]);
    let fixes: Vec<_> = found.iter().filter_map(|finding| finding.fix.as_ref()).collect();
    let original = Original::new(bytes.to_vec(), None, Charset::Native).unwrap();
    original.mend(&text, dialect, &fixes).file.bytes().to_vec()
}

pub fn report(path: &str, text: &[u8], findings: &[Finding], format: Format) -> String {
    let mut out = Vec::new();
    let original = Original::new(text.to_vec(), Some(Encoding::Utf8), Charset::Native);
    let mut report = Report::new(&mut out, format, Dialect::Tso);
    report.add((Path::new(path), text), original.as_ref(), findings).unwrap();
    report.finish().unwrap();
    String::from_utf8(out).unwrap()
}

pub fn listing(text: &[u8], dialect: Dialect) -> String {
    let (mut out, findings) = (Vec::new(), findings(text, dialect, &[]));
    with_exec(text, dialect, |exec| rexx_check::listing::write(&mut out, exec, &findings)).unwrap();
    String::from_utf8(out).unwrap()
}
