//! DEFINE, ALTER and DELETE.

use rexx_datasets::name::{self, upper};
use rexx_datasets::{Access, Error, Fault, Group, Name};

use super::listing::{Catalogued, fitting, full_pattern};
use super::{Command, FAILED, Parameters, is_missing};
use crate::failure::{invalid, unsupported};
use crate::{Context, Result, operands};

const NOT_DONE: i32 = 8;

pub(super) const DEFINE: Command = Command {
    names: &["DEFINE", "DEF"],
    has_names: false,
    keywords:
        "GENERATIONDATAGROUP GDG=GENERATIONDATAGROUP CATALOG CLUSTER CL=CLUSTER DATA INDEX IX=INDEX
        ALTERNATEINDEX AIX=ALTERNATEINDEX PATH ALIAS NONVSAM",
    absent: &["CLUSTER", "DATA", "INDEX", "ALTERNATEINDEX", "PATH", "ALIAS", "NONVSAM"],
    run: define,
};
const GROUP_KEYWORDS: &str =
    "NAME LIMIT EMPTY NOEMPTY NEMP=NOEMPTY SCRATCH NOSCRATCH NSCR=NOSCRATCH
    EXTENDED NOEXTENDED PURGE NOPURGE LIFO OWNER TO FOR";

pub(super) const ALTER: Command = Command {
    names: &["ALTER"],
    has_names: true,
    keywords: "NEWNAME NEWNM=NEWNAME LIMIT EMPTY NOEMPTY NEMP=NOEMPTY SCRATCH NOSCRATCH NSCR=NOSCRATCH CATALOG",
    absent: &[],
    run: alter,
};

pub(super) const DELETE: Command = Command {
    names: &["DELETE", "DEL"],
    has_names: true,
    keywords: "PURGE PRG=PURGE NOPURGE NPRG=NOPURGE SCRATCH NOSCRATCH NSCR=NOSCRATCH ERASE NOERASE
        NERAS=NOERASE FORCE FRC=FORCE NOFORCE NFRC=NOFORCE FILE MASK NOMASK NONVSAM NVSAM=NONVSAM
        GENERATIONDATAGROUP GDG=GENERATIONDATAGROUP CLUSTER CATALOG ALTERNATEINDEX AIX=ALTERNATEINDEX
        PATH ALIAS",
    absent: &["NOSCRATCH"],
    run: delete,
};

/// The rules, with what the keywords change in them.
fn with_rules(mut group: Group, parameters: &Parameters) -> Result<Group> {
    group.limit = parameters.number("LIMIT")?.unwrap_or(group.limit);
    group.empties = parameters.has("EMPTY") || group.empties && !parameters.has("NOEMPTY");
    group.scratches = parameters.has("SCRATCH") || group.scratches && !parameters.has("NOSCRATCH");
    if (1..=999).contains(&group.limit) {
        Ok(group)
    } else {
        invalid("a group needs a LIMIT from 1 to 999")
    }
}

fn define(context: &mut Context, outer: &Parameters) -> Result<i32> {
    let Some(list) = outer.get("GENERATIONDATAGROUP") else { return invalid("DEFINE needs GDG") };
    let mut parameters = Parameters { names: Vec::new(), keywords: Vec::new() };
    parameters.add(&operands::split(list), GROUP_KEYWORDS, "DEFINE GDG")?;
    let base =
        match parameters.get("NAME").map(|it| Name::parse(it, &context.prefix)).transpose()? {
            Some(Name { data_set, member: None }) => data_set,
            _ => return invalid("DEFINE GDG needs the NAME of a data set"),
        };
    match context.files.catalogue.define_group(&base, with_rules(Group::default(), &parameters)?) {
        Err(error) if matches!(error.fault(), Fault::Exists) => {
            context.complain(format_args!("IDC3013I DUPLICATE DATA SET NAME {base}"));
            Ok(FAILED)
        }
        defined => Ok(defined.map(|()| 0)?),
    }
}

fn alter(context: &mut Context, parameters: &Parameters) -> Result<i32> {
    let [old] = parameters.names[..] else { return invalid("ALTER takes one name") };
    let (old, catalogue) = (context.name(old)?, context.files.catalogue.clone());
    if let Some(group) = catalogue.group(&old.data_set)? {
        if parameters.has("NEWNAME") {
            return unsupported("ALTER NEWNAME of a group");
        }
        for name in catalogue.alter_group(&old.data_set, with_rules(group, parameters)?)? {
            context.list(format_args!("IDC0536I {name} ROLLED OFF"));
        }
    } else {
        let Ok(data_set) = catalogue.find(&old.data_set) else {
            context.complain(format_args!("IDC3012I ENTRY {old} NOT FOUND"));
            return Ok(NOT_DONE);
        };
        let Some(new) = parameters.get("NEWNAME") else {
            return invalid(format_args!("{old} is not a group"));
        };
        let (new, _lock) = (context.name(new)?, data_set.lock(Access::Exclusive)?);
        match (&old.member, &new.member) {
            (Some(from), Some(to)) if old.data_set == new.data_set => {
                data_set.rename_member(from, to)?
            }
            (None, None) => {
                let renamed = catalogue.place_for(&new.data_set)?;
                let _lock = renamed.lock(Access::Exclusive)?;
                data_set.rename(&renamed)?;
            }
            _ => return invalid(format_args!("{old} cannot become {new}")),
        }
    }
    context.list(format_args!("IDC0531I ENTRY {old} ALTERED"));
    Ok(0)
}

fn delete(context: &mut Context, parameters: &Parameters) -> Result<i32> {
    let mut rc = 0;
    for &text in &parameters.names {
        for name in names_for(context, text, parameters.has("MASK"))? {
            match remove(context, &name, parameters) {
                Ok(()) => continue,
                // Jobs delete what may not be there, so that is only listed.
                Err(failure) if is_missing(&failure) => {
                    context.list(format_args!("IDC3012I ENTRY {name} NOT FOUND"))
                }
                Err(failure) => context.complain(format_args!("IDCAMS: {failure}")),
            }
            context.list(format_args!("IDC0551I ** ENTRY {name} NOT DELETED"));
            rc = NOT_DONE;
        }
    }
    Ok(rc)
}

/// The names that a pattern stands for. One that fits nothing stays, to be reported as not found.
fn names_for(context: &Context, text: &[u8], is_mask: bool) -> Result<Vec<Name>> {
    let pattern = full_pattern(text, &context.prefix);
    let whole = |data_set| Name { data_set, member: None };
    if !pattern.contains(['*', '%']) {
        return match context.name(text) {
            Err(error) if matches!(error.fault(), Fault::NotFound | Fault::NoGroup) => {
                Ok(vec![whole(upper(text))])
            }
            name => Ok(vec![name?]),
        };
    }
    let catalogue = &context.files.catalogue;
    let mut names = Vec::new();
    if let Some((library, members)) = pattern.strip_suffix(')').and_then(|it| it.split_once('(')) {
        let data_set = Name::parse(library.as_bytes(), "")?.data_set;
        let all = catalogue.find(&data_set).and_then(|it| it.members()).unwrap_or_default();
        let chosen = all.into_iter().filter(|member| name::matches(members, &member.name));
        names.extend(chosen.map(|it| Name { data_set: data_set.clone(), member: Some(it.name) }));
    } else if pattern.starts_with(['*', '%']) {
        return invalid(format_args!("the first qualifier of {pattern} must start with a letter"));
    } else if pattern.contains("**") && !is_mask {
        return invalid(format_args!("{pattern} needs MASK"));
    } else {
        // Generations go before their group.
        let entries = fitting(catalogue, &pattern, false)?.into_iter().rev();
        names.extend(entries.map(|entry: Catalogued| whole(entry.name().to_owned())));
    }
    Ok(if names.is_empty() { vec![whole(pattern)] } else { names })
}

fn remove(context: &mut Context, name: &Name, parameters: &Parameters) -> Result<()> {
    let (catalogue, base) = (context.files.catalogue.clone(), &name.data_set);
    let is_vsam =
        ["CLUSTER", "ALTERNATEINDEX", "PATH", "ALIAS"].iter().any(|it| parameters.has(it));
    let is_group = name::is_data_set(base) && catalogue.group(base)?.is_some();
    let is_other_kind = parameters.has(if is_group { "NONVSAM" } else { "GENERATIONDATAGROUP" });
    if is_vsam || is_other_kind || !name::is_data_set(base) {
        return Err(Fault::NotFound.of(name).into());
    }
    let data_sets =
        if is_group { catalogue.generations(base)? } else { vec![catalogue.find(base)?] };
    if is_group && !data_sets.is_empty() && !parameters.has("FORCE") {
        return Err(Error::unusable(base, "has generations, which only FORCE deletes").into());
    }
    for data_set in data_sets {
        let _lock = data_set.lock(Access::Exclusive)?;
        let mut holders = context.files.all().iter().filter(|it| it.is_open());
        if holders.any(|holder| holder.data_sets().any(|it| it.path == data_set.path)) {
            return Err(Error::unusable(&data_set.name, "is open").into());
        } else if let Some(member) = &name.member {
            data_set.delete_member(member)?;
            context.list(format_args!("IDC0549I MEMBER {member} DELETED"));
        } else {
            data_set.delete()?;
            context.list(format_args!("IDC0550I ENTRY (A) {} DELETED", data_set.name));
        }
    }
    if is_group {
        catalogue.delete_group(base)?;
        context.list(format_args!("IDC0550I ENTRY (B) {base} DELETED"));
    }
    Ok(())
}
