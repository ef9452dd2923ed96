//! ALLOCATE, ATTRIB and FREE.

use std::fs::OpenOptions;
use std::os::unix::fs::OpenOptionsExt;
use std::path::{Path, PathBuf};

use rexx_datasets::{AllocationRequest, Attributes, Backing, Error, Fault, Part, Status, name};
use rexx_host_common::{Outcome, refuse, upper};
use rexx_machine::Machine;

use crate::Tso;
use crate::messages::{FAILED, failed, wording};
use crate::operands::{self, Keywords, Syntax, invalid_value};

pub const ALLOCATE: Syntax = Syntax { positional: 0, keywords: KEYWORDS, absent: ABSENT };
pub const FREE: Syntax = Syntax { positional: 0, keywords: FREE_KEYWORDS, absent: &["UNCATALOG"] };

/// MSG to SHORTRC are those of BPXWDYN.
const KEYWORDS: &str = "FILE DATASET DSNAME=DATASET DDNAME=FILE SHR OLD MOD NEW REUSE RECFM LRECL
    BLKSIZE BLOCK SPACE TRACKS CYLINDERS AVBLOCK AVGREC UNIT VOLUME DIR DSORG DSNTYPE DELETE KEEP
    CATALOG UNCATALOG RELEASE ROUND DUMMY LIKE REFDD USING SYSOUT WRITER DEST HOLD NOHOLD COPIES
    FORMS OUTDES SPIN FCB BUFNO BUFL NCP OPTCD EROPT PATH PATHOPTS PATHMODE PATHDISP FILEDATA
    MAXGENS MAXVOL UCOUNT DATACLAS STORCLAS MGMTCLAS RETPD EXPDT EATTR INPUT OUTPUT RECORG KEYLEN
    KEYOFF TRKS=TRACKS TRK=TRACKS CYLS=CYLINDERS BLOCKS=BLOCK RLSE=RELEASE
    MSG RTDDN RTDSN RTVOL SHORTRC ACCODE LABEL POSITION PROTECT RLS SECMODEL SUBSYS GDGNT";

/// The operands that describe a data set, and are kept with it.
const REMEMBERED: [&str; 23] = [
    "RECFM", "LRECL", "BLKSIZE", "DSORG", "DSNTYPE", "DIR", "FILEDATA", "SPACE", "AVGREC", "UNIT",
    "VOLUME", "RELEASE", "ROUND", "BUFNO", "MAXGENS", "MAXVOL", "DATACLAS", "STORCLAS", "MGMTCLAS",
    "RETPD", "EXPDT", "EATTR", "KEYLEN",
];
const SPACE_UNITS: [&str; 4] = ["TRACKS", "CYLINDERS", "BLOCK", "AVBLOCK"];
const ABSENT: &[&str] = &[
    "UNCATALOG",
    "RECORG",
    "KEYOFF",
    "RLS",
    "ACCODE",
    "LABEL",
    "POSITION",
    "PROTECT",
    "SECMODEL",
    "SUBSYS",
    "DSORG(DA)",
    "DSORG(DAU)",
    "DSORG(IS)",
    "DSORG(VS)",
    "DSNTYPE(HFS)",
    "DSNTYPE(PIPE)",
];

const FREE_KEYWORDS: &str =
    "FILE DATASET DSNAME=DATASET DDNAME=FILE ATTRLIST=FILE ALL PATH PATHDISP
    DELETE KEEP CATALOG UNCATALOG SYSOUT HOLD NOHOLD DEST SPIN OUTDES MSG SHORTRC";

pub fn allocate(tso: &Tso, machine: &mut Machine, text: &[u8]) -> Outcome {
    let text = match text {
        [] => [b"DATASET(", &tso.with_name(machine, text)?[..], b")"].concat(),
        _ => text.to_vec(),
    };
    let keywords = ALLOCATE.parse(&operands::split(&text))?;
    let prefix = tso.profile().prefix.clone();
    let request = request(tso, machine, keywords, &prefix)?.map_err(failed)?;
    tso.files().allocate(request).map_err(failed)?;
    tso.run_submitted(machine)
}

/// A list of attributes is a DD with no data, as on the mainframe.
pub fn attrib(tso: &Tso, machine: &mut Machine, text: &[u8]) -> Outcome {
    let (name, rest) = rexx_host_common::first_word(text);
    allocate(tso, machine, &[b"DUMMY FILE(", name, b") ", rest].concat())
}

/// The outer error is one of syntax, and the inner one is about the data.
pub fn request(
    tso: &Tso,
    machine: &Machine,
    keywords: Keywords,
    prefix: &str,
) -> Outcome<Result<AllocationRequest, Error>> {
    let mut attributes = Attributes::default();
    for (key, value) in keywords.iter().filter(|(key, _)| REMEMBERED.contains(key)) {
        if !attributes.set(key, &upper(value)) {
            return Err(invalid_value(key, value));
        }
    }
    if let Some(units) = keywords.last_of(&SPACE_UNITS) {
        let _ = attributes.set("UNITS", units);
    }
    Ok(describe(tso, machine, &keywords, prefix, attributes))
}

fn describe(
    tso: &Tso,
    machine: &Machine,
    keywords: &Keywords,
    prefix: &str,
    mut attributes: Attributes,
) -> Result<AllocationRequest, Error> {
    let parse = |text| tso.files().catalogue.resolve(text, prefix);
    // With GDGNT, a relative number counts from the generations that there are now.
    if let Some((base, _)) =
        keywords.get("DATASET").and_then(name::split_relative).filter(|_| keywords.has("GDGNT"))
    {
        let base = parse(base)?.data_set;
        tso.files().catalogue.generation_table.borrow_mut().remove(&base);
    }
    let asks_for_space =
        ["SPACE", "DIR", "LIKE"].iter().chain(&SPACE_UNITS).any(|it| keywords.has(it));
    let stated = keywords.last_of(&["NEW", "OLD", "MOD", "SHR"]);
    let mut request = AllocationRequest {
        dd: keywords.get("FILE").map(name::dd).transpose()?,
        status: match stated {
            Some("NEW") => Status::New,
            Some("MOD") => Status::Mod,
            Some("SHR") => Status::Shared,
            None if keywords.has("PATH") => Status::Shared,
            None if asks_for_space || !keywords.has("DATASET") => Status::New,
            _ => Status::Old,
        },
        reuse: keywords.has("REUSE"),
        read_only: keywords.has("INPUT"),
        delete_when_freed: deletes(keywords) == Some(true),
        ..AllocationRequest::default()
    };
    if let Some(model) = keywords.get("LIKE") {
        let model = parse(model)?.data_set;
        let model = tso.files().catalogue.find(&model)?;
        let mut base = model.attributes()?;
        if model.is_library() && attributes.get("DIR") != Some("0") {
            let _ = base.set("DSORG", "PO");
        }
        attributes = attributes.over(base);
    }
    if let Some(dd) = keywords.get("USING").or(keywords.get("REFDD")) {
        let files = tso.files();
        let model = files
            .get(&name::dd(dd)?)
            .map_err(|it| Error::unusable(it.subject(), "is not allocated"))?;
        let base = model.data_sets().next().map(|it| model.attributes_of(it)).transpose()?;
        attributes = attributes.over(base.unwrap_or_else(|| model.attributes.clone()));
    }
    request.attributes = attributes;
    request.sources = match (keywords.get("PATH"), keywords.get("DATASET")) {
        _ if keywords.has("DUMMY") => vec![Backing::Dummy],
        _ if keywords.get("WRITER").is_some_and(|it| upper(it) == "INTRDR") => {
            vec![Backing::InternalReader]
        }
        (Some(path), _) => {
            let path = path_in(machine, path);
            prepare_path(&path, keywords, stated, &mut request)?;
            vec![Backing::Path(path)]
        }
        (_, Some(names)) => {
            let source = |text| match &upper(text)[..] {
                "*" => Ok(Backing::Terminal),
                "NULLFILE" | "'NULLFILE'" => Ok(Backing::Dummy),
                name if name.starts_with('&') => Ok(Backing::Temporary),
                _ => parse(text).map(Backing::Named),
            };
            operands::items(names).into_iter().map(source).collect::<Result<_, _>>()?
        }
        _ if keywords.has("SYSOUT") => vec![Backing::Terminal],
        _ => vec![Backing::Temporary],
    };
    Ok(request)
}

fn path_in(machine: &Machine, operand: &[u8]) -> PathBuf {
    rexx_system::path(&machine.charset().to_text(&operands::unquoted(operand))).to_owned()
}

fn deletes(keywords: &Keywords) -> Option<bool> {
    let for_path = keywords.get("PATHDISP").map(|list| upper(list).starts_with("DEL"));
    for_path.or(keywords.last_of(&["DELETE", "KEEP", "CATALOG"]).map(|it| it == "DELETE"))
}

/// Does what PATHOPTS and PATHMODE ask.
fn prepare_path(
    path: &Path,
    keywords: &Keywords,
    stated: Option<&str>,
    request: &mut AllocationRequest,
) -> Result<(), Error> {
    let options = upper(keywords.get("PATHOPTS").unwrap_or_default());
    request.read_only |= options.contains("ORDONLY");
    if options.contains("OAPPEND") {
        request.status = Status::Mod;
    }
    let must_be_new = stated == Some("NEW") || options.contains("OEXCL");
    if path.exists() {
        return if must_be_new { Err(Fault::Exists.of(path.display())) } else { Ok(()) };
    }
    if must_be_new || options.contains("OCREAT") {
        let mode = keywords.get("PATHMODE").map_or(0o666, permissions);
        let made = OpenOptions::new().write(true).create_new(true).mode(mode).open(path);
        return made.map(drop).map_err(|error| Fault::System(error).of(path.display()));
    }
    let must_exist = request.read_only || matches!(stated, Some("OLD" | "SHR"));
    if must_exist { Err(Fault::NotFound.of(path.display())) } else { Ok(()) }
}

/// The bits for words such as SIRUSR and SIRWXG.
pub fn permissions(list: &[u8]) -> u32 {
    let bits = |word: &[u8]| {
        let word = upper(word);
        let word = word.strip_prefix("SI")?;
        let (rights, whose) = word.split_at(word.find(['U', 'G', 'O'])?);
        let rights = ["X", "W", "", "R", "", "", "RWX"].iter().position(|it| *it == rights)? + 1;
        Some((rights as u32) << (3 * "OGU".find(&whose[..1])?))
    };
    operands::items(list).into_iter().filter_map(bits).fold(0, |all, bits| all | bits)
}

pub fn free(tso: &Tso, machine: &mut Machine, text: &[u8]) -> Outcome {
    let keywords = FREE.parse(&operands::split(text))?;
    let prefix = tso.profile().prefix.clone();
    let errors = release(tso, machine, keywords, &prefix)?;
    tso.run_submitted(machine)?;
    let lines: Vec<_> = errors.iter().map(wording).collect();
    if lines.is_empty() { Ok(0) } else { refuse(FAILED, lines.join("\n")) }
}

/// Frees all that it can, and gives the errors for the rest.
pub fn release(
    tso: &Tso,
    machine: &Machine,
    keywords: Keywords,
    prefix: &str,
) -> Outcome<Vec<Error>> {
    let listed = |key| operands::items(keywords.get(key).unwrap_or_default());
    let mut files = tso.files();
    let catalogue = files.catalogue.clone();
    let holding = |subject: &[u8], is_it: &dyn Fn(&Part) -> bool| {
        let holders = files.all().iter().filter(|it| it.parts.iter().any(is_it));
        let dds: Vec<_> = holders.map(|it| Ok(it.dd.clone())).collect();
        if dds.is_empty() { vec![Err(Fault::NotAllocated.of(upper(subject)))] } else { dds }
    };
    let mut dds: Vec<_> = listed("FILE").into_iter().map(name::dd).collect();
    // With a DD as well, the data set only says which is meant.
    for text in listed("DATASET").into_iter().filter(|_| !keywords.has("FILE")) {
        let name = catalogue.resolve(text, prefix).map_err(failed)?;
        dds.extend(holding(text, &|part| {
            matches!(part, Part::Data(it, member)
                if it.name == name.data_set && (name.member.is_none() || name.member == *member))
        }));
    }
    for text in listed("PATH") {
        let path = rexx_datasets::paths::from_here(path_in(machine, text));
        dds.extend(holding(text, &|part| matches!(part, Part::Data(it, _) if it.path == path)));
    }
    if keywords.has("ALL") {
        let goes = |it: &&rexx_datasets::Allocation| it.is_dynamic && !it.is_open();
        dds = files.all().iter().filter(goes).map(|it| Ok(it.dd.clone())).collect();
    } else if dds.is_empty() {
        return refuse(FAILED, "IKJ56701I MISSING DATA SET NAME OR FILE NAME");
    }
    let mut free = |dd: String| {
        let allocation = files.get_mut(&dd)?;
        if let Some(deletes) = deletes(&keywords).filter(|_| !allocation.is_open()) {
            allocation.delete_when_freed = deletes;
        }
        files.free(&dd)
    };
    Ok(dds.into_iter().filter_map(|dd| dd.and_then(&mut free).err()).collect())
}
