//! LMCOPY, LMMOVE and LMPRINT.

use rexx_datasets::{At, Layout, Replacement};
use rexx_editor::text::trimmed;

use super::members::selected;
use crate::Context;
use crate::data::{Data, File, Statistics, is_pattern};
use crate::failure::{ServiceResult, WithRc, failure, invalid};
use crate::request::Request;

/// The members that `keyword` selects, or one `None` for a sequential data set.
fn sources(
    context: &Context,
    data: &Data,
    request: &Request,
    keyword: &str,
) -> ServiceResult<Vec<Option<String>>> {
    if !data.is_library() {
        return Ok(vec![None]);
    }
    let pattern = request.word(keyword).or(data.member.clone());
    let pattern = pattern
        .ok_or_else(|| invalid(format_args!("A library needs {keyword}(...)")))
        .with_rc(12)?;
    Ok(selected(context, data, &pattern)?.into_iter().map(Some).collect())
}

pub fn lmcopy(context: &mut Context, request: &Request) -> ServiceResult {
    transfer(context, request, false)
}

pub fn lmmove(context: &mut Context, request: &Request) -> ServiceResult {
    transfer(context, request, true)
}

/// Members that are in the way are passed over, and reported when the others are done.
fn transfer(context: &mut Context, request: &Request, moves: bool) -> ServiceResult {
    let (from, to) =
        (context.identified(request, "FROMID")?, context.identified(request, "TODATAID")?);
    // LMCLOSE would put its own records in place of the copy.
    if !to.is_library() && context.data_id(request, "TODATAID")?.output().is_ok() {
        let long = format!("{} must be closed before data is copied to it", to.first().name);
        return Err(failure(12, "ISRLS02", "Data set already open", long));
    }
    let members = sources(context, &from, request, "FROMMEM")?;
    let is_several = request.word("FROMMEM").is_some_and(|name| is_pattern(&name));
    let new_name =
        request.member("TOMEM").with_rc(12)?.or(to.member.clone()).filter(|_| !is_several);
    let (mut in_the_way, mut copied) = (Vec::new(), Vec::new());
    for member in &members {
        let source = from.file(member.as_deref())?;
        let name = new_name.as_ref().or(member.as_ref()).filter(|_| to.is_library());
        let mut target = to.place(name.map(String::as_str)).with_rc(12)?;
        target.appends |= name.is_none() && !copied.is_empty();
        let is_itself = source.path.canonicalize().ok() == target.path.canonicalize().ok();
        if is_itself && name.is_some() && !is_several && !moves {
            let long = "A member cannot be copied onto itself";
            return Err(failure(8, "ISRLS07", "Same member", long));
        }
        if name.is_some() && target.path.exists() && !request.has("REPLACE") {
            in_the_way.extend(name.cloned());
        } else if !is_itself {
            copy_file(context, &source, &target, request.has("TRUNC"))?;
            if name.is_some() {
                let stored = Statistics::stored(&source.path)?;
                stored.map_or_else(
                    || Statistics::forget(&target.path),
                    |it| it.store(&target.path),
                )?;
            }
            copied.push((source.part, member));
        }
    }
    for (part, member) in copied.into_iter().filter(|_| moves) {
        let source = &from.parts[part];
        member.as_ref().map_or_else(|| source.delete(), |member| source.delete_member(member))?;
    }
    if in_the_way.is_empty() {
        return Ok(0);
    }
    let long = format!(
        "{} has {} already, and REPLACE is not given",
        to.first().name,
        in_the_way.join(", ")
    );
    Err(failure(12, "ISRLS06", "Member already exists", long))
}

/// Between files of one format, the bytes are copied as they are.
fn copy_file(
    context: &mut Context,
    source: &File,
    target: &File,
    may_cut: bool,
) -> ServiceResult<()> {
    context.machine.flush_streams()?;
    let is_regular =
        target.path.is_file() && !target.path.starts_with("/dev") || !target.path.exists();
    if source.attributes.of_records() == target.attributes.of_records()
        && is_regular
        && !target.appends
    {
        return Ok(Replacement::whole(
            &target.path,
            &std::fs::read(&source.path).at(&source.path)?,
        )?);
    }
    let charset = context.machine.charset();
    let (records, width) =
        (source.records(charset)?, Layout::new(&target.attributes, charset).width());
    if !may_cut && records.iter().any(|record| trimmed(record).len() > width) {
        let long = format!(
            "{} has records longer than {width}, and TRUNC is not given",
            rexx_datasets::paths::as_given(&source.path).display()
        );
        return Err(failure(16, "ISRLS07", "Truncation error", long));
    }
    context.write(target, &records).map(drop)
}

/// The list data set is standard output.
pub fn lmprint(context: &mut Context, request: &Request) -> ServiceResult {
    let data = context.identified(request, "DATAID")?;
    if request.has("INDEX") {
        return context.print(&data.members("*", context.machine.charset())?).map(|()| 0);
    }
    for member in sources(context, &data, request, "MEMBER")? {
        let records = context.read_all(&data, member.as_deref())?;
        context.print(&records)?;
    }
    Ok(0)
}
