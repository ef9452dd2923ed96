//! Joins an object file and the runtime, with the system's C compiler as the linker.

use std::ffi::OsString;
use std::io::{self, ErrorKind};
use std::path::Path;
use std::process::{Command, Stdio};
use std::{env, fs};

use rexx_codegen::Target;
use rexx_ir::Linkage;
use rexx_system::signals::keeping_child_status;

use crate::cli::Options;
use crate::failure::{Failure, Result};

/// The runtime's inner symbols would be an eighth of a small program. Routines and entries keep
/// theirs, for profilers. The user's own options come after this one, so that they can undo it.
const FEWER_SYMBOLS: &str = "-Wl,--discard-all";

/// The libraries are parts of the C library, which older versions of it keep apart.
const FLAGS: [&str; 6] = [
    // Rust aborts when memory is refused, and the runtime makes error 5 of that.
    "-Wl,--wrap=abort",
    "-static-libgcc",
    "-Wl,--gc-sections,--strip-debug,--as-needed,-z,noexecstack",
    "-lpthread",
    "-ldl",
    "-lm",
];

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

/// The flags for one kind of output. `list` is a file that they may need.
fn linkage_flags(linkage: Linkage, options: &Options, list: &Path) -> io::Result<Vec<OsString>> {
    let needing = |name| format!("-Wl,-u,{name}");
    let (mut flags, list_flag) = match linkage {
        Linkage::Library => {
            fs::write(list, EXPORTS)?;
            let mut flags = vec!["-shared".to_owned(), "-Wl,-Bsymbolic,-z,defs".to_owned()];
            flags.extend(WRAPPED.map(|name| format!("-Wl,--wrap={name}")));
            flags.extend(ENDS.map(|(end, name)| format!("-Wl,-{end},{name},-u,{name}")));
            (flags, "--version-script")
        }
        _ if options.is_static => return Ok(vec!["-no-pie".into(), "-static".into()]),
        Linkage::Executable => return Ok(vec!["-no-pie".into()]),
        Linkage::WithPackages | Linkage::WithPackagesOnDemand => {
            fs::write(list, format!("{{ {}; }};", Vec::from_iter(exported()).join("; ")))?;
            (vec!["-no-pie".to_owned()], "--dynamic-list")
        }
    };
    flags.extend(exported().map(needing));
    // Not -Wl, which would cut the path at its commas.
    flags.extend(["-Xlinker", list_flag, "-Xlinker"].map(str::to_owned));
    Ok(flags.into_iter().map(OsString::from).chain([list.into()]).collect())
}

/// The variable that names the linker, and the usual one.
fn choice(target: Target) -> (&'static str, String) {
    match target {
        Target::HOST => ("CC", "cc".to_owned()),
        _ => ("TARGET_CC", format!("{}-linux-gnu-gcc", target.processor())),
    }
}

/// The command that links. As for `make`, the variable may hold options too.
pub fn linker(target: Target) -> String {
    let (variable, usual) = choice(target);
    env::var(variable).ok().filter(|command| !command.trim().is_empty()).unwrap_or(usual)
}

pub fn link(
    object: &[u8],
    archive: &[u8],
    linkage: Linkage,
    target: Target,
    options: &Options,
) -> Result<Vec<u8>> {
    let no_room =
        |error| Failure::cannot(format_args!("write in {}", env::temp_dir().display()), &error);
    let folder = tempfile::tempdir().map_err(no_room)?;
    let [program, runtime, list, linked] =
        ["program.o", "runtime.a", "exports", "program"].map(|name| folder.path().join(name));
    fs::write(&program, object).map_err(no_room)?;
    fs::write(&runtime, archive).map_err(no_room)?;

    let linker = linker(target);
    let words: Vec<&str> = if Path::new(&linker).is_file() {
        vec![&linker]
    } else {
        linker.split_whitespace().collect()
    };
    let mut command = Command::new(words[0]);
    // Not straight after the first word, since the second may be the compiler, as in "ccache cc".
    let options_start =
        words.iter().position(|word| word.starts_with("-Wl,")).unwrap_or(words.len()).max(1);
    command.args(&words[1..options_start]).arg(FEWER_SYMBOLS).args(&words[options_start..]);
    command.arg("-o").args([&linked, &program, &runtime]).args(FLAGS);
    command.args(linkage_flags(linkage, options, &list).map_err(no_room)?);
    command.args(options.no_source.then_some("-s"));
    let finished = keeping_child_status(|| command.stdin(Stdio::null()).output());
    let finished = finished.map_err(|error| match error.kind() {
        ErrorKind::NotFound => Failure::Call(format!(
            "cannot find the linker \"{}\"; install a C compiler such as gcc, or name one in {}",
            words[0],
            choice(target).0
        )),
        _ => Failure::cannot(format_args!("run the linker \"{linker}\""), &error),
    })?;
    if !finished.status.success() {
        let complaint = String::from_utf8_lossy(&finished.stderr);
        let message = format!("the linker \"{linker}\" failed ({})\n{complaint}", finished.status);
        return Err(Failure::Call(message.trim_end().to_owned()));
    }
    fs::read(&linked).map_err(|error| {
        Failure::cannot(format_args!("read the output of the linker \"{linker}\""), &error)
    })
}
