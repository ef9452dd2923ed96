//! The operands of EXECIO.

use std::cell::RefCell;
use std::rc::Rc;

use rexx_datasets::{Mode, name};
use rexx_host_common::{COMPUTED, upper, whole, words};
use rexx_language::{Quoted, symbol};
use rexx_machine::{Lines, Machine};
use rexx_value::Value;

pub struct Execio {
    /// `None` is `*`.
    pub count: Option<usize>,
    pub mode: Mode,
    pub dd: String,
    /// The record to start at, or 0.
    pub line: usize,
    pub place: Store,
    pub open: bool,
    pub finis: bool,
    /// Whether it means the same each time, which it does not if a tail has to be substituted.
    is_constant: bool,
}

pub enum Store {
    Fifo,
    Lifo,
    Skip,
    Stem(Lines),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Keyword {
    Open,
    Finis,
    Fifo,
    Lifo,
    Skip,
    Stem,
}

fn keyword(option: &[u8]) -> Option<Keyword> {
    Some(match &upper(option)[..] {
        "OPEN" => Keyword::Open,
        "FINIS" | "FINI" => Keyword::Finis,
        "FIFO" => Keyword::Fifo,
        "LIFO" => Keyword::Lifo,
        "SKIP" => Keyword::Skip,
        "STEM" => Keyword::Stem,
        _ => return None,
    })
}

/// The operands before the parenthesis, and the words after it.
fn split(text: &[u8]) -> (&[u8], impl Iterator<Item = &[u8]>) {
    let (operands, options) = match text.iter().position(|&byte| byte == b'(') {
        Some(at) => (&text[..at], text[at + 1..].trim_ascii_end()),
        None => (text, &[][..]),
    };
    (operands, words(options.strip_suffix(b")").unwrap_or(options)))
}

/// The first option that TSO/E does not have, as far as the options are constant.
pub fn refused_option(text: &[u8]) -> Option<&[u8]> {
    let mut options = split(text).1.take_while(|word| !word.contains(&COMPUTED));
    loop {
        let option = options.next()?;
        match keyword(option) {
            None => return Some(option),
            Some(Keyword::Stem) => _ = options.next()?,
            Some(_) => {}
        }
    }
}

impl Execio {
    pub fn parse(machine: &mut Machine, text: &[u8]) -> Result<Self, String> {
        let (operands, mut options) = split(text);
        let wrong = |what: &str, word: &[u8]| format!("{} is not a valid {what}.", Quoted(word));
        let mut operands = words(operands);
        let mut next =
            |what: &str| operands.next().ok_or_else(|| format!("The {what} is missing."));
        let count = match next("number of lines")? {
            b"*" => None,
            word => Some(whole(word).ok_or_else(|| wrong("number of lines", word))?),
        };
        let mode = match &upper(next("operation")?)[..] {
            "DISKR" => Mode::Input,
            "DISKRU" => Mode::Update,
            "DISKW" => Mode::Output,
            other => return Err(wrong("operation", other.as_bytes())),
        };
        let dd = name::dd(next("DD name")?).map_err(|error| format!("{error}."))?;
        let reads = mode != Mode::Output;
        let line = match operands.next() {
            Some(word) => {
                whole(word).filter(|_| reads).ok_or_else(|| wrong("line number", word))?
            }
            None => 0,
        };
        if let Some(word) = operands.next() {
            return Err(wrong("operand", word));
        }

        let (mut place, mut open, mut finis, mut is_constant) = (None, false, false, true);
        while let Some(option) = options.next() {
            match (keyword(option), place.is_none()) {
                (Some(Keyword::Open), _) => open = true,
                (Some(Keyword::Finis), _) => finis = true,
                (Some(Keyword::Fifo), true) if reads => place = Some(Store::Fifo),
                (Some(Keyword::Lifo), true) if reads => place = Some(Store::Lifo),
                (Some(Keyword::Skip), true) if reads => place = Some(Store::Skip),
                (Some(Keyword::Stem), true) => {
                    let stem = options.next().unwrap_or_default();
                    let lines = machine.lines(stem).map_err(|_| wrong("STEM name", stem))?;
                    is_constant = symbol::classify(stem) != Some(symbol::SymbolKind::Compound);
                    place = Some(Store::Stem(lines));
                }
                _ => return Err(wrong("option here", option)),
            }
        }
        Ok(Self {
            count,
            mode,
            dd,
            line,
            place: place.unwrap_or(Store::Fifo),
            open,
            finis,
            is_constant,
        })
    }
}

/// The last few commands, so that a loop parses each only once.
#[derive(Default)]
pub struct Recent(RefCell<Vec<(Value, Rc<Execio>)>>);

impl Recent {
    const MOST: usize = 8;

    #[inline]
    pub fn find(&self, command: &Value) -> Option<Rc<Execio>> {
        let recent = self.0.borrow();
        recent.iter().rfind(|(known, _)| known == command).map(|(_, request)| Rc::clone(request))
    }

    pub fn remember(&self, machine: &mut Machine, command: &Value, operands: &[u8]) {
        let request = Execio::parse(machine, operands).ok();
        // One that names a line is unlikely to come again.
        let Some(request) = request.filter(|it| it.is_constant && it.line == 0) else { return };
        let mut recent = self.0.borrow_mut();
        if recent.len() == Self::MOST {
            recent.remove(0);
        }
        recent.push((command.clone(), Rc::new(request)));
    }
}
