//! The other execs that an exec may need.

use std::collections::BTreeSet;

use rexx_builtins::BuiltinId;
use rexx_syntax::ast::{Clause, ClauseKind, Span};

use crate::unit::Unit;
use crate::{Exec, constant, hosts};
use rexx_sema::Callee;

/// The routines that it calls and that neither the language nor a host has.
pub fn external_routines(exec: Exec) -> Vec<Vec<u8>> {
    let unit = Unit::new(exec, None);
    let outside = unit.calls().iter().filter(|site| matches!(site.callee, Callee::External));
    let is_ours = |name| {
        BuiltinId::find(name).is_some() || rexx_host_registry::has_function_in(unit.dialect, name)
    };
    outside.filter(|site| !is_ours(site.name)).map(|site| site.name.to_vec()).collect()
}

/// The environment to which the command at an offset most likely goes, and its likely text.
pub fn command_at(exec: Exec, offset: u32) -> Option<(Vec<u8>, Vec<u8>)> {
    let unit = Unit::new(exec, None);
    let mut commands = hosts::with_environments(&unit);
    let (clause, environment) = commands.find(|(clause, _)| clause.span.end >= offset)?;
    match &clause.kind {
        ClauseKind::Command { command, .. } if command.span.start <= offset => {
            Some((environment?.to_vec(), constant::sketch(unit.program, command, unit.is_set())))
        }
        _ => None,
    }
}

/// The environment that the text has last named before an offset.
pub fn environment_at(exec: Exec, offset: u32) -> Vec<u8> {
    let unit = Unit::new(exec, None);
    let is_address = |clause: &Clause| matches!(clause.kind, ClauseKind::Address { .. });
    let before =
        hosts::with_environments(&unit).filter(|(it, _)| is_address(it) && it.span.end <= offset);
    let first = exec.dialect.rules().first_environment.as_bytes();
    before.last().and_then(|(_, name)| name).map_or(first.to_vec(), |name| name.to_vec())
}

/// A name that a command starts with.
pub struct CommandName {
    /// In upper case.
    pub name: Vec<u8>,
    /// It is written as `%NAME` or `EXEC NAME`, so it can only be an exec.
    pub is_exec: bool,
    /// Of the whole command.
    pub span: Span,
}

/// The names in its commands that may be those of execs.
pub fn command_names(exec: Exec) -> Vec<CommandName> {
    let unit = Unit::new(exec, None);
    let runs_execs = |name: &[u8]| matches!(name, b"TSO" | b"MVS" | b"CMS" | b"COMMAND" | b"");
    let mut is_host = runs_execs(unit.dialect.rules().first_environment.as_bytes());
    let (mut names, mut possible) = (Vec::new(), BTreeSet::from([b"TSO".to_vec()]));
    for (_, clause) in unit.clauses() {
        let environment = hosts::environment(&unit, clause);
        let named = environment.as_deref().map(runs_execs);
        match &clause.kind {
            // A routine may set an environment that its callers never see, so any one counts.
            ClauseKind::Address { .. } => {
                is_host |= named.unwrap_or(true);
                possible.extend(environment);
            }
            ClauseKind::Command { command, .. } => {
                let sketch = constant::sketch(unit.program, command, unit.is_set());
                if named.unwrap_or(is_host) {
                    names.extend(first_name(&sketch, command.span));
                }
                let environments =
                    environment.iter().chain(possible.iter().filter(|_| named.is_none()));
                let started =
                    environments.filter_map(|it| rexx_host_registry::execs_named(it, &sketch));
                names.extend(started.flatten().filter_map(|it| first_name(it, command.span)));
            }
            _ => {}
        }
    }
    names
}

fn first_name(sketch: &[u8], span: Span) -> Option<CommandName> {
    let mut words = sketch.split(|&byte| byte == b' ').filter(|word| !word.is_empty());
    let (name, is_exec) = match words.next()? {
        [b'%', name @ ..] => (name, true),
        b"EXEC" => (words.next()?, true),
        name => (name, false),
    };
    let is_member = |byte: &u8| byte.is_ascii_alphanumeric() || b"@#$_-".contains(byte);
    (!name.is_empty() && name.iter().all(is_member)).then(|| CommandName {
        name: name.to_vec(),
        is_exec,
        span,
    })
}
