//! The executables that `run` and `edit` have built, and the callees of long execs.
//!
//! An entry's name is a digest of all that went into it, so no entry is ever stale. Entries appear
//! by renaming, so runs need no lock. Their times of change record their last use.

use std::ffi::OsStr;
use std::fs::{self, DirBuilder, File};
use std::os::unix::fs::{DirBuilderExt, FileExt, MetadataExt};
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::SystemTime;
use std::{cmp, env};

use rexx_codegen::Target;
use rustix::fs::{StatVfsMountFlags, statvfs};
use sha2::{Digest, Sha256};

use crate::application::{Application, Callees, ExecFile};
use crate::cli::{Emit, Options, Reading};
use crate::failure::{Failure, Result};
use crate::output::{self, Destination};
use crate::{compile, diagnostics, link, load};

const MOST_ENTRIES: usize = 200;
const MOST_BYTES: u64 = 256 << 20;
/// A shorter text is parsed in about a millisecond.
const LONG_TEXT: usize = 16 << 10;

pub struct Cache {
    folder: PathBuf,
    /// Changes whenever the compiler's file does.
    compiler: String,
}

impl Cache {
    /// The first of the usual places that this user alone can use, and that programs can run from.
    pub fn open() -> Result<Self> {
        let user = rustix::process::geteuid().as_raw();
        let under = |variable, folder| {
            env::var_os(variable)
                .map(|base| Path::new(&base).join(folder))
                .filter(|path| path.is_absolute())
        };
        let is_private = |folder: &PathBuf| {
            DirBuilder::new().recursive(true).mode(0o700).create(folder).is_ok()
                && folder.symlink_metadata().is_ok_and(|found| {
                    found.is_dir() && found.uid() == user && found.mode() & 0o777 == 0o700
                })
                && !statvfs(folder).is_ok_and(|it| it.f_flag.contains(StatVfsMountFlags::NOEXEC))
        };
        let places = [
            under("XDG_CACHE_HOME", "rexx-aot"),
            under("HOME", ".cache/rexx-aot"),
            Some(env::temp_dir().join(format!("rexx-aot-{user}"))),
        ];
        let folder = places.into_iter().flatten().find(is_private).ok_or_else(|| {
            Failure::Call(
                "there is no private folder for the cache; name one in XDG_CACHE_HOME".to_owned(),
            )
        })?;
        // Reading the whole compiler would take longer than most programs do.
        let file = fs::metadata("/proc/self/exe")
            .or_else(|_| env::current_exe()?.metadata())
            .map_err(|error| Failure::cannot("examine the compiler's own file", &error))?;
        let compiler = (file.dev(), file.ino(), file.len(), file.ctime(), file.ctime_nsec());
        Ok(Self { folder, compiler: format!("{compiler:?}") })
    }

    /// Every exec is looked for and read again each time. Only the parsing is saved.
    pub fn load(&self, main: &Path, reading: &Reading) -> Result<Vec<ExecFile>> {
        load::sources(main, &[], reading, |source, reading| self.callees(source, reading))
    }

    /// Builds a program, unless it is in the cache, and becomes it. Returns only if that fails.
    pub fn run(
        &self,
        sources: Vec<ExecFile>,
        options: &Options,
        name: &OsStr,
        words: &[impl AsRef<OsStr>],
    ) -> Result<()> {
        let executable = self.executable(&sources, options);
        let start = || Command::new(&executable).arg0(name).args(words).exec();
        let failed = |error| Failure::cannot(format_args!("run {}", executable.display()), &error);
        // If it will not start, it is damaged, or another run has just made room for its own.
        let start_if_built = || {
            if refresh(&executable).is_some_and(|file| is_whole_executable(&file)) {
                let _ = start();
            }
        };
        // Only a lenient build can have syntax errors, of which every run tells.
        if !options.lenient {
            start_if_built();
        }
        let application = Application::parse(sources, &options.reading);
        // No other warnings: standard error belongs to the program.
        diagnostics::review(&application, options, None)?;
        start_if_built();
        let product = compile::product(application, options, Emit::Exe, Target::HOST)?;
        self.make_room();
        Destination::File(executable.clone()).write(&product, Emit::Exe)?;
        Err(failed(start()))
    }

    /// Where the executable for this program is, or is to be.
    fn executable(&self, sources: &[ExecFile], options: &Options) -> PathBuf {
        let origins = Vec::from_iter(sources.iter().map(|it| it.inclusions.origins(&it.text)));
        let Options { lenient, no_source, is_static, optimiser, .. } = options;
        let linker = link::linker(Target::HOST);
        let settings = format!(
            "{:?}",
            (linker, options.optimise(), lenient, no_source, is_static, optimiser, origins)
        );
        let parts = sources.iter().flat_map(|it| [&it.name[..], &it.absolute_path, &it.text]);
        self.entry(&options.reading, parts.chain([settings.as_bytes()]))
    }

    fn callees(&self, source: &ExecFile, reading: &Reading) -> Callees {
        if source.text.len() < LONG_TEXT {
            return source.callees(reading);
        }
        let entry = self.entry(reading, [&source.text[..]]).with_extension("json");
        let stored =
            refresh(&entry).and_then(|_| serde_json::from_slice(&fs::read(&entry).ok()?).ok());
        if let Some((execs, commands)) = stored {
            return Callees { execs, commands };
        }
        let callees = source.callees(reading);
        let json = serde_json::json!([callees.execs, callees.commands]).to_string();
        self.make_room();
        // Failing costs only another parse.
        let _ = output::replace(&entry, json.as_bytes(), 0o600);
        callees
    }

    fn entry<'a>(&self, reading: &Reading, parts: impl IntoIterator<Item = &'a [u8]>) -> PathBuf {
        let common =
            format!("{:?}", (&self.compiler, reading.dialect, reading.charset(), reading.encoding));
        let mut digest = Sha256::new_with_prefix(common);
        for part in parts {
            digest.update(part.len().to_le_bytes());
            digest.update(part);
        }
        self.folder.join(format!("{:x}", digest.finalize()))
    }

    /// Removes the entries that have gone unused longest, until there is room for another.
    fn make_room(&self) {
        let files = fs::read_dir(&self.folder).into_iter().flatten().flatten();
        let mut entries: Vec<_> =
            files.filter_map(|file| Some((file.metadata().ok()?, file.path()))).collect();
        entries.sort_by_key(|(metadata, _)| cmp::Reverse(metadata.modified().ok()));
        let mut bytes = 0;
        for (newer, (metadata, path)) in entries.iter().enumerate() {
            bytes += metadata.len();
            if newer + 1 >= MOST_ENTRIES || bytes > MOST_BYTES {
                // Another run may have removed it first.
                let _ = fs::remove_file(path);
            }
        }
    }
}

/// Opens an entry, if it is there, and marks it as just used.
fn refresh(entry: &Path) -> Option<File> {
    // Failing costs at worst an early rebuild.
    File::open(entry).ok().inspect(|file| drop(file.set_modified(SystemTime::now())))
}

/// The kernel starts an executable that a crash has cut short, and it then dies of a signal.
/// Linkers put the table of sections last, so the ELF header tells how long the file must be.
fn is_whole_executable(file: &File) -> bool {
    let mut header = [0; 64];
    if file.read_exact_at(&mut header, 0).is_err() || !header.starts_with(b"\x7fELF") {
        return false;
    }
    let half = |at: usize| u64::from(u16::from_ne_bytes([header[at], header[at + 1]]));
    let table = u64::from_ne_bytes(std::array::from_fn(|index| header[40 + index]));
    let (entry_size, entries) = (half(58), half(60));
    file.metadata().is_ok_and(|it| it.len() >= table.saturating_add(entry_size * entries))
}
