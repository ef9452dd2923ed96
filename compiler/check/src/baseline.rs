//! Baselines: a multiset of known findings, keyed so that they survive the moving of lines.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::Finding;
use crate::lines::Lines;

const FORMAT: &str = "rexx-baseline";
const VERSION: u32 = 1;

/// How much of a line a key holds.
const LONGEST_KEY: usize = 200;

#[derive(Clone, Default)]
pub struct Baseline {
    /// How many findings each file has of each code and key.
    counts: BTreeMap<(String, String, String), usize>,
}

#[derive(Deserialize)]
struct Heading {
    format: String,
    version: u32,
}

#[derive(Deserialize)]
struct Stored {
    findings: Vec<Entry>,
}

#[derive(Serialize, Deserialize)]
struct Entry {
    file: String,
    code: String,
    key: String,
    count: usize,
}

impl Baseline {
    /// An empty file records nothing.
    pub fn parse(text: &[u8]) -> Result<Self, String> {
        let (text, mut baseline) =
            (text.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(text), Self::default());
        if text.trim_ascii().is_empty() {
            return Ok(baseline);
        }
        let invalid = |error| format!("this is not a baseline: {error}");
        match serde_json::from_slice(text).map_err(invalid)? {
            Heading { format, .. } if format != FORMAT => {
                return Err("this is not a baseline".to_owned());
            }
            Heading { version: VERSION, .. } => {}
            Heading { version, .. } => {
                return Err(format!(
                    "this baseline has version {version}, and only {VERSION} is known"
                ));
            }
        }
        let stored: Stored = serde_json::from_slice(text).map_err(invalid)?;
        for Entry { file, code, key, count } in stored.findings {
            let known = baseline.counts.entry((file, code, key)).or_default();
            *known = known.saturating_add(count);
        }
        Ok(baseline)
    }

    /// Whether a file is empty or a baseline, even one that a merge has left with conflicts.
    pub fn may_replace(text: &[u8]) -> bool {
        text.trim_ascii().is_empty()
            || memchr::memmem::find(text, format!("\"{FORMAT}\"").as_bytes()).is_some()
    }

    /// JSON with an entry on each line, in order, so that it merges well.
    pub fn to_text(&self) -> String {
        let line = |(identity, &count): (&(String, String, String), &usize)| {
            let (file, code, key) = identity.clone();
            serde_json::to_string(&Entry { file, code, key, count }).expect("its fields are plain")
        };
        let lines: Vec<String> = self.counts.iter().map(line).collect();
        let findings = lines.join(",\n");
        format!("{{\"format\":\"{FORMAT}\",\"version\":{VERSION},\"findings\":[\n{findings}\n]}}\n")
    }

    pub fn record(&mut self, file: &str, text: &[u8], findings: &[Finding]) {
        let lines = Lines::new(text);
        for finding in findings {
            *self.counts.entry(identity(file, &lines, finding)).or_default() += 1;
        }
    }

    /// Takes out the findings that are recorded. Of more alike than were recorded, the last stay.
    pub fn subtract(&mut self, file: &str, text: &[u8], findings: &mut Vec<Finding>) {
        let lines = Lines::new(text);
        findings.retain(|finding| match self.counts.get_mut(&identity(file, &lines, finding)) {
            Some(count @ 1..) => {
                *count -= 1;
                false
            }
            _ => true,
        });
    }
}

fn identity(file: &str, lines: &Lines, finding: &Finding) -> (String, String, String) {
    (file.to_owned(), finding.code.to_string(), key(lines, finding))
}

/// The name that a finding is about or else its line, without comments, blanks or letter case.
pub(crate) fn key(lines: &Lines, finding: &Finding) -> String {
    if let Some(subject) = &finding.subject {
        return subject.clone();
    }
    let mut rest = &lines.text[lines.line_around(finding.span.start as usize)];
    let mut key = String::new();
    while !rest.is_empty() && key.len() < LONGEST_KEY {
        let (code, comment) = rest.split_once("/*").unwrap_or((rest, ""));
        let characters =
            code.chars().filter(|it| !it.is_whitespace()).take(LONGEST_KEY - key.len());
        key.extend(characters.map(|it| it.to_ascii_uppercase()));
        rest = comment.split_once("*/").unwrap_or_default().1;
    }
    key
}
