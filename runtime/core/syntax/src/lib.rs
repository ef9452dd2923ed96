//! Decodes, scans and parses REXX source.
//!
//! [`decode`] turns a file into clean text, and [`parse`] turns text into an [`ast::Program`].
//! Parsing cannot fail: an interpreter objects to a clause only on reaching it, so bad text
//! becomes a clause that raises its error, and [`ast::Program::reachable_errors`] picks out the
//! ones that matter.

pub mod ast;
mod decode;
mod etmode;
mod flow;
mod parse;
mod queries;
mod scan;
mod spelling;
mod walk;

pub use decode::{
    DecodeError, Encoding, LARGEST_FILE, Source, UnknownEncoding, decode, decode_for,
    end_lines_as_in,
};
pub use parse::{MAX_EXPRESSION_DEPTH, parse, parse_in, parse_in_etmode};
pub use queries::LoopState;
pub use scan::{Fault, Token, TokenKind};
pub use spelling::Spelling;
