//! A mixed string as a row of characters, and the making of a new one from pieces.

use std::ops::Range;

use rexx_language::shift::{self, IN, OUT};
use rexx_language::{Charset, Error, ErrorCode, Result};
use rexx_value::words::BLANK;
use rexx_value::{Value, word};

use crate::call::Call;

/// By its code points, so that the derived order is the language's.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Character {
    Single(u8),
    Double([u8; 2]),
}

impl Character {
    pub const DOUBLE_BLANK: Self = Self::Double([0x40, 0x40]);

    pub fn blank(charset: Charset) -> Self {
        Self::Single(charset.code(BLANK))
    }

    pub fn is_blank(self, charset: Charset) -> bool {
        self == Self::blank(charset) || self == Self::DOUBLE_BLANK
    }

    pub fn is_double(self) -> bool {
        matches!(self, Self::Double(_))
    }

    pub fn width(self) -> usize {
        1 + usize::from(self.is_double())
    }

    /// An argument that must be one character, of either kind.
    pub fn of_argument(charset: Charset, call: &Call, index: usize) -> Result<Option<Self>> {
        let only = |value| match Mixed::new(charset, value)?.characters[..] {
            [character] => Ok(character),
            _ => Err(call.invalid(23, index, "a single character")),
        };
        call.optional(index).map(only).transpose()
    }

    pub fn pad(charset: Charset, call: &Call, index: usize) -> Result<Self> {
        Ok(Self::of_argument(charset, call, index)?.unwrap_or(Self::blank(charset)))
    }
}

pub struct Mixed {
    pub charset: Charset,
    pub characters: Vec<Character>,
    value: Value,
    /// The offset of each character's first byte.
    starts: Vec<u32>,
}

/// Some bytes of a mixed string, and whether they start between shifts.
pub struct Piece<'a> {
    of: &'a Mixed,
    bytes: Range<usize>,
    shifted: bool,
}

#[cold]
pub fn malformed() -> Error {
    let detail = "A mixed string must have its shift characters in pairs, with an even number of \
        bytes between them";
    ErrorCode::InvalidMixedString.with(1, detail)
}

impl Mixed {
    pub fn new(charset: Charset, value: &Value) -> Result<Self> {
        let text = value.text();
        if !shift::is_well_formed(&text) {
            return Err(malformed());
        }
        let (mut characters, mut starts) = (Vec::new(), Vec::new());
        characters
            .try_reserve_exact(text.len())
            .and(starts.try_reserve_exact(text.len()))
            .map_err(|_| Error::out_of_memory())?;
        let (mut at, mut shifted) = (0, false);
        while let Some(&byte) = text.get(at) {
            if shift::is_shift(byte) {
                (at, shifted) = (at + 1, byte == OUT);
                continue;
            }
            let character = match shifted {
                true => Character::Double([byte, text[at + 1]].map(|byte| charset.code(byte))),
                false => Character::Single(charset.code(byte)),
            };
            characters.push(character);
            starts.push(at as u32);
            at += character.width();
        }
        Ok(Self { charset, characters, value: value.clone(), starts })
    }

    pub fn of_argument(charset: Charset, call: &Call, index: usize) -> Result<Self> {
        Self::new(charset, call.value(index))
    }

    pub fn len(&self) -> usize {
        self.characters.len()
    }

    pub fn is_blank(&self, index: usize) -> bool {
        self.characters[index].is_blank(self.charset)
    }

    /// The next word from character `from` on.
    pub fn next_word(&self, from: usize, to: usize) -> Option<Range<usize>> {
        let start = (from..to).find(|&index| !self.is_blank(index))?;
        Some(start..(start..to).find(|&index| self.is_blank(index)).unwrap_or(to))
    }

    pub fn words(&self) -> impl Iterator<Item = Range<usize>> {
        std::iter::successors(self.next_word(0, self.len()), |word| {
            self.next_word(word.end, self.len())
        })
    }

    /// What is left without the characters at each end that are `unwanted`.
    pub fn trimmed(&self, unwanted: impl Fn(Character) -> bool) -> Range<usize> {
        let is_kept = |character: &Character| !unwanted(*character);
        let start = self.characters.iter().position(is_kept).unwrap_or(self.len());
        start..self.characters.iter().rposition(is_kept).map_or(0, |last| last + 1)
    }

    /// The first place from `from` on that has `needle`, which the null string never does.
    pub fn find(&self, needle: &Self, from: usize) -> Option<usize> {
        let mut windows = self.characters.get(from..)?.windows(needle.len().max(1));
        Some(from + windows.position(|window| window == needle.characters)?)
    }

    /// Where a character starts, after the shifts before it.
    fn start(&self, index: usize) -> (usize, bool) {
        match self.characters.get(index) {
            Some(character) => (self.starts[index] as usize, character.is_double()),
            None => (self.value.len(), false),
        }
    }

    /// Where the first `count` characters end, before the shifts after them.
    fn end(&self, count: usize) -> (usize, bool) {
        match count.checked_sub(1).map(|last| (last, self.characters.get(last))) {
            None => (0, false),
            Some((last, Some(it))) => (self.starts[last] as usize + it.width(), it.is_double()),
            Some((_, None)) => (self.value.len(), false),
        }
    }

    fn piece(&self, (from, shifted): (usize, bool), (to, _): (usize, bool)) -> Piece<'_> {
        Piece { of: self, bytes: from..to.max(from), shifted }
    }

    /// Some characters and the shifts among them. A range that passes the end has the last shifts.
    pub fn slice(&self, range: Range<usize>) -> Piece<'_> {
        self.piece(self.start(range.start), self.end(range.end))
    }

    /// The same, and the shifts before the first character too.
    pub fn span(&self, range: Range<usize>) -> Piece<'_> {
        self.piece(self.end(range.start), self.end(range.end))
    }

    /// All that comes before a character.
    pub fn before(&self, index: usize) -> Piece<'_> {
        self.piece(self.end(0), self.start(index))
    }

    /// All that follows the first `count` characters.
    pub fn after(&self, count: usize) -> Piece<'_> {
        self.span(count..usize::MAX)
    }

    /// The bytes of some characters; with `shifts`, as they would be in a string of their own.
    pub fn width(&self, range: Range<usize>, shifts: bool) -> usize {
        let characters = &self.characters[range.clone()];
        match (characters.first(), characters.last()) {
            (Some(first), Some(last)) if shifts => {
                self.slice(range).bytes.len() + first.width() + last.width() - 2
            }
            _ => characters.iter().map(|character| character.width()).sum(),
        }
    }
}

impl Piece<'_> {
    pub fn to_value(&self) -> Result<Value> {
        Joiner::new(self.of.charset).push(self)?.finish()
    }
}

/// Joins pieces and characters. Where they meet, it leaves just the shifts that are needed.
pub struct Joiner {
    charset: Charset,
    bytes: Vec<u8>,
    shifted: bool,
}

impl Joiner {
    pub fn new(charset: Charset) -> Self {
        Self { charset, bytes: Vec::new(), shifted: false }
    }

    pub fn reserve(&mut self, more: usize) -> Result<()> {
        // The shifts at each end may be extra.
        let more = more.saturating_add(2);
        let fits = self.bytes.len().saturating_add(more) <= word::MAX_LENGTH;
        if fits && self.bytes.try_reserve(more).is_ok() {
            Ok(())
        } else {
            Err(Error::out_of_memory())
        }
    }

    fn shift(&mut self, shifted: bool) {
        if std::mem::replace(&mut self.shifted, shifted) != shifted {
            if self.bytes.last().is_some_and(|&last| shift::is_shift(last)) {
                self.bytes.pop();
            } else {
                self.bytes.push(if shifted { OUT } else { IN });
            }
        }
    }

    pub fn push(&mut self, piece: &Piece) -> Result<&mut Self> {
        let text = piece.of.value.text();
        let (shifted, rest) = match &text[piece.bytes.clone()] {
            [] => return Ok(self),
            [first @ (OUT | IN), rest @ ..] => (*first == OUT, rest),
            bytes => (piece.shifted, bytes),
        };
        self.reserve(rest.len())?;
        self.shift(shifted);
        self.bytes.extend(rest);
        self.shifted =
            rest.iter().rfind(|&&byte| shift::is_shift(byte)).map_or(shifted, |&b| b == OUT);
        Ok(self)
    }

    pub fn pad(&mut self, character: Character, count: usize) -> Result<&mut Self> {
        self.reserve(count.saturating_mul(character.width()))?;
        let (codes, charset) = match &character {
            Character::Single(code) => (std::slice::from_ref(code), self.charset),
            Character::Double(codes) => (&codes[..], self.charset),
        };
        for _ in 0..count {
            self.shift(character.is_double());
            self.bytes.extend(codes.iter().map(|&code| charset.byte(code)));
        }
        Ok(self)
    }

    pub fn finish(&mut self) -> Result<Value> {
        self.shift(false);
        Value::try_new(&self.bytes)
    }
}

/// A string of these characters, with no needless shift.
pub fn spell(charset: Charset, characters: impl IntoIterator<Item = Character>) -> Result<Value> {
    let mut joiner = Joiner::new(charset);
    for character in characters {
        joiner.pad(character, 1)?;
    }
    joiner.finish()
}
