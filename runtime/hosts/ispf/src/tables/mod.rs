//! Tables: the services, and the tables that are open.

pub mod facts;
mod file;
pub mod opening;
mod order;
pub mod rows;
mod search;
mod table;

use std::cell::RefMut;
use std::collections::BTreeMap;

use rexx_datasets::Lock;

pub use search::Search;
pub use table::{Row, Table};

use crate::Context;
use crate::data::Data;
use crate::failure::{ServiceResult, Stop, failure};

pub struct OpenTable {
    pub table: Table,
    /// The current row pointer, from 1. At 0 it is at the top.
    pub current: usize,
    search: Option<Search>,
    is_writable: bool,
    is_shared: bool,
    /// How many times a shared table has been opened.
    users: usize,
    /// Whether it has been saved since it was opened.
    is_saved: bool,
    _lock: Option<Lock>,
}

pub type OpenTables = BTreeMap<String, OpenTable>;

fn not_open(name: &str) -> Stop {
    failure(12, "ISPT034", "Table is not open", format_args!("The table {name} is not open"))
}

impl<'a> Context<'a> {
    pub fn table(&self, name: &str) -> ServiceResult<RefMut<'a, OpenTable>> {
        RefMut::filter_map(self.state.tables.borrow_mut(), |it| it.get_mut(name))
            .map_err(|_| not_open(name))
    }

    pub fn read_table(&self, library: &Data, name: &str) -> ServiceResult<Option<Table>> {
        let Some(file) = library.find(name)? else { return Ok(None) };
        Ok(Table::load(&file.path, self.machine.charset())?)
    }
}
