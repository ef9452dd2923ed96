//! The targets for jobs: JCL, the statements of the utilities, and downloads.

use std::path::Path;
use std::{fs, io};

use rexx_check::Finding;
use rexx_check::report::{Format, Report};
use rexx_datasets::{Allocations, Attributes, Catalogue, DataSet, Name, Part, Status};
use rexx_jcl::read::{Deck, JclFile, MemberRequest, without_comments};
use rexx_jcl::{Completion, Scheduler};
use rexx_syntax::ast::Span;
use rexx_utilities::import::{Download, Hints};
use rexx_utilities::{Context, Terminal, Utility};

use crate::{Input, enter_new_folder};

/// What follows a form feed is the text of every procedure and INCLUDE group.
pub fn read(Input { dialect, bytes, .. }: Input) {
    let mut texts = bytes
        .splitn(2, |&byte| byte == 0x0C)
        .map(|it| JclFile { path: "input".into(), text: it.to_vec() });
    let (Some(job), member) = (texts.next(), texts.next()) else { return };
    assert!(without_comments(bytes).len() <= bytes.len());
    let deck = Deck::read(job, &|_: &MemberRequest| {
        member.clone().ok_or_else(|| "is not found".to_owned())
    });
    assert_eq!(deck.error_lines().is_empty(), !deck.has_errors());
    let mut report = Report::new(io::sink(), Format::Text { colour: false }, dialect);
    for it in deck.diagnostics.iter().take(2).cloned() {
        let span = Span { start: it.location.start, end: it.location.end };
        let findings = [Finding::in_job(span, it.message, it.hint, it.is_error)];
        let text = &deck.files[it.location.file].text;
        report.add((Path::new("input"), text), None, &findings).expect("a sink takes anything");
    }
    for job in deck.jobs.iter().filter(|_| !deck.has_errors()) {
        let mut scheduler = Scheduler::new(job);
        for &byte in bytes.iter().rev().cycle().take(job.steps.len()) {
            scheduler.record(match byte % 4 {
                _ if !scheduler.runs_next() => Completion::Bypassed,
                0 => Completion::Abend("S0C4".to_owned()),
                _ => Completion::Code((byte % 16).into()),
            });
        }
        assert_ne!(scheduler.result(), Completion::Bypassed);
    }
}

struct NoTerminal;

impl Terminal for NoTerminal {
    fn read(&mut self) -> Option<Vec<u8>> {
        None
    }

    fn write(&mut self, _: &[u8]) {}

    fn warn(&mut self, _: &str) {}
}

/// Form feeds divide SYSIN, SYMNAMES and the records. The other utilities only read the statements.
pub fn run_utility(Input { charset, bytes, .. }: Input) {
    let parts = Vec::from_iter(bytes.splitn(3, |&byte| byte == 0x0C));
    let cards = Vec::from_iter(parts[0].split(|&byte| byte == b'\n').map(<[u8]>::to_vec));
    let utility = |name| Utility::find(name).expect("it is in the table");
    for name in ["IDCAMS", "IEBCOPY", "IEBGENER", "IEBUPDTE"] {
        let _ = utility(name).check(&cards, &[]);
    }
    let _folder = enter_new_folder();
    let mut files = Allocations::new(Catalogue::from_environment());
    let records = parts
        .get(2)
        .copied()
        .unwrap_or(b"PEARS  0002\x12\x3C\nAPPLES 001J\x00\x1D\nPEARS  9999\x99\x9C\n");
    for (dd, contents) in [
        ("SYSIN", parts[0]),
        ("SYMNAMES", parts.get(1).copied().unwrap_or_default()),
        ("SORTIN", records),
        ("SORTIN01", records),
        ("SORTIN02", records),
    ] {
        let mut attributes = Attributes::default();
        let recfm = ["", "FB", "VB"][if dd.starts_with("SORTIN") { bytes.len() % 3 } else { 0 }];
        let _ = attributes.set("RECFM", recfm) && attributes.set("LRECL", "80");
        fs::write(dd, contents).expect("the folder is writable");
        files.bind(
            dd.to_owned(),
            vec![Part::Data(DataSet::at(dd.into()), None)],
            Status::Shared,
            attributes,
        );
    }
    for dd in ["SORTOUT", "A", "B"] {
        files.bind(dd.to_owned(), vec![Part::Terminal], Status::Shared, Attributes::default());
    }
    let rc = utility("SORT").run(&mut Context::new(&mut files, charset, &mut NoTerminal), b"");
    assert!(matches!(rc, 0 | 4 | 16));
    files.finish();
}

/// What is stored must lie under the one name that it is given.
pub fn import(Input { bytes, .. }: Input) {
    for recfm in ["", "VBS"] {
        let mut hints = Hints::default();
        let _ = hints.attributes.set("RECFM", recfm);
        let Ok(download) = Download::read(bytes, &hints) else { continue };
        let folder = enter_new_folder();
        let name = Name { data_set: "A".to_owned(), member: None };
        let is_stored = download.store(&mut Catalogue::from_environment(), &name, false).is_ok();
        let names = Vec::from_iter(
            fs::read_dir(&folder).expect("it is ours").flatten().map(|it| it.file_name()),
        );
        assert!(
            names.iter().all(|name| is_stored && (name == "A" || name == ".A.attributes")),
            "{names:?}"
        );
    }
}
