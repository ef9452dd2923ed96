//! `--depfile`: a rule in make's syntax, with the files that a build has read.

use std::collections::HashSet;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use crate::application::Application;
use crate::failure::{Failure, Result};
use crate::load::is_same_file;
use crate::output::{self, Destination};

pub fn write(path: &Path, destination: &Destination, application: &Application) -> Result<()> {
    let Destination::File(target) = destination else {
        return Err(Failure::Call("--depfile needs an output file; name one with -o".to_owned()));
    };
    let is_target = std::path::absolute(path).ok() == std::path::absolute(target).ok();
    if is_target || application.inputs().chain([target]).any(|other| is_same_file(path, other)) {
        return Err(Failure::Call(format!("--depfile would overwrite {}", path.display())));
    }
    let mut seen = HashSet::new();
    let inputs = Vec::from_iter(application.inputs().filter(|input| seen.insert(*input)));
    let mut rules = [escape(target, true)?, b":".to_vec()].concat();
    for input in &inputs {
        rules.extend([b" ", &escape(input, false)?[..]].concat());
    }
    rules.push(b'\n');
    // With a rule of its own, a file that has since been removed does not stop make.
    for input in &inputs[1..] {
        rules.extend([&escape(input, true)?[..], b":\n"].concat());
    }
    Destination::File(path.to_owned()).write_as(&rules, output::PLAIN)
}

fn escape(path: &Path, is_target: bool) -> Result<Vec<u8>> {
    let mut escaped = Vec::new();
    for &byte in path.as_os_str().as_bytes() {
        match byte {
            b'$' => escaped.push(b'$'),
            b' ' | b'#' | b':' | b'*' | b'?' | b'[' => escaped.push(b'\\'),
            b'%' if is_target => escaped.push(b'\\'),
            b'\n' | b'\t' | b';' | b'=' | b'|' | b'\\' => {
                return Err(Failure::Call(format!("make's syntax cannot hold the name {path:?}")));
            }
            _ => {}
        }
        escaped.push(byte);
    }
    Ok(escaped)
}
