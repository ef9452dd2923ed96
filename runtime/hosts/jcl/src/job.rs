//! A job as it is after conversion: a flat list of steps, in which nothing refers to anything by name
//! but to the catalogue.

use std::cmp::Ordering;

use rexx_datasets::{Attributes, Status};

#[derive(Default)]
pub struct Job {
    pub name: String,
    pub steps: Vec<Step>,
    pub constructs: Vec<Construct>,
    /// COND: the job ends when the code of a step meets one of them.
    pub tests: Vec<CodeTest>,
    /// RESTART: the index of the first step to run.
    pub first_step: usize,
    /// TYPRUN=SCAN: no step runs.
    pub is_scan: bool,
    pub result: JobResult,
}

/// JOBRC.
#[derive(Default)]
pub enum JobResult {
    #[default]
    Highest,
    Last,
    Of(Steps),
}

/// The indexes of one step, or of all those of a procedure.
pub type Steps = std::ops::Range<usize>;

pub struct Step {
    /// With the names of the steps that call it, as in `STEP.PROCSTEP`.
    pub name: String,
    pub program: String,
    pub parm: Parm,
    /// COND: the step is bypassed when one of them is met.
    pub tests: Vec<CodeTest>,
    pub after_abend: AfterAbend,
    /// The IF constructs that it is in, each with whether that is in its THEN clause.
    pub guards: Vec<(usize, bool)>,
    /// With JOBLIB, unless it has STEPLIB.
    pub dds: Vec<Dd>,
}

pub enum Parm {
    Text(String),
    /// PARMDD.
    Dd(String),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum AfterAbend {
    Never,
    Even,
    Only,
}

pub type Comparison = fn(Ordering) -> bool;

/// It is met if `code` compares so with the code of one of the steps, or of any step.
pub struct CodeTest {
    pub code: u16,
    pub comparison: Comparison,
    pub steps: Option<Steps>,
}

/// An IF statement.
pub struct Construct {
    pub condition: Condition,
    /// How many steps come before it.
    pub position: usize,
}

pub enum Condition {
    Not(Box<Self>),
    /// The first term, and then each further one with whether OR joins it. They go from left to right.
    Chain(Box<Self>, Vec<(bool, Self)>),
    Constant(bool),
    Code(Option<Steps>, Comparison, u16),
    /// Any abend, or the one with this code.
    Abend(Option<Steps>, Option<String>),
    Ran(Steps),
}

#[derive(Clone)]
pub struct Dd {
    pub name: String,
    /// More than one in a concatenation.
    pub parts: Vec<Definition>,
}

/// One DD statement.
#[derive(Clone)]
pub struct Definition {
    pub data: Data,
    pub member: Option<String>,
    pub status: Status,
    pub normal: Option<Disposition>,
    pub abnormal: Option<Disposition>,
    pub attributes: Attributes,
    pub model: Option<Model>,
}

#[derive(Clone, PartialEq, Eq)]
pub enum Data {
    Named(String),
    Generation(String, i32),
    /// The base of a group, with GDGORDER=FIFO.
    OldestFirst(String),
    Temporary(String),
    InStream(Vec<Vec<u8>>),
    Sysout,
    InternalReader,
    /// With the words of PATHOPTS and PATHMODE.
    Path {
        path: String,
        options: Vec<String>,
    },
    Dummy,
    /// It needs this parameter, which has no meaning on Linux.
    Unsupported(String),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Disposition {
    Delete,
    /// Also CATLG and UNCATLG, since every data set is catalogued, as under SMS.
    Keep,
    Pass,
}

/// Where the attributes that a DD lacks come from.
#[derive(Clone)]
pub enum Model {
    Like(Data),
    /// As LIKE, but only those of the records, and the data set need not exist.
    Dcb(Data),
    /// The index of a step, and the name of its DD.
    Dd(usize, String),
}

impl Step {
    pub fn dd(&self, name: &str) -> Option<&Dd> {
        self.dds.iter().find(|dd| dd.name == name)
    }
}
