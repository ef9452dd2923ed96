//! OUTFIL: further outputs, each with its own choice and layout of the records.

use rexx_datasets::Attributes;

use super::condition::{Condition, Defaults};
use super::fields::{Reading, Scope};
use super::reformat::{Reformat, named};
use super::stream::{DESCRIPTOR, RecordWriter, Shape};
use crate::control::Item;
use crate::failure::{invalid, unsupported};
use crate::{Context, Result};

#[derive(Default)]
pub struct Outfil {
    pub dds: Vec<String>,
    /// STARTREC and ENDREC, from 1.
    first: u64,
    last: Option<u64>,
    /// ACCEPT.
    most: Option<u64>,
    filter: Option<Condition>,
    /// SAVE: it takes the records that no other OUTFIL does.
    pub takes_rest: bool,
    reformat: Reformat,
    /// How many records go to each DD in turn. Without it, all of them get every record.
    split: Option<u64>,
    to_fixed: bool,
    to_variable: bool,
    trimmed: Option<u8>,
    filler: Option<u8>,
}

/// One whose DDs are open.
pub struct OpenOutfil {
    pub rules: Outfil,
    pub writers: Vec<RecordWriter>,
    /// Before and after its reformatting.
    shapes: [Shape; 2],
    reading: Reading,
    accepted: u64,
}

impl Outfil {
    pub fn parse(operands: &[Item], scope: &Scope) -> Result<Self> {
        let mut outfil = Self::default();
        for operand in operands {
            let (key, value) = operand.keyword();
            let names = || value.map_or(&[][..], Item::each).iter().map(Item::to_string);
            match (key, value, value.and_then(Item::number).map(|it| it as u64)) {
                ("FNAMES", Some(_), _) => outfil.dds.extend(names()),
                ("FILES", Some(_), _) => {
                    outfil.dds.extend(names().map(|it| {
                        if it == "OUT" { "SORTOUT".into() } else { format!("SORTOF{it}") }
                    }))
                }
                ("STARTREC", _, Some(number)) => outfil.first = number,
                ("ENDREC", _, number @ Some(_)) => outfil.last = number,
                ("ACCEPT", _, number @ Some(_)) => outfil.most = number,
                ("INCLUDE" | "OMIT", Some(list), _) if outfil.filter.is_none() => {
                    let condition = Condition::parse(list, scope, Defaults::default())?;
                    outfil.filter = Some(if key == "OMIT" {
                        Condition::Not(condition.into())
                    } else {
                        condition
                    });
                }
                ("SAVE", None, _) => outfil.takes_rest = true,
                ("SPLIT", None, _) => outfil.split = Some(1),
                ("SPLITBY", _, number @ Some(1..)) => outfil.split = number,
                ("VTOF" | "CONVERT", None, _) => outfil.to_fixed = true,
                ("FTOV", None, _) => outfil.to_variable = true,
                ("VLTRIM", Some(byte), _) => outfil.trimmed = scope.bytes(byte)?.first().copied(),
                ("VLFILL", Some(byte), _) => outfil.filler = scope.bytes(byte)?.first().copied(),
                // Only reports have control characters.
                ("REMOVECC", None, _) => {}
                _ if outfil.reformat.add(operand, scope)? => {}
                _ => return unsupported(format_args!("OUTFIL {}", named(operand))),
            }
        }
        if outfil.dds.is_empty() {
            outfil.dds.push("SORTOUT".to_owned());
        }
        if outfil.to_fixed && outfil.reformat.is_empty() {
            invalid("VTOF needs BUILD")
        } else {
            Ok(outfil)
        }
    }

    pub fn open(
        mut self,
        context: &mut Context,
        shape: Shape,
        original: &Attributes,
    ) -> Result<OpenOutfil> {
        self.to_fixed &= shape.is_variable();
        self.to_variable &= !shape.is_variable();
        let before = if self.to_fixed { Shape::Lines } else { shape };
        let after = if self.reformat.is_empty() { before } else { self.reformat.shape(before)? };
        let written = if self.to_variable {
            Shape::Variable(after.longest().map(|it| it + DESCRIPTOR))
        } else {
            after
        };
        let writers = self
            .dds
            .iter()
            .map(|dd| RecordWriter::open(context, dd, written, original))
            .collect::<Result<_>>()?;
        let reading = before.reading(context.charset);
        let reading = Reading { filler: self.filler.or(reading.filler), ..reading };
        Ok(OpenOutfil { rules: self, writers, shapes: [before, after], reading, accepted: 0 })
    }
}

impl OpenOutfil {
    /// Writes the record with this number, if it is one of its own. Returns whether it was.
    pub fn offer(
        &mut self,
        context: &mut Context,
        (number, record): (u64, &[u8]),
        holds: impl Fn(&Condition) -> Result<bool>,
    ) -> Result<bool> {
        let rules = &mut self.rules;
        let is_in_range = number >= rules.first && rules.last.is_none_or(|last| number <= last);
        if !is_in_range
            || rules.most == Some(self.accepted)
            || !rules.filter.as_ref().map_or(Ok(true), holds)?
        {
            return Ok(false);
        }
        let mut record = rules.reformat.apply(record, self.shapes, self.reading)?;
        let with_descriptor;
        if rules.to_variable {
            with_descriptor = [&[0; DESCRIPTOR], record].concat();
            record = &with_descriptor;
        }
        if let Some(trimmed) =
            rules.trimmed.filter(|_| rules.to_variable || self.shapes[1].is_variable())
        {
            let excess = record
                .iter()
                .skip(DESCRIPTOR + 1)
                .rev()
                .take_while(|&&code| code == trimmed)
                .count();
            record = &record[..record.len() - excess];
        }
        let turn = rules.split.map(|count| (self.accepted / count) as usize % self.writers.len());
        self.accepted += 1;
        for (index, writer) in self.writers.iter_mut().enumerate() {
            if turn.is_none_or(|turn| turn == index) {
                writer.write(context, record)?;
            }
        }
        Ok(true)
    }
}
