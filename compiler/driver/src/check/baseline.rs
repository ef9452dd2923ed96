//! A baseline on disk. It names each file by the way there from its own folder.

use std::fs;
use std::path::{Path, PathBuf};

use rexx_check::baseline::Baseline;

use super::results::File;
use crate::diagnostics::counted;
use crate::failure::{Failure, Result, tell};
use crate::output::{self, Destination};
use crate::project::{relative, resolved};

pub struct BaselineFile {
    folder: PathBuf,
    known: Baseline,
}

impl BaselineFile {
    pub fn read(path: &Path) -> Result<Self> {
        let text = fs::read(path).map_err(|error| {
            let failure =
                Failure::cannot(format_args!("read the baseline {}", path.display()), &error);
            Failure::Call(failure.message() + "; check --write-baseline makes one")
        })?;
        let known = Baseline::parse(&text)
            .map_err(|problem| Failure::Call(format!("{}: {problem}", path.display())))?;
        Ok(Self { known, ..Self::empty(path) })
    }

    fn empty(path: &Path) -> Self {
        Self { folder: resolved(path.parent().unwrap_or(path)), known: Baseline::default() }
    }

    pub fn write<T>(path: &Path, files: &[File<T>]) -> Result<()> {
        // With the name left out by mistake, the first source would take its place.
        if path.is_file() && fs::read(path).is_ok_and(|old| !Baseline::may_replace(&old)) {
            return Err(Failure::Call(format!(
                "{} is not a baseline, so it is not replaced",
                path.display()
            )));
        }
        let mut baseline = Self::empty(path);
        for file in files {
            baseline.known.record(&baseline.name(&file.path), &file.text, &file.findings);
        }
        Destination::File(path.to_owned())
            .write_as(baseline.known.to_text().as_bytes(), output::PLAIN)?;
        let count = files.iter().map(|file| file.findings.len()).sum();
        tell(format_args!("recorded {} in {}", counted(count, "finding"), path.display()));
        Ok(())
    }

    pub fn subtract<T>(&mut self, file: &mut File<T>) {
        self.known.subtract(&self.name(&file.path), &file.text, &mut file.findings);
    }

    fn name(&self, path: &Path) -> String {
        relative(&resolved(path), &self.folder).to_string_lossy().into_owned()
    }
}
