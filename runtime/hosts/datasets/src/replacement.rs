//! New contents for a file, which take its place only when they are complete.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Write};
use std::os::unix::fs::{MetadataExt, OpenOptionsExt, fchown};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use crate::error::At;
use crate::{Result, os};

/// Dropping it leaves the old contents.
pub struct Replacement {
    file: File,
    target: PathBuf,
    /// Where the system allows, the file has no name until the end, so a kill leaves no litter.
    name: Option<PathBuf>,
    /// Whether the contents must be on the disk before the rename.
    syncs: bool,
}

impl Replacement {
    /// The file need not exist. If it is a symbolic link, it stays one.
    pub fn new(path: &Path) -> Result<Self> {
        Self::start(path.canonicalize().unwrap_or_else(|_| path.to_owned())).at(path)
    }

    pub fn whole(path: &Path, contents: &[u8]) -> Result<()> {
        let mut replacement = Self::new(path)?;
        // An empty file of attributes, after a power cut, would put the data out of reach.
        replacement.syncs = !os::is_in_private_folder(path);
        replacement.file().write_all(contents).at(path)?;
        replacement.commit()
    }

    fn start(target: PathBuf) -> io::Result<Self> {
        let old = target.metadata().ok();
        if old.is_some() {
            os::check_writable(&target)?;
        }
        let nameless = Path::new(os::OPEN_FILES).exists().then(|| {
            let folder = os::folder_of(&target);
            OpenOptions::new().write(true).custom_flags(libc::O_TMPFILE).open(folder)
        });
        let syncs = old.is_some() && !os::is_in_private_folder(&target);
        let replacement = match nameless {
            Some(Ok(file)) => Self { file, target, name: None, syncs },
            _ => {
                let name = spare_name(&target);
                Self { file: File::create_new(&name)?, target, name: Some(name), syncs }
            }
        };
        if let Some(old) = old {
            // Only root may give a file away, and only a member may choose the group.
            let _ = fchown(&replacement.file, None, Some(old.gid()));
            let _ = fchown(&replacement.file, Some(old.uid()), None);
            os::copy_extended_attributes(&replacement.target, &replacement.file)?;
            replacement.file.set_permissions(old.permissions())?;
        }
        Ok(replacement)
    }

    pub fn file(&self) -> &File {
        &self.file
    }

    pub fn commit(mut self) -> Result<()> {
        if self.syncs {
            self.file.sync_all().at(&self.target)?;
        }
        let name = self.name.clone().unwrap_or_else(|| spare_name(&self.target));
        if self.name.is_none() {
            os::link(&self.file, &name).at(&self.target)?;
            self.name = Some(name.clone());
        }
        rexx_system::files::note_displaced(&self.target);
        fs::rename(name, &self.target).at(&self.target)?;
        self.name = None;
        Ok(())
    }
}

impl Drop for Replacement {
    fn drop(&mut self) {
        if let Some(name) = &self.name {
            let _ = fs::remove_file(name);
        }
    }
}

/// Whether a file is one that a kill has left between its naming and its rename.
pub(crate) fn is_spare(name: &str) -> bool {
    let numbers = name.strip_prefix(".rexx-").and_then(|rest| rest.strip_suffix(".new"));
    numbers.is_some_and(|it| it.bytes().all(|byte| byte.is_ascii_digit() || byte == b'-'))
}

fn spare_name(target: &Path) -> PathBuf {
    static COUNT: AtomicUsize = AtomicUsize::new(0);
    loop {
        let count = COUNT.fetch_add(1, Ordering::Relaxed);
        let name = target.with_file_name(format!(".rexx-{}-{count}.new", std::process::id()));
        if name.symlink_metadata().is_err() {
            return name;
        }
    }
}
