//! What an executable carries of a job. It travels as the source of an exec that has no clauses.
//!
//! The compiler and the runtime that it carries are built together, so the encoding has no version.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

#[derive(Default, Serialize, Deserialize)]
pub struct Bundle {
    /// For a job without a JOB statement.
    pub name: String,
    pub text: Vec<u8>,
    /// Procedures and INCLUDE groups, by the number of the job and their name.
    pub members: BTreeMap<(usize, String), Vec<u8>>,
    /// Each exec that is compiled in, and those that it calls.
    pub calls: BTreeMap<String, Vec<String>>,
    /// By the numbers of the job and the step.
    pub steps: BTreeMap<(usize, usize), StepExecs>,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct StepExecs {
    /// Whether an exec that the step names is compiled in, so that its libraries need not exist.
    pub is_compiled: bool,
    /// The names that mean another exec in this step than the one that is compiled in.
    pub shadowed: Vec<String>,
}

impl Bundle {
    /// No file gives an exec a name with a slash.
    pub const EXEC: &[u8] = b"/JOB";

    pub fn encode(&self) -> Vec<u8> {
        postcard::to_allocvec(self).expect("every field has a known length")
    }

    pub fn decode(bytes: &[u8]) -> Option<Self> {
        postcard::from_bytes(bytes).ok()
    }

    /// Adds the execs that call any of `names`, directly or not. Their calls are bound already.
    pub(crate) fn with_callers(&self, mut names: Vec<String>) -> Vec<String> {
        loop {
            let calls_one = |callees: &[String]| callees.iter().any(|it| names.contains(it));
            match self
                .calls
                .iter()
                .find(|(name, callees)| !names.contains(name) && calls_one(callees))
            {
                Some((caller, _)) => names.push(caller.clone()),
                None => return names,
            }
        }
    }
}
