//! ISPF's editor without a screen: the commands and assignment statements of edit macros.
//!
//! An [`Editor`] holds the lines of one file, and carries out one statement at a time. It knows
//! nothing of REXX or of files, and reaches variables and other data through a [`Dialog`].

mod commands;
pub mod difference;
mod editor;
mod failure;
mod labels;
mod lines;
mod numbering;
mod pattern;
mod profile;
mod screen;
mod shifting;
mod syntax;
pub mod text;

use std::cell::RefCell;
use std::collections::BTreeMap;

pub use commands::{Step, is_built_in, verb_of};
pub use editor::{Editor, Ending, Format, Identity, Marks, Provenance, Record};
pub use failure::{EditResult, Failure};
pub use profile::Profile;
pub use screen::Row;

pub type Clipboards = BTreeMap<String, Vec<Vec<u8>>>;

/// What a macro's statements need from outside the editor.
///
/// Other data is named as the macro names it: as a member, a data set or a path.
pub trait Dialog {
    /// The null string if the variable has no value.
    fn get(&mut self, name: &[u8]) -> EditResult<Vec<u8>>;
    fn has(&mut self, name: &[u8]) -> EditResult<bool>;
    fn set(&mut self, name: &[u8], value: &[u8]) -> EditResult<()>;
    /// Stores what is being edited. Gives 4 if that makes a new member.
    fn save(&mut self, editor: &Editor) -> EditResult;
    /// Without a name, what is being edited, as it was last saved.
    fn read(&mut self, name: Option<&[u8]>) -> EditResult<Vec<Vec<u8>>>;
    /// Gives 8 if the data exists and may not be replaced.
    fn write(&mut self, name: &[u8], records: &[&[u8]], may_replace: bool) -> EditResult;
    /// The data is to go, once the session has been saved.
    fn erase(&mut self, name: &[u8]) -> EditResult<()>;
    /// An id for the library services, with 4 if it is made now, or 8 if it was made before.
    fn data_id(&mut self) -> EditResult<(String, i32)>;
    fn clipboards(&self) -> &RefCell<Clipboards>;
}
