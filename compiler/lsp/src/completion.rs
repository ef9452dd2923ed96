//! Completion: the names that can stand at the cursor. The editor picks those that match.

use std::collections::BTreeSet;

use rexx_builtins::BUILTINS;
use rexx_check::explain::{self, Kind, Page};
use rexx_language::symbol;
use rexx_sema::{Role, Symbol};
use rexx_syntax::ast::Span;
use rexx_syntax::{Fault, TokenKind};
use serde_json::{Value, json};

use crate::positions::Range;
use crate::server::{Answer, Context};
use crate::signature::Prefix;

// The protocol's kinds of item.
const FUNCTION: u8 = 3;
const VARIABLE: u8 = 6;
const MODULE: u8 = 9;
const KEYWORD: u8 = 14;
const EVENT: u8 = 23;

struct List<'a> {
    context: &'a Context<'a>,
    /// What has been typed of the name.
    typed: Span,
    range: Option<Range>,
    seen: BTreeSet<String>,
    items: Vec<Value>,
}

pub fn list(context: &Context) -> Answer {
    let (analysis, offset) = (context.analysis, context.offset()?);
    let text = &analysis.exec.text;
    let is_inside = |it: &Span| {
        it.start < offset
            && (offset < it.end || offset == it.end && text[it.start as usize] == b'-')
    };
    if analysis.spelling().comments.iter().any(is_inside) {
        return Ok(json!([]));
    }
    let length = text[..offset as usize]
        .iter()
        .rev()
        .take_while(|&&byte| symbol::character_length(&[byte]) > 0)
        .count();
    let typed = Span { start: offset - length as u32, end: offset };
    let mut list = List {
        context,
        typed,
        range: context.range(typed),
        seen: BTreeSet::new(),
        items: Vec::new(),
    };
    let prefix = Prefix::before(analysis, offset);
    let before: Vec<String> =
        (0..prefix.tokens.len().saturating_sub(1)).map(|it| prefix.word(it)).collect();
    let before: Vec<&str> = before.iter().map(String::as_str).collect();
    match (prefix.tokens.last().map(|token| token.kind), &before[..]) {
        (Some(TokenKind::Fault(Fault::OpenString)), _) => list.commands(&prefix, &before),
        (Some(TokenKind::Fault(_)), _) => {}
        (_, ["SIGNAL" | "CALL", "ON" | "OFF"]) => list.topics(Kind::Condition, EVENT),
        (_, ["SIGNAL"] | ["SIGNAL" | "CALL", "ON", _, "NAME"]) => list.labels(),
        (_, ["CALL"]) => list.routines(),
        (_, []) => {
            list.topics(Kind::Instruction, KEYWORD);
            list.variables();
        }
        _ => {
            list.variables();
            list.routines();
        }
    }
    Ok(list.items.into())
}

impl List<'_> {
    fn add(&mut self, name: &str, kind: u8, page: Option<Page>) {
        if !self.seen.insert(name.to_ascii_uppercase()) {
            return;
        }
        let mut item = json!({ "label": name, "kind": kind });
        // The editor's own idea of a word lacks some characters of a symbol.
        if let Some(range) = self.range {
            item["textEdit"] = json!({ "range": range, "newText": name });
        }
        if let Some(page) = page {
            item["detail"] = page.title.lines().next().into();
            item["documentation"] = page.summary().into();
        }
        self.items.push(item);
    }

    /// A name that the exec does not spell follows the case of what has been typed.
    fn add_known(&mut self, name: &str, kind: u8, page: Option<Page>) {
        let typed = self.typed.of(&self.context.analysis.exec.text);
        match typed.iter().any(u8::is_ascii_lowercase) {
            true => self.add(&name.to_ascii_lowercase(), kind, page),
            false => self.add(&name.to_ascii_uppercase(), kind, page),
        }
    }

    fn topics(&mut self, kind: Kind, item: u8) {
        for topic in kind.topics() {
            let count =
                if matches!(kind, Kind::Instruction | Kind::HostFunction) { usize::MAX } else { 1 };
            topic
                .names
                .iter()
                .take(count)
                .for_each(|name| self.add_known(name, item, Some(topic.page())));
        }
    }

    fn variables(&mut self) {
        let analysis = self.context.analysis;
        for occurrence in analysis.occurrences() {
            if matches!(occurrence.symbol, Symbol::Variable(_))
                && occurrence.span.start != self.typed.start
            {
                self.add(&analysis.text(occurrence.span), VARIABLE, None);
            }
        }
        self.topics(Kind::SpecialVariable, VARIABLE);
    }

    fn labels(&mut self) {
        let analysis = self.context.analysis;
        for occurrence in analysis.occurrences() {
            if matches!(occurrence.symbol, Symbol::Label(_)) && occurrence.role == Role::Definition
            {
                self.add(&analysis.text(occurrence.span), FUNCTION, None);
            }
        }
    }

    fn routines(&mut self) {
        // A variable may have the name of a function.
        self.seen.clear();
        self.labels();
        for builtin in BUILTINS {
            self.add_known(builtin.name, FUNCTION, explain::function(builtin.name));
        }
        self.topics(Kind::HostFunction, FUNCTION);
        for name in self.context.analysis.exec_names() {
            if symbol::classify(name) == Some(symbol::SymbolKind::Simple) {
                self.add_known(&String::from_utf8_lossy(name), MODULE, None);
            }
        }
    }

    /// The first word of a command.
    fn commands(&mut self, prefix: &Prefix, before: &[&str]) {
        let string = prefix.word(before.len());
        let words: Vec<&str> = string[1..].split_whitespace().collect();
        let analysis = self.context.analysis;
        let current = || {
            let environment =
                analysis.with_exec(|exec| rexx_check::environment_at(exec, prefix.start));
            String::from_utf8_lossy(&environment).into_owned()
        };
        let environment = match (before, &words[..]) {
            ([] | ["ADDRESS", _], [service @ ("ISPEXEC" | "ISREDIT"), _])
            | (["ADDRESS", service], [_]) => (*service).to_owned(),
            ([], [_]) => current(),
            _ => return,
        };
        if let Some(kind) = Kind::of_environment(&environment) {
            self.topics(kind, KEYWORD);
        }
    }
}
