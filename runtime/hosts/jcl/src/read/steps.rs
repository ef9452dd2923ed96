//! Gives the parameters of JOB and EXEC their meaning, and resolves the names of steps.

use std::cmp::Ordering;

use rexx_datasets::name;

use super::parameters::{Parameter, Text, check_keywords, find};
use super::{Deck, Location, Result, condition, dd};
use crate::job::{
    AfterAbend, CodeTest, Comparison, Condition, Construct, Dd, Job, JobResult, Parm, Step, Steps,
};

pub const EXEC_KEYWORDS: &str =
    "PGM PARM PARMDD COND ACCT ADDRSPC CCSID DPRTY DYNAMNBR MEMLIMIT PERFORM RD REGION
    REGIONX RLSTMOUT TIME TVSMSG TVSAMCOM ABDISPCC";
const JOB_KEYWORDS: &str =
    "ADDRSPC BYTES CARDS CCSID CLASS COND DSENQSHR EMAIL GDGBIAS GROUP JESLOG JOBRC LINES
    MEMLIMIT MSGCLASS MSGLEVEL NOTIFY PAGES PASSWORD PERFORM PRTY RD REGION REGIONX RESTART SCHENV
    SECLABEL SYSAFF SYSTEM TIME TYPRUN UJOBCORR USER";
pub const HIGHEST_CODE: u16 = 4095;

#[derive(Default)]
pub struct DraftJob {
    pub name: String,
    pub location: Location,
    pub parameters: Vec<Parameter>,
    pub joblib: Vec<dd::Draft>,
    pub steps: Vec<DraftStep>,
    pub constructs: Vec<DraftConstruct>,
    pub has_exec: bool,
    /// The steps whose procedures were not found. A reference to one is no further error.
    pub unknown: Vec<String>,
}

/// The name on an EXEC statement, and a number that is its own.
#[derive(Clone, PartialEq, Eq)]
pub struct Label {
    pub name: String,
    pub id: usize,
}

pub struct DraftStep {
    /// The steps that call it, and then itself.
    pub path: Vec<Label>,
    pub location: Location,
    pub parameters: Vec<Parameter>,
    pub guards: Vec<(usize, bool)>,
    pub dds: Vec<DraftDd>,
}

pub struct DraftDd {
    pub name: String,
    pub parts: Vec<dd::Draft>,
}

pub struct DraftConstruct {
    pub text: Text,
    pub location: Location,
    pub scope: Vec<Label>,
    pub position: usize,
}

/// The steps that a statement can name: those before it, from within the procedures of `scope`.
#[derive(Clone, Copy)]
pub struct Earlier<'a> {
    steps: &'a [DraftStep],
    scope: &'a [Label],
    unknown: &'a [String],
}

impl Earlier<'_> {
    /// The innermost procedure is searched first. Of steps with one name, the latest counts.
    pub fn resolve(&self, names: &[&str], location: Location) -> Result<Steps> {
        let has_names = |labels: &[Label]| {
            labels.len() >= names.len()
                && labels.iter().zip(names).all(|(it, name)| it.name == *name)
        };
        for level in (0..=self.scope.len()).rev().filter(|_| !names.is_empty()) {
            let fits = |step: &&DraftStep| {
                step.path.strip_prefix(&self.scope[..level]).is_some_and(has_names)
            };
            if let Some(last) = self.steps.iter().rfind(fits) {
                let is_part =
                    |step: &DraftStep| step.path.starts_with(&last.path[..level + names.len()]);
                let start = self.steps.iter().position(is_part).unwrap_or(0);
                return Ok(
                    start..start + self.steps[start..].iter().take_while(|it| is_part(it)).count()
                );
            }
        }
        // z/OS knows a step of a nested procedure by the job's step and its own name.
        let is_nested = |DraftStep { path, .. }: &DraftStep| matches!((names, path.last()), ([outer, inner], Some(last)) if path[0].name == *outer && last.name == *inner);
        match self.steps.iter().rposition(is_nested) {
            Some(index) => Ok(index..index + 1),
            None if self.unknown.iter().any(|it| names.contains(&&it[..])) => Ok(0..0),
            None => {
                Err(location.error(format!("No earlier step has the name {}", names.join("."))))
            }
        }
    }
}

pub fn interpret(draft: DraftJob, deck: &mut Deck) -> Job {
    let mut job = Job { name: draft.name.clone(), ..Job::default() };
    let earlier = |count: usize, scope| Earlier {
        steps: &draft.steps[..count],
        scope,
        unknown: &draft.unknown,
    };
    if !draft.has_exec {
        deck.report(draft.location.error("The job has no steps"));
    }
    let options = job_options(&mut job, &draft.parameters, earlier(draft.steps.len(), &[]));
    deck.accept(options);
    let keywords = draft.parameters.iter().skip_while(|it| it.key.is_empty());
    for stray in keywords.filter(|it| it.key.is_empty()) {
        deck.report(stray.location.warning(format!(
            "{} follows a keyword, where z/OS would refuse it; it is ignored",
            stray.value
        )));
    }
    for DraftConstruct { text, location, scope, position } in &draft.constructs {
        let condition = deck.accept(condition::parse(text, *location, earlier(*position, scope)));
        job.constructs.push(Construct {
            condition: condition.unwrap_or(Condition::Constant(false)),
            position: *position,
        });
    }
    let joblib = [DraftDd { name: "JOBLIB".to_owned(), parts: draft.joblib.clone() }];
    let joblib =
        dd::interpret(&joblib[..usize::from(!draft.joblib.is_empty())], &[], earlier(0, &[]), deck);
    for (index, step) in draft.steps.iter().enumerate() {
        let scope = &step.path[..step.path.len() - 1];
        let names =
            Vec::from_iter(step.path.iter().map(|it| &it.name[..]).filter(|it| !it.is_empty()));
        let mut new = Step {
            name: if names.is_empty() { format!("STEP{}", index + 1) } else { names.join(".") },
            program: String::new(),
            parm: Parm::Text(String::new()),
            tests: Vec::new(),
            after_abend: AfterAbend::Never,
            guards: step.guards.clone(),
            // A DD may refer to another of its own step by the step's name.
            dds: dd::interpret(&step.dds, &job.steps, earlier(index + 1, scope), deck),
        };
        let options = step_options(&mut new, step, &job.steps, earlier(index, scope));
        deck.accept(options);
        if new.dd("STEPLIB").is_none() {
            new.dds.extend_from_slice(&joblib);
        }
        job.steps.push(new);
    }
    job
}

fn job_options(job: &mut Job, parameters: &[Parameter], all: Earlier) -> Result<()> {
    check_keywords(parameters, JOB_KEYWORDS, "JOB")?;
    let resolve = |name: &str, location| all.resolve(&Vec::from_iter(name.split('.')), location);
    for parameter in parameters {
        let words = parameter.words();
        match (&parameter.key[..], &Vec::from_iter(words.iter().map(String::as_str))[..]) {
            ("COND", _) => match code_tests(parameter, all)? {
                (tests, AfterAbend::Never) if tests.iter().all(|it| it.steps.is_none()) => {
                    job.tests = tests
                }
                _ => {
                    return Err(parameter.invalid(
                        "That of a job takes only codes and operators, as in COND=(4,LT)",
                    ));
                }
            },
            ("RESTART", ["*"])
            | ("TYPRUN", ["HOLD" | "JCLHOLD"])
            | ("JOBRC", ["MAXRC"])
            | ("GDGBIAS", ["JOB"]) => {}
            ("RESTART", [step]) => {
                let error = || parameter.location.error(format!("The job has no step {step}"));
                job.first_step = resolve(step, parameter.location).map_err(|_| error())?.start;
            }
            ("RESTART", [_, _]) => {
                return Err(parameter
                    .location
                    .error("A restart from a checkpoint is not supported"));
            }
            ("TYPRUN", ["SCAN" | "COPY"]) => job.is_scan = true,
            ("JOBRC", ["LASTRC"]) => job.result = JobResult::Last,
            ("JOBRC", ["STEP", step]) => {
                job.result = JobResult::Of(resolve(step, parameter.location)?)
            }
            ("GDGBIAS", ["STEP"]) => {
                return Err(parameter.location.error("GDGBIAS=STEP is not supported"));
            }
            ("RESTART" | "TYPRUN" | "JOBRC" | "GDGBIAS", _) => {
                return Err(parameter.invalid("See the JCL Reference for its values"));
            }
            _ => {}
        }
    }
    Ok(())
}

fn step_options(
    step: &mut Step,
    draft: &DraftStep,
    before: &[Step],
    earlier: Earlier,
) -> Result<()> {
    let DraftStep { parameters, location, .. } = draft;
    check_keywords(parameters, EXEC_KEYWORDS, "EXEC")?;
    if let Some(stray) = parameters.iter().find(|it| it.key.is_empty() && !it.value.is_empty()) {
        return Err(stray.location.error(format!("{} is not a parameter of EXEC", stray.value)));
    }
    let program = find(parameters, "PGM")
        .ok_or_else(|| location.error("EXEC needs PGM= or the name of a procedure"))?;
    step.program = program.word();
    if step.program.starts_with("*.") {
        // The program is the member that an earlier DD statement names.
        let (_, mut library) = dd::referred(program, before, &[], earlier)?;
        step.program = library
            .member
            .take()
            .ok_or_else(|| program.invalid("The DD statement must name a member"))?;
        (library.status, library.normal, library.abnormal) = Default::default();
        step.dds.insert(0, Dd { name: "STEPLIB".to_owned(), parts: vec![library] });
    } else if !name::is_simple(&step.program) {
        return Err(program.invalid("The name of a program has up to 8 letters and digits"));
    }
    match (find(parameters, "PARM"), find(parameters, "PARMDD")) {
        (Some(_), Some(other)) => {
            return Err(other.location.error("PARM and PARMDD cannot go together"));
        }
        (Some(parm), _) => step.parm = Parm::Text(parm_text(parm)),
        (_, Some(dd)) if step.dd(&dd.word()).is_none() => {
            return Err(dd.invalid("The step has no such DD"));
        }
        (_, Some(dd)) => step.parm = Parm::Dd(dd.word()),
        _ => {}
    }
    if let Some(parameter) = find(parameters, "COND") {
        (step.tests, step.after_abend) = code_tests(parameter, earlier)?;
    }
    if let Some(parameter) = find(parameters, "ABDISPCC") {
        return Err(parameter.location.error("ABDISPCC is not supported"));
    }
    Ok(())
}

/// The enclosing parentheses or apostrophes are not passed. In a list, those of each part are.
fn parm_text(parm: &Parameter) -> String {
    let text = match parm.inside().as_deref() {
        Some([only]) if only.key.is_empty() => only.unquoted(),
        Some(_) => parm.value[1..parm.value.len() - 1].to_owned(),
        None => parm.unquoted(),
    };
    text.replace("&&", "&")
}

pub fn comparison(word: &str) -> Option<Comparison> {
    Some(match word {
        "EQ" => Ordering::is_eq,
        "NE" => Ordering::is_ne,
        "GT" => Ordering::is_gt,
        "GE" => Ordering::is_ge,
        "LT" => Ordering::is_lt,
        "LE" => Ordering::is_le,
        _ => return None,
    })
}

fn code_tests(parameter: &Parameter, earlier: Earlier) -> Result<(Vec<CodeTest>, AfterAbend)> {
    const MOST: usize = 8;
    let invalid = || {
        parameter
            .invalid("Write up to 8 tests such as (4,LT) or (0,NE,STEP), and perhaps EVEN or ONLY")
    };
    let list = parameter.list();
    // The outer parentheses of a single test may be left out.
    let is_single =
        list.first().is_some_and(|first| first.value.starts_with(|it: char| it.is_ascii_digit()));
    let each = if is_single {
        vec![parameter.words()]
    } else {
        list.iter().map(Parameter::words).collect()
    };
    let (mut tests, mut after_abend) = (Vec::new(), AfterAbend::Never);
    for words in &each {
        match &Vec::from_iter(words.iter().map(String::as_str))[..] {
            ["EVEN"] if after_abend == AfterAbend::Never => after_abend = AfterAbend::Even,
            ["ONLY"] if after_abend == AfterAbend::Never => after_abend = AfterAbend::Only,
            [code, operator, step @ ..] if step.len() < 2 && each.len() <= MOST => {
                let code =
                    code.parse().ok().filter(|&it| it <= HIGHEST_CODE).ok_or_else(invalid)?;
                let steps = step
                    .first()
                    .map(|it| earlier.resolve(&Vec::from_iter(it.split('.')), parameter.location));
                tests.push(CodeTest {
                    code,
                    comparison: comparison(operator).ok_or_else(invalid)?,
                    steps: steps.transpose()?,
                });
            }
            _ => return Err(invalid()),
        }
    }
    Ok((tests, after_abend))
}
