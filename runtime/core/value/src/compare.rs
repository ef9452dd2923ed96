//! The comparison operators, which compare text a block at a time, and logical values.

use std::cmp::Ordering;

use rexx_language::{
    BlankSet, Blanks, Comparison, ErrorCode, Numeric, Quoted, Result, Space, Whitespace,
};

use crate::words::BLANK;
use crate::{Scratch, Value, View, number};

pub fn apply(
    comparison: Comparison,
    numeric: &Numeric,
    left: &Value,
    right: &Value,
) -> Result<bool> {
    let order = match comparison.strict {
        true if comparison.relation.is_equality() => difference(left, right),
        true => strict(left, right),
        false => match numeric.blanks {
            BlankSet::Space => normal(Space, numeric, left, right)?,
            BlankSet::Whitespace => normal(Whitespace, numeric, left, right)?,
        },
    };
    Ok(comparison.relation.holds(order))
}

/// As [`strict`], for when it matters only whether they are equal.
#[inline]
pub fn difference(left: &Value, right: &Value) -> Ordering {
    if left == right { Ordering::Equal } else { Ordering::Greater }
}

#[inline]
pub fn strict(left: &Value, right: &Value) -> Ordering {
    match (left.as_packed(), right.as_packed()) {
        (Some((a, a_length)), Some((b, b_length))) => {
            (a.swap_bytes(), a_length).cmp(&(b.swap_bytes(), b_length))
        }
        _ => {
            let [first, second] = &mut <[Scratch; 2]>::default();
            let (left, right) = (left.view(first), right.view(second));
            let common = left.common_length(right);
            left.get(common).cmp(&right.get(common))
        }
    }
}

/// As numbers if both are numbers, and otherwise as padded strings.
#[inline]
pub fn normal(
    blanks: impl Blanks,
    numeric: &Numeric,
    left: &Value,
    right: &Value,
) -> Result<Ordering> {
    if let Some(order) = by_first_bytes(blanks, left, right) {
        return Ok(order);
    }
    Ok(match number::compare(numeric, left, right)? {
        Some(order) => order,
        None => {
            let (left, right) = first_difference(blanks, left, right);
            left.cmp(&right)
        }
    })
}

/// The order of two strings, if their first eight bytes settle it and one plainly is no number.
#[inline(always)]
pub fn by_first_bytes(blanks: impl Blanks, left: &Value, right: &Value) -> Option<Ordering> {
    let (a, b) = (first_eight(left)?, first_eight(right)?);
    let (lower, higher) = ((a.min(b) >> 56) as u8, (a.max(b) >> 56) as u8);
    let differs = match blanks.has_controls() {
        false => a != b,
        // A difference between two blanks may be at the ends, where it does not count.
        true => (a.max(b) << ((a ^ b).leading_zeros() & 56) >> 56) as u8 > BLANK && a != b,
    };
    let settled = differs || left.word() == right.word();
    (lower > BLANK && higher > b'9' && settled).then(|| a.cmp(&b))
}

/// The start of a string, padded with blanks, as a number that sorts as the text does.
#[inline(always)]
fn first_eight(value: &Value) -> Option<u64> {
    const BLANKS: u64 = u64::from_ne_bytes([BLANK; 8]);
    let bytes = match value.as_packed() {
        Some((bytes, length)) => bytes | BLANKS << (8 * length),
        // A number is compared in this way only with what starts above every digit and sign.
        None if value.is_immediate() => b'0'.into(),
        None => u64::from_le_bytes(*value.heap()?.printed_text().first_chunk()?),
    };
    Some(bytes.swap_bytes())
}

/// The first bytes that differ when leading blanks are ignored and the shorter string is padded
/// with blanks. They are equal only if the strings are. With several blanks, as in Regina, nothing
/// is padded: a string that has only blanks left is the lower.
#[inline(always)]
pub(crate) fn first_difference(blanks: impl Blanks, left: &Value, right: &Value) -> (u8, u8) {
    fn unindented(blanks: impl Blanks, text: View) -> View {
        let is_indented = text.first().is_some_and(|&first| blanks.has(first));
        if is_indented { text.from(text.skip_blanks(blanks, 0)) } else { text }
    }
    let [first, second] = &mut <[Scratch; 2]>::default();
    let (left, right) =
        (unindented(blanks, left.view(first)), unindented(blanks, right.view(second)));
    let common = left.common_length(right);
    let unpadded = |text: View| text.get(text.skip(common, BLANK)).copied().unwrap_or(BLANK);
    let goes_on = |text: View| text.skip_blanks(blanks, common) < text.len();
    match (left.get(common), right.get(common)) {
        (Some(&a), Some(&b)) if !blanks.has_controls() || a.max(b) > BLANK => (a, b),
        _ if blanks.has_controls() => match (goes_on(left), goes_on(right)) {
            (true, true) => (left[common], right[common]),
            (left, right) => (left.into(), right.into()),
        },
        _ => (unpadded(left), unpadded(right)),
    }
}

/// The order of two strings on the heap, if one starts above every digit and no padding matters.
#[inline(always)]
pub fn long_words(blanks: impl Blanks, left: &Value, right: &Value) -> Option<Ordering> {
    let (left, right) = (left.ready_view()?, right.ready_view()?);
    if left[0].min(right[0]) <= BLANK || left[0].max(right[0]) <= b'9' {
        return None;
    }
    let common = left.common_length(right);
    let (left, right) = (left.get(common), right.get(common));
    let may_be_padding = blanks.has_controls() && left.max(right).is_some_and(|&it| it <= BLANK);
    (left.is_some() == right.is_some() && !may_be_padding).then(|| left.cmp(&right))
}

/// [`normal`], if one of the two is plainly no number.
#[inline(always)]
pub fn as_text(blanks: impl Blanks, left: &Value, right: &Value) -> Option<Ordering> {
    (number::is_plainly_text(left) || number::is_plainly_text(right)).then(|| {
        let (left, right) = first_difference(blanks, left, right);
        left.cmp(&right)
    })
}

/// Whether `value = word`, where `word` is no number and has no blank at either end.
#[inline(always)]
pub fn is_word(blanks: impl Blanks, value: &Value, word: &Value) -> bool {
    let is_padded = match (value.as_packed(), value.ready_view()) {
        (Some((bytes, length @ 1..)), _) => {
            blanks.has(bytes as u8) || blanks.has((bytes >> (8 * (length - 1))) as u8)
        }
        (_, Some(text)) if word.is_empty() => text.last().is_some_and(|&last| blanks.has(last)),
        (_, Some(text)) => matches!(*text, [end, ..] | [.., end] if blanks.has(end)),
        _ => false,
    };
    if is_padded { is_padded_word(blanks, value, word) } else { value == word }
}

#[inline(never)]
fn is_padded_word(blanks: impl Blanks, value: &Value, word: &Value) -> bool {
    let (left, right) = first_difference(blanks, value, word);
    left == right
}

/// What wants a logical value. Each is its own subcode of error 34.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u8)]
pub enum Test {
    If = 1,
    When,
    While,
    Until,
    LeftOperand,
    RightOperand,
}

impl Test {
    pub const ALL: [Self; 6] =
        [Self::If, Self::When, Self::While, Self::Until, Self::LeftOperand, Self::RightOperand];
}

#[inline]
pub fn truth(value: &Value, test: Test) -> Result<bool> {
    value.as_bool().ok_or_else(|| {
        let subject = match test {
            Test::If => "The condition of IF",
            Test::When => "The condition of WHEN",
            Test::While => "The condition of WHILE",
            Test::Until => "The condition of UNTIL",
            Test::LeftOperand | Test::RightOperand => "An operand of a logical operator",
        };
        ErrorCode::NotLogical
            .with(test as u8, format!("{subject} must be 0 or 1, but is {}", Quoted(&value.text())))
    })
}
