//! Findings by the file that they are in, so that a file which several execs include has each once.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use rexx_check::{Finding, Inclusions};

use crate::project::resolved;

pub struct File<T> {
    pub path: PathBuf,
    /// Decoded.
    pub text: Vec<u8>,
    pub findings: Vec<Finding>,
    pub is_included: bool,
    /// What was given with the first exec that it is part of.
    pub origin: T,
}

/// How a file counts that is both included and named.
#[derive(PartialEq)]
pub enum Fragments {
    OnlyInIncluder,
    AlsoAlone,
}

pub struct Results<T> {
    /// Each with its resolved path.
    parts: Vec<(PathBuf, File<T>)>,
}

impl<T> Default for Results<T> {
    fn default() -> Self {
        Self { parts: Vec::new() }
    }
}

impl<T: Clone> Results<T> {
    /// `findings` are at their places in the `whole` text of an exec.
    pub fn add(
        &mut self,
        (path, whole): (&Path, &[u8]),
        inclusions: &Inclusions,
        findings: Vec<Finding>,
        origin: T,
    ) {
        for (index, findings) in inclusions.split(findings).into_iter().enumerate() {
            let (path, text) =
                inclusions.files.get(index).map_or((path, whole), |(path, text)| (path, text));
            if index > 0 || !findings.is_empty() {
                let text = if findings.is_empty() { Vec::new() } else { text.to_vec() };
                let file = File {
                    path: path.to_owned(),
                    text,
                    findings,
                    is_included: index > 0,
                    origin: origin.clone(),
                };
                self.parts.push((resolved(path), file));
            }
        }
    }

    /// The files that have findings, in the order in which they were first met.
    pub fn into_files(self, fragments: Fragments) -> Vec<File<T>> {
        let included = self.parts.iter().filter(|(_, file)| file.is_included);
        let included: std::collections::HashSet<PathBuf> =
            included.map(|(path, _)| path.clone()).collect();
        let (mut files, mut places) = (Vec::<File<T>>::new(), HashMap::new());
        for (path, file) in self.parts {
            let is_superseded = fragments == Fragments::OnlyInIncluder
                && !file.is_included
                && included.contains(&path);
            if is_superseded || file.findings.is_empty() {
                continue;
            }
            match *places.entry(path).or_insert(files.len()) {
                place if place == files.len() => files.push(file),
                place => files[place].merge(file),
            }
        }
        files
    }
}

impl<T> File<T> {
    fn merge(&mut self, other: Self) {
        // Read with other settings, its places may be others too.
        if other.text != self.text {
            return;
        }
        let identity = |it: &Finding| (it.span, it.code.to_string(), it.message.clone());
        let known: HashMap<_, usize> = self.findings.iter().map(identity).zip(0..).collect();
        for finding in other.findings {
            match known.get(&identity(&finding)) {
                // A fix must keep the meaning of every exec that includes the file.
                Some(&index) => drop(
                    self.findings[index].fix.take_if(|fix| Some(&*fix) != finding.fix.as_ref()),
                ),
                None => self.findings.push(finding),
            }
        }
        self.findings.sort_by_key(|finding| finding.span.start);
    }
}
