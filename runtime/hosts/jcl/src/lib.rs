//! Batch jobs.
//!
//! [`read`] converts JCL into [`job::Job`]s, with procedures expanded and every reference resolved. The
//! compiler does that to find mistakes and execs, and packs what it read into a [`Bundle`]. At run time
//! the text is read again, since symbols such as `&SYSUID` have their values only then, and the
//! initiator in [`run`] allocates each step's data sets, runs its program in a child process, and
//! disposes of them. A child that needs REXX or a utility is this executable again: [`install`] gives
//! its machine to [`step`].

mod bundle;
mod host;
pub mod job;
pub mod read;
mod run;
mod step;

pub use bundle::{Bundle, StepExecs};
pub use host::{install, serve_jobs};
pub use run::schedule::{Completion, Scheduler};
pub use step::{Commands, Monitor, is_built_in};
