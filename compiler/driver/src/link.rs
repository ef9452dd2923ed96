//! Chooses how to link: by placing the program in a prelinked runtime, or with the C compiler.

use std::io::ErrorKind;
use std::{env, fs};

use rexx_codegen::Target;
use rexx_ir::Linkage;
use rexx_link::Placement;
use rexx_link::cc::{self, Kind};
use rexx_system::signals::keeping_child_status;
use sha2::{Digest, Sha256};

use crate::cli::{Options, Product};
use crate::failure::{Failure, Result};
use crate::runtime;

/// The variable that names the linker, and the usual one.
fn choice(target: Target) -> (&'static str, String) {
    match target {
        Target::HOST => ("CC", "cc".to_owned()),
        _ => ("TARGET_CC", format!("{}-linux-gnu-gcc", target.processor())),
    }
}

/// The linker that the user asks for, if any.
pub fn named_linker(target: Target) -> Option<String> {
    env::var(choice(target).0).ok().filter(|command| !command.trim().is_empty())
}

pub fn link(
    object: &[u8],
    linkage: Linkage,
    product: &Product,
    options: &Options,
) -> Result<Vec<u8>> {
    if linkage != Linkage::Library && named_linker(product.target).is_none() {
        let placement = Placement { strip: options.no_source, digest: &Sha256::digest(object) };
        for runtime in runtime::prelinked(product, options.is_static) {
            let placed = rexx_link::place(&runtime, object, &placement)
                .map_err(|error| Failure::Internal(format!("cannot link: {error}")))?;
            if let Some(executable) = placed {
                return Ok(executable);
            }
        }
    }
    with_c_compiler(object, linkage, product, options)
}

fn with_c_compiler(
    object: &[u8],
    linkage: Linkage,
    product: &Product,
    options: &Options,
) -> Result<Vec<u8>> {
    let archive = runtime::archive(product.target)?;
    let no_room =
        |error| Failure::cannot(format_args!("write in {}", env::temp_dir().display()), &error);
    let folder = tempfile::tempdir().map_err(no_room)?;
    let [program, runtime, linked] =
        ["program.o", "runtime.a", "program"].map(|name| folder.path().join(name));
    fs::write(&program, object).map_err(no_room)?;
    fs::write(&runtime, archive).map_err(no_room)?;

    let kind = match linkage {
        Linkage::Library => Kind::Library { soname: product.soname.as_deref() },
        _ if options.is_static => Kind::Static,
        Linkage::Executable => Kind::Dynamic,
        Linkage::WithPackages | Linkage::WithPackagesOnDemand => Kind::WithPackages,
    };
    let (variable, usual) = choice(product.target);
    let linker = named_linker(product.target).unwrap_or(usual);
    let mut command = cc::command(&linker, kind, [&program, &runtime], &linked).map_err(no_room)?;
    command.args((!product.debug).then_some("-Wl,--strip-debug"));
    command.args(options.no_source.then_some("-s"));
    let finished = keeping_child_status(|| command.output());
    let finished = finished.map_err(|error| match error.kind() {
        ErrorKind::NotFound => Failure::Call(format!(
            "cannot find the linker \"{}\"; install a C compiler such as gcc, or name one in {variable}",
            command.get_program().display(),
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
