//! Which mentions of a name are of one variable, by union-find over the PROCEDUREs.
//!
//! Each PROCEDURE, and the main program, has a variable of the name. Two of these are one if the
//! callee exposes it, or if both run a subroutine without PROCEDURE that mentions it.

use rexx_language::Dialect;
use rexx_syntax::ast::{ClauseIndex, ClauseKind, NameId, Program};

use crate::{Callee, Occurrence, Resolver, Symbol, for_each_call, predicted_lists};

/// Those of `all` that are of the same variable as `one`.
pub fn same_variable(
    program: &Program,
    dialect: Dialect,
    all: &[Occurrence],
    one: &Occurrence,
) -> Vec<Occurrence> {
    let named: Vec<Occurrence> = all.iter().filter(|it| it.symbol == one.symbol).copied().collect();
    let Symbol::Variable(name) = one.symbol else { return named };
    let (clauses, resolver) = (&program.clauses, Resolver::new(program, dialect));
    let lists = predicted_lists(program);
    let is_procedure =
        |&index: &ClauseIndex| matches!(clauses[index].kind, ClauseKind::Procedure { .. });
    let starts: Vec<ClauseIndex> =
        [0].into_iter().chain((1..clauses.len()).filter(is_procedure)).collect();
    let mut sets = Sets((0..starts.len()).collect());
    let mut mentions = vec![false; clauses.len()];
    named.iter().for_each(|occurrence| mentions[occurrence.clause] = true);

    let mut owner: Vec<Option<usize>> = vec![None; clauses.len()];
    for (scope, &start) in starts.iter().enumerate() {
        let mut pending = vec![start];
        while let Some(index) = pending.pop() {
            if owner.get(index).is_none_or(|&last| last == Some(scope)) {
                continue;
            }
            if let Some(callee) =
                starts.binary_search(&index).ok().filter(|_| index != start && index > 0)
            {
                if exposes(program, &lists, index, name) {
                    sets.join(scope, callee);
                }
                continue;
            }
            if let Some(other) = owner[index].replace(scope).filter(|_| mentions[index]) {
                sets.join(scope, other);
            }
            pending.extend(program.next_clauses(index).into_iter().flatten());
            if let ClauseKind::Signal { label, .. } | ClauseKind::Trap { label: Some(label), .. } =
                clauses[index].kind
            {
                pending.extend(resolver.label(program.literal(label)));
            }
            for_each_call(&clauses[index], &mut |call, _| {
                if let Callee::Label(label) =
                    resolver.callee(program.literal(call.name), call.quoted, || false)
                {
                    pending.push(label);
                }
            });
        }
    }
    // A label that nothing calls is taken to be the main program's, and dead code that of its routine.
    let mut set_of = |clause: ClauseIndex| {
        let is_known = |&index: &usize| {
            owner[index].is_some() || matches!(clauses[index].kind, ClauseKind::Label(_))
        };
        sets.find((0..=clause).rev().find(is_known).and_then(|index| owner[index]).unwrap_or(0))
    };
    let wanted = set_of(one.clause);
    named.into_iter().filter(|occurrence| set_of(occurrence.clause) == wanted).collect()
}

/// A list whose text is not known may hold any name.
fn exposes(
    program: &Program,
    lists: &[(NameId, Vec<u8>)],
    procedure: ClauseIndex,
    name: NameId,
) -> bool {
    let ClauseKind::Procedure { expose } = &program.clauses[procedure].kind else { return false };
    let has_name = |(_, text): &(NameId, Vec<u8>)| {
        let mut symbols = text.split(|&byte| byte == b' ');
        symbols.any(|symbol| {
            let stem = symbol.split_inclusive(|&byte| byte == b'.').next();
            stem.is_some_and(|stem| stem.eq_ignore_ascii_case(program.name(name)))
        })
    };
    expose.iter().any(|listed| {
        let list = || lists.iter().find(|(list, _)| *list == listed.variable.name);
        listed.variable.name == name || listed.indirect && list().is_none_or(has_name)
    })
}

/// The parent of each member.
struct Sets(Vec<usize>);

impl Sets {
    fn find(&mut self, mut member: usize) -> usize {
        while self.0[member] != member {
            self.0[member] = self.0[self.0[member]];
            member = self.0[member];
        }
        member
    }

    fn join(&mut self, one: usize, other: usize) {
        let root = self.find(one);
        self.0[root] = self.find(other);
    }
}
