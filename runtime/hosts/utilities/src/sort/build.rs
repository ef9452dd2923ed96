//! The items of BUILD and OVERLAY: what goes into each column of a record.

use super::editing::Rendering;
use super::fields::{Constant, Cursor, Field, LONGEST_RECORD, Reading, Scope};
use super::numbers::MOST_DIGITS;
use crate::Result;
use crate::control::Item;
use crate::failure::{invalid, unsupported};

pub struct Pieces {
    /// Each with the offset where it goes.
    pieces: Vec<(usize, Piece)>,
    /// Where the last byte that they write ends, apart from any [`Piece::Rest`].
    pub end: usize,
}

enum Piece {
    Bytes(Vec<u8>),
    Copy(Field),
    /// All of a variable record from this offset.
    Rest(usize),
    Hexadecimal(Field),
    Translated(Field, fn(&u8) -> u8),
    Changed {
        field: Field,
        length: usize,
        table: Vec<(Vec<u8>, Piece)>,
        otherwise: Option<Box<Piece>>,
    },
    Number(Expression, Rendering),
    Sequence {
        next: i128,
        first: i128,
        step: i128,
        restart: Option<(Field, Vec<u8>)>,
        rendering: Rendering,
    },
}

enum Expression {
    Field(Field),
    Constant(i128),
    /// The first term, and then each operator with its term, from left to right.
    Chain(Box<Self>, Vec<(Operator, Self)>),
}

type Operator = fn(i128, i128) -> Option<i128>;

/// By level, the one that binds least first. A division by zero gives zero, as in DFSORT.
const OPERATORS: [&[(&str, Operator)]; 3] = [
    &[("ADD", i128::checked_add), ("SUB", i128::checked_sub)],
    &[
        ("MUL", i128::checked_mul),
        ("DIV", |a, b| a.checked_div(b).or(Some(0))),
        ("MOD", |a, b| a.checked_rem(b).or(Some(0))),
    ],
    &[("MIN", |a, b| Some(a.min(b))), ("MAX", |a, b| Some(a.max(b)))],
];

fn operator(item: &Item, level: usize) -> Option<Operator> {
    OPERATORS[level].iter().find(|it| item.word() == Some(it.0)).map(|it| it.1)
}

impl Expression {
    fn parse(cursor: &mut Cursor, level: usize) -> Result<Self> {
        if level == OPERATORS.len() {
            return Self::term(cursor);
        }
        let (first, mut others) = (Self::parse(cursor, level + 1)?, Vec::new());
        while let Some(operator) = cursor.take(|it| operator(it, level)) {
            others.push((operator, Self::parse(cursor, level + 1)?));
        }
        Ok(if others.is_empty() { first } else { Self::Chain(first.into(), others) })
    }

    fn term(cursor: &mut Cursor) -> Result<Self> {
        let scope = cursor.scope;
        if let [Item::List(rest), ..] = cursor.rest {
            cursor.next();
            let mut inner = Cursor { scope, rest };
            let expression = Self::parse(&mut inner, 0)?;
            return if inner.rest.is_empty() {
                Ok(expression)
            } else {
                inner.expected("an operator")
            };
        }
        match cursor.field()? {
            Some(field) => field.numeric_format().map(|_| Self::Field(field)),
            None => match cursor.take(|it| scope.constant(it)) {
                Some(Constant::Number(number)) => Ok(Self::Constant(number)),
                _ => cursor.expected("a number"),
            },
        }
    }

    fn digits(&self) -> usize {
        let widen = |digits| if digits <= 15 { 15 } else { MOST_DIGITS };
        match self {
            Self::Field(field) => field.format.map_or(1, |format| format.digits(field.length)),
            Self::Constant(number) => widen(number.unsigned_abs().to_string().len()),
            Self::Chain(first, others) => {
                widen(others.iter().map(|it| it.1.digits()).fold(first.digits(), usize::max))
            }
        }
    }

    fn value(&self, record: &[u8], reading: Reading) -> Result<i128> {
        match self {
            Self::Field(field) => field.number(record, reading),
            Self::Constant(number) => Ok(*number),
            Self::Chain(first, others) => {
                others.iter().try_fold(first.value(record, reading)?, |sum, (operator, term)| {
                    operator(sum, term.value(record, reading)?)
                        .map_or_else(|| invalid("a result has too many digits"), Ok)
                })
            }
        }
    }
}

impl Pieces {
    /// The columns of an overlay may come in any order.
    pub fn parse(list: &Item, scope: &Scope, is_overlay: bool) -> Result<Self> {
        let (mut cursor, mut pieces) = (Cursor { scope, rest: list.each() }, Vec::new());
        let (mut at, mut end) = (0, 0);
        while let Some(item) = cursor.rest.first() {
            if let Item::Column(word) = item {
                let word = Item::Word(word.clone());
                match scope
                    .field(&word)
                    .map(|it| it.start)
                    .or(word.number().and_then(|it| it.checked_sub(1)))
                {
                    Some(column) if column < LONGEST_RECORD && (is_overlay || column >= at) => {
                        at = column
                    }
                    _ => {
                        return invalid(format_args!(
                            "the column {item} is not valid, or overlaps what is before it"
                        ));
                    }
                }
                cursor.next();
                continue;
            }
            let piece = Piece::parse(&mut cursor)?;
            if matches!(piece, Piece::Rest(_)) && (is_overlay || !cursor.rest.is_empty()) {
                return invalid(format_args!("the position {item} has no length"));
            }
            let start = at;
            at += piece.length();
            end = end.max(at);
            pieces.push((start, piece));
            if end > LONGEST_RECORD {
                return invalid(format_args!(
                    "a record cannot be longer than {LONGEST_RECORD} bytes"
                ));
            }
        }
        Ok(Self { pieces, end })
    }

    /// Where the rest of a variable record is taken from, if it is.
    pub fn rest(&self) -> Option<usize> {
        self.pieces
            .last()
            .and_then(|it| if let Piece::Rest(start) = it.1 { Some(start) } else { None })
    }

    pub fn keeps_descriptor(&self) -> bool {
        matches!(
            self.pieces.first(),
            Some((0, Piece::Copy(Field { start: 0, length: 4.., .. }) | Piece::Rest(0)))
        )
    }

    pub fn build(&mut self, record: &[u8], new: &mut Vec<u8>, reading: Reading) -> Result<()> {
        new.clear();
        new.resize(self.end, reading.charset.code(b' '));
        for (at, piece) in &mut self.pieces {
            let length = piece.length();
            piece.write(record, &mut new[*at..*at + length], reading)?;
        }
        new.extend_from_slice(
            self.rest().and_then(|start| record.get(start..)).unwrap_or_default(),
        );
        Ok(())
    }

    /// Each item sees what those before it have written.
    pub fn overlay(
        &mut self,
        record: &mut Vec<u8>,
        spare: &mut Vec<u8>,
        reading: Reading,
    ) -> Result<()> {
        let blank = reading.charset.code(b' ');
        record.resize(record.len().max(self.end), blank);
        for (at, piece) in &mut self.pieces {
            spare.clear();
            spare.resize(piece.length(), blank);
            piece.write(record, spare, reading)?;
            record[*at..][..spare.len()].copy_from_slice(spare);
        }
        Ok(())
    }
}

impl Piece {
    fn parse(cursor: &mut Cursor) -> Result<Self> {
        let (scope, start) = (cursor.scope, cursor.rest);
        let is_numeric = |item: &Item| {
            Rendering::starts_with(item)
                || (0..OPERATORS.len()).any(|it| operator(item, it).is_some())
        };
        if let Some(field) = cursor.field()? {
            // The format of a symbol counts only where a number is wanted.
            let has_format = start.len() - cursor.rest.len()
                > if scope.field(&start[0]).is_some() { 1 } else { 2 };
            let is_number = has_format && field.format.is_some_and(|it| it.longest() > 0);
            if !is_number && !cursor.rest.first().is_some_and(is_numeric) {
                return Self::of_field(field, cursor);
            }
            cursor.rest = start;
        } else if let Some(position @ 1..=LONGEST_RECORD) = start[0].number() {
            cursor.next();
            return Ok(Self::Rest(position - 1));
        } else if start[0].word() == Some("SEQNUM") {
            cursor.next();
            return Self::sequence(cursor);
        } else if let Some(bytes) = cursor.take(|it| separator(scope.value(it), scope)) {
            return Ok(Self::Bytes(bytes));
        } else if !matches!(start[0], Item::List(_)) && scope.constant(&start[0]).is_none() {
            return unsupported(format_args!("the item {}", start[0]));
        }
        let expression = Expression::parse(cursor, 0)?;
        let rendering = Rendering::parse(cursor, expression.digits())?;
        Ok(Self::Number(expression, rendering))
    }

    fn of_field(field: Field, cursor: &mut Cursor) -> Result<Self> {
        let piece = match cursor
            .rest
            .first()
            .map(Item::keyword)
            .map(|(key, it)| (key, it, it.and_then(Item::word)))
        {
            Some(("HEX", None, _) | ("TRAN", _, Some("HEX"))) => Self::Hexadecimal(field),
            Some(("TRAN", _, Some("LTOU"))) => Self::Translated(field, u8::to_ascii_uppercase),
            Some(("TRAN", _, Some("UTOL"))) => Self::Translated(field, u8::to_ascii_lowercase),
            Some(("CHANGE", Some(list), _)) => {
                cursor.next();
                return Self::change(field, list, cursor);
            }
            _ => return Ok(Self::Copy(field)),
        };
        cursor.next();
        Ok(piece)
    }

    fn change(field: Field, list: &Item, outer: &mut Cursor) -> Result<Self> {
        let scope = outer.scope;
        let mut cursor = Cursor { scope, rest: list.each() };
        let Some(length @ 1..=64) = cursor.take(Item::number) else {
            return cursor.expected("a length from 1 to 64");
        };
        let padded = |item: Option<&Item>, length| match item.and_then(|it| scope.constant(it)) {
            Some(Constant::Bytes(mut bytes, filler)) if bytes.len() <= length => {
                bytes.resize(length, filler);
                Ok(bytes)
            }
            _ => invalid("CHANGE has a constant that is missing, or too long for its field"),
        };
        let replacement = |cursor: &mut Cursor| match cursor.field()? {
            Some(field) if field.length <= length => Ok(Self::Copy(field)),
            Some(_) => invalid("CHANGE has a field that is too long"),
            None => padded(cursor.next(), length).map(Self::Bytes),
        };
        let mut table = Vec::new();
        while !cursor.rest.is_empty() {
            table.push((padded(cursor.next(), field.length)?, replacement(&mut cursor)?));
        }
        let otherwise = outer.take(|it| it.keyword().1.filter(|_| it.keyword().0 == "NOMATCH"));
        let otherwise =
            otherwise.map(|it| replacement(&mut Cursor { scope, rest: it.each() })).transpose()?;
        Ok(Self::Changed { field, length, table, otherwise: otherwise.map(Box::new) })
    }

    fn sequence(cursor: &mut Cursor) -> Result<Self> {
        let length = cursor.take(Item::number).filter(|it| (1..=16).contains(it));
        let Some(rendering) = cursor.take(|it| Rendering::converted(it.word()?, length?)) else {
            return invalid("SEQNUM needs a length from 1 to 16, and a format");
        };
        let (mut first, mut step, mut restart) = (1, 1, None);
        while let Some((key @ ("START" | "INCR" | "RESTART"), Some(value))) =
            cursor.rest.first().map(Item::keyword)
        {
            cursor.next();
            match (key, value.number()) {
                ("START", Some(number)) => first = number as i128,
                ("INCR", Some(number)) => step = number as i128,
                _ => {
                    restart = Some((
                        Cursor { scope: cursor.scope, rest: value.each() }.required_field()?,
                        Vec::new(),
                    ))
                }
            }
        }
        Ok(Self::Sequence { next: first, first, step, restart, rendering })
    }

    fn length(&self) -> usize {
        match self {
            Self::Bytes(bytes) => bytes.len(),
            Self::Copy(field) | Self::Translated(field, _) => field.length,
            Self::Rest(_) => 0,
            Self::Hexadecimal(field) => 2 * field.length,
            Self::Changed { length, .. } => *length,
            Self::Number(_, rendering) | Self::Sequence { rendering, .. } => rendering.length,
        }
    }

    /// `new` holds blanks, and is at least as long as the piece.
    fn write(&mut self, record: &[u8], new: &mut [u8], reading: Reading) -> Result<()> {
        let charset = reading.charset;
        match self {
            Self::Bytes(bytes) => new.copy_from_slice(bytes),
            Self::Copy(field) => new[..field.length].copy_from_slice(&field.of(record, reading)?),
            Self::Rest(_) => {}
            Self::Hexadecimal(field) => {
                let bytes = field.of(record, reading)?;
                let digits = bytes.iter().flat_map(|byte| [byte >> 4, byte & 15]);
                new.iter_mut().zip(digits).for_each(|(code, it)| {
                    *code = charset.code(b"0123456789ABCDEF"[usize::from(it)])
                });
            }
            Self::Translated(field, translate) => {
                for (code, &old) in new.iter_mut().zip(&*field.of(record, reading)?) {
                    *code = charset.code(translate(&charset.byte(old)));
                }
            }
            Self::Changed { field, table, otherwise, .. } => {
                let bytes = field.of(record, reading)?;
                match table
                    .iter_mut()
                    .find(|it| it.0 == *bytes)
                    .map(|it| &mut it.1)
                    .or(otherwise.as_deref_mut())
                {
                    Some(piece) => piece.write(record, new, reading)?,
                    None => {
                        return invalid(
                            "a field is not in the table of CHANGE, which has no NOMATCH",
                        );
                    }
                }
            }
            Self::Number(expression, rendering) => {
                rendering.write(expression.value(record, reading)?, new, charset)
            }
            Self::Sequence { next, first, step, restart, rendering } => {
                if let Some((field, last)) = restart {
                    let key = field.of(record, reading)?;
                    if *key != **last {
                        (*next, *last) = (*first, key.into_owned());
                    }
                }
                rendering.write(*next, new, charset);
                *next += *step;
            }
        }
        Ok(())
    }
}

/// `nX`, `nZ`, or a string that may have a count before it.
fn separator(item: &Item, scope: &Scope) -> Option<Vec<u8>> {
    let string = |item: &Item| match scope.constant(item)? {
        Constant::Bytes(bytes, _) => Some(bytes),
        Constant::Number(_) => None,
    };
    let Item::Word(word) = item else { return string(item) };
    let (count, rest) = word.split_at(word.iter().take_while(|it| it.is_ascii_digit()).count());
    let count = if count.is_empty() {
        1
    } else {
        Item::Word(count.to_vec()).number().filter(|&it| it < 4096)?
    };
    let bytes = match rest {
        b"X" => vec![scope.blank()],
        b"Z" => vec![0],
        _ => string(&Item::Word(rest.to_vec()))?,
    };
    Some(bytes.repeat(count))
}
