//! The search arguments of TBSARG, TBSCAN and `)DOT`.

use std::cmp::Ordering;

use rexx_editor::text::{columns, trimmed};
use rexx_language::Charset;

use super::table::Collation;
use super::{Row, Table};
use crate::Context;
use crate::failure::{ServiceResult, invalid};

type Test = fn(Ordering) -> bool;

const CONDITIONS: [(&str, Test); 6] = [
    ("EQ", Ordering::is_eq),
    ("NE", Ordering::is_ne),
    ("LT", Ordering::is_lt),
    ("LE", Ordering::is_le),
    ("GT", Ordering::is_gt),
    ("GE", Ordering::is_ge),
];

#[derive(Clone)]
pub struct Argument {
    pub name: String,
    /// `None` for an extension variable.
    pub column: Option<usize>,
    pub condition: String,
    test: Test,
    collation: Collation,
    value: Vec<u8>,
    /// The value ended with an asterisk, so only that much of a row's value counts.
    is_generic: bool,
}

#[derive(Clone)]
pub struct Search {
    pub arguments: Vec<Argument>,
    pub is_backward: bool,
}

impl Search {
    /// Each name with its condition. The values are those that the variables have now.
    pub fn new<'a>(
        context: &mut Context,
        table: &Table,
        pairs: impl Iterator<Item = (&'a str, &'a str)>,
        is_backward: bool,
    ) -> ServiceResult<Self> {
        let mut arguments = Vec::new();
        for (name, condition) in pairs {
            let (test, collation) = parse_condition(condition).ok_or_else(|| {
                invalid(format_args!("{condition} is not a condition for a search"))
            })?;
            let mut value = trimmed(&context.get(name.as_bytes())?.text()).to_vec();
            let is_generic = value.ends_with(b"*");
            value.truncate(value.len() - usize::from(is_generic));
            let (column, name, condition) =
                (table.column(name), name.to_owned(), condition.to_owned());
            arguments.push(Argument {
                name,
                column,
                condition,
                test,
                collation,
                value,
                is_generic,
            });
        }
        Ok(Self { arguments, is_backward })
    }

    /// The next row that fits, going on from the position `current`.
    pub fn next(&self, table: &Table, current: usize, charset: Charset) -> Option<usize> {
        let fits = |&position: &usize| {
            self.arguments.iter().all(|it| it.fits(table.row(position), charset))
        };
        match (self.is_backward, current) {
            (false, _) => (current + 1..=table.count()).find(fits),
            (true, 0) => (1..=table.count()).rfind(fits),
            (true, _) => (1..current).rfind(fits),
        }
    }
}

fn parse_condition(text: &str) -> Option<(Test, Collation)> {
    let (name, date) = text.split_at_checked(2)?;
    let collation = if date.is_empty() { Collation::Characters } else { Collation::named(date)? };
    Some((CONDITIONS.iter().find(|it| it.0 == name)?.1, collation))
}

impl Argument {
    fn fits(&self, row: &Row, charset: Charset) -> bool {
        let value = match self.column {
            Some(column) => Some(&row.values[column]),
            None => row.extensions.iter().find(|it| it.0 == self.name).map(|it| &it.1),
        };
        let text = value.map(|value| value.text());
        let length = if self.is_generic { self.value.len() } else { usize::MAX };
        let compared = columns(text.as_deref().unwrap_or_default(), 0..length);
        (self.test)(self.collation.compare(charset, compared, &self.value))
    }
}
