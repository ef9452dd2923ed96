//! Fields and constants: how statements name them, directly or through SYMNAMES, and how they are
//! found in a record.

use std::borrow::Cow;
use std::collections::BTreeMap;

use rexx_language::Charset;

use super::numbers::{Format, MOST_DIGITS};
use crate::Result;
use crate::control::{self, Item};
use crate::failure::{invalid, unsupported};
use crate::operands::unquoted;

pub const LONGEST_RECORD: usize = 32767;
/// DFSORT's other formats.
const ABSENT_FORMATS: &str =
    "AC AQ ASL AST CLO CSL CST CTO D1 D2 DC1 DC2 DC3 DE1 DE2 DE3 DT1 DT2 DT3 FL LS
    OL OT PD0 TC1 TC2 TC3 TC4 TE1 TE2 TE3 TE4 TM1 TM2 TM3 TM4 TS UTF8 UTF16 UTF32";

#[derive(Clone, Copy, Debug)]
pub struct Field {
    /// From 0. The descriptor word of a variable record counts.
    pub start: usize,
    pub length: usize,
    pub format: Option<Format>,
}

/// How records are read.
#[derive(Clone, Copy)]
pub struct Reading {
    pub charset: Charset,
    /// What stands for the bytes that a short record lacks. Without it, they are an error.
    pub filler: Option<u8>,
}

impl Field {
    pub fn end(&self) -> usize {
        self.start + self.length
    }

    #[inline]
    pub fn of<'a>(&self, record: &'a [u8], reading: Reading) -> Result<Cow<'a, [u8]>> {
        match record.get(self.start..self.end()) {
            Some(bytes) => Ok(bytes.into()),
            None => self.of_short(record, reading),
        }
    }

    #[cold]
    fn of_short(&self, record: &[u8], reading: Reading) -> Result<Cow<'static, [u8]>> {
        let (position, length, had) = (self.start + 1, self.length, record.len());
        let Some(filler) = reading.filler else {
            return invalid(format_args!(
                "the field {position},{length} lies beyond a record of {had} bytes"
            ));
        };
        let mut bytes = record.get(self.start..).unwrap_or_default().to_vec();
        bytes.resize(length, filler);
        Ok(bytes.into())
    }

    /// Its format, which must be one of numbers of this length.
    pub fn numeric_format(&self) -> Result<Format> {
        let (position, length) = (self.start + 1, self.length);
        match self.format {
            Some(format) if length <= format.longest() => Ok(format),
            _ => invalid(format_args!(
                "the field {position},{length} has no format of a number that long"
            )),
        }
    }

    /// It is an error if a digit is not a decimal one, where z/OS would abend.
    pub fn number(&self, record: &[u8], reading: Reading) -> Result<i128> {
        let bytes = self.of(record, reading)?;
        match self.format.unwrap_or(Format::Binary).decode(&bytes, reading.charset) {
            (number, true) => Ok(number),
            _ => invalid(format_args!(
                "the field {},{} holds {bytes:02X?}, which is no number",
                self.start + 1,
                self.length
            )),
        }
    }
}

#[derive(Clone)]
pub enum Constant {
    /// Code points, and what pads them.
    Bytes(Vec<u8>, u8),
    Number(i128),
}

enum Symbol {
    Field(Field),
    Constant(Item),
}

/// The symbols and the character set, by which statements are read.
pub struct Scope {
    pub charset: Charset,
    symbols: BTreeMap<String, Symbol>,
}

impl Scope {
    /// `cards` are those of SYMNAMES.
    pub fn new(cards: &[Vec<u8>], charset: Charset) -> Result<Self> {
        let mut scope = Self { charset, symbols: BTreeMap::new() };
        let (mut next, mut last) = (0, Field { start: 0, length: 1, format: None });
        for card in cards.iter().map(|card| control::without_sequence_number(card).trim_ascii()) {
            let mut quoted = false;
            let ends = |&byte: &u8| {
                quoted ^= byte == b'\'';
                !quoted && byte == b' '
            };
            let text = &card[..card.iter().position(ends).unwrap_or(card.len())];
            if matches!(text, [] | [b'*', ..]) {
                continue;
            }
            let malformed = || {
                invalid(format_args!("the symbol {} is not valid", String::from_utf8_lossy(text)))
            };
            // An equals sign stands for what the previous field has.
            let repeats = |part: &[u8]| if part == b"=" { b"'='".to_vec() } else { part.to_vec() };
            let spelt = match text.contains(&b'\'') {
                true => text.to_vec(),
                false => Vec::from_iter(text.split(|&it| it == b',').map(repeats)).join(&b','),
            };
            let items = control::items(&spelt).unwrap_or_default();
            let [Item::Word(_), value, rest @ ..] = &items[..] else { return malformed() };
            let name = items[0].to_string();
            let is_repeat = |item: &Item| item.word() == Some("'='");
            let number = value.number().filter(|&it| it <= LONGEST_RECORD);
            let start =
                match (value.word().unwrap_or_default(), scope.symbols.get(&value.to_string())) {
                    ("*", _) => Some(next),
                    (_, Some(Symbol::Field(field))) => Some(field.start),
                    _ if is_repeat(value) => Some(last.start),
                    _ => number.and_then(|position| position.checked_sub(1)),
                };
            match (&name[..], start, rest) {
                ("POSITION", Some(start), []) => (next, last.start) = (start, start),
                ("SKIP", _, []) if number.is_some() => next += number.unwrap_or(0),
                ("ALIGN", _, []) => {
                    next = next.next_multiple_of(match value.word() {
                        Some("H") => 2,
                        Some("F") => 4,
                        _ => 8,
                    })
                }
                (_, Some(start), [length, format @ ..]) if format.len() < 2 => {
                    let length =
                        if is_repeat(length) { Some(last.length) } else { length.number() };
                    let Some(length @ 1..=LONGEST_RECORD) = length else { return malformed() };
                    let format = match format.first() {
                        Some(format) if is_repeat(format) => last.format,
                        Some(format) => Some(Format::named(&format.to_string()).map_or_else(
                            || unsupported(format_args!("the format {format}")),
                            Ok,
                        )?),
                        None => None,
                    };
                    last = Field { start, length, format };
                    next = last.end();
                    scope.symbols.insert(name, Symbol::Field(last));
                }
                (_, _, []) => {
                    let value = match value {
                        Item::Word(text) if text.starts_with(b"'") => {
                            Item::Word([b"C", &text[..]].concat())
                        }
                        Item::Word(text) if text.starts_with(b"S'") => {
                            return unsupported("a symbol of the system");
                        }
                        other => other.clone(),
                    };
                    scope.symbols.insert(name, Symbol::Constant(value));
                }
                _ => return malformed(),
            }
        }
        Ok(scope)
    }

    pub fn blank(&self) -> u8 {
        self.charset.code(b' ')
    }

    /// The item, or the constant that it is a symbol for.
    pub fn value<'a>(&'a self, item: &'a Item) -> &'a Item {
        match item.word().and_then(|name| self.symbols.get(name)) {
            Some(Symbol::Constant(value)) => value,
            _ => item,
        }
    }

    pub fn field(&self, item: &Item) -> Option<Field> {
        match self.symbols.get(item.word()?)? {
            Symbol::Field(field) => Some(*field),
            Symbol::Constant(_) => None,
        }
    }

    /// `C'text'`, `X'hex'`, a decimal number, or the date or time of the run.
    pub fn constant(&self, item: &Item) -> Option<Constant> {
        let text =
            |text: &[u8]| Constant::Bytes(self.charset.to_codes(text).into_owned(), self.blank());
        let item = self.value(item);
        match item {
            Item::Word(word) if word.starts_with(b"C'") => Some(text(&unquoted(&word[1..]))),
            Item::Word(word) if word.starts_with(b"X'") => {
                let digits = unquoted(&word[1..]);
                let nibble = |digit: u8| char::from(digit).to_digit(16).map(|it| it as u8);
                let byte = |pair: &[u8]| Some(nibble(pair[0])? << 4 | nibble(*pair.get(1)?)?);
                Some(Constant::Bytes(digits.chunks(2).map(byte).collect::<Option<_>>()?, 0))
            }
            _ => match item
                .word()
                .filter(|it| it.len() <= MOST_DIGITS + 1)
                .and_then(|it| it.parse().ok())
            {
                Some(number) => Some(Constant::Number(number)),
                None => super::dates::constant(item).map(|it| text(it.as_bytes())),
            },
        }
    }

    pub fn bytes(&self, item: &Item) -> Result<Vec<u8>> {
        match self.constant(item) {
            Some(Constant::Bytes(bytes, _)) => Ok(bytes),
            _ => invalid(format_args!("{item} is not a constant such as C'A' or X'C1'")),
        }
    }
}

/// Goes through a list of items.
pub struct Cursor<'a> {
    pub scope: &'a Scope,
    pub rest: &'a [Item],
}

impl<'a> Cursor<'a> {
    pub fn next(&mut self) -> Option<&'a Item> {
        let (first, rest) = self.rest.split_first()?;
        self.rest = rest;
        Some(first)
    }

    /// Takes the next item if `read` makes something of it.
    pub fn take<T>(&mut self, read: impl FnOnce(&'a Item) -> Option<T>) -> Option<T> {
        let found = read(self.rest.first()?)?;
        self.rest = &self.rest[1..];
        Some(found)
    }

    /// Takes `p,m` or a symbol, and a format if one follows.
    pub fn field(&mut self) -> Result<Option<Field>> {
        let scope = self.scope;
        let mut field = match (self.take(|it| scope.field(it)), self.rest) {
            (Some(field), _) => field,
            (None, [position, length, rest @ ..]) => {
                let Some((position, length)) = position.number().zip(length.number()) else {
                    return Ok(None);
                };
                if position == 0
                    || length == 0
                    || position.saturating_add(length) > LONGEST_RECORD + 1
                {
                    return invalid(format_args!("no record has a field {position},{length}"));
                }
                self.rest = rest;
                Field { start: position - 1, length, format: None }
            }
            _ => return Ok(None),
        };
        field.format = self.take(|it| Format::named(it.word()?)).or(field.format);
        match self.rest.first().and_then(Item::word) {
            Some(name) if is_absent_format(name) && scope.field(&self.rest[0]).is_none() => {
                unsupported(format_args!("the format {name}"))
            }
            _ => Ok(Some(field)),
        }
    }

    pub fn required_field(&mut self) -> Result<Field> {
        self.field()?.map_or_else(|| self.expected("a position and a length"), Ok)
    }

    pub fn expected<T>(&self, what: &str) -> Result<T> {
        match self.rest.first() {
            Some(item) => invalid(format_args!("{item} stands where {what} should")),
            None => invalid(format_args!("a list ends where {what} should follow")),
        }
    }
}

fn is_absent_format(name: &str) -> bool {
    let is_date = name.len() <= 4 && (name.starts_with("Y2") || name.starts_with("Y4"));
    is_date || ABSENT_FORMATS.split_whitespace().any(|it| it == name)
}
