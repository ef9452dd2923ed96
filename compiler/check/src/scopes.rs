//! The variables that each PROCEDURE, and the main program, reads and may set.
//!
//! A scope takes in the subroutines without PROCEDURE that it calls. Commands and external
//! routines can set variables too, so "may set" is generous: any name in a string counts.

use rexx_syntax::ast::{
    ClauseIndex, ClauseKind, Expr, ExprKind, LiteralId, NameId, Span, VariableKind,
};

use crate::flow::called_labels;
use crate::unit::Unit;
use crate::{Map, Set, constant};
use rexx_sema::Callee;
use rexx_sema::{Access, Mention, for_each_mention};

/// A subroutine is read once for each scope that calls it. Reading the whole text no more often
/// than this keeps the time linear.
const MOST_READINGS: usize = 64;

#[derive(Default)]
pub struct Scope {
    /// `None` for the main program.
    pub procedure: Option<ClauseIndex>,
    /// Indexes of the scopes that call it.
    pub callers: Vec<usize>,
    /// In the order of the text.
    pub reads: Vec<Mention>,
    /// Where its own clauses first set each variable.
    pub sets: Map<NameId, Span>,
    /// What is exposed, or may be set from outside.
    provided: Set<NameId>,
    /// Anything may be set.
    is_open: bool,
}

impl Scope {
    pub const MAIN: usize = 0;

    pub fn may_have(&self, name: NameId) -> bool {
        self.is_open || self.sets.contains_key(&name) || self.provided.contains(&name)
    }
}

/// The main program's scope is first. With no PROCEDURE, or too much to follow, there are none.
pub fn scopes(unit: &Unit) -> Vec<Scope> {
    let program = unit.program;
    let procedures: Vec<ClauseIndex> = (unit.clauses())
        .filter(|(_, clause)| matches!(clause.kind, ClauseKind::Procedure { .. }))
        .map(|(index, _)| index)
        .collect();
    if procedures.is_empty() {
        return Vec::new();
    }
    let mut reader = Reader::new(unit);
    let mut scopes: Vec<Scope> = (std::iter::once(None)
        .chain(procedures.iter().copied().map(Some)))
    .map(|procedure| Scope { procedure, ..Scope::default() })
    .collect();
    let mut visitor = vec![usize::MAX; program.clauses.len()];
    for number in 0..scopes.len() {
        let own = scopes[number].procedure;
        let mut pending = vec![own.unwrap_or(0)];
        while let Some(index) = pending.pop() {
            if visitor.get(index).is_none_or(|&last| last == number) {
                continue;
            }
            visitor[index] = number;
            if reader.bytes_read > unit.text.len() * MOST_READINGS {
                return Vec::new();
            }
            // What a routine exposes it may set for its caller.
            reader.read(index, &mut scopes[number]);
            match procedures.binary_search(&index) {
                Ok(callee) if own != Some(index) => scopes[callee + 1].callers.push(number),
                _ => pending.extend(unit.flow().next(index).chain(called_labels(unit, index))),
            }
        }
        scopes[number].reads.sort_by_key(|read| read.span.start);
    }
    scopes
}

struct Reader<'a> {
    unit: &'a Unit<'a>,
    names: Map<&'a [u8], NameId>,
    /// For each variable that only assignments set, their values.
    values: Map<NameId, Option<Vec<&'a Expr>>>,
    /// What REXX itself and the hosts set unasked.
    special: Vec<bool>,
    names_in_literal: Map<LiteralId, Vec<NameId>>,
    bytes_read: usize,
}

impl<'a> Reader<'a> {
    fn new(unit: &'a Unit<'a>) -> Self {
        let names = unit.program.names.iter().zip(0..).map(|(name, id)| (&name[..], NameId(id)));
        let mut values: Map<NameId, Option<Vec<&Expr>>> = Map::default();
        for (_, clause) in unit.clauses() {
            for_each_mention(clause, &mut |mention| {
                if mention.access == Access::Set {
                    let known = values.entry(mention.name).or_insert(Some(Vec::new()));
                    match (&clause.kind, known) {
                        (ClauseKind::Assign { value, .. }, Some(known)) => known.push(value),
                        (_, known) => *known = None,
                    }
                }
            });
        }
        let is_special = |name: &[u8]| matches!(name, b"RC" | b"RESULT" | b"SIGL");
        let special = unit.program.names.iter().map(|name| is_special(name)).collect();
        Self {
            unit,
            names: names.collect(),
            values,
            special,
            names_in_literal: Map::default(),
            bytes_read: 0,
        }
    }

    fn read(&mut self, index: ClauseIndex, scope: &mut Scope) {
        let clause = &self.unit.program.clauses[index];
        self.bytes_read += 1 + clause.span.of(self.unit.text).len();
        let is_procedure = matches!(clause.kind, ClauseKind::Procedure { .. });
        let literal_words = self.calls(index, scope);
        for_each_mention(clause, &mut |mention| match mention.access {
            Access::Set => {
                let first = scope.sets.entry(mention.name).or_insert(mention.span);
                *first = std::cmp::min_by_key(*first, mention.span, |span| span.start);
            }
            Access::Drop | Access::Expose => drop(scope.provided.insert(mention.name)),
            Access::Read | Access::Tail => {
                let is_special = self.special[mention.name.0 as usize];
                if !is_procedure && !is_special && !literal_words.contains(&mention.span) {
                    scope.reads.push(mention);
                }
            }
        });
        match &clause.kind {
            ClauseKind::Interpret(_) | ClauseKind::Invalid(_) | ClauseKind::SignalValue(_) => {
                scope.is_open = true;
            }
            ClauseKind::CallValue { .. } => scope.is_open = true,
            ClauseKind::Procedure { expose } => {
                for listed in expose.iter().filter(|listed| listed.indirect) {
                    self.expose_list(listed.variable.name, scope);
                }
            }
            ClauseKind::Command { command, .. } => self.command(command, scope),
            _ => {}
        }
    }

    /// Notes what the calls of a clause may set, and returns the options written without quotes.
    fn calls(&mut self, index: ClauseIndex, scope: &mut Scope) -> Set<Span> {
        let mut words = Set::default();
        for site in self.unit.calls_in(index) {
            let arguments = &site.call.arguments;
            let options: &[usize] = match (site.callee, site.name) {
                (Callee::Label(_), _) => &[],
                (Callee::External, name) => {
                    // These two fill variables of their own choosing.
                    scope.is_open |= matches!(name, b"LISTDSI" | b"GETMSG");
                    arguments.iter().flatten().for_each(|name| self.provide(name, scope));
                    &[]
                }
                (_, b"VALUE" | b"SYMBOL") => {
                    let name = arguments.first().and_then(Option::as_ref);
                    let is_computed =
                        name.is_some_and(|name| !matches!(name.kind, ExprKind::Literal(_)));
                    scope.is_open |= is_computed && arguments.len() == 2;
                    name.into_iter().for_each(|name| self.provide(name, scope));
                    &[]
                }
                (_, b"DATE" | b"TIME") => &[0, 2],
                (_, b"CONDITION" | b"TRACE") => &[0],
                (_, b"ARG" | b"DATATYPE" | b"STREAM" | b"STRIP") => &[1],
                (_, b"VERIFY") => &[2],
                _ => &[],
            };
            words.extend(options.iter().filter_map(|&at| Some(arguments.get(at)?.as_ref()?.span)));
        }
        words
    }

    fn command(&mut self, command: &Expr, scope: &mut Scope) {
        self.provide(command, scope);
        let sketch = constant::sketch(self.unit.program, command, self.unit.is_set());
        let verb = constant::words(&sketch).find(|&word| word != b"ISPEXEC").unwrap_or_default();
        // Panels, tables and SDSF set variables that the command does not name.
        let sets_unnamed = [&b"DISPLAY"[..], b"TB", b"ISF", b"DSINFO", b"LMMFIND", b"LMMLIST"];
        scope.is_open |= verb.contains(&constant::UNKNOWN)
            || sets_unnamed.iter().any(|prefix| verb.starts_with(prefix))
            || (verb == b"VGET" && sketch.contains(&constant::UNKNOWN));
    }

    /// Follows a list for EXPOSE through the variables that it is built from.
    fn expose_list(&mut self, list: NameId, scope: &mut Scope) {
        let (mut pending, mut seen) = (vec![list], Set::from_iter([list]));
        while let Some(list) = pending.pop() {
            let Some(Some(values)) = self.values.get(&list).cloned() else {
                scope.is_open = true;
                return;
            };
            for value in values {
                self.bytes_read += 1 + value.span.of(self.unit.text).len();
                self.provide(value, scope);
                value.walk(&mut |part| match &part.kind {
                    ExprKind::Variable(variable) if seen.insert(variable.name) => {
                        pending.push(variable.name);
                    }
                    ExprKind::Call(_) => scope.is_open = true,
                    _ => {}
                });
            }
        }
    }

    /// Takes each name in the strings of an expression, and each bare stem, as one that is set.
    fn provide(&mut self, expr: &Expr, scope: &mut Scope) {
        expr.walk(&mut |part| match &part.kind {
            ExprKind::Literal(id) => {
                let (text, names) = (self.unit.program.literal(*id), &self.names);
                let named =
                    self.names_in_literal.entry(*id).or_insert_with(|| names_in(text, names));
                scope.provided.extend(named.iter());
            }
            ExprKind::Variable(variable) if variable.kind == VariableKind::Stem => {
                scope.provided.insert(variable.name);
            }
            _ => {}
        });
    }
}

fn names_in(text: &[u8], names: &Map<&[u8], NameId>) -> Vec<NameId> {
    let text = text.to_ascii_uppercase();
    let is_divider = |&byte: &u8| rexx_language::symbol::character_length(&[byte]) == 0;
    let mut found = Vec::new();
    for word in text.split(is_divider).filter(|word| !word.is_empty()) {
        let simple = word.split(|&byte| byte == b'.').next().unwrap_or(word);
        // Some hosts add the period to a stem's name themselves.
        let spellings = [simple, &[simple, b"."].concat()];
        found.extend(spellings.iter().filter_map(|&name| names.get(name)));
    }
    found
}
