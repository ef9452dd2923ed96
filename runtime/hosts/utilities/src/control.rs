//! Control statements in the style of assembler, as SORT and the IEB utilities have them: a label in
//! column 1, an operation, operands up to the first blank, and then remarks.

use rexx_datasets::name::upper;

use crate::Result;
use crate::failure::invalid;

/// No real statement comes near it, and it bounds the recursion of those who read one.
const DEEPEST: usize = 32;

pub struct Statement {
    /// In upper case.
    pub operation: String,
    pub operands: Vec<Item>,
}

/// One of the things between commas. Outside quotes it is in upper case.
#[derive(Clone, Debug, PartialEq)]
pub enum Item {
    /// Such as `12`, `CH`, `C'A,B'` or nothing.
    Word(Vec<u8>),
    List(Vec<Item>),
    /// `KEY=item`, or `KEY(list)`.
    Keyed(String, Box<Item>),
    /// `c:`, which is followed by its item with no comma.
    Column(Vec<u8>),
}

/// A card without columns 73 to 80, if they look like a sequence number.
pub fn without_sequence_number(card: &[u8]) -> &[u8] {
    match card.trim_ascii_end().split_at_checked(72) {
        Some((text, number))
            if number.len() == 8
                && number.iter().all(u8::is_ascii_alphanumeric)
                && number[4..].iter().all(u8::is_ascii_digit) =>
        {
            text
        }
        _ => card,
    }
}

fn split_word(text: &[u8]) -> (&[u8], &[u8]) {
    let (word, rest) =
        text.split_at(text.iter().position(u8::is_ascii_whitespace).unwrap_or(text.len()));
    (word, rest.trim_ascii_start())
}

/// `operations` tells an operation that starts in column 1 from a label.
pub fn statements(cards: &[Vec<u8>], operations: &[&str]) -> Result<Vec<Statement>> {
    let cards = cards.iter().map(|card| without_sequence_number(card).trim_ascii_end());
    let mut cards = cards.filter(|card| !card.is_empty() && card[0] != b'*');
    let mut statements = Vec::new();
    while let Some(card) = cards.next() {
        let (first, rest) = split_word(card);
        let is_label = !operations.contains(&&upper(first)[..])
            && split_word(rest).0.iter().all(u8::is_ascii_alphabetic);
        let (operation, operands) =
            if is_label && !rest.is_empty() { split_word(rest) } else { (first, rest) };
        let operation = upper(operation);
        let text = continued(card, card.len() - operands.len(), &mut cards)?;
        let operands =
            items(&text).or_else(|reason| invalid(format_args!("in {operation}, {reason}")))?;
        statements.push(Statement { operation, operands });
    }
    Ok(statements)
}

/// The operands that start at `start` of a card, with those of the cards that continue it.
fn continued<'a>(
    mut card: &'a [u8],
    mut start: usize,
    cards: &mut impl Iterator<Item = &'a [u8]>,
) -> Result<Vec<u8>> {
    const MARK: usize = 71;
    const RESUMED: usize = 15;
    let (mut text, mut quoted) = (Vec::new(), false);
    loop {
        let mut is_marked = card.len() == MARK + 1;
        let mut end = start;
        while end < card.len() && (quoted || !card[end].is_ascii_whitespace()) {
            // Operands that were typed without regard to columns may end just there.
            if is_marked && end == MARK && !matches!(card[end], b')' | b',') {
                break;
            }
            quoted ^= card[end] == b'\'';
            end += 1;
        }
        is_marked &= end <= MARK;
        text.extend_from_slice(&card[start.min(end).min(card.len())..end.min(card.len())]);
        let is_broken = is_marked && end == MARK;
        if !is_broken && !matches!(text.last(), Some(b',' | b':')) {
            return Ok(text);
        }
        let Some(next) = cards.next() else {
            return invalid("the last statement lacks its continuation");
        };
        let indent = next.len() - next.trim_ascii_start().len();
        (card, start) = (next, if quoted { indent.min(RESUMED) } else { indent });
    }
}

/// The items of some operands. The error is the end of a sentence.
pub fn items(mut text: &[u8]) -> std::result::Result<Vec<Item>, &'static str> {
    let items = if text.is_empty() { Vec::new() } else { list(&mut text, 0)? };
    if text.is_empty() { Ok(items) } else { Err("the parentheses do not match") }
}

fn list(text: &mut &[u8], depth: usize) -> std::result::Result<Vec<Item>, &'static str> {
    let mut items = Vec::new();
    loop {
        items.push(item(text, depth)?);
        match text {
            _ if matches!(items.last(), Some(Item::Column(_))) => {}
            [b',', rest @ ..] => *text = rest,
            _ => return Ok(items),
        }
    }
}

fn item(text: &mut &[u8], depth: usize) -> std::result::Result<Item, &'static str> {
    if depth > DEEPEST {
        return Err("the operands are nested too deeply");
    }
    let (mut word, mut quoted) = (Vec::new(), false);
    while let [byte, rest @ ..] = *text {
        if !quoted && b",()=:".contains(byte) {
            break;
        }
        quoted ^= *byte == b'\'';
        word.push(if quoted { *byte } else { byte.to_ascii_uppercase() });
        *text = rest;
    }
    let keyed = |value| Item::Keyed(upper(&word), Box::new(value));
    match *text {
        _ if quoted => Err("a quote is not closed"),
        [b':', rest @ ..] => {
            *text = rest;
            Ok(Item::Column(word))
        }
        [b'=', rest @ ..] => {
            *text = rest;
            item(text, depth + 1).map(keyed)
        }
        [b'(', rest @ ..] => {
            *text = rest;
            let inner = Item::List(list(text, depth + 1)?);
            *text = text.strip_prefix(b")").ok_or("the parentheses do not match")?;
            Ok(if word.is_empty() { inner } else { keyed(inner) })
        }
        _ => Ok(Item::Word(word)),
    }
}

impl Item {
    /// Its text, if it is a word that has one in UTF-8.
    pub fn word(&self) -> Option<&str> {
        match self {
            Self::Word(word) => std::str::from_utf8(word).ok(),
            _ => None,
        }
    }

    pub fn number(&self) -> Option<usize> {
        self.word().filter(|word| !word.starts_with('+'))?.parse().ok()
    }

    /// The items in its parentheses, or else itself.
    pub fn each(&self) -> &[Self] {
        match self {
            Self::List(items) => items,
            other => std::slice::from_ref(other),
        }
    }

    /// The keyword, and its value if it has one.
    pub fn keyword(&self) -> (&str, Option<&Self>) {
        match self {
            Self::Keyed(key, value) => (key, Some(value)),
            other => (other.word().unwrap_or_default(), None),
        }
    }
}

impl std::fmt::Display for Item {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Self::Word(word) if word.is_empty() => f.write_str("an empty operand"),
            Self::Word(word) => f.write_str(&String::from_utf8_lossy(word)),
            Self::Column(word) => write!(f, "{}:", String::from_utf8_lossy(word)),
            Self::Keyed(key, value) => write!(f, "{key}={value}"),
            Self::List(items) => {
                write!(f, "({})", Vec::from_iter(items.iter().map(Self::to_string)).join(","))
            }
        }
    }
}
