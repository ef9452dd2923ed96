//! What the hosts TSO/E and CMS have in common: the form of their tables, the commands that both
//! have, and what they say of the machine.

mod escape;
pub mod execs;
pub mod immediate;
mod line_supply;
pub mod mounts;
pub mod native;
mod outcome;
pub mod site;
pub mod stack;
mod table;
mod text;

pub use escape::{escape, unescape};
pub use immediate::Typing;
pub use line_supply::LineSupply;
pub use outcome::{Outcome, Stop, refuse};
pub use table::{COMPUTED, Command, Function, Meaning, Vocabulary};
pub use text::{first_word, upper, whole, words};
