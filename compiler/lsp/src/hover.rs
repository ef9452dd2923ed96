//! What is under the cursor, mostly in the words of `explain`.

use rexx_check::Rule;
use rexx_check::explain::{self, Kind, Page, Topic};
use rexx_sema::{Occurrence, Role, Symbol};
use rexx_syntax::ast::{ClauseIndex, ClauseKind, Span};
use rexx_syntax::{Token, TokenKind};
use serde_json::{Value, json};

use crate::analysis::Analysis;
use crate::navigation::{exec_at, related};
use crate::server::{Answer, Context};
use crate::signature;

/// Of a comment, only so many lines are shown.
const MOST_LINES: usize = 20;

pub fn describe(context: &Context) -> Answer {
    let (analysis, offset) = (context.analysis, context.offset()?);
    let Some((span, page)) = page_at(analysis, offset) else { return Ok(Value::Null) };
    Ok(
        json!({ "contents": markup(context, "/hover/contentFormat", &page), "range": context.range(span) }),
    )
}

/// In Markdown, unless the client lists its formats at `pointer` without that.
pub fn markup(context: &Context, pointer: &str, page: &Page) -> Value {
    match context
        .capability(pointer)
        .as_array()
        .is_none_or(|formats| formats.contains(&"markdown".into()))
    {
        true => json!({ "kind": "markdown", "value": page.markdown() }),
        false => json!({ "kind": "plaintext", "value": page.plain() }),
    }
}

fn page_at(analysis: &Analysis, offset: u32) -> Option<(Span, Page)> {
    let spelling = analysis.spelling();
    if spelling.comments.iter().any(|comment| (comment.start..comment.end).contains(&offset)) {
        let word = word_at(analysis, offset);
        return Some((
            word,
            explain::of_code(rexx_check::Code::Rule(Rule::find(&analysis.text(word))?)),
        ));
    }
    let tokens =
        &spelling.tokens[..spelling.tokens.partition_point(|token| token.span.start <= offset)];
    let token = tokens.last().filter(|token| offset <= token.span.end)?;
    let named =
        analysis.occurrence_at(offset).and_then(|here| Some((here.span, of_name(analysis, here)?)));
    (named.or_else(|| Some((token.span, of_command(analysis, offset)?))))
        .or_else(|| Some((token.span, of_keyword(analysis, tokens)?)))
}

fn word_at(analysis: &Analysis, offset: u32) -> Span {
    let is_part = |byte: &&u8| byte.is_ascii_alphanumeric() || **byte == b'-';
    let (before, after) = analysis.exec.text.split_at(offset as usize);
    let start = offset - before.iter().rev().take_while(is_part).count() as u32;
    Span { start, end: offset + after.iter().take_while(is_part).count() as u32 }
}

fn of_name(analysis: &Analysis, here: &Occurrence) -> Option<Page> {
    let name = analysis.text(here.span).trim_matches(['\'', '"']).to_ascii_uppercase();
    let definition = || related(analysis, here).into_iter().find(|it| it.role == Role::Definition);
    match here.symbol {
        _ if here.role == Role::Condition => Topic::find(Kind::Condition, &name).map(Topic::page),
        Symbol::Builtin(_) => explain::function(&name),
        Symbol::External(_) => {
            of_exec(analysis, here.span.start).or_else(|| explain::function(&name))
        }
        Symbol::Label(_) => Some(of_routine(analysis, &definition()?)),
        Symbol::Variable(_) => {
            Topic::find(Kind::SpecialVariable, &name).map(Topic::page).or_else(|| {
                let clause = &analysis.exec.program.clauses[definition()?.clause];
                Some(Page::of_source(
                    analysis.text(clause.span),
                    [format!("{name} is first set by this clause.")],
                ))
            })
        }
    }
}

fn of_exec(analysis: &Analysis, offset: u32) -> Option<Page> {
    let name = exec_at(analysis, offset)?;
    let text = format!("The exec {}", analysis.find_exec(&name)?.display());
    Some(Page::of_source(String::from_utf8_lossy(&name).into_owned(), [text]))
}

/// Its name with its parameters, and the comment above or beside its label.
pub fn of_routine(analysis: &Analysis, label: &Occurrence) -> Page {
    let title = format!(
        "{}({})",
        analysis.text(label.span),
        signature::parameters(analysis, label.clause).join(", ")
    );
    Page::of_source(title, comment_of(analysis, label.clause))
}

fn comment_of(analysis: &Analysis, label: ClauseIndex) -> Option<String> {
    let (program, text) = (&analysis.exec.program, &analysis.exec.text);
    let clauses = &program.clauses;
    let heading = program.procedure_after(label).unwrap_or(label);
    let previous_end = clauses[..label].last().map_or(0, |clause| clause.span.end);
    // A comment on the line of the clause before belongs to that.
    let from =
        previous_end + memchr::memchr(b'\n', &text[previous_end as usize..]).unwrap_or(0) as u32;
    let to = clauses.get(heading + 1).map_or(text.len() as u32, |clause| clause.span.start);
    let comments =
        analysis.spelling().comments.iter().filter(|it| it.start >= from && it.end <= to);
    let all: Vec<String> = comments.map(|&comment| analysis.text(comment)).collect();
    let is_border = |character: char| character.is_whitespace() || "/*-=|+".contains(character);
    let lines =
        all.iter().flat_map(|comment| comment.lines()).map(|line| line.trim_matches(is_border));
    let lines: Vec<&str> = lines.filter(|line| !line.is_empty()).take(MOST_LINES).collect();
    (!lines.is_empty()).then(|| lines.join(" "))
}

fn of_command(analysis: &Analysis, offset: u32) -> Option<Page> {
    let (environment, text) = analysis.with_exec(|exec| rexx_check::command_at(exec, offset))?;
    explain::command(&String::from_utf8_lossy(&environment), &String::from_utf8_lossy(&text))
        .or_else(|| of_exec(analysis, offset))
}

/// `tokens` end with the one in question.
fn of_keyword(analysis: &Analysis, tokens: &[Token]) -> Option<Page> {
    let (token, clauses) = (tokens.last()?, &analysis.exec.program.clauses);
    let word = |token: &Token| analysis.text(token.span).to_ascii_uppercase();
    let clause = clauses
        .iter()
        .rfind(|clause| (clause.span.start..clause.span.end).contains(&token.span.start))?;
    let first = tokens.iter().rfind(|it| it.span.start == clause.span.start)?;
    let topic = match (token.kind, &clause.kind) {
        (TokenKind::String, _) => {
            let is_stream = |it: &&Token| word(it) == "STREAM";
            tokens
                .iter()
                .rev()
                .take_while(|it| it.span.start >= clause.span.start)
                .find(is_stream)?;
            Topic::find(Kind::Stream, word(token).trim_matches(['\'', '"']).split(' ').next()?)
        }
        (TokenKind::Symbol, _) if analysis.occurrence_at(token.span.start).is_some() => None,
        (TokenKind::Symbol, _)
            if word(token).starts_with(|it: char| it.is_ascii_digit() || it == '.') =>
        {
            None
        }
        (TokenKind::Symbol, ClauseKind::Trap { .. })
            if let Some(it) = Topic::find(Kind::Condition, &word(token)) =>
        {
            Some(it)
        }
        (TokenKind::Symbol, _) => Topic::find(Kind::Instruction, &word(first)),
        _ => None,
    };
    topic.map(Topic::page)
}
