//! The logical expressions of INCLUDE, OMIT and IFTHEN. AND binds more tightly than OR.

use std::cmp::Ordering;

use super::fields::{Constant, Cursor, Field, Reading, Scope};
use super::numbers::Format;
use crate::Result;
use crate::control::Item;
use crate::failure::{invalid, unsupported};

pub enum Condition {
    All(Vec<Self>),
    Any(Vec<Self>),
    Not(Box<Self>),
    Compare(Field, fn(Ordering) -> bool, Comparand),
    /// The shorter of the field and the string is in the longer.
    Substring(Field, Vec<u8>),
    Numeric(Field),
}

pub enum Comparand {
    Field(Field),
    Constant(Constant),
}

/// The FORMAT of a statement: that of the fields which name none.
#[derive(Clone, Copy, Default)]
pub struct Defaults {
    pub format: Option<Format>,
    pub is_substring: bool,
}

fn operator(item: &Item) -> Option<fn(Ordering) -> bool> {
    Some(match item.word()? {
        "EQ" => Ordering::is_eq,
        "NE" => Ordering::is_ne,
        "GT" => Ordering::is_gt,
        "GE" => Ordering::is_ge,
        "LT" => Ordering::is_lt,
        "LE" => Ordering::is_le,
        _ => return None,
    })
}

impl Condition {
    pub fn parse(item: &Item, scope: &Scope, defaults: Defaults) -> Result<Self> {
        let mut cursor = Cursor { scope, rest: item.each() };
        let (mut alternatives, mut terms) = (Vec::new(), Vec::new());
        loop {
            terms.push(match cursor.rest {
                [list @ Item::List(_), ..] => {
                    cursor.next();
                    Self::parse(list, scope, defaults)?
                }
                [word] if matches!(word.word(), Some("ALL" | "NONE")) => {
                    cursor.next();
                    if word.word() == Some("ALL") {
                        Self::All(Vec::new())
                    } else {
                        Self::Any(Vec::new())
                    }
                }
                _ => Self::comparison(&mut cursor, defaults)?,
            });
            if cursor.take(|it| matches!(it.word()?, "AND" | "&").then_some(())).is_some() {
                continue;
            }
            alternatives.push(Self::All(std::mem::take(&mut terms)));
            if cursor.rest.is_empty() {
                return Ok(Self::Any(alternatives));
            } else if cursor.take(|it| matches!(it.word()?, "OR" | "|").then_some(())).is_none() {
                return cursor.expected("AND or OR");
            }
        }
    }

    fn comparison(cursor: &mut Cursor, defaults: Defaults) -> Result<Self> {
        let (mut field, scope) = (cursor.required_field()?, cursor.scope);
        let is_substring = cursor.take(|it| (it.word()? == "SS").then_some(())).is_some()
            || defaults.is_substring && field.format.is_none();
        field.format = field.format.or(defaults.format);
        let Some(holds) = cursor.take(operator) else {
            return match cursor.rest.first().and_then(Item::word) {
                Some(
                    test @ ("ALL" | "SOME" | "NONE" | "NOTALL" | "NOTSOME" | "NOTNONE" | "BO"
                    | "BM" | "BZ" | "BNO" | "BNM" | "BNZ"),
                ) => unsupported(format_args!("the bit test {test}")),
                _ => cursor.expected("a format or a comparison"),
            };
        };
        let or_not = |test| match (
            holds(Ordering::Less),
            holds(Ordering::Equal),
            holds(Ordering::Greater),
        ) {
            (false, true, false) => Ok(test),
            (true, false, true) => Ok(Self::Not(Box::new(test))),
            _ => invalid("only EQ and NE can go with SS or NUM"),
        };
        if cursor.take(|it| (it.word()? == "NUM").then_some(())).is_some() {
            return or_not(Self::Numeric(field));
        }
        let other = match cursor.field()? {
            Some(other) => {
                Comparand::Field(Field { format: other.format.or(defaults.format), ..other })
            }
            None => match cursor.take(|it| scope.constant(it)) {
                Some(constant) => Comparand::Constant(constant),
                None => match cursor.rest.first() {
                    Some(item) => return unsupported(format_args!("a comparison with {item}")),
                    None => return cursor.expected("a field or a constant"),
                },
            },
        };
        let (position, length) = (field.start + 1, field.length);
        match &other {
            Comparand::Constant(Constant::Bytes(bytes, _)) if is_substring && !bytes.is_empty() => {
                return or_not(Self::Substring(field, bytes.clone()));
            }
            _ if is_substring => return invalid("SS needs a string"),
            Comparand::Constant(Constant::Bytes(..)) if is_bytes(&field) => {}
            Comparand::Field(other) if is_bytes(&field) && is_bytes(other) => {}
            Comparand::Constant(Constant::Bytes(..)) => {
                return invalid(format_args!(
                    "the field {position},{length} must be CH or BI to be compared with a string"
                ));
            }
            Comparand::Constant(Constant::Number(_)) => drop(field.numeric_format()?),
            Comparand::Field(other) => drop((field.numeric_format()?, other.numeric_format()?)),
        }
        Ok(Self::Compare(field, holds, other))
    }

    /// With `skips_short`, a comparison is false if the record is too short for it.
    pub fn holds(&self, record: &[u8], reading: Reading, skips_short: bool) -> Result<bool> {
        let is_skipped = |field: &Field| skips_short && field.end() > record.len();
        let number = |field: &Field| -> Result<i128> {
            Ok(field
                .format
                .unwrap_or(Format::Binary)
                .decode(&field.of(record, reading)?, reading.charset)
                .0)
        };
        Ok(match self {
            Self::All(terms) | Self::Any(terms) => {
                let decisive = matches!(self, Self::Any(_));
                for term in terms {
                    if term.holds(record, reading, skips_short)? == decisive {
                        return Ok(decisive);
                    }
                }
                !decisive
            }
            Self::Not(inner) => !inner.holds(record, reading, skips_short)?,
            Self::Compare(field, ..) | Self::Substring(field, _) | Self::Numeric(field)
                if is_skipped(field) =>
            {
                false
            }
            Self::Compare(_, _, Comparand::Field(other)) if is_skipped(other) => false,
            Self::Compare(field, holds, other) => holds(match other {
                Comparand::Constant(Constant::Number(other)) => number(field)?.cmp(other),
                // The constant is cut or padded to the length of the field.
                Comparand::Constant(Constant::Bytes(bytes, filler)) => compare_padded(
                    &field.of(record, reading)?,
                    &bytes[..bytes.len().min(field.length)],
                    *filler,
                ),
                Comparand::Field(other)
                    if is_bytes(field)
                        && is_bytes(other)
                        && (field.format == Some(Format::Character)
                            || other.format == Some(Format::Character)
                            || field.length.max(other.length) > 8) =>
                {
                    let filler = if field.format == Some(Format::Character) {
                        reading.charset.code(b' ')
                    } else {
                        0
                    };
                    compare_padded(&field.of(record, reading)?, &other.of(record, reading)?, filler)
                }
                Comparand::Field(other) => number(field)?.cmp(&number(other)?),
            }),
            Self::Substring(field, string) => {
                let field = field.of(record, reading)?;
                let (long, short) = if field.len() < string.len() {
                    (&string[..], &*field)
                } else {
                    (&*field, &string[..])
                };
                long.windows(short.len()).any(|window| window == short)
            }
            Self::Numeric(field) => is_numeric(field.format, &field.of(record, reading)?, reading),
        })
    }
}

fn is_bytes(field: &Field) -> bool {
    matches!(field.format, Some(Format::Character | Format::Binary))
}

fn compare_padded(one: &[u8], other: &[u8], filler: u8) -> Ordering {
    let common = one.len().min(other.len());
    let rest =
        |bytes: &[u8]| bytes[common..].iter().map(|it| it.cmp(&filler)).find(|it| it.is_ne());
    one[..common]
        .cmp(&other[..common])
        .then_with(|| rest(one).or(rest(other).map(Ordering::reverse)).unwrap_or(Ordering::Equal))
}

fn is_numeric(format: Option<Format>, field: &[u8], Reading { charset, .. }: Reading) -> bool {
    let is_digit = |&code: &u8| charset.byte(code).is_ascii_digit() || matches!(code, 0xF0..=0xF9);
    let Some((&last, others)) = field.split_last() else { return false };
    match format {
        Some(Format::Packed) => {
            matches!(last & 15, 0xC | 0xD | 0xF) && Format::Packed.decode(field, charset).1
        }
        Some(Format::Zoned) => {
            let is_signed = matches!(last, 0xC0..=0xC9 | 0xD0..=0xD9)
                || charset.is_native() && matches!(last, b'{' | b'}' | b'A'..=b'R' | b'p'..=b'y');
            others.iter().all(is_digit) && (is_digit(&last) || is_signed)
        }
        _ => field.iter().all(is_digit),
    }
}
