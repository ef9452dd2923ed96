//! SYSOUT. After each step it goes to standard output, or to the files `JOB/STEP.DD` in `REXX_SPOOL`.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use rexx_datasets::{At, DataSet, Fault, Layout, Reader, Result, paths};
use rexx_language::Charset;

/// The SYSOUT of one DD.
pub struct Printed {
    pub dd: String,
    pub files: Vec<DataSet>,
}

pub struct Spool {
    folder: Option<PathBuf>,
    charset: Charset,
    /// Steps may have the same name, and then share their files.
    written: BTreeSet<PathBuf>,
    /// Why some output has been lost. The job goes on, so that its data sets are whole.
    pub failure: Option<String>,
}

impl Spool {
    pub fn new(job: &str, charset: Charset) -> Self {
        let folder = std::env::var_os("REXX_SPOOL").filter(|folder| !folder.is_empty());
        let folder = folder.map(|folder| paths::from_start(folder).join(job));
        Self { folder, charset, written: BTreeSet::new(), failure: None }
    }

    pub fn write(&mut self, step: &str, all: &[Printed]) {
        for printed in all {
            match self.write_dd(step, printed) {
                // A reader that has had enough is no failure.
                Err(error) if matches!(error.fault(), Fault::System(it) if it.kind() == ErrorKind::BrokenPipe) =>
                    {}
                Err(error) => {
                    self.failure = Some(format!("SYSOUT is lost: {error}"));
                }
                Ok(()) => {}
            }
        }
    }

    fn write_dd(&mut self, step: &str, Printed { dd, files }: &Printed) -> Result<()> {
        let (path, mut out): (_, Box<dyn Write>) = match &self.folder {
            Some(folder) => {
                let path = folder.join(format!("{step}.{dd}"));
                fs::create_dir_all(folder).at(folder)?;
                let is_first = self.written.insert(path.clone());
                let file = File::options()
                    .create(true)
                    .write(true)
                    .truncate(is_first)
                    .append(!is_first)
                    .open(&path);
                (path.clone(), Box::new(file.at(&path)?))
            }
            None => ("standard output".into(), Box::new(io::stdout().lock())),
        };
        files.iter().try_for_each(|file| copy_as_text(file, self.charset, (&mut out, &path)))?;
        out.flush().at(&path)
    }
}

/// Binary records become lines.
fn copy_as_text(
    file: &DataSet,
    charset: Charset,
    (out, name): (&mut dyn Write, &Path),
) -> Result<()> {
    let attributes = file.attributes()?;
    if !attributes.is_binary() {
        return io::copy(&mut File::open(&file.path).at(&file.path)?, out).map(drop).at(name);
    }
    let mut reader = Reader::open(&file.path, Layout::new(&attributes, charset))?;
    while reader.advance()? {
        out.write_all(&[&charset.to_text(reader.record().trim_ascii_end()), &b"\n"[..]].concat())
            .at(name)?;
    }
    Ok(())
}

pub fn text_of(file: &DataSet, charset: Charset) -> Result<Vec<u8>> {
    let mut text = Vec::new();
    copy_as_text(file, charset, (&mut text, &file.path)).map(|()| text)
}
