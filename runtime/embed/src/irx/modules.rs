//! Load modules: the routines and tables that other tables name.

use std::collections::BTreeMap;
use std::ffi::c_int;
use std::path::PathBuf;
use std::sync::Mutex;

use rexx_host_common::execs;
use rexx_system::{path, search};

use super::blocks::Name;
use super::{ABEND, BAD_PARAMETERS, OK};
use crate::boundary::guard::guard;
use crate::boundary::loader::{Address, Object};
use crate::boundary::lock;
use crate::boundary::text::CText;

static IDENTIFIED: Mutex<BTreeMap<[u8; 8], Address>> = Mutex::new(BTreeMap::new());

pub fn forget_modules() {
    lock(&IDENTIFIED).clear();
}

#[unsafe(no_mangle)]
extern "C" fn IRXIDENT(name: CText, address: Option<Address>) -> c_int {
    let Some(name) = Name::given(name).filter(|name| !name.is_null()) else {
        return BAD_PARAMETERS;
    };
    guard(ABEND, || {
        match address {
            Some(address) => lock(&IDENTIFIED).insert(name.folded().0, address),
            None => lock(&IDENTIFIED).remove(&name.folded().0),
        };
        OK
    })
}

fn spellings(name: Name) -> [Vec<u8>; 2] {
    [name.text().to_ascii_uppercase(), name.text().to_ascii_lowercase()]
}

fn identified(name: Name) -> Option<Address> {
    lock(&IDENTIFIED).get(&name.folded().0).copied()
}

/// The symbol `name`, in a shared object of that name.
pub fn in_folders(name: Name, folders: &[PathBuf]) -> Option<Address> {
    let names = spellings(name);
    let files = names
        .iter()
        .filter(|name| execs::is_name(name))
        .flat_map(|name| [[name, &b".so"[..]].concat(), [b"lib", &name[..], b".so"].concat()]);
    let mut paths = folders.iter().flat_map(|it| files.clone().map(|file| it.join(path(&file))));
    let file = paths.find(|path| path.is_file())?.into_os_string().into_encoded_bytes();
    let object = Object::open([file]).ok()?;
    names.iter().find_map(|name| object.symbol(name))
}

/// Leaves out the symbols of the process, which an exec could otherwise call by mistake.
pub fn in_libraries(name: Name) -> Option<Address> {
    identified(name).or_else(|| in_folders(name, &search::folders_in("DD_STEPLIB")))
}

pub fn find(name: Name) -> Option<Address> {
    let exported = || Object::PROCESS.symbol(name.folded().text());
    (!name.is_null()).then(|| identified(name).or_else(exported).or_else(|| in_libraries(name)))?
}
