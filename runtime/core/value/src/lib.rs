//! Tagged values: REXX strings in one machine word, with their operators and stems.
//!
//! [`word`] explains the representation. Everything else here is written against [`Value`].

mod block;
mod builder;
pub mod collate;
pub mod compare;
pub mod concatenate;
mod field;
mod heap;
mod join_buffer;
pub mod number;
pub mod pool;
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
pub use field::Field;
pub use heap::free;
pub use join_buffer::JoinBuffer;
pub use room::Room;
pub use stem::Stem;
pub use text::Text;
pub use value::{Alias, Shape, Value};
pub use view::{Scratch, View};
