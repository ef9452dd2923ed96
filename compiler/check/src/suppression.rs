//! Comments that switch rules off: `/* rexx-aot: allow W003 S001 */` for a line, and `allow-file`
//! for a whole file.

use memchr::memmem;
use rexx_syntax::Token;
use rexx_syntax::ast::Span;

use crate::fix::Edit;
use crate::lines::Lines;
use crate::unit::Unit;
use crate::{Code, Finding, Rule, Set, nearest};

const MARK: &[u8] = b"REXX-AOT:";

pub struct Directive {
    pub comment: Span,
    pub is_for_file: bool,
    pub rules: Vec<&'static Rule>,
    /// The words that are meant as its verb or as rules, and are none.
    pub unknown: Vec<Span>,
}

pub fn directives(unit: &Unit) -> Vec<Directive> {
    // Mainframe editors put whole lines in upper case.
    let has_mark = memchr::memchr_iter(b':', unit.text).any(|at| {
        at + 1 >= MARK.len() && unit.text[at + 1 - MARK.len()..=at].eq_ignore_ascii_case(MARK)
    });
    if !has_mark {
        return Vec::new();
    }
    let text = unit.text.to_ascii_uppercase();
    unit.spelling().comments.iter().filter_map(|&comment| Directive::read(&text, comment)).collect()
}

impl Directive {
    fn read(text: &[u8], comment: Span) -> Option<Self> {
        let mut at = comment.start + (memmem::find(comment.of(text), MARK)? + MARK.len()) as u32;
        let mut words = (Span { start: at, ..comment }.of(text))
            .split(|&byte| !byte.is_ascii_alphanumeric() && byte != b'-')
            .map(|word| {
                let span = Span { start: at, end: at + word.len() as u32 };
                at = span.end + 1;
                span
            })
            .filter(|word| word.start < word.end);
        let verb = words.next()?;
        let is_for_file = verb.of(text) == b"ALLOW-FILE";
        let mut directive = Self { comment, is_for_file, rules: Vec::new(), unknown: Vec::new() };
        if !is_for_file && verb.of(text) != b"ALLOW" {
            nearest::among(verb.of(text), [&b"ALLOW"[..], b"ALLOW-FILE"])?;
            directive.unknown.push(verb);
            return Some(directive);
        }
        // The list ends at the first word that is not like a rule, so a reason may follow it.
        for (position, span) in words.enumerate() {
            let word = span.of(text);
            let is_code = matches!(word, [b'A'..=b'Z', digits @ ..]
                if (1..=4).contains(&digits.len()) && digits.iter().all(u8::is_ascii_digit));
            match str::from_utf8(word).ok().and_then(Rule::find) {
                Some(rule) => directive.rules.push(rule),
                None if is_code || Rule::nearest(word).is_some() => directive.unknown.push(span),
                None => {
                    directive.unknown.extend((position == 0).then_some(span));
                    break;
                }
            }
        }
        Some(directive)
    }
}

pub fn apply(unit: &Unit, findings: &mut Vec<Finding>) {
    let directives = if findings.is_empty() { Vec::new() } else { directives(unit) };
    if directives.is_empty() {
        return;
    }
    let (lines, tokens) = (Lines::new(unit.text), &unit.spelling().tokens);
    let line = |offset: u32| lines.number(offset as usize);
    let file = |span| unit.surroundings.inclusions.map_or(0, |it| it.locate(span).0);
    let (mut in_line, mut in_file) = (Set::default(), Set::default());
    for Directive { comment, is_for_file, rules, .. } in directives {
        // A record has little room, so a comment that follows no code speaks for the next code.
        let next = tokens.partition_point(|token| token.span.start < comment.start);
        let follows_code =
            tokens[..next].last().is_some_and(|token| line(token.span.end) == line(comment.start));
        let next = tokens.get(next).filter(|_| !follows_code);
        let target = line(next.map_or(comment.start, |token| token.span.start));
        for rule in rules {
            in_line.extend([(line(comment.start), rule.code), (target, rule.code)]);
            in_file.extend(is_for_file.then(|| (file(comment), rule.code)));
        }
    }
    findings.retain(|finding| match finding.code {
        // The comment of an exec also speaks for the files that it includes.
        Code::Rule(Rule { code, .. }) => {
            !in_line.contains(&(line(finding.span.start), code))
                && !in_file.contains(&(file(finding.span), code))
                && !in_file.contains(&(0, code))
        }
        Code::Error(_) => true,
    });
}

/// The edit that switches a rule off for the line of `offset`: a comment after the line's last token.
pub fn allowing(text: &[u8], tokens: &[Token], rule: &Rule, offset: u32) -> Option<Edit> {
    let rest = &text[offset as usize..];
    let line_end = offset + memchr::memchr(b'\n', rest).unwrap_or(rest.len()) as u32;
    let last = tokens[..tokens.partition_point(|token| token.span.end <= line_end)].last()?;
    // A comma that continues the clause is no token.
    let gap = &text[last.span.end as usize..line_end as usize];
    let comma = memchr::memchr(b',', gap).filter(|&at| gap[..at].trim_ascii().is_empty());
    let at = last.span.end + comma.map_or(0, |at| at as u32 + 1);
    let comment = format!(" /* rexx-aot: allow {} */", rule.code);
    (last.span.end > offset).then(|| Edit::insert(at, comment))
}
