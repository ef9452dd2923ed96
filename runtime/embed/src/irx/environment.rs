//! A language processor environment, and the chain of them that each thread has.

use std::cell::{Cell, RefCell};
use std::ffi::c_int;
use std::ptr;
use std::rc::Rc;
use std::sync::Arc;

use super::blocks::{
    CommandEntry, CommandTable, EnvironmentBlock, Field, MODULES, Module, Name, PackageList,
    PackageTable, Parameters, Vector, length,
};
use super::settings::{Flag, Settings};
use super::{exec, init, io, load, packages, services, stack};
use crate::boundary::loader::Address;
use crate::boundary::text::Array;
use crate::directives::{Directives, Listing};

/// What C knows an environment by: the address of its block, or null.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(transparent)]
pub struct Handle(pub usize);

impl Handle {
    pub const NULL: Self = Self(0);
}

/// What the block points to.
#[derive(Default)]
struct Tables {
    parameters: Parameters,
    settings: Settings,
    commands: CommandTable,
    packages: PackageTable,
    vector: Vector,
}

#[derive(Default)]
pub struct Environment {
    pub block: EnvironmentBlock,
    tables: RefCell<Tables>,
    /// As it was made. Its commands are kept in the tables, where they change.
    pub settings: Settings,
    pub previous: Option<Rc<Environment>>,
    /// By [`Module`]: the user's own routines.
    pub routines: [Option<Address>; MODULES],
    pub packages: packages::Packages,
    pub stack: Rc<stack::Stack>,
    pub files: io::Files,
    pub loaded: load::Loaded,
    /// The result that IRXEXEC could not deliver.
    pub result: RefCell<Option<Vec<u8>>>,
    pub directives: Arc<Directives>,
    listing: Cell<Option<Listing>>,
    /// How many calls of IRXEXEC are active.
    pub running: Cell<usize>,
    /// IRXTERMA has asked for its end, which waits for that of its execs.
    pub doomed: Cell<bool>,
}

/// The newest last. An environment is here once more for each call of IRXEXEC that is active in it.
struct Link {
    environment: Rc<Environment>,
    is_call: bool,
}

thread_local! {
    static CHAIN: RefCell<Vec<Link>> = const { RefCell::new(Vec::new()) };
}

fn newest(test: impl Fn(&Link) -> bool) -> Option<Rc<Environment>> {
    let look = |chain: &RefCell<Vec<Link>>| {
        chain.borrow().iter().rfind(|link| test(link)).map(|link| Rc::clone(&link.environment))
    };
    CHAIN.try_with(look).ok()?
}

impl Environment {
    /// One of this thread's. For null, it is the current one, or that of an exec which started later.
    pub fn find(handle: Handle) -> Option<Rc<Self>> {
        match handle {
            Handle::NULL => newest(|link| link.is_call || !link.environment.has(Flag::Reentrant)),
            _ => newest(|link| link.environment.handle() == handle),
        }
    }

    pub fn current() -> Option<Rc<Self>> {
        newest(|link| !link.is_call && !link.environment.has(Flag::Reentrant))
    }

    pub fn has_successor(&self) -> bool {
        newest(|link| link.environment.previous.as_deref().is_some_and(|it| ptr::eq(it, self)))
            .is_some()
    }

    pub fn is_alone(&self) -> bool {
        newest(|link| !ptr::eq(&*link.environment, self)).is_none()
    }

    /// Makes its blocks, and puts it on the chain.
    pub fn start(mut self, user_field: usize) -> Rc<Self> {
        self.block.id = Name::new("ENVBLOCK");
        (self.block.version, self.block.user_field) = (Field::new("0100"), user_field);
        self.block.length = length(size_of::<EnvironmentBlock>());
        self.tables.get_mut().settings = self.settings.clone();
        let environment = Rc::new(self);
        environment.publish();
        let listing = Listing::new(environment.handle().0, &environment.directives, None);
        environment.listing.set(Some(listing));
        let link = Link { environment: Rc::clone(&environment), is_call: false };
        CHAIN.with_borrow_mut(|chain| chain.push(link));
        environment
    }

    pub fn unlink(&self) {
        CHAIN.with_borrow_mut(|chain| chain.retain(|link| !ptr::eq(&*link.environment, self)));
        self.listing.take();
    }

    /// Counts `work` as a call of IRXEXEC.
    pub fn while_running<T>(self: &Rc<Self>, work: impl FnOnce() -> T) -> T {
        CHAIN.with_borrow_mut(|chain| {
            chain.push(Link { environment: Rc::clone(self), is_call: true })
        });
        self.running.set(self.running.get() + 1);
        let result = work();
        self.running.set(self.running.get() - 1);
        CHAIN.with_borrow_mut(|chain| {
            chain.iter().rposition(|it| it.is_call).map(|at| chain.remove(at))
        });
        result
    }

    pub fn handle(&self) -> Handle {
        Handle(ptr::from_ref(&self.block).expose_provenance())
    }

    pub fn has(&self, flag: Flag) -> bool {
        self.settings.has(flag)
    }

    /// `T` is the type that `irx.h` gives the routine.
    pub fn routine<T: Copy>(&self, module: Module) -> Option<T> {
        self.routines[module as usize].map(Address::to)
    }

    pub fn replaces(&self, module: Module) -> bool {
        self.routines[module as usize].is_some()
    }

    /// Calls an exit or a routine that takes only the environment. Without one, it gives 0.
    pub fn call(&self, routine: Option<Address>) -> c_int {
        routine.map_or(0, |it| it.to::<extern "C" fn(Handle) -> c_int>()(self.handle()))
    }

    /// What an environment that follows this one inherits.
    pub fn inheritance(&self) -> Settings {
        self.tables.borrow().settings.clone()
    }

    pub fn command_entry(&self, name: &[u8]) -> Option<CommandEntry> {
        self.tables.borrow().settings.commands.iter().rfind(|entry| entry.name.is(name)).copied()
    }

    pub fn change_commands<T>(&self, change: impl FnOnce(&mut Vec<CommandEntry>) -> T) -> T {
        let result = change(&mut self.tables.borrow_mut().settings.commands);
        self.publish();
        result
    }

    /// Brings the blocks that C sees up to date.
    fn publish(&self) {
        let Tables { parameters, settings, commands, packages, vector } =
            &mut *self.tables.borrow_mut();
        let used = length(settings.commands.len());
        *commands = CommandTable {
            entries: Array::lend(&mut settings.commands),
            total: used,
            used,
            entry_length: length(size_of::<CommandEntry>()),
            initial: settings.initial,
        };
        let lists = settings.packages.each_mut().map(|names| PackageList {
            total: length(names.len()),
            used: length(names.len()),
            names: Array::lend(names),
        });
        *packages = PackageTable { lists, entry_length: length(size_of::<Name>()) };
        *parameters = Parameters {
            id: Name::new("IRXPARMS"),
            version: Field::new("0200"),
            language: settings.language,
            reserved: 0,
            modules: Array::lend_one(&mut settings.modules),
            commands: Array::lend_one(commands),
            packages: Array::lend_one(packages),
            token: settings.token,
            flags: settings.flags,
            masks: u32::MAX,
            subpool: settings.subpool,
            address_space: settings.address_space,
        };
        *vector = self.vector();
        self.block.parameters.set(Array::lend_one(parameters));
        self.block.vector.set(Array::lend_one(vector));
    }

    fn vector(&self) -> Vector {
        macro_rules! entries {
            ($($function:path $(=> $module:ident)?),*) => {
                [$(None$(.or(self.routines[Module::$module as usize]))?.or(Address::of($function as *const ()))),*]
            };
        }
        let entries = entries![
            init::IRXINIT, load::IRXLOAD => Load, load::IRXLOAD, services::IRXEXCOM, exec::IRXEXEC,
            io::IRXINOUT => Io, io::IRXINOUT, exec::IRXJCL, exec::IRXRLT, stack::IRXSTK => Stack,
            stack::IRXSTK, services::IRXSUBCM, init::IRXTERM, services::IRXIC,
            services::IRXMSGID => MessageId, services::IRXMSGID, services::IRXUID => UserId,
            services::IRXUID, init::IRXTERMA, services::IRXSAY, services::IRXHLT, services::IRXTXT,
            services::IRXLIN
        ];
        Vector { count: length(entries.len()), entries }
    }
}
