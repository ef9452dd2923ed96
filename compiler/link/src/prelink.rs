//! Prelinking: executables of the runtime, with `placeholder.c` where the program will be.

use std::path::Path;
use std::{env, fs};

use object::read::archive::ArchiveFile;

use crate::Result;
use crate::cc::{self, Kind, keep};

/// Names a folder with an older C library, for the dynamic runtimes to be linked against.
pub const SYSROOT: &str = "REXX_SYSROOT";

/// The sections of the placeholder, and the addresses that they are linked at.
pub(crate) const SEGMENTS: [(&str, u64); 2] =
    [(".rexx.text", 0x400_0000), (".rexx.rodata", 0x500_0000)];
const KEPT: [&str; 5] = ["rexx_text", "rexx_rodata", "rexx_main", "rexx_program", "REXX_EDITION"];

/// An addition to the linker's own script.
const NO_UNWIND_TABLES: &str =
    "SECTIONS { /DISCARD/ : { *librexx_runtime.a:*(.eh_frame) } } INSERT AFTER .bss;";

const START: &str = "rexx_start";
const PACKAGES: &str = "rexx_start_with_packages";

#[derive(Clone, Copy)]
pub struct Variant {
    parts: Parts,
    pub is_static: bool,
}

/// Each has all of the one before it.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Parts {
    Core,
    Hosts,
    Packages,
}

impl Variant {
    /// The smallest first.
    pub fn all() -> impl Iterator<Item = Self> {
        let both = |parts| [false, true].map(|is_static| Self { parts, is_static });
        [Parts::Core, Parts::Hosts, Parts::Packages].into_iter().flat_map(both)
    }

    pub fn file_name(self) -> String {
        let parts = match self.parts {
            Parts::Core => "core",
            Parts::Hosts => "hosts",
            Parts::Packages => "packages",
        };
        format!("{parts}-{}", if self.is_static { "static" } else { "dynamic" })
    }

    /// Nothing unwinds at run time, so the smallest saves the room. Only debuggers miss them.
    pub fn has_unwind_tables(self) -> bool {
        self.parts != Parts::Core
    }

    /// Whether a program that is placed in it may call this symbol of the archive.
    fn offers(self, symbol: &str) -> bool {
        match symbol {
            START => self.parts >= Parts::Hosts,
            _ if symbol.starts_with(PACKAGES) => self.parts >= Parts::Packages,
            _ => symbol.starts_with("rexx_") && !symbol.starts_with("rexx_library_"),
        }
    }

    /// Writes it in `folder`, under its file name.
    pub fn link(self, linker: &str, archive: &Path, folder: &Path) -> Result<()> {
        let (source, output) = (folder.join("placeholder.c"), folder.join(self.file_name()));
        fs::write(&source, include_str!("placeholder.c"))?;
        let kind = match self.parts {
            _ if self.is_static => Kind::Static,
            Parts::Packages => Kind::WithPackages,
            _ => Kind::Dynamic,
        };
        let mut command = cc::command(linker, kind, [&source, archive], &output)?;
        command.args(["-O2", "-Wl,--strip-debug,--build-id=sha1"]).args(KEPT.map(keep));
        command.args(SEGMENTS.map(|(name, at)| format!("-Wl,--section-start={name}={at:#x}")));
        let script = output.with_extension("ld");
        if !self.has_unwind_tables() {
            fs::write(&script, NO_UNWIND_TABLES)?;
            command.arg("-T").arg(&script);
        }
        let bytes = fs::read(archive)?;
        for symbol in ArchiveFile::parse(&*bytes)?.symbols()?.ok_or("the archive has no index")? {
            let name = str::from_utf8(symbol?.name())?;
            command.args(self.offers(name).then(|| keep(name)));
        }
        if let Some(root) = env::var_os(SYSROOT).filter(|root| !root.is_empty() && !self.is_static)
        {
            let libraries = Path::new(&root).join("usr/lib64");
            command.arg("--sysroot").arg(root).arg("-B").arg(&libraries).arg("-L").arg(libraries);
        }
        let finished = command.output().map_err(|error| format!("cannot run {linker}: {error}"));
        for scratch in [source, script, output.with_extension("exports")] {
            let _ = fs::remove_file(scratch);
        }
        let finished = finished?;
        match finished.status.success() {
            true => Ok(()),
            false => Err(String::from_utf8_lossy(&finished.stderr).into()),
        }
    }
}
