//! The services for the members of a library.

use rexx_datasets::{Fault, name};
use rexx_editor::text::compare;
use rexx_host_common::upper;

use super::{DataId, Open, not_open, records};
use crate::Context;
use crate::data::{Data, File, Statistics, is_pattern};
use crate::failure::{ServiceResult, WithRc, failure};
use crate::request::Request;

pub const STATISTICS: &str = "DATAID MEMBER VERSION MODLEVEL CREATED CREATED4=CREATED MODDATE
    MODDATE4=MODDATE MODTIME CURSIZE INITSIZE MODRECS USER USER8=USER DELETE SCLM NOLLA EXT
    ALIAS NOALIAS";

const NO_MATCH: i32 = 4;
const NOT_FOUND: i32 = 8;

/// The members that a name or a pattern stands for. It fails if there are none.
pub fn selected(context: &Context, data: &Data, pattern: &str) -> ServiceResult<Vec<String>> {
    if !is_pattern(pattern) {
        let name = name::member(pattern.as_bytes()).with_rc(12)?;
        return data.file(Some(&name)).map(|_| vec![name]).with_rc(NOT_FOUND);
    }
    let names = data.members(pattern, context.machine.charset())?;
    let long = format!("No member of {} matches {pattern}", data.first().name);
    if names.is_empty() {
        Err(failure(NO_MATCH, "ISRLS04", "No members match", long))
    } else {
        Ok(names)
    }
}

fn show_statistics(context: &mut Context, file: &File) -> ServiceResult<()> {
    let statistics = context.statistics(file)?;
    context.set_all(&statistics.variables())?;
    context.set_all(&[("ZLLIB", (file.part + 1).to_string())])
}

pub fn lmmfind(context: &mut Context, request: &Request) -> ServiceResult {
    let mut id = context.data_id(request, "DATAID")?;
    id.require_library()?;
    if !matches!(id.open, Some(Open::Input(_))) {
        return Err(not_open(&id.data, " for input"));
    }
    let member = request.required_member("MEMBER").with_rc(12)?;
    let file = id.data.file(Some(&member)).with_rc(NOT_FOUND)?;
    id.open = Some(Open::Input(Some(records::input(context, &id, Some(&member))?)));
    let group = id.data.parts[file.part].name.split('.').nth(1).unwrap_or_default();
    context.answer(request, &[("GROUP", group)])?;
    context.answer(request, &records::shape(&file.attributes))?;
    if request.wants_statistics()? {
        show_statistics(context, &file)?;
    }
    Ok(0)
}

/// Stores the records that LMPUT has given. Returns whether the member was there before.
fn store(context: &mut Context, request: &Request, may_replace: bool) -> ServiceResult<bool> {
    let mut id = context.data_id(request, "DATAID")?;
    id.require_library()?;
    let file = id.data.place(Some(&request.required_member("MEMBER").with_rc(12)?))?;
    let (records, exists) = (id.output()?, file.path.exists());
    if records.is_empty() {
        return Err(failure(
            14,
            "ISRLS05",
            "No records written",
            "LMPUT must come before the member is stored",
        ));
    }
    if may_replace || !exists {
        let wanted = request.wants_statistics()?;
        let statistics = wanted.then(|| context.given_statistics(records.len())).transpose()?;
        context.write(&file, records)?;
        records.clear();
        statistics.map_or_else(|| Statistics::forget(&file.path), |it| it.store(&file.path))?;
    }
    Ok(exists)
}

pub fn lmmadd(context: &mut Context, request: &Request) -> ServiceResult {
    Ok(if store(context, request, false)? { 4 } else { 0 })
}

pub fn lmmrep(context: &mut Context, request: &Request) -> ServiceResult {
    Ok(if store(context, request, true)? { 0 } else { 8 })
}

/// The library that output goes to.
fn writable(context: &Context, request: &Request) -> ServiceResult<Data> {
    let mut id = context.data_id(request, "DATAID")?;
    id.require_library()?;
    id.output()?;
    Ok(Data::of(id.data.first().clone(), None))
}

pub fn lmmdel(context: &mut Context, request: &Request) -> ServiceResult {
    let data = writable(context, request)?;
    let pattern = upper(request.required("MEMBER")?);
    let members = selected(context, &data, &pattern);
    for member in if is_pattern(&pattern) { members.with_rc(NOT_FOUND) } else { members }? {
        data.first().delete_member(&member)?;
    }
    Ok(0)
}

pub fn lmmren(context: &mut Context, request: &Request) -> ServiceResult {
    let data = writable(context, request)?;
    let [old, new] =
        ["MEMBER", "NEWNAME"].map(|keyword| request.required_member(keyword).with_rc(12));
    data.first().rename_member(&old?, &new?).map(|()| 0).or_else(|error| match error.fault() {
        Fault::Exists => Err(error).with_rc(4),
        Fault::MemberNotFound => Err(error).with_rc(NOT_FOUND),
        _ => Err(error.into()),
    })
}

pub fn lmmlist(context: &mut Context, request: &Request) -> ServiceResult {
    let option = request.choice("OPTION", "LIST FREE SAVE").with_rc(12)?;
    let mut id = context.data_id(request, "DATAID")?;
    id.require_library()?;
    if option == "FREE" {
        return Ok(if id.listed.take().is_some() { 0 } else { 8 });
    }
    if id.open.is_none() {
        return Err(not_open(&id.data, ""));
    }
    if id.listed.is_some() && option == "SAVE" {
        return Ok(8);
    }
    if id.listed.is_none() {
        let mut names = id
            .data
            .members(&request.word("PATTERN").unwrap_or("*".into()), context.machine.charset())?;
        if names.is_empty() {
            return Ok(NO_MATCH);
        }
        // The list starts at the name that is in the variable.
        if let Some(variable) = request.get("MEMBER") {
            let (first, charset) =
                (upper(&context.get(variable)?.text()), context.machine.charset());
            names.retain(|name| compare(charset, name.as_bytes(), first.as_bytes()).is_ge());
        }
        context.set_all(&[("ZMEMCNT", names.len().to_string())])?;
        if option == "SAVE" {
            return save_list(context, request, &id, &names);
        }
        id.listed = Some(names.into());
    }
    request.required("MEMBER")?;
    let Some(member) = id.listed.as_mut().and_then(|names| names.pop_front()) else { return Ok(8) };
    if request.wants_statistics()? {
        id.data.find(&member)?.map_or(Ok(()), |file| show_statistics(context, &file))?;
    }
    context.answer(request, &[("MEMBER", format!("{member:8}"))]).map(|()| 0)
}

fn save_list(
    context: &mut Context,
    request: &Request,
    id: &DataId,
    names: &[String],
) -> ServiceResult {
    let mut lines = Vec::new();
    for name in names {
        let mut line = format!("{name:8}");
        if request.wants_statistics()? {
            let statistics = context.statistics(&id.data.file(Some(name))?)?;
            let [version, level, created, changed, time, size, initial, modified, user] =
                statistics.values();
            line += &format!(
                "{:11}{version}.{level}   {created}  {changed} {time:.5} {size:>5} {initial:>5} {modified:>5} {user}",
                ""
            );
        }
        lines.push(line);
    }
    super::data_sets::save_list(context, request, "MEMBERS", &lines)
}

pub fn lmmstats(context: &mut Context, request: &Request) -> ServiceResult {
    let id = context.data_id(request, "DATAID")?;
    id.require_library()?;
    let is_statistic = |(key, value): &(&str, &[u8])| {
        !matches!(*key, "DATAID" | "MEMBER" | "SCLM" | "EXT") && !value.trim_ascii().is_empty()
    };
    for member in selected(context, &id.data, &upper(request.required("MEMBER")?))? {
        let file = id.data.file(Some(&member))?;
        if request.has("DELETE") {
            Statistics::forget(&file.path)?;
            continue;
        }
        let mut statistics = context.statistics(&file)?;
        for (key, value) in request.keywords.iter().filter(is_statistic) {
            statistics.set(key, &upper(value)).with_rc(12)?;
        }
        statistics.store(&file.path)?;
    }
    Ok(0)
}
