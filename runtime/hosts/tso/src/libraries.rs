//! Where execs are looked for, and ALTLIB, which changes that.

use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::path::{Path, PathBuf};

use rexx_datasets::{AllocationRequest, Backing, Origin};
use rexx_host_common::{Outcome, refuse, upper};
use rexx_machine::{ExecPath, Library, Machine};
use rexx_system::search;

use crate::Tso;
use crate::messages::{list, wording};
use crate::operands::{self, Keywords};

const KEYWORDS: &str = "ACTIVATE DEACTIVATE DISPLAY RESET APPLICATION USER SYSTEM ALL DATASET
    DSNAME=DATASET FILE DDNAME=FILE LIBRARY=FILE UNCOND COND QUIET";

const NOT_ACTIVE: i32 = 4;
const ALREADY_ACTIVE: i32 = 8;
const NO_DD: i32 = 16;
const SEVERE: i32 = 20;

/// The libraries of one kind. Those for CLISTs may hold execs too.
struct Levels {
    kind: &'static str,
    user_dd: &'static str,
    system_dd: &'static str,
    user: bool,
    /// Only the last is searched.
    applications: Vec<Application>,
    system: bool,
}

struct Application {
    dd: String,
    folders: Vec<PathBuf>,
    /// Whether ALTLIB has allocated the DD, and so must free it.
    owns_dd: bool,
}

impl Application {
    fn end(self, tso: &Tso) {
        if self.owns_dd {
            // The exec may have freed it already.
            let _ = tso.files().free(&self.dd);
        }
    }
}

pub struct Libraries([Levels; 2]);

impl Default for Libraries {
    fn default() -> Self {
        let levels = |kind, user_dd, system_dd| Levels {
            kind,
            user_dd,
            system_dd,
            user: false,
            applications: Vec::new(),
            system: true,
        };
        Self([levels("EXEC", "SYSUEXEC", "SYSEXEC"), levels("CLIST", "SYSUPROC", "SYSPROC")])
    }
}

impl Libraries {
    pub fn search_sysexec(&mut self, on: bool) {
        self.0[0].system = on;
    }
}

/// One place in the order of search.
struct Step {
    level: &'static str,
    kind: &'static str,
    dd: String,
    folders: Vec<PathBuf>,
}

impl Tso {
    pub(crate) fn folders_of(&self, dd: &str) -> Vec<PathBuf> {
        let files = self.files();
        files.get(dd).iter().flat_map(|it| it.data_sets()).map(|it| it.path.clone()).collect()
    }

    fn search_order(&self) -> Vec<Step> {
        let libraries = self.libraries.borrow();
        let step = |level, of: &Levels, dd: &str, folders| Step {
            level,
            kind: of.kind,
            dd: dd.to_owned(),
            folders,
        };
        let mut steps = Vec::new();
        for of in libraries.0.iter().filter(|of| of.user) {
            steps.push(step("User", of, of.user_dd, self.folders_of(of.user_dd)));
        }
        for of in &libraries.0 {
            let newest = of.applications.last();
            steps.extend(newest.map(|it| step("Application", of, &it.dd, it.folders.clone())));
        }
        for of in libraries.0.iter().filter(|of| of.system) {
            let folders =
                [search::folders_in(of.system_dd), self.folders_of(of.system_dd)].concat();
            steps.push(step("System", of, of.system_dd, folders));
        }
        steps
    }

    pub(crate) fn search_libraries(&self, name: &[u8]) -> Option<ExecPath> {
        let in_step = |step: Step| {
            let is_exec = |path: &PathBuf| step.kind == "EXEC" || !is_clist(path);
            // A path is found whatever the folders are, and belongs to no library.
            let is_inside = |path: &PathBuf| step.folders.iter().any(|it| path.starts_with(it));
            let path = search::candidates(name, &step.folders).filter(is_inside).find(is_exec)?;
            let name = self.data_set_holding(&step.dd, &path);
            Some(ExecPath { path, library: Library::DataSet { dd: Some(step.dd), name } })
        };
        let found = self.search_order().into_iter().find_map(in_step);
        found.or_else(|| search::find_exec(name, &search::folders_in("REXX_PATH")).map(Into::into))
    }

    fn data_set_holding(&self, dd: &str, member: &Path) -> Option<String> {
        let files = self.files();
        let mut libraries = files.get(dd).ok()?.data_sets();
        let library = libraries.find(|it| member.parent() == Some(&it.path))?;
        (library.origin == Origin::Catalogue).then(|| library.name.clone())
    }
}

/// Among CLISTs, an exec is told by its extension, or by the word REXX on its first line.
fn is_clist(path: &Path) -> bool {
    let mut line = Vec::new();
    let _ =
        File::open(path).and_then(|it| BufReader::new(it.take(256)).read_until(b'\n', &mut line));
    let in_ebcdic =
        line.windows(4).any(|word| word.iter().map(|it| it | 0x40).eq(*b"\xD9\xC5\xE7\xE7"));
    path.extension().is_none() && !upper(&line).contains("REXX") && !in_ebcdic
}

pub fn altlib(tso: &Tso, machine: &mut Machine, text: &[u8]) -> Outcome {
    let keywords = Keywords::parse(&operands::split(text), KEYWORDS)?;
    machine.forget_execs();

    let action = keywords.last_of(&["ACTIVATE", "DEACTIVATE", "DISPLAY", "RESET"]);
    let level = keywords.last_of(&["APPLICATION", "USER", "SYSTEM", "ALL"]);
    let on = action == Some("ACTIVATE");
    let level = match (action, level) {
        (Some("DISPLAY"), _) => return display(tso, machine),
        (Some("RESET"), _) => {
            let applications = tso.libraries.take().0.into_iter().flat_map(|of| of.applications);
            applications.for_each(|it| it.end(tso));
            return Ok(0);
        }
        (Some(_), Some(level)) if level != "ALL" || !on => level,
        _ => return refuse(SEVERE, "IKJ56701I MISSING ALTLIB ACTION OR LEVEL"),
    };
    let kind = keywords.get(level).unwrap_or_default();
    let kind = operands::keyword(kind, "EXEC CLIST");
    if kind.is_none() && level != "ALL" {
        return refuse(SEVERE, "IKJ56701I MISSING EXEC OR CLIST");
    }
    let mut libraries = tso.libraries.borrow_mut();
    for of in libraries.0.iter_mut().filter(|of| kind.is_none_or(|kind| kind == of.kind)) {
        match (level, on) {
            ("USER", true) if tso.files().get(of.user_dd).is_err() => {
                return refuse(NO_DD, format_args!("The file {} is not allocated", of.user_dd));
            }
            ("USER", _) => of.user = on,
            ("SYSTEM", _) => of.system = on,
            ("ALL", _) => {
                (of.user, of.system) = (false, false);
                of.applications.drain(..).for_each(|it| it.end(tso));
            }
            (_, true) if keywords.has("COND") && !of.applications.is_empty() => {
                return refuse(ALREADY_ACTIVE, "An application library is active already");
            }
            (_, true) => of.applications.push(named_library(tso, &keywords)?),
            (_, false) => match of.applications.pop() {
                Some(application) => application.end(tso),
                None => return refuse(NOT_ACTIVE, "No application library is active"),
            },
        }
    }
    Ok(0)
}

fn named_library(tso: &Tso, keywords: &Keywords) -> Outcome<Application> {
    if let Some(dd) = keywords.get("FILE").map(upper) {
        return match tso.folders_of(&dd) {
            folders if folders.is_empty() => {
                refuse(NO_DD, format_args!("The file {dd} is not allocated"))
            }
            folders => Ok(Application { dd, folders, owns_dd: false }),
        };
    }
    let source = |text| {
        let name = tso.name(text)?;
        tso.files().catalogue.find(&name.data_set)?.members().map(|_| Backing::Named(name))
    };
    let names = operands::items(keywords.get("DATASET").unwrap_or_default());
    if names.is_empty() {
        return refuse(SEVERE, "IKJ56701I MISSING DATA SET NAME");
    }
    // Execs find their own library by looking in LISTALC for the DD that DISPLAY names.
    let allocate = |sources| {
        Ok(tso
            .files()
            .allocate(AllocationRequest { sources, ..AllocationRequest::default() })?
            .dd
            .clone())
    };
    match names.into_iter().map(source).collect::<Result<_, _>>().and_then(allocate) {
        Ok(dd) => Ok(Application { folders: tso.folders_of(&dd), dd, owns_dd: true }),
        Err(error) => refuse(SEVERE, wording(&error)),
    }
}

fn display(tso: &Tso, machine: &mut Machine) -> Outcome {
    list(machine, tso.as_profiled("IKJ79322I Current search order (by DDNAME) is:"))?;
    for Step { level, kind, dd, .. } in tso.search_order() {
        list(machine, &format!("{:23} DDNAME={dd}", format!("{level}-level {kind}")))?;
    }
    Ok(0)
}
