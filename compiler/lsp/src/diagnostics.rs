//! Findings as the protocol's diagnostics.

use rexx_check::{Code, Finding, Severity};
use serde_json::{Value, json};

use crate::server::Context;

const SOURCE: &str = "rexx-aot";
const ERROR: u8 = 1;
const WARNING: u8 = 2;

/// Editors fade what has this tag.
const UNNECESSARY: u8 = 1;

pub fn list(context: &Context) -> Value {
    let problems = context.analysis.exec.problems.iter().map(|problem| of_problem(problem));
    problems.chain(context.analysis.findings().iter().map(|it| of_finding(context, it))).collect()
}

pub fn of_finding(context: &Context, finding: &Finding) -> Value {
    let message = match &finding.hint {
        Some(hint) => format!("{}\n{hint}", finding.message),
        None => finding.message.clone(),
    };
    let mut diagnostic = json!({
        "range": context.view.first_line(finding.span),
        "severity": if finding.severity == Severity::Error { ERROR } else { WARNING },
        "code": finding.code.to_string(),
        "source": SOURCE,
        "message": message,
    });
    if let Some((span, note)) = &finding.related {
        let location = json!({ "uri": context.uri, "range": context.view.first_line(*span) });
        diagnostic["relatedInformation"] = json!([{ "location": location, "message": note }]);
    }
    if matches!(finding.code, Code::Rule(rule) if matches!(rule.name, "unused-label" | "unused-variable" | "dead-code"))
    {
        diagnostic["tags"] = json!([UNNECESSARY]);
    }
    diagnostic
}

/// Something that is wrong with the document as a whole, or with a file that it needs.
pub fn of_problem(message: &str) -> Value {
    let start = json!({ "line": 0, "character": 0 });
    json!({ "range": { "start": start, "end": start }, "severity": ERROR, "source": SOURCE, "message": message })
}
