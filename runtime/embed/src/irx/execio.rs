//! EXECIO in an environment that limits it, or that has an I/O routine of its own.

use std::ffi::c_int;

use rexx_datasets::Mode;
use rexx_host_common::LineSupply;
use rexx_machine::{Answer, Flow, Machine};
use rexx_tso::execio::{Execio, Store};
use rexx_value::Value;

use super::blocks::{Module, Name, Piece};
use super::environment::Environment;
use super::io::{END_OF_DATA, OPENED, TRUNCATED};
use super::{ERROR, OK};

const RECORD_CUT: c_int = 1;
const FEWER_RECORDS: c_int = 2;

/// `None` leaves it to TSO/E, which also says what is wrong with bad operands.
pub fn run(
    environment: &Environment,
    machine: &mut Machine,
    operands: &[u8],
) -> Flow<Answer<c_int>> {
    let Ok(request) = Execio::parse(machine, operands) else { return Ok(None) };
    let dd = Name::new(&request.dd);
    if let Err(reason) = environment.permit(request.mode) {
        environment.message(format!("IRX0565E {dd} {reason}.").as_bytes());
        return Ok(Some(ERROR));
    }
    if !environment.replaces(Module::Io) {
        return Ok(None);
    }
    let tell =
        |function| matches!(environment.io(function, &mut Piece::default(), dd), OK | OPENED);
    let open = ["OPENR", "OPENW", "OPENX"][request.mode as usize];
    let rc = match request.mode {
        _ if request.open && !tell(open) => ERROR,
        Mode::Output => write(environment, machine, &request, dd)?,
        Mode::Input | Mode::Update => read(environment, machine, &request, dd)?,
    };
    Ok(Some(if request.finis && !tell("CLOSE") { ERROR } else { rc }))
}

fn read(
    environment: &Environment,
    machine: &mut Machine,
    request: &Execio,
    dd: Name,
) -> Flow<c_int> {
    let function = if request.mode == Mode::Update { "READX" } else { "READ" };
    let (mut count, mut number, mut rc) = (0, 0, OK);
    while request.count != Some(count) {
        // A routine need not number its records.
        number += 1;
        let record = match environment.read_record(function, dd, &mut number) {
            Ok(_) if (number as usize) < request.line => continue,
            Ok(record) => Value::try_new(&record)?,
            Err(END_OF_DATA) => {
                rc = request.count.map_or(OK, |_| FEWER_RECORDS);
                break;
            }
            Err(_) => return Ok(ERROR),
        };
        count += 1;
        match &request.place {
            Store::Stem(lines) => machine.set_line(lines, count, record)?,
            Store::Skip => {}
            Store::Lifo => machine.data_stack.push(record),
            Store::Fifo => machine.data_stack.queue(record),
        }
    }
    if let Store::Stem(lines) = &request.place {
        machine.set_line(lines, 0, count.into())?;
    }
    Ok(rc)
}

fn write(
    environment: &Environment,
    machine: &mut Machine,
    request: &Execio,
    dd: Name,
) -> Flow<c_int> {
    let stem = if let Store::Stem(lines) = &request.place { Some(lines) } else { None };
    let Some(mut source) = LineSupply::new(machine, stem, request.count)? else { return Ok(ERROR) };
    let mut rc = OK;
    while let Some(record) = source.next(machine)? {
        match environment.write_record(dd, &record.text()) {
            OK | OPENED => {}
            TRUNCATED => rc = RECORD_CUT,
            _ => return Ok(ERROR),
        }
    }
    Ok(rc)
}
