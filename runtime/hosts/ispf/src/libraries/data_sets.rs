//! The services for whole data sets, and for lists of them.

use std::collections::VecDeque;

use rexx_builtins::calendar::Date;
use rexx_datasets::{Access, Attributes, name};
use rexx_editor::text::compare;
use rexx_host_common::upper;

use super::ids::names_in;
use super::no_such_id;
use crate::Context;
use crate::data::{Data, standard_date};
use crate::failure::{ServiceResult, WithRc, invalid};
use crate::request::Request;

/// A variable of LISTDSI, and those of DSINFO and LMDLIST that say the same.
const FACTS: [(&str, &str, &str); 24] = [
    ("SYSVOLUME", "ZDSVOL", "ZDLVOL"),
    ("SYSNUMVOLS", "ZDS#VOLS", ""),
    ("SYSUNIT", "ZDSDEVT", "ZDLDEV"),
    ("SYSDSORG", "ZDSORG", "ZDLDSORG"),
    ("SYSRECFM", "ZDSRF", "ZDLRECFM"),
    ("SYSLRECL", "ZDSLREC", "ZDLLRECL"),
    ("SYSBLKSIZE", "ZDSBLK", "ZDLBLKSZ"),
    ("SYSUNITS", "ZDSSPC", ""),
    ("SYSUNITS", "ZDS2SPC", ""),
    ("SYSPRIMARY", "ZDS1EX", ""),
    ("SYSSECONDS", "ZDS2EX", ""),
    ("SYSALLOC", "ZDSTOTA", ""),
    ("SYSUSED", "ZDSTOTU", ""),
    ("SYSEXTENTS", "ZDSEXTA", "ZDLEXT"),
    ("SYSUSEDEXTENTS", "ZDSEXTU", ""),
    ("SYSCREATE", "ZDSCDATE", "ZDLCDATE"),
    ("SYSREFDATE", "ZDSRDATE", "ZDLRDATE"),
    ("SYSADIRBLK", "ZDSDIRA", ""),
    ("SYSUDIRBLK", "ZDSDIRU", ""),
    ("SYSMEMBERS", "ZDS#MEM", ""),
    ("SYSUSEDPAGES", "ZDSPAGU", ""),
    ("SYSMGMTCLASS", "ZDSMC", ""),
    ("SYSSTORCLASS", "ZDSSC", ""),
    ("SYSDATACLASS", "ZDSDC", ""),
];

/// The variables of DSINFO, or else those of LMDLIST.
fn describe(
    context: &Context,
    name: &str,
    for_list: bool,
) -> ServiceResult<Vec<(&'static str, String)>> {
    if for_list && context.tso.files().catalogue.group(name)?.is_some() {
        // The base of a generation data group has no facts, and is on no volume.
        let blank =
            FACTS.iter().map(|it| it.2).chain(["ZDLSIZE", "ZDLSIZEX", "ZDLUSED", "ZDLDSNTP"]);
        let value = |name| if name == "ZDLVOL" { "??????" } else { "" }.to_owned();
        return Ok(blank.filter(|name| !name.is_empty()).map(|name| (name, value(name))).collect());
    }
    let known = context.tso.describe(name)?;
    let fact = |wanted| known.iter().find(|it| it.0 == wanted).map_or("", |it| &it.1[..]);
    let plain = |value: &str| {
        let (year, day) = value.split_once('/')?;
        let base = Date::new_year(year.parse().ok()?) + day.parse::<i64>().ok()? - 1;
        Date::from_base(base).map(standard_date)
    };
    let kind = match fact("SYSDSSMS") {
        kind if kind.ends_with("LIBRARY") => "LIBRARY",
        "PDS" => "PDS",
        _ => "",
    };
    let [used, allocated] = ["SYSUSED", "SYSALLOC"].map(|name| fact(name).parse::<usize>().ok());
    let share =
        used.zip(allocated).map(|(used, allocated)| (used * 100 / allocated.max(1)).to_string());
    let share = share.unwrap_or_else(|| fact("SYSUSEDPERCENT").to_owned());
    let number = |name| fact(name).parse::<usize>().unwrap_or(0);
    let tracks = match fact("SYSUNITS") {
        "CYLINDER" => number("SYSALLOC").saturating_mul(number("SYSTRKSCYL")),
        "BLOCK" => number("SYSALLOC").div_ceil(number("SYSBLKSTRK").max(1)),
        _ => number("SYSALLOC"),
    };
    let (tracks, units) = (tracks.to_string(), format!("{}S", fact("SYSUNITS")));
    let others = [
        (&units[..], "", "ZDLSPACU"),
        (&tracks, "", "ZDLSIZE"),
        (&tracks, "", "ZDLSIZEX"),
        (fact("SYSEXTENTS"), "", "ZDLEXTX"),
        (kind, "ZDSDSNT", "ZDLDSNTP"),
        (&share, "ZDSPERU", "ZDLUSED"),
        ("***None***", "ZDSXDATE", "ZDLEDATE"),
        (if kind == "LIBRARY" { "1" } else { "" }, "ZDSDSNV", ""),
        ("0", "ZDSNGEN", ""),
        ("NO", "ZDSAPF", "ZDLMIGR"),
        ("NO", "ZDSLNK", "ZDLOVF"),
        ("N", "", "ZDLMVOL"),
        ("", "ZDSSEQ", "ZDLCATNM"),
    ];
    let all =
        FACTS.map(|(source, one, other)| (fact(source), one, other)).into_iter().chain(others);
    let variable = |(value, one, other): (&str, _, _)| {
        (if for_list { other } else { one }, plain(value).unwrap_or_else(|| value.to_owned()))
    };
    Ok(all.map(variable).filter(|(name, _): &(&str, _)| !name.is_empty()).collect())
}

pub fn dsinfo(context: &mut Context, request: &Request) -> ServiceResult {
    let data = context.named(request.required("DATASET")?).with_rc(8)?;
    let facts = describe(context, &data.first().name, false).with_rc(12)?;
    context.set_all(&facts).map(|()| 0)
}

pub fn lmerase(context: &mut Context, request: &Request) -> ServiceResult {
    let data = context.named(&names_in(request)?[0]).with_rc(8)?;
    if data.member.is_some() {
        return Err(invalid("LMERASE erases a whole data set; LMMDEL deletes a member"))
            .with_rc(12);
    }
    let _lock = data.first().lock(Access::Exclusive).with_rc(8)?;
    data.first().delete().map(|()| 0).with_rc(8)
}

pub fn lmrename(context: &mut Context, request: &Request) -> ServiceResult {
    let old = context.named(&names_in(request)?[0]).with_rc(8)?;
    let parts = old.first().name.split('.').zip(["NEWPROJ", "NEWGROUP", "NEWTYPE"]);
    let parts: Vec<_> =
        parts.map(|(old, keyword)| request.word(keyword).unwrap_or(old.into())).collect();
    let name = context.tso.name(format!("'{}'", parts.join(".")).as_bytes()).with_rc(12)?;
    let new = context.tso.files().catalogue.place_for(&name.data_set).with_rc(4)?;
    let _locks =
        [old.first().lock(Access::Exclusive).with_rc(8)?, new.lock(Access::Exclusive).with_rc(8)?];
    old.first().rename(&new).map(|()| 0).with_rc(8)
}

pub struct List {
    level: String,
    volume: Option<String>,
    /// What LMDLIST has yet to give.
    names: Option<VecDeque<String>>,
}

/// A level is the start of a name. In it, `**` stands for any number of qualifiers.
fn is_at_level(level: &[&str], name: &[&str]) -> bool {
    match (level, name) {
        ([], _) => true,
        (["**", rest @ ..], _) => {
            (0..=name.len()).any(|skipped| is_at_level(rest, &name[skipped..]))
        }
        ([pattern, level @ ..], [first, name @ ..]) => {
            name::matches(pattern, first) && is_at_level(level, name)
        }
        _ => false,
    }
}

impl List {
    fn names(&self, context: &Context) -> ServiceResult<Vec<String>> {
        let mut level: Vec<_> = self.level.split('.').collect();
        level.dedup_by(|one, other| *one == "**" && *other == "**");
        let mut names = Vec::new();
        for data_set in context.tso.files().catalogue.list(&self.level)? {
            let is_on = |volume: &String| {
                data_set.attributes().is_ok_and(|it| name::matches(volume, &rexx_tso::volume(&it)))
            };
            if is_at_level(&level, &Vec::from_iter(data_set.name.split('.')))
                && self.volume.iter().all(is_on)
            {
                names.push(data_set.name);
            }
        }
        let groups = context.tso.files().catalogue.groups(&self.level)?.into_iter();
        let is_listed = |base: &String| is_at_level(&level, &Vec::from_iter(base.split('.')));
        names.extend(groups.filter(is_listed).filter(|_| self.volume.is_none()));
        names.sort_by(|one, other| {
            compare(context.machine.charset(), one.as_bytes(), other.as_bytes())
        });
        Ok(names)
    }
}

pub fn lmdinit(context: &mut Context, request: &Request) -> ServiceResult {
    request.required("LISTID")?;
    let (level, volume) = (request.word("LEVEL"), request.word("VOLUME"));
    let level =
        level.or(volume.as_ref().map(|_| "**".to_owned())).filter(|level| level.len() <= 46);
    let level =
        level.ok_or_else(|| invalid("LMDINIT needs a valid LEVEL or a VOLUME")).with_rc(12)?;
    let list = List { level: level.trim_matches('\'').to_owned(), volume, names: None };
    let mut libraries = context.state.libraries.borrow_mut();
    let id = libraries.new_id();
    libraries.lists.insert(id.clone(), list);
    context.answer(request, &[("LISTID", id)]).map(|()| 0)
}

pub fn lmdfree(context: &mut Context, request: &Request) -> ServiceResult {
    let id = upper(request.required("LISTID")?);
    context.state.libraries.borrow_mut().lists.remove(&id).map(|_| 0).ok_or_else(|| no_such_id(&id))
}

pub fn lmdlist(context: &mut Context, request: &Request) -> ServiceResult {
    let (option, id) = (
        request.choice("OPTION", "LIST FREE SAVE SAVEC TOTALS").with_rc(12)?,
        upper(request.required("LISTID")?),
    );
    let mut libraries = context.state.libraries.borrow_mut();
    let list = libraries.lists.get_mut(&id).ok_or_else(|| no_such_id(&id))?;
    if option == "FREE" {
        return Ok(if list.names.take().is_some() { 0 } else { 8 });
    }
    if list.names.is_none() || option != "LIST" {
        let mut names = list.names(context)?;
        if names.is_empty() {
            return Ok(4);
        }
        if option == "TOTALS" || option != "LIST" && request.wants_statistics()? {
            set_totals(context, &names)?;
        }
        if option == "TOTALS" {
            return Ok(0);
        }
        if option != "LIST" {
            return save_names(context, request, &names);
        }
        // The list starts at the name that is in the variable.
        let first = upper(&context.get(request.required("DATASET")?)?.text());
        names.retain(|name| {
            compare(context.machine.charset(), name.as_bytes(), first.as_bytes()).is_ge()
        });
        list.names = Some(names.into());
    }
    let Some(name) = list.names.as_mut().and_then(VecDeque::pop_front) else { return Ok(8) };
    if request.wants_statistics()? {
        context.set_all(&describe(context, &name, true)?)?;
    }
    context.answer(request, &[("DATASET", name)]).map(|()| 0)
}

fn set_totals(context: &mut Context, names: &[String]) -> ServiceResult<()> {
    let mut tracks = 0_usize;
    for name in names {
        let size = describe(context, name, true)?.into_iter().find(|it| it.0 == "ZDLSIZE");
        tracks = tracks.saturating_add(size.and_then(|it| it.1.parse().ok()).unwrap_or(0));
    }
    let [tracks, count] = [tracks, names.len()].map(|it| it.to_string());
    context.set_all(&[("ZDLSIZET", &tracks), ("ZDLSIZTX", &tracks), ("ZDLDST", &count)])
}

fn save_names(context: &mut Context, request: &Request, names: &[String]) -> ServiceResult {
    let mut lines = Vec::new();
    for name in names {
        let facts =
            if request.wants_statistics()? { describe(context, name, true)? } else { Vec::new() };
        let shown = facts.iter().take(6).map(|(_, value)| format!(" {value:6}"));
        lines.push(format!("{name:44}{}", String::from_iter(shown)));
    }
    save_list(context, request, "DATASETS", &lines)
}

/// Writes the data set `GROUP.kind`, or without a group to standard output.
pub(super) fn save_list(
    context: &mut Context,
    request: &Request,
    kind: &str,
    lines: &[String],
) -> ServiceResult {
    let Some(group) = request.member("GROUP")? else { return context.print(lines).map(|()| 0) };
    let name = context.tso.name(format!("{group}.{kind}").as_bytes())?.data_set;
    let catalogue = context.tso.files().catalogue.clone();
    let data_set = catalogue.find(&name).or_else(|_| {
        let new = catalogue.place_for(&name)?;
        new.create(&Attributes::default(), false).map(|()| new)
    })?;
    let lines: Vec<_> = lines.iter().map(|line| line.trim_end()).collect();
    context.write(&Data::of(data_set, None).place(None)?, &lines).map(|_| 0)
}
