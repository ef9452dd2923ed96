//! SARIF 2.1.0, the OASIS format that code-scanning services read.

use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use rexx_language::{Dialect, ErrorCode};
use rexx_syntax::ast::Span;
use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use super::{File, Replacement};
use crate::lines::Position;
use crate::{Code, Finding, Map, RULES, Set, Severity, baseline, explain};

const SCHEMA: &str =
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

pub fn log(results: Vec<Value>, dialect: Dialect) -> Value {
    let used: Set<&str> = results.iter().filter_map(|result| result["ruleId"].as_str()).collect();
    let rules: Vec<Value> = (ErrorCode::ALL.iter().copied().map(Code::Error))
        .chain(RULES.iter().copied().chain(crate::jobs::JOB_RULES).map(Code::Rule))
        .filter(|code| used.contains(code.to_string().as_str()))
        .map(|code| descriptor(code, dialect))
        .collect();
    let driver =
        json!({ "name": "rexx-aot", "version": env!("CARGO_PKG_VERSION"), "rules": rules });
    let mut log = json!({
        "$schema": SCHEMA,
        "version": "2.1.0",
        "runs": [{ "tool": { "driver": driver }, "columnKind": "unicodeCodePoints" }],
    });
    log["runs"][0]["results"] = results.into();
    log
}

fn descriptor(code: Code, dialect: Dialect) -> Value {
    let (name, explanation) = match code {
        Code::Error(error) => (format!("error-{}", error.number()), explain::error_meaning(error)),
        Code::Rule(rule) => (rule.name.to_owned(), rule.explanation),
    };
    let page = explain::of_code(code);
    let level = if matches!(code, Code::Error(_) | Code::Rule(crate::Rule { code: "J001", .. })) {
        Severity::Error
    } else {
        Severity::Warning
    };
    let mut help = message(&page.plain());
    help["markdown"] = page.markdown().replace('{', "{{").replace('}', "}}").into();
    json!({
        "id": code.to_string(),
        "name": name,
        "shortDescription": message(code.title(dialect)),
        "fullDescription": message(explanation),
        "help": help,
        "defaultConfiguration": { "level": level.name() },
    })
}

pub fn results(file: &File, findings: &[Finding]) -> Vec<Value> {
    let mut counts: Map<String, usize> = Map::default();
    let with_fingerprint = |finding: &Finding| {
        let key = baseline::key(&file.lines, finding);
        let identity = format!("{}\n{}\n{key}", uri(file.path), finding.code);
        let digest = format!("{:.32x}", Sha256::digest(&identity));
        // It tells apart findings that are alike.
        let count = counts.entry(identity).or_default();
        *count += 1;
        let mut result = result(file, finding);
        result["partialFingerprints"] = json!({ "rexxAot/v1": format!("{digest}:{count}") });
        result
    };
    findings.iter().map(with_fingerprint).collect()
}

fn result(file: &File, finding: &Finding) -> Value {
    let text = match &finding.hint {
        Some(hint) => format!("{}. {hint}.", finding.message),
        None => format!("{}.", finding.message),
    };
    let mut result = json!({
        "ruleId": finding.code.to_string(),
        "level": finding.severity.name(),
        "message": message(&text),
        "locations": [location(file, finding.span)],
    });
    if let Some((span, note)) = &finding.related {
        let mut related = location(file, *span);
        related["message"] = message(note);
        result["relatedLocations"] = json!([related]);
    }
    if let Some((title, edits)) = file.fix(finding) {
        let replacement = |Replacement { start, end, text }| json!({ "deletedRegion": region(start, end), "insertedContent": { "text": text } });
        let change = json!({
            "artifactLocation": { "uri": uri(file.path) },
            "replacements": Vec::from_iter(edits.into_iter().map(replacement)),
        });
        result["fixes"] = json!([{ "description": message(title), "artifactChanges": [change] }]);
    }
    result
}

fn region(start: Position, end: Position) -> Value {
    json!({ "startLine": start.line, "startColumn": start.column, "endColumn": end.column })
}

/// Brackets would make a link of the program's text, and braces a placeholder.
fn message(text: &str) -> Value {
    let text = text.replace('[', "\\[").replace(']', "\\]").replace('{', "{{").replace('}', "}}");
    json!({ "text": text })
}

fn location(file: &File, span: Span) -> Value {
    let (start, end) = file.lines.extent(span);
    json!({
        "physicalLocation": {
            "artifactLocation": { "uri": uri(file.path) },
            "region": region(start, end),
        },
    })
}

/// Members have names such as `$READ#ME`, which a URI must escape.
fn uri(path: &Path) -> String {
    let mut uri = String::from(if path.is_absolute() { "file://" } else { "" });
    for &byte in path.strip_prefix(".").unwrap_or(path).as_os_str().as_bytes() {
        if byte.is_ascii_alphanumeric() || b"/-._~".contains(&byte) {
            uri.push(char::from(byte));
        } else {
            uri.push_str(&format!("%{byte:02X}"));
        }
    }
    uri
}
