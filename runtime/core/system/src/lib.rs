//! What a program reaches outside itself: streams, the data stack, the shell, the environment
//! and other execs.

pub mod environment;
pub mod folder;
mod os;
pub mod pages;
pub mod search;
pub mod sharing;
pub mod shell;
mod stack;
mod stream;

pub use os::{path, reason};
pub use stack::{DataStack, Keeper, StackReply, StackRequest};
pub use stream::{State, StreamResult, Streams};
