//! LISTCAT, for IDCAMS and for TSO/E. Execs parse the listing, so its columns are those of z/OS.

use std::time::SystemTime;

use rexx_datasets::name::{self, upper};
use rexx_datasets::{Catalogue, DataSet, Error, Group};

use super::{Command, Parameters};
use crate::clock::LocalTime;
use crate::{Context, Result, operands};

pub const CATALOGUE: &str = "CATALOG.LINUX";
pub const KEYWORDS: &str = "ENTRIES ENTRY=ENTRIES LEVEL LVL=LEVEL NAME ALL ALLOCATION=ALL VOLUME=ALL HISTORY
    NONVSAM NVSAM=NONVSAM CATALOG ALIAS CLUSTER DATA INDEX GDG GENERATIONDATAGROUP=GDG USERCATALOG OUTFILE
    OFILE=OUTFILE";
pub const NOT_LISTED: i32 = 4;

pub(super) const LISTCAT: Command = Command {
    names: &["LISTCAT", "LISTC"],
    has_names: false,
    keywords: KEYWORDS,
    absent: &[],
    run: listcat,
};

/// What a name in the catalogue stands for.
pub enum Catalogued {
    Data(DataSet),
    Group(String, Group),
}

/// A name that may have wild cards, with the prefix before it unless it is in quotes.
pub fn full_pattern(text: &[u8], prefix: &str) -> String {
    let pattern = upper(&operands::unquoted(text));
    if text.starts_with(b"'") || prefix.is_empty() {
        pattern
    } else {
        format!("{prefix}.{pattern}")
    }
}

/// `**` stands for any number of qualifiers.
fn fits(pattern: &[&str], name: &[&str]) -> bool {
    match (pattern, name) {
        (["**", rest @ ..], _) => (0..=name.len()).any(|skipped| fits(rest, &name[skipped..])),
        ([first, pattern @ ..], [part, name @ ..]) => {
            name::matches(first, part) && fits(pattern, name)
        }
        _ => pattern.is_empty() && name.is_empty(),
    }
}

/// The entries whose first qualifiers fit those of `pattern`, in order. A level has further ones.
pub fn fitting(
    catalogue: &Catalogue,
    pattern: &str,
    is_level: bool,
) -> std::result::Result<Vec<Catalogued>, Error> {
    let mut parts: Vec<_> = pattern.split('.').filter(|part| !part.is_empty()).collect();
    let start = parts.join(".");
    parts.dedup_by(|one, other| *one == "**" && *other == "**");
    let mut all = Vec::from_iter(catalogue.list(&start)?.into_iter().map(Catalogued::Data));
    for base in catalogue.groups(&start)? {
        all.extend(catalogue.group(&base)?.map(|group| Catalogued::Group(base, group)));
    }
    let level = [&parts[..], &["*", "**"]].concat();
    all.retain(|entry| {
        let name = Vec::from_iter(entry.name().split('.'));
        let is_group = matches!(entry, Catalogued::Group(..));
        is_level && fits(&level, &name) || (!is_level || is_group) && fits(&parts, &name)
    });
    all.sort_by(|one, other| one.name().cmp(other.name()));
    Ok(all)
}

/// What LISTCAT lists for a pattern. `has` tells whether it was given a keyword.
pub fn chosen(
    catalogue: &Catalogue,
    (pattern, is_level): (&str, bool),
    has: impl Fn(&str) -> bool,
) -> std::result::Result<Vec<Catalogued>, Error> {
    let kinds = ["ALIAS", "CLUSTER", "DATA", "INDEX", "GDG", "USERCATALOG", "NONVSAM"];
    let wants = |kind| has(kind) || !kinds.iter().any(|it| has(it));
    let generation = name::split_relative(pattern.as_bytes())
        .and_then(|_| catalogue.resolve(pattern.as_bytes(), "").ok());
    let mut entries = Vec::new();
    for entry in
        fitting(catalogue, generation.as_ref().map_or(pattern, |it| &it.data_set), is_level)?
    {
        // A group that is named comes with its generations.
        let generations = match &entry {
            Catalogued::Group(base, _) if !is_level => catalogue.generations(base)?,
            _ => Vec::new(),
        };
        entries.push(entry);
        entries.extend(generations.into_iter().map(Catalogued::Data));
    }
    entries.retain(|entry| {
        wants(if matches!(entry, Catalogued::Data(_)) { "NONVSAM" } else { "GDG" })
    });
    Ok(entries)
}

pub fn not_listed(pattern: &str) -> [String; 2] {
    [format!("IDC3012I ENTRY {pattern} NOT FOUND"), format!("IDC1566I ** {pattern} NOT LISTED")]
}

impl Catalogued {
    pub fn name(&self) -> &str {
        match self {
            Self::Data(data_set) => &data_set.name,
            Self::Group(base, _) => base,
        }
    }

    /// `volume` is for a data set that names none.
    pub fn describe(
        &self,
        catalogue: &Catalogue,
        volume: &str,
        has: impl Fn(&str) -> bool,
    ) -> std::result::Result<Vec<String>, Error> {
        let kind =
            if matches!(self, Self::Data(_)) { "NONVSAM -------" } else { "GDG BASE ------" };
        let mut lines =
            vec![format!("{kind} {}", self.name()), format!("     IN-CAT --- {CATALOGUE}")];
        match self {
            Self::Data(data_set) if has("ALL") || has("HISTORY") => {
                let time =
                    data_set.path.metadata().and_then(|it| it.created().or_else(|_| it.modified()));
                let LocalTime { year, day_of_year, .. } =
                    LocalTime::of(time.unwrap_or_else(|_| SystemTime::now()));
                lines.push("     HISTORY".to_owned());
                lines.push(format!(
                    "       DATASET-OWNER-----(NULL)     CREATION--------{year}.{day_of_year:03}"
                ));
                lines.push(
                    "       RELEASE----------------2     EXPIRATION------0000.000".to_owned(),
                );
                if has("ALL") {
                    let attributes = data_set.attributes()?;
                    let given =
                        operands::items(attributes.get("VOLUME").unwrap_or_default().as_bytes());
                    let volume = given.first().map_or(volume.to_owned(), |it| upper(it));
                    lines.push("     VOLUMES".to_owned());
                    lines.push(format!("       VOLSER{volume:->18}     DEVTYPE------X'3010200F'"));
                }
            }
            Self::Group(base, Group { limit, empties, scratches }) if has("ALL") => {
                let no = |is_on: &bool| if *is_on { "" } else { "NO" };
                lines.push("     ATTRIBUTES".to_owned());
                lines.push(format!(
                    "       LIMIT{limit:->19}     {}SCRATCH  {}EMPTY  LIFO",
                    no(scratches),
                    no(empties)
                ));
                lines.push("     ASSOCIATIONS".to_owned());
                lines.extend(
                    catalogue
                        .generations(base)?
                        .iter()
                        .map(|it| format!("       NONVSAM--{}", it.name)),
                );
            }
            _ => {}
        }
        Ok(lines)
    }
}

fn listcat(context: &mut Context, parameters: &Parameters) -> Result<i32> {
    let has = |keyword: &str| parameters.has(keyword);
    let patterns = match (parameters.get("ENTRIES"), parameters.get("LEVEL")) {
        (Some(names), _) => {
            operands::items(names).iter().map(|it| (full_pattern(it, ""), false)).collect()
        }
        (_, level) => vec![(full_pattern(level.unwrap_or_default(), ""), true)],
    };
    let (catalogue, mut lines, mut rc) = (context.files.catalogue.clone(), Vec::new(), 0);
    for (pattern, is_level) in patterns {
        let entries = chosen(&catalogue, (&pattern, is_level), has)?;
        if entries.is_empty() {
            not_listed(&pattern).into_iter().for_each(|line| context.list(line));
            rc = NOT_LISTED;
        }
        for entry in entries {
            lines.extend(entry.describe(&catalogue, &context.volume, has)?);
        }
    }
    context.report(parameters, lines).map(|()| rc)
}

impl Context<'_> {
    /// Writes lines to the OUTFILE of a command, or else to the listing.
    pub(super) fn report(&mut self, parameters: &Parameters, lines: Vec<String>) -> Result<()> {
        match parameters.get("OUTFILE") {
            Some(dd) => self.print(&name::dd(dd)?, &lines),
            None => {
                lines.into_iter().for_each(|line| self.list(line));
                Ok(())
            }
        }
    }
}
