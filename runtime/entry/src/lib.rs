//! The archive that is linked into every program.
//!
//! The functions here are those of `rexx_abi::RuntimeFn`. Each only gives its words their types and
//! calls the machine, so the trust in compiled code lies in the signatures and in [`words`].

// Exporting a symbol counts as unsafe.
#![allow(unsafe_code)]

mod builtins;
mod calls;
mod concatenation;
mod instructions;
mod library;
mod memory;
mod operators;
mod parse;

mod signals;
mod signatures;
mod start;
mod suite;
mod unwinder;
mod variables;
mod words;

/// See `rexx_abi::EDITION_PREFIX`.
#[unsafe(no_mangle)]
static REXX_EDITION: &str = concat!("rexx-aot runtime ", env!("REXX_RUNTIME_DIGEST"));
