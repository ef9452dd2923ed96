//! Finding execs, and IRXLOAD.

use std::cell::RefCell;
use std::ffi::c_int;
use std::path::PathBuf;

use rexx_language::{Cause, Error, ErrorCode, Quoted, Result};
use rexx_machine::{ExecHandle, Machine};
use rexx_system::{path, search};

use super::blocks::{ExecBlock, Field, InStorage, Module, Name, Piece, length};
use super::environment::{Environment, Handle};
use super::settings::Flag;
use super::{ERROR, OK, serve};
use crate::boundary::memory::unsupplied;
use crate::boundary::text::{Array, Bytes, CText, Lent};
use crate::callout::call_blind;

const NOT_FOUND: c_int = -3;
const NOT_LOADED: c_int = 4;

type Routine = extern "C" fn(Bytes, Option<&mut ExecBlock>, &mut Array<InStorage>, Handle) -> c_int;

/// What PARSE SOURCE says of an exec.
#[derive(Clone, Default)]
pub struct Origin {
    pub name: Vec<u8>,
    pub dd: Name,
    pub data_set: Vec<u8>,
    pub environment: Name,
}

pub type Found = (ExecHandle, Origin);

/// An exec that IRXLOAD has put in storage.
struct Copy {
    name: Vec<u8>,
    block: InStorage,
    _lines: (Vec<Lent>, Vec<Piece>),
}

#[derive(Default)]
#[allow(clippy::vec_box, reason = "C holds their addresses")]
pub struct Loaded(RefCell<Vec<Box<Copy>>>);

pub fn detail(error: &Error) -> String {
    match error.cause() {
        Cause::Numbered { detail, .. } => detail.clone(),
        Cause::Trapped { condition, .. } => condition.name().to_owned(),
    }
}

pub fn from_storage(machine: &mut Machine, block: &InStorage) -> Result<Found> {
    let name = match block.long_name.text() {
        [] => block.member.folded().text().to_vec(),
        long => long.to_vec(),
    };
    let data_set =
        block.data_set.0.get(..block.data_set_length as usize).unwrap_or_default().to_vec();
    let shown = if name.is_empty() { b"?" } else { &name[..] };
    let exec = machine.load_source(shown, path(shown), &block.source())?;
    Ok((exec, Origin { name, dd: block.dd, data_set, environment: block.environment }))
}

impl Environment {
    fn call_load_routine(
        &self,
        function: &str,
        exec: Option<&mut ExecBlock>,
        block: &mut Array<InStorage>,
    ) -> c_int {
        let routine = self.routine::<Routine>(Module::Load);
        let call = |routine: Routine| {
            routine(Name::new(function).lend().bytes(), exec, block, self.handle())
        };
        routine.map_or(OK, |routine| call_blind(|| call(routine)))
    }

    pub fn tell_load_routine(&self, function: &str) -> c_int {
        self.call_load_routine(function, None, &mut Array::default())
    }

    /// A long name may be a path. With no name at all, the DD is the exec.
    fn locate(&self, exec: &ExecBlock, dd: Name) -> Option<PathBuf> {
        let mut places = unsupplied(|| self.files.paths(dd));
        if dd.is(b"SYSEXEC") || dd.is(b"SYSPROC") {
            places.splice(..0, search::folders_in(&dd.to_string()));
        }
        match exec.name() {
            [] => places.into_iter().find(|place| place.is_file()),
            name if name.contains(&b'/') => Some(path(name).to_owned()).filter(|it| it.is_file()),
            name => search::find_exec(name, &places),
        }
    }

    /// Loads from one DD, through the routine that is in force.
    fn load_from(
        &self,
        machine: &mut Machine,
        exec: &ExecBlock,
        dd: Name,
    ) -> Result<Option<Found>> {
        if !self.replaces(Module::Load) {
            let Some(file) = self.locate(exec, dd) else { return Ok(None) };
            let given = rexx_datasets::paths::as_given(&file);
            let data_set = given.as_os_str().as_encoded_bytes().to_vec();
            let origin = Origin { name: exec.name().to_vec(), dd, data_set, ..Origin::default() };
            return Ok(Some((machine.load_exec(exec.name(), file)?, origin)));
        }
        let (mut exec, mut block) = (*exec, Array::default());
        (exec.member, exec.dd) = (exec.member.folded(), dd);
        let found =
            match (self.call_load_routine("LOAD", Some(&mut exec), &mut block), block.first()) {
                (OK, Some(block)) => from_storage(machine, block),
                (NOT_FOUND, _) => return Ok(None),
                (rc, _) => {
                    let detail = format!("The load routine gave {rc} for {}", Quoted(exec.name()));
                    return Err(ErrorCode::Unreadable.with(1, detail));
                }
            };
        self.call_load_routine("FREE", None, &mut block);
        found.map(Some)
    }

    /// The exec that IRXEXEC has been asked for.
    pub fn load_named(&self, machine: &mut Machine, exec: &ExecBlock) -> Result<Option<Found>> {
        let load_dd = self.settings.module(Module::LoadDd);
        let dd = exec.dd.or(load_dd);
        let compiled = machine.find_compiled_exec(exec.name()).filter(|_| dd.0 == load_dd.0);
        let found = match compiled {
            Some(compiled) => {
                Some((compiled, Origin { name: exec.name().to_vec(), ..Origin::default() }))
            }
            None => self.load_from(machine, exec, dd)?,
        };
        Ok(found.map(|(found, mut origin)| {
            origin.environment = exec.environment.or(origin.environment);
            if !exec.data_set.text().is_empty() {
                origin.data_set = exec.data_set.text().to_vec();
            }
            if exec.long_name.text().is_empty() {
                origin.name.make_ascii_uppercase();
            }
            (found, origin)
        }))
    }

    /// The DDs in which an exec's routines and commands are looked for, after its own.
    fn libraries(&self) -> impl Iterator<Item = Name> {
        let load_dd = (!self.has(Flag::NoLoadDd)).then(|| self.settings.module(Module::LoadDd));
        load_dd.into_iter().chain(self.has(Flag::Tso).then(|| Name::new("SYSPROC")))
    }

    /// An exec that another calls, which came from the DD `own`.
    pub fn search(&self, machine: &mut Machine, name: &[u8], own: Name) -> Result<Option<Found>> {
        let mut name = Lent::new(name);
        let exec = ExecBlock::naming(&mut name, Name::default());
        let others = self.libraries().filter(|dd| dd.0 != own.0);
        let mut dds = Some(own).filter(|dd| !dd.is_null()).into_iter().chain(others);
        dds.find_map(|dd| self.load_from(machine, &exec, dd).transpose()).transpose()
    }

    fn put_in_storage(&self, exec: &ExecBlock, dd: Name) -> Result<Array<InStorage>, c_int> {
        let file = self.locate(exec, dd).ok_or(NOT_FOUND)?;
        let bytes = std::fs::read(&file).map_err(|_| ERROR)?;
        let source = rexx_syntax::decode(&bytes, None).map_err(|_| ERROR)?.text;
        let lines = source.strip_suffix(b"\n").unwrap_or(&source).split(|&byte| byte == b'\n');
        let mut lines: Vec<_> = lines.map(Lent::new).collect();
        let mut pieces: Vec<_> = lines.iter_mut().map(Piece::lend).collect();
        let data_set = Field::new(file.as_os_str().as_encoded_bytes());
        let block = InStorage {
            acronym: Name::new(InStorage::ACRONYM),
            length: length(size_of::<InStorage>()),
            lines_size: length(size_of_val(&pieces[..])),
            lines: Array::lend(&mut pieces),
            member: Name::new(exec.name()).folded(),
            dd,
            environment: exec.environment.folded(),
            data_set_length: length(data_set.text().len()),
            data_set,
            ..InStorage::default()
        };
        let mut loaded = self.loaded.0.borrow_mut();
        loaded.push(Box::new(Copy { name: exec.name().to_vec(), block, _lines: (lines, pieces) }));
        loaded.last_mut().map(|copy| Array::lend_one(&mut copy.block)).ok_or(ERROR)
    }
}

#[unsafe(no_mangle)]
pub extern "C" fn IRXLOAD(
    function: CText,
    exec: Option<&mut ExecBlock>,
    block: Option<&mut Array<InStorage>>,
    handle: Handle,
) -> c_int {
    serve(handle, |environment| {
        let (loaded, load_dd) =
            (&environment.loaded.0, environment.settings.module(Module::LoadDd));
        let outcome = match Name::given(function)?.text() {
            b"INIT" | b"CLOSEDD" | b"TERM" => return Some(OK),
            b"LOAD" => exec.map(|exec| environment.put_in_storage(exec, exec.dd.or(load_dd)))?,
            b"TSOLOAD" if environment.has(Flag::Tso) => {
                let exec = exec?;
                let dd = environment.libraries().find(|&dd| environment.locate(exec, dd).is_some());
                exec.dd = dd.unwrap_or(exec.dd);
                dd.ok_or(NOT_FOUND).and_then(|dd| environment.put_in_storage(exec, dd))
            }
            b"STATUS" => {
                let (exec, mut loaded) = (exec?, loaded.borrow_mut());
                let copy = loaded.iter_mut().rfind(|copy| {
                    copy.name.eq_ignore_ascii_case(exec.name())
                        && copy.block.dd.0 == exec.dd.or(load_dd).0
                });
                copy.map(|copy| Array::lend_one(&mut copy.block)).ok_or(NOT_LOADED)
            }
            b"FREE" => {
                let (address, mut loaded) = (block.as_ref()?.address(), loaded.borrow_mut());
                let index =
                    loaded.iter().position(|copy| (&raw const copy.block).addr() == address);
                let Some(index) = index else { return Some(ERROR) };
                loaded.remove(index);
                Ok(Array::default())
            }
            _ => return Some(ERROR),
        };
        *block? = outcome.unwrap_or_default();
        Some(outcome.err().unwrap_or(OK))
    })
}
