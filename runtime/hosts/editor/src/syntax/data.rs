//! The data of a line in an assignment: strings, variables, templates and other lines, each laid
//! over the one before it by `+`.

use super::{Call, Kind, count, is_gap, names, parenthesised, split_token, upper};
use crate::failure::{missing, out_of_range, unexpected};
use crate::pattern::from_hex;
use crate::text::pad;
use crate::{EditResult, Editor};

/// No record is wider.
const WIDEST: usize = 32_760;

impl Editor {
    /// LINE without a pointer stands for the line `own`.
    pub(crate) fn evaluate(&self, call: &mut Call, text: &[u8], own: usize) -> EditResult<Vec<u8>> {
        let (mut data, mut rest) = self.term(call, text, own)?;
        while let Some(next) = rest.trim_ascii_start().strip_prefix(b"+") {
            let upper;
            (upper, rest) = self.term(call, next.trim_ascii_start(), own)?;
            overlay(&mut data, 0, &upper);
        }
        match text {
            _ if rest.trim_ascii().is_empty() => Ok(data),
            // A macro has put quotes around data that has quotes of its own.
            [open @ (b'\'' | b'"'), inner @ .., close] if open == close => Ok(inner.to_vec()),
            _ => Err(unexpected(rest.trim_ascii())),
        }
    }

    fn term<'a>(
        &self,
        call: &mut Call,
        text: &'a [u8],
        own: usize,
    ) -> EditResult<(Vec<u8>, &'a [u8])> {
        match text {
            [] => return Ok((Vec::new(), text)),
            [b'(', ..] => {
                let (name, rest) = parenthesised(text)?;
                return Ok((call.dialog.get(name.trim_ascii())?, rest));
            }
            [b'<', rest @ ..] => return template(call, rest),
            _ => {}
        }
        let (token, length) = split_token(text).ok_or_else(|| missing("a closing quote"))?;
        let rest = &text[length..];
        let data = match (token.kind, &upper(token.text)[..]) {
            (Kind::Plain, "LINE") => {
                let (pointer, rest) =
                    rest.split_at(rest.iter().position(|&it| it == b'+').unwrap_or(rest.len()));
                let words = call.words_in(pointer)?;
                let line = if words.0.is_empty() { own } else { self.only_line(words)? };
                return Ok((self.data(line).to_vec(), rest));
            }
            (Kind::Plain, "MASKLINE") => self.profile.mask.clone(),
            (Kind::Plain, "TABSLINE") => self.profile.tabs.clone(),
            (Kind::Hexadecimal, _) => from_hex(token.text, self.charset)?,
            _ => token.text.to_vec(),
        };
        Ok((data, rest))
    }
}

/// Blanks let what is under them show.
fn overlay(data: &mut Vec<u8>, start: usize, upper: &[u8]) {
    pad(data, start + upper.len());
    for (under, &over) in data[start..].iter_mut().zip(upper).filter(|(_, over)| **over != b' ') {
        *under = over;
    }
}

/// Pairs of a column and a string, up to `>`.
fn template<'a>(call: &mut Call, mut text: &'a [u8]) -> EditResult<(Vec<u8>, &'a [u8])> {
    let mut items = Vec::new();
    let rest = loop {
        match text {
            [] => return Err(missing("a \">\" to end the template")),
            [b'>', rest @ ..] => break rest,
            [first, rest @ ..] if is_gap(first) => text = rest,
            [b'(', ..] => {
                let list;
                (list, text) = parenthesised(text)?;
                for name in names(list) {
                    items.push(call.dialog.get(name)?);
                }
            }
            [quote @ (b'\'' | b'"'), rest @ ..] => {
                let close = rest.iter().position(|byte| byte == quote);
                let close = close.ok_or_else(|| missing("a closing quote"))?;
                items.push(rest[..close].to_vec());
                text = &rest[close + 1..];
            }
            _ => {
                let end =
                    text.iter().position(|it| is_gap(it) || *it == b'>').unwrap_or(text.len());
                items.push(text[..end].to_vec());
                text = &text[end..];
            }
        }
    };
    let mut data = Vec::new();
    for pair in items.chunks(2) {
        let [column, string] = pair else { return Err(missing("a string after each column")) };
        match count(&upper(column))? {
            column @ 1..=WIDEST => overlay(&mut data, column - 1, string),
            column => return Err(out_of_range(format_args!("There is no column {column}"))),
        }
    }
    Ok((data, rest))
}
