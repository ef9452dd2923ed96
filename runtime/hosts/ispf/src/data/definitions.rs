//! LIBDEF, which puts an application's libraries before those that are allocated.

use std::collections::BTreeMap;

use rexx_datasets::name;
use rexx_tso::operands;

use super::Data;
use crate::Context;
use crate::failure::{ServiceResult, WithRc, failure};
use crate::request::Request;

const NOT_DEFINED: i32 = 4;
const NO_LIBRARY: i32 = 16;

#[derive(Clone)]
struct Definition {
    /// DATASET, LIBRARY, or one of their kin.
    kind: &'static str,
    dd: Option<String>,
    data: Data,
}

/// For each kind of library a stack, on which `None` hides the definitions under it.
#[derive(Clone, Default)]
pub struct Definitions(BTreeMap<String, Vec<Option<Definition>>>);

impl Definitions {
    fn top(&self, library: &str) -> Option<&Definition> {
        self.0.get(library)?.last()?.as_ref()
    }

    pub fn current(&self, library: &str) -> Option<Data> {
        self.top(library).map(|definition| definition.data.clone())
    }
}

fn definition(context: &Context, request: &Request) -> ServiceResult<Option<Definition>> {
    let kind = request.keywords.last_of(&["DATASET", "EXCLDATA", "LIBRARY", "EXCLLIBR"]);
    let (Some(kind), Some(id)) = (kind, request.get("ID")) else { return Ok(None) };
    if matches!(kind, "LIBRARY" | "EXCLLIBR") {
        let dd = name::dd(id)?;
        return Ok(Some(Definition { kind, data: context.allocated(&dd)?, dd: Some(dd) }));
    }
    let mut all = operands::items(id).into_iter().map(|name| context.named(name));
    let Some(mut data) = all.next().transpose()? else { return Ok(None) };
    for other in all {
        data.parts.extend(other?.parts);
    }
    Ok(Some(Definition { kind, dd: None, data }))
}

fn library_type(request: &Request) -> ServiceResult<String> {
    let library = request.name()?;
    if library == "ISPPROF" {
        return Err(failure(12, "ISPL010", "Invalid library type", "LIBDEF cannot define ISPPROF"));
    }
    Ok(library)
}

pub fn libdef(context: &mut Context, request: &Request) -> ServiceResult {
    let library = library_type(request)?;
    let new = definition(context, request).with_rc(NO_LIBRARY)?;
    let mut definitions = context.state.definitions.borrow_mut();
    let stack = definitions.0.entry(library).or_default();
    let how = request.keywords.last_of(&["COND", "UNCOND", "STACK", "STKADD"]);
    match (how, new, stack.last_mut()) {
        (Some("STACK"), new, _) => stack.push(new),
        (_, None, None) => return Ok(NOT_DEFINED),
        (_, None, Some(_)) => drop(stack.pop()),
        (Some("COND"), _, Some(Some(_))) => return Ok(8),
        (Some("STKADD"), Some(new), Some(Some(old))) => {
            drop(old.data.parts.splice(..0, new.data.parts))
        }
        (_, new, Some(old)) => *old = new,
        (_, new, None) => {
            stack.push(new);
            return Ok(if how == Some("STKADD") { NOT_DEFINED } else { 0 });
        }
    }
    Ok(0)
}

fn quoted_names(data: &Data) -> String {
    Vec::from_iter(data.parts.iter().map(|part| format!("'{}'", part.name))).join(",")
}

pub fn qlibdef(context: &mut Context, request: &Request) -> ServiceResult {
    let found = context.state.definitions.borrow().top(&library_type(request)?).cloned();
    let Some(Definition { kind, dd, data }) = found else { return Ok(NOT_DEFINED) };
    let id = dd.unwrap_or_else(|| quoted_names(&data));
    context.answer(request, &[("TYPE", kind), ("ID", &id)]).map(|()| 0)
}

pub fn qbaselib(context: &mut Context, request: &Request) -> ServiceResult {
    let Ok(data) = context.allocated(&request.name()?) else { return Ok(NOT_DEFINED) };
    context.answer(request, &[("ID", quoted_names(&data))]).map(|()| 0)
}
