//! The parameters of one command. Each is a word, a string in quotes, or `(name)` for the value of
//! a variable. A result goes to the variable or the stem that a parameter names.

use std::ops::RangeInclusive;
use std::os::fd::BorrowedFd;
use std::path::PathBuf;

use rexx_host_common::native;
use rexx_language::Numeric;
use rexx_machine::{Lines, Machine, Variable};
use rexx_value::{Value, number};
use rustix::fs::Mode;
use rustix::io::Errno;

use crate::errors::{Fault, Returned};
use crate::{Syscall, kernel};

pub struct Parameters<'a> {
    pub host: &'a Syscall,
    pub machine: &'a mut Machine,
    values: Vec<Value>,
}

/// The text between a quote and its match, where a doubled one stands for one, and what follows.
fn unquote(quote: u8, mut text: &[u8]) -> Option<(Vec<u8>, &[u8])> {
    let mut string = Vec::new();
    loop {
        let (part, rest) = text.split_at(text.iter().position(|&byte| byte == quote)?);
        string.extend(part);
        if rest.get(1) != Some(&quote) {
            return Some((string, &rest[1..]));
        }
        string.push(quote);
        text = &rest[2..];
    }
}

impl<'a> Parameters<'a> {
    pub fn read(
        host: &'a Syscall,
        machine: &'a mut Machine,
        mut text: &[u8],
        count: &RangeInclusive<usize>,
    ) -> Returned<Self> {
        let mut values = Vec::new();
        while let [first, rest @ ..] = text {
            let invalid = || Fault::Parameter(values.len());
            let end = |byte| text.iter().position(|&it| it == byte);
            let value;
            (value, text) = match *first {
                b' ' => {
                    text = rest;
                    continue;
                }
                quote @ (b'\'' | b'"') => {
                    let (string, rest) = unquote(quote, rest).ok_or_else(invalid)?;
                    (Value::try_new(&string)?, rest)
                }
                b'(' => {
                    let close = end(b')').ok_or_else(invalid)?;
                    let variable =
                        machine.variable(text[1..close].trim_ascii()).map_err(|_| invalid())?;
                    (machine.fetch(&variable)?.unwrap_or_else(|name| name), &text[close + 1..])
                }
                _ => {
                    let (word, rest) = text.split_at(end(b' ').unwrap_or(text.len()));
                    (Value::try_new(word)?, rest)
                }
            };
            values.push(value);
        }
        if count.contains(&values.len()) {
            Ok(Self { host, machine, values })
        } else {
            Err(Fault::WrongCount)
        }
    }

    pub fn has(&self, index: usize) -> bool {
        index < self.values.len()
    }

    pub fn text(&self, index: usize) -> Vec<u8> {
        native::text(self.machine, &self.values[index])
    }

    pub fn path(&self, index: usize) -> PathBuf {
        native::path(self.machine, &self.values[index])
    }

    /// A whole number of any length, whatever NUMERIC DIGITS is.
    pub fn whole(&self, value: &Value) -> Option<i64> {
        number::whole(&Numeric { digits: 19, ..*self.machine.numeric() }, value)
    }

    pub fn number<T: TryFrom<i64>>(&self, index: usize) -> Returned<T> {
        let number = self.whole(&self.values[index]).and_then(|it| it.try_into().ok());
        number.ok_or(Fault::Parameter(index))
    }

    pub fn optional<T: TryFrom<i64>>(&self, index: usize) -> Returned<Option<T>> {
        self.has(index).then(|| self.number(index)).transpose()
    }

    pub fn in_radix(&self, index: usize, radix: u32) -> Returned<u32> {
        let digits = String::from_utf8_lossy(self.text(index).trim_ascii()).into_owned();
        u32::from_str_radix(&digits, radix).map_err(|_| Fault::Parameter(index))
    }

    /// Three or four octal digits.
    pub fn mode(&self, index: usize) -> Returned<Mode> {
        let has_length = matches!(self.text(index).trim_ascii().len(), 3 | 4);
        if has_length {
            self.in_radix(index, 8).map(Mode::from_raw_mode)
        } else {
            Err(Fault::Parameter(index))
        }
    }

    /// The descriptors of streams and data sets are closed by a spawn, and the program's own are
    /// not, unless it has asked. That keeps each from the other's.
    pub fn own_descriptor(&self, number: i32) -> Returned<BorrowedFd<'static>> {
        let is_own = |inherited: bool| inherited || self.host.marked.borrow().contains(&number);
        let descriptor = kernel::descriptor(number).filter(|&(_, inherited)| is_own(inherited));
        Ok(descriptor.ok_or(Errno::BADF)?.0)
    }

    pub fn descriptor(&self, index: usize) -> Returned<BorrowedFd<'static>> {
        self.own_descriptor(self.number(index)?)
    }

    pub fn variable(&mut self, index: usize) -> Returned<Variable> {
        self.machine.variable(&self.values[index].text()).map_err(|_| Fault::Parameter(index))
    }

    /// The number of a line follows the name, whether or not that ends with a period.
    pub fn stem(&mut self, index: usize) -> Returned<Lines> {
        self.machine.lines(&self.values[index].text()).map_err(|_| Fault::Parameter(index))
    }

    pub fn string(&self, text: &[u8]) -> Returned {
        Ok(native::string(self.machine, text)?)
    }

    /// Sets the variable that a parameter names, and gives the length of its value.
    pub fn give_text(&mut self, index: usize, text: &[u8]) -> Returned {
        let (variable, value) = (self.variable(index)?, self.string(text)?);
        let length = value.len();
        self.machine.store(&variable, value)?;
        Ok(length.into())
    }

    /// Sets the stem that a parameter names, with the count in element 0. It gives RETVAL 0.
    pub fn give_all(&mut self, index: usize, values: impl IntoIterator<Item = Value>) -> Returned {
        let stem = self.stem(index)?;
        self.machine.set_lines(&stem, values)?;
        Ok(Value::ZERO)
    }

    /// Sets `stem.outer.inner`.
    pub fn set_nested(
        &mut self,
        stem: &Lines,
        [outer, inner]: [usize; 2],
        value: Value,
    ) -> Returned<()> {
        let variable =
            self.machine.variable_in(stem, &format!("{outer}.{inner}").as_str().into())?;
        Ok(self.machine.store(&variable, value)?)
    }

    /// An element that is a number, of the stem that a parameter names.
    pub fn element<T: TryFrom<i64>>(&mut self, index: usize, number: usize) -> Returned<T> {
        let stem = self.stem(index)?;
        let value = self.machine.line_in(&stem, number)?.ok().and_then(|it| self.whole(&it));
        value.and_then(|it| it.try_into().ok()).ok_or(Fault::Parameter(index))
    }

    /// The elements, as text, of the stem that a parameter names.
    pub fn texts(&mut self, index: usize) -> Returned<Vec<Vec<u8>>> {
        let (stem, count) = (self.stem(index)?, self.element(index, 0)?);
        let text = |number| {
            let value = self.machine.line_in(&stem, number)?.unwrap_or_else(|name| name);
            Ok(native::text(self.machine, &value))
        };
        (1..=count).map(text).collect()
    }
}

/// RETVAL for a call that gives nothing.
pub fn done<T, E: Into<Fault>>(result: Result<T, E>) -> Returned {
    result.map(|_| Value::ZERO).map_err(Into::into)
}

/// A number of any of the system's types.
pub fn whole(number: impl Into<i128>) -> Value {
    number.into().to_string().as_str().into()
}
