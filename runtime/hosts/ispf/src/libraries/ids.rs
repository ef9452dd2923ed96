//! LMINIT, LMQUERY, LMCOMP and LMFREE.

use rexx_datasets::{Access, Backing, Name, name};
use rexx_host_common::upper;

use super::{DataId, Open, no_such_id, records};
use crate::Context;
use crate::data::Data;
use crate::failure::{ServiceResult, WithRc, invalid};
use crate::request::Request;

const GROUPS: [&str; 4] = ["GROUP1", "GROUP2", "GROUP3", "GROUP4"];
const NAMING: [&str; 9] =
    ["PROJECT", "GROUP1", "GROUP2", "GROUP3", "GROUP4", "TYPE", "DATASET", "DDNAME", "VOLUME"];

pub fn organisation(data: &Data) -> &'static str {
    if data.is_library() { "PO" } else { "PS" }
}

/// The data sets that a request names, as a user would write them.
pub fn names_in(request: &Request) -> ServiceResult<Vec<Vec<u8>>> {
    if let Some(name) = request.get("DATASET") {
        return Ok(vec![name.to_vec()]);
    }
    let (Some(project), Some(_), Some(kind)) =
        (request.word("PROJECT"), request.get("GROUP1"), request.word("TYPE"))
    else {
        return Err(invalid("The service needs a data set, or a project, a group and a type"));
    };
    let groups = GROUPS.iter().filter_map(|keyword| request.word(keyword));
    Ok(groups.map(|group| format!("'{project}.{group}.{kind}'").into_bytes()).collect())
}

impl Context<'_> {
    /// Gives the data an id. It has a DD of its own unless it is given one, or a path names it.
    pub fn identify(
        &self,
        data: Data,
        enqueue: &'static str,
        mut given: Vec<(&'static str, String)>,
    ) -> ServiceResult<String> {
        let access =
            if matches!(enqueue, "SHR" | "SHRW") { Access::Shared } else { Access::Exclusive };
        let files = data.parts.iter().filter(|part| part.path.is_file() || part.path.is_dir());
        let locks = files.map(|part| part.lock(access)).collect::<Result<_, _>>()?;
        let has_dd = given.iter().any(|(keyword, _)| *keyword == "DDNAME");
        let mut own_dd = None;
        if !has_dd && data.parts.iter().all(|part| name::is_data_set(&part.name)) {
            let name =
                |part: &rexx_datasets::DataSet| Name { data_set: part.name.clone(), member: None };
            let sources = data.parts.iter().map(name).map(Backing::Named).collect();
            let request = rexx_datasets::AllocationRequest { sources, ..Default::default() };
            own_dd = Some(self.tso.files().allocate(request)?.dd.clone());
            given.extend(own_dd.clone().map(|dd| ("DDNAME", dd)));
        }
        let mut libraries = self.state.libraries.borrow_mut();
        let (id, entry) = (
            libraries.new_id(),
            DataId { data, given, enqueue, own_dd, _locks: locks, open: None, listed: None },
        );
        libraries.ids.insert(id.clone(), entry);
        Ok(id)
    }

    pub fn free_id(&mut self, id: &str) -> ServiceResult<()> {
        let entry = self.state.libraries.borrow_mut().ids.remove(id);
        let mut entry = entry.ok_or_else(|| no_such_id(id))?;
        if let Some(dd) = &entry.own_dd {
            // The exec may have freed it already.
            let _ = self.tso.files().free(dd);
        }
        records::close(self, &mut entry)
    }
}

pub fn lminit(context: &mut Context, request: &Request) -> ServiceResult {
    const NOT_CREATED: i32 = 8;
    request.required("DATAID")?;
    let enqueue = request.choice("ENQ", "SHR EXCLU SHRW MOD").with_rc(12)?;
    let mut data = match request.word("DDNAME") {
        Some(dd) => context.allocated(&dd).with_rc(NOT_CREATED)?,
        None => {
            let names = names_in(request).with_rc(12)?;
            let all: ServiceResult<Vec<_>> = names.iter().map(|name| context.named(name)).collect();
            let all = all.with_rc(NOT_CREATED)?;
            Data { parts: all.iter().map(|data| data.first().clone()).collect(), ..all[0].clone() }
        }
    };
    data.appends |= enqueue == "MOD";
    let given = NAMING.iter().filter_map(|&keyword| Some((keyword, request.word(keyword)?)));
    let organisation = organisation(&data);
    let id = context.identify(data, enqueue, given.collect()).with_rc(NOT_CREATED)?;
    context.answer(request, &[("DATAID", &id[..]), ("ORG", organisation)]).map(|()| 0)
}

pub fn lmquery(context: &mut Context, request: &Request) -> ServiceResult {
    let id = context.data_id(request, "DATAID")?;
    let attributes = id.data.attributes()?;
    let given = |keyword| id.given.iter().find(|it| it.0 == keyword).map(|it| it.1.clone());
    let mut facts = Vec::from(NAMING.map(|keyword| (keyword, given(keyword).unwrap_or_default())));
    let open = match id.open {
        Some(Open::Input(_)) => "INPUT",
        Some(Open::Output(_)) => "OUTPUT",
        None => "",
    };
    let kind = if id.data.is_library() { attributes.get("DSNTYPE").unwrap_or("PDS") } else { "" };
    let words = [
        ("ENQ", id.enqueue),
        ("OPEN", open),
        ("ORG", organisation(&id.data)),
        ("DSNTYPE", kind),
        ("PASSWORD", ""),
        ("ALIAS", ""),
        ("OVOLUME", &rexx_tso::volume(&attributes)),
    ];
    facts.extend(words.map(|(keyword, word)| (keyword, word.to_owned())));
    facts.push(("BLKSIZE", format!("{:08}", attributes.blksize())));
    facts.extend(records::shape(&attributes));
    context.answer(request, &facts)?;
    let is_blank = |(keyword, value): &(&str, String)| value.is_empty() && request.has(keyword);
    Ok(if facts.iter().any(is_blank) { 4 } else { 0 })
}

/// A folder has no space to regain. It gives 8 for a PDSE, which z/OS cannot compress.
pub fn lmcomp(context: &mut Context, request: &Request) -> ServiceResult {
    let id = context.data_id(request, "DATAID")?;
    id.require_library()?;
    Ok(if id.data.attributes()?.get("DSNTYPE").is_some_and(|it| it.starts_with("LIB")) {
        8
    } else {
        0
    })
}

pub fn lmfree(context: &mut Context, request: &Request) -> ServiceResult {
    context.free_id(&upper(request.required("DATAID")?)).map(|()| 0)
}
