//! `check --host`: what a set of execs needs that the hosts lack.

mod jobs;
mod needs;

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

use serde_json::json;

use crate::unit::Unit;
use crate::{Exec, Set, shown};
pub use jobs::JobNeed;
use needs::{Kind, Need, Needs, SERVICES};

#[derive(Default)]
pub struct Survey {
    execs: Vec<(PathBuf, Needs)>,
    has_jobs: bool,
}

struct Summary<'a> {
    /// The most needed first, each with the execs that need it.
    lacking: Vec<((Kind, &'a str), Vec<&'a Path>)>,
    covered: usize,
    /// How many of those that are covered have commands that could not be judged.
    uncertain: usize,
    /// For each of ISPF's environments, the calls that need no screen: those that work, and all.
    calls: [[usize; 2]; SERVICES.len()],
}

impl Survey {
    pub fn add(&mut self, path: &Path, exec: Exec) {
        let mut needs = Needs::of(&Unit::new(exec, None));
        let is_met = |need: &mut Need| need.exec.as_deref().is_some_and(exec.has_exec);
        needs.list.retain_mut(|need| !is_met(need));
        needs.calls.iter_mut().for_each(|call| drop(call.need.take_if(is_met)));
        self.execs.push((path.to_owned(), needs));
    }

    pub fn remove(&mut self, is_unwanted: impl Fn(&Path) -> bool) {
        self.execs.retain(|(path, _)| !is_unwanted(path));
    }

    /// Any exec of the set meets a need for its name.
    fn summary(&self) -> Summary<'_> {
        let stems = self.execs.iter().filter_map(|(path, _)| path.file_stem());
        let names: Set<_> = stems.map(|stem| stem.as_bytes().to_ascii_uppercase()).collect();
        let (mut lacking, mut covered, mut uncertain) = (BTreeMap::<_, Vec<_>>::new(), 0, 0);
        let mut calls = [[0; 2]; SERVICES.len()];
        let is_met = |need: &Need| {
            need.exec.as_ref().is_some_and(|it| names.contains(&it.to_ascii_uppercase()))
        };
        for (path, needs) in &self.execs {
            for call in &needs.calls {
                let [working, all] = &mut calls[call.environment];
                (*working, *all) = (*working + usize::from(call.need.iter().all(is_met)), *all + 1);
            }
            let mut unmet = needs.list.iter().filter(|need| !is_met(need)).peekable();
            if unmet.peek().is_none() {
                covered += 1;
                uncertain += usize::from(needs.computes);
            }
            unmet.for_each(|need| {
                lacking.entry((need.kind, &need.name[..])).or_default().push(&**path)
            });
        }
        let mut lacking: Vec<_> = lacking.into_iter().collect();
        lacking.sort_by_key(|(_, execs)| std::cmp::Reverse(execs.len()));
        Summary { lacking, covered, uncertain, calls }
    }

    /// The number of things that are lacking for certain.
    pub fn lacking(&self) -> usize {
        self.summary().lacking.iter().filter(|((kind, _), _)| *kind != Kind::Uncertain).count()
    }

    pub fn write_text(&self, mut out: impl Write) -> io::Result<()> {
        let Summary { lacking, covered, uncertain, calls } = self.summary();
        if !lacking.is_empty() {
            writeln!(out, "Execs  Lacking")?;
        }
        for ((kind, name), execs) in &lacking {
            writeln!(
                out,
                "{:5}  {:9} {name}  (first in {})",
                execs.len(),
                kind.name(),
                execs[0].display()
            )?;
        }
        for (name, [working, all]) in SERVICES.iter().zip(calls).filter(|(_, [_, all])| *all > 0) {
            writeln!(out, "{} calls that need no screen: {working} of {all} work", shown(name))?;
        }
        let jobs = if self.has_jobs { " and jobs" } else { "" };
        writeln!(out, "Fully covered: {covered} of {} execs{jobs}", self.execs.len())?;
        if uncertain > 0 {
            writeln!(
                out,
                "Of those, with computed commands that could not be judged: {uncertain}"
            )?;
        }
        out.flush()
    }

    pub fn write_json(&self, mut out: impl Write) -> io::Result<()> {
        let Summary { lacking, covered, uncertain, calls } = self.summary();
        let record = |((kind, name), execs): &((Kind, &str), Vec<&Path>)| {
            let files: Vec<_> = execs.iter().map(|path| path.to_string_lossy()).collect();
            json!({ "kind": kind.name(), "name": name, "files": files })
        };
        let lacking: Vec<_> = lacking.iter().map(record).collect();
        let counts = |(name, [working, all]): (&[u8], [usize; 2])| json!({ "environment": shown(name), "working": working, "all": all });
        let calls: Vec<_> = SERVICES.into_iter().zip(calls).map(counts).collect();
        let all = json!({ "execs": self.execs.len(), "covered": covered, "uncertain": uncertain, "calls": calls, "lacking": lacking });
        writeln!(out, "{all:#}").and_then(|()| out.flush())
    }
}
