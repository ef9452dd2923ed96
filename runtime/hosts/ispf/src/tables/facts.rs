//! TBQUERY, TBSTATS and QTABOPEN.

use rexx_value::Value;

use super::Table;
use super::file::moment;
use super::opening::{library, lock};
use super::rows::{name_list, number};
use crate::Context;
use crate::data::standard_date;
use crate::failure::ServiceResult;
use crate::request::Request;

pub const QUERY: &str =
    "* KEYS NAMES ROWNUM KEYNUM NAMENUM POSITION SORTFLDS SARGLIST SARGCOND SARGDIR";
pub const STATISTICS: &str =
    "* CDATE CTIME UDATE UTIME USER ROWCREAT ROWCURR ROWUPD TABLEUPD SERVICE
    RETCODE STATUS1 STATUS2 STATUS3 LIBRARY VIRTSIZE CDATE4D UDATE4D";

pub fn tbquery(context: &mut Context, request: &Request) -> ServiceResult {
    let open = context.table(&request.name()?)?;
    let (keys, names) = open.table.columns.split_at(open.table.keys);
    let arguments = || open.search.iter().flat_map(|search| &search.arguments);
    let conditions = arguments().map(|it| format!("{},{}", it.name, it.condition));
    let direction =
        open.search.as_ref().map_or("", |it| if it.is_backward { "PREVIOUS" } else { "NEXT" });
    let facts = [
        ("KEYS", name_list(keys)),
        ("NAMES", name_list(names)),
        ("ROWNUM", number(open.table.count())),
        ("KEYNUM", number(keys.len())),
        ("NAMENUM", number(names.len())),
        ("POSITION", number(open.current)),
        ("SORTFLDS", open.table.sort_fields()),
        ("SARGLIST", name_list(arguments().filter(|it| it.column.is_none()).map(|it| &it.name))),
        ("SARGCOND", Vec::from_iter(conditions).join(",")),
        ("SARGDIR", direction.to_owned()),
    ];
    context.answer(request, &facts).map(|()| 0)
}

fn answer_history(context: &mut Context, request: &Request, table: &Table) -> ServiceResult<()> {
    let history = &table.history;
    let [created, updated] = [history.created, history.updated].map(moment);
    let [first, last] = [created, updated].map(|moment| standard_date(moment.date));
    let size = || table.rows().flat_map(|row| &row.values).map(Value::len).sum();
    let facts = [
        ("CDATE", first[2..].to_owned()),
        ("UDATE", last[2..].to_owned()),
        ("CDATE4D", first),
        ("UDATE4D", last),
        ("CTIME", created.time(".")),
        ("UTIME", updated.time(".")),
        ("USER", history.user.clone()),
        ("ROWCREAT", number(if history.is_stored { history.first_rows } else { table.count() })),
        ("ROWCURR", number(table.count())),
        ("ROWUPD", number(history.rows_updated)),
        ("TABLEUPD", number(history.updates)),
        ("VIRTSIZE", number(if request.has("VIRTSIZE") { size() } else { 0 })),
        ("SERVICE", String::new()),
        ("RETCODE", String::new()),
    ];
    context.answer(request, &facts)
}

pub fn tbstats(context: &mut Context, request: &Request) -> ServiceResult {
    let (name, library) = (request.name()?, library(context, request, "ISPTLIB").ok());
    let open = context.table(&name).ok();
    let is_stored =
        library.as_ref().map(|library| library.find(&name)).transpose()?.map(|it| it.is_some());
    let is_free = library.as_ref().is_none_or(|library| lock(library, &name).is_ok());
    let statuses = [
        ("STATUS1", is_stored.map_or(3, |is_stored| 2 - u8::from(is_stored))),
        (
            "STATUS2",
            open.as_ref().map_or(1, |it| 2 + u8::from(it.is_writable) + 2 * u8::from(it.is_shared)),
        ),
        ("STATUS3", if is_free && open.as_ref().is_none_or(|it| !it.is_writable) { 1 } else { 2 }),
    ];
    context.answer(request, &statuses.map(|(keyword, status)| (keyword, status.to_string())))?;
    let wants_more =
        request.keywords.iter().any(|(it, _)| !it.starts_with("STATUS") && it != "LIBRARY");
    if let Some(open) = open {
        answer_history(context, request, &open.table)?;
    } else if let Some(library) = library.filter(|_| wants_more) {
        context
            .read_table(&library, &name)?
            .map_or(Ok(()), |table| answer_history(context, request, &table))?;
    }
    Ok(0)
}

/// The names go in variables that start with the one given, and their count in number 0.
pub fn qtabopen(context: &mut Context, request: &Request) -> ServiceResult {
    let prefix = request.required("LIST")?;
    let mut values: Vec<_> = context.state.tables.borrow().keys().cloned().collect();
    values.insert(0, values.len().to_string());
    for (number, value) in values.iter().enumerate() {
        context.set(&[prefix, number.to_string().as_bytes()].concat(), value.as_str().into())?;
    }
    Ok(0)
}
