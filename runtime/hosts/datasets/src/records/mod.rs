//! Records, and the bytes that stand for them in a file.

mod reader;
mod updater;
mod writer;

use std::path::Path;

use rexx_language::Charset;

use crate::{Attributes, Error, Result};
pub use reader::Reader;
pub use updater::Updater;
pub use writer::Writer;

/// The record descriptor word: a length that counts the word too, high byte first, and two zeros.
const DESCRIPTOR: usize = 4;
const CHUNK: usize = 64 << 10;

#[derive(Clone, Copy, Debug)]
pub struct Layout {
    binary: bool,
    fixed: bool,
    /// The length of a fixed record, or the most that a variable one can have.
    width: usize,
    /// Text without a RECFM is any Linux file, in which a line end merely starts another line.
    plain: bool,
    charset: Charset,
}

/// Whether all of a record was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fit {
    Whole,
    Cut,
}

impl Layout {
    pub fn new(attributes: &Attributes, charset: Charset) -> Self {
        let (binary, fixed) = (attributes.is_binary(), attributes.is_fixed());
        let limit = match attributes.get("RECFM") {
            _ if fixed => Some(attributes.lrecl()),
            Some(recfm) if recfm.starts_with('U') => attributes.number("BLKSIZE"),
            Some(_) => attributes.number("LRECL").map(|lrecl| lrecl.saturating_sub(DESCRIPTOR)),
            None => None,
        };
        let widest = if binary { usize::from(u16::MAX) - DESCRIPTOR } else { usize::MAX };
        let plain = !binary && attributes.get("RECFM").is_none();
        Self { binary, fixed, width: limit.unwrap_or(widest), plain, charset }
    }

    /// The most that a record can hold.
    pub fn width(&self) -> usize {
        self.width
    }

    /// Adds the bytes of a record to `out`, all but a line end.
    #[inline]
    fn encode(&self, record: &[u8], out: &mut Vec<u8>, path: &Path) -> Result<Fit> {
        let fit = if record.len() > self.width { Fit::Cut } else { Fit::Whole };
        let record = &record[..record.len().min(self.width)];
        if self.binary {
            if !self.fixed {
                out.extend(((record.len() + DESCRIPTOR) as u16).to_be_bytes());
                out.extend([0, 0]);
            }
            out.extend_from_slice(&self.charset.to_codes(record));
            if self.fixed {
                out.resize(out.len() + self.width - record.len(), self.charset.code(b' '));
            }
            return Ok(fit);
        }
        if !self.plain && memchr::memchr(b'\n', record).is_some() {
            let predicate = "is text, so a record cannot hold a line end; use FILEDATA(BINARY)";
            return Err(Error::unusable(path.display(), predicate));
        }
        // The reader puts these blanks back.
        let length = match record {
            _ if self.fixed => record.iter().rposition(|&byte| byte != b' ').map_or(0, |at| at + 1),
            b" " => 0,
            _ => record.len(),
        };
        out.extend_from_slice(&self.charset.to_text(&record[..length]));
        Ok(fit)
    }
}
