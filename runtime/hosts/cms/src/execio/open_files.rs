//! The files that EXECIO has open. Each has one place to read at, and one to write at.

use std::rc::Rc;

use rexx_datasets::{Attributes, DataSet, Error, Fit, Layout, Reader, Result, Updater, Writer};
use rexx_language::Charset;
use rexx_system::files::FileKey;
use rexx_system::{RecordIo, RecordUse, Streams};

use crate::Cms;
use crate::file_id::{File, FileId};

#[derive(Default)]
pub struct OpenFiles(Vec<OpenFile>);

pub struct OpenFile {
    id: FileId,
    data: DataSet,
    layout: Layout,
    /// It may be let go of, since `records_read` tells where to go on.
    reader: Option<Reader>,
    pub records_read: usize,
    writing: Option<Writing>,
    /// The record to write next. `None` is the one after the last.
    write_at: Option<usize>,
    /// A reader that has met the end does not see what is added afterwards.
    has_met_end: bool,
    record_use: Option<Rc<RecordUse>>,
    /// Why it could not make way for a stream. The next use of the file reports it.
    failure: Option<Error>,
}

enum Writing {
    AtEnd(Writer),
    /// With the number of its current record.
    Within(Box<Updater>, usize),
}

impl OpenFiles {
    pub fn position(&self, pattern: &FileId) -> Option<usize> {
        self.0.iter().position(|file| file.id.fits(pattern))
    }

    pub fn get(&mut self, position: usize) -> &mut OpenFile {
        &mut self.0[position]
    }

    /// A file that does not exist is made, with the attributes.
    pub fn open(
        &mut self,
        File { id, data }: File,
        new: &Attributes,
        charset: Charset,
        streams: &mut Streams,
    ) -> Result<usize> {
        if !data.path.exists() {
            data.create(new, false)?;
        }
        let layout = Layout::new(&data.attributes()?, charset);
        self.0.push(OpenFile {
            id,
            record_use: streams.open_for_records(&data.path),
            data,
            layout,
            reader: None,
            records_read: 0,
            writing: None,
            write_at: None,
            has_met_end: false,
            failure: None,
        });
        Ok(self.0.len() - 1)
    }

    /// Gives how many there were.
    pub fn close_where(&mut self, is_meant: impl Fn(&FileId) -> bool) -> Result<usize> {
        let (mut meant, others): (Vec<_>, _) =
            self.0.drain(..).partition(|file| is_meant(&file.id));
        self.0 = others;
        let results: Vec<_> = meant.iter_mut().map(OpenFile::settle).collect();
        results.into_iter().collect::<Result<()>>().map(|()| meant.len())
    }

    pub fn close_writers(&mut self) -> Result<()> {
        self.0.iter_mut().try_for_each(OpenFile::settle)
    }
}

impl RecordIo for Cms {
    fn flush(&self) -> bool {
        let Ok(mut files) = self.open_files.try_borrow_mut() else { return false };
        for file in &mut files.0 {
            if let Some(Writing::AtEnd(writer)) = &mut file.writing {
                writer.flush_appended();
            }
        }
        true
    }

    fn make_way(&self, key: FileKey, writes: bool) {
        let Ok(mut files) = self.open_files.try_borrow_mut() else { return };
        let is_meant = |file: &OpenFile| file.record_use.as_ref().is_some_and(|it| it.key() == key);
        for file in files.0.iter_mut().filter(|file| is_meant(file)) {
            if matches!(file.writing, Some(Writing::Within(..))) {
                file.failure = file.settle().err();
            }
            file.reader.take_if(|_| writes && file.has_met_end);
        }
    }
}

impl OpenFile {
    /// Call it before a command reads or writes.
    pub fn take_turn(&mut self, streams: &mut Streams, writes: bool) -> Result<()> {
        if let Some(file) = &self.record_use {
            streams.make_way_for_records(std::slice::from_ref(file), writes);
            self.reader.take_if(|_| file.is_shared() && self.has_met_end);
        }
        self.failure.take().map_or(Ok(()), Err)
    }

    /// Call it afterwards.
    pub fn end_turn(&mut self) -> Result<()> {
        if self.record_use.as_ref().is_some_and(|it| it.is_shared()) {
            self.settle()
        } else {
            Ok(())
        }
    }

    pub fn id(&self) -> &FileId {
        &self.id
    }

    /// Puts all that has been written in the file.
    fn settle(&mut self) -> Result<()> {
        let Some(writing) = self.writing.take() else {
            return self.failure.take().map_or(Ok(()), Err);
        };
        self.reader = None;
        match writing {
            Writing::AtEnd(writer) => writer.close(),
            Writing::Within(updater, _) => {
                updater.close()?;
                if let (Some(file), Some(new)) = (&self.record_use, FileKey::at(&self.data.path)) {
                    file.move_to(new);
                }
                Ok(())
            }
        }
    }

    pub fn read_from(&mut self, line: usize) {
        if line != self.records_read + 1 {
            (self.reader, self.records_read) = (None, line - 1);
        }
    }

    pub fn read(&mut self) -> Result<Option<&[u8]>> {
        self.settle()?;
        let reader = match &mut self.reader {
            Some(reader) => reader,
            none => {
                let mut reader = Reader::open(&self.data.path, self.layout)?;
                let mut skipped = 0;
                while skipped < self.records_read && reader.advance()? {
                    skipped += 1;
                }
                none.insert(reader)
            }
        };
        let has_record = reader.advance()?;
        self.has_met_end = !has_record;
        self.records_read += usize::from(has_record);
        Ok(has_record.then(|| reader.record()))
    }

    pub fn write_from(&mut self, line: usize) -> Result<()> {
        if self.write_at.replace(line) == Some(line) { Ok(()) } else { self.settle() }
    }

    pub fn write(&mut self, record: &[u8]) -> Result<Fit> {
        let path = &self.data.path;
        let mut writing = match (self.writing.take(), self.write_at) {
            (Some(writing), _) => writing,
            (None, None) => Writing::AtEnd(Writer::append(path, self.layout)?),
            (None, Some(_)) => Writing::Within(Box::new(Updater::open(path, self.layout)?), 0),
        };
        if let (Writing::Within(updater, current), Some(line)) = (&mut writing, self.write_at) {
            while *current < line && updater.advance()? {
                *current += 1;
            }
            if *current + 1 < line {
                return Err(Error::unusable(
                    &self.id,
                    format!("has too few records to write number {line}"),
                ));
            }
            if *current < line {
                self.writing = Some(writing);
                self.settle()?;
                writing = Writing::AtEnd(Writer::append(&self.data.path, self.layout)?);
            }
        }
        self.write_at = self.write_at.map(|line| line + 1);
        match self.writing.insert(writing) {
            Writing::AtEnd(writer) => writer.write(record),
            Writing::Within(updater, _) => updater.replace(record),
        }
    }
}
