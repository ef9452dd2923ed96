//! The functions on stems that are arrays, with the count in element 0.

use std::cmp::Ordering;
use std::fs::{self, File};
use std::io::Write;
use std::ops::Range;

use rexx_builtins::Call;
use rexx_host_common::native;
use rexx_language::{Charset, Error, Result};
use rexx_machine::{Flow, Lines, Machine, Output};
use rexx_value::{Value, number, words};

use crate::RexxUtil;

const FAILED: i64 = -1;

/// The name of a stem in upper case, with the period that an argument may leave out.
fn stem_name(call: &Call, index: usize) -> Vec<u8> {
    let mut name = call.text(index).trim_ascii().to_ascii_uppercase();
    if !name.ends_with(b".") {
        name.push(b'.');
    }
    name
}

pub fn stem(machine: &mut Machine, call: &Call, index: usize) -> Result<Lines> {
    machine
        .lines(&stem_name(call, index))
        .map_err(|_| call.invalid(26, index, "the name of a stem"))
}

pub fn set_variable(machine: &mut Machine, call: &Call, index: usize, value: Value) -> Result<()> {
    let variable = machine.variable(call.text(index).trim_ascii());
    machine.store(&variable.map_err(|_| call.invalid(26, index, "the name of a variable"))?, value)
}

/// A stem without a count is empty.
fn size(machine: &mut Machine, stem: &Lines) -> Result<usize> {
    let count = machine.line_in(stem, 0)?.ok().and_then(|it| number::whole(machine.numeric(), &it));
    Ok(count.and_then(|count| count.try_into().ok()).unwrap_or(0))
}

fn element(machine: &mut Machine, stem: &Lines, number: usize) -> Result<Value> {
    Ok(machine.line_in(stem, number)?.unwrap_or_else(|name| name))
}

fn elements(machine: &mut Machine, stem: &Lines) -> Result<Vec<Value>> {
    let (size, mut elements) = (size(machine, stem)?, Vec::new());
    elements.try_reserve_exact(size).map_err(|_| Error::out_of_memory())?;
    for number in 1..=size {
        elements.push(element(machine, stem, number)?);
    }
    Ok(elements)
}

fn starts_with_letter(call: &Call, index: usize, letter: u8) -> bool {
    call.text(index).first().is_some_and(|first| first.eq_ignore_ascii_case(&letter))
}

/// A count from 1, where 0 and the null string stand for the default, as an omitted one does.
fn position(call: &Call, index: usize) -> Result<Option<usize>> {
    if call.value(index).is_empty() {
        return Ok(None);
    }
    Ok(Some(call.count(index)?).filter(|&count| count > 0))
}

/// The offsets from one argument to the next, both of which count from 1.
fn span(call: &Call, first: usize) -> Result<Range<usize>> {
    let start = position(call, first)?.map_or(0, |first| first - 1);
    Ok(start..position(call, first + 1)?.filter(|&last| last > start).unwrap_or(usize::MAX))
}

fn within(range: &Range<usize>, length: usize) -> Range<usize> {
    range.start.min(length)..range.end.min(length)
}

/// How two arguments, and the columns in two others, say to sort.
struct Order {
    descends: bool,
    ignores_case: bool,
    columns: Range<usize>,
    charset: Charset,
}

impl Order {
    fn new(machine: &Machine, call: &Call, first: usize, columns: usize) -> Result<Self> {
        Ok(Self {
            descends: starts_with_letter(call, first, b'D'),
            ignores_case: starts_with_letter(call, first + 1, b'I'),
            columns: span(call, columns)?,
            charset: machine.charset(),
        })
    }

    /// The indexes of `values`, sorted. Equal values keep their order.
    fn sorted(&self, values: &[Value]) -> Vec<usize> {
        let key = |value: &Value| {
            let text = value.text();
            let code = |&byte: &u8| {
                self.charset.code(if self.ignores_case { byte.to_ascii_uppercase() } else { byte })
            };
            Vec::from_iter(text[within(&self.columns, text.len())].iter().map(code))
        };
        let keys = Vec::from_iter(values.iter().map(key));
        let mut indexes = Vec::from_iter(0..values.len());
        indexes.sort_by(
            |&a, &b| if self.descends { keys[b].cmp(&keys[a]) } else { keys[a].cmp(&keys[b]) },
        );
        indexes
    }
}

pub fn sort(_: &RexxUtil, machine: &mut Machine, call: &Call) -> Flow<Value> {
    let (stem, order) = (stem(machine, call, 0)?, Order::new(machine, call, 1, 5)?);
    let values = elements(machine, &stem)?;
    let part = within(&span(call, 3)?, values.len());
    for (number, index) in (part.start + 1..).zip(order.sorted(&values[part.clone()])) {
        machine.set_line(&stem, number, values[part.start + index].clone())?;
    }
    Ok(Value::ZERO)
}

/// Sorts the first stem, and moves the elements of the others in the same way.
pub fn sort_several(_: &RexxUtil, machine: &mut Machine, call: &Call) -> Flow<Value> {
    const FIRST_STEM: usize = 4;
    let (order, mut stems) = (Order::new(machine, call, 0, 2)?, Vec::new());
    for index in FIRST_STEM..call.arguments.len().max(FIRST_STEM + 1) {
        call.optional(index).ok_or_else(|| call.missing(index))?;
        let stem = stem(machine, call, index)?;
        stems.push((elements(machine, &stem)?, stem));
    }
    let indexes = order.sorted(&stems[0].0);
    if stems.iter().any(|(values, _)| values.len() != indexes.len()) {
        return Ok(FAILED.into());
    }
    for (values, stem) in stems {
        machine.set_lines(&stem, indexes.iter().map(|&index| values[index].clone()))?;
    }
    Ok(Value::ZERO)
}

pub fn copy(_: &RexxUtil, machine: &mut Machine, call: &Call) -> Flow<Value> {
    let (source, target) = (stem(machine, call, 0)?, stem(machine, call, 1)?);
    let [from, to] = [position(call, 2)?, position(call, 3)?].map(|it| it.map_or(0, |it| it - 1));
    let (count, inserts) = (position(call, 4)?, starts_with_letter(call, 5, b'I'));
    let mut values = elements(machine, &source)?;
    if (from, to, count, inserts) != (0, 0, None, false) {
        let copied =
            Vec::from_iter(values.into_iter().skip(from).take(count.unwrap_or(usize::MAX)));
        if copied.is_empty() {
            return Ok(Value::ZERO);
        }
        values = elements(machine, &target)?;
        values.try_reserve(to).map_err(|_| Error::out_of_memory())?;
        values.resize(values.len().max(to), Value::EMPTY);
        let replaced = to..if inserts { to } else { values.len().min(to + copied.len()) };
        values.splice(replaced, copied);
    }
    machine.set_lines(&target, values)?;
    Ok(Value::ZERO)
}

pub fn delete(_: &RexxUtil, machine: &mut Machine, call: &Call) -> Flow<Value> {
    let stem = stem(machine, call, 0)?;
    let (first, count) = (call.whole(1)?, call.optional(2).map_or(Ok(1), |_| call.whole(2))?);
    let size = size(machine, &stem)?;
    if first < 1 || count < 1 || first.saturating_add(count - 1) > size as i64 {
        return Ok(FAILED.into());
    }
    let (first, count) = (first as usize, count as usize);
    for number in first..=size - count {
        let later = element(machine, &stem, number + count)?;
        machine.set_line(&stem, number, later)?;
    }
    machine.set_line(&stem, 0, (size - count).into())?;
    Ok(Value::ZERO)
}

pub fn insert(_: &RexxUtil, machine: &mut Machine, call: &Call) -> Flow<Value> {
    let (stem, at) = (stem(machine, call, 0)?, call.whole(1)?);
    let size = size(machine, &stem)?;
    if !(1..=size as i64 + 1).contains(&at) {
        return Ok(FAILED.into());
    }
    for number in (at as usize..=size).rev() {
        let moved = element(machine, &stem, number)?;
        machine.set_line(&stem, number + 1, moved)?;
    }
    machine.set_line(&stem, at as usize, call.value(2).clone())?;
    machine.set_line(&stem, 0, (size + 1).into())?;
    Ok(Value::ZERO)
}

/// Options: C heeds case, E wants the whole element, and S says that the stem is sorted.
pub fn search(_: &RexxUtil, machine: &mut Machine, call: &Call) -> Flow<Value> {
    let (stem, options) = (stem(machine, call, 1)?, call.text(3).to_ascii_uppercase());
    let fold =
        |value: &Value| if options.contains(&b'C') { Ok(value.clone()) } else { value.to_upper() };
    let (wanted, is_exact) = (fold(call.value(0))?, options.contains(&b'E'));
    let (mut low, mut high) = (position(call, 2)?.unwrap_or(1), size(machine, &stem)?);
    while low <= high {
        let number = if options.contains(&b'S') { low.midpoint(high) } else { low };
        let value = fold(&element(machine, &stem, number)?)?;
        let (text, wanted) = (value.text(), wanted.text());
        match wanted[..].cmp(&text) {
            Ordering::Equal => return Ok(number.into()),
            _ if !is_exact && words::find(&text, &wanted).is_some() => return Ok(number.into()),
            Ordering::Less if options.contains(&b'S') => high = number - 1,
            _ => low = number + 1,
        }
    }
    Ok(Value::ZERO)
}

/// Gives 1 for a file that is empty too. Two more variables may get the least and greatest length.
pub fn read(_: &RexxUtil, machine: &mut Machine, call: &Call) -> Flow<Value> {
    let stem = stem(machine, call, 1)?;
    let text = fs::read(native::path(machine, call.value(0))).unwrap_or_default();
    let line = |line: &[u8]| native::string(machine, line.strip_suffix(b"\r").unwrap_or(line));
    let lines = native::lines(&text).map(line).collect::<Result<Vec<_>>>()?;
    let lengths = || lines.iter().map(Value::len);
    let (Some(least), Some(greatest)) = (lengths().min(), lengths().max()) else {
        return Ok(Value::ONE);
    };
    for (index, length) in [(2, least), (3, greatest)] {
        if !call.value(index).is_empty() {
            set_variable(machine, call, index, length.into())?;
        }
    }
    machine.set_lines(&stem, lines)?;
    Ok(Value::ZERO)
}

pub fn write(_: &RexxUtil, machine: &mut Machine, call: &Call) -> Flow<Value> {
    let (stem, mut text) = (stem(machine, call, 1)?, Vec::new());
    for line in elements(machine, &stem)? {
        text.extend(native::text(machine, &line));
        text.push(b'\n');
    }
    machine.flush_streams()?;
    Ok(fs::write(native::path(machine, call.value(0)), text).is_err().into())
}

/// Each call puts another tail in a variable and gives 1, until there are none.
pub fn do_over(package: &RexxUtil, machine: &mut Machine, call: &Call) -> Flow<Value> {
    let name = stem_name(call, 0);
    let restarts = call.optional(2).is_some();
    let mut tails = match package.walk.take().filter(|(known, _)| *known == name && !restarts) {
        Some((_, tails)) => tails,
        None => {
            let tail = |(full, _): (Value, Value)| {
                (full.len() > name.len() && full.text().starts_with(&name))
                    .then(|| full.substring(name.len()..full.len()))
            };
            machine.visible_variables()?.into_iter().rev().filter_map(tail).collect()
        }
    };
    let Some(tail) = tails.pop() else { return Ok(Value::ZERO) };
    package.walk.replace(Some((name, tails)));
    set_variable(machine, call, 1, tail)?;
    Ok(Value::ONE)
}

/// Appends them to a file, or shows them.
pub fn dump_variables(_: &RexxUtil, machine: &mut Machine, call: &Call) -> Flow<Value> {
    let line = |(name, value): (Value, Value)| {
        [b"Name=", &name.text()[..], b", Value=\"", &value.text(), b"\"\n"].concat()
    };
    let mut lines = Vec::from_iter(machine.visible_variables()?.into_iter().map(line));
    lines.sort();
    let Some(name) = call.optional(0) else {
        machine.show_lines(Output::Say, &lines.concat())?;
        return Ok(Value::ZERO);
    };
    let file = File::options().append(true).create(true).open(native::path(machine, name));
    let written =
        file.and_then(|mut file| file.write_all(&machine.charset().to_text(&lines.concat())));
    Ok(if written.is_ok() { 0 } else { FAILED }.into())
}
