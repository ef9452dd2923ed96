//! The runtime for each processor, as an archive and prelinked. This processor's is inside the
//! compiler. The others come with its packages, or from `scripts/install-target`.

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::{env, fs};

use rexx_abi::EDITION_PREFIX;
use rexx_codegen::Target;
use rexx_link::ARCHIVE;
use rexx_link::prelink::Variant;

use crate::cli::Product;
use crate::failure::{Failure, Result};

/// By file name.
#[cfg(not(clippy))]
static OWN: &[(&str, &[u8])] = &include!(concat!(env!("OUT_DIR"), "/runtime.rs"));
/// Linting runs nothing, so it need not wait for the runtime to be built.
#[cfg(clippy)]
static OWN: &[(&str, &[u8])] = &[];

pub fn archive(target: Target) -> Result<Cow<'static, [u8]>> {
    file(target, ARCHIVE)
}

/// The smallest first. Any that cannot be used is left out, and [`archive`] then tells why.
pub fn prelinked(product: &Product, is_static: bool) -> impl Iterator<Item = Cow<'static, [u8]>> {
    let suits = move |variant: &Variant| {
        variant.is_static == is_static && (variant.has_unwind_tables() || !product.debug)
    };
    Variant::all()
        .filter(suits)
        .filter_map(|variant| file(product.target, &variant.file_name()).ok())
}

fn file(target: Target, name: &str) -> Result<Cow<'static, [u8]>> {
    if let Some(&(_, own)) = OWN.iter().find(|own| target == Target::HOST && own.0 == name) {
        return Ok(own.into());
    }
    let advice = format!(
        "install a package of this compiler, run \"scripts/install-target {target}\" in its source, or use --emit obj"
    );
    let own_edition = OWN.first().and_then(|(_, own)| edition(own));
    let mut problem = format!("no runtime for {target} is installed");
    for folder in data_folders() {
        let path = folder.join(format!("rexx-aot/{target}/{name}"));
        match path.exists().then(|| fs::read(&path)) {
            None => {}
            Some(Ok(bytes)) if edition(&bytes) == own_edition => return Ok(bytes.into()),
            Some(Ok(_)) => {
                problem = format!("{} is for another version of rexx-aot", path.display())
            }
            Some(Err(error)) => {
                return Err(Failure::cannot(format_args!("read {}", path.display()), &error));
            }
        }
    }
    Err(Failure::Call(format!("{problem}; {advice}")))
}

/// The compiler's own file. Without `/proc`, it is looked for as a shell would have.
pub fn compiler_path() -> PathBuf {
    env::current_exe().unwrap_or_else(|_| {
        let name = PathBuf::from(env::args_os().next().unwrap_or_default());
        let folders = env::var_os("PATH").filter(|_| name.components().count() == 1);
        let mut candidates = folders.iter().flat_map(env::split_paths).map(|it| it.join(&name));
        candidates.find(|path| path.is_file()).unwrap_or_else(|| name.clone())
    })
}

/// The user's own, `lib` beside the compiler's `bin`, and those of the XDG Base Directory
/// Specification.
fn data_folders() -> impl Iterator<Item = PathBuf> {
    let set = |name| env::var_os(name).filter(|value| !value.is_empty());
    let own = set("XDG_DATA_HOME").map(PathBuf::from);
    let own = own.or_else(|| Some(Path::new(&set("HOME")?).join(".local/share")));
    let compiler = compiler_path().canonicalize().ok();
    let packaged = compiler.and_then(|path| Some(path.parent()?.parent()?.join("lib")));
    let shared = set("XDG_DATA_DIRS").unwrap_or("/usr/local/share:/usr/share".into());
    let shared = Vec::from_iter(env::split_paths(&shared));
    own.into_iter().chain(packaged).chain(shared).filter(|it| it.is_absolute())
}

/// The digest of the source that a runtime was built from.
fn edition(runtime: &[u8]) -> Option<&[u8]> {
    const DIGITS: usize = 16;
    memchr::memmem::find_iter(runtime, EDITION_PREFIX)
        .filter_map(|start| runtime[start + EDITION_PREFIX.len()..].get(..DIGITS))
        .find(|digest| digest.iter().all(u8::is_ascii_hexdigit))
}
