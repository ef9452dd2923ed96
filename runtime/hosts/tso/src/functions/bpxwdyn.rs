//! BPXWDYN: ALLOCATE and FREE as a function, in which names get no prefix.

use rexx_builtins::Call;
use rexx_datasets::{Allocation, Error, Fault, Origin, Part, Status, name};
use rexx_host_common::{Outcome, Stop, refuse, upper, whole};
use rexx_machine::{Flow, Machine, Output};
use rexx_value::Value;

use crate::Tso;
use crate::commands::allocate::{self, ALLOCATE, FREE};
use crate::commands::listings::{organisation, volume};
use crate::messages::{FAILED, tell_absent, wording};
use crate::operands::{self, Keywords, Operand, Syntax};

const INFO_KEYWORDS: &str =
    "FILE DDNAME=FILE INRELNO INRTDDN INRTDSN INRTMEM INRTPATH INRTSTA INRTORG
    INRTLST INRTTYP MSG SHORTRC";

/// Operand n is wrong: this minus n.
const BAD_OPERAND: i32 = -20;

pub fn bpxwdyn(tso: &Tso, machine: &mut Machine, call: &Call) -> Flow<Value> {
    let text = call.text(0);
    let operands = operands::split(&text);
    machine.flush_streams()?;
    let (rc, message) = match serve(tso, machine, &operands) {
        Ok(rc) => (rc, String::new()),
        // This is how the code that it shares with the commands refuses an operand.
        Err(Stop::Refused(FAILED, message)) => (BAD_OPERAND - 1, message),
        Err(Stop::Refused(rc, message)) => (rc, message),
        Err(Stop::Absent(rc, message)) => {
            tell_absent(machine, &message)?;
            (if rc == FAILED { BAD_OPERAND - 1 } else { rc }, message)
        }
        Err(Stop::Unwind(unwind)) => return Err(unwind),
    };
    let option = |name| operands.iter().rfind(|it| upper(it.word) == name);
    let message = machine.charset().from_text(message.as_bytes());
    match option("MSG").and_then(|it| it.list).unwrap_or(b"S99MSG.").trim_ascii() {
        place if whole(place).is_some() || upper(place) == "WTP" => {
            machine.show_lines(Output::Message, &message)?;
        }
        stem => {
            let stem = machine.lines(stem)?;
            let lines = message.split(|&byte| byte == b'\n').filter(|line| !line.is_empty());
            machine.set_lines(&stem, lines.map(Value::new))?;
        }
    }
    let rc = if rc > 0xFFFF && option("SHORTRC").is_some() { rc >> 16 } else { rc };
    Ok(i64::from(rc).into())
}

/// The error code of dynamic allocation is in the high half.
fn dynamic_failure(error: Error) -> Stop {
    let code = match error.fault() {
        Fault::InUse => 0x0210_0000,
        Fault::InvalidName | Fault::InvalidDd | Fault::NotLibrary => 0x035C_0002,
        Fault::DdInUse => 0x0410_0000,
        Fault::DdOpen => 0x0420_0000,
        Fault::NotAllocated => 0x0438_0000,
        Fault::NotFound | Fault::NoGroup => 0x1708_0002,
        Fault::Exists => 0x4704_0000,
        _ => 0x4714_0000,
    };
    Stop::new(code, wording(&error))
}

/// The verb, if the request starts with one, and the syntax of the rest.
fn verb_of(all: &[Operand]) -> (Option<&'static str>, Syntax) {
    let first = all.first().filter(|first| first.list.is_none());
    let verb =
        first.and_then(|it| operands::keyword(it.word, "ALLOCATE FREE UNALLOC=FREE CONCAT INFO"));
    let syntax = match verb {
        Some("FREE") => FREE,
        Some("CONCAT") => Syntax::of("DDLIST MSG SHORTRC"),
        Some("INFO") => Syntax::of(INFO_KEYWORDS),
        _ => ALLOCATE,
    };
    (verb, syntax)
}

pub fn refused_operand(text: &[u8]) -> Option<&[u8]> {
    let (verb, syntax) = verb_of(&operands::split(text));
    Syntax { positional: verb.is_some().into(), ..syntax }.refused_operand(text)
}

fn serve(tso: &Tso, machine: &mut Machine, all: &[Operand]) -> Outcome {
    let (verb, syntax) = verb_of(all);
    let skipped = usize::from(verb.is_some());
    let is_wrong =
        |it: &Operand| !it.word.is_empty() && operands::keyword(it.word, syntax.keywords).is_none();
    if let Some(at) = all[skipped..].iter().position(is_wrong).map(|at| at + skipped) {
        let message = format!("BPXWDYN has no operand {}", upper(all[at].text));
        return refuse(BAD_OPERAND - 1 - at as i32, message);
    }
    if all.len() == skipped {
        return refuse(20, "BPXWDYN needs a request");
    }
    let keywords = syntax.parse(&all[skipped..])?;
    let listed = |key| operands::items(keywords.get(key).unwrap_or_default());
    let facts = match verb {
        Some("FREE") => {
            let errors = allocate::release(tso, machine, keywords, "")?;
            tso.run_submitted(machine)?;
            return errors.into_iter().next().map_or(Ok(0), |error| Err(dynamic_failure(error)));
        }
        Some("CONCAT") => {
            let dds: Result<Vec<_>, _> = listed("DDLIST").into_iter().map(name::dd).collect();
            let [first, others @ ..] = &dds.map_err(dynamic_failure)?[..] else {
                return refuse(FAILED, "CONCAT needs a DDLIST");
            };
            return tso.files().concatenate(first, others).map(|()| 0).map_err(dynamic_failure);
        }
        Some("INFO") => information(tso, &keywords).map_err(dynamic_failure)?,
        _ => {
            let again = syntax.parse(&all[skipped..])?;
            let request = allocate::request(tso, machine, again, "")?.map_err(dynamic_failure)?;
            let mut files = tso.files();
            let Allocation { dd, parts, attributes, .. } =
                files.allocate(request).map_err(dynamic_failure)?;
            vec![
                ("RTDDN", dd.clone()),
                ("RTDSN", name_of(&parts[0])),
                ("RTVOL", volume(attributes)),
            ]
        }
    };
    for (key, value) in facts {
        if let Some(variable) = keywords.get(key) {
            machine.set_variable(
                variable,
                Value::new(&machine.charset().from_text(value.as_bytes())),
            )?;
        }
    }
    Ok(0)
}

fn name_of(part: &Part) -> String {
    match part {
        Part::Data(data_set, _) => data_set.name.clone(),
        Part::Terminal => "TERMFILE".to_owned(),
        Part::Dummy => "NULLFILE".to_owned(),
    }
}

fn information(tso: &Tso, keywords: &Keywords) -> Result<Vec<(&'static str, String)>, Error> {
    let files = tso.files();
    let parts = files.all().iter().flat_map(|it| (0..it.parts.len()).map(move |index| (it, index)));
    let entries: Vec<_> = parts.collect();
    let dd = upper(keywords.get("FILE").unwrap_or_default());
    let at = match keywords.get("INRELNO") {
        Some(number) => {
            whole(number).and_then(|it| it.checked_sub(1)).filter(|&at| at < entries.len())
        }
        None => entries.iter().position(|(allocation, _)| allocation.dd == dd),
    };
    let at = at.ok_or_else(|| Fault::NotAllocated.of(dd))?;
    let (allocation, index) = entries[at];
    let part = &allocation.parts[index];
    let (path, member, kind, flags) = match part {
        Part::Data(it, member) => {
            let path = if it.origin == Origin::Path { &it.name[..] } else { "" };
            (path, member.as_deref().unwrap_or_default(), organisation(it), "00")
        }
        Part::Terminal => ("", "", "PS", "40"),
        Part::Dummy => ("", "", "PS", "80"),
    };
    let status = match allocation.status {
        Status::New => "NEW",
        Status::Old => "OLD",
        Status::Mod => "MOD",
        Status::Shared => "SHR",
    };
    let facts = [
        ("INRTDDN", if index == 0 { &allocation.dd[..] } else { "" }),
        ("INRTDSN", &name_of(part)),
        ("INRTMEM", member),
        ("INRTPATH", path),
        ("INRTSTA", status),
        ("INRTORG", kind),
        ("INRTTYP", flags),
        ("INRTLST", if at + 1 == entries.len() { "128" } else { "0" }),
    ];
    Ok(facts.map(|(key, value)| (key, value.to_owned())).into())
}
