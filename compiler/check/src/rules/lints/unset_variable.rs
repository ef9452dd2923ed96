use rexx_language::Condition;
use rexx_sema::{Access, Callee, for_each_mention};
use rexx_syntax::ast::{
    Clause, ClauseIndex, ClauseKind, Expr, ExprKind, NameId, ParseSource, Span, Variable,
    VariableKind,
};

use crate::finding::Warning;
use crate::flow::called_labels;
use crate::rules::{Reach, Rule};
use crate::unit::Unit;
use crate::{Map, Set, nearest, shown};

pub static RULE: Rule = Rule {
    code: "L001",
    name: "unset-variable",
    title: "Variable that is read and never set",
    explanation: "Nothing gives this variable a value, except perhaps behind another PROCEDURE, \
        so it stands for its own name in upper \
        case. That is ordinary REXX for a tail or a word, as in SAY HELLO WORLD. So it is reported \
        only where SIGNAL ON NOVALUE is in force, where it is used as a number, a truth value or \
        data, or where its name is nearly that of a variable which is set. A variable counts as \
        set if a command, an external function, INTERPRET or VALUE may name it, or if a panel, a \
        table, LISTDSI or their like may set it. Each name is reported once.",
    source: "TSO/E REXX Reference, \"Assignments and symbols\" and chapter 7",
    wrong: "total = 5\nsay total totl",
    right: "total = 5\nsay total total",
    has_fix: false,
    reach: Reach::File,
    check,
};

/// How a value is used.
#[derive(Clone, Copy, PartialEq)]
enum Usage {
    /// A word would do.
    Word,
    /// A word makes no sense.
    Data,
}

fn check(unit: &Unit, found: &mut Vec<Warning>) {
    let (program, local) = (unit.program, reads_of_locals(unit));
    let is_provided =
        |name: &[u8]| matches!(name, b"RC" | b"RESULT" | b"SIGL") || unit.indirect().may_set(name);
    let names = program.names.iter().zip(unit.is_set());
    let is_never_set: Vec<bool> =
        names.map(|(name, &is_set)| !is_set && !is_provided(name)).collect();
    let is_unset = |name: NameId, span: Span| {
        is_never_set[name.0 as usize]
            || local.contains_key(&span) && !is_provided(program.name(name))
    };
    let mut traps = None;
    let mut nearest_set: Map<NameId, Option<&[u8]>> = Map::default();
    let mut reported = Set::default();
    for (index, clause) in unit.clauses() {
        let mut has_unset = false;
        for_each_mention(clause, &mut |it| {
            has_unset |= it.access == Access::Read && is_unset(it.name, it.span)
        });
        if !has_unset {
            continue;
        }
        let trap = traps.get_or_insert_with(|| novalue_traps(unit))[index];
        for (variable, usage) in Reads::of(unit, index, clause) {
            let (name, span) = (program.name(variable.name), variable.span);
            if !is_unset(variable.name, span) || reported.contains(&variable.name) {
                continue;
            }
            let set = local.get(&span).copied();
            let near = *nearest_set.entry(variable.name).or_insert_with(|| misspelled(unit, name));
            let is_suspect = usage == Usage::Data || near.is_some() || set.is_some();
            if trap.is_some()
                || is_suspect && !unit.indirect().is_offered_unquoted(name)
                || near.is_some() && is_spliced(unit, clause, variable)
            {
                reported.insert(variable.name);
                let written = &span.of(unit.text)[..name.len()];
                found.push(
                    warning(name, span, trap, set).suggest(written, near.filter(|_| set.is_none())),
                );
            }
        }
    }
}

/// The reads of names that are set only behind some other PROCEDURE, each with such a place. Where
/// the variable is a caller's, the rule hidden-variable speaks.
fn reads_of_locals(unit: &Unit) -> Map<Span, Span> {
    let (scopes, mut reads) = (unit.scopes(), Map::default());
    if scopes.is_empty() {
        return reads;
    }
    let (mut first_set, mut is_behind_procedure) = (Map::<NameId, Option<Span>>::default(), false);
    for (_, clause) in unit.clauses() {
        match clause.kind {
            ClauseKind::Label(_) => is_behind_procedure = false,
            ClauseKind::Procedure { .. } => is_behind_procedure = true,
            _ => {}
        }
        for_each_mention(clause, &mut |mention| match mention.access {
            Access::Set if is_behind_procedure => {
                first_set.entry(mention.name).or_insert(Some(mention.span));
            }
            Access::Set | Access::Expose => drop(first_set.insert(mention.name, None)),
            _ => {}
        });
    }
    let mut served = Vec::new();
    for scope in scopes {
        for read in scope.reads.iter().filter(|read| read.access == Access::Read) {
            let Some(&Some(set)) = first_set.get(&read.name) else { continue };
            reads.insert(read.span, set);
            if scope.may_have(read.name)
                || scope.callers.iter().any(|&it| scopes[it].sets.contains_key(&read.name))
            {
                served.push(read.span);
            }
        }
    }
    for span in served {
        reads.remove(&span);
    }
    reads
}

/// Whether it is set into a command between two strings, as in `'DA('name')'`.
fn is_spliced(unit: &Unit, clause: &Clause, variable: &Variable) -> bool {
    let is_quote = |at: u32| matches!(unit.text.get(at as usize), Some(b'\'' | b'"'));
    matches!(clause.kind, ClauseKind::Command { .. })
        && variable.kind == VariableKind::Simple
        && is_quote(variable.span.end)
        && variable.span.start.checked_sub(1).is_some_and(is_quote)
}

fn warning(name: &[u8], span: Span, trap: Option<Span>, set: Option<Span>) -> Warning {
    let result = if trap.is_some() { "this raises NOVALUE" } else { "it stands for its own name" };
    let (fact, hint) = match set {
        Some(_) => {
            ("is set only behind another PROCEDURE", "Return the value from there, or EXPOSE it")
        }
        None => ("is never set", "Give it a value first, or quote it if it is text"),
    };
    let warning =
        Warning::new(span, format!("{} {fact}, so {result}", shown(name)), hint).about(name);
    match (set, trap) {
        (Some(set), _) => warning.related(set, "This is that routine's own variable"),
        (None, Some(trap)) => warning.related(trap, "The trap is set here"),
        (None, None) => warning,
    }
}

/// The variable that is set and whose name is nearly this one. `LINE1` is no slip for `LINE2`.
fn misspelled<'a>(unit: &Unit<'a>, name: &[u8]) -> Option<&'a [u8]> {
    let letters =
        |name: &[u8]| Vec::from_iter(name.iter().copied().filter(|it| !it.is_ascii_digit()));
    let set = unit.program.names.iter().zip(unit.is_set()).filter(|(_, is_set)| **is_set);
    let alike =
        set.map(|(name, _)| &name[..]).filter(|it| it.ends_with(b".") == name.ends_with(b"."));
    nearest::among(name, alike).filter(|near| name.len() > 3 && letters(near) != letters(name))
}

/// The variables that a clause reads.
struct Reads<'a, 'u> {
    unit: &'u Unit<'a>,
    index: ClauseIndex,
    list: Vec<(&'a Variable, Usage)>,
}

impl<'a, 'u> Reads<'a, 'u> {
    fn of(
        unit: &'u Unit<'a>,
        index: ClauseIndex,
        clause: &'a Clause,
    ) -> Vec<(&'a Variable, Usage)> {
        let mut reads = Self { unit, index, list: Vec::new() };
        let usage = match &clause.kind {
            ClauseKind::Do { .. }
            | ClauseKind::If { .. }
            | ClauseKind::When { .. }
            | ClauseKind::Exit(_)
            | ClauseKind::Interpret(_)
            | ClauseKind::NumericDigits(_)
            | ClauseKind::NumericFuzz(_)
            | ClauseKind::Say(_) => Usage::Data,
            ClauseKind::Parse(parse) => {
                if let ParseSource::Var(variable) = &parse.source {
                    reads.list.push((variable, Usage::Data));
                }
                Usage::Word
            }
            _ => Usage::Word,
        };
        clause.for_each_expr(&mut |expr| reads.add(expr, usage));
        reads.list
    }

    fn add(&mut self, expr: &'a Expr, usage: Usage) {
        let is_unset = |term: &Expr| match &term.kind {
            ExprKind::Variable(it) => !self.unit.is_set()[it.name.0 as usize],
            _ => false,
        };
        let is_literal = |term: &Expr| matches!(term.kind, ExprKind::Literal(_));
        match &expr.kind {
            ExprKind::Literal(_) => {}
            ExprKind::Variable(variable) => self.list.push((variable, usage)),
            ExprKind::Prefix(_, operand) => self.add(operand, Usage::Data),
            ExprKind::Arithmetic(_, operands) | ExprKind::Logical(_, operands) => {
                operands.iter().for_each(|operand| self.add(operand, Usage::Data));
            }
            ExprKind::Comparison(comparison, operands) => {
                // `answer = YES` has a word, but `answer = 'YES'` would compare two constants.
                let is_data = operands.iter().any(is_literal) || !comparison.relation.is_equality();
                let usage = if is_data { Usage::Data } else { Usage::Word };
                operands.iter().for_each(|operand| self.add(operand, usage));
            }
            ExprKind::Concatenation(terms) => {
                // Whoever quotes some of the text quotes all of it.
                let is_quoted =
                    |term: &Expr| matches!(term.span.of(self.unit.text), [b'\'' | b'"', ..]);
                let is_prose =
                    terms.windows(2).any(|pair| pair.iter().all(|it| is_unset(&it.term)))
                        || !terms.iter().any(|joined| is_quoted(&joined.term));
                let usage = if is_prose { Usage::Word } else { usage };
                terms.iter().for_each(|joined| self.add(&joined.term, usage));
            }
            ExprKind::Call(call) => {
                let site =
                    self.unit.calls_in(self.index).find(|site| std::ptr::eq(site.call, &**call));
                let builtin = site
                    .filter(|site| matches!(site.callee, Callee::Builtin(_)))
                    .map(|site| site.name);
                for (index, argument) in call.arguments.iter().enumerate() {
                    let is_data = builtin.is_some_and(|name| takes_data(name, index));
                    let usage = if is_data { Usage::Data } else { Usage::Word };
                    argument.iter().for_each(|argument| self.add(argument, usage));
                }
            }
        }
    }
}

/// Whether a word makes no sense as this argument. A word can be an option, a stream's name, digits
/// in hexadecimal, or something to search for.
fn takes_data(function: &[u8], index: usize) -> bool {
    match function {
        b"ABBREV" | b"CONDITION" | b"DATE" | b"SYMBOL" | b"TIME" | b"TRACE" | b"VALUE" => {
            index == 1
        }
        b"ARG" | b"DATATYPE" | b"STRIP" | b"TRANSLATE" | b"VERIFY" => index == 0,
        b"CHARIN" | b"CHAROUT" | b"LINEIN" | b"LINEOUT" | b"X2B" | b"X2C" | b"X2D" => index > 0,
        b"COUNTSTR" | b"LASTPOS" | b"POS" | b"WORDPOS" => index > 0,
        b"FIND" | b"INDEX" => index != 1,
        b"CHARS" | b"LINES" | b"STREAM" => false,
        _ => true,
    }
}

/// For each clause that runs only while NOVALUE is trapped, a SIGNAL ON that traps it.
fn novalue_traps(unit: &Unit) -> Vec<Option<Span>> {
    let (clauses, flow) = (&unit.program.clauses, unit.flow());
    let (mut trap, mut pending) = (None, vec![0]);
    for (index, clause) in unit.clauses() {
        match clause.kind {
            // Taking a trap switches it off.
            ClauseKind::Trap { condition: Condition::NoValue, label: Some(handler), .. } => {
                trap = trap.or(Some(clause.span));
                pending.extend(unit.label(handler));
            }
            ClauseKind::Trap { condition: Condition::NoValue, .. } => pending.push(index),
            _ => {}
        }
    }
    let mut traps = vec![None; clauses.len()];
    if trap.is_none() {
        return traps;
    }
    traps.iter_mut().zip(&flow.runs).for_each(|(its, &runs)| *its = trap.filter(|_| runs));
    while let Some(index) = pending.pop() {
        if traps.get_mut(index).and_then(Option::take).is_none() {
            continue;
        }
        match clauses[index].kind {
            ClauseKind::Trap { condition: Condition::NoValue, label: Some(_), .. } => continue,
            ClauseKind::Trap { label: Some(handler), .. } => pending.extend(unit.label(handler)),
            _ => {}
        }
        pending.extend(flow.next(index).chain(called_labels(unit, index)));
    }
    traps
}
