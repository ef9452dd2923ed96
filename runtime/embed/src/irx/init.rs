//! IRXINIT, IRXTERM and IRXTERMA.

use std::ffi::c_int;
use std::rc::Rc;

use super::blocks::{MODULES, Module, Name, Parameters};
use super::environment::{Environment, Handle};
use super::packages::Packages;
use super::settings::{Flag, Settings};
use super::{ABEND, ERROR, NO_ENVIRONMENT, OK, modules, serve, terminal};
use crate::boundary::guard::guard;
use crate::boundary::text::{Array, Bytes, CText};
use crate::directives::{Directive, with_takers};

/// It is the first or the last of its thread.
const ONLY_ONE: c_int = 4;
const INHERIT_USER_FIELD: usize = 0x8000_0000;

#[derive(Clone, Copy)]
pub enum Reason {
    BadFunction = 1,
    ReentrantInTso = 3,
    ReplacedInTso = 4,
    OtherStorageRoutine = 5,
    BadEntryLength = 6,
    TsoAfterOther = 8,
    FirstExit = 10,
    TsoExit = 11,
    OtherExit = 12,
    IoRoutine = 13,
    LoadRoutine = 15,
    MissingModule = 21,
    BadParameters = 27,
}

type Init =
    extern "C" fn(Bytes, Bytes, Array<Parameters>, usize, Handle, &mut Handle, &mut i32) -> c_int;

#[derive(Default)]
pub struct Wishes {
    module: Name,
    parameters: Array<Parameters>,
    user_field: usize,
    previous: Option<Rc<Environment>>,
}

fn missing(name: Name) -> Reason {
    terminal::log(format!("IRX0901E The module {name} cannot be loaded").as_bytes());
    Reason::MissingModule
}

/// A user's own module replaces one that is built in.
fn parameters_module(name: Name) -> Result<Settings, Reason> {
    match modules::find(name) {
        Some(module) => Settings::read(module.to()).ok_or(Reason::BadEntryLength),
        None if name.is_null() => Ok(Settings::null()),
        None => Settings::built_in(name.folded().text()).ok_or_else(|| missing(name)),
    }
}

fn settle(wishes: &Wishes) -> Result<Settings, Reason> {
    let given = wishes.parameters.first().map_or(Some(Settings::null()), Settings::read);
    let given = given.ok_or(Reason::BadEntryLength)?.or(&parameters_module(wishes.module)?);
    let inherited = match &wishes.previous {
        Some(previous) => previous.inheritance(),
        None => {
            let built_in = Settings::built_in(b"IRXPARMS").unwrap_or_default();
            parameters_module(Name::new("IRXPARMS"))?.or(&built_in)
        }
    };
    let settings = given.after(&inherited);
    let replaceable = [
        Module::Io,
        Module::Load,
        Module::Storage,
        Module::Stack,
        Module::UserId,
        Module::MessageId,
    ];
    let (is_tso, has_previous) = (settings.has(Flag::Tso), wishes.previous.is_some());
    let storage = inherited.module(Module::Storage);
    let faults = [
        (is_tso && settings.has(Flag::Reentrant), Reason::ReentrantInTso),
        (
            is_tso && replaceable.iter().any(|&it| !settings.module(it).is_null()),
            Reason::ReplacedInTso,
        ),
        (is_tso && has_previous && !inherited.has(Flag::Tso), Reason::TsoAfterOther),
        (
            has_previous && !storage.is_null() && storage.0 != settings.module(Module::Storage).0,
            Reason::OtherStorageRoutine,
        ),
    ];
    faults.into_iter().find(|fault| fault.0).map_or(Ok(settings), |fault| Err(fault.1))
}

pub fn create(wishes: Wishes) -> Result<Rc<Environment>, Reason> {
    if let Some(exit) = modules::find(Name::new("IRXINITX")) {
        let (mut function, mut module) = (Name::new("INITENVB").lend(), wishes.module.lend());
        let previous = wishes.previous.as_ref().map_or(Handle::NULL, |it| it.handle());
        let (parameters, user) = (wishes.parameters, wishes.user_field);
        let (made, reason) = (&mut Handle(0), &mut 0);
        if exit.to::<Init>()(
            function.bytes(),
            module.bytes(),
            parameters,
            user,
            previous,
            made,
            reason,
        ) != 0
        {
            return Err(Reason::FirstExit);
        }
    }
    let mut environment = Environment::default();
    environment.settings = settle(&wishes)?;
    for index in Module::Io as usize..MODULES {
        let name = environment.settings.modules[index];
        if !name.is_null() {
            environment.routines[index] = Some(modules::find(name).ok_or_else(|| missing(name))?);
        }
    }
    environment.packages = Packages::load(&environment.settings).map_err(missing)?;
    let mut user_field = wishes.user_field;
    if user_field == INHERIT_USER_FIELD {
        user_field = wishes.previous.as_ref().map_or(0, |previous| previous.block.user_field);
    }
    if let Some(previous) = wishes.previous.as_ref().filter(|_| !environment.has(Flag::NewStack)) {
        environment.stack = Rc::clone(&previous.stack);
    }
    environment.previous = wishes.previous;
    let environment = environment.start(user_field);

    let (exit, refusal) = match environment.has(Flag::Tso) {
        true => ("IRXITTS", Reason::TsoExit),
        false => ("IRXITMV", Reason::OtherExit),
    };
    let fault = if environment.tell_io_routine("INIT") != OK {
        Reason::IoRoutine
    } else if environment.tell_load_routine("INIT") != OK {
        Reason::LoadRoutine
    } else if environment.call(modules::find(Name::new(exit))) != OK {
        refusal
    } else {
        return Ok(environment);
    };
    dismantle(&environment);
    Err(fault)
}

/// Says whether every file could be closed.
fn dismantle(environment: &Environment) -> bool {
    environment.tell_load_routine("TERM");
    let is_closed = environment.tell_io_routine("TERM") == OK;
    environment.unlink();
    is_closed
}

/// The exit can keep an environment alive, unless its end is `forced`.
pub fn terminate(environment: &Environment, forced: bool) -> c_int {
    let success = if environment.is_alone() { ONLY_ONE } else { OK };
    let may_end = environment.call(modules::find(Name::new("IRXTERMX"))) == OK || forced;
    if may_end && dismantle(environment) { success } else { ERROR }
}

#[unsafe(no_mangle)]
pub extern "C" fn IRXINIT(
    function: CText,
    module: CText,
    parameters: Array<Parameters>,
    user_field: usize,
    previous: Handle,
    made: Option<&mut Handle>,
    reason: Option<&mut i32>,
) -> c_int {
    const ON_ANOTHER_THREAD: c_int = 8;
    const NOT_AN_ENVIRONMENT: c_int = 12;
    let outcome = guard(Ok((ABEND, None)), || {
        let named = Environment::find(previous).filter(|_| previous != Handle::NULL);
        let is_listed =
            || with_takers(|takers| takers.map(|it| it.environment).any(|it| it == previous.0));
        Ok(match Name::given(function).ok_or(Reason::BadParameters)?.text() {
            b"INITENVB" => {
                let (module, previous) =
                    (Name::given(module).unwrap_or_default(), named.or_else(Environment::current));
                let environment = create(Wishes { module, parameters, user_field, previous })?;
                (if environment.is_alone() { ONLY_ONE } else { OK }, Some(environment))
            }
            b"FINDENVB" => {
                Environment::current().map_or((NO_ENVIRONMENT, None), |it| (OK, Some(it)))
            }
            b"CHEKENVB" if named.is_some() => (OK, named),
            b"CHEKENVB" if previous != Handle::NULL && is_listed() => (ON_ANOTHER_THREAD, None),
            b"CHEKENVB" => (NOT_AN_ENVIRONMENT, Environment::current()),
            _ => return Err(Reason::BadFunction),
        })
    });
    reason.into_iter().for_each(|it| *it = outcome.as_ref().err().map_or(0, |&why| why as i32));
    let (rc, environment) = outcome.unwrap_or((ERROR, None));
    made.into_iter()
        .for_each(|made| *made = environment.as_ref().map_or(Handle::NULL, |it| it.handle()));
    rc
}

#[unsafe(no_mangle)]
pub extern "C" fn IRXTERM(handle: Handle) -> c_int {
    serve(handle, |environment| {
        let is_busy = environment.running.get() > 0 || environment.has_successor();
        Some(if is_busy { ERROR } else { terminate(environment, false) })
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn IRXTERMA(flags: u32, handle: Handle) -> c_int {
    const KEEP_ENVIRONMENT: u32 = 0x8000_0000;
    serve(handle, |environment| {
        let ends = flags != KEEP_ENVIRONMENT;
        if ends && (flags != 0 || environment.has_successor()) {
            return Some(ERROR);
        }
        if environment.running.get() == 0 {
            return Some(if ends { terminate(environment, true) } else { OK });
        }
        super::services::post(environment.handle(), |taker| taker.post(Directive::Abort));
        environment.doomed.set(environment.doomed.get() || ends);
        Some(if ends && environment.is_alone() { ONLY_ONE } else { OK })
    })
}
