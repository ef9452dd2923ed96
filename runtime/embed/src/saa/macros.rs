//! The macrospace: execs that are held in memory, for every thread.
//!
//! Its file has a heading with the version. Each macro is then a line with its position and the
//! lengths of its name and its source, followed by those two.

use std::collections::BTreeMap;
use std::ffi::{c_ulong, c_ushort};
use std::fs;
use std::sync::Mutex;

use rexx_host_common::{whole, words};
use rexx_language::Result;
use rexx_machine::{Answer, Call, ExecHandle, Flow, Machine};
use rexx_system::path;
use rexx_value::Value;

use super::{ApiRet, OK, start};
use crate::boundary::guard::guard;
use crate::boundary::lock;
use crate::boundary::text::{Array, CText};

/// Where a macro comes in the search, beside the files.
pub const BEFORE: c_ulong = 1;
const AFTER: c_ulong = 2;

const NO_MEMORY: ApiRet = 1;
const NOT_FOUND: ApiRet = 2;
const ALREADY_EXISTS: ApiRet = 4;
const FILE_ERROR: ApiRet = 5;
const WRONG_FORMAT: ApiRet = 6;
const NO_SOURCE: ApiRet = 7;
const BAD_POSITION: ApiRet = 8;

const HEADING: &[u8] = b"rexx-aot macrospace 1\n";

#[derive(Clone)]
struct Macro {
    position: c_ulong,
    source: Vec<u8>,
}

type Space = BTreeMap<Vec<u8>, Macro>;

static SPACE: Mutex<Space> = Mutex::new(BTreeMap::new());

/// The macro of this name, if it has the `position` or none is asked for.
pub fn load(
    machine: &mut Machine,
    name: &[u8],
    position: Option<c_ulong>,
) -> Result<Option<ExecHandle>> {
    let found = lock(&SPACE).get(&name.to_ascii_uppercase()).cloned();
    let found = found.filter(|found| position.is_none_or(|position| position == found.position));
    found.map(|found| machine.load_source(name, path(name), &found.source)).transpose()
}

pub fn call_last(machine: &mut Machine, call: &Call) -> Flow<Answer<Option<Value>>> {
    let exec = load(machine, call.name, Some(AFTER))?;
    exec.map(|exec| machine.call_routine(exec, call.as_function, call.arguments)).transpose()
}

fn with_space(work: impl FnOnce(&mut Space) -> Result<(), ApiRet>) -> ApiRet {
    guard(NO_MEMORY, || work(&mut lock(&SPACE)).err().unwrap_or(OK))
}

fn key(name: &CText) -> Result<Vec<u8>, ApiRet> {
    name.get().map(<[u8]>::to_ascii_uppercase).ok_or(NOT_FOUND)
}

fn checked(position: c_ulong) -> Result<c_ulong, ApiRet> {
    matches!(position, BEFORE | AFTER).then_some(position).ok_or(BAD_POSITION)
}

/// Those that are named, or all of them.
fn choose(space: &Space, count: c_ulong, names: Array<CText>) -> Result<Space, ApiRet> {
    let Some(names) = names.get(count).filter(|_| count > 0) else { return Ok(space.clone()) };
    let entry = |name| {
        key(name).and_then(|key| Ok((key.clone(), space.get(&key).ok_or(NOT_FOUND)?.clone())))
    };
    names.iter().map(entry).collect()
}

fn decode(bytes: &[u8]) -> Option<Space> {
    let (mut space, mut rest) = (Space::new(), bytes.strip_prefix(HEADING)?);
    while !rest.is_empty() {
        let (line, after) = rest.split_at(rest.iter().position(|&byte| byte == b'\n')? + 1);
        let numbers: Option<Vec<_>> = words(line).map(whole).collect();
        let [position, name_length, source_length] = numbers?.try_into().ok()?;
        let (name, after) = after.split_at_checked(name_length)?;
        let (source, after) = after.split_at_checked(source_length)?;
        let position = checked(position as c_ulong).ok()?;
        space.insert(name.to_vec(), Macro { position, source: source.to_vec() });
        rest = after;
    }
    Some(space)
}

#[unsafe(no_mangle)]
extern "C" fn RexxAddMacro(name: CText, file: CText, position: c_ulong) -> ApiRet {
    with_space(|space| {
        let position = checked(position)?;
        let source = file.get().and_then(start::find_file).and_then(|file| fs::read(file).ok());
        space.insert(key(&name)?, Macro { position, source: source.ok_or(NO_SOURCE)? });
        Ok(())
    })
}

#[unsafe(no_mangle)]
extern "C" fn RexxDropMacro(name: CText) -> ApiRet {
    with_space(|space| space.remove(&key(&name)?).map(drop).ok_or(NOT_FOUND))
}

#[unsafe(no_mangle)]
extern "C" fn RexxQueryMacro(name: CText, position: Option<&mut c_ushort>) -> ApiRet {
    with_space(|space| {
        let found = space.get(&key(&name)?).map(|found| found.position as c_ushort);
        position.into_iter().for_each(|position| *position = found.unwrap_or(0));
        found.map(drop).ok_or(NOT_FOUND)
    })
}

#[unsafe(no_mangle)]
extern "C" fn RexxReorderMacro(name: CText, position: c_ulong) -> ApiRet {
    with_space(|space| {
        space.get_mut(&key(&name)?).ok_or(NOT_FOUND)?.position = checked(position)?;
        Ok(())
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn RexxClearMacroSpace() -> ApiRet {
    with_space(|space| if std::mem::take(space).is_empty() { Err(NOT_FOUND) } else { Ok(()) })
}

#[unsafe(no_mangle)]
extern "C" fn RexxSaveMacroSpace(count: c_ulong, names: Array<CText>, file: CText) -> ApiRet {
    with_space(|space| {
        let chosen =
            Some(choose(space, count, names)?).filter(|it| !it.is_empty()).ok_or(NOT_FOUND)?;
        let mut bytes = HEADING.to_vec();
        for (name, Macro { position, source }) in chosen {
            bytes.extend(format!("{position} {} {}\n", name.len(), source.len()).bytes());
            bytes.extend(name.into_iter().chain(source));
        }
        fs::write(path(file.get().ok_or(FILE_ERROR)?), bytes).map_err(|_| FILE_ERROR)
    })
}

#[unsafe(no_mangle)]
extern "C" fn RexxLoadMacroSpace(count: c_ulong, names: Array<CText>, file: CText) -> ApiRet {
    with_space(|space| {
        let bytes = fs::read(path(file.get().ok_or(FILE_ERROR)?)).map_err(|_| FILE_ERROR)?;
        let chosen = choose(&decode(&bytes).ok_or(WRONG_FORMAT)?, count, names)?;
        if chosen.keys().any(|name| space.contains_key(name)) {
            return Err(ALREADY_EXISTS);
        }
        space.extend(chosen);
        Ok(())
    })
}
