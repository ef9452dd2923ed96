//! A file, or the string of an INTERPRET, with the facts that rules share.

use std::cell::OnceCell;
use std::ops::Deref;

use rexx_builtins::Builtin;
use rexx_language::Numeric;
use rexx_sema::{Access, Callee, Resolver, for_each_call, for_each_mention};
use rexx_syntax::ast::{Call, Clause, ClauseIndex, ClauseKind, Expr, LiteralId, Program, Span};
use rexx_syntax::{Spelling, Token};

use crate::flow::ClauseGraph;
use crate::indirect::Indirect;
use crate::scopes::{Scope, scopes};
use crate::{Exec, Map, Surroundings};

pub struct Unit<'a> {
    exec: Exec<'a>,
    pub surroundings: Surroundings<'a>,
    /// The unit whose INTERPRET runs this one.
    outer: Option<&'a Unit<'a>>,
    resolver: Resolver<'a>,
    is_code: Vec<bool>,
    /// In the order of their clauses.
    calls: Vec<CallSite<'a>>,
    is_set: OnceCell<Vec<bool>>,
    spelling: OnceCell<Spelling>,
    flow: OnceCell<ClauseGraph>,
    indirect: OnceCell<Indirect>,
    scopes: OnceCell<Vec<Scope>>,
}

pub struct CallSite<'a> {
    pub clause: ClauseIndex,
    pub call: &'a Call,
    pub name: &'a [u8],
    pub callee: Callee,
    pub as_function: bool,
}

impl<'a> Unit<'a> {
    pub fn new(exec: Exec<'a>, outer: Option<&'a Unit<'a>>) -> Self {
        let program = exec.program;
        let mut unit = Self {
            exec,
            surroundings: outer.map(|outer| outer.surroundings).unwrap_or_default(),
            outer,
            resolver: Resolver::new(program, exec.dialect),
            is_code: code(program),
            calls: Vec::new(),
            is_set: OnceCell::new(),
            spelling: OnceCell::new(),
            flow: OnceCell::new(),
            indirect: OnceCell::new(),
            scopes: OnceCell::new(),
        };
        unit.calls = unit.find_calls();
        unit
    }

    pub fn is_interpreted(&self) -> bool {
        self.outer.is_some()
    }

    /// Whether the file may have set OPTIONS ETMODE.
    pub fn has_etmode(&self) -> bool {
        self.file().program.etmode
    }

    pub fn file(&self) -> &Unit<'a> {
        self.outer.map_or(self, Unit::file)
    }

    /// The clauses that are sound and meant as code.
    pub fn clauses(&self) -> impl Iterator<Item = (ClauseIndex, &'a Clause)> {
        self.exec.program.clauses.iter().enumerate().filter(|&(index, _)| self.is_code[index])
    }

    pub fn is_code(&self, clause: ClauseIndex) -> bool {
        self.is_code[clause]
    }

    /// Whether a span is in a file that the exec includes.
    pub fn is_included(&self, span: Span) -> bool {
        self.surroundings.inclusions.is_some_and(|it| it.locate(span).0 > 0)
    }

    /// The values of NUMERIC DIGITS at which something must fail, if it is to fail in every run.
    pub fn precisions(&self) -> &'static [u32] {
        const AMPLE_DIGITS: u32 = 5000;
        let may_set_digits = self.is_interpreted()
            || self.clauses().any(|(_, clause)| {
                matches!(clause.kind, ClauseKind::NumericDigits(_) | ClauseKind::Interpret(_))
            });
        match may_set_digits {
            true => &[Numeric::DEFAULT_DIGITS, AMPLE_DIGITS],
            false => &[Numeric::DEFAULT_DIGITS],
        }
    }

    /// Every expression of [`Self::clauses`], and every part of one.
    pub fn for_each_expr(&self, mut visit: impl FnMut(&'a Expr)) {
        for (_, clause) in self.clauses() {
            clause.for_each_expr(&mut |expr| expr.walk(&mut visit));
        }
    }

    pub fn calls(&self) -> &[CallSite<'a>] {
        &self.calls
    }

    pub fn calls_in(&self, clause: ClauseIndex) -> impl Iterator<Item = &CallSite<'a>> {
        let first = self.calls.partition_point(|site| site.clause < clause);
        self.calls[first..].iter().take_while(move |site| site.clause == clause)
    }

    pub fn builtin_calls(&self) -> impl Iterator<Item = (&'a Call, &'static Builtin)> {
        self.calls.iter().filter_map(|site| match site.callee {
            Callee::Builtin(builtin) => Some((site.call, builtin.get())),
            _ => None,
        })
    }

    pub fn label(&self, name: LiteralId) -> Option<ClauseIndex> {
        self.file().resolver.label(self.program.literal(name))
    }

    pub fn has_label(&self, name: &[u8]) -> bool {
        self.file().resolver.label(name).is_some()
    }

    /// For each name, whether it may have a value. Inside INTERPRET, any may.
    pub fn is_set(&self) -> &[bool] {
        self.is_set.get_or_init(|| {
            let mut is_set = vec![self.is_interpreted(); self.program.names.len()];
            for (_, clause) in self.clauses() {
                for_each_mention(clause, &mut |mention| {
                    is_set[mention.name.0 as usize] |= mention.access == Access::Set;
                });
            }
            is_set
        })
    }

    pub fn spelling(&self) -> &Spelling {
        self.spelling.get_or_init(|| Spelling::of(self.text, self.dialect))
    }

    pub fn tokens_of(&self, clause: &Clause) -> &[Token] {
        let tokens = &self.spelling().tokens;
        let rest = &tokens[tokens.partition_point(|token| token.span.start < clause.span.start)..];
        &rest[..rest.iter().take_while(|token| token.span.end <= clause.span.end).count()]
    }

    /// The tokens of [`Self::clauses`].
    pub fn tokens(&self) -> impl Iterator<Item = &Token> {
        let mut spans = self.clauses().map(|(_, clause)| clause.span).peekable();
        self.spelling().tokens.iter().filter(move |token| {
            while spans.next_if(|span| span.end <= token.span.start).is_some() {}
            spans.peek().is_some_and(|span| span.start <= token.span.start)
        })
    }

    pub fn flow(&self) -> &ClauseGraph {
        self.flow.get_or_init(|| ClauseGraph::new(self))
    }

    pub fn indirect(&self) -> &Indirect {
        self.indirect.get_or_init(|| Indirect::new(self))
    }

    pub fn scopes(&self) -> &[Scope] {
        self.scopes.get_or_init(|| scopes(self))
    }

    fn find_calls(&self) -> Vec<CallSite<'a>> {
        let mut sites = Vec::new();
        // Looking for an exec reads folders, so each name is looked for once.
        let mut known: Map<(LiteralId, bool), Callee> = Map::default();
        for (index, clause) in self.clauses() {
            for_each_call(clause, &mut |call, as_function| {
                let name = self.exec.program.literal(call.name);
                let callee = *known.entry((call.name, call.quoted)).or_insert_with(|| {
                    self.file().resolver.callee(name, call.quoted, || (self.has_exec)(name))
                });
                sites.push(CallSite { clause: index, call, name, callee, as_function });
            });
        }
        sites
    }
}

impl<'a> Deref for Unit<'a> {
    type Target = Exec<'a>;

    fn deref(&self) -> &Exec<'a> {
        &self.exec
    }
}

/// Tells code from the help text and panels that authors put after EXIT. Code is what control can
/// reach from the start, or from a label that heads a routine, since INTERPRET may call any.
fn code(program: &Program) -> Vec<bool> {
    let mut starts = vec![0];
    // Prose parses as commands and errors, so a routine has another instruction, and no error.
    let (mut has_instruction, mut has_error) = (false, false);
    for (index, clause) in program.clauses.iter().enumerate().rev() {
        match clause.kind {
            ClauseKind::Label(_) => {
                starts.extend((has_instruction && !has_error).then_some(index));
                (has_instruction, has_error) = (false, false);
            }
            ClauseKind::Exit(_) | ClauseKind::Return(_) if clause.block.is_none() => {
                let is_stand_in = index > 0 && program.clauses[index - 1].span == clause.span;
                (has_instruction, has_error) = (true, is_stand_in);
            }
            ClauseKind::Invalid(_) => has_error = true,
            ClauseKind::Command { .. } => {}
            _ => has_instruction = true,
        }
    }
    let mut is_code = program.reachable_if_mended(starts);
    // The parser's stand-ins for a bad clause have its span. They are not the user's words.
    let mut bad = None;
    for (clause, is_code) in program.clauses.iter().zip(&mut is_code) {
        if matches!(clause.kind, ClauseKind::Invalid(_)) {
            bad = Some(clause.span);
        }
        *is_code &= bad != Some(clause.span);
    }
    is_code
}
