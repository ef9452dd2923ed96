//! IRXEXEC, IRXJCL and IRXRLT.

use std::ffi::{c_int, c_void};
use std::ptr::null_mut;
use std::rc::Rc;

use rexx_host_common::execs;
use rexx_language::{ErrorCode, Numeric, Quoted};
use rexx_machine::{Invocation, Machine};
use rexx_value::{Value, number};

use super::blocks::{Evaluation, ExecBlock, InStorage, Module, Name, Piece, Work};
use super::environment::{Environment, Handle};
use super::{ABEND, BAD_PARAMETERS, ERROR, NO_ENVIRONMENT, OK, host, init, serve};
use crate::boundary::guard::guard;
use crate::boundary::memory::Supplier;
use crate::boundary::text::{Array, Bytes, CText, Lent};
use crate::directives::Directive;
use crate::run::{Ending, Run, Start};

const COMMAND: u32 = 0x8000_0000;
const FUNCTION: u32 = 0x4000_0000;
const SUBROUTINE: u32 = 0x2000_0000;
const EXTENDED_RC: u32 = 0x1000_0000;

fn error_number(code: ErrorCode) -> c_int {
    20_000 + c_int::from(code.number())
}

/// A command's result as a return code. It has none if that is no whole number of 32 bits.
fn return_code(result: &[u8]) -> Option<c_int> {
    let numeric = Numeric { digits: 10, ..Numeric::new(Default::default()) };
    let whole = || number::whole(&numeric, &Value::new(result))?.try_into().ok();
    if result.is_empty() { Some(0) } else { whole() }
}

fn supplier(environment: &Environment) -> Option<Supplier> {
    fn call(supplier: &Supplier, function: &str, block: &mut *mut c_void, size: usize) -> bool {
        type Routine = extern "C" fn(Bytes, &mut *mut c_void, &mut i32, i32, i32, Handle) -> c_int;
        let (Ok(size), mut function) = (i32::try_from(size), Name::new(function).lend()) else {
            return false;
        };
        let (routine, handle) = (supplier.routine.to::<Routine>(), Handle(supplier.context));
        routine(function.bytes(), block, &mut { size }, size, supplier.subpool, handle) == OK
    }
    Some(Supplier {
        get: |supplier, size| {
            let mut block = null_mut();
            Some(if call(supplier, "GET", &mut block, size) { block } else { null_mut() })
        },
        give_back: |supplier, mut block, size| {
            call(supplier, "FREE", &mut block, size);
        },
        routine: environment.routines[Module::Storage as usize]?,
        context: environment.handle().0,
        subpool: environment.settings.subpool,
    })
}

/// Raises the errors that only the way in which an exec was called makes of its result.
fn check_result(machine: &mut Machine, how: Invocation, result: Option<Vec<u8>>) -> Ending {
    let error = match (how, &result) {
        (Invocation::Function, None) => {
            ErrorCode::NoResult.with(1, "An exec that is called as a function must return a value")
        }
        (Invocation::Command, Some(text)) if return_code(text).is_none() => {
            let detail = format!("A return code must be a whole number, but is {}", Quoted(text));
            ErrorCode::InvalidWholeNumber.with(1, detail)
        }
        _ => return Ok(result),
    };
    Err(machine.report_error(&error))
}

/// `Err` has the return code if the exec was not run.
fn perform(environment: &Rc<Environment>, work: &Work) -> Result<Ending, c_int> {
    let refuse = |reason: &str| {
        environment.message(format!("IRX0110I The exec cannot be run. {reason}").as_bytes());
        ERROR
    };
    let table = work.arguments.until(Piece::is_end);
    let arguments: Vec<_> = table.iter().map(Piece::get).collect();
    let how = match work.flags & (COMMAND | FUNCTION | SUBROUTINE) {
        COMMAND if arguments.len() > 1 => return Err(refuse("A command has one argument at most")),
        COMMAND => Invocation::Command,
        FUNCTION => Invocation::Function,
        SUBROUTINE => Invocation::Subroutine,
        _ => return Err(refuse("The flags must name just one way to call it")),
    };
    let is_valid = match (work.in_storage.first(), work.exec.first()) {
        (Some(block), _) => block.acronym.is(InStorage::ACRONYM),
        (None, block) => block.is_some_and(|block| block.acronym.is(ExecBlock::ACRONYM)),
    };
    if !is_valid {
        return Err(refuse("It needs a block that starts with IRXEXECB or IRXINSTB"));
    }
    let run = Run::within(environment.handle().0, environment.directives.clone());
    let program = |machine: &mut Machine, run: &Rc<Run>| {
        let found = match (work.in_storage.first(), work.exec.first()) {
            (Some(block), _) => super::load::from_storage(machine, block).map(Some),
            (None, block) => environment.load_named(machine, &block.copied().unwrap_or_default()),
        };
        let (exec, mut origin) = match found {
            Ok(Some(found)) => found,
            Ok(None) => {
                let name = work.exec.first().map(|block| Quoted(block.name()).to_string());
                return Err(refuse(&format!("There is no exec {}", name.unwrap_or_default())));
            }
            Err(error) => return Err(refuse(&super::load::detail(&error))),
        };
        origin.environment = origin.environment.or(environment.settings.initial);
        let first = origin.environment;
        host::join(machine, run, environment, origin);
        let start = Start { exec, how, environment: Some(first.text()), arguments: &arguments };
        Ok(start.run(machine).and_then(|result| check_result(machine, how, result)))
    };
    // SAFETY: it has captured only the environment and the host's blocks.
    let ran = unsafe { run.with_machine(supplier(environment), program) };
    ran.unwrap_or_else(
        |code| if code == ErrorCode::InternalFailure { Err(ABEND) } else { Ok(Err(code)) },
    )
}

fn execute(environment: &Rc<Environment>, work: &mut Work) -> Result<Ending, c_int> {
    let exit = environment.routine::<extern "C" fn(&mut Work, Handle) -> c_int>(Module::ExecExit);
    if exit.is_some_and(|exit| exit(work, environment.handle()) != OK) {
        return Err(ERROR);
    }
    let (directives, is_outermost) = (&environment.directives, environment.running.get() == 0);
    if is_outermost {
        directives.take(Directive::Halt);
    }
    environment.result.take();
    let mut shown = *work;
    let outer = environment.block.work.replace(Array::lend_one(&mut shown));
    let outcome = environment.while_running(|| perform(environment, work));
    environment.block.work.set(outer);
    if is_outermost {
        directives.clear();
    } else if outcome == Ok(Err(ErrorCode::Interrupted)) {
        // A halt that nothing traps is for every exec.
        super::services::post(environment.handle(), |taker| taker.post(Directive::Halt));
    }
    outcome
}

/// Gives `work` the environment, or one that is made for it and ended afterwards.
fn in_environment(handle: Handle, work: impl FnOnce(&Rc<Environment>) -> c_int) -> c_int {
    guard(ABEND, || {
        let (environment, is_temporary) = match Environment::find(handle) {
            Some(environment) => (environment, false),
            None if handle != Handle::NULL => return NO_ENVIRONMENT,
            None => match init::create(init::Wishes::default()) {
                Ok(environment) => (environment, true),
                Err(_) => return ERROR,
            },
        };
        let rc = work(&environment);
        let ends = is_temporary || environment.doomed.get() && environment.running.get() == 0;
        if ends && init::terminate(&environment, true) == ERROR { ERROR } else { rc }
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn IRXEXEC(
    exec: Array<ExecBlock>,
    arguments: Array<Piece>,
    flags: u32,
    in_storage: Array<InStorage>,
    result: Array<Evaluation>,
    user_field: usize,
    handle: Handle,
) -> c_int {
    in_environment(handle, |environment| {
        let mut work = Work { exec, arguments, flags, in_storage, result, user_field };
        let (rc, result) = match execute(environment, &mut work) {
            Ok(Ok(result)) => (OK, result),
            Ok(Err(code)) => {
                let rc = if work.flags & EXTENDED_RC == 0 { OK } else { error_number(code) };
                (rc, Some(error_number(code).to_string().into_bytes()))
            }
            Err(rc) => return rc,
        };
        let is_delivered = work.result.store(result.as_deref());
        environment.result.replace(result.filter(|_| !is_delivered));
        rc
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn IRXJCL(text: Bytes, length: i32, handle: Handle) -> c_int {
    const BAD_TEXT: c_int = 20_021;
    let text = text.get(length).unwrap_or_default().trim_ascii_start();
    let (name, argument) =
        text.split_at(text.iter().position(|&it| it == b' ').unwrap_or(text.len()));
    if !execs::is_name(name) || name.len() > size_of::<Name>() {
        return BAD_TEXT;
    }
    in_environment(handle, |environment| {
        let (mut name, mut argument) = (Lent::new(name), Lent::new(argument.trim_ascii_start()));
        let mut exec = ExecBlock::naming(&mut name, Name::default());
        let mut table = [Piece::lend(&mut argument), Piece::end()];
        let arguments = Array::lend(&mut table[usize::from(argument.length() == 0)..]);
        let mut work =
            Work { exec: Array::lend_one(&mut exec), arguments, flags: COMMAND, ..Work::default() };
        match execute(environment, &mut work) {
            Ok(Ok(result)) => result.and_then(|result| return_code(&result)).unwrap_or(OK),
            Ok(Err(code)) => error_number(code),
            Err(rc) => rc,
        }
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn IRXRLT(
    function: CText,
    block: Option<&mut Array<Evaluation>>,
    length: i32,
    handle: Handle,
) -> c_int {
    let Some(block) = block else { return BAD_PARAMETERS };
    serve(handle, |environment| {
        let is_running = environment.running.get() > 0;
        let done = match Name::given(function)?.text() {
            b"GETBLOCK" | b"GETEVAL" => {
                environment.packages.enlarge(length).map(|new| *block = new)
            }
            b"GETRLT" if is_running => None,
            b"GETRLT" | b"GETRLTE" if block.is_usable() => {
                let result = environment.result.take();
                let is_delivered = block.store(result.as_deref());
                environment.result.replace(result.filter(|_| !is_delivered));
                Some(())
            }
            _ => None,
        };
        Some(done.map_or(ERROR, |()| OK))
    })
}
