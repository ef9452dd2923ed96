//! The strings of FIND and CHANGE.

use std::ops::Range;

use regex_lite::{Regex, RegexBuilder};
use rexx_language::{Charset, Quoted};

use crate::EditResult;
use crate::failure::wrong;
use crate::syntax::{Kind, Token};

pub enum Pattern {
    /// For each position, which bytes it accepts.
    Positions(Vec<[bool; 256]>),
    Expression(Regex),
}

impl Pattern {
    pub fn new(token: &Token, charset: Charset) -> EditResult<Self> {
        let accepting = |test: &dyn Fn(u8) -> bool| std::array::from_fn(|byte| test(byte as u8));
        let exactly = |wanted: u8| accepting(&|byte| byte == wanted);
        let any_case = |wanted: u8| accepting(&|byte| byte.eq_ignore_ascii_case(&wanted));
        if token.text.is_empty() {
            return Err(wrong("The string to look for is empty"));
        }
        let bytes = token.text.iter().copied();
        Ok(Self::Positions(match token.kind {
            Kind::Plain | Kind::Text => bytes.map(any_case).collect(),
            Kind::Character => bytes.map(exactly).collect(),
            Kind::Hexadecimal => from_hex(token.text, charset)?.into_iter().map(exactly).collect(),
            Kind::Picture => {
                let position = |symbol| accepting(&|byte| fits_picture(symbol, byte, charset));
                picture_symbols(token.text).map(position).collect()
            }
            Kind::Expression | Kind::CasedExpression => {
                let mut builder = RegexBuilder::new(&widened(token.text));
                let built = builder.case_insensitive(token.kind == Kind::Expression).build();
                return built.map(Self::Expression).map_err(|error| {
                    wrong(format_args!("{} is no regular expression: {error}", Quoted(token.text)))
                });
            }
        }))
    }

    /// How many bytes it matches, if that is always the same.
    pub fn length(&self) -> Option<usize> {
        match self {
            Self::Positions(positions) => Some(positions.len()),
            Self::Expression(_) => None,
        }
    }

    /// Whether the blanks that follow a line can be part of a match.
    pub fn may_end_in_blank(&self) -> bool {
        matches!(self, Self::Positions(all) if all.last().is_some_and(|it| it[usize::from(b' ')]))
    }

    /// The first match that starts at one of `starts`.
    #[inline]
    pub fn find(&self, line: &[u8], starts: Range<usize>) -> Option<Range<usize>> {
        match self {
            Self::Positions(positions) => {
                let last = (line.len() + 1).saturating_sub(positions.len());
                let fits = |at: &usize| {
                    positions.iter().zip(&line[*at..]).all(|(it, &byte)| it[usize::from(byte)])
                };
                (starts.start..starts.end.min(last)).find(fits).map(|at| at..at + positions.len())
            }
            Self::Expression(expression) => {
                find_expression(expression, line, starts.start).filter(|it| it.start < starts.end)
            }
        }
    }
}

/// Each byte becomes one character, so that any line can be searched.
fn widened(bytes: &[u8]) -> String {
    bytes.iter().copied().map(char::from).collect()
}

fn find_expression(expression: &Regex, line: &[u8], from: usize) -> Option<Range<usize>> {
    let text = widened(line);
    let column = |offset: usize| text[..offset].chars().count();
    let mut starts = text.char_indices().skip(from).map(|(offset, _)| offset);
    let mut start = starts.next()?;
    loop {
        let found = expression.find_at(&text, start)?;
        if !found.is_empty() {
            return Some(column(found.start())..column(found.end()));
        }
        start = starts.find(|&offset| offset > found.start())?;
    }
}

const NOT_SIGN: u8 = 0xAC;

/// The NOT sign may be in UTF-8.
fn picture_symbols(text: &[u8]) -> impl Iterator<Item = u8> {
    (0..text.len()).filter(|&at| !text[at..].starts_with("¬".as_bytes())).map(|at| text[at])
}

fn fits_picture(symbol: u8, byte: u8, charset: Charset) -> bool {
    let is_shown = !byte.is_ascii_control() && (charset.is_native() || !matches!(byte, 0x80..0xA0));
    match symbol {
        b'=' => true,
        NOT_SIGN | b'^' => byte != b' ',
        b'.' => !is_shown,
        b'#' => byte.is_ascii_digit(),
        b'-' => !byte.is_ascii_digit(),
        b'@' => byte.is_ascii_alphabetic(),
        b'<' => byte.is_ascii_lowercase(),
        b'>' => byte.is_ascii_uppercase(),
        b'$' => is_shown && byte != b' ' && !byte.is_ascii_alphanumeric(),
        _ => byte.eq_ignore_ascii_case(&symbol),
    }
}

pub fn from_hex(text: &[u8], charset: Charset) -> EditResult<Vec<u8>> {
    let digit = |byte: &u8| char::from(*byte).to_digit(16);
    let byte =
        |pair: &[u8]| Some(charset.byte((digit(&pair[0])? * 16 + digit(pair.get(1)?)?) as u8));
    let bytes: Option<_> = text.chunks(2).map(byte).collect();
    bytes.ok_or_else(|| wrong(format_args!("{} is not pairs of hexadecimal digits", Quoted(text))))
}

/// The second string of CHANGE.
pub struct Substitute {
    bytes: Vec<u8>,
    kind: Kind,
}

impl Substitute {
    pub fn new(token: &Token, charset: Charset) -> EditResult<Self> {
        let bytes = match token.kind {
            Kind::Hexadecimal => from_hex(token.text, charset)?,
            Kind::Expression | Kind::CasedExpression => {
                return Err(wrong("The new string cannot be a regular expression"));
            }
            _ => token.text.to_vec(),
        };
        Ok(Self { bytes, kind: token.kind })
    }

    pub fn check_against(&self, pattern: &Pattern) -> EditResult<()> {
        if self.kind == Kind::Picture && pattern.length() != Some(self.bytes.len()) {
            return Err(wrong("A picture for the new string must be as long as the old string"));
        }
        Ok(())
    }

    /// Puts in `new` what is to take the place of `old`.
    pub fn write(&self, old: &[u8], has_caps: bool, new: &mut Vec<u8>) {
        new.clone_from(&self.bytes);
        match self.kind {
            Kind::Plain | Kind::Text if has_caps => new.make_ascii_uppercase(),
            Kind::Picture => {
                for (symbol, old) in new.iter_mut().zip(old) {
                    *symbol = match *symbol {
                        b'=' => *old,
                        b'<' => old.to_ascii_lowercase(),
                        b'>' => old.to_ascii_uppercase(),
                        literal => literal,
                    };
                }
            }
            _ => {}
        }
    }
}
