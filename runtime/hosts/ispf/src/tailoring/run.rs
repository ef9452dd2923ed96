//! Carries out the statements of a skeleton.

use rexx_datasets::name;
use rexx_editor::text::{integer, trimmed};
use rexx_host_common::upper;
use rexx_value::Value;

use super::expressions::{Evaluator, tokens};
use super::records::{self, TabStop};
use super::skeleton::{self, Statement};
use super::{NO_LIBRARY, rexx, wrong};
use crate::Context;
use crate::failure::{ServiceResult, Stop, WithRc, failure};
use crate::request::list;
use crate::tables::Search;

const DEEPEST_IMBED: usize = 15;
const LAST_TAB_STOP: i64 = 255;

/// What follows a statement.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Next {
    Statement,
    Iterate,
    LeaveDo,
    LeaveDot,
}

struct Tailor<'a, 'b> {
    context: &'a mut Context<'b>,
    lines: Vec<Vec<u8>>,
    tabs: Vec<TabStop>,
    /// The skeletons that are being read, each with the line that it has got to.
    places: Vec<(String, usize)>,
}

pub fn tailor(context: &mut Context, name: &str, substitutes: bool) -> ServiceResult<Vec<Vec<u8>>> {
    let mut tailor = Tailor { context, lines: Vec::new(), tabs: Vec::new(), places: Vec::new() };
    match (tailor.include(name, substitutes, false), tailor.places.last()) {
        (Err(Stop::Failed(mut failure)), Some((name, line))) => {
            failure.long += &format!(" (line {line} of the skeleton {name})");
            Err(failure.into())
        }
        (outcome, _) => outcome.map(|_| tailor.lines),
    }
}

impl<'b> Tailor<'_, 'b> {
    fn include(&mut self, name: &str, substitutes: bool, is_optional: bool) -> ServiceResult<Next> {
        let library = self.context.library("ISPSLIB").with_rc(NO_LIBRARY)?;
        let Some(file) = library.find(name)? else {
            let rc = if self.places.is_empty() { 8 } else { 20 };
            let long = format!("The skeleton {name} is in no library of ISPSLIB");
            return if is_optional {
                Ok(Next::Statement)
            } else {
                Err(failure(rc, "ISPF104", "Skeleton not found", long))
            };
        };
        let lines = self.context.read(&file)?;
        if !substitutes {
            self.lines.extend(lines.iter().map(|line| trimmed(line).to_vec()));
            return Ok(Next::Statement);
        }
        if self.places.len() > DEEPEST_IMBED {
            return Err(wrong(format_args!(
                "Skeletons cannot be imbedded more than {DEEPEST_IMBED} deep"
            )));
        }
        let mut line = 0;
        let statements = skeleton::parse(&lines, &file.attributes, &mut line);
        self.places.push((name.to_owned(), line));
        let next = self.block(&statements?)?;
        self.places.pop();
        Ok(next)
    }

    fn block(&mut self, statements: &[Statement]) -> ServiceResult<Next> {
        if self.context.machine.is_halting() {
            return Err(wrong("File tailoring has been interrupted"));
        }
        for statement in statements {
            self.places.last_mut().into_iter().for_each(|place| place.1 = statement.line);
            match self.statement(statement)? {
                Next::Statement => {}
                jump => return Ok(jump),
            }
        }
        Ok(Next::Statement)
    }

    fn evaluator(&mut self, statement: &Statement) -> Evaluator<'_, 'b> {
        Evaluator { context: self.context, sign: statement.signs.variable }
    }

    fn words(&mut self, statement: &Statement) -> ServiceResult<Vec<String>> {
        let values =
            tokens(&statement.text).into_iter().map(|token| self.evaluator(statement).value(token));
        Ok(list(&values.collect::<ServiceResult<Vec<_>>>()?.join(&b' ')))
    }

    fn statement(&mut self, it: &Statement) -> ServiceResult<Next> {
        match &it.word[..] {
            "" => {
                let mut line = Vec::new();
                records::tailor(self.context, &it.text, it.signs, &self.tabs, &mut line)?;
                line.truncate(trimmed(&line).len());
                self.lines.extend(Some(line).filter(|line| !line.is_empty()));
            }
            "BLANK" => {
                let count = tokens(&it.text)
                    .first()
                    .map_or(Ok(1), |token| self.evaluator(it).number(token))?;
                self.lines.extend((0..count.min(u16::MAX.into())).map(|_| Vec::new()));
            }
            "SEL" | "IF" => {
                let holds = self.evaluator(it).condition(&tokens(&it.text))?;
                return self.block(if holds { &it.body } else { &it.otherwise });
            }
            "SET" | "SETF" => {
                let [name, b"=", expression @ ..] = &tokens(&it.text)[..] else {
                    return Err(wrong(
                        ")SET needs a name, an equal sign and a value, between blanks",
                    ));
                };
                let (name, value) =
                    (self.evaluator(it).value(name)?, self.evaluator(it).sum(expression)?);
                self.context.set(&name, Value::try_new(&value)?)?;
            }
            "IM" => {
                let words = self.words(it)?;
                let has = |option: &str| words.iter().skip(1).any(|word| word == option);
                let name = name::member(words.first().map_or(b"", String::as_bytes))?;
                return self.include(&name, !has("NT"), has("OPT"));
            }
            "TB" | "TBA" => self.tabs = tab_stops(&self.words(it)?, it.word == "TBA")?,
            "DOT" => return self.for_each_row(it),
            "DO" => return self.repeat(it),
            "ITERATE" => return Ok(Next::Iterate),
            "LEAVE" => {
                return Ok(if upper(&it.text).starts_with("DOT") {
                    Next::LeaveDot
                } else {
                    Next::LeaveDo
                });
            }
            "REXX" => {
                let words = self.words(it)?;
                rexx::run(self.context, &words, &it.body)?;
            }
            _ => {}
        }
        Ok(Next::Statement)
    }

    /// A table that is not open is opened for the loop.
    fn for_each_row(&mut self, it: &Statement) -> ServiceResult<Next> {
        let words = self.words(it)?;
        let [name, options @ ..] = &words[..] else { return Err(wrong(")DOT needs a table")) };
        let is_optional = options.last().is_some_and(|word| word == "OPT");
        let options = &options[..options.len() - usize::from(is_optional)];
        let (name, context) = (name::member(name.as_bytes())?, &mut *self.context);
        let was_open = context.table(&name).is_ok();
        if !was_open {
            let table = context.read_table(&context.library("ISPTLIB")?, &name)?;
            if table.is_none() && is_optional {
                return Ok(Next::Statement);
            }
            let table = table.ok_or_else(|| wrong(format_args!("There is no table {name}")))?;
            context.open_table(name.clone(), table, None, None);
        }
        let next = self.scan(&name, options, it);
        if was_open {
            self.context.table(&name)?.current = 0;
        } else {
            self.context.end_table(&name)?;
        }
        next
    }

    fn scan(&mut self, name: &str, options: &[String], it: &Statement) -> ServiceResult<Next> {
        let open = self.context.table(name)?;
        let search = match options {
            [scan] if scan == "SCAN" => open.established_search()?,
            [other, ..] if other != "SCAN" => {
                return Err(wrong(format_args!(")DOT cannot take {other}")));
            }
            _ => {
                let pairs = options.get(1..).unwrap_or_default().chunks(2);
                let pairs = pairs.map(|pair| (&pair[0][..], pair.get(1).map_or("EQ", |it| it)));
                Search::new(self.context, &open.table, pairs, false)?
            }
        };
        drop(open);
        let mut position = 0;
        loop {
            let mut open = self.context.table(name)?;
            // The statements may have deleted rows, through )REXX.
            let from = position.min(open.table.count());
            let Some(found) = search.next(&open.table, from, self.context.machine.charset()) else {
                return Ok(Next::Statement);
            };
            (position, open.current) = (found, found);
            self.context.read_row(&open.table, position)?;
            drop(open);
            match self.block(&it.body)? {
                Next::Statement | Next::Iterate => {}
                Next::LeaveDot => return Ok(Next::Statement),
                Next::LeaveDo => return Ok(Next::LeaveDo),
            }
        }
    }

    fn repeat(&mut self, it: &Statement) -> ServiceResult<Next> {
        let all = tokens(&it.text);
        let is_test = |token: &&[u8]| matches!(&upper(token)[..], "WHILE" | "UNTIL");
        let (head, test) = all.split_at(all.iter().position(is_test).unwrap_or(all.len()));
        let (mut variable, mut value, mut limit, mut step, mut count) = (None, 0, None, 1, None);
        match head {
            [] if test.is_empty() => return self.block(&it.body),
            [] => {}
            [word] if word.eq_ignore_ascii_case(b"FOREVER") => {}
            [times] => count = Some(self.evaluator(it).number(times)?),
            [name, b"=", first, rest @ ..] if rest.len() % 2 == 0 => {
                (variable, value) = (Some(*name), self.evaluator(it).number(first)?);
                for pair in rest.chunks(2) {
                    let number = self.evaluator(it).number(pair[1])?;
                    match &upper(pair[0])[..] {
                        "TO" => limit = Some(number),
                        "BY" => step = number,
                        "FOR" => count = Some(number),
                        other => return Err(wrong(format_args!(")DO cannot take {other}"))),
                    }
                }
            }
            _ => return Err(wrong("The operands of )DO are not valid")),
        }
        let stops = |tailor: &mut Self, word: &str, when: bool| match test {
            [first, condition @ ..] if upper(first) == word => {
                Ok(tailor.evaluator(it).condition(condition)? == when)
            }
            _ => ServiceResult::Ok(false),
        };
        for pass in 0.. {
            variable.map_or(Ok(()), |name| self.context.set(name, value.into()))?;
            let is_past =
                limit.is_some_and(|limit| if step < 0 { value < limit } else { value > limit });
            if is_past || count.is_some_and(|count| pass >= count) || stops(self, "WHILE", false)? {
                break;
            }
            match self.block(&it.body)? {
                Next::LeaveDot => return Ok(Next::LeaveDot),
                Next::LeaveDo => break,
                _ if stops(self, "UNTIL", true)? => break,
                _ => {}
            }
            if let Some(name) = variable {
                value =
                    integer(&self.context.get(name)?.text()).unwrap_or(value).saturating_add(step);
            }
        }
        Ok(Next::Statement)
    }
}

/// A column may be followed by A.
fn tab_stops(words: &[String], are_alternate: bool) -> ServiceResult<Vec<TabStop>> {
    let stop = |word: &String| {
        let column = integer(word.trim_end_matches('A').as_bytes())
            .filter(|it| (1..=LAST_TAB_STOP).contains(it));
        let column =
            column.ok_or_else(|| wrong(format_args!("{word} is not a tab stop")))? as usize;
        Ok(TabStop { column, is_alternate: are_alternate || word.ends_with('A') })
    };
    words.iter().map(stop).collect()
}
