//! The library access services, which reach data through an id that LMINIT gives.

pub mod copy;
pub mod data_sets;
pub mod ids;
pub mod members;
pub mod records;

use std::cell::RefMut;
use std::collections::{BTreeMap, VecDeque};

use rexx_datasets::Lock;
use rexx_host_common::upper;

use crate::Context;
use crate::data::Data;
use crate::failure::{ServiceResult, failure};
use crate::request::Request;

const NO_SUCH_ID: i32 = 10;

#[derive(Default)]
pub struct Libraries {
    ids: BTreeMap<String, DataId>,
    lists: BTreeMap<String, data_sets::List>,
    made: usize,
}

impl Libraries {
    fn new_id(&mut self) -> String {
        self.made += 1;
        format!("ISR{:05}", self.made)
    }
}

struct DataId {
    data: Data,
    /// The operands of LMINIT, for LMQUERY.
    given: Vec<(&'static str, String)>,
    enqueue: &'static str,
    /// The DD that LMINIT has allocated, if it was not given one.
    own_dd: Option<String>,
    _locks: Vec<Lock>,
    open: Option<Open>,
    /// What LMMLIST has yet to give.
    listed: Option<VecDeque<String>>,
}

enum Open {
    /// The records that LMGET has yet to give. A library has none until LMMFIND.
    Input(Option<VecDeque<Vec<u8>>>),
    /// The records for the next member, or for the data set when it is closed.
    Output(Vec<Vec<u8>>),
}

impl DataId {
    fn output(&mut self) -> ServiceResult<&mut Vec<Vec<u8>>> {
        match &mut self.open {
            Some(Open::Output(records)) => Ok(records),
            _ => Err(not_open(&self.data, " for output")),
        }
    }

    fn require_library(&self) -> ServiceResult<()> {
        if self.data.is_library() {
            return Ok(());
        }
        let long = format!("{} is not a library", self.data.first().name);
        Err(failure(12, "ISRD005", "Invalid organization", long))
    }
}

fn not_open(data: &Data, purpose: &str) -> crate::failure::Stop {
    let long = format!("{} is not open{purpose}; LMOPEN opens it", data.first().name);
    failure(12, "ISRLS01", "Data set not open", long)
}

fn no_such_id(id: &str) -> crate::failure::Stop {
    failure(NO_SUCH_ID, "ISRLS00", "Invalid id", format_args!("Nothing has the id {id}"))
}

impl<'a> Context<'a> {
    fn data_id(&self, request: &Request, keyword: &str) -> ServiceResult<RefMut<'a, DataId>> {
        let id = upper(request.required(keyword)?);
        RefMut::filter_map(self.state.libraries.borrow_mut(), |it| it.ids.get_mut(&id))
            .map_err(|_| no_such_id(&id))
    }

    pub fn identified(&self, request: &Request, keyword: &str) -> ServiceResult<Data> {
        Ok(self.data_id(request, keyword)?.data.clone())
    }
}

/// What is still open for output is written, as it would be when a dialog ends.
pub fn close_all(context: &mut Context) -> ServiceResult<()> {
    let closed: Vec<_> = context
        .state
        .libraries
        .take()
        .ids
        .values_mut()
        .map(|id| records::close(context, id))
        .collect();
    closed.into_iter().collect()
}
