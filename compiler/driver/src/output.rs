//! Writes the product whole or not at all, and never over an input.

use std::ffi::OsString;
use std::fs::{self, Permissions};
use std::io::{self, ErrorKind, Write};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use crate::application::Application;
use crate::cli::{Build, Emit};
use crate::failure::{Failure, Result};
use crate::load::is_same_file;

/// The modes of new files, before the umask.
pub const PLAIN: u32 = 0o666;
const EXECUTABLE: u32 = 0o777;

pub enum Destination {
    StandardOutput,
    File(PathBuf),
}

impl Destination {
    pub fn choose(arguments: &Build, application: &Application) -> Result<Self> {
        let is_input = |path: &Path| application.inputs().any(|input| is_same_file(path, input));
        let stem = match arguments.suite {
            true => "suite".as_ref(),
            false => arguments.main.file_stem().unwrap_or_default(),
        };
        let folder = output_folder(arguments);
        let named = |prefix: &str, suffix: &str| {
            let name = OsString::from_iter([prefix.as_ref(), stem, suffix.as_ref()]);
            folder.unwrap_or(Path::new("")).join(name)
        };
        let path = match (&arguments.output, arguments.product.emit) {
            (Some(path), _) if path.as_os_str() == "-" => return Ok(Self::StandardOutput),
            (Some(path), _) if folder.is_none() => path.clone(),
            (None, Emit::Ir | Emit::Clif | Emit::Asm) => return Ok(Self::StandardOutput),
            (_, Emit::Ir) => named("", ".ir"),
            (_, Emit::Clif) => named("", ".clif"),
            (_, Emit::Asm) => named("", ".s"),
            (_, Emit::Lib) => named("lib", ".so"),
            (_, Emit::Obj) => named("", ".o"),
            (_, Emit::Exe) if is_input(&named("", "")) || named("", "").is_dir() => {
                named("", ".out")
            }
            (_, Emit::Exe) => named("", ""),
        };
        if is_input(&path) {
            let message = format!(
                "the output would overwrite the source file {}; name another with -o",
                path.display()
            );
            return Err(Failure::Call(message));
        }
        Ok(Self::File(path))
    }

    pub fn write(&self, product: &[u8], emit: Emit) -> Result<()> {
        self.write_as(
            product,
            if matches!(emit, Emit::Exe | Emit::Lib) { EXECUTABLE } else { PLAIN },
        )
    }

    pub fn write_as(&self, product: &[u8], mode: u32) -> Result<()> {
        match self {
            Self::StandardOutput => {
                let mut stdout = io::stdout();
                printed(stdout.write_all(product).and_then(|()| stdout.flush()))
            }
            Self::File(path) => replace(path, product, mode)
                .map_err(|error| Failure::cannot(format_args!("write {}", path.display()), &error)),
        }
    }
}

/// The `DIR/` of `-o DIR/`.
fn output_folder(arguments: &Build) -> Option<&Path> {
    arguments.output.as_deref().filter(|path| path.as_os_str().as_bytes().ends_with(b"/"))
}

pub fn make_folder(arguments: &Build) -> Result<()> {
    let Some(folder) = output_folder(arguments) else { return Ok(()) };
    fs::create_dir_all(folder)
        .map_err(|error| Failure::cannot(format_args!("make {}", folder.display()), &error))
}

/// The outcome of writing to standard output. A reader that has had enough is no failure.
pub fn printed(outcome: io::Result<()>) -> Result<()> {
    match outcome {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::cannot("write to standard output", &error))
        }
        _ => Ok(()),
    }
}

pub fn replace(path: &Path, contents: &[u8], mode: u32) -> io::Result<()> {
    // A device or a pipe must stay what it is, and a link must stay a link.
    if path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
        return fs::write(path, contents);
    }
    let path = path.canonicalize().or_else(|_| std::path::absolute(path))?;
    let mut draft = tempfile::Builder::new()
        .prefix(".rexx-aot-")
        .permissions(Permissions::from_mode(mode))
        .tempfile_in(path.parent().unwrap_or(&path))?;
    draft.as_file_mut().write_all(contents)?;
    // Closed first, since a file that is open for writing cannot be run.
    Ok(draft.into_temp_path().persist(path)?)
}
