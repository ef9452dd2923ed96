//! SYSDSN, whose answers execs compare letter for letter.

use std::fs::File;

use rexx_builtins::Call;
use rexx_datasets::{Access, Error, Fault};
use rexx_machine::{Flow, Machine};
use rexx_value::Value;

use crate::Tso;
use crate::messages::wording;

pub fn sysdsn(tso: &Tso, machine: &mut Machine, call: &Call) -> Flow<Value> {
    let text = call.text(0);
    if text.trim_ascii().is_empty() {
        return Ok("MISSING DATASET NAME".into());
    }
    let Err(error) = probe(tso, &text) else { return Ok("OK".into()) };
    Ok(match error.fault() {
        Fault::InvalidName => {
            tso.function_message(machine, &wording(&error))?;
            let name = text.trim_ascii().to_ascii_uppercase();
            return Ok(Value::try_new(&[b"INVALID DATASET NAME, ", &name[..]].concat())?);
        }
        Fault::NotFound | Fault::NoGroup => "DATASET NOT FOUND",
        Fault::MemberNotFound => "MEMBER NOT FOUND",
        Fault::NotLibrary => "MEMBER SPECIFIED, BUT DATASET IS NOT PARTITIONED",
        Fault::InUse => "UNAVAILABLE DATASET",
        _ if error.is_denied() => "PROTECTED DATASET",
        _ => "ERROR PROCESSING REQUESTED DATASET",
    }
    .into())
}

fn probe(tso: &Tso, text: &[u8]) -> Result<(), Error> {
    let name = tso.name(text)?;
    let data_set = tso.files().catalogue.find(&name.data_set)?;
    if !data_set.path.exists() {
        return Err(Error::unusable(name, "is a link to nothing"));
    }
    data_set.lock(Access::Shared)?;
    let Some(member) = &name.member else { return Ok(()) };
    File::open(data_set.member(member)?).map(drop).map_err(|error| Fault::System(error).of(name))
}
