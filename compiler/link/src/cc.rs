//! The command line for a link by the system's C compiler.

use std::ffi::OsStr;
use std::path::Path;
use std::process::{Command, Stdio};
use std::{fs, io};

#[derive(Clone, Copy)]
pub enum Kind<'a> {
    Dynamic,
    /// Dynamic, and exporting the C API to the function packages that it loads.
    WithPackages,
    Static,
    Library {
        soname: Option<&'a OsStr>,
    },
}

/// The runtime's inner symbols would be an eighth of a small program. Routines and entries keep
/// theirs, for profilers. The user's own options come after this one, so that they can undo it.
const FEWER_SYMBOLS: &str = "-Wl,--discard-all";

/// The libraries are parts of the C library, which older versions of it keep apart.
const FLAGS: [&str; 6] = [
    // Rust aborts when memory is refused, and the runtime makes error 5 of that.
    "-Wl,--wrap=abort",
    "-static-libgcc",
    "-Wl,--gc-sections,--as-needed,-z,noexecstack,-z,relro,-z,now",
    "-lpthread",
    "-ldl",
    "-lm",
];

/// See `runtime/entry/src/unwinder.rs`.
const OLDER_GLIBC: &str = "-Wl,--wrap=_dl_find_object,-u,__wrap__dl_find_object";

/// A version script, which has the names of the C API.
const EXPORTS: &str = include_str!("../../../runtime/embed/exports.map");
/// A library's own calls of these go to `runtime/embed/src/boundary`.
const WRAPPED: [&str; 4] = ["malloc", "calloc", "realloc", "free"];
/// What it runs as it is loaded and unloaded.
const ENDS: [(&str, &str); 2] = [("init", "rexx_library_start"), ("fini", "rexx_library_end")];

fn exported() -> impl Iterator<Item = &'static str> {
    let names = EXPORTS.split_whitespace().filter_map(|word| word.strip_suffix(';'));
    names.filter(|name| name.starts_with(char::is_alphabetic))
}

/// The option that keeps a symbol to which nothing refers.
pub(crate) fn keep(symbol: &str) -> String {
    format!("-Wl,-u,{symbol}")
}

/// As for `make`, `linker` may hold options too. A list of symbols may be written beside `output`.
pub fn command(linker: &str, kind: Kind, inputs: [&Path; 2], output: &Path) -> io::Result<Command> {
    let words: Vec<&str> = match Path::new(linker).is_file() {
        true => vec![linker],
        false => linker.split_whitespace().collect(),
    };
    let mut command = Command::new(words.first().ok_or(io::ErrorKind::NotFound)?);
    // Not straight after the first word, since the second may be the compiler, as in "ccache cc".
    let options_start =
        words.iter().position(|word| word.starts_with("-Wl,")).unwrap_or(words.len()).max(1);
    command.args(&words[1..options_start]).arg(FEWER_SYMBOLS).args(&words[options_start..]);
    command.stdin(Stdio::null()).arg("-o").arg(output).args(inputs).args(FLAGS);

    let list = output.with_extension("exports");
    // Not -Wl, which would cut the value at its commas.
    let pass = |option: &str, value: &OsStr| {
        ["-Xlinker".into(), option.into(), "-Xlinker".into(), value.to_owned()]
    };
    match kind {
        Kind::Static => command.args(["-no-pie", "-static"]),
        Kind::Dynamic => command.args(["-no-pie", OLDER_GLIBC]),
        Kind::WithPackages => {
            fs::write(&list, format!("{{ {}; }};", Vec::from_iter(exported()).join("; ")))?;
            command.args(["-no-pie", OLDER_GLIBC]).args(exported().map(keep));
            command.args(pass("--dynamic-list", list.as_os_str()))
        }
        Kind::Library { soname } => {
            fs::write(&list, EXPORTS)?;
            command.args(["-shared", "-Wl,-Bsymbolic,-z,defs", OLDER_GLIBC]);
            command.args(WRAPPED.map(|name| format!("-Wl,--wrap={name}")));
            command.args(ENDS.map(|(end, name)| format!("-Wl,-{end},{name},-u,{name}")));
            command.args(soname.into_iter().flat_map(|name| pass("-soname", name)));
            command.args(exported().map(keep)).args(pass("--version-script", list.as_os_str()))
        }
    };
    Ok(command)
}
