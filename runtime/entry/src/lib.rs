//! The archive that is linked into every program.
//!
//! The functions here are those of `rexx_abi::RuntimeFn`. Each only gives its words their types and
//! calls the machine, so the trust in compiled code lies in the signatures and in [`words`].

// Exporting a symbol counts as unsafe.
#![allow(unsafe_code)]

mod calls;
mod instructions;
mod library;
mod memory;
mod operators;
mod parse;
mod pool;
mod signals;
mod start;
mod variables;
mod words;

use calls::*;
use instructions::*;
use operators::*;
use parse::*;
use variables::*;

/// See `rexx_abi::EDITION_PREFIX`.
#[unsafe(no_mangle)]
static REXX_EDITION: &str = concat!("rexx-aot runtime ", env!("REXX_RUNTIME_DIGEST"));

macro_rules! pointer_type {
    ([$($done:tt)*] List) => { unsafe extern "C" fn($($done)* _, _) -> _ };
    ([$($done:tt)*] $next:ident $($rest:ident)*) => { pointer_type!([$($done)* _,] $($rest)*) };
    ([$($done:tt)*]) => { unsafe extern "C" fn($($done)*) -> _ };
}

/// Fails to compile unless every entry is defined with the right number of parameters.
macro_rules! check_definitions {
    ($($(#[$doc:meta])* $name:ident $symbol:ident($($parameter:ident),*) $output:ident $raises:tt $effect:ident;)*) => {
        const _: () = { $(let _ = $symbol as pointer_type!([] $($parameter)*);)* };
    };
}

rexx_abi::with_runtime_fns!(check_definitions);
