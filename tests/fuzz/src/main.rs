//! Feeds bytes to one part of the product, which must not panic, hang or misuse memory.
//!
//! `REXX_FUZZ_TARGET` names the part. `scripts/fuzz` builds this with libFuzzer; an ordinary build
//! takes one input from standard input. The first byte of an input picks the dialect and character
//! set. The targets that run commands touch files, so give them strange input only in a sandbox.

#![cfg_attr(fuzzing, no_main)]

mod jobs;
mod running;
mod source;

use rexx_language::{Charset, CodePage, Dialect};

#[derive(Clone, Copy)]
struct Input<'a> {
    dialect: Dialect,
    charset: Charset,
    bytes: &'a [u8],
}

fn feed(target: &str, input: &[u8]) {
    let Some((&choice, bytes)) = input.split_first() else { return };
    let dialect = Dialect::ALL[usize::from(choice & 3) % Dialect::ALL.len()];
    let charset = match choice & 12 {
        12 => Charset::Ebcdic(CodePage::ALL[usize::from(choice >> 4) % CodePage::ALL.len()]),
        _ => Charset::Native,
    };
    let input = Input { dialect, charset, bytes };
    match target {
        "decoder" => source::decode(input),
        "parser" => source::compile(input),
        "jcl" => jobs::read(input),
        "sort" => jobs::run_utility(input),
        "xmit" => jobs::import(input),
        "builtins" => running::run(include_str!("../execs/builtins.rexx"), target, input),
        "stored" => running::damage(include_str!("../execs/stored.rexx"), input),
        "execio" | "allocate" | "ispexec" | "isredit" => {
            running::run(include_str!("../execs/commands.rexx"), target, input)
        }
        _ => panic!("there is no target {target:?}"),
    }
}

fn enter_new_folder() -> tempfile::TempDir {
    let folder = tempfile::tempdir().expect("there is room for a folder");
    std::env::set_current_dir(&folder).expect("the folder is new");
    folder
}

fn target() -> String {
    std::env::var("REXX_FUZZ_TARGET").unwrap_or_default()
}

#[cfg(fuzzing)]
libfuzzer_sys::fuzz_target!(|input: &[u8]| feed(&target(), input));

#[cfg(not(fuzzing))]
fn main() -> std::io::Result<()> {
    let mut input = Vec::new();
    std::io::Read::read_to_end(&mut std::io::stdin(), &mut input)?;
    feed(&target(), &input);
    Ok(())
}
