//! Signature help. It works on tokens, since a call that is being typed does not parse.

use rexx_check::explain;
use rexx_sema::{Role, Symbol};
use rexx_syntax::ast::{ClauseIndex, ClauseKind, ParseSource, Span, Template};
use rexx_syntax::{Spelling, Token, TokenKind};
use serde_json::{Value, json};

use crate::analysis::Analysis;
use crate::hover;
use crate::server::{Answer, Context};

/// The part of a clause before the cursor.
pub struct Prefix {
    pub text: Vec<u8>,
    /// The last is the one that a letter typed at the cursor would be part of.
    pub tokens: Vec<Token>,
    /// Where it starts in the exec.
    pub start: u32,
}

impl Prefix {
    pub fn before(analysis: &Analysis, offset: u32) -> Self {
        let exec = &analysis.exec;
        let is_open = |span: &Span| {
            let gap = exec.text.get(span.end as usize..offset as usize).unwrap_or_default();
            let line_ends = gap.iter().filter(|&&byte| byte == b'\n').count();
            !gap.contains(&b';') && line_ends <= gap.iter().filter(|&&byte| byte == b',').count()
        };
        let clauses = exec.program.clauses.iter().filter(|clause| clause.span.start < offset);
        let last = clauses.max_by_key(|clause| clause.span.start).filter(|clause| {
            let is_whole = matches!(
                clause.kind,
                ClauseKind::Label(_)
                    | ClauseKind::Then
                    | ClauseKind::Else { .. }
                    | ClauseKind::Otherwise
            );
            is_open(&clause.span) && !(is_whole && offset > clause.span.end)
        });
        let start = last.map_or(offset, |clause| clause.span.start);
        // With a letter after it, a last comma is no continuation.
        let text = [&exec.text[start as usize..offset as usize], b"_"].concat();
        Self { tokens: Spelling::of(&text, exec.dialect).tokens, text, start }
    }

    pub fn word(&self, index: usize) -> String {
        let text = self.tokens.get(index).map(|token| token.text(&self.text));
        String::from_utf8_lossy(text.unwrap_or_default()).to_ascii_uppercase()
    }

    /// The token that names the innermost open call, and the number of arguments that are complete.
    fn open_call(&self) -> Option<(usize, usize)> {
        let is_call = self.word(0) == "CALL" && self.tokens.len() > 2;
        let mut open = vec![(is_call.then_some(1), 0)];
        for (index, token) in self.tokens.iter().enumerate() {
            match token.kind {
                TokenKind::Open => {
                    let name = index
                        .checked_sub(1)
                        .filter(|&it| !token.after_blank && self.tokens[it].is_symbol_or_string());
                    open.push((name, 0));
                }
                TokenKind::Close if open.len() > 1 => drop(open.pop()),
                TokenKind::Comma => open.last_mut()?.1 += 1,
                _ => {}
            }
        }
        open.into_iter().rev().find_map(|(name, commas)| Some((name?, commas)))
    }
}

pub fn help(context: &Context) -> Answer {
    let analysis = context.analysis;
    let prefix = Prefix::before(analysis, context.offset()?);
    let Some((token, complete)) = prefix.open_call() else { return Ok(Value::Null) };
    let name = prefix.word(token);
    let label = analysis.occurrences().iter().find(|it| {
        it.role == Role::Definition
            && matches!(it.symbol, Symbol::Label(id) if analysis.exec.program.literal(id) == name.as_bytes())
    });
    let name = name.trim_matches(['\'', '"']);
    let (page, parameters) = match (label, explain::function(name)) {
        (Some(label), _) => {
            (hover::of_routine(analysis, label), parameters(analysis, label.clause))
        }
        (None, Some(page)) => {
            (page, explain::parameters(name).into_iter().map(String::from).collect())
        }
        (None, None) => return Ok(Value::Null),
    };
    let has_offsets = *context
        .capability("/signatureHelp/signatureInformation/parameterInformation/labelOffsetSupport")
        == true;
    let units = |bytes: usize| page.title[..bytes].encode_utf16().count();
    let mut at = page.title.find('(').unwrap_or(0);
    let parameter = |name: &String| {
        let start = at + page.title[at..].find(name.as_str()).unwrap_or(0);
        at = (start + name.len()).min(page.title.len());
        json!({ "label": if has_offsets { json!([units(start), units(at)]) } else { json!(name) } })
    };
    let repeats = parameters.last().is_some_and(|last| last == "...");
    let active = if repeats { complete.min(parameters.len() - 1) } else { complete };
    let parameters: Vec<Value> = parameters.iter().map(parameter).collect();
    let signature =
        json!({ "label": page.title, "documentation": page.summary(), "parameters": parameters });
    Ok(json!({ "signatures": [signature], "activeSignature": 0, "activeParameter": active }))
}

/// The names in each template of the first ARG or PARSE ARG of a routine.
pub fn parameters(analysis: &Analysis, label: ClauseIndex) -> Vec<String> {
    let is_label = |kind: &&ClauseKind| matches!(kind, ClauseKind::Label(_));
    let kinds = analysis.exec.program.clauses[label..].iter().map(|clause| &clause.kind);
    let templates =
        kinds.skip_while(is_label).take_while(|kind| !is_label(kind)).find_map(|kind| match kind {
            ClauseKind::Parse(parse) if parse.source == ParseSource::Arg => Some(&parse.templates),
            _ => None,
        });
    let names = |template: &Template| {
        let targets = template.iter().flat_map(|section| section.targets.iter().flatten());
        let names = Vec::from_iter(targets.map(|target| analysis.text(target.span))).join(" ");
        if names.is_empty() { ".".to_owned() } else { names }
    };
    templates.into_iter().flatten().map(names).collect()
}
