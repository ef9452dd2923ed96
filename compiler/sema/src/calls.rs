//! The order of search for a routine: a label, a built-in function, then an exec.

use std::collections::HashMap;

use foldhash::fast::FixedState;
use rexx_builtins::BuiltinId;
use rexx_language::{Dialect, TrapAction};
use rexx_syntax::ast::{Call, Clause, ClauseIndex, ClauseKind, ExprKind, Program};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Callee {
    Label(ClauseIndex),
    Builtin(BuiltinId),
    /// An exec, or a function of a host or a package.
    External,
}

/// The labels of one exec. They also serve the strings that it interprets.
#[derive(Clone)]
pub struct Resolver<'a> {
    labels: HashMap<&'a [u8], ClauseIndex, FixedState>,
    dialect: Dialect,
}

impl<'a> Resolver<'a> {
    pub fn new(program: &'a Program, dialect: Dialect) -> Self {
        let labels = program.labels().map(|(name, clause)| (program.literal(name), clause));
        Self { labels: labels.collect(), dialect }
    }

    pub fn label(&self, name: &[u8]) -> Option<ClauseIndex> {
        self.labels.get(name).copied()
    }

    /// A `quoted` name passes over the labels. A built-in function that the dialect lacks gives
    /// way to an exec of the same name, if `has_exec` says that there is one.
    pub fn callee(&self, name: &[u8], quoted: bool, has_exec: impl FnOnce() -> bool) -> Callee {
        if let Some(label) = self.label(name).filter(|_| !quoted) {
            return Callee::Label(label);
        }
        BuiltinId::find_in(self.dialect, name)
            .filter(|builtin| builtin.get().is_native_to(self.dialect) || !has_exec())
            .map_or(Callee::External, Callee::Builtin)
    }
}

/// Visits the calls of a clause, each with whether it is a function call.
pub fn for_each_call<'a>(clause: &'a Clause, visit: &mut impl FnMut(&'a Call, bool)) {
    if let ClauseKind::Call(call) = &clause.kind {
        visit(call, false);
    }
    clause.for_each_expr(&mut |expr| {
        expr.walk(&mut |inner| {
            if let ExprKind::Call(call) = &inner.kind {
                visit(call, true);
            }
        });
    });
}

/// The routines that a user's exec may supply for a program's calls and CALL ON traps, sorted.
pub fn external_names(program: &Program, dialect: Dialect) -> Vec<Vec<u8>> {
    let resolver = Resolver::new(program, dialect);
    let mut names = Vec::new();
    let mut note = |name, quoted| {
        let name = program.literal(name);
        if resolver.callee(name, quoted, || true) == Callee::External {
            names.push(name.to_vec());
        }
    };
    for clause in &program.clauses {
        if let ClauseKind::Trap { action: TrapAction::Call, label: Some(name), .. } = clause.kind {
            note(name, false);
        }
        for_each_call(clause, &mut |call, _| note(call.name, call.quoted));
    }
    names.sort_unstable();
    names.dedup();
    names
}
