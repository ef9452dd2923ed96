//! LMOPEN, LMGET, LMPUT and LMCLOSE.

use std::collections::VecDeque;

use rexx_datasets::Attributes;
use rexx_editor::text::{self, columns, trimmed};
use rexx_value::Value;

use super::ids::organisation;
use super::{DataId, Open, not_open};
use crate::Context;
use crate::failure::{ServiceResult, WithRc, failure, invalid};
use crate::request::Request;

/// Under MULTX a variable holds several records, each after two bytes with its length.
const LENGTH: usize = 2;
const SEGMENT: usize = 32_000;
const LONGEST: usize = 32_767;

/// The length of a variable record is given without its descriptor word.
pub fn shape(attributes: &Attributes) -> [(&'static str, String); 2] {
    let descriptor = if attributes.recfm().starts_with('V') { 4 } else { 0 };
    let length = attributes.lrecl().saturating_sub(descriptor);
    [("LRECL", format!("{length:08}")), ("RECFM", attributes.recfm().to_owned())]
}

/// The records as LMGET gives them.
pub(super) fn input(
    context: &mut Context,
    id: &DataId,
    member: Option<&str>,
) -> ServiceResult<VecDeque<Vec<u8>>> {
    context.machine.flush_streams()?;
    let mut records = VecDeque::new();
    for file in id.data.files(member)? {
        records.extend(file.records(context.machine.charset())?);
    }
    Ok(records)
}

pub fn lmopen(context: &mut Context, request: &Request) -> ServiceResult {
    let is_output = request.choice("OPTION", "INPUT OUTPUT").with_rc(12)? == "OUTPUT";
    let mut id = context.data_id(request, "DATAID")?;
    let name = &id.data.first().name;
    if id.open.is_some() {
        return Err(failure(
            12,
            "ISRLS02",
            "Data set already open",
            format_args!("{name} is open already"),
        ));
    }
    if is_output && id.enqueue == "SHR" {
        let long = format!(
            "{name} can be written only after LMINIT with ENQ(EXCLU), ENQ(SHRW) or ENQ(MOD)"
        );
        return Err(failure(12, "ISRLS03", "Invalid ENQ", long));
    }
    id.open = Some(match is_output {
        true => Open::Output(Vec::new()),
        false if id.data.is_library() && id.data.member.is_none() => Open::Input(None),
        false => Open::Input(Some(input(context, &id, None).with_rc(8)?)),
    });
    context.answer(request, &shape(&id.data.attributes()?))?;
    context.answer(request, &[("ORG", organisation(&id.data))]).map(|()| 0)
}

/// A failure leaves it open, so that no record is lost.
pub(super) fn close(context: &mut Context, id: &mut DataId) -> ServiceResult<()> {
    if let Some(Open::Output(records)) = &id.open {
        if !id.data.is_library() || id.data.member.is_some() && !records.is_empty() {
            context.write(&id.data.place(None)?, records)?;
        }
    }
    (id.open, id.listed) = (None, None);
    Ok(())
}

pub fn lmclose(context: &mut Context, request: &Request) -> ServiceResult {
    let mut id = context.data_id(request, "DATAID")?;
    if id.open.is_none() {
        return Err(not_open(&id.data, "")).with_rc(8);
    }
    close(context, &mut id).map(|()| 0)
}

fn is_multiple(request: &Request) -> ServiceResult<bool> {
    Ok(request.choice("MODE", "INVAR MULTX").with_rc(12)? == "MULTX")
}

fn length(request: &Request, keyword: &str) -> ServiceResult<usize> {
    let number = request.number(keyword)?.and_then(|number| usize::try_from(number).ok());
    number
        .ok_or_else(|| invalid(format_args!("The service needs a length in {keyword}(...)")))
        .with_rc(12)
}

pub fn lmget(context: &mut Context, request: &Request) -> ServiceResult {
    let (is_multiple, most) = (is_multiple(request)?, length(request, "MAXLEN")?);
    let (variable, charset) = (request.required("DATALOC")?, context.machine.charset());
    let mut id = context.data_id(request, "DATAID")?;
    let Some(Open::Input(Some(records))) = &mut id.open else {
        return Err(not_open(&id.data, " for input, with a member found if it is a library"));
    };
    let Some(first) = records.pop_front() else { return Ok(8) };
    let mut data = columns(&first, 0..most).to_vec();
    if is_multiple {
        records.push_front(first);
        data.clear();
        while let Some(record) = records.front().map(|record| columns(record, 0..most.min(LONGEST)))
        {
            if !data.is_empty() && data.len() + LENGTH + record.len() > SEGMENT {
                break;
            }
            data.extend_from_slice(&charset.from_codes(&(record.len() as u16).to_be_bytes()));
            data.extend_from_slice(record);
            records.pop_front();
        }
    }
    context.set(variable, Value::try_new(&data)?)?;
    context.answer(request, &[("DATALEN", format!("{:08}", data.len()))]).map(|()| 0)
}

/// Trailing blanks are dropped, unless NOBSCAN is given.
pub fn lmput(context: &mut Context, request: &Request) -> ServiceResult {
    let (is_multiple, length) = (is_multiple(request)?, length(request, "DATALEN")?);
    let (value, charset) = (context.get(request.required("DATALOC")?)?, context.machine.charset());
    let mut id = context.data_id(request, "DATAID")?;
    let (records, value) = (id.output()?, value.text());
    let mut data = columns(&value, 0..length);
    let mut add = |record: &[u8], length: usize| {
        let is_whole = request.has("NOBSCAN");
        records.push(if is_whole {
            text::padded(record, length.min(LONGEST))
        } else {
            trimmed(record).to_vec()
        });
    };
    if !is_multiple {
        add(data, length);
        return Ok(0);
    }
    while let [high, low, rest @ ..] = data {
        let length = u16::from_be_bytes([charset.code(*high), charset.code(*low)]).into();
        add(columns(rest, 0..length), length);
        data = columns(rest, length..usize::MAX);
    }
    Ok(0)
}
