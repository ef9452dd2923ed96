//! Function packages, and the call of a function in C.

use std::cell::{Cell, RefCell};
use std::ffi::c_int;
use std::rc::Rc;

use rexx_machine::{Call, Flow, Machine};
use rexx_value::Value;

use super::blocks::{Evaluation, NO_RESULT, Name, Piece, length};
use super::environment::{Environment, Handle};
use super::modules;
use super::settings::Settings;
use crate::boundary::loader::Address;
use crate::boundary::text::{Array, Lent};
use crate::callout::call_function;
use crate::run::Run;
use crate::saa::incorrect_call;

/// These need not exist. The last two are the functions of TSO/E, which the runtime has.
const OPTIONAL: [&[u8]; 4] = [b"IRXFUSER", b"IRXFLOC", b"IRXEFMVS", b"IRXEFPCK"];
const FIRST_ROOM: usize = 256;

#[repr(C)]
struct Header {
    id: Name,
    length: i32,
    count: i32,
    reserved: i32,
    entry_length: i32,
}

#[derive(Clone, Copy)]
#[repr(C)]
struct PackageFunction {
    name: Name,
    address: Option<Address>,
    module: Name,
    dd: Name,
}

/// The block for a function's result.
#[derive(Default)]
struct Answer {
    words: RefCell<Vec<i32>>,
    block: Cell<Array<Evaluation>>,
}

impl Answer {
    fn make_room(&self, room: usize) -> Option<Array<Evaluation>> {
        let (doublewords, mut words) = ((size_of::<Evaluation>() + room).div_ceil(8), Vec::new());
        words.try_reserve_exact(2 * doublewords).ok()?;
        words.extend([0, length(doublewords), NO_RESULT]);
        words.resize(2 * doublewords, 0);
        self.block.set(Array::lend(&mut words).cast());
        self.words.replace(words);
        Some(self.block.get())
    }

    /// `Err` if the function has claimed more than the block holds.
    fn result(&self) -> Result<Option<Vec<u8>>, ()> {
        let words = self.words.borrow();
        let data = words[size_of::<Evaluation>() / 4..].iter().flat_map(|word| word.to_ne_bytes());
        match usize::try_from(words[2]) {
            Ok(count) if count <= 4 * words.len() - size_of::<Evaluation>() => {
                Ok(Some(data.take(count).collect()))
            }
            _ if words[2] == NO_RESULT => Ok(None),
            _ => Err(()),
        }
    }
}

#[derive(Default)]
pub struct Packages {
    /// In the order of search.
    entries: Vec<PackageFunction>,
    /// For each function that is running.
    answers: RefCell<Vec<Rc<Answer>>>,
}

impl Packages {
    /// `Err` names one that cannot be found, or that is no directory.
    pub fn load(settings: &Settings) -> Result<Self, Name> {
        let mut packages = Self::default();
        for &name in settings.packages.iter().flatten().filter(|name| !name.is_null()) {
            let directory = match modules::find(name) {
                None if OPTIONAL.contains(&name.text()) => continue,
                found => found.ok_or(name)?.to::<Array<Header>>(),
            };
            let header = directory.first().filter(|header| {
                let lengths = [size_of::<Header>(), size_of::<PackageFunction>()].map(length);
                header.id.is(b"IRXFPACK") && [header.length, header.entry_length] == lengths
            });
            let entries = directory.after_first().cast::<PackageFunction>();
            packages.entries.extend(entries.get(header.ok_or(name)?.count).ok_or(name)?);
        }
        Ok(packages)
    }

    /// Gives the function that is running a new block.
    pub fn enlarge(&self, room: i32) -> Option<Array<Evaluation>> {
        self.answers.borrow().last()?.make_room(room.try_into().ok()?)
    }
}

impl Environment {
    pub fn packaged_function(&self, name: &[u8]) -> Option<Address> {
        let mut entries =
            self.packages.entries.iter().filter(|it| !name.is_empty() && it.name.is(name));
        entries.find_map(|entry| match entry.address {
            None if entry.dd.is_null() => modules::find(entry.module),
            None => modules::in_folders(entry.module, &self.files.paths(entry.dd)),
            address => address,
        })
    }

    pub fn call_function(
        &self,
        machine: &mut Machine,
        run: &Run,
        address: Address,
        call: &Call,
    ) -> Flow<Option<Value>> {
        /// EFPL.
        #[repr(C)]
        struct List<'a>(Array<Piece>, &'a Cell<Array<Evaluation>>);

        let mut copies: Vec<_> =
            call.arguments.iter().map(|it| Some(Lent::new(&it.as_ref()?.text()))).collect();
        let pieces =
            copies.iter_mut().map(|copy| copy.as_mut().map(Piece::lend).unwrap_or_default());
        let mut pieces: Vec<_> = pieces.chain([Piece::end()]).collect();
        let answer = Rc::new(Answer::default());
        answer.make_room(FIRST_ROOM).ok_or_else(rexx_language::Error::out_of_memory)?;
        let function: extern "C" fn(&mut List, Handle) -> c_int = address.to();
        let called = call_function(machine, run, || {
            self.packages.answers.borrow_mut().push(Rc::clone(&answer));
            let rc = function(&mut List(Array::lend(&mut pieces), &answer.block), self.handle());
            self.packages.answers.borrow_mut().pop();
            rc
        });
        match (called?, answer.result()) {
            ((0, set), Ok(result)) => Ok(set.or(result.map(|it| Value::try_new(&it)).transpose()?)),
            _ => Err(incorrect_call(call).into()),
        }
    }
}
