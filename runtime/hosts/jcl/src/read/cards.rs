//! Joins cards into statements, and gives each DD statement its in-stream data.
//!
//! A statement has columns 1 to 71, a mark of continuation in 72, and a sequence number after that. A
//! line that plainly runs on past column 72 was never a card, and is taken whole.

use std::iter::Peekable;
use std::ops::Range;

use super::parameters::{self, Text};
use super::{Diagnostic, Location};

const WIDTH: usize = 71;
/// Where a string goes on in the next card.
const RESUMED: usize = 15;
const OPERATIONS: [&str; 18] = [
    "JOB", "EXEC", "DD", "PROC", "PEND", "SET", "IF", "ELSE", "ENDIF", "INCLUDE", "JCLLIB",
    "EXPORT", "OUTPUT", "COMMAND", "CNTL", "ENDCNTL", "SCHEDULE", "NOTIFY",
];

#[derive(Clone)]
pub struct Statement {
    /// Both are in upper case.
    pub name: String,
    pub operation: String,
    /// Of the name and the operation.
    pub location: Location,
    pub operands: Text,
    pub data: Vec<Vec<u8>>,
}

#[derive(Default)]
pub struct Cards {
    pub statements: Vec<Statement>,
    pub diagnostics: Vec<Diagnostic>,
    /// What follows the `//*` of each comment statement.
    comments: Vec<Range<usize>>,
}

#[derive(Clone, Copy)]
struct Line<'a> {
    offset: usize,
    bytes: &'a [u8],
}

struct Reader<'a, I: Iterator<Item = Line<'a>>> {
    lines: Peekable<I>,
    file: usize,
    cards: Cards,
}

pub fn read(text: &[u8], file: usize) -> Cards {
    let mut offset = 0;
    let lines = Vec::from_iter(text.split_inclusive(|&byte| byte == b'\n').map(|line| {
        offset += line.len();
        Line { offset: offset - line.len(), bytes: line.strip_suffix(b"\n").unwrap_or(line) }
    }));
    let mut reader =
        Reader { lines: lines.iter().copied().peekable(), file, cards: Cards::default() };
    reader.read_all();
    reader.cards
}

/// The text with its comment statements emptied.
pub fn without_comments(text: &[u8]) -> Vec<u8> {
    let mut text = text.to_vec();
    read(&text, 0).comments.into_iter().rev().for_each(|comment| drop(text.drain(comment)));
    text
}

impl Line<'_> {
    /// Its characters up to the end of the statement's field, and whether column 72 is marked.
    fn characters(&self) -> (Text, bool) {
        let (mut text, mut at) = (Text::new(), self.offset as u32);
        for chunk in self.bytes.utf8_chunks() {
            let invalid = chunk.invalid().iter().map(|&byte| (char::from(byte), 1));
            for (character, length) in
                chunk.valid().chars().map(|it| (it, it.len_utf8())).chain(invalid)
            {
                text.push((if character == '\t' { ' ' } else { character }, at));
                at += length as u32;
            }
        }
        text.truncate(text.iter().rposition(|it| it.0 != ' ').map_or(0, |last| last + 1));
        let column = |number: usize| text.get(number - 1).map_or(' ', |it| it.0);
        let is_numbered = text.len() == 80
            && (73..=80).map(column).all(char::is_alphanumeric)
            && column(80).is_ascii_digit();
        let is_in_string = || text[..WIDTH].iter().filter(|it| it.0 == '\'').count() % 2 == 1;
        let runs_on = match text.len() {
            ..=WIDTH => false,
            _ if is_numbered => false,
            72 => !matches!(column(71), ' ' | ',') && (!is_in_string() || column(72) == '\''),
            length => {
                column(72) != ' '
                    || is_in_string()
                        && (length > 80 || text[WIDTH..].iter().any(|it| it.0 == '\''))
            }
        };
        let is_marked = !runs_on && column(72) != ' ';
        if !runs_on {
            text.truncate(WIDTH);
        }
        (text, is_marked)
    }

    fn is_comment(&self) -> bool {
        self.bytes.starts_with(b"//*")
    }

    fn is_blank(&self) -> bool {
        rexx_utilities::without_sequence_number(self.bytes).trim_ascii().is_empty()
    }
}

/// The word at `start`, and where the next one starts.
fn word_at(text: &Text, start: usize) -> (String, usize) {
    let word =
        String::from_iter(text.iter().skip(start).map(|it| it.0).take_while(|&it| it != ' '));
    let end = start + word.chars().count();
    (parameters::upper(&word), end + text.iter().skip(end).take_while(|it| it.0 == ' ').count())
}

impl<'a, I: Iterator<Item = Line<'a>> + Clone> Reader<'a, I> {
    fn location(&self, line: Line) -> Location {
        Location {
            file: self.file,
            start: line.offset as u32,
            end: (line.offset + line.bytes.trim_ascii_end().len()) as u32,
        }
    }

    fn skip_comments(&mut self) {
        while let Some(Line { offset, bytes }) = self.lines.next_if(Line::is_comment) {
            self.cards.comments.push(offset + 3..offset + bytes.len());
        }
    }

    fn read_all(&mut self) {
        // After a null statement, all is passed over up to the next job.
        let mut has_ended = false;
        loop {
            self.skip_comments();
            let Some(&line) = self.lines.peek() else { return };
            let (text, is_marked) = line.characters();
            let (_, start) = word_at(&text, 2);
            let is_statement = line.bytes.starts_with(b"//");
            has_ended &= !is_statement || word_at(&text, start).0 != "JOB";
            has_ended |= is_statement && text.iter().skip(2).all(|it| it.0 == ' ');
            // A line with /* is a delimiter, or a statement for JES.
            if has_ended || line.is_blank() || line.bytes.starts_with(b"/*") {
                self.lines.next();
            } else if is_statement {
                self.lines.next();
                match self.statement(line, text, is_marked) {
                    Ok(statement) => self.cards.statements.push(statement),
                    Err(diagnostic) => self.cards.diagnostics.push(diagnostic),
                }
            } else {
                self.implicit_sysin(line);
            }
        }
    }

    fn implicit_sysin(&mut self, first: Line) {
        let location = self.location(first);
        let (_, start) = word_at(&first.characters().0, 0);
        let is_statement = first.bytes.trim_ascii_start().starts_with(b"/")
            && (first.bytes.trim_ascii_start().starts_with(b"//")
                || OPERATIONS.contains(&&word_at(&first.characters().0, start).0[..]));
        self.cards.diagnostics.push(match is_statement {
            true => location.error("A statement must start with // in columns 1 and 2"),
            false => location
                .warning("This is data without a DD statement, so it becomes SYSIN")
                .hint("Put //SYSIN DD * before it"),
        });
        let (name, operation, operands) =
            ("SYSIN".to_owned(), "DD".to_owned(), vec![('*', location.start)]);
        let data = self.data(None, true);
        self.cards.statements.extend((!is_statement).then_some(Statement {
            name,
            operation,
            location,
            operands,
            data,
        }));
    }

    fn statement(
        &mut self,
        line: Line,
        text: Text,
        is_marked: bool,
    ) -> Result<Statement, Diagnostic> {
        let (name, start) = word_at(&text, 2);
        let (operation, first_operand) = word_at(&text, start);
        let end =
            text.get(start + operation.chars().count()).map_or(self.location(line).end, |it| it.1);
        let location = Location { end, ..self.location(line) };
        let (operands, is_marked) = match &operation[..] {
            "IF" => (self.expression(text, first_operand, location)?, false),
            "ELSE" | "ENDIF" | "PEND" => (Text::new(), is_marked),
            known if OPERATIONS.contains(&known) => {
                self.operands((text, is_marked), first_operand, location)?
            }
            _ => {
                // Its continuations would each be an error too.
                let _ = self.operands(
                    (text, is_marked),
                    if name.is_empty() { start } else { first_operand },
                    location,
                );
                return Err(match (operation.contains('='), OPERATIONS.contains(&&name[..])) {
                    (_, true) => location
                        .error(format!("{name} stands where the statement's name should"))
                        .hint("Put a name or a blank before it"),
                    (true, _) if name.is_empty() => location
                        .error("This line continues no statement")
                        .hint("End the line before it with a comma"),
                    _ if operation.is_empty() => location.error("The statement has no operation"),
                    _ => location.error(format!("{operation} is not an operation of JCL")),
                });
            }
        };
        // A mark after the last operand continues the comment.
        let is_remark = |line: &Line| {
            let text = line.characters().0;
            let (word, _) = word_at(&text, word_at(&text, 2).1);
            line.bytes.starts_with(b"// ")
                && !OPERATIONS.contains(&&word[..])
                && !word.contains('=')
        };
        let mut is_marked = is_marked;
        while let Some(remark) = self.lines.next_if(|line| is_marked && is_remark(line)) {
            is_marked = remark.characters().1;
        }
        let all = if operation == "DD" {
            parameters::split(&operands, location).unwrap_or_default()
        } else {
            Vec::new()
        };
        let delimiter = all.iter().find(|it| it.key == "DLM").map(|it| it.unquoted());
        let kind = all
            .iter()
            .filter(|it| it.key.is_empty())
            .map(|it| it.word())
            .find(|it| it == "*" || it == "DATA");
        let data = kind
            .map(|kind| self.data(delimiter.filter(|it| !it.is_empty()), kind == "*"))
            .unwrap_or_default();
        Ok(Statement { name, operation, location, operands, data })
    }

    /// The next card, which must continue a statement, and where its text starts.
    fn continuation(&mut self, is_string: bool) -> Option<((Text, bool), usize)> {
        self.skip_comments();
        let (text, is_marked) =
            self.lines.peek().filter(|line| line.bytes.starts_with(b"// "))?.characters();
        let start = word_at(&text, 2).1;
        if start >= text.len() || !is_string && OPERATIONS.contains(&&word_at(&text, start).0[..]) {
            return None;
        }
        self.lines.next();
        Some(((text, is_marked), if is_string { start.min(RESUMED) } else { start }))
    }

    /// The operands, and whether their last card is marked.
    fn operands(
        &mut self,
        mut card: (Text, bool),
        mut start: usize,
        location: Location,
    ) -> Result<(Text, bool), Diagnostic> {
        let (mut operands, mut quoted) = (Text::new(), false);
        loop {
            for &character in card.0.iter().skip(start) {
                if character.0 == ' ' && !quoted {
                    break;
                }
                quoted ^= character.0 == '\'';
                operands.push(character);
            }
            let Some(&(last, at)) = operands.last().filter(|last| quoted || last.0 == ',') else {
                return Ok((operands, card.1));
            };
            if quoted {
                operands.extend(std::iter::repeat_n((' ', at), WIDTH.saturating_sub(card.0.len())));
            }
            let here = Location { start: at, end: at + last.len_utf8() as u32, ..location };
            (card, start) = self.continuation(quoted).ok_or_else(|| match quoted {
                true => here
                    .error("A string is not closed")
                    .hint("A string runs to column 71, and goes on in column 16 of the next line"),
                false => here
                    .error("The comma promises a continuation, but none follows")
                    .hint("A continuation starts with // and a blank"),
            })?;
        }
    }

    /// That of an IF statement, up to its THEN.
    fn expression(
        &mut self,
        mut text: Text,
        mut start: usize,
        location: Location,
    ) -> Result<Text, Diagnostic> {
        let mut expression = Text::new();
        loop {
            let is_then =
                |&at: &usize| matches!(text[at - 1].0, ' ' | ')') && word_at(&text, at).0 == "THEN";
            let end = (start..text.len()).find(is_then);
            expression.extend(text.get(start..end.unwrap_or(text.len())).unwrap_or_default());
            if end.is_some() {
                return Ok(expression);
            }
            expression.push((' ', location.start));
            ((text, _), start) =
                self.continuation(false).ok_or_else(|| location.error("IF has no THEN"))?;
        }
    }

    /// The records of in-stream data. Under `DD *`, the next statement ends them too.
    fn data(&mut self, delimiter: Option<String>, is_starred: bool) -> Vec<Vec<u8>> {
        let has =
            |end: &String| self.lines.clone().any(|line| line.bytes.starts_with(end.as_bytes()));
        let stops_at_statement = is_starred && !delimiter.as_ref().is_some_and(has);
        let mut records = Vec::new();
        while let Some(line) =
            self.lines.next_if(|it| !stops_at_statement || !it.bytes.starts_with(b"//"))
        {
            if line.bytes.starts_with(delimiter.as_deref().unwrap_or("/*").as_bytes()) {
                if delimiter.is_some() || !self.is_comment_of_data(line) {
                    break;
                }
                let warning = self.location(line).warning(
                    "On z/OS this line would end the data; here it is taken as part of it",
                );
                self.cards
                    .diagnostics
                    .push(warning.hint("Give the DD statement a DLM, or indent the comment"));
            }
            records.push(line.bytes.to_vec());
        }
        records
    }

    /// Whether a line such as `/* REXX */` has more data after it, and so was not meant as a delimiter.
    fn is_comment_of_data(&self, line: Line) -> bool {
        let has_text = |line: &Line| {
            !Line { bytes: &line.bytes[2..], ..*line }.is_blank()
                && line.characters().0.iter().skip(2).any(|it| it.0 != ' ')
        };
        let mut later = self
            .lines
            .clone()
            .filter(|it| !it.is_blank() && (!it.bytes.starts_with(b"/*") || !has_text(it)));
        let text = String::from_utf8_lossy(&line.bytes[2..]).to_ascii_uppercase();
        (text.starts_with('*') || text.contains("*/") || text.contains("REXX"))
            && later.next().is_some_and(|next| {
                !next.bytes.starts_with(b"//") && !next.bytes.starts_with(b"/*")
            })
    }
}
