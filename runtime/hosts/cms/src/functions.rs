//! The table of functions: CMSFLAG, DIAG, DIAGRC and STORAGE.

use rexx_builtins::Call;
use rexx_host_common::site::{self, Moment};
use rexx_host_common::{Function, upper};
use rexx_language::{Charset, Result};
use rexx_machine::{Flow, Machine};
use rexx_value::Value;

use crate::{Cms, system};

pub const TABLE: &[Function<Cms>] = &[
    Function::new("CMSFLAG", 1..=1, cmsflag),
    Function::new("DIAG", 1..=3, diag),
    Function::new("DIAGRC", 1..=3, diagrc),
    Function::new("STORAGE", 0..=3, storage),
];

fn cmsflag(cms: &Cms, _: &mut Machine, call: &Call) -> Flow<Value> {
    Ok(Value::from(match &upper(&call.text(0))[..] {
        "CMSTYPE" => !cms.typing.is_halted(),
        "EXECTRAC" => cms.typing.is_traced(),
        "ABBREV" | "IMPEX" | "PROTECT" | "RELPAGE" => true,
        "AUTOREAD" | "DOS" | "IMPCP" | "SUBSET" => false,
        _ => return Err(call.invalid(28, 0, "the name of a flag").into()),
    }))
}

/// No address can be reached.
fn storage(_: &Cms, _: &mut Machine, call: &Call) -> Flow<Value> {
    let size = call.arguments.is_empty().then(|| format!("{:08X}", site::storage_size()));
    Ok(size.unwrap_or_default().as_str().into())
}

fn diag(_: &Cms, machine: &mut Machine, call: &Call) -> Flow<Value> {
    Ok(Value::try_new(&diagnose(machine.charset(), call)?.1)?)
}

fn diagrc(_: &Cms, machine: &mut Machine, call: &Call) -> Flow<Value> {
    let (rc, data) = diagnose(machine.charset(), call)?;
    Ok(Value::try_new(&[format!("{rc:9} 0     ").as_bytes(), &data].concat())?)
}

/// CP's return code, and the data.
fn diagnose(charset: Charset, call: &Call) -> Result<(i32, Vec<u8>)> {
    const NEW_LINE: u8 = 0x15;
    let binary = |codes: &[u8]| charset.from_codes(codes).into_owned();
    let fields = match u8::from_str_radix(upper(&call.text(0)).trim_end_matches('?'), 16) {
        Ok(0x00) => vec![
            b"VM/ESA  ".to_vec(),
            binary(&[0; 8]),
            format!("{:8}", site::user_id()).into(),
            binary(&[0; 8]),
            binary(&(system::utc_offset() as i32).to_be_bytes()),
            binary(&[0; 4]),
        ],
        Ok(0x08) => {
            let command = call.text(1);
            let known = system::cp_response(&command)
                .filter(|_| !command.iter().any(u8::is_ascii_lowercase));
            let unknown = || vec![format!("HCPCMD001E Unknown CP command: {}", upper(&command))];
            let (rc, mut text) = (i32::from(known.is_none()), Vec::new());
            for line in known.unwrap_or_else(unknown) {
                text.extend(line.bytes().chain([charset.byte(NEW_LINE)]));
            }
            text.truncate(call.optional_count(2)?.unwrap_or(4096));
            return Ok((rc, text));
        }
        Ok(0x0C) => {
            let (now, used) =
                (Moment::now(), binary(&(site::cpu_time().as_micros() as u64).to_be_bytes()));
            vec![now.usa().into(), now.time(":").into(), used.clone(), used]
        }
        Ok(0x60) => vec![binary(&site::storage_size().to_be_bytes())],
        Ok(0x8C) => site::terminal_size().map_or_else(Vec::new, |(columns, lines)| {
            [0, columns, lines].map(|number| binary(&(number as u16).to_be_bytes())).into()
        }),
        _ => {
            return Err(call.invalid(
                28,
                0,
                "one of the codes that Linux can answer, 00 08 0C 60 8C",
            ));
        }
    };
    Ok((0, fields.concat()))
}
