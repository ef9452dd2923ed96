//! Finds the execs that the steps of a job name, each in its own step's libraries.

use std::collections::BTreeSet;
use std::path::PathBuf;

use rexx_datasets::{Catalogue, Layout, Reader, Status, existing_file};
use rexx_host_registry::Meaning;
use rexx_jcl::job::{Data, Definition, Job, Parm, Step};
use rexx_jcl::read::Deck;
use rexx_jcl::{Bundle, Commands, Monitor, StepExecs};
use rexx_language::Charset;
use rexx_system::search;
use rexx_utilities::operands;

use crate::application::{Callees, ExecFile};
use crate::cli::Reading;
use crate::failure::Result;
use crate::load;

/// What can be known of one step before the job runs.
pub struct Preview<'a> {
    pub step: &'a Step,
    earlier: &'a [Step],
    catalogue: &'a Catalogue,
    charset: Charset,
}

pub fn previews<'a>(
    job: &'a Job,
    catalogue: &'a Catalogue,
    charset: Charset,
) -> impl Iterator<Item = Preview<'a>> {
    job.steps.iter().enumerate().map(move |(index, step)| Preview {
        step,
        earlier: &job.steps[..index],
        catalogue,
        charset,
    })
}

fn data_set_name(text: &[u8]) -> Option<rexx_datasets::Name> {
    rexx_datasets::Name::parse(text, &rexx_builtins::host::user_id()).ok()
}

impl Preview<'_> {
    /// The records of a DD, as far as they are in the job or in the catalogue now.
    pub fn records(&self, dd: &str) -> Vec<Vec<u8>> {
        let stored = |name: &str, member: &Option<String>| {
            let (data_set, mut records) = (self.catalogue.find(name).ok()?, Vec::new());
            let layout = Layout::new(&data_set.attributes().ok()?, self.charset);
            let mut reader = Reader::open(&existing_file(&data_set, member).ok()?, layout).ok()?;
            while reader.advance().ok()? {
                records.push(reader.record().to_vec());
            }
            Some(records)
        };
        let records = |part: &Definition| match &part.data {
            Data::InStream(records) => records.clone(),
            Data::Named(name) => stored(name, &part.member).unwrap_or_default(),
            _ => Vec::new(),
        };
        self.parts(dd).flat_map(records).collect()
    }

    fn parts(&self, dd: &str) -> impl Iterator<Item = &Definition> {
        self.step.dd(dd).into_iter().flat_map(|dd| &dd.parts)
    }

    /// The libraries of some DDs that exist now, and then those that the environment gives them.
    pub fn folders(&self, dds: &[&str]) -> Vec<PathBuf> {
        let folder = |part: &Definition| match &part.data {
            Data::Named(name) => self
                .catalogue
                .find(name)
                .ok()
                .map(|it| rexx_datasets::paths::as_given(&it.path).to_owned()),
            Data::Path { path, .. } => Some(path.into()),
            _ => None,
        };
        let inherited = |dd: &str| search::folders_in(&format!("DD_{dd}"));
        dds.iter().flat_map(|dd| self.parts(dd).filter_map(folder).chain(inherited(dd))).collect()
    }

    /// Its commands in upper case. That of IRXJCL is the name of an exec, after a percent sign.
    pub fn commands(&self) -> Vec<Vec<u8>> {
        let parm = match &self.step.parm {
            Parm::Text(text) => text.as_bytes().to_vec(),
            Parm::Dd(dd) => self
                .records(dd)
                .iter()
                .flat_map(|it| rexx_utilities::without_sequence_number(it).trim_ascii_end())
                .copied()
                .collect(),
        };
        let mut commands = Vec::new();
        if self.step.program == "IRXJCL" {
            commands.push([b"%", parm.trim_ascii()].concat());
        } else if Monitor::named(&self.step.program).is_some() {
            let mut joiner = Commands::default();
            commands.push(parm.trim_ascii().to_vec());
            commands.extend(self.records("SYSTSIN").iter().filter_map(|line| joiner.add(line)));
        }
        commands.iter().filter(|it| !it.is_empty()).map(|it| it.to_ascii_uppercase()).collect()
    }

    /// Whether an earlier step writes the exec, or may, into one of this step's libraries.
    pub fn is_written(&self, exec: &[u8]) -> bool {
        let libraries = Vec::from_iter(
            ["SYSEXEC", "SYSPROC"].iter().flat_map(|dd| self.parts(dd)).map(|it| &it.data),
        );
        let writes = |step: &Step, dd: &str, part: &Definition| match &part.member {
            _ if !libraries.contains(&&part.data) => false,
            Some(member) => {
                member.as_bytes() == exec
                    && (part.status != Status::Shared || matches!(dd, "SYSUT2" | "SORTOUT"))
            }
            // A deck tells which members it writes.
            None if step.program == "IEBUPDTE" && part.status != Status::New => {
                let deck = Preview { step, ..*self }.records("SYSIN");
                let names =
                    |card: &Vec<u8>| card.split(|it| b" ,=".contains(it)).any(|word| word == exec);
                dd == "SYSUT2" && deck.iter().any(|card| card.starts_with(b"./") && names(card))
            }
            None => part.status == Status::New,
        };
        self.earlier.iter().any(|step| {
            step.dds.iter().any(|dd| dd.parts.iter().any(|part| writes(step, &dd.name, part)))
        })
    }

    /// The names that its commands may have for execs, each with whether it can be nothing else, and the
    /// libraries that EXEC and ALTLIB name.
    fn named_execs(&self) -> (Vec<(Vec<u8>, bool)>, Vec<PathBuf>) {
        let (mut names, mut libraries) = (Vec::new(), Vec::new());
        let mut add_library =
            |name: &str| libraries.extend(self.catalogue.find(name).ok().map(|it| it.path));
        for command in self.commands() {
            let (verb, rest) = rexx_host_common::first_word(&command);
            let operands = operands::split(rest);
            if let (b"EXEC" | b"EX", Some(first)) = (verb, operands.first()) {
                let Some(name) = data_set_name(first.text) else { continue };
                add_library(&name.data_set);
                add_library(&format!("{}.EXEC", name.data_set));
                names.extend(name.member.map(|member| (member.into_bytes(), true)));
            } else if verb == b"ALTLIB" {
                let lists =
                    operands.iter().filter(|it| it.word.starts_with(b"D")).filter_map(|it| it.list);
                lists
                    .flat_map(operands::items)
                    .filter_map(data_set_name)
                    .for_each(|it| add_library(&it.data_set));
            } else if let Some(Meaning::Exec(name)) = rexx_host_registry::meaning(b"TSO", &command)
            {
                names.push((name.to_vec(), verb.starts_with(b"%") || name != verb));
            }
        }
        names.retain(|(name, _)| rexx_host_common::execs::is_name(name));
        (names, libraries)
    }

    /// The execs that it names, with those that they call, and the names that were not found.
    pub fn execs(
        &self,
        (job, others): (&std::path::Path, &[PathBuf]),
        reading: &Reading,
        callees: &dyn Fn(&ExecFile, &Reading) -> Callees,
    ) -> Result<(Vec<ExecFile>, Vec<Vec<u8>>)> {
        let (names, libraries) = self.named_execs();
        let folders =
            [libraries, self.folders(&["SYSEXEC", "SYSPROC"]), load::search_path(job, reading)]
                .concat();
        let found = load::of_step(&names, (folders, others), reading, callees, &|name| {
            self.is_written(name)
        })?;
        let is_missing = |(name, is_exec): &(Vec<u8>, bool)| {
            *is_exec && !self.is_written(name) && !found.iter().any(|it| it.name == *name)
        };
        let missing = names.iter().filter(|it| is_missing(it)).map(|it| it.0.clone()).collect();
        Ok((found, missing))
    }
}

/// Gives the execs, and the names that were not found. Of two execs with one name the first is compiled
/// in, and the bundle tells the other's step to find its own at run time.
pub fn find(
    deck: &Deck,
    others: &[PathBuf],
    reading: &Reading,
    callees: &dyn Fn(&ExecFile, &Reading) -> Callees,
    bundle: &mut Bundle,
) -> Result<(Vec<ExecFile>, Vec<Vec<u8>>)> {
    let (catalogue, job) = (Catalogue::from_environment(), &deck.files[0].path);
    let numbered = |(number, job)| {
        previews(job, &catalogue, reading.charset())
            .enumerate()
            .map(move |(index, it)| ((number, index), it))
    };
    let steps = Vec::from_iter(deck.jobs.iter().enumerate().flat_map(numbered));
    let mut sources = match others {
        [first, rest @ ..] => load::sources(first, rest, reading, callees)?,
        [] => Vec::new(),
    };
    let mut missing = BTreeSet::new();
    for (key, preview) in &steps {
        let (found, lacking) = preview.execs((job, others), reading, callees)?;
        missing.extend(lacking);
        let is_compiled = !found.is_empty() || !others.is_empty();
        bundle.steps.insert(*key, StepExecs { is_compiled, shadowed: Vec::new() });
        for exec in found {
            if !sources.iter().any(|known| known.name == exec.name) {
                sources.push(exec);
            }
        }
    }
    let text = |name: &[u8]| String::from_utf8_lossy(name).to_ascii_uppercase();
    for source in &sources {
        let Callees { execs, commands } = callees(source, reading);
        bundle
            .calls
            .insert(text(&source.name), execs.iter().chain(&commands).map(|it| text(it)).collect());
        for (key, preview) in &steps {
            let folders =
                [preview.named_execs().1, preview.folders(&["SYSEXEC", "SYSPROC"])].concat();
            let differs = |path: PathBuf| {
                !ExecFile::read(&source.name, &path, reading).is_ok_and(|it| it.text == source.text)
            };
            if search::find_exec(&source.name, &folders).is_some_and(differs)
                && !others.contains(&source.path)
            {
                bundle.steps.entry(*key).or_default().shadowed.push(text(&source.name));
                missing.insert(source.name.clone());
            }
        }
    }
    Ok((sources, missing.into_iter().collect()))
}
