//! Renames a label, or says why that would change the program.

use lsp_server::ErrorCode;
use rexx_check::fix::Edit;
use rexx_language::symbol;
use rexx_sema::{Occurrence, Role, Symbol};
use rexx_syntax::ast::{ClauseKind, ExprKind, LiteralId, Span};
use serde::Deserialize;
use serde_json::{Map, json};

use crate::analysis::Analysis;
use crate::navigation::{by_file, related};
use crate::server::{Answer, Context, Refusal};

fn refusal(reason: impl Into<String>) -> Refusal {
    Refusal(ErrorCode::RequestFailed, reason.into())
}

fn label_at<'a>(context: &Context<'a>) -> Result<(&'a Occurrence, LiteralId), Refusal> {
    match context.analysis.occurrence_at(context.offset()?) {
        Some(here @ &Occurrence { symbol: Symbol::Label(name), .. }) => Ok((here, name)),
        _ => Err(refusal("Only a label can be renamed")),
    }
}

pub fn prepare(context: &Context) -> Answer {
    let span = label_at(context)?.0.span;
    let name = context.analysis.text(span);
    Ok(json!({ "range": context.range(span), "placeholder": name.trim_matches(['\'', '"']) }))
}

pub fn rename(context: &Context) -> Answer {
    let (analysis, (here, old)) = (context.analysis, label_at(context)?);
    let new = String::deserialize(&context.parameters["newName"])?;
    require_free(analysis, old, &new)?;
    let old = analysis.exec.program.literal(old);
    if is_in_computed_code(analysis, old) {
        let old = String::from_utf8_lossy(old);
        return Err(refusal(format!(
            "A string names {old}, and INTERPRET, SIGNAL VALUE or CALL (name) may use it"
        )));
    }
    let occurrences = related(analysis, here);
    let (conditions, names): (Vec<&Occurrence>, _) =
        occurrences.iter().partition(|it| it.role == Role::Condition);
    let ends = conditions.iter().map(|it| Span { start: it.span.end, ..it.span });
    let mut changes = Map::new();
    for (file, spans) in by_file(analysis, names.iter().map(|it| it.span).chain(ends)) {
        let (path, code) = analysis.source(file);
        let edit = |span: Span| match code[..span.start as usize].last() {
            _ if span.start < span.end => Edit::replace(span, &new),
            Some(b'A'..=b'Z') => Edit::replace(span, format!(" NAME {new}")),
            _ => Edit::replace(span, format!(" name {new}")),
        };
        let (uri, shown) = context
            .server
            .shown(path)
            .ok_or_else(|| refusal(format!("Cannot read {}", path.display())))?;
        let edits = analysis
            .view(file, &shown, context.server.unit)
            .edits(&Vec::from_iter(spans.into_iter().map(edit)));
        changes.insert(
            uri,
            edits.ok_or_else(|| refusal(format!("{new} would push code past column 72")))?,
        );
    }
    Ok(json!({ "changes": changes }))
}

fn require_free(analysis: &Analysis, old: LiteralId, new: &str) -> Result<(), Refusal> {
    let (program, upper) = (&analysis.exec.program, new.to_ascii_uppercase());
    // After SIGNAL and CALL these three are keywords.
    if symbol::classify(new.as_bytes()).is_none()
        || matches!(upper.as_str(), "ON" | "OFF" | "VALUE")
    {
        return Err(refusal(format!("{new:?} cannot be the name of a label")));
    }
    let is_taken = analysis.occurrences().iter().any(|occurrence| match occurrence.symbol {
        Symbol::Label(name) | Symbol::External(name) => {
            name != old && program.literal(name) == upper.as_bytes()
        }
        Symbol::Builtin(builtin) => {
            builtin.get().name == upper && program.literal(old) != upper.as_bytes()
        }
        Symbol::Variable(_) => false,
    });
    if is_taken {
        Err(refusal(format!("The exec already has or calls a routine {upper}")))
    } else {
        Ok(())
    }
}

/// Whether the exec computes code or labels, and a string outside SAY has the name as a word.
fn is_in_computed_code(analysis: &Analysis, name: &[u8]) -> bool {
    let program = &analysis.exec.program;
    let (mut computes, mut is_named) = (false, false);
    for clause in program.clauses.iter().filter(|it| !matches!(it.kind, ClauseKind::Say(_))) {
        computes |= matches!(
            clause.kind,
            ClauseKind::Interpret(_) | ClauseKind::SignalValue(_) | ClauseKind::CallValue { .. }
        );
        clause.for_each_expr(&mut |expr| {
            expr.walk(&mut |part| {
                if let ExprKind::Literal(id) = part.kind {
                    let mut words =
                        program.literal(id).split(|&byte| symbol::character_length(&[byte]) == 0);
                    is_named |= words.any(|word| word.eq_ignore_ascii_case(name));
                }
            });
        });
    }
    computes && is_named
}
