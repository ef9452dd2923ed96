//! One program, and what it must do.

use std::fs;
use std::path::{Path, PathBuf};

use libtest_mimic::Failed;

use crate::process::Observed;

#[derive(Clone)]
pub struct Case {
    pub source: PathBuf,
    /// Compiler options, from a first line such as `/* options: --dialect ansi */`.
    pub options: Vec<String>,
    pub has_labels: bool,
    /// Holds `NAME.out` and its companions.
    expected: PathBuf,
}

impl Case {
    pub fn new(source: PathBuf, expected: &Path) -> Self {
        let bytes = fs::read(&source).expect("a readable program");
        let text = String::from_utf8_lossy(&bytes);
        let options = text.strip_prefix("/* options:").and_then(|rest| rest.split_once("*/"));
        let options = options.map_or("", |(options, _)| options);
        Self {
            source,
            options: options.split_whitespace().map(String::from).collect(),
            has_labels: text.lines().any(starts_with_label),
            expected: expected.to_owned(),
        }
    }

    pub fn name(&self) -> String {
        self.source.file_stem().unwrap_or_default().to_string_lossy().into_owned()
    }

    pub fn folder(&self) -> &Path {
        self.source.parent().expect("a program is in a folder")
    }

    pub fn companion(&self, extension: &str) -> Option<Vec<u8>> {
        fs::read(self.expected.join(format!("{}.{extension}", self.name()))).ok()
    }

    pub fn check(&self, outcome: &Observed) -> Result<(), Failed> {
        let stdout = self.companion("out").ok_or("the program has no .out file")?;
        let stderr = self.companion("err").unwrap_or_default();
        let status = match self.companion("status") {
            Some(text) => String::from_utf8(text)?.trim().parse()?,
            None => 0,
        };
        let mut faults = differences("output", &stdout, &outcome.stdout);
        faults.extend(differences("error", &stderr, &self.without_folder(&outcome.stderr)));
        if outcome.status.code() != Some(status) {
            faults.push(format!("expected status {status}, found {}", outcome.status));
        }
        if faults.is_empty() { Ok(()) } else { Err(faults.join("\n").into()) }
    }

    /// Messages may give the program's full path, which depends on where the checkout is.
    fn without_folder(&self, message: &[u8]) -> Vec<u8> {
        let folder = self.folder().canonicalize().expect("the program's folder exists");
        String::from_utf8_lossy(message).replace(&format!("{}/", folder.display()), "").into()
    }
}

fn starts_with_label(line: &str) -> bool {
    let in_symbol = |c: char| c.is_alphanumeric() || "._!?@#$".contains(c);
    line.trim_start().split_once(':').is_some_and(|(name, _)| name.chars().all(in_symbol))
}

/// Describes the first few lines at which two texts differ.
fn differences(stream: &str, expected: &[u8], found: &[u8]) -> Vec<String> {
    const SHOWN: usize = 10;
    let lines = |text| <[u8]>::split_inclusive(text, |&byte| byte == b'\n').collect::<Vec<_>>();
    let (expected, found) = (lines(expected), lines(found));
    let show = |lines: &[&[u8]], index: usize| match lines.get(index) {
        Some(line) => format!("{:?}", String::from_utf8_lossy(line)),
        None => "nothing".to_owned(),
    };
    (0..expected.len().max(found.len()))
        .filter(|&index| expected.get(index) != found.get(index))
        .take(SHOWN)
        .map(|index| {
            let (expected, found) = (show(&expected, index), show(&found, index));
            format!("standard {stream}, line {}: expected {expected}, found {found}", index + 1)
        })
        .collect()
}
