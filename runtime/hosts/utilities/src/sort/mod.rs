//! SORT, with DFSORT's control statements.
//!
//! A record goes through SKIPREC, INCLUDE or OMIT, STOPAFT and INREC ([`Intake`]); the sort, merge or
//! copy; and then SUM, OUTREC, SORTOUT and OUTFIL ([`Outflow`]).

mod build;
mod condition;
mod dates;
mod editing;
mod fields;
mod intake;
mod keys;
mod memory;
mod numbers;
mod outfil;
mod outflow;
mod plan;
mod reformat;
mod sorter;
mod stream;

use std::cell::RefCell;

use rexx_datasets::{Attributes, Fault};
use rexx_language::Charset;

use crate::failure::unsupported;
use crate::{Context, Result, control};
use fields::Scope;
use intake::{Intake, MergeInput};
use outflow::Outflow;
use plan::{Operation, Plan};
use sorter::Sorter;
use stream::{RecordReader, Shape};

pub(crate) fn check(cards: &[Vec<u8>], symbols: &[Vec<u8>]) -> Result<()> {
    Plan::parse(cards, &[], &Scope::new(symbols, Charset::Native)?).map(drop)
}

fn read_plan(context: &mut Context) -> Result<Plan> {
    let scope = Scope::new(&context.statements("SYMNAMES")?, context.charset)?;
    let cards = context.statements(if context.has_dd("SYSIN") { "SYSIN" } else { "SORTCNTL" })?;
    let overriding = context.statements("DFSPARM")?;
    cards.iter().chain(&overriding).for_each(|card| context.echo(card));
    let mut plan = Plan::parse(&cards, &overriding, &scope)?;
    let parm = context.parm.trim();
    for option in
        control::items(parm.as_bytes()).or_else(|_| unsupported(format_args!("the PARM {parm}")))?
    {
        if !plan.options.add(&option) {
            return unsupported(format_args!("the PARM {option}"));
        }
    }
    Ok(plan)
}

pub(crate) fn run(context: &mut Context) -> Result<i32> {
    let Plan { operation, keys, filter, inrec, sum, outrec, outfils, options } =
        read_plan(context)?;
    let dds = match operation {
        Some(Operation::Merge) => {
            let spellings = (0..100).map(|it| [format!("SORTIN{it:02}"), format!("SORTIN{it}")]);
            spellings.filter_map(|names| names.into_iter().find(|dd| context.has_dd(dd))).collect()
        }
        _ => vec![options.input_dd.clone().unwrap_or_else(|| "SORTIN".to_owned())],
    };
    let inputs = dds.iter().map(|dd| context.input(dd)).collect::<Result<Vec<_>>>()?;
    let longest = inputs.iter().rev().max_by_key(|input| input.attributes.number("LRECL"));
    let original: Attributes =
        longest.ok_or_else(|| Fault::NotAllocated.of("SORTIN01"))?.attributes.clone();
    let shape = match Shape::of(&original) {
        Shape::Lines if options.is_variable => Shape::Variable(None),
        shape => shape,
    };
    let charset = context.charset;
    let mut readers =
        Vec::from_iter(inputs.into_iter().map(|input| RecordReader::new(input, shape, charset)));
    let keys = if operation == Some(Operation::Copy) { &[][..] } else { &keys };
    let mut intake = Intake::new((filter, inrec, keys), shape, &options, charset)?;
    let mut outflow =
        Outflow::open(context, (sum, outrec, outfils), (intake.shapes[1], &original), &options)?;
    let key_length = keys.iter().map(keys::Key::length).sum();
    match operation {
        Some(Operation::Merge) => {
            let shared = RefCell::new(intake);
            let runs = readers
                .into_iter()
                .zip(&dds)
                .map(|(reader, dd)| MergeInput::new(reader, dd, &shared));
            sorter::merge(runs.collect(), key_length, |key, record| {
                outflow.put(context, key, record)
            })?;
            intake = shared.into_inner();
        }
        Some(Operation::Sort) => {
            let work = context.files.temporary()?;
            context.files.catalogue.discard(&work)?;
            let mut sorter = Sorter::new(key_length, memory::allowance(options.memory), work.path);
            while intake.next(&mut readers[0], |key, record| sorter.push(key, record))? {}
            sorter.finish(|key, record| outflow.put(context, key, record))?;
        }
        _ => {
            while intake.next(&mut readers[0], |key, record| outflow.put(context, key, record))? {}
        }
    }
    let (count, rc) = outflow.close(context)?;
    context.list(format_args!("ICE054I RECORDS - IN: {}, OUT: {count}", intake.count));
    Ok(rc)
}
