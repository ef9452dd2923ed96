//! One object for each finding.

use rexx_syntax::ast::Span;
use serde_json::{Value, json};

use super::{File, Replacement};
use crate::Finding;

pub fn record(file: &File, finding: &Finding) -> Value {
    let mut record = place(file, finding.span, &finding.message);
    record["file"] = file.path.to_string_lossy().into();
    record["severity"] = finding.severity.name().into();
    record["code"] = finding.code.to_string().into();
    record["hint"] = finding.hint.clone().into();
    record["related"] =
        finding.related.as_ref().map(|(span, note)| place(file, *span, note)).into();
    let edit = |Replacement { start, end, text }| json!({ "line": start.line, "column": start.column, "end_column": end.column, "text": text });
    let fix = |(title, edits): (&str, Vec<_>)| json!({ "message": title, "edits": Vec::from_iter(edits.into_iter().map(edit)) });
    record["fix"] = file.fix(finding).map(fix).into();
    record
}

fn place(file: &File, span: Span, message: &str) -> Value {
    let (start, end) = file.lines.extent(span);
    json!({ "line": start.line, "column": start.column, "end_column": end.column, "message": message })
}
