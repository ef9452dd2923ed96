//! Tests of the compiler as users run it. They are one crate, which is linked once.

mod adoption;
mod building;
mod charsets;
mod check;
mod cli;
mod common;
mod data_sets;
mod edit;
mod embedding;
mod encodings;
mod errors;
mod faults;
mod finding_execs;
mod full_stack;
mod jobs;
mod linking;
mod mainframe;
mod process;
mod regina;
mod shipping;
mod tracing;
