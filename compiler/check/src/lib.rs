//! Checks programs before they run.
//!
//! [`check`] turns a parsed [`Exec`] into [`Finding`]s: its syntax errors, and a warning from each
//! rule of [`RULES`] that applies. [`report`] and [`listing`] show them, [`explain`] says what they
//! mean, [`fix`] mends them and [`baseline`] records them. Nothing here opens a file.

pub mod baseline;
mod constant;
pub mod explain;
mod finding;
pub mod fix;
mod flow;
mod hosts;
mod inclusions;
mod indirect;
mod jobs;
mod lines;
pub mod listing;
mod nearest;
mod needs;
mod probe;
mod products;
mod recognise;
pub mod report;
mod rules;
mod scopes;
mod suppression;
pub mod survey;
mod unit;

use std::collections::BTreeSet;

use rexx_language::Dialect;
use rexx_syntax::ast::{ClauseKind, Expr, Program, Span};

use finding::Warning;
pub use finding::{Code, Finding, Severity, syntax_errors};
pub use inclusions::{Inclusions, Piece};
pub use needs::{CommandName, command_at, command_names, environment_at, external_routines};
pub use recognise::{has_rexx_extension, parse_if_exec};
use rules::Reach;
pub use rules::{Group, RULES, Rule, UNKNOWN_RULE};
pub use suppression::allowing;
use unit::Unit;

/// One source file.
#[derive(Clone, Copy)]
pub struct Exec<'a> {
    /// Decoded.
    pub text: &'a [u8],
    pub program: &'a Program,
    pub dialect: Dialect,
    /// Whether the user has an exec of this name. It wins over a function that the dialect lacks.
    pub has_exec: &'a dyn Fn(&[u8]) -> bool,
}

/// What is known of the files around an exec.
#[derive(Clone, Copy, Default)]
pub struct Surroundings<'a> {
    /// The names of other execs, in upper case. A call of one is no call of an unknown routine.
    pub execs: Option<&'a BTreeSet<Vec<u8>>>,
    /// The files that its text is made of.
    pub inclusions: Option<&'a Inclusions>,
}

/// The rules to apply.
#[derive(Clone, Default)]
pub struct Selection {
    pub saa: bool,
    pub lint: bool,
    /// The program is being built without its source.
    pub no_source: bool,
    /// If there are any, these take the place of the groups.
    pub selected: Vec<&'static Rule>,
    pub allowed: Vec<&'static Rule>,
}

impl Selection {
    pub fn has(&self, rule: &'static Rule) -> bool {
        let is_on = match rule.group() {
            _ if !self.selected.is_empty() => self.selected.contains(&rule),
            Group::Mistakes => true,
            Group::Saa => self.saa,
            Group::Lints => self.lint,
        };
        is_on && !self.allowed.contains(&rule) && (self.no_source || rule != &rules::NEEDS_SOURCE)
    }

    fn rules(&self) -> impl Iterator<Item = &'static Rule> {
        RULES.iter().copied().filter(|rule| self.has(rule))
    }
}

/// All that is wrong with an exec, in the order of its text.
pub fn check(exec: Exec, surroundings: Surroundings, selection: &Selection) -> Vec<Finding> {
    let mut unit = Unit::new(exec, None);
    unit.surroundings = surroundings;
    let mut findings = warnings(&unit, selection);
    suppression::apply(&unit, &mut findings);
    fix::withhold_from_visible_source(&unit, &mut findings);
    findings.extend(syntax_errors(exec.program));
    findings.sort_by_key(|finding| finding.span.start);
    findings
}

fn warnings(unit: &Unit, selection: &Selection) -> Vec<Finding> {
    let mut findings = Vec::new();
    for rule in selection.rules().filter(|rule| unit.is_in(rule.reach)) {
        let mut found: Vec<Warning> = Vec::new();
        (rule.check)(unit, &mut found);
        findings.extend(found.into_iter().map(|warning| warning.under(rule)));
    }
    for (_, clause) in unit.clauses() {
        if let ClauseKind::Interpret(string) = &clause.kind {
            findings.extend(warnings_inside(unit, string, selection));
        }
    }
    findings
}

/// Checks the string of an INTERPRET, if it is constant.
fn warnings_inside(outer: &Unit, string: &Expr, selection: &Selection) -> Vec<Finding> {
    let Some(text) = constant::value(outer.program, string) else {
        return Vec::new();
    };
    let parse =
        if outer.has_etmode() { rexx_syntax::parse_in_etmode } else { rexx_syntax::parse_in };
    let program = parse(outer.program.charset, &text, outer.dialect);
    let unit = Unit::new(Exec { text: &text, program: &program, ..**outer }, Some(outer));
    // Offsets carry over only where the source spells the string just as it is.
    let written = string.span.of(outer.text);
    let is_verbatim = written.get(1..written.len().saturating_sub(1)) == Some(&text[..]);
    let first = string.span.start + 1;
    let place = |span: Span| {
        is_verbatim.then_some(Span { start: first + span.start, end: first + span.end })
    };
    let other_quote = if written.starts_with(b"'") { "\"" } else { "'" };
    let carry_over = |mut finding: Finding| {
        for edit in finding.fix.iter_mut().flat_map(|fix| &mut fix.edits) {
            edit.text = edit.text.replace('\'', other_quote);
        }
        let span = place(finding.span).unwrap_or(string.span);
        finding.moved(span, place)
    };
    warnings(&unit, selection).into_iter().map(carry_over).collect()
}

impl Unit<'_> {
    fn is_in(&self, reach: Reach) -> bool {
        match reach {
            Reach::File => !self.is_interpreted(),
            Reach::Interpreted => self.is_interpreted(),
            Reach::Both => true,
        }
    }
}

type Map<K, V> = std::collections::HashMap<K, V, foldhash::fast::FixedState>;
type Set<K> = std::collections::HashSet<K, foldhash::fast::FixedState>;

/// A name from the program, for a message.
fn shown(name: &[u8]) -> String {
    const LONGEST: usize = 250;
    lines::printable(&name[..name.len().min(LONGEST)]).replace('\n', " ")
}
