//! The error for blocks that are still open at the end of the program.

use rexx_language::ErrorCode;

use super::error::error;
use crate::ast::{ClauseIndex, ClauseKind, Program, SyntaxError};
use crate::flow::Edges;

pub(super) struct Unclosed {
    /// Each DO and SELECT that got no END, outermost first.
    pub blocks: Vec<ClauseIndex>,
    /// An EXIT before `end`, for routines that are inside those blocks only in the text.
    pub run_off: Option<ClauseIndex>,
    /// The last clause, which stands for the missing ENDs and is to hold the error.
    pub end: ClauseIndex,
    /// The unclosed comment that hides them, if that is the cause.
    pub comment: Option<Box<SyntaxError>>,
}

impl Unclosed {
    pub fn explain(self, program: &mut Program, source: &[u8]) {
        let reached = program.flood(vec![0], Edges::Mended);
        let entered: Vec<ClauseIndex> =
            self.blocks.iter().copied().filter(|&block| reached[block]).collect();
        let Some(&block) = entered.last().or(self.blocks.last()) else {
            return;
        };
        let error = self.comment.unwrap_or_else(|| {
            let suspect = &program.clauses[likely_lacking_end(program, block, source)];
            let (subcode, keyword) = match suspect.kind {
                ClauseKind::Select { .. } => (2, "SELECT"),
                _ => (1, "DO"),
            };
            let message = format!("The program ends with a {keyword} still open");
            error(ErrorCode::IncompleteBlock, subcode, program.clauses[self.end].span, message)
                .with_related(suspect.span, format!("This {keyword} most likely lacks its END"))
                .with_hint(format!("Add the END where this {keyword} should stop"))
        });
        if let Some(run_off) = self.run_off {
            if program.flood(entered, Edges::Local)[run_off] {
                program.clauses[run_off].kind = ClauseKind::Invalid(error.clone());
            }
        }
        program.clauses[self.end].kind = ClauseKind::Invalid(error);
    }
}

/// A block that lacks its END takes that of the block around it. So the suspect is the first
/// block inside `unclosed` whose END stands further left than it does.
fn likely_lacking_end(program: &Program, unclosed: ClauseIndex, source: &[u8]) -> ClauseIndex {
    let indents: Vec<usize> = source.split(|&byte| byte == b'\n').map(indent).collect();
    let indent_of = |index: ClauseIndex| indents[program.clauses[index].line as usize - 1];
    let opener_indent = |opener: ClauseIndex| {
        // After a condition of several lines, `THEN DO` belongs to the first of them.
        let then = opener.checked_sub(1).filter(|&before| {
            let clause = &program.clauses[before];
            clause.kind == ClauseKind::Then && clause.line == program.clauses[opener].line
        });
        indent_of(then.map_or(opener, |then| then - 1)).min(indent_of(opener))
    };
    let mut clauses = program.clauses.iter().enumerate().skip(unclosed);
    let suspect = clauses.find_map(|(index, clause)| {
        let opener = clause.block?;
        let closes = matches!(program.clauses[opener].kind, ClauseKind::Do { end, .. } | ClauseKind::Select { end } if end == index);
        let is_real_end = closes && index + 1 < program.clauses.len();
        (is_real_end && indent_of(index) < opener_indent(opener)).then_some(opener)
    });
    suspect.unwrap_or(unclosed)
}

fn indent(line: &[u8]) -> usize {
    let blanks = line.iter().take_while(|byte| matches!(byte, b' ' | b'\t'));
    blanks.fold(0, |column, &byte| if byte == b'\t' { column / 8 * 8 + 8 } else { column + 1 })
}
