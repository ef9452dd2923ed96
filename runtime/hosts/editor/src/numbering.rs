//! Sequence numbers. While NUMBER is on, they are not part of the data.

use std::ops::Range;

use crate::failure::wrong;
use crate::lines::{Flag, Lines};
use crate::text::{self, columns, digits};
use crate::{EditResult, Editor, Format};

const STANDARD: usize = 8;
const COBOL: usize = 6;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Numbering {
    /// The last 8 columns of a fixed record, or the first 8 of a variable one.
    pub standard: bool,
    /// The first 6 columns of a fixed record.
    pub cobol: bool,
}

impl Numbering {
    /// It is on if every line has a standard number, and they ascend.
    pub fn found_in(lines: &Lines, format: Format) -> Self {
        let numbered = Self { standard: true, cobol: false };
        let ascend = |field: Range<usize>| {
            lines.iter().try_fold(0, |last, line| {
                let is_whole = line.text.len() <= format.width;
                number_in(&line.text, &field).filter(|&number| number > last && is_whole)
            })
        };
        // Any Linux file passes for variable records, and may well start its lines with digits.
        let may_be = numbered.fits(format) && (format.is_fixed || !format.is_elastic);
        let is_on =
            may_be && lines.count() > 0 && numbered.fields(format).all(|it| ascend(it).is_some());
        if is_on { numbered } else { Self::default() }
    }

    pub fn is_on(self) -> bool {
        self.standard || self.cobol
    }

    pub fn fits(self, format: Format) -> bool {
        let taken = STANDARD * usize::from(self.standard) + COBOL * usize::from(self.cobol);
        !self.is_on() || format.width > taken && (format.is_fixed || !self.cobol)
    }

    /// The columns that are left for data.
    #[inline]
    pub fn field(self, format: Format) -> Range<usize> {
        match (self.standard, format.is_fixed) {
            (true, false) => STANDARD..format.width,
            (true, true) => COBOL * usize::from(self.cobol)..format.width - STANDARD,
            (false, _) => COBOL * usize::from(self.cobol)..format.width,
        }
    }

    fn fields(self, format: Format) -> impl Iterator<Item = Range<usize>> {
        let Range { start, end } = self.field(format);
        [0..start, end..format.width].into_iter().filter(|field| !field.is_empty())
    }
}

fn number_in(record: &[u8], field: &Range<usize>) -> Option<usize> {
    let text = record.get(field.clone()).filter(|text| text.iter().all(u8::is_ascii_digit))?;
    text::integer(text).map(|number| number as usize)
}

impl Editor {
    /// Refuses where standard numbers would damage text that a host's editor could not have met.
    pub(crate) fn require_place_for_numbers(&self) -> EditResult<()> {
        let any_line = |test: fn(&[u8]) -> bool| self.lines.iter().any(|line| test(&line.text));
        let starts_with_text = |line: &[u8]| {
            columns(line, 0..STANDARD).iter().any(|&byte| byte != b' ' && !byte.is_ascii_digit())
        };
        let Format { is_fixed, is_elastic, .. } = self.format;
        if is_fixed && self.charset.is_native() && any_line(|line| !line.is_ascii()) {
            Err(wrong(
                "Characters of several bytes move the numbers' columns; use --charset ebcdic",
            ))
        } else if !is_fixed && is_elastic && any_line(starts_with_text) {
            Err(wrong("Numbers would replace the start of each line; give the file a fixed RECFM"))
        } else {
            Ok(())
        }
    }

    /// Numbers the lines that are new or out of order, or else `all`.
    pub(crate) fn number_lines(&mut self, all: bool) {
        for field in self.numbering.fields(self.format) {
            // In a member with statistics, the last two digits are the level of the change.
            let has_level = field.len() == STANDARD
                && !self.identity.member.is_empty()
                && self.profile.is_on("STATS");
            let highest = 10_usize.pow(field.len() as u32) - 1;
            let mut usual = if has_level { 10_000 } else { 100 };
            while usual > 1 && usual * self.line_count() > highest {
                usual /= 10;
            }
            let (mut last, mut step) = (0, 0);
            for at in self.all() {
                let valid = |editor: &Self, at: usize| {
                    number_in(&editor.lines[at].text, &field).filter(|&it| it > last && !all)
                };
                if let Some(number) = valid(self, at) {
                    (last, step) = (number, 0);
                    continue;
                }
                if step == 0 {
                    step = match (at..=self.line_count())
                        .find_map(|it| Some((it, valid(self, it)?)))
                    {
                        Some((next, number)) => step_within(number - last, next - at, usual),
                        None => usual,
                    };
                }
                last = (last + step).min(highest);
                self.write_field(at, &field, &digits(last, field.len()));
            }
        }
    }

    /// Blanks the numbers, or moves a variable record over its own.
    pub(crate) fn remove_numbers(&mut self) {
        for at in self.all() {
            let start = if self.format.is_fixed { self.field().start } else { 0 };
            let text = [&vec![b' '; start], self.data(at)].concat();
            self.set_record(at, text::trimmed(&text).to_vec(), Flag::Renumbered);
        }
        self.numbering = Numbering::default();
    }

    fn write_field(&mut self, at: usize, field: &Range<usize>, number: &[u8]) {
        let old = &self.lines[at].text;
        if columns(old, field.clone()) != number {
            let mut text = text::padded(old, field.end);
            text[field.clone()].copy_from_slice(number);
            self.set_record(at, text, Flag::Renumbered);
        }
    }
}

/// The largest power of ten by which `count` numbers fit in a gap.
fn step_within(gap: usize, count: usize, mut step: usize) -> usize {
    while step > 1 && step * count >= gap {
        step /= 10;
    }
    step
}
