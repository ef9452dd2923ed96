//! A language server for REXX.
//!
//! It keeps the text of each open document, and analyses the whole exec again after a change, which
//! is quick enough to need nothing incremental. One thread does all the work, in the order of the
//! messages. Files are read through a [`Workspace`], so the server sees what `check` sees.

mod actions;
mod analysis;
mod completion;
mod diagnostics;
mod hover;
mod navigation;
mod positions;
mod rename;
mod server;
mod signature;
mod uri;

use std::path::{Path, PathBuf};

use rexx_check::{Inclusions, Selection};
use rexx_language::Dialect;
use rexx_syntax::ast::Program;

pub use server::serve;

/// The text of a file, if the editor has it open.
pub type Buffers<'a> = &'a dyn Fn(&Path) -> Option<&'a str>;

/// The files and settings around the documents.
pub trait Workspace {
    fn load(&self, path: &Path, buffers: Buffers) -> Result<Loaded, String>;

    /// An exec that includes this file.
    fn includer(&self, path: &Path) -> Option<PathBuf>;

    /// The text that an editor would show for a file that is not open.
    fn shown(&self, path: &Path) -> Option<String>;

    /// The files that may hold a call of this exec, or of one that it calls.
    fn neighbours(&self, path: &Path) -> Vec<PathBuf>;
}

/// An exec, with the files that it includes.
pub struct Loaded {
    /// Decoded.
    pub text: Vec<u8>,
    pub program: Program,
    pub inclusions: Inclusions,
    pub dialect: Dialect,
    pub selection: Selection,
    /// Where the execs that it calls are sought.
    pub folders: Vec<PathBuf>,
    /// What it had to be loaded without, such as a project file that is faulty.
    pub problems: Vec<String>,
}
