//! Code actions: fixes, likely corrections, and comments that switch a rule off.

use rexx_check::fix::{Fix, Original};
use rexx_check::{Code, Finding};
use rexx_syntax::{Encoding, Spelling};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::diagnostics;
use crate::positions::Range;
use crate::server::{Answer, Context};

const QUICK_FIX: &str = "quickfix";
const FIX_ALL: &str = "source.fixAll";

/// A wide selection is not worth a menu of more findings than this.
const MOST_FINDINGS: usize = 20;

pub fn list(context: &Context) -> Answer {
    let Range { start, end } = Range::deserialize(&context.parameters["range"])?;
    let only = Option::<Vec<String>>::deserialize(&context.parameters["context"]["only"])?;
    let is_asked = |kind: &str| only.iter().flatten().any(|it| kind.starts_with(it.as_str()));
    let findings = context.analysis.findings();
    let is_here = |finding: &&Finding| {
        (start.line..=end.line).contains(&context.view.first_line(finding.span).start.line)
    };
    let here: Vec<&Finding> = findings.iter().filter(is_here).take(MOST_FINDINGS).collect();
    let mut actions = Vec::new();
    if only.is_none() || is_asked(QUICK_FIX) {
        actions = quick_fixes(context, &here);
    }
    if is_asked(FIX_ALL) || only.is_none() && here.iter().any(|finding| finding.fix.is_some()) {
        let fixes: Vec<&Fix> = findings.iter().filter_map(|finding| finding.fix.as_ref()).collect();
        let action =
            |edits| action(context, "Apply every fix that keeps the meaning", FIX_ALL, edits);
        actions.extend(sound_edits(context, &fixes).map(action));
    }
    Ok(actions.into())
}

fn quick_fixes(context: &Context, findings: &[&Finding]) -> Vec<Value> {
    let code = context.analysis.source(context.analysis.file).1;
    let (mut actions, mut tokens) = (Vec::new(), None);
    for finding in findings {
        let Code::Rule(rule) = finding.code else { continue };
        let mut add = |title: &str, edits: Option<Value>, is_preferred: bool| {
            actions.extend(edits.map(|edits| {
                let mut action = action(context, title, QUICK_FIX, edits);
                action["diagnostics"] = json!([diagnostics::of_finding(context, finding)]);
                action["isPreferred"] = is_preferred.into();
                action
            }));
        };
        if let Some(fix) = &finding.fix {
            add(&fix.title, sound_edits(context, &[fix]), true);
        }
        if let Some(Fix { title, edits }) = &finding.suggestion {
            add(title, context.view.edits(edits), false);
        }
        let tokens =
            tokens.get_or_insert_with(|| Spelling::of(code, context.analysis.exec.dialect).tokens);
        let comment = rexx_check::allowing(code, tokens, rule, finding.span.start);
        let title = format!("Allow {} {} on this line", rule.code, rule.name);
        add(&title, comment.and_then(|edit| context.view.edits(&[edit])), false);
    }
    actions
}

/// The edits of those fixes that `check --fix` would make.
fn sound_edits(context: &Context, fixes: &[&Fix]) -> Option<Value> {
    let analysis = context.analysis;
    let original =
        Original::new(context.shown.into(), Some(Encoding::Utf8), analysis.exec.program.charset)?;
    let mended = original.mend(analysis.source(analysis.file).1, analysis.exec.dialect, fixes);
    (!mended.replacements.is_empty()).then(|| context.view.replacements(mended.replacements))
}

fn action(context: &Context, title: &str, kind: &str, edits: Value) -> Value {
    json!({ "title": title, "kind": kind, "edit": { "changes": { context.uri: edits } } })
}
