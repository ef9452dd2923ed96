//! Turns DDs into what a child process can use: its standard streams, and one file for each DD.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::process::Command;

use rexx_datasets::{
    Allocation, At, Attributes, DataSet, Error, Fit, Layout, Mode, Open, Part, Reader, Result,
    Status, Writer, existing_file,
};

use super::Runner;
use super::allocation::{Allocated, Resources};
use super::spool::Printed;

impl Runner<'_> {
    /// The records of a DD as text, without sequence numbers and trailing blanks.
    pub(super) fn lines(&self, resources: &Resources, dd: &str) -> Result<Vec<Vec<u8>>> {
        let (Ok(allocation), mut lines) = (resources.files.get(dd), Vec::new()) else {
            return Ok(Vec::new());
        };
        let mut records = allocation.readers(self.charset)?;
        while let Some(record) = records.next_record()? {
            lines.push(
                self.charset
                    .to_text(rexx_utilities::without_sequence_number(record).trim_ascii_end())
                    .into_owned(),
            );
        }
        Ok(lines)
    }

    /// A program opens one file for a DD, so it gets a copy of the records of a concatenation.
    pub(super) fn join_concatenations(&self, resources: &mut Resources) -> Result<()> {
        let is_joined = |it: &&Allocation| {
            it.parts.len() > 1
                && it
                    .parts
                    .iter()
                    .all(|part| !matches!(part, Part::Data(it, None) if it.is_library()))
        };
        for dd in
            Vec::from_iter(resources.files.all().iter().filter(is_joined).map(|it| it.dd.clone()))
        {
            let (joined, allocation) = (resources.scratch()?, resources.files.get(&dd)?);
            let attributes = allocation
                .data_sets()
                .next()
                .map(|it| allocation.attributes_of(it))
                .transpose()?
                .unwrap_or_default();
            let (mut records, mut writer) = (
                allocation.readers(self.charset)?,
                Writer::replace(&joined.path, Layout::new(&attributes, self.charset))?,
            );
            while let Some(record) = records.next_record()? {
                if writer.write(record)? == Fit::Cut
                    && record.trim_ascii_end().len() > attributes.lrecl()
                {
                    return Err(Error::unusable(
                        dd,
                        "has a record that is longer than those of its first data set",
                    ));
                }
            }
            writer.close()?;
            joined.set_attributes(&attributes)?;
            resources.files.bind(
                dd,
                vec![Part::Data(joined, None)],
                Status::Shared,
                Attributes::default(),
            );
        }
        Ok(())
    }

    /// Gives the files that catch its output, each with the DD that it is for.
    pub(super) fn connect(
        &self,
        command: &mut Command,
        [input, output, errors]: [&'static str; 3],
        resources: &mut Resources,
    ) -> Result<Vec<(&'static str, DataSet)>> {
        let mut captured = Vec::new();
        let lines = resources.scratch()?.path;
        if let Ok(allocation) = resources.files.get(input) {
            let (mut records, mut out) = (
                allocation.readers(self.charset)?,
                BufWriter::new(File::create(&lines).at(&lines)?),
            );
            while let Some(record) = records.next_record()? {
                // PULL gives a whole card, as on z/OS.
                let record = if input == "SYSTSIN" && record != b" " {
                    record
                } else {
                    record.trim_ascii_end()
                };
                out.write_all(&self.charset.to_text(record))
                    .and_then(|()| out.write_all(b"\n"))
                    .at(&lines)?;
            }
            out.flush().at(&lines)?;
        }
        command.stdin(File::open(&lines).at(&lines)?);
        for dd in [output, errors]
            .into_iter()
            .filter(|&dd| dd == output || resources.files.get(dd).is_ok())
            .collect::<Vec<_>>()
        {
            let file = resources.scratch()?;
            let stream = File::options().append(true).open(&file.path).at(&file.path)?;
            if dd == output {
                command.stdout(stream)
            } else {
                command.stderr(stream)
            };
            captured.push((dd, file));
        }
        Ok(captured)
    }

    /// Adds what a program has printed to a DD. Without that, it is SYSOUT.
    pub(super) fn deliver(
        &self,
        dd: &str,
        file: DataSet,
        resources: &mut Resources,
        allocated: &mut Allocated,
    ) -> Result<()> {
        let is_empty = file.size()? == 0;
        if let Some(printed) = allocated.printed.iter_mut().find(|it| it.dd == dd) {
            printed.files.push(file);
            return Ok(());
        }
        let Ok(allocation) = resources.files.get_mut(dd) else {
            allocated
                .printed
                .extend((!is_empty).then(|| Printed { dd: dd.to_owned(), files: vec![file] }));
            return Ok(());
        };
        let [Part::Data(data_set, member), ..] = &allocation.parts[..] else { return Ok(()) };
        // The program may have written to SYSOUT by its name as well.
        let is_written = dd == "SYSOUT"
            && existing_file(data_set, member).is_ok_and(|it| {
                it.metadata().is_ok_and(|it| {
                    it.len() > 0 && it.modified().is_ok_and(|at| at >= resources.started)
                })
            });
        if is_empty && dd == "SYSOUT" {
            return Ok(());
        } else if is_written && member.is_none() {
            allocation.status = Status::Mod;
        }
        let attributes = allocation.attributes_of(data_set)?;
        let control: &[u8] = if attributes.recfm().ends_with('A') { b" " } else { b"" };
        let width =
            Layout::new(&attributes, self.charset).width().saturating_sub(control.len()).max(1);
        let mut lines =
            Reader::open(&file.path, Layout::new(&Attributes::default(), self.charset))?;
        if let Open::Output(writer) = allocation.open(Mode::Output, self.charset)? {
            while lines.advance()? {
                // A long line is folded, as TSO/E does.
                lines
                    .record()
                    .chunks(width)
                    .try_for_each(|part| writer.write(&[control, part].concat()).map(drop))?;
            }
        }
        allocation.close()
    }
}
