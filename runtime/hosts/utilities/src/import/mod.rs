//! Downloads: XMIT files, IEBUPDTE decks, and records as a binary or a text transfer leaves them.
//!
//! A [`Download`] is read and checked whole before [`Download::store`] changes the catalogue.

mod blocks;
mod netdata;
mod store;
mod unload;

use std::collections::BTreeSet;

use rexx_datasets::{Attributes, has_block_descriptors};
use rexx_language::{Charset, CodePage};

use crate::failure::{invalid, unsupported};
use crate::iebupdte::{self, Verb};
use crate::{Failure, Result};
pub use netdata::is_netdata as is_xmit;
pub use store::Stored;

/// An offset in the file, and what is wrong there.
struct Damage(usize, &'static str);

impl From<Damage> for Failure {
    fn from(Damage(offset, reason): Damage) -> Self {
        Self::Invalid(format!("at byte {offset}, {reason}"))
    }
}

struct Parsed {
    name: Option<String>,
    attributes: Attributes,
    is_library: bool,
    files: Vec<File>,
}

/// A member, or all of a sequential data set.
struct File {
    member: Option<String>,
    records: Vec<Vec<u8>>,
    /// That of its directory entry.
    user_data: Vec<u8>,
}

impl Parsed {
    fn sequential(records: Vec<Vec<u8>>, attributes: Attributes) -> Self {
        let files = vec![File { member: None, records, user_data: Vec::new() }];
        Self { name: None, attributes, is_library: false, files }
    }
}

/// What the user says of a file.
#[derive(Clone, Default)]
pub struct Hints {
    /// RECFM and LRECL, for a file that does not tell its own.
    pub attributes: Attributes,
    /// Whether the records keep their bytes, though they may be text.
    pub is_binary: bool,
    pub code_page: Option<CodePage>,
}

pub struct Download {
    parsed: Parsed,
    /// That of the records: EBCDIC, unless the file was text already.
    charset: Charset,
    is_binary: bool,
    /// The lines of a message that was sent with the data.
    pub message: Vec<String>,
}

impl Download {
    pub fn read(bytes: &[u8], hints: &Hints) -> Result<Self> {
        let Hints { attributes, is_binary, code_page } = hints;
        let ebcdic = Charset::Ebcdic(code_page.unwrap_or(CodePage::OPEN_SYSTEMS));
        let download =
            |parsed, charset| Self { parsed, charset, is_binary: *is_binary, message: Vec::new() };
        let has_format = attributes.get("RECFM").is_some();
        if is_xmit(bytes) && !(has_format && *is_binary) {
            let (parsed, message) = netdata::parse(bytes)?;
            let line = |codes: &Vec<u8>| {
                let text = String::from_utf8_lossy(&ebcdic.to_text(&ebcdic.from_codes(codes)))
                    .into_owned();
                text.replace(char::is_control, " ").trim_end().to_owned()
            };
            return Self {
                message: message.iter().map(line).collect(),
                ..download(parsed, ebcdic)
            }
            .checked();
        }
        let (charset, records) = match text_lines(bytes) {
            Some(lines) if !is_binary => (Charset::Native, lines),
            _ if attributes.recfm().starts_with('V') && has_format => {
                (ebcdic, variable_records(bytes)?)
            }
            _ if attributes.is_fixed() && !is_binary && is_ascii_text(bytes) => {
                (Charset::Native, blocks::fixed(bytes, attributes.lrecl())?)
            }
            _ if attributes.is_fixed() => (ebcdic, blocks::fixed(bytes, attributes.lrecl())?),
            _ if has_format => {
                return unsupported(format_args!("a download with RECFM {}", attributes.recfm()));
            }
            _ if ebcdic.from_codes(&bytes[..bytes.len().min(2)]) == &b"./"[..] => {
                (ebcdic, blocks::fixed(bytes, 80)?)
            }
            _ => {
                return invalid(
                    "it is not text, an XMIT file or an IEBUPDTE deck; give its --recfm and --lrecl",
                );
            }
        };
        let strings = || records.iter().map(|codes| charset.from_codes(codes).into_owned());
        let is_deck = strings().find(|it| !it.trim_ascii().is_empty()).is_some_and(|first| {
            let mut words = first.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
            first.starts_with(b"./")
                && words.nth(1).is_some_and(|it| matches!(it, b"ADD" | b"REPL"))
        });
        let parsed = if is_deck {
            deck(&Vec::from_iter(strings()), attributes, charset)?
        } else {
            Parsed::sequential(records, attributes.clone())
        };
        download(parsed, charset).checked()
    }

    /// Nothing may be lost when it is stored.
    fn checked(self) -> Result<Self> {
        let (Parsed { attributes, files, .. }, mut names) = (&self.parsed, BTreeSet::new());
        let width = rexx_datasets::Layout::new(&attributes.as_binary(), self.charset).width();
        for File { member, records, .. } in files {
            let name = member.as_deref().unwrap_or("the data set");
            let length = |record: &Vec<u8>| match std::str::from_utf8(record) {
                Ok(text) if self.charset.is_native() => text.trim_end_matches(' ').chars().count(),
                _ => record.len(),
            };
            let long = records
                .iter()
                .position(|it| length(it) > width)
                .filter(|_| attributes.get("RECFM").is_some());
            if let Some(index) = long {
                return invalid(format_args!(
                    "record {} of {name} is longer than the {width} bytes that its LRECL allows",
                    index + 1
                ));
            } else if !names.insert(member) {
                return invalid(format_args!("it has {name} twice"));
            }
        }
        Ok(self)
    }

    /// The name that the data set had, if the file tells it. It may not be a valid one.
    pub fn original_name(&self) -> Option<&str> {
        self.parsed.name.as_deref()
    }
}

/// The lines of a file that has been transferred as text.
fn text_lines(bytes: &[u8]) -> Option<Vec<Vec<u8>>> {
    let bytes = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes);
    let bytes = bytes.strip_suffix(b"\x1A").unwrap_or(bytes);
    let controls =
        bytes.iter().filter(|it| it.is_ascii_control() && !it.is_ascii_whitespace()).count();
    let high = bytes.iter().filter(|it| !it.is_ascii()).count();
    // Latin-1 has few high bytes, while every letter and digit of EBCDIC is one.
    let is_latin1 = high * 10 < bytes.len() && bytes.contains(&b' ');
    let is_text = bytes.contains(&b'\n') && !bytes.contains(&0) && controls * 50 <= bytes.len();
    let line = |line: &[u8]| line.strip_suffix(b"\r").unwrap_or(line).to_vec();
    let lines = bytes.strip_suffix(b"\n").unwrap_or(bytes).split(|&byte| byte == b'\n');
    (is_text && (is_latin1 || std::str::from_utf8(bytes).is_ok()))
        .then(|| lines.map(line).collect())
}

/// EBCDIC has its blank at the code of `@`, and its letters and digits above those of ASCII.
fn is_ascii_text(bytes: &[u8]) -> bool {
    bytes.iter().all(|it| matches!(it, b' '..=b'~')) && !bytes.ends_with(b"@")
}

fn variable_records(bytes: &[u8]) -> Result<Vec<Vec<u8>>> {
    Ok(blocks::variable(bytes, has_block_descriptors(bytes) || bytes.first() >= Some(&0x80))?)
}

fn deck(cards: &[Vec<u8>], given: &Attributes, charset: Charset) -> Result<Parsed> {
    let mut files = Vec::new();
    for function in iebupdte::parse(cards)? {
        if !matches!(function.verb, Verb::Add | Verb::Replace) || function.member.is_none() {
            return invalid(
                "a deck can be imported only if each of its functions adds a member by name",
            );
        }
        let records = function
            .apply(Vec::new())?
            .iter()
            .map(|it| charset.to_codes(it).into_owned())
            .collect();
        files.push(File { member: function.member, records, user_data: Vec::new() });
    }
    let mut attributes = given.over(iebupdte::card_attributes());
    let _ = attributes.set("DSORG", "PO");
    Ok(Parsed { name: None, attributes, is_library: true, files })
}
