use rexx_syntax::ast::{ClauseKind, Span};

use crate::finding::Warning;
use crate::fix::{self, Edit};
use crate::rules::{Reach, Rule};
use crate::unit::Unit;

pub static RULE: Rule = Rule {
    code: "S007",
    name: "opening-comment",
    title: "No opening comment",
    explanation: "Some systems know a REXX program by the comment that starts in the first \
        column of its first line. TSO/E can do without it, and a #! line takes its \
        place. The fix adds no line to an exec that can see its line numbers, and leaves one \
        that reads its own source alone.",
    source: "TSO/E REXX Reference, \"Structure and general syntax\"",
    wrong: "say 'hello'",
    right: "/* REXX */\nsay 'hello'",
    has_fix: true,
    reach: Reach::File,
    check,
};

fn check(unit: &Unit, found: &mut Vec<Warning>) {
    if !unit.text.starts_with(b"/*") {
        let span = Span { start: 0, end: unit.text.len().min(1) as u32 };
        let message = "The program does not start with a comment in line 1, column 1";
        let warning = Warning::new(span, message, "Make /* REXX */ the first line").about(b"");
        found.push(warning.fix("Start with a comment", fix(unit).map(|edit| vec![edit])));
    }
}

fn fix(unit: &Unit) -> Option<Edit> {
    // Help text is found by its place, as the first line that starts with a comment.
    if fix::reads_own_text(unit) {
        return None;
    }
    let counts_lines = unit.builtin_calls().any(|(_, builtin)| builtin.name == "SOURCELINE")
        || unit.program.names.iter().any(|name| **name == *b"SIGL")
        || unit.indirect().may_read(b"SIGL")
        || unit.builtin_calls().any(|(_, builtin)| builtin.name == "TRACE")
        || unit.clauses().any(|(_, clause)| matches!(clause.kind, ClauseKind::Trace(_)));
    let indent = unit.text.iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
    let blanks = Span { start: 0, end: indent as u32 };
    Some(match &unit.text[indent..] {
        [b'/', b'*', ..] => Edit::replace(blanks, ""),
        [b'\n', ..] => Edit::replace(blanks, "/* REXX */"),
        _ if counts_lines => Edit::insert(0, "/* REXX */ "),
        _ => Edit::insert(0, "/* REXX */\n"),
    })
}
