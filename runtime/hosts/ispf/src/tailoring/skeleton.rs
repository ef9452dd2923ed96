//! Reads a skeleton into a tree of statements.

use std::iter::Peekable;

use rexx_datasets::Attributes;
use rexx_editor::text::{columns, trimmed};
use rexx_host_common::upper;

use super::wrong;
use crate::data::without_sequence_number;
use crate::failure::ServiceResult;

const DEEPEST: usize = 64;
/// Of a skeleton without a record format.
const LAST_COLUMN: usize = 72;
const SEQUENCE_NUMBER: usize = 8;

/// The characters that `)DEFAULT` can change.
#[derive(Clone, Copy)]
pub struct Signs {
    pub control: u8,
    pub variable: u8,
    pub continuation: u8,
    pub tab: u8,
    /// Those of `<a|b>`.
    pub choice: [u8; 3],
}

impl Signs {
    const fn of([control, variable, continuation, tab, open, or, close]: [u8; 7]) -> Self {
        Self { control, variable, continuation, tab, choice: [open, or, close] }
    }
}

pub struct Statement {
    pub line: usize,
    pub signs: Signs,
    /// Without its parenthesis. It is empty for a data record.
    pub word: String,
    pub text: Vec<u8>,
    pub body: Vec<Statement>,
    pub otherwise: Vec<Statement>,
}

/// `at` is kept at the line that is being read, for messages.
pub fn parse(
    lines: &[Vec<u8>],
    format: &Attributes,
    at: &mut usize,
) -> ServiceResult<Vec<Statement>> {
    let is_plain = format.get("RECFM").is_none();
    let last_column = match format.is_fixed() {
        _ if is_plain => LAST_COLUMN,
        true => format.lrecl().saturating_sub(SEQUENCE_NUMBER),
        false => usize::MAX,
    };
    let lines = Vec::from_iter(lines.iter().map(|line| match is_plain {
        true => trimmed(without_sequence_number(line)),
        false => trimmed(input_columns(line, last_column)),
    }));
    let lines = (1..).zip(lines).peekable();
    Parser { lines, signs: Signs::of(*b")&?!<|>"), last_column, depth: 0, at }.block("")
}

/// Characters of UTF-8 each took one column on the mainframe, and must not push text out.
fn input_columns(line: &[u8], count: usize) -> &[u8] {
    let end = match std::str::from_utf8(line) {
        Ok(text) => text.char_indices().nth(count).map_or(line.len(), |(at, _)| at),
        Err(_) => count,
    };
    columns(line, 0..end)
}

struct Parser<'a, I: Iterator> {
    lines: Peekable<I>,
    signs: Signs,
    /// A record goes on in the next if this column has the continuation sign.
    last_column: usize,
    depth: usize,
    at: &'a mut usize,
}

/// The control word that a record starts with, and the rest.
fn split(record: &[u8], signs: Signs) -> Option<(String, &[u8])> {
    let rest = record
        .strip_prefix(&[signs.control])
        .filter(|it| it.first().is_some_and(|&it| it != b' '))?;
    let (word, text) =
        rest.split_at(rest.iter().position(|&byte| byte == b' ').unwrap_or(rest.len()));
    Some((upper(word), text.trim_ascii_start()))
}

impl<'a, I: Iterator<Item = (usize, &'a [u8])>> Parser<'_, I> {
    fn next_word(&mut self) -> Option<String> {
        self.lines.peek().map(|(_, record)| split(record, self.signs).unwrap_or_default().0)
    }

    /// The next record that is no comment, with those that continue it.
    fn record(&mut self) -> Option<Vec<u8>> {
        self.skip_comments();
        let (line, first) = self.lines.next()?;
        *self.at = line;
        let (mut record, mut last) = (first.to_vec(), first);
        let is_control = split(first, self.signs).is_some_and(|(word, _)| word != "DEFAULT");
        while last.last() == Some(&self.signs.continuation)
            && (last.len() == self.last_column
                || is_control && last.ends_with(&[b' ', self.signs.continuation]))
        {
            record.pop();
            if is_control {
                self.skip_comments();
            }
            last = self.lines.next().map_or(&[], |(_, next)| next);
            record.extend_from_slice(last);
        }
        Some(record)
    }

    fn skip_comments(&mut self) {
        while self.next_word().is_some_and(|word| word == "CM") {
            self.lines.next();
        }
    }

    /// The statements up to the control word `end`, or to the end of the skeleton.
    fn block(&mut self, end: &str) -> ServiceResult<Vec<Statement>> {
        let (mut statements, start) = (Vec::new(), *self.at);
        while let Some(record) = self.record() {
            if split(&record, self.signs).is_some_and(|(word, _)| word == end) {
                return Ok(statements);
            }
            statements.push(self.statement(&record)?);
        }
        *self.at = start;
        if end.is_empty() {
            Ok(statements)
        } else {
            Err(wrong(format_args!("There is no ){end} for this")))
        }
    }

    /// What follows THEN or `)ELSE`, on its line or the next.
    fn branch(&mut self, text: &[u8]) -> ServiceResult<Vec<Statement>> {
        let is_empty =
            text.is_empty() || split(text, self.signs).is_some_and(|(word, _)| word == "CM");
        let record = if is_empty { self.record() } else { Some(text.to_vec()) };
        record.iter().map(|record| self.statement(record)).collect()
    }

    fn statement(&mut self, record: &[u8]) -> ServiceResult<Statement> {
        let (word, text) = split(record, self.signs).unwrap_or((String::new(), record));
        let (line, signs) = (*self.at, self.signs);
        let mut it = Statement {
            line,
            signs,
            word,
            text: text.to_vec(),
            body: Vec::new(),
            otherwise: Vec::new(),
        };
        self.depth += 1;
        match &it.word[..] {
            _ if self.depth > DEEPEST => return Err(wrong("Statements are nested too deeply")),
            "SEL" | "DOT" | "DO" => it.body = self.block(&format!("END{}", it.word))?,
            "IF" => {
                let spaced = [text, b" "].concat();
                let then = spaced.windows(6).position(|it| it.eq_ignore_ascii_case(b" THEN "));
                let then = then.ok_or_else(|| wrong(")IF needs THEN"))?;
                it.text.truncate(then);
                it.body = self.branch(spaced[then + 6..].trim_ascii())?;
                self.skip_comments();
                if self.next_word().is_some_and(|word| word == "ELSE") {
                    let record = self.record().unwrap_or_default();
                    it.otherwise = self.branch(split(&record, self.signs).unwrap_or_default().1)?;
                }
            }
            "REXX" if !upper(text).contains("REXX=") => it.body = self.rexx_lines()?,
            "DEFAULT" => {
                let signs =
                    text.split(|&byte| byte == b' ').next().and_then(|it| it.try_into().ok());
                self.signs =
                    Signs::of(signs.ok_or_else(|| wrong(")DEFAULT needs seven characters"))?);
            }
            "" | "BLANK" | "IM" | "ITERATE" | "LEAVE" | "NOP" | "REXX" | "SET" | "SETF" | "TB"
            | "TBA" => {}
            word => return Err(wrong(format_args!("){word} is not valid here"))),
        }
        self.depth -= 1;
        Ok(it)
    }

    fn rexx_lines(&mut self) -> ServiceResult<Vec<Statement>> {
        let mut lines = Vec::new();
        while self.next_word().ok_or_else(|| wrong("There is no )ENDREXX for this"))? != "ENDREXX" {
            let (line, text) = self.lines.next().unwrap_or_default();
            let (body, otherwise) = Default::default();
            lines.push(Statement {
                line,
                signs: self.signs,
                word: String::new(),
                text: text.to_vec(),
                body,
                otherwise,
            });
        }
        self.lines.next();
        Ok(lines)
    }
}
