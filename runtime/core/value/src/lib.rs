//! REXX values in one machine word, with their operators and stems.
//!
//! [`word`] explains the representation. Everything else here is written against [`Value`].

mod block;
mod builder;
pub mod collate;
pub mod compare;
pub mod concatenate;
mod heap;
pub mod number;
mod room;
mod search;
mod stem;
pub mod template;
mod text;
mod value;
mod view;
pub mod word;
pub mod words;

pub use builder::Builder;
pub use room::Room;
pub use stem::{MAX_TAIL_PARTS, Stem};
pub use text::Text;
pub use value::{Shape, Value};
pub use view::{Scratch, View};
