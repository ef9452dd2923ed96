//! The needs of a job, which count beside those of the execs.

use std::path::Path;

use super::Survey;
use super::needs::{Kind, Need, Needs};

pub enum JobNeed {
    Program(String),
    /// A command of TSO/E, or an exec.
    Command(String),
    /// With the statement, the utility or the command that has it.
    Operand(String),
}

impl Survey {
    pub fn add_job(&mut self, path: &Path, needs: Vec<JobNeed>) {
        let mut list = Vec::from_iter(needs.into_iter().map(|need| match need {
            JobNeed::Program(name) => Need { kind: Kind::Program, name, exec: None },
            JobNeed::Command(name) => {
                Need { kind: Kind::Command, name: format!("TSO {name}"), exec: None }
            }
            JobNeed::Operand(name) => Need { kind: Kind::Operand, name, exec: None },
        }));
        list.sort();
        list.dedup();
        self.execs.push((path.to_owned(), Needs { list, ..Needs::default() }));
        self.has_jobs = true;
    }
}
