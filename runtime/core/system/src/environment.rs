//! The environment variables of the process, which its commands inherit.

use std::ffi::OsStr;
use std::os::unix::ffi::{OsStrExt, OsStringExt};

use rexx_language::{ErrorCode, Quoted, Result};

use crate::os;

fn is_name(name: &[u8]) -> bool {
    !name.is_empty() && !name.contains(&b'=') && !name.contains(&0)
}

/// The value of a variable. One that is not set, or cannot be, has none.
pub fn get(name: &[u8]) -> Option<Vec<u8>> {
    is_name(name).then(|| std::env::var_os(OsStr::from_bytes(name)))?.map(OsStringExt::into_vec)
}

pub fn set(name: &[u8], value: &[u8]) -> Result<()> {
    if !is_name(name) {
        let detail = format!("{} cannot be the name of an environment variable", Quoted(name));
        return Err(ErrorCode::IncorrectCall.with(36, detail));
    }
    if value.contains(&0) {
        return Err(ErrorCode::IncorrectCall
            .with(0, "An environment variable cannot hold the character '00'X"));
    }
    os::set_variable(name, value);
    Ok(())
}

pub fn remove(name: &[u8]) {
    if is_name(name) {
        os::remove_variable(name);
    }
}

/// Each name with its value.
pub fn all() -> Vec<(Vec<u8>, Vec<u8>)> {
    std::env::vars_os().map(|(name, value)| (name.into_vec(), value.into_vec())).collect()
}
