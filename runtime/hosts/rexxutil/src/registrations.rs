//! What RXFUNCADD, RXFUNCDROP, SysLoadFuncs and SysDropFuncs have done, on this thread.

use std::cell::RefCell;
use std::collections::BTreeMap;

use rexx_builtins::Call;
use rexx_host_common::Function;
use rexx_machine::{Flow, Machine};
use rexx_value::Value;

use crate::{RexxUtil, table};

#[derive(Clone, Copy)]
pub(crate) enum Lookup {
    Unknown,
    Registered(&'static Function<RexxUtil>),
    Dropped,
}

pub enum Registration {
    Added,
    Duplicate,
    /// With the reason.
    Absent(String),
}

thread_local! {
    /// By name, in upper case.
    static NAMES: RefCell<BTreeMap<Vec<u8>, Lookup>> = const { RefCell::new(BTreeMap::new()) };
}

/// Whether RXFUNCADD means this package by the name of a module.
pub fn is_module(module: &[u8]) -> bool {
    let module = module.trim_ascii().to_ascii_lowercase();
    let module = module.strip_suffix(b".dll").or(module.strip_suffix(b".so")).unwrap_or(&module);
    matches!(module.strip_prefix(b"lib").unwrap_or(module), b"rexxutil" | b"regutil")
}

pub(crate) fn look_up(name: &[u8]) -> Lookup {
    let find = |names: &BTreeMap<Vec<u8>, Lookup>| match names.is_empty() {
        true => None,
        false => names.get(&name.to_ascii_uppercase()).copied(),
    };
    NAMES.with_borrow(find).unwrap_or(Lookup::Unknown)
}

fn note(name: &[u8], state: Lookup) {
    NAMES.with_borrow_mut(|names| names.insert(name.to_ascii_uppercase(), state));
}

pub fn is_registered(name: &[u8]) -> bool {
    matches!(look_up(name), Lookup::Registered(_))
}

/// Lets `name` call the function `entry`.
pub fn register(name: &[u8], entry: &[u8]) -> Registration {
    let entry = entry.to_ascii_uppercase();
    match table::find(&entry) {
        Some(_) if is_registered(name) => Registration::Duplicate,
        Some(function) => {
            note(name, Lookup::Registered(function));
            Registration::Added
        }
        None => Registration::Absent(table::why_absent(&entry).unwrap_or_else(|| {
            format!("RexxUtil has no function {}", String::from_utf8_lossy(&entry))
        })),
    }
}

/// Says whether it was registered.
pub fn deregister(name: &[u8]) -> bool {
    is_registered(name).then(|| note(name, Lookup::Dropped)).is_some()
}

pub(crate) fn load_all(_: &RexxUtil, _: &mut Machine, _: &Call) -> Flow<Value> {
    table::all().for_each(|it| note(it.name.as_bytes(), Lookup::Registered(it)));
    Ok(Value::ZERO)
}

pub(crate) fn drop_all(_: &RexxUtil, _: &mut Machine, _: &Call) -> Flow<Value> {
    table::all().for_each(|it| note(it.name.as_bytes(), Lookup::Dropped));
    Ok(Value::ZERO)
}
