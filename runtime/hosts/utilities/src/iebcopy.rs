//! IEBCOPY copies members between libraries, with their statistics.

use std::collections::BTreeSet;
use std::fs;
use std::os::unix::fs::MetadataExt;

use rexx_datasets::{At, Attributes, DataSet, Layout, Part, Reader, Replacement, name};

use crate::control::{self, Item};
use crate::failure::{invalid, unsupported};
use crate::records::inherit;
use crate::{Context, Result};

/// The return code when a member that was selected is not copied.
const NOT_ALL: i32 = 4;

/// One group of input DDs, with the statements that follow it.
#[derive(Default)]
struct CopyStep {
    target: String,
    /// Each DD, and whether its members replace others.
    inputs: Vec<(String, bool)>,
    selected: Vec<Selection>,
    excluded: Vec<String>,
}

struct Selection {
    /// It may have the wild cards `*` and `%`.
    pattern: String,
    new_name: Option<String>,
    replaces: bool,
}

pub fn check(cards: &[Vec<u8>], _: &[Vec<u8>]) -> Result<()> {
    parse(cards).map(drop)
}

fn parse(cards: &[Vec<u8>]) -> Result<Vec<CopyStep>> {
    const COPY: [&str; 7] = ["COPY", "C", "COPYGRP", "COPYGROUP", "COPYMOD", "CM", "CG"];
    let operations = [&COPY[..], &["SELECT", "S", "EXCLUDE", "E"]].concat();
    let mut steps: Vec<CopyStep> = Vec::new();
    for statement in control::statements(&with_operations(cards), &operations)? {
        let operation = &statement.operation[..];
        if !operations.contains(&operation) {
            return unsupported(operation);
        } else if COPY.contains(&operation) {
            let target = steps.last().map(|step| step.target.clone()).unwrap_or_default();
            steps.push(CopyStep { target, ..CopyStep::default() });
        }
        let Some(step) = steps.last_mut() else {
            return invalid(format_args!("{operation} must follow COPY"));
        };
        for operand in &statement.operands {
            let (key, value) = operand.keyword();
            let entries = value.map_or(&[][..], Item::each).iter().map(words);
            match (operation, key) {
                ("SELECT" | "S", "MEMBER" | "M") => {
                    for [pattern, new_name, option] in entries {
                        let new_name = (!new_name.is_empty())
                            .then(|| name::member(new_name.as_bytes()))
                            .transpose()?;
                        step.selected.push(Selection {
                            pattern,
                            new_name,
                            replaces: option == "R",
                        });
                    }
                }
                ("EXCLUDE" | "E", "MEMBER" | "M") => {
                    step.excluded.extend(entries.map(|[it, ..]| it))
                }
                (_, "OUTDD" | "O") => step.target = entries.map(|[it, ..]| it).collect(),
                (_, "INDD" | "I") => match value.map(words) {
                    // One pair of parentheses is often left out of ((DD,R)).
                    Some([dd, option, more])
                        if option == "R" && more.is_empty() && !dd.is_empty() =>
                    {
                        step.inputs.push((dd, true))
                    }
                    _ => step.inputs.extend(entries.map(|[dd, option, _]| (dd, option == "R"))),
                },
                (_, "LIST" | "MAXBLK" | "MINBLK") => {}
                _ => return unsupported(format_args!("{operation} {operand}")),
            }
        }
    }
    steps.retain(|step| !step.inputs.is_empty() || !step.selected.is_empty());
    match steps.iter().find(|step| step.target.is_empty() || step.inputs.is_empty()) {
        Some(_) => invalid("COPY needs OUTDD and INDD"),
        None if steps.is_empty()
            && cards.iter().any(|it| !matches!(it.trim_ascii_end(), [] | [b'*', ..])) =>
        {
            invalid("COPY needs OUTDD and INDD")
        }
        None => Ok(steps),
    }
}

/// A further INDD may stand alone on its card. It gets the operation COPY.
fn with_operations(cards: &[Vec<u8>]) -> Vec<Vec<u8>> {
    let mut is_continuation = false;
    let complete = |card: &Vec<u8>| {
        let text = control::without_sequence_number(card).trim_ascii();
        let is_alone = text.starts_with(b"INDD=") && !is_continuation;
        is_continuation = text.split(u8::is_ascii_whitespace).any(|word| word.ends_with(b","));
        if is_alone { [b" COPY ", text].concat() } else { card.clone() }
    };
    cards.iter().map(complete).collect()
}

fn words(item: &Item) -> [String; 3] {
    std::array::from_fn(|at| {
        item.each().get(at).and_then(Item::word).unwrap_or_default().to_owned()
    })
}

pub fn run(context: &mut Context) -> Result<i32> {
    let cards = context.statements("SYSIN")?;
    cards.iter().for_each(|card| context.echo(card));
    let mut steps = parse(&cards)?;
    let has_option = |option| context.parm.split(',').any(|it| it.trim() == option);
    if steps.is_empty() {
        let target = context.dd("SYSUT2");
        let input = if has_option("COMPRESS") { target.clone() } else { context.dd("SYSUT1") };
        steps.push(CopyStep { target, inputs: vec![(input, false)], ..CopyStep::default() });
    }
    let replaces = has_option("REPLACE");
    steps.iter().try_fold(0, |rc, step| Ok(copy_members(context, step, replaces)?.max(rc)))
}

fn libraries(context: &Context, dd: &str) -> Result<Vec<DataSet>> {
    match &context.files.get(dd)?.parts[0] {
        Part::Data(data_set, _) if !data_set.is_library() => {
            unsupported(format_args!("loading or unloading the sequential data set of {dd}"))
        }
        _ => context.libraries(dd),
    }
}

fn copy_members(context: &mut Context, step: &CopyStep, replaces_all: bool) -> Result<i32> {
    let target = libraries(context, &step.target)?.swap_remove(0);
    let (mut met, mut copied, mut rc) = (BTreeSet::new(), 0, 0);
    for (dd, replaces) in &step.inputs {
        for library in libraries(context, dd)? {
            for member in library.members()? {
                let fits = |pattern: &String| name::matches(pattern, &member.name);
                let selection = step.selected.iter().find(|it| fits(&it.pattern));
                // A member that is selected comes from the first library that has it.
                let is_wanted = match selection {
                    Some(_) => met.insert(member.name.clone()),
                    None => step.selected.is_empty(),
                };
                let new_name =
                    selection.and_then(|it| it.new_name.as_ref()).unwrap_or(&member.name);
                // A library that is copied to itself is being compressed, which a folder never needs.
                let is_itself = library.path == target.path && *new_name == member.name;
                if !is_wanted || is_itself || step.excluded.iter().any(fits) {
                    continue;
                }
                let replaces = replaces_all || *replaces || selection.is_some_and(|it| it.replaces);
                if target.member(new_name).is_ok() && !replaces {
                    context.list(format_args!("IEB1067W MEMBER {new_name} NOT COPIED BECAUSE IT EXISTS IN THE OUTPUT DATA SET"));
                    rc = if selection.is_some() { NOT_ALL } else { rc };
                    continue;
                }
                copy_member(context, (&library, &member.name), (&step.target, &target, new_name))?;
                context.list(format_args!("IEB154I {new_name:8} HAS BEEN SUCCESSFULLY COPIED"));
                copied += 1;
            }
        }
    }
    for Selection { pattern, .. } in &step.selected {
        if !met.iter().any(|member| name::matches(pattern, member)) {
            context.complain(format_args!(
                "IEB177I {pattern} WAS SELECTED BUT NOT FOUND IN ANY INPUT DATA SET"
            ));
            rc = NOT_ALL;
        }
    }
    context.list(format_args!("IEB1098I {copied} MEMBERS COPIED"));
    Ok(rc)
}

fn copy_member(
    context: &mut Context,
    (library, member): (&DataSet, &str),
    (target_dd, target, new_name): (&str, &DataSet, &str),
) -> Result<()> {
    let (from, to) = (library.member(member)?, target.place_for_member(new_name)?);
    let (model, own) = (library.attributes()?, DataSet::own_attributes(&from)?);
    if target.size()? == 0 {
        target.set_attributes(&inherit(target.attributes()?, &model))?;
    }
    let attributes = target.attributes()?;
    let shape = |it: &Attributes| (it.is_binary(), it.is_fixed(), it.lrecl());
    DataSet::at(to.clone()).set_attributes(&own.clone().unwrap_or_default())?;
    // The bytes are copied where they can be, so a program or an exec in any encoding stays whole.
    let is_program = from.metadata().is_ok_and(|it| it.mode() & 0o111 != 0);
    if own.is_some() || is_program && model.is_empty() || shape(&model) == shape(&attributes) {
        Replacement::whole(&to, &fs::read(&from).at(&from)?)?;
        if is_program {
            fs::set_permissions(&to, from.metadata().at(&from)?.permissions()).at(&to)?;
        }
    } else {
        let layout = Layout::new(&model, context.charset);
        let mut reader = Reader::open(&from, layout)?;
        context.with_member((target_dd, new_name), |context, dd| {
            let mut output = context.output(dd, &model)?;
            while reader.advance()? {
                output.write(context, reader.record())?;
            }
            output.close(context)
        })?;
    }
    Ok(DataSet::copy_statistics(&from, &to)?)
}
