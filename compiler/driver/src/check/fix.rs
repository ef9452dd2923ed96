//! `--fix` and `--diff`.

use std::io::{self, BufWriter, Write};
use std::os::unix::ffi::OsStrExt;

use rexx_check::fix::{Fix, Mended, Original};
use rexx_datasets::Replacement;
use rexx_editor::difference;

use super::Checked;
use super::execs::Execs;
use crate::diagnostics::counted;
use crate::failure::{Result, tell};
use crate::output::printed;
use crate::source;

/// The file as it is stored, if it has a finding with a fix.
pub fn original(file: &Checked, execs: &Execs) -> Option<Original> {
    file.findings.iter().find(|finding| finding.fix.is_some())?;
    let reading = &file.origin.settings.reading;
    let bytes = match execs.input_for(&file.path, &file.origin) {
        Some(bytes) => bytes.to_vec(),
        // A pipe cannot be read again.
        None => {
            source::contents(Some(&file.path).filter(|it| it.is_file())?, reading.encoding).ok()?
        }
    };
    Original::new(bytes, reading.encoding, reading.charset())
}

#[derive(Default)]
struct Counts {
    fixes: usize,
    files: usize,
    left: usize,
}

impl Counts {
    /// The file before and after, if any fix can be made.
    fn mend(&mut self, file: &Checked, execs: &Execs) -> Option<(Original, Mended)> {
        let original = original(file, execs)?;
        let fixes: Vec<&Fix> =
            file.findings.iter().filter_map(|finding| finding.fix.as_ref()).collect();
        let mended = original.mend(&file.text, file.origin.settings.reading.dialect, &fixes);
        self.left += mended.applied.iter().filter(|&&is_applied| !is_applied).count();
        mended.applied.contains(&true).then_some((original, mended))
    }

    fn add(&mut self, mended: &Mended) {
        self.fixes += mended.applied.iter().filter(|&&is_applied| is_applied).count();
        self.files += 1;
    }

    fn tell(&self, verb: &str) {
        if self.fixes > 0 {
            tell(format_args!(
                "{verb} {} in {}",
                counted(self.fixes, "finding"),
                counted(self.files, "file")
            ));
        }
        if self.left > 0 {
            let left = counted(self.left, "finding");
            tell(format_args!(
                "note: {left} left, whose lines have no room for the fix or cannot be changed safely"
            ));
        }
    }
}

pub fn show(files: &[Checked], execs: &Execs) -> Result<()> {
    let (mut counts, mut out) = (Counts::default(), BufWriter::new(io::stdout()));
    for file in files {
        let Some((original, mended)) = counts.mend(file, execs) else { continue };
        counts.add(&mended);
        let name = file.path.as_os_str().as_bytes();
        // `patch` ends a name at a blank, unless a tab follows it.
        let end: &[u8] = if name.contains(&b' ') { b"\t\n" } else { b"\n" };
        let hunks = difference::unified(original.comparable(), mended.file.comparable());
        printed(out.write_all(&[b"--- ", name, end, b"+++ ", name, end, &hunks].concat()))?;
    }
    printed(out.flush())?;
    counts.tell("would fix");
    Ok(())
}

/// Gives whether anything has changed. Standard input goes to standard output, changed or not.
pub fn apply(files: &[Checked], execs: &mut Execs) -> Result<bool> {
    let mut counts = Counts::default();
    for file in files {
        let Some((_, mended)) = counts.mend(file, execs) else { continue };
        if execs.input_for(&file.path, &file.origin).is_some() {
            execs.input = Some(mended.file.bytes().to_vec());
        } else if let Err(problem) = replace(file, mended.file.bytes()) {
            tell(format_args!("cannot fix {}: {problem}", file.path.display()));
            execs.unusable.insert(file.path.clone());
            continue;
        }
        counts.add(&mended);
    }
    if let Some(bytes) = &execs.input {
        printed(io::stdout().write_all(bytes).and_then(|()| io::stdout().flush()))?;
    }
    counts.tell("fixed");
    Ok(counts.fixes > 0)
}

fn replace(file: &Checked, bytes: &[u8]) -> std::result::Result<(), String> {
    if file.path.metadata().is_ok_and(|metadata| metadata.permissions().readonly()) {
        return Err("it is read-only".to_owned());
    }
    Replacement::whole(&file.path, bytes).map_err(|error| error.to_string())
}
