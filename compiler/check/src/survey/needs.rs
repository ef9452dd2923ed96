//! What one exec needs beyond the language, by the hosts' own tables.

use rexx_host_registry::{CallVerdict, Meaning};
use rexx_language::Dialect;
use rexx_syntax::ast::ClauseKind;

use crate::constant::{self, UNKNOWN};
use crate::unit::Unit;
use crate::{hosts, shown};
use rexx_sema::Callee;

/// Their commands are services, and may also be sent elsewhere with this word before them.
pub const SERVICES: [&[u8]; 2] = [b"ISPEXEC", b"ISREDIT"];

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Command,
    Service,
    Panel,
    Function,
    Program,
    Operand,
    /// It may work, but only running it can tell.
    Uncertain,
}

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Command => "command",
            Self::Service => "service",
            Self::Panel => "panel",
            Self::Function => "function",
            Self::Program => "program",
            Self::Operand => "operand",
            Self::Uncertain => "uncertain",
        }
    }
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Need {
    pub kind: Kind,
    /// With its environment, if it is a command or a service.
    pub name: String,
    /// The exec that would meet it.
    pub exec: Option<Vec<u8>>,
}

/// A call of ISPF that needs no screen.
pub struct ServiceCall {
    /// Its place in [`SERVICES`].
    pub environment: usize,
    /// What it lacks, unless it is built in.
    pub need: Option<Need>,
}

#[derive(Default)]
pub struct Needs {
    pub list: Vec<Need>,
    pub calls: Vec<ServiceCall>,
    /// Whether it has a command that is not known until it runs.
    pub computes: bool,
    pub(super) dialect: Dialect,
}

impl Needs {
    pub fn of(unit: &Unit) -> Self {
        let mut needs = Self { dialect: unit.dialect, ..Self::default() };
        let first = unit.dialect.rules().first_environment.as_bytes().to_vec();
        let is_address = |kind: &ClauseKind| matches!(kind, ClauseKind::Address { .. });
        let addresses = unit.clauses().filter(|(_, clause)| is_address(&clause.kind));
        let mut possible: Vec<_> =
            addresses.filter_map(|(_, it)| hosts::environment(unit, it)).collect();
        possible.push(first.clone());
        possible.sort();
        possible.dedup();

        // The environment that the text last named is most likely the one in force.
        let (mut current, mut previous) = (Some(first.clone()), Some(first));
        for (_, clause) in unit.clauses() {
            let named = hosts::environment(unit, clause);
            match &clause.kind {
                ClauseKind::Address { environment: None, .. } => {
                    (current, previous) = (previous, current)
                }
                ClauseKind::Address { .. } => (current, previous) = (named, current),
                ClauseKind::Command { command, .. } => {
                    let text = constant::sketch(unit.program, command, unit.is_set());
                    // A routine may be called under any environment that the exec sets.
                    let knows_it = |it: &&Vec<u8>| {
                        let meaning = rexx_host_registry::meaning(it, &text);
                        *it != b"CONSOLE"
                            && matches!(
                                meaning,
                                Some(
                                    Meaning::BuiltIn
                                        | Meaning::Panel(_)
                                        | Meaning::LackingOperand { .. }
                                )
                            )
                    };
                    let knowing = || current.iter().chain(&possible).find(knows_it);
                    match named.as_ref().or_else(knowing).or(current.as_ref()) {
                        Some(environment) => needs.add_command(environment, &text),
                        None => needs.computes = true,
                    }
                }
                _ => {}
            }
        }
        for site in unit.calls().iter().filter(|site| matches!(site.callee, Callee::External)) {
            if !rexx_host_registry::has_function_in(unit.dialect, site.name) {
                let exec = Some(site.name.to_vec());
                needs.list.push(Need { kind: Kind::Function, name: shown(site.name), exec });
            } else if let Some(Some(first)) = site.call.arguments.first() {
                let argument = constant::sketch(unit.program, first, unit.is_set());
                let name = shown(site.name);
                let (kind, name) =
                    match rexx_host_registry::judge_call(unit.dialect, site.name, &argument) {
                        CallVerdict::Works => continue,
                        CallVerdict::Lacking(part) => {
                            (Kind::Operand, format!("{name} {}", shown(part)))
                        }
                        CallVerdict::Uncertain => (Kind::Uncertain, name),
                    };
                needs.list.push(Need { kind, name, exec: None });
            }
        }
        needs.list.sort();
        needs.list.dedup();
        needs
    }

    fn add_command(&mut self, environment: &[u8], command: &[u8]) {
        let command = command.trim_ascii();
        let is_unix = rexx_host_registry::is_unix_environment(self.dialect, environment);
        let Some(verb) = constant::words(command).next().filter(|_| !is_unix) else {
            return;
        };
        if SERVICES.contains(&verb) && command.starts_with(verb) {
            return self.add_command(verb, &command[verb.len()..]);
        }
        let service = SERVICES.iter().position(|name| *name == environment);
        let usual = if service.is_some() { Kind::Service } else { Kind::Command };
        let meaning = rexx_host_registry::meaning(environment, command);
        // SELECT and ISPSTART work. What they may lack is the command that they are given.
        let starts_command = environment == b"ISPEXEC" || verb == b"ISPSTART";
        let with_operand;
        let (kind, owner, name, exec) = match meaning {
            Some(Meaning::LackingOperand { verb, operand }) => {
                with_operand = [verb, b" ", operand].concat();
                (Kind::Operand, environment, Some(&with_operand[..]), None)
            }
            Some(Meaning::BuiltIn) => (usual, environment, None, None),
            Some(Meaning::Program(name)) => (Kind::Program, &b""[..], Some(name), None),
            Some(Meaning::Exec(name)) if starts_command => {
                (Kind::Command, &b"TSO"[..], Some(name), Some(name.to_vec()))
            }
            Some(Meaning::Exec(name)) => (usual, environment, Some(name), Some(name.to_vec())),
            Some(Meaning::Panel(name)) => (Kind::Panel, environment, Some(name), None),
            Some(Meaning::Lacking(name)) => (usual, environment, Some(name), None),
            None => (usual, environment, Some(verb), None),
        };
        let is_computed = name.is_some_and(|name| name.contains(&UNKNOWN));
        self.computes |= is_computed;
        // Whatever a computed command is, it cannot work without its environment.
        if is_computed && meaning.is_some() {
            return;
        }
        let need = name.map(|name| {
            let name = if is_computed { "(computed)".to_owned() } else { shown(name) };
            Need { kind, name: format!("{} {name}", shown(owner)).trim_start().to_owned(), exec }
        });
        if let Some(environment) = service.filter(|_| kind != Kind::Panel) {
            let need = need.clone().filter(|_| matches!(kind, Kind::Service | Kind::Operand));
            self.calls.push(ServiceCall { environment, need });
        }
        self.list.extend(need);
    }
}
