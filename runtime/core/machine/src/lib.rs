//! The state of a running program: variables, calls, conditions and the interpreter.
//!
//! Compiled code and the interpreter both work through [`Machine`], so each rule of the language
//! is written once.

mod activation;
mod caller;
mod cancel;
mod command;
mod conditions;
mod exec;
mod frame;
mod host;
mod instructions;
mod interpreter;
mod machine;
mod options;
mod report;
mod reserved;
mod resolver;
mod routines;
mod settings;
mod side_exits;
mod trace;
mod unwind;
mod variables;

pub use activation::NativeFunction;
pub use command::{NOT_FOUND, is_unix_environment};
pub use exec::{Invocation, Library, Target};
pub use frame::{Interrupt, InterruptHandle, MachineBox};
pub use host::{Answer, Call, Ending, Host, Lines, Output, Reply, Status, Turn, Variable};
pub use machine::Machine;
pub use resolver::{ExecHandle, ExecPath};
pub use unwind::{Flow, Transfer, Unwind};

type Set<T> = std::collections::HashSet<T, foldhash::fast::FixedState>;
type Map<K, V> = std::collections::HashMap<K, V, foldhash::fast::FixedState>;
