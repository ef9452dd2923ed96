//! The syntax of CMS commands: operands, a parenthesis, and options.

use rexx_host_common::{Outcome, Stop, upper, words};

pub const BAD_CHARACTER: i32 = 20;
pub const BAD_OPERAND: i32 = 24;
pub const NOT_FOUND: i32 = 28;
pub const NO_DISK: i32 = 36;
pub const DISK_ERROR: i32 = 100;

pub fn at_parenthesis(text: &[u8]) -> (&[u8], &[u8]) {
    match text.iter().position(|&byte| byte == b'(') {
        Some(at) => (&text[..at], &text[at + 1..]),
        None => (text, &[]),
    }
}

/// The operands and the options, as words in upper case.
pub fn split(text: &[u8]) -> (Vec<String>, Vec<String>) {
    let (operands, options) = at_parenthesis(text);
    let options = options.split(|&byte| byte == b')').next().unwrap_or_default();
    (words(operands).map(upper).collect(), words(options).map(upper).collect())
}

/// The full name of an option. In `known`, capitals show how short each may be cut.
pub fn option(word: &str, known: &str) -> Outcome<String> {
    let fits = |name: &&str| {
        name.to_ascii_uppercase().starts_with(word)
            && word.len() >= name.bytes().take_while(u8::is_ascii_uppercase).count()
    };
    let found = known.split_whitespace().find(fits).map(str::to_ascii_uppercase);
    found.ok_or_else(|| {
        Stop::new(BAD_OPERAND, format_args!("The option {word} is invalid, or not available"))
    })
}

pub fn options(words: &[String], known: &str) -> Outcome<Vec<String>> {
    words.iter().map(|word| option(word, known)).collect()
}

pub fn disk_error(error: rexx_datasets::Error) -> Stop {
    Stop::new(DISK_ERROR, error)
}
