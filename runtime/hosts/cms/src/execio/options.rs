//! The options of EXECIO.

use std::ops::Range;

use rexx_host_common::{Outcome, Stop, refuse, upper, whole};
use rexx_machine::{Lines, Machine, Variable};

use crate::operands::{self, BAD_OPERAND};

const KNOWN: &str =
    "FINIs FInd LOcate Avoid Zone LIFO FIFO SKip Margins STRIP NOTYPE STEm VAR STring CAse BUFfer";

pub enum Store {
    /// Whether it is LIFO, if that has been said.
    Stack(Option<bool>),
    Skip,
    Stem(Lines),
    Variable(Variable),
}

#[derive(Clone, Copy)]
enum Test {
    Find,
    Locate,
    Avoid,
}

pub struct Options {
    pub place: Store,
    pub string: Option<Vec<u8>>,
    pub finis: bool,
    pub is_quiet: bool,
    search: Option<(Test, Vec<u8>)>,
    zone: Range<usize>,
    margins: Range<usize>,
    strips: bool,
    upper_case: bool,
}

fn take_word<'a>(text: &mut &'a [u8]) -> &'a [u8] {
    let rest = text.trim_ascii_start();
    let word;
    (word, *text) =
        rest.split_at(rest.iter().position(|it| b" )".contains(it)).unwrap_or(rest.len()));
    word
}

fn within<'a>(record: &'a [u8], columns: &Range<usize>) -> &'a [u8] {
    &record[columns.start.min(record.len())..columns.end.min(record.len())]
}

impl Options {
    pub fn parse(machine: &mut Machine, mut text: &[u8]) -> Outcome<Self> {
        let mut options = Self {
            place: Store::Stack(None),
            string: None,
            finis: false,
            is_quiet: false,
            search: None,
            zone: 0..usize::MAX,
            margins: 0..usize::MAX,
            strips: false,
            upper_case: false,
        };
        while let word @ [_, ..] = take_word(&mut text) {
            let name = operands::option(&upper(word), KNOWN)?;
            let invalid =
                || Stop::new(BAD_OPERAND, format_args!("The option {name} lacks a valid value"));
            match &name[..] {
                "FINIS" => options.finis = true,
                "NOTYPE" => options.is_quiet = true,
                "STRIP" => options.strips = true,
                "CASE" => options.upper_case = upper(take_word(&mut text)) == "U",
                "FIFO" | "LIFO" => options.place = Store::Stack(Some(name == "LIFO")),
                "SKIP" => options.place = Store::Skip,
                "STEM" => {
                    options.place =
                        Store::Stem(machine.lines(take_word(&mut text)).map_err(|_| invalid())?)
                }
                "VAR" => {
                    let symbol = take_word(&mut text).to_ascii_uppercase();
                    options.place =
                        Store::Variable(machine.variable_exactly(&symbol).map_err(|_| invalid())?);
                }
                "STRING" => {
                    options.string =
                        Some(std::mem::take(&mut text).get(1..).unwrap_or_default().to_vec())
                }
                // CP's answer is never cut here, so its buffer needs no size.
                "BUFFER" => _ = whole(take_word(&mut text)).ok_or_else(invalid)?,
                "ZONE" => options.zone = columns(&mut text).ok_or_else(invalid)?,
                "MARGINS" => options.margins = columns(&mut text).ok_or_else(invalid)?,
                _ => {
                    let test = match &name[..] {
                        "FIND" => Test::Find,
                        "LOCATE" => Test::Locate,
                        _ => Test::Avoid,
                    };
                    options.search =
                        Some((test, delimited(&mut text).ok_or_else(invalid)?.to_vec()));
                }
            }
        }
        if options.is_search() && matches!(options.place, Store::Variable(_)) {
            return refuse(BAD_OPERAND, "A search gives two lines, so it cannot have VAR");
        }
        Ok(options)
    }

    pub fn is_search(&self) -> bool {
        self.search.is_some()
    }

    pub fn selects(&self, record: &[u8]) -> bool {
        let Some((test, wanted)) = &self.search else { return true };
        let zone = within(record, &self.zone);
        let holds = || zone.windows(wanted.len()).any(|part| part == wanted);
        match test {
            Test::Find => zone.starts_with(wanted),
            Test::Locate => holds(),
            Test::Avoid => !holds(),
        }
    }

    pub fn edit(&self, record: &[u8]) -> Vec<u8> {
        let mut record = within(record, &self.margins).to_vec();
        while self.strips && record.ends_with(b" ") {
            record.pop();
        }
        if self.upper_case {
            record.make_ascii_uppercase();
        }
        record
    }
}

fn columns(text: &mut &[u8]) -> Option<Range<usize>> {
    let first = whole(take_word(text))?.checked_sub(1)?;
    let last = match take_word(text) {
        b"*" => usize::MAX,
        word => whole(word)?,
    };
    (first < last).then_some(first..last)
}

/// `/string/`, with any character for the slashes.
fn delimited<'a>(text: &mut &'a [u8]) -> Option<&'a [u8]> {
    let (delimiter, rest) = text.trim_ascii_start().split_first()?;
    let end = rest.iter().position(|byte| byte == delimiter).filter(|&end| end > 0)?;
    *text = &rest[end + 1..];
    Some(&rest[..end])
}
