//! The handlers, exits and functions that have been registered.
//!
//! Each thread has its own, as under Regina. It also sees those of the process's first thread.

use std::cell::{OnceCell, RefCell};
use std::ffi::c_ushort;
use std::sync::Mutex;

use super::{ApiRet, BAD_TYPE, OK};
use crate::boundary::guard::guard;
use crate::boundary::loader::{Address, Object};
use crate::boundary::lock;
use crate::boundary::memory::unsupplied;
use crate::boundary::text::{Bytes, CText};
use crate::directives::Thread;

pub const DEFINED: ApiRet = 10;
const NOT_REGISTERED: ApiRet = 30;
const NO_MODULE: ApiRet = 40;
pub const NO_ENTRY: ApiRet = 50;
const NO_MEMORY: ApiRet = 1002;
/// What handlers and exits have in place of [`BAD_TYPE`].
const BAD_PARAMETER: ApiRet = 1003;
const USER_AREA: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Subcom,
    Exit,
    Function,
}

#[derive(Clone, Copy)]
pub struct Routine {
    pub entry: Address,
    user_area: [u8; USER_AREA],
}

struct Registration {
    kind: Kind,
    name: Box<[u8]>,
    routine: Routine,
}

impl Registration {
    fn is(&self, kind: Kind, name: &[u8]) -> bool {
        self.kind == kind && self.name.eq_ignore_ascii_case(name)
    }
}

type Registry = Vec<Registration>;

static FIRST: Mutex<Registry> = Mutex::new(Vec::new());

thread_local! {
    static IS_FIRST: OnceCell<bool> = const { OnceCell::new() };
    static OWN: RefCell<Registry> = const { RefCell::new(Vec::new()) };
}

fn is_first_thread() -> bool {
    IS_FIRST.with(|is_first| *is_first.get_or_init(|| Thread::this().is_first()))
}

fn with_own<T>(work: impl FnOnce(&mut Registry) -> T) -> T {
    unsupplied(
        || if is_first_thread() { work(&mut lock(&FIRST)) } else { OWN.with_borrow_mut(work) },
    )
}

fn search<T>(look: impl Fn(&Registration) -> Option<T>) -> Option<T> {
    let own = with_own(|registry| registry.iter().find_map(&look));
    own.or_else(|| (!is_first_thread()).then(|| lock(&FIRST).iter().find_map(&look))?)
}

pub fn find(kind: Kind, name: &[u8]) -> Option<Routine> {
    search(|registration| registration.is(kind, name).then_some(registration.routine))
}

/// `test` is given names in upper case.
pub fn has_function_that(test: impl Fn(&[u8]) -> bool) -> bool {
    search(|it| (it.kind == Kind::Function && test(&it.name)).then_some(())).is_some()
}

fn add(kind: Kind, name: &[u8], entry: Address, user_area: Bytes) -> ApiRet {
    let user_area = user_area.get(USER_AREA).and_then(|it| it.try_into().ok()).unwrap_or_default();
    with_own(|registry| {
        if registry.iter().any(|registration| registration.is(kind, name)) {
            // Regina keeps DUP for a name that two libraries have.
            return if kind == Kind::Function { DEFINED } else { NOT_REGISTERED };
        }
        let routine = Routine { entry, user_area };
        registry.push(Registration { kind, name: name.to_ascii_uppercase().into(), routine });
        OK
    })
}

pub fn remove(kind: Kind, name: &[u8]) -> ApiRet {
    with_own(|registry| {
        let index = registry.iter().position(|registration| registration.is(kind, name));
        index.map(|index| registry.remove(index)).map_or(NOT_REGISTERED, |_| OK)
    })
}

pub fn forget_this_thread() -> bool {
    !with_own(std::mem::take).is_empty()
}

pub fn forget_first_thread() {
    *lock(&FIRST) = Vec::new();
}

/// A function's code for what went wrong, and the reason.
fn load(module: &[u8], entry: &[u8]) -> Result<Address, (ApiRet, String)> {
    let spellings = |name: &[u8]| [name.to_vec(), name.to_ascii_lowercase()];
    let names = spellings(module).into_iter().filter(|name| !name.is_empty()).flat_map(|name| {
        [[b"lib", &name[..], b".so"].concat(), [&name[..], b".so"].concat(), name]
    });
    let names: Vec<_> = names.collect();
    let folders = rexx_system::search::folders_in("REXX_PATH");
    let in_folders = folders.iter().flat_map(|folder| {
        let paths = names.iter().map(|name| folder.join(rexx_system::path(name)));
        paths.filter(|path| path.is_file()).map(|path| path.into_os_string().into_encoded_bytes())
    });
    let object =
        Object::open(in_folders.chain(names.iter().cloned())).map_err(|why| (NO_MODULE, why))?;
    let mut symbols = spellings(entry).into_iter().chain([entry.to_ascii_uppercase()]);
    symbols.find_map(|symbol| object.symbol(&symbol)).ok_or_else(|| {
        let [module, entry] = [module, entry].map(String::from_utf8_lossy);
        (NO_ENTRY, format!("{module} has no function {entry}"))
    })
}

pub fn add_function(name: &[u8], module: &[u8], entry: &[u8]) -> Result<ApiRet, (ApiRet, String)> {
    Ok(add(Kind::Function, name, load(module, entry)?, Bytes::default()))
}

/// Handlers and exits have the same four functions.
macro_rules! registration_functions {
    ($kind:ident: $from_address:ident $from_module:ident $deregister:ident $query:ident) => {
        #[unsafe(no_mangle)]
        extern "C" fn $from_address(name: CText, entry: Option<Address>, user: Bytes) -> ApiRet {
            let (Some(name), Some(entry)) = (name.get(), entry) else { return BAD_PARAMETER };
            guard(NO_MEMORY, || add(Kind::$kind, name, entry, user))
        }

        #[unsafe(no_mangle)]
        extern "C" fn $from_module(
            name: CText,
            module: CText,
            entry: CText,
            user: Bytes,
        ) -> ApiRet {
            let (Some(name), Some(module), Some(entry)) = (name.get(), module.get(), entry.get())
            else {
                return BAD_PARAMETER;
            };
            guard(NO_MEMORY, || {
                load(module, entry).map_or(NO_ENTRY, |entry| add(Kind::$kind, name, entry, user))
            })
        }

        #[unsafe(no_mangle)]
        extern "C" fn $deregister(name: CText) -> ApiRet {
            guard(NO_MEMORY, || name.get().map_or(BAD_PARAMETER, |name| remove(Kind::$kind, name)))
        }

        #[unsafe(no_mangle)]
        extern "C" fn $query(
            name: CText,
            _: CText,
            flag: Option<&mut c_ushort>,
            user: Bytes,
        ) -> ApiRet {
            let (Some(name), Some(flag)) = (name.get(), flag) else { return BAD_PARAMETER };
            let found = guard(None, || find(Kind::$kind, name));
            *flag = found.is_some().into();
            found.map(|found| user.fill(USER_AREA, &found.user_area)).map_or(NOT_REGISTERED, |_| OK)
        }
    };
}

registration_functions!(Subcom: RexxRegisterSubcomExe RexxRegisterSubcomDll RexxDeregisterSubcom RexxQuerySubcom);
registration_functions!(Exit: RexxRegisterExitExe RexxRegisterExitDll RexxDeregisterExit RexxQueryExit);

#[unsafe(no_mangle)]
extern "C" fn RexxRegisterFunctionExe(name: CText, entry: Option<Address>) -> ApiRet {
    let (Some(name), Some(entry)) = (name.get(), entry) else { return BAD_TYPE };
    guard(NO_MEMORY, || add(Kind::Function, name, entry, Bytes::default()))
}

#[unsafe(no_mangle)]
extern "C" fn RexxRegisterFunctionDll(name: CText, module: CText, entry: CText) -> ApiRet {
    let (Some(name), Some(module), Some(entry)) = (name.get(), module.get(), entry.get()) else {
        return BAD_TYPE;
    };
    guard(NO_MEMORY, || add_function(name, module, entry).unwrap_or_else(|(code, _)| code))
}

#[unsafe(no_mangle)]
extern "C" fn RexxDeregisterFunction(name: CText) -> ApiRet {
    guard(NO_MEMORY, || name.get().map_or(BAD_TYPE, |name| remove(Kind::Function, name)))
}

#[unsafe(no_mangle)]
extern "C" fn RexxQueryFunction(name: CText) -> ApiRet {
    let Some(name) = name.get() else { return BAD_TYPE };
    guard(NO_MEMORY, || find(Kind::Function, name).map_or(NOT_REGISTERED, |_| OK))
}
