//! IEBUPDTE builds members from a deck of `./` statements and data, and changes them by the sequence
//! numbers in columns 73 to 80.

use std::ops::RangeInclusive;

use rexx_datasets::{Attributes, Part, name};

use crate::control::{self, Item};
use crate::failure::{invalid, unsupported};
use crate::{Context, Result};

const CARD: usize = 80;
const SEQUENCE: usize = 72;
const WARNING: i32 = 4;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Verb {
    Add,
    Replace,
    Change,
    Reproduce,
}

/// A function statement, with all that follows it up to the next.
pub(crate) struct Function {
    pub verb: Verb,
    pub member: Option<String>,
    pub edits: Vec<Edit>,
    is_in_place: bool,
}

pub(crate) enum Edit {
    Record(Vec<u8>),
    Delete(RangeInclusive<usize>),
    /// It renumbers the whole member.
    Number {
        first: usize,
        step: usize,
    },
}

pub fn check(cards: &[Vec<u8>], _: &[Vec<u8>]) -> Result<()> {
    parse(cards).map(drop)
}

pub(crate) fn parse(cards: &[Vec<u8>]) -> Result<Vec<Function>> {
    let mut functions: Vec<Function> = Vec::new();
    let mut cards = cards.iter();
    while let Some(card) = cards.next() {
        let edit = if let Some(text) = card.strip_prefix(b"./") {
            let mut statement = vec![control::without_sequence_number(card)[2..].to_vec()];
            let mut last = text;
            while last.split(u8::is_ascii_whitespace).any(|it| it.ends_with(b",")) {
                let Some(next) = cards.as_slice().first().filter(|it| it.starts_with(b"./")) else {
                    break;
                };
                last = &control::without_sequence_number(next)[2..];
                statement.push(last.to_vec());
                cards.next();
            }
            let Some(statement) = control::statements(&statement, &[])?.into_iter().next() else {
                continue;
            };
            let verb = match &statement.operation[..] {
                "ENDUP" => break,
                "ADD" => Ok(Verb::Add),
                "REPL" => Ok(Verb::Replace),
                "CHANGE" | "CHNGE" => Ok(Verb::Change),
                "REPRO" => Ok(Verb::Reproduce),
                "NUMBER" | "DELETE" => Err(detail(&statement)?),
                other => return unsupported(format_args!("./ {other}")),
            };
            match verb {
                Ok(verb) => {
                    functions.push(function(verb, &statement)?);
                    continue;
                }
                Err(edit) => edit,
            }
        } else {
            Edit::Record(card.clone())
        };
        match functions.last_mut() {
            Some(function) => function.edits.push(edit),
            None if card.trim_ascii().is_empty() => {}
            None => return invalid("the deck must start with ./ ADD, REPL, CHANGE or REPRO"),
        }
    }
    Ok(functions)
}

fn function(verb: Verb, statement: &control::Statement) -> Result<Function> {
    let mut function = Function { verb, member: None, edits: Vec::new(), is_in_place: false };
    for operand in &statement.operands {
        match operand.keyword() {
            ("NAME" | "MEMBER", Some(Item::Word(word))) => {
                function.member = Some(name::member(word)?)
            }
            ("UPDATE", _) => function.is_in_place = true,
            ("LIST" | "LEVEL" | "SOURCE" | "SSI" | "NEW", _) => {}
            ("SEQFLD", Some(value)) if value.number() == Some(738) => {}
            _ => return unsupported(format_args!("./ {} {operand}", statement.operation)),
        }
    }
    Ok(function)
}

fn detail(control::Statement { operation, operands }: &control::Statement) -> Result<Edit> {
    let value = |key| operands.iter().map(Item::keyword).find(|it| it.0 == key).and_then(|it| it.1);
    let number = |key| value(key).and_then(Item::number).filter(|&it| it < 100_000_000);
    let is_whole =
        value("SEQ1").is_none_or(|it| it.word() == Some("ALL")) && value("INSERT").is_none();
    match (&operation[..], number("SEQ1").zip(number("SEQ2")), number("NEW1").zip(number("INCR"))) {
        ("DELETE", Some((first, last)), _) => Ok(Edit::Delete(first..=last)),
        ("DELETE", ..) => invalid("./ DELETE needs SEQ1 and SEQ2"),
        _ if !is_whole => unsupported("./ NUMBER for a part of a member"),
        (_, _, Some((first, step))) => Ok(Edit::Number { first, step }),
        _ => invalid("./ NUMBER needs NEW1 and INCR"),
    }
}

fn sequence_number(record: &[u8]) -> Option<usize> {
    std::str::from_utf8(record.get(SEQUENCE..CARD)?).ok()?.trim().parse().ok()
}

impl Function {
    /// The new records, given the old ones.
    pub fn apply(&self, old: Vec<Vec<u8>>) -> Result<Vec<Vec<u8>>> {
        let is_change = matches!(self.verb, Verb::Change | Verb::Reproduce);
        let (mut old, mut new, mut numbering) = (old.into_iter().peekable(), Vec::new(), None);
        for edit in &self.edits {
            let range = match edit {
                &Edit::Number { first, step } => {
                    numbering = Some((first..).step_by(step.max(1)));
                    continue;
                }
                Edit::Record(record) if !is_change => {
                    new.push(record.clone());
                    continue;
                }
                Edit::Delete(range) => range.clone(),
                Edit::Record(record) => match sequence_number(record) {
                    Some(number) => number..=number,
                    None => return invalid("a record for ./ CHANGE has no sequence number"),
                },
            };
            let is_before = |it: &Vec<u8>| sequence_number(it).is_none_or(|it| it < *range.start());
            new.extend(std::iter::from_fn(|| old.next_if(is_before)));
            if new.last().is_some_and(|it| !is_before(it)) {
                return invalid(format_args!(
                    "the sequence number {} is out of order",
                    range.start()
                ));
            }
            while old
                .next_if(|it| sequence_number(it).is_some_and(|it| range.contains(&it)))
                .is_some()
            {}
            if let Edit::Record(record) = edit {
                new.push(record.clone());
            }
        }
        new.extend(old);
        for (record, number) in new.iter_mut().zip(numbering.into_iter().flatten()) {
            record.resize(record.len().max(CARD), b' ');
            record[SEQUENCE..CARD]
                .copy_from_slice(format!("{:08}", number % 100_000_000).as_bytes());
        }
        Ok(new)
    }
}

pub(crate) fn card_attributes() -> Attributes {
    let mut attributes = Attributes::default();
    let _ = attributes.set("RECFM", "FB") && attributes.set("LRECL", "80");
    attributes
}

pub fn run(context: &mut Context) -> Result<i32> {
    let functions = parse(&context.statements("SYSIN")?)?;
    let is_new = context.parm.trim().starts_with("NEW");
    let (old_dd, new_dd, mut rc) = (context.dd("SYSUT1"), context.dd("SYSUT2"), 0);
    for function in &functions {
        let name = function.member.as_deref().unwrap_or("THE DATA SET");
        let mut old = Vec::new();
        if matches!(function.verb, Verb::Change | Verb::Reproduce) {
            old = in_dd(context, &old_dd, function, |context, dd| context.statements(dd))?;
        }
        let has_member = |dd: &str| {
            let libraries = context.libraries(dd).unwrap_or_default();
            libraries.iter().any(|library| library.member(name).is_ok())
        };
        if function.verb == Verb::Add && !is_new && has_member(&old_dd) && has_member(&new_dd) {
            context.complain(format_args!(
                "IEBUPDTE: {name} is not added, because it exists; ./ REPL replaces it"
            ));
            rc = WARNING;
            continue;
        }
        let records = function.apply(old)?;
        in_dd(
            context,
            if function.is_in_place { &old_dd } else { &new_dd },
            function,
            |context, dd| {
                let mut output = context.output(dd, &card_attributes())?;
                records.iter().try_for_each(|record| output.write(context, record))?;
                output.close(context)
            },
        )?;
        context
            .list(format_args!("IEB817I {name} HAS BEEN WRITTEN, WITH {} RECORDS", records.len()));
    }
    if functions.is_empty() {
        context.complain("IEBUPDTE: SYSIN has no statements");
        rc = WARNING;
    }
    context.list(format_args!("IEB818I HIGHEST CONDITION CODE WAS {rc:08}"));
    Ok(rc)
}

/// Does `work` with the function's member if the DD has a library, and otherwise with the DD.
fn in_dd<T>(
    context: &mut Context,
    dd: &str,
    function: &Function,
    work: impl FnOnce(&mut Context, &str) -> Result<T>,
) -> Result<T> {
    let is_library =
        matches!(&context.files.get(dd)?.parts[0], Part::Data(it, _) if it.is_library());
    match &function.member {
        Some(member) if is_library => context.with_member((dd, member), work),
        Some(member)
            if function.verb == Verb::Add
                && matches!(context.files.get(dd)?.parts[0], Part::Data(..)) =>
        {
            invalid(format_args!("{dd} is not a library, so it cannot take the member {member}"))
        }
        _ => work(context, dd),
    }
}
