//! The parameters of DD: how an override merges with them, and what they mean.

use rexx_datasets::{Attributes, Name, Status, name};

use super::parameters::{Parameter, check_keywords, find, is_among};
use super::steps::{DraftDd, Earlier};
use super::{Deck, Location, Result};
use crate::job::{Data, Dd, Definition, Disposition, Model, Step};

/// A statement has one of these, or else is a temporary data set. The first three are positional.
const KINDS: &str = "* DATA DUMMY DSN SYSOUT PATH DDNAME";
/// Those that shape records, and may be subparameters of DCB too.
const RECORDS: &str = "RECFM LRECL BLKSIZE DSORG";
/// Those that are kept with a new data set, for LISTDSI and LIKE.
const REMEMBERED: &str =
    "DSNTYPE FILEDATA AVGREC DATACLAS STORCLAS MGMTCLAS RETPD EXPDT EATTR MAXGENS";
const OTHERS: &str =
    "DISP DCB LIKE REFDD SPACE DLM SYMBOLS SYMLIST GDGORDER PATHOPTS PATHMODE PATHDISP";
/// Those for devices, printers, buffers and security.
const WITHOUT_EFFECT: &str = "UNIT VOL LABEL ACCODE AMP BLKSZLIM BURST CCSID CHARS CHKPT COPIES DEST DSID DSKEYLBL
    FCB FLASH FREE FREEVOL HOLD KEYENCD1 KEYENCD2 KEYLABL1 KEYLABL2 KEYLEN MODIFY OUTLIM OUTPUT PROTECT
    ROACCESS SECMODEL SEGMENT SEP SPIN TERM UCS BFALN BFTEK BUFIN BUFL BUFMAX BUFNO BUFOFF BUFOUT BUFSIZE
    CPRI CYLOFL DEN DIAGNS EROPT FUNC GNCP INTVL IPLTXID LIMCT MODE NCP NTM OPTCD PCI PRTSP RESERVE RKP
    STACK THRESH TRTCH";
/// Those that need VSAM or a subsystem.
const ABSENT: &str = "RECORG KEYOFF RLS LGSTREAM SUBSYS CNTL";

/// A DD statement whose symbols have been substituted.
#[derive(Clone)]
pub struct Draft {
    pub parameters: Vec<Parameter>,
    pub data: Vec<Vec<u8>>,
    pub location: Location,
}

pub fn dummy(location: Location) -> Vec<Parameter> {
    vec![Parameter { key: "DUMMY".to_owned(), value: "DUMMY".to_owned(), location }]
}

/// Gives each parameter one key, and lifts those of DCB out of it, so that they merge one by one.
pub fn normalise(written: Vec<Parameter>) -> Result<Vec<Parameter>> {
    let mut parameters = Vec::new();
    for parameter in written {
        let keyed =
            |key: &str, parameter: Parameter| Parameter { key: key.to_owned(), ..parameter };
        match (&parameter.key[..], &parameter.word()[..]) {
            ("", "") => {}
            ("", "DYNAM") => parameters.push(keyed("DUMMY", parameter)),
            ("", word @ ("*" | "DATA" | "DUMMY")) => {
                parameters.push(keyed(word, parameter.clone()))
            }
            ("", word) => {
                return Err(parameter.location.error(format!("{word} is not a parameter of DD")));
            }
            ("DSNAME", _) => parameters.push(keyed("DSN", parameter)),
            ("VOLUME", _) => parameters.push(keyed("VOL", parameter)),
            ("DCB", word) if !word.is_empty() => {
                let parts = parameter
                    .list()
                    .into_iter()
                    .filter(|it| !it.key.is_empty() || !it.value.is_empty());
                parameters
                    .extend(parts.map(|it| if it.key.is_empty() { keyed("DCB", it) } else { it }));
            }
            _ => parameters.push(parameter),
        }
    }
    let known = [KINDS, RECORDS, REMEMBERED, OTHERS, WITHOUT_EFFECT, ABSENT].join(" ");
    check_keywords(&parameters, &known, "DD")?;
    // DUMMY silences the others, and the name of SYSOUT or of in-stream data is only a label.
    let kinds = Vec::from_iter(
        parameters
            .iter()
            .filter(|it| is_among("* DATA SYSOUT PATH DDNAME", &it.key) && !it.value.is_empty()),
    );
    let name =
        find(&parameters, "DSN").filter(|it| !it.value.is_empty() && !it.value.starts_with('&'));
    match (
        &kinds[..],
        name.or(find(&parameters, "DISP").filter(|_| find(&parameters, "SYSOUT").is_some())),
    ) {
        _ if find(&parameters, "DUMMY").is_some() => Ok(parameters),
        ([one, other, ..], _) => {
            Err(other.location.error(format!("{} and {} cannot go together", one.key, other.key)))
        }
        ([one], Some(other)) if !one.value.is_empty() && !other.value.is_empty() => {
            Err(other.location.error(format!("{} and {} cannot go together", one.key, other.key)))
        }
        _ => Ok(parameters),
    }
}

impl Draft {
    /// A parameter without a value takes the old one away.
    pub fn override_with(&mut self, new: Self) {
        let has =
            |keys| new.parameters.iter().any(|it| is_among(keys, &it.key) && !it.value.is_empty());
        if has(KINDS) {
            self.parameters.retain(|old| !is_among(KINDS, &old.key));
            self.data = new.data;
        }
        let displaced = if has("* DATA SYSOUT PATH") {
            "DISP"
        } else if has("DISP") {
            "SYSOUT"
        } else {
            ""
        };
        let is_displaced =
            |key: &str| key == displaced || new.parameters.iter().any(|it| it.key == key);
        self.parameters.retain(|old| !is_displaced(&old.key));
        self.parameters.extend(new.parameters);
    }

    fn get(&self, key: &str) -> Option<&Parameter> {
        find(&self.parameters, key).filter(|parameter| !parameter.value.is_empty())
    }
}

/// The DDs of the step that follows `before`.
pub fn interpret(
    drafts: &[DraftDd],
    before: &[Step],
    earlier: Earlier,
    deck: &mut Deck,
) -> Vec<Dd> {
    let mut dds: Vec<Dd> = Vec::new();
    for DraftDd { name, parts } in drafts {
        let mut definitions = Vec::new();
        for (index, part) in parts.iter().enumerate() {
            let unnamed = format!("{}.{}.{index}", before.len(), dds.len());
            let definition = deck.accept(define(part, unnamed, (before, &dds), earlier));
            definitions.push(definition.unwrap_or_else(|| plain(Data::Dummy)));
        }
        dds.push(Dd { name: name.clone(), parts: definitions });
    }
    // DDNAME takes over the data of a later DD, which then loses its own name.
    let mut taken = Vec::new();
    for (index, draft) in drafts.iter().enumerate().rev() {
        for (at, part) in draft.parts.iter().enumerate().rev() {
            let wanted = part.get("DDNAME").map(Parameter::word);
            if let Some(other) = (index + 1..dds.len())
                .find(|&it| Some(&dds[it].name) == wanted.as_ref() && !taken.contains(&it))
            {
                let parts = dds[other].parts.clone();
                dds[index].parts.splice(at..=at, parts);
                taken.push(other);
            }
        }
    }
    dds.into_iter()
        .enumerate()
        .filter(|(index, _)| !taken.contains(index))
        .map(|(_, dd)| dd)
        .collect()
}

fn plain(data: Data) -> Definition {
    let (member, normal, abnormal, attributes, model) = Default::default();
    Definition { data, member, status: Status::New, normal, abnormal, attributes, model }
}

/// What `*.ddname`, `*.step.ddname` or `*.step.procstep.ddname` refers to, and how to find it again.
pub fn referred(
    reference: &Parameter,
    before: &[Step],
    own: &[Dd],
    earlier: Earlier,
) -> Result<(Model, Definition)> {
    let word = reference.word();
    let names = Vec::from_iter(word.split('.').skip(1));
    let (&name, steps) =
        names.split_last().ok_or_else(|| reference.invalid("Write *.ddname or *.step.ddname"))?;
    let in_step = |index: usize, dds: &[Dd]| {
        dds.iter()
            .find(|dd| dd.name == name)
            .map(|dd| (Model::Dd(index, name.to_owned()), dd.parts[0].clone()))
    };
    let found = match steps {
        [] => in_step(before.len(), own),
        _ => match earlier.resolve(steps, reference.location)? {
            // The step's procedure was not found, which has been reported.
            steps if steps.is_empty() => Some((Model::Dd(0, String::new()), plain(Data::Dummy))),
            steps => steps
                .rev()
                .find_map(|index| in_step(index, before.get(index).map_or(own, |it| &it.dds))),
        },
    };
    found.ok_or_else(|| reference.location.error(format!("No earlier DD statement is {word}")))
}

fn data_set(parameter: &Parameter) -> Result<(Data, Option<String>)> {
    let word = parameter.word();
    let invalid = || {
        parameter.invalid("A name has up to 44 characters, in qualifiers of up to 8, and perhaps a member or a generation")
    };
    let temporary = word.strip_prefix("&&").or(word.strip_prefix('&'));
    let (text, relative) =
        match name::split_relative(word.as_bytes()).filter(|_| temporary.is_none()) {
            Some((base, relative)) => (base, Some(relative)),
            None => (temporary.unwrap_or(&word).as_bytes(), None),
        };
    let Name { data_set, member } =
        Name::parse(text, "").ok().filter(|_| !word.contains('\'')).ok_or_else(invalid)?;
    let data = match relative {
        Some(_) if member.is_some() => return Err(invalid()),
        Some(relative) => Data::Generation(data_set, relative),
        None if temporary.is_some() && data_set.contains('.') => return Err(invalid()),
        None if temporary.is_some() => Data::Temporary(data_set),
        None if data_set == "NULLFILE" => Data::Dummy,
        None => Data::Named(data_set),
    };
    Ok((data, member))
}

fn define(
    draft: &Draft,
    unnamed: String,
    (before, own): (&[Step], &[Dd]),
    earlier: Earlier,
) -> Result<Definition> {
    let mut definition = plain(Data::Temporary(unnamed));
    let words = |key| draft.get(key).map(Parameter::words).unwrap_or_default();
    if draft.get("DUMMY").or(draft.get("DDNAME")).is_some() {
        definition.data = Data::Dummy;
    } else if draft.get("*").or(draft.get("DATA")).is_some() {
        definition.data = Data::InStream(draft.data.clone());
    } else if draft.get("SYSOUT").is_some() {
        let is_reader = words("SYSOUT").get(1).is_some_and(|it| it == "INTRDR");
        definition.data = if is_reader { Data::InternalReader } else { Data::Sysout };
    } else if let Some(path) = draft.get("PATH") {
        definition.data = Data::Path {
            path: path.unquoted(),
            options: [words("PATHOPTS"), words("PATHMODE")].concat(),
        };
    } else if let Some(reference) = draft.get("DSN").filter(|it| it.value.starts_with("*.")) {
        let (_, earlier) = referred(reference, before, own, earlier)?;
        if matches!(earlier.data, Data::InStream(_) | Data::Sysout | Data::InternalReader) {
            return Err(reference
                .location
                .error("The DD statement that it refers to has no data set"));
        }
        (definition.data, definition.member) = (earlier.data, earlier.member);
    } else if let Some(name) = draft.get("DSN") {
        (definition.data, definition.member) = data_set(name)?;
    } else if draft.parameters.is_empty() {
        return Err(draft.location.error("The DD statement has no parameters"));
    }
    if let (Data::Named(base), [order]) = (&definition.data, &words("GDGORDER")[..]) {
        definition.data =
            if order == "FIFO" { Data::OldestFirst(base.clone()) } else { definition.data };
    }
    if let Some(parameter) = draft.get("DISP").or(draft.get("PATHDISP")) {
        disposition(&mut definition, parameter)?;
    }
    attributes(&mut definition, draft)?;
    if let Some(model) = draft.get("LIKE").or(draft.get("REFDD")).or(draft.get("DCB")) {
        definition.model = Some(match &model.key[..] {
            _ if model.value.starts_with("*.") => {
                let (found, earlier) = referred(model, before, own, earlier)?;
                let copied = if model.key == "DCB" {
                    earlier.attributes.of_records()
                } else {
                    earlier.attributes
                };
                definition.attributes = definition.attributes.over(copied);
                found
            }
            "LIKE" => Model::Like(data_set(model)?.0),
            "DCB" => Model::Dcb(data_set(model)?.0),
            _ => return Err(model.invalid("Write *.ddname or *.step.ddname")),
        });
    }
    Ok(definition)
}

fn disposition(definition: &mut Definition, parameter: &Parameter) -> Result<()> {
    let invalid = || {
        parameter.invalid("Write (NEW, OLD, SHR or MOD, then DELETE, KEEP, PASS, CATLG or UNCATLG, then one of those but PASS)")
    };
    let mut words = parameter.words();
    if parameter.key == "PATHDISP" {
        words.insert(0, String::new());
    }
    let word = |index: usize| words.get(index).map_or("", String::as_str);
    definition.status = match word(0) {
        _ if words.len() > 3 || word(2) == "PASS" => return Err(invalid()),
        "" | "NEW" => Status::New,
        "OLD" => Status::Old,
        "SHR" | "SHARE" => Status::Shared,
        "MOD" => Status::Mod,
        _ => return Err(invalid()),
    };
    let action = |index| match word(index) {
        "" => Ok(None),
        "DELETE" => Ok(Some(Disposition::Delete)),
        "KEEP" | "CATLG" | "UNCATLG" => Ok(Some(Disposition::Keep)),
        "PASS" => Ok(Some(Disposition::Pass)),
        _ => Err(invalid()),
    };
    (definition.normal, definition.abnormal) = (action(1)?, action(2)?);
    Ok(())
}

fn attributes(definition: &mut Definition, draft: &Draft) -> Result<()> {
    let attributes: &mut Attributes = &mut definition.attributes;
    for parameter in draft.parameters.iter().filter(|it| !it.value.is_empty()) {
        let (key, words) = (&parameter.key[..], parameter.words());
        let first = words.first().map_or("", String::as_str);
        let is_valid = match (key, first) {
            ("DSORG", "DA" | "DAU" | "IS" | "ISU") | ("DSNTYPE", "HFS" | "PIPE") => {
                definition.data = Data::Unsupported(format!("{key}={first}"));
                true
            }
            _ if is_among(ABSENT, key) => {
                definition.data = Data::Unsupported(key.to_owned());
                true
            }
            // A block is only remembered, so one of a tape's size is left to the system.
            ("BLKSIZE", _) => {
                attributes.set(key, first)
                    || first.trim_end_matches(['K', 'M', 'G']).parse::<u32>().is_ok()
            }
            ("FILEDATA", "RECORD") => attributes.set(key, "BINARY"),
            ("SPACE", _) => space(attributes, parameter),
            _ if is_among(RECORDS, key) || is_among(REMEMBERED, key) => attributes.set(key, first),
            _ => true,
        };
        if !is_valid {
            return Err(parameter.invalid(match key {
                "RECFM" => "Write F, V or U, and perhaps B, S, A or M, as in FB",
                "LRECL" => "Write a number up to 32760",
                "SPACE" => "Write the unit and the amounts, as in (CYL,(5,1)) or (TRK,(5,1,10))",
                _ => "See the JCL Reference for its values",
            }));
        }
    }
    Ok(())
}

/// Only the blocks of a directory matter: they make it a library.
fn space(attributes: &mut Attributes, parameter: &Parameter) -> bool {
    let list = parameter.list();
    let (unit, amounts) = (
        list.first().map(Parameter::word).unwrap_or_default(),
        list.get(1).map(Parameter::words).unwrap_or_default(),
    );
    let is_number = |word: &String| word.is_empty() || word.parse::<u32>().is_ok();
    let units = match &unit[..] {
        "TRK" | "ABSTR" => "TRACKS",
        "CYL" => "CYLINDERS",
        _ => "BLOCK",
    };
    amounts.iter().all(is_number)
        && (units != "BLOCK" || is_number(&unit))
        && (amounts.is_empty()
            || attributes.set("UNITS", units)
                && attributes.set("SPACE", &amounts[..amounts.len().min(2)].join(",")))
        && amounts
            .get(2)
            .filter(|it| !it.is_empty())
            .is_none_or(|blocks| attributes.set("DIR", blocks))
}
