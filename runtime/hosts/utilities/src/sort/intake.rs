//! The way of a record into the sort: SKIPREC, INCLUDE or OMIT, STOPAFT, INREC, and its key.

use std::cell::RefCell;

use rexx_language::Charset;

use super::condition::Condition;
use super::fields::Reading;
use super::keys::{self, Key};
use super::plan::Options;
use super::reformat::Reformat;
use super::sorter::Run;
use super::stream::{RecordReader, Shape};
use crate::Result;
use crate::failure::invalid;

pub struct Intake<'a> {
    filter: Option<Condition>,
    inrec: Reformat,
    keys: &'a [Key],
    options: &'a Options,
    charset: Charset,
    /// Before and after INREC.
    pub shapes: [Shape; 2],
    /// How many records have been read.
    pub count: usize,
    accepted: usize,
    key: Vec<u8>,
}

impl Options {
    /// Tests a record, and treats one that is too short as VLSCMP and VLSHRT say.
    pub fn test(
        &self,
        condition: &Condition,
        record: &[u8],
        shape: Shape,
        charset: Charset,
    ) -> Result<bool> {
        let pads = shape.is_variable() && self.pads_short;
        let reading =
            if pads { Reading { charset, filler: Some(0) } } else { shape.reading(charset) };
        condition.holds(record, reading, shape.is_variable() && self.allows_short && !pads)
    }
}

impl<'a> Intake<'a> {
    pub fn new(
        (filter, inrec, keys): (Option<Condition>, Reformat, &'a [Key]),
        shape: Shape,
        options: &'a Options,
        charset: Charset,
    ) -> Result<Self> {
        let shapes = [shape, inrec.shape(shape)?];
        Ok(Self {
            filter,
            inrec,
            keys,
            options,
            charset,
            shapes,
            count: 0,
            accepted: 0,
            key: Vec::new(),
        })
    }

    /// Gives `take` the key of the next record that is wanted, and the record. Returns whether there
    /// was one.
    #[inline]
    pub fn next(
        &mut self,
        reader: &mut RecordReader,
        take: impl FnOnce(&[u8], &[u8]) -> Result<()>,
    ) -> Result<bool> {
        let ([before, after], charset, options) = (self.shapes, self.charset, self.options);
        while options.stop_after != Some(self.accepted) {
            let Some(record) = reader.next()? else { break };
            self.count += 1;
            let is_wanted = |filter| options.test(filter, record, before, charset);
            if self.count <= options.skip || !self.filter.as_ref().map_or(Ok(true), is_wanted)? {
                continue;
            }
            self.accepted += 1;
            let record = self.inrec.apply(record, self.shapes, before.reading(charset))?;
            let pads = after.is_variable() && options.allows_short;
            let reading =
                if pads { Reading { charset, filler: Some(0) } } else { after.reading(charset) };
            self.key.clear();
            keys::normalise(self.keys, record, reading, &mut self.key)?;
            return take(&self.key, record).map(|()| true);
        }
        Ok(false)
    }
}

/// One of the inputs of MERGE, which must be in order already.
pub struct MergeInput<'a, 'b> {
    reader: RecordReader,
    dd: &'a str,
    intake: &'a RefCell<Intake<'b>>,
    entry: Vec<u8>,
}

impl<'a, 'b> MergeInput<'a, 'b> {
    pub fn new(reader: RecordReader, dd: &'a str, intake: &'a RefCell<Intake<'b>>) -> Self {
        Self { reader, dd, intake, entry: Vec::new() }
    }
}

impl Run for MergeInput<'_, '_> {
    fn advance(&mut self) -> Result<bool> {
        let Self { reader, dd, intake, entry } = self;
        intake.borrow_mut().next(reader, |key, record| {
            if entry.get(..key.len()).is_some_and(|last| last > key) {
                return invalid(format_args!(
                    "the records of {dd} are out of order, so they cannot be merged"
                ));
            }
            entry.clear();
            entry.extend_from_slice(key);
            entry.extend_from_slice(record);
            Ok(())
        })
    }

    fn entry(&self) -> &[u8] {
        &self.entry
    }
}
