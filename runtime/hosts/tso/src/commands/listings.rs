//! LISTALC, LISTCAT and LISTDS. Execs parse these listings, so their columns are TSO/E's.

use rexx_datasets::{Attributes, DataSet, Error, Fault, Mode, Name, Open, Origin, Part, name};
use rexx_host_common::site::{self, Moment};
use rexx_host_common::{Outcome, upper};
use rexx_machine::Machine;
use rexx_utilities::idcams::listing::{self, CATALOGUE, Catalogued, NOT_LISTED};

use crate::Tso;
use crate::messages::{failed, list};
use crate::operands::{self, Keywords, Syntax};

pub const LISTALC: Syntax = Syntax::of("STATUS SYSNAMES HISTORY MEMBERS");
pub const LISTCAT: Syntax = Syntax::of(listing::KEYWORDS);
pub const LISTDS: Syntax = Syntax {
    positional: 1,
    keywords: "MEMBERS STATUS HISTORY LEVEL LABEL CATALOG",
    absent: &["LABEL"],
};

pub fn organisation(data_set: &DataSet) -> &'static str {
    if data_set.is_library() { "PO" } else { "PS" }
}

pub fn volume(attributes: &Attributes) -> String {
    volumes(attributes).swap_remove(0)
}

/// At least one.
pub fn volumes(attributes: &Attributes) -> Vec<String> {
    let given = operands::items(attributes.get("VOLUME").unwrap_or_default().as_bytes());
    if given.is_empty() { vec![site::volume()] } else { given.into_iter().map(upper).collect() }
}

pub fn created(data_set: &DataSet) -> Moment {
    let time = data_set.path.metadata().and_then(|it| it.created().or_else(|_| it.modified()));
    time.map_or_else(|_| Moment::now(), Moment::of)
}

fn list_all(machine: &mut Machine, lines: &[String]) -> Outcome<()> {
    Ok(lines.iter().try_for_each(|line| list(machine, line))?)
}

pub fn listalc(tso: &Tso, machine: &mut Machine, text: &[u8]) -> Outcome {
    let keywords = LISTALC.parse(&operands::split(text))?;
    let (status, history) = (keywords.has("STATUS"), keywords.has("HISTORY"));
    let mut lines = Vec::new();
    match (history, status) {
        (true, true) => {
            lines.push("--DSORG--CREATED---EXPIRES---SECURITY---DDNAME---DISP--".to_owned())
        }
        (true, false) => lines.push("--DSORG--CREATED---EXPIRES---SECURITY".to_owned()),
        (false, true) => lines.push("--DDNAME---DISP--".to_owned()),
        (false, false) => {}
    }
    for allocation in tso.files().all() {
        for (index, part) in allocation.parts.iter().enumerate() {
            let dd = if index == 0 { &allocation.dd[..] } else { "" };
            let Part::Data(data_set, member) = part else {
                let name = if matches!(part, Part::Dummy) { "NULLFILE" } else { "TERMFILE" };
                lines.push(format!("{name}  {}", if status { dd } else { "" }));
                continue;
            };
            lines
                .push(Name { data_set: data_set.name.clone(), member: member.clone() }.to_string());
            let mut details = String::new();
            if history {
                let (kind, date) = (organisation(data_set), created(data_set).julian("."));
                details = format!("  {kind:7}{date}  00.000    {:9}", "NONE");
            }
            if status {
                let goes = allocation.delete_when_freed || data_set.origin == Origin::Temporary;
                details += &format!("  {dd:8} {}", if goes { "DELETE" } else { "KEEP" });
            }
            lines.extend(Some(details).filter(|it| !it.is_empty()));
            if keywords.has("MEMBERS") && data_set.is_library() {
                lines.extend(member_lines(data_set).map_err(failed)?);
            }
        }
    }
    list_all(machine, &lines).map(|()| 0)
}

fn member_lines(library: &DataSet) -> Result<Vec<String>, Error> {
    let members = library.members()?.into_iter().map(|member| format!("  {}", member.name));
    Ok(["--MEMBERS--".to_owned()].into_iter().chain(members).collect())
}

/// The data sets whose first parts fit those of `pattern`. A level has further parts.
fn fitting(tso: &Tso, pattern: &str, is_level: bool) -> Outcome<Vec<DataSet>> {
    let all = listing::fitting(&tso.files().catalogue, pattern, is_level).map_err(failed)?;
    Ok(all
        .into_iter()
        .filter_map(|it| if let Catalogued::Data(data_set) = it { Some(data_set) } else { None })
        .collect())
}

/// As [`Tso::name`], for a name that may have wild cards.
fn full_pattern(tso: &Tso, text: &[u8]) -> String {
    listing::full_pattern(text, &tso.profile().prefix)
}

pub fn listcat(tso: &Tso, machine: &mut Machine, text: &[u8]) -> Outcome {
    let keywords = LISTCAT.parse(&operands::split(text))?;
    let (catalogue, has) = (tso.files().catalogue.clone(), |keyword: &str| keywords.has(keyword));
    let patterns: Vec<_> = match (keywords.get("ENTRIES"), keywords.get("LEVEL")) {
        (Some(names), _) => {
            operands::items(names).iter().map(|it| (full_pattern(tso, it), false)).collect()
        }
        (_, Some(level)) => vec![(upper(&operands::unquoted(level)), true)],
        _ => vec![(tso.profile().prefix.clone(), true)],
    };
    let (mut rc, mut report) = (0, vec!["1IDCAMS  SYSTEM SERVICES".to_owned()]);
    for (pattern, is_level) in patterns {
        let found = listing::chosen(&catalogue, (&pattern, is_level), has).map_err(failed)?;
        if found.is_empty() {
            tso.message(machine, &listing::not_listed(&pattern).join("\n"))?;
            rc = NOT_LISTED;
        } else if keywords.iter().next().is_none() {
            list(machine, &format!("IN CATALOG:{CATALOGUE}"))?;
            found.iter().try_for_each(|entry| list(machine, entry.name()))?;
        } else {
            for entry in found {
                let lines = entry.describe(&catalogue, &site::volume(), has).map_err(failed)?;
                if keywords.has("OUTFILE") {
                    // Each line starts with a printer's control character.
                    let controls = std::iter::once('0').chain(std::iter::repeat(' '));
                    report.extend(controls.zip(lines).map(|(it, line)| format!("{it}{line}")));
                } else {
                    list_all(machine, &lines)?;
                }
            }
        }
    }
    keywords.get("OUTFILE").map_or(Ok(()), |dd| write_report(tso, machine, dd, &report))?;
    Ok(rc)
}

fn write_report(tso: &Tso, machine: &mut Machine, dd: &[u8], lines: &[String]) -> Outcome<()> {
    let (dd, mut files) = (name::dd(dd).map_err(failed)?, tso.files());
    let unusable = |why| failed(Error::unusable(&dd, why));
    let file = files.get_mut(&dd).map_err(|_| unusable("is not allocated"))?;
    if file.is_open() {
        return Err(unusable("is open"));
    }
    let mut is_terminal = false;
    let written = match file.open(Mode::Output, machine.charset()).map_err(failed)? {
        Open::Output(writer) => {
            lines.iter().try_for_each(|it| writer.write(it.as_bytes()).map(drop))
        }
        other => {
            is_terminal = matches!(other, Open::Terminal(_));
            Ok(())
        }
    };
    written.and(file.close()).map_err(failed)?;
    drop(files);
    if is_terminal { list_all(machine, lines) } else { Ok(()) }
}

pub fn listds(tso: &Tso, machine: &mut Machine, text: &[u8]) -> Outcome {
    const NOT_LISTED: i32 = 8;
    let text = tso.with_name(machine, text)?;
    let operands = operands::split(&text);
    let keywords = LISTDS.parse(&operands)?;
    let mut names = Vec::new();
    for text in operands[0].each() {
        let is_level = keywords.has("LEVEL");
        let mut found = Vec::new();
        if is_level || text.contains(&b'*') {
            found = fitting(tso, &full_pattern(tso, text), is_level)?;
        }
        if found.is_empty() {
            names.push(tso.name(text).map_err(failed)?);
        }
        names.extend(found.into_iter().map(|it| Name { data_set: it.name, member: None }));
    }
    let mut rc = 0;
    for name in names {
        list(machine, &name.data_set)?;
        match description(tso, &name, &keywords) {
            Ok(lines) => list_all(machine, &lines)?,
            Err(error) => {
                let message = match error.fault() {
                    Fault::NotFound => format!("IKJ58503I DATA SET '{name}' NOT IN CATALOG"),
                    _ => error.to_string(),
                };
                tso.message(machine, &message)?;
                rc = NOT_LISTED;
            }
        }
    }
    Ok(rc)
}

fn description(tso: &Tso, name: &Name, keywords: &Keywords) -> Result<Vec<String>, Error> {
    let files = tso.files();
    let data_set = files.catalogue.find(&name.data_set)?;
    let attributes = data_set.attributes()?;
    let (recfm, lrecl, blksize) = (attributes.recfm(), attributes.lrecl(), attributes.blksize());
    let mut heading = "--RECFM-LRECL-BLKSIZE-DSORG".to_owned();
    let mut values = format!("  {recfm:6}{lrecl:<6}{blksize:<8}{:5}", organisation(&data_set));
    if keywords.has("HISTORY") {
        heading += "-CREATED---EXPIRES---SECURITY";
        values += &format!(" {}  00.000    NONE    ", created(&data_set).julian("."));
    }
    if keywords.has("STATUS") {
        let holder =
            files.all().iter().find(|it| it.data_sets().any(|it| it.path == data_set.path));
        heading += "--DDNAME---DISP";
        values += &format!("  {:8} KEEP", holder.map_or("", |it| &it.dd));
    }
    let mut lines =
        vec![heading, values, "--VOLUMES--".to_owned(), format!("  {}", volume(&attributes))];
    match &name.member {
        Some(member) => {
            data_set.member(member)?;
            lines.extend(["--MEMBER--".to_owned(), format!("  {member}")]);
        }
        None if keywords.has("MEMBERS") && data_set.is_library() => {
            lines.extend(member_lines(&data_set)?)
        }
        None => {}
    }
    Ok(lines)
}
