//! What a program reaches outside itself: streams, the data stack, the shell, the environment
//! and other execs.

pub mod accounts;
pub mod environment;
pub mod files;
pub mod folder;
mod os;
pub mod pages;
pub mod search;
pub mod sharing;
pub mod shell;
pub mod signals;
mod stack;
mod stream;

pub use os::{HeldDescriptors, fork, local_time, path, reason};
pub use stack::{DataStack, Keeper, StackReply, StackRequest};
pub use stream::{RecordIo, RecordUse, State, StreamResult, Streams};
