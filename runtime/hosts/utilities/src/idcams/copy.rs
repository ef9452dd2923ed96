//! REPRO and PRINT.

use rexx_datasets::{AllocationRequest, Backing, Status, name};
use rexx_language::Charset;

use super::{Command, Parameters};
use crate::failure::invalid;
use crate::{Context, Result};

const EMPTY: i32 = 4;
const BY_KEY: &[&str] = &["FROMKEY", "TOKEY", "FROMADDRESS", "TOADDRESS", "FROMNUMBER", "TONUMBER"];

pub(super) const REPRO: Command = Command {
    names: &["REPRO"],
    has_names: false,
    keywords:
        "INFILE IFILE=INFILE INDATASET IDS=INDATASET OUTFILE OFILE=OUTFILE OUTDATASET ODS=OUTDATASET
        SKIP COUNT REPLACE NOREPLACE NREP=NOREPLACE REUSE RUS=REUSE NOREUSE NRUS=NOREUSE ERRORLIMIT
        ELIMIT=ERRORLIMIT FROMKEY TOKEY FROMADDRESS TOADDRESS FROMNUMBER TONUMBER",
    absent: BY_KEY,
    run: repro,
};

pub(super) const PRINT: Command = Command {
    names: &["PRINT"],
    has_names: false,
    keywords:
        "INFILE IFILE=INFILE INDATASET IDS=INDATASET OUTFILE OFILE=OUTFILE SKIP COUNT CHARACTER HEX
        DUMP FROMKEY TOKEY FROMADDRESS TOADDRESS FROMNUMBER TONUMBER",
    absent: BY_KEY,
    run: print,
};

/// Does `work` with the DD that one keyword names, or with one for the data set that the other does.
fn with_data<T>(
    context: &mut Context,
    (parameters, [by_dd, by_name]): (&Parameters, [&str; 2]),
    status: Status,
    work: impl FnOnce(&mut Context, &str) -> Result<T>,
) -> Result<T> {
    match (parameters.get(by_dd), parameters.get(by_name)) {
        (Some(dd), _) => work(context, &name::dd(dd)?),
        (_, Some(name)) => {
            let sources = vec![Backing::Named(context.name(name)?)];
            context.with_dd(
                AllocationRequest { sources, status, ..AllocationRequest::default() },
                work,
            )
        }
        _ => invalid(format_args!("the command needs {by_dd} or {by_name}")),
    }
}

/// The numbers of the records that SKIP and COUNT leave, from 1.
fn wanted(parameters: &Parameters) -> Result<std::ops::Range<usize>> {
    let first = parameters.number("SKIP")?.unwrap_or(0).saturating_add(1);
    Ok(first..first.saturating_add(parameters.number("COUNT")?.unwrap_or(usize::MAX)))
}

fn repro(context: &mut Context, parameters: &Parameters) -> Result<i32> {
    let wanted = wanted(parameters)?;
    let from = (parameters, ["INFILE", "INDATASET"]);
    let count = with_data(context, from, Status::Shared, |context, dd| {
        let mut input = context.input(dd)?;
        with_data(context, (parameters, ["OUTFILE", "OUTDATASET"]), Status::Old, |context, dd| {
            let mut output = context.output(dd, &input.attributes)?;
            for number in 1..wanted.end {
                let Some(record) = input.next()? else { break };
                if number >= wanted.start {
                    output.write(context, record)?;
                }
            }
            let count = output.count;
            output.close(context).map(|()| count)
        })
    })?;
    Ok(tell_count(context, count, parameters.has("COUNT")))
}

/// Jobs tell an empty data set by the return code of a command that was to take a record from it.
fn tell_count(context: &mut Context, count: u64, expects_some: bool) -> i32 {
    context.list(format_args!("IDC0005I NUMBER OF RECORDS PROCESSED WAS {count}"));
    if count == 0 && expects_some { EMPTY } else { 0 }
}

fn print(context: &mut Context, parameters: &Parameters) -> Result<i32> {
    let (wanted, charset, mut lines, mut count) =
        (wanted(parameters)?, context.charset, Vec::new(), 0);
    with_data(context, (parameters, ["INFILE", "INDATASET"]), Status::Shared, |context, dd| {
        let mut input = context.input(dd)?;
        for number in 1..wanted.end {
            let Some(record) = input.next()? else { break };
            if number < wanted.start {
                continue;
            }
            count += 1;
            lines.push(format!("RECORD SEQUENCE NUMBER - {number}"));
            if parameters.has("CHARACTER") {
                lines.extend(record.chunks(120).map(|it| characters(it).trim_end().to_owned()));
            } else if parameters.has("HEX") {
                lines.extend(record.chunks(60).map(|it| hexadecimal(it, charset)));
            } else {
                lines.extend(record.chunks(32).enumerate().map(|(index, bytes)| {
                    let words = Vec::from_iter(bytes.chunks(4).map(|it| hexadecimal(it, charset)));
                    format!(
                        "{:06X}  {:71}  *{:32}*",
                        index * 32,
                        words.join(" "),
                        characters(bytes)
                    )
                }));
            }
        }
        Ok(())
    })?;
    context.report(parameters, lines)?;
    Ok(tell_count(context, count, true))
}

fn characters(bytes: &[u8]) -> String {
    bytes
        .iter()
        .map(|&it| if it.is_ascii_graphic() || it == b' ' { char::from(it) } else { '.' })
        .collect()
}

fn hexadecimal(bytes: &[u8], charset: Charset) -> String {
    bytes
        .iter()
        .flat_map(|&it| format!("{:02X}", charset.code(it)).into_bytes())
        .map(char::from)
        .collect()
}
