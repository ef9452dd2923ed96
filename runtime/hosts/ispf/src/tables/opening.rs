//! The services that make, open, save, close and erase tables.

use rexx_datasets::{Access, DataSet, Lock};

use super::file::now;
use super::{OpenTable, Table};
use crate::Context;
use crate::data::Data;
use crate::failure::{ServiceResult, Stop, WithRc, failure, invalid};
use crate::request::Request;
use crate::variables::split_name;

const IN_USE: i32 = 12;
const NO_LIBRARY: i32 = 16;

fn in_use(name: &str) -> Stop {
    failure(IN_USE, "ISPT036", "Table in use", format_args!("The table {name} is open already"))
}

fn not_found(name: &str, library: &Data) -> Stop {
    let long = format!("There is no table {name} in {}", library.first().name);
    failure(8, "ISPT033", "Table not found", long)
}

pub(super) fn library(context: &Context, request: &Request, usual: &str) -> ServiceResult<Data> {
    context
        .library(&request.member("LIBRARY")?.unwrap_or_else(|| usual.to_owned()))
        .with_rc(NO_LIBRARY)
}

/// As in ISPF, it is the name in the first library that keeps two processes from writing one table.
pub(super) fn lock(library: &Data, name: &str) -> ServiceResult<Option<Lock>> {
    let folder = &library.first().path;
    folder
        .is_dir()
        .then(|| DataSet::at(folder.join(name)).lock(Access::Exclusive))
        .transpose()
        .with_rc(IN_USE)
}

fn is_writable(request: &Request) -> bool {
    request.keywords.last_of(&["WRITE", "NOWRITE"]) != Some("NOWRITE")
}

impl Context<'_> {
    pub fn open_table(
        &self,
        name: String,
        table: Table,
        request: Option<&Request>,
        lock: Option<Lock>,
    ) {
        let (is_writable, is_shared) =
            (request.is_some_and(is_writable), request.is_some_and(|it| it.has("SHARE")));
        let open = OpenTable {
            table,
            current: 0,
            search: None,
            is_writable,
            is_shared,
            users: 1,
            is_saved: false,
            _lock: lock,
        };
        self.state.tables.borrow_mut().insert(name, open);
    }

    pub fn end_table(&self, name: &str) -> ServiceResult<()> {
        let mut open = self.table(name)?;
        open.users -= 1;
        if open.users == 0 {
            drop(open);
            self.state.tables.borrow_mut().remove(name);
        }
        Ok(())
    }
}

pub fn tbcreate(context: &mut Context, request: &Request) -> ServiceResult {
    let (name, table) = (request.name()?, Table::new(request.list("KEYS"), request.list("NAMES")));
    let is_name =
        |text: &&String| split_name(text.replace('_', "A").as_bytes()).0.len() == text.len();
    if let Some(wrong) = table.columns.iter().find(|column| !is_name(column)) {
        return Err(invalid(format_args!("{wrong} cannot be the name of a column")));
    }
    if context.table(&name).is_ok_and(|open| open.is_shared) {
        return Err(in_use(&name)).with_rc(8);
    }
    let library = is_writable(request).then(|| library(context, request, "ISPTLIB")).transpose()?;
    let lock = library.as_ref().map_or(Ok(None), |library| lock(library, &name))?;
    let is_stored = library.map_or(Ok(None), |library| library.find(&name))?.is_some();
    let exists = is_stored || context.table(&name).is_ok();
    if exists && !request.has("REPLACE") {
        let long = format!("The table {name} exists, and REPLACE is not given");
        return Err(failure(8, "ISPT035", "Table already exists", long));
    }
    context.open_table(name, table, Some(request), lock);
    Ok(if exists { 4 } else { 0 })
}

pub fn tbopen(context: &mut Context, request: &Request) -> ServiceResult {
    let name = request.name()?;
    if let Ok(mut open) = context.table(&name) {
        if !(open.is_shared && request.has("SHARE") && open.is_writable == is_writable(request)) {
            return Err(in_use(&name));
        }
        (open.users, open.current) = (open.users + 1, 0);
        return Ok(0);
    }
    let library = library(context, request, "ISPTLIB")?;
    let lock = if is_writable(request) { lock(&library, &name)? } else { None };
    let table = context.read_table(&library, &name)?.ok_or_else(|| not_found(&name, &library))?;
    context.open_table(name, table, Some(request), lock);
    Ok(0)
}

pub fn tbsave(context: &mut Context, request: &Request) -> ServiceResult {
    let name = request.name()?;
    let open = &mut *context.table(&name)?;
    let member = request.member("NAME")?.unwrap_or(name);
    let file = library(context, request, "ISPTABL")?.place(Some(&member))?;
    let count = open.table.count();
    let history = &mut open.table.history;
    (history.updated, history.user) = (now(), rexx_host_common::site::user_id());
    if history.is_stored {
        history.updates += usize::from(!open.is_saved);
    } else {
        (history.first_rows, history.rows_updated) = (count, 0);
    }
    open.is_saved = true;
    open.table.save(&file.path, context.machine.charset())?;
    Ok(0)
}

/// A table that cannot be saved stays open.
pub fn tbclose(context: &mut Context, request: &Request) -> ServiceResult {
    if context.table(&request.name()?)?.is_writable {
        tbsave(context, request)?;
    }
    tbend(context, request)
}

pub fn tbend(context: &mut Context, request: &Request) -> ServiceResult {
    context.end_table(&request.name()?).map(|()| 0)
}

pub fn tberase(context: &mut Context, request: &Request) -> ServiceResult {
    let name = request.name()?;
    if context.table(&name).is_ok_and(|open| open.is_writable) {
        return Err(in_use(&name));
    }
    let library = Data::of(library(context, request, "ISPTABL")?.first().clone(), None);
    let _lock = lock(&library, &name)?;
    library.find(&name)?.ok_or_else(|| not_found(&name, &library))?;
    Ok(library.first().delete_member(&name).map(|()| 0)?)
}
