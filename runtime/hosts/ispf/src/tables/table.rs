//! A table's columns and rows. Positions count from 1.

use std::cmp::Ordering;
use std::hash::{BuildHasher, Hash, Hasher};

use hashbrown::HashTable;
use rexx_editor::text::{compare, trimmed};
use rexx_language::Charset;
use rexx_value::Value;

use super::file::History;
use super::order::Order;
use crate::failure::{ServiceResult, invalid};

#[derive(Default)]
pub struct Row {
    /// One for each column, the keys first.
    pub values: Box<[Value]>,
    /// Variables that only this row has.
    pub extensions: Vec<(String, Value)>,
}

/// How values are compared.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Collation {
    Characters,
    Numbers,
    /// Dates, with a year of two digits at this offset.
    Dates(usize),
}

impl Collation {
    pub fn named(name: &str) -> Option<Self> {
        match name.as_bytes() {
            b"C" | b"B" => Some(Self::Characters),
            b"N" => Some(Self::Numbers),
            [b'Y', digit @ b'1'..=b'7'] => Some(Self::Dates(usize::from(digit - b'1'))),
            _ => None,
        }
    }

    pub fn compare(self, charset: Charset, left: &[u8], right: &[u8]) -> Ordering {
        match self {
            Self::Characters => compare(charset, left, right),
            Self::Numbers => {
                let number = |text: &[u8]| {
                    let number = String::from_utf8_lossy(text).trim().parse::<f64>().ok();
                    number.filter(|it| it.is_finite()).unwrap_or(0.0) + 0.0
                };
                number(left).total_cmp(&number(right))
            }
            Self::Dates(at) => {
                let with_century = |date: &[u8]| {
                    let (before, year) = date.split_at(at.min(date.len()));
                    [before, if year < b"65" { b"20" } else { b"19" }, year].concat()
                };
                compare(charset, &with_century(left), &with_century(right))
            }
        }
    }
}

pub struct SortField {
    column: usize,
    collation: Collation,
    is_descending: bool,
    /// As TBQUERY gives it.
    spelling: String,
}

pub struct Table {
    /// The keys come first.
    pub columns: Vec<String>,
    pub keys: usize,
    /// The order that the rows are known to be in.
    pub sort: Vec<SortField>,
    pub history: History,
    /// By id. A deleted row leaves its place empty, so that no other gets its id.
    rows: Vec<Row>,
    order: Order,
    /// The hash of each row's keys, and its id.
    index: HashTable<(u32, u32)>,
}

/// The index uses both ends of a 64-bit hash.
fn widened(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl Table {
    pub fn new(mut keys: Vec<String>, names: Vec<String>) -> Self {
        let count = keys.len();
        keys.extend(names);
        Self {
            columns: keys,
            keys: count,
            sort: Vec::new(),
            history: History::new(),
            rows: Vec::new(),
            order: Order::default(),
            index: HashTable::new(),
        }
    }

    pub fn count(&self) -> usize {
        self.order.count()
    }

    pub fn rows(&self) -> impl Iterator<Item = &Row> {
        self.order.iter().map(|id| &self.rows[id as usize])
    }

    pub fn row(&self, position: usize) -> &Row {
        &self.rows[self.order.at(position - 1) as usize]
    }

    pub fn id_at(&self, position: usize) -> usize {
        self.order.at(position - 1) as usize + 1
    }

    pub fn position_of_id(&self, id: i64) -> Option<usize> {
        self.order.position(u32::try_from(id).ok()?.checked_sub(1)?).map(|before| before + 1)
    }

    pub fn column(&self, name: &str) -> Option<usize> {
        self.columns.iter().position(|column| column == name)
    }

    /// Trailing blanks make no difference to a key.
    fn hash(&self, values: &[Value]) -> u32 {
        let mut hasher = foldhash::fast::FixedState::default().build_hasher();
        values[..self.keys].iter().for_each(|key| trimmed(&key.text()).hash(&mut hasher));
        hasher.finish() as u32
    }

    /// Where the row is that has the keys which `values` start with.
    pub fn position_of_keys(&self, values: &[Value]) -> Option<usize> {
        let hash = self.hash(values);
        let has_keys = |row: &Row| {
            let mut pairs = row.values.iter().zip(&values[..self.keys]);
            pairs.all(|(its, key)| trimmed(&its.text()) == trimmed(&key.text()))
        };
        let is_it = |&(its, id): &(u32, u32)| its == hash && has_keys(&self.rows[id as usize]);
        self.order.position(self.index.find(widened(hash), is_it)?.1).map(|before| before + 1)
    }

    /// No other row may have its keys.
    pub fn insert(&mut self, after: usize, row: Row) {
        let id = self.rows.len() as u32;
        if self.keys > 0 {
            let hash = self.hash(&row.values);
            self.index.insert_unique(widened(hash), (hash, id), |entry| widened(entry.0));
        }
        self.rows.push(row);
        self.order.insert(after, id);
    }

    /// The new row must have the keys of the old one. Gives its position, which changes only to keep the order.
    pub fn replace(&mut self, position: usize, row: Row, in_order: Option<Charset>) -> usize {
        let id = self.order.at(position - 1);
        let old = std::mem::replace(&mut self.rows[id as usize], row);
        self.history.rows_updated += 1;
        let moves =
            |charset: &Charset| self.compare(*charset, &old, &self.rows[id as usize]).is_ne();
        let Some(charset) = in_order.filter(moves) else { return position };
        self.order.remove(position - 1);
        let after = self.place_in_order(charset, &self.rows[id as usize]);
        self.order.insert(after, id);
        after + 1
    }

    pub fn remove(&mut self, position: usize) {
        let id = self.order.remove(position - 1);
        let row = std::mem::take(&mut self.rows[id as usize]);
        let hash = widened(self.hash(&row.values));
        if let Ok(entry) = self.index.find_entry(hash, |entry| entry.1 == id) {
            entry.remove();
        }
    }

    fn compare(&self, charset: Charset, left: &Row, right: &Row) -> Ordering {
        let by = |field: &SortField| {
            let (left, right) =
                (left.values[field.column].text(), right.values[field.column].text());
            let order = field.collation.compare(charset, &left, &right);
            if field.is_descending { order.reverse() } else { order }
        };
        self.sort.iter().map(by).find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
    }

    /// How many rows come before a new one, which follows its equals.
    pub fn place_in_order(&self, charset: Charset, row: &Row) -> usize {
        let (mut low, mut high) = (0, self.count());
        while low < high {
            let middle = (low + high) / 2;
            if self.compare(charset, self.row(middle + 1), row).is_le() {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        low
    }

    /// Takes note of an order, given as columns, each perhaps with a type and a direction.
    pub fn set_sort(&mut self, words: &[String]) -> ServiceResult<()> {
        let (mut words, mut fields) = (words.iter().peekable(), Vec::new());
        while let Some(name) = words.next() {
            let column = self
                .column(name)
                .ok_or_else(|| invalid(format_args!("The table has no column {name}")))?;
            let kind = words.next_if(|word| Collation::named(word).is_some()).map_or("C", |it| it);
            let direction = words.next_if(|word| *word == "A" || *word == "D").map_or("A", |it| it);
            fields.push(SortField {
                column,
                collation: Collation::named(kind).unwrap_or(Collation::Characters),
                is_descending: direction == "D",
                spelling: format!("{name},{kind},{direction}"),
            });
        }
        self.sort = fields;
        Ok(())
    }

    pub fn sort_fields(&self) -> String {
        Vec::from_iter(self.sort.iter().map(|field| &field.spelling[..])).join(",")
    }

    pub fn put_in_order(&mut self, charset: Charset) {
        let mut ids: Vec<_> = std::mem::take(&mut self.order).iter().collect();
        ids.sort_by(|&one, &other| {
            self.compare(charset, &self.rows[one as usize], &self.rows[other as usize])
        });
        ids.into_iter().enumerate().for_each(|(position, id)| self.order.insert(position, id));
    }
}
