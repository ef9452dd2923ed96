//! A file as the editor has read it, so that it can be written back in the same form.

use std::ops::Range;
use std::{fs, str};

use rexx_datasets::{At, Error, Layout, Replacement, Result, Writer};
use rexx_editor::text::trimmed;
use rexx_editor::{Format, Record};
use rexx_language::Charset;

use super::File;
use super::encoding::Encoding;

const BYTE_ORDER_MARK: &[u8] = "\u{FEFF}".as_bytes();
const END_OF_FILE_MARK: &[u8] = b"\x1A";
const CARD: usize = 80;

pub struct Document {
    pub file: File,
    charset: Charset,
    encoding: Encoding,
    /// In UTF-8. It is empty for binary records.
    text: Vec<u8>,
    /// Where each line starts, and where the last one ends.
    starts: Vec<usize>,
    /// What new lines end with.
    line_end: &'static [u8],
}

impl Document {
    pub fn open(file: &File, charset: Charset) -> Result<Self> {
        let is_text = !file.attributes.is_binary();
        let bytes = if is_text { fs::read(&file.path).at(&file.path)? } else { Vec::new() };
        Ok(Self::of(file, bytes, charset))
    }

    pub fn open_or_start(file: &File, charset: Charset) -> Result<Self> {
        if file.path.exists() {
            Self::open(file, charset)
        } else {
            Ok(Self::of(file, Vec::new(), charset))
        }
    }

    fn of(file: &File, bytes: Vec<u8>, charset: Charset) -> Self {
        let record = if file.attributes.is_fixed() { file.attributes.lrecl() } else { CARD };
        let (encoding, text) = Encoding::decode(bytes, record, charset);
        let line_end: &[u8] = match text.iter().position(|&byte| byte == b'\n') {
            Some(at) if text[..at].ends_with(b"\r") => b"\r\n",
            None if text.ends_with(b"\r") => b"\r",
            _ => b"\n",
        };
        let body = text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(&text);
        let mut starts = vec![text.len() - body.len()];
        let body = body.strip_suffix(END_OF_FILE_MARK).unwrap_or(body);
        for line in body.split_inclusive(|byte| Some(byte) == line_end.last()) {
            starts.push(starts[starts.len() - 1] + line.len());
        }
        Self { file: file.clone(), charset, encoding, text, starts, line_end }
    }

    fn line_count(&self) -> usize {
        self.starts.len() - 1
    }

    /// A line's text, and its end.
    fn line(&self, index: usize) -> (&[u8], &[u8]) {
        let Range { start, end } = self.starts[index]..self.starts[index + 1];
        let line = &self.text[start..end];
        let ending = [b"\r\n", &b"\n"[..], self.line_end].into_iter().find(|it| line.ends_with(it));
        line.split_at(line.len() - ending.map_or(0, <[u8]>::len))
    }

    pub fn records(&self) -> Result<Vec<Vec<u8>>> {
        if self.file.attributes.is_binary() && self.file.path.exists() {
            return self.file.records(self.charset);
        }
        let record = |index| self.charset.from_text(self.line(index).0).into_owned();
        Ok((0..self.line_count()).map(record).collect())
    }

    fn layout(&self) -> Layout {
        Layout::new(&self.file.attributes, self.charset)
    }

    /// A file without a RECFM passes for cards if its lines allow, as most macros expect.
    pub fn format(&self, records: &[Vec<u8>]) -> Format {
        let attributes = &self.file.attributes;
        let (is_fixed, width) = (attributes.is_fixed(), self.layout().width());
        if is_fixed || attributes.is_binary() || width != usize::MAX {
            return Format { is_fixed, width: width.max(1), is_elastic: false };
        }
        let is_card = |line: &[u8]| {
            line.len() <= CARD
                || self.charset.is_native()
                    && str::from_utf8(line).is_ok_and(|text| text.chars().count() <= CARD)
        };
        let lines = records.iter().map(|record| trimmed(record));
        match lines.filter(|line| !is_card(line)).map(<[u8]>::len).max() {
            Some(longest) => {
                Format { is_fixed: false, width: (longest + CARD).max(251), is_elastic: true }
            }
            _ => Format { is_fixed: true, width: CARD, is_elastic: true },
        }
    }

    /// The file's text as it was read. Binary records become lines.
    pub fn old_text(&self) -> Result<Vec<u8>> {
        if !self.file.attributes.is_binary() {
            return Ok(self.text.clone());
        }
        Ok(self.new_text(&mut self.records()?.iter().map(|text| Record::new(text))))
    }

    /// A line that has not been rewritten keeps its bytes, and any line keeps its line end.
    pub fn new_text(&self, records: &mut dyn Iterator<Item = Record>) -> Vec<u8> {
        let mut text = self.text[..self.starts[0]].to_vec();
        let (mut last_line, mut last_end) = (0, 0);
        for record in records {
            let old = record.origin.filter(|&it| it < self.line_count()).map(|it| self.line(it));
            last_line = text.len();
            match old {
                Some((line, _)) if !record.is_rewritten => text.extend_from_slice(line),
                _ => text.extend_from_slice(&self.charset.to_text(record.text)),
            }
            last_end = text.len();
            text.extend_from_slice(
                old.map(|it| it.1).filter(|end| !end.is_empty()).unwrap_or(self.line_end),
            );
        }
        let lacked_line_end =
            self.line_count().checked_sub(1).is_some_and(|last| self.line(last).1.is_empty());
        if lacked_line_end && last_end > last_line {
            text.truncate(last_end);
        }
        text.extend_from_slice(&self.text[self.starts[self.line_count()]..]);
        text
    }

    /// With `only_try`, it finds out whether the records could be written.
    pub fn write(&self, records: &mut dyn Iterator<Item = Record>, only_try: bool) -> Result<()> {
        let path = &self.file.path;
        if self.file.attributes.is_binary() {
            let mut writer = Writer::replace(path, self.layout())?;
            for record in records {
                writer.write(record.text)?;
            }
            return if only_try { Ok(()) } else { writer.close() };
        }
        let text = self.new_text(records);
        let is_whole = |text| str::from_utf8(text).is_ok();
        if !self.text.is_ascii() && is_whole(&self.text) && !is_whole(&text) {
            let predicate =
                "would be left with half a character; --charset ebcdic counts whole ones";
            return Err(Error::unusable_file(path, predicate));
        }
        let bytes = self.encoding.encode(text);
        let bytes = bytes.map_err(|predicate| Error::unusable_file(path, predicate))?;
        // A file that would be the same keeps its time of change.
        if only_try || fs::read(path).is_ok_and(|old| old == bytes) {
            return Ok(());
        }
        Replacement::whole(path, &bytes)
    }
}
