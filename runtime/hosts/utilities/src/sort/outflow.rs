//! The way of a record out of the sort: SUM, OUTREC, SORTOUT and OUTFIL.

use rexx_datasets::Attributes;

use super::fields::{Field, Reading};
use super::numbers::{Format, Zones};
use super::outfil::{OpenOutfil, Outfil};
use super::plan::Options;
use super::reformat::Reformat;
use super::stream::{RecordWriter, Shape};
use crate::failure::invalid;
use crate::{Context, Result};

const SEVERE: i32 = 16;

pub struct Outflow<'a> {
    sum: Option<Vec<Field>>,
    /// The key and the record that later records with that key are added to.
    held: Option<(Vec<u8>, Vec<u8>)>,
    has_overflowed: bool,
    outrec: Reformat,
    /// Before and after OUTREC.
    shapes: [Shape; 2],
    sortout: Option<RecordWriter>,
    /// Those with SAVE last.
    outfils: Vec<OpenOutfil>,
    options: &'a Options,
    count: u64,
}

impl<'a> Outflow<'a> {
    /// `original` are the attributes of the input.
    pub fn open(
        context: &mut Context,
        (sum, outrec, mut outfils): (Option<Vec<Field>>, Reformat, Vec<Outfil>),
        (shape, original): (Shape, &Attributes),
        options: &'a Options,
    ) -> Result<Self> {
        let shapes = [shape, outrec.shape(shape)?];
        let mut dds = Vec::from_iter(outfils.iter().flat_map(|it| &it.dds));
        dds.sort();
        if let Some(twice) = dds.windows(2).find(|pair| pair[0] == pair[1]) {
            return invalid(format_args!("OUTFIL names {} twice", twice[0]));
        }
        let dd = options.output_dd.as_deref().unwrap_or("SORTOUT");
        let is_written = dds.is_empty() || context.has_dd(dd) && !dds.iter().any(|it| *it == dd);
        let sortout =
            is_written.then(|| RecordWriter::open(context, dd, shapes[1], original)).transpose()?;
        outfils.sort_by_key(|outfil| outfil.takes_rest);
        let outfils = outfils
            .into_iter()
            .map(|it| it.open(context, shapes[1], original))
            .collect::<Result<_>>()?;
        Ok(Self {
            sum,
            held: None,
            has_overflowed: false,
            outrec,
            shapes,
            sortout,
            outfils,
            options,
            count: 0,
        })
    }

    #[inline]
    pub fn put(&mut self, context: &mut Context, key: &[u8], record: &[u8]) -> Result<()> {
        let Some(fields) = &self.sum else { return self.write(context, record) };
        let reading = self.shapes[0].reading(context.charset);
        if let Some((_, total)) = self.held.as_mut().filter(|held| held.0 == key) {
            if add(fields, total, record, reading, self.options)? {
                return Ok(());
            }
            self.has_overflowed = true;
        }
        let (mut held_key, mut total) = self.release(context)?;
        key.clone_into(&mut held_key);
        record.clone_into(&mut total);
        self.held = Some((held_key, total));
        Ok(())
    }

    /// Writes the record that is held, and gives its buffers.
    fn release(&mut self, context: &mut Context) -> Result<(Vec<u8>, Vec<u8>)> {
        let Some(held) = self.held.take() else { return Ok(Default::default()) };
        self.write(context, &held.1).map(|()| held)
    }

    #[inline]
    fn write(&mut self, context: &mut Context, record: &[u8]) -> Result<()> {
        let ([before, after], charset, options) = (self.shapes, context.charset, self.options);
        let record = self.outrec.apply(record, self.shapes, before.reading(charset))?;
        self.count += 1;
        if let Some(sortout) = &mut self.sortout {
            sortout.write(context, record)?;
        }
        let mut is_taken = false;
        for outfil in &mut self.outfils {
            let takes_rest = outfil.rules.takes_rest;
            if !(takes_rest && is_taken) {
                let holds = |condition: &_| options.test(condition, record, after, charset);
                is_taken |= outfil.offer(context, (self.count, record), holds)? && !takes_rest;
            }
        }
        Ok(())
    }

    /// Gives the number of records, and the return code.
    pub fn close(mut self, context: &mut Context) -> Result<(u64, i32)> {
        self.release(context)?;
        let mut rc =
            if self.count == 0 && self.sortout.is_some() { self.options.empty_rc } else { 0 };
        if self.has_overflowed {
            const OVERFLOW: &str =
                "ICE152I A SUM WOULD OVERFLOW, SO SOME RECORDS WITH EQUAL KEYS STAY APART";
            if self.options.overflow_rc == SEVERE {
                return invalid("a sum has overflowed, and OVFLO=RC16 is set");
            }
            context.complain(OVERFLOW);
            rc = rc.max(self.options.overflow_rc);
        }
        let outfils = self.outfils.into_iter().flat_map(|outfil| outfil.writers);
        self.sortout
            .into_iter()
            .chain(outfils)
            .try_for_each(|writer| writer.output.close(context))?;
        Ok((self.count, rc))
    }
}

/// Adds the fields of `record` to those of `total`, unless one of them would overflow.
fn add(
    fields: &[Field],
    total: &mut Vec<u8>,
    record: &[u8],
    reading: Reading,
    options: &Options,
) -> Result<bool> {
    let sum = |field: &Field, total: &[u8]| -> Result<(Format, i128)> {
        Ok((
            field.numeric_format()?,
            field.number(total, reading)? + field.number(record, reading)?,
        ))
    };
    for field in fields {
        let (format, sum) = sum(field, total)?;
        if !format.holds(sum, field.length) {
            return Ok(false);
        }
    }
    for field in fields {
        let (format, sum) = sum(field, total)?;
        total.resize(total.len().max(field.end()), reading.charset.code(b' '));
        let bytes = &mut total[field.start..field.end()];
        let zones = match Zones::of(&field.of(record, reading)?, reading.charset) {
            Zones::Text => Zones::of(bytes, reading.charset),
            zones => zones,
        };
        format.encode(
            sum,
            bytes,
            zones,
            if format == Format::Zoned && !options.signs_sums { 0xF } else { 0xC },
        );
    }
    Ok(true)
}
