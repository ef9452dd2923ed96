//! Macro expansion of one job: symbols, INCLUDE, procedures and their overrides. The result is a flat
//! list of draft steps, whose parameters are still text.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use rexx_datasets::name;

use super::cards::Statement;
use super::parameters::{self, Parameter, Text, find};
use super::steps::{self, DraftConstruct, DraftDd, DraftJob, DraftStep, Label};
use super::{Deck, Location, MemberFinder, MemberRequest, Result, dd, symbols};
use crate::job::{Job, Steps};

/// The limits of z/OS.
const DEEPEST: usize = 15;
const MOST_STEPS: usize = 255;
const LONGEST_VALUE: usize = 255;
/// It stops INCLUDE groups that multiply each other.
const MOST_STATEMENTS: usize = 200_000;

struct Expander<'a> {
    deck: &'a mut Deck,
    find: &'a MemberFinder<'a>,
    job: DraftJob,
    libraries: Vec<String>,
    in_stream: BTreeMap<String, Rc<[Statement]>>,
    members: BTreeMap<String, Rc<[Statement]>>,
    /// Those of SET, and then those of each procedure that is being expanded.
    scopes: Vec<BTreeMap<String, String>>,
    used: BTreeSet<String>,
    /// What EXPORT has named, if there has been one.
    exported: Option<Vec<String>>,
    /// The IF constructs that are open, each with whether its ELSE is yet to come.
    open: Vec<(usize, bool)>,
    statements: usize,
}

/// The state within the job itself, or within one call of a procedure.
#[derive(Default)]
struct Frame {
    /// The steps that have called it.
    path: Vec<Label>,
    /// How many IF constructs were open at its start.
    outer_constructs: usize,
    owner: Owner,
    /// The step, the DD and the part that the last DD statement gave.
    last_dd: Option<[usize; 3]>,
}

/// What a DD statement belongs to.
#[derive(Clone, Default)]
enum Owner {
    #[default]
    Job,
    Step(usize),
    /// The steps of a procedure, and the one that was last named.
    Call(Steps, usize),
    /// The EXEC statement has a mistake.
    Nothing,
}

/// `stem` names a job that has no JOB statement.
pub fn job(deck: &mut Deck, statements: &[Statement], stem: &[u8], find: &MemberFinder) -> Job {
    let letters = stem.iter().filter(|it| it.is_ascii_alphanumeric()).take(8);
    let name = Some(String::from_iter(letters.map(|it| char::from(it.to_ascii_uppercase()))))
        .filter(|it| name::is_simple(it));
    let job = DraftJob {
        name: name.unwrap_or_else(|| "JOB".to_owned()),
        location: statements[0].location,
        ..DraftJob::default()
    };
    let (libraries, in_stream, members, used, exported, open) = Default::default();
    let scopes = vec![BTreeMap::new()];
    let mut expander = Expander {
        deck,
        find,
        job,
        libraries,
        in_stream,
        members,
        scopes,
        used,
        exported,
        open,
        statements: 0,
    };
    let mut frame = Frame::default();
    expander.expand(statements, &mut frame, 0);
    expander.close_constructs(&frame);
    steps::interpret(expander.job, deck)
}

impl Expander<'_> {
    fn expand(&mut self, statements: &[Statement], frame: &mut Frame, depth: usize) {
        let mut rest = statements;
        while let [statement, after @ ..] = rest {
            rest = after;
            self.statements += 1;
            let result = if self.statements > MOST_STATEMENTS {
                return self
                    .deck
                    .report(self.job.location.error("The job has too many statements"));
            } else if statement.operation == "PROC" {
                let end = after.iter().position(|it| it.operation == "PEND");
                rest = end.map_or(&[][..], |end| &after[end + 1..]);
                self.define(statement, end.map(|end| &after[..end]), frame)
            } else {
                self.statement(statement, frame, depth)
            };
            self.deck.accept(result);
        }
    }

    fn define(
        &mut self,
        header: &Statement,
        body: Option<&[Statement]>,
        frame: &Frame,
    ) -> Result<()> {
        match body {
            _ if !frame.path.is_empty() => {
                Err(header.location.error("A procedure cannot be defined within another"))
            }
            None => Err(header.location.error("The procedure has no PEND")),
            Some(_) if !name::is_simple(&header.name) => {
                Err(header.location.error("An in-stream procedure needs a valid name"))
            }
            Some(body) => {
                self.in_stream.insert(
                    header.name.clone(),
                    [std::slice::from_ref(header), body].concat().into(),
                );
                Ok(())
            }
        }
    }

    fn value_of(&mut self, symbol: &str) -> Option<String> {
        self.used.insert(symbol.to_owned());
        let own = self.scopes.iter().rev().find_map(|scope| scope.get(symbol).cloned());
        own.or_else(|| (symbol == "JOBNAME").then(|| self.job.name.clone()))
            .or_else(|| symbols::system(symbol))
    }

    fn substituted(&mut self, statement: &Statement) -> Text {
        symbols::substitute(&statement.operands, &mut |symbol| self.value_of(symbol))
    }

    fn parameters(&mut self, statement: &Statement) -> Result<Vec<Parameter>> {
        parameters::split(&self.substituted(statement), statement.location)
    }

    fn statement(&mut self, statement: &Statement, frame: &mut Frame, depth: usize) -> Result<()> {
        let (name, location) = (&statement.name, statement.location);
        let is_qualified = matches!(&statement.operation[..], "DD" | "OUTPUT");
        if !name.is_empty() && !name.splitn(1 + usize::from(is_qualified), '.').all(name::is_simple)
        {
            let error = location.error(format!("{name} is not a valid name"));
            self.deck.report(
                error.hint("A name has up to 8 letters, digits, @, # and $, and no digit first"),
            );
        }
        match &statement.operation[..] {
            "JOB" if depth > 0 => {
                Err(location.error("A JOB statement cannot be in a procedure or an INCLUDE group"))
            }
            "JOB" if name.is_empty() => Err(location.error("A JOB statement needs a name")),
            "JOB" => {
                self.job.name.clone_from(name);
                self.parameters(statement).map(|it| self.job.parameters = it)
            }
            "EXEC" => self.exec(statement, frame, depth),
            "DD" => self.dd(statement, frame),
            "SET" => self.set(statement),
            "IF" | "ELSE" | "ENDIF" => self.construct(statement, frame),
            "PEND" => Err(location.error("PEND ends no procedure")),
            "JCLLIB" => {
                let order = self.only(statement, "ORDER")?;
                self.libraries = order.words();
                match self.libraries.iter().all(|it| name::is_data_set(it)) {
                    true => Ok(()),
                    false => Err(order.invalid("Name data sets, as in ORDER=(MY.PROCS,OUR.PROCS)"))
                        .inspect_err(|_| self.libraries.clear()),
                }
            }
            "INCLUDE" => {
                let member = self.only(statement, "MEMBER")?;
                let statements = self.member(&member, "INCLUDE group", depth)?;
                self.expand(&statements, frame, depth + 1);
                Ok(())
            }
            "EXPORT" => self
                .only(statement, "SYMLIST")
                .map(|it| self.exported.get_or_insert_default().extend(it.words())),
            // They say where printed output and notices go.
            "OUTPUT" | "NOTIFY" => self.parameters(statement).map(drop),
            other => Err(location.error(format!("The {other} statement is not supported"))),
        }
    }

    /// The one parameter that a statement must have.
    fn only(&mut self, statement: &Statement, key: &str) -> Result<Parameter> {
        let all = self.parameters(statement)?;
        parameters::check_keywords(&all, &format!("{key} PROCLIB"), &statement.operation)?;
        find(&all, key).cloned().ok_or_else(|| {
            statement.location.error(format!("{} needs {key}=", statement.operation))
        })
    }

    /// Each assignment can use those before it.
    fn set(&mut self, statement: &Statement) -> Result<()> {
        for written in parameters::split(&statement.operands, statement.location)? {
            let text = Text::from_iter(written.value.chars().map(|it| (it, 0)));
            let value = symbols::substitute(&text, &mut |symbol| self.value_of(symbol))
                .into_iter()
                .map(|it| it.0)
                .collect();
            let (symbol, value) = assignment(&Parameter { value, ..written })?;
            let scope =
                self.scopes.iter().rposition(|scope| scope.contains_key(&symbol)).unwrap_or(0);
            self.scopes[scope].insert(symbol, value);
        }
        Ok(())
    }

    fn construct(&mut self, statement: &Statement, frame: &Frame) -> Result<()> {
        let (operation, location) = (&statement.operation[..], statement.location);
        let is_open = self.open.len() > frame.outer_constructs;
        match (operation, self.open.last_mut().filter(|_| is_open)) {
            ("IF", _) => {
                let (text, scope, position) =
                    (self.substituted(statement), frame.path.clone(), self.job.steps.len());
                self.open.push((self.job.constructs.len(), true));
                self.job.constructs.push(DraftConstruct { text, location, scope, position });
                if self.open.len() > DEEPEST {
                    return Err(location.error(format!("IF can be nested only {DEEPEST} deep")));
                }
            }
            (_, None) => return Err(location.error(format!("{operation} has no IF"))),
            ("ELSE", Some((_, is_then @ true))) => *is_then = false,
            ("ELSE", _) => return Err(location.error("The IF has an ELSE already")),
            _ => drop(self.open.pop()),
        }
        Ok(())
    }

    fn close_constructs(&mut self, frame: &Frame) {
        for (construct, _) in self.open.split_off(frame.outer_constructs) {
            self.deck.report(self.job.constructs[construct].location.error("This IF has no ENDIF"));
        }
    }

    fn member(
        &mut self,
        parameter: &Parameter,
        kind: &str,
        depth: usize,
    ) -> Result<Rc<[Statement]>> {
        let name = parameter.word();
        if !name::is_simple(&name) {
            return Err(parameter.invalid("Name a member"));
        } else if depth >= DEEPEST {
            return Err(parameter.location.error(format!(
                "Procedures and INCLUDE groups can be nested only {DEEPEST} deep"
            )));
        } else if let Some(known) = self.members.get(&name) {
            return Ok(known.clone());
        }
        let job = self.deck.jobs.len();
        let file = (self.find)(&MemberRequest { job, libraries: &self.libraries, name: &name }).map_err(|reason| {
            let error = parameter.location.error(format!("The {kind} {name} {reason}"));
            error.hint("Members are looked for in the libraries of JCLLIB, beside the job, in each -I folder, and in SYS1.PROCLIB")
        })?;
        self.deck.members.push((job, name.clone()));
        let statements: Rc<[Statement]> = self.deck.add_file(file).into();
        self.members.insert(name, statements.clone());
        Ok(statements)
    }

    fn exec(&mut self, statement: &Statement, frame: &mut Frame, depth: usize) -> Result<()> {
        (frame.owner, frame.last_dd) = (Owner::Nothing, None);
        self.job.has_exec = true;
        let (parameters, location) = (self.parameters(statement)?, statement.location);
        let label = Label { name: statement.name.clone(), id: self.statements };
        let path = [&frame.path[..], &[label]].concat();
        let first = self.job.steps.len();
        let procedure =
            parameters.first().filter(|it| it.key.is_empty()).or(find(&parameters, "PROC"));
        if let Some(procedure) = procedure.filter(|_| find(&parameters, "PGM").is_none()) {
            self.call(procedure, &parameters, path, depth)?;
            frame.owner = Owner::Call(first..self.job.steps.len(), first);
        } else if first == MOST_STEPS {
            return Err(location.error(format!("A job can have {MOST_STEPS} steps")));
        } else {
            self.job.steps.push(DraftStep {
                path,
                location,
                parameters,
                guards: self.open.clone(),
                dds: Vec::new(),
            });
            frame.owner = Owner::Step(first);
        }
        Ok(())
    }

    fn call(
        &mut self,
        procedure: &Parameter,
        given: &[Parameter],
        path: Vec<Label>,
        depth: usize,
    ) -> Result<()> {
        let statements = match self.in_stream.get(&procedure.word()).filter(|_| depth < DEEPEST) {
            Some(statements) => statements.clone(),
            None => self
                .member(procedure, "procedure", depth)
                .inspect_err(|_| self.job.unknown.extend(path.last().map(|it| it.name.clone())))?,
        };
        let is_override = |it: &&Parameter| {
            parameters::is_among(steps::EXEC_KEYWORDS, it.key.split('.').next().unwrap_or_default())
        };
        let (overrides, assigned): (Vec<_>, Vec<_>) =
            given.iter().filter(|it| !std::ptr::eq(*it, procedure)).partition(is_override);
        let header = statements.first().filter(|first| first.operation == "PROC");
        self.scopes.push(assigned.iter().map(|it| assignment(it)).collect::<Result<_>>()?);
        let outer_uses = std::mem::take(&mut self.used);
        let defaults = header.map_or(Ok(Vec::new()), |header| self.parameters(header));
        for default in self.deck.accept(defaults).unwrap_or_default() {
            if let Some(((symbol, value), scope)) =
                self.deck.accept(assignment(&default)).zip(self.scopes.last_mut())
            {
                scope.entry(symbol).or_insert(value);
            }
        }
        let (first, level) = (self.job.steps.len(), path.len());
        let mut frame =
            Frame { path, outer_constructs: self.open.len(), owner: Owner::Nothing, last_dd: None };
        let body = &statements[usize::from(header.is_some())..];
        self.expand(
            body.split(|it| it.operation == "PEND").next().unwrap_or_default(),
            &mut frame,
            depth + 1,
        );
        self.close_constructs(&frame);
        self.scopes.pop();
        for Parameter { key, location, .. } in
            assigned.into_iter().filter(|it| !self.used.contains(&it.key))
        {
            self.deck
                .report(location.warning(format!("The procedure does not use the symbol {key}")));
        }
        self.used.extend(outer_uses);

        let steps = first..self.job.steps.len();
        // One for a single step comes before one for all of them.
        for parameter in overrides
            .iter()
            .filter(|it| !it.key.contains('.'))
            .chain(overrides.iter().filter(|it| it.key.contains('.')))
        {
            let (key, only) = match parameter.key.split_once('.') {
                Some((key, step)) => {
                    (key, Some(self.step_of(&steps, level, step, parameter.location)?))
                }
                None => (&parameter.key[..], None),
            };
            let is_parm = key.starts_with("PARM");
            for index in only.map_or(steps.clone(), |only| only..only + 1) {
                let own = &mut self.job.steps[index].parameters;
                own.retain(|it| it.key != key && !(is_parm && it.key.starts_with("PARM")));
                // A PARM for no step in particular goes to the first, and takes away those of the others.
                if !parameter.value.is_empty() && (!is_parm || only.is_some() || index == first) {
                    own.push(Parameter { key: key.to_owned(), ..(*parameter).clone() });
                }
            }
        }
        Ok(())
    }

    /// The step of a procedure that an override names. `level` is the place of such names in a path.
    fn step_of(
        &self,
        steps: &Steps,
        level: usize,
        name: &str,
        location: Location,
    ) -> Result<usize> {
        let named = |exactly: bool| {
            let has_name = |path: &[Label]| {
                (!exactly || path.len() == level + 1)
                    && path.last().is_some_and(|it| it.name == name)
            };
            steps.clone().find(|&index| has_name(&self.job.steps[index].path))
        };
        named(true)
            .or(named(false))
            .ok_or_else(|| location.error(format!("The procedure has no step {name}")))
    }

    fn dd(&mut self, statement: &Statement, frame: &mut Frame) -> Result<()> {
        let location = statement.location;
        let parameters = self.parameters(statement).and_then(dd::normalise);
        // The DD is there all the same, so that a reference to it is no second error.
        let parameters = self.deck.accept(parameters).unwrap_or_else(|| dd::dummy(location));
        let data = self.in_stream_data(&statement.data, find(&parameters, "SYMBOLS"))?;
        let part = dd::Draft { parameters, data, location };
        let (step_name, name) = statement.name.split_once('.').unwrap_or(("", &statement.name));
        let step = match &mut frame.owner {
            Owner::Nothing => return Ok(()),
            Owner::Job if name == "JOBLIB" || name.is_empty() && !self.job.joblib.is_empty() => {
                self.job.joblib.push(part);
                return Ok(());
            }
            Owner::Job if matches!(name, "JOBCAT" | "SYSCHK") => return Ok(()),
            Owner::Job => {
                return Err(location.error("Only JOBLIB can come before the first EXEC statement"));
            }
            Owner::Step(index)
                if step_name.is_empty()
                    || self.job.steps[*index]
                        .path
                        .last()
                        .is_some_and(|it| it.name == step_name) =>
            {
                *index
            }
            Owner::Step(_) => {
                return Err(location
                    .error(format!("The step calls no procedure, so it has no step {step_name}")));
            }
            Owner::Call(steps, _) if steps.start == steps.end => {
                return Err(location.error("The procedure has no steps"));
            }
            Owner::Call(steps, current) => {
                if !step_name.is_empty() {
                    *current = self.step_of(steps, frame.path.len() + 1, step_name, location)?;
                }
                *current
            }
        };
        let (dds, overrides) = (&self.job.steps[step].dds, matches!(frame.owner, Owner::Call(..)));
        let [step, dd, index] = match frame.last_dd {
            Some([step, dd, index]) if name.is_empty() => [step, dd, index + 1],
            None if name.is_empty() => {
                return Err(location.error("A DD statement without a name must follow another"));
            }
            _ => [
                step,
                dds.iter().position(|it| overrides && it.name == name).unwrap_or(dds.len()),
                0,
            ],
        };
        let dds = &mut self.job.steps[step].dds;
        if dd == dds.len() {
            dds.push(DraftDd { name: name.to_owned(), parts: Vec::new() });
        }
        match dds[dd].parts.get_mut(index) {
            Some(old) => old.override_with(part),
            None => dds[dd].parts.push(part),
        }
        frame.last_dd = Some([step, dd, index]);
        Ok(())
    }

    fn in_stream_data(
        &mut self,
        records: &[Vec<u8>],
        option: Option<&Parameter>,
    ) -> Result<Vec<Vec<u8>>> {
        let Some(option) = option else { return Ok(records.to_vec()) };
        let has_system = match option.words().first().map(String::as_str) {
            Some("JCLONLY") => false,
            Some("EXECSYS" | "CNVTSYS") => true,
            _ => return Err(option.invalid("SYMBOLS takes JCLONLY, EXECSYS or CNVTSYS")),
        };
        let mut value_of = |symbol: &str| {
            // JCLONLY can only be meant for the job's own symbols, even if it has no EXPORT.
            let is_exported = self
                .exported
                .as_ref()
                .map_or(!has_system, |all| all.iter().any(|it| it == "*" || it == symbol));
            let is_own = self.scopes.iter().any(|scope| scope.contains_key(symbol));
            (if is_own { is_exported } else { has_system || symbol == "SYSUID" })
                .then(|| self.value_of(symbol))
                .flatten()
        };
        Ok(records.iter().map(|record| symbols::in_record(record, &mut value_of)).collect())
    }
}

fn assignment(parameter: &Parameter) -> Result<(String, String)> {
    match parameter.unquoted() {
        _ if !name::is_simple(&parameter.key) => Err(parameter
            .location
            .error("A symbol and its value are wanted here, as in NAME=value")),
        value if value.len() > LONGEST_VALUE => Err(parameter
            .location
            .error(format!("A symbol's value can have {LONGEST_VALUE} characters"))),
        value => Ok((parameter.key.clone(), value)),
    }
}
