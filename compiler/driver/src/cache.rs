//! The executables that `run` and `edit` have built, and the callees of long execs.
//!
//! An entry's name is a digest of all that went into it, so no entry is ever stale. Each ends with
//! a checksum of its name and contents, so one that is damaged or misnamed is built again. Entries
//! appear by renaming, so runs need no lock. Their times of change record their last use.

use std::ffi::OsStr;
use std::fs::{self, DirBuilder, File};
use std::io::{self, BufRead, BufReader, Read};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{DirBuilderExt, MetadataExt};
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::SystemTime;
use std::{cmp, env};

use rexx_codegen::Target;
use rustix::fs::{StatVfsMountFlags, statvfs};
use sha2::{Digest, Sha256};

use crate::application::{Application, Callees, ExecFile};
use crate::cli::{Emit, Options, Product, Reading};
use crate::failure::{Failure, Result};
use crate::output::{self, Destination};
use crate::{compile, diagnostics, link, load, runtime};

const MOST_ENTRIES: usize = 200;
const MOST_BYTES: u64 = 256 << 20;
/// A shorter text is parsed in about a millisecond.
const LONG_TEXT: usize = 16 << 10;
/// The length of a CRC-32.
const CHECKSUM: usize = 4;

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
            .or_else(|_| runtime::compiler_path().metadata())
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
            if is_sound(&executable).unwrap_or(false) {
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
        let product = compile::product(application, options, &Product::EXECUTABLE)?;
        self.make_room();
        Destination::File(executable.clone()).write(&sealed(&executable, product), Emit::Exe)?;
        Err(failed(start()))
    }

    /// Where the executable for this program is, or is to be.
    fn executable(&self, sources: &[ExecFile], options: &Options) -> PathBuf {
        let origins = Vec::from_iter(
            sources.iter().map(|it| crate::include::origins(&it.inclusions, &it.text)),
        );
        let Options { lenient, no_source, is_static, optimiser, separate_arguments, .. } = options;
        let linker = link::named_linker(Target::HOST);
        let settings = format!(
            "{:?}",
            (
                linker,
                options.optimise(),
                lenient,
                no_source,
                is_static,
                optimiser,
                origins,
                separate_arguments
            )
        );
        let parts = sources.iter().flat_map(|it| [&it.name[..], &it.absolute_path, &it.text]);
        self.entry(
            &options.reading,
            parts.chain(sources[0].job.as_deref()).chain([settings.as_bytes()]),
        )
    }

    pub fn callees(&self, source: &ExecFile, reading: &Reading) -> Callees {
        if source.text.len() < LONG_TEXT {
            return source.callees(reading);
        }
        let entry = self.entry(reading, [&source.text[..]]).with_extension("json");
        let stored = is_sound(&entry).unwrap_or(false).then(|| fs::read(&entry).ok()).flatten();
        let stored = stored
            .and_then(|bytes| serde_json::from_slice(bytes.split_last_chunk::<CHECKSUM>()?.0).ok());
        if let Some((execs, commands)) = stored {
            return Callees { execs, commands };
        }
        let callees = source.callees(reading);
        let json = serde_json::json!([callees.execs, callees.commands]).to_string();
        self.make_room();
        // Failing costs only another parse.
        let _ = output::replace(&entry, &sealed(&entry, json.into_bytes()), 0o600);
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

fn checksum_of_name(entry: &Path) -> crc32fast::Hasher {
    let mut checksum = crc32fast::Hasher::new();
    checksum.update(entry.file_name().unwrap_or_default().as_bytes());
    checksum
}

fn sealed(entry: &Path, mut contents: Vec<u8>) -> Vec<u8> {
    let mut checksum = checksum_of_name(entry);
    checksum.update(&contents);
    contents.extend(checksum.finalize().to_le_bytes());
    contents
}

/// Checks an entry against its name, and marks it as just used.
fn is_sound(entry: &Path) -> io::Result<bool> {
    let file = File::open(entry)?;
    // Failing costs at worst an early rebuild.
    let _ = file.set_modified(SystemTime::now());
    let length = file.metadata()?.len().saturating_sub(CHECKSUM as u64);
    // In pieces, since fresh memory for all of it would cost more than the sum does.
    let mut contents = BufReader::with_capacity(64 << 10, (&file).take(length));
    let (mut checksum, mut stored) = (checksum_of_name(entry), [0; CHECKSUM]);
    while let piece @ [_, ..] = contents.fill_buf()? {
        checksum.update(piece);
        let used = piece.len();
        contents.consume(used);
    }
    (&file).read_exact(&mut stored)?;
    Ok(stored == checksum.finalize().to_le_bytes())
}
