//! A file's own bytes, and how edits of its text are spliced into them.

use std::borrow::Cow;

use rexx_language::{Charset, CodePage, Dialect};
use rexx_syntax::{Encoding, decode, decode_for, parse_in};

use super::meaning::Meaning;
use super::{Fix, Layout, Replacement};
use crate::Map;

const RECORD: usize = 80;
const EBCDIC_LINE_ENDS: [u8; 2] = [0x15, 0x25];

pub struct Original {
    bytes: Vec<u8>,
    /// As an editor shows it. It is UTF-8, unless the file is of no known encoding.
    shown: Vec<u8>,
    form: Form,
    /// As the user named it.
    encoding: Option<Encoding>,
    charset: Charset,
}

/// How a character that is shown is stored.
#[derive(Clone, Copy, PartialEq)]
enum Form {
    Same,
    OneByte,
    Utf16 {
        is_big_endian: bool,
    },
    /// With the byte that ends a line, unless they are bare records.
    Ebcdic {
        page: CodePage,
        line_end: Option<u8>,
    },
}

pub struct Mended {
    pub file: Original,
    /// For each fix, whether it was made.
    pub applied: Vec<bool>,
    /// What has become of the text that was shown.
    pub replacements: Vec<Replacement>,
}

impl Original {
    /// `None` if it cannot be decoded.
    pub fn new(bytes: Vec<u8>, encoding: Option<Encoding>, charset: Charset) -> Option<Self> {
        let source = decode(&bytes, encoding).ok()?;
        let stored = match (source.encoding, Encoding::of(&bytes)) {
            // A file transfer has converted it from that page.
            (Encoding::Ebcdic(_), Encoding::Bytes) => Encoding::Latin1,
            (Encoding::Ebcdic(_), now @ (Encoding::Utf8 | Encoding::Utf16 | Encoding::Latin1)) => {
                now
            }
            (encoding, _) => encoding,
        };
        let form = match stored {
            Encoding::Bytes | Encoding::Utf8 => Form::Same,
            Encoding::Latin1 | Encoding::Windows1252 => Form::OneByte,
            Encoding::Utf16 => {
                Form::Utf16 { is_big_endian: matches!(bytes.first(), Some(0 | 0xFE)) }
            }
            Encoding::Ebcdic(page) => {
                let mut line_ends = bytes.iter().filter(|byte| EBCDIC_LINE_ENDS.contains(byte));
                let lines = memchr::memchr_iter(b'\n', &source.text).count();
                let has_records =
                    lines == bytes.len() / RECORD && lines != line_ends.clone().count();
                let line_end =
                    (!has_records).then(|| *line_ends.next().unwrap_or(&EBCDIC_LINE_ENDS[0]));
                Form::Ebcdic { page, line_end }
            }
        };
        Some(Self { shown: form.show(&bytes), bytes, form, encoding, charset })
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    pub fn shown(&self) -> &[u8] {
        &self.shown
    }

    /// What a diff compares: the bytes where `patch` could work on them, and otherwise the text.
    pub fn comparable(&self) -> &[u8] {
        if matches!(self.form, Form::Same | Form::OneByte) { &self.bytes } else { &self.shown }
    }

    /// `code` is the text that was checked.
    pub fn layout<'a>(&'a self, code: &'a [u8]) -> Layout<'a> {
        let mut layout = Layout::new(&self.shown, code, self.charset);
        layout.has_records = matches!(self.form, Form::Ebcdic { line_end: None, .. });
        layout
    }

    /// Makes each fix that has room, and that leaves the meaning as it is.
    pub fn mend(&self, code: &[u8], dialect: Dialect, fixes: &[&Fix]) -> Mended {
        let layout = self.layout(code);
        let edits = |chosen: &[usize]| layout.place(chosen.iter().flat_map(|&it| &fixes[it].edits));
        let mut by_line: Map<usize, Vec<usize>> = Map::default();
        let mut fitting = Vec::new();
        for (index, fix) in fixes.iter().enumerate() {
            let neighbours = by_line.entry(layout.line(fix.edits[0].span.start)).or_default();
            neighbours.push(index);
            match edits(neighbours) {
                Some(_) => fitting.push(index),
                None => drop(neighbours.pop()),
            }
        }
        let meaning = |bytes: &[u8]| {
            let text = decode_for(self.charset, bytes, self.encoding).ok()?;
            Some(Meaning::of(&parse_in(self.charset, &text, dialect), dialect))
        };
        let before = meaning(&self.bytes);
        // Bisection finds the few that must be left out, with few parses.
        let (mut chosen, mut bytes, mut pending) = (Vec::new(), None, vec![&fitting[..]]);
        while let Some(group) = pending.pop() {
            let trial = [&chosen[..], group].concat();
            match edits(&trial)
                .and_then(|edits| self.splice(&edits))
                .filter(|it| meaning(it) == before)
            {
                Some(sound) => (chosen, bytes) = (trial, Some(sound)),
                None if group.len() > 1 => {
                    let (first, second) = group.split_at(group.len() / 2);
                    pending.extend([second, first]);
                }
                None => {}
            }
        }
        let replacements = edits(&chosen).unwrap_or_default();
        let mut applied = vec![false; fixes.len()];
        chosen.into_iter().for_each(|index| applied[index] = true);
        let bytes = bytes.unwrap_or_else(|| self.bytes.clone());
        Mended {
            file: Self { shown: self.form.show(&bytes), bytes, ..*self },
            applied,
            replacements,
        }
    }

    /// `None` if the file cannot hold a character.
    fn splice(&self, replacements: &[Replacement]) -> Option<Vec<u8>> {
        let (mut bytes, mut stored_at, mut shown_at) = (Vec::new(), 0, 0);
        for Replacement { range, text } in replacements {
            let kept = self.form.length(&self.shown[shown_at..range.start]);
            bytes.extend(self.bytes.get(stored_at..stored_at + kept)?);
            bytes.extend(self.form.store(text)?.iter());
            stored_at += kept + self.form.length(&self.shown[range.clone()]);
            shown_at = range.end;
        }
        bytes.extend(self.bytes.get(stored_at..)?);
        Some(bytes)
    }
}

impl Form {
    fn show(self, bytes: &[u8]) -> Vec<u8> {
        let text: String = match self {
            Self::Same => return bytes.to_vec(),
            Self::OneByte => bytes.iter().copied().map(char::from).collect(),
            Self::Utf16 { is_big_endian } => {
                let unit = if is_big_endian { u16::from_be_bytes } else { u16::from_le_bytes };
                let units = bytes.chunks_exact(2).map(|pair| unit([pair[0], pair[1]]));
                char::decode_utf16(units)
                    .map(|it| it.unwrap_or(char::REPLACEMENT_CHARACTER))
                    .collect()
            }
            Self::Ebcdic { page, line_end } => {
                let (mut characters, mut text) = (page.characters(), String::new());
                for byte in EBCDIC_LINE_ENDS {
                    characters[usize::from(byte)] =
                        if line_end.is_some() { '\n' } else { '\u{85}' };
                }
                for (count, &byte) in (1..).zip(bytes) {
                    text.push(characters[usize::from(byte)]);
                    text.extend((line_end.is_none() && count % RECORD == 0).then_some('\n'));
                }
                text
            }
        };
        text.into_bytes()
    }

    /// The number of bytes that a part of the shown text is stored in.
    fn length(self, shown: &[u8]) -> usize {
        let text = || String::from_utf8_lossy(shown);
        match self {
            Self::Same => shown.len(),
            Self::Utf16 { .. } => 2 * text().encode_utf16().count(),
            Self::Ebcdic { line_end: None, .. } => text().chars().filter(|&it| it != '\n').count(),
            Self::OneByte | Self::Ebcdic { .. } => text().chars().count(),
        }
    }

    fn store(self, text: &str) -> Option<Cow<'_, [u8]>> {
        match self {
            Self::Same => Some(text.as_bytes().into()),
            Self::OneByte => text.chars().map(|it| u8::try_from(it).ok()).collect(),
            Self::Utf16 { is_big_endian } => {
                let unit = if is_big_endian { u16::to_be_bytes } else { u16::to_le_bytes };
                Some(text.encode_utf16().flat_map(unit).collect())
            }
            // IBM's interpreter knows its operators by their codes in page 037, whatever the page.
            Self::Ebcdic { line_end, .. } => {
                let characters = CodePage::US.characters();
                let code = |character| match character {
                    '\n' => line_end.map(Some),
                    _ => Some(characters.iter().position(|&it| it == character).map(|at| at as u8)),
                };
                text.chars().filter_map(code).collect()
            }
        }
    }
}
