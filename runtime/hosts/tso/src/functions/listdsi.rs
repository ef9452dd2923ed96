//! LISTDSI. Space is worked out from a file's size, as if it were on a 3390 disk.

use std::path::Path;

use rexx_builtins::Call;
use rexx_builtins::calendar::Date;
use rexx_datasets::{Attributes, DataSet, Error, Fault, Origin, name};
use rexx_host_common::site::Moment;
use rexx_host_common::{Outcome, Stop, refuse, upper, whole};
use rexx_machine::{Flow, Machine};
use rexx_value::Value;

use crate::Tso;
use crate::commands::listings::{created, organisation, volumes};
use crate::messages::{tell_absent, wording};
use crate::operands::{self, Keywords};

const KEYWORDS: &str = "FILE VOLUME PREALLOC DIRECTORY NODIRECTORY MULTIVOL NOMULTIVOL RACF NORACF
    RECALL NORECALL SMSINFO NOSMSINFO";

const TRACK: usize = 56_664;
const TRACKS_IN_CYLINDER: usize = 15;
const PAGE: usize = 4096;
const MEMBERS_IN_BLOCK: usize = 6;

const BAD_ARGUMENT: i32 = 1;
const NOT_ALLOCATED: i32 = 2;
const WRONG_TYPE: i32 = 3;
const NOT_CATALOGUED: i32 = 5;
const NO_AUTHORITY: i32 = 11;
const CANNOT_OPEN: i32 = 13;
const NOT_ON_VOLUME: i32 = 24;
const BAD_DD_NAME: i32 = 28;
const NO_NAME: i32 = 29;

type Facts = Vec<(&'static str, String)>;

pub fn listdsi(tso: &Tso, machine: &mut Machine, call: &Call) -> Flow<Value> {
    machine.flush_streams()?;
    let mut facts = Facts::new();
    let (reason, message) = match describe(tso, &call.text(0), &mut facts) {
        Ok(()) => (0, String::new()),
        Err(Stop::Refused(reason, message)) => (reason, message),
        Err(Stop::Absent(reason, message)) => {
            tell_absent(machine, &message)?;
            (reason, message)
        }
        Err(Stop::Unwind(unwind)) => return Err(unwind),
    };
    if reason == BAD_ARGUMENT {
        tso.function_message(machine, &message)?;
    }
    let (code, first, second) = match reason {
        0 => (0, "", String::new()),
        _ => (
            if facts.is_empty() { 16 } else { 4 },
            "IKJ58400I LISTDSI FAILED. SEE REASON CODE IN SYSREASON.",
            format!("IKJ584{reason:02}I {message}"),
        ),
    };
    facts.push(("SYSREASON", format!("{reason:04}")));
    facts.extend([("SYSMSGLVL1", first.to_owned()), ("SYSMSGLVL2", second)]);
    for (name, value) in facts {
        machine.set_variable(
            name.as_bytes(),
            Value::new(&machine.charset().from_text(value.as_bytes())),
        )?;
    }
    Ok(i64::from(code).into())
}

impl Tso {
    /// What LISTDSI would say of a data set, by the names of its variables.
    pub fn describe(&self, name: &str) -> Outcome<Facts> {
        let mut facts = Facts::new();
        describe(self, format!("'{name}' DIRECTORY SMSINFO").as_bytes(), &mut facts).map(|()| facts)
    }
}

fn reason(error: Error) -> Stop {
    match error.fault() {
        Fault::InvalidName => Stop::new(BAD_ARGUMENT, wording(&error)),
        Fault::InvalidDd => Stop::new(BAD_DD_NAME, error),
        Fault::NotAllocated => Stop::new(NOT_ALLOCATED, error),
        Fault::NotFound | Fault::NoGroup => Stop::new(NOT_CATALOGUED, error),
        _ => Stop::new(CANNOT_OPEN, error),
    }
}

fn describe(tso: &Tso, text: &[u8], facts: &mut Facts) -> Outcome<()> {
    let [first, rest @ ..] = &operands::split(text)[..] else {
        return refuse(NO_NAME, "a data set or a file must be named");
    };
    let keywords = Keywords::parse(rest, KEYWORDS).map_err(|stop| match stop {
        Stop::Refused(_, message) => Stop::Refused(BAD_ARGUMENT, message),
        other => other,
    })?;
    let (data_set, attributes) = if keywords.has("FILE") {
        let files = tso.files();
        let allocation = name::dd(first.text).and_then(|dd| files.get(&dd)).map_err(reason)?;
        let Some(data_set) = allocation.data_sets().next() else {
            return refuse(WRONG_TYPE, format_args!("{} is not a data set", allocation.dd));
        };
        (data_set.clone(), allocation.attributes_of(data_set).map_err(reason)?)
    } else {
        let name = tso.name(first.text).map_err(reason)?;
        let data_set = tso.files().catalogue.find(&name.data_set).map_err(|error| {
            if keywords.has("VOLUME") { Stop::new(NOT_ON_VOLUME, error) } else { reason(error) }
        })?;
        let attributes = data_set.attributes().map_err(reason)?;
        (data_set, attributes)
    };
    let serials = keywords.get("VOLUME").map_or_else(|| volumes(&attributes), |it| vec![upper(it)]);
    let size = match data_set.size() {
        Err(error) if error.is_denied() => 0,
        // The file of an output DD is not made until it is written.
        Err(_)
            if data_set.origin == Origin::Path
                && data_set.path.parent().is_some_and(Path::is_dir)
                && data_set.path.symlink_metadata().is_err() =>
        {
            0
        }
        size => size.map_err(reason)? as usize,
    };
    let is_extended =
        data_set.is_library() && attributes.get("DSNTYPE").is_some_and(|it| it.starts_with("LIB"));
    facts.extend(identity(&data_set, &attributes, &serials));
    facts.extend(kinds(&data_set, &attributes, is_extended, keywords.has("SMSINFO")));
    facts.extend(space(&attributes, size, is_extended));

    let mut directory = [const { String::new() }; 3];
    let wanted = keywords.last_of(&["DIRECTORY", "NODIRECTORY"]) == Some("DIRECTORY");
    if wanted && data_set.is_library() {
        let members = data_set.members().map_err(|error| Stop::new(NO_AUTHORITY, error))?.len();
        let used = members / MEMBERS_IN_BLOCK + 1;
        directory = [used.max(attributes.number("DIR").unwrap_or(0)), used, members]
            .map(|it| it.to_string());
        if is_extended {
            directory[..2].clone_from_slice(&["NO_LIM".to_owned(), "N/A".to_owned()]);
        }
    }
    facts.extend(["SYSADIRBLK", "SYSUDIRBLK", "SYSMEMBERS"].into_iter().zip(directory));
    let classes =
        [("SYSDATACLASS", "DATACLAS"), ("SYSSTORCLASS", "STORCLAS"), ("SYSMGMTCLASS", "MGMTCLAS")];
    for (variable, key) in classes {
        let class = attributes.get(key).filter(|_| keywords.has("SMSINFO"));
        facts.push((variable, class.unwrap_or_default().to_owned()));
    }
    Ok(())
}

fn kinds(data_set: &DataSet, attributes: &Attributes, is_extended: bool, in_detail: bool) -> Facts {
    let (kind, sequential_kind) = match (data_set.is_library(), attributes.get("DSNTYPE")) {
        (true, _) if !is_extended => ("PDS", ""),
        (true, _) if !in_detail => ("PDSE", ""),
        (true, _) if data_set.members().is_ok_and(|it| it.is_empty()) => ("LIBRARY", ""),
        (true, _) if attributes.recfm() == "U" => ("PROGRAM_LIBRARY", ""),
        (true, _) => ("DATA_LIBRARY", ""),
        (false, Some("LARGE")) => ("SEQ", "LARGE"),
        (false, Some(kind)) if kind.starts_with("EXT") => ("SEQ", "EXTENDED"),
        (false, _) => ("SEQ", "BASIC"),
    };
    let usual = organisation(data_set);
    let organisation = attributes.get("DSORG").filter(|it| it.starts_with(usual)).unwrap_or(usual);
    let facts =
        [("SYSDSORG", organisation), ("SYSDSSMS", kind), ("SYSSEQDSNTYPE", sequential_kind)];
    facts.map(|(name, value)| (name, value.to_owned())).into()
}

/// As `yyyy/ddd`. EXPDT is in that form or is `yyddd` in the 1900s, and RETPD counts days.
fn expiry(attributes: &Attributes, created: Moment) -> Option<String> {
    match attributes.get("EXPDT") {
        Some(date) => {
            let number: u32 = date.replace('/', "").parse().ok()?;
            let (year, day) = (number / 1000, number % 1000);
            (number > 0)
                .then(|| format!("{}/{day:03}", if year < 100 { 1900 + year } else { year }))
        }
        None => {
            let days: u32 = attributes.get("RETPD")?.parse().ok()?;
            let date = Date::from_base(created.date.base() + i64::from(days))?;
            Some(Moment { date, ..created }.julian("/"))
        }
    }
}

fn identity(data_set: &DataSet, attributes: &Attributes, serials: &[String]) -> Facts {
    let used = data_set.path.metadata().and_then(|it| it.accessed());
    let (created, used) = (created(data_set), used.map_or_else(|_| Moment::now(), Moment::of));
    // A group of devices, such as SYSDA, is no device type.
    let device =
        attributes.get("UNIT").filter(|it| it.len() == 4 && whole(it.as_bytes()).is_some());
    let constants = [
        ("SYSRECFM", attributes.recfm()),
        ("SYSEATTR", attributes.get("EATTR").unwrap_or_default()),
        ("SYSUNIT", device.unwrap_or("3390")),
        ("SYSKEYLEN", attributes.get("KEYLEN").unwrap_or("0")),
        ("SYSEXTENTS", "1"),
        ("SYSPASSWORD", "NONE"),
        ("SYSRACFA", "NONE"),
        ("SYSUPDATED", "YES"),
        ("SYSEADSCB", "NO"),
        ("SYSCREATESTEP", ""),
        ("SYSCREATEJOB", ""),
    ];
    let mut facts = vec![
        ("SYSDSNAME", data_set.name.clone()),
        ("SYSVOLUMES", Vec::from_iter(serials.iter().map(|it| format!("{it:6}"))).join(" ")),
        ("SYSVOLUME", serials[0].clone()),
        ("SYSNUMVOLS", serials.len().to_string()),
        ("SYSEXDATE", expiry(attributes, created).unwrap_or_else(|| "0".to_owned())),
        ("SYSLRECL", attributes.lrecl().to_string()),
        ("SYSBLKSIZE", attributes.blksize().to_string()),
        ("SYSCREATE", created.julian("/")),
        ("SYSCREATETIME", created.time(":")),
        ("SYSREFDATE", used.julian("/")),
    ];
    facts.extend(constants.map(|(name, value)| (name, value.to_owned())));
    facts
}

fn space(attributes: &Attributes, size: usize, is_extended: bool) -> Facts {
    let (units, unit) = match attributes.get("UNITS") {
        Some("CYLINDERS") => ("CYLINDER", TRACK * TRACKS_IN_CYLINDER),
        Some("BLOCK" | "AVBLOCK") => ("BLOCK", attributes.blksize()),
        _ => ("TRACK", TRACK),
    };
    let asked = operands::items(attributes.get("SPACE").unwrap_or_default().as_bytes());
    let asked = |index: usize| asked.get(index).copied().and_then(whole);
    let used = size.div_ceil(unit);
    let primary = asked(0).unwrap_or(used.max(1));
    let allocated = primary.max(used);
    let (pages, used_pages) = (allocated.saturating_mul(unit).div_ceil(PAGE), size.div_ceil(PAGE));
    let always = |number: usize| number.to_string();
    let in_tracks = |number| if is_extended { "N/A".to_owned() } else { always(number) };
    let in_pages = |number| if is_extended { always(number) } else { String::new() };
    vec![
        ("SYSUNITS", units.to_owned()),
        ("SYSALLOC", always(allocated)),
        ("SYSPRIMARY", always(primary)),
        ("SYSSECONDS", always(asked(1).unwrap_or(0))),
        ("SYSTRKSCYL", always(TRACKS_IN_CYLINDER)),
        ("SYSUSED", in_tracks(used)),
        ("SYSUSEDEXTENTS", in_tracks(used.min(1))),
        ("SYSBLKSTRK", in_tracks(TRACK / attributes.blksize())),
        ("SYSALLOCPAGES", in_pages(pages)),
        ("SYSUSEDPAGES", in_pages(used_pages)),
        ("SYSUSEDPERCENT", in_pages(used_pages * 100 / pages.max(1))),
    ]
}
