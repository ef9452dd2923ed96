//! The operands of statements.

mod data;
mod pointers;
mod tokens;

pub use pointers::is_label;
pub use tokens::{Kind, Token, is_gap, split_token, tokens};

use crate::failure::{missing, unexpected};
use crate::lines::{Flag, Line};
use crate::text::integer;
use crate::{Dialog, EditResult};

/// A statement that is being carried out.
pub struct Call<'a> {
    pub dialog: &'a mut dyn Dialog,
    /// What follows the command's name.
    pub text: &'a [u8],
}

impl<'a> Call<'a> {
    /// The operands, after an equal sign if there is one.
    pub fn value(&self) -> &'a [u8] {
        self.text.strip_prefix(b"=").unwrap_or(self.text).trim_ascii()
    }

    pub fn words(&mut self) -> EditResult<Words> {
        self.words_in(self.value())
    }

    /// A pair of values, in which a leading comma stands for `first`.
    pub fn pair(&mut self, first: &str) -> EditResult<Words> {
        let mut words = self.words()?;
        if self.value().starts_with(b",") {
            words.0.insert(0, first.to_owned());
        }
        Ok(words)
    }

    /// Variables in parentheses stand for the words of their values.
    pub fn words_in(&mut self, text: &[u8]) -> EditResult<Words> {
        let mut words = Vec::new();
        let mut add = |text: &[u8]| words.extend(names(text).map(upper));
        let mut rest = text;
        while let Some(open) = rest.iter().position(|&byte| byte == b'(') {
            add(&rest[..open]);
            let list;
            (list, rest) = parenthesised(&rest[open..])?;
            for name in names(list) {
                add(&self.dialog.get(name)?);
            }
        }
        add(rest);
        Ok(Words(words))
    }

    /// The two sides of `pointer = value`.
    pub fn sides(&mut self) -> EditResult<(Words, &'a [u8])> {
        let at = self.text.iter().position(|&byte| byte == b'=');
        let (left, right) = self.text.split_at(at.ok_or_else(|| missing("an equal sign"))?);
        Ok((self.words_in(left)?, right[1..].trim_ascii()))
    }
}

/// What is in the parentheses that `text` starts with, and what follows them.
pub fn parenthesised(text: &[u8]) -> EditResult<(&[u8], &[u8])> {
    let close = text.iter().position(|&byte| byte == b')');
    let close = close.ok_or_else(|| missing("a closing parenthesis"))?;
    Ok((&text[1..close], text[close + 1..].trim_ascii_start()))
}

pub fn names(list: &[u8]) -> impl Iterator<Item = &[u8]> {
    list.split(is_gap).filter(|name| !name.is_empty())
}

pub fn upper(word: &[u8]) -> String {
    String::from_utf8_lossy(word).to_ascii_uppercase()
}

/// Operands in upper case, from which a command takes those that it knows.
pub struct Words(pub Vec<String>);

impl Words {
    /// Removes a keyword, and gives its full name. Each of `choices` lists its spellings, that first.
    pub fn take(&mut self, choices: &[&'static str]) -> Option<&'static str> {
        let (at, name) =
            self.0.iter().enumerate().find_map(|(at, word)| Some((at, keyword(word, choices)?)))?;
        self.0.remove(at);
        Some(name)
    }

    pub fn take_selection(&mut self) -> Selection {
        Selection::named(self.take(SELECTIONS))
    }

    pub fn take_first(&mut self) -> Option<String> {
        (!self.0.is_empty()).then(|| self.0.remove(0))
    }

    /// The first word, which must be a number, or else `default`.
    pub fn take_number(&mut self, default: usize) -> EditResult<usize> {
        self.take_first().map_or(Ok(default), |word| count(&word))
    }

    /// Nothing may be left.
    pub fn finish(&self) -> EditResult<()> {
        self.0.first().map_or(Ok(()), |extra| Err(unexpected(extra.as_bytes())))
    }
}

pub fn keyword(word: &str, choices: &[&'static str]) -> Option<&'static str> {
    let choice = choices.iter().find(|choice| choice.split(' ').any(|it| it == word))?;
    choice.split(' ').next()
}

/// A column, or a number of columns or lines.
pub fn count(word: &str) -> EditResult<usize> {
    const LARGEST: i64 = 99_999_999;
    let number = integer(word.as_bytes()).filter(|number| (0..=LARGEST).contains(number));
    number.map(|number| number as usize).ok_or_else(|| unexpected(word.as_bytes()))
}

pub const EXCLUDED: &str = "X EX EXC EXCLUDE EXCLUDED";
pub const SELECTIONS: &[&str] = &[EXCLUDED, "NX NONX"];

/// Which lines a command acts on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Selection {
    All,
    Excluded,
    Shown,
}

impl Selection {
    pub fn named(keyword: Option<&str>) -> Self {
        keyword.map_or(Self::All, |name| if name == "X" { Self::Excluded } else { Self::Shown })
    }

    #[inline]
    pub fn has(self, line: &Line) -> bool {
        self == Self::All || line.flags.has(Flag::Excluded) == (self == Self::Excluded)
    }
}
