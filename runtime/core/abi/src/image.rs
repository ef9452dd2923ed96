//! What the runtime needs to know about a compiled program, apart from its code.
//!
//! The compiler and the runtime that it carries are built together, so the encoding has no version.

use serde::{Deserialize, Serialize};

use crate::{FrameLayout, Slot};

#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Image<'a> {
    /// An index into `Dialect::ALL`.
    pub dialect: u8,
    /// As `Charset::number` gives it.
    pub charset: u16,
    /// By slot.
    #[serde(borrow)]
    pub names: Vec<&'a [u8]>,
    #[serde(borrow)]
    pub constants: Vec<&'a [u8]>,
    /// The main program first.
    #[serde(borrow)]
    pub execs: Vec<ExecImage<'a>>,
    /// In a suite, how many of the first execs are its commands. Otherwise 0.
    pub commands: usize,
    pub functions: Vec<FunctionImage>,
    pub inline_caches: usize,
    /// The size of the largest stack frame, in bytes. A function polls only after it has made its frame.
    pub largest_frame: u64,
    /// What `--encoding` gave, which also holds for the execs that are found at run time.
    pub encoding: Option<&'a str>,
    /// Each word of the command line is an argument of its own.
    pub separate_arguments: bool,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct ExecImage<'a> {
    pub name: &'a [u8],
    /// Only the file's name, if the program may be moved.
    pub path: &'a [u8],
    pub source: &'a [u8],
    pub start: EntryPoint,
    /// The labels that may be looked up by name.
    #[serde(borrow)]
    pub labels: Vec<LabelImage<'a>>,
    /// Where compiled code can take over again when tracing has stopped, sorted by clause.
    pub resumptions: Vec<(u32, EntryPoint)>,
    /// By clause.
    pub sites: Vec<Site>,
    /// In the order of their lines, if the exec includes other files.
    pub origins: Vec<Origin>,
    /// Its COPYRIGHT directives, which are there only to be seen in the file.
    pub notices: &'a [u8],
    /// A packed `Presets`.
    pub presets: [bool; 3],
}

/// Where the lines of an exec come from, from `line` on.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Origin {
    pub line: u32,
    /// Empty for the exec's own file.
    pub file: String,
    pub line_in_file: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct EntryPoint {
    pub function: u32,
    pub entry: u32,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct LabelImage<'a> {
    pub name: &'a [u8],
    pub clause: u32,
    pub target: EntryPoint,
    /// The PROCEDURE clause that follows it, which only a call may reach.
    pub procedure: Option<u32>,
}

/// Where a clause is in its source.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Site {
    pub line: u32,
    pub start: u32,
    pub end: u32,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct FunctionImage {
    /// The slots that the function uses directly, which must be bound in the current scope.
    pub shared: Vec<Slot>,
    /// Set for a procedure that opens no scope unless something goes wrong.
    pub private: Option<PrivateScope>,
    /// How many words of its stack frame hold values.
    pub locals: u32,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct PrivateScope {
    pub exposed: Vec<Slot>,
    /// The variables that its first locals stand for.
    pub hidden: Vec<Slot>,
    /// Its variables that stay in their slots, for the routines that it calls. Its next locals hold
    /// what its caller had there.
    pub saved: Vec<Slot>,
}

impl<'a> Image<'a> {
    pub fn encode(&self) -> Vec<u8> {
        postcard::to_allocvec(self).expect("every field has a known length")
    }

    pub fn decode(bytes: &'a [u8]) -> Option<Self> {
        postcard::from_bytes(bytes).ok()
    }

    pub fn layout(&self) -> FrameLayout {
        FrameLayout {
            variables: self.names.len(),
            functions: self.functions.len(),
            constants: self.constants.len(),
            inline_caches: self.inline_caches,
        }
    }
}
