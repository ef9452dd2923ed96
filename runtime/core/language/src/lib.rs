//! Facts about REXX that every stage shares. This crate depends on nothing.

mod blanks;
mod charset;
mod code_page;
mod condition;
mod connection;
mod dialect;
mod error;
pub mod forced_halt;
mod numeric;
mod operator;
mod presets;
mod regina_options;
mod reserved;
pub mod shift;
pub mod symbol;
mod trace;

pub use blanks::{BlankSet, Blanks, Space, Whitespace};
pub use charset::Charset;
pub use code_page::{CodePage, UnknownCodePage};
pub use condition::{Condition, TrapAction};
pub use connection::{Connection, ResourceKind};
pub use dialect::{Dialect, DialectRules, MessageStyle};
pub use error::{Cause, Error, ErrorCode, Quoted, Result};
pub use numeric::{Form, Numeric, SmallNumbers};
pub use operator::{Arithmetic, Comparison, Logical, Relation};
pub use presets::Presets;
pub use regina_options::ReginaOptions;
pub use reserved::Reserved;
pub use trace::Trace;
