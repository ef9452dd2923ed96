//! Records, and the bytes that stand for them in a file.

mod reader;
mod recognise;
mod updater;
mod writer;

use std::path::Path;

use rexx_language::Charset;

use crate::{Attributes, Error, Result};
pub use reader::Reader;
pub use recognise::has_block_descriptors;
pub use updater::Updater;
pub use writer::Writer;

/// The record descriptor word: a length that counts the word too, high byte first, a byte that
/// tells a segment's place in a spanned record, and a zero.
const DESCRIPTOR: usize = 4;
/// The bits of that third byte.
const MORE_FOLLOWS: u8 = 1;
const CONTINUES: u8 = 2;
/// The most data that z/OS takes in one segment.
const LONGEST_SEGMENT: usize = 32_752;
const CHUNK: usize = 64 << 10;

#[derive(Clone, Copy, Debug)]
pub struct Layout {
    binary: bool,
    fixed: bool,
    /// The length of a fixed record, or the most that a variable one can have.
    width: usize,
    /// Text without a RECFM is any Linux file, in which a line end merely starts another line.
    plain: bool,
    spanned: bool,
    /// Whether a download may have left block descriptor words in it.
    may_be_blocked: bool,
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
        let spanned = attributes.is_spanned();
        let may_be_blocked =
            binary && attributes.recfm().starts_with('V') && attributes.get("BDW").is_none();
        let widest =
            if binary && !spanned { usize::from(u16::MAX) - DESCRIPTOR } else { usize::MAX };
        let plain = !binary && attributes.get("RECFM").is_none();
        Self {
            binary,
            fixed,
            width: limit.unwrap_or(widest),
            plain,
            spanned,
            may_be_blocked,
            charset,
        }
    }

    pub(crate) fn binary(width: usize, charset: Charset) -> Self {
        Self {
            binary: true,
            fixed: true,
            width,
            plain: false,
            spanned: false,
            may_be_blocked: false,
            charset,
        }
    }

    /// Whether a record will read back as it is. If not, see [`crate::Allocations::adapt`].
    #[inline]
    pub fn holds(&self, record: &[u8], is_first: bool) -> bool {
        let record = &record[..record.len().min(self.width)];
        if self.binary {
            return !(is_first
                && self.may_be_blocked
                && recognise::is_block(&self.charset.to_codes(record)));
        }
        let has_mark = is_first && self.charset.is_native() && recognise::starts_with_mark(record);
        self.plain || !has_mark && memchr::memchr(b'\n', record).is_none()
    }

    fn encode_variable(&self, codes: &[u8], out: &mut Vec<u8>) {
        let most = if self.spanned { LONGEST_SEGMENT } else { usize::MAX };
        let (mut rest, mut place) = (codes, 0);
        loop {
            let (segment, after) = rest.split_at(rest.len().min(most));
            out.extend(((segment.len() + DESCRIPTOR) as u16).to_be_bytes());
            out.extend([place | if after.is_empty() { 0 } else { MORE_FOLLOWS }, 0]);
            out.extend_from_slice(segment);
            if after.is_empty() {
                return;
            }
            (rest, place) = (after, CONTINUES);
        }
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
            let codes = self.charset.to_codes(record);
            if self.fixed {
                out.extend_from_slice(&codes);
                out.resize(out.len() + self.width - record.len(), self.charset.code(b' '));
            } else {
                self.encode_variable(&codes, out);
            }
            return Ok(fit);
        }
        if !self.plain && memchr::memchr(b'\n', record).is_some() {
            let predicate = "is text, so a record cannot hold a line end; use FILEDATA(BINARY)";
            return Err(Error::unusable_file(path, predicate));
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
