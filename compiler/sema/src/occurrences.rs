//! A symbol index: each place where the text names a label, a routine or a variable.

use rexx_builtins::BuiltinId;
use rexx_language::{Dialect, TrapAction};
use rexx_syntax::Spelling;
use rexx_syntax::ast::{Clause, ClauseIndex, ClauseKind, LiteralId, NameId, Program, Span};

use crate::{Access, Callee, Resolver, for_each_call, for_each_mention};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Symbol {
    /// It may be missing.
    Label(LiteralId),
    Builtin(BuiltinId),
    External(LiteralId),
    /// A simple variable or a stem.
    Variable(NameId),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    /// A label, or a place where a variable is set.
    Definition,
    Use,
    /// A condition's name that also stands for its label, as in SIGNAL ON SYNTAX.
    Condition,
}

#[derive(Clone, Copy)]
pub struct Occurrence {
    pub symbol: Symbol,
    pub role: Role,
    pub clause: ClauseIndex,
    /// Of the name alone, with its quotes if it has any.
    pub span: Span,
}

/// In the order of the text. `has_exec` is as for [`Resolver::callee`].
pub fn occurrences(
    program: &Program,
    text: &[u8],
    dialect: Dialect,
    has_exec: &dyn Fn(&[u8]) -> bool,
) -> Vec<Occurrence> {
    let resolver = Resolver::new(program, dialect);
    let routine = |id, quoted| {
        let name = program.literal(id);
        match resolver.callee(name, quoted, || has_exec(name)) {
            Callee::Label(_) => Symbol::Label(id),
            Callee::Builtin(builtin) => Symbol::Builtin(builtin),
            Callee::External => Symbol::External(id),
        }
    };
    let mut all = Vec::new();
    for (index, clause) in program.clauses.iter().enumerate() {
        let mut add =
            |symbol, role, span| all.push(Occurrence { symbol, role, clause: index, span });
        match clause.kind {
            ClauseKind::Label(name) => {
                tokens(clause, text, dialect)
                    .take(1)
                    .for_each(|it| add(Symbol::Label(name), Role::Definition, it));
            }
            ClauseKind::Signal { label, span } => add(Symbol::Label(label), Role::Use, span),
            ClauseKind::Trap { label: Some(name), action, .. } => {
                let symbol = if action == TrapAction::Call {
                    routine(name, false)
                } else {
                    Symbol::Label(name)
                };
                if let Some((position, span)) = tokens(clause, text, dialect).enumerate().last() {
                    add(symbol, if position == 2 { Role::Condition } else { Role::Use }, span);
                }
            }
            _ => {}
        }
        for_each_call(clause, &mut |call, _| {
            add(routine(call.name, call.quoted), Role::Use, call.name_span)
        });
        for_each_mention(clause, &mut |mention| {
            let name = program.name(mention.name);
            let is_tail = mention.access == Access::Tail;
            let role = if mention.access == Access::Set { Role::Definition } else { Role::Use };
            // The stem of ADDRESS WITH has the span of its clause.
            let is_connected =
                matches!(clause.kind, ClauseKind::Command { .. } | ClauseKind::Address { .. })
                    && mention.span == clause.span;
            let symbols: Vec<Span> = match is_connected {
                true => tokens(clause, text, dialect).collect(),
                false => vec![mention.span],
            };
            for span in symbols.into_iter().flat_map(|symbol| parts(text, symbol, name, is_tail)) {
                add(Symbol::Variable(mention.name), role, span);
            }
        });
    }
    // `x += 1` and UPPER both read and set a name that stands there once.
    all.sort_by_key(|occurrence| (occurrence.span.start, occurrence.role));
    all.dedup_by_key(|occurrence| occurrence.span.start);
    all
}

fn tokens(clause: &Clause, text: &[u8], dialect: Dialect) -> impl Iterator<Item = Span> {
    let start = clause.span.start;
    let tokens = Spelling::of(clause.span.of(text), dialect).tokens.into_iter();
    tokens.map(move |token| Span { start: start + token.span.start, end: start + token.span.end })
}

/// Where `name` stands in a symbol: at its start, or else in its tail.
fn parts(text: &[u8], symbol: Span, name: &[u8], is_tail: bool) -> Vec<Span> {
    let mut start = symbol.start;
    let spans =
        symbol.of(text).split_inclusive(|&byte| byte == b'.').enumerate().map(|(index, part)| {
            let length = part.len() - usize::from(index > 0 && part.ends_with(b"."));
            let span = Span { start, end: start + length as u32 };
            start += part.len() as u32;
            (index, span)
        });
    let is_it = |&(index, span): &(usize, Span)| {
        (index > 0) == is_tail && span.of(text).eq_ignore_ascii_case(name)
    };
    spans.filter(is_it).map(|(_, span)| span).collect()
}
