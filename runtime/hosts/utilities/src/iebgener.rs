//! IEBGENER copies SYSUT1 to SYSUT2. Its statements can split the records into members, and edit them.

use rexx_datasets::{Attributes, name};

use crate::control::{self, Item};
use crate::failure::{invalid, unsupported};
use crate::operands::unquoted;
use crate::records::{Input, Output};
use crate::{Context, Result};

const LONGEST: usize = 32760;

/// The records for one member, or for all of SYSUT2.
#[derive(Default)]
struct Section {
    member: Option<String>,
    groups: Vec<RecordGroup>,
}

/// What a RECORD statement says.
#[derive(Default)]
struct RecordGroup {
    /// The offset and the text that mark its last record.
    last: Option<(usize, Vec<u8>)>,
    moves: Vec<Move>,
}

struct Move {
    length: usize,
    /// An offset in the input, or else a literal.
    from: std::result::Result<usize, Vec<u8>>,
    to: usize,
}

pub fn check(cards: &[Vec<u8>], _: &[Vec<u8>]) -> Result<()> {
    parse(cards).map(drop)
}

fn parse(cards: &[Vec<u8>]) -> Result<Vec<Section>> {
    let mut sections = vec![Section::default()];
    for statement in control::statements(cards, &["GENERATE", "MEMBER", "RECORD", "LABELS"])? {
        for operand in statement.operands.iter().filter(|_| statement.operation == "GENERATE") {
            if !operand.keyword().0.starts_with("MAX") {
                return unsupported(format_args!("GENERATE {operand}"));
            }
        }
        match (&statement.operation[..], &statement.operands[..]) {
            ("GENERATE", _) => {}
            ("MEMBER", [Item::Keyed(key, names)]) if key == "NAME" => {
                let [Item::Word(member)] = names.each() else {
                    return unsupported("MEMBER with an alias");
                };
                sections.retain(|section| section.member.is_some());
                sections.push(Section { member: Some(name::member(member)?), groups: Vec::new() });
            }
            ("MEMBER", _) => return invalid("MEMBER needs NAME="),
            ("RECORD", operands) => {
                let group = record_group(operands)?;
                sections
                    .last_mut()
                    .into_iter()
                    .zip([group])
                    .for_each(|(it, group)| it.groups.push(group));
            }
            (other, _) => return unsupported(other),
        }
    }
    Ok(sections)
}

fn record_group(operands: &[Item]) -> Result<RecordGroup> {
    let mut group = RecordGroup::default();
    for operand in operands {
        let (key, value) = operand.keyword();
        let part = |index: usize| {
            value.and_then(|it| it.each().get(index)).filter(|it| it.word() != Some(""))
        };
        let number = |index, default| match part(index).map_or(Some(default), Item::number) {
            Some(number @ 1..=LONGEST) => Ok(number),
            _ => invalid(format_args!("{operand} has an invalid number")),
        };
        let literal = match part(1) {
            Some(Item::Word(word)) if word.starts_with(b"'") => Some(unquoted(&word[..])),
            _ => None,
        };
        match (key, literal) {
            ("IDENT", Some(mut text)) => {
                text.resize(number(0, 0)?, b' ');
                group.last = Some((number(2, 0)? - 1, text));
            }
            ("FIELD", _) if part(2).is_some() => return unsupported("a conversion in FIELD"),
            ("FIELD", literal) => {
                let from = match literal {
                    Some(text) => Err(text),
                    None => Ok(number(1, 1)? - 1),
                };
                group.moves.push(Move { length: number(0, 80)?, from, to: number(3, 1)? - 1 });
            }
            _ => return unsupported(format_args!("RECORD {operand}")),
        }
    }
    Ok(group)
}

pub fn run(context: &mut Context) -> Result<i32> {
    let cards = context.statements("SYSIN")?;
    cards.iter().for_each(|card| context.echo(card));
    let sections = parse(&cards)?;
    let (mut input, target) = (context.input(&context.dd("SYSUT1"))?, context.dd("SYSUT2"));
    let model: Attributes = input.attributes.clone();
    for Section { member, groups } in &sections {
        let mut write = |context: &mut Context, dd: &str| {
            let mut output = context.output(dd, &model)?;
            match &groups[..] {
                [] => copy(context, &RecordGroup::default(), &mut input, &mut output)?,
                _ => groups.iter().try_for_each(|it| copy(context, it, &mut input, &mut output))?,
            }
            output.close(context)
        };
        match member {
            Some(member) => context.with_member((&target, member), write)?,
            None => write(context, &target)?,
        }
    }
    context.list("PROCESSING ENDED AT EOD");
    Ok(0)
}

fn copy(
    context: &mut Context,
    group: &RecordGroup,
    input: &mut Input,
    output: &mut Output,
) -> Result<()> {
    let length = group.moves.iter().map(|it| it.to + it.length).max().unwrap_or(0);
    let mut edited = Vec::new();
    while let Some(record) = input.next()? {
        edited.clear();
        edited.resize(length, b' ');
        for Move { length, from, to } in &group.moves {
            let bytes = from
                .as_ref()
                .map_or_else(|text| &text[..], |&at| record.get(at..).unwrap_or_default());
            let bytes = &bytes[..bytes.len().min(*length)];
            edited[*to..][..bytes.len()].copy_from_slice(bytes);
        }
        output.write(context, if group.moves.is_empty() { record } else { &edited })?;
        let is_last = |(at, text): &(usize, Vec<u8>)| {
            record.get(*at..).is_some_and(|it| it.starts_with(text))
        };
        if group.last.as_ref().is_some_and(is_last) {
            break;
        }
    }
    Ok(())
}
