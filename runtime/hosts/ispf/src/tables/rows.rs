//! The services for the rows of a table that is open.

use rexx_editor::text::trimmed;
use rexx_value::Value;

use super::{OpenTable, Row, Search, Table};
use crate::Context;
use crate::failure::{ServiceResult, invalid};
use crate::request::Request;

const NO_ROW: i32 = 8;

/// Names in parentheses, or the null string for none.
pub(super) fn name_list<'a>(names: impl IntoIterator<Item = &'a String>) -> String {
    match Vec::from_iter(names.into_iter().map(String::as_str)).join(" ") {
        names if names.is_empty() => names,
        names => format!("({names})"),
    }
}

pub(super) fn number(value: usize) -> String {
    format!("{value:08}")
}

impl Context<'_> {
    fn values_of(&mut self, names: &[String]) -> ServiceResult<Box<[Value]>> {
        names.iter().map(|name| self.get(name.as_bytes())).collect()
    }

    fn new_row(&mut self, table: &Table, request: &Request) -> ServiceResult<Row> {
        let mut names = request.list("SAVE");
        names.retain(|name| table.column(name).is_none());
        let values = self.values_of(&names)?;
        Ok(Row {
            values: self.values_of(&table.columns)?,
            extensions: names.into_iter().zip(values).collect(),
        })
    }

    /// The row with the keys that the variables have, or the current one if there are no keys.
    fn wanted_row(&mut self, open: &OpenTable) -> ServiceResult<Option<usize>> {
        Ok(match &open.table.columns[..open.table.keys] {
            [] => Some(open.current).filter(|&current| current > 0),
            keys => open.table.position_of_keys(&self.values_of(keys)?),
        })
    }

    pub fn read_row(&mut self, table: &Table, position: usize) -> ServiceResult<()> {
        let row = table.row(position);
        let extensions = row.extensions.iter().map(|(name, value)| (name, value));
        let mut all = table.columns.iter().zip(&row.values).chain(extensions);
        all.try_for_each(|(name, value)| self.set(name.as_bytes(), value.clone()))
    }

    /// Goes to a row and gives what the request asks of it, or else goes to the top.
    fn arrive(
        &mut self,
        open: &mut OpenTable,
        found: Option<usize>,
        request: &Request,
    ) -> ServiceResult {
        open.current = found.unwrap_or(0);
        if request.has("POSITION") {
            self.answer(request, &[("POSITION", number(open.current))])?;
        }
        let Some(position) = found else { return Ok(NO_ROW) };
        if !request.has("NOREAD") {
            self.read_row(&open.table, position)?;
        }
        if request.has("ROWID") || request.has("SAVENAME") {
            let names = name_list(open.table.row(position).extensions.iter().map(|it| &it.0));
            self.answer(
                request,
                &[("ROWID", number(open.table.id_at(position))), ("SAVENAME", names)],
            )?;
        }
        Ok(0)
    }

    /// Whether a change is to keep a sorted table in order. If not, it is no longer known to be.
    fn order_kept(&self, table: &mut Table, request: &Request) -> Option<rexx_language::Charset> {
        if !request.has("ORDER") {
            table.sort.clear();
        }
        (!table.sort.is_empty()).then(|| self.machine.charset())
    }

    fn add_row(&self, open: &mut OpenTable, after: usize, row: Row, request: &Request) {
        let charset = self.order_kept(&mut open.table, request);
        let after = charset.map_or(after, |charset| open.table.place_in_order(charset, &row));
        open.table.insert(after, row);
        open.current = after + 1;
    }

    fn replace_row(&self, open: &mut OpenTable, position: usize, row: Row, request: &Request) {
        let charset = self.order_kept(&mut open.table, request);
        open.current = open.table.replace(position, row, charset);
    }
}

pub fn tbadd(context: &mut Context, request: &Request) -> ServiceResult {
    let open = &mut *context.table(&request.name()?)?;
    let row = context.new_row(&open.table, request)?;
    if open.table.position_of_keys(&row.values).is_some() {
        return context.arrive(open, None, request);
    }
    context.add_row(open, open.current, row, request);
    Ok(0)
}

/// Gives 8 if no row had the keys. For a table without keys, it is TBADD.
pub fn tbmod(context: &mut Context, request: &Request) -> ServiceResult {
    let open = &mut *context.table(&request.name()?)?;
    let row = context.new_row(&open.table, request)?;
    if open.table.keys == 0 {
        context.add_row(open, open.current, row, request);
        return Ok(0);
    }
    let found = open.table.position_of_keys(&row.values);
    match found {
        Some(position) => context.replace_row(open, position, row, request),
        None => context.add_row(open, open.table.count(), row, request),
    }
    Ok(found.map_or(NO_ROW, |_| 0))
}

pub fn tbput(context: &mut Context, request: &Request) -> ServiceResult {
    let open = &mut *context.table(&request.name()?)?;
    if context.wanted_row(open)? != Some(open.current) {
        return context.arrive(open, None, request);
    }
    let row = context.new_row(&open.table, request)?;
    context.replace_row(open, open.current, row, request);
    Ok(0)
}

pub fn tbdelete(context: &mut Context, request: &Request) -> ServiceResult {
    let open = &mut *context.table(&request.name()?)?;
    let Some(position) = context.wanted_row(open)? else {
        return context.arrive(open, None, request);
    };
    open.table.remove(position);
    open.current = position - 1;
    Ok(0)
}

pub fn tbget(context: &mut Context, request: &Request) -> ServiceResult {
    let open = &mut *context.table(&request.name()?)?;
    let found = context.wanted_row(open)?;
    context.arrive(open, found, request)
}

pub fn tbexist(context: &mut Context, request: &Request) -> ServiceResult {
    let open = &mut *context.table(&request.name()?)?;
    let found = context.wanted_row(open)?.filter(|_| open.table.keys > 0);
    open.current = found.unwrap_or(0);
    Ok(found.map_or(NO_ROW, |_| 0))
}

pub fn tbtop(context: &mut Context, request: &Request) -> ServiceResult {
    context.table(&request.name()?)?.current = 0;
    Ok(0)
}

pub fn tbbottom(context: &mut Context, request: &Request) -> ServiceResult {
    let open = &mut *context.table(&request.name()?)?;
    context.arrive(open, Some(open.table.count()).filter(|&last| last > 0), request)
}

pub fn tbskip(context: &mut Context, request: &Request) -> ServiceResult {
    let open = &mut *context.table(&request.name()?)?;
    let id = request.number("ROW")?.filter(|&id| id != 0);
    let distance = request.number("NUMBER")?.unwrap_or(id.is_none().into());
    let start = id.map_or(Some(open.current), |id| open.table.position_of_id(id));
    let found = start.and_then(|start| usize::try_from(distance.saturating_add(start as i64)).ok());
    context.arrive(open, found.filter(|it| (1..=open.table.count()).contains(it)), request)
}

pub fn tbvclear(context: &mut Context, request: &Request) -> ServiceResult {
    let open = context.table(&request.name()?)?;
    open.table
        .columns
        .iter()
        .try_for_each(|name| context.set(name.as_bytes(), Value::EMPTY))
        .map(|()| 0)
}

pub fn tbsort(context: &mut Context, request: &Request) -> ServiceResult {
    let open = &mut *context.table(&request.name()?)?;
    request.required("FIELDS")?;
    open.table.set_sort(&request.list("FIELDS"))?;
    open.table.put_in_order(context.machine.charset());
    open.current = 0;
    Ok(0)
}

/// The arguments are the columns whose variables are not null, and the extensions in ARGLIST.
pub fn tbsarg(context: &mut Context, request: &Request) -> ServiceResult {
    let open = &mut *context.table(&request.name()?)?;
    let (mut names, conditions) = (request.list("ARGLIST"), request.list("NAMECOND"));
    let is_known = |pair: &[String]| {
        pair.len() == 2 && (open.table.column(&pair[0]).is_some() || names.contains(&pair[0]))
    };
    if !conditions.chunks(2).all(is_known) {
        return Err(invalid(
            "NAMECOND must have pairs of one of the table's variables and a condition",
        ));
    }
    for column in open.table.columns.iter().rev() {
        if !trimmed(&context.get(column.as_bytes())?.text()).is_empty() && !names.contains(column) {
            names.insert(0, column.clone());
        }
    }
    let condition = |name: &String| {
        conditions.chunks(2).find(|pair| pair[0] == *name).map_or("EQ", |pair| &pair[1])
    };
    let pairs = names.iter().map(|name| (&name[..], condition(name)));
    let search = Search::new(context, &open.table, pairs, request.has("PREVIOUS"))?;
    open.search = Some(search).filter(|_| !names.is_empty());
    Ok(if names.is_empty() { NO_ROW } else { 0 })
}

impl OpenTable {
    pub fn established_search(&self) -> ServiceResult<Search> {
        self.search
            .clone()
            .ok_or_else(|| invalid("A scan needs arguments of its own, or an earlier TBSARG"))
    }
}

pub fn tbscan(context: &mut Context, request: &Request) -> ServiceResult {
    let open = &mut *context.table(&request.name()?)?;
    let (names, conditions) = (request.list("ARGLIST"), request.list("CONDLIST"));
    let conditions = conditions.iter().map(String::as_str).chain(std::iter::repeat("EQ"));
    let mut search = match names.is_empty() {
        true => open.established_search()?,
        false => Search::new(
            context,
            &open.table,
            names.iter().map(String::as_str).zip(conditions),
            false,
        )?,
    };
    let direction = request.keywords.last_of(&["NEXT", "PREVIOUS"]);
    search.is_backward = direction.map_or(search.is_backward, |it| it == "PREVIOUS");
    let found = search.next(&open.table, open.current, context.machine.charset());
    context.arrive(open, found, request)
}
