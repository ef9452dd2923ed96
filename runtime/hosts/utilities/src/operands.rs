//! The syntax that the commands of IDCAMS and of TSO/E share: words, each perhaps with a list.

use rexx_datasets::name::upper;

/// `WORD`, `WORD(list)`, `(list)` or `'string'`.
#[derive(Clone, Copy)]
pub struct Operand<'a> {
    pub text: &'a [u8],
    pub word: &'a [u8],
    pub list: Option<&'a [u8]>,
}

/// Blanks, commas and comments divide operands. The end closes whatever is open.
pub fn split(mut text: &[u8]) -> Vec<Operand<'_>> {
    let is_gap = |byte: u8| byte.is_ascii_whitespace() || byte == b',';
    let mut operands = Vec::new();
    loop {
        match text {
            [] => return operands,
            [first, rest @ ..] if is_gap(*first) => text = rest,
            [b'/', b'*', rest @ ..] => {
                text = rest.windows(2).position(|it| it == b"*/").map_or(&[], |at| &rest[at + 2..]);
            }
            _ => {
                let (mut quoted, mut depth, mut open, mut close) = (false, 0, None, None);
                let mut end = 0;
                while end < text.len() && close.is_none() {
                    match text[end] {
                        b'\'' => quoted = !quoted,
                        _ if quoted => {}
                        b'(' => (depth, open) = (depth + 1, open.or(Some(end))),
                        b')' if depth == 1 => close = Some(end),
                        b')' if depth > 1 => depth -= 1,
                        byte if depth == 0 && is_gap(byte) => break,
                        _ => {}
                    }
                    end += 1;
                }
                let list = open.map(|open| &text[open + 1..close.unwrap_or(end)]);
                operands.push(Operand {
                    text: &text[..end],
                    word: &text[..open.unwrap_or(end)],
                    list,
                });
                text = &text[end..];
            }
        }
    }
}

impl<'a> Operand<'a> {
    /// The operand itself, or each of those in its parentheses.
    pub fn each(&self) -> Vec<&'a [u8]> {
        match self.list {
            Some(list) if self.word.is_empty() => items(list),
            _ => vec![self.text],
        }
    }
}

pub fn items(list: &[u8]) -> Vec<&[u8]> {
    split(list).iter().map(|operand| operand.text).collect()
}

/// What a string in quotes stands for. Any other text stands for itself.
pub fn unquoted(text: &[u8]) -> Vec<u8> {
    let text = text.trim_ascii();
    let Some(inner) = text.strip_prefix(b"'") else { return text.to_vec() };
    let (mut bytes, mut string) = (inner.iter().copied(), Vec::new());
    while let Some(byte) = bytes.next() {
        string.extend(if byte == b'\'' { bytes.next() } else { Some(byte) });
    }
    string
}

/// `known` has the keywords between blanks. An abbreviation means the first that it fits, and
/// `OTHER=NAME` is another spelling of a name.
pub fn keyword(word: &[u8], known: &'static str) -> Option<&'static str> {
    let word = Some(upper(word)).filter(|word| !word.is_empty())?;
    let entries = known.split_whitespace().map(|it| it.split_once('=').unwrap_or((it, it)));
    let exact = entries.clone().find(|(spelling, _)| *spelling == word);
    Some(exact.or_else(|| entries.clone().find(|(spelling, _)| spelling.starts_with(&word)))?.1)
}
