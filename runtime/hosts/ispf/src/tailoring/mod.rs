//! File tailoring: FTOPEN, FTINCL, FTCLOSE and FTERASE.

mod expressions;
mod records;
mod rexx;
mod run;
mod skeleton;

use std::fmt::Display;

use rexx_datasets::{Attributes, Backing, DataSet};

use crate::Context;
use crate::data::Data;
use crate::failure::{ServiceResult, Stop, WithRc, failure};
use crate::request::Request;

const NO_LIBRARY: i32 = 16;
const CARD: usize = 80;

#[derive(Default)]
pub struct Tailoring {
    output: Option<Output>,
    /// The DD of the file that FTOPEN TEMP writes.
    temporary_dd: Option<String>,
}

#[derive(Default)]
struct Output {
    lines: Vec<Vec<u8>>,
    is_temporary: bool,
}

fn wrong(long: impl Display) -> Stop {
    failure(20, "ISPF100", "Skeleton error", long)
}

/// A value that is all blanks counts as null.
fn append_value(context: &mut Context, name: &[u8], out: &mut Vec<u8>) -> ServiceResult<()> {
    let value = context.get(name)?;
    if value.text().iter().any(|&byte| byte != b' ') {
        out.extend_from_slice(&value.text());
    }
    Ok(())
}

impl Context<'_> {
    fn new_temporary(&self) -> ServiceResult<(String, DataSet)> {
        let request = rexx_datasets::AllocationRequest {
            sources: vec![Backing::Temporary],
            ..Default::default()
        };
        let dd = self.tso.files().allocate(request)?.dd.clone();
        Ok((dd.clone(), self.allocated(&dd)?.first().clone()))
    }

    /// The DD and the data set that ZTEMPN and ZTEMPF name.
    pub fn temporary_file(&self) -> ServiceResult<(String, DataSet)> {
        let known = &mut self.state.tailoring.borrow_mut().temporary_dd;
        if let Some((dd, Ok(data))) = known.clone().map(|dd| (dd.clone(), self.allocated(&dd))) {
            return Ok((dd, data.first().clone()));
        }
        self.new_temporary().inspect(|(dd, _)| *known = Some(dd.clone()))
    }
}

pub fn ftopen(context: &mut Context, request: &Request) -> ServiceResult {
    let output = &mut context.state.tailoring.borrow_mut().output;
    if output.is_some() {
        return Err(failure(
            8,
            "ISPF101",
            "Tailoring in progress",
            "FTOPEN has been given already",
        ));
    }
    *output = Some(Output { lines: Vec::new(), is_temporary: request.has("TEMP") });
    Ok(0)
}

/// A skeleton that fails adds nothing to the output.
pub fn ftincl(context: &mut Context, request: &Request) -> ServiceResult {
    let lines = run::tailor(context, &request.name()?, !request.has("NOFT"))?;
    context.state.tailoring.borrow_mut().output.get_or_insert_default().lines.extend(lines);
    Ok(0)
}

fn output_library(context: &Context, request: &Request) -> ServiceResult<Data> {
    context
        .library(&request.member("LIBRARY")?.unwrap_or_else(|| "ISPFILE".to_owned()))
        .with_rc(NO_LIBRARY)
}

/// Output that cannot be written stays open, for another FTCLOSE.
pub fn ftclose(context: &mut Context, request: &Request) -> ServiceResult {
    let Some(output) = context.state.tailoring.borrow_mut().output.take() else {
        return Err(failure(
            8,
            "ISPF102",
            "Output file not open",
            "FTOPEN or FTINCL must come first",
        ));
    };
    let written = match output.is_temporary {
        true => write_temporary(context, &output.lines),
        false => write_output(context, request, &output.lines),
    };
    context.state.tailoring.borrow_mut().output = Some(output).filter(|_| written.is_err());
    written
}

/// It has cards, unless a line needs more.
fn write_temporary(context: &mut Context, lines: &[Vec<u8>]) -> ServiceResult {
    let (data_set, mut attributes) = (context.temporary_file()?.1, Attributes::default());
    let width = lines.iter().map(Vec::len).fold(CARD, usize::max);
    let is_fixed = attributes.set("LRECL", &width.to_string()) && attributes.set("RECFM", "FB");
    data_set.set_attributes(&if is_fixed { attributes } else { Attributes::default() })?;
    context.write(&Data::of(data_set, None).place(None)?, lines).map(|_| 0)
}

fn write_output(context: &mut Context, request: &Request, lines: &[Vec<u8>]) -> ServiceResult {
    let data = output_library(context, request)?;
    let member = request.member("NAME")?.filter(|_| data.is_library());
    let file = data.place(member.as_deref())?;
    if request.has("NOREPL") && data.is_library() && file.path.exists() {
        return Ok(4);
    }
    let width = rexx_datasets::Layout::new(&file.attributes, context.machine.charset()).width();
    if let Some(at) = lines.iter().position(|line| line.len() > width) {
        let long = format!("Line {} of the output is longer than {width} characters", at + 1);
        return Err(failure(16, "ISPF103", "Output overflow", long));
    }
    context.write(&file, lines).map(|_| 0)
}

pub fn fterase(context: &mut Context, request: &Request) -> ServiceResult {
    let (name, library) =
        (request.name()?, Data::of(output_library(context, request)?.first().clone(), None));
    library.file(Some(&name)).with_rc(if library.is_library() { 8 } else { 20 })?;
    Ok(library.first().delete_member(&name).map(|()| 0)?)
}

/// Output that was never closed has reached a sequential ISPFILE all the same.
pub fn finish(context: &mut Context) -> ServiceResult<()> {
    let output =
        context.state.tailoring.take().output.filter(|it| !it.is_temporary && !it.lines.is_empty());
    match (output, context.library("ISPFILE")) {
        (Some(output), Ok(data)) if !data.is_library() && !context.is_cancelled() => {
            write_output(context, &Request::parse(b"", "")?, &output.lines).map(drop)
        }
        _ => Ok(()),
    }
}
