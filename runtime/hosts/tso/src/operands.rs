//! The syntax of TSO commands: positional operands, and then keywords with their lists.

use rexx_host_common::{COMPUTED, Outcome, Stop, upper};
pub use rexx_utilities::operands::{Operand, items, keyword, split, unquoted};

use crate::messages::{FAILED, not_available};

/// Each keyword by its full name, with what is in its parentheses.
pub struct Keywords<'a>(Vec<(&'static str, &'a [u8])>);

impl<'a> Keywords<'a> {
    /// `known` has the command's keywords, as [`keyword`] takes them.
    pub fn parse(operands: &[Operand<'a>], known: &'static str) -> Outcome<Self> {
        let mut found: Vec<(&str, &[u8])> = Vec::new();
        for operand in operands {
            let list = operand.list.unwrap_or_default();
            match found.last_mut() {
                Some((_, earlier @ [])) if operand.word.is_empty() => *earlier = list,
                _ => found.push((
                    keyword(operand.word, known).ok_or_else(|| invalid(operand.text))?,
                    list,
                )),
            }
        }
        Ok(Self(found))
    }

    pub fn iter(&self) -> impl Iterator<Item = (&'static str, &'a [u8])> {
        self.0.iter().copied()
    }

    pub fn get(&self, name: &str) -> Option<&'a [u8]> {
        self.0.iter().rfind(|(given, _)| *given == name).map(|(_, list)| list.trim_ascii())
    }

    pub fn has(&self, name: &str) -> bool {
        self.get(name).is_some()
    }

    /// The one that was given last, of keywords that exclude each other.
    pub fn last_of(&self, names: &[&str]) -> Option<&'static str> {
        self.0.iter().map(|(name, _)| *name).rfind(|name| names.contains(name))
    }
}

/// In [`Syntax::absent`], a wild card in the name of a data set.
pub const PATTERN: &str = "*";

/// The operands of one command. It is parsed by this when it runs, and judged by this before.
#[derive(Clone, Copy)]
pub struct Syntax {
    /// How many operands, all of them names, come before the keywords.
    pub positional: usize,
    /// As [`Keywords::parse`] takes them.
    pub keywords: &'static str,
    /// Those that mean nothing on Linux: `KEYWORD`, or `KEYWORD(VALUE)` for just that value.
    pub absent: &'static [&'static str],
}

impl Syntax {
    pub const fn of(keywords: &'static str) -> Self {
        Self { positional: 0, keywords, absent: &[] }
    }

    /// `operands` include the positional ones.
    pub fn parse<'a>(&self, operands: &[Operand<'a>]) -> Outcome<Keywords<'a>> {
        let keywords =
            Keywords::parse(operands.get(self.positional..).unwrap_or_default(), self.keywords)?;
        if let Some(name) =
            operands.iter().take(self.positional).find_map(|it| self.absent_pattern(it))
        {
            return Err(not_available(format_args!(
                "A pattern for data sets, as in {},",
                upper(name)
            )));
        }
        let absent = keywords.iter().find_map(|(key, value)| self.absent_entry(key, value));
        absent.map_or(Ok(keywords), |entry| Err(not_available(format_args!("The operand {entry}"))))
    }

    fn absent_pattern<'a>(&self, operand: &Operand<'a>) -> Option<&'a [u8]> {
        let is_pattern =
            |name: &&[u8]| name.iter().take_while(|&&it| it != b'(').any(|&it| it == b'*');
        operand.each().into_iter().find(is_pattern).filter(|_| self.absent.contains(&PATTERN))
    }

    fn absent_entry(&self, key: &str, value: &[u8]) -> Option<&'static str> {
        let is_it = |entry: &&str| match entry.strip_prefix(key) {
            Some(rest) => rest.is_empty() || rest == format!("({})", upper(value)),
            None => false,
        };
        self.absent.iter().copied().find(is_it)
    }

    /// The first operand that is absent or unknown, in text of which parts may be [`COMPUTED`].
    pub fn refused_operand<'a>(&self, text: &'a [u8]) -> Option<&'a [u8]> {
        // A computed part may be any number of operands, and ISPF substitutes for `&name`.
        let is_computed = |text: &[u8]| text.contains(&COMPUTED) || text.contains(&b'&');
        split(text).iter().enumerate().find_map(|(index, operand)| {
            let value = operand.list.unwrap_or_default();
            match keyword(operand.word, self.keywords) {
                _ if index < self.positional => {
                    self.absent_pattern(operand).map(|_| PATTERN.as_bytes())
                }
                Some(key) => self.absent_entry(key, value).map(str::as_bytes),
                None if operand.word.is_empty() || is_computed(operand.word) => None,
                None => (operand.list.is_some() || !is_computed(text)).then_some(operand.word),
            }
        })
    }
}

pub fn invalid(operand: &[u8]) -> Stop {
    Stop::new(FAILED, format_args!("IKJ56712I INVALID KEYWORD, {}", upper(operand)))
}

pub fn invalid_value(keyword: &str, value: &[u8]) -> Stop {
    Stop::new(FAILED, format_args!("IKJ56702I INVALID {keyword}, {}", upper(value)))
}

/// The string in quotes that may come first, and the other operands.
pub fn string_first<'a, 'b>(operands: &'b [Operand<'a>]) -> (Vec<u8>, &'b [Operand<'a>]) {
    match operands {
        [first, rest @ ..] if first.text.starts_with(b"'") => (unquoted(first.text), rest),
        _ => (Vec::new(), operands),
    }
}
