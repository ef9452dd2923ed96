//! GLOBALV: variables in groups, shared by execs. Lasting ones are kept in a file on disk A.
//!
//! After its heading, the file has a line for each variable: group, name and value, with a blank
//! between. In each, `%XX` stands for a percent sign, a control character, or a blank in a name.

use std::collections::BTreeMap;

use rexx_datasets::{DataSet, Error, StoredFormat};
use rexx_host_common::{Outcome, escape, refuse, unescape, upper, words};
use rexx_language::Charset;
use rexx_machine::Machine;
use rexx_value::Value;

use crate::operands::{BAD_OPERAND, disk_error};
use crate::system::Destination;
use crate::{Cms, file_id};

const FILE: &str = ".lasting.globalv";
const FORMAT: StoredFormat = StoredFormat { name: "rexx-globalv", version: 1 };
const UNNAMED: &str = "UNNAMED";

/// By group and name.
type Table = BTreeMap<(String, String), Vec<u8>>;

#[derive(Default)]
pub struct Globals {
    /// `None` until the lasting ones have been read.
    table: Option<Table>,
    default_group: Option<String>,
}

/// A blank ends a word, and nothing else does.
fn next_word(text: &[u8]) -> (String, &[u8]) {
    let text = text.trim_ascii_start();
    let end = text.iter().position(|&byte| byte == b' ').unwrap_or(text.len());
    (upper(&text[..end]), text.get(end + 1..).unwrap_or_default())
}

pub fn globalv(cms: &Cms, machine: &mut Machine, text: &[u8]) -> Outcome {
    let Globals { table, default_group } = &mut *cms.globals.borrow_mut();
    let charset = machine.charset();
    let table = match table {
        Some(table) => table,
        none => none.insert(load(charset).map_err(disk_error)?),
    };
    let (mut verb, mut rest) = next_word(text);
    let mut group = default_group.clone().unwrap_or_else(|| UNNAMED.to_owned());
    let is_selected = verb == "SELECT";
    if is_selected {
        (group, rest) = next_word(rest);
        (verb, rest) = next_word(rest);
    }
    let key = |name: &[u8]| (group.clone(), upper(name));
    let mut changes = Table::new();
    match &verb[..] {
        "" if is_selected => *default_group = Some(group.clone()).filter(|group| !group.is_empty()),
        "INIT" => table.extend(load(charset).map_err(disk_error)?),
        "SET" | "SETS" | "SETP" => {
            for pair in words(rest).collect::<Vec<_>>().chunks(2) {
                changes.insert(key(pair[0]), pair.get(1).copied().unwrap_or_default().to_vec());
            }
        }
        "SETL" | "SETLS" | "SETSL" | "SETLP" | "SETPL" if !rest.trim_ascii().is_empty() => {
            let (name, value) = next_word(rest);
            changes.insert(key(name.as_bytes()), value.to_vec());
        }
        "PUT" | "PUTS" | "PUTP" => {
            for name in words(rest) {
                let variable = machine.variable_exactly(&name.to_ascii_uppercase())?;
                changes.insert(
                    key(name),
                    machine.fetch(&variable)?.unwrap_or_default().text().to_vec(),
                );
            }
        }
        "GET" => {
            for name in words(rest) {
                let variable = machine.variable_exactly(&name.to_ascii_uppercase())?;
                machine.store(
                    &variable,
                    table.get(&key(name)).map_or(Value::EMPTY, |it| Value::new(it)),
                )?;
            }
        }
        "STACK" => {
            let values = words(rest).map(|name| table.get(&key(name)).cloned().unwrap_or_default());
            cms.emit(machine, Destination::Lifo, &values.collect::<Vec<_>>())?;
        }
        "LIST" => {
            let named: Vec<_> = words(rest).map(key).collect();
            let shown = table
                .iter()
                .filter(|(it, _)| it.0 == group && (named.is_empty() || named.contains(it)));
            let mut lines = vec![format!("SELECTED TABLE IS: {group}").into_bytes()];
            lines.extend(
                shown.map(|((_, name), value)| [b" ", name.as_bytes(), b"=", value].concat()),
            );
            cms.emit(machine, Destination::Terminal, &lines)?;
        }
        "GRPLIST" | "GRPSTACK" => {
            let mut groups: Vec<_> = table.keys().map(|(group, _)| group.clone()).collect();
            groups.dedup();
            cms.emit(
                machine,
                if verb == "GRPLIST" { Destination::Terminal } else { Destination::Lifo },
                &groups,
            )?;
        }
        "PURGE" => table.retain(|(its, _), _| is_selected && *its != group),
        _ => {
            return refuse(
                BAD_OPERAND,
                format_args!("GLOBALV cannot do \"{verb}\" as it is asked"),
            );
        }
    }
    if verb.get(3..).is_some_and(|end| end.contains('P')) && !changes.is_empty() {
        save(&changes, charset).map_err(disk_error)?;
    }
    apply(table, changes);
    Ok(0)
}

/// The null string removes a variable.
fn apply(table: &mut Table, changes: Table) {
    table.extend(changes);
    table.retain(|_, value| !value.is_empty());
}

fn file() -> DataSet {
    DataSet::at(file_id::disk('A').unwrap_or_default().join(FILE))
}

fn load(charset: Charset) -> Result<Table, Error> {
    let file = file();
    let text = FORMAT.load(&file.path)?.unwrap_or_default();
    let lines = text.split(|&byte| byte == b'\n').filter(|line| !line.is_empty());
    let entry = |line: &[u8]| {
        let mut fields = line.splitn(3, |&byte| byte == b' ').map(unescape);
        let mut name = || String::from_utf8(fields.next()??).ok();
        let key = (name()?, name()?);
        Some((key, charset.from_text(&fields.next()??).into_owned()))
    };
    lines
        .map(entry)
        .collect::<Option<_>>()
        .ok_or_else(|| Error::unusable(file.name, "has an invalid line"))
}

/// Other processes may have changed the file, so it is read afresh, under a lock.
fn save(changes: &Table, charset: Charset) -> Result<(), Error> {
    let file = file();
    let _lock = file.wait_for_lock()?;
    let mut table = load(charset)?;
    apply(&mut table, changes.clone());
    let mut text = Vec::new();
    for ((group, name), value) in &table {
        let names = [group, name].map(|name| escape(name.as_bytes(), |byte| byte == b' '));
        text.extend(
            [&names[0][..], &names[1], &escape(&charset.to_text(value), |_| false)].join(&b' '),
        );
        text.push(b'\n');
    }
    FORMAT.save(&file.path, &text)
}
