//! DELETE and RENAME.

use rexx_datasets::{Access, Error, Fault, Name, Part, name};
use rexx_host_common::{Outcome, refuse, upper};
use rexx_machine::Machine;

use crate::Tso;
use crate::messages::{FAILED, failed};
use crate::operands::{self, PATTERN, Syntax};

const NOT_DELETED: i32 = 8;

pub const DELETE: Syntax = Syntax {
    positional: 1,
    keywords: "PURGE PRG=PURGE NOPURGE SCRATCH NONVSAM NVSAM=NONVSAM ERASE NOERASE FILE
        NOSCRATCH NSCR=NOSCRATCH CLUSTER ALIAS GDG GENERATIONDATAGROUP=GDG MASK FORCE NOFORCE",
    absent: &["NOSCRATCH", "CLUSTER", "ALIAS", "MASK", PATTERN],
};
pub const RENAME: Syntax = Syntax { positional: 2, keywords: "ALIAS", absent: &["ALIAS", PATTERN] };

pub fn delete(tso: &Tso, machine: &mut Machine, text: &[u8]) -> Outcome {
    let text = tso.with_name(machine, text)?;
    let operands = operands::split(&text);
    let is_group = |text| {
        let name = tso.name(text);
        name.is_ok_and(|it| tso.files().catalogue.group(&it.data_set).is_ok_and(|it| it.is_some()))
    };
    if DELETE.parse(&operands)?.has("GDG") || operands[0].each().into_iter().any(is_group) {
        return super::batch::access_method_services(tso, machine, "DELETE", &text);
    }
    let names = operands[0].each().into_iter().map(|text| names_for(tso, text));
    let mut rc = 0;
    for name in names.collect::<Result<Vec<_>, _>>().map_err(failed)?.into_iter().flatten() {
        let data_set = &name.data_set;
        let message = match (remove(tso, &name), &name.member) {
            (Ok(()), Some(member)) => format!("IDC0549I MEMBER {member} DELETED"),
            (Ok(()), None) => format!("IDC0550I ENTRY (A) {data_set} DELETED"),
            (Err(error), _) => {
                rc = NOT_DELETED;
                let reason = match error.fault() {
                    Fault::NotFound => format!("IDC3012I ENTRY {data_set} NOT FOUND"),
                    Fault::MemberNotFound => format!("IDC3330I ** {name} NOT FOUND"),
                    _ => error.to_string(),
                };
                format!("{reason}\nIDC0551I ** ENTRY {name} NOT DELETED")
            }
        };
        tso.message(machine, &message)?;
    }
    Ok(rc)
}

/// A member's name may be a pattern. One that fits nothing stays, to be reported as not found.
fn names_for(tso: &Tso, text: &[u8]) -> Result<Vec<Name>, Error> {
    let spelt = upper(text);
    let parts = spelt.split_once('(').and_then(|(before, it)| Some((before, it.split_once(')')?)));
    let Some((before, (pattern, after))) = parts.filter(|(_, it)| it.0.contains(['*', '%'])) else {
        return Ok(vec![tso.name(text)?]);
    };
    // A member in the pattern's place lets the whole name be checked.
    let sample = format!("{before}({}){after}", pattern.replace(['*', '%'], "A"));
    let data_set = tso.name(sample.as_bytes()).or_else(|_| tso.name(text))?.data_set;
    let members = tso.files().catalogue.find(&data_set).and_then(|it| it.members());
    let mut fitting = Vec::from_iter(members.into_iter().flatten().map(|member| member.name));
    fitting.retain(|member| name::matches(pattern, member));
    if fitting.is_empty() {
        fitting.push(pattern.to_owned());
    }
    let named = |member| Name { data_set: data_set.clone(), member: Some(member) };
    Ok(fitting.into_iter().map(named).collect())
}

fn remove(tso: &Tso, name: &Name) -> Result<(), Error> {
    let data_set = tso.files().catalogue.find(&name.data_set)?;
    let _lock = data_set.lock(Access::Exclusive)?;
    let dds = closed_holders(tso, name)?;
    match &name.member {
        Some(member) => data_set.delete_member(member),
        None => data_set.delete().and_then(|()| release(tso, &dds)),
    }
}

/// The DDs that stand for just this data. It is an error if any DD has it open.
fn closed_holders(tso: &Tso, name: &Name) -> Result<Vec<String>, Error> {
    let is_it = |part: &Part| {
        matches!(part, Part::Data(it, member)
            if it.name == name.data_set && (name.member.is_none() || name.member == *member))
    };
    let files = tso.files();
    let holders = files.all().iter().filter(|it| it.parts.iter().any(is_it));
    if holders.clone().any(|it| it.is_open()) {
        return Err(Error::unusable(name, "is open"));
    }
    Ok(holders.filter(|it| it.parts.len() == 1).map(|it| it.dd.clone()).collect())
}

fn release(tso: &Tso, dds: &[String]) -> Result<(), Error> {
    dds.iter().try_for_each(|dd| tso.files().free(dd))
}

pub fn rename(tso: &Tso, machine: &mut Machine, text: &[u8]) -> Outcome {
    let mut text = tso.with_name(machine, text)?;
    if operands::split(&text).len() == 1 {
        text = [&text[..], &tso.prompt(machine, "NEW NAME")?.text()].join(&b' ');
    }
    let all @ [old, new, ..] = &operands::split(&text)[..] else {
        return refuse(FAILED, "IKJ56701I MISSING NEW NAME");
    };
    RENAME.parse(all)?;
    let old = tso.name(old.text).map_err(failed)?;
    let new = match new.word {
        [] => tso.name(&[b"'", old.data_set.as_bytes(), new.text].concat()),
        _ => tso.name(new.text),
    };
    match change_name(tso, &old, &new.map_err(failed)?) {
        Err(error) if matches!(error.fault(), Fault::Exists) => refuse(FAILED, error),
        renamed => renamed.map(|()| 0).map_err(failed),
    }
}

fn change_name(tso: &Tso, old: &Name, new: &Name) -> Result<(), Error> {
    let catalogue = tso.files().catalogue.clone();
    let data_set = catalogue.find(&old.data_set)?;
    let _lock = data_set.lock(Access::Exclusive)?;
    let dds = closed_holders(tso, old)?;
    match (&old.member, &new.member) {
        (Some(from), Some(to)) if old.data_set == new.data_set => data_set.rename_member(from, to),
        (None, None) => {
            let renamed = catalogue.place_for(&new.data_set)?;
            let _lock = renamed.lock(Access::Exclusive)?;
            data_set.rename(&renamed).and_then(|()| release(tso, &dds))
        }
        _ => Err(Error::unusable(old, format!("cannot become {new}"))),
    }
}
