//! The targets that take the input as a source file.

use std::io;
use std::path::Path;

use rexx_check::report::{Format, Report};
use rexx_check::{Exec, Selection, listing};
use rexx_ir::{Linkage, Options};
use rexx_language::CodePage;
use rexx_syntax::Encoding;

use crate::Input;

pub fn decode(Input { charset, bytes, .. }: Input) {
    use Encoding::{Bytes, Ebcdic, Latin1, Utf8, Utf16, Windows1252};
    let page = CodePage::ALL[bytes.len() % CodePage::ALL.len()];
    let named = [Bytes, Utf8, Utf16, Latin1, Windows1252, Ebcdic(page)];
    for encoding in named.map(Some).into_iter().chain([None]) {
        if let Err(error) = rexx_syntax::decode_for(charset, bytes, encoding) {
            assert!(!error.to_string().is_empty());
        }
    }
}

/// Whatever the parser makes of it must suit the checker, the reports and the optimiser.
pub fn compile(Input { dialect, charset, bytes: text }: Input) {
    let program = rexx_syntax::parse_in(charset, text, dialect);
    let exec = Exec { text, program: &program, dialect, has_exec: &|_| false };
    let every_rule = Selection { saa: true, lint: true, ..Selection::default() };
    let findings = rexx_check::check(exec, Default::default(), &every_rule);
    listing::write(&mut io::sink(), exec, &findings).expect("a sink takes anything");
    for format in [Format::Text { colour: false }, Format::Sarif] {
        let mut report = Report::new(io::sink(), format, dialect);
        let first_few = &findings[..findings.len().min(3)];
        let added = report.add((Path::new("input"), text), None, first_few);
        added.and_then(|()| report.finish()).expect("a sink takes anything");
    }
    let exec =
        rexx_ir::Exec { name: "INPUT".into(), path: Vec::new(), source: text.into(), program };
    rexx_ir::compile(
        &[exec],
        &Options {
            dialect,
            optimise: true,
            linkage: Linkage::Executable,
            switches: Default::default(),
        },
        |_, _| {},
    );
}
