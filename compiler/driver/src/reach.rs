//! Whole-program reachability of the larger hosts: TSO/E, CMS, ISPF, SYSCALL and RexxUtil. They are
//! half of the runtime, so a program that cannot reach them is linked without them.

use rexx_builtins::BuiltinId;
use rexx_host_registry::{has_function_in, is_unix_environment, is_unix_function};
use rexx_ir::Exec;
use rexx_language::Dialect;
use rexx_sema::{external_names, for_each_call};
use rexx_syntax::ast::{Clause, ClauseKind, Expr, ExprKind, Program, Resource};

pub fn needs_hosts(execs: &[Exec], dialect: Dialect) -> bool {
    let programs = || execs.iter().map(|exec| &exec.program);
    // An exec that is found at run time may do anything.
    let is_in_core = |name: &Vec<u8>| {
        BuiltinId::find(name).is_some()
            || is_unix_function(name) && dialect.rules().unix_commands
            || !has_function_in(dialect, name)
                && execs.iter().any(|exec| exec.name.eq_ignore_ascii_case(name))
    };
    // An exec starts with the environment of its caller, so the settings of all of them count.
    let sets_host = programs().any(|program| {
        program.clauses.iter().any(|clause| match &clause.kind {
            ClauseKind::Address { environment: Some(name), .. } => {
                !literal(program, name).is_some_and(|name| is_unix_environment(dialect, name))
            }
            _ => false,
        })
    });
    let starts_in_unix = is_unix_environment(dialect, dialect.rules().first_environment.as_bytes());
    // CMS also names streams.
    dialect == Dialect::Cms
        || programs().any(|program| {
            let stays_in_unix = !sets_host && (starts_in_unix || leaves_first_environment(program));
            program.presets().any()
                || program
                    .clauses
                    .iter()
                    .any(|it| reaches_host(program, it, dialect, stays_in_unix))
                || !external_names(program, dialect).iter().all(is_in_core)
        })
}

/// Whether ADDRESS ... WITH may name a queue, which then needs the table that RXQUEUE keeps.
pub fn names_queues(execs: &[Exec], dialect: Dialect) -> bool {
    let names_one = |program: &Program, clause: &Clause| match &clause.kind {
        ClauseKind::Address { redirections, .. } | ClauseKind::Command { redirections, .. } => {
            redirections.iter().any(|redirection| match &redirection.resource {
                Resource::Fifo(name) | Resource::Lifo(name) => literal(program, name) != Some(b""),
                _ => false,
            })
        }
        _ => false,
    };
    let mut programs = execs.iter().map(|exec| &exec.program);
    dialect == Dialect::Regina
        && programs.any(|program| program.clauses.iter().any(|it| names_one(program, it)))
}

/// Interactive tracing counts, since any command may be typed at a pause.
fn reaches_host(program: &Program, clause: &Clause, dialect: Dialect, stays_in_unix: bool) -> bool {
    let mut calls_trace = false;
    for_each_call(clause, &mut |call, _| calls_trace |= program.literal(call.name) == b"TRACE");
    calls_trace
        || match &clause.kind {
            ClauseKind::Command { environment: Some(name), .. } => {
                !is_unix_environment(dialect, program.literal(*name))
            }
            ClauseKind::Command { environment: None, .. } => !stays_in_unix,
            ClauseKind::Trace(setting) => {
                literal(program, setting).is_none_or(|setting| setting.contains(&b'?'))
            }
            ClauseKind::CallValue { .. } | ClauseKind::Interpret(_) => true,
            _ => false,
        }
}

/// Whether it sets an environment before control can go anywhere else, and never swaps back.
fn leaves_first_environment(program: &Program) -> bool {
    use ClauseKind::{Address, Assign, NumericDigits, Parse, Say, Trace};
    let is_straight = |clause: &&Clause| {
        let mut calls = false;
        for_each_call(clause, &mut |_, _| calls = true);
        !calls
            && matches!(
                clause.kind,
                Assign { .. } | NumericDigits(_) | Parse(_) | Say(_) | Trace(_)
            )
    };
    let first = program.clauses.iter().find(|clause| !is_straight(clause));
    first.is_some_and(|clause| matches!(clause.kind, Address { .. }))
        && !program.clauses.iter().any(|it| matches!(it.kind, Address { environment: None, .. }))
}

fn literal<'a>(program: &'a Program, expr: &Expr) -> Option<&'a [u8]> {
    match expr.kind {
        ExprKind::Literal(id) => Some(program.literal(id)),
        _ => None,
    }
}
