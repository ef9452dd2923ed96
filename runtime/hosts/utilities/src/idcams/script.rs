//! The statements of IDCAMS: cards are joined into commands, and IF, DO and SET give them a structure.

use std::cmp::Ordering;
use std::collections::VecDeque;

use rexx_datasets::name::upper;

use crate::Result;
use crate::control::without_sequence_number;
use crate::failure::invalid;

/// As on z/OS.
const DEEPEST: usize = 10;

pub enum Statement {
    Command(Vec<u8>),
    Set(Code, i32),
    If {
        code: Code,
        holds: fn(Ordering) -> bool,
        number: i32,
        then: Vec<Self>,
        otherwise: Vec<Self>,
    },
}

/// LASTCC or MAXCC.
#[derive(Clone, Copy, PartialEq)]
pub enum Code {
    Last,
    Highest,
}

pub fn parse(cards: &[Vec<u8>]) -> Result<Vec<Statement>> {
    let (mut lines, mut statements) = (lines(cards), Vec::new());
    while let Some(line) = lines.pop_front() {
        statements.extend(clause(&line, &mut lines, 0)?);
    }
    Ok(statements)
}

/// Each line is a command with its continuations, and without its comments.
fn lines(cards: &[Vec<u8>]) -> VecDeque<Vec<u8>> {
    let (mut lines, mut line) = (VecDeque::new(), Vec::new());
    let (mut in_comment, mut quoted, mut joins_word) = (false, false, false);
    for card in cards {
        let mut rest = without_sequence_number(card);
        if joins_word {
            rest = rest.trim_ascii_start();
        }
        while let [byte, after @ ..] = rest {
            let mark: &[u8] = if in_comment { b"*/" } else { b"/*" };
            if !quoted && rest.starts_with(mark) {
                (in_comment, rest) = (!in_comment, &rest[2..]);
                line.push(b' ');
                continue;
            }
            if !in_comment {
                quoted ^= *byte == b'\'';
                line.push(*byte);
            }
            rest = after;
        }
        line.truncate(line.trim_ascii_end().len());
        let sign = line.last().copied().filter(|sign| matches!(sign, b'-' | b'+'));
        joins_word = sign == Some(b'+');
        if sign.is_some() {
            line.pop();
            line.extend((!joins_word).then_some(b' '));
        } else if !in_comment {
            quoted = false;
            lines.extend(Some(std::mem::take(&mut line)).filter(|it| !it.is_empty()));
        }
    }
    lines.extend(Some(line).filter(|it| !it.trim_ascii().is_empty()));
    lines
}

/// A word, or a run of the signs of a comparison, and what follows it.
fn token(text: &[u8]) -> (String, &[u8]) {
    let text = text.trim_ascii_start();
    let is_word = text.first().is_some_and(u8::is_ascii_alphanumeric);
    let belongs =
        |byte: &&u8| byte.is_ascii_alphanumeric() == is_word && !byte.is_ascii_whitespace();
    let (token, rest) = text.split_at(text.iter().take_while(belongs).count());
    (upper(token), rest)
}

/// The code, the operator and the number of a test or an assignment, and what follows them.
fn relation(text: &[u8]) -> Option<(Code, String, i32, &[u8])> {
    let (code, text) = token(text);
    let (operator, text) = token(text);
    let (number, text) = token(text);
    let code = match &code[..] {
        "LASTCC" => Code::Last,
        "MAXCC" => Code::Highest,
        _ => return None,
    };
    Some((code, operator, number.parse().ok()?, text))
}

fn clause(text: &[u8], lines: &mut VecDeque<Vec<u8>>, depth: usize) -> Result<Vec<Statement>> {
    let malformed = || invalid(format_args!("the statement \"{}\" is not valid", upper(text)));
    let (verb, rest) = token(text);
    match &verb[..] {
        _ if depth > 2 * DEEPEST => invalid("IF is nested too deeply"),
        "" => Ok(Vec::new()),
        "CANCEL" => Ok(vec![Statement::Set(Code::Highest, 16)]),
        "ELSE" | "END" | "THEN" => invalid(format_args!("{verb} is out of place")),
        "SET" => match relation(rest) {
            Some((code, operator, number, rest))
                if matches!(&operator[..], "=" | "EQ") && rest.trim_ascii().is_empty() =>
            {
                Ok(vec![Statement::Set(code, number)])
            }
            _ => malformed(),
        },
        "DO" => {
            let mut statements = clause(rest, lines, depth + 1)?;
            loop {
                match lines.pop_front() {
                    Some(line) if token(&line).0 == "END" => {
                        push_front(lines, token(&line).1);
                        return Ok(statements);
                    }
                    Some(line) => statements.extend(clause(&line, lines, depth + 1)?),
                    None => return invalid("a DO has no END"),
                }
            }
        }
        "IF" => {
            let Some((code, operator, number, rest)) = relation(rest) else { return malformed() };
            let holds = match &operator[..] {
                "=" | "EQ" => Ordering::is_eq,
                ">" | "GT" => Ordering::is_gt,
                "<" | "LT" => Ordering::is_lt,
                ">=" | "GE" => Ordering::is_ge,
                "<=" | "LE" => Ordering::is_le,
                "NE" | "¬=" | "\u{FFFD}=" | "^=" | "!=" => Ordering::is_ne,
                _ => return malformed(),
            };
            // A THEN at the start of the next card lacks only the hyphen before it.
            let next = rest.trim_ascii().is_empty().then(|| lines.pop_front()).flatten();
            let (word, rest) = token(next.as_deref().unwrap_or(rest));
            if word != "THEN" {
                return malformed();
            }
            let is_else = |at: &usize| {
                rest[*at].is_ascii_whitespace()
                    && token(&rest[*at..]).0 == "ELSE"
                    && rest.get(at + 5).is_none_or(u8::is_ascii_whitespace)
            };
            let (then, later) = rest.split_at((0..rest.len()).find(is_else).unwrap_or(rest.len()));
            push_front(lines, later);
            let then = clause(then, lines, depth + 1)?;
            let otherwise = match lines.front().filter(|line| token(line).0 == "ELSE").cloned() {
                Some(line) => {
                    lines.pop_front();
                    clause(token(&line).1, lines, depth + 1)?
                }
                None => Vec::new(),
            };
            Ok(vec![Statement::If { code, holds, number, then, otherwise }])
        }
        _ => Ok(vec![Statement::Command(text.to_vec())]),
    }
}

/// Makes the rest of a line the next one.
fn push_front(lines: &mut VecDeque<Vec<u8>>, rest: &[u8]) {
    if !rest.trim_ascii().is_empty() {
        lines.push_front(rest.to_vec());
    }
}
