//! Records as SORT sees them: in code points, and with the descriptor word of a variable one.

use rexx_datasets::Attributes;
use rexx_language::Charset;

use super::fields::Reading;
use crate::records::{Input, Output};
use crate::{Context, Result};

pub const DESCRIPTOR: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    Fixed(usize),
    /// With the LRECL, if there is one.
    Variable(Option<usize>),
    /// A file without a RECFM. Its lines are as fixed records that have lost their trailing blanks.
    Lines,
}

impl Shape {
    pub fn of(attributes: &Attributes) -> Self {
        match attributes.get("RECFM") {
            _ if attributes.is_fixed() => Self::Fixed(attributes.lrecl()),
            Some(_) => Self::Variable(attributes.number("LRECL")),
            None => Self::Lines,
        }
    }

    pub fn is_variable(self) -> bool {
        matches!(self, Self::Variable(_))
    }

    pub fn longest(self) -> Option<usize> {
        match self {
            Self::Fixed(length) => Some(length),
            Self::Variable(length) => length,
            Self::Lines => None,
        }
    }

    pub fn reading(self, charset: Charset) -> Reading {
        Reading { charset, filler: (self == Self::Lines).then(|| charset.code(b' ')) }
    }

    /// Sets the descriptor word of a variable record.
    pub fn describe(self, record: &mut [u8]) {
        let [high, low] = u16::try_from(record.len()).unwrap_or(u16::MAX).to_be_bytes();
        if let Some(word) = record.first_chunk_mut().filter(|_| self.is_variable()) {
            *word = [high, low, 0, 0];
        }
    }

    /// The attributes for such records, when they were made of records that had `old`.
    fn attributes(self, old: &Attributes) -> Attributes {
        let mut new = old.of_records();
        if self == Self::of(old) {
            return new;
        }
        ["RECFM", "LRECL", "BLKSIZE"].into_iter().for_each(|key| new.remove(key));
        if self != Self::Lines {
            let _ = new.set("RECFM", if self.is_variable() { "VB" } else { "FB" });
        }
        let _ = self.longest().is_some_and(|length| new.set("LRECL", &length.to_string()));
        new
    }
}

pub struct RecordReader {
    input: Input,
    shape: Shape,
    charset: Charset,
    record: Vec<u8>,
}

impl RecordReader {
    pub fn new(input: Input, shape: Shape, charset: Charset) -> Self {
        Self { input, shape, charset, record: Vec::new() }
    }

    #[inline]
    pub fn next(&mut self) -> Result<Option<&[u8]>> {
        let Some(data) = self.input.next()? else { return Ok(None) };
        let (start, least) = match self.shape {
            Shape::Fixed(length) => (0, length),
            Shape::Variable(_) => (DESCRIPTOR, 0),
            Shape::Lines => (0, 0),
        };
        if self.charset.is_native() && start == 0 && data.len() >= least {
            return Ok(Some(data));
        }
        self.record.clear();
        self.record.resize(start, 0);
        self.record.extend(data.iter().map(|&byte| self.charset.code(byte)));
        self.record.resize(self.record.len().max(least), self.charset.code(b' '));
        self.shape.describe(&mut self.record);
        Ok(Some(&self.record))
    }
}

pub struct RecordWriter {
    pub output: Output,
    /// How many bytes at the start of a record are not data.
    skipped: usize,
    /// DFSORT cuts fixed records to a shorter LRECL.
    cuts: bool,
}

impl RecordWriter {
    /// `original` are the attributes of the input.
    pub fn open(
        context: &mut Context,
        dd: &str,
        shape: Shape,
        original: &Attributes,
    ) -> Result<Self> {
        let output = context.output(dd, &shape.attributes(original))?;
        let cuts = matches!((shape, Shape::of(&output.attributes)), (Shape::Fixed(from), Shape::Fixed(to)) if to < from);
        Ok(Self { output, skipped: if shape.is_variable() { DESCRIPTOR } else { 0 }, cuts })
    }

    #[inline]
    pub fn write(&mut self, context: &mut Context, record: &[u8]) -> Result<()> {
        let data = context.charset.from_codes(record.get(self.skipped..).unwrap_or_default());
        if self.cuts {
            self.output.write_cut(context, &data).map(drop)
        } else {
            self.output.write(context, &data)
        }
    }
}
